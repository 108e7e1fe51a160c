//! Parsing a text with a grammar that was loaded at run time.

pub(super) mod earley;
mod errors;
mod forest;
mod ordered;
mod spelling;
mod steps;

use std::sync::OnceLock;

use earley::{Chart, ColumnId};
use errors::Repairable;
use ordered::Order;
use spelling::Speller;
pub(crate) use steps::End;

use super::derivation::Derivation;
use super::dots::Analysis;
use super::grammar::{Grammar, Notation, TerminalId};
use super::lr::{Driver, Guess, Refusal, is_lr1, levelled};
use super::tokens::{Tokeniser, unclassified};
use super::tree_view::{Detail, Leaves, TreeView};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::source::{Source, Span};
use crate::syntax::term::{Term, TermView};
use crate::syntax::{AnyKind, END_OF_INPUT, Effort, Lexed, Token, repair};

/// In items tried: for an input, and for each of its tokens.
const LIMIT: (usize, usize) = (200_000_000, 2000);
/// In tokens.
const SHORT_INPUT: usize = 20_000;

/// For a grammar's first start symbol.
pub(crate) struct Parser {
    analysis: Analysis,
    /// With no useless rule.
    grammar: Grammar,
    /// For Yacc, where the generator's parser says what a grammar means, and for one with no conflict.
    driver: OnceLock<Option<Driver>>,
    /// For ANTLR.
    order: Option<Order>,
    speller: Option<Speller>,
}

pub(crate) struct Parsed<'a> {
    grammar: &'a Grammar,
    pub source: Source,
    tokens: Vec<Span>,
    /// One, or two if the input is ambiguous.
    pub trees: Vec<Derivation>,
    guess: Option<Guess>,
    /// On what the lexer has guessed.
    assumptions: Vec<Diagnostic>,
}

impl Parser {
    pub fn new(grammar: &Grammar) -> Result<Self, Errors> {
        let (speller, grammar) = (Speller::new(grammar), &grammar.by_tokens());
        // Earley's parser stands in for a GLR parser, and knows no precedence.
        let plain = grammar.policy.is_glr.then(|| levelled(grammar).ok()).flatten();
        let analysis = Analysis::new(plain.as_ref().unwrap_or(grammar).productive());
        if !analysis.shortest.is_productive(grammar.starts[0]) {
            return Err(vec![super::check::unproductive(grammar, grammar.starts[0])]);
        }
        let (grammar, driver) = (grammar.ending().reachable(), OnceLock::new());
        if grammar.notation.tool().is_some() {
            let made = Driver::new(&grammar).map_err(|error| vec![*error])?;
            driver.get_or_init(|| Some(made));
        }
        let order = (grammar.notation == Notation::Antlr).then(|| Order::new(&analysis));
        Ok(Self { analysis, grammar, driver, order, speller })
    }

    /// `tokeniser` is for the grammar's `by_tokens`, unless that has no rule that is a token.
    pub fn parse<'a>(
        &'a self,
        tokeniser: &Tokeniser<'_>,
        source: &Source,
    ) -> Result<Parsed<'a>, Errors> {
        let parsed = self.parse_tokens(tokeniser, source)?;
        Ok(match &self.speller {
            Some(speller) => speller.spell_out(parsed),
            None => parsed,
        })
    }

    /// The same, with one leaf for each token however it is spelled.
    pub fn parse_tokens<'a>(
        &'a self,
        tokeniser: &Tokeniser<'_>,
        source: &Source,
    ) -> Result<Parsed<'a>, Errors> {
        let lexed = tokeniser.lex(source);
        let assumptions = tokeniser.assumptions(&lexed);
        match self.parse_lexed(tokeniser, lexed) {
            Ok(parsed) => Ok(Parsed { assumptions, ..parsed }),
            Err(errors) => {
                let parsed = self.speller.as_ref().and_then(|it| it.by_characters(source));
                parsed.ok_or_else(|| [errors, assumptions].concat())
            }
        }
    }

    fn parse_lexed<'a>(
        &'a self,
        tokeniser: &Tokeniser<'_>,
        mut lexed: Lexed<AnyKind>,
    ) -> Result<Parsed<'a>, Errors> {
        let (source, grammar) = (&lexed.source.clone(), &self.grammar);
        if let Some(order) = &self.order {
            let terminals = Vec::from_iter(lexed.tokens.iter().filter_map(|it| it.kind.terminal));
            let limit =
                if lexed.errors.is_empty() { LIMIT.0 + LIMIT.1 * terminals.len() } else { 0 };
            return match order.first_tree(&self.analysis, &terminals, limit) {
                Some(tree) => Ok(Parsed::new(&self.analysis.grammar, &lexed, vec![tree])),
                None => self.parse_any(tokeniser, lexed),
            };
        }
        // An LR table takes longer to make than a short text takes to parse without one.
        let is_worth_table = !grammar.notation.is_textbook()
            || !grammar.has_lexer()
            || lexed.tokens.len() > SHORT_INPUT;
        let driver = (is_worth_table && lexed.errors.is_empty()).then(|| {
            self.driver.get_or_init(|| is_lr1(grammar).then(|| Driver::new(grammar).ok())?)
        });
        let Some(Some(driver)) = driver else {
            return self.parse_any(tokeniser, lexed);
        };
        let run = |lexed: &Lexed<AnyKind>| {
            driver.run(lexed.tokens.iter().filter_map(|token| token.kind.terminal))
        };
        let mut outcome = run(&lexed);
        if grammar.end_marker.is_some()
            && outcome.as_ref().is_err_and(|it| it.position == lexed.tokens.len())
        {
            lexed = self.ended(lexed);
            outcome = run(&lexed);
        }
        let guess = outcome.as_ref().map_or_else(|refusal| refusal.guess, |run| run.guess);
        match outcome {
            _ if grammar.policy.is_glr && guess.is_some() => {
                self.parse_any(tokeniser, tokeniser.lex(source))
            }
            Ok(run) => Ok(Parsed { guess, ..Parsed::new(grammar, &lexed, vec![run.tree]) }),
            Err(_) if grammar.notation.tool().is_none() => {
                self.parse_any(tokeniser, tokeniser.lex(source))
            }
            Err(refusal) => {
                let parsed = Parsed { guess, ..Parsed::new(grammar, &lexed, Vec::new()) };
                Err(self.refused(tokeniser, &lexed, &parsed, &refusal))
            }
        }
    }

    /// Nobody types the token that a lexer gives at the end.
    fn ended(&self, mut lexed: Lexed<AnyKind>) -> Lexed<AnyKind> {
        let last = lexed.tokens.last().copied();
        if let Some(marker) = self
            .grammar
            .end_marker
            .filter(|&it| last.and_then(|last| last.kind.terminal) != Some(it))
        {
            lexed
                .push(unclassified(marker), last.map_or(Span::default(), |last| last.span.after()));
        }
        lexed
    }

    /// The errors that the rules alone find, or if the tokens get further by those, what stopped them.
    fn refused(
        &self,
        tokeniser: &Tokeniser<'_>,
        lexed: &Lexed<AnyKind>,
        parsed: &Parsed<'_>,
        refusal: &Refusal,
    ) -> Errors {
        let (grammar, span) = (parsed.grammar, parsed.span_of(refusal.position));
        let mut chart = Chart::new(&self.analysis, LIMIT.0);
        let terminals =
            lexed.tokens.iter().map(|token| token.kind.terminal).chain([Some(TerminalId::END)]);
        let mut terminals = terminals.take(refusal.position + 1);
        if terminals
            .try_fold(ColumnId::default(), |column, next| chart.advance(column, next?))
            .is_none()
            && !chart.is_exhausted()
        {
            return self
                .parse_any(tokeniser, tokeniser.lex(&lexed.source))
                .err()
                .unwrap_or_default();
        }
        let found = if span.range().is_empty() {
            END_OF_INPUT.into()
        } else {
            quoted(parsed.source.slice(span))
        };
        let message = format!("{}'s parser refuses {found} here", grammar.notation.name());
        let error = Diagnostic::syntax(Code::UnexpectedToken, parsed.source.place(span), message);
        let error = error.note(match (refusal.is_by_nonassoc, refusal.guess) {
            (true, _) => "the rules allow it, but `%nonassoc` keeps these operators from following one another",
            (false, Some(_)) => "the rules allow it, but a conflict has led the parser another way",
            (false, None) => "the rules allow it, but precedence has led the parser another way",
        });
        parsed.ambiguity().into_iter().chain([error]).collect()
    }

    fn parse_any<'a>(
        &'a self,
        tokeniser: &Tokeniser<'_>,
        mut lexed: Lexed<AnyKind>,
    ) -> Result<Parsed<'a>, Errors> {
        let source = &lexed.source.clone();
        let mut chart = Chart::new(&self.analysis, LIMIT.0 + LIMIT.1 * lexed.tokens.len());
        let (grammar, mut column, mut stuck) = (&self.analysis.grammar, ColumnId::default(), None);
        let mut pending = Vec::from_iter(std::mem::take(&mut lexed.tokens).into_iter().rev());
        while let Some(token) = pending.pop() {
            let next = token
                .kind
                .terminal
                .filter(|_| stuck.is_none())
                .and_then(|it| chart.advance(column, it));
            column = next.unwrap_or(column);
            if next.is_none() {
                // In EBNF, `[^"]` makes a terminal of a space, which still only parts tokens outside a string.
                if grammar.notation == Notation::Ebnf && source.slice(token.span).trim().is_empty()
                {
                    continue;
                }
                if let Some([sign, number]) =
                    without_sign(tokeniser, source, token).filter(|_| stuck.is_none())
                {
                    pending.extend([number, sign]);
                    continue;
                }
                stuck.get_or_insert(token.span);
            }
            lexed.tokens.push(token);
        }
        let end = stuck.is_none().then(|| chart.finish(column)).flatten();
        let too_much = || {
            let message = "this input takes too much work to parse with this grammar";
            let error = Diagnostic::syntax(Code::GrammarLimit, source.character_at(0), message);
            vec![error.note(
                "with an ambiguous grammar, the work grows as the cube of the input's length",
            )]
        };
        match end {
            Some(end) if lexed.errors.is_empty() => {
                Ok(Parsed::new(grammar, &lexed, chart.trees(end).ok_or_else(too_much)?))
            }
            _ if chart.is_exhausted() => Err(too_much()),
            _ => {
                if stuck.is_some_and(|span| tokeniser.explain(&mut lexed, span)) {
                    return Err(lexed.errors);
                }
                tokeniser.classify(&mut lexed);
                repair(&mut lexed, &mut Repairable::new(chart, tokeniser), Effort::FULL, None);
                Err(if lexed.errors.is_empty() { too_much() } else { lexed.errors })
            }
        }
    }
}

/// Where a spelled-out number may have a sign, `1-2` is still a difference.
fn without_sign(
    tokeniser: &Tokeniser<'_>,
    source: &Source,
    token: Token<AnyKind>,
) -> Option<[Token<AnyKind>; 2]> {
    let (text, start) = (source.slice(token.span), token.span.start());
    let is_signed =
        text.starts_with(['+', '-']) && text[1..].starts_with(|it: char| it.is_ascii_digit());
    let part = |span: Span| match tokeniser.terminals(source.slice(span))?[..] {
        [only] => Some(Token { kind: unclassified(only), span }),
        _ => None,
    };
    (is_signed && tokeniser.grammar.notation.is_textbook()).then_some(())?;
    Some([part((start..start + 1).into())?, part((start + 1..token.span.end()).into())?])
}

impl Leaves for Parsed<'_> {
    fn leaf(&self, index: usize) -> (&str, Span) {
        (self.source.slice(self.tokens[index]), self.tokens[index])
    }
}

impl<'a> Parsed<'a> {
    /// Any leaves beyond the tokens are the end marker.
    fn new(grammar: &'a Grammar, lexed: &Lexed<AnyKind>, trees: Vec<Derivation>) -> Self {
        let mut tokens = Vec::from_iter(lexed.tokens.iter().map(|token| token.span));
        let end = tokens.last().map_or(Span::default(), |last| last.after());
        tokens.resize(trees.first().map_or(tokens.len(), |tree| tree.covered(0).end), end);
        Self {
            grammar,
            source: lexed.source.clone(),
            tokens,
            trees,
            guess: None,
            assumptions: Vec::new(),
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.assumptions.iter().cloned().chain(self.ambiguity()).collect()
    }

    pub fn first_tree(&self, detail: Detail) -> TreeView<'_> {
        TreeView::new(self.grammar, &self.trees[0], detail, self)
    }

    pub fn terms(&self, detail: Detail) -> Vec<Term> {
        match &self.trees[..] {
            [first, second] => {
                TreeView::contrast([first, second], self.grammar, 0, detail, self).into()
            }
            _ => vec![self.first_tree(detail).node(0).to_term()],
        }
    }

    /// Of a token, or of the place after the last.
    fn span_of(&self, position: usize) -> Span {
        self.tokens
            .get(position)
            .copied()
            .or(self.tokens.last().map(|last| last.after()))
            .unwrap_or_default()
    }

    /// The warning, if there are two trees or the one rests on a guess.
    fn ambiguity(&self) -> Option<Diagnostic> {
        if let Some(Guess { position, passed_over, is_shift }) = self.guess {
            let choice = if is_shift { "goes on" } else { "takes what is written first" };
            let message = format!(
                "the grammar has a conflict here, at which {}'s parser {choice}",
                self.grammar.notation.name()
            );
            let warning = Diagnostic::syntax(
                Code::AmbiguousInput,
                self.source.place(self.span_of(position)),
                message,
            );
            return Some(
                warning
                    .label_at(
                        self.grammar.place(self.grammar[passed_over].span),
                        "this could have ended",
                    )
                    .into_warning(),
            );
        }
        let [first, second] = &self.trees[..] else { return None };
        let fork = first.fork(second);
        let covered = first.covered(fork);
        let span = match &self.tokens[covered.clone()] {
            [] => self.tokens[..covered.start].last().map_or(Span::default(), |last| last.after()),
            tokens => tokens[0].to(tokens[tokens.len() - 1]),
        };
        let rule = quoted(self.grammar.written_name(first.symbol(self.grammar, fork).rule()?));
        let message = "this input is ambiguous: it has at least two trees";
        let mut warning =
            Diagnostic::syntax(Code::AmbiguousInput, self.source.place(span), message)
                .marked(format!("this matches {rule} in two ways"));
        let productions = [first, second].map(|tree| tree.production(fork));
        if let [Some(one), Some(other)] =
            productions.map(|id| id.map(|id| self.grammar.place(self.grammar[id].span)))
        {
            warning = match one == other {
                true => warning.label_at(one, "both use this"),
                false => warning
                    .label_at(one, "the first uses this")
                    .label_at(other, "the second uses this"),
            };
        }
        Some(warning.into_warning())
    }
}
