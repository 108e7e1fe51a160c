//! From the code of one action to something that can be run, if its types agree.

use super::code::{Code, Expr, Statement};
use super::types::{described, is_copy, joined, signature};
use crate::diagnostic::wording::{counted, one_of, quoted};
use crate::diagnostic::{self, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::custom::{Action, Demand, Form, Shape, Type, Word};

pub(super) struct Typed {
    pub action: Action,
    pub of: Type,
    pub span: Span,
}

pub(super) type Compiled<T = Typed> = Result<T, Box<Diagnostic>>;

/// A symbol of the alternative, or what a `let` names.
#[derive(Clone)]
pub(super) struct Slot {
    pub name: String,
    pub of: Type,
    pub is_mutable: bool,
    /// Where it is first used, and how often.
    pub first_use: Option<Span>,
    pub uses: usize,
}

impl Slot {
    pub fn new(name: &str, of: Type, is_mutable: bool) -> Self {
        Self { name: name.into(), of, is_mutable, first_use: None, uses: 0 }
    }
}

pub(super) struct Compiler<'a> {
    pub source: &'a Source,
    pub words: &'a [Word],
    pub slots: Vec<Slot>,
    /// The slots that `<>` stands for. Where an action has several, each takes the next.
    pub selected: Vec<usize>,
    pub has_several_holes: bool,
}

impl Compiler<'_> {
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::meaning(diagnostic::Code::MalformedAction, self.source.place(span), message)
    }

    pub fn take(&mut self, index: usize, span: Span) -> Compiled {
        let (of, earlier) = (self.slots[index].of.clone(), self.slots[index].first_use);
        if let Some(earlier) = earlier.filter(|_| !is_copy(&of)) {
            let message = format!("{} can be used only once", described(&of));
            return Err(self.error(span, message).label(earlier, "it is first used here").into());
        }
        self.slots[index].first_use.get_or_insert(span);
        self.slots[index].uses += 1;
        Ok(Typed {
            action: if is_copy(&of) { Action::Copy(index) } else { Action::Move(index) },
            of,
            span,
        })
    }

    /// One value for each, but for a `<>`, which may be any number.
    fn all(&mut self, codes: &[Code]) -> Compiled<Vec<Typed>> {
        let mut values = Vec::new();
        for code in codes {
            if let Expr::Selected = code.expr {
                let count = if self.has_several_holes {
                    self.selected.len().min(1)
                } else {
                    self.selected.len()
                };
                for index in Vec::from_iter(self.selected.drain(..count)) {
                    values.push(self.take(index, code.span)?);
                }
            } else {
                values.push(self.compile(code)?);
            }
        }
        Ok(values)
    }

    fn only(&self, values: Vec<Typed>, span: Span) -> Compiled {
        let count = values.len();
        let [only] = values.try_into().map_err(|_| {
            self.error(span, format!("one value must stand here, and this is {count}"))
        })?;
        Ok(only)
    }

    /// The type that a value has, where it must agree with another.
    pub fn agreed(&self, value: &Typed, wanted: &Type) -> Compiled<Type> {
        let message =
            || format!("this is {}, where {} is needed", described(&value.of), described(wanted));
        Ok(joined(&value.of, wanted).ok_or_else(|| self.error(value.span, message()))?)
    }

    pub fn tuple(mut parts: Vec<Typed>, span: Span) -> Typed {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let (actions, types) = parts.into_iter().map(|it| (it.action, it.of)).unzip();
        Typed { action: Action::Parts(actions), of: Type::Tuple(types), span }
    }

    pub fn compile(&mut self, code: &Code) -> Compiled {
        let (span, text) = (code.span, self.source.slice(code.span));
        let (action, of) = match &code.expr {
            Expr::Selected => {
                return self
                    .all(std::slice::from_ref(code))
                    .and_then(|values| self.only(values, span));
            }
            Expr::Tuple(parts) => return Ok(Self::tuple(self.all(parts)?, span)),
            Expr::Name(name, arguments) => return self.named(*name, arguments.as_deref(), span),
            Expr::Member(of, name, arguments) => {
                return self.member(of, *name, arguments.as_deref(), span);
            }
            Expr::Number => {
                let value = text
                    .replace('_', "")
                    .parse()
                    .ok()
                    .filter(|it: &i64| (-(1 << 62)..1 << 62).contains(it));
                (
                    Action::Integer(
                        value.ok_or_else(|| self.error(span, "this integer is too large"))?,
                    ),
                    i64::shape(),
                )
            }
            Expr::String => (Action::Text(text.trim_matches('"').into()), String::shape()),
            Expr::List(items) => {
                let items = self.all(items)?;
                let of = items
                    .iter()
                    .try_fold(Type::Unknown, |known, item| self.agreed(item, &known))?;
                (
                    Action::Parts(items.into_iter().map(|it| it.action).collect()),
                    Type::List(of.into()),
                )
            }
            Expr::If(parts) => self.choice(parts)?,
            Expr::Block(statements, last) => {
                let outer = self.slots.len();
                let mut steps =
                    statements.iter().map(|it| self.statement(it)).collect::<Compiled<Vec<_>>>()?;
                let last = self.compile(last)?;
                self.slots[outer..].iter_mut().for_each(|slot| slot.name.clear());
                steps.push(last.action);
                (Action::Block(steps), last.of)
            }
        };
        Ok(Typed { action, of, span })
    }

    fn choice(&mut self, [test, then, otherwise]: &[Code; 3]) -> Compiled<(Action, Type)> {
        let test = self.compile(test)?;
        self.agreed(&test, &bool::shape())?;
        // Only one of the two runs, so both may use the same list.
        let before = self.slots.clone();
        let then = self.compile(then)?;
        let after = std::mem::replace(&mut self.slots, before);
        let otherwise = self.compile(otherwise)?;
        for (slot, other) in self.slots.iter_mut().zip(after) {
            (slot.first_use, slot.uses) =
                (slot.first_use.or(other.first_use), slot.uses.max(other.uses));
        }
        let of = self.agreed(&otherwise, &then.of)?;
        Ok((Action::If([test.action, then.action, otherwise.action].into()), of))
    }

    fn slot(&self, code: &Code) -> Option<usize> {
        self.slots.iter().rposition(|slot| slot.name == self.source.slice(code.span))
    }

    fn statement(&mut self, statement: &Statement) -> Compiled<Action> {
        let code = match statement {
            Statement::Let(name, is_mutable, value) => {
                let value = self.compile(value)?;
                self.slots.push(Slot::new(self.source.slice(*name), value.of, *is_mutable));
                return Ok(Action::Let(self.slots.len() - 1, value.action.into()));
            }
            Statement::Do(code) => code,
        };
        let refusal =
            self.error(code.span, "a statement is a `let`, or `push` or `extend` on a name");
        let Expr::Member(list, method, Some(arguments)) = &code.expr else {
            return Err(refusal.into());
        };
        let (Some(index), method @ ("push" | "extend")) =
            (self.slot(list), self.source.slice(*method))
        else {
            return Err(refusal.into());
        };
        let Typed { action, of, span } =
            self.all(arguments).and_then(|values| self.only(values, code.span))?;
        let more = match (method, of) {
            ("push", of) => {
                Typed { action: Action::Parts(vec![action]), of: Type::List(of.into()), span }
            }
            (_, Type::Option(item)) => Typed { action, of: Type::List(item), span },
            (_, of) => Typed { action, of, span },
        };
        let Slot { of, is_mutable, first_use, .. } = &self.slots[index];
        if !matches!(of, Type::List(_) | Type::Unknown) || !is_mutable || first_use.is_some() {
            return Err(self.error(list.span, format!("`{method}` needs a list that is named with `mut`, and has not been handed on")).into());
        }
        self.slots[index].of = self.agreed(&more, of)?;
        Ok(Action::Extend(index, more.action.into()))
    }

    fn named(&mut self, name: Span, arguments: Option<&[Code]>, span: Span) -> Compiled {
        let path = self.source.slice(name);
        let text = path.rmatch_indices("::").nth(1).map_or(path, |(at, _)| &path[at + 2..]);
        let (action, of) =
            match (text, arguments, self.slots.iter().rposition(|slot| slot.name == text)) {
                (_, None, Some(index)) => return self.take(index, span),
                ("true" | "false", None, _) => (Action::Truth(text == "true"), bool::shape()),
                ("None", None, _) => {
                    (Action::Parts(Vec::new()), Type::Option(Type::Unknown.into()))
                }
                ("Vec::new", Some([]), _) => {
                    (Action::Parts(Vec::new()), Type::List(Type::Unknown.into()))
                }
                ("Some", Some(arguments), _) => {
                    let value = self.all(arguments).and_then(|values| self.only(values, span))?;
                    (Action::Parts(vec![value.action]), Type::Option(value.of.into()))
                }
                _ => return self.call(text, name, None, arguments, span),
            };
        Ok(Typed { action, of, span })
    }

    fn member(
        &mut self,
        of: &Code,
        name: Span,
        arguments: Option<&[Code]>,
        span: Span,
    ) -> Compiled {
        let text = self.source.slice(name);
        if self.source.slice(of.span) == "ast" {
            return self.call(&format!("ast.{text}"), of.span.to(name), None, arguments, span);
        }
        let receiver = match self
            .slot(of)
            .filter(|&index| text == "is_some" && self.slots[index].first_use.is_none())
        {
            Some(index) => Typed {
                action: Action::Copy(index),
                of: self.slots[index].of.clone(),
                span: of.span,
            },
            None => self.compile(of)?,
        };
        let optional = Type::Option(Type::Unknown.into());
        let (action, of) = match (text, arguments) {
            ("is_some", Some([])) => self
                .agreed(&receiver, &optional)
                .map(|_| (Action::IsSome(receiver.action.into()), bool::shape()))?,
            ("unwrap_or", Some([default])) => {
                let item = if let Type::Option(item) = self.agreed(&receiver, &optional)? {
                    *item
                } else {
                    Type::Unknown
                };
                let default = self.compile(default)?;
                let of = self.agreed(&default, &item)?;
                (Action::UnwrapOr([receiver.action, default.action].into()), of)
            }
            _ => return self.call(&format!(".{text}"), name, Some(receiver), arguments, span),
        };
        Ok(Typed { action, of, span })
    }

    fn call(
        &mut self,
        name: &str,
        at: Span,
        receiver: Option<Typed>,
        arguments: Option<&[Code]>,
        span: Span,
    ) -> Compiled {
        let index = self
            .words
            .iter()
            .position(|word| word.name == name)
            .ok_or_else(|| self.unknown(name, at))?;
        let (word, shown) = (&self.words[index], quoted(name));
        let usage = format!(
            "it is written `{}`",
            if word.form == Form::Called { signature(word) } else { name.into() }
        );
        if arguments.is_some() != (word.form == Form::Called) {
            let fault =
                if arguments.is_some() { "takes no arguments" } else { "needs its arguments" };
            return Err(self.error(span, format!("{shown} {fault}")).note(usage).into());
        }
        let own = usize::from(receiver.is_some());
        let values =
            Vec::from_iter(receiver.into_iter().chain(self.all(arguments.unwrap_or_default())?));
        if values.len() != word.parameters.len() {
            let message = format!(
                "{shown} takes {}, but has {} here",
                counted(word.parameters.len() - own, "argument"),
                values.len() - own
            );
            let mut error = self.error(span, message).note(usage);
            let hole = "`<>` stands for the symbols that are in angle brackets, or if none is, for all of them";
            if self.source.slice(span).contains("<>") {
                error.notes.push(hole.into());
            }
            return Err(error.into());
        }
        for (place, (value, wanted)) in values.iter().zip(&word.parameters).enumerate() {
            let message = format!(
                "argument {} of {shown} is {}, but {} is needed",
                place + 1 - own,
                described(&value.of),
                described(wanted)
            );
            let error = || {
                if place < own {
                    self.agreed(value, wanted).err()
                } else {
                    Some(self.error(value.span, message).into())
                }
            };
            if let Some(error) = joined(&value.of, wanted).is_none().then(error).flatten() {
                return Err(error.note(usage).into());
            }
        }
        values.first().map_or(Ok(()), |first| self.check_demand(word, first))?;
        Ok(Typed {
            action: Action::Call(index, values.into_iter().map(|it| it.action).collect()),
            of: word.result.clone(),
            span,
        })
    }

    fn check_demand(&self, word: &Word, token: &Typed) -> Compiled<()> {
        let Type::Token(terminals) = &token.of else { return Ok(()) };
        let mut terminals = terminals.iter().map(String::as_str);
        let (wrong, wanted) = match word.demand {
            Demand::Any => return Ok(()),
            Demand::OneOf(right) => (
                terminals.find(|it| !right.contains(it)),
                one_of(&Vec::from_iter(right.iter().map(|it| format!("`\"{it}\"`")))),
            ),
            Demand::NoneOf(wrong) => {
                (terminals.find(|it| wrong.contains(it)), "a keyword or a sign".into())
            }
        };
        let message = |wrong| {
            format!(
                "`{}` takes {wanted}, but this can be {}",
                word.name,
                quoted(&format!("\"{wrong}\""))
            )
        };
        wrong.map_or(Ok(()), |wrong| Err(self.error(token.span, message(wrong)).into()))
    }

    fn unknown(&self, name: &str, at: Span) -> Diagnostic {
        let Some(family) = name.rfind(['.', ':']).map(|end| &name[..=end]) else {
            let error =
                self.error(at, format!("nothing in this alternative is named {}", quoted(name)));
            let names =
                self.slots.iter().map(|slot| slot.name.as_str()).filter(|it| !it.is_empty());
            return error.suggesting(names).note(format!("a symbol is named as `<{name}:Symbol>`"));
        };
        let names = || self.words.iter().map(|word| word.name);
        let mut known = Vec::from_iter(names().filter_map(|it| it.strip_prefix(family)));
        known.extend(["is_some", "unwrap_or"].iter().filter(|_| family == "."));
        let mut error = self.error(at, format!("there is no constructor {}", quoted(name)));
        if !known.is_empty() {
            error.notes.push(format!("after `{family}` can come: {}", known.join(", ")));
        }
        error.suggesting(names())
    }
}
