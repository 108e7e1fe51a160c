//! Compiles every grammar in `grammars/` into `OUT_DIR`.

use std::error::Error;
use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    // Watching the folder notices new grammars as well as edited ones.
    println!("cargo::rerun-if-changed=grammars");
    if std::env::var("PROFILE")? == "debug" || std::env::var("CARGO_CFG_FUZZING").is_ok() {
        println!("cargo::rustc-cfg=development");
    }
    let out = std::env::var("OUT_DIR")?;
    let (staged, raw) = (Path::new(&out).join("grammars"), Path::new(&out).join("lalrpop"));
    // An earlier build may have left a grammar that has gone.
    let _ = fs::remove_dir_all(&staged);
    fs::create_dir_all(&staged)?;
    let mut grammars = Vec::new();
    for entry in fs::read_dir("grammars")? {
        let name = entry?.file_name();
        let Some(stem) = name.to_str().and_then(|it| it.strip_suffix(".lalrpop")) else { continue };
        let text = fs::read_to_string(Path::new("grammars").join(&name))?;
        let additions = text.contains("ast: &Builder").then(|| additions(&text));
        fs::write(staged.join(&name), declared(&text, additions.as_deref().unwrap_or_default()))?;
        grammars.push((format!("{stem}.rs"), additions.map(|all| all.join(", "))));
    }
    lalrpop::Configuration::new().set_in_dir(&staged).set_out_dir(&raw).process()?;
    for (name, additions) in grammars {
        let mut code = with_tables(&fs::read_to_string(raw.join(&name))?).replace(NUMBER_MARK, "");
        code.extend(additions.map(|all| format!("pub const ADDITIONS: &[&str] = &[{all}];\n")));
        fs::write(Path::new(&out).join(name), code)?;
    }
    Ok(())
}

/// Makes a name of a number, since LALRPOP's patterns have no numbers. With a `__` in it, LALRPOP would
/// choose other names than `with_tables` looks for.
const NUMBER_MARK: &str = "NumberMark_";

/// The quoted terminals that a language's grammar uses and does not declare. Its lexer learns them, so
/// that a file which runs with `--grammar` also compiles.
fn additions(grammar: &str) -> Vec<&str> {
    let (mut used, mut declared, mut rest) = (Vec::new(), Vec::new(), grammar);
    // How many brackets are open in the action that is being passed over.
    let mut depth: Option<usize> = None;
    while let Some(first) = rest.chars().next() {
        let through =
            |closer: &str| rest[1..].find(closer).map_or(rest.len(), |at| 1 + at + closer.len());
        let mut length = first.len_utf8();
        match (first, depth) {
            ('/', _) if rest.starts_with("//") => length = through("\n"),
            ('/', _) if rest.starts_with("/*") => length = through("*/"),
            ('#', None) => length = through("]"),
            ('"', _) => {
                length = rest[1..]
                    .replace("\\\\", "__")
                    .replace("\\\"", "__")
                    .find('"')
                    .map_or(rest.len(), |at| at + 2);
                let is_entry = rest[length..]
                    .trim_start()
                    .strip_prefix("=>")
                    .is_some_and(|it| it.trim_start().starts_with("Token {"));
                if is_entry { &mut declared } else { &mut used }
                    .extend(depth.is_none().then_some(&rest[..length]));
            }
            ('=', None) if rest.starts_with("=>") => depth = Some(0),
            (',' | ';' | '}', Some(0)) => depth = None,
            ('(' | '[' | '{', Some(open)) => depth = Some(open + 1),
            (')' | ']' | '}', Some(open)) => depth = open.checked_sub(1),
            _ => {}
        }
        rest = &rest[length..];
    }
    used.sort_unstable();
    used.dedup();
    used.retain(|terminal| !declared.contains(terminal));
    used
}

/// With an entry in its `extern` block for each addition, and every line where it was.
fn declared(grammar: &str, additions: &[&str]) -> String {
    let entries = additions.iter().enumerate().map(|(index, terminal)| {
        let class = if terminal[1..].starts_with(|it: char| it.is_alphanumeric() || it == '_') { "Keyword" } else { "Sign" };
        format!(" {terminal} => Token {{ kind: Kind::Added(crate::syntax::custom::Addition::{class}({NUMBER_MARK}{index})), .. }},")
    });
    grammar.replacen("enum Token {", &format!("enum Token {{{}", String::from_iter(entries)), 1)
}

/// LALRPOP keeps its tables private, and syntax repair needs to try tokens against them. This adds
/// a way in to each parser's module. If a new LALRPOP renames them, the build fails here at once.
fn with_tables(generated: &str) -> String {
    let with_access = |line: &str| match line
        .strip_prefix("mod __parse__")
        .and_then(|rest| rest.strip_suffix(" {"))
    {
        Some(start) => format!("{line}\n{}", TABLES.replace("START", start)),
        None => format!("{line}\n"),
    };
    generated.lines().map(with_access).collect()
}

const TABLES: &str = "
    impl crate::syntax::Generated for STARTParser {
        type Token = Token;

        const TABLES: crate::syntax::Tables<Token> = crate::syntax::Tables {
            action: |state, terminal| match terminal {
                Some(terminal) => __action(state as _, terminal) as _,
                None => __EOF_ACTION[state as usize] as _,
            },
            reduction: |rule| match __simulate_reduce(rule as _, core::marker::PhantomData) {
                __state_machine::SimulatedReduce::Reduce { states_to_pop, nonterminal_produced } => {
                    Some((states_to_pop, nonterminal_produced))
                }
                __state_machine::SimulatedReduce::Accept => None,
            },
            goto: |state, nonterminal| __goto(state as _, nonterminal) as _,
            terminal: |token| __token_to_integer(token, core::marker::PhantomData),
            names: __TERMINAL,
        };
    }
";
