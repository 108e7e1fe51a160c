//! The lab against the real generator, and against the parsers that were compiled from its grammars.

use std::collections::HashSet;
use std::process::Command;

use fastrand::Rng;

use crate::support::{Folder, files_under, json_lines, run, terp};

const ORACLE: &str = "TERP_ORACLE_FOLDER";

fn symbol(random: &mut Rng, rules: &[&str], depth: usize) -> String {
    let mut inner = || symbol(random, rules, depth + 1);
    let parts = if depth < 2 { [inner(), inner()] } else { Default::default() };
    match random.usize(..if depth < 2 { 20 } else { 14 }) {
        0..9 => format!("\"{}\"", random.char('a'..='e')),
        9..14 => rules[random.usize(..rules.len())].into(),
        14..17 => format!("{}{}", parts[0], random.choice(['?', '*', '+']).unwrap()),
        17 => format!("(<{}> {})", parts[0], parts[1]),
        18 => format!("List<{}>", parts[0]),
        _ => format!("Maybe<{}, \"{}\">", parts[0], random.choice(["yes", "no"]).unwrap()),
    }
}

fn grammar(random: &mut Rng) -> String {
    let rules = &["S", "A", "B"][..random.usize(1..=3)];
    let mut text = r#"grammar;
        List<T>: () = (<T> ",")* T => ();
        Maybe<T, F>: () = { T => (), if F == "yes" => () };
    "#
    .to_string();
    for (index, rule) in rules.iter().enumerate() {
        let prefix =
            if index == 0 { "pub" } else { ["", "", "", "pub", "#[inline]"][random.usize(..5)] };
        // An inlined rule must not lead back to itself.
        let usable = if prefix == "#[inline]" { &rules[..1] } else { rules };
        text += &format!("{prefix} {rule}: () = {{\n");
        let has_levels = prefix != "#[inline]" && random.usize(..4) == 0;
        let level = |number: usize| {
            if has_levels { format!("#[precedence(level=\"{number}\")]") } else { String::new() }
        };
        text += &format!("{} \"{}\" => (),\n", level(0), random.char('a'..='h'));
        for _ in 0..random.usize(..3) {
            let mut row = Vec::from_iter((0..random.usize(..4)).map(|_| symbol(random, usable, 0)));
            if has_levels {
                let side = ["left", "right", "none", "all"][random.usize(..4)];
                text += &format!("{} #[assoc(side=\"{side}\")] ", level(random.usize(1..3)));
                row =
                    vec![format!("{rule} \"{}\" {rule}", random.choice(['+', '*', '^']).unwrap())];
            }
            text += &format!("{} => (),\n", row.join(" "));
        }
        text += "};\n";
    }
    text
}

fn token_grammar(random: &mut Rng) -> String {
    let patterns = [
        r#""a""#,
        r#""ab""#,
        r#"r"a+""#,
        r#"r"[ab]b""#,
        r#"r"b*c""#,
        r#"r"ab?""#,
        r#"r"\d+""#,
        r#"r"\w""#,
        r#"r"c*""#,
        r#"r"\s*""#,
    ];
    let mut chosen = random.choose_multiple(patterns, 4);
    random.shuffle(&mut chosen);
    let (skipped, (first, second)) = (chosen[3], chosen[..3].split_at(random.usize(..3)));
    let rest = if random.bool() { "_".into() } else { second.join(", ") };
    let block = format!("match {{ {} }} else {{ {skipped} => {{ }}, {rest} }}", first.join(", "));
    format!(
        "grammar;\n{}\npub S: () = {} => ();\n",
        if random.bool() { &block } else { "" },
        chosen[..3].join(" ")
    )
}

#[test]
fn the_verdict_on_random_grammars_is_the_generators() {
    if let Ok(folder) = std::env::var(ORACLE) {
        for path in files_under(&folder) {
            if lalrpop::Configuration::new().log_quiet().process_file(&path).is_ok() {
                std::fs::write(path.with_extension("accepted"), "").unwrap();
            }
        }
        return;
    }
    let count = std::env::var("TERP_GRAMMARS").map_or(150, |count| count.parse().unwrap());
    let (mut random, folder) = (Rng::with_seed(8), Folder::with(&[]));
    let names = Vec::from_iter((0..count).map(|index| format!("{index}.lalrpop")));
    for (index, name) in names.iter().enumerate() {
        folder.write(
            name,
            if index % 5 == 0 { token_grammar(&mut random) } else { grammar(&mut random) },
        );
    }
    let found = json_lines(
        &folder.terp(&format!("grammar check --message-format json {}", names.join(" "))).stdout,
    );
    let errors = Vec::from_iter(found.iter().filter(|found| found["severity"] == "error"));
    assert!(
        errors.iter().all(|error| error["code"] == "conflict" || error["code"] == "token-overlap"),
        "{errors:?}"
    );
    let refused: HashSet<_> = errors.iter().map(|error| error["file"].as_str().unwrap()).collect();
    assert!((count / 5..count * 4 / 5).contains(&refused.len()), "{}", refused.len());
    // The generator writes straight to standard output, so it gets a process of its own.
    let mut oracle = Command::new(std::env::current_exe().unwrap());
    oracle
        .args(["--exact", "grammar::agreement::the_verdict_on_random_grammars_is_the_generators"]);
    assert_eq!(run(oracle.env(ORACLE, folder.path("")), "").code, 0);
    let is_accepted = |name: &str| folder.path(name).with_extension("accepted").exists();
    let disputed = names.iter().filter(|name| is_accepted(name) == refused.contains(name.as_str()));
    let disputed = String::from_iter(disputed.map(|name| {
        format!("refused by terp: {}\n{}", refused.contains(name.as_str()), folder.read(name))
    }));
    assert!(disputed.is_empty(), "{disputed}");
}

#[test]
fn the_lab_and_the_compiled_parser_accept_the_same_programs() {
    let mut random = Rng::with_seed(9);
    for language in ["microcaml", "rube06", "rube08", "scheme"] {
        let programs = terp(&format!("grammar generate {language} --lexer {language} -n 60"), "");
        let vocabulary = Vec::from_iter(programs.ok().split_whitespace());
        let mut accepted = 0;
        for (index, program) in programs.ok().lines().enumerate() {
            let mut words = Vec::from_iter(program.split_whitespace());
            if index % 3 > 0 {
                let at = random.usize(..=words.len());
                words.splice(
                    at..words.len().min(at + random.usize(..2)),
                    random.choice(&vocabulary).copied().filter(|_| index % 3 == 1),
                );
            }
            let program = words.join(" ");
            let compiled = terp(&format!("ast --lang {language}"), &program).code;
            assert_eq!(
                terp(&format!("grammar parse {language} --lexer {language}"), &program).code,
                compiled,
                "{language}: {program}"
            );
            assert!(compiled == 0 || index % 3 > 0, "{language}: {program}");
            accepted += usize::from(compiled == 0);
        }
        assert!((20..57).contains(&accepted), "{language}: {accepted}");
    }
}
