//! Every construct with every shape of operand. A solution often handles only the shapes that its
//! author tried, such as a literal or a name.

use crate::lang::microcaml::Edition;

/// A value of a type, another one, and operations that give the type.
struct Type {
    value: &'static str,
    other: &'static str,
    operations: &'static [&'static str],
}

const INT: Type = Type {
    value: "3",
    other: "5",
    operations: &["(-3)", "(1 + 2)", "(5 - 2)", "(2 * 3)", "(7 / 2)"],
};
const BOOL: Type = Type {
    value: "true",
    other: "false",
    operations: &[
        "false",
        "(not false)",
        "(not true)",
        "(1 < 2)",
        "(1 >= 2)",
        "(1 = 1)",
        "(true && true)",
        "(false || false)",
    ],
};
const STRING: Type =
    Type { value: "\"a\"", other: "\"b\"", operations: &["\"\"", "(\"a\" ^ \"b\")"] };
const FUNCTION: Type = Type {
    value: "(fun n -> n + 1)",
    other: "(fun n -> 0)",
    operations: &["((fun m -> fun n -> m - n) 5)"],
};
const RECORD: Type = Type { value: "{a = 1; b = 2}", other: "{b = 3}", operations: &[] };

/// Each gives the value of its `$`.
const WRAPPERS: &[&str] = &[
    "$",
    "(let w = $ in w)",
    "(let rec w = $ in w)",
    "(if true then $ else 0)",
    "(if false then 0 else $)",
    "((fun w -> w) $)",
    "({w = $}.w)",
];
const WRONG: &[&str] = &["1", "true", "\"a\"", "(fun w -> w)", "{}", "u", "(1 / 0)", "(not 1)"];

/// Each takes a value of any type for its `$`.
const OPEN_PLACES: &[&str] = &[
    "if true then $ else 0",
    "if false then 0 else $",
    "let x = $ in x",
    "let x = 0 in $",
    "let rec x = $ in x",
    "let rec x = 0 in $",
    "(fun x -> x) $",
    "(fun x -> $) 0",
    "{x = $}.x",
];

/// Texts with a `$`, each with the type that belongs there.
fn places() -> Vec<(String, &'static Type)> {
    let mut places = Vec::new();
    let operators: [(&[&str], &Type); 3] = [
        (&["+", "-", "*", "/", "<", ">", "<=", ">=", "=", "<>"], &INT),
        (&["&&", "||", "=", "<>"], &BOOL),
        (&["^", "=", "<>"], &STRING),
    ];
    for (operators, operand) in operators {
        for operator in operators {
            places.push((format!("$ {operator} {}", operand.other), operand));
            places.push((format!("{} {operator} $", operand.value), operand));
        }
    }
    let others = [
        ("not $", &BOOL),
        ("if $ then 1 else 2", &BOOL),
        ("$ 2", &FUNCTION),
        ("$.b", &RECORD),
        ("(fun x -> x 2) $", &FUNCTION),
        ("let f = $ in f 2", &FUNCTION),
        ("let rec f = $ in f 2", &FUNCTION),
    ];
    places.extend(others.map(|(text, wanted)| (text.into(), wanted)));
    for place in OPEN_PLACES {
        places.extend([&INT, &BOOL, &STRING, &FUNCTION, &RECORD].map(|it| (place.to_string(), it)));
    }
    places
}

fn operands(wanted: &Type) -> impl Iterator<Item = String> {
    let wrapped = WRAPPERS.iter().map(|wrapper| wrapper.replace('$', wanted.value));
    wrapped.chain(wanted.operations.iter().chain(WRONG).map(|it| it.to_string()))
}

/// The edition of 2021 has no records.
fn of_edition(edition: Edition, mut texts: Vec<String>) -> Vec<String> {
    texts.retain(|text| edition == Edition::Of2024 || !text.contains(['{', '.']));
    texts
}

pub(super) fn expressions(edition: Edition) -> Vec<String> {
    let mut texts = Vec::new();
    for (place, wanted) in places() {
        texts.extend(operands(wanted).map(|operand| place.replace('$', &operand)));
    }
    of_edition(edition, texts)
}

/// An operand must see the newest binding, and its own bindings must end with it.
pub(super) fn scopes(edition: Edition) -> Vec<String> {
    let mut texts = Vec::new();
    for (place, wanted) in places() {
        let (value, other, using) = (wanted.value, wanted.other, place.replace('$', "v"));
        texts.push(format!("let v = {other} in let v = {value} in let w = {other} in {using}"));
        texts.push(format!("let v = {other} in (fun v -> {using}) {value}"));
        let binding = place.replace('$', &format!("(let v = {value} in v)"));
        texts.push(format!("let v = 9 in let w = {binding} in v"));
    }
    of_edition(edition, texts)
}

pub(super) fn directives(edition: Edition) -> Vec<String> {
    let mut texts = Vec::new();
    for operand in [&INT, &BOOL, &STRING, &FUNCTION, &RECORD].into_iter().flat_map(operands) {
        let bare =
            operand.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&operand);
        for place in [
            "$;;",
            "def x = $;;",
            "def x = $;; x;;",
            "def v = 9;; def x = $;; v;;",
            "def v = 9;; $;; v;;",
        ] {
            texts.extend([&operand, bare].map(|it| place.replace('$', it)));
        }
    }
    of_edition(edition, texts)
}
