//! `terp grammar parse`

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use super::GrammarArgs;
use super::args::{ParseArgs, Steps};
use super::operand::{as_built_in, lacks_lexer};
use crate::cli::args::{AstFormat, Common};
use crate::cli::input::{Origin, language_of};
use crate::cli::output::{Output, choose_format};
use crate::cli::report::{Reporter, to_stderr};
use crate::cli::{Abort, Outcome, Status};
use crate::lab::grammar::Grammar;
use crate::lab::{Borrowed, Detail, Parsed, Parser, Tokeniser, is_lr1};
use crate::source::Source;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

pub(super) fn parse(all: &GrammarArgs, args: &ParseArgs, common: &Common) -> Outcome {
    let origins = [Origin::of_path(&args.grammar), args.input.origin()];
    let from_stdin = origins.iter().filter(|origin| matches!(origin, Origin::Stdin)).count();
    if from_stdin == 2 {
        return Err(
            String::from("the grammar and the input cannot both come from standard input").into()
        );
    }
    if !args.watch {
        return parse_once(all, args, common);
    }
    if from_stdin > 0 {
        return Err(String::from(
            "`--watch` cannot read standard input again; give a file or `-e`",
        )
        .into());
    }
    let paths = Vec::from_iter(origins.iter().filter_map(|origin| origin.path()));
    let mut seen = contents(&paths);
    loop {
        if io::stdout().is_terminal() && common.output.is_none() {
            to_stderr("\x1b[H\x1b[2J");
        }
        match parse_once(all, args, common) {
            Err(Abort::ClosedPipe) => return Err(Abort::ClosedPipe),
            outcome => _ = Reporter::new(common).conclude(outcome),
        }
        to_stderr("watching for changes; Ctrl-C stops\n");
        seen = next_contents(&paths, &seen);
    }
}

type Contents = Vec<Option<Vec<u8>>>;

fn contents(paths: &[&Path]) -> Contents {
    paths.iter().map(|path| path.is_file().then(|| std::fs::read(path).ok())?).collect()
}

/// Waits for a change, and then until the editor has finished saving.
fn next_contents(paths: &[&Path], seen: &Contents) -> Contents {
    let mut last = seen.clone();
    loop {
        std::thread::sleep(WATCH_INTERVAL);
        let now = contents(paths);
        if now == last && now != *seen {
            return now;
        }
        last = now;
    }
}

fn parse_once(all: &GrammarArgs, args: &ParseArgs, common: &Common) -> Outcome {
    let format = choose_format(args.format, common, AstFormat::Tree)?;
    let grammar = all.load(&args.grammar)?;
    let parser = Parser::new(&grammar).map_err(Abort::rejecting)?;
    let source = args.input.origin().read()?;
    let parsed = parser
        .parse(&tokeniser(&grammar, &source, args, common)?, &source)
        .map_err(Abort::rejecting)?;
    Reporter::new(common).report(parsed.ambiguity().as_slice());
    let text = match args.steps {
        Some(steps) => {
            show_steps(&parsed, steps == Steps::Lr || (steps == Steps::Auto && is_lr1(&grammar)))
        }
        None => format
            .render(&source, &parsed.terms(if args.full { Detail::Full } else { Detail::Usual })),
    };
    let mut output =
        Output::open(common, [&*args.grammar].into_iter().chain(args.input.origin().path()))?;
    output.write(&text)?;
    if args.watch {
        output.flush()?;
    }
    output.finish(Status::Success)
}

/// With no `--lexer`, a file's extension may name one. So may a built-in grammar, for a text that
/// is not the names of its terminals.
fn tokeniser<'a>(
    grammar: &'a Grammar,
    source: &Source,
    args: &ParseArgs,
    common: &Common,
) -> Outcome<Tokeniser<'a>> {
    let of_file = args.input.origin().path().and_then(language_of).filter(|_| lacks_lexer(grammar));
    let own = as_built_in(&args.grammar).and_then(|grammar| grammar.language);
    let with = |language: Option<_>| {
        let borrowed = language.map(|language| Borrowed { language, mode: common.mode() });
        Tokeniser::new(grammar, borrowed).map_err(Abort::rejecting)
    };
    match args.lexer.lexer.or(common.lang).or(of_file.map(|language| own.unwrap_or(language))) {
        None if own.is_some() && with(None)?.terminals(source.text()).is_none() => with(own),
        language => with(language),
    }
}

fn show_steps(parsed: &Parsed<'_>, is_bottom_up: bool) -> String {
    let tables = parsed.trees.iter().map(|tree| match is_bottom_up {
        true => parsed.shifts_and_reductions(tree),
        false => parsed.leftmost_derivation(tree),
    });
    Vec::from_iter(tables).join("\n")
}
