(* The placeholder is 0. *)
let rec x = x + 1 in x;; (* => 1 *)
let x = 5 in let rec x = x + 1 in x;; (* => 1 *)
def n = 41;;
def n = n + 1;;
n;; (* => 1 *)

(* Closures made inside the right-hand side see the final value. *)
let rec f = let base = 10 in fun n -> if n = 0 then base else f (n - 1) in f 3;; (* => 10 *)
let rec f = let early = f in fun n -> if n = 0 then early else f 0 in f 1;; (* => 0 *)
def g = (fun k -> fun n -> if n = 0 then k else g (n - 1)) "end";;
g 3;; (* => "end" *)

(* A def shadows, and earlier closures keep the earlier binding. *)
def x = 1;;
def getX = fun u -> x;;
def x = 2;;
getX 0;; (* => 1 *)
x;; (* => 2 *)

(* Scope is lexical. *)
let a = 1 in let f = fun u -> a in let a = 2 in f 0;; (* => 1 *)
((fun x -> fun x -> x) 1) 2;; (* => 2 *)
let rec f = fun f -> f in f 3;; (* => 3 *)
(* --- *)
let f = fun n -> f n in f 1 (* !! unbound-variable DeclareError *)
(* --- A later def is not seen. *)
def f = fun n -> g n;; (* !! unbound-variable DeclareError *)
def g = fun n -> n;;
f 1;;
