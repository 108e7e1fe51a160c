//! The command line's contract, whatever the language.

use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{Folder, TERP, json_lines, run, terp};

fn folder() -> Folder {
    Folder::with(&[("a.mc", "6 * 7;;\n"), ("bad.mc", "1 +\n"), ("a.txt", "1"), ("empty.mc", "")])
}

#[test]
fn a_program_comes_from_a_file_standard_input_or_an_argument() {
    let folder = folder();
    folder.write("LOUD.MC", "42");
    for arguments in [
        "run a.mc",
        "a.mc",
        "LOUD.MC",
        "--strict a.mc",
        "--max-steps 5 a.mc --color never",
        "--color never run a.mc",
        "run --lang microcaml",
        "run - --lang MicroCaml",
        "- --lang microcaml",
        "run --lang microcaml -e 6*7",
        "--lang microcaml -e 6*7",
    ] {
        assert_eq!(folder.terp_with_input(arguments, "40 + 2").ok(), "42\n", "{arguments}");
    }
    assert_eq!(folder.terp("a.txt --lang microcaml").ok(), "1\n");
    assert_eq!(folder.terp("run --quiet a.mc").ok(), "");
}

#[test]
fn an_empty_file_is_an_empty_program() {
    let folder = folder();
    assert_eq!(folder.terp("run empty.mc").ok(), "");
    assert_eq!(folder.terp("tokens empty.mc").ok(), "[]\n");
    assert_eq!(folder.terp("ast empty.mc").ok(), "");
    assert_eq!(folder.terp("ast empty.mc --format json").ok(), "[]\n");
}

#[test]
fn what_cannot_be_carried_out_exits_2_and_says_why() {
    let folder = folder();
    folder.write("binary.mc", b"\x7fELF\0\0");
    folder.write("sub/x", "");
    for (arguments, complaint) in [
        ("", "Usage"),
        ("run missing.mc", "cannot read `missing.mc`: no such file"),
        ("missing.mc", "cannot read `missing.mc`"),
        ("run sub", "it is a folder"),
        ("ast a.txt", "cannot tell the language of `a.txt`"),
        ("tokens -e 1", "`--lang microcaml`"),
        ("run binary.mc", "binary data"),
        ("run --lang cobol a.mc", "microcaml"),
        ("run a.mc -e 1", "cannot be used with"),
        ("chek a.mc", "'check'"),
        ("a.mc --bogus", "--bogus"),
        ("repl", "`terp repl microcaml`"),
        ("check sub", "file under `sub`"),
        ("tokens a.mc -o t.svg", "cannot write `.svg`"),
        ("ast a.mc -o nowhere/t.json", "cannot write `nowhere/t.json`"),
    ] {
        folder.terp(arguments).fails(2, complaint);
    }
}

#[test]
fn files_as_editors_save_them_give_the_same_result() {
    let text = "\"é\r\nb\";;\r1 +\r\n2";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    for bytes in [text.into(), format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        assert_eq!(terp("run --lang microcaml", bytes).ok(), "\"é\nb\"\n3\n");
    }
}

#[test]
fn a_json_diagnostic_has_the_promised_fields() {
    let ran = terp("check - --lang microcaml --message-format json", "\"é\";;\n\"é\" ^ f a b");
    assert_eq!((ran.code, ran.stderr.as_str()), (1, ""));
    let expected = json!({
        "file": "<stdin>", "severity": "error", "phase": "syntax", "code": "curried-call",
        "exception": "InvalidInputException", "message": "a call takes one argument in MicroCaml",
        "line": 2, "column": 11, "start": 18, "end": 19,
        "labels": [{"file": "<stdin>", "message": "this call ends here", "line": 2, "column": 7, "start": 14, "end": 17}],
        "notes": [],
        "fixes": [{"message": "call the result instead: `(f a) b`", "safe": false,
            "edits": [{"start": 14, "end": 14, "text": "("}, {"start": 17, "end": 17, "text": ")"}]}],
    });
    assert_eq!(json_lines(&ran.stdout), [expected]);
}

#[test]
fn a_run_keeps_results_and_diagnostics_on_their_own_streams() {
    let ran = terp("run --lang microcaml --message-format json", "1;; 1 + true");
    assert_eq!((ran.code, ran.stdout.as_str()), (1, "1\n"));
    let error = &json_lines(&ran.stderr)[0];
    assert_eq!(
        [&error["phase"], &error["start"], &error["end"]],
        [&json!("runtime"), &json!(8), &json!(12)]
    );
}

#[test]
fn check_walks_folders_in_order_and_goes_on_past_an_unreadable_file() {
    let folder = Folder::with(&[
        ("s/b.mc", ")"),
        ("s/a/z.mc", "$"),
        ("s/ok.mc", "1 / 2"),
        ("s/.old/x.mc", ")"),
        ("s/n.txt", ")"),
    ]);
    let ran = folder.terp("check missing.mc s --message-format short");
    ran.fails(2, "cannot read `missing.mc`");
    let places: Vec<_> = ran
        .stdout
        .lines()
        .map(|line| line.split(": ").next().unwrap().replace('\\', "/"))
        .collect();
    assert_eq!(places, ["s/a/z.mc:1:1", "s/b.mc:1:1"]);

    let human = folder.terp("check s");
    human.fails(1, "checked 3 files: 2 errors");
    assert_eq!(human.stdout, "");
    assert_eq!(folder.terp("check s/ok.mc --message-format json").ok(), "");
}

#[test]
fn the_extension_of_an_output_file_picks_the_format() {
    let folder = folder();
    assert_eq!(folder.terp("ast a.mc -o t.json").ok(), "");
    assert_eq!(folder.read("t.json"), folder.terp("ast a.mc --format json").ok());
    folder.terp("ast a.mc -o t.json --format text").ok();
    assert!(folder.read("t.json").starts_with("Expr ("));
    folder.terp("a.mc -o out.txt").ok();
    assert_eq!(folder.read("out.txt"), "42\n");
    assert_eq!(folder.terp("check bad.mc -o report.json").code, 1);
    assert_eq!(json_lines(&folder.read("report.json"))[0]["code"], "unexpected-end");
}

#[test]
fn an_output_file_never_costs_the_user_a_file() {
    let folder = folder();
    for command in ["ast", "run", "check"] {
        folder.terp(&format!("{command} a.mc -o ./a.mc")).fails(2, "is an input");
    }
    for command in ["ast", "run"] {
        folder.terp(&format!("{command} bad.mc -o a.txt")).fails(1, "unexpected-end");
    }
    assert_eq!([folder.read("a.mc"), folder.read("a.txt")], ["6 * 7;;\n", "1"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4, "a draft was left behind");
}

#[test]
fn colour_is_for_terminals_or_those_who_ask() {
    let is_coloured = |options: &str| {
        terp(&format!("run --lang microcaml {options}"), ")").stderr.contains('\x1b')
    };
    assert_eq!(["", "--color never", "--color always"].map(is_coloured), [false, false, true]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with(&[("long.mc", &"1234567890;;".repeat(50_000))]);
    for command in ["run", "tokens", "ast"] {
        let mut terp = Command::new(TERP);
        terp.arg(command).arg(folder.path("long.mc")).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = terp.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_a_message() {
    let mut shell = Command::new("sh");
    shell.args(["-c", "\"$0\" run --lang microcaml > /dev/full", TERP]);
    run(&mut shell, "1").fails(2, "cannot write standard output: no space left");
}

#[cfg(unix)]
#[test]
fn a_link_is_the_course_program_that_it_is_named_for() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(TERP, folder.path("mutop")).unwrap();
    let ran = run(&mut Command::new(folder.path("mutop")), "1;;\n");
    assert_eq!(ran.ok(), "mutop # - : val: Int 1\nmutop # ");
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let mut pending = vec![String::new()];
    while let Some(command) = pending.pop() {
        let help = terp(&format!("{command} --help"), "").stdout;
        let example = if command.is_empty() { "Where to start" } else { "Example" };
        assert!(help.contains(example), "{command}");
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        let names = listed.map_while(|line| line.split_whitespace().next());
        pending
            .extend(names.filter(|&name| name != "help").map(|name| format!("{command} {name}")));
    }
    terp("", "").fails(2, "Where to start");
}

#[test]
fn completions_know_the_commands_and_languages() {
    for shell in ["bash", "zsh", "fish"] {
        let script = terp(&format!("completions {shell}"), "");
        assert!(["rewrite", "rube06", "max-steps"].iter().all(|word| script.ok().contains(word)));
    }
}

#[test]
fn plain_text_never_goes_into_a_file_that_promises_a_picture() {
    let folder = Folder::with(&[("g.cfg", "S -> a"), ("a.mc", "1")]);
    for command in [
        "regex match a a --steps",
        "regex min a --stats",
        "regex equiv a a",
        "regex pattern a",
        "grammar parse g.cfg -e a --steps",
        "grammar diff g.cfg g.cfg",
        "grammar generate g.cfg",
        "grammar show microcaml",
        "fmt --check a.mc",
        "explain conflict",
    ] {
        folder.terp(&format!("{command} -o m.svg")).fails(2, "cannot write `.svg`");
        assert!(!folder.path("m.svg").exists(), "{command}");
    }
}
