(* Primes by trial division. Recursion is the only loop, and a call in tail
   position takes no stack. *)

def mod = fun a -> fun b -> a - (a / b) * b;;

def isPrime = fun n ->
  let rec noFactorFrom = fun d ->
    if d * d > n then true
    else if (mod n) d = 0 then false
    else noFactorFrom (d + 1)
  in
  n > 1 && noFactorFrom 2;;

(* There is no string_of_int, so we write one. *)
def digit = fun d ->
  if d = 0 then "0" else if d = 1 then "1" else if d = 2 then "2"
  else if d = 3 then "3" else if d = 4 then "4" else if d = 5 then "5"
  else if d = 6 then "6" else if d = 7 then "7" else if d = 8 then "8"
  else "9";;

def show = fun n ->
  if n < 10 then digit n else show (n / 10) ^ digit ((mod n) 10);;

def primesUpTo = fun n ->
  if n = 2 then "2"
  else if isPrime n then primesUpTo (n - 1) ^ " " ^ show n
  else primesUpTo (n - 1);;

def nthPrime = fun wanted ->
  let rec search = fun n -> fun found ->
    if not (isPrime n) then (search (n + 1)) found
    else if found + 1 = wanted then n
    else (search (n + 1)) (found + 1)
  in
  (search 2) 0;;

primesUpTo 50;; (* => "2 3 5 7 11 13 17 19 23 29 31 37 41 43 47" *)
nthPrime 10001;; (* => 104743 *)
