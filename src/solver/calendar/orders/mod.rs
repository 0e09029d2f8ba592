//! Searches on the days themselves. They prove nothing, and the [`tally`] checks all that they
//! find.

mod anneal;
mod draft;
mod tally;

pub(super) use self::anneal::Annealer;
pub(super) use self::draft::draft;
use self::tally::Tally;
use super::offer::Kinds;
use crate::model::{DishId, Problem};
use crate::solver::order::{self, Neighbours, Timetable};

/// Under the gap that the rules ask for.
pub(super) fn timetable<'a>(
    problem: &'a Problem,
    kinds: &'a Kinds,
    menu: &[DishId],
) -> Timetable<'a, Tally<'a>> {
    Timetable::new(
        menu,
        problem.rules.min_gap as usize,
        Tally::of(problem, kinds, menu, Vec::new()),
        None,
    )
}

/// The same servings, with no less gain, a wider gap and fewer clashes, as far as a short search
/// finds. `menu` keeps the rules, and so does the result.
pub(super) fn spread_out(problem: &Problem, kinds: &Kinds, mut menu: Vec<DishId>) -> Vec<DishId> {
    let (steps, last_cooked) = (order::parting_steps(menu.len()), problem.last_cooked());
    let goal = timetable(problem, kinds, &menu).penalty();
    let search = |menu: &[DishId], gap: usize, neighbours| {
        let first_days = last_cooked.iter().map(|&last| gap.saturating_add_signed(last as isize));
        let tally = Tally::of(problem, kinds, menu, first_days.collect());
        Timetable::new(menu, gap, tally, neighbours).search(goal, steps)
    };
    let (mut gap, mut too_wide) =
        (problem.rules.min_gap as usize, order::widest(problem, &menu) + 1);
    while gap + 1 < too_wide {
        let wider = gap.midpoint(too_wide);
        match search(&menu, wider, None) {
            (order, penalty) if penalty <= goal => (menu, gap) = (order, wider),
            _ => too_wide = wider,
        }
    }
    search(&menu, gap, Some(&Neighbours::of(problem, menu.iter().copied()))).0
}
