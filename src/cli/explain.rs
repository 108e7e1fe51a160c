//! `terp explain`

use clap::Args;

use super::options::Common;
use super::outcome::{Outcome, Status};
use super::output::Output;
use crate::diagnostic::Code;
use crate::diagnostic::wording::{nearest, quoted};

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// The name between the brackets of `error[...]`; with none, all are listed
    code: Option<String>,
}

pub(super) fn explain(args: &ExplainArgs, common: &Common) -> Outcome {
    let text = match &args.code {
        Some(name) => {
            let code = find(name)?;
            format!("{}\n\n{}\n", code.name(), code.explanation())
        }
        None => list(),
    };
    Output::open_text(common, [])?.answer(&text, Status::Success)
}

fn find(given: &str) -> Result<Code, String> {
    // It may have been copied with its surroundings, as `error[code]:`.
    let inside = given.split(['[', ']']).nth(1).unwrap_or(given);
    let name = inside.to_lowercase().replace('_', "-");
    Code::ALL.iter().copied().find(|code| code.name() == name).ok_or_else(|| {
        let advice = match nearest(&name, Code::ALL.iter().map(|code| code.name())) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`terp explain` lists them".into(),
        };
        format!("there is no code {}; {advice}", quoted(given))
    })
}

fn list() -> String {
    let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or(0);
    let mut lines = Vec::from_iter(
        Code::ALL.iter().map(|code| format!("{:width$}  {}\n", code.name(), code.summary())),
    );
    lines.sort_unstable();
    lines.concat()
}
