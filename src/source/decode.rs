use std::fmt;

use encoding_rs::{Encoding, WINDOWS_1252};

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
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"\x7FELF\x02\x00".to_vec()), Err(Unreadable::Binary));
        assert_eq!(
            decode(b"\xFF\xFE1".to_vec()),
            Err(Unreadable::Malformed(encoding_rs::UTF_16LE))
        );
        assert_eq!(decode(vec![b' '; MAX_SOURCE_BYTES + 1]), Err(Unreadable::TooLarge));
    }
}
