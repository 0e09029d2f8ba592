//! Local searches on the places themselves. They prove nothing. [`weighting`] finds good menus,
//! and the others put given servings in order, which the [`ledger`] checks.

mod days;
mod draft;
mod ledger;
mod weighting;
mod windows;

use fastrand::Rng;

pub(super) use self::days::order_days;
pub(super) use self::draft::draft;
use self::ledger::Ledger;
pub(super) use self::weighting::LocalSearch;
use super::rules::Calendar;
use super::schedule::Standing;
use crate::model::{DishId, Keepers};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::servings::{limits, worth};
use crate::solver::order::{self, Neighbours, Penalty, Timetable};

/// What it takes to count a menu into a [`Ledger`].
fn ledger_steps(calendar: &Calendar) -> usize {
    calendar.places() * (40 + 20 * calendar.sums.len())
}

/// Whether `menu` keeps the calendar's rules. The budget is not looked at.
pub(super) fn is_kept_by(calendar: &Calendar, menu: &[DishId]) -> bool {
    let problem = calendar.problem;
    let servings = order::servings(problem, menu);
    let mut dishes = problem.dishes.iter().zip(servings);
    calendar.allows(menu)
        && dishes.all(|(dish, servings)| limits(dish).contains(servings.into()))
        && Ledger::timetable(calendar, &Keepers::NONE, menu).penalty().breaches == 0
}

/// Looks for an order in which the menu's servings earn `gain`, and offers it. Returns the nearest
/// that it came.
pub(super) fn arrange(
    calendar: &Calendar,
    menu: &[DishId],
    gain: i64,
    steps: u64,
    standing: &mut Standing,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Vec<Option<DishId>>, Halt> {
    meter.spend(ledger_steps(calendar))?;
    let full: i64 = menu.iter().map(|&dish| worth(calendar.problem.dish(dish), 1, 2).gain).sum();
    let goal = Penalty { loss: full - gain, ..Penalty::default() };
    let (menu, penalty) = Ledger::timetable(calendar, &Keepers::NONE, menu).search_while(
        goal,
        steps as usize,
        rng,
        |it| meter.spend(it),
    )?;
    if penalty.breaches == 0 {
        standing.offer(&menu);
    }
    Ok(menu.into_iter().map(Some).collect())
}

/// Looks for an order of the menu's servings that keeps the rules and is near the previous menu.
/// It may break them still.
pub(super) fn mend(
    calendar: &Calendar,
    keepers: &Keepers,
    menu: &[DishId],
    steps: u64,
    meter: &mut Meter,
) -> Result<Vec<DishId>, Halt> {
    meter.spend(ledger_steps(calendar))?;
    let mut timetable = Ledger::timetable(calendar, keepers, menu);
    let rng = &mut Rng::with_seed(0);
    Ok(timetable.search_while(Penalty::default(), steps as usize, rng, |it| meter.spend(it))?.0)
}

/// The same servings, with no less gain, no fewer places kept, a wider gap and fewer clashes, as far
/// as a short search finds. `menu` keeps the rules, and so does the result.
pub(super) fn spread_out(
    calendar: &Calendar,
    keepers: &Keepers,
    mut menu: Vec<DishId>,
) -> Vec<DishId> {
    let problem = calendar.problem;
    let steps = order::parting_steps(menu.len());
    let mut ledger = Ledger::of(calendar, keepers, &menu);
    let goal = Timetable::new(&menu, ledger.clone(), None).penalty();
    let mut gap = problem.rules.min_gap;
    let mut too_wide = order::widest(problem, &menu) + 1;
    while gap + 1 < too_wide {
        let wider = gap.midpoint(too_wide);
        match Timetable::new(&menu, ledger.widened(wider), None).search(goal, steps) {
            (order, penalty) if penalty <= goal => {
                ledger.recount(&menu, &order);
                (menu, gap) = (order, wider);
            }
            _ => too_wide = wider,
        }
    }
    let neighbours = Neighbours::of(problem, menu.iter().copied());
    Timetable::new(&menu, ledger.widened(gap), Some(&neighbours)).search(goal, steps).0
}
