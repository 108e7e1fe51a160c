//! Random programs, as fully parenthesised text.

use proptest::prelude::*;
use proptest::sample::select;

const NAMES: &[&str] = &["a", "b", "c", "f"];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "^", "<", ">", "<=", ">=", "=", "<>", "&&", "||"];
const INTEGERS: &[&str] =
    &["0", "1", "2", "7", "(-3)", "4611686018427387903", "(-4611686018427387904)"];
const STRINGS: &[&str] = &["\"\"", "\"s\"", "\"(* é\n*)\"", "\"over eight bytes\""];

pub(super) fn any_expression() -> impl Strategy<Value = String> {
    let leaf =
        select([NAMES, INTEGERS, STRINGS, &["true", "false"]].concat()).prop_map(String::from);
    leaf.prop_recursive(6, 60, 3, |inner| {
        let parts = (0..10, select(NAMES), select(OPERATORS), inner.clone(), inner.clone(), inner);
        parts.prop_map(|(form, name, operator, x, y, z)| match form {
            0 => format!("(not {x})"),
            1 => format!("(if {x} then {y} else {z})"),
            2 => format!("(let {name} = {x} in {y})"),
            3 => format!("(let rec {name} = {x} in {y})"),
            4 => format!("(fun {name} -> {x})"),
            5 => format!("({x} {y})"),
            6 => format!("{{a = {x}; {name} = {y}}}"),
            7 => format!("({x}.{name})"),
            _ => format!("({x} {operator} {y})"),
        })
    })
}

pub(super) fn token_soup() -> impl Strategy<Value = String> {
    let others = "let rec in def fun if then else not ( ) ( ) -> ;; ; { } . (* *) \" #! $ é \u{1b} \r \n \r\n \t";
    let others: Vec<&str> = others.split(' ').chain([" "; 12]).collect();
    let pieces = select([NAMES, OPERATORS, INTEGERS, STRINGS, &others].concat());
    prop::collection::vec(pieces, 0..12).prop_map(|pieces| pieces.concat())
}

/// Programs that mostly run to a value, rich in closures, shadowing and partial application.
pub(super) fn typed_expression() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u8>(), 400)
        .prop_map(|choices| terp::testing::typed_microcaml(choices, INTEGERS, STRINGS))
}
