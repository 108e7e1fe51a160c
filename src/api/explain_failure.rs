//! What the checker can add to a failure of the parser or of a run.

use super::Program;
use crate::diagnostic::{Advice, Code, Diagnostic, Errors, Phase, Setting};
use crate::lang::Stop;

/// In bytes. A longer program fails without being checked.
const LONGEST_CHECKED: usize = 1 << 20;

impl Program {
    pub(super) fn stop_explained(&self, stop: Stop) -> Stop {
        match stop {
            Stop::Failed(errors) => Stop::Failed(self.explained(errors)),
            other => other,
        }
    }

    pub(super) fn explained(&self, mut errors: Errors) -> Errors {
        let Some(error) =
            errors.first_mut().filter(|_| self.source().text().len() <= LONGEST_CHECKED)
        else {
            return errors;
        };
        let file = error.primary.place.source.clone();
        let foreseen =
            || self.check().iter().filter(|it| it.primary.place.source.name() == file.name());
        let span = error.span();
        let is_limit = matches!(error.code, Code::DepthLimit | Code::StepLimit | Code::MemoryLimit);
        if (is_limit || error.code == Code::UnboundVariable)
            && let Some(cause) = foreseen()
                .find(|it| it.code == Code::ProcedureForMacro && (is_limit || it.span() == span))
        {
            error.notes.extend(cause.notes.clone());
        }
        match error.code {
            Code::UnboundVariable if error.fixes.is_empty() => {
                error.fixes.extend(
                    foreseen()
                        .find(|it| it.span() == span)
                        .into_iter()
                        .flat_map(|it| it.fixes.clone()),
                );
            }
            Code::DepthLimit | Code::StepLimit | Code::MemoryLimit | Code::NotAFunction => {
                let is_here = |it: &&Diagnostic| {
                    let mut places =
                        it.labels.iter().chain([&it.primary]).map(|label| label.place.span);
                    places.any(|place| place.start() < span.end() && span.start() < place.end())
                };
                let is_cause = |it: &&Diagnostic| match error.code {
                    Code::NotAFunction => matches!(
                        it.code,
                        Code::MisplacedParenthesis | Code::HiddenProcedure | Code::NotAFunction
                    ),
                    // A division is the only other reason for the second, and that has an exception.
                    _ => {
                        it.code == Code::EndlessRecursion
                            || it.code == Code::NoShortCircuit && it.exception.is_none()
                    }
                };
                if let Some(cause) = foreseen().filter(is_cause).find(is_here) {
                    if is_limit {
                        // No limit is high enough.
                        error.advice.retain(|advice| !advice.setting.is_limit());
                    }
                    let said = if cause.code == error.code {
                        &cause.notes[..]
                    } else {
                        std::slice::from_ref(&cause.message)
                    };
                    let new =
                        Vec::from_iter(said.iter().filter(|it| !error.notes.contains(it)).cloned());
                    error.notes.splice(0..0, new);
                    error.fixes.extend(cause.fixes.clone());
                }
            }
            // Only the checker judges a repair by its meaning.
            _ if error.phase == Phase::Syntax => {
                let is_of_syntax = |it: &&Diagnostic| it.phase == Phase::Syntax && it.is_error();
                let mut reread = Vec::from_iter(foreseen().filter(is_of_syntax).cloned());
                let Some(first) = reread.first_mut() else { return errors };
                // What is said of the whole file stands on its first error, of whatever phase.
                if foreseen().find(|it| it.is_error()).is_some_and(|it| it.phase != Phase::Syntax) {
                    let is_of_file = |it: &Advice| matches!(it.setting, Setting::Language(_));
                    if !first.advice.iter().any(is_of_file) {
                        first.advice.extend(error.advice.drain(..).filter(is_of_file));
                    }
                }
                return reread;
            }
            _ => {}
        }
        errors
    }
}
