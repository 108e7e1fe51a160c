//! Loading a grammar, and checking it.

use std::fmt;
use std::sync::OnceLock;

use crate::api::safe_fixes::doubt_harmful_fixes;
use crate::api::{Failure, Language};
use crate::diagnostic::apply::apply_safe_fixes;
use crate::diagnostic::wording::{all_of, nearest, one_of, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors, Fixed};
use crate::lab::grammar::{Grammar as Rules, Notation, Origin};
use crate::lab::{self, LoadedGrammar, Request};
use crate::source::Source;
use crate::syntax::Mode;

/// A context-free grammar in any notation that the lab reads. Its text tells which.
///
/// ```
/// use terp::{Code, Grammar, Source};
///
/// let grammar = Grammar::load(Source::new("sum.cfg", "E -> E + E | n")?);
/// assert_eq!(grammar.check()[0].code, Code::Conflict);
/// # Ok::<(), terp::Failure>(())
/// ```
pub struct Grammar {
    source: Source,
    choices: Choices,
    reading: OnceLock<LoadedGrammar>,
    diagnostics: OnceLock<Vec<Diagnostic>>,
    rules: OnceLock<Result<Rules, Errors>>,
    pub(super) by_tokens: OnceLock<Rules>,
}

/// What is made of a grammar.
#[derive(Clone, Copy)]
pub(crate) enum Work {
    Sets,
    /// A table, its states, or a class.
    Parser,
    Rewrite,
    Chomsky,
}

/// All that is not in its text.
#[derive(Clone)]
pub(super) struct Choices {
    request: Request,
    pub lexer: Option<Language>,
    /// The language that is built from it.
    pub owner: Option<Language>,
    /// For a lexer that nobody asked for.
    pub mode: Mode,
    /// The path of a lexer that could be asked for.
    pub nearby_lexer: Option<String>,
}

impl Grammar {
    /// A text with mistakes loads too, so that it can be checked.
    pub fn load(source: Source) -> Self {
        let (request, mode) = (Request::default(), Mode::Extended);
        Self::of(source, Choices { request, lexer: None, owner: None, mode, nearby_lexer: None })
    }

    fn of(source: Source, choices: Choices) -> Self {
        let (reading, diagnostics, rules, by_tokens) = Default::default();
        Self { source, choices, reading, diagnostics, rules, by_tokens }
    }

    /// The grammar that a language, or `regex`, is built from.
    ///
    /// ```
    /// let grammar = terp::Grammar::built_in("microcaml")?;
    /// assert!(grammar.check().is_empty() && grammar.source().text().contains("\"let\""));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn built_in(name: &str) -> Result<Self, Failure> {
        let Some(found) = lab::built_in().find(|it| it.name.eq_ignore_ascii_case(name)) else {
            let names = Vec::from_iter(lab::built_in().map(|it| format!("`{}`", it.name)));
            let (name, names) = (quoted(name), one_of(&names));
            return Err(Failure::Refused(format!(
                "{name} is not a built-in grammar, which is {names}"
            )));
        };
        let mut grammar = Self::load(Source::new(format!("<{}.lalrpop>", found.name), found.text)?);
        grammar.choices.owner = found.language.map(Language::of);
        Ok(grammar)
    }

    pub(crate) fn has_extension(extension: &str) -> bool {
        lab::is_grammar_extension(extension)
    }

    /// The same with another start symbol. It is refused if there is no such rule.
    ///
    /// ```
    /// use terp::{Grammar, Source};
    ///
    /// let grammar = Grammar::load(Source::new("a.cfg", "S -> A A\nA -> a")?).with_start("A")?;
    /// assert!(grammar.parse(&Source::new("input", "a")?).is_ok());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn with_start(self, rule: &str) -> Result<Self, Failure> {
        let new = self.requesting(|request| request.start = Some(rule.into()));
        let Some(rules) =
            new.reading().sound_grammar().filter(|it| it.written_rule(rule).is_none())
        else {
            return Ok(new);
        };
        let written = rules.rules.iter().filter(|rule| rule.origin == Origin::Written);
        let names = Vec::from_iter(written.map(|rule| rule.name.as_str()));
        let advice = match nearest(rule, names.iter().copied()) {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => format!("it has {}", all_of(&names)),
        };
        Err(Failure::Refused(format!("the grammar has no rule {}; {advice}", quoted(rule))))
    }

    /// The same, reading and writing real text of a language in place of the names of terminals.
    ///
    /// ```
    /// use terp::{Grammar, Language, Source};
    ///
    /// let sums = Grammar::load(Source::new("a.cfg", "E -> E + Tok_Int | Tok_Int")?);
    /// let sums = sums.with_lexer(Language::named("microcaml").unwrap());
    /// assert!(sums.parse(&Source::new("input", "12 + 30")?).is_ok());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    #[must_use]
    pub fn with_lexer(mut self, language: Language) -> Self {
        self.choices.lexer = Some(language);
        self
    }

    /// The same text, read again with another request.
    pub(crate) fn requesting(mut self, change: impl FnOnce(&mut Request)) -> Self {
        change(&mut self.choices.request);
        Self::of(self.source, self.choices)
    }

    pub(crate) fn with_text(&self, source: Source) -> Self {
        Self::of(source, self.choices.clone())
    }

    pub(crate) fn in_mode(mut self, mode: Mode) -> Self {
        self.choices.mode = mode;
        self
    }

    pub(crate) fn beside(mut self, lexer: Option<String>) -> Self {
        self.choices.nearby_lexer = lexer;
        self
    }

    /// `None` for one that we do not read.
    pub(crate) fn notation(&self) -> Option<Notation> {
        self.reading().notation
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    pub(super) fn choices(&self) -> &Choices {
        &self.choices
    }

    pub(super) fn reading(&self) -> &LoadedGrammar {
        self.reading.get_or_init(|| LoadedGrammar::new(&self.source, &self.choices.request))
    }

    pub(in crate::api) fn reading_as_custom(&self) -> LoadedGrammar {
        LoadedGrammar::new(
            &self.source,
            &Request { is_custom: true, start: None, ..self.choices.request.clone() },
        )
    }

    /// Its mistakes, and if it has no others, the conflicts that its generator would report.
    pub fn check(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| {
            let mut found = self.reading().check();
            doubt_harmful_fixes(&self.source, &mut found, || lab::highlight(&self.source));
            found
        })
    }

    /// Fixes the mistakes that have only one reading. `None` if it has no such mistake.
    ///
    /// ```
    /// let pasted = terp::Source::new("a.lalrpop", "grammar; pub S = { “a” };")?;
    /// assert_eq!(terp::Grammar::load(pasted).fix().unwrap().source.text(), r#"grammar; pub S = { "a" };"#);
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn fix(&self) -> Option<Fixed> {
        let check = |fixed: &Source| self.with_text(fixed.clone()).check().to_vec();
        apply_safe_fixes(&self.source, self.check(), check)
    }

    pub(super) fn rules(&self) -> Result<&Rules, Failure> {
        let rules = self.rules.get_or_init(|| match self.reading().sound_grammar() {
            Some(rules) if self.choices.request.start.is_some() => Ok(rules.reachable()),
            Some(rules) => Ok(rules.clone()),
            None => Err(self.reading().diagnostics.clone()),
        });
        rules.as_ref().map_err(|errors| Failure::Diagnosed(errors.clone()))
    }

    /// Fails as any use of it would. Otherwise gives the warnings on how it was read.
    pub(crate) fn require_sound(&self) -> Result<Vec<Diagnostic>, Failure> {
        let is_of_reading = |it: &&Diagnostic| it.code != Code::UnknownAttribute;
        self.rules()
            .map(|_| self.reading().diagnostics.iter().filter(is_of_reading).cloned().collect())
    }

    /// A warning for each useless rule, which says what some work does with it.
    pub(crate) fn useless_rules(&self, work: Work) -> Vec<Diagnostic> {
        let mut found = self.reading().useless_rules();
        // A rule that was asked for as the start leaves the others out on purpose, and a rewrite keeps them.
        let is_expected = self.choices.request.start.is_some() || matches!(work, Work::Rewrite);
        found.retain(|it| it.code != Code::UnreachableRule || !is_expected);
        let explained = |found: Diagnostic| {
            let note = match (found.code == Code::UnreachableRule, work) {
                (true, Work::Sets) => {
                    "it still counts for the sets and for LL(1), though a parser's table would leave it out"
                }
                (true, Work::Parser) => "it is left out here, though the sets would count it",
                (true, Work::Rewrite | Work::Chomsky) => "it is left out of the new grammar",
                (false, Work::Sets | Work::Parser) => {
                    "it still counts here, and so do the alternatives that use it"
                }
                (false, Work::Rewrite | Work::Chomsky) => {
                    "it is left out of the new grammar, and so is each alternative that uses it"
                }
            };
            found.into_warning().note(note)
        };
        found.into_iter().map(explained).collect()
    }

    /// With any precedence turned into levels.
    pub(super) fn plain_rules(&self) -> Result<Rules, Failure> {
        lab::levelled(self.rules()?).map_err(|error| Failure::of(*error))
    }
}

impl Clone for Grammar {
    fn clone(&self) -> Self {
        Self::of(self.source.clone(), self.choices.clone())
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("source", &self.source).finish_non_exhaustive()
    }
}
