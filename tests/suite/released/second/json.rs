//! The new fields of each JSON format, and what the language server offers. More may be added.

use serde_json::{Value, json};

use super::commands::in_folder;
use crate::support::terp;

/// Stands for any string.
const WORDS: &str = "…";

/// Whether `found` has each field of `wanted`, and begins with each item of its arrays.
fn includes(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Object(found), Value::Object(wanted)) => {
            wanted.iter().all(|(key, part)| found.get(key).is_some_and(|it| includes(it, part)))
        }
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() >= wanted.len() && found.iter().zip(wanted).all(|(a, b)| includes(a, b))
        }
        _ => found == wanted || (found.is_string() && wanted == WORDS),
    }
}

/// Each paragraph is a command, and what the first line of its standard output includes.
const CASES: &str = r#"
regex grade aa* right.txt --format json
{"file": "right.txt", "verdict": "right", "witness": null, "accepted_by": null, "states": 2,
 "dfa": true, "complete": true, "minimal": true, "flaws": [], "error": null, "warnings": []}

regex grade a* choice.txt --format json
{"verdict": "wrong", "witness": "", "accepted_by": "key", "dfa": false,
 "flaws": [{"lacks": "dfa", "state": "p", "message": "…"}]}

regex grade a - --format json < {"sigma": ["a"], "qs": [0, 1, 2], "q0": 0, "fs": [1], "delta": [[0, "a", 1]]}
{"complete": false, "minimal": false, "flaws": [{"lacks": "complete"}, {"lacks": "minimal"}]}

regex grade a - --format json < a|b
{"witness": "b", "accepted_by": "answer", "states": null, "flaws": [{"state": null}],
 "warnings": ["…"]}

regex grade a broken.txt --format json
{"verdict": "unreadable", "dfa": null, "complete": null, "minimal": null, "error": "…"}

grammar diff twice.cfg list.ebnf --max-length 4 --format json
{"file": "list.ebnf", "verdict": "right", "witness": null, "accepted_by": null, "agrees_up_to": 4,
 "error": null, "warnings": []}

grammar diff twice.cfg list.cfg --format json
{"verdict": "wrong", "witness": "", "accepted_by": "answer", "agrees_up_to": null}

grammar diff list.cfg twice.cfg --format json
{"accepted_by": "key"}

grammar diff list.cfg broken.txt --format json
{"verdict": "unreadable", "error": "…"}

grammar classify list.cfg --format json
{"ll1": true, "lr0": false, "slr1": true, "lalr1": true, "lr1": true,
 "reasons": {"lr0": {"reason": "…", "input": "a"}}}

grammar classify odd.cfg --format json
{"reasons": {"ll1": {}, "lr0": {}, "slr1": {}, "lalr1": {}, "lr1": {"input": "n + n + n"}}}

grammar table twice.cfg --kind ll1 --format json
{"kind": "ll1", "terminals": ["a", "$"], "rules": ["S"], "table": {"S": {"a": [1, 2]}},
 "productions": [{"number": 1, "rule": "S", "symbols": ["a", "S"]}],
 "conflicts": [{"rule": "S", "terminal": "a", "entries": [1, 2]}]}

grammar table odd.cfg --format json
{"kind": "lalr1", "action": [{"n": ["s2"]}, {"$": ["acc"]}, {"$": ["r2"]}], "goto": [{"E": 1}],
 "conflicts": [{"state": 4, "terminal": "+", "entries": ["s3", "r1"]}]}

grammar states odd.cfg --format json
[{"state": 0, "transitions": {"E": 1, "n": 2}, "accepts": false, "conflicts": [], "items": [
   {"text": "…", "rule": "E'", "symbols": ["E"], "dot": 0, "lookaheads": ["$"], "kernel": true},
   {"kernel": false}]},
 {"accepts": true}, {}, {}, {"conflicts": ["+"]}]

grammar states sum.cfg --kind lr0 --format json
[{"items": [{"lookaheads": null}]}]

test --cases 0 --timeout 60 --program parser --format json -- TERP course scanner
{"folder": "…", "stage": "parser", "function": "parser", "certain": true, "input": "…",
 "expected": "…", "got": "…", "difference": null, "hint": "…", "test": null}

ast --lang microcaml24 -e '{x = 1}.x' --format json
[{"kind": "Select", "args": [{"kind": "Lab", "args": ["x"]},
  {"kind": "Record", "args": [[[{"kind": "Lab"}, {"kind": "Int", "args": [1]}]]]}]}]

ast --lang sicp -e 1.5 --format json
[{"kind": "Number", "args": ["1.5"]}]

tokens --lang sicp -e 1.5 --format json
[{"kind": "NUMBER", "text": "1.5"}]

check --lang microcaml24 -e '{x = 1}.y' --message-format json
{"code": "missing-label", "exception": "SelectError"}

check bad.mc --message-format sarif
{"runs": [{
  "newlineSequences": ["\r\n", "\r", "\n"], "originalUriBaseIds": {"%SRCROOT%": {"uri": "…"}},
  "tool": {"driver": {"rules": [{"fullDescription": {"text": "…"}}]}},
  "results": [{"locations": [{"physicalLocation": {
    "artifactLocation": {"uri": "bad.mc", "uriBaseId": "%SRCROOT%"}}}]}]}]}
"#;

#[test]
fn fields() {
    for case in CASES.trim().split("\n\n") {
        let (command, wanted) = case.split_once('\n').unwrap();
        let (ran, wanted) = (in_folder(command), serde_json::from_str::<Value>(wanted).unwrap());
        let found = serde_json::from_str::<Value>(ran.stdout.lines().next().unwrap_or_default());
        assert!(found.is_ok_and(|it| includes(&it, &wanted)), "{case}\n{ran:?}");
    }
}

/// What a client can take, and what the server then answers to `initialize`.
const OFFERS: &str = r#"
{}
{"serverInfo": {"name": "terp", "version": "…"}, "capabilities": {
  "positionEncoding": "utf-16", "textDocumentSync": {"openClose": true, "change": 2},
  "completionProvider": {"triggerCharacters": ["."]}, "definitionProvider": true,
  "documentFormattingProvider": true, "documentSymbolProvider": true, "hoverProvider": true,
  "referencesProvider": true, "renameProvider": true,
  "semanticTokensProvider": {"full": true, "legend": {"tokenModifiers": ["declaration"],
    "tokenTypes": ["keyword", "variable", "number", "string", "operator", "comment", "enumMember",
      "parameter", "function", "class", "method", "property", "type"]}}}}

{"textDocument": {"rename": {"prepareSupport": true}, "codeAction": {"codeActionLiteralSupport": {}}}}
{"capabilities": {"renameProvider": {"prepareProvider": true},
  "codeActionProvider": {"codeActionKinds": ["quickfix"]}}}

{"general": {"positionEncodings": ["utf-8"]}}
{"capabilities": {"positionEncoding": "utf-8"}}

{"general": {"positionEncodings": ["utf-32"]}}
{"capabilities": {"positionEncoding": "utf-32"}}
"#;

#[test]
fn the_capabilities_of_the_language_server() {
    for case in OFFERS.trim().split("\n\n") {
        let (able, wanted) = case.split_once('\n').unwrap();
        let [able, wanted] = [able, wanted].map(|it| serde_json::from_str::<Value>(it).unwrap());
        let request = json!({
            "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": able},
        });
        let body = request.to_string();
        let ran = terp("lsp", format!("Content-Length: {}\r\n\r\n{body}", body.len()));
        let (_, reply) = ran.stdout.split_once("\r\n\r\n").unwrap();
        let reply: Value = serde_json::from_str(reply).unwrap();
        assert!(includes(&reply["result"], &wanted), "{case}\n{reply:#}");
    }
}
