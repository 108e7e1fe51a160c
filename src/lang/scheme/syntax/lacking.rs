//! What to say of something that a dialect lacks, though other Schemes have it.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::builtin::Builtin;
use super::dialect::Dialect;
use super::elsewhere::{Elsewhere, elsewhere};
use super::keyword::Keyword;
use super::number::{is_complex, is_number};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Code, Detail, Diagnostic, Edit, Setting};
use crate::source::Place;
use crate::syntax::lexical::{extension, integer, out_of_range};
use crate::syntax::pasted::lookalike;

pub(crate) const FLOATS: &str = "floating-point numbers";

/// What `sicp` binds, beside procedures.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constant {
    Nil,
    Bool(bool),
    Int(i64),
    Environment,
}

impl Constant {
    const NAMES: [(&str, Self); 7] = [
        ("nil", Self::Nil),
        ("true", Self::Bool(true)),
        ("false", Self::Bool(false)),
        ("the-empty-stream", Self::Nil),
        ("stream-nil", Self::Nil),
        ("system-global-environment", Self::Environment),
        ("user-initial-environment", Self::Environment),
    ];

    /// In the course's Scheme `-3` is a name, which means minus three unless the program defines it.
    pub fn named(name: &str, dialect: Dialect) -> Option<Self> {
        match dialect {
            Dialect::Sicp => Self::NAMES.iter().find(|it| it.0 == name).map(|it| it.1),
            _ if name == "nil" => Some(Self::Nil),
            Dialect::Course => integer(name).map(Self::Int),
            Dialect::Published => None,
        }
    }
}

pub(crate) const SICP: Setting = Setting::Language("sicp");

/// The error for a part of Scheme that no dialect has. `what` is plural.
pub(crate) fn unsupported(place: Place, what: &str) -> Diagnostic {
    Diagnostic::syntax(Code::Unsupported, place, format!("{what} are not supported"))
        .marked("not in terp's Scheme")
}

/// The same, for one that only the course's dialect lacks.
pub(crate) fn only_in_sicp(place: Place, what: &str) -> Diagnostic {
    let message = format!("{what} are not supported in the course's Scheme");
    Diagnostic::syntax(Code::Unsupported, place, message)
        .marked("only in `sicp`")
        .advise_in_message(SICP, "has them")
}

pub(crate) fn beyond_integers(literal: Place) -> Diagnostic {
    out_of_range(literal).advise(SICP, "has integers of any size")
}

/// The error for a literal of `sicp` that is read, and has no value.
pub(crate) fn foreign_literal(literal: Place) -> Diagnostic {
    let text = literal.text();
    let what = match text.split_inclusive(['(', '[', '"']).next().unwrap_or_default() {
        _ if is_complex(text) => "complex numbers".into(),
        _ if is_number(text) => format!("numbers such as {}", quoted(text)),
        "#u8(" | "#vu8(" => "bytevectors".into(),
        "#!optional" | "#!default" => "optional parameters".into(),
        start if start.starts_with("#:") => format!("keywords such as {}", quoted(text)),
        start => format!("literals that begin {}", quoted(start)),
    };
    unsupported(literal, &what)
}

/// Fails for an identifier of the course's Scheme that real Scheme reads as a number.
pub(crate) fn check_number(name: Place) -> Result<(), Box<Diagnostic>> {
    let text = name.text();
    // Programs that have always run may quote the symbols `-i` and `+inf.0`.
    let is_plain = text.ends_with(|last: char| last.is_ascii_digit()) && !text.contains(['.', '@']);
    Err(Box::new(match text {
        _ if !is_plain || !is_number(text) || integer(text).is_some() => return Ok(()),
        _ if text.contains('/') => only_in_sicp(name, "fractions").note("`/` is integer division"),
        _ if text.contains(['e', 'E']) => only_in_sicp(name, FLOATS),
        _ => beyond_integers(name),
    }))
}

/// Whether `sicp` gives a word a meaning, and the course does not.
pub(crate) fn is_only_in_sicp(word: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let course = FxHashSet::from_iter(names(Dialect::Course));
        names(Dialect::Sicp).filter(|name| !course.contains(name)).collect()
    });
    NAMES.contains(word) || (is_number(word) && !is_complex(word) && integer(word).is_none())
}

/// All that a dialect gives a meaning.
pub(crate) fn names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let constants = Constant::NAMES.map(|(name, _)| name).into_iter();
    let constants = constants.filter(move |name| Constant::named(name, dialect).is_some());
    Keyword::names(dialect).chain(Builtin::names(dialect)).chain(["else"]).chain(constants)
}

/// Whether a name that is not bound begins a form whose operands are not expressions.
pub(crate) fn is_lacking_form(name: &str, dialect: Dialect) -> bool {
    let is_keyword = Keyword::named(name, Dialect::Sicp).is_some_and(|keyword| {
        !matches!(keyword, Keyword::Delay | Keyword::ConsStream)
            && (dialect != Dialect::Sicp || !matches!(keyword, Keyword::Require | Keyword::Provide))
    });
    is_keyword || matches!(elsewhere(name), Some((_, Elsewhere::Form | Elsewhere::Definer)))
}

pub(crate) fn is_called(name: &Place) -> bool {
    name.source.text()[..name.span.start()].trim_end().ends_with(['(', '['])
}

/// The reason why a name is not bound, if it is one that we know.
pub(crate) fn explain_unbound(name: &str, place: Place, dialect: Dialect) -> Option<Diagnostic> {
    if dialect != Dialect::Sicp
        && let Err(error) = check_number(place.clone())
    {
        return Some(*error);
    }
    if let Some(keyword) = Keyword::named(name, dialect) {
        let message = format!("`{name}` begins a special form, and is not a value");
        let error = Diagnostic::meaning(Code::MalformedForm, place, message);
        return match keyword {
            // SICP has a `require` of its own, which this file may count on another to define.
            Keyword::Require | Keyword::Provide => None,
            _ if keyword.is_for_top_level() => Some(unsupported(
                error.primary.place,
                &format!("`{name}` forms below the top level"),
            )),
            _ => Some(error.note(format!("write {}", keyword.usage()))),
        };
    }
    if dialect == Dialect::Published && Builtin::named(name, Dialect::Course).is_some() {
        return Some(extension(place, &format!("procedures such as {}", quoted(name))));
    }
    if dialect == Dialect::Published && integer(name).is_some() {
        let error = extension(place, "signed literals");
        return Some(error.note("in the published language this is an identifier; write `(- 3)`"));
    }
    // A plain word that is not called is likelier a variable of the program's own.
    let is_plain = !is_called(&place) && name.bytes().all(|byte| byte.is_ascii_lowercase());
    if dialect != Dialect::Sicp && is_only_in_sicp(name) {
        let message = format!("{} is not supported in the course's Scheme", quoted(name));
        let error = Diagnostic::meaning(Code::Unsupported, place, message)
            .marked("only in `sicp`")
            .advise_in_message(SICP, "has it")
            .with_detail(Detail::UnknownName(name.into()));
        let has_habit = matches!(name, "true" | "false");
        return (!has_habit && (name != "exp" || !is_plain)).then_some(error);
    }
    let ours = replacement(name);
    let (home, _) = elsewhere(name).filter(|_| match ours {
        Some(_) => {
            dialect == Dialect::Sicp || !["null", "empty", "empty?", "print"].contains(&name)
        }
        None => !is_plain || ["pi", "raise", "read", "void"].contains(&name),
    })?;
    let message = format!("{} is not supported", quoted(name));
    let error = Diagnostic::meaning(Code::Unsupported, place.clone(), message)
        .marked(format!("{home} has this, but terp does not"))
        .with_detail(Detail::UnknownName(name.into()));
    let is_ours =
        |ours: &&str| place.text() == name && !(is_only_in_sicp(ours) && dialect != Dialect::Sicp);
    Some(ours.filter(is_ours).into_iter().fold(error, |error, ours| {
        error.fix(
            Certainty::Guess,
            format!("write `{ours}`"),
            vec![Edit::replace(place.span, ours)],
        )
    }))
}

fn replacement(name: &str) -> Option<&'static str> {
    Some(match name {
        "null" | "empty" => "'()",
        "empty?" => "null?",
        "rest" => "cdr",
        "cons?" => "pair?",
        "add1" => "1+",
        "sub1" => "-1+",
        "sqr" => "square",
        "print" => "display",
        "foldl" => "fold",
        "foldr" => "fold-right",
        "mcons" => "cons",
        "mcar" => "car",
        "mcdr" => "cdr",
        "set-mcar!" => "set-car!",
        "set-mcdr!" => "set-cdr!",
        _ => return None,
    })
}

pub(crate) const EQUALS_IS_FOR_NUMBERS: &str =
    "`=` is for numbers; `equal?` compares any two values";

/// The error for a name that is not bound, when there is no more to say.
pub(crate) fn undefined(name: &str, place: Place, dialect: Dialect) -> Diagnostic {
    let pasted = name.char_indices().filter(|(_, it)| !it.is_ascii() && place.text() == name);
    if let Some(error) =
        pasted.take(8).find_map(|(at, _)| lookalike(&place.source, place.span.start() + at))
    {
        return error;
    }
    let error = Diagnostic::meaning(
        Code::UnboundVariable,
        place,
        format!("the name {} is not defined", quoted(name)),
    )
    .with_detail(Detail::UnknownName(name.into()));
    match name {
        _ if name.ends_with(',') => {
            error.note("items are separated by spaces in Scheme, not by commas")
        }
        "true" | "false" if dialect != Dialect::Sicp => error.advise(SICP, "has this name"),
        _ => error,
    }
}

pub(crate) fn macro_as_value(name: &str, place: Place) -> Diagnostic {
    Diagnostic::meaning(
        Code::MalformedForm,
        place,
        format!("{} is a macro, and is not a value", quoted(name)),
    )
    .note("a macro is used at the head of a list, and only after its definition")
}
