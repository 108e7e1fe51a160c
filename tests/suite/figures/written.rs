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

    /// With one mark dropped or doubled, and no gap left to show where.
    fn with_mistake(&self, random: &mut fastrand::Rng) -> Program {
        let (text, mark) =
            (self.program.source().text(), self.marks[random.usize(..self.marks.len())].clone());
        let (before, word, after) = (&text[..mark.start], &text[mark.clone()], &text[mark.end..]);
        let (left, right) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
        let is_part_of_word = |it: char| !it.is_whitespace() && !"().,;".contains(it);
        let text = match (left.ends_with('\n'), right.starts_with(['\n', '\r'])) {
            _ if random.bool() => {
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
        };
        Program::new(Source::new(self.program.source().name(), text).unwrap()).unwrap()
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
            let texts = [Some(broken.source()), fixed.as_ref().map(Program::source)];
            let meant = self.program.source().text();
            for (sign, text) in ["-", "+"].into_iter().zip(texts) {
                let lines = text.into_iter().flat_map(|text| text.text().lines());
                lines
                    .filter(|line| !meant.lines().any(|it| it == *line))
                    .for_each(|line| println!("{sign} {line}"));
            }
        }
        Some(outcome)
    }
}

#[test]
fn a_mistake_gives_one_error_whose_first_fix_is_what_the_author_wrote() {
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
    let mut shortfalls = Vec::new();
    for (name, programs) in by_language {
        let mut random = fastrand::Rng::with_seed(setting("TERP_SEED", 330) as u64);
        let outcomes = std::iter::repeat_with(|| {
            programs[random.usize(..programs.len())].outcome(&mut random)
        });
        let outcomes = Vec::from_iter(outcomes.flatten().take(setting("TERP_CASES", 200)));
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
