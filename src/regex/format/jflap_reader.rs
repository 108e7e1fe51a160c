//! JFLAP's finite automata and regular expressions, as students really save them.

use std::collections::{BTreeSet, HashMap, HashSet};

use roxmltree::Node;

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
use crate::syntax::jflap::{JflapFile, children, text};

pub(super) fn read(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Contents, Errors> {
    let file = JflapFile::new(source, Code::MalformedAutomaton);
    let document = file.open(&["fa", "re"], "a finite automaton")?;
    let (mut reader, root) = (Reader { file, warnings }, document.root_element());
    match text(file.required(root, "type")?).trim() {
        "fa" => reader.machine(root).map(Contents::Machine),
        _ => reader.pattern(root).map(Contents::Pattern),
    }
}

struct Reader<'a> {
    file: JflapFile<'a>,
    warnings: &'a mut Vec<Diagnostic>,
}

/// What a transition reads.
enum Reading {
    AnyOf(std::ops::RangeInclusive<char>),
    String(Vec<char>),
}

impl Reader<'_> {
    fn warn(&mut self, place: Place, message: String, advice: &str) {
        self.warnings.push(
            Diagnostic::meaning(Code::JflapReading, place, message).into_warning().note(advice),
        );
    }

    fn pattern(&mut self, root: Node<'_, '_>) -> Result<Regexp, Errors> {
        let element = self.file.required(root, "expression")?;
        // Entities make the expression differ from the file's text, so it is a source of its own.
        let name = format!("{} <expression>", self.file.source.name());
        let source = Source::new(name, text(element).trim())
            .map_err(|why| self.file.error(element, why.to_string()))?;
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
                return Err(self.file.error(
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
                .ok_or_else(|| self.file.error(element, "this state has no `id`"))?;
            if let Some(first) = ids.insert(id.trim(), state) {
                let error = malformed(
                    self.file.place(element),
                    format!("two states have the id {}", quoted(id)),
                );
                return Err(vec![
                    error.label_at(self.file.place(elements[first as usize]), "the first"),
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
                let error = malformed(
                    self.file.place(second),
                    "this automaton has more than one initial state",
                );
                Err(vec![error.label_at(self.file.place(first), "the first")])
            }
            (None, _) => {
                let error = malformed(self.file.place(body), "this automaton has no initial state");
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
        let element = self.file.required(transition, name)?;
        let id = text(element);
        ids.get(id.trim())
            .copied()
            .ok_or_else(|| self.file.error(element, format!("no state has the id {}", quoted(&id))))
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
        self.warn(self.file.place(element), message, advice);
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
