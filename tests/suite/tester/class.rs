//! Folders as students send them, and the reports that a teacher gets.

use serde_json::{Value, json};

use super::{changed, solution, solution_of_2024, test};
use crate::support::{Folder, json_lines};

#[test]
#[ignore = "needs OCaml"]
fn every_student_gets_a_row() {
    let folder = Folder::with(&[("class/dee/notes.txt", ""), ("class/eve/eval.ml", "let x = 1")]);
    let faulty = changed(solution("microcaml"), &[("Int (a - b)", "Int (b - a)")]);
    for (student, files) in
        [("ann", solution("microcaml")), ("bob", faulty), ("cyd", solution_of_2024())]
    {
        // They have sent only what they wrote.
        for name in ["lexer.ml", "parser.ml", "eval.ml"] {
            folder
                .write(&format!("class/{student}/{name}"), format!("open Utils\n{}", files[name]));
        }
    }
    let ran = folder.terp("test class --summary --format json --cases 20");
    let rows = json_lines(&ran.stdout);
    let verdicts = Vec::from_iter(rows.iter().map(|row| row["verdict"].as_str().unwrap()));
    assert_eq!(
        (ran.code, verdicts),
        (2, vec!["no fault found", "faulty", "no fault found", "not tested", "not tested"]),
        "{ran:?}"
    );
    assert_eq!(rows[2]["supplied"], json!(["types.ml", "utils.ml"]));

    let results: Value =
        serde_json::from_str(&folder.terp("test class/bob --format gradescope --cases 20").stdout)
            .unwrap();
    let tests = results["tests"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(tests.iter().map(|it| it["score"].as_u64().unwrap())),
        [1, 1, 1, 0, 1]
    );
    assert!(
        tests[3]["name"] == "eval_expr"
            && tests[3]["output"].as_str().unwrap().contains("let open P4b.Eval in")
    );
}

#[test]
#[ignore = "needs OCaml"]
fn the_dune_file_says_what_to_compile() {
    let mut files = changed(
        solution("microcaml"),
        &[
            ("Bool (not it)", "Bool it"),
            ("| Tok_DoubleSemi\n", "| Tok_DoubleSemi [@@deriving show]\n"),
        ],
    );
    files.insert("scratch.ml".into(), "not OCaml (".into());
    files.insert("main.ml".into(), "let () = exit 1".into());
    let dune = r#"(executable (name main) (modules main)) (library (name "mine") (preprocess (pps ppx_deriving.show)) (modules :standard \ scratch "main"))"#;
    files.insert("dune".into(), dune.into());
    let (code, findings, errors) = test(&files);
    assert!(
        code == 1 && findings[0]["test"].as_str().unwrap().contains("let open Mine.Eval in"),
        "{errors}"
    );
}
