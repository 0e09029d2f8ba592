//! Which searches a calendar gets, and the share of each.

use super::complete::Descent;
use super::complete::Grain;
use super::complete::LARGEST_TRAY;
use super::families::{self, Families};
use super::local::LocalSearch;
use super::master::Master;
use super::part::PartSearch;
use super::rules::Calendar;
use super::schedule::Standing;
use super::schedule::{self, Contender};
use crate::model::Problem;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};

// All are tuned. Each other search has one share of a round.
const TRAYS_SHARE: f64 = 2.5;
/// The tree has this while its program is small. It has half of it where the variables times the
/// cells are `HALF_SIZE`, and next to nothing at twice that.
const TREE_SHARE: f64 = 2.0;
const HALF_SIZE: f64 = 2e5;

/// Returns `Ok` once the standing is done. `patience` is as for [`schedule::run`].
pub(super) fn improve(
    calendar: &Calendar,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    run(calendar, PartSearch::of(calendar, improve_part), patience, standing, meter)
}

/// The same for a calendar that is itself a part of the menus.
pub(super) fn improve_part(
    part: &Calendar,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    run(part, None, u64::MAX, standing, meter)
}

fn run(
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
    // And most edits are proved in their part.
    if let Some(part) = part {
        let position = if problem.is_edit() { 0 } else { all.len() };
        all.insert(position, Contender::new(Mechanism::Part, 1.0, part));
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
