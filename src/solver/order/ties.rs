//! Chooses among dishes of equal worth that the rules tell apart: so that more of the list is used,
//! and as the seed says.

use std::cmp::Reverse;

use crate::model::{DishId, Problem};
use crate::solver::control::trial::Trial;
use crate::solver::outcome::merit::Merit;

/// The steps that all tries may take. No limit interrupts them.
const STEPS: usize = 2_000_000;
/// The most places in which a dish is tried, each time that it is to get one more serving.
const PLACES_TRIED: usize = 12;

struct TieBreak<'a> {
    trial: Trial<'a>,
    merit: Merit,
    menu: Vec<DishId>,
    /// By dish.
    servings: Vec<u32>,
    tries: usize,
}

/// A menu of the same merit that keeps the rules too. `None` if it is `menu`.
pub(crate) fn break_ties(trial: Trial, menu: &[DishId]) -> Option<Vec<DishId>> {
    let problem = trial.problem;
    let mut search = TieBreak {
        trial,
        merit: Merit::of(problem, menu),
        menu: menu.to_vec(),
        servings: super::servings(problem, menu),
        tries: STEPS / problem.review_steps(menu.len()),
    };
    let worth = |&dish: &DishId| (problem.dish(dish).cost, problem.fade(dish));
    let mut served = Vec::from_iter(menu.iter().map(worth));
    served.sort_unstable();
    served.dedup();
    let is_rival =
        |dish: &DishId| may_be_served(problem, *dish) && served.binary_search(&worth(dish)).is_ok();
    let mut dishes = Vec::from_iter(problem.dishes().map(|it| it.0).filter(is_rival));
    dishes.sort_by_cached_key(|&dish| {
        (worth(&dish), problem.history.last_cooked(dish), problem.precedence(dish))
    });
    for equals in dishes.chunk_by(|a, b| worth(a) == worth(b)).filter(|it| it.len() > 1) {
        if problem.aims.seed.is_some() {
            search.redraw(equals);
        }
        while search.level(equals) {}
    }
    (search.menu != menu).then(|| problem.lowered(problem.raised(&search.menu)))
}

fn may_be_served(problem: &Problem, dish: DishId) -> bool {
    Some(dish) != problem.filler() && problem.most_servings(dish) > 0
}

impl TieBreak<'_> {
    /// Replaces each of the `equals` by an unserved one that stands before it.
    fn redraw(&mut self, equals: &[DishId]) {
        let served = equals.iter().enumerate().filter(|it| self.servings[it.1.index()] > 0);
        let mut served = Vec::from_iter(served.rev());
        let unserved = equals.iter().enumerate().filter(|it| self.servings[it.1.index()] == 0);
        for (position, &new) in Vec::from_iter(unserved) {
            let later = served.iter().take_while(|it| it.0 > position);
            let replaced = later.take(self.tries).position(|&(_, &old)| {
                let places = (0..self.menu.len()).filter(|&place| self.menu[place] == old);
                self.try_in(&Vec::from_iter(places), new)
            });
            replaced.into_iter().for_each(|index| _ = served.remove(index));
        }
    }

    /// Gives each of the `equals` a serving of one that has at least two more, the rarest first.
    /// Returns whether any has moved.
    fn level(&mut self, equals: &[DishId]) -> bool {
        let problem = self.trial.problem;
        let mut members = equals.to_vec();
        members.sort_unstable();
        let is_member = |&place: &usize| members.binary_search(&self.menu[place]).is_ok();
        let places = Vec::from_iter((0..self.menu.len()).filter(is_member));
        let mut rarest_first = equals.to_vec();
        rarest_first.sort_by_key(|dish| self.servings[dish.index()]);
        let mut has_moved = false;
        for new in rarest_first {
            let servings = |place: usize| self.servings[self.menu[place].index()];
            let own = self.servings[new.index()];
            let mut donors =
                Vec::from_iter(places.iter().copied().filter(|&it| servings(it) > own + 1));
            if donors.is_empty() || self.tries == 0 {
                break;
            }
            donors.retain(|&place| problem.may_stand_in_course(new, place));
            // A dish that weighs the same in every rule is the likeliest to fit.
            donors.sort_by_key(|&place| {
                let is_unlike = problem.weighs_like(self.menu[place]) != problem.weighs_like(new);
                (is_unlike, Reverse(servings(place)))
            });
            self.tries -= 1;
            has_moved |= donors.iter().take(PLACES_TRIED).any(|&place| self.try_in(&[place], new));
        }
        has_moved
    }

    /// Puts `new` in these places, if that keeps the rules and the merit.
    fn try_in(&mut self, places: &[usize], new: DishId) -> bool {
        let Some(tries) = self.tries.checked_sub(1) else { return false };
        self.tries = tries;
        let mut menu = self.menu.clone();
        places.iter().for_each(|&place| menu[place] = new);
        let is_as_good =
            self.trial.is_kept_by(&menu) && Merit::of(self.trial.problem, &menu) == self.merit;
        if is_as_good {
            self.servings = super::servings(self.trial.problem, &menu);
            self.menu = menu;
        }
        is_as_good
    }
}
