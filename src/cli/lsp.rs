//! `terp lsp`

use std::io::{self, IsTerminal};
use std::path::Path;

use super::confine::read_beside;
use super::options::Common;
use super::outcome::{Abort, Outcome, Status, reason};
use super::report::to_stderr;
use crate::lsp::{Server, Stage};

pub(super) fn lsp(common: &Common) -> Outcome {
    let read = |main: &Path, path: &Path| read_beside(Some(main), path);
    if io::stdin().is_terminal() {
        to_stderr("this is a language server, for an editor to start; Ctrl-D ends it\n");
    }
    match Server::new(common.language(), common.mode(), read)
        .serve(io::stdin().lock(), io::stdout().lock())
    {
        Ok(Stage::ShutDown) => Ok(Status::Success),
        // The protocol asks for this when the client did not shut the server down.
        Ok(_) => Ok(Status::Rejected),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Abort::ClosedPipe),
        Err(error) => Err(format!("lost touch with the editor: {}", reason(&error)).into()),
    }
}
