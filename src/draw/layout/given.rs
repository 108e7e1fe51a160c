//! Places that an author chose, spread out until our circles and labels fit between them.

use super::geometry::{Point, Rectangle};

/// Lengths are in units of the distance between neighbours on a grid.
const USUAL_DISTANCE: f64 = 1.1;
/// Nobody draws so far apart, and a long arrow is slow to route.
const WIDEST: f64 = 80.0;
const NUDGES: usize = 60;

/// `None` if the places say nothing, as when a program has put every state at the origin.
pub(super) fn spread(points: &[Point], closest: f64) -> Option<Vec<Point>> {
    let nearest = |(index, &point): (usize, &Point)| {
        let others = points.iter().enumerate().filter(|&(other, _)| other != index);
        others.map(|(_, &other)| (other - point).length()).fold(f64::INFINITY, f64::min)
    };
    let mut distances = Vec::from_iter(points.iter().enumerate().map(nearest));
    distances.sort_unstable_by(f64::total_cmp);
    let usual = distances[distances.len() / 2];
    if usual == 0.0 {
        return None;
    }
    // One factor for both axes keeps the drawing's shape.
    let mut points =
        Vec::from_iter(points.iter().map(|&it| (it - points[0]) * (USUAL_DISTANCE / usual)));
    for _ in 0..NUDGES {
        for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = points[a] - points[b];
            let direction = if apart.length() > 0.0 { apart.unit() } else { Point::UP };
            let nudge = direction * ((closest - apart.length()).max(0.0) / 2.0);
            (points[a], points[b]) = (points[a] + nudge, points[b] - nudge);
        }
    }
    let bounds = points.iter().copied().map(Rectangle::at).reduce(Rectangle::joined)?;
    let is_finite = points.iter().all(|point| point.length().is_finite());
    (is_finite && bounds.width().max(bounds.height()) < WIDEST).then_some(points)
}
