//! `terp grammar parse` and `terp grammar tokens`

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::args::{GrammarArgs, ParseArgs, TokensArgs, TokensFormat};
use crate::api::{Detail, Failure, Grammar, ParserKind};
use crate::cli::files::{expanded, files_under};
use crate::cli::formats::{Steps, TreeFormat};
use crate::cli::input::Origin;
use crate::cli::options::Common;
use crate::cli::outcome::{Outcome, Status};
use crate::cli::output::{Output, choose_format, require_plain_text};
use crate::cli::pool;
use crate::cli::progress::Progress;
use crate::cli::report::{Reporter, to_stderr};
use crate::diagnostic::wording::{counted, visible};
use crate::diagnostic::{Code, Diagnostic};

pub(super) fn parse(all: &GrammarArgs, args: &ParseArgs, common: &Common) -> Outcome {
    let paths = expanded(&args.paths);
    let is_one = paths.len() < 2 && !paths.iter().any(|it| it.is_dir());
    let is_program = |file: &Path| {
        all.files(&args.grammar).all(|own| own.canonicalize().ok() != file.canonicalize().ok())
    };
    let files = Vec::from_iter(paths.iter().flat_map(|path| match path.is_dir() {
        true => files_under(path, is_program, "file"),
        false => vec![Ok(path.clone())],
    }));
    let input = match (&args.text, paths.first()) {
        (Some(text), _) => Origin::Argument(text),
        (_, Some(path)) => Origin::of_path(path),
        _ => Origin::Stdin,
    };
    let mut origins = Vec::from_iter(
        all.files(&args.grammar)
            .chain(files.iter().flatten().map(PathBuf::as_path))
            .map(Origin::of_path),
    );
    origins.extend(paths.is_empty().then_some(input));
    let read = || origins.iter().filter_map(|it| it.path());
    args.watch.repeat(&origins, common, || match is_one {
        true => parse_one(all, args, input, &Vec::from_iter(read()), common),
        false
            if args.format.is_some()
                || args.steps.is_some()
                || args.kind.is_some()
                || args.full =>
        {
            Err(String::from("a tree or its steps can be shown for only one file").into())
        }
        false => parse_many(
            &all.load_for_text(&args.grammar, common)?,
            &files,
            Output::open_text(common, read())?,
            common,
        ),
    })
}

fn parse_one(
    all: &GrammarArgs,
    args: &ParseArgs,
    input: Origin<'_>,
    read: &[&Path],
    common: &Common,
) -> Outcome {
    let format = choose_format(args.format, common, TreeFormat::Tree)?;
    let kind = args.kind.map(ParserKind::from);
    let steps = args.steps.or(kind.map(|_| Steps::Auto));
    if steps.is_some() {
        require_plain_text(common)?;
    }
    if let Some((steps, kind)) = steps.zip(kind) {
        let (fitting, name) =
            if kind == ParserKind::Ll1 { (Steps::Ll, "ll") } else { (Steps::Lr, "lr") };
        if ![Steps::Auto, fitting].contains(&steps) {
            return Err(
                format!("the steps of an {} parser are `--steps={name}`", kind.name()).into()
            );
        }
    }
    let grammar = all.load_for_text(&args.grammar, common)?;
    let (parser, input) = (grammar.parser()?, input.read()?);
    let detail = if args.full { Detail::Full } else { Detail::Usual };
    let (shown, warnings): (Box<dyn Display>, _) = match steps {
        Some(steps) => parser
            .steps(&input, steps.into(), kind)
            .map(|(tables, warnings)| (Box::new(tables.join("\n")) as _, warnings))?,
        None => parser
            .show(&input, format.into(), detail)
            .map(|(tree, warnings)| (Box::new(tree) as _, warnings))?,
    };
    Reporter::new(common).report(&warnings);
    Output::open(common, read.iter().copied())?.answer(&shown, Status::Success)
}

/// A line for each file. What is said of the grammar, and the first error in full, go to standard error once.
fn parse_many(
    grammar: &Grammar,
    files: &[Result<PathBuf, String>],
    mut output: Output,
    common: &Common,
) -> Outcome {
    let (parser, reporter) = (grammar.parser()?, Reporter::new(common));
    parser.require_lexer()?;
    let parse = |file: &Result<PathBuf, String>| {
        let source = Origin::of_path(file.as_ref().map_err(String::clone)?).read()?;
        match parser.accept(&source) {
            Ok(found) | Err(Failure::Diagnosed(found)) => Ok((source, found)),
            Err(refusal) => Err(refusal.to_string()),
        }
    };
    let (mut status, mut parsed, mut written, mut told) =
        (Status::Success, 0, Ok(()), Vec::<Diagnostic>::new());
    pool::in_order(files, Progress::new("parsing", "file", false), parse, |outcome, progress| {
        progress.erase();
        let (source, found) = match outcome {
            Ok(outcome) => outcome,
            Err(why) => {
                status = Status::Incomplete;
                return reporter.complain(&why);
            }
        };
        let (own, others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| it.primary.place.source == source);
        let line = match own.iter().find(|it| it.is_error()) {
            Some(error) => format!("{}: error: {}", error.primary.place, error.message),
            None if own.iter().any(|it| it.code == Code::AmbiguousInput) => {
                format!("{}: ok, but ambiguous", source.name())
            }
            None => format!("{}: ok", source.name()),
        };
        let advised = own.iter().find(|it| it.is_error()).filter(|it| !it.advice.is_empty());
        for new in others.iter().chain(advised) {
            if !told.iter().any(|old| old.advice == new.advice && old.code == new.code) {
                reporter.report(std::slice::from_ref(new));
                told.push(new.clone());
            }
        }
        match own.iter().any(Diagnostic::is_error) {
            true => status = status.max(Status::Rejected),
            false => parsed += 1,
        }
        if written.is_ok() {
            written = output.write_promptly(&(visible(&line) + "\n"));
        }
    });
    let status = output.finish(status.despite_closed_pipe(written)?)?;
    to_stderr(&format!("{parsed} of {} parsed\n", counted(files.len(), "file")));
    Ok(status)
}

pub(super) fn tokens(all: &GrammarArgs, args: &TokensArgs, common: &Common) -> Outcome {
    let format = choose_format(args.format, common, TokensFormat::Text)?;
    let (grammar, input) = (all.load_for_text(&args.grammar, common)?, args.input.origin());
    let tokens = grammar.tokens(&input.read()?)?;
    Reporter::new(common).report(&tokens.warnings);
    let text = if matches!(format, TokensFormat::Json) { tokens.json() } else { tokens.text() };
    Output::open(common, all.files(&args.grammar).chain(input.path()))?
        .answer(&text, Status::Success)
}
