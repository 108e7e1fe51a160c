//! Seeded properties of patterns and machines, with the `regex` crate as the judge.

use proptest::prelude::*;
use proptest::sample::select;

use super::automaton::{Automaton, Edge, Subsets};
use super::format::{self, Contents};
use super::machine::{Name, NamedAutomaton};
use super::pattern::parser::parse;
use super::pattern::{Conventions, Notation, Style};
use super::*;
use crate::diagnostic::human::{self, Color};
use crate::draw::Arrangement;
use crate::source::Source;
use crate::syntax::Mode;
use crate::testing::for_all::for_all;

/// Patterns over a, b and c, as a textbook writes them and as `judge` takes them.
fn textbook_patterns() -> impl Strategy<Value = (String, String)> {
    // Each is `textbook=regex`.
    let spellings = |all: &'static str| {
        select(Vec::from_iter(all.split(';').filter_map(|it| it.split_once('='))))
    };
    let leaves = spellings(
        "a=a;b=b;a=a;b=b; c =c;ε=E;λ=E;Λ=();ϵ=E;∅=∅;Ø=∅;Σ=[a-c];[^a]=[bc];{a, bc}=(a|bc)",
    );
    let infixes = spellings("+=|; ∪ =|;|=|;=;·=; ∘ =;⋅=");
    let suffixes = spellings("*=*;^*=*?;^+=+;⁺=+?;^{2}={2};²={2};^0={0};^{0}={0}");
    let leaves = leaves.prop_map(|(ours, theirs)| (ours.to_string(), theirs.to_string()));
    leaves.prop_recursive(5, 24, 2, move |inner| {
        (0..6, inner.clone(), inner, infixes.clone(), suffixes.clone()).prop_map(
            |(form, x, y, infix, suffix)| {
                let write = |x, y, infix, suffix| match form {
                    0..3 => format!("{x}{infix}{y}"),
                    3 => format!("({x}{infix}{y})"),
                    _ => format!("({x}){suffix}"),
                };
                (write(x.0, y.0, infix.0, suffix.0), write(x.1, y.1, infix.1, suffix.1))
            },
        )
    })
}

/// Patterns that mean the same to us and to the `regex` crate, once `E` is spelled its way.
pub(crate) fn patterns() -> impl Strategy<Value = String> {
    textbook_patterns().prop_map(|(_, theirs)| {
        theirs.replace('∅', "(a|b)?").replacen("{0}", "{0,2}", 1).replacen("{2}", "{2,}", 1)
    })
}

pub(crate) fn judge(pattern: &str) -> ::regex::Regex {
    let pattern = pattern.replace('E', "(?:)").replace('∅', "[a&&b]");
    ::regex::Regex::new(&format!("^(?:{pattern})$")).unwrap()
}

/// Every string over a, b and c up to this length, shortest first.
pub(crate) fn strings(longest: usize) -> Vec<String> {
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

/// The same with numbers for symbols.
pub(crate) fn automata() -> impl Strategy<Value = Automaton> {
    machines().prop_map(|nfa| NamedAutomaton::of_nfa(&nfa).unwrap().automaton)
}

fn read_textbook(pattern: &str, alphabet: Option<&str>) -> Regexp {
    let (notation, alphabet) = (Some(Notation::Textbook), alphabet.map(|it| it.parse().unwrap()));
    let conventions = Conventions { notation, alphabet, ..Conventions::default() };
    let source = Source::new("test", pattern).unwrap();
    pattern::read(&source.whole(), &conventions, &mut Vec::new()).unwrap().regexp
}

#[test]
fn the_textbook_notation_agrees_with_the_regex_crate_when_read_and_when_printed() {
    let strings = strings(4);
    for_all(500, textbook_patterns(), |(ours, theirs)| {
        let regexp = read_textbook(&ours, Some("abc"));
        let printed = regexp.pattern_in(Style::Textbook);
        let judges = [judge(&theirs), judge(&printed.replace('+', "|").replace('ε', "E"))];
        let mut matcher = Matcher::new(&regexp_to_nfa(&regexp));
        for text in &strings {
            let verdicts = judges.each_ref().map(|judge| judge.is_match(text));
            assert_eq!(
                verdicts,
                [matcher.is_match(text); 2],
                "{ours}, printed {printed}, on {text:?}"
            );
        }
    });
}

#[test]
fn any_symbols_can_be_printed_in_either_notation_and_read_from_a_file() {
    let signs = select(Vec::from_iter("+|∪·*^⁺²ελ∅ΣE U,.{}[]()?\\@-∩\t\n\u{a0}".chars()));
    for_all(2000, prop::collection::vec(prop_oneof![signs, any::<char>()], 0..4), |symbols| {
        let word =
            symbols.iter().fold(Regexp::char('a'), |word, &it| word.concat(Regexp::char(it)));
        let expected = Some(['a'].into_iter().chain(symbols).collect());
        let only_string = |regexp| examples(&regexp_to_nfa(&regexp), 2).unwrap().accepted.pop();
        assert_eq!(only_string(read_textbook(&word.pattern_in(Style::Textbook), None)), expected);
        let file = Source::new("test", word.to_pattern() + " \n").unwrap();
        let Ok(Contents::Pattern(read)) =
            format::read(&file, &Conventions::default(), &mut Vec::new())
        else {
            panic!("cannot read {}", file.text());
        };
        assert_eq!(only_string(read.regexp), expected);
    });
}

#[test]
fn thompsons_machine_is_drawn_from_left_to_right_with_its_states_apart() {
    for_all(300, patterns(), |pattern| {
        let NamedAutomaton { automaton, arrangement, .. } =
            NamedAutomaton::of_regexp(&string_to_regexp(&pattern).unwrap());
        let Arrangement::Planned { points, arches } = arrangement else {
            return assert!(automaton.len() > crate::draw::MOST_NODES_DRAWN);
        };
        assert_eq!(points.len(), automaton.len());
        for (index, &point) in points.iter().enumerate() {
            assert!(
                points[..index].iter().all(|&other| (other - point).length() > 0.8),
                "{pattern}"
            );
        }
        for edge in automaton.edges() {
            let (from, to) = (edge.from as usize, edge.to as usize);
            let span = points[to] - points[from];
            let is_arch = arches.iter().any(|arch| (arch.from, arch.to) == (from, to));
            assert_eq!(span.x > 0.0, from < to, "{pattern}");
            assert!(is_arch || span.x == 1.0 || span.y != 0.0, "{from} to {to} in {pattern}");
        }
    });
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
            recovered[1].pattern_in(Style::Strict),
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
fn each_way_to_determinise_gives_the_same_minimal_dfa() {
    let same = |automaton: &Automaton| {
        let plain = Subsets::complete(automaton, usize::MAX).unwrap().into_dfa();
        let [quick, again] =
            [automaton, &plain.to_automaton()].map(|it| it.determinised(usize::MAX).unwrap());
        let [plain, quick, again] = [plain, quick, again].map(|it| it.minimized().0.to_automaton());
        assert!(
            [quick, again]
                .iter()
                .all(|it| (it.edges(), &it.finals) == (plain.edges(), &plain.finals))
        );
    };
    for_all(500, automata(), |automaton| same(&automaton));
    // Too many states for a word, and then closures that are too large to write out.
    for pattern in ["(ab|ba|a){30}b*", "(a?b?){200}"] {
        same(&super::automaton::thompson::construct(&super::string_to_regexp(pattern).unwrap()).0);
    }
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
        let machine = NamedAutomaton::named(
            Automaton::new(symbols.len(), 1, vec![true, false, true], edges),
            symbols.into_iter().rev().collect(),
            names.iter().map(|name| Name::Text(format!("s{}", String::from_iter(name)))).collect(),
        );
        let xml_holds_names =
            names.iter().flatten().all(|&character| crate::draw::xml::can_hold(character));
        let jflap = format::jflap(&machine).ok().filter(|_| xml_holds_names);
        for text in [format::json(&machine), format::ocaml(&machine)].into_iter().chain(jflap) {
            let Ok(Contents::NamedAutomaton(read)) = format::read(
                &Source::new("test", text.as_str()).unwrap(),
                &Conventions::default(),
                &mut Vec::new(),
            ) else {
                panic!("cannot read {text}");
            };
            assert_eq!(format::json(&read), format::json(&machine), "{text}");
        }
    });
}

#[test]
fn our_table_reads_back_whatever_its_symbols_and_names() {
    let signs = select(Vec::from_iter("ab01 ,;|-*→ελe&'\"{}()[]#\\=:>\t\n".chars()));
    let symbols = prop::collection::btree_set(prop_oneof![signs, any::<char>()], 0..4);
    let names = ["0", "q1*", "start", "a b", "{0,1}", "{}", "(p,q)", "∅", "->x", "a,b", "#", "F"];
    let names = prop::sample::subsequence(names.to_vec(), 3);
    let edges = prop::collection::vec((0..3u32, prop::option::of(0..3u32), 0..3u32), 0..6);
    for_all(2000, (symbols, names, edges), |(symbols, names, edges)| {
        let edges = edges.into_iter().map(|(from, symbol, to)| Edge { from, symbol, to });
        let edges = edges.filter(|edge| edge.symbol < Some(symbols.len() as u32)).collect();
        let machine = NamedAutomaton::named(
            Automaton::new(symbols.len(), 1, vec![true, false, true], edges),
            symbols.into_iter().collect(),
            names.into_iter().map(|name| Name::Text(name.into())).collect(),
        );
        let (file, mut warnings) = (format::table(&machine).unwrap(), Vec::new());
        let read = format::read(
            &Source::new("test", &file).unwrap(),
            &Conventions::default(),
            &mut warnings,
        );
        let Ok(Contents::NamedAutomaton(read)) = read else { panic!("cannot read\n{file}") };
        assert_eq!((format::json(&read), warnings.len()), (format::json(&machine), 0), "\n{file}");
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
