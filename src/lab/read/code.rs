//! Finding the end of an action's code without understanding it.

use crate::syntax::lexical::nested_comment_length;

/// The length of the string or raw string that `text` begins with. `None` if it never closes.
pub(super) fn string_length(text: &str) -> Option<usize> {
    let opening = text.find('"')? + 1;
    if opening > 1 {
        let closer = format!("\"{}", &text[1..opening - 1]);
        return Some(opening + text[opening..].find(&closer)? + closer.len());
    }
    let mut is_escaped = false;
    let is_closer = |byte| {
        let was_escaped = is_escaped;
        is_escaped = byte == b'\\' && !was_escaped;
        byte == b'"' && !was_escaped
    };
    Some(text[1..].bytes().position(is_closer)? + 2)
}

fn begins_raw_string(text: &str) -> bool {
    text.strip_prefix('r').is_some_and(|rest| rest.trim_start_matches('#').starts_with('"'))
}

/// Of a character literal, or of just the `'` of a lifetime.
fn apostrophe_length(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    let closer = match characters.next() {
        Some((_, '\\')) => characters.skip(1).take(10).find(|&(_, next)| next == '\''),
        _ => characters.next().filter(|&(_, next)| next == '\''),
    };
    closer.map_or(1, |(offset, _)| offset + 1)
}

/// The length of the Rust at the front of `text`, up to a `,`, a `;` or a bracket that it did not
/// open. The error is the offset of something in it that never closes.
pub(super) fn code_length(text: &str) -> Result<usize, usize> {
    let mut open: Vec<usize> = Vec::new();
    let (mut at, mut end) = (0, 0);
    // Where the code would end if the present line were not a part of it.
    let mut before_line = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_comment = rest.starts_with("//") || rest.starts_with("/*");
        at += match character {
            '/' if rest.starts_with("//") => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '/' if is_comment => 2 + nested_comment_length(&rest[2..], "/*", "*/").ok_or(at)?,
            '"' => string_length(rest).ok_or(at)?,
            'r' if begins_raw_string(rest) => string_length(rest).ok_or(at)?,
            '\'' => apostrophe_length(rest),
            ',' | ';' | ')' | ']' | '}' if open.is_empty() => return Ok(end),
            // No expression has this outside brackets: a `,` is missing before another alternative.
            '=' if open.is_empty() && before_line > 0 && rest.starts_with("=>") => {
                return Ok(before_line);
            }
            _ => character.len_utf8(),
        };
        match character {
            '(' | '[' | '{' => open.push(at - 1),
            ')' | ']' | '}' => {
                let is_pair = |&opener: &usize| {
                    ["()", "[]", "{}"].iter().any(|pair| {
                        pair.starts_with(&text[opener..=opener]) && pair.ends_with(character)
                    })
                };
                if let Some(unclosed) = open.pop().filter(|opener| !is_pair(opener)) {
                    return Err(unclosed);
                }
            }
            '\n' | '\r' if open.is_empty() => before_line = end,
            _ => {}
        }
        if !is_comment && !character.is_whitespace() {
            end = at;
        }
    }
    open.first().map_or(Ok(end), |&bracket| Err(bracket))
}

/// The language of a Yacc file's actions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Host {
    C,
    Ocaml,
}

/// Of the code in braces that `text` begins with. `None` if it never closes.
pub(super) fn block_length(text: &str, host: Host) -> Option<usize> {
    let mut depth = 0;
    let is_end = |rest: &str| {
        depth += i32::from(rest.starts_with('{')) - i32::from(rest.starts_with('}'));
        depth == 0
    };
    Some(find_in_code(text, host, is_end)? + 1)
}

/// Of the C that `text` begins with, up to the first line break that is in no braces. `None` if they never close.
pub(super) fn line_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_end = |rest: &str| {
        depth += i32::from(rest.starts_with('{')) - i32::from(rest.starts_with('}'));
        depth <= 0 && (rest.is_empty() || rest.starts_with(['\n', '\r']))
    };
    find_in_code(text, Host::C, is_end)
}

/// Of the code in `%{` and `%}` that `text` begins with. `None` if it never closes.
pub(super) fn prologue_length(text: &str, host: Host) -> Option<usize> {
    let end = find_in_code(&text[2..], host, |rest| rest.starts_with("%}"));
    // A quote that is never closed may lie in a part that the compiler skips.
    Some(end.or(text[2..].find("%}"))? + 4)
}

/// The first offset outside strings and comments at which the rest of the text is wanted.
fn find_in_code(text: &str, host: Host, mut is_wanted: impl FnMut(&str) -> bool) -> Option<usize> {
    let is_of_name = |it: char| it.is_ascii_alphanumeric() || it == '_' || it == '\'';
    let is_quoted_string = |at: usize| {
        let name = text[at..].strip_prefix('{').filter(|_| at > 0 && host == Host::Ocaml);
        name.is_some_and(|it| {
            it.trim_start_matches(|it: char| it.is_ascii_lowercase()).starts_with('|')
        })
    };
    let mut at = 0;
    while is_quoted_string(at) || !is_wanted(&text[at..]) {
        let rest = &text[at..];
        let character = rest.chars().next()?;
        at += match (character, host) {
            ('/', Host::C) if rest.starts_with("//") => {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            }
            ('/', Host::C) if rest.starts_with("/*") => rest[2..].find("*/")? + 4,
            ('(', Host::Ocaml) if rest.starts_with("(*") => ocaml_comment_length(rest)?,
            ('"', _) => string_length(rest)?,
            ('\'', _) => apostrophe_length(rest),
            ('a'..='z', Host::Ocaml) => rest.find(|it| !is_of_name(it))?,
            _ if is_quoted_string(at) => {
                let (name, inside) = rest[1..].split_once('|')?;
                2 * name.len() + 4 + inside.find(&format!("|{name}}}"))?
            }
            _ => character.len_utf8(),
        };
    }
    Some(at)
}

/// A string inside one hides what it holds.
pub(super) fn ocaml_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        let rest = &text[at..];
        let change = i32::from(rest.starts_with("(*")) - i32::from(rest.starts_with("*)"));
        let line = rest.starts_with('"').then(|| rest.lines().next()).flatten();
        depth += change;
        at += if change != 0 {
            2
        } else {
            line.and_then(string_length).unwrap_or(rest.chars().next()?.len_utf8())
        };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_in_text_and_comments_do_not_count() {
        let actions = [
            r#"f(")", '(', '\'', '\u{7d}', b'}')"#,
            r##"r#"a"),"#.len() + r"\".len()"##,
            "g::<'a>(x as &'static str) /* ) /* , */ } */ + 1",
            "{ // }\n match x { 1 => 2, _ => 3 } }",
        ];
        for action in actions {
            assert_eq!(
                code_length(&format!("{action} // ,\n, next")),
                Ok(action.len()),
                "{action}"
            );
        }
        assert_eq!(code_length("f(1)\n  B => g(2),"), Ok(4));
        assert_eq!(code_length("f((1), 2"), Err(1));
        for (block, host) in [
            (r#"{ if (c == '}') { puts("\"}"); } /* } */ }"#, Host::C),
            ("{ f x' '}' (* (* } *) } *) {id| } |id} { a = 1 } }", Host::Ocaml),
        ] {
            assert_eq!(block_length(&format!("{block} }}"), host), Some(block.len()), "{block}");
        }
    }
}
