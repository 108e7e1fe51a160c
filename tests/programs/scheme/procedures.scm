(define (show . values) (for-each (lambda (value) (write value) (display "|")) values) (newline))

(show (+) (*) (- 5) (< 1 2 3) (< 1 3 2) (>= 3 3 1) (= 2 2 2) (<= 1 1) (> 1 1))
(for-each (lambda (a b) (show (quotient a b) (remainder a b) (modulo a b))) '(7 -7 7 -7 6) '(2 2 -2 -2 -3))
(show (abs -4) (min 3 1 2) (max 3) (gcd) (gcd -12 18) (gcd 0 5 15) (expt 2 61) (expt -3 3) (expt 0 0) (expt -1 -3))
(show (map zero? '(0 1)) (map even? '(0 -1 2)) (map odd? '(0 -1 2)) (map positive? '(-1 0 1)) (map negative? '(-1 0 1)))

(define samples (list 1 "s" 's #f '() '(1) '(1 . 2) car show))
(for-each (lambda (test) (for-each (lambda (x) (display (if (test x) 1 0))) samples) (newline))
          (list number? string? symbol? boolean? null? pair? list? procedure? not))
(show (eq? 'a 'a) (eq? (list 1) (list 1)) (eqv? 2 2) (eq? '() '()) (eq? samples samples) (eqv? "a" (string-append "a")))
(show (equal? '(1 ("a" . b)) (list 1 (cons "a" 'b))) (equal? '(1 2) '(1)) (equal? "a" "b") (equal? 1 "1"))

(show (string-append) (string-append "a" "" "bcdefghij" "é") (string-length "é!") (number->string -12) (symbol->string 'abc))

(define tree '((((1 . 2) 3 . 4) (5 . 6) 7 . 8) ((9 . 10) 11 . 12) (13 . 14) 15 . 16))
(show (map (lambda (f) (f tree)) (list caaaar cdaaar cadaar cddaar caadar cdadar caddar cdddar
                                       caaadr cdaadr cadadr cddadr caaddr cdaddr cadddr cddddr)))
(show (map (lambda (f) (f tree)) (list caaar cdaar cadar cddar caadr cdadr caddr cdddr caar cdar cadr cddr)))
(show (length '()) (reverse '(1 (2 3) 4)) (list-ref '(a b c) 2) (append) (append '() '(1) '() '(2 3) 4) (append '() 5))
(define shared (list 3))
(define joined (append '(1 2) shared))
(set-car! shared 'changed)
(show joined (map + '(1 2) '(10 20) '(100 200)) (filter odd? '(1 2 3)) (map car '()))
(show (member "b" '("a" "b" "c")) (memq 'z '(a)) (memq (list 1) '((1))) (assoc '(k) '((a . 1) ((k) . 2))) (assq 'z '()))

; Rings
(define ring (list 1 2 3))
(set-cdr! (cddr ring) (cdr ring))
(define knot (list 1 (list 2 3)))
(set-cdr! (cdadr knot) knot)
(define self (list 1))
(set-car! self self)
(show ring knot self (list shared shared) (list? ring) (list-ref ring 100))

; The output below is Guile 3.0's.
; => 0|1|-5|#t|#f|#t|#t|#t|#f|
; => 3|1|1|
; => -3|-1|1|
; => -3|1|-1|
; => 3|-1|-1|
; => -2|0|0|
; => 4|1|3|0|6|5|2305843009213693952|-27|1|-1|
; => (#t #f)|(#t #f #t)|(#f #t #f)|(#f #f #t)|(#t #f #f)|
; => 100000000
; => 010000000
; => 001000000
; => 000100000
; => 000010000
; => 000001100
; => 000011000
; => 000000011
; => 000100000
; => #t|#f|#t|#t|#t|#f|
; => #t|#f|#f|#f|
; => ""|"abcdefghijé"|2|"-12"|"abc"|
; => (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)|
; => ((1 . 2) (3 . 4) (5 . 6) (7 . 8) (9 . 10) (11 . 12) (13 . 14) (15 . 16) ((1 . 2) 3 . 4) ((5 . 6) 7 . 8) ((9 . 10) 11 . 12) ((13 . 14) 15 . 16))|
; => 0|(4 (2 3) 1)|c|()|(1 2 3 . 4)|5|
; => (1 2 changed)|(111 222)|(1 3)|()|
; => ("b" "c")|#f|#f|((k) . 2)|#f|
; => (1 2 3 . #-1#)|(1 (2 3 . #-3#))|(#0#)|((changed) (changed))|#f|3|
