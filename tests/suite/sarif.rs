//! SARIF logs, against the specification.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, TERP, run, terp};

#[test]
fn sarif_is_one_log_for_all_files() {
    let folder = Folder::with(&[("é#1.mc", "\"😀\" == \"\""), ("b.mc", "(fun x -> x + 1) true")]);
    folder.terp("check é#1.mc gone.mc b.mc -o log.sarif").fails(2, "cannot read `gone.mc`");
    let log: Value = serde_json::from_str(&folder.read("log.sarif")).unwrap();
    let run = &log["runs"][0];
    assert_eq!(log["version"], "2.1.0");
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    assert_eq!(run["tool"]["driver"]["rules"][1]["id"], "type-mismatch");
    let [first, second] = &run["results"].as_array().unwrap()[..] else { panic!("{run}") };
    let region = json!({"startLine": 1, "startColumn": 5, "endLine": 1, "endColumn": 7});
    assert_eq!(
        first["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "%C3%A9%231.mc", "uriBaseId": "%SRCROOT%"}, "region": region})
    );
    assert_eq!(
        first["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{"deletedRegion": region, "insertedContent": {"text": "="}}])
    );
    assert_eq!(second["properties"]["exception"], "TypeError");
    assert_eq!(second["relatedLocations"].as_array().unwrap().len(), 3);
}

#[test]
fn a_run_that_reports_twice_writes_one_log() {
    let ran =
        terp("run --lang microcaml --message-format sarif", "4611686018427387903 + 1;; 1 / 0");
    let log: Value = serde_json::from_str(&ran.stderr).unwrap();
    let levels =
        log["runs"][0]["results"].as_array().unwrap().iter().map(|result| &result["level"]);
    assert_eq!(Vec::from_iter(levels), ["warning", "error"]);
}

fn places(log: &str) -> Vec<Value> {
    let log: Value = serde_json::from_str(log).unwrap();
    let results = log["runs"][0]["results"].as_array().unwrap().iter();
    results.map(|result| result["locations"][0]["physicalLocation"].clone()).collect()
}

#[cfg(unix)]
#[test]
fn a_uri_leads_to_the_file_with_no_dots() {
    let folder = Folder::with(&[("here/a.mc", "x"), ("here/in/b.mc", "x"), ("far/c.mc", "x")]);
    folder.write("far/down/d.mc", "1");
    std::os::unix::fs::symlink(folder.path("far/down"), folder.path("here/link")).unwrap();
    let words = "check --message-format sarif ./in//b.mc in/../a.mc link/../c.mc".split(' ');
    let log = run(Command::new(TERP).args(words).current_dir(folder.path("here")), "").stdout;
    let root = format!("file://{}", folder.path("").canonicalize().unwrap().display());
    assert_eq!(
        Vec::from_iter(places(&log).iter().map(|place| place["artifactLocation"].clone())),
        [
            json!({"uri": "in/b.mc", "uriBaseId": "%SRCROOT%"}),
            json!({"uri": "a.mc", "uriBaseId": "%SRCROOT%"}),
            json!({"uri": format!("{root}/far/c.mc")}),
        ]
    );
    let run = &serde_json::from_str::<Value>(&log).unwrap()["runs"][0];
    assert_eq!(run["originalUriBaseIds"]["%SRCROOT%"]["uri"], format!("{root}/here/"));
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let log = terp("check --lang microcaml --message-format sarif -", "1;;\n2;;\rx").stdout;
    assert_eq!(places(&log)[0]["region"]["startLine"], 3);
    assert!(log.contains(r#""newlineSequences":["\r\n","\r","\n"]"#), "{log}");
}

#[test]
fn an_expression_of_jflap_is_placed_in_its_file() {
    for (expression, columns) in [(" a+(b ", [16, 17]), ("&#97;+(b", [1, 34])] {
        let text = format!(
            "<structure><type>re</type>\n<expression>{expression}</expression></structure>"
        );
        let ran = Folder::with(&[("a.jff", &text)]).terp("regex nfa @a.jff --message-format sarif");
        let [place] = &places(&ran.stderr)[..] else { panic!("{ran:?}") };
        assert_eq!(place["artifactLocation"]["uri"], "a.jff");
        assert_eq!(
            place["region"],
            json!({"startLine": 2, "endLine": 2, "startColumn": columns[0], "endColumn": columns[1]})
        );
    }
}

/// The crate `serde-sarif` carries the schema. `.ci/run` fetches it and names it.
#[test]
#[ignore = "needs check-jsonschema, and the schema in SARIF_SCHEMA"]
fn logs_are_valid_by_the_schema() {
    let folder = Folder::with(&[
        ("é #1.mc", "let f x = x in {f} 1 == [2](3)"),
        ("in/a.scm", "(load \"../b.scm\") (f 1 2)"),
        ("b.scm", "(define (f x) y)"),
        ("a.cfg", "E -> E + E | n"),
    ]);
    folder.terp("check . a.cfg gone.mc in/../b.scm -o all.sarif").fails(2, "gone.mc");
    folder.terp("check --lang scheme -e 1 -o none.sarif").ok();
    folder
        .write("run.sarif", terp("run --lang microcaml -e 1/0 --message-format sarif", "").stderr);
    folder.write("wrong.sarif", folder.read("all.sarif").replace("unicodeCodePoints", "bytes"));
    let validate = |files: &[&str]| {
        let mut command = Command::new("check-jsonschema");
        // One of the schema's patterns has a lone `]`, which a Unicode regex may not.
        command.args(["--regex-variant", "nonunicode", "--schemafile"]);
        command.arg(std::env::var_os("SARIF_SCHEMA").unwrap()).args(files);
        run(command.current_dir(folder.path("")), "")
    };
    validate(&["all.sarif", "none.sarif", "run.sarif"]).ok();
    assert_eq!(validate(&["wrong.sarif"]).code, 1);
}

#[test]
fn each_round_of_watching_writes_its_log() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::with(&[("a.mc", "1 + true")]);
    let mut command = Command::new(crate::support::TERP);
    command.args("run a.mc --watch --message-format sarif".split(' ')).current_dir(folder.path(""));
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.unwrap().unwrap().contains(r#""ruleId":"type-mismatch""#));
}
