//! The Scheme course's three programs, through standard input and output.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::finding::{Certainty, Finding, Rule};
use super::search::{Ask, CaseResult, Stage};
use super::text::{below, bracketed, characters, cuts, pick, prunings, replaced, tidied};
use super::wire::Reply;
use crate::api::{CourseProgram, Language};
use crate::lang::Transcript;
use crate::runtime::Limits;
use crate::syntax::term::Term;

const PROMPT: Rule = "The course's `get_input` prints `> ` before each line that it reads, and its tests compare the output exactly.";
const LINES: Rule = "Lines are joined with a space until one ends in `;;`, and each such input gets one line of output.";
const STRING: Rule =
    "A string is one token, spaces and brackets included, and it keeps its quotes.";
const BOOLEAN: Rule = "`#t` and `#f` are tokens, with or without white space round them.";
const BRACKET: Rule = "Each bracket is a token, and it ends the token before it.";
const WORD: Rule = "The longest token wins. A name is any run of letters, digits and `= * + / < > ! ? -`, even one that begins with a digit or a minus.";
const LIST: Rule =
    "The tokens are printed in square brackets, with `; ` between them. White space is dropped.";
const VALID: Rule =
    "A name, a literal, or any number of expressions in brackets is `Valid.`, whatever it means.";
const INVALID: Rule = "Anything but exactly one expression is `Invalid.`: no tokens, a bracket with no partner, or tokens left over.";
const DEFINE: Rule = "`define` binds a name for all later inputs, and gives the value. Operands run left to right, and just one branch of an `if` does.";
const LITERAL: Rule = "A literal evaluates to itself, and prints as it is written: a string with its quotes, `#t`, `#f`, `nil`.";
const OPERATIONS: &[(&[&str], Rule)] = &[
    (
        &["if"],
        "`if` evaluates its guard and then one branch. With a false guard and no second branch, it gives `nil`.",
    ),
    (&["+", "*"], "`+` and `*` take one or more integers."),
    (&["-"], "`-` negates one integer. With more, it subtracts each of the others from the first."),
    (
        &["/"],
        "`/` gives one integer back. With more, it divides from left to right and drops each remainder.",
    ),
    (&["=", "<>"], "`=` and `<>` compare two values of any one type by their contents."),
    (
        &["<", "<=", ">", ">="],
        "Order applies to integers, to strings as in a dictionary, and to booleans, where `#t` is greater.",
    ),
    (
        PREDICATES,
        "A predicate evaluates its operand, of any type, and tells whether that has its own. Only `nil` is a list.",
    ),
];

const PREDICATES: &[&str] = &["boolean?", "number?", "string?", "list?"];
const COMPARISONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];
const TOKENS: &[&str] = &[
    "(",
    ")",
    "(",
    ")",
    "x",
    "330",
    "#t",
    "#f",
    "\"a\"",
    "+",
    "set!",
    "<=",
    "-3",
    "3abc",
    "Ab",
    "*+/-?",
    "\"\"",
    "\"a (b) #\"",
];
const TOKEN_CASES: &[&str] = &[
    "",
    "()",
    "(())",
    "(f (g 3) 4)",
    "(1)(2)",
    "1 2",
    "(1",
    "1)",
    ")(",
    "())",
    "((1) 2)",
    "a\tb",
    " a  b ",
    "(#t)",
    "\"a\"\"b\"",
    "x\"a\"",
    "#t#f",
    "(a\nb)",
    "a;;\nb",
];
const PROGRAMS: &[&str] = &[
    "3",
    "#t",
    "#f",
    "\"a b\"",
    "nil",
    "(+ 3)",
    "(+ 1 2 3)",
    "(* 3)",
    "(* 2 3 4)",
    "(- 3)",
    "(- 4 3)",
    "(- 9 3 1)",
    "(/ 5)",
    "(/ 11 4)",
    "(/ 64 4 2)",
    "(/ (- 7) 2)",
    "(= 1 1)",
    "(= \"a\" \"a\")",
    "(= #t #f)",
    "(= nil nil)",
    "(<> 1 2)",
    "(<> \"a\" \"a\")",
    "(< 2 10)",
    "(< 1 1)",
    "(<= 1 1)",
    "(> 1 1)",
    "(>= 1 1)",
    "(> 2 1)",
    "(< \"ab\" \"b\")",
    "(< \"a\" \"a b\")",
    "(> #t #f)",
    "(<= #t #f)",
    "(list? nil)",
    "(list? 1)",
    "(number? (+ 1))",
    "(string? \"1\")",
    "(boolean? #f)",
    "(boolean? nil)",
    "(if #t 1 2)",
    "(if #f 1 \"a\")",
    "(if #t 1)",
    "(if #f 1)",
    "(define x 3)",
    "(define x 3);;\nx",
    "(define x 1);;\n(define x #t);;\nx",
    "(define *+/-? 1);;\n*+/-?",
    "(+ (define x 1) x)",
    "(define x 1);;\n(- x (define x 2))",
    "(define x 1);;\n(= (define x 2) x)",
    "(define x 1);;\n(if #t 2 (define x 3));;\nx",
    "(define x 1);;\n(if #f (define x 3));;\nx",
    "(define x 1);;\n(define y x);;\n(define x 2);;\ny",
    "(+ 1\n2)",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SchemeProgram {
    Scanner,
    Parser,
    Interpreter,
}

#[derive(Clone, Copy)]
enum Type {
    Number,
    Boolean,
    String,
}

/// Each type has one name, which every program begins by defining.
fn expression(random: &mut Rng, wanted: Type, depth: usize) -> String {
    let (name, literals) = match wanted {
        Type::Number => ("n", &["1", "2", "7", "30"][..]),
        Type::Boolean => ("b", &["#t", "#f"][..]),
        Type::String => ("s", &["\"a\"", "\"ab\"", "\"b\"", "\"\""][..]),
    };
    let other = [Type::Number, Type::Boolean, Type::String][random.usize(..3)];
    let (head, operands) = match (if depth == 0 { random.u8(..3) } else { random.u8(2..9) }, wanted)
    {
        (0, _) => return name.into(),
        (1 | 2, _) => return pick(random, literals).into(),
        (3, _) => (format!("define {name}"), vec![wanted]),
        (4, _) | (_, Type::String) => ("if".into(), vec![Type::Boolean, wanted, wanted]),
        (_, Type::Number) => {
            (pick(random, &["+", "-", "*", "/"]).into(), vec![wanted; random.usize(1..4)])
        }
        (5, Type::Boolean) => (pick(random, PREDICATES).into(), vec![other]),
        (_, Type::Boolean) => (pick(random, COMPARISONS).into(), vec![other; 2]),
    };
    let operands = Vec::from_iter(operands.into_iter().map(|it| expression(random, it, depth - 1)));
    format!("({head} {})", operands.join(" "))
}

/// The lines of some output, less their prompts.
fn answers(output: &str) -> Vec<&str> {
    output
        .lines()
        .map(|line| line.trim_start_matches(['>', ' ']).trim_end())
        .filter(|line| !line.is_empty())
        .collect()
}

impl SchemeProgram {
    /// What ours prints, unless the course promises never to give such input.
    fn ours(self, input: &str) -> Option<String> {
        let run = |program: Self| {
            let mut console = Transcript::default();
            console.input = input.into();
            let program = CourseProgram::all().find(|it| it.name() == program.name())?;
            program.run(Language::named("scheme"), Limits::default(), &mut console).ok()?;
            console.diagnostics.is_empty().then_some(console.output)
        };
        let output = run(Self::Scanner).and(run(self))?;
        let words = || input.split(|it: char| it.is_whitespace() || "();".contains(it));
        let compares_nil = words().any(|it| it == "nil")
            && words().any(|it| COMPARISONS.contains(&it))
            && !input.starts_with("(= nil nil)");
        (self != Self::Interpreter || !compares_nil).then_some(output)
    }

    fn rule(self, text: &str, expected: &str) -> Rule {
        let head = text.trim_start_matches('(').split([' ', '\n']).next().unwrap_or_default();
        match self {
            Self::Interpreter if text.contains("define") => DEFINE,
            _ if text.contains('\n') => LINES,
            Self::Scanner if text.contains('"') => STRING,
            Self::Scanner if text.contains('#') => BOOLEAN,
            Self::Scanner if text.is_empty() || text.contains([' ', '\t']) => LIST,
            Self::Scanner if text.contains(['(', ')']) => BRACKET,
            Self::Scanner => WORD,
            Self::Parser if expected == "Valid." => VALID,
            Self::Parser => INVALID,
            Self::Interpreter => {
                OPERATIONS.iter().find(|it| it.0.contains(&head)).map_or(LITERAL, |it| it.1)
            }
        }
    }
}

/// A case is the input, less its last `;;`.
impl Stage for SchemeProgram {
    type Case = String;

    const COST: usize = 100;

    fn name(&self) -> &'static str {
        match self {
            Self::Scanner => "scanner",
            Self::Parser => "parser",
            Self::Interpreter => "interpreter",
        }
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<String> {
        let fixed = if *self == Self::Interpreter {
            PROGRAMS.to_vec()
        } else {
            [&TOKENS[2..], TOKEN_CASES].concat()
        };
        // Each costs a process.
        let generated = (0..count / 5).map(|index| {
            let wanted = [Type::Number, Type::Boolean, Type::String][index % 3];
            match self {
                Self::Interpreter => format!(
                    "(define n 5);;\n(define b #t);;\n(define s \"a\");;\n{};;\nn",
                    expression(random, wanted, 3)
                ),
                _ if index % 2 == 0 => expression(random, wanted, 2),
                _ => (0..random.u8(2..6))
                    .flat_map(|_| [pick(random, TOKENS), pick(random, &["", " "])])
                    .collect(),
            }
        });
        fixed.into_iter().map(String::from).chain(generated).collect()
    }

    fn judge(&self, text: &String, ask: Ask<'_>) -> CaseResult {
        let input = format!("{text};;");
        let Some(ours) = self.ours(&format!("{input}\n")) else { return CaseResult::NoCase };
        let reply = ask(&format!("{input}\n"));
        let finding = |expected: String, rule| {
            Finding::new((self.name(), self.name()), &input, expected, &reply, rule)
        };
        let expected = answers(&ours).join("\n");
        let wrong = finding(expected.clone(), (self.rule(text, &expected), Certainty::Settled));
        let Reply::Value(Term::String(theirs)) = &reply else { return wrong.into() };
        if answers(theirs) != answers(&ours) {
            let constructs = text
                .split([' ', '\n', ')'])
                .filter_map(|word| word.strip_prefix('('))
                .map(String::from);
            let constructs = BTreeSet::from_iter(constructs.filter(|_| *self == Self::Interpreter));
            let subject = constructs.iter().map(String::as_str).collect();
            return Finding {
                got: answers(theirs).join("\n"),
                difference: None,
                constructs,
                subject,
                ..wrong
            }
            .into();
        }
        match theirs.replace("\r\n", "\n").trim_end() == ours.trim_end() {
            true => CaseResult::Right,
            false => Finding {
                difference: None,
                ..finding(Term::string(ours.as_str()).to_string(), (PROMPT, Certainty::Open))
            }
            .into(),
        }
    }

    fn smaller(&self, text: &String) -> Vec<String> {
        let nodes = bracketed(text, &characters(text));
        let mut candidates = prunings(text, &nodes, &["", "1", "2", "#t", "#f"]);
        if *self == Self::Interpreter {
            let start = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
            let words = text.split([' ', '(', ')', '\n', ';']).filter(|word| !word.is_empty());
            let words = Vec::from_iter(words.map(|word| start(word)..start(word) + word.len()));
            candidates.extend(
                words.iter().flat_map(|word| {
                    ["", "1", "#t"].map(|atom| replaced(text, word.clone(), atom))
                }),
            );
            let entries = Vec::from_iter(text.split(";;\n"));
            candidates.extend(
                (0..entries.len())
                    .map(|index| [&entries[..index], &entries[index + 1..]].concat().join(";;\n")),
            );
            candidates = candidates.iter().map(|it| tidied(it)).collect();
        } else {
            candidates.extend(cuts(text, &characters(text)));
        }
        candidates.push(text.replace('\n', " ").replace(";; ", ";;\n"));
        below(text, candidates, |it| {
            (it.len(), it.matches(char::is_alphabetic).count(), it.lines().count())
        })
    }
}
