//! `terp fmt`

use crate::support::{Folder, assert_transcript, files_under, terp};

#[test]
fn microcaml() {
    assert_transcript!(
        "fmt - --lang microcaml",
        [
            "def a=(10-3)-2;;def b=10-(3-2);;\n\n\n\n(* why *)\ndef c=((a))*(b+1);; (* beside *)",
            "def describe = fun number -> if number < 0 then \"below nothing\" else if number = 0 then \"nothing at all\" else let half = number / 2 in if half * 2 = number then \"even\" else \"odd\";;",
            "if a then 1 else (* why *)\nif b then 2 else 3",
            "let rec total = fun n -> if n = 0 then 0 else n + total (n - 1) in let answer = total 100 in answer",
        ]
    );
}

#[test]
fn rube() {
    assert_transcript!(
        "fmt - --lang rube",
        [
            "class A<Object def m(x,y) self.f=(x);y end # keep\n\n\ndef n() 1 end end (new A).m(1,2)",
            "c=class def m(n) if n.lt?(1) then \"a long string, to make the line break\" else \"and another one\".+(n.to_s()) end end end;c.new().m(2)",
        ]
    );
}

#[test]
fn scheme() {
    assert_transcript!(
        "fmt - --lang scheme",
        [
            "; top\n(define (sign n) (cond ((< n 0) 'negative) ((= n 0) 'zero) (else 'positive))) ; beside\n\n\n( sign\n1 )",
            "(let loop ((remaining '(1 2 3)) (total 0)) (if (null? remaining) total (loop (cdr remaining) (+ total (car remaining)))))",
        ]
    );
}

#[test]
fn every_program_that_we_have_settles_and_fits() {
    for path in files_under("examples").into_iter().chain(files_under("benches/programs")) {
        let language = match path.extension().and_then(|it| it.to_str()) {
            Some("mc") => "microcaml",
            Some("ru") => "rube",
            Some("scm") => "scheme",
            _ => continue,
        };
        let once = terp(&format!("fmt - --lang {language}"), std::fs::read(&path).unwrap());
        terp(&format!("fmt - --check --lang {language}"), once.ok()).ok();
        let is_one_token = |line: &str| {
            !line.trim().contains(' ') || line.trim().starts_with(['#', ';']) || line.contains("(*")
        };
        assert!(
            once.ok().lines().all(|line| line.chars().count() <= 80 || is_one_token(line)),
            "{path:?}"
        );
    }
}

#[test]
fn check_shows_a_diff_and_changes_nothing() {
    let folder = Folder::with(&[("a.mc", "1+2\n"), ("b.mc", "3\n")]);
    let ran = folder.terp("fmt --check a.mc b.mc");
    assert_eq!(
        (ran.code, ran.stdout.as_str()),
        (1, "--- a.mc\n+++ a.mc\n@@ -1 +1 @@\n-1+2\n+1 + 2\n")
    );
    assert_eq!(folder.read("a.mc"), "1+2\n");
}

#[test]
fn a_broken_file_is_left_and_the_others_are_formatted() {
    let folder = Folder::with(&[("d/a.mc", "1+ +"), ("d/b.scm", "( f )")]);
    folder.terp("fmt d").fails(1, "a.mc");
    assert_eq!([folder.read("d/a.mc"), folder.read("d/b.scm")], ["1+ +", "(f)\n"]);
}

#[test]
fn the_encoding_and_line_ends_are_kept() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let folder = Folder::with(&[]);
    for (old, new) in [
        (utf16("\u{FEFF}\"é\";;\r\n1+2;;"), utf16("\u{FEFF}\"é\";;\r\n1 + 2;;\r\n")),
        (b"\"\xE9\";;\r1+2;;".into(), b"\"\xE9\";;\r1 + 2;;\r".into()),
        ("\u{FEFF}1+2".into(), "\u{FEFF}1 + 2\n".into()),
    ] {
        folder.write("a.mc", old);
        folder.terp("fmt a.mc").ok();
        assert_eq!(std::fs::read(folder.path("a.mc")).unwrap(), new);
    }
}

#[test]
fn deep_nesting_is_formatted_in_proportion() {
    let depth = 20_000;
    for (language, open, close) in [
        ("microcaml", "f (", ")"),
        ("microcaml", "let x = 1 in ", ""),
        ("rube08", "if 1 then 2 else ", " end"),
        ("rube08", "a.m(", ")"),
        ("scheme", "(f ", ")"),
    ] {
        let text = format!("{}1{}", open.repeat(depth), close.repeat(depth));
        assert!(terp(&format!("fmt - --lang {language}"), &text).ok().len() < 50 * text.len());
    }
}

#[test]
fn a_cond_settles_at_once_in_any_column() {
    for width in 30..50 {
        let text = format!("(let (({} (cond (a 1) (else 2)))) 3)", "n".repeat(width));
        let once = terp("fmt - --lang scheme", text);
        assert_eq!(terp("fmt - --lang scheme", once.ok()).ok(), once.ok());
    }
}
