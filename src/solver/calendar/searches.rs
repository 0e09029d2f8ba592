//! Which searches a calendar gets, and the time of each.

use super::complete::{Aggregation, Descent, Kinds, LARGEST_TRAY};
use super::families::{self, Families};
use super::local::LocalSearch;
use super::master::Master;
use super::part::{Intact, Sweep};
use super::rules::Calendar;
use super::schedule::Standing;
use super::schedule::{self, Contender};
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};

// All are tuned. Each other search has one quantum of a round.
const TRAYS_QUANTA: f64 = 2.5;
/// Where days are pooled: the quanta of trays, of the local search, and of the master.
const POOLED_QUANTA: [f64; 3] = [6.0, 3.0, 0.3];
/// The tree has this while its program is small. It has half of it where the variables times the
/// cells are `HALF_SIZE`, and next to nothing at twice that.
const TREE_QUANTA: f64 = 2.0;
const HALF_SIZE: f64 = 2e5;
/// Without trays, the local search seldom leaves the sweep anything to find.
const SWEEP_WITHOUT_TRAYS: f64 = 0.25;
/// Trays are slow to give a first menu, so these quanta go to the local search and the sweep first.
const OPENINGS: [f64; 2] = [1.0, 4.0];
/// The same where a tray has several days, which the sweep would draft one at a time.
const OPENINGS_OF_LONG_TRAYS: [f64; 2] = [0.25, 0.0];

/// Which of the menus a calendar has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Whole,
    Part,
    /// A part of the best menu, on which the local search has had its turns already.
    PartOfMenu,
}

/// Returns `Ok` once the standing is done. `patience` is as for [`schedule::run`].
pub(super) fn improve(
    calendar: &Calendar,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    run(calendar, Extent::Whole, patience, standing, meter)
}

/// The same for a calendar that is itself a part of the menus.
pub(super) fn improve_part(
    part: &Calendar,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let extent = if standing.menu.is_some() { Extent::PartOfMenu } else { Extent::Part };
    run(part, extent, u64::MAX, standing, meter)
}

fn run(
    calendar: &Calendar,
    extent: Extent,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let families = &Families::of(calendar, &families::needed(calendar), meter)?;
    if families.list.iter().any(|family| family.servings.is_empty()) {
        standing.rule_out_all();
        return Ok(());
    }
    let tray = tray_size(calendar);
    let problem = calendar.problem;
    // In an edit no two days are alike, and a part has too few for pooling to pay.
    let may_pool = extent == Extent::Whole && !problem.is_edit() && Mechanism::Pooling.is_on();
    let kinds = (may_pool && tray == Some(problem.rules.width())).then(|| Kinds::of(calendar));
    let kinds = kinds.as_ref().filter(|it| it.list.len() < problem.days as usize);
    meter.holding(families.bytes(), |meter| {
        schedule::run(
            contenders(calendar, families, tray, kinds, extent),
            patience,
            standing,
            meter,
        )
    })
}

/// In the order of their first turns. None is built before its first, since a large one must not keep
/// the others waiting.
fn contenders<'a>(
    calendar: &'a Calendar,
    families: &'a Families,
    tray: Option<usize>,
    kinds: Option<&'a Kinds>,
    extent: Extent,
) -> Vec<Contender<'a>> {
    let problem = calendar.problem;
    let is_whole = extent == Extent::Whole;
    let width = problem.rules.width();
    let cell = if problem.is_edit() { width } else { tray.unwrap_or(width) };
    let openings = match tray {
        _ if !is_whole || problem.is_edit() => [0.0; 2],
        Some(places) if places == width => OPENINGS,
        Some(_) => OPENINGS_OF_LONG_TRAYS,
        None => [0.0; 2],
    };

    let [by_trays, by_local, by_master] =
        if kinds.is_some() { POOLED_QUANTA } else { [TRAYS_QUANTA, 1.0, 1.0] };
    let mut all = Vec::new();
    if tray.is_some() {
        let aggregation = kinds.map_or(Aggregation::Blocks(cell), Aggregation::Kinds);
        let trays = Descent::new(calendar, families, aggregation, tray);
        all.push(Contender::new(Mechanism::Trays, by_trays, trays));
    }
    // It chooses servings without their days, so it cannot count changes.
    if !problem.is_edit() {
        all.push(Contender::new(Mechanism::Master, by_master, Master::new(calendar, families)));
    }
    if extent != Extent::PartOfMenu {
        let local =
            Contender::new(Mechanism::LocalSearch, by_local, LocalSearch::new(calendar, families));
        // A menu to start from is often mended at once.
        all.insert(
            if calendar.start.is_some() { 0 } else { all.len() },
            local.opening(openings[0]),
        );
    }
    // And most edits are proved in their part.
    if is_whole && problem.is_edit() {
        all.insert(0, Contender::new(Mechanism::Intact, 1.0, Intact::of(calendar, improve_part)));
    }
    if is_whole && problem.days > 1 {
        let quanta = if tray.is_some() { 1.0 } else { SWEEP_WITHOUT_TRAYS };
        let sweep = Contender::new(Mechanism::Sweep, quanta, Sweep::of(calendar, improve_part));
        all.push(sweep.opening(openings[1]));
    }
    if tray.is_none() || !Mechanism::Trays.is_on() {
        let tree = Descent::new(calendar, families, Aggregation::Blocks(cell), None);
        all.push(Contender::new(Mechanism::Tree, tree_quanta(calendar, families, cell), tree));
    }
    all
}

fn tree_quanta(calendar: &Calendar, families: &Families, cell: usize) -> f64 {
    let cells = calendar.cells(cell).len() as f64;
    let choices = families.choices().saturating_sub(calendar.locks.count_ones(..));
    let variables = choices as f64 * cells / calendar.places() as f64;
    let size = variables * cells / HALF_SIZE;
    TREE_QUANTA / (1.0 + size * size * size * size)
}

/// The places of the shortest block of a total that trays can fill.
fn tray_size(Calendar { problem, periods, .. }: &Calendar) -> Option<usize> {
    let sizes = periods.iter().map(|&days| days.min(problem.days) as usize * problem.rules.width());
    sizes.filter(|places| (2..=LARGEST_TRAY).contains(places)).min()
}
