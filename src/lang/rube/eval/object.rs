//! Classes, and how objects keep their fields.
//!
//! An object's tag is its class. Objects that were given the same fields in the same order share a
//! shape, so a place in the program that has met a shape before knows the slot at once.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::runtime::{Heap, Int, Symbol, Value};
use crate::source::Place;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub u32);

impl ClassId {
    pub fn of(value: Value) -> Self {
        Self(value.tag())
    }
}

#[derive(Default)]
pub(crate) struct Class {
    /// In rube08, the variable that it was first assigned to, if any.
    pub name: Option<Symbol>,
    /// `None` for a class that is built in, or that has only been mentioned so far.
    pub definition: Option<Place>,
    pub superclass: Option<ClassId>,
    /// In order, without the duplicates that lose.
    pub methods: Vec<Method>,
    /// The most fields that an instance has had, which is the room that a new one gets.
    pub usual_fields: Cell<u32>,
}

pub(crate) struct Method {
    pub name: Symbol,
    /// An index into the session's functions.
    pub function: u32,
    pub heading: Place,
}

/// How a search up the superclasses ended, when it found nothing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DeadEnd {
    Top,
    Undefined(ClassId),
    Cycle,
}

pub(crate) struct Classes {
    all: Vec<Class>,
    by_name: FxHashMap<Symbol, ClassId>,
    /// Goes up when a class is defined, which makes every remembered lookup stale.
    pub generation: u32,
    /// Every lookup so far.
    found: RefCell<FxHashMap<(ClassId, Symbol), Option<u32>>>,
}

impl ClassId {
    /// rube06's `Object`, and the class of rube08's top-level `self`.
    pub const OBJECT: Self = Self(0);
    pub const OF_INTEGERS: Self = Self(1);
    pub const OF_STRINGS: Self = Self(2);
    pub const OF_NIL: Self = Self(3);
    pub const OF_CLASSES: Self = Self(4);

    pub fn has_instances_made_by_new(self) -> bool {
        self == Self::OBJECT || self.0 > Self::OF_CLASSES.0
    }
}

impl Classes {
    pub fn new(object: Symbol) -> Self {
        let mut all: Vec<Class> = (0..=ClassId::OF_CLASSES.0).map(|_| Class::default()).collect();
        all[0].name = Some(object);
        Self {
            all,
            by_name: [(object, ClassId::OBJECT)].into_iter().collect(),
            generation: 0,
            found: RefCell::default(),
        }
    }

    #[inline(always)]
    pub fn get(&self, id: ClassId) -> &Class {
        &self.all[id.0 as usize]
    }

    #[inline(always)]
    pub fn is_defined(&self, id: ClassId) -> bool {
        id == ClassId::OBJECT || self.get(id).definition.is_some()
    }

    pub fn add(&mut self, class: Class) -> ClassId {
        self.all.push(class);
        ClassId(self.all.len() as u32 - 1)
    }

    pub fn find(&self, name: Symbol) -> Option<ClassId> {
        self.by_name.get(&name).copied()
    }

    /// The class of rube06 with this name, which may be defined later or never.
    pub fn mention(&mut self, name: Symbol) -> ClassId {
        let id = self
            .find(name)
            .unwrap_or_else(|| self.add(Class { name: Some(name), ..Class::default() }));
        self.by_name.insert(name, id);
        id
    }

    pub fn define(&mut self, id: ClassId, class: Class) {
        self.generation += 1;
        self.found.get_mut().clear();
        self.all[id.0 as usize] = class;
    }

    /// The named classes that are defined, oldest mention first.
    pub fn named(&self) -> impl Iterator<Item = (Symbol, ClassId)> {
        let ids = (0..self.all.len() as u32).map(ClassId).filter(|&id| self.is_defined(id));
        ids.filter_map(|id| Some((self.get(id).name?, id)))
            .filter(|&(name, id)| self.find(name) == Some(id))
    }

    /// A class and its superclasses, each once, and how the chain ends.
    pub fn ancestry(&self, start: ClassId) -> (Vec<ClassId>, DeadEnd) {
        let mut chain = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        for id in std::iter::successors(Some(start), |&id| self.get(id).superclass) {
            if !self.is_defined(id) {
                return (chain, DeadEnd::Undefined(id));
            }
            if !seen.insert(id) {
                return (chain, DeadEnd::Cycle);
            }
            chain.push(id);
        }
        (chain, DeadEnd::Top)
    }

    /// The number of the function that a class gives a name, if it does.
    #[inline(never)]
    pub fn function(&self, class: ClassId, name: Symbol) -> Option<u32> {
        *self
            .found
            .borrow_mut()
            .entry((class, name))
            .or_insert_with(|| Some(self.method(class, name)?.function))
    }

    pub fn method(&self, start: ClassId, name: Symbol) -> Option<&Method> {
        // A walk longer than the number of classes is going round a cycle.
        let chain =
            std::iter::successors(Some(start), |&id| self.get(id).superclass).take(self.all.len());
        chain.flat_map(|id| &self.get(id).methods).find(|method| method.name == name)
    }
}

/// A shape's number, kept as the value that objects store.
pub(crate) type Shape = Value;

/// The slots of an object. Its fields are those of its storage, which is the object itself until
/// it outgrows its room.
pub(crate) const SHAPE: usize = 0;
pub(crate) const STORAGE: usize = 1;
/// In rube08, the class as a value, which has an identity of its own.
pub(crate) const CLASS: usize = 2;
pub(crate) const FIRST_FIELD: usize = 3;

const BYTES_PER_SHAPE: usize = 64;

/// A tree of shapes, rooted at the one with no fields.
#[derive(Default)]
pub(crate) struct Shapes {
    /// For each shape but the root: its parent, the field that it adds, and that field's slot.
    steps: Vec<(Shape, Symbol, u32)>,
    children: FxHashMap<(Shape, Symbol), Shape>,
}

impl Shapes {
    pub const EMPTY: Shape = Value::ZERO;

    /// Shapes are never freed, and a program can make exponentially many.
    pub fn bytes(&self) -> usize {
        self.steps.len() * BYTES_PER_SHAPE
    }

    /// A shape's fields with their slots, the latest first.
    fn fields(&self, shape: Shape) -> impl Iterator<Item = (Symbol, u32)> {
        let step = |shape: Shape| self.steps.get((shape.as_int()?.get() as usize).checked_sub(1)?);
        std::iter::successors(step(shape), move |&&(parent, ..)| step(parent))
            .map(|&(_, field, slot)| (field, slot))
    }

    pub fn slot(&self, shape: Shape, field: Symbol) -> Option<u32> {
        self.fields(shape).find(|&(known, _)| known == field).map(|(_, slot)| slot)
    }

    /// The shape after a field is written, and the field's slot.
    pub fn after_write(&mut self, shape: Shape, field: Symbol) -> (Shape, u32) {
        if let Some(slot) = self.slot(shape, field) {
            return (shape, slot);
        }
        let slot = self.fields(shape).next().map_or(FIRST_FIELD as u32, |(_, last)| last + 1);
        let child = *self.children.entry((shape, field)).or_insert_with(|| {
            self.steps.push((shape, field, slot));
            Int::new(self.steps.len() as i64).into()
        });
        (child, slot)
    }

    /// An object's fields, in the order of their first write.
    pub fn contents(&self, heap: &Heap, object: Value) -> Vec<(Symbol, Value)> {
        let storage = heap.field(object, STORAGE);
        let value = |(field, slot)| (field, heap.field(storage, slot as usize));
        let mut contents: Vec<_> = self.fields(heap.field(object, SHAPE)).map(value).collect();
        contents.reverse();
        contents
    }
}
