(* MicroCaml's tokens, for a solution that comes without the course's file. *)

exception InvalidInputException of string

type token =
  | Tok_Int of int | Tok_Bool of bool | Tok_String of string | Tok_ID of string
  | Tok_Let | Tok_Rec | Tok_In | Tok_Def | Tok_Fun | Tok_If | Tok_Then | Tok_Else | Tok_Not
  | Tok_Add | Tok_Sub | Tok_Mult | Tok_Div | Tok_Concat | Tok_Or | Tok_And
  | Tok_Equal | Tok_NotEqual | Tok_Less | Tok_LessEqual | Tok_Greater | Tok_GreaterEqual
  | Tok_LParen | Tok_RParen | Tok_Arrow | Tok_DoubleSemi
  | Tok_LCurly | Tok_RCurly | Tok_Dot | Tok_Semi (* if 2024 *)
