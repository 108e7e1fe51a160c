use std::fmt;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::MAX_SOURCE_BYTES;

/// Why some bytes cannot become a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unreadable {
    TooLarge,
    Binary,
    /// The bytes break the rules of the encoding that their byte-order mark names.
    Malformed(&'static Encoding),
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "it is over the limit of {} MiB", MAX_SOURCE_BYTES >> 20),
            Self::Binary => write!(f, "it is binary data, not text"),
            Self::Malformed(encoding) => {
                write!(f, "it is marked as {} but is not valid in that encoding", encoding.name())
            }
        }
    }
}

/// Decodes as the byte-order mark says, else as UTF-8, else as Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, Unreadable> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Unreadable::TooLarge);
    }
    let text = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or(Unreadable::Malformed(encoding))?
            .into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        }),
    };
    if text.contains('\0') {
        return Err(Unreadable::Binary);
    }
    Ok(text)
}

/// A text in the encoding of some bytes, with their byte-order mark, if it will read back the same.
pub(crate) fn encode_like(model: &[u8], text: &str) -> Option<Vec<u8>> {
    let marked = Encoding::for_bom(model);
    let mut bytes = model[..marked.map_or(0, |(_, length)| length)].to_vec();
    match marked.map(|(encoding, _)| encoding) {
        Some(encoding) if encoding == UTF_16LE => {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes))
        }
        Some(encoding) if encoding == UTF_16BE => {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes))
        }
        None if str::from_utf8(model).is_err() => bytes.extend(&*WINDOWS_1252.encode(text).0),
        _ => bytes.extend(text.as_bytes()),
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
        assert_eq!(decode(b"\xFF\xFE1".to_vec()), Err(Unreadable::Malformed(UTF_16LE)));
        assert_eq!(decode(vec![b' '; MAX_SOURCE_BYTES + 1]), Err(Unreadable::TooLarge));
    }
}
