//! Putting the characters of each spelled-out token back into a tree, so that it is a tree of the
//! grammar as it is written.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::earley::{Chart, ColumnId};
use super::{LIMIT, Parsed};
use crate::lab::derivation::{Derivation, Step};
use crate::lab::dots::Analysis;
use crate::lab::grammar::{Grammar, ProductionId, RuleId, Symbol, Terminal, TerminalId};
use crate::lab::tokens::Tokeniser;
use crate::source::{Source, Span};

/// In bytes. A longer token stays one leaf, since its rule may take cubic time.
const LONGEST_SPELLED: usize = 300;
/// In items tried.
const LIMIT_BY_CHARACTERS: usize = 10_000_000;

pub(super) struct Speller {
    /// With the productions of both: characters and tokens.
    whole: Grammar,
    written: Grammar,
    /// Of `written`.
    analysis: OnceLock<Analysis>,
    ids: HashMap<(RuleId, Vec<Symbol>, Span), ProductionId>,
    /// The grammar of each token's rule, with the terminals that it has, the longest first.
    tokens: HashMap<RuleId, (Analysis, Vec<(String, TerminalId)>)>,
}

/// The steps of a token's rule, and the length of each leaf.
type Spelt = (Vec<Step>, Vec<usize>);

impl Speller {
    /// `None` if no rule is a token.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let spelling = grammar.spelling.as_ref().filter(|it| !it.productions.is_empty())?;
        let mut whole =
            grammar.with_token_productions(grammar.productions.iter()).ending().reachable();
        // A tree shows no name for a regex, and the rule above it has that name already.
        for terminal in &mut whole.terminals[grammar.terminals.len()..] {
            *terminal = Terminal::Regex(terminal.name());
        }
        let keys = whole.productions.iter().map(|it| (it.rule, it.symbols.clone(), it.span));
        let ids = keys.zip((0..).map(ProductionId)).collect();
        let tokens =
            spelling.productions.iter().filter(|it| !spelling.given.contains(&it.rule)).map(
                |token| {
                    let own = Grammar { starts: vec![token.rule], ..grammar.clone() }.reachable();
                    let used = own
                        .productions
                        .iter()
                        .flat_map(|it| &it.symbols)
                        .filter_map(|it| it.terminal());
                    let mut texts = Vec::from_iter(
                        used.filter(|&id| matches!(own[id], Terminal::Quoted(_)))
                            .map(|id| (own[id].name(), id)),
                    );
                    texts.sort_unstable_by_key(|it| (std::cmp::Reverse(it.0.len()), it.1));
                    texts.dedup();
                    (token.rule, (Analysis::new(own), texts))
                },
            );
        Some(Self {
            tokens: tokens.collect(),
            whole,
            ids,
            written: grammar.clone(),
            analysis: OnceLock::new(),
        })
    }

    fn translated(&self, from: &Grammar, step: Step) -> Option<Step> {
        let Step::Expand(id) = step else { return Some(step) };
        self.ids
            .get(&(from[id].rule, from[id].symbols.clone(), from[id].span))
            .copied()
            .map(Step::Expand)
    }

    /// `None` if the rule has no terminal for one of its characters.
    fn spelt(&self, rule: RuleId, mut text: &str) -> Option<Spelt> {
        let (analysis, texts) = self.tokens.get(&rule).filter(|_| text.len() <= LONGEST_SPELLED)?;
        let (mut chart, mut column, mut lengths) =
            (Chart::new(analysis, LIMIT.0), ColumnId::default(), Vec::new());
        while !text.is_empty() {
            let mut fitting = texts.iter().filter(|it| text.starts_with(&it.0));
            let (next, length) =
                fitting.find_map(|(own, id)| Some((chart.advance(column, *id)?, own.len())))?;
            (column, text) = (next, &text[length..]);
            lengths.push(length);
        }
        let end = chart.advance(column, TerminalId::END)?;
        let steps = chart.trees(end)?.swap_remove(0);
        Some((
            steps
                .steps()
                .map(|it| self.translated(&analysis.grammar, it))
                .collect::<Option<_>>()?,
            lengths,
        ))
    }

    /// For a text that the longest match cuts wrongly, as `1..2` where `1.` is a number. Its tree by single
    /// characters counts only if no token has a space in it, and no word is cut at a token or a keyword.
    pub fn by_characters(&self, source: &Source) -> Option<Parsed<'_>> {
        self.written.spelling.as_ref().filter(|it| it.given.is_empty())?;
        let lexed = Some(Tokeniser::new(&self.written, None).ok()?.lex(source))
            .filter(|it| it.errors.is_empty())?;
        let analysis = self.analysis.get_or_init(|| Analysis::new(self.written.productive()));
        let mut chart = Chart::new(analysis, LIMIT_BY_CHARACTERS);
        let last = lexed
            .tokens
            .iter()
            .try_fold(ColumnId::default(), |column, it| chart.advance(column, it.kind.terminal?))?;
        let end = chart.finish(last)?;
        let trees = chart.trees(end)?;
        let is_sound = |tree: &Derivation| {
            let mut owners = vec![None; tree.covered(0).end];
            let is_token = |node: &usize| {
                tree.symbol(&analysis.grammar, *node)
                    .rule()
                    .is_some_and(|it| self.tokens.contains_key(&it))
            };
            (0..tree.steps().len())
                .rev()
                .filter(is_token)
                .for_each(|node| owners[tree.covered(node)].fill(Some(node)));
            lexed.tokens.windows(2).zip(owners.windows(2)).all(|(pair, owners)| {
                let ([one, next], is_joined) = (
                    [0, 1].map(|it| source.slice(pair[it].span)),
                    pair[0].span.end() == pair[1].span.start(),
                );
                let is_one_word = is_joined
                    && one.ends_with(char::is_alphanumeric)
                    && next.starts_with(char::is_alphanumeric);
                match owners {
                    [Some(own), Some(other)] if own == other => is_joined,
                    [None, None] => !is_one_word || one.chars().count() + next.chars().count() == 2,
                    _ => !is_one_word,
                }
            })
        };
        trees.iter().all(is_sound).then(|| Parsed::new(&analysis.grammar, &lexed, trees))
    }

    /// As it was, if some part of it cannot be translated.
    pub fn spell_out<'a>(&'a self, parsed: Parsed<'a>) -> Parsed<'a> {
        if self.analysis.get().is_some_and(|it| std::ptr::eq(parsed.grammar, &it.grammar)) {
            return parsed;
        }
        let mut known = HashMap::new();
        let mut spell = |tree: &Derivation| {
            let (mut steps, mut spans, mut leaves) =
                (Vec::new(), Vec::new(), parsed.tokens.iter().copied().peekable());
            let mut old = tree.steps();
            while let Some(step) = old.next() {
                let token = match step {
                    Step::Expand(id) => {
                        Some(&parsed.grammar[id]).filter(|it| self.tokens.contains_key(&it.rule))
                    }
                    Step::Leaf(_) => {
                        spans.extend(leaves.next());
                        None
                    }
                };
                let spelt = token.and_then(|production| {
                    let span = if production.symbols.is_empty() {
                        Span::default()
                    } else {
                        *leaves.peek()?
                    };
                    let key = (production.rule, parsed.source.slice(span));
                    Some((
                        span,
                        known.entry(key).or_insert_with(|| self.spelt(key.0, key.1)).as_ref()?,
                    ))
                });
                let Some((span, (own, lengths))) = spelt else {
                    steps.push(self.translated(parsed.grammar, step)?);
                    continue;
                };
                steps.extend(own);
                lengths.iter().fold(span.start(), |start, length| {
                    spans.push(Span::from(start..start + length));
                    start + length
                });
                if !lengths.is_empty() {
                    old.next().zip(leaves.next())?;
                }
            }
            Some((Derivation::new(&self.whole, steps), spans))
        };
        // Two trees must have the same leaves.
        let all = parsed.trees.iter().map(&mut spell).collect::<Option<Vec<_>>>();
        let Some(all) = all.filter(|all| all.iter().all(|it| it.1 == all[0].1)) else {
            return parsed;
        };
        let (trees, mut spans): (_, Vec<_>) = all.into_iter().unzip();
        Parsed { grammar: &self.whole, trees, tokens: spans.swap_remove(0), ..parsed }
    }
}
