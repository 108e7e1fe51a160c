//! `terp grammar`

mod args;
mod diff;
mod operand;
mod parse;

use std::path::Path;

pub(super) use args::GrammarArgs;
use args::{DrawFormat, GenerateArgs, GrammarCommand, RewriteArgs, RewriteFormat, SetsFormat};

use super::check::check_all;
use super::files::expanded;
use super::formats::{StatesFormat, TableFormat};
use super::input::Origin;
use super::options::Common;
use super::outcome::{Outcome, Status};
use super::output::{Output, choose_format, require_plain_text};
use super::report::Reporter;
use crate::api::{Document, Grammar, Notation, Rewrite, Work};

pub(super) fn grammar(args: &GrammarArgs, common: &Common) -> Outcome {
    let (input, text) = match &args.command {
        GrammarCommand::Check { grammars, verdict } => {
            let grammars = expanded(grammars);
            let origins = Vec::from_iter(grammars.iter().map(|path| Ok(Origin::of_path(path))));
            return check_all((None, &[]), &origins, verdict, common, &|origin| {
                args.read(origin.path().unwrap_or(Path::new("-")), common).map(Document::grammar)
            });
        }
        GrammarCommand::Parse(parse) => return parse::parse(args, parse, common),
        GrammarCommand::Tokens(tokens) => return parse::tokens(args, tokens, common),
        GrammarCommand::Generate(generate) => return self::generate(args, generate, common),
        GrammarCommand::Diff(diff) => return diff::diff(args, diff, common),
        GrammarCommand::Show { name } => {
            require_plain_text(common)?;
            (None, Grammar::built_in(name)?.source().text().into())
        }
        GrammarCommand::Sets { grammar, format } => {
            let sets = args.load_for(Work::Sets, grammar, common)?.sets()?;
            match choose_format(*format, common, SetsFormat::Table)? {
                SetsFormat::Table => (Some(grammar), sets.to_string()),
                SetsFormat::Json => (Some(grammar), sets.json()),
            }
        }
        GrammarCommand::Classify { grammar, format } => {
            let classes = args.load_for(Work::Parser, grammar, common)?.classify()?;
            match choose_format(*format, common, SetsFormat::Table)? {
                SetsFormat::Table => (Some(grammar), classes.text()),
                SetsFormat::Json => (Some(grammar), classes.json()),
            }
        }
        GrammarCommand::Table { grammar, kind, format } => {
            let format = choose_format(*format, common, TableFormat::Table)?;
            (
                Some(grammar),
                args.load_for(Work::Parser, grammar, common)?
                    .table((*kind).into(), format.into())?,
            )
        }
        GrammarCommand::States { grammar, kind, format } => {
            let format = choose_format(*format, common, StatesFormat::Text)?;
            (
                Some(grammar),
                args.load_for(Work::Parser, grammar, common)?
                    .states((*kind).into(), format.into())?,
            )
        }
        GrammarCommand::Rewrite(rewrite) => {
            (Some(&rewrite.grammar), self::rewrite(args, rewrite, common)?)
        }
        GrammarCommand::Draw { grammar, format } => {
            let DrawFormat::Svg = choose_format(*format, common, DrawFormat::Svg)?;
            (Some(grammar), args.load(grammar, common)?.draw()?)
        }
    };
    Output::open(common, input.into_iter().flat_map(|path| args.files(path)))?
        .answer(&text, Status::Success)
}

fn generate(all: &GrammarArgs, args: &GenerateArgs, common: &Common) -> Outcome {
    let grammar = all.load_for_text(&args.grammar, common)?;
    let sentences = grammar.generate(args.seed, args.max_length)?;
    let mut output = Output::open_text(common, all.files(&args.grammar))?;
    for sentence in sentences.take(args.count) {
        output.line(&sentence?)?;
    }
    output.finish(Status::Success)
}

fn rewrite(all: &GrammarArgs, args: &RewriteArgs, common: &Common) -> Outcome<String> {
    let grammar = all.load_for(
        if args.chomsky { Work::Chomsky } else { Work::Rewrite },
        &args.grammar,
        common,
    )?;
    let own = match grammar.notation() {
        Some(Notation::Lalrpop) => RewriteFormat::Lalrpop,
        Some(Notation::Ebnf | Notation::Antlr) => RewriteFormat::Ebnf,
        _ => RewriteFormat::Cfg,
    };
    let notation = match choose_format(args.format, common, own)? {
        RewriteFormat::Cfg => Notation::Bnf,
        RewriteFormat::Ebnf => Notation::Ebnf,
        RewriteFormat::Lalrpop => Notation::Lalrpop,
    };
    let is_translation = (args.format.is_some() || common.output.is_some())
        && (notation == Notation::Ebnf
            || matches!(
                grammar.notation(),
                Some(Notation::Ebnf | Notation::Antlr | Notation::Yacc(_))
            ));
    let asked = [
        (args.no_left_recursion, Rewrite::NoLeftRecursion),
        (args.left_factor, Rewrite::LeftFactor),
        (args.no_empty && !args.chomsky, Rewrite::NoEmpty),
        (args.chomsky, Rewrite::Chomsky),
    ];
    let mut rewrites = Vec::from_iter(
        asked.into_iter().filter_map(|(is_asked, rewrite)| is_asked.then_some(rewrite)),
    );
    if rewrites.is_empty() && !is_translation {
        rewrites = vec![Rewrite::NoLeftRecursion, Rewrite::LeftFactor];
    }
    Reporter::new(common).report(&grammar.lost_in(notation));
    Ok(grammar.rewrite(&rewrites, notation)?)
}
