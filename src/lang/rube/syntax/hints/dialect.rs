//! Messages for a construct of one dialect in a program of the other.

use crate::diagnostic::wording::snippet;
use crate::diagnostic::{Certainty, Code, Diagnostic, Edit};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::lang::rube::syntax::token::{Kind, Token};
use crate::source::Place;
use crate::syntax::{Explanation, Stuck};

/// What only one dialect has.
#[derive(Clone, Copy)]
pub(crate) enum Construct {
    NamedClass,
    New,
    Regexp,
    Boolean,
    DottedField,
    AnonymousClass,
    NewMethod,
    Assignment,
    Field,
    Nil,
}

impl Construct {
    /// Its dialect, its name, and how the other dialect does without it.
    pub fn facts(self) -> (Dialect, &'static str, &'static str) {
        use Dialect::{Rube06, Rube08};
        match self {
            Self::NamedClass => {
                (Rube06, "a named class", "write `Name = class ... end`; there is no inheritance")
            }
            Self::New => (Rube06, "`new Name`", "write `Name.new()`"),
            Self::Regexp => (Rube06, "a regex literal", "there are no regular expressions"),
            Self::Boolean => (Rube06, "a boolean", "`nil` is false and every other value is true"),
            Self::DottedField => (
                Rube06,
                "a field after a `.`",
                "a call needs its `()`, and a field is `@name`, seen only by its own object",
            ),
            Self::AnonymousClass => (
                Rube08,
                "a class with no name",
                "write `class Name < Object ... end`, before the program's expression",
            ),
            Self::NewMethod => (Rube08, "`Name.new()`", "write `new Name`"),
            Self::Assignment => (
                Rube08,
                "assignment to a variable",
                "the only variables are `self` and parameters; a field is written `self.name = (...)`",
            ),
            Self::Field => (Rube08, "an `@field`", "write `self.name` and `self.name = (...)`"),
            Self::Nil => (Rube08, "`nil`", "there is none; `false` or an object can stand in"),
        }
    }

    /// The construct that the other dialect would take a name for.
    pub fn mistaken_for_name(name: &str, dialect: Dialect) -> Option<Self> {
        match (dialect, name) {
            (Dialect::Rube06, "nil") => Some(Self::Nil),
            (Dialect::Rube08, "true" | "false") => Some(Self::Boolean),
            (Dialect::Rube08, _)
                if name.len() > 1 && name.starts_with('/') && name.ends_with('/') =>
            {
                Some(Self::Regexp)
            }
            _ => None,
        }
    }

    pub fn note(self) -> String {
        let (dialect, name, instead) = self.facts();
        format!("{name} belongs to {}. In {}, {instead}", dialect.name(), dialect.other().name())
    }
}

pub(crate) fn of_other_dialect(construct: Construct, place: Place) -> Diagnostic {
    let (dialect, name, instead) = construct.facts();
    let (theirs, ours) = (dialect.name(), dialect.other().name());
    Diagnostic::syntax(
        Code::WrongDialect,
        place,
        format!("{name} belongs to {theirs}, not to {ours}"),
    )
    .marked(format!("this is {theirs}"))
    .note(format!("in {ours}, {instead}"))
}

pub(crate) fn explain(stuck: &Stuck<'_, Kind>, dialect: Dialect) -> Option<Diagnostic> {
    use Kind::*;
    let (last, here) = (stuck.back(0)?, stuck.place());
    let kinds = (
        stuck.back(1).map(|token| token.kind),
        last.kind,
        stuck.after.first().map(|token| token.kind),
    );
    let both = last.span.to(here.span);
    let (construct, span) = match (dialect, kinds) {
        (Dialect::Rube06, (_, Class, Some(Def | End))) => (Construct::AnonymousClass, last.span),
        (Dialect::Rube06, (_, Dot, Some(New))) => (Construct::NewMethod, both),
        (Dialect::Rube06, (None | Some(Semi | End | Then | Else | RParen), Id, Some(Equal)))
            if stuck.after.get(1).is_none_or(|next| next.kind != Equal) =>
        {
            (Construct::Assignment, both)
        }
        // With a `(` after the name, it is a method that lacks its `def`.
        (Dialect::Rube08, (_, Class, Some(Id)))
            if stuck.after.get(1).is_none_or(|next| next.kind != LParen) =>
        {
            (Construct::NamedClass, both)
        }
        (Dialect::Rube08, (before, Id, Some(Id)))
            if before != Some(Dot) && stuck.source.slice(last.span) == "new" =>
        {
            (Construct::New, both)
        }
        (Dialect::Rube08, (Some(Dot), Id, Some(Equal)))
            if stuck.after.get(1).is_none_or(|next| next.kind != Equal) =>
        {
            (Construct::DottedField, both)
        }
        _ => return None,
    };
    let error = of_other_dialect(construct, stuck.source.place(span));
    Some(match (construct, stuck.back(1), stuck.after) {
        (Construct::New, ..) => {
            let edits = vec![
                Edit::replace(last.span.to(here.span.before()), ""),
                Edit::replace(here.span.after(), ".new()"),
            ];
            let certainty = if stuck.after.get(1).is_some_and(|next| next.kind == LParen) {
                Certainty::Guess
            } else {
                Certainty::Safe
            };
            error.fix(certainty, format!("write `{}.new()`", snippet(here.text())), edits)
        }
        (Construct::NewMethod, Some(class @ Token { kind: Id, .. }), [new, rest @ ..])
            if stuck.back(2).is_none_or(|token| token.kind != Dot) =>
        {
            let end = if let [Token { kind: LParen, .. }, close @ Token { kind: RParen, .. }, ..] =
                rest
            {
                close
            } else {
                new
            };
            let edits = vec![
                Edit::replace(class.span.before(), "new "),
                Edit::replace(last.span.to(end.span), ""),
            ];
            let has_arguments = end == new && rest.first().is_some_and(|next| next.kind == LParen);
            error.fix(
                if has_arguments { Certainty::Guess } else { Certainty::Safe },
                format!("write `new {}`", snippet(stuck.text(class))),
                edits,
            )
        }
        _ => error,
    })
}

/// `Name.new` is meant, though another name in its place would parse further.
pub(crate) fn into_explanation(diagnostic: Diagnostic) -> Explanation {
    Explanation { is_firm: diagnostic.primary.place.text() == ".new", ..diagnostic.into() }
}
