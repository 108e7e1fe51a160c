//! Diagnostics as a SARIF 2.1.0 log, which code-review tools read.

use serde_json::{Value, json};

use super::{Code, Diagnostic, Exception, Fix, Label};
use crate::source::{PathStyle, Place, Source, Span, Uri};

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
/// The name by which code-review tools know the folder that relative paths start from.
const BASE: &str = "%SRCROOT%";

pub(crate) struct Log {
    /// Gives a path with no `..`, if it can ask the file system.
    resolve: fn(&str) -> Option<String>,
    has_relative_uri: bool,
    /// Each already JSON, which is far smaller than its tree.
    results: Vec<String>,
    codes: Vec<Code>,
    failures: Vec<String>,
}

impl Default for Log {
    fn default() -> Self {
        Self::new(|_| None)
    }
}

impl Log {
    pub fn new(resolve: fn(&str) -> Option<String>) -> Self {
        Self { resolve, has_relative_uri: false, results: vec![], codes: vec![], failures: vec![] }
    }

    pub fn add(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            if !self.codes.contains(&diagnostic.code) {
                self.codes.push(diagnostic.code);
            }
            let result = self.result(diagnostic);
            self.results.push(result.to_string());
        }
    }

    /// Records some work that could not be done.
    pub fn add_failure(&mut self, message: &str) {
        self.failures.push(message.into());
    }

    /// `folder` is the one that relative paths start from, if that is known.
    pub fn render(&self, folder: Option<&str>) -> String {
        let tool = json!({"driver": {
            "name": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Vec::from_iter(self.codes.iter().copied().map(rule)),
        }});
        let notification =
            |failure: &String| json!({"level": "error", "message": message(failure)});
        let invocation = json!({
            "executionSuccessful": self.failures.is_empty(),
            "toolExecutionNotifications": Vec::from_iter(self.failures.iter().map(notification)),
        });
        let mut run = json!({
            "tool": tool,
            "invocations": [invocation],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\r", "\n"],
        });
        if let Some(Uri::File(uri)) = folder.map(|it| PathStyle::HOST.uri(it))
            && self.has_relative_uri
        {
            let slash = if uri.ends_with('/') { "" } else { "/" };
            run["originalUriBaseIds"] = json!({BASE: {"uri": uri + slash}});
        }
        let (run, results) = (run.to_string(), self.results.join(","));
        let run = format!(r#"{},"results":[{results}]}}"#, &run[..run.len() - 1]);
        format!(r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{run}]}}"#) + "\n"
    }

    fn result(&mut self, diagnostic: &Diagnostic) -> Value {
        let place = &diagnostic.primary.place;
        let related = Vec::from_iter(diagnostic.labels.iter().enumerate().map(|(id, Label { place, message: text })| {
            json!({"id": id, "physicalLocation": self.location(place), "message": message(text)})
        }));
        let fixes = Vec::from_iter(diagnostic.fixes.iter().map(|fix| self.fix(&place.source, fix)));
        json!({
            "ruleId": diagnostic.code.name(),
            "level": diagnostic.severity.name(),
            "message": message(&diagnostic.message),
            "locations": [{"physicalLocation": self.location(place)}],
            "relatedLocations": related,
            "fixes": fixes,
            "properties": {
                "phase": diagnostic.phase.name(),
                "exception": diagnostic.exception.map(Exception::name),
                "notes": diagnostic.notes,
            },
        })
    }

    fn fix(&mut self, source: &Source, fix: &Fix) -> Value {
        let replacements = fix.edits.iter().map(|edit| {
            json!({"deletedRegion": region(source, edit.span), "insertedContent": {"text": edit.text}})
        });
        json!({
            "description": message(&fix.message),
            "artifactChanges": [{"artifactLocation": self.artifact(source), "replacements": Vec::from_iter(replacements)}],
            "properties": {"safe": fix.is_safe()},
        })
    }

    fn location(&mut self, place: &Place) -> Value {
        json!({"artifactLocation": self.artifact(&place.source), "region": region(&place.source, place.span)})
    }

    fn artifact(&mut self, source: &Source) -> Value {
        let name = source.name();
        let is_no_file = name.starts_with('<') && name.ends_with('>');
        match PathStyle::HOST.uri((self.resolve)(name).as_deref().unwrap_or(name)) {
            Uri::Relative(uri) if !is_no_file => {
                self.has_relative_uri = true;
                json!({"uri": uri, "uriBaseId": BASE})
            }
            Uri::Relative(uri) | Uri::File(uri) => json!({"uri": uri}),
        }
    }
}

fn rule(code: Code) -> Value {
    json!({
        "id": code.name(),
        "shortDescription": message(&code.summary()),
        "fullDescription": message(&code.description()),
        "help": message(&code.explanation()),
    })
}

/// In a message, braces would start a placeholder and `[text](target)` would be a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({"text": text})
}

fn region(source: &Source, span: Span) -> Value {
    let (start, end) = (source.position(span.start()), source.position(span.end()));
    json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_has_descriptions_of_a_length_that_github_takes() {
        for rule in Code::ALL.iter().copied().map(rule) {
            for description in ["shortDescription", "fullDescription"] {
                let length = rule[description]["text"].as_str().unwrap().len();
                assert!((10..=1024).contains(&length), "{rule}");
            }
        }
    }
}
