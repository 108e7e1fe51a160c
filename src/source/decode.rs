use std::fmt;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::MAX_SOURCE_BYTES;

/// Why some bytes cannot become a source.
///
/// ```
/// let refusal = terp::Source::decode("essay.mc", b"%PDF-1.7".to_vec()).unwrap_err();
/// assert_eq!(refusal.to_string(), "it is a document in PDF, not plain text");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unreadable {
    /// There are more than 64 MiB of them.
    TooLarge,
    /// They are not text.
    Binary,
    /// They are a word processor's file, in this format.
    Document(&'static str),
    /// They break the rules of this encoding, which their byte-order mark names.
    Malformed(&'static str),
}

impl std::error::Error for Unreadable {}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "it is over the limit of {} MiB", MAX_SOURCE_BYTES >> 20),
            Self::Binary => write!(f, "it is binary data, not text"),
            Self::Document(format) => write!(f, "it is a document in {format}, not plain text"),
            Self::Malformed(encoding) => {
                write!(f, "it is marked as {encoding} but is not valid in that encoding")
            }
        }
    }
}

/// What DOS puts at the end of a file.
const CTRL_Z: char = '\x1A';

/// The encoding that a byte-order mark names, and the mark's length. UTF-16 shows without one.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let is_wide = |low: usize| {
        let mut units = bytes.chunks(2).take(4);
        let is_ascii = |unit: &[u8]| unit[1 - low] == 0 && (b'\t'..=b'~').contains(&unit[low]);
        bytes.len() >= 8 && units.all(is_ascii)
    };
    let unmarked = [UTF_16LE, UTF_16BE].into_iter().enumerate().find(|&(low, _)| is_wide(low));
    Encoding::for_bom(bytes).or(unmarked.map(|(_, encoding)| (encoding, 0)))
}

fn ends_lines_with_cr(bytes: &[u8]) -> bool {
    bytes.contains(&b'\r') && !bytes.contains(&b'\n')
}

/// Whether a stream that begins so can be decoded a line at a time.
pub(crate) fn splits_at_line_feeds(start: &[u8]) -> bool {
    // A last CR may be half of a CRLF.
    !ends_lines_with_cr(start.strip_suffix(b"\r").unwrap_or(start))
        && marked(start).is_none_or(|(encoding, _)| encoding.is_ascii_compatible())
}

/// As the byte-order mark says, else as UTF-8, else as Windows-1252.
fn characters(bytes: Vec<u8>) -> Result<String, Unreadable> {
    if let Some((encoding, mark)) = marked(&bytes) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text.map(String::from).ok_or(Unreadable::Malformed(encoding.name()));
    }
    String::from_utf8(bytes).or_else(|error| {
        let bytes = error.as_bytes();
        let controls = bytes.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count();
        match controls > 1 + bytes.len() / 100 {
            true => Err(Unreadable::Binary),
            false => Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
        }
    })
}

/// The text of a whole file.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, Unreadable> {
    let signatures = [("%PDF-", "PDF"), ("{\\rtf", "RTF")];
    if let Some((_, format)) = signatures.iter().find(|it| bytes.starts_with(it.0.as_bytes())) {
        return Err(Unreadable::Document(format));
    }
    decode_lines(bytes)
}

/// A last Ctrl-Z is dropped, and if every line ends in CR, each becomes LF.
pub(crate) fn decode_lines(bytes: Vec<u8>) -> Result<String, Unreadable> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Unreadable::TooLarge);
    }
    let mut text = characters(bytes)?;
    if text.contains('\0') {
        return Err(Unreadable::Binary);
    }
    text.truncate(text.trim_end_matches(CTRL_Z).len());
    Ok(if ends_lines_with_cr(text.as_bytes()) { text.replace('\r', "\n") } else { text })
}

/// A text that someone else has decoded, less what `decode` would have dropped.
#[cfg(feature = "cli")]
pub(crate) fn without_marks(text: &str) -> &str {
    text.strip_prefix('\u{FEFF}').unwrap_or(text).trim_end_matches(CTRL_Z)
}

/// A text saved in the same way as some bytes were, if it will read back the same.
pub(crate) fn encode_like(model: &[u8], text: &str) -> Option<Vec<u8>> {
    let old = characters(model.to_vec()).ok()?;
    let line_feed = if ends_lines_with_cr(old.as_bytes()) { "\r" } else { "\n" };
    let new = text.replace('\n', line_feed) + &old[old.trim_end_matches(CTRL_Z).len()..];
    let marked = marked(model);
    let mut bytes = model[..marked.map_or(0, |(_, length)| length)].to_vec();
    match marked.map(|(encoding, _)| encoding) {
        Some(encoding) if encoding == UTF_16LE => {
            bytes.extend(new.encode_utf16().flat_map(u16::to_le_bytes))
        }
        Some(encoding) if encoding == UTF_16BE => {
            bytes.extend(new.encode_utf16().flat_map(u16::to_be_bytes))
        }
        None if str::from_utf8(model).is_err() => bytes.extend(&*WINDOWS_1252.encode(&new).0),
        _ => bytes.extend(new.as_bytes()),
    }
    (decode(bytes.clone()).as_deref() == Ok(text)).then_some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_gives_the_same_text() {
        let saved: [&[u8]; 5] = [
            b"\xC3\xA91",
            b"\xEF\xBB\xBF\xC3\xA91",
            b"\xFF\xFE\xE9\x001\x00",
            b"\xFE\xFF\x00\xE9\x001",
            b"\xE91",
        ];
        for bytes in saved {
            assert_eq!(decode(bytes.to_vec()).as_deref(), Ok("é1"), "{bytes:?}");
            assert_eq!(encode_like(bytes, "é1").as_deref(), Some(bytes));
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"\x7FELF\x02\x00".to_vec()), Err(Unreadable::Binary));
        assert_eq!(decode(b"\xFF\xFE1".to_vec()), Err(Unreadable::Malformed("UTF-16LE")));
        assert_eq!(decode(vec![b' '; MAX_SOURCE_BYTES + 1]), Err(Unreadable::TooLarge));
    }
}
