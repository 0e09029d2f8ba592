//! A cut is a price on days.
//!
//! Whole multiples of the calendar's counts add up to a price for each serving on each day, and to
//! a sum that every menu reaches. A dish with j servings earns at most the price of its j best
//! days, a gap apart. So those figures reach the sum too, whatever the multiples are.

use super::counts::{Count, Servings, Term};
use crate::solver::calendar::offer::{Offer, Sort};
use crate::solver::knapsack::{Span, gcd};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::rows::Cut;

/// Below any sum of prices, and far enough from the end of the range for arithmetic.
const UNREACHED: i64 = i64::MIN / 2;

pub(crate) struct Prices {
    days: usize,
    /// By day.
    lists: Vec<(Servings, Vec<i64>)>,
    /// Every menu's servings have at least this price together.
    least: i64,
}

impl Prices {
    pub(crate) fn of<'a>(
        days: usize,
        multiples: impl IntoIterator<Item = (&'a Count, i64)>,
    ) -> Self {
        let mut prices = Self { days, lists: Vec::new(), least: 0 };
        for (Count { terms, span }, times) in multiples.into_iter().filter(|it| it.1 != 0) {
            prices.least += times * if times > 0 { span.least } else { span.most };
            for Term { servings, days: priced, sign } in terms {
                let list = match prices.lists.iter().position(|list| list.0 == *servings) {
                    Some(known) => &mut prices.lists[known],
                    None => prices.lists.push_mut((*servings, vec![0; days])),
                };
                list.1[priced.clone()].iter_mut().for_each(|price| *price += times * sign);
            }
        }
        prices
    }

    pub(crate) fn cut(&self, offer: &Offer, meter: &mut Meter) -> Result<Cut, Halt> {
        let mut weights = vec![0; offer.pieces()];
        for (index, sort) in offer.sorts.iter().enumerate() {
            let chains = &offer.chains[sort.chains.clone()];
            let most = chains.iter().map(|it| it.pieces.len().div_ceil(it.dishes.len())).max();
            let most = most.unwrap_or(0);
            meter.spend(20 + self.days * (most + self.lists.len()) / 4)?;
            let margins = margins(sort, &self.of_sort(index, sort), most);
            for chain in chains {
                let rounds = weights[chain.pieces.clone()].chunks_mut(chain.dishes.len());
                rounds.zip(&margins).for_each(|(round, &margin)| round.fill(margin));
            }
        }
        // The count of servings is fixed, and they are whole: Chvátal's rounding.
        meter.spend(2 * weights.len())?;
        let shared = weights.first().copied().unwrap_or(0);
        let step = weights.iter().fold(0, |step, weight| gcd((weight - shared).abs(), step)).max(1);
        weights.iter_mut().for_each(|weight| *weight = (*weight - shared) / step);
        let least = (self.least - shared * self.days as i64 + step - 1).div_euclid(step);
        Ok(Cut { weights, span: Span::at_least(least) })
    }

    fn of_sort(&self, index: usize, sort: &Sort) -> Vec<i64> {
        let mut prices = vec![0; self.days];
        for (_, list) in self.lists.iter().filter(|(servings, _)| servings.include(index, sort)) {
            prices.iter_mut().zip(list).for_each(|(price, part)| *price += part);
        }
        prices
    }
}

/// What each of a dish's first `most` servings adds to the price of its best days. They must fit.
fn margins(sort: &Sort, prices: &[i64], most: usize) -> Vec<i64> {
    // By day: the best price of the servings so far, if none comes later than that day.
    let (mut best, mut total) = (vec![0; prices.len()], 0);
    let mut earlier = 0;
    let add_serving = |_| {
        let before = std::mem::replace(&mut best, Vec::with_capacity(prices.len()));
        let mut most = UNREACHED;
        best.extend(prices.iter().enumerate().map(|(day, price)| {
            if sort.days[day] {
                most = most.max(price + day.checked_sub(sort.gap).map_or(earlier, |it| before[it]));
            }
            most
        }));
        earlier = UNREACHED;
        most - std::mem::replace(&mut total, most)
    };
    (0..most).map(add_serving).collect()
}
