def point = {x = 1; y = 1 + 1};;
point.x + point.y;; (* => 3 *)
{name = "a"; inner = {}; f = fun x -> x};; (* => {name = "a"; inner = {}; f = <fun>} *)
{double = fun n -> 2 * n}.double 4;; (* => 8 *)

(* A field sees the scope in which the record was made. *)
let y = 1 in let r = {x = y} in let y = 2 in r.x + y;; (* => 3 *)

def range = fun n -> if n = 0 then {empty = true} else {empty = false; head = n; tail = range (n - 1)};;
def sum = fun list -> if list.empty then 0 else list.head + sum (list.tail);;
sum (range 1000);; (* => 500500 *)

(* --- a label that the record lacks *)
def point = {x = 1; y = 2};;
point.z;; (* !! missing-label SelectError *)

(* --- only a record has fields *)
def five = 5;;
five.x;; (* !! type-mismatch TypeError *)
