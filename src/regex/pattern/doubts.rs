//! Warnings for a pattern that may not be in the notation that it is read in.

use super::Conventions;
use super::lexer::{Kind, Token};
use super::textbook::{EMPTY_STRING_WORDS, Sign, sign};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic, Setting, Task};
use crate::source::{Place, Span};
use crate::syntax::pasted::disguises;

/// What a pattern that parses is made of.
pub(super) struct Parts<'a> {
    pub pattern: &'a Place,
    pub tokens: &'a [Token],
    pub conventions: &'a Conventions,
}

impl Parts<'_> {
    fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| self.pattern.source.slice(token.span))
    }

    fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    fn has(&self, kind: Kind) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    /// The character of a token that is one, unquoted, and that no alphabet vouches for.
    fn loose_symbol(&self, index: usize) -> Option<char> {
        let is_listed = |&symbol: &char| {
            self.conventions.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(symbol))
        };
        let symbol = self.text(index).parse().ok().filter(|symbol| !is_listed(symbol));
        symbol.filter(|_| self.kind(index) == Some(Kind::Character))
    }

    fn is_between_operands(&self, index: usize) -> bool {
        use Kind::{Close, Count, Open, Star, Union};
        !matches!(self.kind(index.wrapping_sub(1)), None | Some(Open | Union))
            && !matches!(self.kind(index + 1), None | Some(Close | Union | Star | Count))
    }

    fn warning(&self, span: Span, message: String) -> Diagnostic {
        let place = self.pattern.source.place(span);
        Diagnostic::meaning(Code::TextbookNotation, place, message).into_warning()
    }

    /// Any character is a symbol, so one that was pasted in for an operator is no error.
    pub fn disguised_operators(&self) -> impl Iterator<Item = Diagnostic> {
        let source = &self.pattern.source;
        let is_symbols = |token: &&Token| matches!(token.kind, Kind::Character | Kind::Class);
        let found = self
            .tokens
            .iter()
            .filter(is_symbols)
            .flat_map(|it| disguises(source, it.span, "（）＊＋？"));
        found
            .filter(|found| !source.text()[..found.span().start()].ends_with('\\'))
            .map(|it| it.into_warning().note("it is read as a symbol; a `\\` before it says so"))
    }

    /// The quotes that a shell was meant to take away.
    pub fn enclosing_quotes(&self) -> Option<Diagnostic> {
        let inside = self.pattern.text().strip_prefix('\'')?.strip_suffix('\'')?;
        (self.loose_symbol(0).is_some() && !inside.contains('\'') && !inside.ends_with('\\')).then(
            || {
                let message = "the quotes around this pattern are read as symbols";
                Diagnostic::meaning(Code::QuotedPattern, self.pattern.clone(), message)
                    .into_warning()
                    .note("cmd.exe needs double quotes; `\\'` says that the symbol is meant")
            },
        )
    }

    /// For our own notation: the first thing that a textbook would mean otherwise.
    pub fn textbook_habit(&self) -> Option<Diagnostic> {
        let indices = 0..self.tokens.len();
        let has_class = self.has(Kind::Class);
        let has_list =
            has_class && indices.clone().any(|at| self.text(at).starts_with(['[', '\\']));
        let plus_may_be_union = !self.has(Kind::Union) && !has_list;
        indices.into_iter().find_map(|index| {
            let (before, after) = (self.text(index.wrapping_sub(1)), self.text(index + 1));
            let message = match (self.text(index), self.loose_symbol(index)) {
                ("U", _) if [before, after] == [" "; 2] && self.is_between_operands(index) => {
                    "`U` is read as a letter, not as union".into()
                }
                ("+", _) if plus_may_be_union && self.is_between_operands(index) => {
                    "`+` is read as \"one or more\", not as union".into()
                }
                ("{0,1}", _) if after == "*" => {
                    "`{0,1}` is read as a count, not as a set of symbols".into()
                }
                (_, Some(' ')) if self.is_space_for_show(index, has_list) => {
                    let operator =
                        if after == " " || !"|+".contains(after) { before } else { after };
                    match operator {
                        "|" | "+" | "*" => {
                            format!("the space beside `{operator}` is read as a symbol")
                        }
                        _ => "this space is read as a symbol".into(),
                    }
                }
                (text, Some(symbol)) => {
                    format!("{} is read as a symbol, not as {}", quoted(text), meaning(symbol)?)
                }
                _ => return None,
            };
            Some(self.warning(self.tokens[index].span, message))
        })
    }

    /// Whether a space only sets an operator off. Among classes, spaces are often meant.
    fn is_space_for_show(&self, index: usize, has_list: bool) -> bool {
        let at = |offset: isize| self.text(index.wrapping_add_signed(offset));
        let is_operand = |text: &str| !["", "(", ")", "|", "*", "+", "?", " "].contains(&text);
        match [at(-1), at(1), at(2)] {
            [_, "|", " "] => true,
            _ if has_list => false,
            [_, "+" | "*", " "] | [")", "(", _] => true,
            ["|" | "*" | "+", next, _] => is_operand(next) || next == "(",
            [last, "|", _] => is_operand(last) || last == ")",
            _ => false,
        }
    }

    /// For the textbook's notation: what people type for its signs when they cannot type those.
    pub fn stand_in(&self) -> Option<Diagnostic> {
        let indices = 0..self.tokens.len();
        let is_capital =
            |at| self.loose_symbol(at).is_some_and(|it| it != 'U' && it.is_uppercase());
        let has_capitals = indices.clone().any(is_capital);
        let is_letter =
            |at| self.loose_symbol(at).is_some_and(|it| it != 'e' && it.is_alphabetic());
        let is_over_digits =
            self.pattern.text().contains(['0', '1']) && !indices.clone().any(is_letter);
        let has_dots_only =
            indices.clone().all(|at| self.text(at) != "." || self.is_between_operands(at));
        indices.into_iter().find_map(|index| {
            let span = self.tokens[index].span;
            let rest = &self.pattern.source.text()[span.start()..self.pattern.span.end()];
            let word = EMPTY_STRING_WORDS.into_iter().find(|&word| rest.starts_with(word));
            let (is_infix, count) =
                (self.is_between_operands(index), self.count_length(index, rest));
            let mut setting = None;
            let (length, message, advice) = match (self.loose_symbol(index), word) {
                (Some(_), Some(word)) => (
                    word.len(),
                    format!("`{word}` is read as a string of letters"),
                    "the empty string is `ε`, or `\\epsilon`",
                ),
                (Some('e'), _) if is_over_digits => {
                    setting = Some(Setting::Alphabet.advice("can say that the letter is meant"));
                    (
                        1,
                        "`e` is read as a letter, not as the empty string".into(),
                        "the empty string is `ε`, or `\\epsilon`",
                    )
                }
                (Some('U'), _) if is_infix && !has_capitals => (
                    1,
                    "`U` is read as a letter, not as union".into(),
                    "union is `+`, `|` or `∪`; `\\U` says that the letter is meant",
                ),
                (Some('-'), _) if is_infix && rest.starts_with("- ") => {
                    setting = Some(Setting::Task(Task::Subtract).advice("makes a difference"));
                    (
                        1,
                        "`-` is read as a symbol, not as a difference".into(),
                        "`\\-` says that the symbol is meant",
                    )
                }
                (Some('$'), _)
                    if index == 0 && rest.len() > 1 && rest.trim_end().ends_with('$') =>
                {
                    (
                        1,
                        "`$` is read as a symbol, not as LaTeX's mark".into(),
                        "leave out both; `\\$` says that the symbol is meant",
                    )
                }
                _ if count > 0 => (
                    count,
                    format!(
                        "{} is read as a set of strings, not as a count",
                        quoted(&rest[..count])
                    ),
                    "a power is `^3`; `(3)` says that the symbol is meant",
                ),
                _ if self.text(index) == "." && has_dots_only => (
                    1,
                    "`.` is read as any symbol, not as concatenation".into(),
                    "concatenation is `·`, or nothing; `Σ` says that any symbol is meant",
                ),
                _ => return None,
            };
            let mut warning = self.warning((span.start()..span.start() + length).into(), message);
            warning.advice.extend(setting);
            Some(warning.note(advice))
        })
    }

    /// Of the `{3}` or `{2,5}` that follows an operand here, or 0. `{0,1}` is a set.
    fn count_length(&self, index: usize, rest: &str) -> usize {
        let inside = rest.strip_prefix('{').and_then(|it| it.split_once('}')).unwrap_or_default().0;
        let is_listed =
            |digit| self.conventions.alphabet.as_ref().is_some_and(|it| it.contains(digit));
        let is_count = self.is_between_operands(index)
            && inside.chars().all(|it| it.is_ascii_digit() || it == ',')
            && inside.matches(',').count() <= 1
            && inside.contains(|it| ('2'..='9').contains(&it) && !is_listed(it));
        if is_count { inside.len() + 2 } else { 0 }
    }
}

/// What a textbook means by a character that is a mere symbol in our own notation.
fn meaning(symbol: char) -> Option<&'static str> {
    // These get the warning for pasted characters.
    if "∗∣".contains(symbol) {
        return None;
    }
    Some(match sign(symbol.encode_utf8(&mut [0; 4])) {
        Some((Sign::Token(Kind::Union), _)) => "union",
        Some((Sign::Token(Kind::Star), _)) => "a star",
        Some((Sign::Token(Kind::EmptyString), _)) => "the empty string",
        Some((Sign::Token(Kind::EmptySet), _)) => "the empty set",
        Some((Sign::Concatenation, _)) => "concatenation",
        Some((Sign::Any, _)) => "any symbol",
        _ if super::compound::is_power(symbol) => "a power",
        _ => return None,
    })
}

/// Whether an error in our own notation lies at something that a textbook writes.
pub(super) fn is_at_textbook_sign(error: &Diagnostic) -> bool {
    let rest = &error.primary.place.source.text()[error.span().start()..];
    let is_set =
        rest.strip_prefix('{').and_then(|it| it.split_once('}')).is_some_and(|(set, _)| {
            let is_count =
                set.contains(['2', '3', '4', '5', '6', '7', '8', '9']) && !set.starts_with('0');
            set.is_empty() || (set.contains(',') && !is_count)
        });
    let is_power = rest.strip_prefix('^').is_some_and(|power| {
        error.span().start() > 0
            && power.starts_with(|it: char| "*+{".contains(it) || it.is_ascii_digit())
    });
    is_set || is_power || rest.starts_with("*+") || (rest.starts_with('\\') && sign(rest).is_some())
}
