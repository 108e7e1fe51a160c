//! Seeded properties of patterns and machines, with the `regex` crate as the judge.

use proptest::prelude::*;
use proptest::sample::select;

use super::automaton::{Automaton, Edge, Subsets};
use super::format::{self, Contents};
use super::machine::{Machine, Name};
use super::pattern::parser::parse;
use super::*;
use crate::diagnostic::human::{self, Color};
use crate::source::Source;
use crate::syntax::Mode;
use crate::testing::for_all;

/// Patterns that mean the same to us and to the `regex` crate, once `E` is spelled its way.
fn patterns() -> impl Strategy<Value = String> {
    let leaf =
        select(&["a", "b", "c", "a", "b", "E", "[ab]", "[a-c]", "()"][..]).prop_map(String::from);
    leaf.prop_recursive(5, 24, 2, |inner| {
        let suffixes = select(&["*", "*", "+", "?", "{2}", "{0,2}", "{2,}", "{0}", "*?", "+?"][..]);
        (0..6, inner.clone(), inner, suffixes).prop_map(|(form, x, y, suffix)| match form {
            0 | 1 => format!("{x}{y}"),
            2 => format!("{x}|{y}"),
            3 => format!("({x}|{y})"),
            _ => format!("({x}){suffix}"),
        })
    })
}

fn judge(pattern: &str) -> ::regex::Regex {
    let pattern = pattern.replace('E', "(?:)").replace('∅', "[a&&b]");
    ::regex::Regex::new(&format!("^(?:{pattern})$")).unwrap()
}

/// Every string over a, b and c up to this length, shortest first.
fn strings(longest: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    for index in 0.. {
        if strings[index].len() == longest {
            break;
        }
        strings.extend(['a', 'b', 'c'].map(|symbol| format!("{}{symbol}", strings[index])));
    }
    strings
}

/// Any machine over a, b and c: with ε cycles, unreachable parts, or no final state.
fn machines() -> impl Strategy<Value = Nfa<u8>> {
    let transition = (
        0..6u8,
        select(&[None, Some('a'), Some('a'), Some('b'), Some('b'), Some('c')][..]),
        0..6u8,
    );
    (prop::collection::vec(0..6u8, 0..3), prop::collection::vec(transition, 0..16)).prop_map(
        |(fs, delta)| Nfa { sigma: vec!['a', 'b', 'c'], qs: (0..6).collect(), q0: 0, fs, delta },
    )
}

/// `accept` as the textbook defines it.
fn simulate(nfa: &Nfa<u8>, text: &str) -> bool {
    let step = |states: Vec<u8>, symbol| e_closure(nfa, &move_on(nfa, &states, Some(symbol)));
    !new_finals(nfa, &text.chars().fold(e_closure(nfa, &[nfa.q0]), step)).is_empty()
}

#[test]
fn every_form_of_a_pattern_agrees_with_the_regex_crate() {
    let strings = strings(5);
    for_all(400, patterns(), |pattern| {
        let nfa = string_to_nfa(&pattern).unwrap();
        let minimal = minimize(&nfa).unwrap();
        let mut matchers = [
            ("NFA", Matcher::new(&nfa)),
            ("NFA with no cache", Matcher::new(&nfa).with_no_cache()),
            ("DFA", Matcher::new(&nfa_to_dfa(&nfa).unwrap())),
            ("minimal DFA", Matcher::new(&minimal)),
        ];
        let recovered = [&nfa, &minimal].map(|machine| nfa_to_regexp(machine).unwrap());
        let spelled = [
            recovered[0].to_pattern(),
            recovered[1].to_pattern(),
            recovered[1].pattern_in(Mode::Strict),
        ];
        let (expected, judges) =
            (judge(&pattern), spelled.each_ref().map(|pattern| judge(pattern)));
        for text in &strings {
            let verdict = expected.is_match(text);
            for (name, matcher) in &mut matchers {
                assert_eq!(matcher.is_match(text), verdict, "the {name} of {pattern} on {text:?}");
            }
            for (judge, recovered) in judges.iter().zip(&spelled) {
                assert_eq!(judge.is_match(text), verdict, "{recovered} for {pattern} on {text:?}");
            }
        }
    });
}

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    for_all(1000, patterns(), |pattern| {
        let tree = string_to_regexp(&pattern).unwrap();
        assert_eq!(string_to_regexp(&tree.to_pattern()).unwrap(), tree, "{pattern}");
    });
    for_all(1000, prop::collection::vec(any::<char>(), 1..5), |characters| {
        let class = Regexp::class(characters.iter().map(|&symbol| symbol..=symbol).collect());
        let tree = characters.iter().fold(class, |tree, &symbol| Regexp::char(symbol).concat(tree));
        assert_eq!(string_to_regexp(&tree.to_pattern()).unwrap(), tree);
    });
}

#[test]
fn a_recovered_pattern_has_exactly_the_language_of_any_machine() {
    for_all(1500, machines(), |nfa| {
        let pattern = nfa_to_regexp(&nfa).unwrap().to_pattern();
        assert_eq!(difference(&nfa, &string_to_nfa(&pattern).unwrap()).unwrap(), None, "{pattern}");
    });
}

#[test]
fn the_minimal_dfa_is_as_small_as_reversing_twice_makes_it() {
    let determinised =
        |automaton: Automaton| Subsets::complete(&automaton, 10_000).unwrap().dfa().to_automaton();
    for_all(500, prop::collection::vec((any::<bool>(), 0..12u32, 0..12u32), 12), |rows| {
        let edges = rows.iter().zip(0..).flat_map(|(&(_, on_a, on_b), from)| {
            [Edge { from, symbol: Some(0), to: on_a }, Edge { from, symbol: Some(1), to: on_b }]
        });
        let dfa = Automaton::new(2, 0, rows.iter().map(|row| row.0).collect(), edges.collect());
        let (minimal, _) = Subsets::complete(&dfa, 100).unwrap().dfa().minimized();
        // Brzozowski's theorem. Our reversal adds a start state, which may double one subset.
        let backward = determinised(dfa.reversed()).reversed();
        let subsets = Subsets::complete(&backward, 10_000).unwrap();
        let without_added_start = |state| {
            Vec::from_iter(subsets.subset(state).into_iter().filter(|&q| q != backward.start))
        };
        let distinct: std::collections::HashSet<_> =
            subsets.dfa().states().map(without_added_start).collect();
        assert_eq!(minimal.len(), distinct.len());
    });
}

#[test]
fn witnesses_and_examples_are_the_first_in_order_of_length() {
    let strings = strings(4);
    for_all(300, (machines(), machines()), |(a, b)| {
        let first_difference = strings.iter().find(|text| simulate(&a, text) != simulate(&b, text));
        let witness = difference(&a, &b).unwrap().map(String::from_iter);
        assert_eq!(witness.as_ref().filter(|text| text.len() <= 4), first_difference);

        let found = examples(&a, 4).unwrap();
        for (verdict, listed) in [(true, found.accepted), (false, found.rejected)] {
            let expected: Vec<_> = strings
                .iter()
                .filter(|text| simulate(&a, text) == verdict)
                .take(4)
                .cloned()
                .collect();
            assert_eq!(
                Vec::from_iter(listed.iter().filter(|text| text.len() <= 4).map(String::from_iter)),
                expected
            );
        }
    });
}

#[test]
fn whatever_we_write_we_read_back() {
    let symbols = prop::collection::btree_set(any::<char>(), 2..4);
    let names = prop::collection::btree_set(prop::collection::vec(any::<char>(), 0..4), 3);
    let edges = prop::collection::vec((0..3u32, prop::option::of(0..2u32), 0..3u32), 0..5);
    for_all(150, (symbols, names, edges), |(symbols, names, edges)| {
        let edges = edges.into_iter().map(|(from, symbol, to)| Edge { from, symbol, to }).collect();
        let machine = Machine {
            automaton: Automaton::new(symbols.len(), 1, vec![true, false, true], edges),
            sigma: symbols.into_iter().rev().collect(),
            names: names
                .iter()
                .map(|name| Name::Text(format!("s{}", String::from_iter(name))))
                .collect(),
            captions: Vec::new(),
        };
        let xml_holds_names =
            names.iter().flatten().all(|&character| crate::draw::xml::can_hold(character));
        let jflap = format::jflap(&machine).ok().filter(|_| xml_holds_names);
        for text in [format::json(&machine), format::ocaml(&machine)].into_iter().chain(jflap) {
            let Ok(Contents::Machine(read)) =
                format::read(&Source::new("test", text.as_str()).unwrap(), &mut Vec::new())
            else {
                panic!("cannot read {text}");
            };
            assert_eq!(format::json(&read), format::json(&machine), "{text}");
        }
    });
}

#[test]
fn any_text_is_a_pattern_or_gets_a_drawn_message() {
    let pieces =
        select(r"a é E ( ) | * + ? { } , 1 [ ] ^ - \ \x \u : . (?".split(' ').collect::<Vec<_>>());
    for_all(5000, prop::collection::vec(pieces, 0..8), |pieces| {
        for mode in [Mode::Extended, Mode::Strict] {
            for error in parse(&Source::new("test", pieces.concat()).unwrap(), mode)
                .err()
                .unwrap_or_default()
            {
                assert!(human::full(&error, Color::Plain).contains("exception: IllegalExpression"));
            }
        }
    });
}
