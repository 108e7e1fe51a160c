//! The pieces that a view is made of.

use serde::Serialize;

use super::offsets::Range;
use super::settings::control;
use crate::api::{Failure, MessageFormat};
use crate::diagnostic::Diagnostic;

/// Past these, a page is slow to draw and nobody reads on.
const LONGEST_TEXT: usize = 200_000;
const LARGEST_PICTURE: usize = 1_000_000;
const MOST_MESSAGES: usize = 20;
pub(super) const MOST_ROWS: usize = 3000;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Block {
    Heading {
        text: String,
    },
    Note {
        text: String,
    },
    Text {
        text: String,
    },
    Table {
        text: String,
    },
    Output {
        text: String,
    },
    Message {
        text: String,
        is_error: bool,
    },
    Verdict {
        text: String,
        is_yes: bool,
    },
    Picture {
        name: String,
        svg: String,
    },
    Tokens {
        marks: Vec<Mark>,
    },
    Tree {
        marks: Vec<Mark>,
    },
    /// Of the nodes in the picture before it.
    Places {
        marks: Vec<Mark>,
    },
    Sentences {
        lines: Vec<String>,
    },
    Steps {
        lines: Vec<String>,
    },
    Walk {
        symbols: Vec<String>,
        steps: Vec<WalkStep>,
    },
    Sizes {
        nfa: String,
        dfa: String,
        minimal: String,
    },
}

#[derive(Serialize)]
pub(super) struct Mark {
    pub label: String,
    pub depth: usize,
    pub range: Option<Range>,
}

#[derive(Serialize)]
pub(super) struct WalkStep {
    pub live: Vec<u32>,
    pub names: String,
}

#[derive(Default, Serialize)]
pub(super) struct Page(Vec<Block>);

impl Page {
    pub fn add(&mut self, block: Block) {
        self.0.push(block);
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.add(Block::Heading { text: text.into() });
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.add(Block::Note { text: text.into() });
    }

    pub fn verdict(&mut self, is_yes: bool, text: impl Into<String>) {
        self.add(Block::Verdict { text: text.into(), is_yes });
    }

    pub fn text(&mut self, text: &str) {
        self.shortened(text.trim_end(), |text| Block::Text { text });
    }

    pub fn shortened(&mut self, text: &str, block: impl FnOnce(String) -> Block) {
        let end = (LONGEST_TEXT..text.len()).find(|&end| text.is_char_boundary(end));
        self.add(block(text[..end.unwrap_or(text.len())].into()));
        if end.is_some() {
            self.note_cut();
        }
    }

    pub fn note_cut(&mut self) {
        self.note("The rest is too long to show here. The installed terp prints all of it.");
    }

    pub fn picture(&mut self, name: &str, svg: String) {
        if svg.len() > LARGEST_PICTURE {
            return self
                .note("The picture is too large to show here. The installed terp can draw it.");
        }
        self.add(Block::Picture { name: name.into(), svg });
    }

    pub fn messages(&mut self, found: &[Diagnostic]) {
        for found in found.iter().take(MOST_MESSAGES).map(|found| found.worded(control)) {
            let text = MessageFormat::Human.render(std::slice::from_ref(&found)).trim_end().into();
            self.add(Block::Message { text, is_error: found.is_error() });
        }
    }

    /// Shows why some part could not be made, in its place.
    pub fn attempt(&mut self, part: impl FnOnce(&mut Self) -> Result<(), Failure>) {
        match part(self) {
            Ok(()) => {}
            Err(Failure::Diagnosed(found)) => self.messages(&found),
            Err(Failure::Refused(why)) => self.note(why),
        }
    }
}
