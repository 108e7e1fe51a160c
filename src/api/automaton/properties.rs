//! Seeded properties of the operations on automata, with the `regex` crate as the judge.

use super::{Automaton, AutomatonFormat, Operation};
use crate::api::{Claim, Combination, Conventions, Method};
use crate::regex::Matcher;
use crate::regex::format::{self, Contents};
use crate::regex::properties::{judge, patterns, strings};
use crate::source::Source;
use crate::testing::for_all::for_all;

type Language<'a> = &'a dyn Fn(&str) -> bool;

fn over_abc(pattern: &str) -> Automaton {
    let conventions = Conventions { alphabet: "abc".parse().ok(), ..Conventions::default() };
    Automaton::from_source(&Source::new("test", pattern).unwrap(), &conventions).unwrap()
}

#[test]
fn each_operation_agrees_with_the_regex_crate() {
    let strings = strings(4);
    for_all(150, (patterns(), patterns()), |(x, y)| {
        let (first, second, judges) = (over_abc(&x), over_abc(&y), [judge(&x), judge(&y)]);
        let [in_x, in_y] = judges.each_ref().map(|judge| |text: &str| judge.is_match(text));
        let with = |combination| Operation::Combine(combination, &second);
        let cases: [(_, Language<'_>); 5] = [
            (Operation::Complement, &|text| !in_x(text)),
            (Operation::Reverse, &|text| in_x(&String::from_iter(text.chars().rev()))),
            (with(Combination::Union), &|text| in_x(text) || in_y(text)),
            (with(Combination::Intersection), &|text| in_x(text) && in_y(text)),
            (with(Combination::Difference), &|text| in_x(text) && !in_y(text)),
        ];
        for (index, (operation, expected)) in cases.into_iter().enumerate() {
            let written = |method| {
                let derived = first.derive(operation, Some(AutomatonFormat::Json), method)?;
                derived.write(AutomatonFormat::Json, |_| None)
            };
            let file = written(None).unwrap();
            // The working goes by other machines, and may be refused as too long.
            assert!(written(Some(Method::Rounds)).map_or(true, |worked| worked == file));
            let file = Source::new("test", file).unwrap();
            let read = format::read(&file, &Conventions::default(), &mut Vec::new());
            let Ok(Contents::NamedAutomaton(read)) = read else { panic!("{}", file.text()) };
            let mut matcher = Matcher::of(read.automaton, &read.sigma);
            for text in &strings {
                assert_eq!(
                    matcher.is_match(text),
                    expected(text),
                    "{index} of {x} and {y} on {text:?}"
                );
            }
        }
        let witness = first.compare(&second, Claim::Subset).unwrap().0.map(|witness| witness.text);
        let expected = strings.iter().find(|text| in_x(text) && !in_y(text));
        assert_eq!(witness.as_ref().filter(|text| text.len() <= 4), expected, "{x} in {y}");
    });
}
