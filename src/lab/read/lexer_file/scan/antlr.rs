//! From a file of ANTLR 4 to tokens. Actions, arguments and handlers are left out.

use crate::lab::read::code::{Host, block_length};
use crate::lab::read::lexer_file::token::{Kind, Scanner, name_length, quoted_length, through};
use crate::source::Source;
use crate::syntax::Lexed;

/// These, and whatever follows them in brackets or braces, say nothing of what is parsed.
const IGNORED: &[&str] =
    &["lexer", "parser", "public", "private", "protected", "returns", "locals", "catch", "finally"];

pub(in crate::lab::read::lexer_file) fn lex(source: &Source) -> Lexed<Kind> {
    let mut scanner = Scanner::new(source);
    // Whether the last name before a `:` was a token's.
    let (mut is_of_token, mut is_in_rule, mut is_in_commands) = (false, false, false);
    while let Some(first) = scanner.next() {
        let rest = scanner.rest;
        let (kind, length) = match first {
            '/' if rest.starts_with("//") || rest.starts_with("/*") => {
                scanner.comment(if rest.starts_with("//") {
                    Some(scanner.line().len())
                } else {
                    through(rest, "*/")
                });
                continue;
            }
            '\'' => (Some(Kind::Literal), quoted_length(rest, '\'')),
            '[' if is_of_token && is_in_rule => (Some(Kind::Class), quoted_length(rest, ']')),
            '[' => (None, arguments_length(rest)),
            '@' => {
                (None, rest.find('{').and_then(|at| Some(at + block_length(&rest[at..], Host::C)?)))
            }
            '{' => match block_length(rest, Host::C) {
                Some(length) if rest[length..].starts_with('?') => {
                    (Some(Kind::Predicate), Some(length + 1))
                }
                length => (None, length),
            },
            '<' => (Some(Kind::Angled), rest.find('>').map(|at| at + 1)),
            _ if name_length(rest) > 0 => {
                let word = &rest[..name_length(rest)];
                let after = rest[word.len()..].trim_start();
                let kind = match word {
                    "options" | "tokens" | "channels" if after.starts_with('{') => {
                        scanner.take(
                            Kind::Directive,
                            block_length(after, Host::C).map(|it| rest.len() - after.len() + it),
                        );
                        continue;
                    }
                    _ if is_in_commands => Some(Kind::Name),
                    "throws" => {
                        scanner.skip(rest.find([':', '@']).unwrap_or(word.len()));
                        continue;
                    }
                    "grammar" => Some(Kind::Grammar),
                    "import" => Some(Kind::Import),
                    "mode" => Some(Kind::Mode),
                    "fragment" => Some(Kind::Fragment),
                    _ if IGNORED.contains(&word) && !is_in_rule => None,
                    _ => Some(Kind::Name),
                };
                if !is_in_rule {
                    is_of_token = first.is_uppercase();
                }
                (kind, Some(word.len()))
            }
            '*' | '+' | '?' if !rest.starts_with("+=") => {
                (Some(Kind::Postfix), Some(1 + usize::from(rest[1..].starts_with('?'))))
            }
            _ => {
                use Kind::*;
                let signs = [
                    ("->", Arrow),
                    ("..", Dots),
                    ("+=", Is),
                    ("=", Is),
                    (".", Any),
                    ("(", Open),
                    (")", Close),
                    ("|", Bar),
                    ("~", Not),
                    (":", Colon),
                    (";", Semi),
                    (",", Comma),
                    ("#", Hash),
                ];
                let Some((sign, kind)) = signs.into_iter().find(|it| rest.starts_with(it.0)) else {
                    scanner.stray(first);
                    continue;
                };
                is_in_rule = kind == Colon || is_in_rule && kind != Semi;
                is_in_commands = kind == Arrow || is_in_commands && !matches!(kind, Semi | Bar);
                (Some(kind), Some(sign.len()))
            }
        };
        match kind {
            Some(kind) => scanner.take(kind, length),
            None => drop(scanner.enclosed(length)),
        }
    }
    scanner.lexed
}

fn arguments_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_end = |next| {
        depth += i32::from(next == '[') - i32::from(next == ']');
        depth == 0
    };
    Some(text.find(is_end)? + 1)
}
