//! `terp explain`, and the examples of every code.

use std::process::Command;

use crate::support::{Folder, Ran, TERP, json_lines, run, terp};

struct Entry<'a> {
    code: &'a str,
    /// What its code blocks are marked as.
    kind: &'a str,
    failing: &'a str,
    fixed: &'a str,
}

fn entry(text: &str) -> Entry<'_> {
    let blocks: Vec<_> =
        text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    let [(kind, failing), (_, fixed)] = blocks[..] else {
        panic!("two examples are due in {text}")
    };
    Entry { code: text.split('`').next().unwrap(), kind, failing, fixed }
}

fn page() -> String {
    std::fs::read_to_string("docs/codes.md").unwrap().replace('\r', "")
}

/// The codes that an example gets from `check`, or if that finds nothing, from a run.
fn codes(kind: &str, example: &str) -> Vec<String> {
    let said = |ran: Ran| {
        assert!(ran.code == 0 || !ran.stderr.is_empty(), "{example}");
        ran.stderr
    };
    let lines = match kind {
        "sh" => {
            let words = shlex::split(example).unwrap();
            said(run(Command::new(TERP).args(&words[1..]).arg("--message-format=json"), ""))
        }
        "cfg" | "lalrpop" => terp("grammar check - --message-format json", example).stdout,
        "actions" => said(terp("run --grammar - -e @x --message-format json", example)),
        "json" | "xml" | "table" => said(
            Folder::with(&[("machine", example)]).terp("regex nfa @machine --message-format json"),
        ),
        language => {
            match terp(&format!("check - --lang {language} --message-format json"), example).stdout
            {
                found if found.is_empty() => {
                    said(terp(&format!("run --lang {language} --message-format json"), example))
                }
                found => found,
            }
        }
    };
    let mut codes: Vec<String> =
        json_lines(&lines).iter().map(|found| found["code"].as_str().unwrap().into()).collect();
    codes.dedup();
    codes
}

#[test]
fn each_example_gets_its_code_and_its_fixed_form_gets_none() {
    let mut wrong = Vec::new();
    for Entry { code, kind, failing, fixed } in page().split("### `").skip(1).map(entry) {
        // That one runs for ever, and has its own test.
        if code != "interrupted" && codes(kind, failing) != [code] {
            wrong.push(format!("{code}: {:?}", codes(kind, failing)));
        }
        wrong.extend(codes(kind, fixed).iter().map(|found| format!("{code}, fixed: {found}")));
    }
    assert_eq!(wrong, [""; 0]);
}

#[cfg(unix)]
#[test]
fn the_endless_example_can_be_interrupted() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    let page = page();
    let example = page.split("### `").skip(1).map(entry).find(|entry| entry.code == "interrupted");
    let mut command = Command::new(TERP);
    command.args(["repl", "scheme"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    // Enough output to pass any buffer shows that the evaluation has begun.
    let announcement = "(let up ((i 0)) (newline) (if (< i 10000) (up (+ i 1))))";
    write!(child.stdin.take().unwrap(), "{announcement} {}", example.unwrap().failing).unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    stdout.read_line(&mut String::new()).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let stderr = child.wait_with_output().unwrap().stderr;
    assert!(String::from_utf8(stderr).unwrap().contains("error[interrupted]"));
}

#[test]
fn the_command_and_the_manual_have_the_same_entries() {
    let (page, list) = (page(), terp("explain", ""));
    let mut entries: Vec<_> = page.split("### `").skip(1).map(entry).collect();
    entries.sort_unstable_by_key(|entry| entry.code);
    let listed = list.ok().lines().map(|line| line.split(' ').next().unwrap());
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(entries.iter().map(|entry| entry.code)));
    for Entry { code, failing, fixed, .. } in entries {
        let explained = terp(&format!("explain {code}"), "");
        assert!(
            failing.lines().chain(fixed.lines()).all(|line| explained.ok().contains(line)),
            "{code}"
        );
    }
}

#[test]
fn a_code_may_be_pasted_or_misspelt() {
    assert_eq!(terp("explain error[Missing_Rec]:", ""), terp("explain missing-rec", ""));
    terp("explain mising-rec", "").fails(2, "did you mean `missing-rec`?");
    terp("explain E0308", "").fails(2, "`terp explain` lists them");
}
