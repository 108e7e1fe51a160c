//! Reading a pattern in the notation that was asked for, with an eye on the other.

use super::compound::alphabet_advice;
use super::doubts::{Parts, is_at_textbook_sign};
use super::parser::parse_over;
use super::{Conventions, Notation, Regexp, Style, lexer, textbook};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Advice, Code, Diagnostic, Errors, Exception, Setting};
use crate::regex::alphabet::Alphabet;
use crate::source::Place;

pub(crate) struct Pattern {
    pub regexp: Regexp,
    /// What a textbook would mean by it, if it looks like one's and no notation was asked for.
    pub textbook_reading: Option<Regexp>,
}

impl From<Regexp> for Pattern {
    fn from(regexp: Regexp) -> Self {
        Self { regexp, textbook_reading: None }
    }
}

pub(crate) fn read(
    pattern: &Place,
    conventions: &Conventions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Pattern, Errors> {
    let (alphabet, notation) = (conventions.alphabet.as_ref(), conventions.notation);
    let is_textbook = notation == Some(Notation::Textbook);
    if is_textbook && pattern.text().trim().is_empty() {
        let error =
            Diagnostic::syntax(Code::UnexpectedEnd, pattern.clone(), "this pattern is empty");
        return Err(vec![
            error.note("the empty string is `ε`").raising(Exception::IllegalExpression),
        ]);
    }
    let lexed = match is_textbook {
        true => textbook::lex(pattern, alphabet),
        false => lexer::lex(pattern, conventions.mode, alphabet),
    };
    let tokens = lexed.tokens.clone();
    let parts = Parts { pattern, tokens: &tokens, conventions };
    warnings.extend(parts.disguised_operators().chain(parts.enclosing_quotes()));
    let regexp = parse_over(lexed, alphabet).map_err(|mut errors| {
        if !is_textbook && is_at_textbook_sign(&errors[0]) {
            errors[0].advice.extend(advice(pattern, alphabet));
            errors[0].fixes.clear();
        }
        errors
    })?;
    let mut textbook_reading = None;
    if is_textbook {
        warnings.extend(parts.stand_in());
    } else if notation.is_none()
        && let Some(mut warning) = parts.textbook_habit()
    {
        textbook_reading = as_textbook(pattern, alphabet);
        warning.advice.extend(advice(pattern, alphabet));
        warnings
            .push(warning.advise(Setting::RegexNotation, "keeps this reading, with no warning"));
    }
    Ok(Pattern { regexp, textbook_reading })
}

fn as_textbook(pattern: &Place, alphabet: Option<&Alphabet>) -> Option<Regexp> {
    parse_over(textbook::lex(pattern, alphabet), alphabet).ok()
}

fn advice(pattern: &Place, alphabet: Option<&Alphabet>) -> Vec<Advice> {
    let effect = "reads patterns as automata courses write them";
    match as_textbook(pattern, alphabet) {
        Some(meant) => {
            let meant = quoted(&meant.pattern_in(Style::Extended));
            vec![Setting::TextbookNotation.advice(format!("{effect}, and this one as {meant}"))]
        }
        None if alphabet.is_none() && pattern.text().contains(['Σ', '∑']) => {
            vec![Setting::TextbookNotation.advice(effect), alphabet_advice()]
        }
        None => vec![Setting::TextbookNotation.advice(effect)],
    }
}
