//! The lab on seeded random grammars.

mod reference;

use std::collections::HashSet;

use fastrand::Rng;
use reference::Cfg;
use serde_json::Value;
use terp::testing::is_lr1;
use terp::{Code, Grammar};

use super::source;
use crate::support::Folder;

const LONGEST: usize = 5;

fn load(text: &str) -> Grammar {
    Grammar::load(source(text))
}

/// What `terp grammar` prints for a grammar, which is the file `g`.
fn command(arguments: &str, text: &str) -> String {
    let ran = Folder::with(&[("g", text)]).terp(&format!("grammar {arguments}"));
    assert_eq!(ran.code, 0, "{text}{ran:?}");
    ran.stdout
}

/// Each has only productive rules.
fn grammars(seed: u64, count: usize) -> impl Iterator<Item = (Cfg, String)> {
    let mut random = Rng::with_seed(seed);
    let grammar = move || {
        let heads = &["S", "A", "B", "C"][..random.usize(1..=4)];
        let symbols = [heads, &["a", "b", "c", "a", "b"]].concat();
        let mut productions = Vec::new();
        for &head in heads {
            for _ in 0..random.usize(1..=3) {
                let row = (0..random.usize(0..=3)).map(|_| symbols[random.usize(..symbols.len())]);
                productions.push((head.into(), row.map(String::from).collect()));
            }
        }
        Cfg(productions)
    };
    let productive = std::iter::repeat_with(grammar).filter(Cfg::is_productive);
    productive.map(|cfg| (cfg.clone(), cfg.text())).take(count)
}

fn trees(grammar: &Grammar, text: &str) -> usize {
    match grammar.parse(&source(text)) {
        Ok(parse) => parse.tree.roots().count(),
        Err(failure) => {
            assert_ne!(failure.diagnostics()[0].code, Code::GrammarLimit);
            0
        }
    }
}

#[test]
fn the_verdict_is_that_of_the_canonical_construction() {
    let verdicts = grammars(1, 4000).map(|(cfg, text)| {
        assert_eq!(is_lr1(&load(&text)), cfg.is_lr1(), "{text}");
        cfg.is_lr1()
    });
    assert!((1000..3000).contains(&verdicts.filter(|&is_lr1| is_lr1).count()));
}

#[test]
fn an_ambiguous_grammar_is_shown_a_shortest_input_with_two_trees() {
    let claim =
        regex::Regex::new("is ambiguous: (?:`(.*)`|the empty input) has two trees").unwrap();
    let mut ambiguous = 0;
    for (cfg, text) in grammars(2, 150) {
        let grammar = load(&text);
        let claims = grammar.check().iter().filter_map(|error| claim.captures(&error.message));
        let inputs = Vec::from_iter(
            claims.map(|it| it.get(1).map_or("", |it| it.as_str()).replace(' ', "")),
        );
        inputs.iter().for_each(|input| assert_eq!(trees(&grammar, input), 2, "{text}"));
        let twice = cfg.sentences(LONGEST).into_iter().filter(|&(_, trees)| trees > 1);
        if let Some(least) = twice.map(|(sentence, _)| sentence.len()).min() {
            assert!(inputs.iter().any(|input| input.len() == least), "{text}");
            ambiguous += 1;
        }
    }
    assert!(ambiguous > 30);
}

#[test]
fn the_parser_finds_no_tree_one_or_two_as_the_definition_does() {
    let mut random = Rng::with_seed(3);
    for (cfg, text) in grammars(3, 200) {
        let (grammar, sentences) = (load(&text), cfg.sentences(LONGEST));
        let strings = (0..8).map(|_| {
            String::from_iter((0..random.usize(..=LONGEST)).map(|_| random.char('a'..='c')))
        });
        for input in Vec::from_iter(strings).iter().chain(sentences.keys().take(12)) {
            let expected = sentences.get(input).copied().unwrap_or(0);
            assert_eq!(trees(&grammar, input), expected, "{input} in\n{text}");
        }
    }
}

#[test]
fn a_generated_sentence_parses_and_is_short_enough() {
    for (cfg, text) in grammars(4, 200).filter(|(cfg, _)| !cfg.sentences(LONGEST).is_empty()) {
        let grammar = load(&text);
        let most = cfg.sentences(LONGEST).keys().map(String::len).min().unwrap() + 6;
        for sentence in grammar.generate(0, Some(most as u16)).unwrap().take(4).map(Result::unwrap)
        {
            assert!(trees(&grammar, &sentence) > 0 && sentence.split_whitespace().count() <= most);
        }
    }
}

#[test]
fn a_rewritten_grammar_loads_and_has_the_same_sentences() {
    for ((cfg, text), format) in grammars(5, 400).zip(["cfg", "lalrpop", "ebnf"].iter().cycle()) {
        let rewrite = format!("rewrite g --no-left-recursion --left-factor --format {format}");
        let rewritten = command(&rewrite, &text);
        let new = Cfg::read(&command("rewrite g --format cfg", &rewritten));
        assert!(new.sentences(4).keys().eq(cfg.sentences(4).keys()), "{text}\n{rewritten}");
        assert!(!new.is_left_recursive(), "{text}\n{rewritten}");
        let mut firsts = HashSet::new();
        let is_factored = new.0.iter().all(|(rule, row)| firsts.insert((rule, row.first())));
        assert!(is_factored, "{text}\n{rewritten}");
    }
}

#[test]
fn the_difference_found_is_a_shortest_one() {
    let mut random = Rng::with_seed(6);
    for (cfg, text) in grammars(6, 400) {
        let mut smaller = cfg.clone();
        // It derives nothing, and keeps the rule defined.
        let (rule, row) = &mut smaller.0[random.usize(..cfg.0.len())];
        *row = vec![rule.clone()];
        let [all, fewer] = [&cfg, &smaller].map(|it| it.sentences(LONGEST));
        let least = all.keys().filter(|it| !fewer.contains_key(*it)).map(String::len).min();
        let folder = Folder::with(&[("smaller", &smaller.text()), ("whole", &text)]);
        let said =
            folder.terp(&format!("grammar diff smaller whole --max-length {LONGEST}")).stdout;
        let found = said.split_once('"').map(|(claim, rest)| {
            (claim, rest.split('"').next().unwrap().split_whitespace().count())
        });
        let expected = least.map(|length| ("only whole accepts ", length));
        assert_eq!(found.filter(|&(_, length)| length <= LONGEST), expected, "{text}");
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
        let rows = format!("'x' | {}", Vec::from_iter(rows).join(" | "));
        let text = format!("{}%%\ne: {rows}", levels.concat());
        let (grammar, plain) = (load(&text), command("rewrite g --format cfg", &text));
        if is_lr1(&grammar) && is_lr1(&load(&plain)) {
            let mut taken = Cfg::read(&format!("e -> {}", rows.replace('\'', ""))).sentences(6);
            taken.retain(|sentence, _| trees(&grammar, sentence) > 0);
            assert!(taken.keys().eq(Cfg::read(&plain).sentences(6).keys()), "{text}");
            compared += 1;
        }
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn normal_forms_have_their_shape_and_the_same_sentences() {
    for ((cfg, text), flag) in grammars(8, 300).zip(["--no-empty", "--chomsky"].iter().cycle()) {
        let rewritten = command(&format!("rewrite g {flag}"), &text);
        let new = Cfg::read(&rewritten).reachable();
        assert!(new.sentences(4).keys().eq(cfg.sentences(4).keys()), "{text}\n{rewritten}");
        let is_start_used = new.0.iter().flat_map(|(_, row)| row).any(|it| it == new.start());
        for (rule, row) in &new.0 {
            let is_allowed = match Vec::from_iter(row.iter().map(|it| new.is_rule(it)))[..] {
                [] => rule == new.start() && !is_start_used,
                [false] | [true, true] => true,
                _ => *flag == "--no-empty",
            };
            assert!(is_allowed, "{text}\n{rewritten}");
        }
    }
}

#[test]
fn a_grammar_is_in_a_class_if_its_table_has_no_conflict() {
    let mut members = [0; 5];
    for (cfg, text) in grammars(9, 400) {
        let json = |arguments: &str| -> Value {
            serde_json::from_str(&command(&format!("{arguments} --format json"), &text)).unwrap()
        };
        let classes = json("classify g");
        for (index, kind) in ["ll1", "lr0", "slr1", "lalr1", "lr1"].into_iter().enumerate() {
            let is_member = json(&format!("table g --kind {kind}"))["conflicts"][0].is_null();
            assert_eq!(classes[kind], is_member, "{text}");
            members[index] += usize::from(is_member);
            if let Some(input) = classes["reasons"][kind]["input"].as_str() {
                assert_ne!(trees(&load(&text), input), 0, "{text}");
            }
        }
        assert_eq!(classes["lr1"], cfg.reachable().is_lr1());
    }
    assert!(
        members[1..].is_sorted() && members[1] < members[2] && members[2] < members[3],
        "{members:?}"
    );
}
