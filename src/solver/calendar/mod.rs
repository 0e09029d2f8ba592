//! Solves under calendar rules.
//!
//! The [`searches`] read the same [`rules`], and the [`schedule`] gives them turns. The [`master`]
//! proves most plans at once, and the [`local`] search finds good menus, as does a [`part`] of a few days. A [`complete`] search can
//! prove any plan by itself.
//!
//! A place is what one dish fills. With courses, a day has several.

mod ceiling;
mod complete;
mod families;
mod local;
mod master;
mod part;
mod previous;
mod rules;
mod schedule;
mod searches;

pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::schedule::Standing;
use super::control::meter::{Halt, Meter};
use super::control::trial::Trial;
use super::control::witness;
use super::counting::knapsack::Relaxation;
use super::counting::servings::{self, Binding};
use super::order;
use super::outcome::merit::{Aim, Merit};
use super::outcome::{Finding, Verdict};
use crate::model::{DishId, Keepers};
use crate::solver::numbers::Worth;

/// `known` keeps the rules and the budget, and `start` need not. `patience` is as for [`schedule::run`].
pub(super) fn search(
    trial: Trial,
    known: Option<&[DishId]>,
    start: Option<&[DishId]>,
    patience: u64,
    meter: &mut Meter,
) -> Finding {
    let problem = trial.problem;
    let budget = Worth::budget(problem);
    let Some(ceiling) = first_bound(trial, budget, meter) else {
        return Finding { verdict: Ok(Verdict::EXHAUSTED), menu: None, bound: None };
    };
    let mut standing = Standing::new(problem, budget, ceiling);
    standing.tolerance = problem.aims.tolerance;
    standing.apply_tolerance(meter.steps());
    if let Some(most) = trial.most_changes {
        standing.demand_kept(i64::from(problem.most_changes()) - i64::from(most));
    }
    standing.witness = witness::of(trial).restated(|menu| Some(Merit::of(problem, menu)));
    known.inspect(|menu| standing.offer(menu));
    let result = match standing.is_done() && !problem.aims.spreads {
        true => Ok(()),
        false => narrow_and_improve(trial, start, patience, &mut standing, meter),
    };
    let verdict = result.map(|()| match standing.is_proved() {
        true => Verdict::Exhausted { void_place: standing.void_place },
        false => Verdict::NearEnough,
    });
    let bound = match (standing.bound, standing.cutoff) {
        _ if standing.menu.is_none() && standing.is_proved() => None,
        // A bound on the gain of menus that keep more says nothing of those that keep as much as this one.
        (Some(bound), Some(cutoff)) if cutoff[Aim::Kept] < bound[Aim::Kept] => {
            Some(bound.with(Aim::Kept, bound[Aim::Kept], ceiling))
        }
        (bound, _) => bound,
    };
    Finding { verdict, menu: standing.menu, bound }
}

/// The [`ceiling`], with what the repeat rule and the trial take off it. `None` if not even then there is
/// a menu.
fn first_bound(trial: Trial, budget: i64, meter: &mut Meter) -> Option<Merit> {
    let problem = trial.problem;
    let mut ceiling = ceiling::ceiling(problem);
    if problem.has_streaks() {
        let knapsack = servings::cut(problem, Binding::NONE).0.into_knapsack(budget);
        let gain = Relaxation::of(&knapsack, meter).ok()?.bound(budget);
        ceiling[Aim::Gain] = ceiling[Aim::Gain].min(gain);
    }
    let most_kept = problem.most_changes() - trial.least_changes;
    ceiling[Aim::Kept] = ceiling[Aim::Kept].min(most_kept.into());
    Some(ceiling)
}

/// Returns `Ok` once the standing is done.
fn narrow_and_improve(
    trial: Trial,
    start: Option<&[DishId]>,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let problem = trial.problem;
    let mut calendar = match Calendar::of(trial, standing.budget, witness::of(trial), meter)? {
        Ok(calendar) => calendar,
        Err(void_place) => {
            standing.void_place = Some(void_place);
            standing.rule_out_all();
            return Ok(());
        }
    };
    calendar.start = start;
    let result = match standing.is_done() {
        true => Ok(()),
        false => meter.holding(calendar.bytes, |meter| {
            searches::improve(&calendar, patience, standing, meter)
        }),
    };
    if problem.aims.spreads
        && !problem.is_edit()
        && let Some(menu) = standing.menu.as_mut()
    {
        *menu = polished(trial, &calendar, menu);
    }
    result
}

/// A menu of the same merit that uses more of the list, and whose repeats stand further apart.
fn polished(trial: Trial, calendar: &Calendar, menu: &[DishId]) -> Vec<DishId> {
    let spread = |menu: Vec<DishId>| {
        let even = order::in_even_streaks(trial.problem, &menu);
        let even = even.filter(|it| local::is_kept_by(calendar, it));
        local::spread_out(calendar, &Keepers::NONE, even.unwrap_or(menu))
    };
    let menu = spread(order::break_ties(trial, menu).unwrap_or_else(|| menu.to_vec()));
    // The new order may have room for a dish that the old one kept out.
    order::break_ties(trial, &menu).map_or(menu, spread)
}
