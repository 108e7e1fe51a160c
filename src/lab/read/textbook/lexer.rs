//! From a file in BNF or EBNF to tokens.

use super::assumptions::Assumption;
use super::evidence::Evidence;
use super::layout::Layout;
use super::patterns::PatternLine;
use super::token::{Kind, Token};
use super::{extended, idioms, plain, scan};
use crate::lab::grammar::Notation;
use crate::source::{Source, Span};
use crate::syntax::Lexed;

pub(crate) struct Scanned {
    /// `Bnf` or `Ebnf`.
    pub notation: Notation,
    pub lexed: Lexed<Kind>,
    pub(super) assumptions: Vec<(Assumption, Span)>,
    pub(super) patterns: Vec<PatternLine>,
}

/// The evidence decides between BNF and EBNF, unless one is `asked` for.
pub(crate) fn lex(source: &Source, asked: Option<Notation>) -> Scanned {
    let mut layout = Layout::new(source);
    let mut tokens = scan::scan(&layout);
    let evidence = Evidence::gather(&layout, &tokens);
    let (notation, doubts) =
        asked.map_or_else(|| super::notation::choose(&evidence), |notation| (notation, None));
    let mut assumptions = std::mem::take(&mut layout.assumptions);
    assumptions.extend(doubts);
    let mut lexed = match notation {
        Notation::Ebnf => {
            extended::settle(&layout, &evidence, asked.is_some(), &mut tokens, &mut assumptions);
            Lexed { tokens, ..Lexed::new(source) }
        }
        _ => {
            assumptions.extend(
                layout
                    .closers
                    .first()
                    .filter(|_| !layout.has_weak_arrows())
                    .map(|&span| (Assumption::Closer, span)),
            );
            let mut lexed = plain::lex(&layout);
            idioms::mark_ranges(source, &mut lexed.tokens);
            lexed
        }
    };
    idioms::mark_others(&layout, &mut lexed.tokens, &mut assumptions);
    lexed.tokens.splice(..0, layout.stray.map(|span| Token { kind: Kind::Terminal, span }));
    lexed.comments = layout.comments;
    lexed.comments.sort_unstable();
    Scanned { notation, lexed, assumptions, patterns: layout.patterns }
}

/// Whether a text is read as BNF, with no doubt about anything in it.
pub(crate) fn is_plain_bnf(text: &str) -> bool {
    let cut = Source::new("", text).map(|source| lex(&source, None));
    cut.is_ok_and(|cut| {
        cut.notation == Notation::Bnf && cut.assumptions.is_empty() && cut.lexed.comments.is_empty()
    })
}
