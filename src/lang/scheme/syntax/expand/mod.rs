//! From S-expressions to core forms.

mod binding;
mod body;
mod control;
mod derived;
mod macros;
mod quotation;
mod rules;
mod scope;

use std::rc::Rc;

use rules::Macro;
pub(crate) use scope::Environment;
use scope::{Depth, Meaning};

use super::ast::Datum;
use super::atom::{Atom, Name};
use super::builtin::Builtin;
use super::data::Data;
use super::dialect::Dialect;
use super::form::{Expansion, Form, Forms, Identifier, Reference, Variable, VariableId, Written};
use super::keyword::Keyword;
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::runtime::Symbol;
use crate::sort::StableSort;
use crate::source::{Place, Span};
use crate::stack::descend;
use crate::syntax::NodeId;
use crate::syntax::lexical::extension;

pub(crate) fn expand(data: &Data, id: NodeId, environment: &mut Environment) -> Expansion {
    let mut expander = Expander {
        data,
        environment,
        forms: Forms::new(&data.ast.source),
        variables: Vec::new(),
        bindings: Vec::new(),
        expressions: Vec::new(),
        in_templates: Vec::new(),
        macros: Vec::new(),
        lambdas: 0,
        depth: 0,
        uses: 0,
        has_used_macro: !data.is_written(id),
        runaway: None,
    };
    let root = expander.expr(id);
    let Expander { mut forms, variables, mut expressions, in_templates, macros, runaway, .. } =
        expander;
    if let Some(error) = runaway {
        forms = Forms::new(&data.ast.source);
        let root = forms.add(data[id].span, Form::Malformed(error.into()));
        let (variables, expressions, in_templates) = Default::default();
        return Expansion { forms, variables, root, expressions, in_templates, macros };
    }
    expressions.stable_sort_by_key(|(form, ..)| form.index());
    Expansion { forms, variables, root, expressions, in_templates, macros }
}

struct Expander<'a> {
    data: &'a Data,
    environment: &'a mut Environment,
    forms: Forms,
    variables: Vec<Variable>,
    expressions: Vec<(NodeId, Span, Written)>,
    in_templates: Vec<(Span, Reference)>,
    macros: Vec<(Identifier, Place)>,
    /// For each variable, what matters only while it is in scope.
    bindings: Vec<Binding>,
    /// How many procedures, bodies and uses of macros enclose the current point.
    lambdas: usize,
    depth: Depth,
    uses: usize,
    /// After that, one node may be met any number of times.
    has_used_macro: bool,
    /// The error for the whole form, once a macro has gone on for too long.
    runaway: Option<Diagnostic>,
}

struct Binding {
    lambdas: usize,
    is_defined: bool,
}

type Expanded<T = NodeId> = Result<T, Box<Diagnostic>>;

/// A list that begins with a keyword.
#[derive(Clone, Copy)]
struct Special<'a> {
    keyword: Keyword,
    span: Span,
    operands: &'a [NodeId],
}

enum Head<'a> {
    Special(Special<'a>),
    Macro(Rc<Macro>),
    Other,
}

impl<'a> Expander<'a> {
    fn span(&self, id: NodeId) -> Span {
        self.data[id].span
    }

    fn is_sicp(&self) -> bool {
        self.data.dialect == Dialect::Sicp
    }

    fn expr(&mut self, id: NodeId) -> NodeId {
        let head = self.head(id);
        let written = match (&head, &self.data[id].kind) {
            (Head::Special(special), _) => Written::Special(special.keyword),
            (Head::Macro(_), _) => Written::Macro,
            (_, Datum::Id) => Written::Name,
            (_, Datum::Int(_)) => Written::Int,
            (_, Datum::Number) => Written::Number,
            (_, Datum::Bool(_)) => Written::Bool,
            (_, Datum::Char) => Written::Char,
            (_, Datum::String) => Written::String,
            (_, Datum::List(_) | Datum::Dotted(..)) => Written::Call,
            _ => Written::Special(Keyword::Quote),
        };
        let expanded = self.count_node(id).and_then(|()| descend(|| self.try_expr(id, head)));
        self.expression(expanded, id, written)
    }

    fn count_node(&mut self, id: NodeId) -> Expanded<()> {
        if self.has_used_macro && self.runaway.is_none() && !self.data.charge(2) {
            self.runaway = Some(self.endless(id, "this form"));
        }
        self.runaway.clone().map_or(Ok(()), |error| Err(error.into()))
    }

    /// The form for a whole expression, which is an error if it could not be expanded.
    fn expression(&mut self, expanded: Expanded, id: NodeId, written: Written) -> NodeId {
        let span = self.span(id);
        let form = expanded.unwrap_or_else(|error| self.forms.add(span, Form::Malformed(error)));
        if self.data.is_written(id) {
            self.expressions.push((form, span, written));
        }
        form
    }

    fn try_expr(&mut self, id: NodeId, head: Head<'a>) -> Expanded {
        let (data, span) = (self.data, self.span(id));
        let form = match (head, &data[id].kind) {
            (_, &Datum::Quote([mark, quoted])) if data.text(mark) == "'" => {
                self.quotation(quoted)?
            }
            (Head::Special(special), _) => return self.special_form(special),
            (Head::Macro(used), _) => {
                let rewritten = self.rewrite(id, &used, self.uses)?;
                self.uses += 1;
                let form = self.expr(rewritten);
                self.uses -= 1;
                return Ok(form);
            }
            (_, Datum::Made(atom)) if !matches!(**atom, Atom::Name(_)) => match **atom {
                Atom::Builtin(builtin) => Form::Builtin(builtin),
                _ => Form::Constant(id),
            },
            _ => match (data.name(id), data.spine(id)) {
                (Some(name), _) => Form::Variable(self.reference(name)),
                (_, None) => self.quotation(id)?,
                (_, Some(([callee, arguments @ ..], None))) => self.call(id, *callee, arguments)?,
                (_, Some((_, Some(_)))) => {
                    let advice = "to pass a list as arguments, use `apply`";
                    return Err(self.malformed(span, "a call cannot have a `.`", advice));
                }
                (_, Some(([], None))) => {
                    let advice = "the empty list is `nil` or `'()`";
                    return Err(self.malformed(span, "`()` has no procedure to call", advice));
                }
            },
        };
        Ok(self.forms.add(span, form))
    }

    fn call(&mut self, id: NodeId, callee: NodeId, arguments: &[NodeId]) -> Expanded<Form> {
        if self.data.dialect == Dialect::Published
            && let Some(builtin) = Builtin::named(self.data.text(callee), Dialect::Published)
            && builtin.is_extended_by_count(arguments.len())
        {
            let what = format!("calls of `{}` with {} operands", builtin.name(), arguments.len());
            return Err(extension(self.data.place(id), &what).into());
        }
        Ok(Form::Call {
            callee: self.expr(callee),
            arguments: arguments.iter().map(|&argument| self.expr(argument)).collect(),
            is_written: self.data.is_written(id) && matches!(self.data[id].kind, Datum::List(_)),
        })
    }

    /// What a list begins with. A variable may have taken a keyword's name.
    fn head(&self, id: NodeId) -> Head<'a> {
        let Some(([first, operands @ ..], tail)) = self.data.spine(id) else { return Head::Other };
        let keyword = match (
            self.data.name(*first).map(|name| self.meaning(name)),
            &self.data[*first].kind,
        ) {
            (Some(Meaning::Macro(used)), _) => return Head::Macro(used),
            (Some(Meaning::Keyword(keyword)), _) => keyword,
            (_, Datum::Made(atom)) => {
                let Atom::Keyword(keyword) = **atom else { return Head::Other };
                keyword
            }
            _ => return Head::Other,
        };
        if tail.is_some() || (keyword.is_for_top_level() && self.depth > 0) {
            return Head::Other;
        }
        Head::Special(Special { keyword, span: self.span(id), operands })
    }

    fn special_form(&mut self, special: Special<'a>) -> Expanded {
        let Special { keyword, span, operands } = special;
        if self.data.dialect == Dialect::Published
            && !matches!(keyword, Keyword::If | Keyword::Define)
        {
            let what = format!("`{}` forms", keyword.name());
            return Err(extension(self.data.ast.source.place(span), &what).into());
        }
        let form = match (keyword, operands) {
            (Keyword::Quote, &[quoted]) => self.quotation(quoted)?,
            (Keyword::If, &[guard, then]) => Form::If {
                guard: self.expr(guard),
                then: self.expr(then),
                otherwise: self
                    .forms
                    .add(span, if self.is_sicp() { Form::Unspecified } else { Form::Nil }),
            },
            (Keyword::If, &[guard, then, otherwise]) => Form::If {
                guard: self.expr(guard),
                then: self.expr(then),
                otherwise: self.expr(otherwise),
            },
            (Keyword::If, &[_, _, word, _]) if self.is_word(word, "else") => {
                return Err(self.misshapen(special, self.span(word), "it takes no word `else`"));
            }
            (Keyword::Define, _) => return self.global_definition(special),
            (Keyword::Set, &[name, value]) => self.assignment(special, name, value)?,
            (Keyword::Lambda, [parameters, body @ ..]) => {
                return self.anonymous_lambda(special, *parameters, body);
            }
            (Keyword::Let | Keyword::LetStar | Keyword::Letrec | Keyword::LetrecStar, [_, ..]) => {
                return self.let_form(special);
            }
            (Keyword::Begin, _) if self.is_sicp() || !operands.is_empty() => {
                if self.depth == 0 && self.uses > 0 {
                    self.declare_globals(operands);
                }
                return Ok(self.sequence(span, operands));
            }
            (Keyword::And | Keyword::Or, _) => return Ok(self.logic(special)),
            (Keyword::When | Keyword::Unless, [guard, body @ ..]) if !body.is_empty() => {
                self.one_sided(special, *guard, body)
            }
            (Keyword::Cond, [_, ..]) => return self.cond(special),
            (Keyword::Case, [key, clauses @ ..]) if !clauses.is_empty() => {
                self.case(special, *key, clauses)?
            }
            (Keyword::Quasiquote, &[template]) => return self.quasiquotation(template, 0),
            (Keyword::Unquote | Keyword::UnquoteSplicing, _) => {
                let advice = "items are separated by spaces in Scheme, not by commas";
                return Err(self.malformed(span, "this `,` is not inside a quasiquote", advice));
            }
            (Keyword::DefineSyntax | Keyword::DefineSyntaxRule, _) => self.global_macro(special)?,
            (Keyword::LetSyntax | Keyword::LetrecSyntax, [list, body @ ..]) => {
                return self.let_syntax(special, *list, body);
            }
            (Keyword::SyntaxRules, _) => {
                return Err(self.misshapen(special, span, "it defines nothing here"));
            }
            _ => return self.derived(special).map(|rewritten| self.expr(rewritten)),
        };
        Ok(self.forms.add(span, form))
    }

    fn malformed(&self, span: Span, message: &str, advice: &str) -> Box<Diagnostic> {
        Diagnostic::meaning(Code::MalformedForm, self.data.ast.source.place(span), message)
            .note(advice)
            .into()
    }

    /// The error for a special form, at the part of it that is wrong.
    fn misshapen(&self, special: Special<'_>, part: Span, problem: &str) -> Box<Diagnostic> {
        let message = format!("this `{}` is malformed: {problem}", special.keyword.name());
        self.malformed(part, &message, &format!("write {}", special.keyword.usage()))
    }

    fn miscounted(&self, special: Special<'_>) -> Box<Diagnostic> {
        self.misshapen(
            special,
            special.span,
            &format!("it has {}", counted(special.operands.len(), "operand")),
        )
    }

    fn expected(&self, special: Special<'_>, what: &str, found: NodeId) -> Box<Diagnostic> {
        let problem = match self.data.is_written(found) {
            true => format!("expected {what}, found {}", quoted(self.data.text(found))),
            false => format!("expected {what} in what this expands to"),
        };
        self.refuse_foreign(found)
            .err()
            .unwrap_or_else(|| self.misshapen(special, self.span(found), &problem))
    }

    fn list(&self, special: Special<'_>, what: &str, id: NodeId) -> Expanded<&'a [NodeId]> {
        self.data.items(id).ok_or_else(|| self.expected(special, what, id))
    }

    fn name(&self, special: Special<'_>, id: NodeId) -> Expanded<Name> {
        self.data.name(id).ok_or_else(|| self.expected(special, "a name", id))
    }

    /// Of a node that is known to be a name.
    fn known_name(&self, id: NodeId) -> Name {
        self.data.name(id).unwrap_or(Symbol(0).into())
    }

    fn identifier(&self, id: NodeId) -> Identifier {
        Identifier { symbol: self.known_name(id).symbol, span: self.span(id) }
    }

    fn meaning(&self, name: Name) -> Meaning {
        self.environment.meaning(name, Depth::MAX)
    }

    /// A keyword or a macro that is used as a value is a global that has none.
    fn reference(&mut self, name: Name) -> Reference {
        let id = match self.meaning(name) {
            Meaning::Local(id) => id,
            Meaning::Global(symbol) => return Reference::Global(symbol),
            _ => return Reference::Global(name.symbol),
        };
        let (binding, variable) =
            (&self.bindings[id.0 as usize], &mut self.variables[id.0 as usize]);
        variable.is_captured |= binding.lambdas < self.lambdas;
        variable.is_used_early |= !binding.is_defined;
        Reference::Local(id)
    }

    /// A variable that no name refers to yet.
    fn new_variable(&mut self) -> VariableId {
        self.variables.push(Variable {
            name: None,
            is_set: false,
            is_captured: false,
            is_used_early: false,
        });
        self.bindings.push(Binding { lambdas: self.lambdas, is_defined: true });
        VariableId(self.variables.len() as u32 - 1)
    }

    fn bind_at(&mut self, name: NodeId, depth: Depth) -> VariableId {
        let id = self.new_variable();
        self.variables[id.0 as usize].name = Some(self.identifier(name));
        self.environment.bind(self.known_name(name), depth, Meaning::Local(id));
        id
    }

    /// For the body that comes next.
    fn bind(&mut self, name: NodeId) -> VariableId {
        self.bind_at(name, self.depth + 1)
    }

    fn unbind(&mut self, names: impl IntoIterator<Item = NodeId>) {
        self.environment.unbind(names.into_iter().filter_map(|name| self.data.name(name)));
    }

    /// Joins forms to the right. There is at least one.
    fn joined(
        &mut self,
        span: Span,
        parts: Vec<NodeId>,
        join: fn(NodeId, NodeId) -> Form,
    ) -> NodeId {
        let joined =
            parts.into_iter().rev().reduce(|rest, first| self.forms.add(span, join(first, rest)));
        joined.unwrap_or_else(|| self.forms.add(span, Form::Unspecified))
    }

    fn sequence(&mut self, span: Span, items: &[NodeId]) -> NodeId {
        let parts = items.iter().map(|&item| self.expr(item)).collect();
        self.joined(span, parts, Form::Sequence)
    }
}
