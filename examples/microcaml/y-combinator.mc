(* Recursion with no `rec`. The self-application `x x` has no type in OCaml, but
   MicroCaml checks types only as it runs. Arguments are evaluated before a
   call, so `x x` waits inside a function until it is needed. *)

def y = fun f ->
  (fun x -> f (fun v -> (x x) v)) (fun x -> f (fun v -> (x x) v));;

(* Neither of these mentions its own name. *)
def factorial = y (fun self -> fun n -> if n = 0 then 1 else n * self (n - 1));;

def fibonacci = y (fun self -> fun n ->
  if n < 2 then n else self (n - 1) + self (n - 2));;

factorial 10;; (* => 3628800 *)
fibonacci 20;; (* => 6765 *)
