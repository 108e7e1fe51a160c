//! Which project a folder of OCaml holds, what to compile, and the driver to add.

use std::collections::BTreeMap;

use super::automata::{self, Transitions};
use super::dune::Stanza;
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
const TOKENS: &str = include_str!("standard/tokens.ml");
const TREES: &str = include_str!("standard/trees.ml");
const UTILS: &str = include_str!("standard/utils.ml");

/// The modules that students write.
const MODULES: &[&str] = &["lexer", "parser", "eval", "nfa", "regexp"];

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
    /// The libraries and preprocessors that it asks for, beyond those that come with OCaml.
    pub packages: Vec<String>,
    /// The course's own modules that the student has not sent, each with the parts of ours.
    supplied: Vec<(&'static str, &'static [&'static str])>,
    /// The library through which the course's tests reach the modules.
    wrapper: Option<String>,
    functions: Vec<&'static str>,
}

impl Project {
    /// Whether the files look like a student's, though they may be no project that we know.
    pub fn is_attempted(sources: &Sources) -> bool {
        let is_students =
            |file: &String| MODULES.iter().any(|it| file.eq_ignore_ascii_case(&format!("{it}.ml")));
        !sources.contains_key("dune") && sources.keys().any(is_students)
    }

    /// `None` if the files are of no project that we know.
    pub fn of(sources: &Sources) -> Option<Self> {
        let dune = sources.get("dune");
        let stanza = Stanza::holding(dune.map_or("", String::as_str), MODULES);
        let is_module = |name: &str| {
            name.starts_with(|it: char| it.is_ascii_alphabetic())
                && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
                && stanza.has(name)
        };
        let is_compiled = |file: &&String| matches!(file.rsplit_once('.'), Some((name, "ml" | "mli")) if is_module(name));
        let files = Vec::from_iter(sources.keys().filter(is_compiled).cloned());
        let code =
            BTreeMap::from_iter(files.iter().map(|it| (it.to_lowercase(), words(&sources[it]))));
        let has = |module: &str| code.contains_key(&format!("{module}.ml"));
        let says = |phrase: &[&str]| {
            code.values().any(|words| words.windows(phrase.len()).any(|it| it == phrase))
        };

        let is_of_2021 = has("microcamltypes")
            || says(&["open", "MicroCamlTypes"])
            || (says(&["open", "TokenTypes"]) && says(&["Tok_DoubleSemi"]));
        let is_of_2024 = match has("types") {
            true => says(&["Select", "of"]),
            false => says(&["open", "Types"]) && (says(&["Tok_DoubleSemi"]) || says(&["Closure"])),
        };
        let (form, wanted) = if is_of_2021 {
            (Form::MicroCaml(Edition::Of2021), MICROCAML_FUNCTIONS)
        } else if is_of_2024 {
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
        let mut packages = Vec::from_iter(stanza.packages().map(String::from));
        packages.retain(|name| !["str", "unix"].contains(&name.as_str()));
        if dune.is_none() && says(&["Re"]) {
            packages.push("re".into());
        }
        let (standard, usual_wrapper): (&[(_, &[_])], _) = match form {
            Form::MicroCaml(Edition::Of2021) => (
                &[("tokenTypes", &[TOKENS]), ("microCamlTypes", &[TREES]), ("utils", &[UTILS])],
                "p4b",
            ),
            Form::MicroCaml(Edition::Of2024) => {
                (&[("types", &[TOKENS, TREES]), ("utils", &[UTILS])], "p4")
            }
            Form::Automata(_) => (&[], "p3"),
        };
        let is_missing =
            |name: &str| !has(&name.to_lowercase()) && (name != "utils" || says(&["Utils"]));
        let supplied = Vec::from_iter(standard.iter().copied().filter(|it| is_missing(it.0)));
        // Files that were sent alone come from the course's own layout.
        let wrapper =
            stanza.wrapper().or((dune.is_none() && !supplied.is_empty()).then_some(usual_wrapper));
        let wrapper = wrapper.map(String::from);
        (!functions.is_empty()).then_some(Self {
            form,
            files,
            packages,
            supplied,
            wrapper,
            functions,
        })
    }

    fn has_utils(&self) -> bool {
        self.files.iter().any(|it| it.eq_ignore_ascii_case("utils.ml"))
    }

    /// Our stand-ins for the course's files, by name.
    pub fn supplied_files(&self) -> Vec<(String, String)> {
        let file = |&(module, parts): &(&str, &[&str])| {
            (format!("{module}.ml"), self.filled(&parts.concat()))
        };
        self.supplied.iter().map(file).collect()
    }

    /// Our own files, by name, in the order in which to link them after the solution's.
    pub fn driver(&self) -> [(&'static str, String); 2] {
        let template = if matches!(self.form, Form::MicroCaml(_)) { MICROCAML } else { AUTOMATA };
        [("terp_wire.ml", WIRE.into()), ("terp_driver.ml", self.filled(template))]
    }

    /// Without the lines whose closing condition does not hold.
    fn filled(&self, template: &str) -> String {
        let form = match self.form {
            Form::MicroCaml(Edition::Of2021) => "2021",
            Form::MicroCaml(Edition::Of2024) => "2024",
            Form::Automata(Transitions::Tuples) => "tuples",
            Form::Automata(Transitions::Records) => "records",
        };
        let holds = |condition: &str| {
            condition == form
                || self.functions.contains(&condition)
                || (condition == "utils" && self.has_utils())
        };
        let is_kept = |line: &&str| {
            let conditions = line.split_once("(* if ").and_then(|it| it.1.strip_suffix(" *)"));
            conditions.is_none_or(|conditions| conditions.split(' ').all(holds))
        };
        Vec::from_iter(template.lines().filter(is_kept)).join("\n")
    }

    /// The lines that let a test of `function` name what it needs, in any of the course's test files.
    fn opening(&self, function: &str) -> String {
        let types: &[&str] = match self.form {
            Form::MicroCaml(Edition::Of2021) => &["tokenTypes", "microCamlTypes"],
            Form::MicroCaml(Edition::Of2024) => &["types"],
            Form::Automata(_) if self.has_utils() => &["utils", "nfa"],
            Form::Automata(_) => &["nfa"],
        };
        let mut modules = MICROCAML_FUNCTIONS.iter().chain(AUTOMATA_FUNCTIONS);
        let own =
            modules.find(|it| it.1.contains(&function) && !types.contains(&it.0)).map(|it| it.0);
        let capitalised = |name: &str| {
            String::from_iter(
                name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)),
            )
        };
        let prefix = self.wrapper.as_ref().map(|it| capitalised(it) + ".").unwrap_or_default();
        types
            .iter()
            .copied()
            .chain(own)
            .map(|it| format!("let open {prefix}{} in\n", capitalised(it)))
            .collect()
    }

    pub fn test(&self, solution: &mut dyn Solution, effort: Effort) -> Report {
        let mut search = Search::new(solution, effort);
        match self.form {
            Form::MicroCaml(edition) => microcaml::test(edition, &self.functions, &mut search),
            Form::Automata(transitions) => {
                automata::test(transitions, &self.functions, &mut search)
            }
        }
        for finding in &mut search.report.findings {
            finding.test = finding.test.take().map(|test| self.opening(finding.function) + &test);
        }
        search.report.supplied = self.supplied_files().into_iter().map(|it| it.0).collect();
        if self.supplied.iter().any(|it| it.0 != "utils") {
            let all = MICROCAML_FUNCTIONS.iter().flat_map(|it| it.1).copied();
            search.report.absent = all.filter(|it| !self.functions.contains(it)).collect();
        }
        search.report
    }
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
