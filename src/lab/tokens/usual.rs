//! What the usual names of tokens mean, where a grammar does not say.

use crate::lab::grammar::{Grammar, Notation, Symbol, Terminal, TerminalId};

const NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";
const LETTER: &str = "[A-Za-z]";
const DIGIT: &str = "[0-9]";

const TOKENS: &[(&str, &str)] = &[
    ("id ident identifier name varname variablename", NAME),
    ("int integer intnum integernumber digits nat", "[0-9]+"),
    ("num number numeral numeric", r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?"),
    ("float real double decimal floatnum realnumber", r"[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?"),
    ("str string", r#""([^"\\\n]|\\.)*""#),
    ("char character", r"'([^'\\\n]|\\.)'"),
    ("bool boolean", "true|false"),
    ("nl newline eol", r"\r?\n"),
    ("letter", LETTER),
    ("digit", DIGIT),
];
const SUFFIXES: &[&str] = &["literal", "lit", "constant", "const", "token", "value", "val", ""];

fn letters(name: &str) -> String {
    name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The regex for a name such as `IDENT`, `<number>` or `StringLiteral`.
pub(crate) fn token(name: &str) -> Option<&'static str> {
    let (all, own) = (letters(name), name.trim_end_matches('>'));
    let mut stems = SUFFIXES.iter().filter_map(|suffix| all.strip_suffix(suffix));
    let last_word = letters(own.rsplit(['_', '-', ' ']).next().unwrap_or_default());
    let is_name = ["id", "name"].contains(&&*last_word)
        || own.ends_with("Id")
        || own.ends_with("Name")
        || stems.clone().any(|it| it.ends_with("identifier"));
    let known =
        stems.find_map(|stem| TOKENS.iter().find(|it| it.0.split(' ').any(|own| own == stem)));
    known.map(|it| it.1).or((is_name && !name.starts_with("Tok_")).then_some(NAME))
}

/// The regex for a name or a description of one character, inside a token.
pub(crate) fn character(name: &str) -> Option<&'static str> {
    let name = letters(name);
    match name.as_str() {
        "letter" | "alpha" | "anyletter" => Some(LETTER),
        "digit" | "anydigit" => Some(DIGIT),
        "alnum" | "alphanum" | "alphanumeric" => Some("[A-Za-z0-9]"),
        "any" | "symbol" => Some("."),
        _ => name.contains("char").then_some("."),
    }
}

pub(super) fn is_literals_name(name: &str) -> bool {
    // `qualified_name` may have spaces round its dots.
    token(name).is_some_and(|it| it != NAME || letters(name).len() <= "identifier".len())
        || SUFFIXES[..4].iter().any(|suffix| letters(name).ends_with(suffix))
}

pub(crate) fn is_end(name: &str) -> bool {
    letters(name) == "eof"
}

/// The terminals of BNF or EBNF that are written as names. In BNF, a word in small letters is a keyword.
pub(crate) fn undefined_terminals(grammar: &Grammar) -> Vec<TerminalId> {
    let uses = grammar.productions.iter().flat_map(|it| it.symbols.iter().zip(&it.spans));
    let mut found = Vec::from_iter(uses.filter_map(|(symbol, &span)| {
        let Symbol::Terminal(id) = *symbol else { return None };
        let is_name = match &grammar[id] {
            Terminal::Quoted(text) => {
                grammar.notation == Notation::Bnf
                    && text.len() > 1
                    && text.starts_with(char::is_uppercase)
                    && grammar.source.slice(span) == text
            }
            terminal => matches!(terminal, Terminal::Bare(_)),
        };
        (is_name && grammar.lexer.rules_for(id).next().is_none()).then_some(id)
    }));
    found.sort_unstable();
    found.dedup();
    found
}
