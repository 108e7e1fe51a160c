//! Files as people save and paste them, and outputs that fail.

use std::process::Command;

use crate::support::{Folder, TERP, assert_transcript, json_lines, run, terp};

const AUTOMATON: &str = "{\n  \"sigma\": [\"é\"],\n  \"qs\": [0],\n  \"q0\": 0, \"fs\": [0], \"delta\": [[0, \"é\", 0]]\n}\n";
const JFLAP_GRAMMAR: &str = "<?xml version=\"1.0\"?>\n<structure>\n  <type>grammar</type>\n  <production><left>S</left><right>é</right></production>\n</structure>\n";

/// A command in which `{}` is the file, the file's extension, and its text.
const SAMPLES: &[(&str, &str, &str)] = &[
    ("run {} --lang microcaml", "mc", "def s =\n  \"é\n\";; (* c *)\ns ^ s;;\n"),
    ("run {} --lang rube", "ru", "# c\nx = \"é\";\n  x.+(x)\n"),
    ("run {} --lang scheme", "scm", "; c\n(display\n  \"é\n\")\n"),
    ("trace {} --lang microcaml", "mc", "1 +\n  2\n"),
    ("grammar sets {}", "cfg", "S -> é S\n  | T\nT -> b\n"),
    ("grammar sets {}", "lalrpop", "grammar;\n// c\npub S = {\n  \"é\" S => (),\n  \"b\",\n};\n"),
    ("grammar sets {}", "jff", JFLAP_GRAMMAR),
    ("run {} --lang sicp", "rkt", "#lang sicp\n; c\n(list\n  #\\é [/ 1 2])\n"),
    ("grammar sets {}", "ebnf", "(* é *)\ns = \"é\",\n  { s };\n"),
    ("grammar sets {}", "y", "/* é */\n%token A\n%%\ns: A { f(); }\n  | s 'b';\n"),
    ("grammar sets {}", "mly", "%token A\n%start <unit> s\n%%\n(* é *)\ns:\n  list(A) {}\n"),
    ("regex min @{}", "csv", "state,é\n-> p,q\n* q,p\n"),
    ("regex min @{}", "json", AUTOMATON),
    ("regex min @{}", "ml", include_str!("../../examples/regex/multiples-of-three.ml")),
    ("regex min @{}", "jff", include_str!("../../examples/regex/ends-in-ab.jff")),
];

/// Commands that read standard input a line at a time.
const DIALOGUES: &[(&str, &str)] = &[
    ("repl microcaml", "def s = \"é\";;\ns ^\n  s\n"),
    ("course mutop", "\"é\";;\n1;;\n"),
    ("course interpreter", "(+ 1\n2);;\n3;;\n"),
    ("regex match é+|%PDF-", "é\n%PDF-\néé\n"),
];

fn savings(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{crlf}");
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        format!("{crlf}\x1A").into(),
        text.replace('\n', "\r").into(),
        text.replace("  ", "\t").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn however_a_file_was_saved_the_result_is_the_same() {
    let folder = Folder::with(&[]);
    for (command, extension, text) in SAMPLES {
        let (piped, text) = (command.replace("{}", "-"), text.replace('\r', ""));
        let clean = terp(&piped, &text);
        let path = folder.path(&format!("my café.{}", extension.to_uppercase()));
        let words = command.split(" --lang").next().unwrap().split(' ');
        let words = Vec::from_iter(words.map(|word| word.replace("{}", path.to_str().unwrap())));
        for bytes in savings(&text).into_iter().chain([text.replace(' ', "\u{A0}").into()]) {
            std::fs::write(&path, &bytes).unwrap();
            assert_eq!(terp(&piped, &bytes).ok(), clean.ok(), "{command} {bytes:?}");
            assert_eq!(run(Command::new(TERP).args(&words), "").ok(), clean.ok());
        }
    }
}

#[test]
fn so_it_is_for_input_that_is_read_by_lines() {
    for (command, text) in DIALOGUES {
        for bytes in savings(text) {
            assert_eq!(terp(command, &bytes).ok(), terp(command, text).ok(), "{command} {bytes:?}");
        }
    }
}

#[test]
fn pasted_characters_are_named() {
    assert_transcript!(
        "check - --lang microcaml --strict",
        ["“a” ^ \"b\"", "\"a” ^ 1", "fun x → x − 1", "let\u{200B} x = 1 in x", "1\u{A0}+ 2"]
    );
}

#[test]
fn fix_undoes_pasting() {
    for (name, pasted, typed) in [
        (
            "a.mc",
            "def f = fun x → x − (−1) × 2;;\n“a” ^ ‘b’;;",
            "def f = fun x -> x - (-1) * 2;;\n\"a\" ^ \"b\";;",
        ),
        (
            "a.mc",
            "\u{200B}let to\u{AD}tal = 1 in\u{FEFF} total ≤ 2；；",
            "let total = 1 in total <= 2;;",
        ),
        ("a.mc", "\"a”;;\n\"b\";;", "\"a\";;\n\"b\";;"),
        ("a.mc", "\"“a” − b\";; (* x → y *)", "\"“a” − b\";; (* x → y *)"),
        ("a.mc", "```ocaml\n1\n```\n", "\n1\n\n"),
        ("a.scm", "```\n1\n```", "\n1\n"),
        ("a.ru", "“a”.length().−(1)\u{200D}", "\"a\".length().-(1)"),
        (
            "a.scm",
            "(deﬁne x ‘(a ’b)) (list x “c” (− 1))",
            "(define x '(a 'b)) (list x \"c\" (- 1))",
        ),
        (
            "a.lalrpop",
            "grammar; pub S = { “a” → f(), \u{200B}\"b\" };",
            "grammar; pub S = { \"a\" => f(), \"b\" };",
        ),
        ("a.cfg", "\u{200B}E → E − n ∣ n | '−'", "E → E - n | n | '−'"),
    ] {
        let folder = Folder::with(&[(name, pasted)]);
        let ran = folder.terp(&format!("check --fix {name}"));
        assert_eq!((ran.code, folder.read(name).as_str()), (0, typed), "{}", ran.stderr);
    }
}

#[test]
fn fix_leaves_quotes_that_have_no_clear_partner() {
    for text in ["“a;;\n\"b\";;", "“say \"a\"”;;"] {
        let folder = Folder::with(&[("a.mc", text)]);
        assert_eq!((folder.terp("check --fix a.mc").code, folder.read("a.mc").as_str()), (1, text));
    }
}

#[test]
fn pasting_is_named_in_automata_and_patterns() {
    for (text, named) in [
        (AUTOMATON.replace("\"sigma\"", "“sigma”"), "U+201C"),
        (AUTOMATON.replace("[0]", "[−1]"), "U+2212"),
        (format!("\u{200B}{AUTOMATON}"), "U+200B"),
        (format!("```json\n{AUTOMATON}```"), "Markdown"),
        ("{sigma = [‘a’]; qs = [0]; q0 = 0; fs = []; delta = []}".into(), "U+2018"),
        ("<structure><state id=“0”/></structure>".into(), "U+201C"),
    ] {
        let ran = terp("regex min @- --message-format json", text);
        ran.fails(2, named);
        assert_eq!(json_lines(&ran.stderr)[0]["fixes"][0]["safe"], true);
    }
    terp("regex match a∗ aa", "").fails(1, "warning[stray-character]: `∗` (U+2217)");
    terp("regex match a\\∗ a∗", "").ok();
}

#[test]
fn what_is_not_text_gets_one_line() {
    for bytes in
        [&b"PK\x03\x04\x14\0"[..], b"\xFF\xD8\xFF\x01\x02\x10", b"%PDF-1.7\n", b"{\\rtf1 x}"]
    {
        for command in ["run --lang scheme", "grammar sets -", "regex min @-"] {
            let ran = terp(command, bytes);
            ran.fails(2, "text");
            assert_eq!(ran.stderr.lines().count(), 1);
        }
    }
}

#[test]
fn carets_line_up() {
    assert_transcript!("check - --lang microcaml", ["\t\"é\" ^\t\"e\u{301}日本\x1b\" ^ nope"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_a_message() {
    for command in ["run", "ast", "trace", "fmt", "check --message-format sarif"] {
        terp(&format!("{command} --lang scheme -e 1 -o /dev/full"), "").fails(2, "no space left");
    }
    for command in [
        "grammar show scheme",
        "grammar generate scheme",
        "regex min a",
        "explain",
        "completions bash",
    ] {
        terp(&format!("{command} -o /dev/full"), "").fails(2, "no space left");
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_source_whole() {
    let text = "1+2;;“a”;;\n".repeat(1000);
    let folder = Folder::with(&[("fix.mc", &text), ("fmt.mc", &text.replace(['“', '”'], "\""))]);
    for (command, name) in [("check --fix", "fix.mc"), ("fmt", "fmt.mc")] {
        let (before, script) =
            (folder.read(name), format!("trap '' XFSZ; ulimit -f 1; \"$0\" {command} {name}"));
        let mut shell = Command::new("sh");
        run(shell.args(["-c", &script, TERP]).current_dir(folder.path("")), "")
            .fails(2, "too large");
        assert_eq!(folder.read(name), before);
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_word_processors_line_break_is_not_passed_over_in_silence() {
    for (command, text) in [
        ("run a.scm", "; one¶(+ 1 1)\n; end\n"),
        ("check --fix a.scm", "; do not run:¶(car 1)\n"),
        ("trace a.rkt", "#lang sicp¶(+ 1 1)"),
        ("run a.ru", "# one¶1.puts();\n2"),
        ("grammar sets a.cfg", "S -> a | b¶S -> c\n"),
        ("grammar check a.y", "%token A B\n%%\ns: A // one¶| B\n;"),
    ] {
        for separator in ["\u{2028}", "\x0B"] {
            let (name, text) = (command.rsplit(' ').next().unwrap(), text.replace('¶', separator));
            let folder = Folder::with(&[(name, &text)]);
            folder.terp(command).fails(0, "a word processor's line break");
            assert_eq!(folder.read(name), text);
        }
    }
    assert_eq!(terp("--lang scheme -", "#| a\u{2028}b |# 1\u{2028}2 ; c\u{2028}").ok(), "1\n2\n");
}

#[test]
fn signs_from_another_keyboard_are_named() {
    terp("--lang sicp -", "#lang sicp\u{200B}\n1").fails(1, "zero-width space");
    terp("grammar check -", "S -> a ｜ b").fails(1, "full-width");
    terp("grammar check -", "S -> a │ b").fails(1, "typeset bar");
    terp("regex match （ab）* abab", "").fails(1, "full-width");
}
