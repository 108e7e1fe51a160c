//! The language server. It checks what the editor sends and what that loads, and never runs a program.

mod client;
mod colours;
mod document;
mod names;
mod position;
mod problems;
mod wire;

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use client::Client;
use document::{Open, Read, contents, recognise};
use position::Range;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::api::{Analysis, Language, Mode};
use crate::source::Source;

/// The protocol's codes for what can go wrong with a request.
#[derive(Clone, Copy)]
enum Fault {
    NotJson = -32700,
    InvalidRequest = -32600,
    UnknownMethod = -32601,
    InvalidParameters = -32602,
    NotInitialised = -32002,
    Refused = -32803,
}

type Reply<T = Value> = Result<T, (Fault, String)>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Starting,
    Serving,
    ShutDown,
}

pub(crate) struct Server {
    stage: Stage,
    client: Client,
    /// For a document whose language is in doubt.
    language: Option<Language>,
    mode: Mode,
    read: Read,
    documents: HashMap<String, Open>,
}

fn field<T: DeserializeOwned>(parameters: &Value, pointer: &str) -> Reply<T> {
    let value = parameters.pointer(pointer).unwrap_or(&Value::Null);
    T::deserialize(value).map_err(|error| (Fault::InvalidParameters, format!("{pointer}: {error}")))
}

fn refusal(why: impl ToString) -> (Fault, String) {
    (Fault::Refused, why.to_string())
}

fn response(id: &Value, reply: Reply) -> Value {
    match reply {
        Ok(result) => json!({"jsonrpc": "2.0", "id": id, "result": result}),
        Err((fault, message)) => {
            json!({"jsonrpc": "2.0", "id": id, "error": {"code": fault as i32, "message": message}})
        }
    }
}

fn notification(method: &str, parameters: Value) -> Value {
    json!({"jsonrpc": "2.0", "method": method, "params": parameters})
}

impl Server {
    pub fn new(language: Option<Language>, mode: Mode, read: Read) -> Self {
        Self {
            stage: Stage::Starting,
            client: Client::default(),
            language,
            mode,
            read,
            documents: HashMap::new(),
        }
    }

    /// Until `exit` or the end of the input. Returns how far the client had come.
    pub fn serve(mut self, mut input: impl BufRead, mut output: impl Write) -> io::Result<Stage> {
        while let Some(message) = wire::read(&mut input)? {
            let answer = match message {
                Ok(message) if message["method"] == "exit" => break,
                Ok(message) => self.answer(&message),
                Err(why) => Some(response(&Value::Null, Err((Fault::NotJson, why)))),
            };
            answer.iter().try_for_each(|answer| wire::write(&mut output, answer))?;
        }
        Ok(self.stage)
    }

    fn answer(&mut self, message: &Value) -> Option<Value> {
        let parameters = &message["params"];
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => Some(response(id, self.request(method, parameters))),
            (Some(method), None) if self.stage == Stage::Serving => {
                self.notice(method, parameters).unwrap_or_else(|(_, why)| {
                    Some(notification(
                        "window/logMessage",
                        json!({"type": 1, "message": format!("{method}: {why}")}),
                    ))
                })
            }
            (Some(_), None) => None,
            _ if message.get("result").or(message.get("error")).is_some() => None,
            _ => Some(response(
                &message["id"],
                Err((Fault::InvalidRequest, "a message needs a method".into())),
            )),
        }
    }

    fn request(&mut self, method: &str, parameters: &Value) -> Reply {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(self.initialise(parameters)),
            (Stage::Starting, _) => Err((Fault::NotInitialised, "`initialize` comes first".into())),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, "initialize") | (Stage::ShutDown, _) => {
                Err((Fault::InvalidRequest, "it is too late for this request".into()))
            }
            (Stage::Serving, _) => self.query(method, parameters),
        }
    }

    fn initialise(&mut self, parameters: &Value) -> Value {
        self.client = Client::new(&parameters["capabilities"]);
        // The protocol allows these options only to a client that has asked for them.
        let Client { encoding, prepares_renames, takes_code_actions, .. } = self.client;
        let actions = if takes_code_actions {
            json!({"codeActionKinds": ["quickfix"]})
        } else {
            json!(false)
        };
        let renames = if prepares_renames { json!({"prepareProvider": true}) } else { json!(true) };
        self.stage = Stage::Serving;
        json!({
            "serverInfo": {"name": "terp", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": encoding,
                "textDocumentSync": {"openClose": true, "change": 2},
                "codeActionProvider": actions,
                "completionProvider": {"triggerCharacters": ["."]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": renames,
                "semanticTokensProvider": {"legend": colours::legend(), "full": true},
            },
        })
    }

    fn query(&self, method: &str, parameters: &Value) -> Reply {
        let offset = |it: &Open| Ok(it.offset(field(parameters, "/position")?));
        let answer: &dyn Fn(&Open) -> Reply =
            match method.strip_prefix("textDocument/").unwrap_or_default() {
                "codeAction" => &|it| Ok(it.code_actions(it.span(field(parameters, "/range")?))),
                "completion" => &|it| Ok(it.completions(offset(it)?)),
                "definition" => &|it| Ok(it.locations(offset(it)?, |declares| declares).into()),
                "documentSymbol" => &|it| Ok(it.outline()),
                "formatting" => &|it| Ok(it.formatting()),
                "hover" => &|it| Ok(it.hover(offset(it)?).into()),
                "prepareRename" => &|it| {
                    Ok(json!(it.range(it.analysis.renamable(offset(it)?).map_err(refusal)?.span)))
                },
                "references" => &|it| {
                    let has_declarations =
                        field(parameters, "/context/includeDeclaration").unwrap_or(true);
                    Ok(it.locations(offset(it)?, |declares| has_declarations || !declares).into())
                },
                "rename" => &|it| {
                    let edits =
                        it.analysis.rename(offset(it)?, &field::<String>(parameters, "/newName")?);
                    Ok(it.workspace_edit(&edits.map_err(refusal)?))
                },
                "semanticTokens/full" => &|it| Ok(it.semantic_tokens()),
                _ => return Err((Fault::UnknownMethod, format!("terp has no method {method}"))),
            };
        self.documents
            .get(&field::<String>(parameters, "/textDocument/uri")?)
            .map_or(Ok(Value::Null), answer)
    }

    /// Keeps track of a document, and returns its diagnostics.
    fn notice(&mut self, method: &str, parameters: &Value) -> Reply<Option<Value>> {
        let Some(event @ ("Open" | "Change" | "Close")) = method.strip_prefix("textDocument/did")
        else {
            return Ok(None);
        };
        let uri: String = field(parameters, "/textDocument/uri")?;
        match (event, self.documents.get_mut(&uri)) {
            ("Open", _) => {
                let language_id: String =
                    field(parameters, "/textDocument/languageId").unwrap_or_default();
                let typed = Source::new(&uri, field::<String>(parameters, "/textDocument/text")?)
                    .map_err(refusal)?;
                let source = contents(&typed).map_err(refusal)?;
                let document = recognise(source, &language_id, self.language, self.mode, self.read)
                    .ok_or_else(|| refusal("its language is not one of terp's"))?;
                let open = Open { typed, analysis: Analysis::new(document), client: self.client };
                self.documents.insert(uri.clone(), open);
            }
            ("Change", Some(document)) => {
                let mut typed = document.typed.clone();
                for change in field::<Vec<Value>>(parameters, "/contentChanges")? {
                    let new: String = field(&change, "/text")?;
                    let text = match field::<Option<Range>>(&change, "/range")? {
                        Some(range) => self.client.encoding.edited(&typed, range, &new),
                        None => new,
                    };
                    typed = Source::new(&uri, text).map_err(refusal)?;
                }
                document.retype(typed).map_err(refusal)?;
            }
            (_, Some(_)) => drop(self.documents.remove(&uri)),
            (_, None) => return Ok(None),
        }
        let diagnostics = self.documents.get(&uri).map_or(json!([]), Open::published);
        let mut published = json!({"uri": uri, "diagnostics": diagnostics});
        if let Ok(version) = field::<i64>(parameters, "/textDocument/version") {
            published["version"] = version.into();
        }
        Ok(Some(notification("textDocument/publishDiagnostics", published)))
    }
}
