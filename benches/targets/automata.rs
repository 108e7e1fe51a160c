//! Minimising against foma, and matching against the `regex` crate.

use std::path::Path;

use terp::regex::{Matcher, string_to_nfa};

use crate::measure::{Scratch, command, in_turn, median, terp, timed, verdict};

/// `script` is foma's for the same automaton. Its DFA may lack a dead state.
fn minimising(what: &str, operand: &str, script: &[&str]) {
    let script = Vec::from_iter(script.iter().flat_map(|line| ["-e", line]).chain(["-s"]));
    let ours = terp(&["regex", "min", "--stats", "--no-dead"], Path::new(operand));
    let [ours, foma] = in_turn(7, [ours, command("foma", &script)]);
    let (states, _) = ours.output.split_once(',').unwrap();
    assert!(foma.output.contains(&format!(" {states}")), "{states}, but {}", foma.output);
    let ratio = ours.over(&foma);
    println!("minimising {what} to {states}, over foma: {ratio:.2}{}", verdict(ratio <= 0.5));
}

pub fn against_foma() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(330));
    let file = |name, text: &str| scratch.file(name, text).display().to_string();
    let theirs = format!("regex [a|b]* a{};", " [a|b]".repeat(17));
    minimising("a pattern", &format!("(a|b)*a{}", "(a|b)".repeat(17)), &[&theirs]);

    let states = Vec::from_iter(0..200_000);
    let delta = states.iter().flat_map(|&from| [(from, 'a'), (from, 'b')]);
    let delta = Vec::from_iter(delta.map(|(from, on)| (from, on, random.usize(..states.len()))));
    let finals = Vec::from_iter(states.iter().filter(|_| random.bool()));
    let ours = serde_json::json!({"sigma": ["a", "b"], "qs": states, "q0": 0, "fs": finals, "delta": delta});
    let arcs = delta.iter().map(|(from, on, to)| format!("{from}\t{to}\t{on}\t{on}\n"));
    let theirs = String::from_iter(arcs.chain(finals.iter().map(|it| format!("{it}\n"))));
    let (ours, theirs) = (file("random.json", &ours.to_string()), file("random.att", &theirs));
    // foma keeps the states that nothing reaches, unless it is made to determinise.
    let script = [&format!("read att {theirs}"), "define M;", "regex M & ?*;"];
    minimising("a random DFA", &format!("@{ours}"), &script);

    let mut word = || String::from_iter((0..random.usize(4..12)).map(|_| random.lowercase()));
    let words = Vec::from_iter((0..5000).map(|_| word()));
    let ours = format!("@{}", file("words.txt", &words.join("|")));
    let union = file("words.foma", &format!("regex {{{}}};\n", words.join("}|{")));
    minimising("a union of words", &ours, &[&format!("source {union}")]);
    let list = file("list.txt", &(words.join("\n") + "\n"));
    minimising("the same, which foma reads as a list,", &ours, &[&format!("read text {list}")]);
}

pub fn against_the_regex_crate() {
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
        ("(語|言|😀|a)*語", vec![text("語言😀a", 3_000_000)]),
        ("[a-z]+(@[a-z]+)?", (0..500_000).map(|_| text("abcdefghijk@", 12)).collect()),
    ];
    for (pattern, texts) in cases {
        let mut ours = Matcher::new(&string_to_nfa(pattern).unwrap());
        let theirs = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        assert!(texts.iter().all(|text| ours.is_match(text) == theirs.is_match(text)));
        let mut round = || {
            timed(|| texts.iter().filter(|text| ours.is_match(text)).count())
                / timed(|| texts.iter().filter(|text| theirs.is_match(text)).count())
        };
        let ratio = median((0..7).map(|_| round()).collect());
        println!("matching {pattern}, over the regex crate: {ratio:.2}{}", verdict(ratio <= 1.5));
    }
}
