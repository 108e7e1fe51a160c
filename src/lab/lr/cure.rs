//! What to do about a conflict, in the terms of the grammar's own notation.

use super::automaton::Automaton;
use super::cause::Cause;
use super::conflict::OtherAction;
use super::kind::Kind;
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Certainty, Diagnostic, Edit};
use crate::lab::grammar::{
    Grammar, Notation, Origin, ProductionId, RuleId, Symbol, TerminalId, Tool,
};
use crate::lab::precedence::Precedence;
use crate::lab::sets::members;

/// How a notation marks a rule to be inlined, if it can.
pub(super) fn inline_mark(notation: Notation) -> Option<&'static str> {
    match notation {
        Notation::Lalrpop => Some("#[inline]\n"),
        Notation::Yacc(Tool::Menhir) => Some("%inline "),
        _ => None,
    }
}

/// `inlining` is a rule that, if it is inlined, has this conflict no more.
pub(super) fn with_cure(
    error: Diagnostic,
    automaton: &Automaton<'_>,
    cause: &Cause<'_>,
    inlining: Option<RuleId>,
) -> Diagnostic {
    let (grammar, conflict) = (&automaton.analysis.grammar, cause.conflicts[0]);
    let mut error = error.note(general(grammar, cause.kind, automaton.productions(conflict)));
    if let Some(tool) = grammar.notation.tool() {
        let (name, is_shift) =
            (grammar.notation.name(), matches!(conflict.rival, OtherAction::Shift(_)));
        let is_ambiguous = cause.example.as_ref().is_some_and(|example| example.is_ambiguous);
        if let Some(next) = members(&conflict.terminals)
            .next()
            .filter(|&next| is_shift && is_ambiguous && next != TerminalId::END)
        {
            if matches!(cause.kind, Kind::Precedence(_)) {
                error.notes.pop();
            }
            error = error.note(declaration(grammar, tool, cause.kind, conflict.reduction, next));
        }
        error = error.note(match is_shift {
            true => format!("{name} calls this a shift/reduce conflict, and its parser goes on"),
            false => format!("{name} calls this a reduce/reduce conflict, and its parser takes what is written first"),
        });
    }
    let (Some(rule), Some(mark)) = (inlining, inline_mark(grammar.notation)) else { return error };
    let title =
        format!("`{}` on {} removes this conflict", mark.trim(), quoted(&grammar[rule].name));
    error.fix(Certainty::Guess, title, vec![Edit::replace(grammar[rule].span.before(), mark)])
}

fn general(grammar: &Grammar, kind: Kind, productions: [ProductionId; 2]) -> String {
    let name = |rule: RuleId| quoted(grammar.written_name(rule));
    let mark = inline_mark(grammar.notation).map(str::trim);
    match kind {
        Kind::Repeated(first, second) if first == second => {
            "this alternative is repeated when its optional parts are written out: leave one way to match each row of symbols".into()
        }
        Kind::Repeated(..) => "an alternative is repeated: remove one of the two".into(),
        Kind::DanglingElse(rule) => format!(
            "this is the dangling else: close the construct with a keyword, or split {} into a matched rule, which always has the second part, and an unmatched one",
            name(rule)
        ),
        Kind::DanglingItem(rule) => format!(
            "this is the dangling else: where one such {} stands inside another, the next item may belong to either. Close the construct with a keyword, or allow the inner one only in brackets",
            name(rule)
        ),
        Kind::Precedence(operand) if grammar.notation == Notation::Lalrpop => levels(grammar, operand, productions),
        Kind::Precedence(_) => "nothing settles precedence or associativity: give each level of operators a rule that recurs on one side only, as in `E -> E + T | T`".into(),
        Kind::Lists(_) => "a list of lists with no separator can be cut in several places: put a separator between the items, or make sure that no item is empty or can run on into the next".into(),
        Kind::Overlap(rule) => format!("two ways through {} match the same tokens: change one so that they share no sentence", name(rule)),
        Kind::OptionalPrefix(rule) => format!(
            "{} is an optional prefix, and the parser must say whether it is there too soon: {}write each alternative with it and without it",
            name(rule),
            match grammar.notation {
                Notation::Lalrpop => "use `?` or `#[inline]`, or ",
                Notation::Yacc(Tool::Menhir) => "use `ioption` or `%inline`, or ",
                Notation::Ebnf => "use `[ ]` in its place, or ",
                _ => "",
            }
        ),
        Kind::Lookahead(rule) if grammar.is_recursive(rule) => format!(
            "the parser must end {} before it sees what decides, which may lie any distance ahead: mark the place with a token, or let the two choices share one rule",
            name(rule)
        ),
        Kind::Lookahead(rule) => format!(
            "the parser must choose {} before it sees what decides: {}, or let the two choices share one rule for as long as they read the same tokens",
            name(rule),
            mark.map_or("write its alternatives out where it is used".into(), |mark| format!("put the choice off with `{mark}`"))
        ),
        Kind::Action(_) => "an action in the middle of an alternative commits the parser to it: move the action past the token that decides".into(),
        Kind::Merged(_) => match grammar.notation.tool() {
            Some(Tool::Bison) => "LALR(1) forgets how the input began: `%define lr.type ielr` makes Bison remember".into(),
            Some(_) => "LALR(1) forgets how the input began: Menhir takes the same file, and remembers".into(),
            None => "if the generator reports a conflict, build with `LALRPOP_LANE_TABLE=disabled`: its lane tables refuse some grammars of this kind".into(),
        },
    }
}

fn levels(grammar: &Grammar, operand: RuleId, productions: [ProductionId; 2]) -> String {
    let name = grammar.written_name(operand);
    let is_level = |rule: RuleId| matches!(grammar[rule].origin, Origin::Level(_));
    if !grammar.rule_ids().any(|rule| is_level(rule) && grammar.written_name(rule) == name) {
        return r#"nothing settles precedence or associativity: give each level of operators a rule that recurs on one side only, or use `#[precedence(level="1")]` and `#[assoc(side="left")]`"#.into();
    }
    let is_elsewhere = |&id: &ProductionId| {
        let mut uses = grammar[id].symbols.iter().zip(&grammar[id].spans);
        let is_inlined = uses.any(|(&symbol, &span)| {
            symbol == Symbol::Rule(operand) && !grammar.source.slice(span).contains(name)
        });
        is_inlined || grammar.written_name(grammar[id].rule) != name
    };
    let name = quoted(name);
    match productions.iter().any(is_elsewhere) {
        true => format!(
            "levels do not reach into a macro's body or another rule, where {name} means the loosest level: write the alternative out in {name}, or pass each operand to the macro as an argument"
        ),
        false => format!(
            "the levels of {name} leave this open: give its binary operators an `#[assoc(side=\"left\")]` or `\"right\"`, and keep prefix, postfix and binary operators on levels of their own"
        ),
    }
}

/// The declarations that would settle a conflict between a reduction and a token.
fn declaration(
    grammar: &Grammar,
    tool: Tool,
    kind: Kind,
    reduction: ProductionId,
    next: TerminalId,
) -> String {
    let spell = |terminal| grammar.spell(Symbol::Terminal(terminal));
    let (token, production) = (spell(next), &grammar[reduction]);
    let last = production
        .symbols
        .iter()
        .rev()
        .find_map(|symbol| symbol.terminal())
        .filter(|_| production.precedence.is_none());
    let is_ranked = [grammar.precedence_of(reduction), grammar.precedence_of_terminal(next)]
        .map(|it| it != Precedence::Missing);
    let own = last.map_or("LOW".into(), spell);
    match (kind, is_ranked, last) {
        (_, [true, true], _) => format!(
            "`%precedence` gives no associativity: declare `{token}` with `%left`, `%right` or `%nonassoc`"
        ),
        (Kind::Precedence(_), [false, _], None)
            if production.symbols.len() == 3 && production.precedence.is_none() =>
        {
            format!(
                "an alternative has the precedence of its last token, and this has none: {}write it out for each operator, and declare those with `%left` or `%right`",
                if tool == Tool::Menhir { "mark the rule of operators `%inline`, or " } else { "" }
            )
        }
        (Kind::Precedence(_), [false, is_next_ranked], None) => format!(
            "this alternative has no token to give it a precedence: declare a name with `%left` or `%right`, and end the alternative with `%prec` and that name{}",
            if is_next_ranked { String::new() } else { format!("; declare `{token}` too") }
        ),
        (Kind::Precedence(_), _, _) if own == token => format!(
            "nothing settles associativity: declare `%left {token}`, or `%right` or `%nonassoc`"
        ),
        (Kind::Precedence(_), _, _) => {
            let lacking =
                [own, token].into_iter().zip(is_ranked).filter(|(_, is_ranked)| !is_ranked);
            let lacking =
                Vec::from_iter(lacking.map(|(token, _)| format!("`{token}`"))).join(" and ");
            format!(
                "nothing settles precedence: declare {lacking} with `%left`, `%right` or `%nonassoc`, a line for each level and the loosest first"
            )
        }
        _ if last.is_some() && own != token => format!(
            "or to have the parser go on, give `{token}` a higher precedence than `{own}`: `%nonassoc {own}`, and on a later line `%nonassoc {token}`"
        ),
        _ => format!(
            "or to have the parser go on, declare `%nonassoc LOW` on a line before that of `%nonassoc {token}`, and end the alternative that could end with `%prec LOW`"
        ),
    }
}
