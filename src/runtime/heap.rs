//! One array of words with a copying collector (Cheney's algorithm).
//!
//! An object is a header and its contents. Allocation never collects: the machine makes room
//! first, at a point where it knows every root.

use std::collections::TryReserveError;

use super::{Kind, Value};

pub(super) const WORD_BYTES: usize = size_of::<u64>();

/// An object's first word: its shape in the low two bits, and a number above them.
#[derive(Clone, Copy)]
enum Header {
    Fields(usize),
    Bytes(usize),
    /// During a collection: where the object has been copied to.
    Moved(usize),
}

impl Header {
    #[inline(always)]
    fn encode(self) -> u64 {
        match self {
            Self::Fields(count) => (count as u64) << 2,
            Self::Bytes(count) => (count as u64) << 2 | 1,
            Self::Moved(address) => (address as u64) << 2 | 2,
        }
    }

    #[inline(always)]
    fn decode(word: u64) -> Self {
        let number = (word >> 2) as usize;
        match word & 3 {
            0 => Self::Fields(number),
            1 => Self::Bytes(number),
            _ => Self::Moved(number),
        }
    }

    /// The size of the object in words, header included.
    #[inline(always)]
    fn words(self) -> usize {
        match self {
            Self::Fields(count) => Heap::object_words(count),
            Self::Bytes(count) => Heap::string_words(count),
            Self::Moved(_) => 1,
        }
    }
}

#[derive(Default)]
pub(crate) struct Heap {
    words: Vec<u64>,
    /// The other half-space, kept so that a collection need not ask the system for memory.
    spare: Vec<u64>,
    /// How far `words` may fill before the next collection. Zero until the first.
    space: usize,
}

impl Heap {
    #[inline(always)]
    pub fn object_words(fields: usize) -> usize {
        1 + fields
    }

    #[inline(always)]
    pub fn string_words(bytes: usize) -> usize {
        1 + bytes.div_ceil(WORD_BYTES)
    }

    #[inline(always)]
    pub(super) fn has_room(&self, words: usize) -> bool {
        self.words.len() + words <= self.space
    }

    pub(super) fn used_words(&self) -> usize {
        self.words.len()
    }

    pub(super) fn space_words(&self) -> usize {
        self.space
    }

    /// Begins an object. The caller pushes exactly `fields` fields before it allocates again.
    #[inline(always)]
    pub fn begin_object(&mut self, kind: Kind, tag: u32, fields: usize) -> Value {
        self.begin_like(Value::immediate(kind, tag), fields)
    }

    /// Begins an object with the kind and the tag of `blank`.
    #[inline(always)]
    pub(super) fn begin_like(&mut self, blank: Value, fields: usize) -> Value {
        self.begin(blank, Header::Fields(fields))
    }

    #[inline(always)]
    pub fn pair(&mut self, first: Value, second: Value) -> Value {
        self.object(Kind::Pair, 0, &[first, second])
    }

    #[inline(always)]
    pub fn push_field(&mut self, value: Value) {
        self.words.push(value.bits());
    }

    #[inline(always)]
    pub fn object(&mut self, kind: Kind, tag: u32, fields: &[Value]) -> Value {
        let object = self.begin_object(kind, tag, fields.len());
        self.words.extend(fields.iter().map(|field| field.bits()));
        object
    }

    /// The number of an object's fields, or of a string's bytes.
    #[inline(always)]
    pub fn length(&self, object: Value) -> usize {
        (self.words[object.address()] >> 2) as usize
    }

    #[inline(always)]
    pub fn field(&self, object: Value, index: usize) -> Value {
        Value::from_bits(self.words[object.address() + 1 + index])
    }

    /// `None` unless the value is of that kind.
    #[inline(always)]
    pub(super) fn field_of(&self, value: Value, kind: Kind, index: usize) -> Option<Value> {
        let word = value.is(kind).then(|| self.words.get(value.address() + 1 + index))??;
        Value::try_from_bits(*word)
    }

    #[inline(always)]
    pub fn set_field(&mut self, object: Value, index: usize, value: Value) {
        self.words[object.address() + 1 + index] = value.bits();
    }

    #[inline(always)]
    pub(super) fn exchange(&mut self, address: usize, value: Value) -> Value {
        Value::from_bits(std::mem::replace(&mut self.words[address], value.bits()))
    }

    /// An object of bytes, such as a string, with the kind and the tag of `blank`.
    #[inline]
    pub(super) fn blob(&mut self, blank: Value, bytes: &[u8]) -> Value {
        let blob = self.blank_blob(blank, bytes.len());
        self.bytes_mut(blob).copy_from_slice(bytes);
        blob
    }

    /// Those of a string must stay UTF-8.
    #[inline]
    pub fn bytes_mut(&mut self, blob: Value) -> &mut [u8] {
        let range = self.byte_range(blob);
        &mut bytemuck::cast_slice_mut(&mut self.words)[range]
    }

    /// `bytes` is the total length of the parts.
    #[inline]
    pub(super) fn concatenate(&mut self, parts: &[Value], bytes: usize) -> Value {
        let string = self.blank_blob(Value::immediate(Kind::String, 0), bytes);
        let mut end = self.byte_range(string).start;
        for &part in parts {
            let part = self.byte_range(part);
            let start = end;
            end += part.len();
            bytemuck::cast_slice_mut::<_, u8>(&mut self.words).copy_within(part, start);
        }
        string
    }

    #[inline]
    pub fn bytes(&self, string: Value) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[self.byte_range(string)]
    }

    pub fn text(&self, string: Value) -> &str {
        // Strings are only ever made of whole `str`s.
        std::str::from_utf8(self.bytes(string)).unwrap_or_default()
    }

    #[inline(always)]
    fn begin(&mut self, immediate: Value, header: Header) -> Value {
        #[cfg(development)]
        assert!(self.has_room(header.words()), "allocation without making room");
        let object = immediate.with_address(self.words.len());
        self.words.push(header.encode());
        object
    }

    #[inline]
    fn blank_blob(&mut self, blank: Value, bytes: usize) -> Value {
        let blob = self.begin(blank, Header::Bytes(bytes));
        self.words.resize(blob.address() + Self::string_words(bytes), 0);
        blob
    }

    #[inline]
    fn byte_range(&self, string: Value) -> std::ops::Range<usize> {
        let start = (string.address() + 1) * WORD_BYTES;
        start..start + self.length(string)
    }

    /// Keeps only what the roots reach, and points the roots at the new copies.
    pub(super) fn collect(&mut self, roots: [&mut [Value]; 3]) -> Result<(), TryReserveError> {
        self.spare.clear();
        self.spare.try_reserve_exact(self.words.len() + 1)?;
        std::mem::swap(&mut self.words, &mut self.spare);
        // Address 0 means "no object".
        self.words.push(0);
        for root in roots.into_iter().flatten() {
            *root = self.evacuate(*root);
        }
        let mut scanned = 1;
        while let Some(&word) = self.words.get(scanned) {
            let header = Header::decode(word);
            if let Header::Fields(count) = header {
                for at in scanned + 1..=scanned + count {
                    self.words[at] = self.evacuate(Value::from_bits(self.words[at])).bits();
                }
            }
            scanned += header.words();
        }
        Ok(())
    }

    #[inline(always)]
    fn evacuate(&mut self, value: Value) -> Value {
        if !value.is_on_heap() {
            return value;
        }
        let from = value.address();
        let header = Header::decode(self.spare[from]);
        if let Header::Moved(address) = header {
            return value.with_address(address);
        }
        let address = self.words.len();
        self.words.extend_from_slice(&self.spare[from..from + header.words()]);
        self.spare[from] = Header::Moved(address).encode();
        value.with_address(address)
    }

    /// Sets how far the heap may fill, and gives back memory that it has outgrown the need for.
    pub(super) fn resize(&mut self, space: usize) -> Result<(), TryReserveError> {
        self.spare.clear();
        for half in [&mut self.spare, &mut self.words] {
            if half.capacity() > 2 * space {
                half.shrink_to(space);
            }
        }
        self.space = self.words.len();
        self.words.try_reserve_exact(space - self.words.len())?;
        self.space = space;
        Ok(())
    }
}
