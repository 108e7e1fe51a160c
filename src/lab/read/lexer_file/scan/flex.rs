//! From a file of flex to tokens. Its lines and its white space have meaning.

use crate::lab::read::code::{Host, block_length, line_length, prologue_length};
use crate::lab::read::lexer_file::pattern::named_class;
use crate::lab::read::lexer_file::token::{Kind, Scanner, name_length, quoted_length, through};
use crate::source::Source;
use crate::syntax::Lexed;
use crate::syntax::escapes::C_ESCAPES;

pub(in crate::lab::read::lexer_file) fn lex(source: &Source) -> Lexed<Kind> {
    let mut scanner = Scanner::new(source);
    let (mut is_in_rules, mut has_rule) = (false, false);
    while let Some(first) = scanner.next() {
        let (rest, line) = (scanner.rest, scanner.line());
        let is_indented = source.text()[..source.text().len() - rest.len()].ends_with([' ', '\t']);
        if rest.starts_with("/*") {
            scanner.comment(through(rest, "*/"));
        } else if rest.starts_with("//") {
            scanner.comment(Some(line.len()));
        } else if rest.starts_with("%{") {
            scanner.take(Kind::Code, prologue_length(rest, Host::C));
        } else if rest.starts_with("%%") && !is_indented {
            scanner.take(Kind::Divider, Some(2));
            if std::mem::replace(&mut is_in_rules, true) {
                scanner.take(Kind::Code, Some(scanner.rest.len()));
            }
        } else if is_in_rules && first == '}' {
            scanner.take(Kind::CloseScope, Some(1));
        } else if is_indented && !has_rule {
            scanner.take(Kind::Code, Some(line.len()));
        } else if is_in_rules {
            has_rule = true;
            rule(&mut scanner);
        } else if let Some(at) = line.find('{').filter(|_| line.starts_with("%top")) {
            scanner.take(Kind::Code, block_length(&rest[at..], Host::C).map(|it| at + it));
        } else if first == '%' {
            scanner.take(Kind::Directive, Some(line.len()));
        } else if let length @ 1.. = name_length(&line.replace('-', "_")) {
            scanner.take(Kind::Head, Some(length));
            scanner.rest = scanner.rest.trim_start_matches([' ', '\t']);
            pattern(&mut scanner, true);
        } else {
            scanner.stray(first);
        }
    }
    scanner.lexed
}

fn rule(scanner: &mut Scanner<'_>) {
    let line = scanner.line();
    if line.starts_with('<') && !line.starts_with("<<EOF>>") {
        scanner.take(Kind::Angled, line.find('>').map(|at| at + 1));
        let after = scanner.rest.trim_start();
        if after.strip_prefix('{').is_some_and(|it| it.starts_with(char::is_whitespace)) {
            scanner.rest = after;
            return scanner.take(Kind::OpenScope, Some(1));
        }
        scanner.rest = after;
    }
    pattern(scanner, false);
    scanner.rest = scanner.rest.trim_start_matches([' ', '\t']);
    let length = match scanner.rest.starts_with("%{") {
        true => prologue_length(scanner.rest, Host::C),
        false => line_length(scanner.rest),
    };
    scanner.take(Kind::Code, length);
}

/// A rule's pattern ends at white space, and a definition's at the end of its line.
fn pattern(scanner: &mut Scanner<'_>, is_definition: bool) {
    // Where `(?x:` has opened, white space means nothing.
    let (mut is_first, mut free_depth) = (true, 0_usize);
    let mut end = scanner.rest.len() - scanner.line().len();
    loop {
        if free_depth > 0 && scanner.next().is_some() {
            end = scanner.rest.len() - scanner.line().len();
        }
        let line = &scanner.rest[..scanner.rest.len().saturating_sub(end)];
        let is_over = |text: &str| {
            let after = text.trim_start();
            after.is_empty()
                || after.len() < text.len() && (!is_definition || after.starts_with("/*"))
        };
        let Some(first) = line.chars().next().filter(|_| !is_over(line)) else { return };
        let braced = || line.find('}').map(|at| at + 1);
        let (kind, length) = match first {
            '"' => (Kind::Literal, quoted_length(line, '"')),
            '\\' => {
                let plain = || line[1..].chars().next().map_or(1, |it| 1 + it.len_utf8());
                (Kind::Literal, Some(C_ESCAPES.decode(line).map_or_else(plain, |it| it.1)))
            }
            '[' => (Kind::Class, class_length(line)),
            '{' if line.starts_with("{-}") || line.starts_with("{+}") => (Kind::Combine, Some(3)),
            '{' if line[1..].starts_with(|it: char| it.is_ascii_digit()) => {
                (Kind::Postfix, braced())
            }
            '{' if name_length(&line[1..]) > 0 => (Kind::Name, braced()),
            '(' if line.starts_with("(?#") => {
                scanner.comment(through(line, ")"));
                continue;
            }
            '(' => {
                let length = line.find(':').filter(|_| line.starts_with("(?")).unwrap_or(0) + 1;
                free_depth += usize::from(
                    free_depth > 0
                        || line[..length].split('-').next().is_some_and(|it| it.contains('x')),
                );
                (Kind::Open, Some(length))
            }
            ')' => {
                free_depth = free_depth.saturating_sub(1);
                (Kind::Close, Some(1))
            }
            '<' if is_first && line.starts_with("<<EOF>>") => (Kind::End, Some(7)),
            '^' if is_first => (Kind::LineStart, Some(1)),
            '$' if is_over(&line[1..]) => (Kind::LineEnd, Some(1)),
            '|' => (Kind::Bar, Some(1)),
            '*' | '+' | '?' => (Kind::Postfix, Some(1)),
            '.' => (Kind::Any, Some(1)),
            '/' => (Kind::Slash, Some(1)),
            _ => (Kind::Literal, Some(first.len_utf8())),
        };
        is_first = false;
        scanner.take(kind, length);
    }
}

/// A `]` at the start is a member, and so is `[:alpha:]`.
fn class_length(text: &str) -> Option<usize> {
    let mut at = if text.starts_with("[^") { 2 } else { 1 };
    at += usize::from(text[at..].starts_with(']'));
    loop {
        let rest = &text[at..];
        at += match rest.chars().next()? {
            ']' => return Some(at + 1),
            '\\' => 1 + rest[1..].chars().next()?.len_utf8(),
            other => named_class(rest).map_or(other.len_utf8(), str::len),
        };
    }
}
