//! Solves under calendar rules.
//!
//! The searches read the same [`rules`], and the [`schedule`] gives them turns. The [`master`]
//! proves most plans at once, and the [`local`] search finds good menus. A [`descent`] is complete
//! by itself, through a tree or, under totals by block, through [trays](super::trays).
//!
//! A place is what one dish fills. With courses, a day has several.

mod descent;
mod families;
mod formulation;
mod local;
mod master;
mod previous;
mod rules;
mod schedule;
mod standing;

use self::descent::Descent;
use self::families::Families;
use self::formulation::Grain;
use self::local::Annealer;
use self::master::Master;
pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::schedule::Contender;
use self::standing::Standing;
use super::knapsack::{Relaxation, Worth};
use super::mechanism::Mechanism;
use super::merit::Merit;
use super::meter::{Halt, Meter};
use super::outcome::{Finding, Verdict};
use super::servings::{self, Binding, worth};
use super::trays::LARGEST_TRAY;
use super::witness;
use crate::model::{DishId, Problem};

// All are tuned. The master and the local search each have one share of a round.
const TRAYS_SHARE: f64 = 3.0;
/// The tree has this while its program is small. It has half of it where the variables times the
/// cells are `HALF_SIZE`, and next to nothing at twice that.
const TREE_SHARE: f64 = 6.0;
const HALF_SIZE: f64 = 2e5;

/// `known` keeps the rules and the budget. `patience` is as for [`schedule::run`].
pub(super) fn search(
    problem: &Problem,
    known: Option<&[DishId]>,
    patience: u64,
    meter: &mut Meter,
) -> Finding {
    let budget = Worth::budget(problem);
    let Some(ceiling) = ceiling(problem, budget, meter) else {
        return Finding { verdict: Ok(Verdict::EXHAUSTED), menu: None, bound: None };
    };
    let mut standing = Standing::new(problem, budget, ceiling);
    standing.witness = witness::of(problem).restated(|menu| Some(Merit::of(problem, menu)));
    known.inspect(|menu| standing.offer(menu));
    let result = match standing.is_proved() {
        true => Ok(()),
        false => narrow_and_improve(problem, patience, &mut standing, meter),
    };
    let Standing { menu, bound, void_place, .. } = standing;
    Finding { verdict: result.map(|()| Verdict::Exhausted { void_place }), menu, bound }
}

/// A bound without any rule on tags or days, which takes next to no time or memory. `None` if not
/// even then there is a menu.
fn ceiling(problem: &Problem, budget: i64, meter: &mut Meter) -> Option<Merit> {
    let gain = if problem.has_courses() {
        let best = problem.dishes.iter().map(|dish| worth(dish, 1, 2).gain).max()?;
        best * problem.places() as i64
    } else {
        let knapsack = servings::cut(problem, Binding::NONE).0.into_knapsack(budget);
        Relaxation::of(&knapsack, meter).ok()?.bound(budget)
    };
    Some(Worth { cost: 0, gain }.into())
}

/// Returns `Ok` once the standing is proved.
fn narrow_and_improve(
    problem: &Problem,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let calendar = match Calendar::of(problem, standing.budget, witness::of(problem), meter)? {
        Ok(calendar) => calendar,
        Err(void_place) => {
            standing.void_place = Some(void_place);
            standing.rule_out_all();
            return Ok(());
        }
    };
    let result = meter
        .holding(Calendar::bytes(problem), |meter| improve(&calendar, patience, standing, meter));
    standing.menu = standing.menu.take().map(|menu| local::spread_out(&calendar, menu));
    result
}

/// Returns `Ok` once the standing is proved for the menus of `calendar`.
fn improve(
    calendar: &Calendar,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let families = &Families::of(calendar, &families::needed(calendar), meter)?;
    if families.list.iter().any(|family| family.servings.is_empty()) {
        standing.rule_out_all();
        return Ok(());
    }
    meter.holding(families.bytes(), |meter| {
        schedule::run(contenders(calendar, families), patience, standing, meter)
    })
}

/// In the order of their turns. None is built before its first, since a large one must not keep the
/// others waiting.
fn contenders<'a>(calendar: &'a Calendar, families: &'a Families) -> Vec<Contender<'a>> {
    let tray = tray_size(calendar.problem);
    let cell = tray.unwrap_or(calendar.problem.rules.width());
    let cells = calendar.cells(cell).len() as f64;
    let variables = families.choices() as f64 * cells / calendar.places() as f64;
    let size = variables * cells / HALF_SIZE;

    let descent = |tray| Box::new(Descent::new(calendar, families, Grain { cell, tray }));
    let trays = tray.map(|_| Contender {
        name: Mechanism::Trays,
        share: TRAYS_SHARE,
        search: descent(tray),
    });
    let master = Box::new(Master::new(calendar, families));
    let local = Box::new(Annealer::new(calendar, families));
    let tree = if tray.is_some() { Mechanism::BlockTree } else { Mechanism::Tree };
    let tree_share = TREE_SHARE / (1.0 + size * size * size * size);
    let others = [
        Contender { name: Mechanism::Master, share: 1.0, search: master },
        Contender { name: Mechanism::LocalSearch, share: 1.0, search: local },
        Contender { name: tree, share: tree_share, search: descent(None) },
    ];
    trays.into_iter().chain(others).collect()
}

/// The places of the shortest block of a total that trays can fill.
fn tray_size(problem: &Problem) -> Option<usize> {
    let periods = problem.rules.totals.iter().filter_map(|total| total.per_days);
    let sizes = periods.map(|days| days.min(problem.days) as usize * problem.rules.width());
    sizes.filter(|places| (2..=LARGEST_TRAY).contains(places)).min()
}
