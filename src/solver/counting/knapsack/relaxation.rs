//! The linear relaxation, in which servings may be split. It gives money a price, and with it a
//! bound on every menu.

use super::{Knapsack, Piece};
use crate::solver::control::meter::Meter;
use crate::solver::numbers::Worth;

/// An exchange rate: `cost` of money is worth `gain`. The cost is above zero, the gain not below.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Price(Worth);

impl Price {
    const FREE: Self = Self(Worth { cost: 1, gain: 0 });

    /// What `cost` is worth, in the unit of [`Self::net`].
    pub(crate) fn of(self, cost: i64) -> i128 {
        i128::from(cost) * i128::from(self.0.gain)
    }

    /// Gain less the price of the cost, times the price's denominator to keep it whole.
    pub(crate) fn net(self, worth: Worth) -> i128 {
        i128::from(worth.gain) * i128::from(self.0.cost) - self.of(worth.cost)
    }
}

/// Two pieces of one band and of equal net gain, between which the money runs out: a serving
/// could move from `cheap` to `dear`, but the budget does not cover it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    pub(crate) cheap: usize,
    pub(crate) dear: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    /// Whole servings of each piece: affordable, and of the greatest net gain at `price`.
    pub(crate) taken: Vec<i32>,
    /// Of `taken` and the settled servings together.
    pub(crate) worth: Worth,
    pub(crate) price: Price,
    /// `None` where money is no object, so that `taken` is the knapsack's optimum.
    pub(crate) margin: Option<Margin>,
}

impl Relaxation {
    /// Fails with the least budget that would do, if even the cheapest choice is too dear.
    pub(crate) fn of(knapsack: &Knapsack, meter: &mut Meter) -> Result<Self, i64> {
        let mut chooser = Chooser::new(knapsack);
        let mut cheap = chooser.cheapest();
        if cheap.cost > knapsack.budget {
            return Err(cheap.cost);
        }
        let mut dear = chooser.best_at(Price::FREE, meter);
        if dear.cost <= knapsack.budget {
            return Ok(Self {
                taken: chooser.taken,
                worth: dear,
                price: Price::FREE,
                margin: None,
            });
        }
        // Newton's method: at the slope between an affordable and an unaffordable choice, either
        // a third does better and replaces one of them, or the slope is the price.
        loop {
            let price = Price(dear - cheap);
            let worth = chooser.best_at(price, meter);
            if price.net(worth) == price.net(cheap) {
                let mut relaxation = Self { taken: chooser.taken, worth, price, margin: None };
                relaxation.spend_on_ties(knapsack);
                return Ok(relaxation);
            }
            *(if worth.cost <= knapsack.budget { &mut cheap } else { &mut dear }) = worth;
        }
    }

    /// No menu of the knapsack gains more than this within `budget`.
    pub(crate) fn bound(&self, budget: i64) -> i64 {
        let Price(rate) = self.price;
        let extra = i128::from(budget - self.worth.cost) * i128::from(rate.gain);
        self.worth.gain + (extra / i128::from(rate.cost)) as i64
    }

    /// No menu of the knapsack has this `gain` for less.
    pub(crate) fn least_cost(&self, gain: i64) -> i64 {
        let Price(rate) = self.price;
        let extra = i128::from(gain - self.worth.gain) * i128::from(rate.cost);
        extra
            .checked_div_euclid(rate.gain.into())
            .map_or(0, |it| (it + i128::from(self.worth.cost)).max(0) as i64)
    }

    /// Among pieces of equal net gain, moves servings to dearer ones until the money runs out.
    fn spend_on_ties(&mut self, knapsack: &Knapsack) {
        let pieces = &knapsack.pieces;
        let price = self.price;
        let net = |index: usize| price.net(pieces[index].each);
        for band in &knapsack.bands {
            let worst = band.pieces.clone().filter(|&i| self.taken[i] > 0).map(net).min();
            let ties = band.pieces.clone().filter(|&i| Some(net(i)) == worst);
            let mut sources = ties.clone().peekable();
            let mut sinks = ties.peekable();
            while let (Some(&cheap), Some(&dear)) = (sources.peek(), sinks.peek()) {
                let room = pieces[dear].servings - self.taken[dear];
                if room == 0 || dear <= cheap {
                    sinks.next();
                } else if self.taken[cheap] == 0 {
                    sources.next();
                } else {
                    let exchange = pieces[dear].each - pieces[cheap].each;
                    let movable = room.min(self.taken[cheap]);
                    let affordable = (knapsack.budget - self.worth.cost) / exchange.cost;
                    let moved = affordable.min(movable.into()) as i32;
                    self.taken[cheap] -= moved;
                    self.taken[dear] += moved;
                    self.worth += exchange * moved;
                    if moved < movable {
                        // The same price in smaller numbers.
                        self.price = Price(exchange);
                        self.margin = Some(Margin { cheap, dear });
                        return;
                    }
                }
            }
        }
        unreachable!("an unaffordable choice ties at this price, so the money runs out");
    }
}

/// Fills every band greedily.
struct Chooser<'a> {
    knapsack: &'a Knapsack,
    /// The latest choice.
    taken: Vec<i32>,
    ranking: Vec<Rank>,
}

/// A piece's net gain, negated, above its index: one integer that sorts best first, then cheapest.
/// One serving's net gain is below 2⁹² in size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank(i128);

impl Rank {
    fn new(net: i128, index: usize) -> Self {
        Self(-net << 32 | index as i128)
    }

    fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

impl<'a> Chooser<'a> {
    fn new(knapsack: &'a Knapsack) -> Self {
        let count = knapsack.pieces.len();
        Self { knapsack, taken: vec![0; count], ranking: Vec::with_capacity(count) }
    }

    fn cheapest(&self) -> Worth {
        let mut worth = self.knapsack.settled;
        for band in &self.knapsack.bands {
            let mut open = band.servings;
            for piece in &self.knapsack.pieces[band.pieces.clone()] {
                worth += piece.each * piece.servings.min(open);
                open -= piece.servings;
                if open <= 0 {
                    break;
                }
            }
        }
        worth
    }

    /// Takes the servings of greatest net gain, the cheapest on ties.
    fn best_at(&mut self, price: Price, meter: &mut Meter) -> Worth {
        let pieces = &self.knapsack.pieces;
        meter.record(8 + 2 * pieces.len());
        self.taken.fill(0);
        let mut worth = self.knapsack.settled;
        for band in self.knapsack.bands.iter().filter(|band| band.servings > 0) {
            let of_band = pieces[band.pieces.clone()].iter().zip(band.pieces.clone());
            self.ranking.clear();
            self.ranking.extend(of_band.map(|(piece, i)| Rank::new(price.net(piece.each), i)));
            take_best(&mut self.ranking, pieces, band.servings, |index, servings| {
                self.taken[index] = servings;
                worth += pieces[index].each * servings;
            });
        }
        worth
    }
}

/// Calls `take` with the best `open` servings. Halving around the median spares a full sort.
fn take_best(
    mut ranking: &mut [Rank],
    pieces: &[Piece],
    mut open: i32,
    mut take: impl FnMut(usize, i32),
) {
    let servings = |rank: &Rank| pieces[rank.index()].servings;
    while ranking.len() > 32 && open > 0 {
        let middle = ranking.len() / 2;
        ranking.select_nth_unstable(middle);
        let (better, worse) = ranking.split_at_mut(middle);
        let held: i32 = better.iter().map(servings).sum();
        if held <= open {
            better.iter().for_each(|rank| take(rank.index(), servings(rank)));
            ranking = worse;
            open -= held;
        } else {
            ranking = better;
        }
    }
    while open > 0 {
        let best = ranking.iter().copied().enumerate().min_by_key(|&(_, rank)| rank);
        let (position, rank) = best.expect("a band holds at least its servings");
        take(rank.index(), servings(&rank).min(open));
        open -= servings(&rank);
        ranking.swap(0, position);
        ranking = &mut ranking[1..];
    }
}
