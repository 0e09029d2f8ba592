//! The problem as the searches see it: take exactly so many servings of pieces, within a budget.

use std::ops::{Add, AddAssign, Mul, Range, Sub};

/// A cost in thousandths and a gain in half-thousandths, or a change in both.
///
/// A whole menu costs at most 10¹⁶ and gains between -3·10¹⁴ and 2·10¹⁴.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Worth {
    pub(super) cost: i64,
    pub(super) gain: i64,
}

impl Worth {
    /// More gain, or the same at less cost.
    pub(super) fn beats(self, other: Self) -> bool {
        (self.gain, other.cost) > (other.gain, self.cost)
    }
}

impl Add for Worth {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, gain: self.gain + other.gain }
    }
}

impl AddAssign for Worth {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Worth {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { cost: self.cost - other.cost, gain: self.gain - other.gain }
    }
}

impl Mul<i32> for Worth {
    type Output = Self;
    fn mul(self, servings: i32) -> Self {
        Self { cost: self.cost * i64::from(servings), gain: self.gain * i64::from(servings) }
    }
}

/// Names a piece while the knapsack shrinks around it. Ids rise in the order of the pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PieceId(pub(super) u32);

/// Servings that all have the same worth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// Of one serving.
    pub(super) each: Worth,
    /// Above zero.
    pub(super) servings: i32,
    pub(super) id: PieceId,
}

/// Pieces that are neighbours in cost, of which exactly `servings` are to be taken.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub(super) pieces: Range<usize>,
    pub(super) servings: i32,
}

/// Servings of a piece. In a list, the entries for one piece add up.
pub(super) type Portion = (PieceId, i32);

#[derive(Clone, Debug)]
pub(super) struct Knapsack {
    /// Cheapest first, and at equal cost best first. No two have the same worth.
    pub(super) pieces: Vec<Piece>,
    /// Cover `pieces` in order. There is at most one until branching splits it.
    pub(super) bands: Vec<Band>,
    /// The worth of the servings that are already decided, and so are not among `pieces`.
    pub(super) settled: Worth,
    /// For the whole menu, settled servings included.
    pub(super) budget: i64,
}

impl Knapsack {
    /// The portions for taking `taken[i]` servings of each piece `i`.
    pub(super) fn portions(&self, taken: &[i32]) -> impl Iterator<Item = Portion> {
        let portions = self.pieces.iter().zip(taken).map(|(piece, &count)| (piece.id, count));
        portions.filter(|&(_, count)| count != 0)
    }

    /// How many servings these pieces hold.
    pub(super) fn servings(&self, pieces: Range<usize>) -> i32 {
        self.pieces[pieces].iter().map(|piece| piece.servings).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        self.pieces.capacity() * size_of::<Piece>() + self.bands.capacity() * size_of::<Band>()
    }
}
