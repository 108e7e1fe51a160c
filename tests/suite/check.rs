//! `terp check`: its messages on beginners' programs, `--fix`, and its formats.

use crate::support::{Folder, assert_transcript, json_lines, terp};

macro_rules! beginners {
    ($($test:ident: $language:literal,)*) => {$(
        #[test]
        fn $test() {
            let text = std::fs::read_to_string(concat!("tests/mistakes/", $language, ".txt")).unwrap();
            let programs: Vec<_> = text.split("----\n").map(str::trim_end).collect();
            assert_transcript!(concat!("check - --lang ", $language), programs);
        }
    )*};
}

beginners! {
    beginners_in_microcaml: "microcaml",
    beginners_in_rube06: "rube06",
    beginners_in_rube08: "rube08",
    beginners_in_scheme: "scheme",
}

#[test]
fn run_shows_the_syntax_errors_that_check_does() {
    let program = "let a = 1 + in\nlet b = (a * 2 in\nif a < b 1 else 2";
    let checked = terp("check - --lang microcaml --message-format json", program).stdout;
    assert_eq!(
        Vec::from_iter(json_lines(&checked).iter().map(|found| found["line"].clone())),
        [1, 2, 3]
    );
    assert_eq!(terp("run --lang microcaml --message-format json", program).stderr, checked);
}

#[test]
fn fix_fixes_what_is_safe_and_leaves_guesses() {
    let folder = Folder::with(&[
        (
            "a.mc",
            "let rec sum_to n = if n == 0 then 0 else n + sum_to (n - 1);;\nsum_to 3 != -1;;\n",
        ),
        ("b.mc", "let width = 1 in widht == 1\n"),
        ("c.ru", "x = 1;\ny = x + 2;\ny.print();\n"),
    ]);
    folder.terp("check .").fails(1, "`terp check --fix` can fix");
    folder.terp("check --fix . a.mc").fails(1, "checked 3 files: 1 error; fixed 9 mistakes");
    assert_eq!(
        folder.read("a.mc"),
        "def sumTo = fun n -> if n = 0 then 0 else n + sumTo (n - 1);;\nsumTo 3 <> (-1);;\n"
    );
    assert_eq!(folder.read("b.mc"), "let width = 1 in widht = 1\n");
    assert_eq!(folder.read("c.ru"), "x = 1;\ny = x.+(2);\ny.print()\n");
    terp("check --fix - --lang microcaml", "1").fails(2, "`--fix` changes files");
}

#[test]
fn fix_keeps_the_encoding_and_the_line_ends() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let saved = |operator: &str| {
        let text = format!("(* é *)\r\n1 {operator} 2\r\n");
        let marked = format!("\u{FEFF}{text}");
        let western = text.chars().map(|character| character as u8).collect();
        [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            western,
            marked.into(),
            text.into(),
        ]
    };
    for (before, after) in saved("==").into_iter().zip(saved("=")) {
        let folder = Folder::with(&[]);
        folder.write("a.mc", before);
        folder.terp("check --fix a.mc --message-format short").ok();
        assert_eq!(std::fs::read(folder.path("a.mc")).unwrap(), after);
    }
}

#[cfg(unix)]
#[test]
fn fix_keeps_permissions_and_links_and_respects_read_only() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("a.mc", "1 == 2"), ("locked.mc", "1 == 2")]);
    set_permissions(folder.path("a.mc"), Permissions::from_mode(0o751)).unwrap();
    set_permissions(folder.path("locked.mc"), Permissions::from_mode(0o444)).unwrap();
    symlink("a.mc", folder.path("link.mc")).unwrap();
    folder
        .terp("check --fix locked.mc link.mc")
        .fails(2, "cannot fix `locked.mc`: it is read-only");
    assert_eq!([folder.read("a.mc"), folder.read("locked.mc")], ["1 = 2", "1 == 2"]);
    assert_eq!(metadata(folder.path("a.mc")).unwrap().permissions().mode() & 0o777, 0o751);
    assert!(folder.path("link.mc").is_symlink());
}

#[test]
fn many_files_are_reported_in_order_however_long_each_takes() {
    let folder = Folder::with(&[]);
    for index in 0..200 {
        folder.write(
            &format!("{index:03}.mc"),
            "1 + ".repeat(if index % 50 == 0 { 20_000 } else { 1 }),
        );
    }
    let found = json_lines(&folder.terp("check . --message-format json").stdout);
    let files = Vec::from_iter(found.iter().map(|found| found["file"].as_str().unwrap()));
    assert!(files.len() == 200 && files.is_sorted(), "{files:?}");
}

#[test]
fn errors_on_every_line_are_each_found() {
    for (language, line) in [
        ("rube08", "x = 1 + 1;\n"),
        ("scheme", "(define (f x) (+ x 1)\n"),
        ("microcaml", "def f = (1 + ;;\n"),
    ] {
        let ran = terp(
            &format!("check - --lang {language} --message-format json"),
            line.repeat(6000) + "1",
        );
        let lines = Vec::from_iter(
            json_lines(&ran.stdout).iter().map(|found| found["line"].as_u64().unwrap()),
        );
        assert_eq!(lines, Vec::from_iter(1..=6000), "{language}");
    }
}

#[test]
fn a_path_that_the_guards_rule_out_is_not_reported() {
    let warnings = |guard: &str| {
        let program = format!(
            "fun n -> let v = if n > 0 then n else \"none\" in if {guard} then v + 1 else 0"
        );
        terp("check - --lang microcaml --message-format short", program)
            .stdout
            .matches("warning[type-mismatch]")
            .count()
    };
    assert_eq!(["n > 0", "0 < n", "n >= 1", "n = 7", "not (n <= 0)"].map(warnings), [0; 5]);
    assert_eq!(["n >= 0", "n <> 0", "n < 7"].map(warnings), [1; 3]);
    let scheme = "(define (div a b) (if (= b 0) 'none (/ a b))) (define (f b) (if (> b 0) (+ 1 (div 1 b)) 0))";
    assert_eq!(terp("check - --lang scheme --message-format short", scheme).ok(), "");
}

#[test]
fn a_call_that_fails_for_only_one_of_its_callees_is_a_warning() {
    let program = "fun b -> (if b then (fun x -> x + 1) else (fun x -> x)) true";
    let found = json_lines(&terp("check - --lang microcaml --message-format json", program).stdout);
    assert_eq!(Vec::from_iter(found.iter().map(|found| &found["severity"])), ["warning"]);
}

#[test]
fn a_run_that_meets_an_unbound_name_offers_the_nearest() {
    terp("run --lang microcaml", "let width = 1 in widht").fails(1, "did you mean `width`?");
}

#[test]
fn fix_changes_nothing_on_the_strength_of_a_guess() {
    for program in ["A.new A(3)", "x = 1 x.length"] {
        let folder = Folder::with(&[("a.ru", program)]);
        assert_eq!(folder.terp("check --fix --lang rube08 a.ru").code, 1);
        assert_eq!(folder.read("a.ru"), program);
    }
}

#[test]
fn a_failed_run_names_the_mistake_behind_it() {
    let endless = "def fact = fun n -> if n = 0 then 1 else n * fact n-1;; fact 5";
    let ran = terp("run --lang microcaml --max-depth 100", endless);
    assert!(ran.stderr.contains("this is `(fact n) - 1`"), "{}", ran.stderr);
    assert!(ran.stderr.contains("write `fact (n-1)`") && !ran.stderr.contains("--max-depth"));

    let infix = terp("run --lang scheme", "(define (f a b) (a < b)) (f (car (list 1)) 2)");
    assert!(infix.stderr.contains("write `(< a b)`"), "{}", infix.stderr);
}

#[test]
fn lines_with_no_semicolons_between_them_are_read_as_rube08() {
    let found = json_lines(
        &terp("check - --lang rube --message-format json", "x = 1\ny = 2\nx.+(y)").stdout,
    );
    let added = Vec::from_iter(found.iter().map(|found| &found["fixes"][0]["edits"][0]["text"]));
    assert_eq!(added, [";", ";"]);
}

#[test]
fn a_name_that_the_program_redefines_gets_no_false_warning() {
    let own_division = "x = class def /(n) n end end; x.new()./(0)";
    let hidden = "let rec g = fun n -> n || (let g = fun x -> x in g true) in g true";
    for (language, program, code) in
        [("rube08", own_division, "division-by-zero"), ("microcaml", hidden, "no-short-circuit")]
    {
        let said = terp(&format!("check --lang {language} -"), program).stderr;
        assert!(said.contains("no errors") && !said.contains(code), "{said}");
    }
}

#[test]
fn a_missing_file_that_may_never_be_loaded_is_only_a_warning() {
    let folder = Folder::with(&[("a.scm", r#"(and #f (load "missing.scm"))"#)]);
    folder.terp("check a.scm").fails(0, "warning");
}

#[test]
fn the_output_never_replaces_the_grammar() {
    let grammar = terp("grammar show microcaml", "").stdout;
    let folder = Folder::with(&[("my.lalrpop", &grammar), ("a.mc", "1")]);
    for command in ["check a.mc", "repl microcaml"] {
        folder.terp(&format!("{command} --grammar my.lalrpop -o my.lalrpop")).fails(2, "an input");
    }
    assert_eq!(folder.read("my.lalrpop"), grammar);
}

#[test]
fn a_recursion_with_no_base_case_is_named_and_gets_no_advice_to_raise_a_limit() {
    for (language, text) in [
        ("microcaml", "def p = fun n -> n * p (n - 1);; p 3"),
        (
            "microcaml",
            "def p = fun a -> fun b -> if a then 1 + (p b) a else 2 + (p true) b;; (p true) true",
        ),
        ("rube08", "A = class def m(n) n.*(self.m(n.-(1))) end end; A.new().m(3)"),
        ("scheme", "(define (p n) (* n (p (- n 1)))) (p 3)"),
    ] {
        let said = |command: &str| {
            let ran = crate::support::terp(&format!("{command} --lang {language} -"), text);
            ran.stdout + &ran.stderr
        };
        let run = said("run --max-depth 100");
        assert!(said("check").contains("no path ends") && run.contains("no path ends"), "{text}");
        assert!(!run.contains("raises the limit"), "{run}");
    }
    for text in [
        "(define (loop n) (display n) (loop (+ n 1)))",
        "(define (from n) (cons-stream n (from (+ n 1))))",
        "(define (f n) (or (= n 0) (f (- n 1))))",
    ] {
        assert!(
            !crate::support::terp("check --lang sicp -", text).stdout.contains("warning"),
            "{text}"
        );
    }
}

#[test]
fn a_failed_run_says_what_the_language_does_differently() {
    let own_streams = "(define (cons-stream a b) (cons a (lambda () b)))";
    for (language, text, note) in [
        (
            "sicp",
            format!("{own_streams} (define (from n) (cons-stream n (from (+ n 1)))) (from 1)"),
            "must be a macro",
        ),
        ("sicp", format!("{own_streams} (define ones (cons-stream 1 ones))"), "must be a macro"),
        ("rube08", "3 > 2".into(), "`a.gt?(b)`"),
        ("rube08", "3 <= 2".into(), "`a.le?(b)`"),
        (
            "microcaml",
            "let f = fun n -> 1 / n = 1 in true || f 0".into(),
            "runs both sides of `||`",
        ),
        ("microcaml", "false && 1".into(), "runs both sides of `&&`"),
    ] {
        crate::support::terp(&format!("run --max-depth 100 --lang {language} -"), text)
            .fails(1, note);
    }
    assert!(
        !crate::support::terp("run --lang microcaml -", "false || 1").stderr.contains("both sides")
    );
}
