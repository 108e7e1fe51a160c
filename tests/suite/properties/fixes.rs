//! What `--fix` and `fmt` must never do to a program.

use fastrand::Rng;
use terp::{Limits, Source};

use super::{language, source};
use crate::support::Folder;

/// The text after `--fix`, and what it prints if it then has no error.
fn fixed(name: &str, text: &str) -> (String, Option<String>) {
    let program = language(name).program(source(text));
    let program = program.fix().map_or(program.clone(), |it| language(name).program(it.source));
    let is_sound = !program.check().iter().any(|found| found.is_error());
    (program.source().text().into(), is_sound.then(|| program.run(Limits::default()).output))
}

/// A sum of products as Ruby writes it, with any spacing, and its value there.
fn arithmetic(random: &mut Rng, depth: usize) -> (String, i64) {
    let (mut text, mut sum, mut product) = (String::new(), 0, 1);
    for index in 0..random.usize(2..5) {
        let operator = if index == 0 { "" } else { ["+", "-", "*"][random.usize(..3)] };
        let (operand, value) = match random.u8(..6) {
            0 if depth > 0 => {
                let (inner, value) = arithmetic(random, depth - 1);
                (format!("({inner})"), value)
            }
            1 => ("lo.*(1).+(0).+(0)".into(), 2),
            2 => ("lo".into(), 2),
            3 => ("hi".into(), 8),
            digit => (digit.to_string(), digit.into()),
        };
        (sum, product) = match operator {
            "+" => (sum + product, value),
            "-" => (sum + product, -value),
            _ => (sum, product * value),
        };
        let mut space = || [" ", " ", " ", " ", " ", "", "", " # note\n"][random.usize(..8)];
        text += &[space().trim_end_matches("# note\n"), operator, space(), &operand].concat();
    }
    (text, sum + product)
}

#[test]
fn fixed_arithmetic_has_the_value_that_it_has_in_ruby() {
    let (mut random, mut fixed_whole) = (Rng::with_seed(330), 0);
    for _ in 0..400 {
        let (expression, value) = arithmetic(&mut random, 1);
        let text = format!("lo = 2; hi = 8; {expression}");
        let (new, output) = fixed("rube08", &text);
        assert_eq!(new.matches("# note").count(), text.matches("# note").count(), "{text}");
        if let Some(output) = output {
            assert_eq!(output, format!("{value}\n"), "{text}\n{new}");
            fixed_whole += 1;
        }
    }
    assert!(fixed_whole > 40, "only {fixed_whole} were fixed");
}

/// Each has a mistake with a safe fix. Then comes what it prints in the language that it is written in.
const FIXABLE: &[(&str, &str, &str)] = &[
    ("microcaml", "let rec f = fun n -> n ;; f 1", "1"),
    ("microcaml", "def rec f = fun n -> n ;; f 2", "2"),
    ("microcaml", "let f x y = x - y in ( f 5 ) 2", "3"),
    ("microcaml", "let f = fun n -> if n = 0 then 4 else f ( n - 1 ) in f 1", "4"),
    ("microcaml", "( - 7 ) + 12", "5"),
    ("microcaml", "1_000 + 1", "1001"),
    ("microcaml", "( -1_000 ) + 1", "-999"),
    ("microcaml", "let a_b = 6 in a_b ;", "6"),
    ("microcaml", "1 == 1 and 2 != 2 or True", "true"),
    ("microcaml", "if false then 1 elif true then 6 else 3", "6"),
    ("microcaml", "1 + if true then 6 else 3", "7"),
    ("microcaml", "true = if true then true else true and false", "true"),
    ("microcaml", "( fun x => x ) “é”", "\"é\""),
    ("microcaml", "{ a = 8 ; } . a", "8"),
    ("rube08", "A = class def m ( ) 9 ; end end ; new A . m", "9"),
    ("rube08", "if nil then 1 elsif 1 then 10 else 3 end", "10"),
    ("rube08", "20 - 4 - 3 - 2", "11"),
    ("rube08", "lo = 2 ; hi = 8 ; hi - lo+1", "7"),
    ("rube06", "class A def m ( ) self . f = 12 end end A . new ( ) . m ( )", "12"),
    ("scheme", "( if true ( 6 + 7 ) 0 )", "13"),
];

#[test]
fn a_comment_in_any_gap_is_kept_and_changes_no_value() {
    for &(name, text, value) in FIXABLE {
        let comment = match name {
            "microcaml" => " (* keep *) ",
            "scheme" => " ; keep\n",
            _ => " # keep\n",
        };
        let expected = format!("{value}\n");
        let (new, output) = fixed(name, text);
        // Where one cannot be sure, it is left for the user.
        assert!(
            output == Some(expected.clone())
                || text.contains(" lo+1")
                || text.ends_with("and false"),
            "{new}"
        );
        for (gap, _) in text.match_indices(' ') {
            let commented = [&text[..gap], comment, &text[gap + 1..]].concat();
            let (new, output) = fixed(name, &commented);
            assert!(new.contains(comment.trim()), "{commented}\n{new}");
            assert!(output.is_none_or(|it| it == expected), "{commented}\n{new}");
        }
    }
}

#[test]
fn a_fix_that_might_change_the_meaning_is_only_offered() {
    for (name, text) in [
        ("microcaml", "0xff_ff"),
        ("microcaml", "-1e3"),
        ("microcaml", "let n = (fun y -> n) 1 in n"),
        ("rube08", "\"ab\".length+1"),
        ("rube08", "lo = 2; lo+1 * 2"),
    ] {
        assert_eq!(fixed(name, text), (text.into(), None));
    }
}

#[test]
fn bytes_of_an_unknown_encoding_are_kept() {
    // Letters of Shift-JIS and CP866, whose bytes look like a space, a dash or a quote in Windows-1252.
    for letters in [&b"\x82\xA0"[..], b"\xA4\xA0", b"\x96\xBC", b"\x93\xFA\x96\x7B", b"\x81\x85"] {
        for (name, text) in [
            ("a.mc", "(* @*) 1  ==  1 (* @ *)"),
            ("a.ru", "1 + 2 # @\n"),
            ("a.scm", "(if  true 1 2) ; @\n"),
            ("b.mc", "let @ = 1 in 2"),
            ("b.scm", "(define  (f x@) 1)"),
        ] {
            let saved = Vec::from_iter(text.as_bytes().split(|&it| it == b'@')).join(letters);
            let foreign =
                |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(|it| !it.is_ascii()));
            assert!(Source::decode(name, saved.clone()).is_ok());
            let folder = Folder::with(&[]);
            folder.write(name, &saved);
            for command in ["check --fix", "fmt"] {
                folder.terp(&format!("{command} {name}"));
                assert_eq!(
                    foreign(&std::fs::read(folder.path(name)).unwrap()),
                    foreign(&saved),
                    "{command} {text} {letters:?}"
                );
            }
        }
    }
}
