//! From text to tokens.

use std::cell::LazyCell;

use logos::Logos;

use super::dialect::{Dialect, Edition};
use super::grammar::ADDITIONS;
use super::hints;
use super::token::{Kind, integer};
use crate::diagnostic::Setting;
use crate::source::{Source, Span};
use crate::syntax::lexical::{extension, nested_comment_length};
use crate::syntax::{Lexed, Mode};

pub(crate) fn lex(source: &Source, mode: Mode) -> Lexed<Kind> {
    lex_for(source, &mode.into())
}

/// For a parser.
pub(crate) fn lex_for(source: &Source, dialect: &Dialect) -> Lexed<Kind> {
    scan(source, dialect, StrayPunctuation::Explained)
}

/// For the specification's `tokenize`.
pub(crate) fn tokenize(source: &Source, dialect: &Dialect) -> Lexed<Kind> {
    match dialect.edition {
        Edition::Of2021 => lex_for(source, dialect),
        Edition::Of2024 => scan(source, dialect, StrayPunctuation::Tokens),
    }
}

/// What becomes of a `;` or a `.` that belongs to no record.
#[derive(Clone, Copy, PartialEq)]
enum StrayPunctuation {
    Tokens,
    /// It gets a hint, since it mostly comes from another language.
    Explained,
}

fn scan(source: &Source, dialect: &Dialect, stray: StrayPunctuation) -> Lexed<Kind> {
    let (mode, custom) = (dialect.mode, dialect.custom.as_ref());
    let explains = |mark| stray == StrayPunctuation::Explained && !dialect.has_other_use_of(mark);
    let (explains_semi, explains_dot) =
        (LazyCell::new(|| explains(";")), LazyCell::new(|| explains(".")));
    let mut open_records = 0_usize;
    let mut lexed = Lexed { custom: custom.cloned(), ..Lexed::new(source) };
    let has_additions = custom.is_some() || !ADDITIONS.is_empty();
    let mut lexer = Kind::lexer(source.text());
    lexer.bump(lexed.skip_shebang(mode));
    // Once a `(*` has been found unclosed, searching again from each later one would be quadratic.
    let mut may_be_comment = true;
    let mut underscored = hints::characters::UnderscoredNames::default();
    while let Some(result) = lexer.next() {
        let span = Span::from(lexer.span());
        if has_additions
            && let Some((kind, length)) = lexed.addition_at(span.start(), ADDITIONS)
            && (length >= span.range().len() || result.is_err())
        {
            lexed.push(kind, (span.start()..span.start() + length).into());
            lexer = Kind::lexer(source.text());
            lexer.bump(span.start() + length);
            continue;
        }
        let begins_label = || {
            lexer
                .remainder()
                .trim_start()
                .starts_with(|it: char| it.is_ascii_alphabetic() || it == '(')
        };
        let result = match result {
            Ok(Kind::Semi) if open_records == 0 && *explains_semi => Err(()),
            Ok(Kind::Dot) if !begins_label() && *explains_dot => Err(()),
            result => result,
        };
        match result {
            Ok(kind @ (Kind::LCurly | Kind::RCurly | Kind::Dot | Kind::Semi)) => {
                if dialect.refuses_records() && open_records == 0 {
                    lexed.report(
                        extension(source.place(span), "records")
                            .advise(Setting::Language("microcaml24"), "has them"),
                    );
                }
                open_records += usize::from(kind == Kind::LCurly);
                open_records = open_records.saturating_sub(usize::from(kind == Kind::RCurly));
                lexed.push(kind, span);
            }
            Ok(Kind::LParen) if may_be_comment && lexer.remainder().starts_with('*') => {
                match nested_comment_length(&lexer.remainder()[1..], "(*", "*)") {
                    Some(length) => {
                        lexer.bump(1 + length);
                        lexed.comment(lexer.span().into(), mode, "comments");
                    }
                    // In the published language these are just two tokens.
                    None if mode == Mode::Strict => {
                        may_be_comment = false;
                        lexed.push(Kind::LParen, span);
                    }
                    None => {
                        lexed.unclosed_comment((span.start()..span.end() + 1).into(), "*)");
                        break;
                    }
                }
            }
            Ok(Kind::Int) if integer(lexer.slice()).is_none() => {
                lexed.push(Kind::Int, span);
                lexed.integer_out_of_range(span);
            }
            Ok(kind) => {
                if kind == Kind::DoubleSemi {
                    open_records = 0;
                }
                lexed.push(kind, span);
            }
            Err(()) if lexer.slice().starts_with('"') => {
                lexed.unclosed_string((span.start()..source.text().len()).into());
                break;
            }
            Err(()) => {
                let end = hints::characters::token(&mut lexed, span, &mut underscored, mode);
                lexer.bump(end.saturating_sub(span.end()));
            }
        }
    }
    underscored.report(&mut lexed);
    lexed
}
