(* MicroCaml's trees and values, for a solution that comes without the course's file. *)

exception TypeError of string (* if 2024 *)
exception DeclareError of string (* if 2024 *)
exception SelectError of string (* if 2024 *)
exception DivByZeroError (* if 2024 *)

type var = string
type label = Lab of var (* if 2024 *)

type op =
  | Add | Sub | Mult | Div | Concat | Or | And
  | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual

type expr =
  | ID of var | Fun of var * expr | Not of expr | Binop of op * expr * expr
  | If of expr * expr * expr | Let of var * bool * expr * expr
  | Value of value | FunctionCall of expr * expr (* if 2021 *)
  | App of expr * expr | Record of (label * expr) list | Select of label * expr (* if 2024 *)
and value = (* if 2021 *)
  | Int of int | Bool of bool | String of string | Closure of environment * var * expr

and environment = (var * value ref) list (* if 2021 *)
and environment = (var * expr ref) list (* if 2024 *)

type mutop = Def of var * expr | Expr of expr | NoOp
