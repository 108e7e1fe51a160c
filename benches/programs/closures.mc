def adder = fun n -> let step = n + 1 in fun x -> x + step;;
def compose = fun f -> fun g -> fun x -> f (g x);;
def loop = fun i -> fun total ->
  if i = 0 then total
  else let both = (compose (adder i)) (adder 1) in (loop (i - 1)) (both total);;
(loop 1000000) 0;;
