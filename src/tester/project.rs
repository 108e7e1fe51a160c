//! Which project a folder of OCaml holds, what to compile, and the driver to add.

use std::collections::BTreeMap;

use super::automata::{self, Transitions};
use super::microcaml;
use super::report::Report;
use super::search::{Effort, Search};
use super::wire::Solution;
use crate::lang::microcaml::Edition;
use crate::syntax::lexical::nested_comment_length;

/// The text of each file in one folder, by name.
pub(crate) type Sources = BTreeMap<String, String>;

const WIRE: &str = include_str!("driver/wire.ml");
const MICROCAML: &str = include_str!("driver/microcaml.ml");
const AUTOMATA: &str = include_str!("driver/automata.ml");

/// Each function that we test, after its module.
const MICROCAML_FUNCTIONS: &[(&str, &[&str])] = &[
    ("lexer", &["tokenize"]),
    ("parser", &["parse_expr", "parse_mutop"]),
    ("eval", &["eval_expr", "eval_mutop"]),
];
const AUTOMATA_FUNCTIONS: &[(&str, &[&str])] = &[
    (
        "nfa",
        &["move", "e_closure", "accept", "new_states", "new_trans", "new_finals", "nfa_to_dfa"],
    ),
    ("regexp", &["regexp_to_nfa"]),
];

#[derive(Clone, Copy)]
enum Form {
    MicroCaml(Edition),
    Automata(Transitions),
}

pub(crate) struct Project {
    form: Form,
    /// The names of the files to compile.
    pub files: Vec<String>,
    /// The one library that the course allows and OCaml does not come with.
    pub needs_re: bool,
    functions: Vec<&'static str>,
}

impl Project {
    /// `None` if the files are of no project that we know.
    pub fn of(sources: &Sources) -> Option<Self> {
        let dune = sources.get("dune").map_or("", String::as_str);
        let listed =
            dune_field(dune, "modules").filter(|names| !names.iter().any(|it| it.starts_with(':')));
        let is_module = |name: &str| {
            name.starts_with(|it: char| it.is_ascii_alphabetic())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
                && listed
                    .as_ref()
                    .is_none_or(|listed| listed.iter().any(|it| it.eq_ignore_ascii_case(name)))
        };
        let is_compiled = |file: &&String| matches!(file.rsplit_once('.'), Some((name, "ml" | "mli")) if is_module(name));
        let files = Vec::from_iter(sources.keys().filter(is_compiled).cloned());
        let code =
            BTreeMap::from_iter(files.iter().map(|it| (it.to_lowercase(), words(&sources[it]))));
        let has = |module: &str| code.contains_key(&format!("{module}.ml"));
        let says = |phrase: &[&str]| {
            code.values().any(|words| words.windows(phrase.len()).any(|it| it == phrase))
        };

        let (form, wanted) = if has("microcamltypes") && has("tokentypes") {
            (Form::MicroCaml(Edition::Of2021), MICROCAML_FUNCTIONS)
        } else if has("types") && says(&["Select", "of"]) {
            (Form::MicroCaml(Edition::Of2024), MICROCAML_FUNCTIONS)
        } else if has("nfa") && says(&["nfa_t"]) {
            let is_record = says(&["transition", "input"]) || says(&["transition", "states"]);
            (
                Form::Automata(if is_record { Transitions::Records } else { Transitions::Tuples }),
                AUTOMATA_FUNCTIONS,
            )
        } else {
            return None;
        };
        let offers = |module: &str, function: &str| {
            let words = code.get(&format!("{module}.mli")).or(code.get(&format!("{module}.ml")));
            let defines =
                |it: &[&str]| ["val", "let", "rec", "and"].contains(&it[0]) && it[1] == function;
            has(module) && words.is_some_and(|words| words.windows(2).any(defines))
        };
        let functions = wanted.iter().flat_map(|(module, functions)| {
            functions.iter().copied().filter(|it| offers(module, it))
        });
        let functions = Vec::from_iter(functions);
        let needs_re = says(&["Re"])
            && (dune.is_empty()
                || dune_field(dune, "libraries")
                    .is_some_and(|it| it.iter().any(|it| it.starts_with("re"))));
        (!functions.is_empty()).then_some(Self { form, files, needs_re, functions })
    }

    /// Our own files, by name, in the order in which to link them after the solution's.
    pub fn driver(&self) -> [(&'static str, String); 2] {
        let has_utils = self.files.iter().any(|it| it.eq_ignore_ascii_case("utils.ml"));
        let (template, form) = match self.form {
            Form::MicroCaml(Edition::Of2021) => (MICROCAML, "2021"),
            Form::MicroCaml(Edition::Of2024) => (MICROCAML, "2024"),
            Form::Automata(Transitions::Tuples) => (AUTOMATA, "tuples"),
            Form::Automata(Transitions::Records) => (AUTOMATA, "records"),
        };
        let holds = |condition: &str| {
            condition == form
                || self.functions.contains(&condition)
                || (condition == "utils" && has_utils)
        };
        let is_kept = |line: &&str| {
            let conditions = line.split_once("(* if ").and_then(|it| it.1.strip_suffix(" *)"));
            conditions.is_none_or(|conditions| conditions.split(' ').all(holds))
        };
        [
            ("terp_wire.ml", WIRE.into()),
            ("terp_driver.ml", Vec::from_iter(template.lines().filter(is_kept)).join("\n")),
        ]
    }

    pub fn test(&self, solution: &mut dyn Solution, effort: Effort) -> Report {
        let mut search = Search::new(solution, effort, self.functions.len());
        match self.form {
            Form::MicroCaml(edition) => microcaml::test(edition, &self.functions, &mut search),
            Form::Automata(transitions) => {
                automata::test(transitions, &self.functions, &mut search)
            }
        }
        search.report
    }
}

/// The words of `(name ...)`.
fn dune_field<'a>(dune: &'a str, name: &str) -> Option<Vec<&'a str>> {
    let lines = dune.lines().flat_map(|line| line.split(';').next());
    let mut words =
        lines.flat_map(|line| line.split_inclusive(')')).flat_map(|it| it.split_whitespace());
    words.find(|word| word.trim_start_matches('(') == name)?;
    let mut is_open = true;
    let inside = words.take_while(|word| std::mem::replace(&mut is_open, !word.ends_with(')')));
    Some(inside.map(|word| word.trim_matches(['(', ')'])).collect())
}

/// The names and keywords outside the comments of some OCaml.
fn words(mut code: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while !code.is_empty() {
        let (before, after) = code.split_once("(*").unwrap_or((code, ""));
        words.extend(
            before.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty()),
        );
        code = &after[nested_comment_length(after, "(*", "*)").unwrap_or(0)..];
    }
    words
}
