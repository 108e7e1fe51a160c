//! The functions of `nfa.ml`.

use fastrand::Rng;

use super::machine::{Construction, Transitions, Wanted, states, symbol, term};
use crate::regex::{self, Nfa};
use crate::syntax::term::Term;
use crate::tester::finding::{Certainty, Finding, Rule, UNFINISHED};
use crate::tester::search::{Ask, CaseResult, Stage};
use crate::tester::wire::{Reply, opened, question};

const SYMBOLS: [char; 3] = ['a', 'b', 'c'];
/// It is in no alphabet.
const STRANGER: char = 'z';
const MOST_STATES: i64 = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Move,
    Closure,
    Accept,
    NewStates,
    NewTransitions,
    NewFinals,
    ToDfa,
}

impl Function {
    pub const ALL: [Self; 7] = [
        Self::Move,
        Self::Closure,
        Self::Accept,
        Self::NewStates,
        Self::NewTransitions,
        Self::NewFinals,
        Self::ToDfa,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Move => "move",
            Self::Closure => "e_closure",
            Self::Accept => "accept",
            Self::NewStates => "new_states",
            Self::NewTransitions => "new_trans",
            Self::NewFinals => "new_finals",
            Self::ToDfa => "nfa_to_dfa",
        }
    }

    fn rule(self) -> Rule {
        match self {
            Self::Move => {
                "`move` gives each state that one transition on the symbol leads to from any of the states, once each, in any order."
            }
            Self::Closure => {
                "`e_closure` gives the states and all that any number of epsilon transitions lead to, once each. Those transitions may form a cycle."
            }
            Self::Accept => {
                "A string is accepted if some path for it ends in a final state, with epsilon transitions before, between and after its characters."
            }
            Self::NewStates => {
                "`new_states` gives one list for each symbol of `sigma`: the epsilon closure of the move, even if that is empty or repeats another."
            }
            Self::NewTransitions => {
                "`new_trans` gives one transition for each symbol of `sigma`, to the epsilon closure of the move, even if that is empty."
            }
            Self::NewFinals => {
                "`new_finals` gives `[qs]` if any of the states is final, and `[]` if none is."
            }
            Self::ToDfa => {
                "The DFA accepts just what the NFA does. It starts at the epsilon closure of `q0`, and each state, that one too, is final if it holds a final one."
            }
        }
    }

    fn builds_on(self) -> &'static [Self] {
        use Function::*;
        match self {
            Move | NewFinals => &[],
            Closure => &[Move],
            Accept => &[Move, Closure, ToDfa],
            NewStates => &[Move, Closure],
            NewTransitions => &[Move, Closure, NewStates],
            ToDfa => &[Move, Closure, NewStates, NewTransitions, NewFinals],
        }
    }
}

/// An NFA whose states are `0..size`, and each argument that a function may take beside it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Case {
    sigma: Vec<char>,
    size: i64,
    start: i64,
    finals: Vec<i64>,
    delta: Vec<(i64, Option<char>, i64)>,
    states: Vec<i64>,
    symbol: Option<char>,
    text: Vec<char>,
}

fn each_dropped<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

impl Case {
    fn random(random: &mut Rng, size: i64) -> Self {
        let sigma = SYMBOLS[..random.usize(1..=SYMBOLS.len())].to_vec();
        let label = |random: &mut Rng| sigma.get(random.usize(..=sigma.len())).copied();
        let mut delta = Vec::new();
        for _ in 0..random.i64(0..2 * size + 2) {
            let transition = (random.i64(0..size), label(random), random.i64(0..size));
            if !delta.contains(&transition) {
                delta.push(transition);
            }
        }
        Self {
            size,
            start: random.i64(0..size),
            finals: (0..size).filter(|_| random.u8(..3) == 0).collect(),
            states: (0..size).filter(|_| random.bool()).collect(),
            symbol: if random.u8(..10) == 0 { Some(STRANGER) } else { label(random) },
            text: (0..random.u8(..4))
                .filter_map(|_| if random.u8(..30) == 0 { Some(STRANGER) } else { label(random) })
                .collect(),
            delta,
            sigma,
        }
    }

    fn nfa(&self) -> Nfa<i64> {
        Nfa {
            sigma: self.sigma.clone(),
            qs: (0..self.size).collect(),
            q0: self.start,
            fs: self.finals.clone(),
            delta: self.delta.clone(),
        }
    }

    /// With the last state in the place of `gone`, and `gone` merged into `kept`.
    fn merged(&self, gone: i64, kept: i64) -> Self {
        let name = |state: i64| {
            let state = if state == gone { kept } else { state };
            if state == self.size - 1 { gone } else { state }
        };
        let set = |states: &[i64]| sorted_once(states.iter().copied().map(name).collect());
        Self {
            size: self.size - 1,
            start: name(self.start),
            finals: set(&self.finals),
            states: set(&self.states),
            delta: sorted_once(
                self.delta.iter().map(|&(from, on, to)| (name(from), on, name(to))).collect(),
            ),
            ..self.clone()
        }
    }
}

fn sorted_once<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

/// Its notation, with each list in order.
fn in_order(term: &Term) -> String {
    let mut parts = Vec::from_iter(opened(term).1.iter().map(in_order));
    match term {
        Term::List(_) => {
            parts.sort_unstable();
            format!("[{}]", parts.join("; "))
        }
        Term::Tuple(_) => format!("({})", parts.join(", ")),
        _ => term.to_string(),
    }
}

pub(super) struct Stepper {
    pub function: Function,
    pub transitions: Transitions,
}

impl Stepper {
    /// The arguments after the NFA, and our answer.
    fn call(&self, case: &Case, nfa: &Nfa<i64>) -> Option<(Vec<Term>, Term)> {
        let (given, text) = (&case.states[..], String::from_iter(&case.text));
        let set = |found: &Vec<i64>| states(&sorted_once(found.clone()));
        // The subset construction meets no other sets.
        let is_dfa_state = !given.is_empty() && regex::e_closure(nfa, given).len() == given.len();
        let answer = match self.function {
            Function::Move => {
                return Some((
                    vec![states(given), symbol(case.symbol)],
                    set(&regex::move_on(nfa, given, case.symbol)),
                ));
            }
            Function::Accept => {
                return Some((vec![Term::string(&text)], Term::Bool(regex::accept(nfa, &text))));
            }
            Function::ToDfa => return Some((Vec::new(), Term::list([]))),
            Function::Closure => set(&regex::e_closure(nfa, given)),
            _ if !is_dfa_state => return None,
            Function::NewStates => Term::list(regex::new_states(nfa, given).iter().map(set)),
            Function::NewFinals => Term::list(regex::new_finals(nfa, given).iter().map(set)),
            Function::NewTransitions => Term::list(
                regex::new_trans(nfa, given)
                    .iter()
                    .map(|(from, on, to)| Term::tuple([set(from), symbol(*on), set(to)])),
            ),
        };
        Some((vec![states(given)], answer))
    }

    fn show(&self, answer: &Term) -> String {
        if self.function == Function::NewTransitions {
            self.transitions.show_all(answer)
        } else {
            answer.to_string()
        }
    }

    /// An OCaml function that takes the order out of an answer.
    fn ordering(&self) -> &'static str {
        match (self.function, self.transitions) {
            (Function::Accept | Function::ToDfa, _) => "Fun.id",
            (Function::Move | Function::Closure, _) => "List.sort compare",
            (Function::NewStates | Function::NewFinals, _) => {
                "fun l -> List.(sort compare (map (sort compare) l))"
            }
            (_, Transitions::Tuples) => {
                "fun l -> List.(sort compare (map (fun (a, s, b) -> (sort compare a, s, sort compare b)) l))"
            }
            (_, Transitions::Records) => {
                "fun l -> List.(sort compare (map (fun {input; states = (a, b)} -> (sort compare a, input, sort compare b)) l))"
            }
        }
    }
}

impl Stage for Stepper {
    type Case = Case;

    fn name(&self) -> &'static str {
        self.function.name()
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<Case> {
        let count = 100 + count as i64;
        (0..count).map(|index| Case::random(random, 1 + index * MOST_STATES / count)).collect()
    }

    fn judge(&self, case: &Case, ask: Ask<'_>) -> CaseResult {
        let (nfa, function) = (case.nfa(), self.name());
        let Some((arguments, answer)) = self.call(case, &nfa) else { return CaseResult::NoCase };
        let shown = arguments
            .iter()
            .map(|it| if opened(it).0 == "Some" { format!("({it})") } else { it.to_string() });
        let input =
            Vec::from_iter([self.transitions.show_machine(&term(&nfa))].into_iter().chain(shown))
                .join(" ");
        let reply =
            ask(&question(function, &Term::list([term(&nfa)].into_iter().chain(arguments))));
        let rule = self.function.rule();
        if self.function == Function::ToDfa {
            return Construction {
                function,
                argument: &input,
                wanted: Wanted::Dfa,
                transitions: self.transitions,
                rule,
            }
            .judge(&nfa, &reply);
        }
        let got = match &reply {
            Reply::Value(value) if in_order(value) == in_order(&answer) => {
                return CaseResult::Right;
            }
            Reply::Value(value) => self.show(value),
            _ => reply.to_string(),
        };
        let expected = self.show(&answer);
        let test = format!(
            "let sorted = {} in\nassert_equal (sorted {expected}) (sorted ({function} {input}))",
            self.ordering()
        );
        let finding = Finding::new(
            (function, function),
            &input,
            expected,
            &reply,
            (rule, Certainty::Settled),
        );
        Finding { got, difference: None, test: Some(test), ..finding }.into()
    }

    fn smaller(&self, case: &Case) -> Vec<Case> {
        let pairs = (0..case.size).flat_map(|gone| (0..case.size).map(move |kept| (gone, kept)));
        let mut smaller = Vec::from_iter(
            pairs.filter(|(gone, kept)| gone != kept).map(|(gone, kept)| case.merged(gone, kept)),
        );
        let is_enough = |sigma: &Vec<char>| {
            !sigma.is_empty()
                && case.delta.iter().all(|it| it.1.is_none_or(|on| sigma.contains(&on)))
        };
        smaller.extend(each_dropped(&case.delta).map(|delta| Case { delta, ..case.clone() }));
        smaller.extend(
            each_dropped(&case.sigma).filter(is_enough).map(|sigma| Case { sigma, ..case.clone() }),
        );
        smaller.extend(each_dropped(&case.finals).map(|finals| Case { finals, ..case.clone() }));
        smaller.extend(each_dropped(&case.states).map(|states| Case { states, ..case.clone() }));
        smaller.extend(each_dropped(&case.text).map(|text| Case { text, ..case.clone() }));
        smaller
    }

    fn is_inherited(&self, case: &Case, faulty: &[&str], ask: Ask<'_>) -> bool {
        let subsets = (0..1 << case.size)
            .map(|bits| Vec::from_iter((0..case.size).filter(|state| bits >> state & 1 == 1)));
        let symbols = || case.sigma.iter().copied().map(Some).chain([None]);
        let probes = Vec::from_iter(subsets.flat_map(|states| {
            symbols().map(move |symbol| Case { states: states.clone(), symbol, ..case.clone() })
        }));
        self.function.builds_on().iter().filter(|it| faulty.contains(&it.name())).any(|&function| {
            let is_wrong = |probe| matches!(Self { function, ..*self }.judge(probe, ask), CaseResult::Wrong(it) if it.rule != UNFINISHED);
            probes.iter().any(is_wrong)
        })
    }
}
