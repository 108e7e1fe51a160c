//! The views of an automaton.

use serde::Deserialize;

use super::block::{Block, Page, WalkStep};
use crate::api::{
    Automaton, AutomatonFormat, Claim, Construction, Failure, Method, Operation, Witness,
    quoted_string,
};
use crate::diagnostic::wording::visible;

const LONGEST_WALK: usize = 500;

#[derive(Deserialize)]
#[serde(tag = "view", rename_all = "lowercase")]
pub(super) enum View {
    Nfa,
    Dfa,
    Minimal { choice: Method },
    Compare,
}

pub(super) fn show(
    automaton: &Automaton,
    view: View,
    input: &str,
    second: Option<impl FnOnce() -> Result<Automaton, Failure>>,
    page: &mut Page,
) -> Result<(), Failure> {
    let derive =
        |construction, method| automaton.derive(Operation::Same(construction), None, method);
    let [nfa, dfa, minimal] =
        [Construction::Nfa, Construction::Dfa, Construction::Minimal].map(|construction| {
            match derive(construction, None).map(|derived| derived.states()) {
                Ok(1) => "1 state".into(),
                Ok(count) => format!("{count} states"),
                Err(_) => "too many states".into(),
            }
        });
    page.add(Block::Sizes { nfa, dfa, minimal });
    let (name, construction, method) = match view {
        View::Nfa => ("NFA", Construction::Nfa, Method::Rounds),
        View::Dfa => ("DFA", Construction::Dfa, Method::Rounds),
        View::Minimal { choice } => ("Minimal DFA", Construction::Minimal, choice),
        View::Compare => {
            let Some(second) = second else {
                page.note("Type a second pattern or automaton, to see whether the two accept the same strings.");
                return Ok(());
            };
            return compare(automaton, &second()?, page);
        }
    };
    let (is_accepted, doubt) = automaton.tester().try_text(input);
    let subject = if input.is_empty() { "the empty string" } else { "the string" };
    page.verdict(
        is_accepted,
        format!("It {} {subject}", if is_accepted { "accepts" } else { "rejects" }),
    );
    page.messages(doubt.as_slice());

    let walk = derive(construction, None)?.walk(input.chars().take(LONGEST_WALK));
    let symbols = input.chars().take(LONGEST_WALK).map(|it| visible(&it.to_string())).collect();
    page.add(Block::Walk {
        symbols,
        steps: walk.into_iter().map(|(live, names)| WalkStep { live, names }).collect(),
    });
    if input.chars().count() > LONGEST_WALK {
        page.note(format!("The steps stop after {LONGEST_WALK} symbols."));
    }
    draw(automaton, construction, name, page);
    page.heading("Transitions");
    page.attempt(|page| {
        automaton.write(construction, AutomatonFormat::Table).map(|table| page.text(&table))
    });
    match derive(construction, Some(method)).map(|derived| derived.working) {
        Ok(working) if working.is_empty() => {}
        Ok(working) => {
            page.heading("Working");
            page.text(&(working.join("\n") + "\n"));
        }
        Err(_) => page.note("It has too many states for the working to be shown."),
    }
    Ok(())
}

fn draw(automaton: &Automaton, construction: Construction, name: &str, page: &mut Page) {
    match automaton.write(construction, AutomatonFormat::Svg) {
        Ok(svg) => page.picture(name, svg),
        Err(_) => page.note(format!("{name}: a picture would be too large to read.")),
    }
}

fn compare(first: &Automaton, second: &Automaton, page: &mut Page) -> Result<(), Failure> {
    let (witness, warning) = first.compare(second, Claim::Equal)?;
    match &witness {
        None => page.verdict(true, "They are equivalent"),
        Some(Witness { text, accepted_by }) => {
            let (side, text) = (accepted_by.of(["first", "second"]), quoted_string(text));
            page.verdict(false, format!("They are different: only the {side} accepts {text}"));
        }
    }
    page.messages(warning.as_slice());
    draw(first, Construction::Minimal, "Minimal DFA of the first", page);
    if witness.is_some() {
        draw(second, Construction::Minimal, "Minimal DFA of the second", page);
    }
    Ok(())
}
