//! What MicroCaml allows, and people seldom write.

use super::token::{Kind, Token};

/// Of parentheses that change nothing.
pub(super) fn count(tokens: &[Token]) -> usize {
    use Kind::*;
    let kind = |index: Option<usize>| Some(tokens.get(index?)?.kind);
    let (mut open, mut count) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == LParen {
            open.push(index);
        }
        let Some(start) = open.pop_if(|_| token.kind == RParen) else { continue };
        count += match (kind(start.checked_sub(1)), kind(Some(index + 1))) {
            _ if index == start + 2 => 4,
            (Some(LParen), Some(RParen)) => 4,
            (
                None | Some(DoubleSemi | Equal | Arrow | In | If | Then | Else),
                None | Some(DoubleSemi | In | Then | Else | RParen),
            ) => 1,
            _ => 0,
        };
    }
    count
}
