//! JFLAP's finite automata and regular expressions, as students really save them.

use std::collections::{BTreeSet, HashMap, HashSet};

use roxmltree::{Document, Node};

use super::jflap_writer::SIGMA_COMMENT;
use super::{Contents, malformed};
use crate::diagnostic::wording::{abridged, counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::regex::automaton::{Automaton, Edge, State, Symbol};
use crate::regex::machine::{Machine, Name};
use crate::regex::pattern::lexer::{Kind, lex_characters};
use crate::regex::pattern::parser::parse_tokens;
use crate::regex::pattern::{LARGEST_PATTERN, Regexp};
use crate::source::{Place, Source, Span};

pub(super) fn read(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Errors> {
    // XML allows nothing before its declaration, but a pasted file often has a blank line there.
    let xml = source.text().trim_start();
    let mut reader = Reader { source, skipped: source.text().len() - xml.len(), warnings };
    let document = Document::parse(xml).map_err(|error| reader.not_xml(xml, &error))?;
    let root = document.root_element();
    if !root.has_tag_name("structure") {
        return Err(reader
            .error(root, "this is not a JFLAP file, whose outermost element is `<structure>`"));
    }
    let kind = reader.required(root, "type")?;
    let what = match text(kind).trim() {
        "fa" => return reader.machine(root).map(Contents::Machine),
        "re" => return reader.pattern(root).map(Contents::Pattern),
        "pda" => "a pushdown automaton",
        "turing" | "turingbb" => "a Turing machine",
        "mealy" => "a Mealy machine",
        "moore" => "a Moore machine",
        "grammar" => "a grammar",
        "lsystem" => "an L-system",
        _ => "something else",
    };
    let message =
        format!("this JFLAP file has type {}: {what}, not a finite automaton", quoted(&text(kind)));
    Err(vec![
        Diagnostic::meaning(Code::Unsupported, reader.place(kind), message)
            .note("the types `fa` and `re` can be read"),
    ])
}

fn children<'a, 'xml>(
    parent: Node<'a, 'xml>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'xml>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

fn text(element: Node<'_, '_>) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

struct Reader<'a> {
    source: &'a Source,
    skipped: usize,
    warnings: &'a mut Vec<Diagnostic>,
}

/// What a transition reads.
enum Reading {
    AnyOf(std::ops::RangeInclusive<char>),
    String(Vec<char>),
}

impl Reader<'_> {
    /// An element, or its opening tag if it has other elements inside.
    fn place(&self, element: Node<'_, '_>) -> Place {
        let (start, mut end) =
            (self.skipped + element.range().start, self.skipped + element.range().end);
        if element.first_element_child().is_some() {
            end = self.source.text()[start..end].find('>').map_or(end, |length| start + length + 1);
        }
        self.source.place((start..end).into())
    }

    fn error(&self, element: Node<'_, '_>, message: impl Into<String>) -> Errors {
        vec![malformed(self.place(element), message)]
    }

    fn warn(&mut self, place: Place, message: String, advice: &str) {
        self.warnings.push(
            Diagnostic::meaning(Code::JflapReading, place, message).into_warning().note(advice),
        );
    }

    fn not_xml(&self, xml: &str, error: &roxmltree::Error) -> Errors {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        let at = error.pos();
        let line_start: usize =
            xml.split_inclusive('\n').take(at.row as usize - 1).map(str::len).sum();
        let column: usize =
            xml[line_start..].chars().take(at.col as usize - 1).map(char::len_utf8).sum();
        let (code, offset) = match error {
            UnclosedRootNode | UnexpectedEndOfStream => (Code::UnexpectedEnd, xml.trim_end().len()),
            _ => (Code::UnexpectedToken, line_start + column),
        };
        let reason = error.to_string().replace(&format!(" at {at}"), "");
        let place = self.source.character_at(self.skipped + offset);
        vec![Diagnostic::syntax(code, place, format!("this is not valid XML: {reason}"))]
    }

    fn required<'a, 'xml>(
        &self,
        parent: Node<'a, 'xml>,
        name: &'a str,
    ) -> Result<Node<'a, 'xml>, Errors> {
        let missing = || {
            self.error(parent, format!("this `<{}>` has no `<{name}>`", parent.tag_name().name()))
        };
        children(parent, name).next().ok_or_else(missing)
    }

    fn pattern(&mut self, root: Node<'_, '_>) -> Result<Regexp, Errors> {
        let element = self.required(root, "expression")?;
        // Entities make the expression differ from the file's text, so it is a source of its own.
        let name = format!("{} <expression>", self.source.name());
        let source = Source::new(name, text(element).trim())
            .map_err(|why| self.error(element, why.to_string()))?;
        for (literal, advice) in
            [(' ', "JFLAP does not skip spaces"), ('|', "in JFLAP, union is `+`")]
        {
            if let Some(offset) = source.text().find(literal) {
                self.warn(
                    source.character_at(offset),
                    format!("`{literal}` is read as a symbol to match"),
                    advice,
                );
            }
        }
        let whole = Span::from(0..source.text().len());
        parse_tokens(lex_characters(&source, whole, |character| match character {
            '+' => Kind::Union,
            '*' => Kind::Star,
            '(' => Kind::Open,
            ')' => Kind::Close,
            '!' | 'λ' | 'ε' => Kind::EmptyString,
            '∅' => Kind::EmptySet,
            _ => Kind::Character,
        }))
    }

    fn machine(&mut self, root: Node<'_, '_>) -> Result<Machine, Errors> {
        // Older files have no wrapper.
        let body = children(root, "automaton").next().unwrap_or(root);
        let elements: Vec<Node> = children(body, "state").collect();
        let ids = self.ids(&elements)?;
        let start = self.start(body, &elements)?;
        let mut names = Names::of(&elements);

        let mut edges: Vec<(State, Option<char>, State)> = Vec::new();
        for transition in children(body, "transition") {
            let (from, to) =
                (self.end(transition, "from", &ids)?, self.end(transition, "to", &ids)?);
            match children(transition, "read")
                .next()
                .map_or(Reading::String(Vec::new()), |read| self.reading(read))
            {
                Reading::AnyOf(range) => edges.extend(range.map(|symbol| (from, Some(symbol), to))),
                Reading::String(mut symbols) => {
                    let last = symbols.pop();
                    let mut reached = from;
                    for symbol in symbols {
                        let next = names.add_after(from);
                        edges.push((std::mem::replace(&mut reached, next), Some(symbol), next));
                    }
                    edges.push((reached, last, to));
                }
            }
            if edges.len() as u64 > 2 * LARGEST_PATTERN {
                let limit = counted(2 * LARGEST_PATTERN, "transition");
                return Err(self.error(
                    transition,
                    format!("this takes the automaton over the limit of {limit}"),
                ));
            }
        }

        let sigma = alphabet(root, edges.iter().filter_map(|&(_, symbol, _)| symbol).collect());
        let numbers: HashMap<char, Symbol> = sigma.iter().copied().zip(0..).collect();
        let edges = edges.into_iter().map(|(from, symbol, to)| Edge {
            from,
            symbol: symbol.map(|s| numbers[&s]),
            to,
        });
        let mut finals: Vec<bool> =
            elements.iter().map(|&state| children(state, "final").next().is_some()).collect();
        finals.resize(names.all.len(), false);
        let captions =
            elements.iter().map(|&state| children(state, "label").map(text).collect()).collect();
        let automaton = Automaton::new(sigma.len(), start, finals, edges.collect());
        Ok(Machine { automaton, sigma, names: names.finish(), captions })
    }

    fn ids<'a>(&self, elements: &[Node<'a, '_>]) -> Result<HashMap<&'a str, State>, Errors> {
        let mut ids = HashMap::new();
        for (&element, state) in elements.iter().zip(0..) {
            let id = element
                .attribute("id")
                .ok_or_else(|| self.error(element, "this state has no `id`"))?;
            if let Some(first) = ids.insert(id.trim(), state) {
                let error = malformed(
                    self.place(element),
                    format!("two states have the id {}", quoted(id)),
                );
                return Err(vec![
                    error.label_at(self.place(elements[first as usize]), "the first"),
                ]);
            }
        }
        Ok(ids)
    }

    fn start(&self, body: Node<'_, '_>, elements: &[Node<'_, '_>]) -> Result<State, Errors> {
        let mut marked = elements
            .iter()
            .zip(0..)
            .filter(|&(&state, _)| children(state, "initial").next().is_some());
        match (marked.next(), marked.next()) {
            (Some((_, start)), None) => Ok(start),
            (Some((&first, _)), Some((&second, _))) => {
                let error =
                    malformed(self.place(second), "this automaton has more than one initial state");
                Err(vec![error.label_at(self.place(first), "the first")])
            }
            (None, _) => {
                let error = malformed(self.place(body), "this automaton has no initial state");
                Err(vec![error.note("in JFLAP, right-click a state and choose Initial")])
            }
        }
    }

    fn end(
        &self,
        transition: Node<'_, '_>,
        name: &'static str,
        ids: &HashMap<&str, State>,
    ) -> Result<State, Errors> {
        let element = self.required(transition, name)?;
        let id = text(element);
        ids.get(id.trim())
            .copied()
            .ok_or_else(|| self.error(element, format!("no state has the id {}", quoted(&id))))
    }

    fn reading(&mut self, element: Node<'_, '_>) -> Reading {
        let text = text(element);
        let symbols: Vec<char> = text.chars().collect();
        let advice = match symbols[..] {
            ['[', low, '-', high, ']'] if low <= high => return Reading::AnyOf(low..=high),
            ['λ' | 'ε'] => "for the empty string, leave the label empty",
            [] | [_] => return Reading::String(symbols),
            _ if text.contains('[') && text.contains(']') => {
                "only a single range such as `[0-9]` means \"any one of\""
            }
            _ if text.contains(',') => {
                "a comma does not mean \"or\"; draw one transition for each symbol"
            }
            _ if text.contains([' ', '+', '|']) => {
                "every character of a label must be matched, in turn"
            }
            _ => return Reading::String(symbols),
        };
        let message = format!(
            "`{}` is read literally, as a string of {}",
            abridged(&text),
            counted(symbols.len(), "symbol")
        );
        self.warn(self.place(element), message, advice);
        Reading::String(symbols)
    }
}

/// The symbols in use. If we wrote the file, its whole alphabet comes first, in its own order.
fn alphabet(root: Node<'_, '_>, used: BTreeSet<char>) -> Vec<char> {
    let comments = root.children().filter(Node::is_comment);
    let listed = comments.filter_map(|comment| comment.text()?.strip_prefix(SIGMA_COMMENT));
    let declared = listed
        .flat_map(str::split_whitespace)
        .filter_map(|code| char::from_u32(code.parse().ok()?));
    let mut seen = HashSet::new();
    declared.chain(used).filter(|&symbol| seen.insert(symbol)).collect()
}

/// Distinct names for the states. JFLAP lets names be missing or the same.
struct Names {
    all: Vec<String>,
    taken: HashSet<String>,
    /// For each name that was taken, the last suffix tried.
    suffixes: HashMap<String, usize>,
}

impl Names {
    fn of(elements: &[Node<'_, '_>]) -> Self {
        let given: Vec<&str> =
            elements.iter().map(|state| state.attribute("name").unwrap_or_default()).collect();
        let taken = given.iter().map(|&name| name.into()).collect();
        let mut names = Self { all: Vec::new(), taken, suffixes: HashMap::new() };
        let mut used = HashSet::new();
        for (element, name) in elements.iter().zip(given) {
            match name {
                "" => drop(
                    names.add(format!("q{}", element.attribute("id").unwrap_or_default().trim())),
                ),
                _ if used.insert(name) => names.all.push(name.into()),
                _ => drop(names.add(name.into())),
            }
        }
        names
    }

    /// A state in the middle of a string that is read from `state`.
    fn add_after(&mut self, state: State) -> State {
        self.add(abridged(&self.all[state as usize]))
    }

    fn add(&mut self, wanted: String) -> State {
        let suffix = self.suffixes.entry(wanted.clone()).or_insert(1);
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        self.all.push(name);
        self.all.len() as State - 1
    }

    /// Names that are all integers become integers again.
    fn finish(self) -> Vec<Name> {
        let integer =
            |name: &String| name.parse().ok().filter(|number: &i64| number.to_string() == *name);
        let integers: Option<Vec<Name>> =
            self.all.iter().map(|name| integer(name).map(Name::Int)).collect();
        integers.unwrap_or_else(|| self.all.into_iter().map(Name::Text).collect())
    }
}
