(* Answers terp's questions, one on each line. wire.rs is the other end. *)

type term =
  | I of int
  | B of bool
  | C of char
  | S of string
  | L of term list
  | T of term list
  | N of string * term list

let most_heap_words : int = 32_000_000
let most_stack_words : int = 250_000

let unexpected (_ : term) : 'a = invalid_arg "terp: a malformed question"
let items : term -> term list = function L items -> items | other -> unexpected other
let text : term -> string = function S text -> text | other -> unexpected other

let rec decode (words : string Queue.t) : term =
  let word = Queue.pop words in
  let rest = String.sub word 1 (String.length word - 1) in
  let rec parts count =
    if count = 0 then []
    else
      let first = decode words in
      first :: parts (count - 1)
  in
  let byte index = Char.chr (int_of_string ("0x" ^ String.sub rest (2 * index) 2)) in
  match word.[0] with
  | 'i' -> I (int_of_string rest)
  | 'b' -> B (bool_of_string rest)
  | 'c' -> C (Char.chr (int_of_string rest))
  | 's' -> S (String.init (String.length rest / 2) byte)
  | 'l' -> L (parts (int_of_string rest))
  | 't' -> T (parts (int_of_string rest))
  | _ ->
      let name = Queue.pop words in
      N (name, parts (int_of_string rest))

let rec encode (out : Buffer.t) (term : term) : unit =
  let compound tag name parts =
    Printf.bprintf out " %c%d %s" tag (List.length parts) name;
    List.iter (encode out) parts
  in
  match term with
  | I value -> Printf.bprintf out " i%d" value
  | B value -> Printf.bprintf out " b%b" value
  | C value -> Printf.bprintf out " c%d" (Char.code value)
  | S value ->
      Buffer.add_string out " s";
      String.iter (fun byte -> Printf.bprintf out "%02x" (Char.code byte)) value
  | L parts -> compound 'l' "" parts
  | T parts -> compound 't' "" parts
  | N (name, parts) -> compound 'n' name parts

let asked_at : float ref = ref 0.

(* It begins with the processor time that the answer took. *)
let reply (words : string) : unit =
  Printf.printf "\n@terp-reply %f %s\n%!" (Float.abs (Sys.time () -. !asked_at)) words

let with_term (heading : string) (term : term) : string =
  let out = Buffer.create 256 in
  encode out term;
  heading ^ Buffer.contents out

(* A solution could catch an exception, so a limit ends the process. *)
let give_up (limit : string) : unit =
  reply limit;
  exit 0

(* By name, so that it is all one which module declares an exception. *)
let raised (failure : exn) : string =
  let path = String.split_on_char '.' (Printexc.exn_slot_name failure) in
  let message = match failure with Failure text | Invalid_argument text -> text | _ -> "" in
  with_term ("raised " ^ List.hd (List.rev path)) (S message)

(* Processor time, which a busy machine does not use up. Windows has no such timer. *)
let set_timer (seconds : float) : unit =
  if Sys.unix then
    ignore (Unix.setitimer Unix.ITIMER_VIRTUAL { Unix.it_interval = 0.; it_value = seconds })

let serve (answer : string -> term -> term) : unit =
  Gc.set { (Gc.get ()) with Gc.stack_limit = most_stack_words };
  let check_heap () = if (Gc.quick_stat ()).Gc.heap_words > most_heap_words then give_up "memory" in
  ignore (Gc.create_alarm check_heap);
  if Sys.unix then Sys.set_signal Sys.sigvtalrm (Sys.Signal_handle (fun _ -> give_up "time"));
  let rec next () =
    match String.split_on_char ' ' (input_line stdin) with
    | seconds :: name :: words ->
        let argument = decode (Queue.of_seq (List.to_seq words)) in
        asked_at := Sys.time ();
        set_timer (float_of_string seconds);
        let words = try with_term "value" (answer name argument) with failure -> raised failure in
        set_timer 0.;
        reply words;
        next ()
    | _ | (exception End_of_file) -> ()
  in
  next ()
