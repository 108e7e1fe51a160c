//! Messages as bytes. Bad framing loses one message and no more.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::source::MAX_SOURCE_BYTES;

const LENGTH: &str = "content-length:";
const LONGEST_HEADER: u64 = 4096;
/// JSON may spell a byte with six.
const LONGEST_BODY: u64 = 6 * MAX_SOURCE_BYTES as u64;

/// The next message, or why it is none. `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Value, String>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_lowercase();
        // After a body of the wrong length, a header begins in the middle of a line.
        match (line.rsplit_once(LENGTH), length) {
            (Some((_, value)), _) => {
                length = Some(value.trim().parse::<u64>().ok().filter(|&it| it <= LONGEST_BODY))
            }
            (None, Some(Some(length))) if line.trim().is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(parse(&body)));
            }
            (None, Some(None)) if line.trim().is_empty() => {
                return Ok(Some(Err("the length is not one that can be read".into())));
            }
            (None, _) => {}
        }
    }
}

/// An editor's text may hold what a Rust string cannot. To drop the message would lose an edit for
/// good, so each such thing becomes U+FFFD.
fn parse(body: &[u8]) -> Result<Value, String> {
    serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))))
        .map_err(|error| error.to_string())
}

fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut fixed = String::new();
    while let Some(at) = json.find('\\') {
        fixed += &json[..at];
        json = &json[at..];
        let (kept, length) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (&json[..12], 12),
            (Some(0xD800..0xE000), _) => ("\u{FFFD}", 6),
            _ if json.starts_with(r"\\") => (r"\\", 2),
            _ => (r"\", 1),
        };
        fixed += kept;
        json = &json[length..];
    }
    fixed + json
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
