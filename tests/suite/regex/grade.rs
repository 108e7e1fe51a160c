//! `terp regex grade`

use serde_json::{Value, json};

use super::jflap;
use crate::support::{Folder, json_lines};

/// The key is "ends in b".
fn class() -> Folder {
    let folder = Folder::with(&[
        ("class/key.txt", "(a|b)*b"),
        ("class/1/minimal.csv", ",a,b\n->p,p,q\n*q,p,q"),
        ("class/2/spare.txt", "  a b\n->p r q\n*q p q\nr p q"),
        ("class/3/nfa.jff", &jflap(&["0 p initial", "1 q final"], &["0 0 a", "0 0 b", "0 1 b"])),
        ("class/4/gap.jff", &jflap(&["0 p initial", "1 q final", "2 lost"], &["0 0 a", "0 1 b"])),
        ("class/5/pattern.txt", "(a+b)*b\n"),
        ("class/6/word.jff", &jflap(&["0 p initial final"], &["0 0 a,b"])),
        ("class/7/cut.jff", "<structure><type>fa"),
        ("class/.hidden", ""),
    ]);
    folder.write("class/8/scan.pdf", b"%PDF\0\0\xff");
    folder
}

fn verdicts(folder: &Folder, arguments: &str) -> String {
    let ran = folder.terp(&format!("regex grade @class/key.txt class --format json {arguments}"));
    assert_eq!((ran.code, ran.stderr.as_str()), (1, ""));
    json_lines(&ran.stdout).iter().map(|row| &row["verdict"].as_str().unwrap()[..1]).collect()
}

#[test]
fn each_file_gets_a_row_and_a_verdict() {
    let folder = class();
    assert_eq!(verdicts(&folder, ""), "rrrwwwuu");
    assert_eq!(verdicts(&folder, "--notation textbook"), "rrrwrwuu");
    assert_eq!(verdicts(&folder, "--notation textbook --require dfa"), "rrwwwwuu");
    assert_eq!(verdicts(&folder, "--require complete,minimal --alphabet ab"), "rwwwwwuu");
    let ran = folder.terp("regex grade @class/key.txt class");
    assert_eq!(ran.stderr, "graded 8 files: 3 right, 3 wrong, 2 unreadable\n");
    insta::assert_snapshot!(ran.stdout.replace('\\', "/"));
}

#[test]
fn json_names_the_witness_its_side_and_the_offending_states() {
    let ran = class().terp("regex grade (a|b)*b class/4/gap.jff --format json");
    let flaw = |lacks, state, message| json!({"lacks": lacks, "state": state, "message": message});
    let expected = json!({
        "file": "class/4/gap.jff", "verdict": "wrong", "witness": "bb", "accepted_by": "key",
        "states": 3, "dfa": true, "complete": false, "minimal": false, "error": Value::Null, "warnings": [],
        "flaws": [flaw("complete", "q", "q has no transition on a"), flaw("minimal", "lost", "lost cannot be reached")],
    });
    assert_eq!(json_lines(&ran.stdout), [expected]);
}

#[test]
fn no_cell_of_csv_is_a_formula() {
    let folder = Folder::with(&[("=1+1", "  0\n->*=p() -"), ("@a,b", "0|00")]);
    let ran = folder.terp("regex grade 0 =1+1 @a,b --format csv");
    let rows = [
        "'=1+1,wrong,\"\"\"\"\"\",answer,1,yes,no,yes,'=p() has no transition on 0",
        "\"'@a,b\",wrong,\"\"\"00\"\"\",answer,,no,no,no,it is a pattern",
    ];
    assert_eq!(Vec::from_iter(ran.stdout.lines().skip(1)), rows);
}

#[test]
fn the_exit_code_tells_a_wrong_answer_from_a_wrong_command() {
    let folder = class();
    for _ in 0..2 {
        folder.terp("regex grade (a|b)*b class/1 -o class/1/marks.csv").fails(0, "1 right");
        assert_eq!(folder.read("class/1/marks.csv").lines().count(), 2);
    }
    let ran = folder.terp("regex grade (a|b)*b class/9 class/2");
    ran.fails(2, "cannot read `class/9`");
    assert!(ran.stdout.contains("right"));
    folder.terp("regex grade @class/7/cut.jff class").fails(2, "not valid XML");
    folder.terp("regex grade a class/key.txt -o class/key.txt").fails(2, "is an input");
    folder.terp("regex grade a class -o class/2/spare.txt").fails(2, "is an input");
}

#[test]
fn the_other_reading_is_of_the_key_too() {
    let folder = Folder::with(&[("same", "(a+b)*a"), ("ours", "(a|b)*a"), ("said", "R=(a|b)*a")]);
    let notes = |file| folder.terp(&format!("regex grade (a+b)*a {file}")).stdout;
    assert!(!notes("same").contains("its language is"));
    assert!(notes("ours").contains("its language is right"));
    assert!(notes("said").contains("symbols that the key lacks"));
}

#[test]
fn one_answer_has_only_so_much_work() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    let cycles = primes.map(|length| format!("(a{{{length}}})*a{{1,{}}}", length - 1));
    let folder = crate::support::Folder::with(&[("1.txt", &cycles.join("|")), ("2.txt", "aa*")]);
    let ran = folder.terp("regex grade a+ 1.txt 2.txt --max-states 50000");
    assert!(
        ran.stdout.contains("more work than one answer") && ran.stdout.contains("right"),
        "{ran:?}"
    );
}
