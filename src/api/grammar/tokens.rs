//! Giving a grammar a lexer, and cutting a text into its tokens.

use serde::Serialize;

use super::Grammar;
use super::loaded::Choices;
use crate::api::{Failure, Language};
use crate::diagnostic::wording::{all_of, nearest, quoted, visible};
use crate::diagnostic::{Detail, Diagnostic, Errors, Setting};
use crate::lab::grammar::lexer::Basis;
use crate::lab::grammar::{Notation, Terminal};
use crate::lab::{Borrowed, Given, Tokeniser};
use crate::source::Source;

/// What `terp grammar tokens` shows.
pub(crate) struct TokenList {
    tokens: Vec<Token>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct Token {
    kind: String,
    text: String,
    line: usize,
    column: usize,
    start: usize,
    end: usize,
}

impl TokenList {
    pub fn json(&self) -> String {
        serde_json::to_string(&self.tokens).unwrap_or_default() + "\n"
    }

    pub fn text(&self) -> String {
        let line = |Token { kind, text, line, column, .. }: &Token| {
            let (place, shown) = (format!("{line}:{column}"), Terminal::Quoted(text.clone()));
            visible(&if kind == text {
                format!("{place:<7} {shown}")
            } else {
                format!("{place:<7} {kind} {shown}")
            }) + "\n"
        };
        self.tokens.iter().map(line).collect()
    }
}

impl Grammar {
    /// The same, with the lexer of a flex, ocamllex or ANTLR file. Its code is never run.
    ///
    /// ```
    /// use terp::{Grammar, Source};
    ///
    /// let sums = Grammar::load(Source::new("a.y", "%token NUM\n%%\nsum: NUM | sum '+' NUM;")?);
    /// let sums = sums.with_lexer_file(Source::new("a.l", "%%\n[0-9]+ return NUM;\n. return yytext[0];")?);
    /// assert!(sums.parse(&Source::new("input", "12+30")?).is_ok());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    #[must_use]
    pub fn with_lexer_file(self, lexer: Source) -> Self {
        self.requesting(|request| request.lexer = Some(lexer))
    }

    /// The same, with a regex for one of its terminals or rules. It is refused if there is none of that name.
    ///
    /// ```
    /// use terp::{Grammar, Source};
    ///
    /// let list = Grammar::load(Source::new("a.cfg", "L -> L , n | n")?).with_token("n", "[0-9]+")?;
    /// assert!(list.with_skip("#.*")?.parse(&Source::new("input", "1, 20 # two")?).is_ok());
    /// # Ok::<(), terp::Failure>(())
    /// ```
    pub fn with_token(self, name: &str, regex: &str) -> Result<Self, Failure> {
        self.with_given(vec![(Some(name), regex)])
    }

    /// The same, skipping what a regex matches.
    pub fn with_skip(self, regex: &str) -> Result<Self, Failure> {
        self.with_given(vec![(None, regex)])
    }

    /// Each regex has the name of its token, or none if it is skipped.
    pub(crate) fn with_given(self, all: Vec<(Option<&str>, &str)>) -> Result<Self, Failure> {
        let given = |(name, regex)| {
            Given::new(name, regex).map_err(|why| {
                Failure::Refused(format!("{} will not do as a regex: {why}", quoted(regex)))
            })
        };
        let all = all.into_iter().map(given).collect::<Result<Vec<_>, _>>()?;
        let new = self.requesting(|request| request.given.extend(all.iter().cloned()));
        let Some(rules) = all.first().and_then(|_| new.reading().sound_grammar()) else {
            return Ok(new);
        };
        let mut names = all
            .iter()
            .filter(|it| it.terminal(rules).is_none())
            .filter_map(|it| it.name.as_deref());
        let Some(name) = names.find(|it| rules.written_rule(it).is_none()) else { return Ok(new) };
        let tokens = Vec::from_iter(
            rules
                .token_ids()
                .map(|id| rules[id].name())
                .filter(|it| it.contains(char::is_alphabetic)),
        );
        let tokens = Vec::from_iter(tokens.iter().map(String::as_str));
        let advice = match nearest(
            name,
            tokens.iter().copied().chain(rules.named_rules().map(|it| &*rules[it].name)),
        ) {
            Some(near) => format!("; did you mean {}?", quoted(near)),
            None if tokens.is_empty() => String::new(),
            None => format!("; it has {}", all_of(&tokens)),
        };
        Err(Failure::Refused(format!(
            "the grammar has no terminal or rule {}{advice}",
            quoted(name)
        )))
    }

    pub(crate) fn tokens(&self, input: &Source) -> Result<TokenList, Failure> {
        let tokeniser = match self.other_tokeniser(input)? {
            Some(tokeniser) => tokeniser,
            None => self.real_tokeniser(None)?,
        };
        let mut lexed = tokeniser.lex(input);
        let warnings = tokeniser.assumptions(&lexed);
        if let Some(first) = lexed.errors.first().map(Diagnostic::span) {
            tokeniser.explain(&mut lexed, first);
            return Err(self.advised(lexed.errors));
        }
        let tokens = lexed.tokens.iter().filter_map(|token| {
            let (place, kind) =
                (input.place(token.span), tokeniser.grammar[token.kind.terminal?].name());
            let (line, column, text) = (place.line(), place.column(), place.text().into());
            Some(Token {
                kind,
                text,
                line,
                column,
                start: token.span.start(),
                end: token.span.end(),
            })
        });
        Ok(TokenList { tokens: tokens.collect(), warnings })
    }

    /// For the grammar as it is written.
    pub(super) fn tokeniser(&self, lexer: Option<Language>) -> Result<Tokeniser<'_>, Failure> {
        Tokeniser::new(self.rules()?, lexer.map(borrowed)).map_err(Failure::Diagnosed)
    }

    /// With the tokens that it spells out, and those that are assumed.
    pub(super) fn real_tokeniser(&self, lexer: Option<Language>) -> Result<Tokeniser<'_>, Failure> {
        let rules = self.rules()?;
        let rules = if rules.spelling.is_some() {
            self.by_tokens.get_or_init(|| rules.by_tokens())
        } else {
            rules
        };
        Tokeniser::new(rules, lexer.map(borrowed)).map_err(Failure::Diagnosed)
    }

    /// `None` if its own lexer is the one. With no lexer given, the input's extension may name one. So may a
    /// built-in grammar, for a text that is not the names of its terminals.
    pub(super) fn other_tokeniser(&self, input: &Source) -> Result<Option<Tokeniser<'_>>, Failure> {
        let (rules, &Choices { lexer, owner, mode, .. }) = (self.rules()?, self.choices());
        let lacks_lexer = rules.notation != Notation::Jflap && !rules.has_lexer();
        let of_file =
            Language::of_file(input.name()).filter(|_| lacks_lexer && rules.lexer.rules.is_empty());
        let unasked = |language: Language| language.in_mode(mode);
        if let Some(lexer) = lexer.or(of_file.map(|language| unasked(owner.unwrap_or(language)))) {
            return self.real_tokeniser(Some(lexer)).map(Some);
        }
        let assumed = rules.spelling.as_ref().map_or(&[][..], |it| &it.lexer.assumed);
        if !(lacks_lexer && !assumed.is_empty()
            || owner.is_some() && rules.lexer.basis == Basis::Names)
        {
            return Ok(None);
        }
        let by_names = self.tokeniser(None)?;
        let has_name =
            |all: &Vec<_>| owner.is_some() || assumed.iter().any(|it| all.contains(&it.token));
        match (by_names.terminals(input.text()).filter(has_name), owner) {
            (Some(_), _) => Ok(Some(by_names)),
            (None, Some(owner)) => self.real_tokeniser(Some(unasked(owner))).map(Some),
            (None, None) => Ok(None),
        }
    }

    /// Names the lexer that lies beside the grammar, where a text fails for lack of one.
    pub(super) fn advised(&self, mut errors: Errors) -> Failure {
        let lacking = errors.iter_mut().find(|it| it.detail == Detail::MissingTokens);
        if let Some((error, path)) = lacking.zip(self.choices().nearby_lexer.clone()) {
            error.advice = vec![
                Setting::LexerFile(path)
                    .advice("reads real text with the lexer that lies beside it"),
            ];
        }
        Failure::Diagnosed(errors)
    }
}

fn borrowed(Language { inner, mode }: Language) -> Borrowed {
    Borrowed { language: inner, mode }
}
