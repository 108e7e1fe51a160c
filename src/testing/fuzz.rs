//! The fuzz targets, which `.fuzz/` links to libFuzzer. None may panic or hang on any input.

use super::{Variant, run};
use crate::api::{Analysis, Document};
use crate::lab::course::{ParserKind, Table, TableFormat};
use crate::lab::grammar::{Notation, Tool};
use crate::lab::{
    self, Asked, Detail, Generator, LoadedGrammar, Parser, Request, Rewriter, Tokeniser, TopDown,
};
use crate::regex::automaton::Subsets;
use crate::regex::format::{self, Contents};
use crate::regex::machine::NamedAutomaton;
use crate::regex::pattern::{self, Conventions, Notation as PatternNotation};
use crate::syntax::Mode;
use crate::{Code, Diagnostic, Language, Limits, MessageFormat, Source, TraceFormat};

const MOST_STATES: usize = 200;

fn source(bytes: &[u8]) -> Option<Source> {
    Source::decode("fuzz", bytes.to_vec()).ok()
}

/// The length of the input picks the mode, so that an ordinary program will do as a seed.
fn mode(bytes: &[u8]) -> Mode {
    if bytes.len() % 4 == 3 { Mode::Strict } else { Mode::Extended }
}

fn languages(bytes: &[u8]) -> Vec<Language> {
    Language::all().map(|language| language.in_mode(mode(bytes))).collect()
}

fn draw(diagnostics: &[Diagnostic]) {
    for format in [MessageFormat::Human, MessageFormat::Short] {
        let drawn = format.render(&diagnostics[..diagnostics.len().min(20)]);
        assert!(!drawn.contains(|it: char| it.is_control() && !"\n\t".contains(it)), "{drawn:?}");
    }
    MessageFormat::Json.render(diagnostics);
}

/// Checks, fixes, indexes and formats a program.
pub fn programs(bytes: &[u8]) {
    let (Some(source), languages) = (source(bytes), languages(bytes)) else { return };
    let language = languages[bytes.len() % languages.len()];
    let program = language.program(source);
    draw(Analysis::new(Document::Program(program.clone())).diagnostics());
    program.fix();
    if program.tree().is_ok() {
        let once = program.format().expect("it parses, so it formats");
        assert_eq!(language.program(once.clone()).format().unwrap().text(), once.text());
    }
}

/// Runs a program in every language that can read it, so that a mutation seldom keeps it from an evaluator.
pub fn runs(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    let limits = Limits::default().max_steps(500).max_memory(16);
    let programs = languages(bytes).into_iter().map(|language| language.program(source.clone()));
    for program in programs.filter(|program| program.tree().is_ok()) {
        let runs = [Variant::NoFastPaths, Variant::Usual, Variant::Traceable]
            .map(|variant| run(program.language(), &source, limits, variant));
        // Fast paths take memory of their own.
        if runs.iter().flat_map(|run| &run.diagnostics).all(|it| it.code != Code::MemoryLimit) {
            let [plain, others @ ..] = runs
                .each_ref()
                .map(|run| (&run.output, MessageFormat::Json.render(&run.diagnostics)));
            assert!(others.iter().all(|other| *other == plain), "{plain:?} {others:?}");
        }
        draw(&runs[0].diagnostics);
        let trace = program.trace(limits);
        for format in [TraceFormat::Text, TraceFormat::Json, TraceFormat::Latex, TraceFormat::Svg] {
            trace.render(format);
        }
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

/// The same, as EBNF whatever it looks like.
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

/// The same, as ANTLR.
pub fn antlr(bytes: &[u8]) {
    grammar_in(Some(Notation::Antlr), bytes);
}

/// A lexer in flex's notation, for a small grammar.
pub fn flex(bytes: &[u8]) {
    lexer_named("fuzz.l", bytes);
}

/// The same, in ocamllex's.
pub fn ocamllex(bytes: &[u8]) {
    lexer_named("fuzz.mll", bytes);
}

fn lexer_named(name: &str, bytes: &[u8]) {
    let lexer = source(bytes).map(|it| Source::new(name, it.text()).unwrap());
    let grammar =
        "%token NAME NUMBER STRING EOF\n%%\nall: | all NAME | all NUMBER | all STRING | all '+';";
    put_through_lab(
        &Source::new("fuzz.y", grammar).unwrap(),
        &Request { lexer, ..Request::default() },
    );
}

fn grammar_in(notation: Option<Notation>, bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    put_through_lab(
        &source,
        &Request { notation: notation.map(Asked::Exactly), ..Request::default() },
    );
}

fn put_through_lab(source: &Source, request: &Request) {
    let reading = LoadedGrammar::new(source, request);
    draw(&reading.check());
    let Some(grammar) = reading.sound_grammar() else { return };
    if let Ok(plain) = lab::levelled(grammar) {
        draw(&lab::unlevelled(&plain));
        lab::print(&plain, Notation::Ebnf);
    }
    TopDown::new(grammar).table();
    let _ = Table::new(grammar, ParserKind::Slr1).map(|table| table.render(TableFormat::Latex));
    let _ = lab::railroad::svg(grammar);
    let mut rewriter = Rewriter::new(grammar);
    if rewriter.remove_left_recursion().is_ok() {
        rewriter.left_factor();
        lab::print(&rewriter.grammar(), Notation::Bnf);
    }
    let by_tokens = grammar.by_tokens();
    lab::print(&by_tokens, Notation::Lalrpop);
    let (Ok(tokeniser), Ok(parser)) = (Tokeniser::new(&by_tokens, None), Parser::new(grammar))
    else {
        return;
    };
    let mut generator = Generator::new(&by_tokens, 0);
    let is_short = generator.least().is_some_and(|least| least <= 12);
    let Some(Ok(sentence)) = is_short.then(|| generator.text(&tokeniser, 12)) else { return };
    for text in [sentence.repeat(2), sentence, "x /* \"é\n".into()] {
        match parser.parse(&tokeniser, &Source::new("sentence", text).unwrap()) {
            Ok(parsed) => drop(parsed.terms(Detail::Usual)),
            Err(errors) => draw(&errors),
        }
    }
}
