//! Characters, strings and symbols.

use std::cmp::Ordering;
use std::ops::Range;

use super::counting;
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::value::{Object, as_character, character};
use crate::lang::scheme::eval::walk::Evaluator;
use crate::lang::scheme::eval::walk::builtin::Arguments;
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::lang::scheme::syntax::builtin::Type;
use crate::runtime::{Kind, Outcome, Site, Symbol, Value};

/// What a new symbol counts toward the memory limit, beside twice its text.
const SYMBOL_BYTES: usize = 64;

/// The other case of a character, if that is one character.
fn recased(letter: char, mut other: impl ExactSizeIterator<Item = char>) -> Value {
    character(if other.len() == 1 { other.next().unwrap_or(letter) } else { letter })
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn on_texts(&mut self, call: Arguments) -> Outcome {
        let first = self.optional(call, 0).unwrap_or(Value::NIL);
        let letter = as_character(first).unwrap_or_default();
        Ok(match call.builtin {
            IsChar => Value::bool(as_character(first).is_some()),
            IsCharAlphabetic => Value::bool(letter.is_alphabetic()),
            IsCharNumeric => Value::bool(letter.is_numeric()),
            IsCharWhitespace => Value::bool(letter.is_whitespace()),
            IsCharUpperCase => Value::bool(letter.is_uppercase()),
            IsCharLowerCase => Value::bool(letter.is_lowercase()),
            CharUpcase => recased(letter, letter.to_uppercase()),
            CharDowncase | CharFoldcase => recased(letter, letter.to_lowercase()),
            CharToInteger => counting(letter as usize),
            DigitValue if letter.is_numeric() && !letter.is_ascii() => {
                return Err(self.fail(Fault::Unsupported("digits of other scripts"), call.site));
            }
            DigitValue => {
                letter.to_digit(10).map_or(Value::FALSE, |digit| counting(digit as usize))
            }
            IntegerToChar => self.typed(call, 0, "the number of a character", |_, value| {
                char::from_u32(value.as_int()?.get().try_into().ok()?).map(character)
            })?,
            relation if (CharEqual..=SymbolLess).contains(&relation) => {
                Value::bool(self.are_in_order(call))
            }
            IsStringNull => Value::bool(self.machine.heap.length(first) == 0),
            StringRef => {
                let at = self.characters(call, 0, 1)?;
                let text = str::from_utf8(&self.machine.heap.bytes(first)[at]).unwrap_or_default();
                character(text.chars().next().unwrap_or_default())
            }
            StringSet | StringFill | StringCopyInto => self.overwrite(call)?,
            StringToList | StringToVector => {
                let all = self.unpack(call.top(), first, call.site)?;
                let part = self.part(call, 1, all.len(), 0)?;
                let slots = all.start + part.start..all.start + part.end;
                match call.builtin {
                    StringToList => self.list_of_slots(slots, call.site)?,
                    _ => self.object(Object::Vector, slots, call.site)?,
                }
            }
            _ => {
                let text = self.new_text(call)?;
                match call.builtin.signature().result {
                    Type::String => self.machine.new_string(&text, call.first, call.site)?,
                    _ => self.symbol(&text, call.site)?,
                }
            }
        })
    }

    /// Of a string, a symbol or a character.
    fn spelling(&self, value: Value) -> String {
        match as_character(value) {
            Some(letter) => letter.into(),
            None if value.is(Kind::Symbol) => self.printer().symbol(Symbol(value.tag())).into(),
            None => self.machine.heap.text(value).into(),
        }
    }

    /// The procedure's name says how they must compare.
    fn are_in_order(&self, call: Arguments) -> bool {
        let name = call.builtin.name();
        let key = |index| match self.spelling(self.argument(call, index)) {
            text if name.contains("-ci") => text.to_uppercase().to_lowercase(),
            text => text,
        };
        (1..call.count).all(|index| match key(index - 1).cmp(&key(index)) {
            Ordering::Less => name.contains('<'),
            Ordering::Equal => name.contains('='),
            Ordering::Greater => name.contains('>'),
        })
    }

    /// The bytes of the character of the string `of` that the argument `index` means.
    fn characters(&mut self, call: Arguments, of: usize, index: usize) -> Outcome<Range<usize>> {
        let (string, wanted) = (self.argument(call, of), self.index(call, index).unwrap_or(0));
        if self.machine.heap.bytes(string).get(..=wanted).is_some_and(<[u8]>::is_ascii) {
            return Ok(wanted..wanted + 1);
        }
        let found = self.machine.heap.text(string).char_indices().nth(wanted);
        let found = found.map(|(at, letter)| at..at + letter.len_utf8());
        found.ok_or_else(|| {
            self.blame(call, index, |operand| Fault::IndexOutOfRange(operand, string))
        })
    }

    /// The part of the string `of` that the arguments from `first` on mean, in characters and in bytes.
    fn substring(
        &mut self,
        call: Arguments,
        of: usize,
        first: usize,
    ) -> Outcome<[Range<usize>; 2]> {
        let string = self.argument(call, of);
        let part = self.part(call, first, self.machine.heap.text(string).chars().count(), of)?;
        Ok([part.clone(), self.bytes_of(string, part)])
    }

    fn bytes_of(&self, string: Value, characters: Range<usize>) -> Range<usize> {
        let text = self.machine.heap.text(string);
        let offset = |index| text.char_indices().nth(index).map_or(text.len(), |(at, _)| at);
        if text.is_ascii() { characters } else { offset(characters.start)..offset(characters.end) }
    }

    fn overwrite(&mut self, call: Arguments) -> Outcome {
        let string = self.argument(call, 0);
        let (bytes, new) = match call.builtin {
            StringSet => (self.characters(call, 0, 1)?, self.spelling(self.argument(call, 2))),
            StringFill => {
                let [characters, bytes] = self.substring(call, 0, 2)?;
                (bytes, self.spelling(self.argument(call, 1)).repeat(characters.len()))
            }
            _ => {
                let [characters, bytes] = self.substring(call, 2, 3)?;
                let starts = (self.machine.heap.text(string).chars().count() + 1)
                    .saturating_sub(characters.len());
                let start = self.index_in(call, 1, 0..starts, 0)?.unwrap_or(0);
                let new = self.machine.heap.text(self.argument(call, 2))[bytes].into();
                (self.bytes_of(string, start..start + characters.len()), new)
            }
        };
        if bytes.len() != new.len() {
            return Err(
                self.fail(Fault::Unsupported("changes to a string's length in UTF-8"), call.site)
            );
        }
        self.machine.heap.bytes_mut(string)[bytes].copy_from_slice(new.as_bytes());
        Ok(Value::UNSPECIFIED)
    }

    /// The text of the string or the symbol that a procedure makes.
    fn new_text(&mut self, call: Arguments) -> Outcome<String> {
        let first = self.optional(call, 0).unwrap_or(Value::NIL);
        Ok(match call.builtin {
            StringOf => self.joined(call, call.first..call.top(), Type::Char, "")?,
            SymbolAppend => self.joined(call, call.first..call.top(), Type::Symbol, "")?,
            MakeString => {
                let letter = self.optional(call, 1).and_then(as_character).unwrap_or(' ');
                match self.index(call, 0).unwrap_or(0) {
                    count if count > self.machine.longest_text() / letter.len_utf8() => {
                        return Err(self.machine.out_of_memory(call.site));
                    }
                    count => letter.to_string().repeat(count),
                }
            }
            Substring | StringCopy => {
                let [_, bytes] = self.substring(call, 0, 1)?;
                self.machine.heap.text(first)[bytes].into()
            }
            ListToString | VectorToString => {
                let all = self.unpack(call.top(), first, call.site)?;
                let part = self.part(call, 1, all.len(), 0)?;
                self.joined(call, all.start + part.start..all.start + part.end, Type::Char, "")?
            }
            StringJoin => {
                let between = self.optional(call, 1).map_or(" ".into(), |it| self.spelling(it));
                let slots = self.unpack(call.top(), first, call.site)?;
                self.joined(call, slots, Type::String, &between)?
            }
            StringUpcase => self.spelling(first).to_uppercase(),
            StringDowncase => self.spelling(first).to_lowercase(),
            StringFoldcase => {
                self.spelling(first).to_uppercase().chars().flat_map(char::to_lowercase).collect()
            }
            Gensym => {
                let mut names =
                    (self.code.environment.symbols.count()..).map(|it| format!(" g{it}"));
                names
                    .find(|name| self.code.environment.symbols.find(name).is_none())
                    .unwrap_or_default()
            }
            _ => self.spelling(first),
        })
    }

    /// The texts in some slots, which must all be of one type.
    pub(super) fn joined(
        &mut self,
        call: Arguments,
        slots: Range<usize>,
        wanted: Type,
        between: &str,
    ) -> Outcome<String> {
        let mut text = String::new();
        for slot in slots.clone() {
            let value = self.machine.stack[slot];
            if !self.is_of(wanted, value) {
                let wanted = if wanted == Type::Char { "characters" } else { "strings" };
                return Err(self.blame(call, 0, |operand| Fault::WrongItem(operand, wanted, value)));
            }
            text.extend([if slot > slots.start { between } else { "" }, &self.spelling(value)]);
            if text.len() > self.machine.longest_text() {
                return Err(self.machine.out_of_memory(call.site));
            }
        }
        Ok(text)
    }

    fn symbol(&mut self, name: &str, site: Site) -> Outcome {
        if self.code.environment.symbols.find(name).is_none() {
            self.machine.keep_code(SYMBOL_BYTES + 2 * name.len(), site)?;
        }
        Ok(Value::immediate(Kind::Symbol, self.code.environment.symbols.intern(name).0))
    }
}
