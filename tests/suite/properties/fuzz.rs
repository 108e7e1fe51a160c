//! The fuzz targets, on a few inputs.

use terp::testing::fuzz::*;

/// Keeps the targets in working order between runs of the fuzzer.
#[test]
fn each_target_takes_the_examples_with_a_piece_cut_out() {
    let mut random = fastrand::Rng::with_seed(330);
    for example in [
        include_str!("../../../examples/microcaml/gcd.mc"),
        include_str!("../../../examples/rube08/linked-list.ru"),
        include_str!("../../../examples/scheme/queens.scm"),
        include_str!("../../../examples/regex/ends-in-ab.jff"),
        include_str!("../../../examples/regex/multiples-of-three.ml"),
        include_str!("../../../examples/grammars/json.lalrpop"),
        include_str!("../../../examples/grammars/calculator.y"),
        include_str!("../../../examples/grammars/lists.ebnf"),
        include_str!("../../../examples/grammars/while.ebnf"),
        include_str!("../../../examples/grammars/Sums.g4"),
        include_str!("../../../examples/grammars/settings.l"),
        "rule token = parse ['a'-'z']+ { NAME } | \"(*\" { skip lexbuf } and skip = parse _ { token lexbuf }",
        "(a|b)*[a-c]{2,3}\\d?",
    ] {
        for length in [0, 3] {
            let (mut bytes, start) =
                (example.as_bytes().to_vec(), random.usize(..example.len() - 5));
            bytes.drain(start..start + length);
            [
                programs, runs, patterns, automata, grammars, ebnf, yacc, antlr, flex, ocamllex,
                custom,
            ]
            .iter()
            .for_each(|target| target(&bytes));
        }
    }
}

#[test]
fn what_the_fuzzer_has_found() {
    // Spaces take a text through every language and mode.
    (0..20).for_each(|count| programs((" ".repeat(count) + "(*×*×ä))()").as_bytes()));
    for text in ["grammar; pub S = { → a, → b };", "S →\n → a | b"] {
        grammars(text.as_bytes());
    }
}
