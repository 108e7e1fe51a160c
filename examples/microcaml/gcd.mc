(* Euclid's algorithm. A function takes one argument, so two are passed in
   turn: (gcd a) b. *)

(* Operators group to the right, so the division needs its parentheses. *)
def mod = fun a -> fun b -> a - (a / b) * b;;

def gcd = fun a -> fun b ->
  if b = 0 then a else (gcd b) ((mod a) b);;

def lcm = fun a -> fun b -> (a * b) / (gcd a) b;;

(gcd 1071) 462;; (* => 21 *)
(lcm 21) 6;; (* => 42 *)

(* The smallest number that all of 1 to 20 divide. *)
def lcmUpTo = fun n -> if n = 1 then 1 else (lcm n) (lcmUpTo (n - 1));;

lcmUpTo 20;; (* => 232792560 *)
