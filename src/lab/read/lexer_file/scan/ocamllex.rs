//! From a file of ocamllex to tokens.

use crate::lab::read::code::{Host, block_length, ocaml_comment_length};
use crate::lab::read::lexer_file::token::{Kind, Scanner, quoted_length};
use crate::source::Source;
use crate::syntax::Lexed;

pub(in crate::lab::read::lexer_file) fn lex(source: &Source) -> Lexed<Kind> {
    let mut scanner = Scanner::new(source);
    while let Some(first) = scanner.next() {
        let rest = scanner.rest;
        let (kind, length) = match first {
            '(' if rest.starts_with("(*") => {
                scanner.comment(ocaml_comment_length(rest));
                continue;
            }
            '{' => (Kind::Code, block_length(rest, Host::Ocaml)),
            '\'' if rest.starts_with("'''") => (Kind::Literal, Some(3)),
            '\'' | '"' => (Kind::Literal, quoted_length(rest, first)),
            _ if first.is_alphabetic() || first == '_' => {
                let length = rest
                    .find(|it: char| !it.is_alphanumeric() && !"_'".contains(it))
                    .unwrap_or(rest.len());
                let kind = match &rest[..length] {
                    "_" => Kind::Any,
                    "eof" => Kind::End,
                    "let" => Kind::Let,
                    "rule" => Kind::Rule,
                    "and" => Kind::And,
                    "parse" | "shortest" => Kind::Parse,
                    "as" => Kind::As,
                    "refill" => Kind::Code,
                    _ => Kind::Name,
                };
                (kind, Some(length))
            }
            _ => {
                use Kind::*;
                let kinds = [
                    Open, Close, OpenClass, CloseClass, Bar, Postfix, Postfix, Postfix, Not,
                    Combine, Dots, Is,
                ];
                let Some(at) = "()[]|*+?^#-=".find(first) else {
                    scanner.stray(first);
                    continue;
                };
                (kinds[at], Some(1))
            }
        };
        scanner.take(kind, length);
    }
    scanner.lexed
}
