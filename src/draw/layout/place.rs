//! Places nodes on a grid by simulated annealing, taking arrows as straight lines.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;

use super::geometry::{Point, Segment};
use crate::draw::{Arrangement, Diagram};
use crate::sort::StableSort;

/// Rows are half a node apart, so that a fork can be symmetric.
const ROW_HEIGHT: f64 = 0.46;
const MOVES_PER_NODE: usize = 900;

pub(super) struct Placement {
    /// Neighbouring columns are 1 apart.
    pub points: Vec<Point>,
    /// The cost of long and backward arrows. Routing accounts for the rest.
    pub disorder: f64,
}

#[derive(Clone, Copy, PartialEq)]
struct Cell {
    column: i32,
    row: i32,
}

impl Cell {
    fn point(self) -> Point {
        Point { x: self.column.into(), y: ROW_HEIGHT * f64::from(self.row) }
    }

    fn overlaps(self, other: Self) -> bool {
        self.column == other.column && (self.row - other.row).abs() < 2
    }
}

/// Two nodes with an arrow between them, in either direction or both.
#[derive(Clone, Copy)]
struct Link {
    nodes: [usize; 2],
    /// Whether it is how the second node is first reached, and so should point to the right.
    leads: bool,
}

/// The layout in layers that suits a machine with ε edges, and other promising ones.
pub(super) fn placements(diagram: &Diagram) -> (Placement, Vec<Placement>) {
    let count = diagram.nodes.len();
    let mut successors = vec![Vec::new(); count];
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to) {
        successors[arrow.from].push(arrow.to);
    }
    let roots: Vec<usize> = [diagram.start].into_iter().chain(0..count).collect();
    let (distances, leading) = breadth_first(&successors, &roots);
    let pairs: BTreeSet<[usize; 2]> =
        (0..count)
            .flat_map(|from| successors[from].iter().map(move |&to| [from, to]))
            .map(|[from, to]| {
                if (distances[from], from) < (distances[to], to) { [from, to] } else { [to, from] }
            })
            .collect();
    let links: Vec<Link> =
        pairs.into_iter().map(|nodes| Link { nodes, leads: leading.contains(&nodes) }).collect();

    let layers = longest_paths(&successors, &roots);
    let reluctance = if matches!(diagram.arrangement, Arrangement::LeftToRight) {
        0.8 * count as f64
    } else {
        0.0
    };
    let anneal = |columns: &[i32], width: Option<i32>, seed: u64| {
        let placement =
            Annealer::new(&links, diagram.start, columns, seed).run(width).placement(&links);
        Placement { disorder: placement.disorder + reluctance, ..placement }
    };
    // Arrows that skip or repeat a part will arch over it, and should not pull it out of shape.
    let is_short = |link: &&Link| (layers[link.nodes[0]] - layers[link.nodes[1]]).abs() == 1;
    let is_needed = |link: &&Link| {
        let has_short = |node: &usize| {
            links.iter().filter(is_short).filter(|other| other.nodes.contains(node)).count() > 1
        };
        is_short(link) || !link.nodes.iter().all(|node| has_short(node) || *node == diagram.start)
    };
    let spine: Vec<Link> = links.iter().filter(is_needed).copied().collect();
    let layered = |links_kept, seed| {
        Annealer::new(links_kept, diagram.start, &layers, seed).run(None).placement(&links)
    };
    let mut others = vec![
        layered(&spine, 1),
        layered(&links, 0),
        layered(&links, 1),
        anneal(&distances, None, 0),
    ];
    let attempts = (400 / (links.len() + 1)).clamp(2, 12);
    for attempt in 0..attempts {
        let width = (count as f64 * [1.5, 2.0, 2.9][attempt % 3]).sqrt().ceil() as i32;
        let mut order: Vec<usize> = (0..count).collect();
        order.stable_sort_by_key(|&node| (node != diagram.start, layers[node]));
        let mut columns = vec![0; count];
        for (rank, node) in order.into_iter().enumerate() {
            columns[node] = (rank * width as usize / count) as i32;
        }
        others.push(anneal(&columns, Some(width), attempt as u64));
    }
    (layered(&spine, 0), others)
}

/// Each node's distance from a root, and the arrows of the search tree.
fn breadth_first(successors: &[Vec<usize>], roots: &[usize]) -> (Vec<i32>, BTreeSet<[usize; 2]>) {
    let mut distances = vec![None; successors.len()];
    let mut tree = BTreeSet::new();
    for &root in roots {
        let mut queue = VecDeque::from([(root, None, 0)]);
        while let Some((node, parent, distance)) = queue.pop_front() {
            if distances[node].is_none() {
                distances[node] = Some(distance);
                tree.extend(parent.map(|parent| [parent, node]));
                queue.extend(successors[node].iter().map(|&next| (next, Some(node), distance + 1)));
            }
        }
    }
    (distances.into_iter().flatten().collect(), tree)
}

/// Each node's layer when only the arrows that close a cycle may point backward.
fn longest_paths(successors: &[Vec<usize>], roots: &[usize]) -> Vec<i32> {
    fn visit(node: usize, successors: &[Vec<usize>], seen: &mut [bool], finished: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[node], true) {
            successors[node].iter().for_each(|&next| visit(next, successors, seen, finished));
            finished.push(node);
        }
    }
    let (mut seen, mut finished) = (vec![false; successors.len()], Vec::new());
    roots.iter().for_each(|&root| visit(root, successors, &mut seen, &mut finished));
    let mut layers = vec![0; successors.len()];
    while let Some(node) = finished.pop() {
        for &next in successors[node].iter().filter(|next| finished.contains(next)) {
            layers[next] = layers[next].max(layers[node] + 1);
        }
    }
    layers
}

struct Annealer<'a> {
    links: &'a [Link],
    start: usize,
    cells: Vec<Cell>,
    random: Rng,
}

impl<'a> Annealer<'a> {
    fn new(links: &'a [Link], start: usize, columns: &[i32], seed: u64) -> Self {
        let cell = |(node, &column): (usize, &i32)| {
            let in_column =
                |nodes: &[i32]| nodes.iter().filter(|&&other| other == column).count() as i32;
            Cell { column, row: 2 * in_column(&columns[..node]) - (in_column(columns) - 1) }
        };
        Self {
            links,
            start,
            cells: columns.iter().enumerate().map(cell).collect(),
            random: Rng::with_seed(seed),
        }
    }

    /// With no `width`, nodes keep their columns.
    fn run(mut self, width: Option<i32>) -> Self {
        let moves = MOVES_PER_NODE * self.cells.len().min(30);
        let reach = self.cells.iter().map(|cell| cell.row.abs()).max().unwrap_or(0)
            + 1
            + i32::from(self.random.bool());
        let hottest = if width.is_some() { 4.0 } else { 1.0 };
        for step in 0..moves {
            let remaining = 1.0 - step as f64 / moves as f64;
            let node = self.random.usize(..self.cells.len());
            let from = self.cells[node];
            let column = match width {
                Some(width) if node != self.start => {
                    (from.column + self.random.i32(-2..=2)).clamp(0, width - 1)
                }
                _ => from.column,
            };
            let far = if self.random.bool() { 1 } else { 2 * reach };
            let to = Cell { column, row: from.row + self.random.i32(-far..=far) };
            if to != from && to.row.abs() <= reach {
                let tolerance = hottest * remaining * remaining * remaining * self.random.f64();
                self.try_move(node, to, tolerance);
            }
        }
        self
    }

    /// Moves a node, swapping with one that is there, unless the cost rises by over `tolerance`.
    fn try_move(&mut self, node: usize, to: Cell, tolerance: f64) {
        let from = self.cells[node];
        let in_the_way =
            (0..self.cells.len()).find(|&other| other != node && self.cells[other].overlaps(to));
        let (other, to) = in_the_way.map_or((node, to), |other| (other, self.cells[other]));
        if other == self.start && to.column != from.column {
            return;
        }
        let before = self.cost_around([node, other]);
        self.cells[other] = from;
        self.cells[node] = to;
        if self.cost_around([node, other]) > before + tolerance {
            self.cells[other] = to;
            self.cells[node] = from;
        }
    }

    fn segment(&self, link: &Link) -> Segment {
        Segment(self.cells[link.nodes[0]].point(), self.cells[link.nodes[1]].point())
    }

    fn disorder(&self, link: &Link) -> f64 {
        let [from, to] = link.nodes.map(|node| self.cells[node]);
        let span = to.point() - from.point();
        let length = span.length();
        let slant = if from.row != to.row && from.column != to.column { 0.1 } else { 0.0 };
        let direction = match (link.leads, (to.column - from.column).signum()) {
            (true, -1) => 1.6,
            (true, 0) => 0.7,
            _ => 0.0,
        };
        0.5 * length + 0.7 * span.y * span.y + 0.04 * span.x * span.x + slant + direction
    }

    /// The part of the total cost that depends on where these nodes are.
    fn cost_around(&self, moved: [usize; 2]) -> f64 {
        let touches = |link: &Link| link.nodes.iter().any(|node| moved.contains(node));
        let mut cost = 0.0;
        for (index, link) in self.links.iter().enumerate() {
            let segment = self.segment(link);
            let obstruction = |node: usize| match segment.distance_to(self.cells[node].point()) {
                _ if link.nodes.contains(&node) => 0.0,
                // A bend gets a level arrow round a row of nodes all at once.
                ..0.33 if segment.0.y == segment.1.y => 0.5,
                ..0.33 => 1.6,
                _ => 0.0,
            };
            if !touches(link) {
                cost += obstruction(moved[0])
                    + if moved[0] == moved[1] { 0.0 } else { obstruction(moved[1]) };
                continue;
            }
            let is_new_crossing = |&(other, link): &(usize, &Link)| {
                (other < index || !touches(link)) && segment.crosses(self.segment(link))
            };
            let crossings = self.links.iter().enumerate().filter(is_new_crossing).count();
            cost += self.disorder(link)
                + 3.0 * crossings as f64
                + (0..self.cells.len()).map(obstruction).sum::<f64>();
        }
        // A slight pull to the middle keeps unconnected parts together.
        cost + moved.iter().map(|&node| 0.01 * f64::from(self.cells[node].row.abs())).sum::<f64>()
    }

    fn placement(&self, links: &[Link]) -> Placement {
        let used: BTreeSet<i32> = self.cells.iter().map(|cell| cell.column).collect();
        let closed_up = |cell: &Cell| {
            Cell { column: used.range(..cell.column).count() as i32, ..*cell }.point()
        };
        Placement {
            points: self.cells.iter().map(closed_up).collect(),
            disorder: links.iter().map(|link| self.disorder(link)).sum(),
        }
    }
}
