//! The rules of docs/architecture.md that the compiler does not enforce.

use std::collections::{BTreeMap, BTreeSet};

use regex::Regex;

use crate::support::files_under;

/// A layer may use only those before it.
const LAYERS: &[&str] = &[
    "stack",
    "sort",
    "source",
    "diagnostic",
    "syntax",
    "runtime",
    "flow",
    "draw",
    "regex",
    "lang",
    "lab",
    "api",
    "tester",
    "lsp",
    "playground",
    "cli",
];
const FRONT_ENDS: &[&str] = &["lsp", "playground", "cli"];
/// The same holds for the parts of a language.
const PARTS: &[&str] = &["syntax", "check", "eval", "course"];

/// From the crate's root.
type ModulePath = Vec<String>;

struct Module {
    path: ModulePath,
    /// Less its tests.
    text: String,
}

fn modules() -> Vec<Module> {
    let module = |file: std::path::PathBuf| {
        let stem = file.with_extension("");
        let parts = stem.iter().skip(1).map(|part| part.to_str().unwrap().to_string());
        let text = std::fs::read_to_string(&file).unwrap().replace('\r', "");
        Module {
            path: parts.filter(|part| part != "mod").collect(),
            text: text.split("#[cfg(test)]\nmod tests {").next().unwrap().into(),
        }
    };
    let is_product = |module: &Module| {
        !["lib", "main", "testing"].contains(&module.path[0].as_str())
            && !module.path.iter().any(|part| part == "properties")
    };
    files_under("src").into_iter().map(module).filter(is_product).collect()
}

/// Each module, with each path outside itself that its code names.
fn imports() -> Vec<(ModulePath, ModulePath)> {
    let pattern = Regex::new(r"\b((?:crate|super)::(?:\w+::)*)(\w+|\{[^;]*\})").unwrap();
    let mut imports = Vec::new();
    for Module { path, text } in modules() {
        let code = Vec::from_iter(text.lines().filter(|line| !line.trim_start().starts_with("//")));
        for found in pattern.captures_iter(&code.join("\n")).filter(|it| it[2] != *"self") {
            for last in found[2].split([',', '{', '}']).map(str::trim).filter(|it| !it.is_empty()) {
                let mut target = path.clone();
                for part in format!("{}{last}", &found[1]).split("::") {
                    match part {
                        "crate" => target.clear(),
                        "super" => drop(target.pop()),
                        _ => target.push(part.into()),
                    }
                }
                imports.push((path.clone(), target));
            }
        }
    }
    assert!(imports.len() > 1000);
    imports
}

fn rank(order: &[&str], name: &str) -> Option<usize> {
    order.iter().position(|&known| known == name)
}

fn languages() -> Vec<String> {
    let has_parts = |module: &Module| module.path.len() > 2 && module.path[0] == "lang";
    let names = modules().into_iter().filter(has_parts).map(|module| module.path[1].clone());
    BTreeSet::from_iter(names).into_iter().collect()
}

#[test]
fn layers_import_one_way() {
    for (from, to) in imports() {
        let layer = rank(LAYERS, &from[0]).unwrap_or_else(|| panic!("{from:?} is in no layer"));
        assert!(rank(LAYERS, &to[0]) <= Some(layer), "{from:?} uses {to:?}");
    }
}

#[test]
fn the_command_line_and_the_server_go_through_the_api() {
    let behind_it = rank(LAYERS, "syntax")..rank(LAYERS, "api");
    for (from, to) in imports().iter().filter(|(from, _)| FRONT_ENDS.contains(&from[0].as_str())) {
        assert!(!behind_it.contains(&rank(LAYERS, &to[0])), "{from:?} uses {to:?}");
    }
}

#[test]
fn only_the_command_line_and_the_server_touch_the_outside_world() {
    for Module { path, text } in modules() {
        for outside in ["std::io", "std::fs", "std::process", "std::env"] {
            assert!(FRONT_ENDS.contains(&path[0].as_str()) || !text.contains(outside), "{path:?}");
        }
    }
}

#[test]
fn only_the_front_ends_name_a_flag_or_a_command() {
    let flag = Regex::new(r#"`(--[a-z]|terp )"#).unwrap();
    for Module { path, text } in
        modules().iter().filter(|it| !FRONT_ENDS.contains(&it.path[0].as_str()))
    {
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        assert_eq!(code.find(|line| flag.is_match(line)), None, "{path:?}");
    }
}

#[test]
fn no_language_has_any_other_parts() {
    let modules = modules();
    for language in languages() {
        let own =
            modules.iter().filter(|it| it.path.starts_with(&["lang".into(), language.clone()]));
        let parts =
            BTreeSet::from_iter(own.filter_map(|module| Some(module.path.get(2)?.as_str())));
        assert!(parts.iter().all(|part| PARTS.contains(part)), "{language} has {parts:?}");
    }
}

#[test]
fn parts_import_one_way_and_know_no_other_language() {
    let languages = languages();
    let is_in_language =
        |path: &ModulePath| path.len() > 2 && path[0] == "lang" && languages.contains(&path[1]);
    for (from, to) in
        imports().iter().filter(|(from, to)| is_in_language(from) && is_in_language(to))
    {
        let is_earlier =
            rank(PARTS, &to[2]).is_some_and(|part| Some(part) <= rank(PARTS, &from[2]));
        assert!(from[1] == to[1] && is_earlier, "{from:?} uses {to:?}");
    }
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let known = BTreeSet::from_iter(modules().into_iter().map(|module| module.path));
    let mut uses: BTreeMap<ModulePath, BTreeSet<ModulePath>> = BTreeMap::new();
    for (from, to) in imports() {
        let shared = from.iter().zip(&to).take_while(|(own, other)| own == other).count();

        if let (Some(from), Some(to)) = (from.get(..=shared), to.get(..=shared))
            && known.contains(to)
        {
            uses.entry(from.into()).or_default().insert(to.into());
        }
    }
    // What uses nothing that is left is in no circle.
    while let Some(free) = uses.keys().find(|it| uses[*it].iter().all(|to| !uses.contains_key(to)))
    {
        uses.remove(&free.clone());
    }
    assert!(uses.is_empty(), "{:?}", uses.keys());
}
