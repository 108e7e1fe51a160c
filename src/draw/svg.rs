//! A diagram as a picture.

use super::Diagram;
use super::layout::{ARROWHEAD_LENGTH, Curve, Layout, Point, TextBlock};
use super::xml::escape;

const MARGIN: f64 = 16.0;
const RING_GAP: f64 = 4.5;
pub(super) const INK: &str = "#1a1a1a";

/// The diagram must be drawable.
pub(crate) fn svg(diagram: &Diagram) -> String {
    let layout = Layout::new(diagram);
    let bounds = layout.bounds().grown(MARGIN);
    let (x, y) = (bounds.min.x.floor(), bounds.min.y.floor());
    let (width, height) = (bounds.width().ceil(), bounds.height().ceil());
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="{INK}">"#
        ),
        format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>"#),
        format!(r#"<g class="start">{}</g>"#, arrow(&layout.start_arrow)),
    ];
    for (curve, label) in &layout.arrows {
        lines.push(format!(r#"<g class="edge">{}{}</g>"#, arrow(curve), text(label)));
    }
    for (node, placed) in diagram.nodes.iter().zip(&layout.nodes) {
        let mut rings = circle(placed.centre, layout.radius);
        if node.is_double {
            rings += &circle(placed.centre, layout.radius - RING_GAP);
        }
        let class = if node.is_double { "state final" } else { "state" };
        // The title has what the circle may have had to abridge.
        let title = escape(format!("{} {}", node.name, node.caption).trim_end());
        let words = text(&placed.name) + &text(&placed.caption);
        lines.push(format!(r#"<g class="{class}"><title>{title}</title>{rings}{words}</g>"#));
    }
    lines.join("\n") + "\n</svg>\n"
}

fn circle(Point { x, y }: Point, radius: f64) -> String {
    format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="white" stroke="{INK}" stroke-width="1.6"/>"#
    )
}

/// The head is a shape of its own, because slide programs lose SVG's markers.
fn arrow(curve: &Curve) -> String {
    let [from, first, second, base] = curve.controls;
    let along = (curve.tip - base).unit();
    let wing = along.perpendicular() * (ARROWHEAD_LENGTH * 0.42);
    let (tip, left, right) = (curve.tip, base + wing, base - wing);
    format!(
        r#"<path d="M{from} C{first} {second} {base}" fill="none" stroke="{INK}" stroke-width="1.6"/><polygon points="{tip} {left} {right}"/>"#
    )
}

fn text(block: &TextBlock) -> String {
    let line = |(words, Point { x, y }): (&str, Point)| {
        format!(r#"<tspan x="{x:.1}" y="{y:.1}">{}</tspan>"#, escape(words))
    };
    match block.baselines().map(line).collect::<String>() {
        lines if lines.is_empty() => lines,
        lines => format!(r#"<text font-size="{}">{lines}</text>"#, block.font_size),
    }
}

/// Of one column in a `monospace_document`.
pub(super) const MONOSPACE_WIDTH: f64 = 8.45;

/// A picture whose `body` reaches from the origin to a width and a height.
pub(super) fn monospace_document(width: f64, height: f64, body: &str) -> String {
    let (width, height) = ((width + 2.0 * MARGIN).ceil(), (height + 2.0 * MARGIN).ceil());
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{MARGIN} -{MARGIN} {width} {height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" fill="{INK}" xml:space="preserve">
<rect x="-{MARGIN}" y="-{MARGIN}" width="{width}" height="{height}" fill="white"/>
{body}</svg>
"#
    )
}
