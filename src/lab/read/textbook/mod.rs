//! Reading the notation of textbooks.

pub(crate) mod lexer;
pub(crate) mod parser;
mod words;
