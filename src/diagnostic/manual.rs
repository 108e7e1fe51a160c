//! What each code means. The manual's page is the one source of it.

use super::Code;

const PAGE: &str = include_str!("../../docs/codes.md");

impl Code {
    /// The lines under its heading.
    fn entry(self) -> impl Iterator<Item = &'static str> {
        let heading = format!("### `{}`", self.name());
        let lines = PAGE.lines().skip_while(move |&line| line != heading).skip(2);
        lines.take_while(|line| !line.starts_with("##"))
    }

    /// The first paragraph of its explanation, on one line.
    pub(crate) fn description(self) -> String {
        Vec::from_iter(self.entry().take_while(|line| !line.is_empty())).join(" ")
    }

    /// The first sentence of that.
    pub(crate) fn summary(self) -> String {
        self.description().split_inclusive(". ").next().unwrap_or_default().trim_end().into()
    }

    /// What it means, as `terp explain` prints it.
    pub fn explanation(self) -> String {
        let (mut text, mut is_example) = (String::new(), false);
        for line in self.entry() {
            if line.starts_with("```") {
                is_example = !is_example;
            } else {
                text.extend([if is_example { "    " } else { "" }, line, "\n"]);
            }
        }
        text.trim_end().into()
    }
}
