; The n-queens puzzle. A placement is a list of columns, the latest row first.

(define (safe? column placed)
  (let check ((others placed) (distance 1))
    (or (null? others)
        (and (not (= (car others) column))
             (not (= (abs (- (car others) column)) distance))
             (check (cdr others) (+ distance 1))))))

(define (range low high)
  (if (> low high) '() (cons low (range (+ low 1) high))))

(define (queens size)
  (define (extend placed)
    (map (lambda (column) (cons column placed))
         (filter (lambda (column) (safe? column placed)) (range 1 size))))
  (let fill ((rows 0) (placements '(())))
    (if (= rows size)
        placements
        (fill (+ rows 1) (apply append (map extend placements))))))

(define (draw placement)
  (for-each (lambda (queen)
              (for-each (lambda (column) (display (if (= column queen) "Q" ".")))
                        (range 1 (length placement)))
              (newline))
            placement))

(draw (car (queens 6)))
(display (map (lambda (size) (length (queens size))) (range 1 8)))
(newline)

; The output below is Guile 3.0's.
; => ....Q.
; => ..Q...
; => Q.....
; => .....Q
; => ...Q..
; => .Q....
; => (1 0 0 2 10 4 40 92)
