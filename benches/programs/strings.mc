def repeat = fun n -> fun text -> if n = 0 then text else (repeat (n - 1)) (text ^ "ab");;
def count = fun i -> fun same ->
  if i = 0 then same
  else (count (i - 1)) (if (repeat 40) "" = (repeat 39) "ab" then same + 1 else same);;
(count 50000) 0;;
