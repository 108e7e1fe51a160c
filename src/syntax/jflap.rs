//! What JFLAP's files have in common, whether they hold an automaton or a grammar.

use roxmltree::{Document, Node};

use super::pasted::blame;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors, Setting, Task};
use crate::source::{Place, Source};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    /// And earlier: `.jff`.
    Seven,
    /// `.jflap`
    Eight,
}

/// What a file holds, of the things that we read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Automaton,
    Expression,
    Grammar,
}

impl Subject {
    fn description(self) -> &'static str {
        match self {
            Self::Automaton => "a finite automaton",
            Self::Expression => "a regular expression",
            Self::Grammar => "a grammar",
        }
    }
}

pub(crate) struct Structure<'a> {
    pub subject: Subject,
    pub version: Version,
    pub element: Node<'a, 'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct JflapFile<'a> {
    pub source: &'a Source,
    /// XML allows nothing before its declaration, but a pasted file often has a blank line there.
    xml: &'a str,
    /// For a mistake in what the elements say.
    code: Code,
}

impl<'a> JflapFile<'a> {
    pub fn new(source: &'a Source, code: Code) -> Self {
        Self { source, xml: source.text().trim_start(), code }
    }

    pub fn open(self) -> Result<Document<'a>, Errors> {
        Document::parse(self.xml).map_err(|error| self.not_xml(&error))
    }

    /// What the document holds, if that is among the things `wanted`.
    pub fn structure<'d>(
        self,
        document: &'d Document<'d>,
        wanted: &[Subject],
    ) -> Result<Structure<'d>, Errors> {
        let mut element = document.root_element();
        if !element.has_tag_name("structure") {
            let message = "this is not a JFLAP file, whose outermost element is `<structure>`";
            return Err(self.error(element, message));
        }
        let is_eight = element.has_attribute("type") && children(element, "type").next().is_none();
        // JFLAP 8 wraps an automaton in what its editor needs to draw it.
        let wrappers = [Some("editor_panel"), Some("transition_graph"), Some("block_tm_graph")];
        while is_eight && wrappers.contains(&element.attribute("type")) {
            element = self.required(element, "structure")?;
        }
        let (version, typed, kind) = if is_eight {
            (Version::Eight, element, element.attribute("type").unwrap_or_default().into())
        } else {
            let typed = self.required(element, "type")?;
            (Version::Seven, typed, text(typed))
        };
        let subject = match kind.trim() {
            "fa" | "fsa" => Ok(Subject::Automaton),
            "re" | "regex" => Ok(Subject::Expression),
            "grammar" => Ok(Subject::Grammar),
            "pda" => Err("a pushdown automaton"),
            "turing" | "turingbb" | "block_tm" => Err("a Turing machine"),
            "mealy" | "mealy_machine" => Err("a Mealy machine"),
            "moore" | "moore_machine" => Err("a Moore machine"),
            "lsystem" => Err("an L-system"),
            _ => Err("something else"),
        };
        let (found, reader) = match subject {
            Ok(subject) if wanted.contains(&subject) => {
                return Ok(Structure { subject, version, element });
            }
            Ok(Subject::Grammar) => (Subject::Grammar.description(), Some(Task::ReadGrammar)),
            Ok(subject) => (subject.description(), Some(Task::ReadAutomaton)),
            Err(found) => (found, None),
        };
        let (kind, what) = (quoted(&kind), wanted[0].description());
        let message = format!("this JFLAP file has type {kind}: {found}, not {what}");
        let error = Diagnostic::meaning(Code::Unsupported, self.place(typed), message);
        Err(vec![match reader {
            Some(task) => error.advise(Setting::Task(task), "reads it"),
            None => error.note("finite automata, regular expressions and grammars can be read"),
        }])
    }

    fn skipped(self) -> usize {
        self.source.text().len() - self.xml.len()
    }

    /// An element, or its opening tag if it has other elements inside.
    pub fn place(self, element: Node<'_, '_>) -> Place {
        let mut range = element.range();
        if element.first_element_child().is_some()
            && let Some(length) = self.xml[range.clone()].find('>')
        {
            range.end = range.start + length + 1;
        }
        self.source.place((self.skipped() + range.start..self.skipped() + range.end).into())
    }

    /// Where an element's text lies, less spaces at its ends, unless the file spells it otherwise.
    pub fn place_of_text(self, element: Node<'_, '_>) -> Option<Place> {
        let (range, text) = (element.first_child()?.range(), text(element));
        let written = &self.xml[range.clone()];
        let start = self.skipped() + range.end - written.trim_start().len();
        (written.trim() == text.trim())
            .then(|| self.source.place((start..start + text.trim().len()).into()))
    }

    pub fn error(self, element: Node<'_, '_>, message: impl Into<String>) -> Errors {
        vec![Diagnostic::meaning(self.code, self.place(element), message)]
    }

    pub fn required<'n, 'xml>(
        self,
        parent: Node<'n, 'xml>,
        name: &'n str,
    ) -> Result<Node<'n, 'xml>, Errors> {
        let missing = || {
            self.error(parent, format!("this `<{}>` has no `<{name}>`", parent.tag_name().name()))
        };
        children(parent, name).next().ok_or_else(missing)
    }

    pub fn required_part<'n>(
        self,
        whole: Node<'n, 'n>,
        kind: &str,
    ) -> Result<Node<'n, 'n>, Errors> {
        let missing = || self.error(whole, format!("this has no `<structure type=\"{kind}\">`"));
        part(whole, kind).ok_or_else(missing)
    }

    fn not_xml(self, error: &roxmltree::Error) -> Errors {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        let (xml, at) = (self.xml, error.pos());
        let line_start: usize =
            xml.split_inclusive('\n').take(at.row as usize - 1).map(str::len).sum();
        let column: usize =
            xml[line_start..].chars().take(at.col as usize - 1).map(char::len_utf8).sum();
        let (code, offset) = match error {
            UnclosedRootNode | UnexpectedEndOfStream => (Code::UnexpectedEnd, xml.trim_end().len()),
            _ => (Code::UnexpectedToken, line_start + column),
        };
        let reason = error.to_string().replace(&format!(" at {at}"), "");
        let place = self.source.character_at(self.skipped() + offset);
        vec![blame(&place).unwrap_or_else(|| {
            Diagnostic::syntax(code, place, format!("this is not valid XML: {reason}"))
        })]
    }
}

pub(crate) fn children<'a, 'xml>(
    parent: Node<'a, 'xml>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'xml>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

pub(crate) fn text(element: Node<'_, '_>) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// One of the parts of a definition in JFLAP 8.
pub(crate) fn part<'a>(whole: Node<'a, 'a>, kind: &str) -> Option<Node<'a, 'a>> {
    children(whole, "structure").find(|child| child.attribute("type") == Some(kind))
}
