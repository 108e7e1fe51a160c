//! Questions about an automaton, with their answers as `terp regex` words them.

use super::construct::{check_size_for_steps, table};
use super::{Automaton, Construction, Listing, Operation};
use crate::api::Failure;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{abridged, visible};
use crate::regex::automaton::{
    Claim, State, StateSet, Symbol, shortest_examples, shortest_witness,
};
use crate::regex::machine::symbol_label;
use crate::regex::pattern::parser::{self, too_large};
use crate::regex::pattern::{Conventions, Regexp, Style, textbook};
use crate::regex::recover::recover;
use crate::regex::{TooLarge, steps};
use crate::source::Source;
use crate::syntax::Mode;
use crate::syntax::term::Term;

pub(crate) struct Answer {
    pub is_yes: bool,
    pub text: String,
    pub warning: Option<Diagnostic>,
}

/// Which of two machines accepts a string.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    First,
    Second,
}

impl Automaton {
    /// The tree of its pattern, if it was made from one.
    pub(crate) fn pattern_tree(&self) -> Option<Result<String, Failure>> {
        let tree = self.regexp.as_ref()?.notation().map(|tree| tree.to_string());
        Some(tree.ok_or_else(|| Failure::Diagnosed(too_large(self.place.clone()))))
    }

    pub(crate) fn closure(&self, names: &[String]) -> Result<String, Failure> {
        let mut set = StateSet::new(&self.machine.automaton);
        set.assign(&self.states(names)?).close(&self.machine.automaton);
        Ok(self.state_list(&set.sorted()))
    }

    pub(crate) fn move_on(&self, symbol: &str, names: &[String]) -> Result<String, Failure> {
        let machine = &self.machine;
        let character = |text: &str| text.parse::<char>().ok();
        let symbol =
            match (symbol, character(symbol).or_else(|| character(symbol.strip_prefix('\\')?))) {
                (_, Some(character)) if machine.sigma.contains(&character) => {
                    machine.symbol(character)
                }
                ("" | "E" | "None" | "null", _) => None,
                (sign, _) if textbook::is_empty_string(sign) => None,
                // A symbol outside the alphabet leads nowhere.
                (_, Some(_)) => Some(Symbol::MAX),
                (_, None) => {
                    return Err(Failure::Refused(format!(
                        "a symbol is one character, or `E` for ε; `{symbol}` is neither"
                    )));
                }
            };
        let mut set = StateSet::new(&machine.automaton);
        set.assign_move(&machine.automaton, &self.states(names)?, symbol);
        Ok(self.state_list(&set.sorted()))
    }

    /// A shortest string that disproves a claim about the two.
    pub(super) fn compare(
        &self,
        other: &Self,
        claim: Claim,
    ) -> Result<Option<(String, Side)>, Failure> {
        let (a, b) = (&self.machine, &other.machine);
        let found = shortest_witness(
            claim,
            (&a.automaton, &a.sigma),
            (&b.automaton, &b.sigma),
            self.max_states,
        );
        let unanswered = |limit: TooLarge| {
            let error = limit.diagnostic(self.place.clone());
            Failure::of(error.label_at(other.place.clone(), "compared with this"))
        };
        Ok(found.map_err(unanswered)?.map(String::from_iter).map(|witness| {
            let side = if self.matcher().is_match(&witness) { Side::First } else { Side::Second };
            (witness, side)
        }))
    }

    pub(crate) fn answer(&self, other: &Self, claim: Claim) -> Result<Answer, Failure> {
        let worded = |found: Option<(String, Side)>| {
            let (yes, no) = match claim {
                Claim::Equal => ("equivalent", "different"),
                Claim::Subset => {
                    ("subset: the second accepts all that the first does", "not a subset")
                }
            };
            let Some((witness, side)) = found else { return yes.to_string() };
            let (accepting, rejecting) =
                if side == Side::First { ("first", "second") } else { ("second", "first") };
            format!(
                "{no}: the {accepting} accepts {} and the {rejecting} does not",
                Term::string(witness)
            )
        };
        let found = self.compare(other, claim)?;
        let otherwise = self.compare_as_textbook(other, claim, found.is_some());
        let doubted = if self.in_textbook_reading().is_some() { self } else { other };
        let warning = otherwise.map(|it| doubted.other_verdict(&worded(it)));
        Ok(Answer { is_yes: found.is_none(), text: worded(found), warning })
    }

    /// What `compare` finds if patterns are read as a textbook's, where that changes the verdict.
    pub(super) fn compare_as_textbook(
        &self,
        other: &Self,
        claim: Claim,
        has_witness: bool,
    ) -> Option<Option<(String, Side)>> {
        let [first, second] = [self, other].map(Self::in_textbook_reading);
        first.as_ref().or(second.as_ref())?;
        let found = first.as_ref().unwrap_or(self).compare(second.as_ref().unwrap_or(other), claim);
        found.ok().filter(|found| found.is_some() != has_witness)
    }

    pub(crate) fn pattern(
        &self,
        conventions: &Conventions,
        has_working: bool,
    ) -> Result<Listing, Failure> {
        let style = conventions.style();
        let regexp = recover(&self.machine.automaton, &self.machine.sigma, self.regexp.as_ref());
        let pattern = self.spelled(&regexp.map_err(|limit| self.hit_limit(limit))?, style)?;
        let working = if has_working { self.elimination(&pattern, style)? } else { String::new() };
        Ok(Listing { working, result: pattern + "\n", warnings: Vec::new() })
    }

    fn spelled(&self, regexp: &Regexp, style: Style) -> Result<String, Failure> {
        if style != Style::Extended && !regexp.can_be_written_out() {
            return Err(self.hit_limit(TooLarge::Pattern));
        }
        let pattern = regexp.pattern_in(style);
        if style == Style::Strict
            && Source::new("", pattern.as_str())
                .is_ok_and(|text| parser::parse(&text, Mode::Strict).is_err())
        {
            let why = "strict patterns have only `a` to `z` and no `∅`, so there is none for this machine";
            return Err(Failure::Refused(why.into()));
        }
        Ok(pattern)
    }

    /// Of a file's own states. Thompson's machine would only give its pattern back.
    fn elimination(&self, best: &str, style: Style) -> Result<String, Failure> {
        let mut workshop = self.plain_workshop();
        let construction =
            if self.regexp.is_some() { Construction::Minimal } else { Construction::Nfa };
        let minimal = workshop.make(Operation::Same(construction))?;
        let machine = minimal.as_ref().unwrap_or(&self.machine);
        check_size_for_steps(machine.automaton.len(), steps::MOST_STATES_ELIMINATED)?;
        let (working, reached) =
            steps::elimination(machine, style).map_err(|limit| self.hit_limit(limit))?;
        let opening = match &minimal {
            Some(minimal) => format!("The minimal DFA:\n{}\n", table(minimal)?),
            None => String::new(),
        };
        let is_best = self.spelled(&reached, style).is_ok_and(|reached| reached == best);
        let closing = if is_best { "" } else { "A simpler pattern for the same language:\n" };
        Ok(format!("{opening}{working}\n{closing}"))
    }

    /// The shortest strings that it accepts and rejects, so many of each, a line each.
    pub(crate) fn examples(&self, count: usize) -> Result<String, Failure> {
        let machine = &self.machine;
        let found = shortest_examples(&machine.automaton, &machine.sigma, count, self.max_states);
        let found = found.map_err(|limit| self.hit_limit(limit))?;
        let alphabet = Vec::from_iter(machine.sigma.iter().copied().map(symbol_label));
        let alphabet = abridged(&alphabet.join(","));
        let mut lines = Vec::new();
        for (verdict, strings) in [("accept", found.accepted), ("reject", found.rejected)] {
            let quoted = strings.iter().map(|string| Term::string(String::from_iter(string)));
            lines.extend(quoted.map(|string| format!("{verdict} {string}")));
            if strings.len() < count {
                let other = if strings.is_empty() { "" } else { " other" };
                lines.push(format!("({verdict}s no{other} string over {{{alphabet}}})"));
            }
        }
        Ok(lines.join("\n"))
    }

    fn states(&self, names: &[String]) -> Result<Vec<State>, Failure> {
        let state = |name: &String| {
            self.machine.state_named(name).ok_or_else(|| {
                let some = Vec::from_iter(self.machine.automaton.states().take(30));
                let some = abridged(&self.state_list(&some));
                Failure::Refused(format!("there is no state `{name}`; the states are {some}"))
            })
        };
        names.iter().map(state).collect()
    }

    /// `[0; 1]`
    fn state_list(&self, states: &[State]) -> String {
        let names = Vec::from_iter(states.iter().map(|&it| self.machine.name(it).to_string()));
        visible(&format!("[{}]", names.join("; ")))
    }
}
