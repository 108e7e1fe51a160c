(* MicroCaml has no data structures, but closures will do. A list is a function
   that takes the two arms of a match: what to give if it is empty, and what to
   do with its head and tail if it is not. *)

def nil = fun ifEmpty -> fun ifCons -> ifEmpty;;
def cons = fun head -> fun tail -> fun ifEmpty -> fun ifCons -> (ifCons head) tail;;

def foldRight = fun f -> fun last -> fun list ->
  (list last) (fun head -> fun tail -> (f head) (((foldRight f) last) tail));;

def map = fun f -> (foldRight (fun x -> cons (f x))) nil;;

def filter = fun keep ->
  (foldRight (fun x -> fun rest -> if keep x then (cons x) rest else rest)) nil;;

def append = fun front -> fun back -> ((foldRight cons) back) front;;

def sum = (foldRight (fun x -> fun total -> x + total)) 0;;

def range = fun low -> fun high ->
  if low > high then nil else (cons low) ((range (low + 1)) high);;

def quicksort = fun list ->
  (list nil) (fun pivot -> fun rest ->
    let below = (filter (fun x -> x < pivot)) rest in
    let above = (filter (fun x -> x >= pivot)) rest in
    (append (quicksort below)) ((cons pivot) (quicksort above)));;

(* Each number as a bar of that length. *)
def bar = fun n -> if n = 0 then "" else "#" ^ bar (n - 1);;
def chart = (foldRight (fun n -> fun rest -> "[" ^ bar n ^ "]" ^ rest)) "";;

def sample = (cons 3) ((cons 1) ((cons 4) ((cons 1) ((cons 5) ((cons 2) nil)))));;

chart sample;; (* => "[###][#][####][#][#####][##]" *)
chart (quicksort sample);; (* => "[#][#][##][###][####][#####]" *)
sum ((map (fun x -> x * x)) ((range 1) 100));; (* => 338350 *)
