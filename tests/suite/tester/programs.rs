//! Solutions that are whole programs, and what is left when one is stopped.
#![cfg(unix)]

use std::process::Command;
use std::time::Duration;

use super::run;
use crate::support::{Folder, TERP};

#[test]
fn an_interpreter_of_rube_is_judged_by_its_result() {
    for (dialect, bug, rule) in [
        ("rube06", "s/B < A/B < Object/", "superclass"),
        ("rube08", "s/if 0 /if nil /", "Only `nil` is false"),
    ] {
        let test = |change: &str| {
            // What comes before "Evaluates to:" is the solution's own affair.
            let script =
                format!("echo unparsed; sed '{change}' | '{TERP}' course rube --lang {dialect}");
            run(&["--timeout", "10", "--program", dialect, "--", "sh", "-c", &script])
        };
        assert_eq!(test(""), (0, Vec::new(), String::new()));
        let (code, findings, _) = test(bug);
        assert!(code == 1 && findings[0]["hint"].as_str().unwrap().contains(rule), "{findings:?}");
    }
}

/// Whether a loop that writes a file again and again has stopped.
fn has_stopped(folder: &Folder) -> bool {
    std::thread::sleep(Duration::from_millis(200));
    std::fs::remove_file(folder.path("alive")).unwrap();
    std::thread::sleep(Duration::from_millis(500));
    !folder.path("alive").exists()
}

#[test]
fn what_a_program_leaves_in_the_background_is_stopped() {
    let script = format!(
        "touch alive; (while sleep 0.1; do touch alive; done) &\nexec '{TERP}' course scanner"
    );
    let folder = Folder::with(&[("scanner", &script)]);
    folder.terp("test --cases 0 --timeout 10 --program scanner -- sh scanner").ok();
    assert!(has_stopped(&folder));
}

#[test]
fn a_signal_stops_the_solution_and_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;
    for signal in [2, 15] {
        let folder = Folder::with(&[("loop", "while sleep 0.1; do touch alive; done")]);
        let arguments = "test --timeout 100 --program parser -o found.txt -- sh loop".split(' ');
        let mut terp =
            Command::new(TERP).args(arguments).current_dir(folder.path("")).spawn().unwrap();
        while !folder.path("alive").exists() {
            assert!(terp.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(20));
        }
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", terp.id())]).status().unwrap();
        assert_eq!(terp.wait().unwrap().signal(), Some(signal));
        assert!(has_stopped(&folder));
        assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
    }
}
