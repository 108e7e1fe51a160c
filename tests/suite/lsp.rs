//! The language server, over real pipes. In a text, `‸` marks the cursor.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::TERP;

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    text: String,
    cursor: Value,
}

impl Editor {
    fn unready() -> Self {
        let mut command = Command::new(TERP);
        command.args(["lsp", "--stdio", "--clientProcessId=1"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Self { server, replies, uri: String::new(), text: String::new(), cursor: Value::Null }
    }

    fn new() -> Self {
        let mut editor = Self::unready();
        let able = json!({
            "codeAction": {"codeActionLiteralSupport": {}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
        });
        let offer = editor.request("initialize", json!({"capabilities": {"textDocument": able}}));
        assert_eq!(offer["capabilities"]["renameProvider"]["prepareProvider"], true);
        editor
    }

    fn showing(name: &str, text: &str) -> Self {
        let mut editor = Self::new();
        editor.open(name, text);
        editor
    }

    fn send(&mut self, body: impl ToString) {
        let (body, pipe) = (body.to_string(), self.server.stdin.as_mut().unwrap());
        write!(pipe, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has gone");
        }
        let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// The result, or else the error.
    fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.send(json!({"jsonrpc": "2.0", "id": 7, "method": method, "params": parameters}));
        let reply = self.receive();
        assert_eq!(reply["id"], 7);
        reply.get("result").unwrap_or(&reply["error"]).clone()
    }

    /// Returns the diagnostics.
    fn tell(&mut self, event: &str, parameters: Value) -> Vec<Value> {
        self.send(json!({"method": format!("textDocument/{event}"), "params": parameters}));
        self.receive()["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        let before = text.split('‸').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = json!({"line": before.matches('\n').count(), "character": column});
        (self.uri, self.text) = (format!("file:///{name}"), text.replace('‸', ""));
        self.tell("didOpen", json!({"textDocument": {"uri": self.uri, "text": self.text}}))
    }

    fn ask(&mut self, method: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": self.uri});
        more["position"] = self.cursor.clone();
        self.request(&format!("textDocument/{method}"), more)
    }

    fn list(&mut self, method: &str, field: &str) -> Vec<String> {
        let item = |item: &Value| item.pointer(field).unwrap().to_string().replace('"', "");
        self.ask(method, json!({})).as_array().unwrap().iter().map(item).collect()
    }

    fn after(&self, edits: &Value) -> String {
        let mut units = Vec::from_iter(self.text.encode_utf16());
        let offset = |position: &Value| {
            let lines =
                self.text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            lines.flat_map(str::encode_utf16).count()
                + position["character"].as_u64().unwrap() as usize
        };
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
        }
        String::from_utf16(&units).unwrap()
    }

    /// The new text, or why there is none.
    fn rename(&mut self, name: &str) -> String {
        let reply = self.ask("rename", json!({"newName": name}));
        reply["message"]
            .as_str()
            .map_or_else(|| self.after(&reply["changes"][&self.uri]), Into::into)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.wait().unwrap();
    }
}

#[test]
fn diagnostics_follow_each_change_in_utf16() {
    let mut editor = Editor::new();
    let found = editor.open("a.mc", "let abc = 1 in\r\n\"😀\" = abd + abc");
    let range = json!({"start": {"line": 1, "character": 7}, "end": {"line": 1, "character": 10}});
    assert_eq!((&found[0]["code"], &found[0]["range"]), (&json!("unbound-variable"), &range));
    let change = json!({"textDocument": {"uri": editor.uri}, "contentChanges": [{"range": range, "text": "\"\" || 2 <"}, {"text": "1"}]});
    assert_eq!(editor.tell("didChange", change), [] as [Value; 0]);
}

#[test]
fn a_client_may_choose_utf8() {
    let mut editor = Editor::unready();
    let offer = json!({"capabilities": {"general": {"positionEncodings": ["utf-8", "utf-16"]}}});
    assert_eq!(editor.request("initialize", offer)["capabilities"]["positionEncoding"], "utf-8");
    assert_eq!(editor.open("a.mc", "\"😀\" ^ x")[0]["range"]["start"]["character"], 9);
}

#[test]
fn a_quick_fix_fixes_the_text() {
    let mut editor = Editor::new();
    let range = editor.open("a.mc", "let f x = x in f 1")[0]["range"].clone();
    let actions = editor.ask("codeAction", json!({"range": range}));
    let fixed = editor.after(&actions[0]["edit"]["changes"][&editor.uri]);
    assert_eq!(fixed, "let f = fun x -> x in f 1");
}

#[test]
fn rename_follows_scopes_in_every_language_and_despite_errors() {
    for (name, text, renamed) in [
        ("a.mc", "let x = 1 in (fun x -> x) ‸x + (x +)", "let N = 1 in (fun x -> x) N + (N +)"),
        ("a.mc", "def ‸f = fun n -> f n;; f 1;;", "def N = fun n -> N n;; N 1;;"),
        ("a.scm", "(define ‸x 'x) (let ((x x)) x) (car x", "(define N 'x) (let ((x N)) x) (car N"),
        (
            "a.ru",
            "c = class def ‸m(m) m end end; c.new().m(1)",
            "c = class def N(m) m end end; c.new().N(1)",
        ),
        (
            "a.ru",
            "class ‸A < Object end class B < A end new A",
            "class N < Object end class B < N end new N",
        ),
        ("a.cfg", "S -> a ‸T\nT -> T \"T\" | ε", "S -> a N\nN -> N \"T\" | ε"),
        (
            "a.lalrpop",
            "grammar; pub S = L<‸T>; L<T> = T*; T = \"T\";",
            "grammar; pub S = L<N>; L<T> = T*; N = \"T\";",
        ),
    ] {
        assert_eq!(Editor::showing(name, text).rename("N"), renamed);
    }
}

#[test]
fn rename_refuses_to_change_the_meaning() {
    let mut editor = Editor::showing("a.mc", "let ‸x = 1 in let y = 2 in x + y");
    assert!(editor.rename("y").contains("is taken"));
    assert!(editor.rename("then").contains("cannot be a name"));
    assert!(editor.rename("a b").contains("cannot be a name"));
    assert!(Editor::showing("a.scm", "(‸car '(1))").rename("first").contains("built in"));
}

#[test]
fn a_name_leads_to_its_definition_and_uses() {
    let mut editor = Editor::showing("a.scm", "(define n 5)\n(define (f k) (+ k n))\n(f ‸n)");
    assert_eq!(editor.list("definition", "/range/start/line"), ["0"]);
    assert_eq!(editor.list("references", "/range/start/line"), ["0", "1", "2"]);
    assert_eq!(editor.list("documentSymbol", "/name"), ["n", "f"]);
}

#[test]
fn hover_tells_what_is_known() {
    for (name, text, known) in [
        ("a.mc", "let n = 2 + 3 in ‸n", "the integer 5"),
        ("a.scm", "(define (f a b) a) (‸f 1 2)", "a procedure of a, b"),
        ("a.cfg", "S -> ‸A b\nA -> a | ε", "FIRST: a ε"),
    ] {
        let hover = Editor::showing(name, text).ask("hover", json!({}));
        assert!(hover["contents"]["value"].as_str().unwrap().contains(known), "{hover}");
    }
}

#[test]
fn completion_replaces_a_word_and_no_operator() {
    for (name, text, start) in [
        ("a.mc", "def x = 1;; x+‸", 14),
        ("a.mc", "def xy = 1;; 1+x‸", 15),
        ("a.scm", "(define x 1) '‸", 14),
        ("a.mc", "def x = true;; x &&‸", 19),
        ("a.mc", "fun x ->‸", 8),
        ("a.mc", "def x = \"a\nb\"‸", 2),
    ] {
        let items = Editor::showing(name, text).ask("completion", json!({}));
        assert_eq!(items[0]["textEdit"]["range"]["start"]["character"], start, "{text}");
    }
}

#[test]
fn completion_offers_what_is_in_scope_in_an_unfinished_text() {
    let mut editor = Editor::showing("a.mc", "def a = let hidden = 1 in 2;; let b = 1 in 1 + ‸");
    assert_eq!(editor.list("completion", "/label")[..3], ["b", "a", "def"]);
    editor.open("a.ru", "c = class def area() 1 end end; c.new().‸");
    let members = editor.list("completion", "/label");
    assert!(members.contains(&"area".into()) && !members.contains(&"c".into()), "{members:?}");
}

#[test]
fn a_grammar_shows_its_conflicts() {
    let found = Editor::new().open("a.lalrpop", "grammar; pub E = { E \"+\" E, \"n\" };");
    assert_eq!(found[0]["code"], "conflict");
}

#[test]
fn formatting_and_colours() {
    let mut editor = Editor::showing("a.mc", "(* 😀\n*) 1+2");
    let edits = editor.ask("formatting", json!({}));
    assert_eq!(editor.after(&edits), "(* 😀\n*) 1 + 2\n");
    let colours = editor.ask("semanticTokens/full", json!({}));
    let numbers: Vec<u32> = serde_json::from_value(colours["data"].clone()).unwrap();
    let places = Vec::from_iter(numbers.chunks(5).map(|token| &token[..3]));
    assert_eq!(places, [[0, 0, 5], [1, 0, 2], [0, 3, 1], [0, 1, 1], [0, 1, 1]]);
    editor.open("a.mc", "1+");
    assert_eq!(editor.ask("formatting", json!({})), Value::Null);
}

#[test]
fn an_endless_program_is_not_run() {
    assert_eq!(Editor::new().open("a.scm", "(define (f) (display 1) (f)) (f)").len(), 0);
}

#[test]
fn malformed_messages_are_answered_and_the_server_goes_on() {
    let mut editor = Editor::unready();
    assert_eq!(editor.request("textDocument/hover", json!({}))["code"], -32002);
    editor.request("initialize", json!(null));
    editor.open("a.mc", "let x = 1 in ‸x");
    for (body, code) in
        [("{\"id\": 1,", -32700), ("[]", -32600), ("{\"id\": 1, \"method\": \"no\"}", -32601)]
    {
        editor.send(body);
        assert_eq!(editor.receive()["error"]["code"], code);
    }
    assert_eq!(editor.request("textDocument/hover", json!({"position": "here"}))["code"], -32602);
    assert_eq!(editor.rename("y"), "let y = 1 in y");
    editor.cursor = json!({"line": 900, "character": 900});
    editor.list("completion", "/label");
    assert_eq!(editor.request("shutdown", json!(null)), Value::Null);
    editor.send(json!({"method": "exit"}));
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn a_client_gets_nothing_that_it_has_not_asked_for() {
    let mut editor = Editor::unready();
    let offer = &editor.request("initialize", json!({"capabilities": {}}))["capabilities"];
    assert_eq!([&offer["renameProvider"], &offer["codeActionProvider"]], [true, false]);
    let range = editor.open("a.mc", "let f x = x in f 1")[0]["range"].clone();
    assert_eq!(editor.ask("codeAction", json!({"range": range})), json!([]));

    let text = "class A < Object def m() 1 end end new A";
    editor.open("a.ru", text);
    let flat = editor.ask("documentSymbol", json!({}));
    assert_eq!([&flat[1]["name"], &flat[1]["containerName"]], ["m", "A"]);
    assert_eq!(flat[1]["location"]["uri"], editor.uri);
    assert_eq!(Editor::showing("a.ru", text).list("documentSymbol", "/children/0/name"), ["m"]);
}

fn change(editor: &Editor, characters: [usize; 2], text: &str) -> Value {
    let [start, end] = characters.map(|it| json!({"line": 0, "character": it}));
    let change = json!({"range": {"start": start, "end": end}, "text": text});
    json!({"textDocument": {"uri": editor.uri}, "contentChanges": [change]})
}

#[test]
fn a_byte_order_mark_is_counted_and_not_read() {
    let mut editor = Editor::new();
    assert_eq!(editor.open("a.mc", "\u{FEFF}let x=1 in ‸x\x1A"), [] as [Value; 0]);
    assert_eq!(editor.rename("y"), "\u{FEFF}let y=1 in y\x1A");
    let edits = editor.ask("formatting", json!({}));
    assert_eq!(editor.after(&edits), "\u{FEFF}let x = 1 in x\n\x1A");
    assert_eq!(editor.ask("semanticTokens/full", json!({}))["data"][1], 1);
    let found = editor.tell("didChange", change(&editor, [0, 1], "z;;"));
    assert_eq!(found[0]["range"]["start"]["character"], 0);
}

#[test]
fn half_a_character_keeps_the_texts_in_step() {
    let mut editor = Editor::showing("a.mc", "\"😀\"^x");
    let column = |found: &Value| found[0]["range"]["start"]["character"].clone();
    let found = editor.tell("didChange", change(&editor, [2, 3], ""));
    assert_eq!(column(&found.into()), 4);
    let lone = json!({"method": "textDocument/didChange", "params": change(&editor, [1, 1], "@")});
    editor.send(lone.to_string().replace('@', r"\udc00\ud83d\ude00\\ud800"));
    let found = editor.receive()["params"]["diagnostics"].clone();
    assert_eq!(column(&json!([found.as_array().unwrap().last()])), 4 + 1 + 2 + 6);

    editor.open("a.mc", "\"\u{FFFD}\"^\"b\"");
    assert_eq!(editor.list("formatting", "/range/start/character"), ["2"]);
}

#[test]
fn completion_replaces_all_that_is_typed_of_a_rules_name() {
    for (text, start, end) in [
        ("<expr> ::= a | <ex‸", 15, 18),
        ("<expr> ::= a | <ex‸>", 15, 19),
        ("my-rule = \"a\" | my-‸", 16, 19),
    ] {
        let items = Editor::showing("a.bnf", text).ask("completion", json!({}));
        let range = &items[0]["textEdit"]["range"];
        assert_eq!(
            [&range["start"]["character"], &range["end"]["character"]],
            [start, end],
            "{text}"
        );
    }
}
