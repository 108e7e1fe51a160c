//! A table with lines of text around it, as text, Markdown or LaTeX.

use super::latex::typewriter;
use super::table::table;
use crate::diagnostic::wording::visible;

pub(crate) struct Cell {
    pub text: String,
    pub is_marked: bool,
}

impl Cell {
    pub fn plain(text: String) -> Self {
        Self { text, is_marked: false }
    }
}

pub(crate) struct Grid {
    pub before: Vec<String>,
    /// Headings over the headings, each with its number of columns.
    pub groups: Vec<(&'static str, usize)>,
    /// The headings first.
    pub rows: Vec<Vec<Cell>>,
    pub after: Vec<String>,
}

impl Grid {
    pub fn text(&self) -> String {
        let lines =
            |lines: &[String]| String::from_iter(lines.iter().map(|line| visible(line) + "\n"));
        let cell = |cell: &Cell| {
            if cell.is_marked { format!("[{}]!", cell.text) } else { cell.text.clone() }
        };
        let mut rows =
            Vec::from_iter(self.rows.iter().map(|row| Vec::from_iter(row.iter().map(cell))));
        let mut column = self.rows[0].len();
        for &(_, width) in self.groups.iter().skip(1).rev() {
            column -= width;
            rows.iter_mut().for_each(|row| row.insert(column, "│".into()));
        }
        let body = table(&rows);
        let parts = body.lines().next().unwrap_or_default().split("│  ").zip(&self.groups);
        let over = String::from_iter(parts.map(|(part, (name, _))| {
            format!("{name:0$}", unicode_width::UnicodeWidthStr::width(part) + 3)
        }));
        let over =
            if self.groups.is_empty() { String::new() } else { format!("{}\n", over.trim_end()) };
        let parts = [lines(&self.before), over + &body, lines(&self.after)];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
    }

    pub fn markdown(&self) -> String {
        let escaped = |text: &str| {
            let needs_escape = |it: char| "\\`*_[]<>|&$~#!".contains(it);
            String::from_iter(
                visible(text)
                    .replacen(" -> ", " → ", 1)
                    .chars()
                    .flat_map(|it| needs_escape(it).then_some('\\').into_iter().chain([it])),
            )
        };
        let list = |lines: &[String]| {
            String::from_iter(lines.iter().map(|line| format!("- {}\n", escaped(line))))
        };
        let cell = |cell: &Cell| {
            if cell.is_marked {
                format!("**{}**", escaped(&cell.text))
            } else {
                escaped(&cell.text)
            }
        };
        let mut rows = Vec::from_iter(
            self.rows
                .iter()
                .map(|row| format!("| {} |\n", Vec::from_iter(row.iter().map(cell)).join(" | "))),
        );
        rows.insert(1, format!("|{}\n", "---|".repeat(self.rows[0].len())));
        let parts = [
            list(&self.before),
            rows.concat(),
            escaped(&self.after[0]) + "\n",
            list(&self.after[1..]),
        ];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
    }

    /// A whole document, whose page is as large as the table.
    pub fn latex(&self) -> String {
        let typeset = |text: &str| {
            Vec::from_iter(
                text.split(" -> ").map(|part| format!("\\texttt{{{}}}", typewriter(part))),
            )
            .join(r" $\rightarrow$ ")
        };
        let tabular = |columns: &str, rows: String| {
            format!("\\begin{{tabular}}{{{columns}}}\n{rows}\\end{{tabular}}")
        };
        let lines = |lines: &[String]| {
            tabular(
                "@{}l@{}",
                lines.iter().map(|line| format!("{} \\\\\n", typeset(line))).collect(),
            )
        };
        let cell = |cell: &Cell| match (cell.text.is_empty(), cell.is_marked) {
            (true, _) => String::new(),
            (_, true) => format!("\\fbox{{{}}}", typeset(&cell.text)),
            _ => typeset(&cell.text),
        };
        let mut rows = Vec::from_iter(
            self.rows
                .iter()
                .map(|row| Vec::from_iter(row.iter().map(cell)).join(" & ") + " \\\\\n"),
        );
        rows.insert(1, "\\hline\n".into());
        let mut columns = format!("l|{}", "l".repeat(self.rows[0].len() - 1));
        if !self.groups.is_empty() {
            columns =
                Vec::from_iter(self.groups.iter().map(|(_, width)| "c".repeat(*width))).join("|");
            let names = self
                .groups
                .iter()
                .map(|(name, width)| format!("\\multicolumn{{{width}}}{{c}}{{{name}}}"));
            rows.insert(0, Vec::from_iter(names).join(" & ") + " \\\\\n");
        }
        let parts = [
            (!self.before.is_empty()).then(|| lines(&self.before)),
            Some(tabular(&columns, rows.concat())),
            Some(lines(&self.after)),
        ];
        let body =
            tabular("l", Vec::from_iter(parts.into_iter().flatten()).join("\n\\\\ \\\\\n") + "\n");
        format!(
            "\\documentclass[border=8pt]{{standalone}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
        )
    }
}
