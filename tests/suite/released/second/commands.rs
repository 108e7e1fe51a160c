//! The commands, their flags and exit codes, the columns of their CSV, and the codes of
//! diagnostics.

use std::process::Command;

use crate::support::{Folder, Ran, TERP, run, terp};

const FILES: &[(&str, &str)] = &[
    ("good.mc", "10 - 3 - 2;;\n"),
    ("bad.mc", "1 + true;;\n"),
    ("load.scm", "(load \"half.scm\") (half 3)"),
    ("half.scm", "(define (half n) (/ n 2))"),
    ("racket.rkt", "(* 6 7)"),
    ("chez.ss", "(* 6 7)"),
    ("sum.cfg", "E -> E + n | n\n"),
    ("odd.cfg", "E -> E + E | n\n"),
    ("list.cfg", "S -> a S | ε\n"),
    ("twice.cfg", "S -> a S | a\n"),
    ("list.ebnf", "S = \"a\", { \"a\" } ;\n"),
    ("list.y", "%token A\n%%\ns: A | s A;\n"),
    ("list.mly", "%token A\n%start s\n%type <unit> s\n%%\ns: A { () } | s A { () }\n"),
    ("right.txt", "     a\n-> p q\n*  q q\n"),
    ("choice.txt", "     a\n-> p {p,q}\n*  q -\n"),
    ("wrong.txt", "a*"),
    ("class/1.txt", "aa*"),
    ("broken.txt", "("),
];

/// An exit code, a command with any standard input after `<`, and some of its standard output.
/// After `!` comes some of its standard error instead.
const CASES: &str = r#"
0 ¦ run --lang microcaml24 -e '{x = 42}.x' ¦ 42
1 ¦ run --lang microcaml24 -e '{x = 42}.y' ¦ ! SelectError
0 ¦ run --lang sicp -e '(let* ((x 6)) (* x 7))' ¦ 42
0 ¦ run load.scm ¦ 3/2
0 ¦ run racket.rkt ¦ 42
0 ¦ run chez.ss ¦ 42
0 ¦ run --lang sicp --seed 1 -e '(random 1)' ¦ 0
0 ¦ repl sicp --seed 1 < (* 6 7) ¦ 42
0 ¦ repl microcaml24 < {x = 42}.x ¦ 42
0 ¦ trace good.mc --seed 1 ¦ SUB
0 ¦ course mutop --lang microcaml24 --seed 1 < def x = 3;; ¦ val x = Int 3
2 ¦ run --lang sicp --watch ¦ ! standard input
2 ¦ check - --lang sicp --watch ¦ ! standard input
2 ¦ tokens --lang sicp --watch ¦ ! standard input
2 ¦ ast --lang sicp --watch ¦ ! standard input
2 ¦ trace --lang sicp --watch ¦ ! standard input
1 ¦ lsp --clientProcessId 1 ¦
1 ¦ lsp --stdio --clientProcessId=1 --lang sicp ¦
0 ¦ regex equiv --notation textbook 'a+λ' 'λ∪a' ¦
0 ¦ regex match --notation regex 'a+' aa ¦ accept
0 ¦ regex subset 'aa' 'a*' ¦
1 ¦ regex subset 'a|bb' a ¦ "bb"
2 ¦ regex subset ( a ¦ ! IllegalExpression
0 ¦ regex complement 'a*' --alphabet ab --stats ¦ 2 states, 4 transitions
0 ¦ regex complement 0 --alphabet 0,1 --format json ¦ "1"
0 ¦ regex complement a --alphabet a-c --steps --method rounds --no-dead ¦ c
0 ¦ regex reverse 'ab*' --stats --no-dead ¦ 2 states, 2 transitions
0 ¦ regex reverse ab --steps --method table --format dot ¦ digraph
0 ¦ regex union a b --stats --no-dead ¦ 2 states, 2 transitions
0 ¦ regex union a b --steps --method rounds --format svg ¦ <svg
0 ¦ regex intersect 'a*' 'aa' --stats --no-dead ¦ 3 states, 2 transitions
0 ¦ regex intersect a a --steps --method table --format ocaml ¦ delta
0 ¦ regex minus 'a*' 'aa*' --stats --no-dead ¦ 1 states, 0 transitions
0 ¦ regex minus a b --steps --method rounds --format jff ¦ <structure>
0 ¦ regex nfa a --method rounds --format tikz ¦ tikzpicture
0 ¦ regex dfa a --method table --format tex ¦ tikzpicture
0 ¦ regex min a --method table-filling ¦ a
0 ¦ regex pattern @right.txt --steps ¦ a
0 ¦ regex equiv @right.txt @class/1.txt ¦
0 ¦ regex grade 'aa*' right.txt choice.txt class ¦ right
0 ¦ regex grade @class/1.txt right.txt --require dfa,complete,minimal --format table ¦ right
1 ¦ regex grade 'aa*' choice.txt --require dfa ¦ wrong
1 ¦ regex grade 'aa*' wrong.txt broken.txt ¦ unreadable
0 ¦ regex grade 'aa*' right.txt --format csv ¦ file,verdict,witness,accepted_by,states,dfa,complete,minimal,notes
0 ¦ regex grade 'aa*' right.txt --format csv ¦ right.txt,right,,,2,yes,yes,yes,
2 ¦ regex grade ( right.txt ¦ ! IllegalExpression
2 ¦ regex grade a missing.txt ¦ ! missing.txt
0 ¦ grammar show microcaml24 ¦ grammar(
0 ¦ grammar show sicp ¦ grammar(
0 ¦ check list.ebnf list.y list.mly ¦
0 ¦ grammar parse list.ebnf -e 'a a' --notation ebnf ¦ a
0 ¦ grammar parse list.y -e 'A A' --notation yacc ¦ A
0 ¦ grammar parse list.y -e 'A A' --notation bison ¦ A
0 ¦ grammar parse list.mly -e 'A A' --notation ocamlyacc ¦ A
0 ¦ grammar parse list.mly -e 'A A' --notation menhir ¦ A
0 ¦ grammar parse - -e '[ a ] *' --notation bnf < S -> [ a ] * ¦ *
0 ¦ grammar parse - -e a --notation LALRPOP < grammar; pub S = { "a" }; ¦ a
0 ¦ grammar parse list.cfg -e a --steps=ll ¦ S
0 ¦ grammar parse sum.cfg -e n --steps=rightmost ¦ E
0 ¦ grammar parse sum.cfg -e n --kind slr1 ¦ shift
0 ¦ grammar parse list.cfg -e a --kind ll1 ¦ S
0 ¦ grammar classify sum.cfg --format table ¦ LALR(1)
0 ¦ grammar classify odd.cfg ¦ LR(1)
0 ¦ grammar table sum.cfg ¦ GOTO
0 ¦ grammar table list.cfg --kind ll1 --format table ¦ S
0 ¦ grammar table sum.cfg --kind lr0 --format text ¦ E
0 ¦ grammar table sum.cfg --kind SLR1 --format markdown ¦ |
0 ¦ grammar table sum.cfg --kind slr --format md ¦ |
0 ¦ grammar table sum.cfg --kind lalr1 --format latex ¦ \begin
0 ¦ grammar table sum.cfg --kind lalr --format tex ¦ \begin
0 ¦ grammar table odd.cfg --kind lr1 ¦ E
0 ¦ grammar states sum.cfg --format text ¦ E
0 ¦ grammar states sum.cfg --kind lr0 --format dot ¦ digraph
0 ¦ grammar states sum.cfg --kind slr1 --format gv ¦ digraph
0 ¦ grammar states sum.cfg --kind lr1 --format svg ¦ <svg
2 ¦ grammar states sum.cfg --kind ll1 ¦
0 ¦ grammar diff twice.cfg list.ebnf --format table --max-length 4 ¦ right
1 ¦ grammar diff twice.cfg list.ebnf list.cfg --max-length 4 ¦ wrong
1 ¦ grammar diff twice.cfg list.cfg --format csv ¦ file,verdict,witness,accepted_by,notes
0 ¦ grammar rewrite list.cfg --no-empty --format bnf ¦ ->
0 ¦ grammar rewrite sum.cfg --chomsky ¦ ->
0 ¦ grammar rewrite sum.cfg --format ebnf ¦ E
0 ¦ grammar generate microcaml24 -n 1 --lexer microcaml24 ¦
0 ¦ test --cases 0 --seed 1 --timeout 60 --program scanner -- TERP course scanner ¦
1 ¦ test --cases 0 --timeout 60 --program parser --format text -- TERP course scanner ¦
1 ¦ test --cases 0 --timeout 60 --program parser --format table -- TERP course scanner ¦
0 ¦ test --cases 0 --timeout 60 --program interpreter --format csv -- TERP course interpreter ¦ folder,verdict,faults,open,notes
2 ¦ test class ¦ ! class
"#;

/// Runs a command line in a fresh copy of the files. The word `TERP` is the binary.
pub(super) fn in_folder(line: &str) -> Ran {
    let (folder, (command, input)) =
        (Folder::with(FILES), line.split_once(" < ").unwrap_or((line, "")));
    let words = shlex::split(command).unwrap();
    let words = words.iter().map(|word| if word == "TERP" { TERP } else { word.as_str() });
    run(Command::new(TERP).args(words).current_dir(folder.path("")), input)
}

#[test]
fn commands_flags_and_exit_codes() {
    let mut broken = Vec::new();
    for case in CASES.trim().lines() {
        let [code, line, wanted] = Vec::from_iter(case.split('¦').map(str::trim))[..] else {
            panic!("{case}")
        };
        let ran = in_folder(line);
        let (stream, wanted) =
            wanted.strip_prefix("! ").map_or((&ran.stdout, wanted), |it| (&ran.stderr, it));
        if ran.code.to_string() != code || !stream.contains(wanted) {
            broken.push(format!("{case}\n{ran:?}"));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n\n"));
}

#[test]
fn programs_are_read_by_a_changed_grammar() {
    let folder = Folder::with(FILES);
    let changed = terp("grammar show microcaml", "").ok().replace("\"let\"", "\"val\"");
    folder.write("my.lalrpop", changed);
    folder.write("my.mc", "val x = 6 in x * 7;;\n");
    for (command, wanted) in [
        ("run my.mc", "42"),
        ("check my.mc", ""),
        ("tokens my.mc", "Tok_Int 6"),
        ("ast my.mc", "Let"),
        ("trace my.mc", "LET"),
        ("repl microcaml", "42"),
    ] {
        let command = format!("{command} --grammar my.lalrpop");
        let ran = folder.terp_with_input(&command, "val x = 42 in x");
        assert!(ran.code == 0 && ran.stdout.contains(wanted), "{command}: {ran:?}");
    }
}

#[test]
fn the_extension_of_the_output_picks_the_format() {
    let folder = Folder::with(FILES);
    for (command, file, wanted) in [
        ("regex min a", "min.tex", "tikzpicture"),
        ("regex grade aa* right.txt", "marks.csv", "file,verdict,"),
        ("regex grade aa* right.txt", "marks.json", "\"verdict\""),
        ("grammar diff twice.cfg list.ebnf list.ebnf --max-length 4", "diff.csv", "file,verdict,"),
        ("grammar classify sum.cfg", "class.json", "\"lalr1\""),
        ("grammar table sum.cfg", "table.md", "|"),
        ("grammar table sum.cfg", "table.tex", "\\begin"),
        ("grammar states sum.cfg", "states.svg", "<svg"),
        ("grammar rewrite sum.cfg", "out.bnf", "->"),
    ] {
        assert_eq!(folder.terp(&format!("{command} -o {file}")).code, 0, "{command}");
        assert!(folder.read(file).contains(wanted), "{command} -o {file}");
    }
}

const CODES: &str = "
    cannot-load discarded-value dropped-remainder endless-recursion expansion-limit grammar-reading
    hidden-procedure malformed-action missing-label outside-alphabet quoted-pattern table-reading
    textbook-notation useless-token";

#[test]
fn diagnostic_codes() {
    for code in CODES.split_whitespace() {
        assert_eq!(terp(&format!("explain {code}"), "").ok().lines().next(), Some(code));
    }
}
