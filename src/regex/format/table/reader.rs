//! A transition table, as we write one or as people type one.
//!
//! Nothing says which line is the header or what parts the cells, so each likely pair is tried.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::cells::{Cell, Line, Separator, lines, members};
use super::words::{Heading, Marks, heading, is_nowhere, is_remark, plain, unmarked, yes_or_no};
use crate::diagnostic::wording::{counted, quoted};
use crate::diagnostic::{Code, Diagnostic, Errors};
use crate::regex::automaton::State;
use crate::regex::format::{MOST_TRANSITIONS, malformed, too_many_transitions};
use crate::regex::machine::{Name, NamedAutomaton};
use crate::source::{Source, Span};

/// A title, or the upper half of a header.
const MOST_LINES_ABOVE: usize = 4;

/// `None` if no line could be a header.
pub(super) fn read(
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<NamedAutomaton, Errors>> {
    let mut lines = lines(source.text());
    let declared = Vec::from_iter(lines.iter().filter_map(declaration));
    lines.retain(|line| declaration(line).is_none());
    let mut likeliest = None;
    for (above, header) in lines.iter().enumerate().take(MOST_LINES_ABOVE + 1) {
        if unmarked(&plain(header.text.trim_start_matches([' ', '|']))).1.is_start {
            break;
        }
        for separator in Separator::candidates(header) {
            let mut reader =
                TableReader { source, separator, states: HashMap::new(), warnings: Vec::new() };
            let Some(table) = reader.table(header, &lines[above + 1..], above > 0) else {
                continue;
            };
            match reader.machine(&table, &declared) {
                Ok(machine) => {
                    warnings.append(&mut reader.warnings);
                    return Some(Ok(machine));
                }
                Err(error) => likeliest = likeliest.or(Some(error)),
            }
        }
    }
    likeliest.map(|error| Err(vec![*error]))
}

/// A line such as `final: q1, q2`.
fn declaration<'a>(line: &Line<'a>) -> Option<(Marks, Cell<'a>)> {
    let (key, _) = line.text.split_once([':', '='])?;
    let marks = if key.trim() == "F" { Marks::FINAL } else { Marks::named(key)? };
    Some((marks, line.cell(key.len() + 1..line.text.len(), 0)))
}

struct Table<'a> {
    columns: Vec<(Heading, Cell<'a>)>,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    name: String,
    marks: Marks,
    /// Of its name.
    span: Span,
    /// The screen column at which its name ends.
    name_end: usize,
    /// How many cells come before its name.
    name_index: usize,
    /// How many come after it, with the blank ones at the end.
    width: usize,
    cells: Vec<Cell<'a>>,
}

type Read<T> = Result<T, Box<Diagnostic>>;

struct TableReader<'a> {
    source: &'a Source,
    separator: Separator,
    states: HashMap<String, State>,
    warnings: Vec<Diagnostic>,
}

impl<'a> TableReader<'a> {
    fn text(&self, cell: &Cell<'a>) -> Cow<'a, str> {
        if self.separator == Separator::Ours { cell.text.into() } else { plain(cell.text) }
    }

    fn error(&self, span: Span, message: impl Into<String>, advice: &str) -> Box<Diagnostic> {
        Box::new(malformed(self.source.place(span), message).note(advice))
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, advice: &str) {
        let warning = Diagnostic::meaning(Code::TableReading, self.source.place(span), message);
        self.warnings.push(warning.into_warning().note(advice));
    }

    /// `None` if this is no header, or has no rows.
    fn table(&self, header: &Line<'a>, body: &[Line<'a>], is_late: bool) -> Option<Table<'a>> {
        let cells = header.cells(self.separator).into_iter();
        let mut columns = Vec::from_iter(cells.map(|cell| (heading(&self.text(&cell)), cell)));
        let is_ours = self.separator == Separator::Ours;
        if !is_ours && !columns.iter().any(|(heading, _)| matches!(heading, Heading::Symbols(_))) {
            return None;
        }
        let names_from = if is_ours { columns[0].1.columns.start } else { usize::MAX };
        let rows = Vec::from_iter(body.iter().map(|line| self.row(line, names_from)));
        let widest = rows.iter().map(|row| row.cells.len()).max()?;
        // With the wrong separator, a whole line passes for a name.
        if !is_ours
            && (widest == 0
                || rows.iter().any(|row| row.name.contains("  ") || row.name.contains(['\t', '|'])))
        {
            return None;
        }

        let corner = self.corner(&columns, &rows);
        let is_named = columns[..corner].iter().any(|(it, cell)| is_words(it, cell));
        columns.drain(..corner);
        while columns.pop_if(|(_, cell)| cell.text.is_empty()).is_some() {}

        let is_state =
            |(_, cell): &(Heading, Cell<'_>)| rows.iter().any(|row| row.name == cell.text);
        let is_row = is_late && corner > 0 && !is_named && columns.iter().all(is_state);
        (is_ours || !(columns.is_empty() || is_row)).then_some(Table { columns, rows })
    }

    /// How many cells of a header stand over the states' marks and names, and so head no column.
    fn corner(&self, header: &[(Heading, Cell<'a>)], rows: &[Row<'a>]) -> usize {
        let widest = rows.iter().map(|row| row.width).max().unwrap_or(0);
        let mut corner = header.iter().take_while(|(it, _)| *it == Heading::Other).count();
        if header[..corner].iter().any(|(it, cell)| is_words(it, cell)) {
            // Words over cells, and not over names, head a column.
            let filled = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
            corner = corner.min(header.len().saturating_sub(filled).max(1));
        } else if let Some((heading, cell)) = header.get(corner) {
            // One character, such as `Q`, may be the corner or the first symbol.
            let is_over_names = rows.iter().any(|row| match self.separator.is_delimiter() {
                true => corner <= row.name_index,
                false => cell.columns.start < row.name_end,
            });
            let is_usual_symbol = matches!(heading, Heading::Symbols(symbols)
                if matches!(symbols[..], [None | Some('0'..='9' | 'a'..='c' | 'x'), ..]));
            let is_spare = header.len() - corner > widest;
            let is_corner = ["δ", "Δ"].contains(&&*self.text(cell))
                || (is_over_names && is_spare && !is_usual_symbol);
            corner += usize::from(is_corner);
        }
        if self.separator == Separator::Ours { corner.min(1) } else { corner }
    }

    /// What lies left of the screen column `names_from` is marks, and nothing right of it is.
    fn row(&self, line: &Line<'a>, names_from: usize) -> Row<'a> {
        let mut cells = line.cells(self.separator).into_iter().peekable();
        let mut row = Row {
            name: String::new(),
            marks: Marks::default(),
            span: line.span(),
            name_end: 0,
            name_index: 0,
            width: 0,
            cells: Vec::new(),
        };
        while row.name.is_empty()
            && let Some(cell) = cells.next()
        {
            let text = self.text(&cell);
            let may_have_marks = cell.columns.start < names_from;
            let (name, marks) = if may_have_marks { unmarked(&text) } else { (&*text, row.marks) };
            row.marks.add(marks);
            row.name = plain_name(name, may_have_marks);
            (row.span, row.name_end) = (cell.span, cell.columns.end);
            row.name_index += usize::from(row.name.is_empty());
        }
        let marks_of = |cell: &Cell<'a>| match unmarked(&self.text(cell)) {
            ("", marks) if marks != Marks::default() && self.separator == Separator::Space => {
                Some(marks)
            }
            _ => None,
        };
        while let Some(marks) = cells.peek().and_then(marks_of) {
            row.marks.add(marks);
            cells.next();
        }
        row.cells.extend(cells);
        let remark = row.cells.iter().position(|cell| is_remark(cell.text));
        if let Some(first) = remark.filter(|_| self.separator != Separator::Ours) {
            let words = Vec::from_iter(row.cells.drain(first..).map(|cell| cell.text)).join(" ");
            let signed =
                || Some(unmarked(&words)).filter(|(rest, _)| rest.is_empty()).map(|it| it.1);
            row.marks.add(Marks::named(&words).or_else(signed).unwrap_or_default());
        }
        row.width = row.cells.len();
        while row.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        row
    }

    fn machine(
        &mut self,
        table: &Table<'a>,
        declared: &[(Marks, Cell<'a>)],
    ) -> Read<NamedAutomaton> {
        let Table { columns, rows } = table;
        self.number(rows)?;
        let mut marks = Vec::from_iter(rows.iter().map(|row| row.marks));
        let mut captions = vec![String::new(); rows.len()];
        let mut transitions = Vec::new();
        for (row, from) in rows.iter().zip(0..) {
            for (column, cell) in self.placed(row, columns)? {
                match &columns[column] {
                    (Heading::Symbols(symbols), _) => {
                        for to in self.targets(cell)? {
                            transitions.extend(symbols.iter().map(|&symbol| (from, symbol, to)));
                            if transitions.len() > MOST_TRANSITIONS {
                                return Err(
                                    too_many_transitions(self.source.place(cell.span)).into()
                                );
                            }
                        }
                    }
                    (Heading::Marks(given), _) => match yes_or_no(&self.text(cell)) {
                        Some(true) => marks[from as usize].add(*given),
                        Some(false) => {}
                        None => {
                            let message =
                                format!("expected `yes` or `no`, found {}", quoted(cell.text));
                            return Err(self.error(
                                cell.span,
                                message,
                                "`*` before a name will do too",
                            ));
                        }
                    },
                    (Heading::Other, top) if self.targets(cell).is_ok_and(|to| !to.is_empty()) => {
                        let message =
                            format!("{} heads states, but is no symbol", quoted(top.text));
                        let advice = "a column is for one character, `a,b`, `0-9` or `ε`";
                        let error = self.error(cell.span, message, advice);
                        return Err(error.label(top.span, "its heading").into());
                    }
                    (Heading::Caption | Heading::Other, _) => {
                        captions[from as usize] = self.text(cell).into();
                    }
                }
            }
        }
        for (given, cell) in declared {
            self.targets(cell)?.into_iter().for_each(|state| marks[state as usize].add(*given));
        }
        let start = self.start(rows, &marks)?;
        let finals = Vec::from_iter(marks.iter().map(|marks| marks.is_final));
        if !finals.contains(&true) && self.separator != Separator::Ours {
            let advice = "put `*` before the name of each final state";
            self.warn(rows[0].span, "no state is marked as final, so nothing is accepted", advice);
        }
        let reached = HashSet::<State>::from_iter(transitions.iter().map(|&(_, _, to)| to));
        let is_stray = |&(row, state): &(&Row<'_>, State)| {
            row.cells.is_empty() && state != start && !reached.contains(&state)
        };
        if let Some((row, _)) = rows.iter().zip(0..).find(is_stray).filter(|_| !columns.is_empty())
        {
            let message = "this line is read as a state that nothing leads to or from";
            self.warn(row.span, message, "a comment begins with `# ` or `//`");
        }
        let sigma = self.alphabet(columns);
        let names = Name::all(rows.iter().map(|row| row.name.clone()).collect());
        Ok(NamedAutomaton {
            captions,
            ..NamedAutomaton::of_transitions(sigma, names, start, finals, &transitions)
        })
    }

    fn number(&mut self, rows: &[Row<'a>]) -> Read<()> {
        for (row, state) in rows.iter().zip(0..) {
            if row.name.is_empty() {
                let advice = "a row begins with its state, after any `->` or `*`";
                return Err(self.error(row.span, "this row names no state", advice));
            }
            if let Some(first) = self.states.insert(row.name.clone(), state) {
                let message = format!("the state {} has two rows", quoted(&row.name));
                let error =
                    self.error(row.span, message, "a choice is written in one cell: `{p,q}`");
                return Err(error.label(rows[first as usize].span, "the first").into());
            }
        }
        Ok(())
    }

    /// Each cell of a row with its column. Among spaces, only its place tells which are blank.
    fn placed<'r>(
        &self,
        row: &'r Row<'a>,
        columns: &[(Heading, Cell<'a>)],
    ) -> Read<Vec<(usize, &'r Cell<'a>)>> {
        let is_needed =
            |(heading, _): &(Heading, _)| !matches!(heading, Heading::Caption | Heading::Other);
        let needed = columns.iter().rposition(is_needed).map_or(0, |last| last + 1);
        let count = || {
            format!(
                "{} under {}",
                counted(row.cells.len(), "cell"),
                counted(columns.len(), "heading")
            )
        };
        if let Some(extra) = row.cells.get(columns.len()) {
            let advice = "several states in one cell go in braces: `{p,q}`";
            return Err(self.error(extra.span, format!("this row has {}", count()), advice));
        }
        if self.separator.is_delimiter() || row.cells.len() >= needed {
            return Ok(row.cells.iter().enumerate().collect());
        }
        let under = |cell: &'r Cell<'a>| {
            let overlaps = |(_, (_, top)): &(usize, &(Heading, Cell<'_>))| {
                top.columns.start < cell.columns.end && cell.columns.start < top.columns.end
            };
            let mut above = columns.iter().enumerate().filter(overlaps);
            Some((above.next().filter(|_| above.next().is_none())?.0, cell))
        };
        let placed: Option<Vec<_>> = row.cells.iter().map(under).collect();
        // A line of prose would pass for a state with no transitions.
        let is_bare_prose = row.cells.is_empty() && row.name.contains(' ');
        let is_aligned = row.cells.is_empty() || row.name_end <= columns[0].1.columns.start;
        placed.filter(|_| is_aligned && !is_bare_prose).ok_or_else(|| {
            let message = format!("this row has {}, and they do not line up", count());
            self.error(row.span, message, "write `-` where there is no transition")
        })
    }

    fn state(&self, text: &str) -> Option<State> {
        let unquoted = || self.states.get(text.strip_prefix('"')?.strip_suffix('"')?);
        let exact = self.states.get(text).or_else(unquoted);
        exact.or_else(|| self.states.get(&plain_name(unmarked(text).0, true))).copied()
    }

    /// A DFA that came of the subset construction has states that look like sets, so names go first.
    fn targets(&self, cell: &Cell<'a>) -> Read<Vec<State>> {
        let text = self.text(cell);
        if let Some(state) = self.state(&text) {
            return Ok(vec![state]);
        }
        if is_nowhere(&text) {
            return Ok(Vec::new());
        }
        let text = text.replace(" or ", ",");
        let state = |name: &str| {
            self.state(name).ok_or_else(|| {
                let advice = "every state needs a row, and `-` stands for no transition";
                self.error(cell.span, format!("the state {} has no row", quoted(name)), advice)
            })
        };
        let all =
            |separators| members(&text, separators).into_iter().map(state).collect::<Read<_>>();
        // Among spaces, `p q` is more likely two cells that lie too close.
        match self.separator.is_delimiter() || text.starts_with(['{', '[']) {
            true => all(",;").or_else(|_| all(",; ")),
            false => all(",;"),
        }
    }

    fn start(&mut self, rows: &[Row<'a>], marks: &[Marks]) -> Read<State> {
        let mut marked = (0..rows.len()).filter(|&state| marks[state].is_start);
        match (marked.next(), marked.next()) {
            (Some(start), None) => Ok(start as State),
            (Some(first), Some(second)) => {
                let advice = "add one that leads to the others on `ε`";
                let error =
                    self.error(rows[second].span, "this table has two start states", advice);
                Err(error.label(rows[first].span, "the first").into())
            }
            (None, _) => {
                let message = "no state is marked as the start, so the first is taken";
                self.warn(rows[0].span, message, "put `->` before the start state's name");
                Ok(0)
            }
        }
    }

    fn alphabet(&mut self, columns: &[(Heading, Cell<'a>)]) -> Vec<char> {
        let symbols = |heading: &Heading| match heading {
            Heading::Symbols(symbols) => symbols.iter().flatten().copied().collect(),
            _ => Vec::new(),
        };
        let sigma = Vec::from_iter(columns.iter().flat_map(|(heading, _)| symbols(heading)));
        for (_, cell) in columns {
            let as_empty = ("ε", "head the column `ε` or `eps`, or quote a symbol: `'e'`");
            let signs = sigma.iter().filter(|it| !it.is_alphanumeric()).count();
            let (meant, advice) = match &*self.text(cell) {
                _ if self.separator == Separator::Ours => continue,
                "e" | "E" if !sigma.iter().any(|symbol| "dDfF".contains(*symbol)) => as_empty,
                "&" | "$" | "^" | "#" if signs == 1 => as_empty,
                "Σ" | "∑" => {
                    ("any symbol", "list the symbols, as `a,b`, or quote this one: `'Σ'`")
                }
                _ => continue,
            };
            let message = format!("{} is read as a symbol, not as {meant}", quoted(cell.text));
            self.warn(cell.span, message, advice);
        }
        sigma
    }
}

fn is_words(heading: &Heading, cell: &Cell<'_>) -> bool {
    *heading == Heading::Other && !cell.text.is_empty()
}

/// People space a set as they please: `{p, q}` is the state `{p,q}`.
fn plain_name(name: &str, is_typed: bool) -> String {
    match is_typed && name.starts_with(['{', '[', '(']) {
        true => name.replace(", ", ",").replace("{ ", "{").replace(" }", "}"),
        false => name.into(),
    }
}
