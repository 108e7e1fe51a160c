//! Comparing a student's automaton or pattern with the correct one.

use super::Automaton;
use super::read::other_verdict;
use crate::api::{Failure, Grade};
use crate::diagnostic::wording::character_name;
use crate::diagnostic::{Code, Diagnostic};
use crate::regex::automaton::{Bounds, Claim};
use crate::regex::quality::{Flaw, Quality};

const MOST_STRAYS_NAMED: usize = 3;

/// What kind of machine an answer is. A pattern has none.
pub(crate) struct MachineFacts {
    pub states: usize,
    pub flaws: Vec<Flaw>,
}

impl MachineFacts {
    pub fn has(&self, quality: Quality) -> bool {
        self.flaws.iter().all(|flaw| ![quality, Quality::Dfa].contains(&flaw.lacks))
    }
}

impl Automaton {
    /// Takes this automaton as the correct one.
    pub(crate) fn grade(
        &self,
        answer: &Self,
        required: &[Quality],
    ) -> Result<Grade<Option<MachineFacts>>, Failure> {
        let bounds = Bounds::for_grading(self.max_states);
        let witness = self.witness(answer, Claim::Equal, bounds)?;
        let mut warnings = answer.warnings().to_vec();
        let start = answer.place.source.character_at(0);
        if let Some(other) =
            self.witness_as_textbook(answer, Claim::Equal, bounds, witness.is_some())
        {
            let verdict =
                if other.is_some() { "its language is wrong" } else { "its language is right" };
            warnings.push(other_verdict(start.clone(), verdict));
        }
        let strays = answer.machine.sigma.iter().filter(|it| !self.machine.sigma.contains(it));
        let strays = Vec::from_iter(strays.take(MOST_STRAYS_NAMED).map(|&it| character_name(it)));
        if witness.is_some() && !strays.is_empty() {
            let message =
                format!("it has symbols that the key lacks, such as {}", strays.join(", "));
            warnings
                .push(Diagnostic::meaning(Code::OutsideAlphabet, start, message).into_warning());
        }
        let details = answer.regexp.is_none().then(|| MachineFacts {
            states: answer.machine.drawn_states(),
            flaws: answer.machine.flaws(&self.machine.sigma),
        });
        let has = |&quality: &Quality| details.as_ref().is_some_and(|facts| facts.has(quality));
        Ok(Grade {
            is_right: witness.is_none() && required.iter().all(has),
            witness,
            details,
            warnings,
        })
    }
}
