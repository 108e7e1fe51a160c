//! Characters that come of pasting from a PDF, a slide or a chat.

use super::{Lexed, Mode, TokenClass, TokenKind};
use crate::diagnostic::wording::{character_name, quoted};
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit, Label};
use crate::source::{Place, Source, Span};

/// In characters.
const LONGEST_MISQUOTED: usize = 200;
/// A word processor ends lines with these, and no language of ours does.
pub(crate) const LINE_SEPARATORS: [char; 4] = ['\u{2028}', '\u{2029}', '\x0B', '\u{85}'];

/// What `'` is for in a syntax.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SingleQuotes {
    /// So a pair of them was meant to make a string.
    Unused,
    Characters,
    /// One stands alone, before what it quotes.
    Prefix,
}

/// The text from its first character that can be seen.
pub(crate) fn visible_start(source: &Source) -> &str {
    source.text().trim_start_matches(|it: char| it.is_whitespace() || is_invisible(it))
}

pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\x1A' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{FE0E}' | '\u{FE0F}' | '\u{FEFF}')
}

fn is_odd_space(character: char) -> bool {
    character.is_whitespace() && !" \t\r\n".contains(character)
}

/// What a character is, and what was typed before some program made it pretty.
fn original(character: char) -> Option<(&'static str, String)> {
    let (name, typed) = match character {
        '“' | '”' | '„' => ("a curly quote", "\""),
        '‘' | '’' => ("a curly quote", "'"),
        '−' => ("a typeset minus sign", "-"),
        '\u{2010}'..='\u{2015}' => ("a typeset dash", "-"),
        '→' | '⟶' => ("a typeset arrow", "->"),
        '⇒' | '⟹' => ("a typeset arrow", "=>"),
        '×' | '·' | '⋅' => ("a multiplication sign", "*"),
        '∗' => ("a typeset asterisk", "*"),
        '÷' => ("a division sign", "/"),
        '∣' | '│' => ("a typeset bar", "|"),
        '≤' => ("a typeset comparison", "<="),
        '≥' => ("a typeset comparison", ">="),
        '≠' => ("a typeset comparison", "<>"),
        'ˆ' => ("an accent", "^"),
        '\u{37E}' => ("a Greek question mark", ";"),
        'ﬀ'..='ﬄ' => {
            ("a ligature", ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 0xFB00])
        }
        '！'..='～' => {
            return Some(("a full-width form", char::from_u32(character as u32 - 0xFEE0)?.into()));
        }
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", " "),
        _ if is_odd_space(character) => ("an unusual space", " "),
        '\x1A' => ("a Ctrl-Z", ""),
        '\u{200B}' => ("a zero-width space", ""),
        _ if is_invisible(character) => ("a zero-width character", ""),
        _ => return None,
    };
    Some((name, typed.into()))
}

/// The error for the character at an offset, if it is one that pasting makes.
pub(crate) fn lookalike(source: &Source, offset: usize) -> Option<Diagnostic> {
    let place = source.character_at(offset);
    let (name, typed) = original(place.text().chars().next()?)?;
    Some(meant_as(place, name, &typed))
}

/// The error for a character, which is `name`, in the place of what was `typed`.
pub(crate) fn meant_as(place: Place, name: &str, typed: &str) -> Diagnostic {
    let character = place.text().chars().next().unwrap_or_default();
    let code_point = format!("U+{:04X}", character as u32);
    let (message, advice) = match typed {
        "" => (format!("there is {name} ({code_point}) here"), "remove it".into()),
        " " => (format!("there is {name} ({code_point}) here"), "write an ordinary space".into()),
        _ => (
            format!("{} is {name}, not `{typed}`", character_name(character)),
            format!("write `{typed}`"),
        ),
    };
    // A quote with no partner would turn every later string inside out.
    let certainty = if typed == "\"" { Certainty::Guess } else { Certainty::Safe };
    let edits = vec![Edit::replace(place.span, typed)];
    Diagnostic::syntax(Code::StrayCharacter, place, message).fix(certainty, advice, edits)
}

/// The error for a text in the wrong quotes, if one starts at an offset and ends on its line.
fn misquoted(source: &Source, start: usize, single: SingleQuotes) -> Option<Diagnostic> {
    let (before, rest) = source.text().split_at(start);
    let mut characters = rest.char_indices();
    let opener = characters.next()?.1;
    let (closers, right) = match (opener, single) {
        ('“' | '”' | '„', _) => ("”“\"", '"'),
        ('\'' | '‘' | '’', SingleQuotes::Unused) => ("'’", '"'),
        ('‘' | '’', SingleQuotes::Characters) => ("'’", '\''),
        _ => return None,
    };
    let mut line = characters.take(LONGEST_MISQUOTED).take_while(|(_, it)| !"\r\n".contains(*it));
    let (length, closer) = line.find(|&(_, character)| closers.contains(character))?;
    let inside = &rest[opener.len_utf8()..length];
    let is_apostrophe = "'‘’".contains(opener) && before.ends_with(char::is_alphanumeric);
    if inside.contains(right) || is_apostrophe {
        return None;
    }
    let span = Span::from(start..start + length + closer.len_utf8());
    let rule = match right {
        '"' => "a string is written in straight double quotes",
        _ => "a character is written in straight single quotes",
    };
    let message = match opener {
        '\'' => rule.into(),
        _ => format!("{} is a curly quote; {rule}", character_name(opener)),
    };
    let closes_later = line.find(|&(_, it)| "“”".contains(it)).is_some_and(|(_, it)| it == '”');
    let is_in_doubt = opener == '\'' || (closer == '"' && closes_later);
    let certainty = if is_in_doubt { Certainty::Guess } else { Certainty::Safe };
    let fixed = format!("{right}{inside}{right}");
    let error = Diagnostic::syntax(Code::StrayCharacter, source.place(span), message);
    Some(error.fix(
        certainty,
        format!("write {}", quoted(&fixed)),
        vec![Edit::replace(span, fixed)],
    ))
}

/// The error for a string that opens with a straight quote and closes on its line with a curly one.
pub(super) fn curly_closer(source: &Source, opener: Span) -> Option<Diagnostic> {
    let line = source.text()[opener.start()..].split(['\n', '\r']).next()?;
    let before = source.text()[..opener.start()].rsplit(['\n', '\r']).next()?;
    let at = line.find('”').filter(|&at| !before.contains('“') && !line[..at].contains('“'))?;
    let mut error = lookalike(source, opener.start() + at)?;
    error.fixes[0].certainty = Certainty::Safe;
    Some(error.label(opener, "so this string is never closed"))
}

/// The error for a line that opens or closes a block of Markdown, if one starts at an offset.
pub(crate) fn fence(source: &Source, start: usize) -> Option<Diagnostic> {
    let (before, rest) = source.text().split_at(start);
    let is_first = before.chars().next_back().is_none_or(|last| "\n\r".contains(last));
    let language = rest.strip_prefix("```").filter(|_| is_first)?.split(['\n', '\r']).next()?;
    if !language.trim().chars().all(char::is_alphanumeric) {
        return None;
    }
    let span = Span::from(start..start + "```".len() + language.len());
    let message = "this line is a fence from Markdown, not a part of the code";
    let error = Diagnostic::syntax(Code::StrayCharacter, source.place(span), message);
    Some(error.fix(Certainty::Safe, "remove it", vec![Edit::replace(span, "")]))
}

/// The warning for a word processor's line break in a comment that should end with its line.
pub(crate) fn hidden_lines(
    source: &Source,
    classes: impl FnOnce() -> Vec<(Span, TokenClass)>,
) -> Option<Diagnostic> {
    let is_of_one_line = |&(span, class): &(Span, TokenClass)| {
        class == TokenClass::Comment
            && !["(*", "/*", "#|", "#;"].iter().any(|it| source.slice(span).starts_with(it))
    };
    let classes = source.text().contains(LINE_SEPARATORS).then(classes)?;
    let comments = classes.into_iter().filter(is_of_one_line).map(|(span, _)| span);
    Some(false_line_ends(source, comments)?.marked("the comment goes on past it"))
}

/// The warning for such line breaks in some parts of a text, if anything follows them there.
pub(crate) fn false_line_ends(
    source: &Source,
    parts: impl IntoIterator<Item = Span>,
) -> Option<Diagnostic> {
    let edits = Vec::from_iter(parts.into_iter().flat_map(|part| {
        let breaks = source.slice(part).trim_end().match_indices(LINE_SEPARATORS);
        breaks.map(move |(at, _)| Edit::replace(source.character_at(part.start() + at).span, "\n"))
    }));
    let message = "this is a word processor's line break, which ends no line here";
    let warning =
        Diagnostic::meaning(Code::StrayCharacter, source.place(edits.first()?.span), message);
    Some(warning.into_warning().fix(Certainty::Guess, "write ordinary line breaks", edits))
}

/// For a reader that stops at its first error: a better one, if pasting is to blame.
pub(crate) fn blame(Place { source, span }: &Place) -> Option<Diagnostic> {
    misquoted(source, span.start(), SingleQuotes::Prefix)
        .or_else(|| lookalike(source, span.start()))
}

/// Where any character is a symbol: those that nobody could tell from another or see at all, and `others`.
pub(crate) fn disguises(
    source: &Source,
    within: Span,
    others: &str,
) -> impl Iterator<Item = Diagnostic> {
    let characters = source.slice(within).char_indices();
    let found = characters
        .filter(move |&(_, it)| is_invisible(it) || "−–∗∣│｜".contains(it) || others.contains(it));
    found.filter_map(move |(offset, _)| lookalike(source, within.start() + offset))
}

/// A text as a person sees it: with nothing invisible, and a line wherever one begins.
pub(crate) struct Seen {
    pub source: Source,
    original: Source,
    /// From each of these offsets on, so many bytes have been left out.
    shifts: Vec<(usize, usize)>,
}

impl Seen {
    pub fn new(original: &Source) -> Self {
        let (mut text, mut shifts) = (String::new(), Vec::new());
        let is_changed = |it| is_invisible(it) || LINE_SEPARATORS.contains(&it);
        let mut copied = 0;
        for (at, character) in original.text().match_indices(is_changed) {
            text += &original.text()[copied..at];
            text += if character.contains(LINE_SEPARATORS) { "\n" } else { "" };
            copied = at + character.len();
            shifts.push((text.len(), copied - text.len()));
        }
        let changed = (copied > 0).then(|| text + &original.text()[copied..]);
        let source = changed.and_then(|text| Source::new(original.name(), text).ok());
        Self {
            source: source.unwrap_or_else(|| original.clone()),
            original: original.clone(),
            shifts,
        }
    }

    /// Moves what was found in it to its place in the file. Its fixes are dropped.
    pub fn restore(&self, found: &mut Diagnostic) {
        let offset = |seen: usize| {
            let passed = &self.shifts[..self.shifts.partition_point(|&(from, _)| from <= seen)];
            seen + passed.last().map_or(0, |&(_, shift)| shift)
        };
        for Label { place, .. } in found.labels.iter_mut().chain([&mut found.primary]) {
            *place =
                self.original.place((offset(place.span.start())..offset(place.span.end())).into());
        }
        found.fixes.retain(|_| self.shifts.is_empty());
    }
}

/// The same text with each odd space made of plain ones, for JSON and XML. Offsets do not change.
/// One in double quotes is kept, and so is one that is all of an element's text.
pub(crate) fn with_plain_spaces(source: &Source) -> Source {
    let text = source.text();
    if !text.contains(is_odd_space) {
        return source.clone();
    }
    let (mut plain, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    for (at, character) in text.char_indices() {
        let is_content =
            || text[..at].ends_with('>') && text[at + character.len_utf8()..].starts_with("</");
        match is_odd_space(character) && !is_quoted && !is_content() {
            true => plain += &" ".repeat(character.len_utf8()),
            false => plain.push(character),
        }
        is_quoted = character != '\n' && is_quoted != (character == '"' && !is_escaped);
        is_escaped = character == '\\' && !is_escaped;
    }
    Source::new(source.name(), plain).unwrap_or_else(|_| source.clone())
}

impl<K: TokenKind> Lexed<K> {
    /// Deals with a character that begins no token, and returns where to go on from.
    pub fn stray(
        &mut self,
        start: usize,
        language: &str,
        single: SingleQuotes,
        mode: Mode,
    ) -> usize {
        let place = self.source.character_at(start);
        if let Some(error) = fence(&self.source, start) {
            let end = error.span().end();
            self.report(error);
            return end;
        }
        if let Some(error) = misquoted(&self.source, start, single) {
            let span = error.span();
            self.push(K::INVALID, span);
            self.report(error);
            return span.end();
        }
        match place.text().starts_with(is_odd_space) {
            true if mode == Mode::Extended => {}
            true => lookalike(&self.source, start).into_iter().for_each(|error| self.report(error)),
            false => self.stray_character(place.span, language),
        }
        place.span.end()
    }
}
