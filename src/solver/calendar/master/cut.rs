//! A cut is a price on places.
//!
//! Whole multiples of the calendar's bounds add up to a price for each serving in each place, and to
//! a sum that every menu reaches. A dish with j servings earns at most the price of its j best
//! places, a gap apart. So those figures reach the sum too, whatever the multiples are.

use std::collections::BTreeMap;
use std::ptr;

use crate::solver::calendar::families::{Families, Family, Group, Multiple, Term};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::sums::{Sum, Window};

/// Stands for servings that do not fit. Prices cannot raise it to that of any that do.
const UNREACHED: i64 = i64::MIN / 2;
/// Multiples are divided so that no menu's price is larger in size, and so nothing overflows. One
/// total over the longest plan is below it.
const LARGEST: u128 = 1 << 50;

pub(super) struct Cut {
    /// By group, if it has a price: what each serving of one dish adds. None adds more than the
    /// last.
    margins: BTreeMap<usize, Vec<i64>>,
    /// What every menu's servings add up to.
    pub(super) least: i64,
}

impl Cut {
    /// The multiples of one sum stand together.
    pub(super) fn of<'a>(
        families: &Families,
        multiples: impl IntoIterator<Item = Multiple<'a>>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let places = families.places;
        let mut least = 0;
        let multiples = Vec::from_iter(multiples);
        let size = |(sum, window, times): &Multiple| {
            let reach = sum.heaviest * window.places.len() as i64 + 1;
            u128::from(times.unsigned_abs()) * reach as u128
        };
        let divisor = 1 + (multiples.iter().map(size).sum::<u128>() / LARGEST) as i64;
        let mut by_sum: Vec<(&Sum<Vec<Term>>, Vec<i64>)> = Vec::new();
        for (sum, Window { places: priced, span }, times) in multiples {
            let times = times / divisor;
            least += times * if times > 0 { span.least } else { span.most };
            let prices = match by_sum.last_mut() {
                Some((last, prices)) if ptr::eq(*last, sum) => prices,
                _ => &mut by_sum.push_mut((sum, vec![0; places])).1,
            };
            priced.iter().for_each(|place| prices[place] += times);
        }
        let mut terms: Vec<(&Term, &[i64])> = Vec::new();
        for (sum, prices) in &by_sum {
            terms.extend(sum.weights.iter().map(|term| (term, &prices[..])));
        }
        terms.sort_by_key(|(term, _)| term.group);
        let mut cut = Self { margins: BTreeMap::new(), least };
        for terms in terms.chunk_by(|a, b| a.0.group == b.0.group) {
            let group = &families.groups[terms[0].0.group];
            let mut own = vec![0; places];
            let most =
                families.list[group.families.clone()].iter().map(|it| it.servings.most).max();
            let most = most.unwrap_or(0) as usize;
            meter.spend(30 + places * (most + terms.len()) / 3)?;
            for (term, prices) in terms {
                own.iter_mut()
                    .zip(&prices[term.lag..])
                    .for_each(|(it, of)| *it += term.weight * of);
            }
            cut.margins.insert(terms[0].0.group, margins(group, &own, most));
        }
        Ok(cut)
    }

    /// What a dish's serving adds, after `earlier` others.
    pub(super) fn margin(&self, family: &Family, earlier: usize) -> i64 {
        self.margins.get(&family.group).map_or(0, |margins| margins[earlier])
    }

    /// What a family's `servings` add together.
    pub(super) fn price(&self, family: &Family, servings: i64) -> i64 {
        (0..servings as usize).map(|it| self.margin(family, it / family.dishes.len())).sum()
    }

    /// `servings` is by family.
    pub(super) fn is_broken(&self, families: &Families, servings: &[i64]) -> bool {
        let prices = families.list.iter().zip(servings).map(|(family, &it)| self.price(family, it));
        prices.sum::<i64>() < self.least
    }

    pub(super) fn bytes(&self) -> usize {
        self.margins.values().map(|margins| 64 + size_of_val(&margins[..])).sum()
    }
}

/// What each of a dish's first `most` servings adds to the price of its best places. They must fit.
fn margins(group: &Group, prices: &[i64], most: usize) -> Vec<i64> {
    // By place: the best price of the servings so far, if all come before that place.
    let mut best = vec![0; prices.len() + 1];
    let mut total = 0;
    let mut next = vec![UNREACHED; best.len()];
    let add_serving = |_| {
        let mut most = UNREACHED;
        next[0] = UNREACHED;
        for (place, price) in prices.iter().enumerate() {
            most = most.max(if group.places[place] {
                price + best[group.gap.before(place)]
            } else {
                UNREACHED
            });
            next[place + 1] = most;
        }
        assert!(most > UNREACHED / 2, "the servings fit the places");
        std::mem::swap(&mut best, &mut next);
        most - std::mem::replace(&mut total, most)
    };
    (0..most).map(add_serving).collect()
}
