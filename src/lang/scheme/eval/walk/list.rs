//! The built-in procedures on pairs and lists. None recurses, so a list may be of any length.

use std::ops::Range;

use super::Evaluator;
use super::builtin::Arguments;
use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::value::{CAR, CDR, Spine, are_equal, are_same};
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::lang::scheme::syntax::dialect::Dialect;
use crate::runtime::{Heap, Int, Kind, Outcome, Site, Value};

/// Going round a ring, `list-ref` counts a step at each this many pairs, so that it can be stopped.
const PAIRS_PER_STEP: i64 = 1 << 12;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn on_lists(&mut self, call: Arguments) -> Outcome {
        match call.builtin {
            Cons => self.machine.new_pair(
                self.argument(call, 0),
                self.argument(call, 1),
                call.first,
                call.site,
            ),
            SetCar | SetCdr => {
                let (pair, value) =
                    (self.of_kind(call, 0, Kind::Pair, "a pair")?, self.argument(call, 1));
                self.machine.heap.set_field(
                    pair,
                    if call.builtin == SetCar { CAR } else { CDR },
                    value,
                );
                Ok(Value::UNSPECIFIED)
            }
            List => self.list_of_slots(call.first..call.top(), call.site),
            Length => self.list(call, 0).map(|(_, length)| Int::new(length as i64).into()),
            Append => self.append(call),
            Reverse => self.reverse(call),
            ListRef => self.list_ref(call),
            Map | Filter | ForEach => self.traverse(call),
            Member | Memq | Assoc | Assq => self.search(call),
            _ => self.follow_path(call),
        }
    }

    fn follow_path(&mut self, call: Arguments) -> Outcome {
        let wanted = if matches!(call.builtin, Car | Cdr) {
            "a pair"
        } else {
            "a pair at each step of its path"
        };
        self.typed(call, 0, wanted, |evaluator, start| {
            let step = |value: Value, letter| {
                value
                    .is(Kind::Pair)
                    .then(|| evaluator.machine.heap.field(value, usize::from(letter == b'd')))
            };
            call.builtin.path().try_fold(start, step)
        })
    }

    /// The slots are the last ones in use.
    pub(super) fn list_of_slots(&mut self, slots: Range<usize>, site: Site) -> Outcome {
        self.machine.room_for_pairs(slots.len(), slots.end, site)?;
        let (stack, heap) = (&self.machine.stack, &mut self.machine.heap);
        Ok(stack[slots].iter().rfold(Value::NIL, |rest, &item| heap.pair(item, rest)))
    }

    pub(super) fn append(&mut self, call: Arguments) -> Outcome {
        let Some(last) = call.count.checked_sub(1) else { return Ok(Value::NIL) };
        let copied =
            (0..last).map(|index| Ok(self.list(call, index)?.1)).sum::<Outcome<usize>>()?;
        self.machine.room_for_pairs(copied + 1, call.top(), call.site)?;
        let anchor = self.machine.heap.pair(Value::NIL, self.argument(call, last));
        let mut end = anchor;
        for index in 0..last {
            let mut rest = self.argument(call, index);
            let heap = &mut self.machine.heap;
            while rest.is(Kind::Pair) {
                let copy = heap.pair(heap.field(rest, CAR), heap.field(end, CDR));
                heap.set_field(end, CDR, copy);
                (end, rest) = (copy, heap.field(rest, CDR));
            }
        }
        Ok(self.machine.heap.field(anchor, CDR))
    }

    pub(super) fn reverse(&mut self, call: Arguments) -> Outcome {
        let (_, length) = self.list(call, 0)?;
        self.machine.room_for_pairs(length, call.top(), call.site)?;
        let (mut rest, mut reversed) = (self.argument(call, 0), Value::NIL);
        let heap = &mut self.machine.heap;
        while rest.is(Kind::Pair) {
            (reversed, rest) = (heap.pair(heap.field(rest, CAR), reversed), heap.field(rest, CDR));
        }
        Ok(reversed)
    }

    fn list_ref(&mut self, call: Arguments) -> Outcome {
        let list = self.typed(call, 0, "a list", |_, value| {
            (value.is(Kind::Pair) || value == Value::NIL).then_some(value)
        })?;
        let rest = self.skip(call, list)?;
        match rest.is(Kind::Pair) {
            true => Ok(self.machine.heap.field(rest, CAR)),
            false => Err(self.blame(call, 1, |operand| Fault::IndexOutOfRange(operand, list))),
        }
    }

    /// What is left of a list after as many pairs as the second argument says.
    pub(super) fn skip(&mut self, call: Arguments, list: Value) -> Outcome {
        let (count, mut rest, mut passed) = (self.integer(call, 1)?.get(), list, 0);
        while passed < count && rest.is(Kind::Pair) {
            (rest, passed) = (self.machine.heap.field(rest, CDR), passed + 1);
            if passed % PAIRS_PER_STEP == 0 {
                self.machine.step(call.site)?;
            }
        }
        if passed == count {
            Ok(rest)
        } else {
            Err(self.blame(call, 1, |operand| Fault::IndexOutOfRange(operand, list)))
        }
    }

    pub(super) fn search(&mut self, call: Arguments) -> Outcome {
        let (sought, builtin) = (self.argument(call, 0), call.builtin);
        let is_table = matches!(builtin, Assoc | Assq | Assv | AssocBy);
        let is_it: fn(&Heap, Value, Value) -> bool = match builtin {
            Memq | Assq => |_, _, _| false,
            Memv | Assv => are_same,
            _ => are_equal,
        };
        self.typed(
            call,
            1,
            if is_table { "a list of pairs" } else { "a list" },
            |evaluator, list| {
                let heap = &evaluator.machine.heap;
                let mut spine = Spine::new(heap, list);
                for pair in spine.by_ref() {
                    let holder = if is_table {
                        Some(heap.field(pair, CAR)).filter(|entry| entry.is(Kind::Pair))?
                    } else {
                        pair
                    };
                    let key = heap.field(holder, CAR);
                    if key == sought || is_it(heap, key, sought) {
                        return Some(holder);
                    }
                }
                (spine.rest == Value::NIL).then_some(Value::FALSE)
            },
        )
    }

    /// That of the lists to be mapped. R7RS goes as far as the shortest, and lets the others be rings.
    fn common_length(&mut self, call: Arguments) -> Outcome<usize> {
        let is_ring = |this: &Self, index| {
            let mut spine = Spine::new(&this.machine.heap, this.argument(call, index));
            spine.by_ref().count() > 0 && spine.rest.is(Kind::Pair)
        };
        let mut shortest = None;
        for index in 1..call.count {
            let is_last_hope = shortest.is_none() && index + 1 == call.count;
            if self.dialect == Dialect::Sicp && !is_last_hope && is_ring(self, index) {
                continue;
            }
            let (_, length) = self.list(call, index)?;
            if self.dialect != Dialect::Sicp && shortest.is_some_and(|it| it != length) {
                return Err(self.blame(call, index, Fault::UnequalLengths));
            }
            shortest = Some(length.min(shortest.unwrap_or(length)));
        }
        Ok(shortest.unwrap_or(0))
    }

    /// `map`, `filter` and `for-each`. The slots of the lists move along them. After those come the
    /// result's first pair and its last, the current item, and then the call.
    fn traverse(&mut self, call: Arguments) -> Outcome {
        self.procedure(call, 0)?;
        let length = self.common_length(call)?;
        let [anchor, end, item, callee] = [0, 1, 2, 3].map(|offset| call.top() + offset);
        self.machine.ensure_stack(callee + call.count, call.site)?;
        let first = self.machine.new_pair(Value::NIL, Value::NIL, anchor, call.site)?;
        self.machine.stack[anchor..=end].fill(first);

        for _ in 0..length {
            // The procedure may have cut a list short.
            if !(1..call.count).all(|index| self.argument(call, index).is(Kind::Pair)) {
                break;
            }
            let (stack, heap) = (&mut self.machine.stack, &self.machine.heap);
            stack[callee] = stack[call.first];
            for index in 1..call.count {
                let pair = stack[call.first + index];
                (stack[callee + index], stack[call.first + index]) =
                    (heap.field(pair, CAR), heap.field(pair, CDR));
            }
            stack[item] = stack[callee + 1];
            let kept = match (call.builtin, self.call_slots(callee, call.count - 1, call.site)?) {
                (ForEach, _) | (Filter, Value::FALSE) => continue,
                (Filter, _) => self.machine.stack[item],
                (_, result) => result,
            };
            let pair = self.machine.new_pair(kept, Value::NIL, item, call.site)?;
            self.machine.heap.set_field(self.machine.stack[end], CDR, pair);
            self.machine.stack[end] = pair;
        }
        Ok(if call.builtin == ForEach {
            Value::UNSPECIFIED
        } else {
            self.machine.heap.field(self.machine.stack[anchor], CDR)
        })
    }
}
