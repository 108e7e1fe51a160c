//! From a file in BNF or EBNF to tokens.

use super::evidence::{Evidence, Verdict};
use super::layout::Layout;
use super::remarks::Remark;
use super::token::{Kind, Token};
use super::{extended, idioms, plain, scan};
use crate::lab::grammar::Notation;
use crate::source::{Source, Span};
use crate::syntax::Lexed;

pub(crate) struct Cut {
    /// `Bnf` or `Ebnf`.
    pub notation: Notation,
    pub lexed: Lexed<Kind>,
    pub(super) remarks: Vec<(Remark, Span)>,
}

/// The evidence decides between BNF and EBNF, unless one is `asked` for.
pub(crate) fn lex(source: &Source, asked: Option<Notation>) -> Cut {
    let mut layout = Layout::new(source);
    let mut tokens = scan::scan(&layout);
    let evidence = Evidence::gather(&layout, &tokens);
    let Verdict { notation, doubts } = asked
        .map_or_else(|| evidence.verdict(), |notation| Verdict { notation, doubts: Vec::new() });
    let mut remarks = std::mem::take(&mut layout.remarks);
    remarks.extend(doubts);
    let mut lexed = match notation {
        Notation::Ebnf => {
            extended::settle(&layout, &evidence, asked.is_some(), &mut tokens, &mut remarks);
            Lexed { tokens, ..Lexed::new(source) }
        }
        _ => {
            remarks.extend(
                layout
                    .closers
                    .first()
                    .filter(|_| !layout.has_weak_arrows())
                    .map(|&span| (Remark::Closer, span)),
            );
            let mut lexed = plain::lex(&layout);
            idioms::mark_ranges(source, &mut lexed.tokens);
            lexed
        }
    };
    idioms::mark_others(&layout, &mut lexed.tokens, &mut remarks);
    lexed.tokens.splice(..0, layout.stray.map(|span| Token { kind: Kind::Terminal, span }));
    lexed.comments = layout.comments;
    lexed.comments.sort_unstable();
    Cut { notation, lexed, remarks }
}

/// Whether a text is read as BNF, with no doubt about anything in it.
pub(crate) fn is_plain_bnf(text: &str) -> bool {
    let cut = Source::new("", text).map(|source| lex(&source, None));
    cut.is_ok_and(|cut| {
        cut.notation == Notation::Bnf && cut.remarks.is_empty() && cut.lexed.comments.is_empty()
    })
}
