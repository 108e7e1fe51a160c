//! Questions about an automaton.

use super::construct::{check_size_for_steps, table};
use super::read::other_verdict;
use super::{Automaton, Construction, Operation};
use crate::api::{Failure, Side, Witness};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{abridged, visible};
use crate::regex::automaton::{
    Bounds, Claim, State, StateSet, Symbol, shortest_examples, shortest_witness,
};
use crate::regex::machine::{symbol_label, symbol_of_label};
use crate::regex::pattern::parser::{self, too_large};
use crate::regex::pattern::{Regexp, Style, textbook};
use crate::regex::recover::recover;
use crate::regex::{Examples, TooLarge, steps};
use crate::source::Source;
use crate::syntax::Mode;
use crate::syntax::term::Term;

impl Automaton {
    /// The tree of its pattern, if it was made from one.
    pub(crate) fn pattern_tree(&self) -> Option<Result<String, Failure>> {
        let tree = self.regexp.as_ref()?.notation().map(|tree| tree.to_string());
        Some(tree.ok_or_else(|| Failure::Diagnosed(too_large(self.place.clone()))))
    }

    pub(crate) fn closure(&self, names: &[String]) -> Result<Vec<String>, Failure> {
        let mut set = StateSet::new(&self.machine.automaton);
        set.assign(&self.states(names)?).close(&self.machine.automaton);
        Ok(self.names(&set.sorted()))
    }

    pub(crate) fn move_on(&self, symbol: &str, names: &[String]) -> Result<Vec<String>, Failure> {
        let machine = &self.machine;
        let symbol = match (
            symbol,
            symbol_of_label(symbol).or_else(|| symbol.strip_prefix('\\')?.parse().ok()),
        ) {
            (_, Some(character)) if machine.sigma.contains(&character) => machine.symbol(character),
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
        Ok(self.names(&set.sorted()))
    }

    /// A shortest string that disproves a claim about the two.
    pub(super) fn witness(
        &self,
        other: &Self,
        claim: Claim,
        bounds: Bounds,
    ) -> Result<Option<Witness>, Failure> {
        let (a, b) = (&self.machine, &other.machine);
        let found =
            shortest_witness(claim, (&a.automaton, &a.sigma), (&b.automaton, &b.sigma), bounds);
        let unanswered = |limit: TooLarge| {
            let error = limit.diagnostic(self.place.clone());
            Failure::of(error.label_at(other.place.clone(), "compared with this"))
        };
        Ok(found.map_err(unanswered)?.map(String::from_iter).map(|text| {
            let accepted_by =
                if self.matcher().is_match(&text) { Side::First } else { Side::Second };
            Witness { text, accepted_by }
        }))
    }

    /// The same, with a warning if reading patterns as a textbook's would change the verdict.
    pub(crate) fn compare(
        &self,
        other: &Self,
        claim: Claim,
    ) -> Result<(Option<Witness>, Option<Diagnostic>), Failure> {
        let bounds = Bounds::of_states(self.max_states);
        let found = self.witness(other, claim, bounds)?;
        let warning =
            self.witness_as_textbook(other, claim, bounds, found.is_some()).map(|otherwise| {
                let verdict = match otherwise {
                    None if claim == Claim::Equal => "they are equivalent".into(),
                    None => "the first is a subset of the second".into(),
                    Some(Witness { text, accepted_by }) => format!(
                        "only the {} accepts {}",
                        accepted_by.of(["first", "second"]),
                        Term::string(text)
                    ),
                };
                let doubted = if self.in_textbook_reading().is_some() { self } else { other };
                other_verdict(doubted.place.clone(), &verdict)
            });
        Ok((found, warning))
    }

    /// What `witness` finds if patterns are read as a textbook's, where that changes the verdict.
    pub(super) fn witness_as_textbook(
        &self,
        other: &Self,
        claim: Claim,
        bounds: Bounds,
        has_witness: bool,
    ) -> Option<Option<Witness>> {
        let [first, second] = [self, other].map(Self::in_textbook_reading);
        first.as_ref().or(second.as_ref())?;
        let found =
            first.as_ref().unwrap_or(self).witness(second.as_ref().unwrap_or(other), claim, bounds);
        found.ok().filter(|found| found.is_some() != has_witness)
    }

    /// The steps of state elimination, if they are wanted, and a pattern for its language.
    pub(crate) fn pattern(&self, has_working: bool) -> Result<(String, String), Failure> {
        let style = self.style;
        let regexp = recover(&self.machine.automaton, &self.machine.sigma, self.regexp.as_ref());
        let pattern = self.spelled(&regexp.map_err(|limit| self.hit_limit(limit))?, style)?;
        let working = if has_working { self.elimination(&pattern, style)? } else { String::new() };
        Ok((working, pattern))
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
        let construction =
            if self.regexp.is_some() { Construction::Minimal } else { Construction::Nfa };
        let derived = self.derive(Operation::Same(construction), None, None)?;
        let machine = derived.machine();
        check_size_for_steps(machine.automaton.len(), steps::MOST_STATES_ELIMINATED)?;
        let (working, reached) =
            steps::elimination(machine, style).map_err(|limit| self.hit_limit(limit))?;
        let opening = match &self.regexp {
            Some(_) => format!("The minimal DFA:\n{}\n", table(machine)?),
            None => String::new(),
        };
        let is_best = self.spelled(&reached, style).is_ok_and(|reached| reached == best);
        let closing = if is_best { "" } else { "A simpler pattern for the same language:\n" };
        Ok(format!("{opening}{working}\n{closing}"))
    }

    /// The shortest strings that it accepts and rejects, so many of each.
    pub(crate) fn examples(&self, count: usize) -> Result<Examples<char>, Failure> {
        let machine = &self.machine;
        shortest_examples(&machine.automaton, &machine.sigma, count, self.max_states)
            .map_err(|limit| self.hit_limit(limit))
    }

    pub(crate) fn symbol_labels(&self) -> Vec<String> {
        self.machine.sigma.iter().copied().map(symbol_label).collect()
    }

    fn states(&self, names: &[String]) -> Result<Vec<State>, Failure> {
        let state = |name: &String| {
            self.machine.state_named(name).ok_or_else(|| {
                let some = Vec::from_iter(self.machine.automaton.states().take(30));
                let some = abridged(&visible(&format!("[{}]", self.names(&some).join("; "))));
                Failure::Refused(format!("there is no state `{name}`; the states are {some}"))
            })
        };
        names.iter().map(state).collect()
    }

    fn names(&self, states: &[State]) -> Vec<String> {
        states.iter().map(|&it| self.machine.name(it).to_string()).collect()
    }
}
