//! The totals that menus can have at all, by the divisors that their pieces share.

use super::{Piece, Worth};

/// Every menu differs from `origin` by multiples of `step`, in cost and in gain.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    origin: Worth,
    pub(crate) step: Worth,
}

impl Grid {
    /// For menus that take a fixed count from each of `bands`. `origin` is the worth of any one.
    pub(crate) fn through<'a>(origin: Worth, bands: impl IntoIterator<Item = &'a [Piece]>) -> Self {
        let mut step = Worth::default();
        for pair in bands.into_iter().flat_map(|pieces| pieces.windows(2)) {
            let difference = pair[1].each - pair[0].each;
            step.cost = gcd(step.cost, difference.cost.abs());
            step.gain = gcd(step.gain, difference.gain.abs());
        }
        Self { origin, step: Worth { cost: step.cost.max(1), gain: step.gain.max(1) } }
    }

    pub(crate) fn cost_at_most(self, cost: i64) -> i64 {
        cost - (cost - self.origin.cost).rem_euclid(self.step.cost)
    }

    pub(crate) fn cost_at_least(self, cost: i64) -> i64 {
        self.cost_at_most(cost - 1) + self.step.cost
    }

    pub(crate) fn gain_at_least(self, gain: i64) -> i64 {
        gain + (self.origin.gain - gain).rem_euclid(self.step.gain)
    }

    pub(crate) fn gain_at_most(self, gain: i64) -> i64 {
        self.gain_at_least(gain + 1) - self.step.gain
    }
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
