//! Standard input a line at a time, for the commands that answer as they read.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::input::{STDIN, cannot_read, read_text};
use super::outcome::{Outcome, reason};
use crate::source::{MAX_SOURCE_BYTES, decode_lines, splits_at_line_feeds};

/// Our own buffer, because the standard one cannot say whether a read would wait.
type Lines = BufReader<Box<dyn Read>>;

thread_local! {
    static LINES: RefCell<Option<Lines>> = const { RefCell::new(None) };
}

/// The next line with its line end, or `None` at the end. Calls `before_waiting` if the line has
/// not arrived yet: whoever is to send it may first want the answer to the last.
pub(super) fn read_line(before_waiting: impl FnOnce() -> Outcome<()>) -> Outcome<Option<String>> {
    LINES.with_borrow_mut(|lines| {
        if !lines.as_ref().is_some_and(|lines| lines.buffer().contains(&b'\n')) {
            before_waiting()?;
        }
        let lines = match lines {
            Some(lines) => lines,
            None => lines.insert(open()?),
        };
        let mut bytes = Vec::new();
        lines.take(MAX_SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut bytes).map_err(failure)?;
        let line = decode_lines(bytes).map_err(|why| cannot_read(STDIN, why))?;
        Ok(Some(line).filter(|line| !line.is_empty()))
    })
}

/// A file in UTF-16, or with CR for its line ends, is decoded whole. Nobody types such input.
fn open() -> Result<Lines, String> {
    let mut lines: Lines = BufReader::new(Box::new(io::stdin()));
    if splits_at_line_feeds(lines.fill_buf().map_err(failure)?) {
        return Ok(lines);
    }
    Ok(BufReader::new(Box::new(Cursor::new(read_text(STDIN, lines)?))))
}

fn failure(error: io::Error) -> String {
    cannot_read(STDIN, reason(&error))
}
