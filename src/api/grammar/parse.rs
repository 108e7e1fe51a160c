//! Parsing a text with a grammar.

use std::fmt;
use std::sync::OnceLock;

use super::Grammar;
use crate::api::tree::write_trees;
use crate::api::{Failure, Tree, TreeFormat};
use crate::diagnostic::{Diagnostic, Errors};
use crate::lab::course::{ParserKind, Table};
use crate::lab::{self, Detail, End, Parsed, Tokeniser, is_lr1};
use crate::source::Source;

/// What [`Grammar::parse`] made of a text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parse {
    /// It has two roots if the text is ambiguous.
    pub tree: Tree,
    /// Where the text is ambiguous, and which tokens were assumed.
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
    tokeniser: OnceLock<Result<Tokeniser<'a>, Failure>>,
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
        Ok(Parse { tree, warnings: parsed.warnings() })
    }

    pub(crate) fn is_lr1(&self) -> bool {
        self.rules().is_ok_and(is_lr1)
    }

    pub(crate) fn parser(&self) -> Result<Parser<'_>, Failure> {
        Ok(Parser {
            grammar: self,
            tokeniser: OnceLock::new(),
            inner: lab::Parser::new(self.rules()?).map_err(Failure::Diagnosed)?,
        })
    }
}

impl<'a> Parser<'a> {
    fn own_tokeniser(&self) -> Result<&Tokeniser<'a>, Failure> {
        self.tokeniser
            .get_or_init(|| self.grammar.real_tokeniser(None))
            .as_ref()
            .map_err(Failure::clone)
    }

    /// Fails if its lexer has a mistake, as every parse then would.
    pub fn require_lexer(&self) -> Result<(), Failure> {
        self.own_tokeniser().map(drop)
    }

    fn with_tokeniser<T>(
        &self,
        input: &Source,
        work: impl FnOnce(&Tokeniser<'_>) -> Result<T, Errors>,
    ) -> Result<T, Failure> {
        let outcome = match self.grammar.other_tokeniser(input)? {
            Some(other) => work(&other),
            None => work(self.own_tokeniser()?),
        };
        outcome.map_err(|errors| self.grammar.advised(errors))
    }

    fn parse(&self, input: &Source) -> Result<Parsed<'_>, Failure> {
        self.with_tokeniser(input, |tokeniser| self.inner.parse(tokeniser, input))
    }

    /// Only the warnings of a parse.
    pub fn accept(&self, input: &Source) -> Result<Vec<Diagnostic>, Failure> {
        self.with_tokeniser(input, |tokeniser| {
            Ok(self.inner.parse_tokens(tokeniser, input)?.warnings())
        })
    }

    /// The parse, and its warnings.
    pub fn show(
        &self,
        input: &Source,
        format: TreeFormat,
        detail: Detail,
    ) -> Result<(ShownParse<'_>, Vec<Diagnostic>), Failure> {
        let parsed = self.parse(input)?;
        let warnings = parsed.warnings();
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
        let parser = own.as_ref().unwrap_or(&self.inner);
        let parsed = self.with_tokeniser(input, |tokeniser| parser.parse(tokeniser, input))?;
        let tables = parsed.trees.iter().map(|tree| match steps {
            Steps::Lr => parsed.shifts_and_reductions(tree, machine.flatten()),
            Steps::Ll => parsed.predictions_and_matches(tree),
            Steps::Rightmost => parsed.derivation(tree, End::Right),
            Steps::Leftmost | Steps::Auto => parsed.derivation(tree, End::Left),
        });
        let warnings = table.iter().filter_map(Table::warning).chain(parsed.warnings());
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
