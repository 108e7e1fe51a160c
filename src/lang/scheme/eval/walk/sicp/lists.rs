//! Lists, beyond the course's procedures.

use std::ops::Range;

use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::value::{CAR, CDR, Object, Spine, are_equal};
use crate::lang::scheme::eval::walk::Evaluator;
use crate::lang::scheme::eval::walk::builtin::Arguments;
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::lang::scheme::syntax::builtin::Type;
use crate::runtime::{Kind, Outcome, Value};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn on_more_lists(&mut self, call: Arguments) -> Outcome {
        match call.builtin {
            MemberBy | AssocBy if call.count == 3 => self.search_by(call),
            MemberBy | AssocBy | Memv | Assv => self.search(call),
            FoldLeft | FoldRight | Fold | Reduce => self.fold_lists(call),
            Sort | ListSort => self.sort(call),
            AppendMap => {
                let lists = self.map_columns(call)?;
                self.append(Arguments { first: lists.start, count: lists.len(), ..call })
            }
            _ => self.with_no_calls(call),
        }
    }

    #[inline(never)]
    fn with_no_calls(&mut self, call: Arguments) -> Outcome {
        let (first, top, site) =
            (self.optional(call, 0).unwrap_or(Value::NIL), call.top(), call.site);
        let heap = &self.machine.heap;
        match call.builtin {
            First | Second | Third | Fourth | Fifth => {
                let index = call.builtin as usize - First as usize;
                let wanted = [
                    "a pair",
                    "a list of two or more",
                    "a list of three or more",
                    "a list of four or more",
                    "a list of five or more",
                ][index];
                self.typed(call, 0, wanted, |this, list| {
                    let heap = &this.machine.heap;
                    let pair = (0..index).try_fold(list, |it, _| {
                        Some(heap.field(it, CDR)).filter(|it| it.is(Kind::Pair))
                    });
                    pair.map(|pair| heap.field(pair, CAR))
                })
            }
            LastPair => Ok(self.ends(call, 0)?.0),
            ListCopy if first.is(Kind::Pair) => {
                let (_, tail) = self.ends(call, 0)?;
                let items = self.unpack(top, first, site)?;
                let end = self.place(items.end, &[tail], site)?.end;
                self.chain(top..end, call)
            }
            ConsStar => self.chain(call.first..top, call),
            ListTail => self.skip(call, first),
            ListHead => {
                self.skip(call, first)?;
                let slots = top..top + self.index(call, 1).unwrap_or(0);
                self.machine.ensure_stack(slots.end, site)?;
                let mut rest = first;
                for slot in slots.clone() {
                    self.machine.stack[slot] = self.machine.heap.field(rest, CAR);
                    rest = self.machine.heap.field(rest, CDR);
                }
                self.list_of_slots(slots, site)
            }
            ListSet => match self.skip(call, first)? {
                pair if pair.is(Kind::Pair) => {
                    self.machine.heap.set_field(pair, CAR, self.machine.stack[call.first + 2]);
                    Ok(Value::UNSPECIFIED)
                }
                _ => Err(self.blame(call, 1, |operand| Fault::IndexOutOfRange(operand, first))),
            },
            MakeList => {
                let count = self.index(call, 0).unwrap_or(0);
                self.machine.room_for_pairs(count, top, site)?;
                let item = self.optional(call, 1).unwrap_or(Value::NIL);
                Ok((0..count).fold(Value::NIL, |rest, _| self.machine.heap.pair(item, rest)))
            }
            AppendInPlace => (0..call.count).rev().try_fold(Value::NIL, |rest, index| {
                match self.argument(call, index) {
                    last if index + 1 == call.count => Ok(last),
                    Value::NIL => Ok(rest),
                    list => {
                        self.of_type(call, index, Type::List)?;
                        let (last, _) = self.ends(call, index)?;
                        self.machine.heap.set_field(last, CDR, rest);
                        Ok(list)
                    }
                }
            }),
            ReverseInPlace => {
                let pairs = Vec::from_iter(Spine::new(heap, first));
                Ok(pairs.into_iter().fold(Value::NIL, |rest, pair| {
                    self.machine.heap.set_field(pair, CDR, rest);
                    pair
                }))
            }
            Delete => {
                let items =
                    Spine::new(heap, self.argument(call, 1)).map(|pair| heap.field(pair, CAR));
                let kept = Vec::from_iter(items.filter(|&item| !are_equal(heap, item, first)));
                self.place(top, &kept, site).and_then(|slots| self.list_of_slots(slots, site))
            }
            BooleanEqual => {
                Ok(Value::bool((1..call.count).all(|index| self.argument(call, index) == first)))
            }
            _ => Ok(first),
        }
    }

    /// An argument's last pair, if it has one, and what follows that.
    fn ends(&mut self, call: Arguments, index: usize) -> Outcome<(Value, Value)> {
        self.typed(call, index, "a list that ends", |this, list| {
            let mut spine = Spine::new(&this.machine.heap, list);
            let last = spine.by_ref().last().unwrap_or(list);
            (!spine.rest.is(Kind::Pair)).then_some((last, spine.rest))
        })
    }

    /// The last of the slots, with the others consed onto it.
    fn chain(&mut self, slots: Range<usize>, call: Arguments) -> Outcome {
        self.machine.room_for_pairs(slots.len(), slots.end, call.site)?;
        let (stack, heap) = (&self.machine.stack, &mut self.machine.heap);
        Ok(stack[slots]
            .iter()
            .copied()
            .rev()
            .reduce(|rest, item| heap.pair(item, rest))
            .unwrap_or(Value::NIL))
    }

    /// The list's slot moves along it.
    fn search_by(&mut self, call: Arguments) -> Outcome {
        // As in `Spine`, but in a slot, since the procedure may start a collection.
        let (landmark, mut passed) = (call.top(), 0usize);
        self.place(landmark, &[Value::NIL], call.site)?;
        while self.of_type(call, 1, Type::Spine)? != Value::NIL {
            let is_new = |this: &Self, pair| (pair != this.machine.stack[landmark]).then_some(pair);
            let pair = self.typed(call, 1, "a list", is_new)?;
            passed += 1;
            if passed.is_power_of_two() {
                self.machine.stack[landmark] = pair;
            }
            let holder = |this: &Self, pair| match call.builtin {
                AssocBy => Some(this.machine.heap.field(pair, CAR)).filter(|it| it.is(Kind::Pair)),
                _ => Some(pair),
            };
            let key = self
                .typed(call, 1, "a list of pairs", holder)
                .map(|it| self.machine.heap.field(it, CAR))?;
            if self.invoke(
                landmark + 1,
                &[self.argument(call, 2), self.argument(call, 0), key],
                call.site,
            )? != Value::FALSE
            {
                return self.typed(call, 1, "a list of pairs", holder);
            }
            self.machine.stack[call.first + 1] =
                self.machine.heap.field(self.argument(call, 1), CDR);
        }
        Ok(Value::FALSE)
    }

    /// The slot of the initial value holds the total.
    fn fold_lists(&mut self, call: Arguments) -> Outcome {
        let ((columns, top), total) = (self.columns(call, 2)?, call.first + 1);
        let (rows, skipped) = (columns[0].len(), usize::from(call.builtin == Reduce));
        if rows > 0 && call.builtin == Reduce {
            self.machine.stack[total] = self.machine.stack[columns[0].start];
        }
        for row in skipped..rows {
            let row = if call.builtin == FoldRight { rows - 1 - row } else { row };
            let mut each = vec![self.argument(call, 0)];
            each.extend(columns.iter().map(|column| self.machine.stack[column.start + row]));
            each.insert(
                if call.builtin == FoldLeft { 1 } else { each.len() },
                self.machine.stack[total],
            );
            self.machine.stack[total] = self.invoke(top, &each, call.site)?;
        }
        Ok(self.machine.stack[total])
    }

    /// Merges, since the library's sort may panic on an order that is not one.
    fn sort(&mut self, call: Arguments) -> Outcome {
        let (given, less) = if call.builtin == Sort { (0, 1) } else { (1, 0) };
        let is_vector = Object::Vector.includes(self.argument(call, given));
        let sequence = if is_vector {
            self.argument(call, given)
        } else {
            self.of_type(call, given, Type::List)?
        };
        let slots = self.unpack(call.top(), sequence, call.site)?;
        let (mut order, mut width) = (Vec::from_iter(slots.clone()), 1);
        while width < order.len() {
            let mut merged = Vec::with_capacity(order.len());
            for run in order.chunks(2 * width) {
                let (mut left, mut right) = run.split_at(width.min(run.len()));
                while let ([a, ..], [b, ..]) = (left, right) {
                    let question =
                        [self.argument(call, less), self.machine.stack[*b], self.machine.stack[*a]];
                    let is_in_order = self.invoke(slots.end, &question, call.site)? == Value::FALSE;
                    merged
                        .extend(if is_in_order { &mut left } else { &mut right }.split_off_first());
                }
                merged.extend(left.iter().chain(right));
            }
            (order, width) = (merged, 2 * width);
        }
        let sorted = Vec::from_iter(order.into_iter().map(|slot: usize| self.machine.stack[slot]));
        self.place(slots.start, &sorted, call.site)?;
        if is_vector {
            self.object(Object::Vector, slots, call.site)
        } else {
            self.list_of_slots(slots, call.site)
        }
    }
}
