//! Making one machine from others, with the working.

use super::Automaton;
use crate::api::Failure;
use crate::diagnostic::wording::counted;
use crate::regex::automaton::{Combination, Dfa, State, Subsets};
use crate::regex::format;
use crate::regex::machine::{Name, NamedAutomaton};
use crate::regex::steps::{self, MOST_STATES_SHOWN, Method};

/// Which machine to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// The automaton as it is.
    Nfa,
    /// The DFA that the subset construction gives.
    Dfa,
    /// The minimal complete DFA.
    Minimal,
}

/// What to make of an automaton. Those that change its language end in a minimal DFA.
#[derive(Clone, Copy)]
pub(crate) enum Operation<'a> {
    Same(Construction),
    Complement,
    Reverse,
    Combine(Combination, &'a Automaton),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Captions {
    None,
    Whole,
    /// Long subsets are shortened to fit a picture.
    Compact,
}

const LARGEST_SUBSET_LISTED: usize = 9;

/// A complete DFA, with what the working and the captions call its states.
struct Named {
    dfa: Dfa,
    /// Empty if nothing will show them.
    names: Vec<Name>,
    /// What was done to a user's own machine to make it.
    remarks: Vec<String>,
}

pub(super) struct MachineBuilder<'a> {
    pub automaton: &'a Automaton,
    pub captions: Captions,
    /// How to show minimisation, if the working is wanted.
    pub method: Option<Method>,
    pub sections: Vec<String>,
}

pub(super) fn check_size_for_steps(states: usize, most: usize) -> Result<(), Failure> {
    if states <= most {
        return Ok(());
    }
    let (limit, found) = (counted(most, "state"), counted(states, "state"));
    Err(Failure::Refused(format!(
        "the steps are shown for machines of up to {limit}, and this one has {found}"
    )))
}

pub(super) fn table(machine: &NamedAutomaton) -> Result<String, Failure> {
    format::table(machine).map_err(|limit| {
        Failure::Refused(format!("this table is over the limit of {}", counted(limit, "cell")))
    })
}

impl MachineBuilder<'_> {
    /// `None` for the automaton's own machine.
    pub fn make(&mut self, operation: Operation<'_>) -> Result<Option<NamedAutomaton>, Failure> {
        let automaton = self.automaton;
        let (nfa, mut sigma) = (&automaton.machine, automaton.machine.sigma.clone());
        let named = match operation {
            Operation::Same(Construction::Nfa) => {
                if let Some(regexp) = &automaton.regexp {
                    self.work(nfa.automaton.len(), || {
                        Ok(steps::thompson(regexp, automaton.style))
                    })?;
                }
                return Ok(None);
            }
            Operation::Same(Construction::Dfa) => return self.subset_machine(nfa).map(Some),
            Operation::Same(Construction::Minimal) => self.named(nfa, automaton.is_own_dfa())?,
            Operation::Complement => {
                let mut named = self.named(nfa, automaton.is_own_dfa())?;
                named.dfa.finals.iter_mut().for_each(|is_final| *is_final = !*is_final);
                self.show("The complete DFA, with final and other states swapped", &named, &sigma)?;
                named
            }
            Operation::Reverse => {
                let turned = "Each arrow is turned round, the start becomes the only final state, \
                              and a new start leads to the old final states.\n";
                self.work(0, || Ok(turned.into()))?;
                self.named(&nfa.reversed(), false)?
            }
            Operation::Combine(combination, other) => {
                let first = nfa.over(&[&sigma[..], &other.machine.sigma].concat());
                let second = other.machine.over(&first.sigma);
                sigma.clone_from(&first.sigma);
                let first = self.factor("The first DFA", &first, automaton.is_own_dfa())?;
                let second = self.factor("The second DFA", &second, other.is_own_dfa())?;
                let product = self.product(&first, &second, combination)?;
                let title =
                    format!("Their product, in which a pair is final if {}", combination.rule());
                self.show(&title, &product, &sigma)?;
                product
            }
        };
        let is_own = matches!(operation, Operation::Same(_)) && automaton.is_own_dfa();
        self.minimal(named, sigma, is_own).map(Some)
    }

    /// Adds a section about a machine of some size, if the working is wanted.
    fn work(
        &mut self,
        states: usize,
        section: impl FnOnce() -> Result<String, Failure>,
    ) -> Result<(), Failure> {
        if self.method.is_some() {
            check_size_for_steps(states, MOST_STATES_SHOWN)?;
            self.sections.push(section()?);
        }
        Ok(())
    }

    fn show(&mut self, title: &str, named: &Named, sigma: &[char]) -> Result<(), Failure> {
        self.work(named.dfa.len(), || {
            let machine =
                NamedAutomaton::named(named.dfa.to_automaton(), sigma.into(), named.names.clone());
            Ok(format!("{title}:\n{}", table(&machine)?))
        })
    }

    fn subsets<'m>(
        &mut self,
        nfa: &'m NamedAutomaton,
        is_own_dfa: bool,
    ) -> Result<Subsets<'m>, Failure> {
        let subsets = Subsets::complete(&nfa.automaton, self.automaton.max_states)
            .map_err(|limit| self.automaton.hit_limit(limit))?;
        if !is_own_dfa {
            self.work(nfa.automaton.len(), || Ok(format!("The NFA:\n{}", table(nfa)?)))?;
            self.work(subsets.dfa().len(), || Ok(steps::subset_construction(nfa, &subsets)))?;
        }
        Ok(subsets)
    }

    fn subset_machine(&mut self, nfa: &NamedAutomaton) -> Result<NamedAutomaton, Failure> {
        let subsets = self.subsets(nfa, false)?;
        let dfa = subsets.dfa();
        let mut machine = NamedAutomaton::numbered(dfa.to_automaton(), nfa.sigma.clone());
        if self.captions != Captions::None {
            let is_long = |state| subsets.members(state).len() > LARGEST_SUBSET_LISTED;
            let shorten = self.captions == Captions::Compact && dfa.states().any(is_long);
            let write = if shorten { NamedAutomaton::set_with_ranges } else { NamedAutomaton::set };
            machine.captions =
                dfa.states().map(|state| write(nfa, &subsets.subset(state))).collect();
        }
        Ok(machine)
    }

    /// Someone who gives their own DFA wants to hear about their own states.
    fn named(&mut self, nfa: &NamedAutomaton, is_own_dfa: bool) -> Result<Named, Failure> {
        let is_shown = self.method.is_some() || (is_own_dfa && self.captions != Captions::None);
        if !is_shown {
            let dfa = nfa.automaton.determinised(self.automaton.max_states);
            let dfa = dfa.map_err(|limit| self.automaton.hit_limit(limit))?;
            return Ok(Named { dfa, names: Vec::new(), remarks: Vec::new() });
        }
        let subsets = self.subsets(nfa, is_own_dfa)?;
        let name = |state: State| match is_own_dfa.then(|| subsets.members(state)) {
            None => Name::Int(state.into()),
            Some([own]) => nfa.name(*own).clone(),
            Some(_) => nfa.unused_name("∅"),
        };
        let names = Vec::from_iter(subsets.dfa().states().map(name));
        let mut remarks = Vec::new();
        if self.method.is_some() {
            let is_added = |&state: &State| is_own_dfa && subsets.members(state).is_empty();
            remarks = steps::preparation(nfa, subsets.dfa().states().find(is_added).map(name));
        }
        Ok(Named { dfa: subsets.into_dfa(), names, remarks })
    }

    /// With no working to follow, it may as well be small.
    fn factor(
        &mut self,
        title: &str,
        nfa: &NamedAutomaton,
        is_own_dfa: bool,
    ) -> Result<Named, Failure> {
        let named = self.named(nfa, is_own_dfa)?;
        self.show(title, &named, &nfa.sigma)?;
        Ok(match self.method {
            Some(_) => named,
            None => Named { dfa: named.dfa.minimized().0, names: Vec::new(), ..named },
        })
    }

    fn product(
        &self,
        first: &Named,
        second: &Named,
        combination: Combination,
    ) -> Result<Named, Failure> {
        let product = first.dfa.product(&second.dfa, combination, self.automaton.max_states);
        let (dfa, pairs) = product.map_err(|limit| self.automaton.hit_limit(limit))?;
        let name = |(left, right): (State, State)| {
            let parts = [first.names.get(left as usize)?, second.names.get(right as usize)?];
            Some(Name::Tuple(parts.map(Name::clone).into()))
        };
        Ok(Named { dfa, names: pairs.into_iter().map_while(name).collect(), remarks: Vec::new() })
    }

    fn minimal(
        &mut self,
        named: Named,
        sigma: Vec<char>,
        is_own: bool,
    ) -> Result<NamedAutomaton, Failure> {
        let Named { dfa, names, remarks } = named;
        if let Some(method) = self.method {
            check_size_for_steps(dfa.len(), method.most_states())?;
            self.sections.push(steps::minimisation(&dfa, &sigma, &names, &remarks, method));
        }
        let (minimal, merged_into) = dfa.minimized();
        let mut machine = NamedAutomaton::numbered(minimal.to_automaton(), sigma);
        if self.captions != Captions::None && (is_own || self.method.is_some()) {
            let mut groups = vec![Vec::new(); minimal.len()];
            for (name, group) in names.into_iter().zip(merged_into) {
                groups[group as usize].push(name);
            }
            machine.captions =
                groups.into_iter().map(|group| Name::List(group).to_string()).collect();
        }
        Ok(machine)
    }
}
