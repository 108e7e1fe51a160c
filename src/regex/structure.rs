//! Where the states of Thompson's machine go in a picture, by the structure of its pattern.
//!
//! The parts of a concatenation stand in a row, and those of a union one over the other. A
//! repetition arches back over its body, and skips ahead under it.

use super::automaton::{Automaton, State, thompson};
use super::pattern::{Regexp, Shape};
use crate::draw::{Arch, Arrangement, MOST_NODES_DRAWN, Point};
use crate::sort::StableSort;

/// All lengths are in units of the distance between neighbours. This is a state with its labels.
const HALF_A_STATE: f64 = 0.3;
const BETWEEN_BRANCHES: f64 = 0.24;
const UNDER_AN_ARCH: f64 = 0.16;
/// For the label on an arch.
const OVER_AN_ARCH: f64 = 0.22;
const SAMPLES: u32 = 40;

pub(super) fn arrangement(regexp: &Regexp, automaton: &Automaton) -> Arrangement {
    if automaton.len() > MOST_NODES_DRAWN {
        return Arrangement::Free;
    }
    let mut finished: Vec<Block> = Vec::new();
    for thompson::Fragment { regexp, entry, exit } in thompson::fragments(regexp) {
        let parts = finished.split_off(finished.partition_point(|earlier| earlier.exit <= entry));
        let mut block = Block::of(entry);
        match regexp.shape() {
            Shape::Union(..) => block.fork(parts, exit),
            Shape::Star(_) | Shape::Repeat(..) => block.repeat(parts, exit, automaton),
            _ => block.chain(parts, exit),
        }
        finished.push(block);
    }
    let Some(Block { mut states, arches, .. }) = finished.pop() else { return Arrangement::Free };
    states.stable_sort_by_key(|&(state, _)| state);
    states.dedup_by_key(|&mut (state, _)| state);
    Arrangement::Planned { points: states.into_iter().map(|(_, point)| point).collect(), arches }
}

/// A part of the picture. Its entry is at the origin, and its exit level with it.
struct Block {
    entry: State,
    exit: State,
    width: f64,
    states: Vec<(State, Point)>,
    arches: Vec<Arch>,
    /// Points that what is drawn around it must clear.
    outline: Vec<Point>,
}

impl Block {
    fn of(state: State) -> Self {
        let outline = [-HALF_A_STATE, HALF_A_STATE].map(|y| Point { x: 0.0, y }).into();
        let states = vec![(state, Point::default())];
        Self { entry: state, exit: state, width: 0.0, states, arches: Vec::new(), outline }
    }

    fn take_in(&mut self, part: Self, at: Point) {
        self.states.extend(part.states.into_iter().map(|(state, point)| (state, point + at)));
        self.outline.extend(part.outline.into_iter().map(|point| point + at));
        self.arches.extend(part.arches);
    }

    /// A concatenation shares a state between its parts.
    fn chain(&mut self, parts: Vec<Self>, exit: State) {
        for part in parts.into_iter().chain([Self::of(exit)]) {
            let x = self.width + if part.entry == self.exit { 0.0 } else { 1.0 };
            (self.exit, self.width) = (part.exit, x + part.width);
            self.take_in(part, Point { x, y: 0.0 });
        }
    }

    fn fork(&mut self, branches: Vec<Self>, exit: State) {
        self.width = 1.0 + branches.iter().map(|branch| branch.width).fold(0.0, f64::max);
        for (branch, side) in branches.into_iter().zip([-1.0, 1.0]) {
            let inward = branch.outline.iter().map(|point| -side * point.y).fold(0.0, f64::max);
            let x = (self.width + 1.0 - branch.width) / 2.0;
            self.take_in(branch, Point { x, y: side * (inward + BETWEEN_BRANCHES / 2.0) });
        }
        self.chain(Vec::new(), exit);
    }

    fn repeat(&mut self, copies: Vec<Self>, exit: State, automaton: &Automaton) {
        let last = copies.last().map(|copy| (copy.exit, copy.entry));
        let joints = Vec::from_iter(copies.iter().rev().map(|copy| copy.entry).chain([self.entry]));
        self.chain(copies, exit);
        // With an exact count it has no edges of its own, not even for its exit.
        let Some(back) = last.filter(|&(last_exit, _)| last_exit != exit) else { return };
        for (from, to) in joints.into_iter().map(|joint| (joint, exit)).chain([back]) {
            let is_drawn = |arch: &Arch| (arch.from, arch.to) == (from as usize, to as usize);
            if automaton.targets(from, None).any(|it| it == to) && !self.arches.iter().any(is_drawn)
            {
                self.arch(from, to);
            }
        }
    }

    /// Adds the lowest arch that clears all between its ends.
    fn arch(&mut self, from: State, to: State) {
        let x_of = |wanted| self.states.iter().find(|it| it.0 == wanted).map_or(0.0, |it| it.1.x);
        let (left, right) = (x_of(from.min(to)), x_of(from.max(to)));
        let (side, width) = (if to < from { -1.0 } else { 1.0 }, right - left);
        let curve = |lift: Point| {
            (0..=SAMPLES).map(move |step| {
                let (t, s) = (
                    f64::from(step) / f64::from(SAMPLES),
                    f64::from(SAMPLES - step) / f64::from(SAMPLES),
                );
                let x = 3.0 * s * t * (s * lift.x + t * (width - lift.x)) + t * t * t * width;
                Point { x: left + x, y: 3.0 * s * t * lift.y }
            })
        };
        let clears = |&lift: &Point| {
            let between = self.outline.iter().filter(|it| left + 0.4 < it.x && it.x < right - 0.4);
            between.into_iter().all(|obstacle| {
                let before = curve(lift).take_while(|point| point.x <= obstacle.x).last();
                let after = curve(lift).find(|point| point.x >= obstacle.x);
                [before, after].iter().flatten().all(|it| it.y > side * obstacle.y + UNDER_AN_ARCH)
            })
        };
        let heights = (0..200).map(|step| 0.6 + 0.1 * f64::from(step));
        let lifts = heights.flat_map(|y| [(width / 5.0).min(y), 0.1].map(|x| Point { x, y }));
        let lift = lifts.into_iter().find(clears).unwrap_or(Point { x: 0.0, y: width });
        let with_label = |point: Point| {
            let is_middle = (point.x - (left + right) / 2.0).abs() < 0.2 + width / 20.0;
            Point { y: side * (point.y + if is_middle { OVER_AN_ARCH } else { 0.0 }), ..point }
        };
        self.outline.extend(curve(lift).map(with_label));
        self.arches.push(Arch { from: from as usize, to: to as usize, lift: lift * side });
    }
}
