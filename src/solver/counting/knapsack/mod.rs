//! The problem as the searches see it: take an exact number of servings of pieces, within a budget.

mod grid;
mod incumbent;
mod narrow;
mod relaxation;
mod scope;

use std::ops::Range;

pub(crate) use self::grid::Grid;
pub(crate) use self::incumbent::Incumbent;
pub(crate) use self::narrow::{Core, narrow};
pub(crate) use self::relaxation::Relaxation;
pub(crate) use self::scope::Scope;
use crate::solver::numbers::Worth;

/// Names a piece while the knapsack shrinks around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PieceId(pub(crate) u32);

/// Servings that all have the same worth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    /// Of one serving.
    pub(crate) each: Worth,
    /// Above zero.
    pub(crate) servings: i32,
    pub(crate) id: PieceId,
}

/// A range of pieces, of which exactly `servings` are to be taken.
#[derive(Clone, Debug)]
pub(crate) struct Band {
    pub(crate) pieces: Range<usize>,
    pub(crate) servings: i32,
}

/// Servings of a piece. In a list, the entries for one piece add up.
pub(crate) type Portion = (PieceId, i32);

#[derive(Clone, Debug)]
pub(crate) struct Knapsack {
    /// In each band: cheapest first, at equal cost best first, and no two of the same worth.
    pub(crate) pieces: Vec<Piece>,
    /// Cover `pieces` in order.
    pub(crate) bands: Vec<Band>,
    /// The worth of the servings that are already decided, and so are not among `pieces`.
    pub(crate) settled: Worth,
    /// For the whole menu, settled servings included.
    pub(crate) budget: i64,
}

impl Knapsack {
    /// No band yet, and room for `pieces`.
    pub(crate) fn empty(pieces: usize, settled: Worth, budget: i64) -> Self {
        Self { pieces: Vec::with_capacity(pieces), bands: Vec::new(), settled, budget }
    }

    /// The same budget and settled servings, with no pieces yet.
    pub(crate) fn emptied(&self) -> Self {
        Self::empty(self.pieces.len(), self.settled, self.budget)
    }

    /// Adds a band, unless it has no servings to take.
    pub(crate) fn push_band(&mut self, pieces: impl Iterator<Item = Piece>, servings: i32) {
        if servings > 0 {
            let start = self.pieces.len();
            self.pieces.extend(pieces);
            self.bands.push(Band { pieces: start..self.pieces.len(), servings });
        }
    }

    /// The portions for taking `taken[i]` servings of each piece `i`.
    pub(crate) fn portions(&self, taken: &[i32]) -> impl Iterator<Item = Portion> {
        let portions = self.pieces.iter().zip(taken).map(|(piece, &count)| (piece.id, count));
        portions.filter(|&(_, count)| count != 0)
    }

    /// How many servings these pieces hold.
    pub(crate) fn servings(&self, pieces: Range<usize>) -> i32 {
        self.pieces[pieces].iter().map(|piece| piece.servings).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.pieces.capacity() * size_of::<Piece>() + self.bands.capacity() * size_of::<Band>()
    }
}
