//! Cutting a proof tree into pieces that each fit a page, as one does by hand: a large premise is
//! given a name, and drawn by itself.

use unicode_width::UnicodeWidthStr;

use super::Proof;
use crate::stack::descend;

/// In characters, and in bars.
const WIDEST: usize = 170;
const TALLEST: usize = 12;
/// Between two premises.
pub(super) const GAP: usize = 3;
/// The room that a name takes.
const NAME: usize = 5;

pub(super) enum Figure {
    Inference {
        premises: Vec<Figure>,
        judgment: String,
        remark: String,
    },
    /// The piece of this number.
    Named(usize),
    /// Premises that were left out.
    Dots,
    /// Premises that are too many for one row, and have no bar of their own.
    Row(Vec<Figure>),
}

pub(super) struct Piece {
    /// `None` for a root.
    pub number: Option<usize>,
    pub figure: Figure,
}

impl Figure {
    /// In characters.
    pub fn width(&self) -> usize {
        match self {
            Self::Inference { premises, judgment, remark } => {
                row_width(premises).max(judgment.width()) + 1 + remark.width()
            }
            Self::Named(_) | Self::Dots => NAME,
            Self::Row(parts) => row_width(parts),
        }
    }

    /// In lines of text.
    pub fn height(&self) -> usize {
        let tallest = |parts: &[Self]| parts.iter().map(Self::height).max().unwrap_or(0);
        match self {
            Self::Inference { premises, .. } => 1 + tallest(premises),
            Self::Named(_) | Self::Dots => 1,
            Self::Row(parts) => tallest(parts),
        }
    }
}

pub(super) fn row_width(figures: &[Figure]) -> usize {
    figures.iter().map(|figure| figure.width() + GAP).sum::<usize>().saturating_sub(GAP)
}

/// Each root, followed by the pieces that it names, which are numbered in the order of reading.
pub(super) fn pieces(roots: &[Proof]) -> Vec<Piece> {
    let (mut pieces, mut count) = (Vec::new(), 0);
    for root in roots {
        let mut cut = Vec::new();
        let mut next = pieces.len();
        pieces.push(Piece { number: None, figure: figure(root, &mut cut) });
        while let Some(piece) = pieces.get_mut(next) {
            let (mut named, mut pending) = (Vec::new(), vec![&mut piece.figure]);
            while let Some(figure) = pending.pop() {
                match figure {
                    Figure::Inference { premises: parts, .. } | Figure::Row(parts) => {
                        pending.extend(parts.iter_mut().rev())
                    }
                    Figure::Named(number) => {
                        count += 1;
                        let figure = std::mem::replace(&mut cut[*number], Figure::Dots);
                        named.push(Piece { number: Some(count), figure });
                        *number = count;
                    }
                    Figure::Dots => {}
                }
            }
            pieces.extend(named);
            next += 1;
        }
    }
    pieces
}

/// What is cut off goes to `cut`, and is named for now by its index there.
fn figure(proof: &Proof, cut: &mut Vec<Figure>) -> Figure {
    let mut premises =
        Vec::from_iter(proof.premises.0.iter().map(|premise| descend(|| figure(premise, cut))));
    if let Some(index) = proof.gap() {
        premises.insert(index, Figure::Dots);
    }
    let mut name = |figure: &mut Figure| {
        let named = Figure::Named(cut.len());
        cut.push(std::mem::replace(figure, named));
    };
    let remark = proof.remark();
    let room = WIDEST - remark.width().min(WIDEST / 2);
    let most = room / (NAME + GAP);
    let is_crowded = premises.len() > most;
    let large = premises
        .iter_mut()
        .filter(|it| it.height() >= TALLEST || (is_crowded && it.width() > NAME));
    large.for_each(&mut name);
    while premises.len() > most {
        let mut row = Figure::Row(premises.split_off(premises.len() - most));
        name(&mut row);
        premises.push(row);
    }
    while row_width(&premises) > room
        && let Some(widest) = premises.iter_mut().max_by_key(|premise| premise.width())
    {
        name(widest);
    }
    Figure::Inference { premises, judgment: proof.judgment(), remark }
}
