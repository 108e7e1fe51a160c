; Each way to fail that the course has not.
1
; => 1
; --- Numbers
(/ 1.5 0) ; !! division-by-zero
; --- A complex result
(sqrt -4) ; !! unsupported
; --- A complex literal
(+ 1 2+3i) ; !! unsupported
; --- A huge power
(expt 7 (expt 10 12)) ; !! memory-limit
; --- A number that squares itself for ever
(let loop ((n 1024)) (loop (* n n))) ; !! memory-limit
; --- `=` is for numbers
(= 'a 'a) ; !! type-mismatch
; --- An index
(vector-ref (vector 1) 1) ; !! index-out-of-range
; --- A search of a ring, which takes no steps
(define round-trip (list 1 2 3))
(set-cdr! (cddr round-trip) (cdr round-trip))
(member 4 round-trip =) ; !! type-mismatch
; --- A huge vector
(make-vector 1000000000000) ; !! memory-limit
; --- Re-entry
(define k (call/cc (lambda (k) k)))
(k 1) ; !! unsupported
; --- A macro that goes on for ever
(define-syntax again (syntax-rules () ((_ x) (again (x x)))))
(again 1) ; !! expansion-limit
; --- A macro that ends, with 2^60 leaves
(define-syntax double (syntax-rules () ((_ () x) 'x) ((_ (n . more) x) (double more (x x)))))
(double (1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1) x) ; !! expansion-limit
; --- A use that fits no rule
(define-syntax one (syntax-rules () ((_ a) a)))
(one 1 2) ; !! malformed-form
; --- `eval` of what contains itself
(define ring (list 'list 1))
(set-car! (cdr ring) ring)
(eval ring) ; !! type-mismatch
; --- Another Scheme's name
(match 1 [_ 2]) ; !! unsupported
; --- Another library
(require rackunit) ; !! unsupported
; --- Another language
#lang typed/racket ; !! unsupported
; --- An assertion
(assert (= 1 2)) ; !! user-error
; --- A status
(exit 3) ; !! user-error
