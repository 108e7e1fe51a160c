//! From the text of a `.y` or `.mly` file to tokens, as far as the `%%` that ends its rules.

use crate::diagnostic::{Code, Diagnostic, Exception};
use crate::lab::grammar::Tool;
use crate::lab::read::code::{
    Host, block_length, ocaml_comment_length, prologue_length, string_length,
};
use crate::source::{Source, Span};
use crate::syntax::pasted::SingleQuotes;
use crate::syntax::{self, Lexed, Mode, TokenClass, TokenKind};

pub(crate) type Token = syntax::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The name that a rule defines.
    Head,
    Name,
    Character,
    String,
    Number,
    /// In angle brackets. In Menhir's new syntax it may be an action.
    Type,
    Action,
    /// `x =`, `~ =` or `(x, y) =`
    Binder,
    Directive,
    Let,
    Prologue,
    Divider,
    Prec,
    Empty,
    /// `%merge`, `%dprec` or `%expect` in a rule.
    Remark,
    /// `%inline` or `%public`
    Flag,
    Colon,
    /// `:=` or `==`
    Defines,
    Bar,
    Semi,
    Is,
    Comma,
    OpenParen,
    CloseParen,
    /// `*`, `+` or `?`
    Modifier,
    Invalid,
}

impl TokenKind for Kind {
    const INVALID: Self = Self::Invalid;
    const EXCEPTION: Option<Exception> = None;
    const INSERTABLE: &[Self] = &[
        Self::CloseParen,
        Self::Divider,
        Self::Colon,
        Self::Semi,
        Self::Head,
        Self::Name,
        Self::Bar,
        Self::Action,
        Self::Number,
    ];

    fn class(self) -> TokenClass {
        use Kind::*;
        match self {
            Head | Name => TokenClass::Name,
            Character | String => TokenClass::String,
            Number => TokenClass::Number,
            Directive | Let | Divider | Prec | Empty | Remark | Flag => TokenClass::Keyword,
            Modifier => TokenClass::Operator,
            Invalid => TokenClass::Invalid,
            _ => TokenClass::Punctuation,
        }
    }
}

struct Lexer {
    lexed: Lexed<Kind>,
    host: Host,
    is_in_rules: bool,
}

/// What some text is.
enum Piece {
    Token(Kind),
    Comment,
    /// It has no bearing on what is parsed.
    Ignored,
}

pub(crate) fn lex(source: &Source, tool: Tool) -> Lexed<Kind> {
    let host = if tool == Tool::Bison { Host::C } else { Host::Ocaml };
    let (mut lexer, text) =
        (Lexer { lexed: Lexed::new(source), host, is_in_rules: false }, source.text());
    let mut rest = text.trim_start();
    while !rest.is_empty() && (!lexer.is_in_rules || !rest.starts_with("%%")) {
        let start = text.len() - rest.len();
        let end = match lexer.piece(rest) {
            Some((piece, Some(length))) => lexer.add(piece, (start..start + length).into()),
            Some((_, None)) => lexer.unclosed(start),
            None => {
                lexer.lexed.stray(start, "this notation", SingleQuotes::Characters, Mode::Extended)
            }
        };
        rest = text[end..].trim_start();
    }
    lexer.lexed
}

fn run_length(text: &str, is_in: impl Fn(char) -> bool) -> usize {
    text.find(|it| !is_in(it)).unwrap_or(text.len())
}

impl Lexer {
    /// The piece that a text begins with, and its length if it closes.
    fn piece(&self, text: &str) -> Option<(Piece, Option<usize>)> {
        let is_c = self.host == Host::C;
        let is_of_name = |it: char| {
            it.is_ascii_alphanumeric() || "_.".contains(it) || it == if is_c { '-' } else { '\'' }
        };
        let line = &text[..text.find(['\n', '\r']).unwrap_or(text.len())];
        let through = |closer: &str| Some(text[2..].find(closer)? + 2 + closer.len());
        let token = |kind, length| Some((Piece::Token(kind), length));
        let sign = |kind| token(kind, Some(1));
        match (text.chars().next()?, text.chars().nth(1).unwrap_or_default()) {
            ('/', '/') => Some((Piece::Comment, Some(line.len()))),
            ('/', '*') => Some((Piece::Comment, through("*/"))),
            ('(', '*') if !is_c => Some((Piece::Comment, ocaml_comment_length(text))),
            ('%', '{') => token(Kind::Prologue, prologue_length(text, self.host)),
            ('%', '%') => token(Kind::Divider, Some(2)),
            ('%', '?') | ('_', '(') if is_c => Some((Piece::Ignored, Some(2))),
            ('%', '[') | ('[', '@') if !is_c => {
                Some((Piece::Ignored, balanced_length(text, ['[', ']'])))
            }
            ('%', 'a'..='z' | 'A'..='Z') => {
                let length = 1 + run_length(&text[1..], |it| {
                    it.is_ascii_alphanumeric() || "_-".contains(it)
                });
                token(self.directive(&text[1..length]), Some(length))
            }
            ('{', _) => token(Kind::Action, block_length(text, self.host)),
            ('<', _) => token(Kind::Type, balanced_length(text, ['<', '>'])),
            ('"', _) => token(Kind::String, string_length(line)),
            ('\'', next) => {
                let from = 1 + if next == '\\' { 2 } else { next.len_utf8() };
                token(
                    Kind::Character,
                    line.get(from..).and_then(|it| it.find('\'')).map(|at| from + at + 1),
                )
            }
            ('0'..='9', _) => {
                token(Kind::Number, Some(run_length(text, |it| it.is_ascii_alphanumeric())))
            }
            ('a'..='z' | 'A'..='Z' | '_' | '.', _) => {
                token(Kind::Name, Some(run_length(text, is_of_name)))
            }
            (':' | '=', '=') if !is_c => token(Kind::Defines, Some(2)),
            (':', _) => sign(Kind::Colon),
            ('|', _) => sign(Kind::Bar),
            (';', _) => sign(Kind::Semi),
            // The oldest Yacc wrote `=` before an action.
            ('=', _) if is_c && self.is_in_rules && text[1..].trim_start().starts_with('{') => {
                Some((Piece::Ignored, Some(1)))
            }
            ('=', _) => sign(Kind::Is),
            ('[', _) if is_c => Some((Piece::Ignored, line.find(']').map(|at| at + 1))),
            ('#', _) if line.starts_with("#line") => Some((Piece::Comment, Some(line.len()))),
            (',' | ')', _) if is_c && !self.is_in_rules => Some((Piece::Ignored, Some(1))),
            _ if is_c => None,
            ('~', _) => sign(Kind::Name),
            (',', _) => sign(Kind::Comma),
            ('(', _) => sign(Kind::OpenParen),
            (')', _) => sign(Kind::CloseParen),
            ('*' | '+' | '?', _) => sign(Kind::Modifier),
            _ => None,
        }
    }

    fn directive(&self, name: &str) -> Kind {
        match name {
            "prec" => Kind::Prec,
            "empty" => Kind::Empty,
            "inline" | "public" => Kind::Flag,
            "merge" | "dprec" | "expect" | "expect-rr" if self.is_in_rules => Kind::Remark,
            _ => Kind::Directive,
        }
    }

    /// Returns where it ends.
    fn add(&mut self, piece: Piece, span: Span) -> usize {
        match piece {
            Piece::Ignored => {}
            Piece::Comment => self.lexed.comments.push(span),
            Piece::Token(Kind::Is) if self.is_in_rules && self.host == Host::Ocaml => {
                let from = self.before_parentheses().filter(|&at| at + 1 < self.lexed.tokens.len());
                let last = self.lexed.tokens.len() - 1;
                match from
                    .map(|at| at + 1)
                    .or((self.lexed.tokens[last].kind == Kind::Name).then_some(last))
                {
                    Some(from) => {
                        let first =
                            self.lexed.tokens.drain(from..).next().map_or(span, |it| it.span);
                        self.lexed.push(Kind::Binder, first.to(span));
                    }
                    None => self.lexed.push(Kind::Is, span),
                }
            }
            Piece::Token(kind) => {
                if matches!(kind, Kind::Colon | Kind::Defines) {
                    self.mark_head(kind);
                }
                self.is_in_rules |= kind == Kind::Divider;
                self.lexed.push(kind, span);
            }
        }
        span.end()
    }

    /// The last token so far, or if that is a `)`, the one before its `(`.
    fn before_parentheses(&self) -> Option<usize> {
        let mut depth = 0;
        for (index, token) in self.lexed.tokens.iter().enumerate().rev().take(LONGEST_HEADING) {
            match token.kind {
                Kind::CloseParen => depth += 1,
                Kind::OpenParen if depth > 0 => depth -= 1,
                _ if depth == 0 => return Some(index),
                _ => {}
            }
        }
        None
    }

    fn mark_head(&mut self, definer: Kind) {
        let Some(at) = self.before_parentheses() else { return };
        let Lexed { tokens, source, .. } = &mut self.lexed;
        if tokens[at].kind == Kind::Name {
            tokens[at].kind = Kind::Head;
            if definer == Kind::Defines && at > 0 && source.slice(tokens[at - 1].span) == "let" {
                tokens[at - 1].kind = Kind::Let;
            }
        }
    }

    /// Returns where to go on from: the next line, or for what may span lines, the end.
    fn unclosed(&mut self, start: usize) -> usize {
        let source = self.lexed.source.clone();
        let rest = &source.text()[start..];
        let (code, what, spans_lines) = match rest.as_bytes()[0] {
            b'/' | b'(' => (Code::UnclosedComment, "comment", true),
            b'{' | b'%' => (Code::UnexpectedEnd, "code", true),
            b'"' | b'\'' => (Code::UnclosedString, "quote", false),
            _ => (Code::UnexpectedEnd, "bracket", false),
        };
        let end = start + rest.find(['\n', '\r']).filter(|_| !spans_lines).unwrap_or(rest.len());
        self.lexed.report(Diagnostic::syntax(
            code,
            source.character_at(start),
            format!("this {what} is never closed"),
        ));
        self.lexed.push(Kind::Invalid, (start..end).into());
        end
    }
}

/// In tokens.
const LONGEST_HEADING: usize = 200;
/// In characters.
const LONGEST_TYPE: usize = 5000;

/// The `>` of `->` and of OCaml's `[>` closes nothing, and the `<` of `[<` opens nothing.
fn balanced_length(text: &str, [open, close]: [char; 2]) -> Option<usize> {
    let mut depth = 0;
    for (at, character) in text.char_indices().take(LONGEST_TYPE) {
        let is_bracket = open != '<' || !text[..at].ends_with(['-', '[']);
        depth += i32::from(is_bracket && character == open);
        if is_bracket && character == close {
            depth -= 1;
            if depth == 0 {
                return Some(at + 1);
            }
        }
    }
    None
}
