//! The commands, their flags and exit codes, and the codes of diagnostics.

use std::process::Command;

use crate::support::{Folder, Ran, TERP, run, terp};

const FILES: &[(&str, &str)] = &[
    ("good.mc", "6 * 7;;\n"),
    ("untidy.mc", "6*7;;"),
    ("unused.mc", "let x = 1 in 2;;\n"),
    ("mendable.mc", "def rec f = fun x -> x;;\n"),
    ("bad.mc", "1 + true;;\n"),
    ("deep.mc", "def f = fun n -> 1 + f (n + 1);; f 0"),
    ("old.ru", "class A < Object end new A"),
    ("new.ru", "x = 42; x.print()"),
    ("good.scm", "(display 42)"),
    ("sum.cfg", "E -> E + T | T\nT -> n | n !\n"),
    ("odd.cfg", "E -> E + E | n\n"),
    ("gated.lalrpop", "grammar;\npub S = { \"a\", #[cfg(feature = \"b\")] \"b\" };\n"),
    (
        "a.json",
        r#"{"sigma": ["a"], "qs": [0, 1, 2], "q0": 0, "fs": [2], "delta": [[0, "a", 1], [1, null, 2]]}"#,
    ),
];

/// An exit code, a command with any standard input after `<`, and some of its standard output.
/// After `!` comes some of its standard error instead.
const CASES: &str = r#"
0 ¦ --help ¦ check
0 ¦ -h ¦ check
0 ¦ help run ¦ --quiet
0 ¦ --version ¦ terp
0 ¦ -V ¦ terp
2 ¦ ¦ ! check
2 ¦ run --no-such-flag ¦ ! --no-such-flag
0 ¦ good.mc ¦ 42
0 ¦ run good.mc ¦ 42
0 ¦ run old.ru ¦ {A
0 ¦ run -q new.ru ¦ 42
0 ¦ run --quiet good.scm ¦ 42
0 ¦ run --lang microcaml -e '6 * 7' ¦ 42
0 ¦ --lang rube -e '6.*(7)' ¦ 42
0 ¦ run - --lang rube06 < true ¦ true
0 ¦ run --lang rube08 < x = 42 ¦ 42
0 ¦ run --lang scheme --strict < (* 6 7);; ¦ 42
1 ¦ run --lang scheme --strict < (let ((x 1)) x);; ¦ ! [extension]
1 ¦ run bad.mc ¦ ! TypeError
2 ¦ run missing.mc ¦ ! missing.mc
2 ¦ run -e 1 ¦ ! --lang
1 ¦ run deep.mc --max-depth 9 ¦ ! [depth-limit]
1 ¦ run deep.mc --max-steps 9 ¦ ! [step-limit]
1 ¦ run deep.mc --max-memory 1 ¦ ! [memory-limit]
1 ¦ run bad.mc --color always ¦ ! ␛[
1 ¦ run bad.mc --color never --message-format human ¦ ! error[type-mismatch]
1 ¦ run bad.mc --color auto --message-format short ¦ ! bad.mc:1:5: error[type-mismatch]:
0 ¦ run good.mc -o - ¦ 42
0 ¦ run good.mc --output - ¦ 42
0 ¦ check good.mc good.scm old.ru new.ru sum.cfg ¦
1 ¦ check . --message-format short ¦ bad.mc:1:5: error[type-mismatch]:
1 ¦ check - --lang microcaml < x ¦ ! [unbound-variable]
1 ¦ check -e x --lang scheme ¦ ! [unbound-variable]
0 ¦ check unused.mc ¦ ! warning[unused-binding]
1 ¦ check unused.mc --deny-warnings ¦ ! [unused-binding]
1 ¦ check mendable.mc ¦ ! [needless-rec]
0 ¦ check mendable.mc --fix ¦
2 ¦ check missing.mc ¦ ! missing.mc
0 ¦ repl microcaml --max-depth 9 --max-steps 9 --max-memory 9 < 6 * 7 ¦ 42
0 ¦ repl --lang scheme < (car 1) ¦ ! [type-mismatch]
0 ¦ repl microcaml < :load good.mc ¦ 42
0 ¦ repl microcaml < :ast 1 ¦ Value (Int 1)
0 ¦ repl microcaml < :tokens 1 ¦ [Tok_Int 1]
0 ¦ repl microcaml < :trace 1 ¦ INT
0 ¦ repl microcaml < def x = 1;;␊:env␊:quit ¦ x = 1␊x = 1
0 ¦ repl microcaml < :help ¦ :quit
0 ¦ tokens good.mc ¦ [Tok_Int 6; Tok_Mult; Tok_Int 7; Tok_DoubleSemi]
0 ¦ tokens --format text --lang microcaml -e x ¦ [Tok_ID "x"]
1 ¦ tokens --lang microcaml < $ ¦ ! InvalidInputException
0 ¦ ast good.mc ¦ Binop (Mult, Value (Int 6), Value (Int 7))
0 ¦ ast --format text --lang rube06 -e 'new A' ¦ ENew "A"
0 ¦ ast good.mc --format tree ¦ └─ Value (Int 7)
0 ¦ ast good.mc --format dot ¦ digraph
0 ¦ ast good.mc --format svg ¦ <svg
1 ¦ ast --lang microcaml < 1 + ¦ ! [unexpected-end]
0 ¦ trace good.mc --depth 2 --max-size 9 --max-depth 9 --max-steps 9 --max-memory 9 ¦ MULT
0 ¦ trace --format text --lang microcaml -e 1 ¦ INT
0 ¦ trace good.mc --format latex ¦ \begin
0 ¦ trace good.mc --format tex ¦ \begin
0 ¦ trace good.mc --format svg ¦ <svg
1 ¦ trace bad.mc ¦ ADD
0 ¦ fmt good.mc --check ¦
1 ¦ fmt untidy.mc --check ¦ +6 * 7;;
0 ¦ fmt untidy.mc ¦
0 ¦ fmt - --lang scheme < ( f  x ) ¦ (f x)
0 ¦ fmt --lang microcaml -e 1+2 ¦ 1 + 2
0 ¦ explain ¦ curried-call
2 ¦ explain no-such-code ¦ ! no-such-code
0 ¦ regex ast 'a|E' ¦ Union (Char 'a', Empty_String)
2 ¦ regex ast ( ¦ ! IllegalExpression
0 ¦ regex match 'a*' '' aa ¦ accept␊accept
1 ¦ regex match a --steps b ¦ reject
1 ¦ regex match @a.json < a␊b ¦ accept␊reject
0 ¦ regex nfa @a.json --stats ¦ 3 states, 2 transitions
0 ¦ regex dfa a --stats ¦ 3 states, 3 transitions
0 ¦ regex min 'a|a' --stats --no-dead ¦ 2 states, 1 transitions
0 ¦ regex nfa a --steps --no-dead --format table ¦ a
0 ¦ regex dfa a --steps --no-dead --format ocaml ¦ delta
0 ¦ regex min a --steps --format ml ¦ delta
0 ¦ regex min a --format dot ¦ digraph
0 ¦ regex min a --format gv ¦ digraph
0 ¦ regex min a --format svg ¦ <svg
0 ¦ regex min a --format jff ¦ <structure>
1 ¦ regex dfa abc --max-states 2 ¦ ! [state-limit]
2 ¦ regex nfa @good.mc ¦ ! good.mc
0 ¦ regex closure @a.json 1 ¦ [1; 2]
0 ¦ regex move @a.json a 0 ¦ [1]
0 ¦ regex equiv @a.json a ¦ equivalent
1 ¦ regex equiv a 'a|bb' ¦ "bb"
0 ¦ regex pattern @a.json ¦ a
0 ¦ regex examples 'ab*' -n 2 ¦ accept "a"␊accept "ab"␊reject ""
0 ¦ grammar show microcaml ¦ grammar(
0 ¦ grammar show rube06 ¦ grammar(
0 ¦ grammar show rube08 ¦ grammar(
0 ¦ grammar show scheme ¦ grammar(
0 ¦ grammar show regex ¦ grammar(
0 ¦ grammar check sum.cfg microcaml --deny-warnings ¦
0 ¦ grammar check sum.cfg --fix ¦
1 ¦ grammar check odd.cfg --message-format short ¦ error[conflict]
2 ¦ grammar check missing.cfg ¦ ! missing.cfg
0 ¦ grammar parse sum.cfg -e 'n + n' ¦ └─ T
0 ¦ grammar parse sum.cfg - --full --format tree < n ¦ └─ T
0 ¦ grammar parse sum.cfg -e n --format text ¦ T
0 ¦ grammar parse sum.cfg -e n --format dot ¦ digraph
0 ¦ grammar parse sum.cfg -e n --format svg ¦ <svg
0 ¦ grammar parse sum.cfg -e n --steps ¦ shift
0 ¦ grammar parse sum.cfg -e n --steps=auto ¦ shift
0 ¦ grammar parse sum.cfg -e n --steps=lr ¦ shift
0 ¦ grammar parse sum.cfg -e n --steps=leftmost ¦ T
1 ¦ grammar parse sum.cfg -e 'n + n' --start T ¦ ! error
0 ¦ grammar parse odd.cfg -e 'n + n + n' ¦ ! warning[ambiguous-input]
0 ¦ grammar parse microcaml good.mc --lexer microcaml ¦ 7
0 ¦ grammar parse gated.lalrpop -e b --features a,b ¦ b
1 ¦ grammar parse gated.lalrpop -e b ¦ ! error
2 ¦ grammar parse sum.cfg --watch ¦ ! standard input
0 ¦ grammar sets sum.cfg --format table ¦ FOLLOW
0 ¦ grammar generate sum.cfg -n 2 --seed 1 --max-length 1 ¦ n␊n
0 ¦ grammar generate scheme --count 9 --lexer scheme ¦ (
0 ¦ grammar diff sum.cfg sum.cfg --max-length 4 ¦
1 ¦ grammar diff sum.cfg odd.cfg ¦ "n !"
0 ¦ grammar rewrite sum.cfg --left-factor --no-left-recursion --format cfg ¦ ε
0 ¦ grammar rewrite sum.cfg --format lalrpop ¦ grammar;
0 ¦ grammar draw sum.cfg --format svg ¦ <svg
0 ¦ course mutop --max-depth 9 --max-steps 9 --max-memory 9 < def x = 3;; ¦ mutop # val x = Int 3
0 ¦ course rube < 1.+(2) ¦ Evaluates to:␊3
0 ¦ course scanner < (+ 1);; ¦ > [(; +; 1; )]
0 ¦ course parser < 1 2;; ¦ > Invalid.
0 ¦ course interpreter < (+ 1 2);; ¦ > 3
1 ¦ lsp ¦
1 ¦ lsp --stdio --lang rube06 ¦
0 ¦ completions bash ¦ terp
0 ¦ completions elvish ¦ terp
0 ¦ completions fish ¦ terp
0 ¦ completions powershell ¦ terp
0 ¦ completions zsh ¦ terp
"#;

/// Runs a command line in a fresh copy of the files.
pub(super) fn in_folder(line: &str) -> Ran {
    let (folder, (command, input)) =
        (Folder::with(FILES), line.split_once(" < ").unwrap_or((line, "")));
    let words = shlex::split(command).unwrap();
    run(Command::new(TERP).args(words).current_dir(folder.path("")), input)
}

#[test]
fn commands_flags_and_exit_codes() {
    let mut broken = Vec::new();
    for case in CASES.trim().lines() {
        let case = case.replace('␊', "\n").replace('␛', "\x1b");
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
fn the_extension_of_the_output_picks_the_format() {
    let folder = Folder::with(FILES);
    for (command, file, wanted) in [
        ("ast good.mc", "out.json", "\"kind\""),
        ("ast good.mc", "out.dot", "digraph"),
        ("trace good.mc", "out.tex", "\\begin"),
        ("check good.mc", "out.sarif", "\"runs\""),
        ("regex min a", "out.jff", "<structure>"),
        ("regex min a", "out.ml", "delta ="),
        ("regex min a", "out.svg", "<svg"),
    ] {
        assert_eq!(folder.terp(&format!("{command} -o {file}")).ok(), "");
        assert!(folder.read(file).contains(wanted), "{command} -o {file}");
    }
}

const CODES: &str = "
    ambiguous-input argument-count assignment-to-self conflict curried-call cyclic-inheritance
    depth-limit division-by-zero duplicate-name extension foreign-syntax function-parameters
    grammar-limit hidden-expression incomparable-values index-out-of-range infix-operator
    integer-out-of-range integer-overflow interrupted jflap-reading malformed-automaton
    malformed-form malformed-grammar malformed-pattern memory-limit misplaced-parenthesis
    missing-field missing-keyword missing-method missing-parentheses missing-rec missing-superclass
    needless-rec negative-number no-escapes no-short-circuit not-a-function object-redefined
    pattern-too-large placeholder-read right-grouping state-limit step-limit stray-character
    token-overlap top-level-let trailing-semicolon type-mismatch unbound-variable unclosed-comment
    unclosed-parenthesis unclosed-regex unclosed-string undefined-rule underscore-in-name
    unexpected-end unexpected-token unknown-attribute unknown-class unknown-escape unknown-field
    unproductive-rule unreachable-rule unsupported unused-binding user-error wrong-dialect";

/// `explain.rs` sees to it that each code which is explained is also given.
#[test]
fn diagnostic_codes() {
    for code in CODES.split_whitespace() {
        assert_eq!(terp(&format!("explain {code}"), "").ok().lines().next(), Some(code));
    }
}
