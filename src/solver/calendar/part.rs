//! Searches a part of the menus first, where the best are likely to be and the searches are quick.
//!
//! The part is a calendar with fewer dishes left to its places. What is proved of it holds for all
//! menus only together with a bound on those outside.

use std::cmp::Reverse;

use super::families::gain;
use super::rules::Calendar;
use super::schedule::Search;
use super::schedule::Standing;
use crate::model::{Dish, DishId};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::witness::Witness;
use crate::solver::counting::knapsack::Worth;
use crate::solver::outcome::merit::{Aim, Merit};

/// The dishes of the first shortlist, for each kind of place. Tuned.
const SHORTLIST: usize = 60;

/// A list is long if it has this many times the dishes of a shortlist. Tuned.
const LONG: usize = 3;
/// Each time, an edit frees days that are this many times as far from it,
const WIDENING: usize = 4;
/// for as long as the plan is this many times as long. Both are tuned.
const NARROW: usize = 4;

/// Returns `Ok` once a standing is proved for the menus of a calendar.
pub(super) type Solve = fn(&Calendar, &mut Standing, &mut Meter) -> Result<(), Halt>;

enum Restriction {
    /// The courses that can stay as they were do, unless they are nearer than this many days to one
    /// that cannot.
    Intact(usize),
    /// Each kind of place has only this many dishes: the most promising.
    Shortlist(usize),
    Done,
}

pub(super) struct PartSearch<'a> {
    whole: &'a Calendar<'a>,
    restriction: Restriction,
    solve: Solve,
}

impl<'a> PartSearch<'a> {
    /// `None` unless the plan is an edit, or its list is long.
    pub(super) fn of(whole: &'a Calendar, solve: Solve) -> Option<Self> {
        let restriction = match whole.problem.is_edit() {
            true => Restriction::Intact(0),
            false if is_worth_a_shortlist(whole, tuned(SHORTLIST, 1)) => {
                Restriction::Shortlist(tuned(SHORTLIST, 1))
            }
            false => return None,
        };
        Some(Self { whole, restriction, solve })
    }
}

impl Search for PartSearch<'_> {
    fn bytes(&self) -> usize {
        0
    }

    /// Each turn starts afresh, from the best menu.
    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let bytes = Calendar::bytes(self.whole.problem);
        let days = self.whole.problem.days as usize;
        while !standing.is_done() {
            meter.hold(bytes)?;
            meter.spend(bytes / 16)?;
            let (part, outside) = match self.restriction {
                Restriction::Intact(reach) => intact(self.whole, reach, standing.ceiling),
                Restriction::Shortlist(length) => {
                    (shortlisted(self.whole, length), standing.ceiling)
                }
                Restriction::Done => break,
            };
            let mut own = standing.without_menu();
            let result = solve(part, self.solve, &mut own, meter);
            own.menu.as_ref().inspect(|menu| standing.offer(menu));
            standing.lower_bound_to(own.bound.max(Some(outside)));
            result?;
            self.restriction = match self.restriction {
                Restriction::Shortlist(length) if is_worth_a_shortlist(self.whole, 2 * length) => {
                    Restriction::Shortlist(2 * length)
                }
                Restriction::Intact(reach) if tuned(NARROW, 1) * WIDENING * reach.max(1) < days => {
                    Restriction::Intact(WIDENING * reach.max(1))
                }
                _ => Restriction::Done,
            };
        }
        Ok(())
    }
}

/// Returns `Ok` once `standing` is done for the menus of `part`, which is yet to be narrowed.
pub(super) fn solve(
    mut part: Calendar,
    search: Solve,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    part.witness = Witness::NONE;
    part.start = None;
    if part.narrow(meter)?.is_some() {
        standing.rule_out_all();
        return Ok(());
    }
    meter.holding(Calendar::bytes(part.problem), |meter| search(&part, standing, meter))
}

/// The part for [`Restriction::Intact`], and a bound on the other menus: each of those loses a place
/// in some course that could be kept whole.
fn intact<'a>(whole: &Calendar<'a>, reach: usize, ceiling: Merit) -> (Calendar<'a>, Merit) {
    let problem = whole.problem;
    let keepers = |place| {
        problem
            .keepers()
            .at(place)
            .iter()
            .copied()
            .filter(move |dish| whole.domains[dish.index()][place])
    };
    let mut locks = Vec::new();
    let mut most_kept = 0;
    let day = |place: usize| place / problem.rules.width();
    let mut is_free = vec![false; problem.days as usize + reach];
    for first in (0..whole.places()).filter(|&place| problem.course_at(place).1.start == place) {
        let places = problem.course_at(first).1;
        let mut dishes: Vec<DishId> = places.clone().flat_map(keepers).collect();
        dishes.sort_unstable();
        // Only the filler can keep more than one place.
        dishes.dedup_by(|a, b| a == b && Some(*a) != problem.filler());
        let open = places.clone().filter(|&place| keepers(place).next().is_some());
        let most = open.count().min(dishes.len());
        most_kept += most as i64;
        if most == places.len() {
            locks.extend(places.flat_map(|place| keepers(place).map(move |dish| (place, dish))));
        } else if reach > 0 {
            is_free[(day(first) + 1).saturating_sub(reach)..day(first) + reach].fill(true);
        }
    }
    locks.retain(|it| !is_free[day(it.0)]);
    (whole.with_only(&locks), ceiling.with(Aim::Kept, most_kept - 1, ceiling))
}

/// Whether some place has many more dishes than `length`.
fn is_worth_a_shortlist(whole: &Calendar, length: usize) -> bool {
    let dishes = |place: usize| whole.domains.iter().filter(|domain| domain[place]).count();
    whole.domains.len() > LONG * length && whole.kinds().any(|place| dishes(place) > LONG * length)
}

/// Promise is gain, and then a low cost. Under a budget, it is the product of a dish's ranks in both.
fn shortlisted<'a>(whole: &Calendar<'a>, length: usize) -> Calendar<'a> {
    let problem = whole.problem;
    let worth = |dish: DishId| Worth {
        gain: gain(problem.fade(dish), 0),
        cost: problem.dish(dish).cost.thousandths() as i64,
    };
    let mut dishes: Vec<DishId> = problem.dishes().map(|it| it.0).collect();
    dishes.sort_by_cached_key(|&dish| Reverse(Merit::from(worth(dish))));
    if !problem.affords_any_menu() {
        let mut ranked: Vec<(usize, DishId)> = (1..).zip(dishes).collect();
        ranked.sort_by_key(|it| worth(it.1).cost);
        ranked.iter_mut().zip(1..).for_each(|(it, rank)| it.0 *= rank);
        ranked.sort_unstable();
        dishes = ranked.into_iter().map(|it| it.1).collect();
    }
    let is_demanded =
        |(id, dish): (_, &Dish)| dish.min_servings > 0 || Some(id) == problem.filler();
    let mut is_listed: Vec<bool> = problem.dishes().map(is_demanded).collect();
    for place in whole.kinds() {
        let allowed = dishes.iter().filter(|dish| whole.domains[dish.index()][place]);
        allowed.take(length).for_each(|dish| is_listed[dish.index()] = true);
    }
    let mut part = whole.clone();
    part.domains.iter_mut().zip(is_listed).filter(|it| !it.1).for_each(|it| it.0.clear());
    part
}
