//! The views of a grammar.

use serde::Deserialize;

use super::block::{Block, MOST_ROWS, Page};
use crate::api::{Failure, Grammar, ParserKind, StatesFormat, Steps, TableFormat, TreeFormat};
use crate::diagnostic::wording::counted;
use crate::diagnostic::{Code, Detail, Diagnostic};
use crate::source::Source;

const SENTENCES_SHOWN: usize = 24;
const SENTENCES_TRIED: usize = 100;
const CONFLICTS_SHOWN: usize = 8;

#[derive(Deserialize)]
#[serde(tag = "view", rename_all = "lowercase")]
pub(super) enum View {
    Parse,
    Steps { choice: Steps },
    Conflicts,
    Sets,
    Table { choice: ParserKind },
    States { choice: ParserKind },
    Railroad,
    Sentences,
}

pub(super) fn show(
    grammar: &Grammar,
    view: View,
    input: &str,
    page: &mut Page,
) -> Result<(), Failure> {
    let input = Source::new("input", input)?;
    let doubts = Vec::from_iter(
        grammar
            .require_sound()?
            .into_iter()
            .filter(|it| it.primary.place.source != *grammar.source()),
    );
    page.messages(&doubts);
    match view {
        View::Parse => match grammar.parse(&input) {
            Ok(parse) => {
                let is_ambiguous = parse.tree.roots().count() > 1;
                page.verdict(
                    true,
                    if is_ambiguous {
                        "Accepted, but ambiguous: it has at least two trees"
                    } else {
                        "Accepted"
                    },
                );
                page.picture("Parse tree", parse.tree.render(TreeFormat::Svg));
                page.messages(&parse.warnings);
            }
            Err(_) if input.text().is_empty() => {
                page.note("Type an input to see its tree.");
                class_and_sets(grammar, page)?;
            }
            Err(failure) => {
                page.verdict(false, "Rejected");
                return Err(failure);
            }
        },
        View::Steps { choice } => {
            let parser = grammar.parser()?;
            let (tables, warnings) = parser.steps(&input, choice, None)?;
            for (table, which) in tables.iter().zip(["One parse", "Another parse"]) {
                if tables.len() > 1 {
                    page.heading(which);
                }
                page.add(Block::Steps {
                    lines: table.lines().take(MOST_ROWS).map(String::from).collect(),
                });
                if table.lines().count() > MOST_ROWS {
                    page.note_cut();
                }
            }
            page.messages(&warnings);
        }
        View::Conflicts => conflicts(grammar, page),
        View::Sets => class_and_sets(grammar, page)?,
        View::Table { choice } => page
            .shortened(grammar.table(choice, TableFormat::Table)?.trim_end(), |text| {
                Block::Table { text }
            }),
        View::States { choice } => {
            let text = grammar.states(choice, StatesFormat::Text)?;
            if let Ok(svg) = grammar.states(choice, StatesFormat::Svg) {
                page.picture("States", svg);
            }
            page.text(&text);
        }
        View::Railroad => page.picture("Railroad diagrams", grammar.draw()?),
        View::Sentences => {
            let mut lines =
                grammar.generate(0, None)?.take(SENTENCES_TRIED).collect::<Result<Vec<_>, _>>()?;
            lines.sort_unstable_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
            lines.dedup();
            lines.truncate(SENTENCES_SHOWN);
            page.note("Some sentences of the grammar. Choose one to see its tree.");
            page.add(Block::Sentences { lines });
        }
    }
    Ok(())
}

fn class_and_sets(grammar: &Grammar, page: &mut Page) -> Result<(), Failure> {
    page.heading("Class");
    page.attempt(|page| grammar.classify().map(|classes| page.text(&classes.text())));
    page.heading("FIRST and FOLLOW");
    grammar.sets().map(|sets| page.text(&sets.to_string()))
}

fn conflicts(grammar: &Grammar, page: &mut Page) {
    let found = Vec::from_iter(grammar.check().iter().filter(|it| it.code == Code::Conflict));
    if found.is_empty() {
        page.verdict(true, "No conflicts");
        return page.messages(grammar.check());
    }
    page.verdict(false, counted(found.len(), "conflict"));
    if found.len() > CONFLICTS_SHOWN {
        page.note(format!("Here are the first {CONFLICTS_SHOWN}."));
    }
    for conflict in found.into_iter().take(CONFLICTS_SHOWN) {
        page.messages(std::slice::from_ref(conflict));
        if let Some(svg) = both_trees(grammar, conflict) {
            page.picture("Both trees", svg);
        }
    }
}

/// The sentence has two trees from the start symbol, or else from the ambiguous rule.
fn both_trees(grammar: &Grammar, conflict: &Diagnostic) -> Option<String> {
    let Detail::Ambiguity { rule, sentence } = &conflict.detail else { return None };
    let text = Source::new("input", sentence.as_str()).ok()?;
    let grammars = [Some(grammar.clone()), grammar.clone().with_start(rule).ok()];
    let mut trees = grammars.into_iter().filter_map(|it| Some(it?.parse(&text).ok()?.tree));
    trees.find(|tree| tree.roots().count() > 1).map(|tree| tree.render(TreeFormat::Svg))
}
