def ack = fun m -> fun n ->
  if m = 0 then n + 1
  else if n = 0 then (ack (m - 1)) 1
  else (ack (m - 1)) ((ack m) (n - 1));;
(ack 3) 9;;
