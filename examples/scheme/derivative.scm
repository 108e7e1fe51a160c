; Symbolic differentiation. The constructors simplify as they build.

(define (sum a b)
  (cond ((eqv? a 0) b)
        ((eqv? b 0) a)
        ((and (number? a) (number? b)) (+ a b))
        (else (list '+ a b))))

(define (product a b)
  (cond ((or (eqv? a 0) (eqv? b 0)) 0)
        ((eqv? a 1) b)
        ((eqv? b 1) a)
        ((and (number? a) (number? b)) (* a b))
        (else (list '* a b))))

(define (power base n)
  (case n
    ((0) 1)
    ((1) base)
    (else (list '^ base n))))

; One rule for each operator. It is given the operands, and `d` to go inside them.
(define rules
  (list (cons '+ (lambda (d a b) (sum (d a) (d b))))
        (cons '* (lambda (d a b) (sum (product (d a) b) (product a (d b)))))
        (cons '^ (lambda (d a n) (product (product n (power a (- n 1))) (d a))))
        (cons 'sin (lambda (d a) (product (list 'cos a) (d a))))
        (cons 'cos (lambda (d a) (product (product -1 (list 'sin a)) (d a))))))

(define (derivative expression variable)
  (let d ((e expression))
    (cond ((not (pair? e)) (if (eq? e variable) 1 0))
          ((assq (car e) rules) => (lambda (rule) (apply (cdr rule) d (cdr e))))
          (else (error "no rule for" (car e))))))

(for-each (lambda (expression)
            (write expression)
            (display "  has the derivative  ")
            (write (derivative expression 'x))
            (newline))
          '((+ (* 3 x) y) (* x (* y x)) (^ (+ x 1) 3) (cos (^ x 2))))

; The output below is Guile 3.0's.
; => (+ (* 3 x) y)  has the derivative  3
; => (* x (* y x))  has the derivative  (+ (* y x) (* x y))
; => (^ (+ x 1) 3)  has the derivative  (* 3 (^ (+ x 1) 2))
; => (cos (^ x 2))  has the derivative  (* (* -1 (sin (^ x 2))) (* 2 x))
