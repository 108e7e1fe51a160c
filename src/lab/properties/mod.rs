//! The lab on seeded random grammars.

mod reference;

use fastrand::Rng;

use super::course::{Classes, ParserKind, Table};
use super::diff::compare;
use super::grammar::{Grammar, Notation, Symbol};
use super::{
    Detail, Generator, LoadedGrammar, Parser, Rewriter, Tokeniser, is_lr1, levelled, print,
};
use crate::diagnostic::Code;
use crate::source::Source;

const LONGEST: usize = 5;

fn source(text: &str) -> Source {
    Source::new("", text).unwrap()
}

fn load(text: &str) -> Grammar {
    LoadedGrammar::new(&source(text), &Default::default())
        .into_grammar()
        .unwrap_or_else(|errors| panic!("{text}{errors:?}"))
}

/// Each has only productive rules.
fn grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut random = Rng::with_seed(seed);
    let text = move || {
        let heads = &["S", "A", "B", "C"][..random.usize(1..=4)];
        let symbols = [heads, &["a", "b", "c", "a", "b"]].concat();
        let mut text = String::new();
        for head in heads {
            for _ in 0..random.usize(1..=3) {
                let row = Vec::from_iter(
                    (0..random.usize(0..=3)).map(|_| symbols[random.usize(..symbols.len())]),
                );
                text += &format!("{head} -> {}\n", row.join(" "));
            }
        }
        text
    };
    let all = std::iter::repeat_with(text).map(|text| load(&text));
    all.filter(|grammar| grammar.productive().productions.len() == grammar.productions.len())
        .take(count)
}

fn trees(grammar: &Grammar, text: &str) -> usize {
    let (parser, tokeniser) =
        (Parser::new(grammar).unwrap(), Tokeniser::new(grammar, None).unwrap());
    match parser.parse(&tokeniser, &source(text)) {
        Ok(parsed) => parsed.trees.len(),
        Err(errors) => {
            assert_ne!(errors[0].code, Code::GrammarLimit);
            0
        }
    }
}

#[test]
fn the_verdict_is_that_of_the_canonical_construction() {
    let verdicts = grammars(1, 4000).map(|grammar| {
        assert_eq!(is_lr1(&grammar), reference::is_lr1(&grammar), "{}", grammar.source.text());
        is_lr1(&grammar)
    });
    assert!((1000..3000).contains(&verdicts.filter(|&is_lr1| is_lr1).count()));
}

#[test]
fn an_ambiguous_grammar_is_shown_a_shortest_input_with_two_trees() {
    let (mut ambiguous, mut shortest) = (0, 0);
    for grammar in grammars(2, 150) {
        let found = LoadedGrammar::new(&grammar.source, &Default::default()).check();
        let inputs = Vec::from_iter(found.iter().filter_map(|error| match &error.detail {
            crate::diagnostic::Detail::Ambiguity { sentence, .. } => {
                Some(sentence.replace(' ', ""))
            }
            _ => None,
        }));
        inputs
            .iter()
            .for_each(|input| assert_eq!(trees(&grammar, input), 2, "{}", grammar.source.text()));
        let sentences = reference::sentences(&grammar, LONGEST).into_iter();
        if let Some(least) =
            sentences.filter(|&(_, trees)| trees > 1).map(|(text, _)| text.len()).min()
        {
            assert!(!inputs.is_empty(), "{}", grammar.source.text());
            ambiguous += 1;
            shortest += usize::from(inputs.iter().any(|input| input.len() == least));
        }
    }
    assert!(ambiguous > 30);
    assert_eq!(shortest, ambiguous);
}

#[test]
fn the_parser_finds_no_tree_one_or_two_as_the_definition_does() {
    let mut random = Rng::with_seed(3);
    for grammar in grammars(3, 200) {
        let sentences = reference::sentences(&grammar, LONGEST);
        let strings = (0..8).map(|_| {
            String::from_iter((0..random.usize(..=LONGEST)).map(|_| random.char('a'..='c')))
        });
        for text in Vec::from_iter(strings).iter().chain(sentences.keys().take(12)) {
            assert_eq!(
                trees(&grammar, text),
                sentences.get(text).copied().unwrap_or(0),
                "{text} in\n{}",
                grammar.source.text()
            );
        }
    }
}

#[test]
fn a_generated_sentence_parses_and_is_short_enough() {
    for grammar in grammars(4, 200) {
        let (mut generator, tokeniser) =
            (Generator::new(&grammar, 0), Tokeniser::new(&grammar, None).unwrap());
        let most = generator.least().unwrap() + 6;
        for _ in 0..4 {
            let text = generator.text(&tokeniser, most).unwrap();
            assert!(trees(&grammar, &text) > 0 && text.split_whitespace().count() <= most as usize);
        }
    }
}

#[test]
fn a_rewritten_grammar_loads_and_has_the_same_sentences() {
    for (grammar, notation) in
        grammars(5, 400).zip([Notation::Bnf, Notation::Lalrpop, Notation::Ebnf].into_iter().cycle())
    {
        let mut rewriter = Rewriter::new(&grammar);
        rewriter.remove_left_recursion().unwrap();
        rewriter.left_factor();
        let text = print(&rewriter.grammar(), notation).unwrap();
        let (new, context) = (load(&text), format!("{}\n{text}", grammar.source.text()));
        assert!(
            reference::sentences(&new, 4).keys().eq(reference::sentences(&grammar, 4).keys()),
            "{context}"
        );
        assert!(!reference::is_left_recursive(&new), "{context}");
        for rule in new.rule_ids() {
            let mut firsts = std::collections::HashSet::new();
            assert!(
                new.alternatives(rule).all(|it| firsts.insert(it.symbols.first())),
                "{context}"
            );
        }
    }
}

#[test]
fn the_difference_found_is_a_shortest_one() {
    let mut random = Rng::with_seed(6);
    for grammar in grammars(6, 400) {
        let dropped = random.usize(..grammar.productions.len());
        let kept = grammar.productions.iter().enumerate().filter(|&(index, _)| index != dropped);
        let smaller = grammar.with_productions(kept.map(|(_, production)| production.clone()));
        let [all, fewer] =
            [&grammar, &smaller].map(|grammar| reference::sentences(grammar, LONGEST));
        let least = all.keys().filter(|text| !fewer.contains_key(*text)).map(String::len).min();
        let found = compare([&smaller, &grammar], LONGEST)
            .difference
            .map(|it| (it.side, it.sentence.len()));
        assert_eq!(
            found.filter(|&(_, length)| length <= LONGEST),
            least.map(|length| (1, length)),
            "{}",
            grammar.source.text()
        );
    }
}

#[test]
fn levels_keep_the_sentences_that_precedence_leaves() {
    let mut random = Rng::with_seed(7);
    let mut compared = 0;
    for _ in 0..150 {
        let mut operators = ["'a'", "'b'", "'c'"];
        random.shuffle(&mut operators);
        let levels = operators
            .map(|it| format!("%{} {it}\n", ["left", "right", "nonassoc"][random.usize(..3)]));
        let shapes = ["e @ e", "e @ e", "@ e", "e @", "@ e @ e", "e @ e @ e"];
        let rows = (0..3).map(|_| {
            let parts = shapes[random.usize(..shapes.len())].split(' ');
            Vec::from_iter(
                parts.map(|it| if it == "@" { operators[random.usize(..3)] } else { it }),
            )
            .join(" ")
        });
        let grammar =
            load(&format!("{}%%\ne: 'x' | {}", levels.concat(), Vec::from_iter(rows).join(" | ")));
        let plain = levelled(&grammar).unwrap();
        if !is_lr1(&grammar) || !is_lr1(&plain) {
            continue;
        }
        let (parser, tokeniser) =
            (Parser::new(&grammar).unwrap(), Tokeniser::new(&grammar, None).unwrap());
        let mut taken = reference::sentences(&grammar, 6);
        taken.retain(|text, _| parser.parse(&tokeniser, &source(text)).is_ok());
        assert!(
            taken.keys().eq(reference::sentences(&plain, 6).keys()),
            "{}",
            grammar.source.text()
        );
        compared += 1;
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn normal_forms_have_their_shape_and_the_same_sentences() {
    for (grammar, is_chomsky) in grammars(8, 300).zip([false, true].into_iter().cycle()) {
        let mut rewriter = Rewriter::new(&grammar);
        if is_chomsky { rewriter.chomsky() } else { rewriter.remove_empty_alternatives() }.unwrap();
        let text = print(&rewriter.grammar().productive().reachable(), Notation::Bnf).unwrap();
        let (new, context) = (load(&text), format!("{}\n{text}", grammar.source.text()));
        assert!(
            reference::sentences(&new, 4).keys().eq(reference::sentences(&grammar, 4).keys()),
            "{context}"
        );
        let is_start_used =
            new.productions.iter().any(|it| it.symbols.contains(&Symbol::Rule(new.starts[0])));
        for production in &new.productions {
            let is_allowed = match production.symbols[..] {
                [] => production.rule == new.starts[0] && !is_start_used,
                [Symbol::Terminal(_)] | [Symbol::Rule(_), Symbol::Rule(_)] => true,
                _ => !is_chomsky,
            };
            assert!(is_allowed, "{context}");
        }
    }
}

#[test]
fn a_grammar_is_in_a_class_if_its_table_has_no_conflict() {
    let mut members = [0; 5];
    for grammar in grammars(9, 400) {
        let samples = Tokeniser::new(&grammar, None).unwrap().samples;
        let classes: serde_json::Value =
            serde_json::from_str(&Classes::new(&grammar, &samples).unwrap().json()).unwrap();
        for (index, kind) in ParserKind::ALL.into_iter().enumerate() {
            let is_member = Table::new(&grammar, kind).unwrap().warning().is_none();
            assert_eq!(classes[kind.key()], is_member, "{}", grammar.source.text());
            members[index] += usize::from(is_member);
            if let Some(input) = classes["reasons"][kind.key()]["input"].as_str() {
                assert_ne!(trees(&grammar, input), 0, "{}", grammar.source.text());
            }
        }
        assert_eq!(classes["lr1"], reference::is_lr1(&grammar.reachable()));
    }
    assert!(
        members[1..].is_sorted() && members[1] < members[2] && members[2] < members[3],
        "{members:?}"
    );
}
