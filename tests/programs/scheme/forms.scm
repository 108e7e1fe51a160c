(define (show . values) (for-each (lambda (value) (write value) (display "|")) values) (newline))

#| Only #f is false. #| Comments nest. |# |#
(show (if 0 'a 'b) (if '() 'a 'b) (if "" 'a 'b) (if #f 'a 'b) #true #false)
(show (and) (or) (and 1 2) (and 1 #f (car 0)) (or #f 2 (car 0)) (or #f #f))
(show (when 1 2 3) (unless #f 4 5) (when #f 1) (begin 1 2))
(show (cond (#f 1) (7) (else 2)) (cond ((memq 'b '(a b c)) => length)) (cond (#f 1)) (cond (#f) (else 1 2)))
(define (kind x) (case x ((1 -2) 'number) ((a #t ()) 'other) (("s") 'string) (else 'none)))
(show (map kind (list 1 -2 'a #t '() (string-append "s") 3)) (case 1 ((2) 3)))

; Scope
(define x 'global)
(show (let ((x 1) (y x)) (list x y)) (let* ((x 1) (y x) (x 2)) (list x y)) (let () x) (let* () x))
(show (letrec ((even? (lambda (n) (or (= n 0) (odd? (- n 1))))) (odd? (lambda (n) (and (> n 0) (even? (- n 1)))))) (even? 101)))
(show (let x ((n x)) (if (symbol? n) (x 1) n)))
(define (inner n)
  (define (first) (second))
  (begin (define k (* n 2)) (define (second) k))
  (set! k (+ k 1))
  (first))
(show (inner 4) ((lambda (if list) (if list)) - 3) (let ((else #f)) (cond (else 1) (#t 2))))
(define (unless test a b) (if test b a))
(show (unless #f 1 2))

; Closures share what they assign to, and each call has its own.
(define (account balance)
  (cons (lambda (amount) (set! balance (+ balance amount))) (lambda () balance)))
(define one (account 10))
(define other (account 20))
((car one) 5)
(show ((cdr one)) ((cdr other)))
(show (map (lambda (f) (f)) (let loop ((i 0) (all '())) (if (= i 3) all (loop (+ i 1) (cons (lambda () i) all))))))
(define (replaced) (define (f) f) (let ((old f)) (set! f 'new) (old)))
(show (replaced))

; Rest parameters and apply
(show ((lambda all all)) ((lambda (a . rest) rest) 1) ((lambda (a . rest) rest) 1 2 3))
(show (apply + 1 2 '(3 4)) (apply list '()) (apply apply (list + 1 '(2))) (apply map list '((1 2) (3 4))))

; A built-in name that is defined again changes earlier procedures too.
(define abs abs)
(define (size n) (abs n))
(set! abs (lambda (n) 'mine))
(show (size -1))

; Quotation
(show 'a ''a '(1 "s" #t (-2 . b) ()) '(a . (b . (c))) (quote +5) 'a.b:c$%&^_~ -3 (- -3))
(show "tab\t \"quoted\" back\\slash \x41 é\n" (if #t (begin (display '("s" (a))) 0) 1))
(define (two a b) a)
(show car two)

; The output below is Guile 3.0's.
; => a|a|a|b|#t|#f|
; => #t|#f|2|#f|2|#f|
; => 3|5|#<unspecified>|2|
; => 7|2|#<unspecified>|2|
; => (number number other other other none none)|#<unspecified>|
; => (1 global)|(2 1)|global|global|
; => #f|
; => 1|
; => 9|-3|2|
; => 1|
; => 15|20|
; => (2 1 0)|
; => new|
; => ()|()|(2 3)|
; => 10|()|3|((1 3) (2 4))|
; => mine|
; => a|(quote a)|(1 "s" #t (-2 . b) ())|(a b c)|5|a.b:c$%&^_~|-3|3|
; => (s (a))"tab\t \"quoted\" back\\slash A é\n"|0|
; => #<procedure car (_)>|#<procedure two (a b)>|
