//! Questions to an implementation, and its replies.
//!
//! An OCaml value travels as words in prefix order. `driver/wire.ml` is the other end.

use std::fmt;

use crate::stack::Deep;
use crate::syntax::term::{Constructor, Spelling, Term};

/// It begins the line of a reply, among whatever else the solution prints.
pub(crate) const MARKER: &str = "@terp-reply ";
const DEEPEST: usize = 300;

pub(crate) trait Solution {
    fn ask(&mut self, question: &str, timeout: Timeout) -> Reply;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Timeout {
    /// Enough to tell an endless loop from an answer, nearly always.
    Short,
    Full,
}

pub(crate) enum Reply {
    Value(Term),
    Raised { exception: String, message: String },
    Stopped(Limit),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Limit {
    Time,
    Memory,
    Output,
    /// The process ended.
    Crash,
    /// We cannot go on, and the solution is not to blame.
    Abandoned,
}

impl Reply {
    /// From what follows the marker.
    pub fn read(line: &str) -> Self {
        let mut words = line.split_whitespace();
        let reply = match words.next() {
            Some("value") => decode(&mut words, 0).map(Self::Value),
            Some("raised") => words.next().zip(words.next()).and_then(|(exception, message)| {
                Some(Self::Raised {
                    exception: exception.into(),
                    message: unhex(message.strip_prefix('s')?)?,
                })
            }),
            Some("time") => Some(Self::Stopped(Limit::Time)),
            Some("memory") => Some(Self::Stopped(Limit::Memory)),
            _ => None,
        };
        reply.unwrap_or(Self::Stopped(Limit::Output))
    }

    /// Of a program that answers with all its output.
    pub fn printed(output: &[u8]) -> Self {
        Self::Value(Term::string(String::from_utf8_lossy(output)))
    }

    pub(super) fn exception(&self) -> Option<&str> {
        if let Self::Raised { exception, .. } = self { Some(exception) } else { None }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Raised { exception, message } if message.is_empty() => f.write_str(exception),
            Self::Raised { exception, message } => {
                write!(f, "{exception} {}", Term::string(message))
            }
            Self::Stopped(Limit::Time) => f.write_str("no answer within the time limit"),
            Self::Stopped(Limit::Memory) => f.write_str("no answer within the memory limit"),
            Self::Stopped(Limit::Output) => f.write_str("no answer within the output limit"),
            Self::Stopped(Limit::Crash) => f.write_str("no answer: the program ended"),
            Self::Stopped(Limit::Abandoned) => f.write_str("not asked"),
        }
    }
}

pub(super) fn question(function: &str, argument: &Term) -> String {
    let mut words = vec![function.to_string()];
    encode(argument, &mut words);
    words.join(" ")
}

/// A term's constructor, or nothing, and its parts.
pub(super) fn opened(term: &Term) -> (&str, &[Term]) {
    match term {
        Term::Constructor(it) => (&it.name, &it.arguments.0),
        Term::List(parts) | Term::Tuple(parts) => ("", &parts.0),
        _ => ("", &[]),
    }
}

/// A term and all that is in it, parents first.
pub(super) fn within(term: &Term) -> Vec<&Term> {
    [term].into_iter().chain(opened(term).1.iter().flat_map(within)).collect()
}

fn encode(term: &Term, words: &mut Vec<String>) {
    let (name, parts) = opened(term);
    words.push(match term {
        Term::Int(value) => format!("i{value}"),
        Term::Bool(value) => format!("b{value}"),
        Term::Char(value) => format!("c{}", u32::from(*value)),
        Term::String(text) => text.bytes().fold("s".into(), |hex, it| hex + &format!("{it:02x}")),
        Term::List(_) => format!("l{}", parts.len()),
        Term::Tuple(_) => format!("t{}", parts.len()),
        Term::Constructor(_) => format!("n{} {name}", parts.len()),
    });
    parts.iter().for_each(|part| encode(part, words));
}

fn decode<'a>(words: &mut impl Iterator<Item = &'a str>, depth: usize) -> Option<Term> {
    let (tag, rest) = words.next().filter(|_| depth < DEEPEST)?.split_at_checked(1)?;
    let name = if tag == "n" { words.next()? } else { "" };
    let mut parts = || {
        (0..rest.parse().ok()?)
            .map(|_: usize| decode(words, depth + 1))
            .collect::<Option<_>>()
            .map(Deep)
    };
    Some(match tag {
        "i" => Term::Int(rest.parse().ok()?),
        "b" => Term::Bool(rest.parse().ok()?),
        "c" => Term::Char(rest.parse::<u8>().ok()?.into()),
        "s" => Term::String(unhex(rest)?),
        "l" => Term::List(parts()?),
        "t" => Term::Tuple(parts()?),
        "n" => Term::Constructor(Constructor {
            name: name.to_string().into(),
            spelling: Spelling::Applied,
            span: None,
            arguments: parts()?,
        }),
        _ => return None,
    })
}

fn unhex(hex: &str) -> Option<String> {
    let bytes =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
    Some(String::from_utf8_lossy(&bytes.collect::<Option<Vec<u8>>>()?).into())
}
