//! What LALRPOP's attributes do: `#[cfg]`, `#[precedence]` and `#[assoc]`.

use std::collections::BTreeMap;

use super::written::{Alternative, Attribute, Definition, Written, attribute};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;
use crate::stack::descend;

/// Warns of attributes that the generator does not know.
pub(super) fn unknown(source: &Source, written: &Written) -> Vec<Diagnostic> {
    let of_grammar: &[&str] = &["LALR", "table_driven", "recursive_ascent", "test_all"];
    let mut lists = vec![(&written.attributes, of_grammar)];
    for definition in &written.definitions {
        lists.push((&definition.attributes, &["inline", "cfg"]));
        let known: &[&str] = &["precedence", "assoc", "cfg"];
        lists.extend(definition.alternatives.iter().map(|each| (&each.attributes, known)));
    }
    let mut warnings = Vec::new();
    for (attributes, known) in lists {
        for Attribute { name, .. } in attributes {
            if !known.contains(&name.text.as_str()) {
                let message = format!("the attribute {} means nothing here", quoted(&name.text));
                let warning =
                    Diagnostic::meaning(Code::UnknownAttribute, source.place(name.span), message)
                        .note("terp passes over it, but LALRPOP's generator refuses it");
                warnings.push(warning.into_warning().suggesting(known.iter().copied()));
            }
        }
    }
    warnings
}

/// Removes what a `#[cfg]` turns off.
pub(super) fn configure(written: &mut Written, features: &[String]) {
    let is_on = |attributes: &[Attribute]| {
        let conditions = attributes.iter().filter(|attribute| attribute.name.text == "cfg");
        conditions
            .into_iter()
            .all(|cfg| cfg.arguments.0.first().is_some_and(|it| holds(it, features)))
    };
    written.definitions.retain(|definition| is_on(&definition.attributes));
    for definition in &mut written.definitions {
        definition.alternatives.retain(|alternative| is_on(&alternative.attributes));
    }
    for terminals in written.externs.iter_mut().flat_map(|block| &mut block.terminals) {
        terminals.retain(|(attributes, _)| is_on(attributes));
    }
}

fn holds(condition: &Attribute, features: &[String]) -> bool {
    let mut parts = condition.arguments.0.iter().map(|part| descend(|| holds(part, features)));
    match condition.name.text.as_str() {
        "feature" => condition.value.as_ref().is_some_and(|name| features.contains(name)),
        "not" => parts.next() == Some(false),
        "all" => parts.all(|holds| holds),
        "any" => parts.any(|holds| holds),
        _ => false,
    }
}

/// Which uses of a rule in one of its alternatives stay at that alternative's level.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
    Neither,
    All,
}

/// The alternatives at each level of precedence, the tightest first.
pub(super) type Levels<'a> = BTreeMap<u32, Vec<(&'a Alternative, Side)>>;

/// Empty for a rule that has no `#[precedence]`.
pub(super) fn levels<'a>(
    source: &Source,
    definition: &'a Definition,
) -> Result<Levels<'a>, Box<Diagnostic>> {
    let error = |span, message: &str| {
        Box::new(Diagnostic::meaning(Code::MalformedGrammar, source.place(span), message))
    };
    let setting = |attribute: &'a Attribute, name: &str| {
        attribute.arguments.0.first().filter(|it| it.name.text == name)?.value.as_deref()
    };
    let mut levels = Levels::new();
    let (mut level, mut side) = (None, Side::All);
    for (index, alternative) in definition.alternatives.iter().enumerate() {
        let find = |name| attribute(&alternative.attributes, name);
        let (precedence, assoc) = (find("precedence"), find("assoc"));
        if level.is_none()
            && (precedence.is_some() && index > 0 || precedence.is_none() && assoc.is_some())
        {
            let message =
                "the first alternative needs a `#[precedence]`, since this rule has levels";
            return Err(error(definition.alternatives[0].span, message));
        }
        if let Some(precedence) = precedence {
            let number = setting(precedence, "level").and_then(|text| text.parse().ok());
            let message = r#"a level is a whole number in quotes: `#[precedence(level="1")]`"#;
            level = Some(number.ok_or_else(|| error(precedence.name.span, message))?);
            side = Side::All;
        }
        if let Some(assoc) = assoc {
            side = match setting(assoc, "side") {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::Neither,
                Some("all") => Side::All,
                _ => {
                    let message = r#"write `#[assoc(side="left")]`, or "right", "none" or "all""#;
                    return Err(error(assoc.name.span, message));
                }
            };
        }
        if let Some(level) = level {
            levels.entry(level).or_default().push((alternative, side));
        }
    }
    let mut tightest = levels.values().take(1).flatten();
    if let Some(assoc) = tightest.find_map(|(each, _)| attribute(&each.attributes, "assoc")) {
        let message = "the lowest level cannot have `#[assoc]`: no level is left for its operands";
        return Err(error(assoc.name.span, message));
    }
    if levels.len() > 1 && !definition.parameters.is_empty() {
        return Err(error(definition.name.span, "a macro cannot have levels of precedence"));
    }
    Ok(levels)
}
