//! Automata as the project writes them, and what can be wrong with one that a solution has made.

use crate::regex::{Nfa, accept, difference};
use crate::syntax::term::Term;
use crate::tester::finding::{Certainty, Finding, Rule};
use crate::tester::search::CaseResult;
use crate::tester::wire::{Reply, opened};

const STATES: Rule = "An automaton's start, its final states and both ends of each transition are in `qs`, and each symbol is in `sigma`.";
const DETERMINISTIC: Rule =
    "A DFA has no epsilon transition, and at most one transition from a state on each symbol.";

#[derive(Clone, Copy, PartialEq)]
pub(in crate::tester) enum Transitions {
    Tuples,
    Records,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Nfa,
    Dfa,
}

pub(super) fn symbol(symbol: Option<char>) -> Term {
    symbol.map_or(Term::detail("None", []), |it| Term::detail("Some", [Term::Char(it)]))
}

pub(super) fn states(states: &[i64]) -> Term {
    Term::list(states.iter().copied().map(Term::Int))
}

pub(super) fn term(nfa: &Nfa<i64>) -> Term {
    let delta = nfa
        .delta
        .iter()
        .map(|&(from, on, to)| Term::tuple([Term::Int(from), symbol(on), Term::Int(to)]));
    let sigma = Term::list(nfa.sigma.iter().copied().map(Term::Char));
    Term::tuple([sigma, states(&nfa.qs), Term::Int(nfa.q0), states(&nfa.fs), Term::list(delta)])
}

impl Transitions {
    pub(super) fn show(self, transition: &Term) -> String {
        match (self, opened(transition).1) {
            (Self::Records, [from, on, to]) => format!("{{input = {on}; states = ({from}, {to})}}"),
            _ => transition.to_string(),
        }
    }

    pub(super) fn show_all(self, transitions: &Term) -> String {
        format!(
            "[{}]",
            Vec::from_iter(opened(transitions).1.iter().map(|it| self.show(it))).join("; ")
        )
    }

    pub(super) fn show_machine(self, machine: &Term) -> String {
        let [sigma, qs, q0, fs, delta] = opened(machine).1 else { return machine.to_string() };
        format!(
            "{{sigma = {sigma}; qs = {qs}; q0 = {q0}; fs = {fs}; delta = {}}}",
            self.show_all(delta)
        )
    }
}

/// Its states are named by their notation.
fn read(machine: &Term) -> Option<Nfa<String>> {
    let [sigma, qs, q0, fs, delta] = opened(machine).1 else { return None };
    let names = |list| opened(list).1.iter().map(Term::to_string).collect();
    let character = |term: &Term| if let Term::Char(it) = term { Some(*it) } else { None };
    let transition = |term| match opened(term).1 {
        [from, on, to] => {
            Some((from.to_string(), opened(on).1.first().and_then(character), to.to_string()))
        }
        _ => None,
    };
    Some(Nfa {
        sigma: opened(sigma).1.iter().filter_map(character).collect(),
        qs: names(qs),
        q0: q0.to_string(),
        fs: names(fs),
        delta: opened(delta).1.iter().map(transition).collect::<Option<_>>()?,
    })
}

/// The rule that it breaks, how, and a condition in OCaml that should hold of `m`.
fn flaw(
    nfa: &Nfa<String>,
    wanted: Wanted,
    transitions: Transitions,
) -> Option<(Rule, String, String)> {
    let edge = if transitions == Transitions::Tuples {
        "(a, s, b)"
    } else {
        "{input = s; states = (a, b)}"
    };
    let ends = nfa.delta.iter().flat_map(|(from, _, to)| [from, to]);
    // The specification lets the dead state be left out.
    if let Some(state) =
        ends.chain([&nfa.q0]).chain(&nfa.fs).find(|it| *it != "[]" && !nfa.qs.contains(it))
    {
        let known = format!(
            "List.for_all (fun q -> List.mem q m.qs) (m.q0 :: m.fs @ List.concat_map (fun {edge} -> ignore s; [a; b]) m.delta)"
        );
        return Some((STATES, format!("the state {state} is not in qs"), known));
    }
    if let Some(on) = nfa.delta.iter().filter_map(|it| it.1).find(|on| !nfa.sigma.contains(on)) {
        return Some((
            STATES,
            format!("the symbol '{on}' is not in sigma"),
            format!("List.mem '{on}' m.sigma"),
        ));
    }
    let forks = |it: &&(String, Option<char>, String)| {
        it.1.is_none()
            || nfa.delta.iter().any(|other| (&other.0, other.1) == (&it.0, it.1) && other.2 != it.2)
    };
    let (from, on, _) = nfa.delta.iter().find(forks).filter(|_| wanted == Wanted::Dfa)?;
    let how = on.map_or("an epsilon transition".into(), |on| format!("two transitions on '{on}'"));
    let most = usize::from(on.is_some());
    Some((
        DETERMINISTIC,
        format!("the state {from} has {how}"),
        format!("List.length (move m [{from}] ({})) <= {most}", symbol(*on)),
    ))
}

pub(super) struct Construction<'a> {
    pub function: &'static str,
    pub argument: &'a str,
    pub wanted: Wanted,
    pub transitions: Transitions,
    /// For an automaton with the wrong language.
    pub rule: Rule,
}

impl Construction<'_> {
    pub fn judge<Q: Clone + Eq + std::hash::Hash>(
        &self,
        ours: &Nfa<Q>,
        reply: &Reply,
    ) -> CaseResult {
        let finding = |expected: String, rule, condition: &str| Finding {
            test: Some(format!(
                "let m = {} ({}) in\nassert_bool \"a wrong automaton\" ({condition})",
                self.function, self.argument
            )),
            ..Finding::new(
                (self.function, self.function),
                self.argument,
                expected,
                reply,
                (rule, Certainty::Settled),
            )
        };
        let Reply::Value(machine) = reply else {
            return finding("an automaton".into(), self.rule, "m.qs <> []").into();
        };
        let Some(theirs) = read(machine) else { return CaseResult::NoCase };
        let (expected, rule, how, condition) = if let Some((rule, how, condition)) =
            flaw(&theirs, self.wanted, self.transitions)
        {
            (
                format!("a well-formed {}", if self.wanted == Wanted::Dfa { "DFA" } else { "NFA" }),
                rule,
                how,
                condition,
            )
        } else if let Ok(Some(witness)) = difference(ours, &theirs) {
            let text = String::from_iter(witness);
            let is_accepted = accept(ours, &text);
            let [right, wrong] =
                if is_accepted { ["accepts", "rejects"] } else { ["rejects", "accepts"] };
            let condition = format!("accept m \"{text}\" = {is_accepted}");
            (
                format!("an automaton that {right} \"{text}\""),
                self.rule,
                format!("it {wrong} \"{text}\", and no shorter string shows a difference"),
                condition,
            )
        } else {
            return CaseResult::Right;
        };
        Finding {
            got: self.transitions.show_machine(machine),
            difference: Some(how),
            ..finding(expected, rule, &condition)
        }
        .into()
    }
}
