//! Numbers that lie a whole number of ticks apart.

use super::Span;

/// The numbers that differ from `origin` by a multiple of `tick`.
#[derive(Clone, Copy)]
pub(crate) struct Progression {
    pub(crate) origin: i64,
    pub(crate) tick: i64,
}

impl Progression {
    /// The coarsest that has all the numbers, from the least of them.
    pub(crate) fn through(numbers: impl Iterator<Item = i64> + Clone) -> Self {
        let origin = numbers.clone().min().unwrap_or(0);
        Self { origin, tick: numbers.fold(0, |tick, number| gcd(number - origin, tick)).max(1) }
    }

    /// The one that has the sums of `count` of its numbers.
    pub(crate) fn times(self, count: i64) -> Self {
        Self { origin: self.origin * count, ..self }
    }

    pub(crate) fn after(self, ticks: i64) -> i64 {
        self.origin + ticks * self.tick
    }

    /// From the origin, rounded down.
    pub(crate) fn ticks_to(self, number: i64) -> i64 {
        (number - self.origin).div_euclid(self.tick)
    }

    /// The same, rounded up.
    pub(crate) fn ticks_past(self, number: i64) -> i64 {
        self.ticks_to(number - 1) + 1
    }

    pub(crate) fn at_most(self, most: i64) -> i64 {
        most - (most - self.origin).rem_euclid(self.tick)
    }

    pub(crate) fn at_least(self, least: i64) -> i64 {
        least + (self.origin - least).rem_euclid(self.tick)
    }

    /// Rounds both ends inward.
    pub(crate) fn snap(self, span: Span) -> Span {
        Span { least: self.at_least(span.least), most: self.at_most(span.most) }
    }
}

pub(crate) fn gcd(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
