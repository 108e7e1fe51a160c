//! Runs the `console` blocks of the README and the manual.

#[test]
fn commands_print_what_the_manual_shows() {
    trycmd::TestCases::new().case("README.md").case("docs/*.md");
}
