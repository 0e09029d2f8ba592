//! Solves under calendar rules.
//!
//! The [`searches`] read the same [`rules`], and the [`schedule`] gives them turns. The [`master`]
//! proves most plans at once, and the [`local`] search finds good menus. A [`descent`] is complete
//! by itself, through a tree or, under totals by block, through [trays](super::trays).
//!
//! A place is what one dish fills. With courses, a day has several.

mod descent;
mod families;
mod formulation;
mod local;
mod master;
mod part;
mod previous;
mod rules;
mod schedule;
mod searches;
mod standing;

pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::standing::Standing;
use super::control::meter::{Halt, Meter};
use super::control::witness;
use super::knapsack::{Relaxation, Worth};
use super::merit::{Aim, Merit};
use super::outcome::{Finding, Verdict};
use super::servings::{self, Binding};
use crate::model::{DishId, Problem};

/// `known` keeps the rules and the budget, and `start` need not. `patience` is as for [`schedule::run`].
pub(super) fn search(
    problem: &Problem,
    known: Option<&[DishId]>,
    start: Option<&[DishId]>,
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
        false => narrow_and_improve(problem, start, patience, &mut standing, meter),
    };
    let Standing { menu, reached, bound, void_place, .. } = standing;
    // A bound on the gain of menus that keep more says nothing of those that keep as much as this one.
    let bound = bound.map(|bound| match reached {
        Some(reached) if reached[Aim::Kept] < bound[Aim::Kept] => {
            bound.with(Aim::Kept, bound[Aim::Kept], ceiling)
        }
        _ => bound,
    });
    Finding { verdict: result.map(|()| Verdict::Exhausted { void_place }), menu, bound }
}

/// A bound without any rule on tags or days, which takes next to no time or memory. `None` if not
/// even then there is a menu.
fn ceiling(problem: &Problem, budget: i64, meter: &mut Meter) -> Option<Merit> {
    let gain = if !problem.has_runs() {
        let best = problem.dishes().map(|it| families::gain(problem.fade(it.0), 0)).max()?;
        best * problem.places() as i64
    } else {
        let knapsack = servings::cut(problem, Binding::NONE).0.into_knapsack(budget);
        Relaxation::of(&knapsack, meter).ok()?.bound(budget)
    };
    let kept = (0..problem.places()).filter(|&place| problem.kept_by(place).next().is_some());
    Some(Merit::new(kept.count() as i64, Worth { cost: 0, gain }))
}

/// Returns `Ok` once the standing is proved.
fn narrow_and_improve(
    problem: &Problem,
    start: Option<&[DishId]>,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut calendar = match Calendar::of(problem, standing.budget, witness::of(problem), meter)? {
        Ok(calendar) => calendar,
        Err(void_place) => {
            standing.void_place = Some(void_place);
            standing.rule_out_all();
            return Ok(());
        }
    };
    calendar.start = start;
    let result = meter.holding(Calendar::bytes(problem), |meter| {
        searches::improve(&calendar, patience, standing, meter)
    });
    if !problem.is_edit() {
        standing.menu = standing.menu.take().map(|menu| local::spread_out(&calendar, menu));
    }
    result
}
