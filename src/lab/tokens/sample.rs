//! Random text that a regex matches.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

/// In bytes.
const LONGEST: usize = 200;

/// It is short, and is printable ASCII wherever the regex allows that.
pub(super) fn random_match(pattern: &Hir, random: &mut Rng) -> Option<String> {
    let (mut text, mut pending) = (String::new(), vec![pattern]);
    for _ in 0..10 * LONGEST {
        let Some(part) = pending.pop() else { return Some(text) };
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => text += str::from_utf8(&literal.0).ok()?,
            HirKind::Class(class) => text.push(member(class, random)?),
            HirKind::Capture(capture) => pending.push(&capture.sub),
            HirKind::Concat(parts) => pending.extend(parts.iter().rev()),
            HirKind::Alternation(parts) => pending.push(random.choice(parts)?),
            HirKind::Repetition(repetition) => {
                let count = repetition
                    .min
                    .saturating_add(random.u32(0..3))
                    .min(repetition.max.unwrap_or(u32::MAX));
                pending
                    .extend(std::iter::repeat_n(&*repetition.sub, (count as usize).min(LONGEST)));
            }
        }
    }
    None
}

fn member(class: &Class, random: &mut Rng) -> Option<char> {
    let ranges = match class {
        Class::Unicode(class) => {
            Vec::from_iter(class.iter().map(|range| range.start()..=range.end()))
        }
        Class::Bytes(class) => {
            class.iter().map(|range| char::from(range.start())..=char::from(range.end())).collect()
        }
    };
    let printable =
        (' '..='~').filter(|character| ranges.iter().any(|range| range.contains(character)));
    let (plain, others): (Vec<_>, Vec<_>) = printable.partition(char::is_ascii_alphanumeric);
    random
        .choice(plain)
        .or_else(|| random.choice(others))
        .or(ranges.first().map(|range| *range.start()))
}
