//! A client of every new public item. Functions are bound to their types, so that a changed
//! signature does not compile.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

use terp::regex::Nfa;
use terp::{
    Automaton, AutomatonFormat, Binding, Code, Construction, CustomLanguage, Diagnostic, Edit,
    Error, Exception, Failure, Fix, Fixed, Grammar, Label, Language, Limits, MessageFormat, Node,
    Parse, Phase, Place, Program, RuleSets, Run, Session, Sets, Severity, Source, Tokens,
    TokensFormat, Trace, TraceFormat, Tree, TreeFormat, Unreadable,
};

type Outcome<T = ()> = Result<T, Failure>;

fn is_debug<T: Debug>() {}
fn is_clone<T: Clone + Debug>() {}
fn is_compared<T: Clone + Debug + PartialEq>() {}
fn is_data<T: Clone + Debug + Eq>() {}
fn is_choice<T: Copy + Debug + Eq + Send + Sync>() {}
fn is_hashed<T: Hash>() {}
fn is_copy<T: Copy + Debug>() {}
fn is_shown<T: Display>() {}
fn is_error<T: std::error::Error + Clone + Send + Sync + 'static>() {}
fn is_shared<T: Send + Sync>() {}
fn is_failure<T: Into<Failure>>() {}

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

fn program(name: &str, text: &str) -> Program {
    Program::new(source(name, text)).unwrap()
}

fn half(path: &str) -> Result<Vec<u8>, String> {
    if path == "half.scm" { Ok("(define (half n) (/ n 2))".into()) } else { Err(path.into()) }
}

#[test]
fn traits() {
    is_debug::<(Automaton, Parse, Session, Sets, Tokens, Trace, Tree)>();
    is_clone::<(CustomLanguage, Diagnostic, Edit, Fix, Fixed, Grammar, Label, Program, Run)>();
    is_compared::<(Place, Source)>();
    is_data::<(Binding, RuleSets)>();
    is_choice::<(AutomatonFormat, MessageFormat, TokensFormat, TraceFormat, TreeFormat)>();
    is_choice::<(Code, Construction, Language, Phase, Severity, Unreadable)>();
    is_hashed::<Code>();
    is_copy::<Node<'static>>();
    is_shown::<Binding>();
    is_shown::<Code>();
    is_shown::<Diagnostic>();
    is_shown::<Language>();
    is_shown::<Place>();
    is_shown::<Sets>();
    is_shown::<Severity>();
    is_error::<Failure>();
    is_error::<Unreadable>();
    is_failure::<Error>();
    is_failure::<Unreadable>();
    is_failure::<Box<Diagnostic>>();
    is_shared::<(Automaton, CustomLanguage, Grammar, Parse, Program, RuleSets, Run, Sets)>();
    is_shared::<(Binding, Diagnostic, Edit, Fix, Fixed, Label, Place, Source)>();
    is_shared::<(Node<'static>, Tokens, Trace, Tree)>();
}

#[test]
fn codes() {
    use Code::*;

    #[rustfmt::skip]
    let codes = [
        AmbiguousInput, ArgumentCount, AssignmentToSelf, CannotLoad, Conflict, CurriedCall,
        CyclicInheritance, DepthLimit, DiscardedValue, DivisionByZero, DroppedRemainder,
        DuplicateName, EndlessRecursion, ExpansionLimit, Extension, ForeignSyntax,
        FunctionParameters, GrammarLimit, GrammarReading, HiddenExpression, HiddenProcedure,
        IncomparableValues, IndexOutOfRange, InfixOperator, IntegerOutOfRange, IntegerOverflow,
        Interrupted, JflapReading, MalformedAction, MalformedAutomaton, MalformedForm,
        MalformedGrammar, MalformedPattern, MemoryLimit, MisplacedParenthesis, MissingField,
        MissingKeyword, MissingLabel, MissingMethod, MissingParentheses, MissingRec,
        MissingSuperclass, NeedlessRec, NegativeNumber, NoEscapes, NoShortCircuit, NotAFunction,
        ObjectRedefined, OutsideAlphabet, PatternTooLarge, PlaceholderRead, QuotedPattern,
        RightGrouping, StateLimit, StepLimit, StrayCharacter, TableReading, TextbookNotation,
        TokenOverlap, TopLevelLet, TrailingSemicolon, TypeMismatch, UnboundVariable,
        UnclosedComment, UnclosedParenthesis, UnclosedRegex, UnclosedString, UndefinedRule,
        UnderscoreInName, UnexpectedEnd, UnexpectedToken, UnknownAttribute, UnknownClass,
        UnknownEscape, UnknownField, UnproductiveRule, UnreachableRule, Unsupported, UnusedBinding,
        UselessToken, UserError, WrongDialect,
    ];
    let name: fn(Code) -> &'static str = Code::name;
    let explanation: fn(Code) -> String = Code::explanation;
    for code in codes {
        assert_eq!(name(code).replace('-', ""), format!("{code:?}").to_lowercase());
        assert!(code.to_string() == name(code) && !explanation(code).is_empty(), "{code}");
    }
}

#[test]
fn sources() -> Result<(), Unreadable> {
    let new: fn(String, &'static str) -> Result<Source, Unreadable> = Source::new;
    let decode: fn(&'static str, Vec<u8>) -> Result<Source, Unreadable> = Source::decode;
    let [name, text]: [fn(&Source) -> &str; 2] = [Source::name, Source::text];

    let made = new("a.mc".to_owned(), "é")?;
    assert_eq!((name(&made), text(&made)), ("a.mc", "é"));
    assert_eq!(text(&decode("a", b"\xFF\xFE\xE9\0".to_vec())?), "é");
    let refused: [(&[u8], Unreadable); 3] = [
        (b"a\0", Unreadable::Binary),
        (b"%PDF-1.4", Unreadable::Document("PDF")),
        (b"\xFF\xFEa", Unreadable::Malformed("UTF-16LE")),
    ];
    for (bytes, why) in refused {
        assert_eq!(decode("a", bytes.to_vec()).unwrap_err(), why);
    }
    assert!(!Unreadable::TooLarge.to_string().is_empty());
    Ok(())
}

#[test]
fn languages() {
    let [named, for_extension]: [fn(&str) -> Option<Language>; 2] =
        [Language::named, Language::for_extension];
    let [name, extension]: [fn(Language) -> &'static str; 2] =
        [Language::name, Language::extension];
    let strict: fn(Language) -> Language = Language::strict;
    let program: fn(Language, Source) -> Program = Language::program;

    for (extension_wanted, names) in
        [("mc", "microcaml microcaml24"), ("ru", "rube rube06 rube08"), ("scm", "scheme sicp")]
    {
        assert_eq!(for_extension(extension_wanted).map(extension), Some(extension_wanted));
        for wanted in names.split(' ') {
            let language = named(&wanted.to_uppercase()).unwrap();
            assert_eq!((name(language), extension(language)), (wanted, extension_wanted));
            assert!(language.to_string() == wanted && Language::all().any(|it| it == language));
        }
    }
    assert_eq!((named("no such"), for_extension("no such")), (None, None));
    let commented = program(strict(named("microcaml").unwrap()), source("a", "1 (* one *)"));
    assert_eq!(commented.check()[0].code, Code::Extension);
}

#[test]
fn diagnostics() {
    let check: fn(&Program) -> &[Diagnostic] = Program::check;
    let is_error: fn(&Diagnostic) -> bool = Diagnostic::is_error;
    let lacking = program("a.mc", "let f = fun x -> f x in f");
    let found = &check(&lacking)[0];
    let Diagnostic {
        severity, phase, code, exception, message, primary, labels, notes, fixes, ..
    } = found.clone();
    let _: (&String, &Label, &Vec<Label>, &Vec<String>, &Vec<Fix>) =
        (&message, &primary, &labels, &notes, &fixes);
    assert_eq!((severity, phase, code), (Severity::Error, Phase::Static, Code::MissingRec));
    assert!(is_error(found) && exception == Some(Exception::DeclareError));
    assert!(found.to_string().contains(&message));
    assert_eq!([Severity::Error, Severity::Warning].map(|it| it.to_string()), ["error", "warning"]);

    let (place, _): (&Place, &String) = (&primary.place, &primary.message);
    let facts: (&Source, Range<usize>, usize, usize, &str) =
        (place.source(), place.range(), place.line(), place.column(), place.text());
    assert_eq!(facts, (lacking.source(), 17..18, 1, 18, "f"));
    assert_eq!(place.to_string(), "a.mc:1:18");

    let (_, edits): (&String, &Vec<Edit>) = (&fixes[0].message, &fixes[0].edits);
    let edit: (Range<usize>, String) = (edits[0].range(), edits[0].text.clone());
    assert_eq!(edit, (4..4, "rec ".to_owned()));
    let (is_safe, applied): (bool, Option<Source>) = (fixes[0].is_safe(), fixes[0].apply());
    assert!(is_safe && applied.unwrap().text() == "let rec f = fun x -> f x in f");
    let fix: fn(&Program) -> Option<Fixed> = Program::fix;
    let Fixed { source, count, remaining, .. } = fix(&lacking).unwrap();
    let (source, count, remaining): (Source, usize, Vec<Diagnostic>) = (source, count, remaining);
    assert!(source.text().starts_with("let rec f") && count == 1);
    assert!(!remaining.iter().any(is_error));

    let render: fn(MessageFormat, &[Diagnostic]) -> String = MessageFormat::render;
    for (format, wanted) in [
        (MessageFormat::Human, "error[missing-rec]"),
        (MessageFormat::Ansi, "\x1b["),
        (MessageFormat::Short, "a.mc:1:18: error[missing-rec]:"),
        (MessageFormat::Json, r#""missing-rec""#),
        (MessageFormat::Sarif, r#""missing-rec""#),
    ] {
        assert!(render(format, check(&lacking)).contains(wanted), "{format:?}");
    }
}

#[test]
fn failures() {
    let new: fn(Source) -> Outcome<Program> = Program::new;
    let diagnostics: fn(&Failure) -> &[Diagnostic] = Failure::diagnostics;
    let Err(Failure::Refused(why)) = new(source("notes.txt", "")) else { panic!("no language") };
    assert!(diagnostics(&Failure::Refused(String::clone(&why))).is_empty());
    let Err(Failure::Diagnosed(found)) = program("a.mc", "1 +").tree() else { panic!("no end") };
    let failure = Failure::Diagnosed(Vec::clone(&found));
    assert_eq!(diagnostics(&failure)[0].phase, Phase::Syntax);
}

#[test]
fn runs_and_traces() -> Outcome {
    let run: fn(&Program, Limits) -> Run = Program::run;
    let trace: fn(&Program, Limits) -> Trace = Program::trace;
    let format: fn(&Program) -> Outcome<Source> = Program::format;
    let language: fn(&Program) -> Language = Program::language;
    let (succeeded, limits): (fn(&Run) -> bool, _) = (Run::succeeded, Limits::default());

    let failing = program("a.mc", "6*7;; 1/0;;");
    let ran = run(&failing, limits);
    let (output, found): (&String, &Vec<Diagnostic>) = (&ran.output, &ran.diagnostics);
    assert!(output == "42\n" && found[0].phase == Phase::Runtime && !succeeded(&ran));
    assert_eq!(format(&program("a.scm", "( f  x )"))?.text(), "(f x)\n");
    assert_eq!(language(&program("a.ru", "new Object")).name(), "rube06");
    let loading: Program = program("a.scm", "(load \"half.scm\") (half 3)").with_files(half);
    assert_eq!(run(&loading, limits).output, "3/2\n");

    let render: fn(&Trace, TraceFormat) -> String = Trace::render;
    let traced = trace(&failing, limits);
    let found: &Vec<Diagnostic> = &traced.diagnostics;
    assert_eq!(found[0].code, Code::DivisionByZero);
    for (format, wanted) in [
        (TraceFormat::Text, "MULT"),
        (TraceFormat::Json, r#""MULT""#),
        (TraceFormat::Latex, "\\begin"),
        (TraceFormat::Svg, "<svg"),
    ] {
        assert!(render(&traced, format).contains(wanted), "{format:?}");
    }
    Ok(())
}

#[test]
fn sessions() {
    let new: fn(Language, Limits) -> Session = Session::new;
    let run: fn(&mut Session, &Source) -> Run = Session::run;
    let bindings: fn(&Session) -> Vec<Binding> = Session::bindings;
    let is_unfinished: fn(&Session, &str) -> bool = Session::is_unfinished;
    let (sicp, limits) = (Language::named("sicp").unwrap(), Limits::default());

    let mut session = new(sicp, limits);
    run(&mut session, &source("first", "(define x 20)"));
    assert_eq!(run(&mut session, &source("second", "(+ x 1)")).output, "21\n");
    assert!(is_unfinished(&session, "(+ x") && !is_unfinished(&session, "x"));
    let binding = bindings(&session).pop().unwrap();
    assert_eq!(binding.to_string(), "x = 20");
    assert_eq!((binding.name, binding.value), ("x".to_owned(), "20".to_owned()));

    let mut session: Session = Session::with_files(sicp, limits, half);
    assert_eq!(run(&mut session, &source("entry", "(load \"half.scm\") (half 3)")).output, "3/2\n");
}

#[test]
fn tokens_and_trees() -> Outcome {
    let tokens: fn(&Program) -> Outcome<Tokens> = Program::tokens;
    let tree: fn(&Program) -> Outcome<Tree> = Program::tree;
    let sum = program("a.mc", "1 + x");
    let (tokens, tree) = (tokens(&sum)?, tree(&sum)?);

    let last: Node<'_> = tokens.iter().last().unwrap();
    assert_eq!(last.place().unwrap().text(), "x");
    let root: Node<'_> = tree.roots().next().unwrap();
    let (label, place, children): (String, Option<Place>, Vec<Node<'_>>) =
        (root.label(), root.place(), root.children());
    assert_eq!((label.as_str(), place.unwrap().range(), children.len()), ("Binop Add", 0..5, 2));

    let render: fn(&Tokens, TokensFormat) -> String = Tokens::render;
    assert_eq!(render(&tokens, TokensFormat::Text), "[Tok_Int 1; Tok_Add; Tok_ID \"x\"]\n");
    assert!(render(&tokens, TokensFormat::Json).contains(r#""Tok_Add""#));
    let render: fn(&Tree, TreeFormat) -> String = Tree::render;
    for (format, wanted) in [
        (TreeFormat::Text, r#"Binop (Add, Value (Int 1), ID "x")"#),
        (TreeFormat::Tree, "Binop Add"),
        (TreeFormat::Json, r#""Binop""#),
        (TreeFormat::Dot, "digraph"),
        (TreeFormat::Svg, "<svg"),
    ] {
        assert!(render(&tree, format).contains(wanted), "{format:?}");
    }
    Ok(())
}

#[test]
fn grammars() -> Outcome {
    let load: fn(Source) -> Grammar = Grammar::load;
    let with_start: fn(Grammar, &str) -> Outcome<Grammar> = Grammar::with_start;
    let with_lexer: fn(Grammar, Language) -> Grammar = Grammar::with_lexer;
    let check: fn(&Grammar) -> &[Diagnostic] = Grammar::check;
    let fix: fn(&Grammar) -> Option<Fixed> = Grammar::fix;
    let parse: fn(&Grammar, &Source) -> Outcome<Parse> = Grammar::parse;
    let sets: fn(&Grammar) -> Outcome<Sets> = Grammar::sets;

    let pair = load(source("a.cfg", "S -> A b\nA -> a | ε"));
    assert!(check(&pair).is_empty() && fix(&pair).is_none());
    let sets = sets(&pair)?;
    let (is_ll1, mut rules): (bool, Vec<RuleSets>) = (sets.is_ll1(), sets.rules());
    let RuleSets { name, is_nullable, first, follow, .. } = rules.pop().unwrap();
    assert!(is_ll1 && is_nullable);
    let facts: (String, Vec<String>, Vec<String>) = (name, first, follow);
    assert_eq!(facts, ("A".to_owned(), vec!["a".to_owned()], vec!["b".to_owned()]));
    let sentence: Outcome<String> = pair.generate(1_u64, Some(1_u16))?.next().unwrap();
    assert_eq!(sentence?, "b");
    assert!(parse(&with_start(pair, "A")?, &source("input", "a")).is_ok());

    let sums = load(source("a.cfg", "E -> E + E | Tok_Int"));
    let sums = with_lexer(sums, Language::named("microcaml").unwrap());
    let Parse { tree, warnings, .. } = parse(&sums, &source("input", "1 + 2 + 3"))?;
    let (tree, warnings): (Tree, Vec<Diagnostic>) = (tree, warnings);
    assert!(tree.roots().count() == 2 && warnings[0].code == Code::AmbiguousInput);
    Ok(())
}

#[test]
fn custom_languages() -> Outcome {
    let built_in: fn(&str) -> Outcome<Grammar> = Grammar::built_in;
    let source_of: fn(&Grammar) -> &Source = Grammar::source;
    let language: fn(&Grammar) -> Outcome<CustomLanguage> = Grammar::language;
    let program: fn(&CustomLanguage, Source) -> Program = CustomLanguage::program;

    let changed = source_of(&built_in("microcaml")?).text().replace("\"let\"", "\"val\"");
    let custom = language(&Grammar::load(source("my.lalrpop", &changed)))?;
    let (base, warnings): (Language, &[Diagnostic]) = (custom.base(), custom.warnings());
    assert!(base.name() == "microcaml" && warnings.is_empty());
    let program = program(&custom, source("a.mc", "val x = 6 in x * 7"));
    assert_eq!(program.run(Limits::default()).output, "42\n");
    Ok(())
}

#[test]
fn automata() -> Outcome {
    /// A caller's own type, with no more than the bounds that were released.
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Own;

    impl Display for Own {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("own")
        }
    }

    let read: fn(&Source) -> Outcome<Automaton> = Automaton::read;
    let from_pattern: fn(&str) -> Outcome<Automaton> = Automaton::from_pattern;
    let from_nfa: fn(&Nfa<Own>) -> Outcome<Automaton> = Automaton::from_nfa::<Own>;
    let to_nfa: fn(&Automaton) -> Nfa<String> = Automaton::to_nfa;
    let warnings: fn(&Automaton) -> &[Diagnostic] = Automaton::warnings;
    let write: fn(&Automaton, Construction, AutomatonFormat) -> Outcome<String> = Automaton::write;

    let delta = vec![(Own, Some('a'), Own)];
    let own = from_nfa(&Nfa { sigma: vec!['a'], qs: vec![Own], q0: Own, fs: vec![Own], delta })?;
    assert!(to_nfa(&own).qs == ["own"] && warnings(&own).is_empty());
    for (format, wanted) in [
        (AutomatonFormat::Table, "own"),
        (AutomatonFormat::Json, r#""delta""#),
        (AutomatonFormat::Ocaml, "delta ="),
        (AutomatonFormat::Dot, "digraph"),
        (AutomatonFormat::Svg, "<svg"),
        (AutomatonFormat::Jff, "<structure>"),
        (AutomatonFormat::Tikz, "tikzpicture"),
    ] {
        assert!(write(&own, Construction::Nfa, format)?.contains(wanted), "{format:?}");
    }
    for (construction, states) in
        [(Construction::Nfa, 11), (Construction::Dfa, 5), (Construction::Minimal, 4)]
    {
        let text = write(&from_pattern("(a|b)*abb")?, construction, AutomatonFormat::Json)?;
        assert_eq!(to_nfa(&read(&source("saved", &text))?).qs.len(), states, "{construction:?}");
    }
    Ok(())
}

#[test]
fn microcaml_records() -> Result<(), Error> {
    use terp::microcaml::{Environment, Record, Token, Value, eval_expr, tokenize};

    is_data::<Record>();
    is_shared::<Record>();
    let tokens = tokenize("{x = 1; y = 2}.x")?;
    let marks = [0, 4, 8, 9].map(|index| tokens[index].clone());
    assert_eq!(marks, [Token::LCurly, Token::Semi, Token::RCurly, Token::Dot]);
    let mut environment = Environment::new();
    let value = eval_expr(&mut environment, &"{x = 1}".parse()?)?;
    assert!(matches!(value, Value::Record(Record { .. })));
    assert_eq!(value.to_string(), r#"Record [(Lab "x", Int 1)]"#);
    let missing = eval_expr(&mut environment, &"{x = 1}.y".parse()?).unwrap_err();
    assert_eq!(missing.exception(), Some(Exception::SelectError));
    assert_eq!(Exception::SelectError.name(), "SelectError");
    Ok(())
}
