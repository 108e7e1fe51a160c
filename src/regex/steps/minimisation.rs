//! Minimisation as courses teach it. Both methods end in the same groups as Hopcroft's.

use std::collections::HashMap;

use super::MOST_STATES_SHOWN;
use crate::diagnostic::wording::visible;
use crate::draw::table::table;
use crate::regex::automaton::{Dfa, State};
use crate::regex::machine::{Name, NamedAutomaton, symbol_label};

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    /// Moore's, which splits groups of states.
    Rounds,
    /// Table filling, which marks pairs of states.
    Table,
}

impl Method {
    pub fn most_states(self) -> usize {
        match self {
            Self::Rounds => MOST_STATES_SHOWN,
            Self::Table => 100,
        }
    }
}

/// What is done to a machine before it is minimised. `dead` names a state that was added to it.
pub(crate) fn preparation(machine: &NamedAutomaton, dead: Option<Name>) -> Vec<String> {
    let unreachable = machine.unreachable();
    let dropped = (!unreachable.is_empty()).then(|| {
        format!("unreachable from the start, and so dropped: {}", machine.set(&unreachable))
    });
    let added = dead.map(|dead| format!("missing transitions lead to a dead state, {dead}"));
    dropped.into_iter().chain(added).collect()
}

pub(crate) fn minimisation(
    dfa: &Dfa,
    sigma: &[char],
    names: &[Name],
    remarks: &[String],
    method: Method,
) -> String {
    let working = Working { dfa, sigma, names };
    let (title, lines) = match method {
        Method::Rounds => ("Minimisation:", working.rounds()),
        Method::Table => ("Minimisation by table filling:", working.table_filling()),
    };
    let all = [title].into_iter().chain(remarks.iter().chain(&lines).map(String::as_str));
    all.map(|line| visible(line) + "\n").collect()
}

struct Working<'a> {
    dfa: &'a Dfa,
    sigma: &'a [char],
    names: &'a [Name],
}

impl Working<'_> {
    fn name(&self, state: State) -> &Name {
        &self.names[state as usize]
    }

    fn listed(&self, groups: &[Vec<State>]) -> String {
        let set = |group: &Vec<State>| {
            Name::List(group.iter().map(|&state| self.name(state).clone()).collect()).to_string()
        };
        Vec::from_iter(groups.iter().map(set)).join(" ")
    }

    fn table_filling(&self) -> Vec<String> {
        let dfa = self.dfa;
        let pairs = Vec::from_iter(dfa.states().flat_map(|b| (0..b).map(move |a| (a, b))));
        let differs = |&&(a, b): &&(State, State)| dfa.is_final(a) != dfa.is_final(b);
        let mut marks: HashMap<_, usize> =
            pairs.iter().filter(differs).map(|&it| (it, 0)).collect();
        let mut lines = vec!["round 0 marks each pair in which only one state accepts".into()];
        let written = |(a, b)| self.listed(&[vec![a, b]]);
        for round in 1.. {
            let mut reasons = Vec::new();
            for &(a, b) in &pairs {
                let next = dfa.row(a).iter().zip(dfa.row(b)).map(|(&x, &y)| (x.min(y), x.max(y)));
                let is_marked =
                    |(next, _): &(_, _)| marks.get(next).is_some_and(|&when| when < round);
                let found = || next.zip(self.sigma).find(is_marked);
                if let Some((next, &symbol)) = (!marks.contains_key(&(a, b))).then(found).flatten()
                {
                    marks.insert((a, b), round);
                    let (pair, next, symbol) =
                        (written((a, b)), written(next), symbol_label(symbol));
                    reasons.push(format!("  {pair}, since {symbol} takes it to {next}"));
                }
            }
            if reasons.is_empty() {
                lines.push(format!("round {round} marks no more"));
                break;
            }
            lines.push(format!("round {round} marks"));
            lines.extend(reasons);
        }
        if dfa.len() > 1 {
            let mark = |pair| marks.get(&pair).map_or("=".into(), usize::to_string);
            let row = |b| {
                [self.name(b).to_string()].into_iter().chain((0..b).map(|a| mark((a, b)))).collect()
            };
            let mut rows: Vec<Vec<String>> = dfa.states().skip(1).map(row).collect();
            let foot = self.names[..dfa.len() - 1].iter().map(Name::to_string);
            rows.push([String::new()].into_iter().chain(foot).collect());
            lines.push("the round that marked each pair, or `=` if none did:".into());
            lines.extend(table(&rows).lines().map(|line| format!("  {line}")));
        }
        let least_equal = |b| (0..b).find(|&a| !marks.contains_key(&(a, b))).unwrap_or(b);
        let groups = self.listed(&grouped(dfa.states(), least_equal));
        lines.push(format!("the states of an unmarked pair merge: {groups}"));
        lines
    }

    fn rounds(&self) -> Vec<String> {
        let Self { dfa, sigma, .. } = *self;
        let mut groups = grouped(dfa.states(), |state| dfa.is_final(state));
        let mut lines =
            vec![format!("round 0, by whether a state accepts: {}", self.listed(&groups))];
        for round in 1.. {
            let mut group_of = vec![0; dfa.len()];
            for (index, group) in groups.iter().enumerate() {
                group.iter().for_each(|&state| group_of[state as usize] = index);
            }
            let signature = |state: State| {
                dfa.row(state).iter().map(|&to| group_of[to as usize]).collect::<Vec<_>>()
            };
            let mut reasons = Vec::new();
            let mut refined = Vec::new();
            for group in &groups {
                let parts = grouped(group.iter().copied(), signature);
                for pair in parts.windows(2) {
                    let (a, b) = (pair[0][0], pair[1][0]);
                    let symbol = signature(a)
                        .iter()
                        .zip(signature(b))
                        .position(|(x, y)| *x != y)
                        .unwrap_or(0);
                    let went = |state| {
                        format!("{} to {}", self.name(state), self.name(dfa.row(state)[symbol]))
                    };
                    let label = symbol_label(sigma[symbol]);
                    reasons.push(format!(
                        "  {label} takes {} and {}, which are in different groups",
                        went(a),
                        went(b)
                    ));
                }
                refined.extend(parts);
            }
            if reasons.is_empty() {
                lines.push(format!("round {round}: no group splits, so each is one state"));
                break;
            }
            refined.sort_unstable();
            groups = refined;
            lines.push(format!("round {round}: {}", self.listed(&groups)));
            lines.extend(reasons);
        }
        lines
    }
}

/// Groups of states with equal keys, in the order of their first members.
fn grouped<K: Eq + std::hash::Hash>(
    states: impl Iterator<Item = State>,
    key: impl Fn(State) -> K,
) -> Vec<Vec<State>> {
    let mut groups: Vec<Vec<State>> = Vec::new();
    let mut indices = HashMap::new();
    for state in states {
        let index = *indices.entry(key(state)).or_insert(groups.len());
        groups.resize(groups.len().max(index + 1), Vec::new());
        groups[index].push(state);
    }
    groups
}
