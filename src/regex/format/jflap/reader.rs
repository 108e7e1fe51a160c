//! The files of JFLAP 7 and 8, as students really save them.

use std::collections::{BTreeSet, HashMap};

use roxmltree::Node;

use super::SIGMA_COMMENT;
use super::label::{self, LabelMeaning};
use super::names::Names;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::draw::{Arrangement, Point};
use crate::regex::automaton::State;
use crate::regex::format::{Contents, MOST_TRANSITIONS, malformed, too_many_transitions};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::regex::pattern::lexer::{Kind, lex_characters};
use crate::regex::pattern::parser::parse_tokens;
use crate::regex::pattern::{Regexp, textbook};
use crate::source::{Place, Source};
use crate::syntax::jflap::{JflapFile, Structure, Subject, Version, children, part, text};

pub(in crate::regex::format) fn read(
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Contents, Errors> {
    let file = JflapFile::new(source, Code::MalformedAutomaton);
    let document = file.open()?;
    let Structure { subject, version, element } =
        file.structure(&document, &[Subject::Automaton, Subject::Expression])?;
    let mut reader = JflapReader { file, version, warnings };
    if subject == Subject::Expression {
        return Ok(Contents::Pattern(reader.pattern(element)?.into()));
    }
    let drawing = match version {
        Version::Seven => reader.drawing_of_seven(element)?,
        Version::Eight => reader.drawing_of_eight(element)?,
    };
    reader.machine(&drawing).map(Contents::NamedAutomaton)
}

/// What the two versions have in common.
struct Drawing<'a> {
    element: Node<'a, 'a>,
    states: Vec<DrawnState<'a>>,
    /// The elements that hold the two ids, and the label's.
    transitions: Vec<([Node<'a, 'a>; 2], Option<Node<'a, 'a>>)>,
    /// `None` if the file has none.
    alphabet: Option<Vec<char>>,
}

struct DrawnState<'a> {
    element: Node<'a, 'a>,
    id: String,
    name: String,
    caption: String,
    is_initial: bool,
    is_final: bool,
    point: Option<Point>,
}

struct JflapReader<'a> {
    file: JflapFile<'a>,
    version: Version,
    warnings: &'a mut Vec<Diagnostic>,
}

impl JflapReader<'_> {
    fn warn(&mut self, place: Place, message: String, advice: &str) {
        self.warnings.push(
            Diagnostic::meaning(Code::JflapReading, place, message).into_warning().note(advice),
        );
    }

    fn pattern(&mut self, structure: Node<'_, '_>) -> Result<Regexp, Errors> {
        let element = match self.version {
            Version::Seven => self.file.required(structure, "expression")?,
            Version::Eight => {
                self.file.required(self.file.required_part(structure, "exp")?, "exp")?
            }
        };
        if let Some(place) = self.file.place_of_text(element) {
            return self.expression(&place);
        }
        // Entities make it differ from the file's text, so what is found is blamed on all of it.
        let decoded = Source::new("", text(element).trim())
            .map_err(|why| self.file.error(element, why.to_string()))?;
        let (place, earlier) = (self.file.place(element), self.warnings.len());
        let mut read = self.expression(&decoded.whole());
        for found in
            self.warnings[earlier..].iter_mut().chain(read.as_mut().err().into_iter().flatten())
        {
            found.primary.place = place.clone();
            found.labels.clear();
            found.fixes.clear();
        }
        read
    }

    fn expression(&mut self, place: &Place) -> Result<Regexp, Errors> {
        let source = &place.source;
        let mut lexed = lex_characters(source, place.span, |character| match character {
            '+' => Kind::Union,
            '*' => Kind::Star,
            '(' => Kind::Open,
            ')' => Kind::Close,
            '!' | 'λ' | 'ε' => Kind::EmptyString,
            '∅' => Kind::EmptySet,
            _ => Kind::Character,
        });
        if self.version == Version::Eight {
            lexed.tokens.retain(|token| source.slice(token.span) != " ");
        }
        let mut seen = BTreeSet::new();
        for token in lexed.tokens.iter().filter(|token| token.kind == Kind::Character) {
            let literal = source.slice(token.span);
            let advice = match literal {
                " " => "JFLAP 7 does not skip spaces",
                "|" | "∪" => "in JFLAP, union is `+`",
                "·" | "∘" | "⋅" => "in JFLAP, concatenation has no sign",
                _ if textbook::is_empty_set(literal) => "in JFLAP, the empty set is `∅`",
                "Σ" | "[" | "^" | "⁺" | "?" | "∗" => {
                    "JFLAP has only `+` for union, `*` and parentheses"
                }
                _ if textbook::is_empty_string(literal) => "in JFLAP, the empty string is `!`",
                _ => continue,
            };
            if seen.insert(literal) {
                let message = format!("`{literal}` is read as a symbol to match");
                self.warn(source.place(token.span), message, advice);
            }
        }
        parse_tokens(lexed)
    }

    fn drawing_of_seven<'a>(&self, root: Node<'a, 'a>) -> Result<Drawing<'a>, Errors> {
        // Older files have no wrapper.
        let body = children(root, "automaton").next().unwrap_or(root);
        let state = |element: Node<'a, 'a>| {
            let no_id = || self.file.error(element, "this state has no `id`");
            Ok(DrawnState {
                element,
                id: element.attribute("id").ok_or_else(no_id)?.trim().into(),
                name: element.attribute("name").unwrap_or_default().into(),
                caption: children(element, "label").map(text).collect(),
                is_initial: children(element, "initial").next().is_some(),
                is_final: children(element, "final").next().is_some(),
                point: point(element),
            })
        };
        let transition = |element| {
            let ends = [self.file.required(element, "from")?, self.file.required(element, "to")?];
            Ok((ends, children(element, "read").next()))
        };
        let mut comments = root.children().filter(Node::is_comment);
        let ours = comments.find_map(|comment| comment.text()?.strip_prefix(SIGMA_COMMENT));
        let symbol = |code: &str| char::from_u32(code.parse().ok()?);
        Ok(Drawing {
            element: body,
            states: children(body, "state").map(state).collect::<Result<_, Errors>>()?,
            transitions: children(body, "transition")
                .map(transition)
                .collect::<Result<_, Errors>>()?,
            alphabet: ours.map(|codes| codes.split_whitespace().filter_map(symbol).collect()),
        })
    }

    fn drawing_of_eight<'a>(&self, fsa: Node<'a, 'a>) -> Result<Drawing<'a>, Errors> {
        let listed = |kind, tag| part(fsa, kind).into_iter().flat_map(move |it| children(it, tag));
        let field = |parent, tag| Some(text(children(parent, tag).next()?));
        let id = |state| Ok(text(self.file.required(state, "id")?).trim().to_string());
        let ids = |kind| listed(kind, "state").map(id).collect::<Result<BTreeSet<_>, Errors>>();
        let (initial, finals) = (ids("start_state")?, ids("final_states")?);

        // The editor keeps places beside the automaton, and finds a state's label by its place.
        let around = |map, entry| {
            let maps = fsa.ancestors().flat_map(move |outer| children(outer, map));
            let entries = maps.flat_map(move |map| children(map, entry));
            entries.filter_map(|entry| Some((entry, point(children(entry, "point").next()?)?)))
        };
        let points: HashMap<String, Point> = around("state_point_map", "state_point")
            .filter_map(|(entry, point)| Some((field(entry, "state")?.trim().into(), point)))
            .collect();
        let captions: HashMap<String, String> = around("state_label_map", "note")
            .filter_map(|(note, point)| Some((point.to_string(), field(note, "value")?)))
            .collect();

        let state = |element| {
            let id: String = id(element)?;
            let point = points.get(&id).copied();
            Ok(DrawnState {
                element,
                name: field(element, "name").unwrap_or_default(),
                caption: point
                    .and_then(|it| captions.get(&it.to_string()).cloned())
                    .unwrap_or_default(),
                is_initial: initial.contains(&id),
                is_final: finals.contains(&id),
                point,
                id,
            })
        };
        let transition = |element| {
            let end = |tag| self.file.required(self.file.required(element, tag)?, "id");
            Ok(([end("from")?, end("to")?], children(element, "input").next()))
        };
        let states = children(self.file.required_part(fsa, "state_set")?, "state");
        let symbols: String = listed("input_alph", "symbol").map(text).collect();
        Ok(Drawing {
            element: fsa,
            states: states.map(state).collect::<Result<_, Errors>>()?,
            transitions: (listed("transition_set", "fsa_trans").map(transition))
                .collect::<Result<_, Errors>>()?,
            alphabet: Some(BTreeSet::from_iter(symbols.chars()).into_iter().collect()),
        })
    }

    fn machine(&mut self, drawing: &Drawing<'_>) -> Result<NamedAutomaton, Errors> {
        let states = &drawing.states;
        let (ids, start) = (self.ids(states)?, self.start(drawing)?);
        let mut names = Names::of(&Vec::from_iter(states.iter().map(|it| (&*it.name, &*it.id))));
        let mut points: Option<Vec<Point>> = states.iter().map(|state| state.point).collect();
        // Our own labels are single symbols, and whoever had us write them has had any warning.
        let is_ours = self.version == Version::Seven && drawing.alphabet.is_some();

        let mut transitions: Vec<(State, Option<char>, State)> = Vec::new();
        let mut ranges = Vec::new();
        for &([from, to], element) in &drawing.transitions {
            let place = self.file.place(element.unwrap_or(from));
            let (from, to) = (self.end(from, &ids)?, self.end(to, &ids)?);
            let label = element.map(text).unwrap_or_default();
            let (reading, warning) = label::read(&label, self.version);
            if let Some(warning) = warning.filter(|_| !is_ours || label.chars().count() > 1) {
                self.warn(place.clone(), warning.message, warning.advice);
            }
            match reading {
                LabelMeaning::AnyOf(range) => {
                    transitions.extend(range.map(|symbol| (from, Some(symbol), to)));
                    ranges.push((place.clone(), to));
                }
                LabelMeaning::String(mut symbols) => {
                    let (last, mut reached) = (symbols.pop(), from);
                    for (&symbol, step) in symbols.iter().zip(1..) {
                        let next = names.add_after(from);
                        transitions.push((
                            std::mem::replace(&mut reached, next),
                            Some(symbol),
                            next,
                        ));
                        if let Some(points) = &mut points {
                            let along = f64::from(step) / (symbols.len() + 1) as f64;
                            points.push(on_the_way(
                                points[from as usize],
                                points[to as usize],
                                along,
                            ));
                        }
                    }
                    transitions.push((reached, last, to));
                }
            }
            if transitions.len() > MOST_TRANSITIONS {
                return Err(vec![too_many_transitions(place)]);
            }
        }

        let used = BTreeSet::from_iter(transitions.iter().filter_map(|&(_, symbol, _)| symbol));
        let sigma = drawing.alphabet.iter().flatten().copied().chain(used).collect();
        let mut finals = Vec::from_iter(states.iter().map(|state| state.is_final));
        finals.resize(names.all.len(), false);
        let machine = NamedAutomaton {
            captions: states.iter().map(|state| state.caption.clone()).collect(),
            inner_states: finals.len() - states.len(),
            arrangement: points.map_or(Arrangement::Free, Arrangement::Given),
            ..NamedAutomaton::of_transitions(
                sigma,
                Name::all(names.all),
                start,
                finals,
                &transitions,
            )
        };
        let goes_on =
            |&(_, to): &(Place, State)| machine.automaton.targets(to, None).next().is_some();
        if let Some((place, _)) = ranges.into_iter().find(goes_on) {
            let message = "an empty transition after this range is followed here".into();
            self.warn(
                place,
                message,
                "JFLAP 7 follows it in Step by State, but not in Step with Closure",
            );
        }
        Ok(machine)
    }

    fn ids<'a>(&self, states: &'a [DrawnState<'_>]) -> Result<HashMap<&'a str, State>, Errors> {
        let mut ids = HashMap::new();
        for (state, number) in states.iter().zip(0..) {
            if let Some(first) = ids.insert(state.id.as_str(), number) {
                let message = format!("two states have the id {}", quoted(&state.id));
                let first = self.file.place(states[first as usize].element);
                let error = malformed(self.file.place(state.element), message);
                return Err(vec![error.label_at(first, "the first")]);
            }
        }
        Ok(ids)
    }

    fn start(&self, drawing: &Drawing<'_>) -> Result<State, Errors> {
        let mut marked = drawing.states.iter().zip(0..).filter(|(state, _)| state.is_initial);
        match (marked.next(), marked.next()) {
            (Some((_, start)), None) => Ok(start),
            (Some((first, _)), Some((second, _))) => {
                let message = "this automaton has more than one initial state";
                let error = malformed(self.file.place(second.element), message);
                Err(vec![error.label_at(self.file.place(first.element), "the first")])
            }
            (None, _) => {
                let message = "this automaton has no initial state";
                let error = malformed(self.file.place(drawing.element), message);
                Err(vec![error.note("in JFLAP, right-click a state and choose Initial")])
            }
        }
    }

    fn end(&self, element: Node<'_, '_>, ids: &HashMap<&str, State>) -> Result<State, Errors> {
        let id = text(element);
        ids.get(id.trim())
            .copied()
            .ok_or_else(|| self.file.error(element, format!("no state has the id {}", quoted(&id))))
    }
}

fn point(element: Node<'_, '_>) -> Option<Point> {
    let along = |axis| text(children(element, axis).next()?).trim().parse::<f64>().ok();
    Some(Point { x: along("x")?, y: along("y")? }).filter(|point| point.length().is_finite())
}

/// A place for a state inside a label: a little to the left of the way, which a loop needs.
fn on_the_way(from: Point, to: Point, along: f64) -> Point {
    const DETOUR: f64 = 60.0;
    match from == to {
        true => from + (Point::UP * DETOUR) + (Point::UP * DETOUR).turned(180.0 + 360.0 * along),
        false => from + (to - from) * along + (to - from).unit().perpendicular() * DETOUR,
    }
}
