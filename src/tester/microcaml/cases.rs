//! What MicroCaml's stages are tried on. A case that an edition cannot read is passed over.

use fastrand::Rng;

use super::program::{Unit, pieces, trees};
use super::shapes;
use crate::lang::microcaml::generate::{Generator, Literals};
use crate::lang::microcaml::{Edition, Expr};
use crate::tester::text::{pick, replaced, tidied};

const OPERATORS: &[&str] = &["+", "-", "*", "/", "^", "<", ">", "<=", ">=", "=", "<>", "&&", "||"];
pub(super) const KEYWORDS: &[&str] =
    &["let", "rec", "in", "def", "fun", "if", "then", "else", "not", "true", "false"];
const SIGNS: &[&str] = &["(", ")", "->", ";;", "{", "}", ".", ";"];
const OPERANDS: &[&str] = &["1", "x", "true", "\"a\"", "0", "(-1)"];

const WORDS: &[&str] = &[
    "",
    " ",
    "\t",
    "\n",
    "1\t2",
    "1\n2",
    " 1 ",
    "330",
    "007",
    "1234567890123",
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
    "(-1234567890)",
    "1  \t\n 2",
    "330dlet",
    "1x",
    "x1",
    "X",
    "aB3c",
    "ifthenelse",
    "(-1)",
    "(-12)",
    "(-0)",
    "(1)",
    "(1",
    "1)",
    "-1",
    "x -1",
    "x-1",
    "(-1",
    "(- 1)",
    "( -1)",
    "(-1 )",
    "(-x)",
    "((-1))",
    "1(-1)",
    "\"\"",
    "\"a b\"",
    "\" a \"",
    "\"a\"\"b\"",
    "\"a\" x \"b\"",
    "\"let\"",
    "\"1\"",
    "\"$_!;.,\"",
    "\"a\nb\"",
    "\"a\tb\"",
    "\"\\\"",
    "\"\\n\"",
    "\"",
    "\"a",
    "\"\"\"",
    "$",
    "1 $ 2",
    "_",
    "a_b",
    "&",
    "|",
    "!",
    ",",
    ":",
    "'",
    "%",
    "@",
    "[",
    "?",
    "\\",
    "\\n",
    "\\t",
    "1<=2",
    "1<>2",
    "1>=2",
    "x->x",
    "1;;",
];

const EXPRESSIONS: &[&str] = &[
    "1",
    "(-1)",
    "true",
    "\"a\"",
    "x",
    "(1)",
    "((1))",
    "not true",
    "not not true",
    "not x y",
    "not 1",
    "not false",
    "if true then 1 else 2",
    "if false then 1 else 2",
    "if 1 then 2 else 3",
    "if true then 1 else x",
    "if false then x else 1",
    "if true then 1 else \"a\"",
    "if true then if false then 1 else 2 else 3",
    "if false then 1 else if true then 2 else 3",
    "if let x = true in x then let x = 1 in x else fun x -> x",
    "if not true then 1 else 2",
    "let x = 1 in x",
    "let x = 1 in 2",
    "let x = y in 1",
    "let x = x in x",
    "let x = 1 in let x = 2 in x",
    "let x = 1 in let y = 2 in x",
    "let x = let y = 1 in y in x",
    "let x = let y = 1 in 2 in y",
    "let x = 1 in let x = x in x",
    "let x = not true in x",
    "let x = 1 in let y = let x = 2 in x in x",
    "let x = if true then 1 else 2 in if true then x else 3",
    "let rec x = 1 in x",
    "let rec x = x in x",
    "fun x -> x",
    "fun x -> y",
    "fun x -> fun y -> x",
    "fun x -> let y = x in if y then 1 else 2",
    "(fun x -> x) 1",
    "(fun x -> 1) y",
    "(fun x -> x) (not true)",
    "1 1",
    "true 1",
    "\"a\" 1",
    "f x",
    "f (x)",
    "f (-1)",
    "f true",
    "f \"a\"",
    "(f x) y",
    "f (g x)",
    "1 x",
    "((fun x -> fun y -> x) 1) 2",
    "((fun x -> fun x -> x) 1) 2",
    "let x = 1 in (fun x -> x) 2",
    "let x = 1 in (fun y -> y) x",
    "let x = 1 in let f = fun y -> x in let x = 2 in f 0",
    "let f = fun y -> x in let x = 1 in f 0",
    "(let x = 1 in fun y -> x) 0",
    "let f = fun y -> y in let x = 1 in f x",
    "let f = fun x -> x in let y = f 1 in x",
    "(fun f -> f 1) (fun x -> x)",
    "let rec f = fun x -> if x then 1 else f true in f false",
    "let f = fun x -> if x then 1 else f true in f false",
    "let rec f = fun n -> if n = 0 then 0 else n + f (n - 1) in f 8",
    "let rec f = fun f -> f in f 1",
    "let rec f = let y = 1 in fun x -> if x then y else f true in f false",
    "let f = 1 in let rec f = fun x -> if x then 2 else f true in f false",
    "let f = 1 in let g = fun x -> f in let rec f = 2 in g 0",
    "let f = fun x -> 1 in let f = fun x -> f x in f 0",
    "let f = fun x -> fun y -> x in let g = f 1 in let h = f 2 in g 0",
    "let rec f = fun n -> if n = 0 then 0 else f (n - 1) + n in f 3",
    "let ab = 1 in let a = 2 in let aB = 3 in ab",
    "7 / 2",
    "(-7) / 2",
    "7 / (-2)",
    "0 / 1",
    "1 / 0",
    "0 / 0",
    "\"a\" ^ \"b\"",
    "\"a\" = \"b\"",
    "\"a\" <> \"b\"",
    "\"a\" < \"b\"",
    "\" a \" ^ \" b \"",
    "\"a\" = \" a \"",
    "\"a\" <> \"A\"",
    "1 < 2 && 2 < 1",
    "2 < 1 && 1 < 2",
    "1 < 2 || 2 < 1",
    "2 < 1 || 1 < 2",
    "let a = true in let b = false in a && b",
    "let a = false in let b = true in a || b",
    "true < false",
    "(fun x -> x) = (fun x -> x)",
    "(fun x -> x) <> (fun x -> x)",
    "1 = (fun x -> x)",
    "false && 1",
    "true || 1",
    "false && x",
    "true || x",
    "\"a\" / 0",
    "{}",
    "{x = 1}",
    "{x = 1; y = 2}",
    "{x = 1; y = 2; z = 3}",
    "{x = 1}.x",
    "{x = 1; y = 2}.y",
    "{x = 1}.y",
    "{}.x",
    "1 .x",
    "r.x",
    "r.f x",
    "f {}",
    "f (r.x)",
    "(r.a).b",
    "not r.x",
    "r.x + r.y",
    "{x = {y = 1}}",
    "({x = {y = 1}}.x).y",
    "let r = {x = 1} in r.x",
    "{x = 1 + 1}.x",
    "{x = 1 + 1}",
    "{x = 1; x = 2}.x",
    "{x = let y = 1 in y; f = fun x -> x}",
    "{f = fun x -> x}.f 1",
    "{} = {}",
    "let y = 1 in let r = {x = y} in let y = 2 in r.x",
];

const MALFORMED: &[&str] = &[
    "",
    "(",
    ")",
    "()",
    "(1",
    "1)",
    "+",
    "1 +",
    "+ 1",
    "1 + + 1",
    "- 1",
    "not",
    "f x y",
    "1 + if true then 1 else 2",
    "1 + let x = 1 in x",
    "1 + fun x -> x",
    "not if true then true else true",
    "f not x",
    "f fun x -> x",
    "let",
    "let x",
    "let x = 1",
    "let x = 1 in",
    "let x 1 in x",
    "let 1 = 1 in 1",
    "let rec = 1 in 1",
    "let (x) = 1 in x",
    "let f x = 1 in f",
    "fun",
    "fun x",
    "fun x ->",
    "fun 1 -> 1",
    "fun x y -> x",
    "fun (x) -> x",
    "if true",
    "if true then 1",
    "if true 1 else 2",
    "if true then 1 else",
    "in",
    "then 1",
    "{",
    "{x}",
    "{x = 1",
    "{x = 1;}",
    "{; x = 1}",
    "{1 = 1}",
    "{x = 1 y = 2}",
    "r.",
    "r.1",
    "r.a.b",
    "f r.x",
    "r.(x)",
];

const DIRECTIVES: &[&str] = &[
    ";;",
    "def x = 1;;",
    "def x = let y = 1 in y;;",
    "def f = fun x -> x;;",
    "def;;",
    "def x;;",
    "def x =;;",
    "def 1 = 1;;",
    "def x 1;;",
    "def rec f = 1;;",
    "def f x = 1;;",
    "def x = 1 in x;;",
    "def x = f a b;;",
    "def x = 1;; x;;",
    "def x = not true;; x;;",
    "def x = 1;; def y = 2;; x;;",
    "def x = 1;; def x = 2;; x;;",
    "def x = 1;; 2;; x;;",
    "def x = 1;; ;; x;;",
    "def x = y;;",
    "let x = 1 in x;; x;;",
    "def x = x;;",
    "def x = 1;; def y = x;;",
    "def x = 1;; def x = 2;;",
    "def x = 1;; def y = 2;; y;;",
    "def x = 1;; let x = 2 in x;; x;;",
    "def f = fun x -> if x then 1 else f true;; f false;;",
    "def x = 1;; def f = fun y -> x;; def x = 2;; f 0;;",
];

fn owned<'a>(texts: &'a [&str]) -> impl Iterator<Item = String> + 'a {
    texts.iter().map(|text| text.to_string())
}

fn pick_among(random: &mut Rng, lists: &[&[&'static str]]) -> &'static str {
    let list = lists[random.usize(..lists.len())];
    pick(random, list)
}

pub(super) fn texts(edition: Edition, random: &mut Rng, count: usize) -> Vec<String> {
    let mut texts = Vec::from_iter(owned(&[OPERANDS, KEYWORDS, OPERATORS, SIGNS, WORDS].concat()));
    for word in KEYWORDS {
        texts.extend([
            format!("{word}0"),
            format!("{word}x"),
            format!("x{word}"),
            format!("{word}("),
            format!("1{word}"),
            word.to_uppercase(),
        ]);
    }
    for character in ' '..='~' {
        texts.extend([character.to_string(), format!("a{character}"), format!("\"{character}\"")]);
    }
    for sign in [OPERATORS, SIGNS].concat() {
        texts.extend([
            format!("1{sign}2"),
            format!("x {sign} y"),
            format!("{sign}{sign}"),
            format!("\"{sign}\""),
        ]);
    }
    for _ in 0..count / 2 {
        let pieces = (0..random.usize(2..7)).map(|_| {
            pick_among(random, &[OPERANDS, KEYWORDS, OPERATORS, SIGNS, &[" ", " ", "\n", "\t"]])
        });
        texts.push(pieces.collect());
        texts.push(expression(edition, random, 2));
    }
    texts
}

/// Most are well typed, and parse.
pub(super) fn programs(
    edition: Edition,
    unit: Unit,
    random: &mut Rng,
    count: usize,
) -> Vec<String> {
    let mut texts = Vec::from_iter(owned(EXPRESSIONS).chain(owned(MALFORMED)));
    if unit == Unit::Directives {
        texts = owned(DIRECTIVES).chain(texts.into_iter().map(|text| text + ";;")).collect();
        texts.extend(shapes::directives(edition));
    } else {
        texts.extend(operations());
        texts.extend(shapes::expressions(edition));
    }
    for index in 0..count {
        let size = 1 + index % 4;
        let text = match unit {
            Unit::Expression => expression(edition, random, size),
            Unit::Directives if index % 2 == 0 => expression(edition, random, size) + ";;",
            Unit::Directives => generator(edition, random).directives(size),
        };
        texts.push(if index % 3 == 0 { near_miss(edition, random, &text) } else { text });
    }
    texts
}

/// Each shape of operand, with no more parentheses than it needs.
pub(super) fn bare_shapes(edition: Edition) -> impl Iterator<Item = String> {
    shapes::expressions(edition)
        .into_iter()
        .filter_map(|text| Some(text.parse::<Expr>().ok()?.to_source()))
}

/// Each construct with each of its tokens dropped, doubled or changed.
pub(super) fn near_misses(edition: Edition, unit: Unit) -> Vec<String> {
    let constructs: &[&str] = match unit {
        Unit::Expression => &[
            "let x = 1 in 2",
            "let rec x = 1 in 2",
            "if 1 then 2 else 3",
            "fun x -> 1",
            "(1 + 2)",
            "not x",
            "{x = 1; y = 2}",
            "r.x",
        ],
        Unit::Directives => &["def x = 1;;", "1;;"],
    };
    let mut texts = Vec::new();
    for text in constructs.iter().filter(|text| trees(edition, text).is_some()) {
        for token in pieces(edition, text) {
            let doubled = format!("{0} {0}", &text[token.clone()]);
            let others = ["", &doubled, "1", "x", "+", "=", "in", "then", "else", "->", "(", ")"];
            texts.extend(
                others.map(|it| tidied(&replaced(text, token.clone(), &format!(" {it} ")))),
            );
        }
    }
    texts
}

/// Each operator on each pair of types, with operands that fail, and beside each other one.
fn operations() -> Vec<String> {
    let pairs = [
        ("1", "2"),
        ("2", "1"),
        ("2", "2"),
        ("5", "3"),
        ("(-1)", "1"),
        ("(-7)", "(-2)"),
        ("0", "3"),
        ("3", "0"),
        ("10", "9"),
        ("3000000000", "70000"),
        ("\"a\"", "\"b\""),
        ("\"ab\"", "\"a\""),
        ("\"a\"", "\"A\""),
        ("\"\"", "\"\""),
        ("(fun x -> x)", "(fun x -> x)"),
        ("\"a\"", "true"),
        ("true", "true"),
        ("true", "false"),
        ("false", "true"),
        ("false", "false"),
        ("\"a\"", "\"a\""),
        ("1", "true"),
        ("true", "1"),
        ("\"a\"", "1"),
        ("1", "\"a\""),
        ("true", "\"a\""),
        ("x", "(1 / 0)"),
        ("(1 / 0)", "x"),
        ("not x", "y"),
        ("x", "not y"),
        ("f x", "g y"),
        ("(1 + 1)", "(1 + 2)"),
    ];
    let mut texts = vec!["x (1 / 0)".to_string(), "(1 / 0) x".into(), "true + (1 / 0)".into()];
    for operator in OPERATORS {
        texts.extend(pairs.iter().map(|(left, right)| format!("{left} {operator} {right}")));
        texts.extend(OPERATORS.iter().map(|other| format!("8 {operator} 4 {other} 2")));
        texts.push(format!("8 {operator} 4 {operator} 2 {operator} 1"));
    }
    texts
}

fn generator(edition: Edition, random: &mut Rng) -> Generator {
    let palette = Literals {
        integers: &["0", "1", "2", "7", "12", "(-3)"],
        strings: &["\"\"", "\"a\"", "\"b c\""],
        has_records: edition == Edition::Of2024,
    };
    Generator::new((0..400).map(|_| random.u8(..)).collect(), palette)
}

fn expression(edition: Edition, random: &mut Rng, size: usize) -> String {
    let text = generator(edition, random).program(size);
    text.parse().map_or(text, |tree: Expr| tree.to_source())
}

/// With one token dropped, added or changed.
fn near_miss(edition: Edition, random: &mut Rng, text: &str) -> String {
    let Some(token) = random.choice(pieces(edition, text)) else { return text.into() };
    let other =
        format!(" {} ", pick_among(random, &[OPERANDS, OPERANDS, OPERATORS, KEYWORDS, SIGNS]));
    tidied(&match random.u8(..4) {
        0 => replaced(text, token, " "),
        1 => replaced(text, token.start..token.start, &other),
        _ => replaced(text, token, &other),
    })
}
