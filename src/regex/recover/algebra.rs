//! Patterns that simplify as they are built. Equal patterns have equal ids.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::stack::descend;

/// How many parts may be handled before the search gives up. It bounds time and memory alike.
const WORK_BUDGET: usize = 30_000_000;
/// Containment is tested pairwise, so only in short unions, and only so deep.
const MOST_ALTERNATIVES_COMPARED: usize = 12;
const CONTAINMENT_DEPTH: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::regex) struct Id(u32);

impl Id {
    pub const EMPTY_SET: Self = Self(0);
    pub const EMPTY_STRING: Self = Self(1);
}

/// The empty set is the union of nothing, and the empty string the concatenation of nothing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::regex) enum Form {
    Char(char),
    Union(Rc<[Id]>),
    Concat(Rc<[Id]>),
    Star(Id),
}

struct Entry {
    form: Form,
    /// How many characters it mentions.
    size: usize,
    nullable: bool,
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

pub(in crate::regex) struct Simplifier {
    entries: Vec<Entry>,
    ids: FxHashMap<Form, Id>,
    work: Cell<usize>,
}

impl Simplifier {
    pub fn new() -> Self {
        let mut algebra =
            Self { entries: Vec::new(), ids: FxHashMap::default(), work: Cell::new(0) };
        algebra.intern(Form::Union([].into()));
        algebra.intern(Form::Concat([].into()));
        algebra
    }

    pub fn form(&self, id: Id) -> &Form {
        &self.entries[id.0 as usize].form
    }

    pub fn size(&self, id: Id) -> usize {
        self.entries[id.0 as usize].size
    }

    fn is_nullable(&self, id: Id) -> bool {
        self.entries[id.0 as usize].nullable
    }

    pub fn is_exhausted(&self) -> bool {
        self.work.get() > WORK_BUDGET
    }

    fn spend(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    fn intern(&mut self, form: Form) -> Id {
        self.spend(8);
        if let Some(&id) = self.ids.get(&form) {
            return id;
        }
        let total = |parts: &[Id]| parts.iter().map(|&part| self.size(part)).sum();
        let (size, nullable) = match &form {
            Form::Char(_) => (1, false),
            Form::Union(parts) => (total(parts), parts.iter().any(|&part| self.is_nullable(part))),
            Form::Concat(parts) => (total(parts), parts.iter().all(|&part| self.is_nullable(part))),
            Form::Star(body) => (self.size(*body), true),
        };
        let id = Id(self.entries.len() as u32);
        self.ids.insert(form.clone(), id);
        self.entries.push(Entry { form, size, nullable });
        id
    }

    /// A pattern as a concatenation.
    pub fn factors(&self, id: Id) -> Rc<[Id]> {
        let factors =
            if let Form::Concat(parts) = self.form(id) { parts.clone() } else { [id].into() };
        self.spend(factors.len());
        factors
    }

    /// A pattern as a union.
    fn alternatives(&self, id: Id) -> Rc<[Id]> {
        let alternatives =
            if let Form::Union(parts) = self.form(id) { parts.clone() } else { [id].into() };
        self.spend(alternatives.len());
        alternatives
    }

    pub fn starred(&self, id: Id) -> Option<Id> {
        if let Form::Star(body) = self.form(id) { Some(*body) } else { None }
    }

    pub fn character(&mut self, character: char) -> Id {
        self.intern(Form::Char(character))
    }

    /// A concatenation of parts that are already simple together.
    fn sequence(&mut self, parts: &[Id]) -> Id {
        if let [only] = parts { *only } else { self.intern(Form::Concat(parts.into())) }
    }

    pub fn concat(&mut self, parts: Vec<Id>) -> Id {
        let mut factors: Vec<Id> = Vec::new();
        for part in parts {
            for &factor in self.factors(part).iter() {
                let mut factor = factor;
                while let Some(fused) = factors.last().and_then(|&last| self.fuse(last, factor)) {
                    factors.pop();
                    factor = fused;
                }
                factors.push(factor);
            }
        }
        if factors.contains(&Id::EMPTY_SET) { Id::EMPTY_SET } else { self.sequence(&factors) }
    }

    /// One factor that does the work of two neighbours.
    fn fuse(&mut self, left: Id, right: Id) -> Option<Id> {
        for (star, other, end) in [(left, right, End::Back), (right, left, End::Front)] {
            let Some(body) = self.starred(star) else { continue };
            // x* x? = x*
            if self.is_nullable(other) && self.contains(star, other, CONTAINMENT_DEPTH) {
                return Some(star);
            }
            // x* (y x*)* = (x|y)* = (x* y)* x*
            if let Some((outermost, rest)) =
                self.starred(other).and_then(|inner| self.split(inner, end))
                && outermost == star
            {
                let either = self.union(vec![body, rest]);
                return Some(self.star(either));
            }
        }
        None
    }

    fn outermost(&self, id: Id, end: End) -> Option<Id> {
        match (self.form(id), end) {
            (Form::Concat(parts), End::Front) => parts.first().copied(),
            (Form::Concat(parts), End::Back) => parts.last().copied(),
            _ => Some(id),
        }
    }

    /// The factor at one end, and the rest.
    fn split(&mut self, id: Id, end: End) -> Option<(Id, Id)> {
        let factors = self.factors(id);
        let (&outermost, rest) = match end {
            End::Front => factors.split_first()?,
            End::Back => factors.split_last()?,
        };
        Some((outermost, self.sequence(rest)))
    }

    pub fn union(&mut self, parts: Vec<Id>) -> Id {
        let mut alternatives: Vec<Id> =
            parts.into_iter().flat_map(|part| self.alternatives(part).to_vec()).collect();
        alternatives.sort_unstable();
        alternatives.dedup();
        if alternatives.len() > 1 && !self.is_exhausted() {
            self.absorb(&mut alternatives);
            for end in [End::Front, End::Back] {
                if let Some(factored) = descend(|| self.factor(&alternatives, end)) {
                    return self.union(factored);
                }
            }
        }
        if let [only] = alternatives[..] {
            only
        } else {
            self.intern(Form::Union(alternatives.into()))
        }
    }

    /// Drops the alternatives that others make needless.
    fn absorb(&mut self, alternatives: &mut Vec<Id>) {
        // E | x x* = x*
        if alternatives.iter().any(|&alternative| self.is_nullable(alternative)) {
            for alternative in alternatives.iter_mut() {
                *alternative = self.star_of_plus(*alternative).unwrap_or(*alternative);
            }
            alternatives.sort_unstable();
            alternatives.dedup();
        }
        if alternatives.len() <= MOST_ALTERNATIVES_COMPARED {
            for index in (0..alternatives.len()).rev() {
                let part = alternatives[index];
                if alternatives
                    .iter()
                    .any(|&whole| whole != part && self.contains(whole, part, CONTAINMENT_DEPTH))
                {
                    alternatives.remove(index);
                }
            }
        }
    }

    /// The `x*` in `x x*` or `x* x`.
    fn star_of_plus(&self, id: Id) -> Option<Id> {
        let factors = self.factors(id);
        let candidates = [factors.split_first()?, factors.split_last()?];
        let is_plus = |&(&star, rest): &(&Id, &[Id])| {
            self.starred(star).is_some_and(|body| *self.factors(body) == *rest)
        };
        candidates.into_iter().find(is_plus).map(|(&star, _)| star)
    }

    /// `xy | xz = x(y|z)`, at either end. `None` if no two alternatives share that end.
    fn factor(&mut self, alternatives: &[Id], end: End) -> Option<Vec<Id>> {
        let mut groups: BTreeMap<Option<Id>, Vec<Id>> = BTreeMap::new();
        for &alternative in alternatives {
            groups.entry(self.outermost(alternative, end)).or_default().push(alternative);
        }
        // `a|b|(a|b)c`: a shared factor that is itself a union lies flattened among the others.
        let spread = groups.keys().flatten().copied().find(|&shared| {
            matches!(self.form(shared), Form::Union(parts) if parts.iter().all(|part| alternatives.contains(part)))
        });
        if let Some(shared) = spread {
            let parts = self.alternatives(shared);
            groups.values_mut().for_each(|group| group.retain(|member| !parts.contains(member)));
            groups.entry(Some(shared)).or_default().push(shared);
        }
        if groups.values().all(|group| group.len() < 2) {
            return None;
        }
        let factored =
            groups.into_iter().filter(|(_, group)| !group.is_empty()).map(|(shared, group)| {
                let (Some(shared), 2..) = (shared, group.len()) else { return group[0] };
                let rests = group
                    .into_iter()
                    .filter_map(|member| Some(self.split(member, end)?.1))
                    .collect();
                let rest = self.union(rests);
                self.concat(match end {
                    End::Front => vec![shared, rest],
                    End::Back => vec![rest, shared],
                })
            });
        Some(factored.collect())
    }

    pub fn star(&mut self, body: Id) -> Id {
        // Under a star, (x*|y), (x?|y), (x x*|y) and (x* y*) all repeat what (x|y) does.
        let mut repeated = Vec::new();
        let mut pending = vec![body];
        while let Some(part) = pending.pop() {
            match self.form(self.star_of_plus(part).unwrap_or(part)) {
                Form::Star(inner) => pending.push(*inner),
                Form::Union(parts) => pending.extend(parts.iter()),
                Form::Concat(parts) if self.is_nullable(part) => pending.extend(parts.iter()),
                _ => repeated.push(part),
            }
        }
        match self.union(repeated) {
            Id::EMPTY_SET => Id::EMPTY_STRING,
            body => self.intern(Form::Star(body)),
        }
    }

    /// Whether `whole` plainly matches all that `part` does. It may say no when the truth is yes.
    fn contains(&self, whole: Id, part: Id, depth: u32) -> bool {
        self.spend(1);
        if whole == part || part == Id::EMPTY_STRING {
            return whole == part || self.is_nullable(whole);
        }
        let Some(depth) = depth.checked_sub(1).filter(|_| !self.is_exhausted()) else {
            return false;
        };
        let within_whole = |&piece: &Id| self.contains(whole, piece, depth);
        match (self.form(whole), self.form(part)) {
            (_, Form::Union(pieces)) => pieces.iter().all(within_whole),
            (Form::Union(choices), _) => {
                choices.iter().any(|&choice| self.contains(choice, part, depth))
            }
            (Form::Star(body), _) if self.contains(*body, part, depth) => true,
            (Form::Star(_), Form::Star(piece)) => within_whole(piece),
            (Form::Star(_), Form::Concat(pieces)) => pieces.iter().all(within_whole),
            (Form::Concat(factors), _) => {
                // Each piece in turn lies in a factor, and the factors passed over can be empty.
                let pieces = self.factors(part);
                let mut pieces = pieces.iter().peekable();
                let fits = factors.iter().all(|&factor| {
                    pieces.next_if(|&&piece| self.contains(factor, piece, depth)).is_some()
                        || self.is_nullable(factor)
                });
                fits && pieces.peek().is_none()
            }
            _ => false,
        }
    }
}
