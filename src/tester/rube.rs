//! An interpreter of either Rube, by what it prints after "Evaluates to:".

use std::ops::Range;

use fastrand::Rng;

use super::finding::{Certainty, Finding, Rule};
use super::search::{Ask, CaseResult, Stage};
use super::text::{below, cuts, pick, replaced, tidied};
use super::wire::Reply;
use crate::api::{CourseProgram, Language, Stop};
use crate::diagnostic::Phase;
use crate::lang::Transcript;
use crate::runtime::Limits;
use crate::source::Source;
use crate::syntax::term::Term;

const HEADING: &str = "Evaluates to:";
const ERROR: &str = "an error";
const MOST_STEPS: u64 = 200;
/// The published text of rube08 breaks off before its built-in methods. It shows only `new`, `+` and `print`.
const UNPUBLISHED: &[&str] = &["-", "*", "/", "to_s", "equal?", "length", "class_of"];

const NO_HEADING: Rule =
    "The course's `rube` prints the program, then a line `Evaluates to:`, and then the result.";
const COMPLETION: Rule =
    "The published text of rube08 does not define this. terp follows later versions of Rube.";
const FIELD_ORDER: Rule = "The specification does not say in which order fields are printed. terp prints them in the order of their first write.";
const LITERAL: Rule = "A literal evaluates to itself, and a string prints without its quotes. A name that is not bound is an error.";
const CALL: Rule = "A call evaluates its receiver and then its arguments, from left to right. The method must exist and take that many. Its body sees only `self` and its own parameters.";
const SEQUENCE: Rule =
    "A sequence evaluates its first part and then its second, and gives the value of the second.";

/// Each rule has a word that shows it to be in use. The first that fits a smallest input is quoted.
const RULES_OF_2006: &[(&str, Rule)] = &[
    (
        "if",
        "`if` evaluates its guard, and then just one branch. A guard that is not `true` or `false` is an error.",
    ),
    (
        "match",
        "A string's `match` takes a regular expression, and tells whether the whole string is in its language.",
    ),
    (
        "to_s",
        "`to_s` takes no argument. It turns an integer or a boolean into a string, with no quotes.",
    ),
    (
        "=",
        "`e.f = (v)` adds or replaces a field of that very object, and gives `v`. Reading a field that was never written is an error. An object prints as `{C f=1, g=2}`.",
    ),
    (
        "B",
        "A method is looked for in the object's class, and then in each superclass in turn. `self` is still the object.",
    ),
    ("def", CALL),
    (
        "new",
        "`new C` makes an object with no fields, which prints as `{C}`. `C` must be `Object` or a class of the program. A field or a method that it lacks is an error.",
    ),
    (
        ".",
        "An integer's `+ - * /` take one integer, and work as OCaml's do. Any other method or argument is an error.",
    ),
    (";", SEQUENCE),
];
const RULES_OF_2008: &[(&str, Rule)] = &[
    ("if", "`if` evaluates its guard, and then just one branch. Only `nil` is false."),
    (
        "@f",
        "A field belongs to `self`. It is `nil` until it is written, and then it has the value that was written last.",
    ),
    ("def", CALL),
    ("print", "`print` shows its receiver, and gives `nil`."),
    (
        "class",
        "A class is a value, and its `new` makes an object with no fields. A method that an object lacks is an error.",
    ),
    (
        "=",
        "An assignment binds a local variable for the rest of the method. Reading one before that is an error.",
    ),
    (".", "An integer's `+` takes one integer. Any other argument is an error."),
    (";", SEQUENCE),
];

/// On each line, `$` stands for each of some expressions in turn.
const CASES_OF_2006: &str = r#"
$
if $ then 1 else 2 end
if true then $ else y end
if false then y else $ end
1; $
$; 2
($).to_s()
($).+(1)
5.+($)
5.-($)
5.*($)
5./($)
"a".match($)
($).match(/a/)
($).f
(new Object).f = ($)
($).f = (1)
class A < Object def m(x) x end end (new A).m($)
class A < Object def m() $ end end (new A).m()
class A < Object def m(x) self.f = (x); self end end (new A).m($)
7.-(2)
6.*(3)
7./(2)
0.-(7)./(2)
1./(0)
1.+()
1.+(2, 3)
1.to_s(2)
1.m()
self
new Missing
"ab".match(/a/)
"ab".match(/b/)
"ab".match(/ab/)
"".match(/a*/)
"abab".match(/(ab)*/)
"b".match(/a|b/)
"c".match(/ab|c/)
"ac".match(/ab|c/)
"ab".match(/a|bb/)
"c".match(/a|b|c/)
"ac".match(/a(b|c)/)
"abab".match(/ab*/)
"abb".match(/ab*/)
12.to_s().match(/12/)
class A < Object end new A
class A < Object end (new A).m()
class A < Object def m() 1 end def n() 2 end end (new A).n()
class A < Object def m(x, y) x.-(y) end end (new A).m(5, 2)
class A < Object def m(x, x) x end end (new A).m(1, 2)
class A < Object def m(x) 1 end end (new A).m()
class A < Object def m(x) 1 end end (new A).m(1, 2)
class A < Object def m(x) self.n() end def n() x end end (new A).m(1)
class A < Object def m(x) self.n(2); x end def n(x) x end end (new A).m(1)
class A < Object def m() self.f = (1); f end end (new A).m()
class A < Object def m() self.f = (1); self.f = (2); self end end (new A).m()
class A < Object def m() self.f = (1); self.g = (2); self end end (new A).m()
class A < Object def m() self.f = (1); self.g = (2); self.f.-(self.g) end end (new A).m()
class A < Object def m(x) x.f = (1); self.f end end (new A).m(new A)
class A < Object def m(x) self.n(x); x.f end def n(x) x.f = (1) end end (new A).m(new A)
class A < Object def m() self.n(self.f = (1), self.f = (2)) end def n(x, y) self.f end end (new A).m()
class A < Object def m() (self.f = (1)).+(self.f = (2)); self.f end end (new A).m()
class A < Object def m() (self.f = (1); self).g = (self.f = (2)); self.f end end (new A).m()
class A < Object def m(x) if x.to_s().match(/0/) then 0 else x.+(self.m(x.-(1))) end end end (new A).m(4)
class A < Object def m() 1 end end class B < A end (new B).m()
class A < Object def m() 1 end end class B < A def m() 2 end end (new B).m()
class A < Object def m() 1 end end class B < A def m() 2 end end (new A).m()
class A < Object def m() 1 end end class B < A end class C < B end (new C).m()
class B < A end class A < Object def m() self end end (new B).m()
class A < Object def m() self.n() end def n() 1 end end class B < A def n() 2 end end (new B).m()
class A < Object end class B < A def m() 1 end end (new A).m()"#;
const CASES_OF_2008: &str = r#"
$
if $ then 1 else 2 end
if 1 then $ else y end
if nil then y else $ end
1; $
$; 2
x = $; x
x = $; x.+(1)
5.+($)
A = class def m(x) x end end; A.new().m($)
A = class def m() $ end end; A.new().m()
A = class def m() @f = $; @f end end; A.new().m()
7.-(2)
6.*(3)
7./(2)
1.to_s()
"ab".length()
1.equal?(1)
1.+()
1.m()
"a".print()
"a".print(); "b".print(); 1
x = 1; x = 2; x
x = 1; y = x; x = 2; y
x = 1; if 1 then x = 2 else 3 end; x
A = class end; A.new().m()
A = class def m() @f end end; A.new().m()
A = class def m() 1 end def n() 2 end end; A.new().n()
A = class def m(x, y) x end end; A.new().m(1, 2)
A = class def m(x, y) y end end; A.new().m(1, 2)
A = class def m(x) 1 end end; A.new().m()
A = class def m(x) 1 end end; A.new().m(1, 2)
x = 1; A = class def m() x end end; A.new().m()
A = class def m() x = 2 end end; x = 1; A.new().m(); x
A = class def m(x) x = 2; x end end; A.new().m(1)
A = class def m() @f = 1; @f = 2; @f end end; A.new().m()
A = class def m() @f = 1; @g = 2; @f end end; A.new().m()
A = class def m() @f = 1; f end end; A.new().m()
A = class def m() @f = 1 end def n() @f end end; x = A.new(); y = x; x.m(); y.n()
A = class def m() @f = 1 end def n() @f end end; A.new().m(); A.new().n()
A = class def m() self.n() end def n() 2 end end; A.new().m()
A = class def m(x, y) 1 end end; A.new().m("a".print(), "b".print())
A = class def m(x) x.new().n() end def n() 2 end end; B = A; B.new().m(A)
A = class def m() 1 end end; B = class def m() 2 end end; A.new().m()"#;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rube {
    Of2006,
    Of2008,
}

/// What follows the heading.
fn answer(output: &str) -> Option<String> {
    Some(output.split_once(HEADING)?.1.trim().replace("\r\n", "\n"))
}

/// A solution may print its error, or only end.
fn is_error(answer: &str) -> bool {
    let answer = answer.to_lowercase();
    answer.is_empty() || ["error", "exception", "fail"].iter().any(|word| answer.contains(word))
}

impl Rube {
    fn language(self) -> Option<Language> {
        Language::named(self.name())
    }

    /// Our answer, or `ERROR`. `None` for a program that does not parse or does not end.
    fn ours(self, text: &str) -> Option<String> {
        let mut console = Transcript::default();
        console.input = text.into();
        let program = CourseProgram::all().find(|it| it.name() == "rube")?;
        let result =
            program.run(self.language(), Limits::default().max_steps(MOST_STEPS), &mut console);
        let answer = answer(&console.output)?;
        match result {
            Ok(()) => (!is_error(&answer) && !answer.contains("<cycle>")).then_some(answer),
            Err(Stop::Failed(errors)) => {
                let is_specified =
                    errors[0].phase != Phase::Syntax && errors[0].exception.is_some();
                (is_specified && answer.is_empty()).then(|| ERROR.into())
            }
            Err(_) => None,
        }
    }

    fn tokens(self, text: &str) -> Vec<Range<usize>> {
        let program =
            self.language().zip(Source::new("", text).ok()).map(|(it, source)| it.program(source));
        let tokens = program.and_then(|program| program.tokens().ok());
        tokens
            .iter()
            .flat_map(|it| it.iter())
            .filter_map(|token| Some(token.place()?.span.range()))
            .collect()
    }

    fn rule(self, text: &str, expected: &str, got: &str) -> (Rule, Certainty) {
        let tokens = self.tokens(text);
        let has = |word: &str| tokens.iter().any(|token| &text[token.clone()] == word);
        let fields = |text: &str| {
            let mut fields =
                Vec::from_iter(text.replace(", ", " ").split([' ', '{', '}']).map(String::from));
            fields.sort_unstable();
            fields
        };
        let prints_object = expected.contains(['{', '[']);
        let rules = match self {
            Self::Of2006 if prints_object && fields(expected) == fields(got) => {
                return (FIELD_ORDER, Certainty::Open);
            }
            Self::Of2008
                if prints_object
                    || UNPUBLISHED.iter().any(|it| has(it))
                    || (has("+") && text.contains('"') && expected != ERROR) =>
            {
                return (COMPLETION, Certainty::Open);
            }
            Self::Of2006 => RULES_OF_2006,
            Self::Of2008 => RULES_OF_2008,
        };
        (rules.iter().find(|(word, _)| has(word)).map_or(LITERAL, |it| it.1), Certainty::Settled)
    }

    /// An integer expression for a method that has a parameter `x` and a field `f`.
    fn expression(self, random: &mut Rng, depth: usize) -> String {
        let forms: &[&str] = match (self, depth) {
            (Self::Of2006, 0) => &["1", "2", "7", "x", "self.f"],
            (Self::Of2008, 0) => &["1", "2", "7", "x", "@f"],
            (Self::Of2006, _) => &[
                "($).+($)",
                "($).-($)",
                "($).*($)",
                "self.f = ($)",
                "($; $)",
                "self.n($, $)",
                "if ($).to_s().match(/1|2/) then $ else $ end",
            ],
            (Self::Of2008, _) => &[
                "x.+($)",
                "@f.+($)",
                "self.n($, $)",
                "if x then @f = $; $ else $ end",
                "if nil then $ else x = $; $ end",
            ],
        };
        let pieces = pick(random, forms).split('$').enumerate();
        pieces
            .map(
                |(index, piece)| {
                    if index == 0 {
                        piece.into()
                    } else {
                        self.expression(random, depth - 1) + piece
                    }
                },
            )
            .collect()
    }
}

impl Stage for Rube {
    type Case = String;

    const COST: usize = 100;

    fn name(&self) -> &'static str {
        if *self == Self::Of2006 { "rube06" } else { "rube08" }
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<String> {
        let (lines, fillers, frame) = match self {
            Self::Of2006 => (
                CASES_OF_2006,
                &["3", "true", "false", "\"a b\"", "/a*/", "new Object", "y", "1.+(2)"][..],
                "class A < Object def m(x) self.f = (3); $ end def n(x, y) x.-(y).+(self.f) end end (new A).m(5)",
            ),
            Self::Of2008 => (
                CASES_OF_2008,
                &["3", "0", "nil", "\"a b\"", "y", "1.+(2)"][..],
                "A = class def m(x) @f = 3; $ end def n(x, y) x.+(x).+(y).+(@f) end end; A.new().m(5)",
            ),
        };
        let fixed = lines.lines().flat_map(|line| fillers.iter().map(|it| line.replace('$', it)));
        let generated =
            (0..count / 5).map(|index| frame.replace('$', &self.expression(random, 1 + index % 3)));
        fixed.chain(generated).collect()
    }

    fn judge(&self, text: &String, ask: Ask<'_>) -> CaseResult {
        let Some(expected) = self.ours(text) else { return CaseResult::NoCase };
        let reply = ask(&format!("{text}\n"));
        let (got, rule) = match &reply {
            Reply::Value(Term::String(output)) => match answer(output) {
                None if expected == ERROR => return CaseResult::Right,
                Some(got) if got == expected || (expected == ERROR && is_error(&got)) => {
                    return CaseResult::Right;
                }
                Some(got) => (got.clone(), self.rule(text, &expected, &got)),
                None => (output.trim().into(), (NO_HEADING, Certainty::Settled)),
            },
            stopped => (stopped.to_string(), self.rule(text, &expected, "")),
        };
        let refusal = (expected == ERROR).then(|| ERROR.into());
        let finding = Finding::new((self.name(), self.name()), text, expected, &reply, rule);
        let tokens = self.tokens(text).into_iter().map(|token| &text[token]);
        let subject =
            tokens.filter(|it| !it.starts_with(|first: char| first.is_ascii_digit())).collect();
        Finding { got, difference: None, refusal, subject, ..finding }.into()
    }

    fn smaller(&self, text: &String) -> Vec<String> {
        let tokens = self.tokens(text);
        let mut candidates = cuts(text, &tokens);
        // Any run of tokens may be a part. Most of these do not parse, and then cost no question.
        for (index, first) in tokens.iter().enumerate() {
            for last in
                tokens[index..].iter().filter(|last| last.end - first.start < text.len()).take(24)
            {
                let part = first.start..last.end;
                candidates.push(text[part.clone()].into());
                candidates.extend(["", "1"].map(|atom| replaced(text, part.clone(), atom)));
            }
        }
        below(text, candidates.iter().map(|it| tidied(it)).collect(), str::len)
    }
}
