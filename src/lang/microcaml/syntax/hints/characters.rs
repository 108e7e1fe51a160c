//! Characters that begin no token of MicroCaml, but do in the languages that its users know.

use std::collections::{BTreeMap, HashSet};

use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::microcaml::syntax::token::{KEYWORDS, Kind, Token, integer};
use crate::sort::StableSort;
use crate::source::{Source, Span};
use crate::syntax::pasted::SingleQuotes;
use crate::syntax::{Lexed, Mode, TokenClass, TokenKind, spaced};

/// Each name with a `_` in it, and where it occurs. It is one mistake however often that is.
#[derive(Default)]
pub(crate) struct UnderscoredNames(BTreeMap<String, Vec<Span>>);

/// Deals with the character at `span`, and returns where to go on from.
pub(crate) fn token(
    lexed: &mut Lexed<Kind>,
    span: Span,
    underscored: &mut UnderscoredNames,
    mode: Mode,
) -> usize {
    let source = lexed.source.clone();
    let rest = &source.text()[span.start()..];
    let through = |length: usize| Span::from(span.start()..span.start() + length);
    let run = |is_wanted: fn(char) -> bool| {
        through(rest.find(|character| !is_wanted(character)).unwrap_or(rest.len()))
    };
    let touched = lexed.tokens.last().copied().filter(|last| last.span.end() == span.start());
    let lacks = |span, what: &str, advice: &str| {
        Diagnostic::syntax(
            Code::Unsupported,
            source.place(span),
            format!("MicroCaml has no {what}"),
        )
        .note(advice)
    };
    let closures =
        "a function can stand in for a pair: `fun first -> if first then head else tail`";

    let (kind, span, error) = match rest.as_bytes() {
        [b'_', ..]
            if touched.is_some_and(|last| {
                last.kind == Kind::Int && !source.slice(last.span).ends_with(')')
            }) =>
        {
            let tail = run(|character| character.is_ascii_alphanumeric() || character == '_');
            let number = lexed.tokens.pop().map_or(tail, |front| front.span.to(tail));
            let digits = source.slice(number).replace('_', "");
            let error = Diagnostic::syntax(
                Code::ForeignSyntax,
                source.place(number),
                "a number cannot have a `_`",
            );
            let certainty =
                if integer(&digits).is_some() { Certainty::Safe } else { Certainty::Guess };
            (
                Kind::Invalid,
                number,
                error.fix(
                    certainty,
                    format!("write {}", quoted(&digits)),
                    vec![Edit::replace(number, digits)],
                ),
            )
        }
        [b'_', ..] => {
            let mut name = run(|character| character.is_ascii_alphanumeric() || character == '_');
            if let Some(start) = touched.filter(|last| {
                matches!(
                    last.kind.class(),
                    TokenClass::Name | TokenClass::Keyword | TokenClass::Constant
                )
            }) {
                lexed.tokens.pop();
                name = start.span.to(name);
            }
            underscored.0.entry(source.slice(name).into()).or_default().push(name);
            lexed.push(Kind::Id, name);
            return name.end();
        }
        [b'!', b'=', ..] => {
            (Kind::NotEqual, through(2), foreign_operator(&source, through(2), "<>"))
        }
        [b'!', ..] => {
            let error = Diagnostic::syntax(
                Code::StrayCharacter,
                source.place(through(1)),
                "MicroCaml has no `!`; it is written `not`",
            );
            (
                Kind::Not,
                through(1),
                error.fix(Certainty::Guess, "write `not`", vec![Edit::replace(through(1), "not ")]),
            )
        }
        [b';', ..]
            if is_in_let(&lexed.tokens)
                && !matches!(rest[1..].split_whitespace().next(), None | Some("def" | "in")) =>
        {
            let error = Diagnostic::syntax(
                Code::ForeignSyntax,
                source.place(through(1)),
                "a `let` ends with `in`, not `;`",
            );
            (
                Kind::In,
                through(1),
                error.fix(Certainty::Guess, "write `in`", vec![spaced(&source, through(1), "in")]),
            )
        }
        [b';', ..]
            if rest[1..].lines().next().is_none_or(|after| {
                after.trim().is_empty() || after.trim_start().starts_with("(*")
            }) =>
        {
            let next = rest[1..].trim_start();
            // Before anything else, it might be meant as OCaml's sequence, or as an `in`.
            let certainty = if next.is_empty() || next.starts_with("def ") {
                Certainty::Safe
            } else {
                Certainty::Guess
            };
            let error = Diagnostic::syntax(
                Code::ForeignSyntax,
                source.place(through(1)),
                "a directive ends with `;;`, not `;`",
            );
            (
                if certainty == Certainty::Safe { Kind::DoubleSemi } else { Kind::Invalid },
                through(1),
                error.fix(certainty, "write `;;`", vec![Edit::replace(through(1), ";;")]),
            )
        }
        [b';', ..] => (
            Kind::Invalid,
            through(1),
            lacks(
                through(1),
                "sequences with `;`",
                "a directive ends with `;;`, and `let x = a in b` runs `a` and then `b`",
            ),
        ),
        [b'[', ..] => {
            let line = rest.split(['\n', '\r']).next().unwrap_or_default().as_bytes();
            let mut depth = 0;
            let close = line.iter().take(1000).position(|&byte| {
                depth += i32::from(byte == b'[') - i32::from(byte == b']');
                depth == 0
            });
            let list = through(close.unwrap_or(0) + 1);
            (Kind::Invalid, list, lacks(list, "lists", closures))
        }
        [b':', b':', ..] => (Kind::Invalid, through(2), lacks(through(2), "lists", closures)),
        [b'#', b' ', ..] if !is_prompt(&source, span) => {
            let comment = run(|character| !matches!(character, '\n' | '\r'));
            let edit =
                Edit::replace(comment, format!("(* {} *)", source.slice(comment)[1..].trim()));
            let error = Diagnostic::syntax(
                Code::StrayCharacter,
                source.place(through(1)),
                "`#` begins no comment here",
            );
            lexed.report(error.fix(Certainty::Guess, "write `(* ... *)`", vec![edit]));
            return comment.end();
        }
        [b',', ..] => (
            Kind::Invalid,
            through(1),
            lacks(through(1), "tuples or commas", "pass arguments one at a time: `(f a) b`"),
        ),
        [b'%', ..] => (
            Kind::Div,
            through(1),
            lacks(through(1), "remainder operator", "`a - (a / b) * b` is the remainder"),
        ),
        [b'.', b'0'..=b'9', ..] if touched.is_some_and(|last| last.kind == Kind::Int) => {
            let digits = rest[1..].bytes().take_while(u8::is_ascii_digit).count();
            let number =
                lexed.tokens.pop().map_or(span, |whole| whole.span.to(through(1 + digits)));
            (
                Kind::Invalid,
                number,
                lacks(number, "floating-point numbers", "its only numbers are integers"),
            )
        }
        _ => return lexed.stray(span.start(), "MicroCaml", SingleQuotes::Unused, mode),
    };
    lexed.push(kind, span);
    lexed.report(error);
    span.end()
}

impl UnderscoredNames {
    pub fn report(self, lexed: &mut Lexed<Kind>) {
        if self.0.is_empty() {
            return;
        }
        let source = lexed.source.clone();
        let mut taken: HashSet<String> =
            lexed.tokens.iter().map(|token| source.slice(token.span).into()).collect();
        for (name, places) in self.0 {
            let renamed = camel_case(&name);
            // One that OCaml predefines needs more than a new name.
            let at = lexed.tokens.partition_point(|token| token.span < places[0]);
            let is_own = at > 0
                && matches!(
                    lexed.tokens[at - 1].kind,
                    Kind::Let | Kind::Rec | Kind::Def | Kind::Fun
                );
            if let Some(advice) = instead_of_builtin(&name).filter(|_| !is_own) {
                let message = format!("MicroCaml has no {}", quoted(&name));
                lexed.report(
                    Diagnostic::syntax(Code::Unsupported, source.place(places[0]), message)
                        .note(advice),
                );
                continue;
            }
            // In `0xff_ff` it is a part of a number.
            let follows_digit = |place: &Span| {
                source.text()[..place.start()].ends_with(|it: char| it.is_ascii_digit())
            };
            let is_new = taken.insert(renamed.clone())
                && !KEYWORDS.contains(&renamed.as_str())
                && !places.iter().any(follows_digit);
            let error = Diagnostic::syntax(
                Code::UnderscoreInName,
                source.place(places[0]),
                format!("a name cannot have a `_`, as {} does", quoted(&name)),
            );
            let edits =
                places.iter().map(|&place| Edit::replace(place, renamed.as_str())).collect();
            lexed.report(error.fix(
                if is_new { Certainty::Safe } else { Certainty::Guess },
                format!("rename it {}", quoted(&renamed)),
                edits,
            ));
        }
        lexed.errors.stable_sort_by_key(|error| error.span().start());
    }
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_').filter(|word| !word.is_empty());
    let first =
        words.next().filter(|word| word.starts_with(char::is_alphabetic)).unwrap_or("unused");
    words.fold(first.into(), |joined: String, word| joined + &word[..1].to_uppercase() + &word[1..])
}

pub(crate) fn foreign_operator(source: &Source, span: Span, ours: &str) -> Diagnostic {
    let message = format!("MicroCaml has no `{}`; it is written `{ours}`", source.slice(span));
    Diagnostic::syntax(Code::ForeignSyntax, source.place(span), message).fix(
        Certainty::Safe,
        format!("write `{ours}`"),
        vec![Edit::replace(span, ours)],
    )
}

/// Whether the tokens end in the value of a `let` that is no function. In a function's body, a `;`
/// is likelier OCaml's sequence.
fn is_in_let(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let mut outer = tokens.iter().rev().take(100).filter(|token| {
        depth += i32::from(token.kind == Kind::RParen) - i32::from(token.kind == Kind::LParen);
        depth <= 0
            && matches!(token.kind, Kind::Let | Kind::In | Kind::DoubleSemi | Kind::Def | Kind::Fun)
    });
    outer.next().is_some_and(|token| token.kind == Kind::Let)
}

/// Whether a `#` is the prompt of a transcript that has been pasted.
fn is_prompt(source: &Source, hash: Span) -> bool {
    source.text()[hash.end()..].lines().next().is_some_and(|line| line.trim_end().ends_with(";;"))
}

/// What to do without a function that OCaml has built in.
pub(crate) fn instead_of_builtin(name: &str) -> Option<&'static str> {
    if name.starts_with("print") {
        Some("MicroCaml has no output; the value of each expression is shown")
    } else if name.contains("_of_") || name.starts_with("stringOf") {
        Some("MicroCaml has no conversions, and no built-in function")
    } else {
        None
    }
}
