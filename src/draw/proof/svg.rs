//! Proof trees as a picture.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::Proof;
use super::pieces::{Figure, GAP, pieces, row_width};
use crate::draw::svg::{INK, MONOSPACE_WIDTH, monospace_document};
use crate::draw::xml::escape;

const LINE: f64 = 26.0;
/// In characters, for the name of a piece.
const INDENT: f64 = 8.0;
const ITALIC: &str = r#" font-style="italic""#;

pub(crate) fn svg(roots: &[Proof]) -> String {
    let (mut body, mut width, mut bottom) = (String::new(), 0.0_f64, -LINE);
    for piece in pieces(roots) {
        bottom += LINE * (piece.figure.height() + 1) as f64;
        let left = piece.number.map_or(0.0, |_| INDENT);
        if let Some(number) = piece.number {
            text(&mut body, 0.0, bottom, &format!("D{number} ="), ITALIC);
        }
        draw(&mut body, &piece.figure, left, bottom);
        width = width.max((left + piece.figure.width() as f64) * MONOSPACE_WIDTH);
    }
    monospace_document(width, bottom.max(0.0) + 4.0, &body)
}

fn text(body: &mut String, column: f64, baseline: f64, words: &str, style: &str) {
    let x = column * MONOSPACE_WIDTH;
    let _ = writeln!(body, r#"<text x="{x:.1}" y="{baseline}"{style}>{}</text>"#, escape(words));
}

/// `left` is in characters.
fn draw(body: &mut String, figure: &Figure, left: f64, baseline: f64) {
    let mut row = |figures: &[Figure], mut left: f64, baseline| {
        for figure in figures {
            draw(body, figure, left, baseline);
            left += (figure.width() + GAP) as f64;
        }
    };
    match figure {
        Figure::Named(number) => text(body, left + 1.0, baseline, &format!("D{number}"), ITALIC),
        Figure::Dots => text(body, left + 2.0, baseline, "⋮", ""),
        Figure::Row(parts) => row(parts, left, baseline),
        Figure::Inference { premises, judgment, remark } => {
            let (above, below) = (row_width(premises) as f64, judgment.width() as f64);
            let bar = above.max(below);
            row(premises, left + (bar - above) / 2.0, baseline - LINE);
            text(body, left + (bar - below) / 2.0, baseline, judgment, "");
            let (from, to, y) =
                (left * MONOSPACE_WIDTH, (left + bar) * MONOSPACE_WIDTH, baseline - 17.0);
            let _ = writeln!(
                body,
                r#"<line x1="{from:.1}" y1="{y}" x2="{to:.1}" y2="{y}" stroke="{INK}"/>"#
            );
            let colour = if judgment.ends_with('✗') { "#b3261e" } else { "#1a56a8" };
            text(
                body,
                left + bar + 0.5,
                y + 4.0,
                remark,
                &format!(r#" font-size="12" fill="{colour}""#),
            );
        }
    }
}
