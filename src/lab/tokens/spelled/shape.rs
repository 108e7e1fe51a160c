//! Which rules only spell out characters, and the regex for each.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::lab::grammar::{Grammar, Origin, RuleId, Symbol, Terminal, TerminalId};
use crate::lab::tokens::regex::Regex;
use crate::lab::tokens::{Given, usual};
use crate::stack::descend;

/// So many letters or digits in a row make a range, and not a choice of keywords.
const SHORTEST_RANGE: u32 = 8;
/// A class with more is meant as "anything but".
const WIDEST_LISTED: u32 = 85;
/// In bytes.
const LONGEST_REGEX: usize = 20_000;
const CLASS_NAMES: [&str; 6] = ["letter", "digit", "alpha", "char", "bit", "hex"];
const OPERATORS: &str = "=,;()[]{}*/<>|&+";

/// What a symbol with a regular language is like.
#[derive(Clone)]
pub(super) struct Shape {
    pub regex: Regex,
    /// The characters that it can be alone, with no word round them.
    singles: ClassUnicode,
    /// Those are written as a class, or their rule is called `letter` or the like.
    is_class: bool,
    /// It puts the characters of a range side by side itself, and not in a rule that it uses.
    has_run: bool,
    /// It or a rule that it uses does.
    pub has_word: bool,
    /// It has a keyword or an operator, and so is a phrase.
    has_operator: bool,
    /// The characters of any class in it that has the space.
    text_class: ClassUnicode,
    /// It is a string or a comment: anything between two marks.
    is_text: bool,
    /// The terminals in it whose meaning is guessed.
    pub assumed: Vec<TerminalId>,
}

fn has(class: &ClassUnicode, character: char) -> bool {
    class.iter().any(|range| (range.start()..=range.end()).contains(&character))
}

fn size(range: &ClassUnicodeRange) -> u32 {
    u32::from(range.end()) - u32::from(range.start()) + 1
}

impl Shape {
    fn of(regex: Regex, singles: ClassUnicode) -> Self {
        let (text_class, assumed) = (ClassUnicode::empty(), Vec::new());
        let mut shape = Self {
            regex,
            singles,
            is_class: false,
            has_run: false,
            has_word: false,
            has_operator: false,
            text_class,
            is_text: false,
            assumed,
        };
        shape.notice_text();
        shape
    }

    fn notice_text(&mut self) {
        if self.is_range() && has(&self.singles, ' ') {
            self.text_class.union(&self.singles);
        }
    }

    pub fn is_range(&self) -> bool {
        self.is_class || self.singles.iter().any(|range| size(range) >= SHORTEST_RANGE)
    }

    /// Whether it can have a space that is not between quotes.
    pub fn has_space(&self) -> bool {
        has(&self.text_class, ' ')
    }

    fn joined(regex: Regex, parts: &[Self]) -> Self {
        let mut whole = Self::of(regex, ClassUnicode::empty());
        for part in parts {
            whole.has_run |= part.has_run;
            whole.has_word |= part.has_word;
            whole.has_operator |= part.has_operator;
            whole.text_class.union(&part.text_class);
            whole.assumed.extend(&part.assumed);
        }
        whole.assumed.sort_unstable();
        whole.assumed.dedup();
        whole
    }

    fn choice(mut parts: Vec<Self>) -> Self {
        // An escape must be tried before the lone backslash.
        parts.sort_unstable_by_key(|it| {
            (!it.singles.ranges().is_empty() || it.regex.text.is_empty(), it.regex.text.clone())
        });
        let mut whole =
            Self::joined(Regex::choice(parts.iter().map(|it| it.regex.clone()).collect()), &parts);
        parts.iter().for_each(|part| whole.singles.union(&part.singles));
        whole.is_class = parts.iter().any(|it| it.is_class);
        whole.is_text = parts.iter().any(|it| it.is_text);
        if let Some(mut class) = whole.regex.characters() {
            if class.iter().map(size).sum::<u32>() > WIDEST_LISTED {
                class.push(ClassUnicodeRange::new('\u{80}', char::MAX));
            }
            whole.regex = Regex::class(&class);
        }
        let is_sign = |it: &Self| ["", r"\+", r"\-", r"[\+\-]"].contains(&it.regex.text.as_str());
        if whole.is_range() {
            whole.has_operator =
                parts.iter().any(|it| it.has_operator && it.singles.ranges().is_empty());
        } else if parts.iter().all(is_sign) && parts.iter().any(|it| it.regex.text.is_empty()) {
            whole.has_operator = false;
        }
        whole.notice_text();
        whole
    }

    fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let mut whole = Self::joined(
            Regex::sequence(parts.iter().map(|it| it.regex.clone()).collect()),
            &parts,
        );
        // `letter letter` may be two variables.
        let goes_on = |next: &Self| next.has_word || next.is_range() && has(&next.singles, '0');
        whole.has_run |= parts.windows(2).any(|pair| pair[0].is_range() && goes_on(&pair[1]));
        let mark = |part: Option<&Self>| match part?.regex.clone().into_pattern() {
            Terminal::Quoted(text) => text.chars().next().filter(|it| !it.is_alphanumeric()),
            _ => None,
        };
        let (opener, closer) = (mark(parts.first()), mark(parts.last()));
        let is_quoted = opener == closer && opener.is_some_and(|it| "\"'`".contains(it));
        if is_quoted || opener.is_some() && !whole.text_class.ranges().is_empty() {
            let mut inside = whole.text_class.clone();
            parts[1..parts.len() - 1].iter().for_each(|part| inside.union(&part.singles));
            // It ends at the first closer.
            if closer.is_some_and(|it| has(&inside, it)) {
                whole.regex = whole.regex.with_flags("U");
            }
            (whole.is_text, whole.has_operator, whole.text_class) =
                (true, false, ClassUnicode::empty());
        }
        whole.has_word |= whole.has_run || whole.is_text;
        whole
    }

    fn repeated(mut self, mark: &str) -> Self {
        self.regex = self.regex.repeated(mark);
        self.has_run |= self.is_range();
        self.has_word |= self.has_run;
        // Whatever it repeats may be the mark that closes a string.
        if self.is_range() && ['"', '\''].iter().any(|&it| has(&self.singles, it)) {
            self.text_class.union(&self.singles);
        }
        Self { singles: ClassUnicode::empty(), is_class: false, is_text: false, ..self }
    }
}

enum State {
    Unseen,
    /// `None` while it is being worked out, so that a rule inside itself has none.
    Seen(Option<Shape>),
}

pub(super) struct Shapes<'a> {
    grammar: &'a Grammar,
    given: &'a [Given],
    rules: Vec<State>,
}

impl<'a> Shapes<'a> {
    pub fn new(grammar: &'a Grammar, given: &'a [Given]) -> Self {
        Self { grammar, given, rules: grammar.rule_ids().map(|_| State::Unseen).collect() }
    }

    /// The rule's shape, if it is a token.
    pub fn token(&mut self, rule: RuleId) -> Option<Shape> {
        let (shape, grammar) = (self.rule(rule)?, self.grammar);
        let is_in_capitals = |rule: RuleId| !grammar[rule].name.contains(char::is_lowercase);
        let is_named_so = grammar[rule].origin == Origin::Written
            && (usual::is_literals_name(&grammar[rule].name)
                || is_in_capitals(rule) && !is_in_capitals(grammar.starts[0]));
        let is_choice = |symbols: &[Symbol]| matches!(symbols, [] | [Symbol::Rule(_)]);
        let joins = !grammar.alternatives(rule).all(|it| is_choice(&it.symbols));
        (!shape.has_operator
            && (shape.has_run || shape.is_text || is_named_so && joins && shape.has_word))
            .then_some(shape)
    }

    /// As a part of another rule.
    pub fn symbol(&mut self, symbol: Symbol) -> Option<Shape> {
        match symbol {
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Rule(rule) => {
                let shape = descend(|| self.rule(rule))?;
                let is_own = self.grammar[rule].origin.is_anonymous();
                Some(Shape {
                    has_run: shape.has_run && is_own,
                    is_text: shape.is_text && is_own,
                    ..shape
                })
            }
        }
    }

    fn terminal(&self, id: TerminalId) -> Option<Shape> {
        let patterns = Vec::from_iter(
            self.grammar.lexer.rules_for(id).map(|it| Regex::of_pattern(&it.pattern)),
        );
        let (regex, assumed) = match &self.grammar[id] {
            _ if !patterns.is_empty() => (Regex::choice(patterns), None),
            Terminal::Quoted(text) => (Regex::literal(text), None),
            Terminal::Bare(name) => (Regex::atom(usual::character(name)?), Some(id)),
            _ => return None,
        };
        let mut shape =
            Shape::of(regex.clone(), regex.characters().unwrap_or_else(ClassUnicode::empty));
        shape.assumed.extend(assumed);
        match regex.into_pattern() {
            Terminal::Quoted(text) => {
                shape.has_operator = text.contains(|it| OPERATORS.contains(it))
                    || text.len() > 1 && text.chars().all(char::is_alphabetic);
            }
            _ => shape.has_word = shape.singles.ranges().is_empty(),
        }
        Some(shape)
    }

    fn rule(&mut self, rule: RuleId) -> Option<Shape> {
        if let State::Seen(shape) = &self.rules[rule.0] {
            return shape.clone();
        }
        self.rules[rule.0] = State::Seen(None);
        let given = Given::for_rule(self.given, self.grammar, rule).map(|regex| {
            let singles = regex.characters();
            Shape {
                has_word: singles.is_none(),
                ..Shape::of(regex, singles.unwrap_or_else(ClassUnicode::empty))
            }
        });
        let mut shape =
            given.or_else(|| self.solved(rule)).filter(|it| it.regex.text.len() < LONGEST_REGEX);
        if let Some(shape) = &mut shape {
            let (own, name) = (&self.grammar[rule], self.grammar[rule].name.to_lowercase());
            let is_called_so =
                own.origin == Origin::Written && CLASS_NAMES.iter().any(|it| name.contains(it));
            shape.is_class |= (own.origin == Origin::Class || is_called_so)
                && shape.singles.iter().any(|it| it.start().is_alphanumeric());
        }
        self.rules[rule.0] = State::Seen(shape.clone());
        shape
    }

    /// By Arden's rule: `A -> x A | y | A z` is `x* y z*`.
    fn solved(&mut self, rule: RuleId) -> Option<Shape> {
        let (own, grammar) = (Symbol::Rule(rule), self.grammar);
        let mut groups: [Vec<Shape>; 3] = Default::default();
        for production in grammar.alternatives(rule) {
            let (group, symbols) = match &production.symbols[..] {
                [first, rest @ ..] if *first == own => (2, rest),
                [rest @ .., last] if *last == own => (0, rest),
                all => (1, all),
            };
            groups[group].push(Shape::sequence(
                symbols.iter().map(|&it| self.symbol(it)).collect::<Option<_>>()?,
            ));
        }
        let [before, once, after] =
            groups.map(|parts| (!parts.is_empty()).then(|| Shape::choice(parts)));
        let once = once?;
        Some(match (before, after) {
            (Some(again), None) | (None, Some(again)) if again.regex == once.regex => {
                once.repeated("+")
            }
            (before, after) => {
                let starred = |part: Option<Shape>| part.map(|it| it.repeated("*"));
                Shape::sequence(
                    [starred(before), Some(once), starred(after)].into_iter().flatten().collect(),
                )
            }
        })
    }
}
