//! `terp test`, on the sound solutions in tests/solutions with one bug planted at a time.

mod class;
mod mutation;
mod programs;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

type Files = BTreeMap<String, String>;

fn solution(name: &str) -> Files {
    let entries = std::fs::read_dir(Path::new("tests/solutions").join(name)).unwrap().flatten();
    let read = |it: std::fs::DirEntry| {
        (it.file_name().into_string().unwrap(), std::fs::read_to_string(it.path()).unwrap())
    };
    entries.map(read).collect()
}

fn changed(mut files: Files, changes: &[(&str, &str)]) -> Files {
    for (old, new) in changes {
        assert!(files.values().any(|text| text.contains(old)), "no {old}");
        files.values_mut().for_each(|text| *text = text.replace(old, new));
    }
    files
}

/// The exit code, the findings and standard error.
fn run(arguments: &[&str]) -> (i32, Vec<Value>, String) {
    run_with(&[], arguments)
}

fn run_with(variables: &[(&str, &str)], arguments: &[&str]) -> (i32, Vec<Value>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_terp"))
        .args(["test", "--format", "json", "--cases", "60"])
        .args(arguments)
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let findings = String::from_utf8(output.stdout).unwrap();
    let findings = findings.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    (output.status.code().unwrap(), findings, String::from_utf8(output.stderr).unwrap())
}

fn in_folder<T>(files: &Files, work: impl FnOnce(&str) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    work(folder.path().to_str().unwrap())
}

fn test(files: &Files) -> (i32, Vec<Value>, String) {
    in_folder(files, |folder| {
        let result = run(&[folder]);
        assert_eq!(std::fs::read_dir(folder).unwrap().count(), files.len());
        result
    })
}

/// Each bug is one certain finding, in its function, with an input of at most so many words.
fn finds(sound: &Files, most_words: usize, bugs: &[(&str, &str, &str)]) {
    assert_eq!(test(sound), (0, Vec::new(), String::new()));
    let missed = Vec::from_iter(bugs.iter().filter_map(|&(function, old, new)| {
        let (code, mut findings, errors) = test(&changed(sound.clone(), &[(old, new)]));
        findings.retain(|it| it["certain"] == true);
        let is_found = matches!(&findings[..], [only] if only["function"] == function
            && only["input"].as_str().unwrap().split_whitespace().count() <= most_words);
        let inputs =
            Vec::from_iter(findings.iter().map(|it| format!("{} {}", it["function"], it["input"])));
        (code != 1 || !is_found).then(|| format!("{new}: {inputs:?} {errors}"))
    }));
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
#[ignore = "needs OCaml"]
fn bugs_in_a_lexer() {
    finds(
        &solution("microcaml"),
        2,
        &[
            ("tokenize", "\"[a-zA-Z][a-zA-Z0-9]*\"", "\"[a-zA-Z]+\""),
            (
                "tokenize",
                "[ (Str.regexp \"[ \\t\\n]+\"",
                "[ (Str.regexp \"let\\\\|true\", fun it -> [ word it ]); (Str.regexp \"[ \\t\\n]+\"",
            ),
            ("tokenize", "[ \\t\\n]+", "[ \\n]+"),
            (
                "tokenize",
                "let text = Str.matched_string input in",
                "let text = Str.matched_string input in
                 let next = at + String.length text in
                 if List.mem_assoc text keywords && next < String.length input && input.[next] <> ' '
                 then [ Tok_ID text ] else",
            ),
            ("tokenize", "\"(-[0-9]+)\"", "\"(-?[0-9]+)\""),
            ("tokenize", "int_of_string (inside text)", "abs (int_of_string (inside text))"),
            ("tokenize", "Tok_String (inside text)", "Tok_String text"),
            ("tokenize", "[^\\\"]*", "[a-z]*"),
            ("tokenize", "(\"<=\", Tok_LessEqual);", ""),
            ("tokenize", "raise (InvalidInputException \"no token\")", "failwith \"no token\""),
            ("tokenize", "raise (InvalidInputException \"no token\")", "from (at + 1)"),
            ("tokenize", "raise (InvalidInputException \"no token\")", "from at"),
            (
                "tokenize",
                "raise (InvalidInputException \"no token\")",
                "(print_string \"stuck\"; from at)",
            ),
        ],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn bugs_in_a_parser() {
    finds(
        &solution("microcaml"),
        10,
        &[
            ("parse_expr", "binding true rest", "binding false rest"),
            ("parse_expr", "If (guard, yes, no))", "If (guard, no, yes))"),
            (
                "parse_expr",
                "[ (Tok_Or, Or) ]; [ (Tok_And, And) ]",
                "[ (Tok_And, And) ]; [ (Tok_Or, Or) ]",
            ),
            ("parse_expr", "binary levels rest", "binary tighter rest"),
            ("parse_expr", "(Tok_Greater, Greater)", "(Tok_Greater, Less)"),
            ("parse_expr", "operand = unary rest", "operand = primary rest"),
            ("parse_expr", "Tok_Bool _ | Tok_String _", "Tok_Bool _"),
            ("parse_expr", "raise (InvalidInputException \"no parse\")", "failwith \"no parse\""),
            (
                "parse_expr",
                "| sign :: rest, left when",
                "| sign :: rest, left when List.hd tokens <> Tok_LParen &&",
            ),
            ("parse_mutop", "(rest, NoOp)", "(rest, refuse ())"),
        ],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn bugs_in_an_evaluator() {
    finds(
        &solution("microcaml"),
        20,
        &[
            ("eval_expr", "Int (a - b)", "Int (b - a)"),
            ("eval_expr", "Bool (a <= b)", "Bool (a < b)"),
            ("eval_expr", "String (a ^ b)", "String (b ^ a)"),
            ("eval_expr", "| Div, Int _, Int 0 -> raise DivByZeroError", ""),
            ("eval_expr", "| (Equal | NotEqual), String _, String _", ""),
            (
                "eval_expr",
                "| And, Bool a, Bool b",
                "| And, Bool false, _ -> Bool false | And, Bool a, Bool b",
            ),
            ("eval_expr", "Bool (not it)", "Bool it"),
            ("eval_expr", "| Concat, String a", "| (Concat | Add | Less | And), String a"),
            ("eval_expr", "raise (DeclareError name)", "raise Not_found"),
            (
                "eval_expr",
                "let left = eval_expr env left in",
                "let left = ignore (eval_expr env right); eval_expr env left in",
            ),
            ("eval_expr", "| Bool truth ->", "| Bool truth -> ignore (eval_expr env yes);"),
            ("eval_expr", ":: closed) body", ":: env) body"),
            ("eval_expr", "(bind env name is_rec value)", "(bind env name false value)"),
            ("eval_mutop", "bind env name true value", "bind env name false value"),
            ("eval_mutop", "(wider, Some", "(env, Some"),
        ],
    );
}

/// The input and the rule of each fault.
fn faults(changes: &[(&str, &str)]) -> Vec<(String, String)> {
    let (code, findings, errors) = test(&changed(solution("microcaml"), changes));
    assert_eq!(code, 1, "{errors}");
    let text = |it: &Value| it.as_str().unwrap().to_string();
    findings
        .iter()
        .filter(|it| it["certain"] == true)
        .map(|it| (text(&it["input"]), text(&it["hint"])))
        .collect()
}

#[test]
#[ignore = "needs OCaml"]
fn no_fault_hides_behind_another_or_behind_an_open_question() {
    let only_atoms =
        "| Not (Binop _ | FunctionCall _ | If _ | Let _) -> mismatch () | Not operand ->";
    let found = faults(&[
        ("| Not operand ->", only_atoms),
        ("Int (a - b)", "Int (b - a)"),
        ("Int (a * b)", "Int (a + b)"),
        ("raise (DeclareError name)", "raise Not_found"),
    ]);
    for part in ["not (", " - ", " * "] {
        assert!(found.iter().any(|(input, _)| input.contains(part)), "{part} in {found:#?}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn a_finding_quotes_its_own_rule() {
    let rule = |old, new| faults(&[(old, new)]).remove(0).1;
    assert!(
        rule("| Let (name, is_rec,", "| Let (_, true, _, _) -> mismatch () | Let (name, is_rec,")
            .contains("`let rec`")
    );
    assert!(rule("binding true rest", "binding false rest").contains("`let rec`"));
    assert!(
        !rule("(expect Tok_RParen rest, inner)", "((try List.tl rest with _ -> []), inner)")
            .contains("record")
    );
}

#[test]
#[ignore = "needs OCaml"]
fn a_solution_that_loops_gets_every_case_and_the_same_findings() {
    let files = changed(
        solution("microcaml"),
        &[
            ("raise (InvalidInputException \"no token\")", "from at"),
            ("Int (a - b)", "Int (b - a)"),
        ],
    );
    let inputs = || Vec::from_iter(test(&files).1.iter().map(|it| it["input"].clone()));
    let at_once = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(inputs)).map(|it| it.join().unwrap())
    });
    assert!(at_once[0].len() == 2 && at_once.iter().all(|it| *it == at_once[0]), "{at_once:?}");
}

#[test]
#[ignore = "needs OCaml"]
fn bugs_in_automata() {
    finds(
        &solution("regex"),
        45,
        &[
            ("move", "set (List.filter_map target", "(List.filter_map target"),
            ("e_closure", "else e_closure nfa wider", "else wider"),
            ("accept", "(e_closure nfa [ nfa.q0 ]) (String", "[ nfa.q0 ] (String"),
            (
                "new_states",
                "List.map (step nfa qs) nfa.sigma",
                "set (List.map (step nfa qs) nfa.sigma)",
            ),
            ("new_finals", "then [ qs ] else []", "then [ qs ] else [ [] ]"),
            ("nfa_to_dfa", "let q0 = e_closure nfa [ nfa.q0 ]", "let q0 = [ nfa.q0 ]"),
            ("nfa_to_dfa", "nfa.sigma; qs; q0", "nfa.sigma; qs = [ q0 ]; q0"),
            ("regexp_to_nfa", "between hub hub part", "between hub b part"),
            ("regexp_to_nfa", "between a b one @ between a b other", "between a b one"),
        ],
    );
    let records = [
        ("= 'q * 's option * 'q", "= { input : 's option; states : 'q * 'q }"),
        ("b = (a, on, b)", "b = { input = on; states = (a, b) }"),
        ("parts transition = transition", "parts { input; states = a, b } = (a, input, b)"),
    ];
    finds(
        &changed(solution("regex"), &records),
        45,
        &[("e_closure", "else e_closure nfa wider", "else wider")],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn stubs_strays_noise_and_compile_errors() {
    let stubs = [
        (
            "let tokenize input =",
            "let tokenize input = failwith \"unimplemented\"\nlet old input =",
        ),
        ("let operate op left right =", "let operate op left right = print_string \"@ \";"),
    ];
    let mut files = changed(solution("microcaml"), &stubs);
    files.insert("parser 2.ml".into(), "not OCaml (".into());
    let (code, findings, _) = test(&files);
    assert_eq!((code, findings.len(), &findings[0]["got"]), (0, 1, &"not written".into()));

    let (code, _, errors) = test(&changed(files, &[("Int (a + b)", "Int (a +. b)")]));
    assert!(
        code == 2
            && errors.contains("does not compile")
            && errors.contains("eval.ml")
            && !errors.contains("+."),
        "{errors}"
    );
}

/// The sound solution, with the types of 2024 and with records.
fn solution_of_2024() -> Files {
    let mut files = changed(
        solution("microcaml"),
        &[
            ("Value (Int value)", "Int value"),
            ("Value (Bool value)", "Bool value"),
            ("Value (String value)", "String value"),
            ("FunctionCall", "App"),
            (
                "| Value value -> value",
                "| (Int _ | Bool _ | String _ | Closure _) as value -> value
                 | Record fields -> Record (List.map (fun (label, it) -> (label, eval_expr env it)) fields)
                 | Select (label, record) -> (match eval_expr env record with
                   | Record fields -> (try List.assoc label fields with Not_found -> raise (SelectError \"none\"))
                   | _ -> mismatch ())",
            ),
            ("exception DivByZeroError", "exception DivByZeroError exception SelectError of string"),
            ("(\"(\", Tok_LParen);", "(\"(\", Tok_LParen); (\"{\", Tok_LCurly); (\"}\", Tok_RCurly); (\".\", Tok_Dot); (\";\", Tok_Semi);"),
            ("match primary tokens with", "match selection tokens with"),
            ("| Tok_ID _ | Tok_LParen)", "| Tok_ID _ | Tok_LParen | Tok_LCurly)"),
            (
                "and primary = function",
                "and selection tokens = match primary tokens with
                 | Tok_Dot :: Tok_ID name :: rest, record -> (rest, Select (Lab name, record))
                 | Tok_Dot :: _, _ -> refuse ()
                 | alone -> alone
                 and fields = function
                 | Tok_ID name :: Tok_Equal :: rest -> (match parse_expr rest with
                   | Tok_Semi :: rest, value -> let rest, others = fields rest in (rest, (Lab name, value) :: others)
                   | rest, value -> (expect Tok_RCurly rest, [ (Lab name, value) ]))
                 | _ -> refuse ()
                 and primary = function
                 | Tok_LCurly :: Tok_RCurly :: rest -> (rest, Record [])
                 | Tok_LCurly :: rest -> let rest, all = fields rest in (rest, Record all)",
            ),
            ("open MicroCamlTypes\nopen TokenTypes", "open Types"),
("open MicroCamlTypes", "open Types"),
            ("open TokenTypes", "open Types"),
            ("type value = Int", "type label = Lab of string\ntype expr = Int"),
            (
                "and environment = (string * value ref) list\n\nand expr =\n  | Value of value",
                "| Record of (label * expr) list | Select of label * expr",
            ),
            ("type mutop", "and environment = (string * expr ref) list\ntype mutop"),
            (
                "Tok_Arrow | Tok_DoubleSemi",
                "Tok_Arrow | Tok_DoubleSemi | Tok_LCurly | Tok_RCurly | Tok_Dot | Tok_Semi",
            ),
        ],
    );
    let types = ["tokenTypes.ml", "microCamlTypes.ml"].map(|name| files.remove(name).unwrap());
    files.insert("types.ml".into(), types.concat());
    files
}

#[test]
#[ignore = "needs OCaml"]
fn bugs_with_records() {
    finds(
        &solution_of_2024(),
        10,
        &[
            ("tokenize", "(\".\", Tok_Dot);", ""),
            ("parse_expr", "(Lab name, value) :: others", "others @ [ (Lab name, value) ]"),
            ("parse_expr", "| Tok_LCurly :: Tok_RCurly :: rest -> (rest, Record [])", ""),
            ("eval_expr", "raise (SelectError \"none\")", "mismatch ()"),
            ("eval_expr", "match eval_expr env record with", "match record with"),
        ],
    );
}

/// The compiler's warnings are OCaml's linter. These are the ones that dune denies.
#[test]
#[ignore = "needs OCaml"]
fn our_ocaml_has_no_warnings() {
    // The drivers' last arms are for constructors that a solution has added.
    let denied = "_,w=@1..3@5..10@12..28@30..39@43@46..47@49..57@61..62@67@69";
    let build =
        |files: &Files| in_folder(files, |folder| run_with(&[("OCAMLPARAM", denied)], &[folder]));
    for files in [solution("microcaml"), solution_of_2024(), solution("regex")] {
        assert_eq!(build(&files), (0, Vec::new(), String::new()));
    }
    let careless = changed(
        solution("microcaml"),
        &[("let mismatch () =", "let mismatch () = let idle = 1 in")],
    );
    assert!(build(&careless).2.contains("unused variable"));
}

#[test]
#[ignore = "needs OCaml"]
fn pasted_tests_fail_on_the_bug_and_pass_once_it_is_fixed() {
    let sound = solution("microcaml");
    let faulty = changed(
        sound.clone(),
        &[
            ("[^\\\"]*", "[a-z]*"),
            ("raise (InvalidInputException \"no token\")", "failwith \"no token\""),
            ("binding true rest", "binding false rest"),
            ("raise (InvalidInputException \"no parse\")", "failwith \"no parse\""),
            ("Int (a - b)", "Int (b - a)"),
            ("| Div, Int _, Int 0 -> raise DivByZeroError", ""),
            ("(wider, Some", "(env, Some"),
        ],
    );
    let findings = test(&faulty).1;
    let tests = Vec::from_iter(findings.iter().filter_map(|it| it["test"].as_str()));
    assert_eq!(tests.len(), 7);
    let names = Vec::from_iter(tests.iter().map(|it| it.split(' ').nth(1).unwrap()));
    let program = format!(
        "let assert_failure = failwith
         {}
         let () = List.iter (fun test -> print_char (try test (); '.' with _ -> 'F')) [ {} ]",
        tests.join("\n"),
        names.join("; ")
    );
    for (mut files, marks) in [(faulty, "FFFFFFF"), (sound, ".......")] {
        files.insert("pasted.ml".into(), program.clone());
        let build = "ocamlc -w -a -I +str str.cma $(ocamldep -sort *.ml) -o pasted && ./pasted";
        let output = in_folder(&files, |folder| {
            Command::new("sh").args(["-c", build]).current_dir(folder).output().unwrap()
        });
        assert_eq!(String::from_utf8_lossy(&output.stdout), marks, "{output:?}");
    }
}

#[test]
fn a_folder_with_no_project() {
    let (code, _, errors) = run(&["docs"]);
    assert!(code == 2 && errors.contains("no project"), "{errors}");
}

#[test]
fn the_scheme_programs() {
    let terp = env!("CARGO_BIN_EXE_terp");
    for program in ["scanner", "parser", "interpreter"] {
        assert_eq!(
            run(&["--timeout", "10", "--program", program, "--", terp, "course", program]),
            (0, Vec::new(), String::new())
        );
    }
    if cfg!(unix) {
        let with_sums_for_products = format!("tr '*' + | '{terp}' course interpreter");
        let (code, findings, _) = run(&[
            "--timeout",
            "10",
            "--program",
            "interpreter",
            "--",
            "sh",
            "-c",
            &with_sums_for_products,
        ]);
        assert_eq!((code, findings.len()), (1, 1));
        assert!(findings[0]["input"].as_str().unwrap().starts_with("(* "));
    }
}

#[test]
#[cfg(unix)]
fn a_program_that_is_stopped_takes_its_children_along() {
    let folder = tempfile::tempdir().unwrap();
    let survivor = folder.path().join("survivor");
    let script = format!("(sleep 1; touch '{}') & wait", survivor.display());
    let (code, _, errors) =
        run(&["--timeout", "0.2", "--program", "parser", "--", "sh", "-c", &script]);
    assert!(code == 2 && errors.contains("in time"), "{errors}");
    std::thread::sleep(std::time::Duration::from_millis(1500));
    assert!(!survivor.exists());
}
