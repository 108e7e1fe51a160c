//! How a command ends.

use crate::api::Failure;
use crate::diagnostic::Errors;

/// What a command that was carried out has to say of its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    /// The program has an error, or the answer is no.
    Rejected = 1,
    /// Some of the work could not be done, and the user has been told.
    Incomplete = 2,
}

impl Status {
    /// A verdict stands even if nobody read what was written about it.
    pub fn despite_closed_pipe(self, written: Outcome<()>) -> Outcome {
        match written {
            Ok(()) | Err(Abort::ClosedPipe) => Ok(self),
            Err(abort) => Err(abort),
        }
    }
}

/// Why a command could not be carried out.
#[derive(Debug)]
pub(super) enum Abort {
    Message(String),
    Diagnosed(Errors, Status),
    /// Whoever read our output has had enough.
    ClosedPipe,
}

impl Abort {
    /// For a command whose exit code 1 is an answer, and so cannot also mean a broken input.
    pub fn unanswered(self) -> Self {
        match self {
            Self::Diagnosed(errors, _) => Self::Diagnosed(errors, Status::Incomplete),
            other => other,
        }
    }
}

impl From<Failure> for Abort {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Diagnosed(errors) => Self::Diagnosed(errors, Status::Rejected),
            Failure::Refused(why) => Self::Message(why),
        }
    }
}

impl From<String> for Abort {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

pub(super) type Outcome<T = Status> = Result<T, Abort>;

/// The system's words for an error, less its number.
pub(super) fn reason(error: &std::io::Error) -> String {
    // Windows says so of a wildcard that has matched nothing.
    if cfg!(windows) && error.kind() == std::io::ErrorKind::InvalidFilename {
        return "no file has such a name".into();
    }
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().trim_end_matches('.').to_lowercase()
}
