//! What can be worked out from a grammar: its sets, its sentences, and other forms of it.

use std::fmt;

use super::Grammar;
use crate::api::Failure;
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::course::{Classes, ParserKind, StatesFormat, Table, TableFormat};
use crate::lab::grammar::{Grammar as Rules, Notation, Origin};
use crate::lab::{
    Generator, LrTable, Rewriter, RuleSets, TopDown, lost_tokens, print, railroad, unlevelled,
    unproductive,
};

/// How many tokens a generated sentence may have beyond the fewest, unless a length is given.
const SLACK: u32 = 20;

/// What a predictive parser needs of a grammar. `Display` gives the table of `terp grammar sets`.
pub struct Sets(TopDown);

impl Sets {
    /// In the order that they are written.
    pub fn rules(&self) -> Vec<RuleSets> {
        self.0.rules()
    }

    /// Whether the next terminal always chooses one alternative.
    pub fn is_ll1(&self) -> bool {
        self.0.is_ll1()
    }

    pub(crate) fn json(&self) -> String {
        self.0.json()
    }
}

impl fmt::Display for Sets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.table())
    }
}

impl fmt::Debug for Sets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rules()).finish()
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Rewrite {
    NoLeftRecursion,
    LeftFactor,
    NoEmpty,
    Chomsky,
}

impl Grammar {
    /// Which rules are nullable, with FIRST and FOLLOW.
    ///
    /// ```
    /// let sets = terp::Grammar::load(terp::Source::new("a.cfg", "S -> a S b | ε")?).sets()?;
    /// let rule = &sets.rules()[0];
    /// assert!(sets.is_ll1() && rule.is_nullable);
    /// assert_eq!((rule.first.join(" "), rule.follow.join(" ")), ("a".into(), "b $".into()));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn sets(&self) -> Result<Sets, Failure> {
        Ok(Sets(TopDown::new(&self.rules()?.without_actions())))
    }

    /// Random sentences until one fails, the same for the same seed. By default they have at most 20
    /// tokens more than the shortest.
    ///
    /// ```
    /// let grammar = terp::Grammar::load(terp::Source::new("a.cfg", "S -> a S b | c")?);
    /// for sentence in grammar.generate(7, Some(3))?.take(5) {
    ///     assert!(["c", "a c b"].contains(&sentence?.as_str()));
    /// }
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn generate(
        &self,
        seed: u64,
        most_tokens: Option<u16>,
    ) -> Result<impl Iterator<Item = Result<String, Failure>>, Failure> {
        // With no lexer, a sentence is the names of its terminals.
        let (tokeniser, rules) = match self.rules()?.has_lexer() {
            true => (self.real_tokeniser(self.choices().lexer)?, self.plain_rules()?.by_tokens()),
            false => (self.tokeniser(self.choices().lexer)?, self.plain_rules()?),
        };
        let mut generator = Generator::new(&rules, seed).judged_by(self.rules()?);
        let least = generator.least().unwrap_or(0);
        let most = most_tokens.map_or(least.min(u16::MAX.into()) + SLACK, u32::from);
        if most < least {
            let least = counted(least, "token");
            return Err(Failure::Refused(format!(
                "the shortest sentence has {least}, which is more than {most}"
            )));
        }
        let mut has_failed = false;
        Ok(std::iter::from_fn(move || {
            let sentence = (!has_failed).then(|| generator.text(&tokeniser, most))?;
            has_failed = sentence.is_err();
            Some(sentence.map_err(|error| Failure::of(*error)))
        }))
    }

    pub(crate) fn classify(&self) -> Result<Classes, Failure> {
        Ok(Classes::new(self.rules()?, self.tokeniser(None)?.samples())?)
    }

    pub(crate) fn table(&self, kind: ParserKind, format: TableFormat) -> Result<String, Failure> {
        Ok(Table::new(self.rules()?, kind)?.render(format)?)
    }

    pub(crate) fn states(&self, kind: ParserKind, format: StatesFormat) -> Result<String, Failure> {
        let kind = kind.lr().ok_or_else(|| {
            Failure::Refused("an LL(1) parser has no states, only a table".into())
        })?;
        Ok(LrTable::new(self.rules()?, kind)?.render(format)?)
    }

    /// Warnings of the precedence that `rewrite` and `diff` cannot turn into levels.
    pub(crate) fn lost_precedence(&self) -> Vec<Diagnostic> {
        let plain = self.notation().and_then(Notation::tool).and_then(|_| self.plain_rules().ok());
        plain.as_ref().map(unlevelled).unwrap_or_default()
    }

    /// LALRPOP has a lexer, and so takes the tokens that other notations spell out.
    fn rules_for(&self, notation: Notation) -> Result<Rules, Failure> {
        let rules = self.plain_rules()?;
        Ok(if notation == Notation::Lalrpop && rules.has_lexer() {
            rules.by_tokens()
        } else {
            rules
        })
    }

    /// Warnings of what a rewrite into a notation cannot keep.
    pub(crate) fn lost_in(&self, notation: Notation) -> Vec<Diagnostic> {
        let of_order = self.rules().ok().filter(|it| it.notation == Notation::Antlr).map(|it| {
            let message = "in ANTLR the first alternative wins, and in the new grammar it does not, so that may be ambiguous";
            Diagnostic::meaning(Code::GrammarReading, it.place(it[it.starts[0]].span), message).into_warning()
        });
        let of_tokens = self.rules_for(notation).ok().and_then(|it| lost_tokens(&it, notation));
        self.lost_precedence().into_iter().chain(of_order).chain(of_tokens).collect()
    }

    /// With no rewrites it is only put in another notation.
    pub(crate) fn rewrite(
        &self,
        rewrites: &[Rewrite],
        notation: Notation,
    ) -> Result<String, Failure> {
        let mut rules = self.rules_for(notation)?;
        let failure = Failure::of(unproductive(&rules, rules.starts[0]));
        if !rewrites.is_empty() {
            let mut rewriter = Rewriter::new(&rules);
            for rewrite in rewrites {
                match rewrite {
                    Rewrite::NoLeftRecursion => rewriter.remove_left_recursion()?,
                    Rewrite::LeftFactor => rewriter.left_factor(),
                    Rewrite::NoEmpty => rewriter.remove_empty_alternatives()?,
                    Rewrite::Chomsky => rewriter.chomsky()?,
                }
            }
            rules = rewriter.grammar();
        }
        if let [.., Rewrite::Chomsky] = rewrites {
            rules = rules.productive().reachable();
            // A rule that stands in its place would hide the form.
            rules.rules.iter_mut().for_each(|rule| rule.origin = Origin::Written);
        }
        print(&rules, notation).ok_or(failure)
    }

    /// Railroad diagrams, as SVG.
    pub(crate) fn draw(&self) -> Result<String, Failure> {
        railroad::svg(self.rules()?).map_err(|error| Failure::of(*error))
    }
}
