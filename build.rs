//! Compiles every grammar in `grammars/` into `OUT_DIR`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    // Watching the folder notices new grammars as well as edited ones.
    println!("cargo::rerun-if-changed=grammars");
    lalrpop::Configuration::new()
        .set_in_dir("grammars")
        .set_out_dir(std::env::var("OUT_DIR")?)
        .process()
}
