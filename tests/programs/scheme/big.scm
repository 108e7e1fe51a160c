; Each loop makes more calls than the limit on depth allows to wait.
(define n 2100000)
(define (through-cond i) (cond ((= i 0) 'cond) ((odd? i) (through-cond (- i 1))) ((- i 1) => through-cond)))
(define (through-logic i) (or (and (= i 0) 'logic) (and #t (through-logic (- i 1)))))
(define (through-apply i . rest) (if (= i 0) 'apply (apply through-apply (- i 1) '(x))))
(define (through-others i) (let* ((j (- i 1))) (case j ((0) 'others) (else (when #t (unless #f (begin (through-others j))))))))
(define (reverse i) (if (= i 0) 'redefined (reverse (- i 1))))
(write (map (lambda (loop) (loop n)) (list through-cond through-logic through-apply through-others reverse)))
(newline)

(define (count-up from to) (if (= from to) '() (cons from (count-up (+ from 1) to))))
(define million (count-up 0 1000000))
(write (list (length (append million million))
             (equal? (map + million) million)
             (apply + (filter even? million))
             (car (member 999999 million))))
(newline)

; The output below is Guile 3.0's.
; => (cond logic apply others redefined)
; => (2000000 #t 249999500000 999999)
