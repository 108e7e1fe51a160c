//! Which notation a file is in. The text decides, so that what a command prints can be saved under any name.

use super::lexer_file::is_antlr;
use super::textbook::{Arrow, first_arrow};
use super::yacc::lexer::{self, Kind};
use super::yacc::parser::is_only_menhirs;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::Tool;
use crate::source::Source;
use crate::syntax::pasted::visible_start;

/// The notations that one reader takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    Lalrpop,
    Textbook,
    Jflap,
    Yacc,
    Antlr,
}

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().split(['\n', '\r']).map(str::trim)
}

fn has_extension(source: &Source, extensions: &str) -> bool {
    let own = source.name().rsplit_once('.').unwrap_or_default().1;
    extensions.split(' ').any(|extension| own.eq_ignore_ascii_case(extension))
}

/// The error names a notation that we know and do not read.
pub(super) fn family(source: &Source) -> Result<Family, Box<Diagnostic>> {
    let is_header = |line: &str| {
        let rest = line.strip_prefix("grammar").map(str::trim_start);
        line.contains("grammar;") && !line.starts_with(['#', '/']) && first_arrow(line).is_none()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([';', '<', '(']))
    };
    let arrows = || lines(source).filter(|line| !line.contains("=>")).filter_map(first_arrow);
    let has_rule = arrows().any(|arrow| !arrow.is_weak());
    let is_divided = lines(source).any(|line| line.starts_with("%%") && !line.starts_with("%%%"))
        || source.text().contains(" %% ");
    let is_declared = lines(source)
        .any(|line| ["%token", "%{", "%left", "%start"].iter().any(|it| line.starts_with(it)));
    let is_xml =
        ["<?xml", "<!--", "<structure"].iter().any(|it| visible_start(source).starts_with(it));
    Ok(
        if is_xml && (!has_rule || source.text().contains("<structure"))
            || !has_rule && has_extension(source, "jff jflap")
        {
            Family::Jflap
        } else if has_extension(source, "g4") && !has_rule || !is_divided && is_antlr(source) {
            Family::Antlr
        } else if is_divided && is_for_grmtools(source) {
            return Err(refusal(source, "a grammar for grmtools, with `Rule -> Type:`").into());
        } else if is_divided && (is_declared || !has_rule)
            || !has_rule && has_extension(source, "y yy ypp mly")
        {
            Family::Yacc
        } else if lines(source).any(is_header) || !has_rule && has_extension(source, "lalrpop") {
            Family::Lalrpop
        } else if let Some(name) = unread_notation(source, has_rule, arrows().all(Arrow::is_weak)) {
            return Err(refusal(source, name).into());
        } else if is_declared
            && !has_rule
            && lines(source).any(|line| line.starts_with("%token") || line.starts_with("%{"))
        {
            Family::Yacc
        } else {
            Family::Textbook
        },
    )
}

fn refusal(source: &Source, name: &str) -> Diagnostic {
    let message = format!("this is {name}, which terp does not read");
    Diagnostic::syntax(Code::ForeignSyntax, source.character_at(0), message)
        .note("it reads BNF, EBNF, LALRPOP, Yacc, Bison, ocamlyacc, Menhir, ANTLR 4 and JFLAP")
}

/// Whether its first rule has a type of Rust's between its name and its `:`.
fn is_for_grmtools(source: &Source) -> bool {
    let tokens = lexer::lex(source, Tool::Bison).tokens;
    let first = tokens.iter().skip_while(|token| token.kind != Kind::Divider).nth(1);
    first.is_some_and(|name| {
        let rest = &source.text()[name.span.end()..];
        let is_typed = rest.trim_start().starts_with("->")
            || source.slice(name.span).ends_with('-') && rest.starts_with('>');
        is_typed && rest.lines().take(2).any(|line| line.contains(':'))
    })
}

fn unread_notation(source: &Source, has_rule: bool, is_weak: bool) -> Option<&'static str> {
    let any = |test: &dyn Fn(&str) -> bool| lines(source).any(test);
    let named = |extensions| !has_rule && has_extension(source, extensions);
    let is_abnf = |line: &str| {
        let words = line.split(['"', ';']).next().unwrap_or_default().split([' ', '(', '[']);
        line.contains('=')
            && words.into_iter().any(|word| {
                word == "=/"
                    || word.starts_with("%x")
                    || word.starts_with("1*")
                    || word.strip_prefix('*').is_some_and(|it| it.starts_with(char::is_alphabetic))
            })
            || line.contains(" *(") && line.contains(" = ") && !line.ends_with([';', '.'])
    };
    let is_pest = |line: &str| {
        let body = line.split_once('=').map_or("", |(_, body)| body.trim_start());
        ["_{", "@{", "${", "!{"].iter().any(|it| body.starts_with(it))
            || body.starts_with('{') && body.contains(" ~ ")
    };
    let is_lark = |line: &str| {
        line.starts_with("%import")
            || line.strip_prefix("%ignore").is_some_and(|it| {
                !it.trim_start().starts_with('/') || has_extension(source, "lark")
            })
            || line.strip_prefix('?').and_then(first_arrow).is_some()
    };
    let has_bars = source.text().contains(" | ") && !source.text().contains(" / ");
    let is_peg =
        |line: &str| matches!(line.split_whitespace().nth(1), Some("<-" | "←")) && !has_bars;
    let has_actions =
        any(&|line| line.contains("{ return ")) && any(&|line| line.starts_with("/ "));
    [
        ("a pest grammar", named("pest") || is_weak && any(&is_pest)),
        (
            "a Lark grammar",
            named("lark") || any(&is_lark) && (is_weak || has_extension(source, "lark")),
        ),
        (
            "a parsing expression grammar (PEG)",
            named("peg pegjs peggy leg")
                || has_actions
                || lines(source).filter(|line| is_peg(line)).count() > 2 * usize::from(has_rule),
        ),
        ("ABNF", named("abnf") || is_weak && any(&|line| is_abnf(line) && !line.contains("= /"))),
    ]
    .into_iter()
    .find_map(|(name, is_it)| is_it.then_some(name))
}

/// A `.mly` file is ocamlyacc's unless it has something that only Menhir takes.
pub(super) fn tool(source: &Source) -> Tool {
    let has = |signs: &[&str]| signs.iter().any(|sign| source.text().contains(sign));
    let is_c = has(&["$$", "%union", "#include", "%define", "%empty", "%expect"])
        || has_extension(source, "y yy ypp");
    let is_ocaml = has(&[
        "%inline",
        "%start <",
        "%start<",
        "open ",
        "(*",
        "%type <Ast",
        "%token <int>",
        "%token <string>",
    ]) && has(&["%start"]);
    if !has_extension(source, "mly") && (is_c || !is_ocaml) {
        return Tool::Bison;
    }
    let lexed = lexer::lex(source, Tool::Menhir);
    let text = |at: usize| lexed.tokens.get(at).map_or("", |token| source.slice(token.span));
    let mut is_in_rules = false;
    let mut lacks_action = false;
    let has_own_token = lexed.tokens.iter().enumerate().any(|(at, token)| {
        let shares_action = token.kind == Kind::Bar && lacks_action;
        is_in_rules |= token.kind == Kind::Divider;
        lacks_action = is_in_rules
            && (token.kind == Kind::Name || token.kind == Kind::Prec)
            && (lacks_action || token.kind == Kind::Name && text(at - 1) != "%prec");
        is_only_menhirs(token.kind)
            || shares_action
            || token.kind == Kind::String
            || token.kind == Kind::Semi && is_in_rules && lexed.tokens[at - 1].kind == Kind::Name
            || ["%parameter", "%on_error_reduce", "%attribute"].contains(&text(at))
            || text(at) == "%start" && text(at + 1).starts_with('<')
    });
    let has_own_comment =
        lexed.comments.iter().any(|&comment| source.slice(comment).starts_with("//"));
    if has_own_token || has_own_comment { Tool::Menhir } else { Tool::Ocamlyacc }
}
