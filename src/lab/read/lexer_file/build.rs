//! A lexer's file as it is written, and the constructors that its grammar calls.

use super::Generator;
use super::pattern::{Pattern, PatternKind};
use super::token::{Kind, Token};
use crate::lab::tokens::regex::Regex;
use crate::source::{Place, Source, Span};
use crate::stack::Deep;

#[derive(Default)]
pub(crate) struct File {
    /// In order. In ANTLR these are all its rules.
    pub(super) definitions: Vec<Definition>,
    /// The rules of flex and ocamllex.
    pub(super) cases: Vec<Case>,
    /// The code that is in no action.
    pub(super) code: Vec<Place>,
    pub(super) directives: Vec<Place>,
    pub(super) imports: Vec<Place>,
    pub(super) predicates: Vec<Place>,
}

pub(super) struct Definition {
    pub name: Place,
    /// Its parts are its alternatives.
    pub pattern: Pattern,
    /// For each alternative in ANTLR.
    pub remarks: Vec<Remarks>,
    pub is_fragment: bool,
    pub mode: Option<Place>,
    pub options: Option<Place>,
}

pub(crate) struct Remarks {
    pub(super) is_right: bool,
    /// Each with its argument.
    pub(super) commands: Vec<(Place, Option<Place>)>,
}

pub(super) struct Case {
    /// flex's start conditions, or ocamllex's entry point.
    pub modes: Vec<String>,
    pub pattern: Pattern,
    pub action: Place,
}

pub(crate) struct Builder<'a> {
    source: &'a Source,
    generator: Generator,
    pub(super) file: File,
    /// The last that was opened, as `Case::modes` or `Definition::mode` has it.
    modes: Vec<Token>,
    /// Whether an entry point of ocamllex takes the shortest match.
    is_shortest: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(source: &'a Source, generator: Generator) -> Self {
        Self { source, generator, file: File::default(), modes: Vec::new(), is_shortest: false }
    }

    fn place(&self, token: Token) -> Place {
        self.source.place(token.span)
    }

    fn node(&self, kind: PatternKind, parts: Vec<Pattern>, own: Span) -> Pattern {
        let span = parts.iter().fold(own, |span, part| span.covering(part.place.span));
        Pattern { kind, parts: Deep(parts), place: self.source.place(span) }
    }

    /// Keeps something that is no part of a pattern.
    pub fn keep(&mut self, token: Token) {
        let place = self.place(token);
        match token.kind {
            Kind::Code => self.file.code.push(place),
            Kind::Directive => self.file.directives.push(place),
            Kind::Predicate => self.file.predicates.push(place),
            _ => self.file.imports.push(place),
        }
    }

    pub fn open_mode(&mut self, name: Token) {
        self.modes.push(name);
    }

    pub fn close_mode(&mut self) {
        self.modes.pop();
    }

    pub fn entry_point(&mut self, name: Token, keyword: Token) {
        (self.modes, self.is_shortest) =
            (vec![name], self.source.slice(keyword.span) == "shortest");
    }

    pub fn leaf(&self, token: Token) -> Pattern {
        let text = self.source.slice(token.span);
        let inside = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
        let is_flex = self.generator == Generator::Flex;
        let kind = match token.kind {
            Kind::Literal if is_flex && !text.starts_with('"') => {
                PatternKind::Literal(self.generator.unescape(text))
            }
            Kind::Literal => PatternKind::Literal(self.generator.unescape(inside)),
            Kind::Class => PatternKind::Regex(self.generator.class(inside)),
            Kind::LineStart => PatternKind::Regex(Regex::atom("(?m:^)")),
            Kind::LineEnd => PatternKind::Regex(Regex::atom("(?m:$)")),
            Kind::Any => PatternKind::Any,
            Kind::Name if self.generator != Generator::Antlr || text != "EOF" => {
                PatternKind::Name(if is_flex { inside } else { text }.into())
            }
            _ => PatternKind::End,
        };
        self.node(kind, Vec::new(), token.span)
    }

    /// `blank` is its place if it has no parts.
    pub fn sequence(&self, parts: Vec<Pattern>, blank: Option<Token>) -> Pattern {
        let span = parts.first().map(|it| it.place.span).or(blank.map(|it| it.span));
        self.node(PatternKind::Sequence, parts, span.unwrap_or_default())
    }

    pub fn choice(&self, first: Pattern, others: Vec<Pattern>) -> Pattern {
        let span = first.place.span;
        self.node(PatternKind::Choice, [first].into_iter().chain(others).collect(), span)
    }

    pub fn group(&self, open: Token, mut inner: Pattern, close: Token) -> Pattern {
        let flags = self.source.slice(open.span).trim_matches(['(', '?', ':']).replace('x', "");
        inner.place.span = open.span.to(close.span);
        match flags.trim_end_matches('-') {
            "" => inner,
            flags => self.node(PatternKind::Flagged(flags.into()), vec![inner], open.span),
        }
    }

    pub fn operation(&self, operator: Token, parts: Vec<Pattern>) -> Pattern {
        let text = self.source.slice(operator.span);
        let kind = match operator.kind {
            Kind::Postfix => PatternKind::Repeated(text.into()),
            Kind::Not => PatternKind::Not,
            Kind::Dots => PatternKind::Range,
            Kind::Slash => PatternKind::Followed,
            _ if text == "{+}" => PatternKind::Choice,
            _ => PatternKind::Difference,
        };
        self.node(kind, parts, operator.span)
    }

    pub fn define(&mut self, name: Token, pattern: Pattern) {
        let (name, mode) = (self.place(name), self.modes.last().map(|&it| self.place(it)));
        self.file.definitions.push(Definition {
            name,
            pattern,
            remarks: Vec::new(),
            is_fragment: false,
            mode,
            options: None,
        });
    }

    pub fn case(&mut self, conditions: Option<Token>, mut pattern: Pattern, action: Token) {
        let lists = self
            .modes
            .iter()
            .chain(&conditions)
            .map(|it| self.source.slice(it.span).trim_matches(['<', '>']));
        let modes = lists.flat_map(|it| it.split(',')).map(|it| it.trim().to_string()).collect();
        if self.is_shortest {
            let span = pattern.place.span;
            pattern = self.node(PatternKind::Flagged("U".into()), vec![pattern], span);
        }
        self.file.cases.push(Case { modes, pattern, action: self.place(action) });
    }

    /// An alternative of one of ANTLR's rules.
    pub fn alternative(
        &self,
        opener: Token,
        option: Option<Token>,
        parts: Vec<Option<Pattern>>,
        commands: Vec<(Token, Option<Token>)>,
    ) -> (Pattern, Remarks) {
        let is_right = option.is_some_and(|it| self.source.slice(it.span).contains("right"));
        let commands = commands
            .into_iter()
            .map(|(name, argument)| (self.place(name), argument.map(|it| self.place(it))));
        (
            self.sequence(parts.into_iter().flatten().collect(), Some(opener)),
            Remarks { is_right, commands: commands.collect() },
        )
    }

    pub fn rule(
        &mut self,
        fragment: Option<Token>,
        name: Token,
        options: Option<Token>,
        first: (Pattern, Remarks),
        others: Vec<(Pattern, Remarks)>,
    ) {
        let (others, later): (_, Vec<_>) = others.into_iter().unzip();
        self.file.definitions.push(Definition {
            name: self.place(name),
            pattern: self.choice(first.0, others),
            remarks: [first.1].into_iter().chain(later).collect(),
            is_fragment: fragment.is_some(),
            mode: self.modes.last().map(|&it| self.place(it)),
            options: options.map(|it| self.place(it)),
        });
    }
}
