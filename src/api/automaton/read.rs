//! Reading an automaton.

use std::fmt;
use std::hash::Hash;

use crate::api::{Failure, Language};
use crate::diagnostic::wording::{abridged, character_name};
use crate::diagnostic::{Code, Diagnostic, Errors, Setting};
use crate::regex::alphabet::Alphabet;
use crate::regex::format::{self, Contents};
use crate::regex::machine::{NamedAutomaton, symbol_label};
use crate::regex::pattern::{self, Conventions, Pattern, Style};
use crate::regex::{DEFAULT_MAX_STATES, Nfa, Regexp, TooLarge};
use crate::source::{Place, Source, Span};

/// A finite automaton with the names that its author gave its states. The algorithms are in
/// [`regex`](crate::regex), by way of [`Automaton::to_nfa`].
///
/// ```
/// use terp::{Automaton, AutomatonFormat, Construction, Source};
///
/// let jflap = Automaton::from_pattern("(a|b)*ab")?.write(Construction::Minimal, AutomatonFormat::Jff)?;
/// let homework = Automaton::read(&Source::new("homework.jff", jflap)?)?;
/// assert_eq!(homework.to_nfa().qs.len(), 3);
/// assert!(homework.write(Construction::Nfa, AutomatonFormat::Svg)?.contains("<svg"));
/// # Ok::<(), terp::Failure>(())
/// ```
pub struct Automaton {
    pub(super) machine: NamedAutomaton,
    /// What the machine was made from, if a pattern.
    pub(super) regexp: Option<Regexp>,
    /// What a textbook would mean by that pattern, if it looks like one's.
    textbook_reading: Option<Regexp>,
    /// What to point at when the whole of it is to blame.
    pub(super) place: Place,
    pub(super) max_states: usize,
    /// How its user writes patterns.
    pub(super) style: Style,
    warnings: Vec<Diagnostic>,
}

/// A warning that tells the verdict for a pattern that is read as a textbook's.
pub(super) fn other_verdict(place: Place, verdict: &str) -> Diagnostic {
    let message = format!("in a textbook's notation, {verdict}");
    Diagnostic::meaning(Code::TextbookNotation, place, message)
        .into_warning()
        .advise_in_message(Setting::TextbookNotation, "reads it that way")
}

impl Automaton {
    /// Reads terp's JSON, an OCaml record, a JFLAP file, a transition table or a line of pattern.
    /// The format is detected from the text.
    pub fn read(source: &Source) -> Result<Self, Failure> {
        Self::read_as(source, &Conventions::default())
    }

    pub(crate) fn read_as(source: &Source, conventions: &Conventions) -> Result<Self, Failure> {
        let (place, mut warnings) = (source.place(Span::default()), Vec::new());
        let contents = match (
            format::read(source, conventions, &mut warnings),
            Language::of_file(source.name()),
        ) {
            // Nearly any line is a pattern.
            (Ok(Contents::Pattern(_)), Some(language)) if !source.text().starts_with('<') => {
                let message = format!(
                    "by its name this is a program in {}, not an automaton",
                    language.name()
                );
                return Err(Failure::of(Diagnostic::meaning(
                    Code::MalformedAutomaton,
                    place,
                    message,
                )));
            }
            (contents, _) => contents,
        };
        Self::new(place, contents, warnings, conventions)
    }

    /// The machine that Thompson's construction gives.
    pub fn from_pattern(pattern: &str) -> Result<Self, Failure> {
        Self::from_source(&Source::new("<pattern>", pattern)?, &Conventions::default())
    }

    pub(crate) fn from_source(
        pattern: &Source,
        conventions: &Conventions,
    ) -> Result<Self, Failure> {
        let mut warnings = Vec::new();
        let contents =
            pattern::read(&pattern.whole(), conventions, &mut warnings).map(Contents::Pattern);
        Self::new(pattern.whole(), contents, warnings, conventions)
    }

    /// States are named as they display, and it is refused if two display alike. As [`Nfa`] says, a
    /// transition on a symbol that `sigma` leaves out counts for nothing.
    ///
    /// ```
    /// use terp::{Automaton, AutomatonFormat, Construction};
    ///
    /// let automaton = Automaton::from_nfa(&terp::regex::string_to_nfa("ab")?)?;
    /// assert!(automaton.write(Construction::Nfa, AutomatonFormat::Dot)?.starts_with("digraph"));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn from_nfa<Q: Clone + Eq + Hash + fmt::Display>(nfa: &Nfa<Q>) -> Result<Self, Failure> {
        let machine = NamedAutomaton::of_nfa(nfa)
            .ok_or_else(|| Failure::Refused("two states would have the same name".into()))?;
        let place = Source::empty("<automaton>").place(Span::default());
        Self::new(place, Ok(Contents::NamedAutomaton(machine)), Vec::new(), &Conventions::default())
    }

    fn new(
        place: Place,
        contents: Result<Contents, Errors>,
        warnings: Vec<Diagnostic>,
        conventions: &Conventions,
    ) -> Result<Self, Failure> {
        let (machine, regexp, textbook_reading) = match contents {
            Ok(Contents::NamedAutomaton(machine)) => (machine, None, None),
            Ok(Contents::Pattern(Pattern { regexp, textbook_reading })) => {
                (NamedAutomaton::of_regexp(&regexp), Some(regexp), textbook_reading)
            }
            Err(errors) => return Err(Failure::Diagnosed([warnings, errors].concat())),
        };
        let alphabet = conventions.alphabet.as_ref();
        let machine = alphabet.map(|alphabet| machine.over(alphabet.symbols())).unwrap_or(machine);
        Ok(Self {
            machine,
            regexp,
            textbook_reading,
            place,
            max_states: DEFAULT_MAX_STATES,
            style: conventions.style(),
            warnings,
        })
    }

    /// Refuses it if it reads a symbol outside the alphabet that it was read over.
    pub(crate) fn kept_within(self, alphabet: &Alphabet) -> Result<Self, Failure> {
        let Some(&stray) = self.machine.sigma.get(alphabet.symbols().len()) else {
            return Ok(self);
        };
        let source = &self.place.source;
        let is_pattern = self.regexp.is_some() && !source.text().starts_with('<');
        let at = source.text().find(stray).filter(|_| is_pattern);
        let place = at.map_or(self.place.clone(), |at| source.character_at(at));
        let listed = Vec::from_iter(alphabet.symbols().iter().copied().map(symbol_label));
        let (stray, listed) = (character_name(stray), abridged(&listed.join(",")));
        let message = format!("the symbol {stray} is not in the alphabet {{{listed}}}");
        let error = Diagnostic::meaning(Code::OutsideAlphabet, place, message);
        Err(Failure::Diagnosed([self.warnings, vec![error]].concat()))
    }

    /// If it is a pattern that looks like a textbook's, what that would mean.
    pub(super) fn in_textbook_reading(&self) -> Option<Self> {
        let contents = Contents::Pattern(self.textbook_reading.clone()?.into());
        let other =
            Self::new(self.place.clone(), Ok(contents), Vec::new(), &Conventions::default());
        Some(other.ok()?.with_max_states(self.max_states))
    }

    pub(super) fn is_own_dfa(&self) -> bool {
        self.regexp.is_none() && self.machine.automaton.is_deterministic()
    }

    /// What in its text may not mean what its author meant.
    ///
    /// ```
    /// let pasted = terp::Automaton::from_pattern("a∗")?;
    /// assert!(pasted.warnings()[0].message.contains("a typeset asterisk"));
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// As the specification's record.
    pub fn to_nfa(&self) -> Nfa<String> {
        self.machine.to_nfa()
    }

    /// The most that a DFA made from it may have.
    pub(crate) fn with_max_states(self, max_states: usize) -> Self {
        Self { max_states, ..self }
    }

    pub(super) fn hit_limit(&self, limit: TooLarge) -> Failure {
        Failure::of(limit.diagnostic(self.place.clone()))
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_nfa(), f)
    }
}
