//! The fuzz targets, which `.fuzz/` links to libFuzzer. None may panic or hang on any input.

use crate::MessageFormat;
use crate::diagnostic::human::{self, Color};
use crate::diagnostic::{Code, Diagnostic, apply, json};
use crate::draw::proof;
use crate::lab::course::{ParserKind, Table, TableFormat};
use crate::lab::grammar::{Notation, Tool};
use crate::lab::{
    self, Asked, Detail, Generator, LoadedGrammar, Parser, Request, Rewriter, Tokeniser, TopDown,
};
use crate::lang::{self, LANGUAGES, Language, RunOptions, Stop, Transcript, Unit};
use crate::regex::automaton::Subsets;
use crate::regex::format::{self, Contents};
use crate::regex::machine::NamedAutomaton;
use crate::regex::pattern::{self, Conventions, Notation as PatternNotation};
use crate::runtime::{Limits, Recorder, TraceLimits};
use crate::source::{Files, Source, decode};
use crate::syntax::Mode;
use crate::syntax::index::Index;

const MOST_STATES: usize = 200;

fn source(bytes: &[u8]) -> Option<Source> {
    Source::new("fuzz", decode(bytes.to_vec()).ok()?).ok()
}

/// The length of the input picks the language and the mode, so that an ordinary program will do as a seed.
fn language(bytes: &[u8]) -> &'static dyn Language {
    LANGUAGES[bytes.len() % LANGUAGES.len()]
}

fn mode(bytes: &[u8]) -> Mode {
    if bytes.len() % 4 == 3 { Mode::Strict } else { Mode::Extended }
}

fn draw(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics.iter().take(20) {
        let drawn = human::full(diagnostic, Color::Plain) + &human::short(diagnostic);
        assert!(!drawn.contains(|it: char| it.is_control() && !"\n\t".contains(it)), "{drawn:?}");
        json::line(diagnostic);
    }
}

/// Checks, fixes, indexes and formats a program.
pub fn programs(bytes: &[u8]) {
    let (Some(source), mode) = (source(bytes), mode(bytes)) else { return };
    let language = language(bytes);
    let found = language.check(&source, mode, &Files::default(), Some(&mut Index::default()));
    draw(&found);
    apply::apply_safe_fixes(&source, &found, |source| {
        language.check(source, mode, &Files::default(), None)
    });
    if language.trees(&source, mode, Unit::Program).is_ok() {
        let once = lang::format(language, &source, mode).expect("it parses, so it formats");
        assert_eq!(language.layout(&once).ok().as_deref(), Some(once.text()));
    }
}

/// Runs a program in every language that can read it, so that a mutation seldom keeps it from an evaluator.
pub fn runs(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    let options = RunOptions::new(mode(bytes), Limits::default().max_steps(500).max_memory(16));
    for &language in LANGUAGES {
        if language.trees(&source, options.mode, Unit::Program).is_ok() {
            let runs = run_each_way(language, &source, &options);
            // Fast paths take memory of their own.
            if runs.iter().flat_map(|run| &run.diagnostics).all(|it| it.code != Code::MemoryLimit) {
                assert_alike(&runs, &source);
            }
            draw(&runs[0].diagnostics);
            trace(language, &source, &options);
        }
    }
}

/// With no fast paths, with them, and with the twins of the REPL.
pub(crate) fn run_each_way(
    language: &dyn Language,
    source: &Source,
    options: &RunOptions,
) -> [Transcript; 3] {
    [
        RunOptions { has_no_fast_paths: true, ..options.clone() },
        options.clone(),
        RunOptions { recorder: Some(Recorder::default()), ..options.clone() },
    ]
    .map(|options| {
        let mut host = Transcript::with_room(1 << 20);
        if let Err(Stop::Failed(errors)) = language.session(options).run(source, &mut host) {
            host.diagnostics.extend(errors);
        }
        host
    })
}

pub(crate) fn assert_alike(runs: &[Transcript; 3], source: &Source) {
    let [plain, quick, twinned] =
        runs.each_ref().map(|run| (&run.output, MessageFormat::Json.render(&run.diagnostics)));
    assert_eq!((&quick, &twinned), (&plain, &plain), "{}", source.text());
}

fn trace(language: &dyn Language, source: &Source, options: &RunOptions) {
    let recorder = Recorder::default();
    let mut session =
        language.session(RunOptions { recorder: Some(recorder.clone()), ..options.clone() });
    let limits = TraceLimits { depth: 20, size: 50 };
    let (proofs, _) =
        lang::trace(language, &mut *session, &recorder, source, limits, &mut Transcript::default());
    for render in [proof::text, proof::json, proof::latex, proof::svg] {
        render(&proofs);
    }
}

/// Determinises a machine, and reads back what is written of it.
fn exercise(machine: &NamedAutomaton) {
    if machine.automaton.len() > MOST_STATES || machine.sigma.len() > MOST_STATES {
        return;
    }
    if let Ok(subsets) = Subsets::complete(&machine.automaton, MOST_STATES as _) {
        subsets.dfa().minimized();
    }
    for text in
        [format::json(machine), format::ocaml(machine)].into_iter().chain(format::jflap(machine))
    {
        let read = format::read(
            &Source::new("written", &text).unwrap(),
            &Conventions::default(),
            &mut Vec::new(),
        );
        assert!(read.is_ok(), "{text}");
    }
}

/// Reads a text as a pattern.
pub fn patterns(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    for notation in [None, Some(PatternNotation::Textbook)] {
        let alphabet = "ab".parse().ok().filter(|_| bytes.len().is_multiple_of(2));
        let (conventions, mut warnings) =
            (Conventions { mode: mode(bytes), notation, alphabet }, Vec::new());
        match pattern::read(&source.whole(), &conventions, &mut warnings) {
            Ok(read) if read.regexp.size() < 10_000 => {
                exercise(&NamedAutomaton::of_regexp(&read.regexp))
            }
            Ok(_) => {}
            Err(errors) => draw(&errors),
        }
        draw(&warnings);
    }
}

/// Reads a text as a file of `terp regex`.
pub fn automata(bytes: &[u8]) {
    let mut warnings = Vec::new();
    match source(bytes).map(|source| format::read(&source, &Conventions::default(), &mut warnings))
    {
        Some(Ok(Contents::NamedAutomaton(machine))) => exercise(&machine),
        Some(Err(errors)) => draw(&errors),
        _ => {}
    }
    draw(&warnings);
}

/// Reads a text as a grammar, and puts it through the lab.
pub fn grammars(bytes: &[u8]) {
    source(bytes).inspect(|source| drop((lab::index(source), lab::highlight(source))));
    grammar_in(None, bytes);
}

pub fn ebnf(bytes: &[u8]) {
    grammar_in(Some(Notation::Ebnf), bytes);
}

/// A changed copy of a language's grammar, and after a line `---`, a program.
pub fn custom(bytes: &[u8]) {
    let Some(whole) = source(bytes) else { return };
    let (grammar, program) = whole.text().split_once("\n---\n").unwrap_or((whole.text(), "1"));
    let [grammar, program] = [grammar, program].map(|text| Source::new("fuzz", text).unwrap());
    match crate::Grammar::load(grammar).language() {
        Ok(language) => {
            draw(language.program(program.clone()).check());
            draw(&language.program(program).trace(Limits::default().max_steps(1000)).diagnostics);
        }
        Err(failure) => draw(failure.diagnostics()),
    }
}

/// The length of the input picks the generator.
pub fn yacc(bytes: &[u8]) {
    grammar_in(
        Some(Notation::Yacc([Tool::Bison, Tool::Ocamlyacc, Tool::Menhir][bytes.len() % 3])),
        bytes,
    );
}

fn grammar_in(notation: Option<Notation>, bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    let reading = LoadedGrammar::new(
        &source,
        &Request { notation: notation.map(Asked::Exactly), ..Request::default() },
    );
    draw(&reading.check());
    let Ok(grammar) = reading.into_grammar() else { return };
    if let Ok(plain) = lab::levelled(&grammar) {
        draw(&lab::unlevelled(&plain));
        lab::print(&plain, Notation::Ebnf);
    }
    TopDown::new(&grammar).table();
    let _ = Table::new(&grammar, ParserKind::Slr1).map(|table| table.render(TableFormat::Latex));
    let _ = lab::railroad::svg(&grammar);
    let mut rewriter = Rewriter::new(&grammar);
    if rewriter.remove_left_recursion().is_ok() {
        rewriter.left_factor();
        lab::print(&rewriter.grammar(), Notation::Bnf);
    }
    let (Ok(tokeniser), Ok(parser)) = (Tokeniser::new(&grammar, None), Parser::new(&grammar))
    else {
        return;
    };
    let mut generator = Generator::new(&grammar, 0);
    let is_short = generator.least().is_some_and(|least| least <= 12);
    let Some(Ok(sentence)) = is_short.then(|| generator.text(&tokeniser, 12)) else { return };
    for text in [sentence.repeat(2), sentence] {
        match parser.parse(&tokeniser, &Source::new("sentence", text).unwrap()) {
            Ok(parsed) => drop(parsed.terms(Detail::Usual)),
            Err(errors) => draw(&errors),
        }
    }
}

/// Keeps the targets in working order between runs of the fuzzer.
#[test]
fn each_target_takes_the_examples_with_a_piece_cut_out() {
    let mut random = fastrand::Rng::with_seed(330);
    for example in [
        include_str!("../examples/microcaml/gcd.mc"),
        include_str!("../examples/rube08/linked-list.ru"),
        include_str!("../examples/scheme/queens.scm"),
        include_str!("../examples/regex/ends-in-ab.jff"),
        include_str!("../examples/regex/multiples-of-three.ml"),
        include_str!("../examples/grammars/json.lalrpop"),
        include_str!("../examples/grammars/calculator.y"),
        include_str!("../examples/grammars/lists.ebnf"),
        "(a|b)*[a-c]{2,3}\\d?",
    ] {
        for length in 0..5 {
            let (mut bytes, start) =
                (example.as_bytes().to_vec(), random.usize(..example.len() - 5));
            bytes.drain(start..start + length);
            [programs, runs, patterns, automata, grammars, ebnf, yacc, custom]
                .iter()
                .for_each(|target| target(&bytes));
        }
    }
}

#[test]
fn what_the_fuzzer_has_found() {
    // Spaces take a text through every language and mode.
    (0..20).for_each(|count| programs((" ".repeat(count) + "(*×*×ä))()").as_bytes()));
    for text in ["grammar; pub S = { → a, → b };", "S →\n → a | b"] {
        grammars(text.as_bytes());
    }
}
