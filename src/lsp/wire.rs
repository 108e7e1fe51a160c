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
                return Ok(Some(serde_json::from_slice(&body).map_err(|error| error.to_string())));
            }
            (None, Some(None)) if line.trim().is_empty() => {
                return Ok(Some(Err("the length is not one that can be read".into())));
            }
            (None, _) => {}
        }
    }
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
