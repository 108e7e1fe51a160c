//! Each program in `benches/programs` against its twins.

use std::path::{Path, PathBuf};

use crate::measure::{Scratch, command, in_turn, terp, verdict};

const ROUNDS: usize = 7;

fn programs(folder: &str) -> Vec<PathBuf> {
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut programs = Vec::from_iter(files.filter(|path| language(path).is_some()));
    programs.sort();
    programs
}

fn language(program: &Path) -> Option<terp::Language> {
    terp::Language::for_extension(program.extension()?.to_str()?)
}

fn name(program: &Path) -> String {
    program.file_name().unwrap().to_string_lossy().into()
}

pub fn against_lua() {
    let scratch = Scratch::new();
    println!("terp's time over:    lua5.4  luajit -joff");
    let ratios = Vec::from_iter(programs("benches/programs").iter().map(|program| {
        let twin = program.with_extension("lua");
        // LuaJIT has only floats and no `//`, so it prints some results rounded or with a fraction.
        let older =
            scratch.file("twin.lua", &std::fs::read_to_string(&twin).unwrap().replace("//", "/"));
        let [ours, lua, jit] = in_turn(
            ROUNDS,
            [
                terp(&["run"], program),
                command("lua5.4", &[twin.to_str().unwrap()]),
                command("luajit", &["-joff", older.to_str().unwrap()]),
            ],
        );
        assert!(
            !ours.output.is_empty() && ours.output == lua.output,
            "{program:?} differs from Lua"
        );
        let [exact, rounded] = [&ours, &jit].map(|it| it.output.trim().parse::<f64>().unwrap());
        assert!((rounded / exact - 1.0).abs() < 0.001, "{program:?} differs from LuaJIT");
        let (lua, jit) = (ours.over(&lua), ours.over(&jit));
        println!("{:18}{lua:9.2}{jit:14.2}{}", name(program), verdict(lua <= 0.8));
        [lua, jit]
    }));
    let [lua, jit] = [0, 1].map(|peer| {
        ratios.iter().map(|it| it[peer]).product::<f64>().powf(1.0 / ratios.len() as f64)
    });
    println!("{:18}{lua:9.2}{jit:14.2}{}", "geometric mean", verdict(lua <= 0.45 && jit <= 0.8));
}

/// Guile runs our Scheme as it is. Its first round, in which it compiles, does not move the median.
pub fn against_guile() {
    for program in programs("benches/programs/sicp") {
        let guile = command("guile-3.0", &[program.to_str().unwrap()]);
        let [ours, guile] = in_turn(ROUNDS, [terp(&["run", "--lang", "sicp"], &program), guile]);
        assert!(
            !ours.output.is_empty() && ours.output == guile.output,
            "{program:?} differs from Guile"
        );
        println!("{:18} over Guile: {:.2}", name(&program), ours.over(&guile));
    }
}

pub fn in_the_repl() {
    for program in programs("benches/programs") {
        let script = format!(
            "echo ':load {}' | \"$0\" repl {}",
            program.display(),
            language(&program).unwrap()
        );
        let repl = command("sh", &["-c", &script, env!("CARGO_BIN_EXE_terp")]);
        let [repl, run] = in_turn(ROUNDS, [repl, terp(&["run"], &program)]);
        assert!(repl.output.ends_with(&run.output), "{program:?}: {}", repl.output);
        let ratio = repl.over(&run);
        println!(
            "{:18} in the REPL, over `run`: {ratio:.2}{}",
            name(&program),
            verdict(ratio <= 1.2)
        );
    }
}
