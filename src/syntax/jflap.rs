//! What JFLAP's files have in common, whether they hold an automaton or a grammar.

use roxmltree::{Document, Node};

use super::pasted::blame;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Place, Source};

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

    /// The document, if its `<type>` is among those `wanted`. `what` says what those are.
    pub fn open(self, wanted: &[&str], what: &str) -> Result<Document<'a>, Errors> {
        let document = Document::parse(self.xml).map_err(|error| self.not_xml(&error))?;
        let root = document.root_element();
        if !root.has_tag_name("structure") {
            let message = "this is not a JFLAP file, whose outermost element is `<structure>`";
            return Err(self.error(root, message));
        }
        let element = self.required(root, "type")?;
        let kind = text(element);
        let (found, reader) = match kind.trim() {
            kind if wanted.contains(&kind) => return Ok(document),
            "fa" => ("a finite automaton", Some("regex")),
            "re" => ("a regular expression", Some("regex")),
            "grammar" => ("a grammar", Some("grammar")),
            "pda" => ("a pushdown automaton", None),
            "turing" | "turingbb" => ("a Turing machine", None),
            "mealy" => ("a Mealy machine", None),
            "moore" => ("a Moore machine", None),
            "lsystem" => ("an L-system", None),
            _ => ("something else", None),
        };
        let message = format!("this JFLAP file has type {}: {found}, not {what}", quoted(&kind));
        let note = match reader {
            Some(command) => format!("`terp {command}` reads it"),
            None => "the types `fa`, `re` and `grammar` can be read".into(),
        };
        Err(vec![Diagnostic::meaning(Code::Unsupported, self.place(element), message).note(note)])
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
