//! How a grammar's input is cut into tokens. Every notation is turned into this one description.

use super::{Grammar, Production, RuleId, Terminal, TerminalId};
use crate::source::{Place, Span};

/// A set of rules that apply together: a start condition of flex, or an entry point of ocamllex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ModeId(pub usize);

impl ModeId {
    pub const INITIAL: Self = Self(0);
}

/// What becomes of the text that a rule matches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effect {
    Token(TerminalId),
    Skip,
    /// It is the beginning of whatever comes next.
    More,
    /// It begins a token, which ends when the mode that it pushes is popped.
    Begin(TerminalId),
    Error,
}

/// A change to the stack of modes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ModeChange {
    Set(ModeId),
    Push(ModeId),
    /// Under the last mode lies the initial one.
    Pop,
    /// Ends one level of a nested comment, and after the last goes on in this mode.
    Leave(ModeId),
}

#[derive(Clone)]
pub(crate) struct TokenRule {
    /// Quoted, or a regex. Of a regex with a group named `token`, the rest is only looked at.
    pub pattern: Terminal,
    pub place: Place,
    /// Of two that match the same text, the higher wins.
    pub rank: usize,
    pub mode: ModeId,
    pub effect: Effect,
    pub changes: Vec<ModeChange>,
}

/// The ranks that no file sets. Those of a file's patterns lie between `GUESSED` and `KEYWORD`.
pub(crate) mod rank {
    pub const SPACE: usize = 0;
    /// A token that is spelled out or assumed.
    pub const GUESSED: usize = 1;
    pub const KEYWORD: usize = 1 << 30;

    /// The first of some patterns wins. The gaps leave room for those that a user adds.
    pub fn in_order(index: usize) -> usize {
        KEYWORD.saturating_sub(256 * (index + 1)).max(GUESSED + 1)
    }
}

impl TokenRule {
    pub fn new(pattern: Terminal, place: Place, rank: usize, effect: Effect) -> Self {
        Self { pattern, place, rank, mode: ModeId::INITIAL, effect, changes: Vec::new() }
    }

    pub fn terminal(&self) -> Option<TerminalId> {
        if let Effect::Token(id) | Effect::Begin(id) = self.effect { Some(id) } else { None }
    }

    /// Whether it needs no mode.
    pub fn is_plain(&self) -> bool {
        self.mode == ModeId::INITIAL && self.changes.is_empty() && self.effect != Effect::More
    }
}

/// Where a lexer's rules come from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Basis {
    /// A terminal that has no rule is typed as its name, and white space is skipped.
    #[default]
    Names,
    /// LALRPOP's built-in lexer, in which two patterns of one rank must not overlap.
    Lalrpop,
    /// flex, ocamllex or ANTLR.
    Generator,
}

#[derive(Clone, Default)]
pub(crate) struct Lexer {
    pub basis: Basis,
    pub rules: Vec<TokenRule>,
    /// A terminal that stands for any of several, for a text that they all match at one rank.
    pub ties: Vec<(TerminalId, Vec<TerminalId>)>,
    /// The terminals that no text is read as: they occur only inside tokens.
    pub unread: Vec<TerminalId>,
    pub assumed: Vec<Assumed>,
    /// A place where a word is spelled out among other symbols, which keeps all characters apart.
    pub unjoined: Option<Span>,
}

/// A terminal whose pattern was guessed from its name.
#[derive(Clone, Copy)]
pub(crate) struct Assumed {
    pub terminal: TerminalId,
    /// Itself, or the token that it is a character of.
    pub token: TerminalId,
    pub span: Span,
}

impl Lexer {
    pub fn rules_for(&self, terminal: TerminalId) -> impl Iterator<Item = &TokenRule> {
        self.rules.iter().filter(move |rule| rule.terminal() == Some(terminal))
    }

    /// Whether any terminal has a pattern.
    pub fn has_patterns(&self) -> bool {
        self.basis != Basis::Names || self.rules.iter().any(|rule| rule.terminal().is_some())
    }

    /// The terminals that a token of this one can be.
    pub fn meanings<'a>(&'a self, terminal: &'a TerminalId) -> &'a [TerminalId] {
        let tie = self.ties.iter().find(|(id, _)| id == terminal);
        tie.map_or(std::slice::from_ref(terminal), |(_, members)| members)
    }
}

/// The tokens that a grammar spells out, or that are assumed.
pub(crate) struct Spelling {
    /// The grammar's, and after those the new ones.
    pub terminals: Vec<Terminal>,
    pub lexer: Lexer,
    /// What each rule that is a token has in place of its alternatives.
    pub productions: Vec<Production>,
    /// The rules whose own alternatives a user has replaced by a regex.
    pub given: Vec<RuleId>,
}

impl Grammar {
    pub fn by_tokens(&self) -> Self {
        let Some(spelling) = &self.spelling else { return self.clone() };
        let is_kept =
            |it: &&Production| !spelling.productions.iter().any(|own| own.rule == it.rule);
        let mut grammar = self.with_token_productions(self.productions.iter().filter(is_kept));
        grammar.lexer = spelling.lexer.clone();
        if spelling.productions.is_empty() { grammar } else { grammar.reachable() }
    }

    /// These productions, and then those of the rules that are tokens.
    pub(in crate::lab) fn with_token_productions<'a>(
        &'a self,
        own: impl Iterator<Item = &'a Production>,
    ) -> Self {
        let added = self.spelling.iter().flat_map(|it| &it.productions);
        let mut grammar = self.with_productions(own.chain(added).cloned());
        if let Some(spelling) = grammar.spelling.take() {
            grammar.terminals = spelling.terminals.clone();
        }
        grammar
    }

    /// Whether its input is always real text, and never the names of its terminals.
    pub fn has_lexer(&self) -> bool {
        self.lexer.has_patterns()
            || self.spelling.as_ref().is_some_and(|it| !it.productions.is_empty())
    }
}
