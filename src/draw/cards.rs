//! A graph whose nodes are several lines of text, such as the item sets of a parser.
//!
//! In SVG it is a tree that grows to the right. An arrow to a card that is already placed ends at a
//! small tag with that card's name, so no two arrows cross.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::dot::{label, left_lines};
use super::svg::{INK, MONOSPACE_WIDTH, monospace_document};
use super::xml::escape;
use crate::diagnostic::wording::{abridged, clipped};

const LINE: f64 = 19.0;
const PADDING: f64 = 7.0;
const GAP: f64 = 8.0;
/// In characters.
const LONGEST_LINE: usize = 100;
/// Of an arrow with no label.
const SHORTEST_ARROW: f64 = 52.0;

pub(crate) struct Card {
    /// Its name, and after a comma, anything more.
    pub title: String,
    pub lines: Vec<String>,
    /// The lines after these are shaded.
    pub main_lines: usize,
    pub is_marked: bool,
    /// Each card but the first is the target of one from an earlier card.
    pub arrows: Vec<(String, usize)>,
}

pub(crate) fn dot(cards: &[Card]) -> String {
    let mut text =
        "digraph states {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=monospace];\n"
            .to_string();
    for (index, card) in cards.iter().enumerate() {
        let lines =
            [&card.title].into_iter().chain(&card.lines).map(|line| clipped(line, LONGEST_LINE));
        let colour = if card.is_marked { ", color=red" } else { "" };
        let _ = writeln!(text, "  {index} [label={}{colour}];", left_lines(lines));
        for (symbol, target) in &card.arrows {
            let _ = writeln!(text, "  {index} -> {target} [label={}];", label(&abridged(symbol)));
        }
    }
    text + "}\n"
}

/// A card, or a tag for one.
#[derive(Default)]
struct Placed {
    card: usize,
    is_tag: bool,
    /// On the arrow that leads to it.
    label: String,
    lines: Vec<String>,
    children: Vec<usize>,
    width: f64,
    height: f64,
    /// The height of all that hangs from it, itself included, and where that begins.
    band: f64,
    top: f64,
    left: f64,
}

fn width(text: &str) -> f64 {
    text.width() as f64 * MONOSPACE_WIDTH
}

fn placed(cards: &[Card]) -> Vec<Placed> {
    let (mut all, mut is_placed) = (vec![Placed::default()], vec![false; cards.len()]);
    let mut index = 0;
    while let Some(&Placed { card, is_tag, .. }) = all.get(index) {
        let Card { title, lines, arrows, .. } = &cards[card];
        let lines = match is_tag {
            true => title.split(',').take(1).map(String::from).collect(),
            false => Vec::from_iter(
                [title].into_iter().chain(lines).map(|line| clipped(line, LONGEST_LINE)),
            ),
        };
        all[index].width = lines.iter().map(|line| width(line)).fold(0.0, f64::max) + 2.0 * PADDING;
        all[index].height = lines.len() as f64 * LINE + if is_tag { 0.0 } else { PADDING };
        all[index].lines = lines;
        for (label, target) in arrows.iter().filter(|_| !is_tag) {
            let (is_tag, child) = (std::mem::replace(&mut is_placed[*target], true), all.len());
            all[index].children.push(child);
            all.push(Placed { card: *target, is_tag, label: abridged(label), ..Placed::default() });
        }
        index += 1;
    }
    let below = |all: &[Placed], index: usize| {
        all[index].children.iter().map(|&it| all[it].band + GAP).sum::<f64>() - GAP
    };
    for index in (0..all.len()).rev() {
        all[index].band = all[index].height.max(below(&all, index));
    }
    for index in 0..all.len() {
        let (children, own) = (all[index].children.clone(), &all[index]);
        let left = own.left
            + own.width
            + SHORTEST_ARROW
            + children.iter().map(|&it| width(&all[it].label)).fold(0.0, f64::max);
        let mut top = own.top + (own.band - below(&all, index)) / 2.0;
        for child in children {
            (all[child].left, all[child].top) = (left, top);
            top += all[child].band + GAP;
        }
    }
    all
}

pub(crate) fn svg(cards: &[Card]) -> String {
    let (all, mut body) = (placed(cards), String::new());
    for node in &all {
        let (Placed { left, width, height, .. }, card) = (node, &cards[node.card]);
        let (middle, right) = (node.top + node.band / 2.0, left + width);
        let top = middle - height / 2.0;
        for child in node.children.iter().map(|&it| &all[it]) {
            let (x, y) = (child.left, child.top + child.band / 2.0);
            let from = format!("M{right:.1} {middle:.1} h14 V{y:.1}");
            let _ = writeln!(
                body,
                r#"<path d="{from} H{x:.1}" fill="none" stroke="{INK}"/><path d="M{x:.1} {y:.1} l-8 -4 v8 z" fill="{INK}"/><text x="{:.1}" y="{:.1}" text-anchor="middle">{}</text>"#,
                (right + x) / 2.0 + 3.0,
                y - 4.0,
                escape(&child.label)
            );
        }
        let (class, fill, radius) = if node.is_tag {
            ("tag", "white", 9)
        } else {
            ("state", if card.is_marked { "#fde2dd" } else { "#e8f0fb" }, 5)
        };
        let _ = write!(
            body,
            r#"<g class="{class}"><rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" fill="{fill}" stroke="{INK}"/>"#
        );
        for (index, line) in node.lines.iter().enumerate() {
            let style = match index {
                0 => r#" font-weight="bold""#,
                _ if index > card.main_lines => r##" fill="#5a6270""##,
                _ => "",
            };
            let y = top + LINE * (index + 1) as f64 - if node.is_tag { 5.0 } else { 2.0 };
            let _ = write!(
                body,
                r#"<text x="{:.1}" y="{y:.1}" xml:space="preserve"{style}>{}</text>"#,
                left + PADDING,
                escape(line)
            );
        }
        body += "</g>\n";
    }
    monospace_document(
        all.iter().map(|it| it.left + it.width).fold(0.0, f64::max),
        all[0].band,
        &body,
    )
}
