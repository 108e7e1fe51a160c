def loop = fun i -> fun total ->
  if i = 0 then total else (loop (i - 1)) (total + (i * 7) / 3);;
(loop 10000000) 0;;
