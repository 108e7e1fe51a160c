//! `terp grammar`

mod args;
mod operand;
mod parse;

use std::path::{Path, PathBuf};

pub(super) use args::GrammarArgs;
use args::{DrawFormat, GenerateArgs, GrammarCommand, RewriteArgs, RewriteFormat, SetsFormat};

use super::args::{Common, Verdict};
use super::check::{Subject, check_all};
use super::input::Origin;
use super::output::{Output, choose_format};
use super::{Abort, Outcome, Status};
use crate::diagnostic::wording::{counted, visible};
use crate::lab::diff::{Comparison, Difference, compare};
use crate::lab::grammar::Notation;
use crate::lab::{
    Borrowed, Generator, Rewriter, Tokeniser, TopDown, print, railroad, unproductive,
};

/// How many tokens a generated sentence may have beyond the fewest.
const SLACK: u32 = 20;

pub(super) fn grammar(args: &GrammarArgs, common: &Common) -> Outcome {
    let answer = |inputs: &[&Path], text: &str, status| {
        Output::open(common, inputs.iter().copied())?.answer(text, status)
    };
    match &args.command {
        GrammarCommand::Show { name } => {
            answer(&[], operand::built_in_named(name)?.text, Status::Success)
        }
        GrammarCommand::Check { grammars, verdict } => check(args, grammars, verdict, common),
        GrammarCommand::Parse(parse) => parse::parse(args, parse, common),
        GrammarCommand::Generate(generate) => self::generate(args, generate, common),
        GrammarCommand::Sets { grammar, format } => {
            let sets = TopDown::new(&args.load(grammar)?);
            let text = match choose_format(*format, common, SetsFormat::Table)? {
                SetsFormat::Table => sets.table(),
                SetsFormat::Json => sets.json(),
            };
            answer(&[grammar], &text, Status::Success)
        }
        GrammarCommand::Diff { first, second, max_length } => {
            let (text, status) = diff(args, [first, second], usize::from(*max_length))?;
            answer(&[first, second], &text, status)
        }
        GrammarCommand::Rewrite(rewrite) => {
            answer(&[&rewrite.grammar], &self::rewrite(args, rewrite, common)?, Status::Success)
        }
        GrammarCommand::Draw { grammar, format } => {
            let DrawFormat::Svg = choose_format(*format, common, DrawFormat::Svg)?;
            answer(&[grammar], &railroad::svg(&args.load(grammar)?)?, Status::Success)
        }
    }
}

fn check(args: &GrammarArgs, paths: &[PathBuf], verdict: &Verdict, common: &Common) -> Outcome {
    let origins = Vec::from_iter(paths.iter().map(|path| Ok(Origin::of_path(path))));
    check_all(&origins, verdict, common, &|origin| {
        let source = operand::read(origin.path().unwrap_or(Path::new("-")))?;
        if args.start.is_some() {
            args.reading(&source)?;
        }
        Ok(Subject {
            source,
            check: Box::new(|source| args.reading(source).map(|it| it.check()).unwrap_or_default()),
        })
    })
}

fn generate(all: &GrammarArgs, args: &GenerateArgs, common: &Common) -> Outcome {
    let grammar = all.load(&args.grammar)?;
    let borrowed =
        args.lexer.lexer.or(common.lang).map(|language| Borrowed { language, mode: common.mode() });
    let tokeniser = Tokeniser::new(&grammar, borrowed).map_err(Abort::rejecting)?;
    let mut generator = Generator::new(&grammar, args.seed);
    let least = generator.least().unwrap_or(0);
    let most = args.max_length.map_or(least.min(u16::MAX.into()) + SLACK, u32::from);
    if most < least {
        return Err(format!(
            "the shortest sentence has {}, which is more than {most}",
            counted(least, "token")
        )
        .into());
    }
    let mut output = Output::open(common, [&*args.grammar])?;
    for _ in 0..args.count {
        output.line(&generator.text(&tokeniser, most)?)?;
    }
    output.finish(Status::Success)
}

fn diff(args: &GrammarArgs, paths: [&Path; 2], longest: usize) -> Outcome<(String, Status)> {
    // Exit code 1 says that they differ, so it cannot also say that one of them is broken.
    let load = |path| {
        args.load(path).map_err(|abort| match abort {
            Abort::Diagnosed(errors, _) => Abort::Diagnosed(errors, Status::Incomplete),
            other => other,
        })
    };
    let grammars = [load(paths[0])?, load(paths[1])?];
    let Comparison { difference, agreement } = compare(grammars.each_ref(), longest);
    let agreed = |length: usize| match length.checked_sub(1) {
        Some(most) => format!("they agree on every sentence of up to {}", counted(most, "token")),
        None => "they are too large to compare".into(),
    };
    let Some(Difference { side, sentence }) = difference else {
        let verdict = agreement.map_or("they accept the same sentences".into(), agreed);
        return Ok((verdict + "\n", Status::Success));
    };
    let tokeniser = Tokeniser::new(&grammars[side], None).map_err(Abort::rejecting)?;
    let words =
        Vec::from_iter(sentence.iter().map(|terminal| tokeniser.samples[terminal.0].as_str()));
    let text = tokeniser.text(&sentence, None).unwrap_or_else(|| words.join(" "));
    let note = if sentence.is_empty() { " (the empty sentence)" } else { "" };
    let mut report =
        visible(&format!("only {} accepts \"{text}\"{note}", paths[side].display())) + "\n";
    if let Some(length) = agreement.filter(|&length| length < sentence.len()) {
        report += &format!("there may be a shorter one: {}\n", agreed(length));
    }
    Ok((report, Status::Rejected))
}

fn rewrite(all: &GrammarArgs, args: &RewriteArgs, common: &Common) -> Outcome<String> {
    let grammar = all.load(&args.grammar)?;
    let own = if grammar.notation == Notation::Lalrpop {
        RewriteFormat::Lalrpop
    } else {
        RewriteFormat::Cfg
    };
    let notation = match choose_format(args.format, common, own)? {
        RewriteFormat::Cfg => Notation::Textbook,
        RewriteFormat::Lalrpop => Notation::Lalrpop,
    };
    let mut rewriter = Rewriter::new(&grammar);
    if args.no_left_recursion || !args.left_factor {
        rewriter.remove_left_recursion()?;
    }
    if args.left_factor || !args.no_left_recursion {
        rewriter.left_factor();
    }
    Ok(print(&rewriter.grammar(), notation)
        .ok_or_else(|| Box::new(unproductive(&grammar, grammar.starts[0])))?)
}
