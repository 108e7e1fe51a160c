; A built-in procedure that is redefined after its callers were.
(define (first items) (if (not (null? items)) (car items) 'none))
(define (apply-op a b) (op a b))
(define op +)
(first '(1 2)) ; => 1
(apply-op 5 3) ; => 8
(set! car cdr)
(set! op -)
(first '(1 2)) ; => (2)
(apply-op 5 3) ; => 2
