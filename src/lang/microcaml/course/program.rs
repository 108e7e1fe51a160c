//! `mutop`, the course's own toplevel.

use crate::diagnostic::Errors;
use crate::lang::microcaml::eval::session::Toplevel;
use crate::lang::microcaml::eval::value::{Style, View, view};
use crate::lang::microcaml::syntax::ast::{Ast, Directive, ExprKind};
use crate::lang::microcaml::syntax::dialect::{Dialect, Edition};
use crate::lang::microcaml::syntax::lexer::lex;
use crate::lang::microcaml::syntax::parser::parse_program;
use crate::lang::microcaml::syntax::token::Kind;
use crate::lang::{Console, HostClosed, RunOptions, Stop};
use crate::runtime::Value;
use crate::source::Source;
use crate::syntax::Mode;

pub(crate) fn mutop(
    edition: Edition,
    options: RunOptions,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    let dialect = Dialect { edition, ..Mode::Strict.into() };
    let mut last_defined = String::new();
    let mut toplevel = Toplevel::new(options);
    let mut reader = DirectiveReader::default();
    loop {
        console.print("mutop # ")?;
        let Some(source) = reader.next_directive(console)? else { return Ok(()) };
        let (ast, directives) = match parse_program(&source, &dialect) {
            Ok(program) => program,
            Err(errors) => {
                console.report(&errors);
                continue;
            }
        };
        for directive in directives {
            if is_exit(&ast, directive) {
                return Ok(());
            }
            toplevel.machine.begin_run();
            let result = toplevel.directive_with_warnings(&ast, directive, console);
            let reply = |value| reply(&toplevel, (&ast, directive), value, &mut last_defined);
            match result.and_then(|value| value.map(reply).transpose()) {
                Ok(Some(reply)) => console.print(&reply)?,
                Ok(None) => {}
                Err(errors) => console.report(&errors),
            }
        }
    }
}

fn is_exit(ast: &Ast, directive: Directive) -> bool {
    let (Directive::Expr(id) | Directive::BareExpr(id)) = directive else { return false };
    matches!(ast[id].kind, ExprKind::Id(name) if ast.text(name) == "exit")
}

/// The course's program names any function after the latest `def`, whatever that has defined.
fn reply(
    toplevel: &Toplevel,
    (ast, directive): (&Ast, Directive),
    value: Value,
    last_defined: &mut String,
) -> Result<String, Errors> {
    let (opening, id) = match directive {
        Directive::Def { name, value, .. } => {
            ast.text(name).clone_into(last_defined);
            (format!("val {last_defined} ="), value)
        }
        Directive::Expr(id) | Directive::BareExpr(id) => ("- : val:".into(), id),
        Directive::NoOp(_) => return Ok(String::new()),
    };
    let (constructor, style) = match view(value) {
        View::Int(_) => ("Int ", Style::Plain),
        View::Bool(_) => ("Bool ", Style::Plain),
        View::String => ("String ", Style::Plain),
        View::Record => ("", Style::Constructed),
        View::Function => return Ok(format!("val {last_defined} : <fun>\n")),
    };
    Ok(format!("{opening} {constructor}{}\n", toplevel.show(value, style, ast.place(id))?))
}

/// Cuts the input into directives, reading no further than the line on which one ends.
#[derive(Default)]
struct DirectiveReader {
    complete: std::collections::VecDeque<String>,
    unfinished: String,
}

impl DirectiveReader {
    fn next_directive(&mut self, console: &mut dyn Console) -> Result<Option<Source>, HostClosed> {
        while self.complete.is_empty() {
            let Some(line) = console.read_line()? else {
                let last = std::mem::take(&mut self.unfinished);
                if !last.trim().is_empty() {
                    self.complete.push_back(last);
                }
                break;
            };
            self.unfinished += &line;
            if line.contains(";;") {
                self.split_off_directives();
            }
        }
        self.complete
            .pop_front()
            .map(|text| console.source(text.trim_start_matches(['\r', '\n'])))
            .transpose()
    }

    fn split_off_directives(&mut self) {
        // Text that is too large stays unfinished, and is refused when the input ends.
        let Ok(source) = Source::new("", self.unfinished.as_str()) else { return };
        let tokens = lex(&source, Mode::Strict).tokens;
        let mut start = 0;
        for end in tokens.iter().filter(|token| token.kind == Kind::DoubleSemi) {
            self.complete.push_back(source.text()[start..end.span.end()].to_string());
            start = end.span.end();
        }
        self.unfinished.drain(..start);
    }
}
