//! Making objects, and reading and writing their fields.

use super::Evaluator;
use crate::lang::rube::eval::fault::Fault;
use crate::lang::rube::eval::object::{ClassId, FIRST_FIELD, SHAPE, STORAGE, Shapes};
use crate::lang::rube::eval::resolved::{Field, FieldCache};
use crate::lang::rube::syntax::dialect::Dialect;
use crate::runtime::{CallSite, Frame, Kind, Outcome, Site, Value, Walker};

/// One object with very many fields should not make every later one of its class large.
const MOST_FIELDS_EXPECTED: usize = 16;

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(super) fn new_named(
        &mut self,
        class: ClassId,
        call_site: CallSite,
        frame: Frame,
    ) -> Outcome {
        if !self.code.classes.is_defined(class) {
            return self.failure(Fault::UnknownClass, call_site.site);
        }
        let top = call_site.top_in(frame);
        self.machine.stack[top] = Value::immediate(Kind::Class, class.0);
        self.instantiate(top, call_site.site)
    }

    /// An object of the class that is in `slot`, the last one in use.
    #[inline(always)]
    pub fn instantiate(&mut self, slot: usize, site: Site) -> Outcome {
        let class = ClassId::of(self.machine.stack[slot]);
        let room = self.code.classes.get(class).usual_fields.get() as usize;
        self.machine.room_for_object(FIRST_FIELD + room, slot + 1, site)?;
        let heap = &mut self.machine.heap;
        let object = heap.begin_object(Kind::Object, class.0, FIRST_FIELD + room);
        for value in [Shapes::EMPTY, object, self.machine.stack[slot]] {
            heap.push_field(value);
        }
        (0..room).for_each(|_| heap.push_field(Value::NIL));
        Ok(object)
    }

    #[inline(always)]
    fn object_of(&mut self, field: &'a Field, frame: Frame) -> Outcome {
        let object = self.operand(&field.object, frame)?;
        if object.is(Kind::Object) {
            Ok(object)
        } else {
            self.failure(Fault::NotAnObject(object), field.call_site.site)
        }
    }

    #[inline(never)]
    pub(super) fn read(&mut self, field: &'a Field, frame: Frame) -> Outcome {
        let object = self.object_of(field, frame)?;
        let (heap, cache) = (&self.machine.heap, field.cache.get());
        if heap.field(object, SHAPE) != cache.shape {
            return self.read_new_shape(field, object);
        }
        Ok(heap.field(heap.field(object, STORAGE), cache.slot as usize))
    }

    #[inline(never)]
    fn read_new_shape(&mut self, field: &Field, object: Value) -> Outcome {
        let heap = &self.machine.heap;
        let shape = heap.field(object, SHAPE);
        match (self.shapes.slot(shape, field.name), self.code.dialect) {
            (Some(slot), _) => {
                field.cache.set(FieldCache { shape, slot, next_shape: shape });
                Ok(heap.field(heap.field(object, STORAGE), slot as usize))
            }
            (None, Dialect::Rube08) => Ok(Value::NIL),
            (None, Dialect::Rube06) => {
                self.failure(Fault::MissingField(object), field.call_site.site)
            }
        }
    }

    #[inline(never)]
    pub(super) fn write(&mut self, field: &'a Field, frame: Frame) -> Outcome {
        let top = field.call_site.top_in(frame);
        self.machine.stack[top] = self.object_of(field, frame)?;
        let mut value = self.operand(&field.value, frame)?;
        let mut object = self.machine.stack[top];

        let shape = self.machine.heap.field(object, SHAPE);
        if shape != field.cache.get().shape {
            let (next_shape, slot) = self.shapes.after_write(shape, field.name);
            if self.shapes.bytes() > self.machine.longest_text() {
                return Err(self.machine.out_of_memory(field.call_site.site));
            }
            field.cache.set(FieldCache { shape, slot, next_shape });
        }
        let FieldCache { slot, next_shape, .. } = field.cache.get();
        let heap = &self.machine.heap;
        if shape != next_shape && slot as usize >= heap.length(heap.field(object, STORAGE)) {
            self.machine.stack[top + 1] = value;
            self.enlarge(top, field.call_site.site)?;
            (object, value) = (self.machine.stack[top], self.machine.stack[top + 1]);
        }
        let heap = &mut self.machine.heap;
        heap.set_field(object, SHAPE, next_shape);
        heap.set_field(heap.field(object, STORAGE), slot as usize, value);
        Ok(value)
    }

    /// Moves the fields of the full object in `slot` to larger storage. The next slot is in use too.
    #[cold]
    #[inline(never)]
    fn enlarge(&mut self, slot: usize, site: Site) -> Outcome<()> {
        let storage =
            |evaluator: &Self| evaluator.machine.heap.field(evaluator.machine.stack[slot], STORAGE);
        let length = self.machine.heap.length(storage(self));
        let fields = length - FIRST_FIELD + 1;
        let larger_length = length + if fields > MOST_FIELDS_EXPECTED { fields } else { 1 };
        self.machine.room_for_object(larger_length, slot + 2, site)?;

        let (object, full) = (self.machine.stack[slot], storage(self));
        let heap = &mut self.machine.heap;
        let larger = heap.begin_object(Kind::Cell, 0, larger_length);
        for index in 0..larger_length {
            heap.push_field(if (FIRST_FIELD..length).contains(&index) {
                heap.field(full, index)
            } else {
                Value::NIL
            });
        }
        // What the old room holds would otherwise live as long as the object.
        (FIRST_FIELD..length).for_each(|index| heap.set_field(full, index, Value::NIL));
        heap.set_field(object, STORAGE, larger);
        let usual = &self.code.classes.get(ClassId::of(object)).usual_fields;
        usual.set(usual.get().max(fields.min(MOST_FIELDS_EXPECTED) as u32));
        Ok(())
    }
}
