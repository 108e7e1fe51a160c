//! `terp completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::{Cli, Common};
use super::output::Output;
use super::{Outcome, Status};

pub(super) fn completions(shell: Shell, common: &Common) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "terp", &mut script);
    Output::open(common, [])?.answer(&String::from_utf8_lossy(&script), Status::Success)
}
