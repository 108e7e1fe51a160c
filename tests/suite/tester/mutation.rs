//! Sound solutions, changed automatically in one place at a time. `TERP_EVERY=1` tries all the changes.

use regex::Regex;

use super::{Files, solution, solution_of_2024, test};

/// In each family, a word is replaced by the next.
const FAMILIES: &[&str] = &[
    "+ - * /",
    "< <= > >= = <>",
    "&& ||",
    "true false",
    "0 1",
    "a b",
    "yes no guard",
    "left right",
    "callee argument",
    "value body",
    "one other",
    "first second",
    "rest tokens",
    "levels tighter",
    "unary primary parse_expr",
    "closed env []",
    "wider env",
    "Add Sub Mult Div Concat Less Greater LessEqual GreaterEqual Equal NotEqual And Or",
    "Tok_Add Tok_Sub Tok_Mult Tok_Div Tok_Concat Tok_Less Tok_Greater Tok_LessEqual Tok_GreaterEqual Tok_Equal Tok_NotEqual Tok_And Tok_Or",
    "Tok_Let Tok_Rec Tok_In Tok_Def Tok_Fun Tok_Arrow Tok_If Tok_Then Tok_Else Tok_Not Tok_LParen Tok_RParen Tok_DoubleSemi",
    "TypeError DeclareError SelectError",
];
const SHAPES: &[&str] = &[
    "Not _",
    "Binop _",
    "If _",
    "Let (_, true, _, _)",
    "Let (_, false, _, _)",
    "ID _",
    "Fun _",
    "FunctionCall _",
    "Value _",
];
const FIRST_TOKENS: &[&str] = &[
    "Tok_Let",
    "Tok_If",
    "Tok_Fun",
    "Tok_Not",
    "Tok_LParen",
    "Tok_ID _",
    "Tok_Int _",
    "Tok_Bool _",
    "Tok_String _",
];

/// Each way to change a file: some bytes, and what takes their place.
fn changes(text: &str) -> Vec<(std::ops::Range<usize>, String)> {
    let matches = |pattern: &str| {
        Vec::from_iter(
            Regex::new(pattern).unwrap().find_iter(text).map(|it| (it.range(), it.as_str())),
        )
    };
    let mut changes = Vec::new();
    for (place, word) in matches(r#""(\\.|[^"])*"|\[\]|\w+|[-+*/<>=&|]+"#) {
        for family in FAMILIES.iter().map(|it| Vec::from_iter(it.split(' '))) {
            let next =
                family.iter().position(|it| *it == word).map(|at| family[(at + 1) % family.len()]);
            changes.extend(next.map(|next| (place.clone(), next.into())));
        }
    }
    // A missing case.
    changes.extend(
        matches(r#"(?m)^ *\| .* -> .*\n|\("[^"]+", [^)]*\);"#)
            .into_iter()
            .map(|(place, _)| (place, String::new())),
    );
    // A check that is left out.
    changes.extend(
        matches(r"expect Tok_\w+")
            .into_iter()
            .map(|(place, _)| (place, "(function _ :: rest -> rest | [] -> refuse ())".into())),
    );
    // An operand of one shape that is not handled.
    for (place, call) in matches(r"eval_expr env \w+") {
        let operand = call.rsplit(' ').next().unwrap();
        let guarded =
            |shape| format!("(match {operand} with {shape} -> mismatch () | _ -> {call})");
        changes.extend(
            SHAPES.iter().filter(|_| operand != "=").map(|shape| (place.clone(), guarded(shape))),
        );
    }
    for (place, call) in matches(r"(parse_expr|unary|primary|binary levels) rest") {
        let guarded = |token| format!("(match rest with {token} :: _ -> refuse () | _ -> {call})");
        changes.extend(FIRST_TOKENS.iter().map(|token| (place.clone(), guarded(token))));
    }
    changes
}

/// Each with its changed line.
fn mutants(sound: Files, names: &[&str]) -> Vec<(String, Files)> {
    let mut mutants = Vec::new();
    for name in names {
        for (place, new) in changes(&sound[*name]) {
            let mut files = sound.clone();
            let text = files.get_mut(*name).unwrap();
            let line = text[..place.start].matches('\n').count() + 1;
            let label = format!("{name}:{line}: `{}` to `{new}`", text[place.clone()].trim());
            text.replace_range(place, &new);
            mutants.push((label, files));
        }
    }
    mutants
}

#[test]
#[ignore = "needs OCaml"]
#[allow(clippy::print_stdout)]
fn every_mutant_that_differs_is_found() {
    let every = std::env::var("TERP_EVERY").map_or(25, |it| it.parse().unwrap());
    let all = [
        mutants(solution("microcaml"), &["lexer.ml", "parser.ml", "eval.ml"]),
        mutants(solution("regex"), &["nfa.ml", "regexp.ml"]),
        mutants(solution_of_2024(), &["eval.ml"])
            .into_iter()
            .filter(|it| it.0.contains("record") || it.0.contains("Select"))
            .collect(),
    ];
    // Each of these was read, and gives the same answers wherever the specification defines them.
    let equivalent = include_str!("equivalent-mutants.txt");
    let (mut found, mut survivors) = (0, Vec::new());
    for (label, files) in all.into_iter().flatten().step_by(every) {
        match test(&files) {
            (0, ..) => survivors.push(label),
            (1, ..) => found += 1,
            (_, _, errors) => assert!(
                errors.contains("does not compile")
                    || errors.contains("not the course's")
                    || errors.contains("does not start"),
                "{label}: {errors}"
            ),
        }
    }
    println!("{found} mutants were found, and {} were not", survivors.len());
    survivors.retain(|label| !equivalent.lines().any(|line| line == label));
    assert!(found > 300 / every && survivors.is_empty(), "{}", survivors.join("\n"));
}
