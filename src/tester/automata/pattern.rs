//! `regexp_to_nfa`

use fastrand::Rng;

use super::machine::{Construction, Transitions, Wanted};
use crate::regex::string_to_nfa;
use crate::syntax::term::Term;
use crate::tester::finding::{Finding, Rule};
use crate::tester::search::{Ask, CaseResult, Stage};
use crate::tester::wire::{opened, question, within};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Empty,
    Char(char),
    Union(Box<[Pattern; 2]>),
    Concat(Box<[Pattern; 2]>),
    Star(Box<Pattern>),
}

impl Pattern {
    fn random(random: &mut Rng, depth: usize) -> Self {
        let choice = random.u8(if depth == 0 { 0..4 } else { 3..10 });
        let mut part = || Self::random(random, depth.saturating_sub(1));
        match choice {
            0 => Self::Empty,
            1 => Self::Char('b'),
            2 | 3 => Self::Char('a'),
            4 | 5 => Self::Union([part(), part()].into()),
            6 | 7 => Self::Concat([part(), part()].into()),
            _ => Self::Star(part().into()),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Empty => "E".into(),
            Self::Char(it) => it.to_string(),
            Self::Union(parts) => format!("({}|{})", parts[0].text(), parts[1].text()),
            Self::Concat(parts) => format!("({}{})", parts[0].text(), parts[1].text()),
            Self::Star(part) => format!("({}*)", part.text()),
        }
    }

    fn term(&self) -> Term {
        match self {
            Self::Empty => Term::detail("Empty_String", []),
            Self::Char(it) => Term::detail("Char", [Term::Char(*it)]),
            Self::Union(parts) => Term::detail("Union", parts.each_ref().map(Self::term)),
            Self::Concat(parts) => Term::detail("Concat", parts.each_ref().map(Self::term)),
            Self::Star(part) => Term::detail("Star", [part.term()]),
        }
    }

    fn rule(&self) -> Rule {
        match self {
            Self::Empty => "`Empty_String` accepts the empty string, and nothing else.",
            Self::Char(_) => "`Char c` accepts that one character, and nothing else.",
            Self::Union(_) => {
                "`Union` accepts what either part does. The parts share no state, and no path leads from one into the other."
            }
            Self::Concat(_) => {
                "`Concat` accepts a string of the first part and then one of the second. The parts share no state, and only the second's states stay final."
            }
            Self::Star(_) => {
                "`Star` accepts its part any number of times, none included. Its start is a new state, since the part's own may be entered again."
            }
        }
    }

    fn smaller(&self) -> Vec<Self> {
        let of_pair = |parts: &[Self; 2], join: fn(Box<[Self; 2]>) -> Self| {
            let [first, second] = parts;
            let firsts = first.smaller().into_iter().map(|it| [it, second.clone()]);
            let seconds = second.smaller().into_iter().map(|it| [first.clone(), it]);
            Vec::from_iter(
                parts.iter().cloned().chain(firsts.chain(seconds).map(|it| join(it.into()))),
            )
        };
        match self {
            Self::Empty => vec![Self::Char('a')],
            Self::Char(_) => Vec::new(),
            Self::Union(parts) => of_pair(parts, Self::Union),
            Self::Concat(parts) => of_pair(parts, Self::Concat),
            Self::Star(part) => [(**part).clone()]
                .into_iter()
                .chain(part.smaller().into_iter().map(|it| Self::Star(it.into())))
                .collect(),
        }
    }
}

pub(super) struct Builder(pub Transitions);

impl Stage for Builder {
    type Case = Pattern;

    fn name(&self) -> &'static str {
        "regexp_to_nfa"
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<Pattern> {
        let count = 100 + count;
        (0..count).map(|index| Pattern::random(random, (index * 8 / count).min(3))).collect()
    }

    fn judge(&self, pattern: &Pattern, ask: Ask<'_>) -> CaseResult {
        let Ok(ours) = string_to_nfa(&pattern.text()) else { return CaseResult::NoCase };
        let (function, term) = (self.name(), pattern.term());
        let reply = ask(&question(function, &Term::list([pattern.term()])));
        let construction = Construction {
            function,
            argument: &term.to_string(),
            wanted: Wanted::Nfa,
            transitions: self.0,
            rule: pattern.rule(),
        };
        let constructs = within(&term)
            .into_iter()
            .map(|it| opened(it).0.to_string())
            .filter(|it| !["", "Char"].contains(&it.as_str()));
        match construction.judge(&ours, &reply) {
            CaseResult::Wrong(finding) => {
                Finding { constructs: constructs.collect(), ..*finding }.into()
            }
            verdict => verdict,
        }
    }

    fn smaller(&self, pattern: &Pattern) -> Vec<Pattern> {
        pattern.smaller()
    }
}
