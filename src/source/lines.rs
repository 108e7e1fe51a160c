use std::ops::Range;

/// Characters are counted ahead in blocks, so that a column on a huge line is still cheap.
const BLOCK: usize = 512;

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where the lines of a text start. LF, CRLF and a lone CR each end a line.
pub(super) struct Lines {
    starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for (offset, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n')) {
                starts.push(offset as u32 + 1);
            }
        }
        let mut characters_before_block = vec![0];
        let mut total = 0;
        for block in bytes.chunks(BLOCK) {
            total += count_characters(block) as u32;
            characters_before_block.push(total);
        }
        Self { starts, characters_before_block }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start as usize <= offset);
        let start = self.starts[line - 1] as usize;
        let column = self.characters_before(text, offset) - self.characters_before(text, start) + 1;
        Position { line, column }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn range(&self, text: &str, line: usize) -> Option<Range<usize>> {
        let start = *self.starts.get(line.checked_sub(1)?)? as usize;
        let end = self.starts.get(line).map_or(text.len(), |&next| next as usize);
        Some(start..start + text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters_before_block[block] as usize
            + count_characters(&text.as_bytes()[block * BLOCK..offset])
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of_mark(text: &str) -> (usize, usize) {
        let position = Lines::new(text).position(text, text.find('!').unwrap_or(text.len()));
        (position.line, position.column)
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(position_of_mark("a\nb\r\nc\rd!"), (4, 2));
    }

    #[test]
    fn columns_count_characters_across_blocks() {
        assert_eq!(position_of_mark(&format!("x\n{}!", "é日".repeat(700))), (2, 1401));
    }

    #[test]
    fn the_end_of_the_text_has_a_position() {
        assert_eq!(position_of_mark(""), (1, 1));
        assert_eq!(position_of_mark("a\n"), (2, 1));
        assert_eq!(position_of_mark(&"a".repeat(BLOCK)), (1, BLOCK + 1));
    }
}
