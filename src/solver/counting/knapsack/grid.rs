//! The totals that menus can have at all, by the divisors that their pieces share.

use super::{Piece, Span, Worth};

#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) cost: Progression,
    pub(crate) gain: Progression,
}

/// The numbers that differ from `origin` by a multiple of `step`.
#[derive(Clone, Copy)]
pub(crate) struct Progression {
    origin: i64,
    pub(crate) step: i64,
}

impl Grid {
    pub(super) const EVERY_TOTAL: Self =
        Self { cost: Progression { origin: 0, step: 1 }, gain: Progression { origin: 0, step: 1 } };

    /// For menus that take a fixed count from each of `bands`. `origin` is the worth of any one.
    pub(crate) fn through<'a>(origin: Worth, bands: impl IntoIterator<Item = &'a [Piece]>) -> Self {
        let mut step = Worth::default();
        for pair in bands.into_iter().flat_map(|pieces| pieces.windows(2)) {
            let difference = pair[1].each - pair[0].each;
            step.cost = gcd(step.cost, difference.cost.abs());
            step.gain = gcd(step.gain, difference.gain.abs());
        }
        Self {
            cost: Progression { origin: origin.cost, step: step.cost.max(1) },
            gain: Progression { origin: origin.gain, step: step.gain.max(1) },
        }
    }
}

impl Progression {
    /// The coarsest that has all the numbers, from the least of them.
    pub(crate) fn through(numbers: impl Iterator<Item = i64> + Clone) -> Self {
        let origin = numbers.clone().min().unwrap_or(0);
        Self { origin, step: numbers.fold(0, |step, number| gcd(number - origin, step)).max(1) }
    }

    /// The one that has the sums of `count` of its numbers.
    pub(crate) fn times(self, count: i64) -> Self {
        Self { origin: self.origin * count, ..self }
    }

    pub(crate) fn after(self, steps: i64) -> i64 {
        self.origin + steps * self.step
    }

    /// From the origin, rounded down.
    pub(crate) fn steps_to(self, number: i64) -> i64 {
        (number - self.origin).div_euclid(self.step)
    }

    /// The same, rounded up.
    pub(crate) fn steps_past(self, number: i64) -> i64 {
        self.steps_to(number - 1) + 1
    }

    pub(super) fn at_most(self, most: i64) -> i64 {
        most - (most - self.origin).rem_euclid(self.step)
    }

    pub(super) fn at_least(self, least: i64) -> i64 {
        least + (self.origin - least).rem_euclid(self.step)
    }

    /// Rounds both ends inward.
    pub(crate) fn snap(self, span: Span) -> Span {
        Span { least: self.at_least(span.least), most: self.at_most(span.most) }
    }
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
