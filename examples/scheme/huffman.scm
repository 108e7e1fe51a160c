; Huffman coding. A tree is (weight . word) or (weight left right).

(define weight car)
(define (leaf? tree) (symbol? (cdr tree)))

(define (tally words)
  (let ((table '()))
    (for-each (lambda (word)
                (let ((entry (assq word table)))
                  (if entry
                      (set-cdr! entry (+ (cdr entry) 1))
                      (set! table (cons (cons word 1) table)))))
              words)
    (map (lambda (entry) (cons (cdr entry) (car entry))) table)))

(define (insert tree forest)
  (if (or (null? forest) (< (weight tree) (weight (car forest))))
      (cons tree forest)
      (cons (car forest) (insert tree (cdr forest)))))

(define (huffman-tree leaves)
  (let merge ((leaves leaves) (forest '()))
    (cond ((pair? leaves) (merge (cdr leaves) (insert (car leaves) forest)))
          ((null? (cdr forest)) (car forest))
          (else (let ((a (car forest)) (b (cadr forest)))
                  (merge '() (insert (list (+ (weight a) (weight b)) a b) (cddr forest))))))))

(define (codes tree path)
  (if (leaf? tree)
      (list (cons (cdr tree) (reverse path)))
      (append (codes (cadr tree) (cons 0 path)) (codes (caddr tree) (cons 1 path)))))

(define (encode words tree)
  (let ((table (codes tree '())))
    (apply append (map (lambda (word) (cdr (assq word table))) words))))

(define (decode bits tree)
  (let walk ((bits bits) (node tree))
    (cond ((leaf? node) (cons (cdr node) (walk bits tree)))
          ((null? bits) '())
          (else (walk (cdr bits) (list-ref node (+ 1 (car bits))))))))

(define message '(to be or not to be that is to be asked))
(define tree (huffman-tree (tally message)))

(for-each (lambda (code) (display code) (newline)) (codes tree '()))
(for-each display (encode message tree))
(newline)
(display (decode (encode message tree) tree))
(newline)

; The output below is Guile 3.0's.
; => (that 0 0 0)
; => (not 0 0 1)
; => (be 0 1)
; => (to 1 0)
; => (or 1 1 0)
; => (asked 1 1 1 0)
; => (is 1 1 1 1)
; => 10011100011001000111110011110
; => (to be or not to be that is to be asked)
