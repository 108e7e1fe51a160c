//! Compiles every grammar in `grammars/` into `OUT_DIR`.

use std::error::Error;
use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    // Watching the folder notices new grammars as well as edited ones.
    println!("cargo::rerun-if-changed=grammars");
    let out = std::env::var("OUT_DIR")?;
    let raw = Path::new(&out).join("lalrpop");
    lalrpop::Configuration::new().set_in_dir("grammars").set_out_dir(&raw).process()?;
    for entry in fs::read_dir(&raw)? {
        let entry = entry?;
        fs::write(
            Path::new(&out).join(entry.file_name()),
            with_tables(&fs::read_to_string(entry.path())?),
        )?;
    }
    Ok(())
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
