//! The menus of an edit that keep every course which can be kept. Any other keeps fewer places, so a
//! proof in this part is often the whole proof.

use super::Solve;
use crate::model::DishId;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::{Search, Standing};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::outcome::merit::{Aim, Merit};

// Both are tuned.
/// Each time that the part is solved, it frees days that are this many times as far from the edit,
const WIDENING: usize = 4;
/// for as long as the plan is this many times as long.
const NARROW: usize = 4;

pub(crate) struct Intact<'a> {
    whole: &'a Calendar<'a>,
    /// A course is free if it is nearer than this many days to one that cannot be kept. `None` once
    /// the part has grown too large.
    reach: Option<usize>,
    solve: Solve,
}

impl<'a> Intact<'a> {
    pub(crate) fn of(whole: &'a Calendar, solve: Solve) -> Self {
        Self { whole, reach: Some(0), solve }
    }
}

impl Search for Intact<'_> {
    fn bytes(&self) -> usize {
        0
    }

    /// Each turn starts its part afresh, from the best menu.
    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let days = self.whole.problem.days as usize;
        while !standing.is_done()
            && let Some(reach) = self.reach
        {
            meter.hold(self.whole.bytes)?;
            meter.spend(self.whole.bytes / 16)?;
            let (part, outside) = intact(self.whole, reach, standing.ceiling);
            let mut own = standing.without_menu();
            let result = super::solve(part, self.solve, &mut own, meter);
            own.menu.as_ref().inspect(|menu| standing.offer(menu));
            standing.lower_bound_to(own.bound.max(Some(outside)));
            result?;
            self.reach = Some(tuned(WIDENING * reach.max(1), reach + 1))
                .filter(|wider| tuned(NARROW, 1) * wider < days);
        }
        Ok(())
    }
}

/// The part at this `reach`, and a bound on the other menus: each of those loses a place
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
