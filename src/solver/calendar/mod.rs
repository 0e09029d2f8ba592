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
mod part;
mod previous;
mod rules;
mod schedule;
mod standing;

use self::descent::Descent;
use self::families::Families;
use self::formulation::Grain;
use self::local::LocalSearch;
use self::master::Master;
use self::part::PartSearch;
pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::schedule::Contender;
use self::standing::Standing;
use super::knapsack::{Relaxation, Worth};
use super::mechanism::Mechanism;
use super::merit::{Aim, Merit};
use super::meter::{Halt, Meter};
use super::outcome::{Finding, Verdict};
use super::servings::{self, Binding};
use super::trays::LARGEST_TRAY;
use super::witness;
use crate::model::{DishId, Problem};

// All are tuned. Each other search has one share of a round.
const TRAYS_SHARE: f64 = 2.0;
/// The tree has this while its program is small. It has half of it where the variables times the
/// cells are `HALF_SIZE`, and next to nothing at twice that.
const TREE_SHARE: f64 = 3.0;
const HALF_SIZE: f64 = 2e5;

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
        improve(&calendar, PartSearch::of(&calendar, improve_part), patience, standing, meter)
    });
    if !problem.is_edit() {
        standing.menu = standing.menu.take().map(|menu| local::spread_out(&calendar, menu));
    }
    result
}

/// Returns `Ok` once the standing is proved for the menus of `calendar`.
fn improve(
    calendar: &Calendar,
    part: Option<PartSearch>,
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
        schedule::run(contenders(calendar, families, part), patience, standing, meter)
    })
}

fn improve_part(part: &Calendar, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
    improve(part, None, u64::MAX, standing, meter)
}

/// In the order of their turns. None is built before its first, since a large one must not keep the
/// others waiting.
fn contenders<'a>(
    calendar: &'a Calendar,
    families: &'a Families,
    part: Option<PartSearch<'a>>,
) -> Vec<Contender<'a>> {
    let problem = calendar.problem;
    let tray = tray_size(problem, families);
    // In an edit, no two days are alike.
    let cell = tray.filter(|_| !problem.is_edit()).unwrap_or(problem.rules.width());
    let descent = |tray| Descent::new(calendar, families, Grain { cell, tray });

    let mut all = Vec::new();
    if tray.is_some() {
        all.push(Contender::new(Mechanism::Trays, TRAYS_SHARE, descent(tray)));
    }
    // It chooses servings without their days, so it cannot count changes.
    if !problem.is_edit() {
        all.push(Contender::new(Mechanism::Master, 1.0, Master::new(calendar, families)));
    }
    // A menu to start from is often mended at once.
    let local = Contender::new(Mechanism::LocalSearch, 1.0, LocalSearch::new(calendar, families));
    all.insert(if calendar.start.is_some() { 0 } else { all.len() }, local);
    if let Some(part) = part {
        all.insert(
            if problem.is_edit() { 0 } else { all.len() },
            Contender::new(Mechanism::Part, 1.0, part),
        );
    }
    let tree = if tray.is_some() { Mechanism::BlockTree } else { Mechanism::Tree };
    all.push(Contender::new(tree, tree_share(calendar, families, cell), descent(None)));
    all
}

fn tree_share(calendar: &Calendar, families: &Families, cell: usize) -> f64 {
    let cells = calendar.cells(cell).len() as f64;
    let choices = families.choices().saturating_sub(calendar.locks.count_ones(..));
    let variables = choices as f64 * cells / calendar.places() as f64;
    let size = variables * cells / HALF_SIZE;
    TREE_SHARE / (1.0 + size * size * size * size)
}

/// The places of the shortest block of a total that trays can fill.
fn tray_size(problem: &Problem, families: &Families) -> Option<usize> {
    let periods = problem.rules.totals.iter().filter_map(|total| total.per_days);
    let sizes = periods.map(|days| days.min(problem.days) as usize * problem.rules.width());
    let credits_fit =
        families.list.iter().all(|it| it.steps() == 0 || it.dishes.len() <= LARGEST_TRAY);
    sizes.filter(|places| credits_fit && (2..=LARGEST_TRAY).contains(places)).min()
}
