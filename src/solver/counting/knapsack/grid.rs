//! The totals that menus can have at all, by the divisors that their pieces share.

use super::Piece;
use crate::solver::numbers::{Progression, Worth, gcd};

#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) cost: Progression,
    pub(crate) gain: Progression,
}

impl Grid {
    pub(super) const EVERY_TOTAL: Self =
        Self { cost: Progression { origin: 0, tick: 1 }, gain: Progression { origin: 0, tick: 1 } };

    /// For menus that take a fixed count from each of `bands`. `origin` is the worth of any one.
    pub(crate) fn through<'a>(origin: Worth, bands: impl IntoIterator<Item = &'a [Piece]>) -> Self {
        let mut tick = Worth::default();
        for pair in bands.into_iter().flat_map(|pieces| pieces.windows(2)) {
            let difference = pair[1].each - pair[0].each;
            tick.cost = gcd(tick.cost, difference.cost.abs());
            tick.gain = gcd(tick.gain, difference.gain.abs());
        }
        Self {
            cost: Progression { origin: origin.cost, tick: tick.cost.max(1) },
            gain: Progression { origin: origin.gain, tick: tick.gain.max(1) },
        }
    }
}
