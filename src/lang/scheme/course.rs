//! The course's `scanner`, `parser` and `interpreter`.

use super::eval::printer::Style;
use super::eval::session::{Reply, Toplevel};
use super::syntax::ast::Ast;
use super::syntax::dialect::Dialect;
use super::syntax::lexer::lex;
use super::syntax::notation;
use super::syntax::parser::parse;
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::lang::{Console, HostClosed, RunOptions, Stop, Unit};
use crate::source::{Source, Span};
use crate::syntax::NodeId;
use crate::syntax::term::Term;

pub(super) fn scanner(_: RunOptions, console: &mut dyn Console) -> Result<(), Stop> {
    answer_each(console, |source, _| {
        let mut lexed = lex(source, Dialect::Published);
        // To the scanner a number is only its digits, however many.
        lexed.errors.retain(|error| error.code != Code::IntegerOutOfRange);
        Ok(Term::list(notation::tokens(source, &lexed.into_tokens()?)).to_string())
    })
}

pub(super) fn parser(_: RunOptions, console: &mut dyn Console) -> Result<(), Stop> {
    answer_each(console, |source, _| {
        let errors = one_expression(source).err().unwrap_or_default();
        Ok(if errors.iter().all(|error| error.code == Code::IntegerOutOfRange) {
            "Valid."
        } else {
            "Invalid."
        }
        .into())
    })
}

pub(super) fn interpreter(options: RunOptions, console: &mut dyn Console) -> Result<(), Stop> {
    let mut toplevel = Toplevel::new(Dialect::Published, &options);
    answer_each(console, |source, console| {
        let (ast, item) = one_expression(source)?;
        let data = toplevel.begin_run(ast);
        Ok(match toplevel.evaluate(&data, item, console)? {
            Reply::Nothing | Reply::Exit => String::new(),
            Reply::Value(text) => text,
            Reply::Defined(_, value) => {
                toplevel.printer().show(value, Style::Result, usize::MAX).unwrap_or_default()
            }
        })
    })
}

/// The source ends in its only `;;`, so the grammar allows it just one.
fn one_expression(source: &Source) -> Result<(Ast, NodeId), Errors> {
    parse(source, Dialect::Published, Unit::Program).map(|(ast, items)| (ast, items[0]))
}

fn answer_each(
    console: &mut dyn Console,
    mut answer: impl FnMut(&Source, &mut dyn Console) -> Result<String, Errors>,
) -> Result<(), Stop> {
    while let Some(source) = get_input(console)? {
        match answer(&source, console) {
            Ok(line) => console.print(&(line + "\n"))?,
            Err(errors) => console.report(&errors),
        }
    }
    Ok(())
}

/// The course's `get_input`: prompts for each line, and joins them with spaces up to a `;;`.
fn get_input(console: &mut dyn Console) -> Result<Option<Source>, HostClosed> {
    let mut lines: Vec<String> = Vec::new();
    while lines.last().is_none_or(|line| !line.trim_end().ends_with(";;")) {
        console.print("> ")?;
        match console.read_line()? {
            Some(line) => lines.push(line.trim_end_matches(['\r', '\n']).into()),
            None if lines.iter().all(|line| line.trim().is_empty()) => return Ok(None),
            None => {
                let source = console.source(lines.join(" ").trim())?;
                let place = source.place(Span::at(source.text().len()));
                let message = "the input ends with no `;;`, so this last expression is ignored";
                console.report(&[
                    Diagnostic::syntax(Code::UnexpectedEnd, place, message).into_warning()
                ]);
                return Ok(None);
            }
        }
    }
    console.source(&lines.join(" ")).map(Some)
}
