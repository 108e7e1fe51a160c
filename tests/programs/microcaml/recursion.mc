(* Each of these loops makes more calls than the limit on depth allows to wait. *)
def count = fun n -> if n = 0 then "self" else count (n - 1);;
count 2100000;; (* => "self" *)

def sum = fun n -> fun total -> if n = 0 then total else let m = n - 1 in (sum m) (total + n);;
(sum 2100000) 0;; (* => 2205001050000 *)

def apply = fun f -> fun x -> f x;;
def bounce = fun n -> if n = 0 then "partial" else let again = apply bounce in again (n - 1);;
bounce 2100000;; (* => "partial" *)

def id = fun x -> x;;
def over = fun n -> if n = 0 then "extra argument" else (id over) (n - 1);;
over 2100000;; (* => "extra argument" *)

(* A million calls may wait. *)
def depth = fun n -> if n = 0 then 0 else 1 + depth (n - 1);;
depth 1000000;; (* => 1000000 *)
(* --- *)
def endless = fun n -> 1 + endless n;; (* !! depth-limit *)
endless 0;;
