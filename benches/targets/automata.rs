//! Minimising against foma, and matching against the `regex` crate.

use std::path::Path;

use terp::regex::{Matcher, string_to_nfa};

use crate::measure::{best, command, terp, timed, verdict};

pub fn against_peers() {
    let ours = format!("(a|b)*a{}", "(a|b)".repeat(17));
    let theirs = format!("regex [a|b]* a{};", " [a|b]".repeat(17));
    let [ours, foma] = best(
        5,
        [
            terp(&["regex", "min", "--stats"], Path::new(&ours)),
            command("foma", &["-e", &theirs, "-s"]),
        ],
    );
    assert!(
        [&ours, &foma].iter().all(|cost| cost.output.contains("262144 states")),
        "{}",
        ours.output
    );
    let ratio = ours.seconds / foma.seconds;
    println!("a minimal DFA of 262,144 states, over foma: {ratio:.2}{}", verdict(ratio <= 1.0));

    let mut random = fastrand::Rng::with_seed(330);
    let mut text = |alphabet: &str, length: usize| -> String {
        let alphabet: Vec<char> = alphabet.chars().collect();
        (0..length).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
    };
    let cases = [
        ("(a|b)*abb", vec![text("ab", 10_000_000)]),
        ("(a|b)*a(a|b){10}", vec![text("ab", 10_000_000)]),
        ("(a*)*b", vec![text("a", 10_000_000)]),
        ("(é|ü|a)*ü", vec![text("éüa", 5_000_000)]),
        ("[a-z]+(@[a-z]+)?", (0..500_000).map(|_| text("abcdefghijk@", 12)).collect()),
    ];
    for (pattern, texts) in cases {
        let mut ours = Matcher::new(&string_to_nfa(pattern).unwrap());
        let theirs = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        assert!(texts.iter().all(|text| ours.is_match(text) == theirs.is_match(text)));
        let ratio = timed(|| texts.iter().filter(|text| ours.is_match(text)).count())
            / timed(|| texts.iter().filter(|text| theirs.is_match(text)).count());
        println!("matching {pattern}, over the regex crate: {ratio:.2}{}", verdict(ratio <= 2.0));
    }
}
