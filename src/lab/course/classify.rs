//! Which classes a grammar is in, and an input that shows why it is not in the others.

use serde_json::{Map, json};

use super::ParserKind;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{clipped, quoted};
use crate::draw::table::table;
use crate::lab::dots::Analysis;
use crate::lab::frontier::DijkstraQueue;
use crate::lab::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::lab::lr::{Obstacle, obstacle};
use crate::lab::parse::earley::{Chart, ColumnId};
use crate::lab::sets::end_last;
use crate::lab::shortest::Shortest;
use crate::lab::top_down::{Clash, TopDown};

/// In items tried, to finish an input.
const COMPLETION_LIMIT: usize = 5_000_000;
/// In characters.
const LONGEST_SHOWN: usize = 200;

struct Reason {
    words: String,
    /// `None` where the conflict is in a rule that no input reaches.
    input: Option<String>,
    is_ambiguity: bool,
}

impl Reason {
    fn sentence(&self) -> String {
        let input = self.input.as_ref().map(|it| format!("; try {}", shown(it)));
        format!("{}{}", self.words, input.unwrap_or_default())
    }
}

/// What a task may ask of a grammar, beside its language.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Requirement {
    Unambiguous,
    Ll1,
    Slr1,
    Lalr1,
    Lr1,
}

#[derive(serde::Serialize)]
pub(crate) struct Flaw {
    pub lacks: Requirement,
    /// Ambiguity cannot always be decided.
    #[serde(rename = "certain")]
    pub is_certain: bool,
    pub message: String,
}

pub(crate) fn flaws(
    grammar: &Grammar,
    samples: &[String],
    required: &[Requirement],
) -> Result<Vec<Flaw>, Box<Diagnostic>> {
    let mut flaws = Vec::new();
    for &lacks in required {
        let kind = match lacks {
            Requirement::Ll1 => ParserKind::Ll1,
            Requirement::Slr1 => ParserKind::Slr1,
            Requirement::Lalr1 => ParserKind::Lalr1,
            Requirement::Lr1 | Requirement::Unambiguous => ParserKind::Lr1,
        };
        let Some(reason) = reason(grammar, samples, kind)? else { continue };
        let is_certain = lacks != Requirement::Unambiguous || reason.is_ambiguity;
        let message = match lacks {
            _ if !is_certain => "it is not proven unambiguous: it is not LR(1), but a bounded search found no input with two trees".into(),
            Requirement::Unambiguous => reason.sentence(),
            _ => format!("it is not {}: {}", kind.name(), reason.sentence()),
        };
        flaws.push(Flaw { lacks, is_certain, message });
    }
    Ok(flaws)
}

pub(crate) struct Classes {
    /// One for each of `ParserKind::ALL`.
    reasons: Vec<Option<Reason>>,
    has_precedence: bool,
}

impl Classes {
    /// `samples` has the text of each terminal.
    pub fn new(grammar: &Grammar, samples: &[String]) -> Result<Self, Box<Diagnostic>> {
        let reasons = ParserKind::ALL
            .map(|kind| reason(grammar, samples, kind))
            .into_iter()
            .collect::<Result<_, _>>()?;
        Ok(Self { reasons, has_precedence: !grammar.policy.precedences.is_empty() })
    }

    fn each(&self) -> impl Iterator<Item = (ParserKind, &Option<Reason>)> {
        ParserKind::ALL.into_iter().zip(&self.reasons)
    }

    pub fn text(&self) -> String {
        let rows = self.each().map(|(kind, reason)| match reason {
            None => vec![kind.name().into(), "yes".into()],
            Some(reason) => vec![kind.name().into(), "no".into(), reason.sentence()],
        });
        let note =
            "\nThese are the classes of its rules alone, without its precedence declarations.\n";
        table(&Vec::from_iter(rows)) + if self.has_precedence { note } else { "" }
    }

    pub fn json(&self) -> String {
        let mut document = Map::from_iter(
            self.each().map(|(kind, reason)| (kind.key().into(), json!(reason.is_none()))),
        );
        let reasons = self.each().filter_map(|(kind, reason)| {
            reason
                .as_ref()
                .map(|it| (kind.key().into(), json!({ "reason": it.words, "input": it.input })))
        });
        document.insert("reasons".into(), Map::from_iter(reasons).into());
        format!("{}\n", json!(document))
    }
}

/// Why a grammar is not in a class, if it is not.
fn reason(
    grammar: &Grammar,
    samples: &[String],
    kind: ParserKind,
) -> Result<Option<Reason>, Box<Diagnostic>> {
    let analysis = Analysis::new(grammar.productive());
    let text =
        |tokens: &[TerminalId]| Vec::from_iter(tokens.iter().map(|it| &*samples[it.0])).join(" ");
    let reason = |obstacle| match obstacle {
        Obstacle::Ambiguous(sentence) => Reason {
            words: "the grammar is ambiguous: the input has two trees".into(),
            input: Some(text(&sentence)),
            is_ambiguity: true,
        },
        Obstacle::Choice { read, next, words } => {
            let place = if read.is_empty() {
                "at the start".into()
            } else {
                format!("after {}", shown(&text(&read)))
            };
            let ahead = match next {
                None => String::new(),
                Some(TerminalId::END) => " with nothing to come".into(),
                Some(next) => format!(" with {} next", quoted(&samples[next.0])),
            };
            Reason {
                words: format!("{place}{ahead}, {words}"),
                input: completed(&analysis, read, next).map(|it| text(&it)),
                is_ambiguity: false,
            }
        }
    };
    let obstacle = match kind.lr() {
        Some(kind) => obstacle(grammar, kind)?,
        None => top_down_obstacle(&TopDown::new(&grammar.of_first_start().without_actions())),
    };
    Ok(obstacle.map(reason))
}

fn shown(input: &str) -> String {
    if input.is_empty() {
        "the empty input".into()
    } else {
        format!("`{}`", clipped(input, LONGEST_SHOWN))
    }
}

/// A shortest sentence that begins with some tokens, and then with another if any does.
fn completed(
    analysis: &Analysis,
    mut tokens: Vec<TerminalId>,
    next: Option<TerminalId>,
) -> Option<Vec<TerminalId>> {
    let mut chart = Chart::new(analysis, COMPLETION_LIMIT);
    let mut column =
        tokens.iter().try_fold(ColumnId::default(), |column, &next| chart.advance(column, next))?;
    if let Some((next, later)) = next
        .filter(|&it| it != TerminalId::END)
        .and_then(|it| Some((it, chart.advance(column, it)?)))
    {
        tokens.push(next);
        column = later;
    }
    tokens.extend(chart.completion(column)?);
    Some(tokens)
}

fn top_down_obstacle(top_down: &TopDown) -> Option<Obstacle> {
    let (grammar, shortest) = (&top_down.grammar, Shortest::new(&top_down.grammar));
    let Clash { productions, terminals } = top_down.clashes().into_iter().next()?;
    let (pair, next) = ([productions[0], productions[1]], end_last(terminals.into_iter())[0]);
    let rule = grammar[pair[0]].rule;
    let begins = |id: ProductionId| {
        top_down
            .sets
            .of_suffixes(&grammar[id].symbols)
            .pop()
            .is_some_and(|(first, _)| first.contains(next.0))
    };
    let must_follow = !pair.into_iter().all(begins);
    let recurs = pair
        .iter()
        .any(|&id| top_down.sets.leading(&grammar[id].symbols).contains(&Symbol::Rule(rule)));
    let why = match (recurs, must_follow) {
        (true, _) => "is left recursive",
        (false, true) => "can be empty, and followed by that",
        (false, false) => "can begin so in two ways",
    };
    let [one, other] = pair.map(|id| grammar.spell_production(id));
    let words =
        format!("both `{one}` and `{other}` fit, since {} {why}", quoted(&grammar[rule].name));
    let read = way_to(top_down, &shortest, rule, must_follow.then_some(next))
        .and_then(|it| shortest.sentence(grammar, &it));
    Some(Obstacle::Choice { read: read.unwrap_or_default(), next: Some(next), words })
}

/// The shortest symbols that can stand before a rule, where a terminal can come after it.
fn way_to(
    top_down: &TopDown,
    shortest: &Shortest,
    target: RuleId,
    follower: Option<TerminalId>,
) -> Option<Vec<Symbol>> {
    let grammar = &top_down.grammar;
    let mut frontier = DijkstraQueue::new([(
        0,
        (grammar.starts[0], follower.is_none_or(|it| it == TerminalId::END)),
    )]);
    loop {
        let (cost, (rule, is_followed), visit) = frontier.pop()?;
        if rule == target && is_followed {
            return Some(frontier.moves_to(visit).concat());
        }
        for symbols in grammar.alternatives(rule).map(|it| &it.symbols[..]) {
            let mut length = 0;
            for (at, (first, is_nullable)) in
                top_down.sets.of_suffixes(symbols).into_iter().rev().skip(1).enumerate()
            {
                if let Symbol::Rule(part) = symbols[at] {
                    let is_followed = follower.is_none_or(|it| first.contains(it.0))
                        || is_nullable && is_followed;
                    frontier.push(cost + length, (part, is_followed), visit, &symbols[..at]);
                }
                let Some(own) = shortest.length(symbols[at]) else { break };
                length += u64::from(own);
            }
        }
    }
}
