//! The `G` of a command: a file, or the name of a built-in grammar.

use std::path::Path;

use super::GrammarArgs;
use crate::cli::input::{Origin, new_source};
use crate::cli::{Abort, Outcome};
use crate::diagnostic::wording::{all_of, nearest, one_of, quoted};
use crate::lab::grammar::{Grammar, Notation, Origin as RuleOrigin};
use crate::lab::{BuiltIn, Reading, built_in};
use crate::source::Source;

pub(super) fn built_in_named(name: &str) -> Result<BuiltIn, String> {
    built_in().find(|grammar| grammar.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = Vec::from_iter(built_in().map(|grammar| format!("`{}`", grammar.name)));
        format!("{} is not a built-in grammar, which is {}", quoted(name), one_of(&names))
    })
}

/// A file of the same name comes first.
pub(super) fn as_built_in(path: &Path) -> Option<BuiltIn> {
    built_in_named(path.to_str()?).ok().filter(|_| !path.is_file())
}

pub(super) fn read(path: &Path) -> Result<Source, String> {
    if let Some(grammar) = as_built_in(path) {
        return new_source(&format!("<{}.lalrpop>", grammar.name), grammar.text);
    }
    Origin::of_path(path).read().map_err(|message| {
        let name = path.to_string_lossy();
        match built_in_named(&name) {
            Err(other) if !name.contains(['.', '/']) && name != "-" && !path.exists() => {
                format!("{message}; and {other}")
            }
            _ => message,
        }
    })
}

impl GrammarArgs {
    /// Reads a grammar, with `--start` as its start symbol if that is given.
    pub(super) fn reading(&self, source: &Source) -> Result<Reading, String> {
        let mut reading = Reading::new(source, &self.features);
        let (Some(name), Some(grammar)) = (&self.start, &mut reading.grammar) else {
            return Ok(reading);
        };
        let rules =
            || grammar.rule_ids().filter(|&rule| grammar[rule].origin == RuleOrigin::Written);
        if let Some(rule) =
            rules().find(|&rule| [name, &format!("<{name}>")].contains(&&grammar[rule].name))
        {
            reading.start_at(rule);
        } else if reading.sound_grammar().is_some() {
            return Err(unknown_start(name, reading.sound_grammar()));
        }
        Ok(reading)
    }

    pub(super) fn load(&self, path: &Path) -> Outcome<Grammar> {
        let grammar = self.reading(&read(path)?)?.into_grammar().map_err(Abort::rejecting)?;
        Ok(if self.start.is_some() { grammar.reachable() } else { grammar })
    }
}

fn unknown_start(name: &str, grammar: Option<&Grammar>) -> String {
    let rules = grammar
        .iter()
        .flat_map(|grammar| &grammar.rules)
        .filter(|rule| rule.origin == RuleOrigin::Written);
    let names = Vec::from_iter(rules.map(|rule| rule.name.as_str()));
    let advice = match nearest(name, names.iter().copied()) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => format!("it has {}", all_of(&names)),
    };
    format!("the grammar has no rule {}; {advice}", quoted(name))
}

/// Whether the grammar leaves it to some other lexer to say what its terminals are.
pub(super) fn lacks_lexer(grammar: &Grammar) -> bool {
    grammar.notation != Notation::Jflap
        && matches!(grammar.lexing, crate::lab::grammar::Lexing::Names)
}
