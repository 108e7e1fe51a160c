//! The library's public API must agree with the command line.

use terp::regex::Nfa;
use terp::{
    Automaton, AutomatonFormat, Code, Construction, Failure, Grammar, Language, Limits,
    MessageFormat, Program, Session, Source, TokensFormat, TraceFormat, TreeFormat,
};

use crate::support::terp;

fn file(path: &str) -> Source {
    Source::decode(path, std::fs::read(path).unwrap()).unwrap()
}

fn program(name: &str, text: &str) -> Program {
    Program::new(Source::new(name, text).unwrap()).unwrap()
}

#[test]
fn a_program_gives_what_each_command_prints() {
    for path in ["examples/microcaml/gcd.mc", "examples/rube08/linked-list.ru"] {
        let (program, limits) = (Program::new(file(path)).unwrap(), Limits::default());
        for (command, text) in [
            ("run", program.run(limits).output),
            ("tokens --format json", program.tokens().unwrap().render(TokensFormat::Json)),
            ("ast --format dot", program.tree().unwrap().render(TreeFormat::Dot)),
            ("trace --format latex", program.trace(limits).render(TraceFormat::Latex)),
        ] {
            assert_eq!(terp(&format!("{command} {path}"), "").ok(), text, "{command} {path}");
        }
    }
}

#[test]
fn diagnostics_render_as_check_writes_them() {
    let text = "(define (f x) (+ x y)) (f 1 2)";
    let scheme = Language::named("scheme").unwrap();
    let program = scheme.program(Source::new("<stdin>", text).unwrap());
    for (name, format) in [
        ("short", MessageFormat::Short),
        ("json", MessageFormat::Json),
        ("sarif", MessageFormat::Sarif),
    ] {
        let written = terp(&format!("check --lang scheme --message-format {name} -"), text).stdout;
        assert!(written.contains("unbound-variable"));
        assert_eq!(written, format.render(program.check()));
    }
}

#[test]
fn endless_output_stops_at_the_memory_limit() {
    let line = "x".repeat(1000);
    for (name, text) in [
        ("a.scm", format!("(define (f) (display \"{line}\") (f)) (f)")),
        ("a.mc", format!("def s = \"{line}\";; {}", "s;;".repeat(1000))),
    ] {
        let run = program(name, &text).run(Limits::default().max_memory(2));
        assert_eq!(Vec::from_iter(run.diagnostics.iter().map(|it| it.code)), [Code::MemoryLimit]);
        assert!((500_000..=1 << 19).contains(&run.output.len()), "{}", run.output.len());
    }
}

#[test]
fn a_run_keeps_its_warnings() {
    let run = program("a.mc", "4611686018427387903 + 1").run(Limits::default());
    assert!(run.succeeded());
    assert_eq!(run.diagnostics[0].code, Code::IntegerOverflow);
}

#[test]
fn a_session_goes_on_after_a_failure() {
    let mut session = Session::new(Language::named("Scheme").unwrap(), Limits::default());
    let mut run = |text| session.run(&Source::new("entry", text).unwrap());
    assert!(!run("(define x 4) (car x)").succeeded());
    assert_eq!(run("(* x x)").output, "16\n");
}

#[test]
fn a_broken_grammar_can_be_checked_and_nothing_else() {
    let grammar = Grammar::load(Source::new("a.lalrpop", "grammar; pub S = { T };").unwrap());
    assert_eq!(grammar.check()[0].code, Code::UndefinedRule);
    assert_eq!(grammar.sets().unwrap_err().diagnostics()[0].code, Code::UndefinedRule);
    assert!(grammar.generate(0, None).is_err() && grammar.parse(grammar.source()).is_err());
}

#[test]
fn an_automaton_comes_back_from_each_kind_of_file() {
    let delta = vec![("start", None, "007"), ("007", Some('<'), "start")];
    let nfa =
        Nfa { sigma: vec!['<'], qs: vec!["start", "007"], q0: "start", fs: vec!["007"], delta };
    let automaton = Automaton::from_nfa(&nfa).unwrap();
    assert_eq!(automaton.to_nfa().qs, nfa.qs);
    for format in [AutomatonFormat::Json, AutomatonFormat::Ocaml, AutomatonFormat::Jff] {
        let text = automaton.write(Construction::Nfa, format).unwrap();
        let read = Automaton::read(&Source::new("saved", text).unwrap()).unwrap();
        assert_eq!(read.to_nfa(), automaton.to_nfa(), "{format:?}");
    }
}

#[test]
fn programs_and_their_findings_can_cross_threads() {
    let program = program("a.ru", "nil.f()");
    let found =
        std::thread::spawn(move || Failure::Diagnosed(program.check().to_vec())).join().unwrap();
    assert_eq!(found.diagnostics()[0].code, Code::MissingMethod);
}
