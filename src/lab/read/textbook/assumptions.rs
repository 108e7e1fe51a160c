//! Warnings that say how something doubtful was read.

use crate::diagnostic::{Code, Diagnostic, Setting};
use crate::source::{Source, Span};

const MOST_OTHERS_MARKED: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Assumption {
    LooksExtended,
    LooksPlain,
    Unquoted,
    Skipped,
    GoesOn,
    LinesAreAlternatives,
    LeadingBar,
    EmptyFirst,
    Closer,
    LikeCloser,
    Slash,
    Comment,
    LikeComment,
    OnlyComment,
    Empty,
    LikeEmpty,
    Prose,
    Dots,
    Wide,
    Exception,
    Undefined,
    Usual,
}

impl Assumption {
    /// The message, and what to write for the other reading.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::LooksExtended => [
                "this grammar is read as BNF, so this is a terminal",
                "in EBNF it would group, repeat or make optional",
            ],
            Self::LooksPlain => {
                ["this grammar is read as EBNF, so this is no terminal", "in BNF it would be one"]
            }
            Self::Unquoted => {
                ["this has no quotes, and is read as a terminal", "put it in quotes if it is one"]
            }
            Self::Skipped => [
                "this is no rule, and is passed over",
                "a rule is a name and then an arrow such as `::=`; a comment begins with `#`",
            ],
            Self::GoesOn => [
                "this line is read as going on with the alternative above it",
                "begin it with `|` if it is another alternative, or with `#` if it is a comment",
            ],
            Self::LinesAreAlternatives => [
                "this line is read as another alternative",
                "put a `|` before each alternative, and lines with none will go on with the one above",
            ],
            Self::LeadingBar => [
                "this `|` is read as only opening the first alternative",
                "write `ε` before it if the rule can be empty",
            ],
            Self::EmptyFirst => [
                "nothing stands before this `|`, so the rule can be empty",
                "write `ε` there if it can, and else leave the `|` out",
            ],
            Self::Closer => {
                ["this is read as the end of its rule", "put it in quotes if it is a terminal"]
            }
            Self::LikeCloser => [
                "this is read as a terminal, and not as the end of its rule",
                "put it in quotes if it is one, and else leave it out",
            ],
            Self::Slash => [
                "this `/` is read as a terminal",
                "write `|` if it stands between alternatives, and else put it in quotes",
            ],
            Self::Comment => [
                "this is read as a comment",
                "put the sign that opens it in quotes if it is a terminal",
            ],
            Self::LikeComment => [
                "these words are read as terminals, and not as a comment",
                "a comment begins with `#` or `//`",
            ],
            Self::OnlyComment => [
                "this alternative is only a comment, so it is empty",
                "write `ε` if it is, or describe a terminal as `? any letter ?`",
            ],
            Self::Empty => [
                "this is read as the empty string",
                "write `ε` for that, or put it in quotes if it is a terminal",
            ],
            Self::LikeEmpty => [
                "this is read as a terminal, and not as the empty string",
                "write `ε` for the empty string, or put it in quotes if it is a terminal",
            ],
            Self::Prose => [
                "this describes text, and is read as one terminal",
                "an input has the description itself in its place",
            ],
            Self::Dots => [
                "these dots are read as a terminal",
                "they make a range only between two characters, as in `\"a\"..\"z\"`",
            ],
            Self::Wide => [
                "only the ASCII characters of this are read",
                "each character of a range is a terminal of its own",
            ],
            Self::Exception => [
                "this exception is passed over",
                "one can be taken only from a choice of single terminals",
            ],
            Self::Usual => [
                "this has no rule, and is read as a terminal with the usual meaning of its name",
                "give it a rule such as `name = /[a-z]+/` for another; a name in capitals gets no warning",
            ],
            Self::Undefined => [
                "this has no rule, and is read as a terminal",
                "give it a rule, or put it in quotes; a name in capitals needs neither",
            ],
        }
    }
}

/// One warning for each kind of assumption.
pub(super) fn warnings(
    source: &Source,
    mut assumptions: Vec<(Assumption, Span)>,
) -> Vec<Diagnostic> {
    assumptions.sort_unstable();
    assumptions.dedup();
    let warning = |alike: &[(Assumption, Span)]| {
        let ([message, advice], others) = (alike[0].0.words(), &alike[1..]);
        let mut warning =
            Diagnostic::syntax(Code::GrammarReading, source.place(alike[0].1), message)
                .into_warning();
        for &(_, span) in others.iter().take(MOST_OTHERS_MARKED) {
            warning = warning.label(span, "and this");
        }
        if others.len() > MOST_OTHERS_MARKED {
            warning
                .notes
                .push(format!("the same goes for {} more", others.len() - MOST_OTHERS_MARKED));
        }
        let (other, own) = match alike[0].0 {
            Assumption::LooksExtended => (Setting::Ebnf, Setting::Bnf),
            Assumption::LooksPlain => (Setting::Bnf, Setting::Ebnf),
            _ => return warning.note(advice),
        };
        warning.note(advice).advise(other, "reads it that way").advise(own, "keeps this reading")
    };
    assumptions.chunk_by(|one, next| one.0 == next.0).map(warning).collect()
}
