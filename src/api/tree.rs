//! Tokens and trees, to walk and to write.

use std::fmt;

use super::Failure;
use crate::draw;
use crate::lang::{Language, Unit};
use crate::source::{Place, Source};
use crate::syntax::Mode;
use crate::syntax::term::{
    Constructor, Term, TermView, tokens_json, write_heading, write_json, write_notation,
    write_outline,
};

/// A program's tokens, as [`Program::tokens`](crate::Program::tokens) gives them.
pub struct Tokens {
    source: Source,
    /// A list.
    terms: Term,
}

/// A way to write [`Tokens`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokensFormat {
    /// The specification's own notation.
    Text,
    /// An array, with each token's kind, text and place.
    Json,
}

impl Tokens {
    pub(super) fn of(
        language: &dyn Language,
        mode: Mode,
        source: &Source,
    ) -> Result<Self, Failure> {
        let terms = Term::list(language.tokens(source, mode).map_err(Failure::Diagnosed)?);
        Ok(Self { source: source.clone(), terms })
    }

    fn each(&self) -> &[Term] {
        if let Term::List(terms) = &self.terms { &terms.0 } else { &[] }
    }

    /// Each as a node with no children.
    pub fn iter(&self) -> impl Iterator<Item = Node<'_>> {
        self.each().iter().map(|term| Node { source: &self.source, term })
    }

    /// As `terp tokens` prints them.
    pub fn render(&self, format: TokensFormat) -> String {
        match format {
            TokensFormat::Text => format!("{}\n", self.terms),
            TokensFormat::Json => tokens_json(&self.source, self.each()) + "\n",
        }
    }
}

/// A program's syntax tree, or the parse tree that a grammar gives a text.
///
/// ```
/// use terp::{Program, Source, TreeFormat};
///
/// let tree = Program::new(Source::new("a.mc", "f 1")?)?.tree()?;
/// assert_eq!(tree.render(TreeFormat::Text), "FunctionCall (ID \"f\", Value (Int 1))\n");
/// assert!(tree.render(TreeFormat::Svg).contains("<svg"));
/// # Ok::<(), terp::Failure>(())
/// ```
pub struct Tree {
    pub(super) source: Source,
    pub(super) roots: Vec<Term>,
    /// Whether its roots are two trees of one text.
    pub(super) are_rivals: bool,
}

/// A way to write a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeFormat {
    /// The specification's own notation, a root on a line.
    Text,
    /// Indented, a node on a line.
    Tree,
    /// An array of roots, with each node's kind, place and arguments.
    Json,
    /// For Graphviz.
    Dot,
    /// A picture.
    Svg,
}

impl Tree {
    pub(super) fn of(
        language: &dyn Language,
        mode: Mode,
        source: &Source,
        unit: Unit,
    ) -> Result<Self, Failure> {
        let roots = language.trees(source, mode, unit).map_err(Failure::Diagnosed)?;
        Ok(Self { source: source.clone(), roots, are_rivals: false })
    }

    /// One for each top-level item of a program. A parse has one, or two if it is ambiguous.
    pub fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots.iter().map(|term| Node { source: &self.source, term })
    }

    /// As `terp ast` prints it.
    pub fn render(&self, format: TreeFormat) -> String {
        let mut text = String::new();
        let _ = write_trees(
            &mut text,
            &self.source,
            &Vec::from_iter(&self.roots),
            format,
            self.are_rivals,
        );
        text
    }
}

pub(super) fn write_trees<'a>(
    out: &mut dyn fmt::Write,
    source: &Source,
    roots: &[impl TermView<'a>],
    format: TreeFormat,
    are_rivals: bool,
) -> fmt::Result {
    let mut roots = roots.iter().copied();
    let draw = match format {
        TreeFormat::Text => {
            return roots
                .try_for_each(|root| write_notation(out, root).and_then(|()| writeln!(out)));
        }
        TreeFormat::Tree => {
            return roots.try_for_each(|root| write_outline(out, root, write_heading));
        }
        TreeFormat::Json => return write_json(out, source, roots).and_then(|()| writeln!(out)),
        TreeFormat::Dot => draw::tree::dot,
        TreeFormat::Svg => draw::tree::svg,
    };
    out.write_str(&draw(&Vec::from_iter(roots.map(TermView::to_term)), are_rivals))
}

/// A node of a [`Tree`], or one of some [`Tokens`].
///
/// ```
/// let tree = terp::Program::new(terp::Source::new("a.mc", "1 + x")?)?.tree()?;
/// let sum = tree.roots().next().unwrap();
/// assert_eq!(sum.label(), "Binop Add");
/// assert_eq!(sum.children()[1].place().unwrap().text(), "x");
/// # Ok::<(), terp::Failure>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a> {
    source: &'a Source,
    term: &'a Term,
}

impl Node<'_> {
    /// Its kind with its details, as [`TreeFormat::Tree`] shows it.
    pub fn label(self) -> String {
        self.term.heading_and_children().0
    }

    /// The text that it stands for, if it stands for any.
    pub fn place(self) -> Option<Place> {
        let Term::Constructor(Constructor { span, .. }) = self.term else { return None };
        span.map(|span| self.source.place(span))
    }

    /// In order.
    pub fn children(self) -> Vec<Self> {
        let (_, children) = self.term.heading_and_children();
        children.into_iter().map(|term| Self { term, ..self }).collect()
    }
}

impl fmt::Debug for Tokens {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.roots()).finish()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.term, f)
    }
}
