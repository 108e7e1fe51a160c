//! `rube`, the course's own interpreter.

use crate::lang::rube::eval::session::Interpreter;
use crate::lang::rube::syntax::print;
use crate::lang::rube::syntax::reading::DetectedDialect;
use crate::lang::{Console, RunOptions, Stop, Unit};

pub(crate) fn rube(
    given: Option<DetectedDialect>,
    options: RunOptions,
    console: &mut dyn Console,
) -> Result<(), Stop> {
    let source = console.read_all()?;
    let reading = given.unwrap_or_else(|| DetectedDialect::guess(&source, Unit::Program));
    let (ast, program) = reading.parse(&source, options.mode, Unit::Program)?;
    let mut interpreter = Interpreter::new(reading.dialect, &options);
    interpreter.define_classes(&ast, &program).map_err(|errors| reading.blame(errors))?;
    console.print(&(print::program(&ast, &program) + "\n\nEvaluates to:\n"))?;
    if let Some(main) = program.main {
        let (text, _) =
            interpreter.run(&ast, main, console).map_err(|errors| reading.blame(errors))?;
        console.value(&text)?;
    }
    Ok(())
}
