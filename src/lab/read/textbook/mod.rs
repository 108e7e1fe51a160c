//! Reading BNF as textbooks write it, and EBNF.
//!
//! People write these in many ways, so the reader applies the rules below, in order. Where a rule
//! could be wrong, it leaves a warning (`assumptions`) that says what to write for the other reading.
//!
//! | rule | it decides | where |
//! |---|---|---|
//! | patterns | which lines give a token or skipped text as a regex | `patterns` |
//! | comments | which text is a comment | `comments`, `layout::ends` |
//! | headings | a rule begins at a name and the file's usual arrow | `heading`, `layout::rules` |
//! | prose | text before the rules, or unindented after a blank line, is skipped | `layout::ends` |
//! | closers | a `;` or `.` ends each rule, if it ends most of them | `layout::ends` |
//! | bars | what else separates alternatives: `/`, a repeated arrow, a new line | `layout::bars` |
//! | notation | brackets and stars are terminals (BNF) or operators (EBNF) | `evidence`, `notation` |
//! | symbols | how a right side is cut into tokens | `plain` and `words` for BNF; `scan` and `extended` for EBNF |
//! | idioms | ranges such as `a..z`, words for the empty string, terminals described in prose | `idioms` |
//! | names | `<name>` and `name` are one rule, and in EBNF a name with no rule is a terminal | `resolve` |
//!
//! One generated parser then takes the tokens of both notations.

mod assumptions;
pub(crate) mod build;
mod characters;
mod comments;
mod evidence;
mod extended;
mod heading;
mod idioms;
mod layout;
pub(crate) mod lexer;
mod notation;
pub(super) mod parser;
mod patterns;
mod plain;
mod resolve;
mod scan;
pub(crate) mod token;
mod words;

pub(super) use heading::{Arrow, first_arrow};
