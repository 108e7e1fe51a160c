//! From a grammar with precedence to one that needs none.
//!
//! A ruling bans a production from one edge of an operand. Each rule is copied for each set of bans
//! that it is used under, copies that come out alike are merged, and one that has all the
//! alternatives of another names that one in their place.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::automaton::Automaton;
use super::{flattened, too_many_states};
use crate::diagnostic::{Code, Diagnostic, Setting, Task};
use crate::lab::dots::{Analysis, Dot};
use crate::lab::grammar::{Grammar, Origin, Policy, Production, ProductionId, RuleId, Symbol};
use crate::lab::precedence::Resolution;
use crate::lab::sets::{TerminalSet, members, propagate};
use crate::sort::StableSort;

const MOST_ALTERNATIVES: usize = 400_000;
const MOST_WARNINGS: usize = 20;

/// The productions that may not stand on the left edge of a tree, and on its right.
type Bans = [BTreeSet<ProductionId>; 2];

/// An alternative of a copy, in which each rule is the number of a copy.
type Row = (ProductionId, Vec<Symbol>);

/// Its sentences have the trees that the generator's parser gives them, wherever bans can say so.
pub(crate) fn levelled(grammar: &Grammar) -> Result<Grammar, Box<Diagnostic>> {
    let mut plain = grammar.without_actions();
    let unruled = |grammar: Grammar| Grammar { policy: Policy::default(), ..grammar };
    if grammar.policy.precedences.is_empty() && grammar.policy.expected.is_none() {
        return Ok(unruled(plain));
    }
    let (analysis, _) = flattened(&plain)?;
    let bans = bans(&Automaton::unsettled(&analysis).ok_or_else(|| too_many_states(grammar))?);
    if bans.is_empty() {
        return Ok(unruled(plain));
    }
    let is_used = plain.reachable_from(plain.starts.clone());
    let unused = plain.rule_ids().filter(|rule| !is_used[rule.0] && !plain[*rule].is_inline);
    let roots = Vec::from_iter(plain.starts.iter().copied().chain(unused));
    let too_many = || grammar.too_large("its precedence makes too many levels");
    let (rules, rows) = copies(&analysis, &bans, &roots).ok_or_else(too_many)?;
    let levels = chained(&rules, merged(&rules, &rows));

    plain = plain.with_productions([]);
    let mut names = HashSet::<String>::from_iter(plain.rules.iter().map(|rule| rule.name.clone()));
    names.extend(plain.terminals.iter().map(|terminal| terminal.name()));
    let mut ids = HashMap::new();
    for (index, &(copy, _)) in levels.iter().enumerate() {
        let rule = rules[copy];
        let is_first = index == 0 || rules[levels[index - 1].0] != rule;
        let mut numbered = (1..).map(|number| format!("{}{number}", plain[rule].name));
        let name = (!is_first).then(|| numbered.find(|name| names.insert(name.clone()))).flatten();
        ids.insert(
            copy,
            name.map_or(rule, |name| plain.add_rule(name, plain[rule].span, Origin::Written)),
        );
    }
    for (copy, rows) in levels {
        for (id, symbols) in rows {
            let symbols =
                symbols.iter().map(|&it| it.rule().map_or(it, |it| Symbol::Rule(ids[&it.0])));
            plain.add(Production::implied(
                ids[&copy],
                symbols.collect(),
                analysis.grammar[id].span,
            ));
        }
    }
    Ok(unruled(plain))
}

/// A warning for each alternative of a levelled grammar that still has a conflict.
pub(crate) fn unlevelled(levelled: &Grammar) -> Vec<Diagnostic> {
    let Ok((analysis, _)) = flattened(levelled) else { return Vec::new() };
    let Some(automaton) = Automaton::new(&analysis) else { return Vec::new() };
    let mut pairs = BTreeMap::new();
    for conflict in automaton.conflicts().unwrap_or_default().iter().filter(|it| !it.is_merged) {
        let [ending, rival] = automaton.productions(conflict).map(|id| analysis.grammar[id].span);
        pairs.entry(ending).or_insert(rival);
    }
    let warnings = pairs.into_iter().take(MOST_WARNINGS).map(|(ending, rival)| {
        let message = "levels cannot say where this alternative ends, so the result has a conflict";
        let warning = Diagnostic::meaning(Code::Conflict, levelled.place(ending), message)
            .note("no precedence settles it, or one does that is not between an operator and its operand")
            .advise(Setting::Task(Task::CheckGrammar), "on the result gives an example");
        if rival == ending { warning } else { warning.label(rival, "its rival is this") }.into_warning()
    });
    warnings.collect()
}

/// The bans on each symbol of each production.
fn bans(automaton: &Automaton<'_>) -> HashMap<(ProductionId, usize), Bans> {
    let (analysis, grammar) = (automaton.analysis, &automaton.analysis.grammar);
    // Whoever writes `%expect` means the shift that Bison then takes.
    let default = grammar.policy.expected.map(|_| Resolution::Shift);
    let mut rulings: BTreeMap<(ProductionId, Dot), Option<Resolution>> = BTreeMap::new();
    let mut unopposed: HashMap<ProductionId, TerminalSet> = HashMap::new();
    for state in &automaton.states {
        for (id, lookahead) in &state.reductions {
            unopposed
                .entry(*id)
                .or_insert_with(|| analysis.sets.none())
                .extend(lookahead.difference(&state.shiftable));
            for &dot in
                state.kernel().iter().filter(|&&dot| !analysis[dot].first.is_disjoint(lookahead))
            {
                for next in members(&analysis[dot].first) {
                    let ruling = if lookahead.contains(next.0) {
                        grammar.ruling(*id, next).or(default)
                    } else {
                        Some(Resolution::Shift)
                    };
                    let known = rulings.entry((*id, dot)).or_insert(ruling);
                    *known = known.filter(|&known| Some(known) == ruling);
                }
            }
        }
    }
    // No ban says that a production is cut off in its middle, so its rival keeps its conflicts.
    let is_cut = |&(&(_, dot), &ruling): &(&(_, Dot), &_)| {
        ruling == Some(Resolution::Neither) && analysis[dot].position > 1
    };
    let unsaid = HashSet::<ProductionId>::from_iter(
        rulings.iter().filter(is_cut).map(|((ending, _), _)| *ending),
    );
    rulings.retain(|(ending, _), _| !unsaid.contains(ending));
    let mut bans: HashMap<_, Bans> = HashMap::new();
    for ((ending, dot), ruling) in rulings {
        let (going_on, read) = (analysis[dot].production, analysis[dot].position);
        let [.., Symbol::Rule(_)] = grammar[ending].symbols[..] else { continue };
        if matches!(ruling, Some(Resolution::Shift | Resolution::Neither))
            && unopposed[&ending].is_disjoint(&analysis[dot].first)
        {
            bans.entry((going_on, read - 1)).or_default()[1].insert(ending);
        }
        if matches!(ruling, Some(Resolution::Reduce | Resolution::Neither)) && read == 1 {
            bans.entry((ending, grammar[ending].symbols.len() - 1)).or_default()[0]
                .insert(going_on);
        }
    }
    bans
}

/// For each copy, its rule and its alternatives. `None` if there are too many.
fn copies(
    analysis: &Analysis,
    bans: &HashMap<(ProductionId, usize), Bans>,
    roots: &[RuleId],
) -> Option<(Vec<RuleId>, Vec<Vec<Row>>)> {
    let grammar = &analysis.grammar;
    let edges = [<[Symbol]>::first, <[Symbol]>::last].map(|end| rules_on_edge(grammar, end));
    let mut copies = Vec::from_iter(roots.iter().map(|&rule| (rule, Bans::default())));
    let mut numbers = HashMap::<_, usize>::from_iter(copies.iter().cloned().zip(0..));
    let (mut rows, mut total) = (Vec::new(), 0);
    while let Some((rule, outer)) = copies.get(rows.len()).cloned() {
        let allowed =
            grammar[rule].productions.iter().filter(|id| outer.iter().all(|it| !it.contains(id)));
        let own = Vec::from_iter(allowed.map(|&id| {
            let symbols = grammar[id].symbols.iter().enumerate().map(|(at, &symbol)| {
                let Symbol::Rule(part) = symbol else { return symbol };
                let mut inner = bans.get(&(id, at)).cloned().unwrap_or_default();
                for (side, end) in [0, grammar[id].symbols.len() - 1].into_iter().enumerate() {
                    inner[side].extend(outer[side].iter().filter(|_| at == end));
                    inner[side]
                        .retain(|&banned| edges[side][part.0].contains(grammar[banned].rule.0));
                }
                Symbol::Rule(RuleId(*numbers.entry((part, inner)).or_insert_with_key(|copy| {
                    copies.push(copy.clone());
                    copies.len() - 1
                })))
            });
            (id, symbols.collect())
        }));
        total = Some(total + 1 + own.len()).filter(|&total| total < MOST_ALTERNATIVES)?;
        rows.push(own);
    }
    Some((copies.into_iter().map(|(rule, _)| rule).collect(), rows))
}

/// For each rule, those that can stand on one edge of its trees.
fn rules_on_edge(grammar: &Grammar, end: fn(&[Symbol]) -> Option<&Symbol>) -> Vec<FixedBitSet> {
    let mut sets = vec![FixedBitSet::with_capacity(grammar.rules.len()); grammar.rules.len()];
    sets.iter_mut().enumerate().for_each(|(rule, set)| set.insert(rule));
    let mut users = vec![Vec::new(); sets.len()];
    for production in &grammar.productions {
        if let Some(Symbol::Rule(part)) = end(&production.symbols) {
            users[part.0].push(production.rule.0);
        }
    }
    propagate(&mut sets, &users);
    sets
}

/// The first of each class of copies that nothing tells apart, with its alternatives.
fn merged(rules: &[RuleId], rows: &[Vec<Row>]) -> Vec<(usize, Vec<Row>)> {
    let mut leaders = vec![0; rules.len()];
    loop {
        let (mut classes, mut known) = (Vec::new(), HashMap::new());
        let led = |symbol: &Symbol| {
            symbol.rule().map_or(*symbol, |it| Symbol::Rule(RuleId(leaders[it.0])))
        };
        let finer = Vec::from_iter(rows.iter().enumerate().map(|(copy, rows)| {
            let rows: Vec<Row> =
                rows.iter().map(|(id, symbols)| (*id, symbols.iter().map(led).collect())).collect();
            *known.entry((rules[copy], rows)).or_insert_with_key(|(_, rows)| {
                classes.push((copy, rows.clone()));
                copy
            })
        }));
        if finer == leaders {
            return classes;
        }
        leaders = finer;
    }
}

/// By rule, and then from the loosest to the tightest.
fn chained(rules: &[RuleId], mut classes: Vec<(usize, Vec<Row>)>) -> Vec<(usize, Vec<Row>)> {
    classes.stable_sort_by_key(|(copy, rows)| (rules[*copy], std::cmp::Reverse(rows.len()), *copy));
    for index in 0..classes.len() {
        let Some(((copy, rows), later)) = classes[index..].split_first_mut() else { break };
        let mut tighter = later.iter().take_while(|(other, _)| rules[*other] == rules[*copy]);
        let is_part = |part: &[Row]| {
            !part.is_empty() && part.iter().all(|row| rows.binary_search(row).is_ok())
        };
        if let Some((next, part)) = tighter.find(|(_, part)| is_part(part)) {
            rows.retain(|row| part.binary_search(row).is_err());
            rows.push((part[0].0, vec![Symbol::Rule(RuleId(*next))]));
        }
    }
    classes
}
