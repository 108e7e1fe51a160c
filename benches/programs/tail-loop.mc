def loop = fun i -> fun total -> if i = 0 then total else (loop (i - 1)) (total + i * 3);;
(loop 20000000) 0;;
