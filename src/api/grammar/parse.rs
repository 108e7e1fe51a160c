//! Parsing a text with a grammar.

use std::fmt;

use super::Grammar;
use super::loaded::Choices;
use crate::api::tree::write_trees;
use crate::api::{Failure, Language, Tree, TreeFormat};
use crate::diagnostic::Diagnostic;
use crate::lab::course::{ParserKind, Table};
use crate::lab::grammar::{Lexing, Notation};
use crate::lab::{self, Detail, End, Parsed, Tokeniser, is_lr1};
use crate::source::Source;

/// What [`Grammar::parse`] made of a text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parse {
    /// It has two roots if the text is ambiguous.
    pub tree: Tree,
    /// If the text is ambiguous, where.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Steps {
    /// `Lr` for a grammar that is LR(1), else `Leftmost`.
    Auto,
    Lr,
    Ll,
    Leftmost,
    Rightmost,
}

/// A parse in one format. `Display` writes it a piece at a time, for it may be very long.
pub(crate) struct ShownParse<'a>(Parsed<'a>, TreeFormat, Detail);

impl fmt::Display for ShownParse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(ref parsed, format, detail) = self;
        match parsed.trees.len() {
            1 => {
                write_trees(f, &parsed.source, &[parsed.first_tree(detail).node(0)], format, false)
            }
            _ => f.write_str(&Tree::of_parse(&parsed.source, parsed, detail).render(format)),
        }
    }
}

/// A grammar that is known to derive something.
pub(crate) struct Parser<'a> {
    grammar: &'a Grammar,
    inner: lab::Parser,
}

impl Grammar {
    /// Any grammar will do, ambiguous or not. With no lexer of its own and none given, it takes the
    /// names of terminals, or real text from a source whose extension is a language's.
    ///
    /// ```
    /// use terp::{Grammar, Source};
    ///
    /// let grammar = Grammar::load(Source::new("sum.cfg", "E -> E + E | n")?);
    /// assert!(grammar.parse(&Source::new("input", "n + n")?)?.warnings.is_empty());
    /// assert_eq!(grammar.parse(&Source::new("input", "n + n + n")?)?.tree.roots().count(), 2);
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn parse(&self, input: &Source) -> Result<Parse, Failure> {
        let parser = self.parser()?;
        let parsed = parser.parse(input)?;
        let tree = Tree::of_parse(input, &parsed, Detail::Usual);
        Ok(Parse { tree, warnings: parsed.ambiguity().into_iter().collect() })
    }

    pub(crate) fn is_lr1(&self) -> bool {
        self.rules().is_ok_and(is_lr1)
    }

    pub(crate) fn parser(&self) -> Result<Parser<'_>, Failure> {
        Ok(Parser {
            grammar: self,
            inner: lab::Parser::new(self.rules()?).map_err(Failure::Diagnosed)?,
        })
    }

    /// With no lexer given, the input's extension may name one. So may a built-in grammar, for a
    /// text that is not the names of its terminals.
    fn tokeniser_for(&self, input: &Source) -> Result<Tokeniser<'_>, Failure> {
        let (rules, &Choices { lexer, owner, mode, .. }) = (self.rules()?, self.choices());
        let lacks_lexer =
            rules.notation != Notation::Jflap && matches!(rules.lexing, Lexing::Names);
        let of_file = Language::of_file(input.name()).filter(|_| lacks_lexer);
        let unasked = |language: Language| language.in_mode(mode);
        match lexer.or(of_file.map(|language| unasked(owner.unwrap_or(language)))) {
            None if owner.is_some() && self.tokeniser(None)?.terminals(input.text()).is_none() => {
                self.tokeniser(owner.map(unasked))
            }
            lexer => self.tokeniser(lexer),
        }
    }
}

impl Parser<'_> {
    fn parse(&self, input: &Source) -> Result<Parsed<'_>, Failure> {
        self.inner.parse(&self.grammar.tokeniser_for(input)?, input).map_err(Failure::Diagnosed)
    }

    /// The parse, and its warnings.
    pub fn show(
        &self,
        input: &Source,
        format: TreeFormat,
        detail: Detail,
    ) -> Result<(ShownParse<'_>, Vec<Diagnostic>), Failure> {
        let parsed = self.parse(input)?;
        let warnings = Vec::from_iter(parsed.ambiguity());
        Ok((ShownParse(parsed, format, detail), warnings))
    }

    /// A table for each parse, and the warnings. A kind of parser decides which steps they are.
    pub fn steps(
        &self,
        input: &Source,
        steps: Steps,
        kind: Option<ParserKind>,
    ) -> Result<(Vec<String>, Vec<Diagnostic>), Failure> {
        let rules = self.grammar.rules()?;
        let (steps, kind) = match (steps, kind) {
            (_, Some(ParserKind::Ll1)) | (Steps::Ll, None) => (Steps::Ll, Some(ParserKind::Ll1)),
            (_, Some(kind)) => (Steps::Lr, Some(kind)),
            (Steps::Auto, None) if rules.notation.tool().is_some() || self.grammar.is_lr1() => {
                (Steps::Lr, None)
            }
            (steps, None) => (steps, None),
        };
        let table = kind.map(|kind| Table::new(rules, kind)).transpose()?;
        let (own, machine) = table.as_ref().map(Table::parser).unzip();
        let own = own.as_ref().map(lab::Parser::new).transpose().map_err(Failure::Diagnosed)?;
        let parsed = own
            .as_ref()
            .unwrap_or(&self.inner)
            .parse(&self.grammar.tokeniser_for(input)?, input)
            .map_err(Failure::Diagnosed)?;
        let tables = parsed.trees.iter().map(|tree| match steps {
            Steps::Lr => parsed.shifts_and_reductions(tree, machine.flatten()),
            Steps::Ll => parsed.predictions_and_matches(tree),
            Steps::Rightmost => parsed.derivation(tree, End::Right),
            Steps::Leftmost | Steps::Auto => parsed.derivation(tree, End::Left),
        });
        let warnings = table.iter().filter_map(Table::warning).chain(parsed.ambiguity());
        Ok((tables.collect(), warnings.collect()))
    }
}

impl Tree {
    fn of_parse(input: &Source, parsed: &Parsed<'_>, detail: Detail) -> Self {
        Self {
            source: input.clone(),
            roots: parsed.terms(detail),
            are_rivals: parsed.trees.len() > 1,
        }
    }
}
