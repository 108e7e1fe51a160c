//! Runs a generated parser over tokens.

use std::convert::Infallible;
use std::sync::Arc;

use super::custom::Custom;
use super::nesting::excess_of_parentheses;
use super::repair::repair_generated;
use super::{Damage, Effort, Explanation, Lexed, Phrase, Ranker, Stuck, Tables, Token, TokenKind};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::sort::StableSort;
use crate::source::Source;

/// A generated parser's error. Its locations are unused: each token carries its span.
pub(crate) type ParseError<K> = lalrpop_util::ParseError<(), Token<K>, Infallible>;

/// Tokens in the shape that a generated parser reads.
pub(crate) struct Feed<'a, K>(std::slice::Iter<'a, Token<K>>);

impl<K: Copy> Iterator for Feed<'_, K> {
    type Item = Token<K>;

    fn next(&mut self) -> Option<Token<K>> {
        self.0.next().copied()
    }
}

/// Tokens that must follow one another, each with its terminal: `if`, `then`, `else`.
pub(crate) type Construct<K> = &'static [(K, &'static str)];

/// A start symbol of a generated parser, with the words to talk about it.
pub(crate) trait Grammar: Sized {
    type Kind: TokenKind;
    type Tree;

    const TABLES: Tables<Token<Self::Kind>>;
    /// Words for sets of terminals, the largest first.
    const PHRASES: &[Phrase];
    const CONSTRUCTS: &[Construct<Self::Kind>];

    /// For the code of each of its explanations, texts that the explanation says are wrong. It is not
    /// given under a user's grammar that allows one.
    const LACKS: &[(Code, &[&str])] = &[];

    /// For the text of a fix.
    fn lex(source: &Source) -> Lexed<Self::Kind>;

    /// As `lex`, for a language that takes a user's grammar.
    fn lex_custom(source: &Source, _: &Arc<Custom>) -> Lexed<Self::Kind> {
        Self::lex(source)
    }

    /// As `recognise`, for a language that takes a user's grammar.
    fn parse_custom(_: &Source, _: &Custom, _: &[Token<Self::Kind>]) -> Result<Self::Tree, usize> {
        Err(0)
    }

    fn parse(
        source: &Source,
        tokens: &mut Feed<'_, Self::Kind>,
    ) -> Result<Self::Tree, ParseError<Self::Kind>>;

    /// The error for a tree that is too deep to walk.
    fn excess_depth(_tree: &Self::Tree) -> Option<Diagnostic> {
        None
    }

    /// A better message than the general one, for a mistake that this language knows.
    fn explain(_stuck: &Stuck<'_, Self::Kind>) -> Option<Explanation> {
        None
    }

    /// How much in some tokens is allowed but seldom written, at 1 to 4 for each thing. It counts
    /// against a repair that makes it.
    fn oddities(_source: &Source, _tokens: &[Token<Self::Kind>]) -> usize {
        0
    }
}

/// Parses `tokens`, or returns how many of them the parser accepted.
pub(crate) fn recognise<G: Grammar>(
    source: &Source,
    tokens: &[Token<G::Kind>],
) -> Result<G::Tree, usize> {
    feed(tokens, |feed| G::parse(source, feed))
}

/// As `recognise`, for a generated parser that is no `Grammar`.
pub(crate) fn feed<K, T>(
    tokens: &[Token<K>],
    parse: impl FnOnce(&mut Feed<'_, K>) -> Result<T, ParseError<K>>,
) -> Result<T, usize> {
    let mut feed = Feed(tokens.iter());
    parse(&mut feed).map_err(|error| match error {
        ParseError::UnrecognizedEof { .. } => tokens.len(),
        _ => tokens.len() - feed.0.len() - 1,
    })
}

/// The tree, or every error.
pub(crate) fn parse<G: Grammar>(lexed: Lexed<G::Kind>) -> Result<G::Tree, Errors> {
    match recover::<G>(lexed) {
        Recovered { tree: Some(tree), errors, .. } if errors.is_empty() => Ok(tree),
        Recovered { errors, .. } => Err(errors),
    }
}

/// What can be made of a text, whatever its errors.
pub(crate) struct Recovered<T> {
    /// `None` if it is too deep, or there were too many errors. A leaf with an empty span stands for something missing.
    pub tree: Option<T>,
    pub errors: Vec<Diagnostic>,
    pub damage: Damage,
}

impl<T> Recovered<T> {
    /// The syntax errors together with what `check` finds in the tree, in source order.
    pub fn with_meaning(
        mut self,
        check: impl FnOnce(&T, &Damage) -> Vec<Diagnostic>,
    ) -> Vec<Diagnostic> {
        let mut found = self.tree.map(|tree| check(&tree, &self.damage)).unwrap_or_default();
        // In a broken file, a binding often reaches less far than was meant, or further.
        found.retain(|it| {
            self.errors.is_empty()
                || !matches!(
                    it.code,
                    Code::UnusedBinding | Code::PlaceholderRead | Code::EndlessRecursion
                )
        });
        self.errors.extend(found);
        self.errors.stable_sort_by_key(|diagnostic| diagnostic.span().start());
        self.errors
    }
}

/// What a language's checker finds in a text that a repair would make. It must not `reread`.
pub(crate) type Trial<'a> = &'a dyn Fn(&Source) -> Vec<Diagnostic>;

/// Repairs are judged by the parser alone.
pub(crate) fn recover<G: Grammar>(lexed: Lexed<G::Kind>) -> Recovered<G::Tree> {
    recover_by::<G>(lexed, &|lexed| repair_generated::<G>(lexed, Effort::FULL, None))
}

/// As `recover`, but repairs are also judged by layout and by meaning. With no `trial`, the text
/// is itself on trial, and they are not.
pub(crate) fn reread<G: Grammar>(
    source: &Source,
    lex: impl Fn(&Source) -> Lexed<G::Kind>,
    trial: Option<Trial<'_>>,
) -> Recovered<G::Tree> {
    let mut recovered = recover_by::<G>(lex(source), &|lexed| {
        let ranker = trial.map(|trial| Ranker::new::<G>(source, &lexed.tokens, &lex, trial));
        let effort = if trial.is_some() { Effort::FULL } else { Effort::TRIAL };
        repair_generated::<G>(lexed, effort, ranker.as_ref())
    });
    recovered.damage.is_trial = trial.is_none();
    recovered
}

fn recover_by<G: Grammar>(
    mut lexed: Lexed<G::Kind>,
    repair: &dyn Fn(&mut Lexed<G::Kind>) -> Option<Damage>,
) -> Recovered<G::Tree> {
    let refusal = |error: Diagnostic| Recovered {
        tree: None,
        errors: vec![Diagnostic { exception: G::Kind::EXCEPTION, ..error }],
        damage: Damage::default(),
    };
    if lexed.is_cut {
        lexed.errors.retain(|it| it.code == Code::MemoryLimit);
        return Recovered { tree: None, errors: lexed.errors, damage: Damage::default() };
    }
    if let Some(error) = excess_of_parentheses::<G>(&lexed) {
        return refusal(error);
    }
    let read = |lexed: &Lexed<G::Kind>| match &lexed.custom {
        Some(custom) => G::parse_custom(&lexed.source, custom, &lexed.tokens),
        None => recognise::<G>(&lexed.source, &lexed.tokens),
    };
    let (tree, damage) = match read(&lexed) {
        Ok(tree) => (Some(tree), None),
        Err(_) => {
            let damage = repair(&mut lexed);
            (damage.as_ref().and_then(|_| read(&lexed).ok()), damage)
        }
    };
    match tree.as_ref().and_then(G::excess_depth) {
        Some(error) if lexed.errors.is_empty() => refusal(error),
        excess => Recovered {
            tree: tree.filter(|_| excess.is_none()),
            errors: lexed.errors,
            damage: damage.unwrap_or_default(),
        },
    }
}

/// Whether more text could make these errors go away.
pub(crate) fn is_unfinished(errors: &[Diagnostic]) -> bool {
    let at_end = |error: &Diagnostic| {
        matches!(error.code, Code::UnexpectedEnd | Code::UnclosedString | Code::UnclosedComment)
            || (error.is_at_end
                && matches!(error.code, Code::TopLevelLet | Code::TrailingSemicolon))
    };
    errors.first().is_some_and(at_end)
}
