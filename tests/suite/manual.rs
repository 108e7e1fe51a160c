//! Holds the README and the manual to the product.

use std::process::Command;

use crate::support::{TERP, files_under, run};

#[test]
fn commands_print_what_the_manual_shows() {
    trycmd::TestCases::new()
        .register_bin("terp", std::path::Path::new(TERP))
        .case("README.md")
        .case("docs/*.md");
}

#[test]
fn each_command_in_the_table_of_the_readme_succeeds() {
    let readme = std::fs::read_to_string("README.md").unwrap();
    let commands = Vec::from_iter(
        readme.lines().filter_map(|row| row.split("| `terp ").nth(1)?.split('`').next()),
    );
    assert!(commands.len() > 5);
    for command in commands {
        let words = shlex::split(command).unwrap();
        assert_eq!(run(Command::new(TERP).args(words), "").code, 0, "{command}");
    }
}

#[test]
fn every_link_leads_somewhere() {
    let pages = files_under("docs")
        .into_iter()
        .filter(|path| path.extension().is_some_and(|it| it == "md"));
    for page in pages.chain(["README.md".into()]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.starts_with("https:")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(path.exists(), "{page:?}: {target}");
            let is_wanted = |line: &str| {
                let title = line.trim_start_matches('#').trim().replace('`', "");
                line.starts_with('#') && title.to_lowercase().replace(' ', "-") == anchor
            };
            let has_anchor = || std::fs::read_to_string(&path).unwrap().lines().any(is_wanted);
            assert!(anchor.is_empty() || has_anchor(), "{page:?}: {target}");
        }
    }
}
