//! `terp grammar parse`

use std::fmt::Display;

use super::args::{GrammarArgs, ParseArgs};
use crate::api::{Detail, ParserKind};
use crate::cli::formats::{Steps, TreeFormat};
use crate::cli::input::Origin;
use crate::cli::options::Common;
use crate::cli::outcome::{Outcome, Status};
use crate::cli::output::{Output, choose_format, require_plain_text};
use crate::cli::report::Reporter;

pub(super) fn parse(all: &GrammarArgs, args: &ParseArgs, common: &Common) -> Outcome {
    let origins = [Origin::of_path(&args.grammar), args.input.origin()];
    args.watch.repeat(&origins, common, || parse_once(all, args, common))
}

fn parse_once(all: &GrammarArgs, args: &ParseArgs, common: &Common) -> Outcome {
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
    let grammar = args.lexer.lend(all.load(&args.grammar, common)?, common);
    let (parser, input) = (grammar.parser()?, args.input.origin().read()?);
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
    let inputs = [&*args.grammar].into_iter().chain(args.input.origin().path());
    Output::open(common, inputs)?.answer(&shown, Status::Success)
}
