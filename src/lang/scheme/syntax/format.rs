//! The layout of a program, as Scheme has always been indented.

use pretty::DocAllocator;

use super::ast::{Ast, Datum};
use super::dialect::Dialect;
use super::keyword::Keyword;
use super::{lexer, parser};
use crate::diagnostic::Errors;
use crate::lang::Unit;
use crate::source::Source;
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::layout::{Doc, Gap, Layout, lay_out};

/// Operands that would be aligned further right than this go under their operator instead.
const LAST_ALIGNED_COLUMN: usize = 44;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Code,
    Quoted,
    /// A clause of a `cond` or a `case`.
    Clause,
    /// The list of a `let`, each item of which is laid out as a call.
    Bindings,
    Parameters,
}

pub(crate) fn format(source: &Source, dialect: Dialect) -> Result<String, Errors> {
    let (ast, items) = parser::parse(source, dialect, Unit::Program)?;
    Ok(lay_out(&lexer::lex(source, dialect), |out| {
        row(out, &ast, &items, Role::Code, Gap::Paragraph)
    }))
}

/// Whether the author began a new line for the item at an index.
fn begins_line(ast: &Ast, items: &[NodeId], index: usize) -> bool {
    let between =
        |before: usize| ast[items[before]].span.after().to(ast[items[index]].span.before());
    index.checked_sub(1).is_some_and(|before| ast.text(between(before)).contains(['\n', '\r']))
}

/// As `row`, but where the author has broken some lines, those stay, and the others if they fit.
fn row_as_broken<'a>(out: &mut Layout<'a>, ast: &Ast, items: &[NodeId], role: Role) -> Doc<'a> {
    if !(1..items.len()).any(|index| begins_line(ast, items, index)) {
        return row(out, ast, items, role, Gap::Line);
    }
    let first = datum(out, ast, items[0], role);
    (1..items.len()).fold(first, |doc, index| {
        let gap = if begins_line(ast, items, index) { Gap::Paragraph } else { Gap::Line };
        doc + (out.gap(gap) + datum(out, ast, items[index], role)).group()
    })
}

/// Some data, with a gap between each two.
fn row<'a>(out: &mut Layout<'a>, ast: &Ast, items: &[NodeId], role: Role, gap: Gap) -> Doc<'a> {
    let is_filled =
        gap == Gap::Line && items.len() > 3 && items.iter().all(|&item| ast.items(item).is_none());
    items.iter().enumerate().fold(out.nil(), |doc, (index, &item)| {
        let link = if index == 0 { out.nil() } else { out.gap(gap) } + datum(out, ast, item, role);
        doc + if is_filled { link.group() } else { link }
    })
}

fn datum<'a>(out: &mut Layout<'a>, ast: &Ast, id: NodeId, role: Role) -> Doc<'a> {
    let (items, tail) = match &ast[id].kind {
        Datum::List(items) => (items, None),
        Datum::Dotted(items, tail) => (items, Some(*tail)),
        Datum::Vector(items) => (items, None),
        &Datum::Quote([_, quoted]) => {
            let role = if out.peek().contains(',') { Role::Code } else { Role::Quoted };
            // `, @x` is not `,@x`.
            let gap = if ast.text(ast[quoted].span).starts_with('@') && out.peek().ends_with(',') {
                Gap::Space
            } else {
                Gap::Nothing
            };
            return out.token() + out.gap(gap) + descend(|| datum(out, ast, quoted, role));
        }
        _ => return out.token(),
    };
    let role = if matches!(ast[id].kind, Datum::Vector(_)) { Role::Quoted } else { role };
    let (open, is_form) = (out.token(), items.len() > 1 && tail.is_none());
    let inside = out.aligned(|out| {
        let opening = out.gap(Gap::Nothing);
        let list = match (role, items.first().and_then(|&head| ast.identifier(head))) {
            (Role::Code, Some(name)) if is_form => {
                form(out, ast, Keyword::named(name, Dialect::Sicp), items)
            }
            // Quoted code is still code to its reader.
            (Role::Quoted, Some(name))
                if is_form && Keyword::named(name, Dialect::Sicp).is_some() =>
            {
                form(out, ast, Keyword::named(name, Dialect::Sicp), items)
            }
            (Role::Quoted | Role::Parameters, _) => row(out, ast, items, role, Gap::Line),
            (Role::Bindings, _) => row(
                out,
                ast,
                items,
                Role::Code,
                if items.len() > 1 { Gap::Paragraph } else { Gap::Line },
            ),
            (Role::Clause, _) if items.len() > 2 && ast.identifier(items[1]) != Some("=>") => {
                row(out, ast, items, Role::Code, Gap::Paragraph)
            }
            (Role::Clause, _) => row_as_broken(out, ast, items, Role::Code),
            _ => row(out, ast, items, Role::Code, Gap::Line),
        };
        let tail = tail.map(|tail| {
            (out.then(Gap::Line) + out.gap(Gap::Space) + datum(out, ast, tail, role)).group()
        });
        opening + list + tail + out.then(Gap::Nothing)
    });
    (open + inside).group()
}

/// The items of a list that begins with a name, whose lines start one column inside its `(`.
fn form<'a>(
    out: &mut Layout<'a>,
    ast: &Ast,
    keyword: Option<Keyword>,
    items: &[NodeId],
) -> Doc<'a> {
    let (head, operands) = (out.token(), &items[1..]);
    let is_named_let = ast.identifier(operands[0]).is_some();
    // What stays on the first line, and whether the body never does.
    let (heading, is_broken): (&[Role], bool) = match keyword {
        Some(Keyword::Define) => (
            &[Role::Parameters],
            !is_named_let && operands.get(1).is_some_and(|&body| has_branches(ast, body)),
        ),
        Some(Keyword::Lambda) => (&[Role::Parameters], false),
        Some(Keyword::Let) if is_named_let => (&[Role::Code, Role::Bindings], true),
        Some(Keyword::DefineSyntax | Keyword::DefineRecordType) => (&[Role::Code], true),
        Some(Keyword::DefineSyntaxRule | Keyword::DefineValues) => (&[Role::Parameters], false),
        Some(Keyword::SyntaxRules) => (&[Role::Parameters], true),
        Some(
            Keyword::Let
            | Keyword::LetStar
            | Keyword::Letrec
            | Keyword::LetrecStar
            | Keyword::LetValues
            | Keyword::LetStarValues
            | Keyword::LetSyntax
            | Keyword::LetrecSyntax,
        ) => (&[Role::Bindings], true),
        Some(Keyword::When | Keyword::Unless) => (&[Role::Code], false),
        Some(Keyword::Case) => (&[Role::Code], true),
        Some(Keyword::Begin) => (&[], false),
        Some(Keyword::Cond) if begins_line(ast, items, 1) => (&[], true),
        Some(Keyword::Cond) => {
            // Clauses that go below lie where the case above will keep them.
            let clauses = |out: &mut _| row(out, ast, operands, Role::Clause, Gap::Paragraph);
            return head + aligned_or_indented(out, 1, clauses);
        }
        Some(Keyword::Quote | Keyword::Quasiquote) => {
            return head + aligned(out, |out| row(out, ast, operands, Role::Quoted, Gap::Line));
        }
        Some(Keyword::If) => {
            return head + aligned(out, |out| row_as_broken(out, ast, operands, Role::Code));
        }
        Some(Keyword::Do) if operands.len() > 1 => return head + do_loop(out, ast, operands),
        _ => return head + aligned(out, |out| row(out, ast, operands, Role::Code, Gap::Line)),
    };
    let (first, body) = operands.split_at(heading.len().min(operands.len()));
    let first = first
        .iter()
        .zip(heading)
        .fold(head, |doc, (&item, &role)| doc + out.gap(Gap::Space) + datum(out, ast, item, role));
    let was_broken = body.len() == 1 && begins_line(ast, items, items.len() - 1);
    let gap = if is_broken || was_broken || body.len() > 1 { Gap::Paragraph } else { Gap::Line };
    let has_clauses = matches!(keyword, Some(Keyword::Case | Keyword::Cond | Keyword::SyntaxRules));
    let role = if has_clauses { Role::Clause } else { Role::Code };
    let body = |out: &mut Layout<'a>| {
        body.iter().fold(out.nil(), |doc, &item| doc + out.gap(gap) + datum(out, ast, item, role))
    };
    first + out.deeper(body, |doc| doc.nest(1))
}

fn has_branches(ast: &Ast, id: NodeId) -> bool {
    ast.items(id).and_then(|items| ast.identifier(*items.first()?)) == Some("if")
}

/// Its variables and its test lie under each other, and its commands are a body.
fn do_loop<'a>(out: &mut Layout<'a>, ast: &Ast, operands: &[NodeId]) -> Doc<'a> {
    let heading = aligned(out, |out| {
        datum(out, ast, operands[0], Role::Bindings)
            + out.gap(Gap::Paragraph)
            + datum(out, ast, operands[1], Role::Clause)
    });
    let body = |out: &mut Layout<'a>| {
        operands[2..].iter().fold(out.nil(), |doc, &item| {
            doc + out.gap(Gap::Paragraph) + datum(out, ast, item, Role::Code)
        })
    };
    heading + out.deeper(body, |doc| doc.nest(1))
}

/// Operands, under the first of them.
fn aligned<'a>(out: &mut Layout<'a>, operands: impl FnOnce(&mut Layout<'a>) -> Doc<'a>) -> Doc<'a> {
    aligned_or_indented(out, 0, operands)
}

fn aligned_or_indented<'a>(
    out: &mut Layout<'a>,
    indent: isize,
    operands: impl FnOnce(&mut Layout<'a>) -> Doc<'a>,
) -> Doc<'a> {
    let (beside, below) = out.gap_or_line();
    let arena = beside.0;
    let operands = out.deeper(operands, Doc::align).into_doc();
    let (beside, below) =
        ((beside + operands).into_doc(), (below + operands).nest(indent).into_doc());
    arena.column(move |column| if column <= LAST_ALIGNED_COLUMN { beside } else { below })
}
