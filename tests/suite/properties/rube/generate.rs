//! Random programs, as fully parenthesised text.

use proptest::prelude::*;
use proptest::sample::select;
use terp::rube::Dialect;

pub(super) fn token_soup() -> impl Strategy<Value = String> {
    let pieces = "class def end if then else new nil true A x -5 7 @ @f . , ; = < ( ) { } / | * \" \\n # é \n \r";
    prop::collection::vec(select(Vec::from_iter(pieces.split(' ').chain([" "; 14]))), 0..14)
        .prop_map(|pieces| pieces.concat())
}

/// Programs in which objects of several classes pass through the same calls and fields. Each form
/// says with `I`, `O`, `B` and `X` where an integer, an object, a guard or anything should go, and
/// now and then something else goes there.
pub(super) fn program(dialect: Dialect) -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 500)
        .prop_map(move |choices| Generator { dialect, choices, in_method: false }.program())
}

struct Generator {
    dialect: Dialect,
    choices: Vec<u8>,
    in_method: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.choices.pop().unwrap_or(1)) % bound
    }

    fn program(&mut self) -> String {
        let mut classes = String::new();
        self.in_method = true;
        for (name, superclass) in [("P", "Object"), ("Q", "P"), ("R", "Q")] {
            let mut methods = String::new();
            for method in [
                "def m(n, o) I end ",
                "def k(n, o) O end ",
                "def +(n, n) X end ",
                "def -(n) X end ",
                "def to_s() \"s\" end ",
            ] {
                if self.below(4) > 0 || (name == "P" && !method.contains("to_s")) {
                    methods += &self.fill(method, 3);
                }
            }
            classes += &match self.dialect {
                Dialect::Rube06 => format!("class {name} < {superclass} {methods}end\n"),
                _ => format!("{} = class {methods}end;\n", name.to_lowercase()),
            };
        }
        self.in_method = false;
        let locals = if self.dialect == Dialect::Rube08 { "n = 3; o = p.new();\n" } else { "" };
        classes + locals + &self.fill("X; X", 4)
    }

    fn fill(&mut self, form: &str, size: usize) -> String {
        let part = |character| match character {
            'I' | 'O' | 'B' | 'X' => format!("({})", self.expression(character, size)),
            _ => character.to_string(),
        };
        form.chars().map(part).collect()
    }

    fn expression(&mut self, wanted: char, size: usize) -> String {
        let wanted = if wanted == 'X' || self.below(100) == 0 {
            ['I', 'O', 'O', 'B'][self.below(4)]
        } else {
            wanted
        };
        let is_older = self.dialect == Dialect::Rube06;
        let has_variables = self.in_method || !is_older;
        let (leaves, branches): (&[&str], &[&str]) = match (wanted, is_older) {
            ('I', true) => (
                &["1", "-7", "0"],
                &[
                    "I.+(I)",
                    "I.*(I)",
                    "I./(2)",
                    "O.m(I, O)",
                    "O.f = (I)",
                    "X; I",
                    "if B then I else I end",
                ],
            ),
            ('I', false) => (
                &["1", "-7", "n"],
                &[
                    "I.-(I)",
                    "I.mod(3)",
                    "O.m(I, O)",
                    "@f = I",
                    "n = I",
                    "X.to_s().+(\"é\").length()",
                    "X.print(); I",
                    "if B then I else I end",
                ],
            ),
            ('O', true) if self.in_method => (
                &["self", "o", "self", "new Q"],
                &[
                    "O.k(I, O)",
                    "O.g = (O)",
                    "o.f = (X); o",
                    "self.h = (X); self",
                    "o.g = (O); o.g",
                    "O.-(I); O",
                ],
            ),
            ('O', true) => (
                &["new P", "new Q", "new R"],
                &["O.k(I, O)", "O.g = (O)", "O.+(I, I); O", "if B then O else O end"],
            ),
            ('O', false) if self.in_method => (
                &["self", "o", "self.class_of().new()"],
                &[
                    "O.k(I, O)",
                    "@g = O",
                    "@h = X; self",
                    "@f = @g; o",
                    "o = O",
                    "t = O; X; t",
                    "O.-(I); O",
                ],
            ),
            ('O', false) => (
                &["o", "q.new()", "r.new()"],
                &["O.k(I, O)", "o = O", "O.+(I, I); O", "O.puts(); o", "if B then O else O end"],
            ),
            (_, true) => (
                &["true", "false"],
                &["I.to_s().match(/0|1(0|1|2)*/)", "B.to_s().match(/true/)", "/a/; B"],
            ),
            (_, false) => (
                &["nil", "@f", "\"\""],
                &["I.lt?(I)", "X.equal?(X)", "X.class_of().equal?(X.class_of())", "class end"],
            ),
        };
        if wanted == 'I' && has_variables && self.below(5) == 0 {
            return "n".into();
        }
        if size == 0 || self.below(4) == 0 {
            return leaves[self.below(leaves.len())].into();
        }
        let form = branches[self.below(branches.len())];
        self.fill(form, size - 1)
    }
}
