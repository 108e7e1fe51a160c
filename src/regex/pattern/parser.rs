//! The generated parser for patterns, and its errors.

use super::compound::{self, Symbols};
use super::lexer::{self, Kind, Token};
use super::{Count, LARGEST_PATTERN, Regexp};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Place, Source};
use crate::syntax::pasted::disguises;
use crate::syntax::{
    self, Construct, Explanation, Feed, Generated, Grammar, Lexed, Mode, ParseError, Phrase, Stuck,
    Tables, TokenKind,
};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    generated,
    "/regex.rs"
);

/// Reads a pattern in terp's own notation.
pub(crate) fn parse(source: &Source, mode: Mode) -> Result<Regexp, Errors> {
    parse_tokens(lexer::lex(source, mode))
}

/// Any character is a symbol, so one that was pasted in for an operator is no error.
pub(crate) fn warnings(source: &Source) -> Vec<Diagnostic> {
    let is_escaped = |found: &Diagnostic| source.text()[..found.span().start()].ends_with('\\');
    let found = disguises(source, (0..source.text().len()).into()).filter(|it| !is_escaped(it));
    found
        .map(|it| it.into_warning().note("it is read as a symbol; a `\\` before it says so"))
        .collect()
}

pub(crate) fn parse_tokens(lexed: Lexed<Kind>) -> Result<Regexp, Errors> {
    let ends = lexed.tokens.first().zip(lexed.tokens.last());
    let place =
        lexed.source.place(ends.map(|(first, last)| first.span.to(last.span)).unwrap_or_default());
    if lexed.tokens.len() as u64 > 2 * LARGEST_PATTERN {
        return Err(too_large(place));
    }
    // A lexer of patterns stops at its first mistake, and what is open there is not another.
    let is_cut_short = lexed.tokens.last().is_some_and(|token| token.kind == Kind::Invalid);
    let regexp = if is_cut_short { Err(lexed.errors) } else { syntax::parse::<Parser>(lexed) }?;
    if regexp.size() > LARGEST_PATTERN { Err(too_large(place)) } else { Ok(regexp) }
}

pub(crate) fn too_large(place: Place) -> Errors {
    let limit = counted(LARGEST_PATTERN, "symbol");
    let message =
        format!("with its repetitions written out, this pattern is over the limit of {limit}");
    vec![Diagnostic {
        exception: Kind::EXCEPTION,
        ..Diagnostic::syntax(Code::PatternTooLarge, place, message)
    }]
}

/// Gives tokens their meaning. The lexer has checked them.
pub(crate) struct Builder<'a>(&'a Source);

impl Builder<'_> {
    pub fn character(&self, token: Token) -> Regexp {
        let text = self.0.slice(token.span);
        match text.parse() {
            Ok(character) => Regexp::char(character),
            Err(_) => self.class(token),
        }
    }

    pub fn class(&self, token: Token) -> Regexp {
        let text = self.0.slice(token.span);
        let symbols = if text.starts_with('\\') {
            compound::escape(text).map(|(symbols, _)| symbols)
        } else {
            compound::class(text).map(|(ranges, _)| Symbols::Class(ranges))
        };
        match symbols {
            Ok(Symbols::One(character)) => Regexp::char(character),
            Ok(Symbols::Class(ranges)) => Regexp::class(ranges),
            Err(_) => Regexp::empty_set(),
        }
    }

    pub fn repetition(&self, body: Regexp, token: Token) -> Regexp {
        body.repeat(
            compound::count(self.0.slice(token.span)).map_or(Count::OPTIONAL, |(count, _)| count),
        )
    }
}

struct Parser;

impl Grammar for Parser {
    type Kind = Kind;
    type Tree = Regexp;

    const TABLES: Tables<Token> = generated::UnionParser::TABLES;
    const PHRASES: &[Phrase] = &[];
    const CONSTRUCTS: &[Construct<Kind>] = &[&[(Kind::Open, "("), (Kind::Close, ")")]];

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source, Mode::Extended)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Regexp, ParseError<Kind>> {
        generated::UnionParser::new().parse(&mut Builder(source), tokens)
    }

    /// There are only three ways to go wrong.
    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        let Some(found) = stuck.after.first() else {
            let mut closers = 0;
            let opener = stuck.before.iter().rfind(|token| {
                closers +=
                    i32::from(token.kind == Kind::Close) - i32::from(token.kind == Kind::Open);
                closers < 0
            })?;
            let place = stuck.source.place(opener.span);
            return Some(
                Diagnostic::syntax(Code::UnexpectedEnd, place, "this `(` is never closed with `)`")
                    .into(),
            );
        };
        let message = match found.kind {
            Kind::Close => "this `)` closes no `(`".into(),
            _ => format!(
                "this {} has nothing before it to repeat",
                quoted(stuck.source.slice(found.span))
            ),
        };
        Some(Diagnostic::syntax(Code::UnexpectedToken, stuck.place(), message).into())
    }
}
