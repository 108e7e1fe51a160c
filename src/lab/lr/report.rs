//! The message for each cause of conflicts.

use super::automaton::Automaton;
use super::cause::Cause;
use super::conflict::OtherAction;
use super::cure::with_cure;
use super::example::Example;
use super::kind::Kind;
use crate::diagnostic::wording::{abridged, quoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::derivation::{Derivation, Step};
use crate::lab::grammar::{Origin, ProductionId, RuleId, Symbol, TerminalId};
use crate::lab::sets::members;
use crate::lab::tree_view::{Detail, TreeView};
use crate::source::Span;
use crate::syntax::END_OF_INPUT;
use crate::syntax::term::outline;

const MOST_OTHERS_MARKED: usize = 8;
const MOST_TOKENS_SHOWN: usize = 60;
const MOST_LINES_DRAWN: usize = 60;
const MOST_LINES_BESIDE_BRACKETS: usize = 7;
const MOST_STEPS_BRACKETED: usize = 2000;

pub(super) struct Reporter<'a> {
    pub automaton: &'a Automaton<'a>,
    /// The text of each terminal in an example.
    pub samples: &'a [String],
}

/// Where the user wrote a production.
#[derive(Clone, Copy)]
struct Blame {
    span: Span,
    /// If that is in a macro, the use of the macro in a rule.
    call: Option<Span>,
}

impl Reporter<'_> {
    /// `inlining` is a rule that, if it is inlined, has this conflict no more.
    pub fn report(&self, cause: &Cause<'_>, inlining: Option<RuleId>) -> Diagnostic {
        let (grammar, conflict) = (&self.automaton.analysis.grammar, cause.conflicts[0]);
        let productions = [conflict.reduction, self.rival(cause)];
        let tree = |side: usize| cause.example.as_ref().map(|example| &example.trees[side]);
        let blames = [0, 1].map(|side| self.blame(productions[side], tree(side)));
        let next = self.next_token(cause);
        let moment = format!("{} {next}", if next == END_OF_INPUT { "at" } else { "before" });
        let (ending, rival) = (
            self.ending(productions[0]),
            match conflict.rival {
                OtherAction::Shift(_)
                    if grammar[grammar[productions[1]].rule].origin == Origin::Whole =>
                {
                    "the input could end".into()
                }
                OtherAction::Shift(_) => "this could go on".into(),
                OtherAction::Reduce(other) => self.ending(other),
            },
        );
        let mut error = Diagnostic::meaning(
            Code::Conflict,
            grammar.place(blames[0].span),
            self.headline(cause, &next),
        );
        error = match blames[0].span == blames[1].span {
            true if ending == rival => error.marked(format!("{moment}, {ending} in two ways")),
            true => error.marked(format!("{moment}, {ending}, or {rival}")),
            false => error
                .marked(format!("{moment}, {ending}"))
                .label(blames[1].span, format!("or {rival}")),
        };
        let calls = blames.iter().filter_map(|blame| Some((blame.call?, "the macro is used here")));
        let seam = cause.example.as_ref().and_then(|example| example.seam()).filter(|(id, _)| {
            !cause.kind.has_own_cure()
                && !productions.contains(id)
                && !grammar[grammar[*id].rule].origin.is_shared()
        });
        let follows = format!("{next} can come next because of this");
        let calls =
            calls.chain(seam.map(|(id, index)| (grammar[id].spans[index], follows.as_str())));
        let others = cause.conflicts.iter().flat_map(|it| self.automaton.productions(it));
        let others = others.filter(|id| {
            !productions.contains(id) && grammar[grammar[*id].rule].origin == Origin::Written
        });
        let others =
            others.filter(|_| matches!(cause.kind, Kind::Precedence(_) | Kind::DanglingElse(_)));
        for (span, words) in
            calls.chain(others.map(|id| (grammar[id].span, "this has the same trouble")))
        {
            let is_new =
                span != error.span() && error.labels.iter().all(|label| label.place.span != span);
            if is_new && error.labels.len() <= MOST_OTHERS_MARKED {
                error = error.label(span, words);
            }
        }
        if let Some(example) = &cause.example {
            error.notes.extend(self.illustration(example));
            if example.is_ambiguous {
                let words =
                    Vec::from_iter(example.trees[0].sentence().into_iter().map(|it| self.text(it)));
                let rule = self.ambiguous_rule(example).into();
                error.detail =
                    crate::diagnostic::Detail::Ambiguity { rule, sentence: words.join(" ") };
            } else if !conflict.is_merged {
                error = error.note("a bounded search found no input with two trees");
            }
        }
        with_cure(error, self.automaton, cause, inlining)
    }

    /// Where nothing has been read yet, the alternative that has the next token says the most.
    fn rival(&self, cause: &Cause<'_>) -> ProductionId {
        let (analysis, conflict) = (self.automaton.analysis, cause.conflicts[0]);
        let is_at_start = matches!(conflict.rival, OtherAction::Shift(_))
            && analysis.grammar[conflict.reduction].symbols.is_empty();
        let taker = cause.example.as_ref().filter(|_| is_at_start).and_then(|example| {
            let tree = &example.trees[1];
            let mut leaves =
                (0..tree.steps().len()).filter(|&node| tree.production(node).is_none());
            tree.production(tree.parent(leaves.nth(example.position)?)?.0)
        });
        taker.unwrap_or_else(|| self.automaton.productions(conflict)[1])
    }

    fn ending(&self, production: ProductionId) -> String {
        let grammar = &self.automaton.analysis.grammar;
        match grammar[production].symbols[..] {
            [] if grammar[grammar[production].rule].origin == Origin::Action => {
                "this action could run".into()
            }
            [] => {
                format!("{} could be empty", quoted(&grammar[grammar[production].rule].name))
            }
            _ => "this could end".into(),
        }
    }

    /// Several uses share the rule for `X+` or for a macro, so the example says which is meant.
    fn blame(&self, production: ProductionId, tree: Option<&Derivation>) -> Blame {
        let grammar = &self.automaton.analysis.grammar;
        let origin = |id: ProductionId| grammar[grammar[id].rule].origin;
        let (mut own, mut call) =
            ((!origin(production).is_shared()).then_some(grammar[production].span), None);
        let mut is_in_macro = false;
        let node = tree.and_then(|tree| {
            Some((tree, tree.steps().position(|step| step == Step::Expand(production))?))
        });
        if let Some((tree, mut node)) = node {
            while let Some(inner) = tree
                .production(node)
                .filter(|&id| origin(id).is_shared() || origin(id) == Origin::Instance)
                && let Some((parent, index)) = tree.parent(node)
                && let Some(outer) = tree.production(parent)
            {
                is_in_macro |= origin(inner) == Origin::Instance;
                let span = Some(grammar[outer].spans[index]).filter(|_| !origin(outer).is_shared());
                (own, call, node) = (own.or(span), span.filter(|_| is_in_macro), parent);
            }
        }
        Blame { span: own.unwrap_or(grammar[production].span), call }
    }

    fn next_token(&self, cause: &Cause<'_>) -> String {
        let shown = cause
            .example
            .as_ref()
            .map(|example| example.trees[0].sentence().get(example.position).copied());
        let any = || members(&cause.conflicts[0].terminals).next().map(Symbol::Terminal);
        let next = shown.filter(|next| {
            next.is_none_or(|symbol| {
                symbol.terminal().is_some_and(|it| cause.conflicts[0].terminals.contains(it.0))
            })
        });
        match next
            .filter(|next| {
                next.is_some() || cause.conflicts[0].terminals.contains(TerminalId::END.0)
            })
            .unwrap_or_else(any)
        {
            None | Some(Symbol::Terminal(TerminalId::END)) => END_OF_INPUT.into(),
            Some(symbol) => format!("`{}`", abridged(self.text(symbol))),
        }
    }

    fn text(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.samples[terminal.0],
            Symbol::Rule(rule) => &self.automaton.analysis.grammar[rule].name,
        }
    }

    /// Some tokens in backquotes, or words for none.
    fn input(&self, symbols: &[Symbol]) -> String {
        let mut words = Vec::from_iter(
            symbols.iter().take(MOST_TOKENS_SHOWN).map(|&symbol| abridged(self.text(symbol))),
        );
        if symbols.len() > MOST_TOKENS_SHOWN {
            words.push("…".into());
        }
        if words.is_empty() { "the empty input".into() } else { format!("`{}`", words.join(" ")) }
    }

    fn headline(&self, cause: &Cause<'_>, next: &str) -> String {
        let Some(example) = &cause.example else {
            return format!("the parser cannot choose what to do before {next}");
        };
        let sentence = example.trees[0].sentence();
        if !example.is_ambiguous {
            let place = match &sentence[..example.position] {
                [] => "at the start".into(),
                before => format!("after {}", self.input(before)),
            };
            let need = if cause.conflicts[0].is_merged {
                "this grammar is LR(1) here, but not LALR(1)"
            } else {
                "more lookahead is needed"
            };
            return format!("{need}: {place}, the parser cannot choose by {next} alone");
        }
        let rule = quoted(self.ambiguous_rule(example));
        format!("{rule} is ambiguous: {} has two trees", self.input(&sentence))
    }

    fn ambiguous_rule(&self, example: &Example) -> &str {
        let [first, second] = &example.trees;
        self.text(first.symbol(&self.automaton.analysis.grammar, first.fork(second)))
    }

    fn illustration(&self, example: &Example) -> Vec<String> {
        let [first, second] = &example.trees;
        if !example.is_ambiguous {
            return vec![
                format!("the first choice is right in {}", self.input(&first.sentence())),
                format!("the second is right in {}", self.input(&second.sentence())),
            ];
        }
        let sentence = first.sentence();
        let leaves = Vec::from_iter(sentence.iter().map(|&symbol| self.text(symbol)));
        let grammar = &self.automaton.analysis.grammar;
        let terms = TreeView::contrast(
            [first, second],
            grammar,
            first.fork(second),
            Detail::Least,
            &leaves,
        );
        let pictures = terms.each_ref().map(outline);
        let bracketings = self.bracketings(example);
        let is_brief =
            pictures.iter().all(|picture| picture.lines().count() <= MOST_LINES_BESIDE_BRACKETS);
        let drawn = ["as trees", "and"]
            .iter()
            .zip(&pictures)
            .filter(|_| is_brief || bracketings.is_none())
            .map(|(title, picture)| {
                let mut lines = Vec::from_iter(picture.lines().take(MOST_LINES_DRAWN + 1));
                if let Some(last) = lines.get_mut(MOST_LINES_DRAWN) {
                    *last = "…";
                }
                format!("{title}:\n  {}", lines.join("\n  "))
            });
        let lines = bracketings
            .iter()
            .flat_map(|[one, other]| [format!("one tree:  {one}"), format!("the other: {other}")]);
        lines.chain(drawn).collect()
    }

    /// The sentence twice, with brackets around what only one tree groups. They have names where that alone
    /// shows no difference, and `None` is for where that shows none either.
    fn bracketings(&self, Example { trees, .. }: &Example) -> Option<[String; 2]> {
        let (grammar, sentence) = (&self.automaton.analysis.grammar, trees[0].sentence());
        let words = Vec::from_iter(sentence.iter().map(|&symbol| abridged(self.text(symbol))));
        let [open, close] = if words.iter().any(|word| word.contains(['[', ']'])) {
            ["⟦", "⟧"]
        } else {
            ["[", "]"]
        };
        let bracketed = |has_names: bool| {
            let groups = trees.each_ref().map(|tree| {
                let rules = (0..tree.steps().len()).filter_map(|node| {
                    Some((tree.covered(node), grammar[tree.production(node)?].rule))
                });
                let shown = rules.filter(|(range, rule)| {
                    if has_names { !grammar[*rule].origin.is_anonymous() } else { range.len() > 1 }
                });
                let mut groups = Vec::from_iter(shown.map(|(range, rule)| {
                    (range, if has_names { &*grammar[rule].name } else { "" })
                }));
                groups.dedup();
                groups
            });
            [0, 1].map(|side| {
                let own = Vec::from_iter(
                    groups[side].iter().filter(|group| !groups[1 - side].contains(group)),
                );
                let mut pieces = Vec::new();
                for at in 0..=words.len() {
                    let begun = |is_empty: bool| {
                        own.iter().filter(move |(range, _)| {
                            range.start == at && range.is_empty() == is_empty
                        })
                    };
                    pieces.extend(begun(true).map(|(_, name)| format!("{name}{open}{close}")));
                    let openers =
                        String::from_iter(begun(false).map(|(_, name)| format!("{name}{open}")));
                    let closers = close.repeat(
                        own.iter()
                            .filter(|(range, _)| range.end == at + 1 && !range.is_empty())
                            .count(),
                    );
                    pieces.extend(words.get(at).map(|word| format!("{openers}{word}{closers}")));
                }
                pieces.join(" ")
            })
        };
        let is_small = words.len() <= MOST_TOKENS_SHOWN
            && trees.iter().all(|tree| tree.steps().len() <= MOST_STEPS_BRACKETED);
        [false, true]
            .into_iter()
            .filter(|_| is_small)
            .map(bracketed)
            .find(|[one, other]| one != other)
    }
}
