//! The ways to depart from a core's relaxation, least loss first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::counting::knapsack::Core;

/// Adding or giving up some servings of a piece that is not at the margin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Departure {
    pub(super) loss: i128,
    /// On equal loss, small changes near the margin come first: they are the likeliest to fit.
    size: i32,
    distance: u32,
    pub(super) piece: u32,
    sign: i8,
    /// How many departures, each twice the last, follow this one.
    doublings: u8,
}

impl Departure {
    /// Below zero for servings given up.
    pub(super) fn servings(&self) -> i32 {
        self.size * i32::from(self.sign)
    }
}

/// A piece's servings come in lots of 1, 2, 4, … and a remainder, which can sum to any number.
/// A search seldom reaches the larger lots, so they are made on demand.
pub(super) struct Departures(BinaryHeap<Reverse<Departure>>);

impl Departures {
    /// Per piece, at most: two directions, each with a next lot and a remainder.
    pub(super) const BYTES_PER_PIECE: usize = 4 * size_of::<Departure>();

    pub(super) fn of(core: &Core) -> Self {
        let Core { knapsack, relaxation, margin } = core;
        let mut first = Vec::with_capacity(2 * knapsack.pieces.len());
        for index in core.off_margin() {
            let piece = knapsack.pieces[index];
            let taken = relaxation.taken[index];
            let each = relaxation.price.net(piece.each - knapsack.pieces[margin.cheap].each).abs();
            let distance = index.abs_diff(margin.cheap).min(index.abs_diff(margin.dear)) as u32;
            for (servings, sign) in [(taken, -1), (piece.servings - taken, 1)] {
                let mut push = |size: i32, doublings| {
                    let loss = each * i128::from(size);
                    let piece = index as u32;
                    first.push(Reverse(Departure { loss, size, distance, piece, sign, doublings }));
                };
                let lots = (servings + 1).ilog2();
                if lots > 0 {
                    push(1, lots as u8 - 1);
                }
                let remainder = servings + 1 - (1 << lots);
                if remainder > 0 {
                    push(remainder, 0);
                }
            }
        }
        Self(first.into())
    }
}

impl Iterator for Departures {
    type Item = Departure;

    fn next(&mut self) -> Option<Departure> {
        let Reverse(least) = self.0.pop()?;
        if let Some(doublings) = least.doublings.checked_sub(1) {
            let loss = 2 * least.loss;
            let size = 2 * least.size;
            self.0.push(Reverse(Departure { loss, size, doublings, ..least }));
        }
        Some(least)
    }
}
