//! Building a copy of a solution, with our driver, by the user's OCaml.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::cli::outcome::reason;
use crate::diagnostic::wording::all_of;
use crate::tester::{Project, Sources};

pub(super) const PROGRAM: &str = "terp_driver.exe";
const LONGEST_ERROR_LINES: usize = 12;

pub(super) fn require_compiler() -> Result<(), String> {
    run(Path::new("."), "ocamlc", &["-version"]).map(drop).map_err(|_| {
        "testing a project needs OCaml, and `ocamlc` cannot be run; with opam, run `eval $(opam env)` first, or install Debian's ocaml-nox".into()
    })
}

/// What it prints, or its complaint.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> Result<String, String> {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).env("OCAML_COLOR", "never").stdin(Stdio::null());
    let output =
        command.output().map_err(|error| format!("cannot run `{program}`: {}", reason(&error)))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    // A solution's code is never shown.
    let is_quotation = |line: &str| {
        line.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ').starts_with(['|', '^'])
    };
    Err(Vec::from_iter(complaint.lines().filter(|it| !is_quotation(it)).take(LONGEST_ERROR_LINES))
        .join("\n"))
}

pub(super) fn build(project: &Project, sources: &Sources) -> Result<TempDir, String> {
    let unwritable = |error| format!("cannot write a temporary folder: {}", reason(&error));
    let folder = tempfile::Builder::new().prefix("terp-test-").tempdir().map_err(unwritable)?;
    let (driver, supplied) = (project.driver(), project.supplied_files());
    let theirs = project.files.iter().map(|name| (name.as_str(), &sources[name]));
    let modules =
        Vec::from_iter(theirs.chain(supplied.iter().map(|(name, text)| (name.as_str(), text))));
    for (name, text) in
        modules.iter().copied().chain(driver.iter().map(|(name, text)| (*name, text)))
    {
        fs::write(folder.path().join(name), text).map_err(unwritable)?;
    }
    // Many solutions list a package that they never use, so one that is missing is only left out.
    let (installed, missing): (Vec<_>, Vec<_>) =
        project.packages.iter().map(String::as_str).partition(|name| {
            !name.starts_with('-') && run(folder.path(), "ocamlfind", &["query", name]).is_ok()
        });
    let failed = |complaint: String| match complaint.contains("terp_driver.ml") {
        true => format!("its types or its functions' types are not the course's:\n{complaint}"),
        false if missing.is_empty() => format!("it does not compile:\n{complaint}"),
        false => format!(
            "it does not compile without {}, which `ocamlfind` does not have; opam or your system can install it:\n{complaint}",
            all_of(&missing)
        ),
    };
    let files = Vec::from_iter(["-sort"].into_iter().chain(modules.iter().map(|it| it.0)));
    let order = run(folder.path(), "ocamldep", &files).map_err(failed)?;
    let mut arguments = vec![
        "-w", "-a", "-alert", "-all", "-I", "+str", "-I", "+unix", "str.cma", "unix.cma", "-o",
        PROGRAM,
    ];
    let (mut compiler, packages) = ("ocamlc", installed.join(","));
    if !installed.is_empty() {
        compiler = "ocamlfind";
        arguments.splice(0..0, ["ocamlc", "-package", &packages, "-linkpkg"]);
    }
    arguments.extend(order.split_whitespace().chain(driver.iter().map(|it| it.0)));
    run(folder.path(), compiler, &arguments).map_err(failed)?;
    Ok(folder)
}
