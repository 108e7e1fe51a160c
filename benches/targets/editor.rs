//! How long the language server takes over a keystroke.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::front_end::SAMPLES;
use crate::measure::{command, median, timed, verdict};

const LINES: usize = 2000;

pub fn rechecking() {
    let mut server = command(env!("CARGO_BIN_EXE_terp"), &["lsp"]);
    let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut replies = BufReader::new(server.stdout.take().unwrap());
    let mut exchange = |message: Value| {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        server.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
        let header = String::from_iter(replies.by_ref().lines().take(2).map(Result::unwrap));
        let mut reply = vec![0; header["Content-Length: ".len()..].parse().unwrap()];
        replies.read_exact(&mut reply).unwrap();
        reply
    };
    exchange(json!({"id": 1, "method": "initialize"}));
    println!("from a change to its diagnostics, in ms, for {LINES} lines:   clean  with an error");
    for sample in SAMPLES {
        let clean = sample.text(sample.definition, LINES);
        let middle = |line: &str| line.replace('#', &(LINES / 2).to_string());
        let broken = clean.replace(&middle(sample.definition), &middle(sample.broken));
        let document = json!({"uri": sample.file, "text": ""});
        exchange(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
        let [clean, broken] = [clean, broken].map(|text| {
            let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            let message = json!({"method": "textDocument/didChange", "params": change});
            1e3 * median((0..7).map(|_| timed(|| exchange(message.clone()))).collect())
        });
        println!(
            "{:12}{clean:53.1}{broken:15.1}{}",
            sample.language,
            verdict(clean.max(broken) < 50.0)
        );
    }
    server.wait().unwrap();
}
