//! Turns a problem into a knapsack. In the best order a dish's benefit depends only on its number
//! of servings, and is concave in it, so each dish is a few pieces of constant gain.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};

use crate::model::{Dish, DishId, Problem, Run};
use crate::solver::knapsack::{Band, Knapsack, Piece, PieceId, Portion, Worth};

/// The half-benefits that a run earns, however long: 2 on its first day and 1 on its second.
const NEW_RUN: i32 = 3;

/// How many half-benefits a dish earns in the best order, by its number of servings.
#[derive(Clone, Copy)]
struct Curve {
    days: i32,
    /// What the run from day 1 on can earn at most: 3 if it is new, 1 or 0 if it is under way.
    first_run: i32,
}

impl Curve {
    /// The least of three lines: every serving opens a run; every day of another dish is followed
    /// by a run; every run is two days or longer.
    fn halves(self, servings: i32) -> i32 {
        let full_runs = NEW_RUN * (self.days - servings) + self.first_run;
        (2 * servings).min(self.plateau()).min(full_runs)
    }

    fn plateau(self) -> i32 {
        self.days + i32::from(self.first_run == NEW_RUN)
    }

    /// The curve is straight from `servings` up to this larger number.
    fn next_bend(self, servings: i32) -> i32 {
        let rise_ends = self.plateau() / 2;
        let fall_begins = (NEW_RUN * self.days + self.first_run - self.plateau()) / NEW_RUN;
        match servings {
            _ if servings < rise_ends => rise_ends,
            _ if servings == rise_ends || servings == fall_begins => servings + 1,
            _ if servings < fall_begins => fall_begins,
            _ => self.days,
        }
    }
}

/// Some servings of one dish, all of the same worth.
#[derive(Clone, Copy)]
struct Slice {
    each: Worth,
    servings: i32,
    dish: DishId,
}

/// The way back from pieces to dishes. A piece joins the slices of equal worth, which stand side
/// by side here; its id is the position of the first.
pub(super) struct Slices(Vec<Slice>);

impl Slices {
    /// How often each dish is cooked, by its index.
    pub(super) fn servings(&self, problem: &Problem, portions: &[Portion]) -> Vec<u32> {
        let mut of_piece = vec![0; self.0.len()];
        for &(PieceId(first), servings) in portions {
            of_piece[first as usize] += servings;
        }
        let mut of_dish: Vec<u32> = problem.dishes.iter().map(|dish| dish.min_servings).collect();
        let mut unplaced = 0;
        for (slice, servings) in self.0.iter().zip(of_piece) {
            unplaced += servings;
            let placed = slice.servings.min(unplaced);
            of_dish[slice.dish.index()] += placed as u32;
            unplaced -= placed;
        }
        of_dish
    }
}

/// What `min_servings` demands is settled; the knapsack chooses the other servings.
pub(super) fn cut(problem: &Problem) -> (Knapsack, Slices) {
    let (days, run) = (problem.days as i32, Run::before(problem));
    let curve = |id: DishId| match run {
        Some(run) if run.dish == id => Curve { days, first_run: i32::from(run.days == 1) },
        _ => Curve { days, first_run: NEW_RUN },
    };
    let (mut settled, mut open) = (Worth::default(), days);
    for (id, dish) in problem.dishes().filter(|(_, dish)| dish.min_servings > 0) {
        let servings = dish.min_servings as i32;
        settled += worth(dish, servings, curve(id).halves(servings));
        open -= servings;
    }

    let (mut slices, mut cheaper) = (Vec::with_capacity(64), Cheaper::new(open));
    for id in cheapest_first(problem) {
        let dish = problem.dish(id);
        // Most dishes end here, at their full benefit.
        if worth(dish, 1, 2).gain <= cheaper.bar {
            continue;
        }
        let curve = curve(id);
        let (mut from, most) = (dish.min_servings as i32, dish.max_servings.min(problem.days));
        while from < most as i32 {
            let each = worth(dish, 1, curve.halves(from + 1) - curve.halves(from));
            if each.gain <= cheaper.bar {
                break;
            }
            let servings = curve.next_bend(from).min(most as i32) - from;
            cheaper.add(each.gain, servings);
            slices.push(Slice { each, servings, dish: id });
            from += servings;
        }
    }
    slices.sort_by_key(|slice| (slice.each.cost, Reverse(slice.each.gain)));

    let mut pieces: Vec<Piece> = Vec::with_capacity(slices.len());
    for (position, &Slice { each, servings, .. }) in slices.iter().enumerate() {
        match pieces.last_mut() {
            Some(piece) if piece.each == each => piece.servings += servings,
            _ => pieces.push(Piece { each, servings, id: PieceId(position as u32) }),
        }
    }
    let bands = vec![Band { pieces: 0..pieces.len(), servings: open }];
    let budget = problem.budget.thousandths() as i64;
    (Knapsack { pieces, bands, settled, budget }, Slices(slices))
}

fn worth(dish: &Dish, servings: i32, halves: i32) -> Worth {
    Worth {
        cost: dish.cost.thousandths() as i64 * i64::from(servings),
        gain: (dish.benefit.half_thousandths() / 2) as i64 * i64::from(halves),
    }
}

/// By cost, and at equal cost best first. One integer for each dish sorts faster than a tuple.
fn cheapest_first(problem: &Problem) -> impl Iterator<Item = DishId> {
    let key = |(id, dish): (DishId, &Dish)| {
        let (cost, worse) = (dish.cost.thousandths(), !dish.benefit.half_thousandths());
        u128::from(cost) << 80 | u128::from(worse) << 16 | id.index() as u128
    };
    let mut keys: Vec<u128> = problem.dishes().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| DishId::from_index(usize::from(key as u16)))
}

/// The best servings so far, just enough of them to fill the days.
struct Cheaper {
    /// Gains and servings, the worst on top.
    best: BinaryHeap<(Reverse<i64>, i32)>,
    /// Servings held beyond those that fill the days; below zero while they are too few.
    surplus: i32,
    /// A serving that is no cheaper than these is needed only if it gains more than this.
    bar: i64,
}

impl Cheaper {
    fn new(days: i32) -> Self {
        let bar = if days == 0 { i64::MAX } else { i64::MIN };
        Self { best: BinaryHeap::with_capacity(8), surplus: -days, bar }
    }

    fn add(&mut self, gain: i64, servings: i32) {
        self.best.push((Reverse(gain), servings));
        self.surplus += servings;
        while let Some(worst) = self.best.peek_mut().filter(|_| self.surplus >= 0) {
            let (Reverse(gain), servings) = *worst;
            self.bar = gain;
            if servings > self.surplus {
                break;
            }
            self.surplus -= servings;
            PeekMut::pop(worst);
        }
    }
}
