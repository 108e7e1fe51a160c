//! Later years' courses have Rubes of their own, which neither of our dialects should be blamed for.

use super::dialect::Dialect;
use super::lexer::lex;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Detail, Diagnostic};
use crate::source::Source;
use crate::syntax::Mode;

pub(crate) const MAP: &str =
    "the class `Map` belongs to a later version of Rube, which terp does not have";
const SIGNS: [&str; 3] = ["begin", "instanceof", "Map"];

/// The one error for a text that does not parse, if it is in such a Rube.
pub(super) fn version(source: &Source) -> Option<Diagnostic> {
    if !SIGNS.iter().any(|sign| source.text().contains(sign)) {
        return None;
    }
    let tokens = lex(source, Dialect::Rube06, Mode::Extended).tokens;
    let text = |token: &Token| source.slice(token.span);
    let has_own_map = tokens
        .windows(2)
        .any(|pair| matches!((text(&pair[0]), text(&pair[1])), ("class", "Map") | ("Map", "=")));
    let is_sign = |index: &usize| {
        let back = |by| Some(tokens.get(index.checked_sub(by)?)?.kind);
        let next = tokens.get(index + 1).map(|token| token.kind);
        match text(&tokens[*index]) {
            "begin" => back(2) == Some(Kind::Less) && back(4) == Some(Kind::Class),
            "instanceof" => next == Some(Kind::Id) && back(1).is_some_and(|it| it != Kind::Dot),
            "Map" => back(1) == Some(Kind::New) && !has_own_map,
            _ => false,
        }
    };
    let sign = tokens[(0..tokens.len()).find(is_sign)?];
    let message = "this is a later version of Rube, which terp does not have";
    let error = Diagnostic::syntax(Code::Unsupported, source.place(sign.span), message);
    Some(
        error
            .marked(format!("neither rube06 nor rube08 has `{}`", text(&sign)))
            .note("terp has the Rubes of 2006 and 2008; the rest of the file was not checked")
            .with_detail(Detail::OtherVersion),
    )
}
