//! From dishes to pieces and back. In the best order a dish's benefit depends only on its number of
//! servings, and is concave in it, so each dish is a few pieces of constant gain.

mod cheaper;
mod curve;
mod level;
mod rank;
mod slices;

use std::cmp::Reverse;
use std::ops::Range;

pub(crate) use self::cheaper::Cheaper;
use self::curve::Curves;
use self::rank::{Ranked, cheapest_first};
pub(crate) use self::slices::{Slice, deal, join};
use super::knapsack::{Band, Knapsack, Piece, Portion};
use crate::model::{Dish, DishId, Problem, QuotaBits, Weighing};
use crate::solver::numbers::{Span, Worth};

/// The rules that some choice of servings would break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Binding {
    /// As [`Problem::counts_for`].
    pub(crate) quotas: QuotaBits,
    /// The quota on servings that are each a dish's last that the gap allows.
    pub(crate) last_round: bool,
    pub(crate) totals: bool,
}

impl Binding {
    pub(crate) const NONE: Self = Self { quotas: 0, last_round: false, totals: false };
}

/// Pieces that weigh the same in every rule.
pub(crate) struct Class {
    pub(crate) pieces: Range<usize>,
    /// Any one of those that they are of.
    pub(crate) dish: DishId,
    pub(crate) is_last_round: bool,
}

/// What `min_servings` demands is settled; these are the other servings to choose from.
pub(crate) struct Offer {
    /// Class by class, and in each as in a band.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) classes: Vec<Class>,
    /// How many to choose.
    pub(crate) open: i32,
    pub(crate) settled: Worth,
}

impl Offer {
    /// For an offer of one class at most.
    pub(crate) fn into_knapsack(self, budget: i64) -> Knapsack {
        let bands = vec![Band { pieces: 0..self.pieces.len(), servings: self.open }];
        Knapsack { pieces: self.pieces, bands, settled: self.settled, budget }
    }

    /// The menus that have as many servings in each class as the cheapest has, where the only rule
    /// is that at most `last_days` are of the last round.
    pub(crate) fn like_the_cheapest(&self, last_days: i32, budget: i64) -> Knapsack {
        let mut by_cost = Vec::with_capacity(self.pieces.len());
        for (class, Class { pieces, .. }) in self.classes.iter().enumerate() {
            by_cost.extend(self.pieces[pieces.clone()].iter().map(|piece| (piece, class)));
        }
        by_cost.sort_by_key(|(piece, _)| piece.each.cost);
        let mut counts = vec![0; self.classes.len()];
        let mut open = self.open;
        for (piece, class) in by_cost {
            let room =
                if self.classes[class].is_last_round { last_days - counts[class] } else { open };
            let taken = piece.servings.min(open).min(room);
            counts[class] += taken;
            open -= taken;
        }
        let mut knapsack = Knapsack::empty(self.pieces.len(), self.settled, budget);
        for (Class { pieces, .. }, count) in self.classes.iter().zip(counts) {
            knapsack.push_band(self.pieces[pieces.clone()].iter().copied(), count);
        }
        knapsack
    }

    /// No menu gains more than this.
    pub(crate) fn most_gain(&self) -> i64 {
        let each = self.pieces.iter().map(|piece| piece.each.gain).max().unwrap_or(0);
        self.settled.gain + each * i64::from(self.open)
    }
}

/// The way back from pieces to dishes.
pub(crate) struct Slices {
    /// Each is marked if it is of the last round.
    slices: Vec<Slice<DishId, bool>>,
    /// Class by class, and in each cheapest first.
    dishes: Vec<Ranked>,
}

impl Slices {
    /// How often each dish is cooked, by its index.
    pub(crate) fn servings(mut self, problem: &Problem, portions: &[Portion]) -> Vec<u32> {
        let mut of_dish: Vec<u32> = problem.dishes.iter().map(|dish| dish.min_servings).collect();
        deal(&self.slices, portions, |slice, servings| {
            of_dish[slice.owner.index()] += servings as u32
        });
        level::among_equals(problem, &mut self.dishes, &mut of_dish);
        of_dish
    }
}

/// Tells apart only the servings that differ in the rules that bind.
pub(crate) fn cut(problem: &Problem, binding: Binding) -> (Offer, Slices) {
    let curves = Curves::of(problem);
    let mut settled = Worth::default();
    let mut open = problem.days as i32;
    for (id, dish) in problem.dishes().filter(|(_, dish)| dish.min_servings > 0) {
        let servings = dish.min_servings as i32;
        settled += worth(dish, servings, curves.get(id).halves(servings));
        open -= servings;
    }

    let class = |dish: &Ranked| {
        let Weighing { totals, quotas } = problem.weighs_like(dish.id());
        (binding.totals.then_some(totals), quotas & binding.quotas)
    };
    let last_round = binding.last_round.then(|| problem.rounds().count as i32);
    let mut dishes = cheapest_first(problem);
    if binding != Binding::NONE {
        dishes.sort_by_key(class);
    }
    let mut offer = Offer { pieces: Vec::new(), classes: Vec::new(), open, settled };
    let mut slices = Vec::with_capacity(64);
    for alike in dishes.chunk_by(|a, b| binding == Binding::NONE || class(a) == class(b)) {
        let start = slices.len();
        let mut cheaper = Cheaper::new(open);
        for id in alike.iter().map(|dish| dish.id()) {
            let dish = problem.dish(id);
            // Most dishes end here, at their full benefit.
            if worth(dish, 1, 2).gain <= cheaper.bar {
                continue;
            }
            let curve = curves.get(id);
            let most = problem.most_servings(id) as i32;
            let mut from = dish.min_servings as i32;
            let ordinary = most - i32::from(last_round == Some(most));
            while from < most {
                let each = worth(dish, 1, curve.halves(from + 1) - curve.halves(from));
                if each.gain <= cheaper.bar {
                    break;
                }
                let is_last_round = from == ordinary;
                let servings =
                    if is_last_round { 1 } else { curve.next_bend(from).min(ordinary) - from };
                if !is_last_round {
                    cheaper.add(each.gain, servings);
                }
                slices.push(Slice { each, servings, owner: id, mark: is_last_round });
                from += servings;
            }
        }
        slices[start..].sort_by_key(|it| (it.mark, it.each.cost, Reverse(it.each.gain)));
        add_classes(&slices, start, &mut offer);
    }
    (offer, Slices { slices, dishes })
}

/// Adds the slices from `start` on, whose dishes weigh the same, as one or two classes.
fn add_classes(slices: &[Slice<DishId, bool>], mut start: usize, offer: &mut Offer) {
    offer.pieces.reserve(slices.len() - start);
    for class in slices[start..].chunk_by(|a, b| a.mark == b.mark) {
        let first = offer.pieces.len();
        offer.pieces.extend(join(class, start));
        start += class.len();
        let Slice { owner: dish, mark: is_last_round, .. } = class[0];
        offer.classes.push(Class { pieces: first..offer.pieces.len(), dish, is_last_round });
    }
}

pub(crate) fn limits(dish: &Dish) -> Span {
    Span { least: dish.min_servings.into(), most: dish.max_servings.into() }
}

/// The cost of `servings`, and `halves` of the benefit.
pub(crate) fn worth(dish: &Dish, servings: i32, halves: i32) -> Worth {
    Worth {
        cost: dish.cost.thousandths() as i64 * i64::from(servings),
        gain: (dish.benefit.half_thousandths() / 2) as i64 * i64::from(halves),
    }
}
