//! The subcommands of `terp grammar`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{Folder, TERP, json_lines, terp};

#[test]
fn show_prints_the_file_that_was_built_from_and_each_is_lr1() {
    for name in ["microcaml", "rube06", "rube08", "scheme", "regex"] {
        let file = std::fs::read_to_string(format!("grammars/{name}.lalrpop")).unwrap();
        assert_eq!(terp(&format!("grammar show {name}"), "").ok(), file);
        assert_eq!(terp(&format!("grammar check {name} --message-format short"), "").ok(), "");
    }
    terp("grammar show rube", "").fails(2, "`rube06`");
    terp("grammar check microcam", "").fails(2, "is not a built-in grammar");
}

#[test]
fn input_is_names_or_with_a_lexer_real_text() {
    let grammar = terp("grammar show microcaml", "")
        .stdout
        .replace(r#""^" => Token"#, r#""%" => T, "mod" => T, "^" => Token"#);
    let grammar = grammar.replace(r#""/" => Op"#, r#""%" => 0, "mod" => 0, "/" => Op"#);
    let folder = Folder::with(&[("g", &grammar), ("a.mc", "7 % 2 mod x")]);
    folder.terp_with_input("grammar parse g", "Tok_Int \"+\" (Tok_ID)").ok();
    folder.terp_with_input("grammar parse g", "1 + 2").fails(1, "`--lexer LANG|FILE`");
    assert!(folder.terp("grammar parse g a.mc").ok().contains("MultiplicativeOperator\n"));
    folder.terp("grammar parse microcaml a.mc").fails(1, "no remainder operator");
    // `n` and `id` are also the names of terminals.
    assert!(terp("grammar parse scheme --lexer scheme", "(n id)").ok().contains("id \"n\""));
}

#[test]
fn a_long_input_takes_linear_work() {
    let input = "let x = 1 + 2 in\n".repeat(20_000) + "x";
    assert_eq!(
        terp("grammar parse microcaml --format text", input).ok().matches("LetExpr").count(),
        20_000
    );
}

#[test]
fn an_ambiguous_input_gets_two_trees() {
    let ran = terp("grammar parse examples/grammars/ambiguous.cfg --format json", "id + id + id");
    ran.fails(0, "ambiguous-input");
    let trees = &json_lines(&ran.stdout)[0];
    assert_eq!([&trees[0]["args"][0]["end"], &trees[1]["args"][0]["end"]], [7, 2]);
}

#[test]
fn sets_come_as_json() {
    let sets =
        &json_lines(terp("grammar sets - --format json", "S -> A b A\nA -> a | b | ε").ok())[0];
    let expected = serde_json::json!({
        "nullable": ["A"],
        "first": {"S": ["b", "a"], "A": ["b", "a"]},
        "follow": {"S": ["$"], "A": ["b", "$"]},
        "ll1": false,
        "conflicts": [{"rule": "A", "terminals": ["b"], "alternatives": [["b"], []]}],
    });
    assert_eq!(*sets, expected);
    assert!(terp("grammar sets examples/grammars/json.lalrpop", "").ok().contains("is LL(1)"));
}

#[test]
fn a_rewritten_microcaml_is_ll1_and_still_reads_programs() {
    let folder = Folder::with(&[("a.mc", "let f = fun x -> x * 2 in f 1 + 3")]);
    for name in ["new.cfg", "new.lalrpop"] {
        folder.terp(&format!("grammar rewrite microcaml --start Expr -o {name}")).ok();
        assert!(
            folder.terp(&format!("grammar sets {name}")).ok().contains("The grammar is LL(1).")
        );
        folder.terp(&format!("grammar parse {name} a.mc")).ok();
        folder.terp(&format!("grammar diff microcaml {name} --start Expr --max-length 4")).ok();
    }
}

#[test]
fn generated_text_parses_and_follows_the_seed() {
    let generate = |seed| {
        terp(&format!("grammar generate examples/grammars/json.lalrpop -n 30 --seed {seed}"), "")
    };
    assert!(generate(1) == generate(1) && generate(1) != generate(2));
    assert_eq!(generate(1).ok().lines().count(), 30);
    for line in generate(1).ok().lines() {
        terp("grammar parse examples/grammars/json.lalrpop", line).ok();
    }
}

#[test]
fn diff_says_how_far_it_looked() {
    let many = "a ".repeat(17);
    let long = format!("S -> aSb | ε | {many}");
    let folder = Folder::with(&[
        ("pairs", "S -> aSb | ε"),
        ("long", &long),
        ("twice", "S -> a S b | a a S b b | ε"),
        ("one", "S -> a b"),
        ("same", "S -> a B\nB -> b"),
        ("bad", "S -> T"),
    ]);
    let differing = folder.terp("grammar diff pairs long");
    assert_eq!(
        (differing.code, differing.stdout),
        (1, format!("only long accepts \"{}\"\n", many.trim_end()))
    );
    assert_eq!(
        folder.terp("grammar diff pairs twice --max-length 9").ok(),
        "they agree on every sentence of up to 9 tokens\n"
    );
    assert_eq!(folder.terp("grammar diff one same").ok(), "they accept the same sentences\n");
    folder.terp("grammar diff one bad").fails(2, "undefined-rule");
}

#[test]
fn a_users_text_stays_text_in_pictures() {
    let folder = Folder::with(&[("g", "S -> '</text><&\"' S | \"\x01\" | \\")]);
    for command in ["grammar draw g", "grammar parse g --format svg"] {
        let ran = folder.terp_with_input(command, "</text><&\" \\");
        let picture = roxmltree::Document::parse(ran.ok()).unwrap();
        assert!(
            picture
                .descendants()
                .any(|node| node.text().is_some_and(|text| text.contains("</text><&")))
        );
    }
    let dot = folder.terp_with_input("grammar parse g --format dot", "\\");
    assert!(dot.ok().contains(r#"[label="\"\\\\\""]"#), "{}", dot.stdout);
}

#[test]
fn the_manuals_diagrams_are_current() {
    for name in ["microcaml", "rube06", "rube08", "scheme"] {
        let saved = std::fs::read_to_string(format!("docs/pictures/{name}.svg")).unwrap();
        assert!(terp(&format!("grammar draw {name}"), "").ok() == saved, "redraw {name}.svg");
    }
}

#[test]
fn watch_parses_again_when_either_file_changes() {
    let folder = Folder::with(&[("g", "S -> a"), ("input", "a")]);
    let mut command = Command::new(TERP);
    command
        .args("grammar parse g input --watch --format text".split(' '))
        .current_dir(folder.path(""));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut trees = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first = trees.next();
    folder.write("input", "b");
    let error = messages.find(|line| line.starts_with("error"));
    folder.write("g", "T -> b");
    let second = trees.next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!([first.as_deref(), second.as_deref()], [Some("S \"a\""), Some("T \"b\"")]);
    assert!(error.is_some());
}
