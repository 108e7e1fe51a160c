//! The lines `NAME = /regex/` and `%ignore /regex/`. They are found first, since a regex may hold
//! anything that looks like a comment, a quote or a bar.

use std::ops::Range;

use super::comments::{opens_line_comment, plain_comments};
use super::heading::heading;
use crate::lab::tokens::regex::{Regex, parsed};

pub(super) struct PatternLine {
    /// `None` for `%ignore`.
    pub name: Option<Range<usize>>,
    /// With its slashes and flags.
    pub regex: Range<usize>,
    /// From its start through any `;`.
    pub whole: Range<usize>,
}

/// The length of the `/regex/flags` that a text begins with, on one line.
fn slashed_length(text: &str) -> Option<usize> {
    let (mut is_escaped, mut is_in_class) = (false, false);
    let inside = text.strip_prefix('/')?.split(['\n', '\r']).next()?;
    let length = inside.find(|next| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        match next {
            _ if was_escaped => {}
            '\\' => is_escaped = true,
            '[' | ']' => is_in_class = next == '[',
            '/' => return !is_in_class,
            _ => {}
        }
        false
    })?;
    let flags = inside[length + 1..].bytes().take_while(|it| b"ims".contains(it)).count();
    Some(length + 2 + flags)
}

/// For `/regex/flags` or `r"regex"`. The error says why it is none.
pub(super) fn regex_of(written: &str) -> Option<Result<Regex, String>> {
    let text = match written.strip_prefix('/') {
        Some(rest) => match rest.rsplit_once('/')? {
            (inside, "") => inside.to_string(),
            (inside, flags) => format!("(?{flags}){inside}"),
        },
        None => written
            .strip_prefix('r')
            .filter(|it| it.starts_with(['"', '\'']))?
            .get(1..written.len() - 2)?
            .into(),
    };
    let regex = Regex::written(&text);
    Some(parsed(&regex.text).map(|_| regex))
}

fn pattern_line(text: &str, start: usize) -> Option<PatternLine> {
    let (name, after) = match text[start..].strip_prefix("%ignore") {
        Some(rest) => (None, text.len() - rest.len()),
        None => heading(text, start).map(|it| (Some(it.name), it.end))?,
    };
    let from = text.len() - text[after..].trim_start_matches([' ', '\t']).len();
    let regex = from..from + slashed_length(&text[from..])?;
    let inside = &text[from + 1..regex.end - 1];
    let rest = text[regex.end..].trim_start_matches([' ', '\t']);
    let (is_closed, rest) = rest.strip_prefix([';', '.']).map_or((false, rest), |it| (true, it));
    let line = rest.split(['\n', '\r']).next()?.trim();
    let is_all = is_closed
        || (line.is_empty()
            || opens_line_comment("", line)
            || line.starts_with("(*")
            || line.starts_with("/*"))
            && !rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..].trim_start().starts_with('|');
    // In `op -> / | /`, `S -> /S/` and `C -> /*C*/` the slashes are terminals or a comment.
    let is_regex = name.as_ref().is_none_or(|name| {
        let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
        !is_padded
            && !inside.is_empty()
            && !inside.starts_with(['|', '*'])
            && (name.len() > 1
                || !inside.chars().all(char::is_alphanumeric)
                || text[..after].ends_with('='))
    });
    (is_all && is_regex).then(|| PatternLine { name, regex, whole: start..text.len() - rest.len() })
}

pub(super) fn pattern_lines(text: &str) -> Vec<PatternLine> {
    if !text.contains('/') {
        return Vec::new();
    }
    let starts = [0].into_iter().chain(text.match_indices(['\n', '\r', ';']).map(|it| it.0 + 1));
    let starts = starts.map(|at| text.len() - text[at..].trim_start_matches([' ', '\t']).len());
    let (mut lines, mut heads) = (Vec::<PatternLine>::new(), Vec::new());
    for start in starts {
        match pattern_line(text, start) {
            _ if lines.last().is_some_and(|last| start < last.whole.end) => {}
            Some(line) => lines.push(line),
            None => heads.extend(heading(text, start).map(|it| &text[it.name])),
        }
    }
    let mut masked = text.to_string();
    lines.iter().for_each(|it| masked.replace_range(it.regex.clone(), &"x".repeat(it.regex.len())));
    let comments = if lines.is_empty() { Vec::new() } else { plain_comments(&masked) };
    // A name that has other alternatives too stays a rule, and so does the only one.
    let only = lines.iter().find_map(|it| it.name.clone()).filter(|_| heads.is_empty());
    lines.retain(|line| {
        !comments.iter().any(|it| it.range().contains(&line.whole.start))
            && line
                .name
                .clone()
                .is_none_or(|name| Some(&name) != only.as_ref() && !heads.contains(&&text[name]))
    });
    lines
}
