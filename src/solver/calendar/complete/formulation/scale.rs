//! Counts gain or cost in small whole ticks, with which menus compare exactly as they did.
//!
//! Beside a price of a billion, the thousandths that decide a menu are below what floating point can
//! follow. But where every weight is near a multiple of a large unit, the multiples decide first and
//! the remainders second. Any unit that the remainders cannot add up to decides the same.

use crate::solver::numbers::Progression;

/// A weight is a number of units, and a remainder that lies on a progression. None is below zero.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// 0 if the weights are all remainder.
    unit: i64,
    remainders: Progression,
    /// The fewest units of any weight.
    fewest: i64,
    /// The ticks that stand for a unit: one more than the remainders of a menu can have.
    ticks_a_unit: i64,
    places: i64,
}

impl Scale {
    /// For menus in which each of the `places` has one of the weights.
    pub(super) fn of(weights: impl Iterator<Item = i64>, places: usize) -> Self {
        let mut weights = Vec::from_iter(weights);
        let places = places as i64;
        weights.sort_unstable();
        weights.dedup();
        let leaps = weights.windows(2).filter(|it| it[1] / places > it[0]).map(|it| it[1]);
        let with_unit = |unit| {
            let units = weights.iter().map(|&it| split(it, unit).0);
            let remainders = weights.iter().map(|&it| split(it, unit).1);
            let progression = Progression::through(remainders.clone());
            let most = progression.ticks_to(remainders.max()?) * places;
            let scale = Self {
                unit,
                remainders: progression,
                fewest: units.min()?,
                ticks_a_unit: most + 1,
                places,
            };
            (unit == 0 || most * progression.tick < unit).then_some(scale)
        };
        let largest = |scale: &Self| weights.iter().map(|&it| scale.ticks(it)).max();
        let none = Self {
            unit: 0,
            remainders: Progression::through([0].into_iter()),
            fewest: 0,
            ticks_a_unit: 1,
            places,
        };
        [0].into_iter().chain(leaps).filter_map(with_unit).min_by_key(largest).unwrap_or(none)
    }

    /// Of one of its weights.
    pub(super) fn ticks(&self, weight: i64) -> i64 {
        let (units, remainder) = split(weight, self.unit);
        (units - self.fewest) * self.ticks_a_unit + self.remainders.ticks_to(remainder)
    }

    /// A menu has at least this total exactly when it has at least the result in ticks.
    pub(super) fn ticks_past(&self, total: i64) -> i64 {
        let above = total - self.total(0);
        let units = above.checked_div_euclid(self.unit).unwrap_or(0);
        let rest = -(units * self.unit - above).div_euclid(self.remainders.tick);
        units * self.ticks_a_unit + rest.min(self.ticks_a_unit)
    }

    /// The same for at most this total.
    pub(super) fn ticks_to(&self, total: i64) -> i64 {
        self.ticks_past(total + 1) - 1
    }

    /// Of a menu with these `ticks`. It rises with them.
    pub(super) fn total(&self, ticks: i64) -> i64 {
        let units = if self.unit == 0 { 0 } else { ticks.div_euclid(self.ticks_a_unit) };
        let remainders =
            self.remainders.times(self.places).after(ticks - units * self.ticks_a_unit);
        (units + self.fewest * self.places) * self.unit + remainders
    }
}

/// The nearest multiple of `unit`, and what is left.
fn split(weight: i64, unit: i64) -> (i64, i64) {
    let units = (weight + unit / 2).checked_div_euclid(unit).unwrap_or(0);
    (units, weight - units * unit)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::for_seeds;

    #[test]
    fn ticks_are_few_and_compare_as_totals_do() {
        for_seeds(3000, |rng| {
            let unit = rng.i64(1 << 20..1 << 38);
            let tick = rng.i64(1..9);
            let far = unit * rng.i64(0..2);
            let mut weights = vec![0, far];
            weights.extend((0..4).map(|_| far * rng.i64(0..3) + tick * rng.i64(0..20)));
            let scale = Scale::of(weights.iter().copied(), 5);
            let menu: Vec<i64> = (0..5).map(|_| weights[rng.usize(..weights.len())]).collect();
            let total = menu.iter().sum::<i64>();
            let ticks = menu.iter().map(|&it| scale.ticks(it)).sum();
            assert!((0..20_000).contains(&ticks) && scale.total(ticks) == total, "{weights:?}");
            for least in
                [total, total + 1, total + rng.i64(-999..999), rng.i64(-9 * unit..9 * unit)]
            {
                assert_eq!(ticks >= scale.ticks_past(least), total >= least, "{weights:?}");
            }
        });
    }
}
