(* For a solution that comes without the course's file. It uses these only in the messages of its
   exceptions, which are never compared. *)

let string_of_token (_ : 'a) : string = "<token>"
let string_of_expr (_ : 'a) : string = "<expression>"
let string_of_value (_ : 'a) : string = "<value>"
let string_of_mutop (_ : 'a) : string = "<directive>"

let string_of_list ?(newline : bool = false) (show : 'a -> string) (items : 'a list) : string =
  String.concat " " (List.map show items) ^ if newline then "\n" else ""
