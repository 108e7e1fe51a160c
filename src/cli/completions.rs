//! `terp completions`

use clap::Command;
use clap_complete::Shell;

use super::options::Common;
use super::outcome::{Outcome, Status};
use super::output::Output;

pub(super) fn completions(shell: Shell, mut command: Command, common: &Common) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "terp", &mut script);
    Output::open_text(common, [])?.answer(&String::from_utf8_lossy(&script), Status::Success)
}
