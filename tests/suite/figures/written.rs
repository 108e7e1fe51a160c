//! Mistakes in programs that are written and laid out as people do. `TERP_CORPUS=FOLDER` takes the
//! programs from there, and not from this project.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::Value;
use terp::{Program, Source, TokensFormat, TreeFormat};

use super::setting;

const OWN: [&str; 3] = ["examples", "tests/programs", "tests/written"];
const MARKS: &str = "( ) . , ; ;; = -> class def else end fun if in let new rec then";

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    entries.sort();
    entries
        .into_iter()
        .flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] })
        .collect()
}

fn tree(program: &Program) -> Option<String> {
    Some(program.tree().ok()?.render(TreeFormat::Text))
}

/// A program with no error, and where its keywords and marks are.
struct Sound {
    program: Program,
    marks: Vec<Range<usize>>,
}

impl Sound {
    fn read(path: &Path) -> Option<Self> {
        let source = Source::decode(path.to_str()?, std::fs::read(path).ok()?).ok()?;
        let program = Program::new(source).ok()?;
        let tokens: Vec<Value> =
            serde_json::from_str(&program.tokens().ok()?.render(TokensFormat::Json)).unwrap();
        let offset = |token: &Value, key: &str| token[key].as_u64().unwrap() as usize;
        let marks = tokens.iter().map(|token| offset(token, "start")..offset(token, "end"));
        let is_scheme = matches!(program.language().name(), "scheme" | "sicp");
        let is_mark = |range: &Range<usize>| {
            let text = &program.source().text()[range.clone()];
            MARKS.split(' ').take(if is_scheme { 2 } else { usize::MAX }).any(|mark| mark == text)
        };
        let marks = Vec::from_iter(marks.filter(is_mark));
        let is_sound = marks.len() >= 10 && !program.check().iter().any(|found| found.is_error());
        is_sound.then_some(Self { program, marks })
    }

    fn with_text(&self, text: String) -> Program {
        Program::new(Source::new(self.program.source().name(), text).unwrap()).unwrap()
    }

    fn with_mistake(&self, random: &mut fastrand::Rng) -> Program {
        let mark = &self.marks[random.usize(..self.marks.len())];
        self.with_text(Self::spoiled(self.program.source().text(), mark, random.bool()))
    }

    /// Two on the same line, or with at most one line between theirs. Each alone is a syntax error.
    fn with_two_mistakes(&self, random: &mut fastrand::Rng) -> Option<Program> {
        let (text, first) = (self.program.source().text(), random.usize(..self.marks.len()));
        let is_near = |mark: &&Range<usize>| {
            text[self.marks[first].end..mark.start].matches('\n').count() < 3
        };
        let near = Vec::from_iter(self.marks[first + 1..].iter().take_while(is_near));
        let mistakes = [(random.choice(near)?, random.bool()), (&self.marks[first], random.bool())];
        let parses =
            |text| self.program.language().program(Source::new("", text).unwrap()).tree().is_ok();
        let both = mistakes.iter().fold(text.to_string(), |text, (mark, is_doubled)| {
            Self::spoiled(&text, mark, *is_doubled)
        });
        let mut texts = mistakes
            .iter()
            .map(|(mark, is_doubled)| Self::spoiled(text, mark, *is_doubled))
            .chain([both.clone()]);
        (!texts.any(parses)).then(|| self.with_text(both))
    }

    /// Whether taking the first fix of the first syntax error, and checking again, leads back to the tree.
    fn is_restored(&self, broken: Program) -> bool {
        let step = |program: &Program| {
            let error = program
                .check()
                .iter()
                .find(|it| it.is_error() && it.phase == terp::Phase::Syntax)?;
            Some(self.program.language().program(error.fixes.first()?.apply()?))
        };
        let steps = Vec::from_iter(std::iter::successors(Some(broken), step).take(4));
        let is_restored = tree(&steps[steps.len() - 1]) == tree(&self.program);
        if setting("TERP_MISSES", 0) > 0 && !is_restored {
            println!("---- {}", steps[0].source().name());
            self.print_changes([Some(&steps[0]), steps.last()]);
        }
        is_restored
    }

    fn print_changes(&self, programs: [Option<&Program>; 2]) {
        let meant = self.program.source().text();
        for (sign, program) in ["-", "+"].into_iter().zip(programs) {
            let lines = program.into_iter().flat_map(|it| it.source().text().lines());
            lines
                .filter(|line| !meant.lines().any(|it| it == *line))
                .for_each(|line| println!("{sign} {line}"));
        }
    }

    /// With one mark dropped or doubled, and no gap left to show where.
    fn spoiled(text: &str, mark: &Range<usize>, is_doubled: bool) -> String {
        let (before, word, after) = (&text[..mark.start], &text[mark.clone()], &text[mark.end..]);
        let (left, right) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
        let is_part_of_word = |it: char| !it.is_whitespace() && !"().,;".contains(it);
        match (left.ends_with('\n'), right.starts_with(['\n', '\r'])) {
            _ if is_doubled => {
                [before, word, if word.len() > 1 || word == "=" { " " } else { "" }, word, after]
                    .concat()
            }
            (true, true) => [left, right.split_once('\n').map_or("", |it| it.1)].concat(),
            (false, true) => [left, right].concat(),
            _ if before.ends_with([' ', '\n']) => [before, right].concat(),
            _ if before.ends_with(is_part_of_word) && after.starts_with(is_part_of_word) => {
                [before, " ", after].concat()
            }
            _ => [before, after].concat(),
        }
    }

    /// Whether a mistake gave one error, and whether its first fix gave back the tree. `None` if it parses.
    fn outcome(&self, random: &mut fastrand::Rng) -> Option<[bool; 2]> {
        let broken = self.with_mistake(random);
        let errors = Vec::from_iter(broken.check().iter().filter(|found| found.is_error()));
        errors.iter().find(|error| error.phase == terp::Phase::Syntax)?;
        let fixed = errors[0].fixes.first().and_then(terp::Fix::apply);
        let fixed = fixed.map(|source| self.program.language().program(source));
        let outcome = [errors.len() == 1, fixed.as_ref().and_then(tree) == tree(&self.program)];
        if setting("TERP_MISSES", 0) > 0 && outcome.contains(&false) {
            println!(
                "---- {} {outcome:?} {}",
                broken.source().name(),
                Vec::from_iter(errors.iter().map(|it| it.message.as_str())).join(" / ")
            );
            self.print_changes([Some(&broken), fixed.as_ref()]);
        }
        Some(outcome)
    }
}

fn programs_by_language() -> BTreeMap<&'static str, Vec<Sound>> {
    let folders =
        std::env::var("TERP_CORPUS").map_or(OWN.map(String::from).to_vec(), |it| vec![it]);
    let mut by_language = BTreeMap::<&str, Vec<Sound>>::new();
    for sound in
        folders.iter().flat_map(|it| files(Path::new(it))).filter_map(|it| Sound::read(&it))
    {
        let name = sound.program.language().name();
        by_language.entry(if name == "sicp" { "scheme" } else { name }).or_default().push(sound);
    }
    assert!(!by_language.is_empty());
    by_language
}

#[test]
fn the_first_fixes_of_two_mistakes_close_together_give_what_the_author_wrote() {
    let mut shortfalls = Vec::new();
    for (name, programs) in programs_by_language() {
        let mut random = fastrand::Rng::with_seed(setting("TERP_SEED", 330) as u64);
        let outcomes = std::iter::repeat_with(|| {
            let sound = &programs[random.usize(..programs.len())];
            Some(sound.is_restored(sound.with_two_mistakes(&mut random)?))
        });
        let count = setting("TERP_CASES", 60);
        let share =
            100.0 * outcomes.flatten().take(count).filter(|&it| it).count() as f64 / count as f64;
        println!(
            "{name}: {} programs: two mistakes, the author's tree {share:.1}%",
            programs.len()
        );
        shortfalls
            .extend((share < if name == "scheme" { 65.0 } else { 80.0 }).then_some((name, share)));
    }
    assert_eq!(shortfalls, []);
}

#[test]
fn a_mistake_gives_one_error_whose_first_fix_is_what_the_author_wrote() {
    let mut shortfalls = Vec::new();
    for (name, programs) in programs_by_language() {
        let mut random = fastrand::Rng::with_seed(setting("TERP_SEED", 330) as u64);
        let outcomes = std::iter::repeat_with(|| {
            programs[random.usize(..programs.len())].outcome(&mut random)
        });
        let outcomes = Vec::from_iter(outcomes.flatten().take(setting("TERP_CASES", 100)));
        let [one, tree] = [0, 1].map(|at| {
            100.0 * outcomes.iter().filter(|it| it[at]).count() as f64 / outcomes.len() as f64
        });
        println!(
            "{name}: {} programs: one error {one:.1}%, the author's tree {tree:.1}%",
            programs.len()
        );
        shortfalls.extend(
            (one < 95.0 || tree < if name == "scheme" { 80.0 } else { 93.0 })
                .then_some((name, one, tree)),
        );
    }
    assert_eq!(shortfalls, []);
}
