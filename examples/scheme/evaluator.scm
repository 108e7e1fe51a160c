; A small Scheme in Scheme. An environment is a list of (name . value) pairs.

(define (lookup name environment)
  (or (assq name environment) (error "unbound variable:" name)))

(define (evaluate expression environment)
  (define (here part) (evaluate part environment))
  (cond ((symbol? expression) (cdr (lookup expression environment)))
        ((not (pair? expression)) expression)
        (else
         (case (car expression)
           ((quote) (cadr expression))
           ((if) (here (if (here (cadr expression)) (caddr expression) (cadddr expression))))
           ((set!) (set-cdr! (lookup (cadr expression) environment) (here (caddr expression))))
           ((lambda)
            (lambda arguments
              (evaluate-all (cddr expression)
                            (append (map cons (cadr expression) arguments) environment))))
           ((let)
            (here (cons (append (list 'lambda (map car (cadr expression))) (cddr expression))
                        (map cadr (cadr expression)))))
           (else (apply (here (car expression)) (map here (cdr expression))))))))

(define (evaluate-all body environment)
  (if (null? (cdr body))
      (evaluate (car body) environment)
      (begin (evaluate (car body) environment)
             (evaluate-all (cdr body) environment))))

(define primitives (map cons '(+ - * = list) (list + - * = list)))

(define (run program)
  (write (evaluate program primitives))
  (newline))

(run '(let ((factorial #f))
        (set! factorial (lambda (n) (if (= n 0) 1 (* n (factorial (- n 1))))))
        (factorial 20)))

(run '(let ((counter (lambda (n) (lambda () (set! n (+ n 1)) n))))
        (let ((a (counter 0)) (b (counter 10)))
          (a) (a) (list (a) (b) 'done "ok"))))

; The output below is Guile 3.0's.
; => 2432902008176640000
; => (3 11 done "ok")
