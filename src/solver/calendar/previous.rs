//! Looks among the menus that are as good as a given one for those that keep the most places of the
//! previous menu.

use std::collections::BTreeSet;

use super::complete::Formulation;
use super::families::{Families, Members};
use super::local;
use super::part;
use super::rules::Calendar;
use super::schedule::Standing;
use super::searches::improve_part;
use crate::model::{DishId, Keepers};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::trial::Trial;
use crate::solver::control::witness::Witness;
use crate::solver::numbers::{OpenSpan, Worth};
use crate::solver::outcome::merit::{Aim, Merit};

/// The search takes this part of the steps of the solve,
const SOLVE_PART: u64 = 2;
/// within these, and more for a large problem.
const STEPS: [u64; 2] = [2_500_000, 25_000_000];
/// For each pair of a place and a dish.
const STEPS_A_CHOICE: u64 = 4;
/// Each stage but the last takes at most this part of the steps that are left.
const STAGE_PART: u64 = 2;
/// The steps for each place of the local search. Tuned.
const LOCAL_SEARCH: u64 = 4_000;

struct PreviousSearch<'a> {
    trial: Trial<'a>,
    keepers: Keepers,
    calendar: &'a Calendar<'a>,
    menu: Vec<DishId>,
    worth: Worth,
    /// No menu beats this.
    bound: Merit,
}

/// `menu` keeps the rules. So does the result, which gains no less and costs no more.
pub(crate) fn keep(
    trial: Trial,
    menu: Vec<DishId>,
    bound: Merit,
    solve_steps: u64,
    meter: &mut Meter,
) -> Vec<DishId> {
    let problem = trial.problem;
    let worth = Merit::of(problem, &menu).worth();
    let Ok(Ok(calendar)) = Calendar::of(trial, worth.cost, Witness::NONE, meter) else {
        return menu;
    };
    let keepers = Keepers::of(problem, &problem.aims.previous);
    let steps = (solve_steps / SOLVE_PART).clamp(STEPS[0], STEPS[1])
        + STEPS_A_CHOICE * (menu.len() * problem.dishes.len()) as u64;
    let mut nearest = PreviousSearch { trial, keepers, calendar: &calendar, menu, worth, bound };
    // However that ends, the nearest has the best so far.
    match meter
        .holding(2 * calendar.bytes, |meter| meter.turn(steps, |meter| nearest.search(meter)))
    {
        Ok(_) => local::spread_out(&calendar, &nearest.keepers, nearest.menu),
        Err(_) => nearest.menu,
    }
}

impl PreviousSearch<'_> {
    fn kept(&self, menu: &[DishId]) -> i64 {
        menu.iter().enumerate().filter(|&(place, &dish)| self.keepers.keeps(dish, place)).count()
            as i64
    }

    fn offer(&mut self, menu: Vec<DishId>) {
        let Worth { cost, gain } = Merit::of(self.calendar.problem, &menu).worth();
        let is_as_good = gain >= self.worth.gain && cost <= self.worth.cost;
        if is_as_good
            && self.kept(&menu) > self.kept(&self.menu)
            && self.calendar.allows(&menu)
            && self.trial.is_kept_by(&menu)
        {
            self.menu = menu;
        }
    }

    /// Locks all that survives of the previous menu, and solves the other places.
    fn complete(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let problem = self.calendar.problem;
        let stays = surviving(self.calendar);
        if self.kept(&self.menu) >= stays.len() as i64 {
            return Ok(());
        }
        let locked = self.calendar.with_only(&stays);
        let ceiling = Merit::from(Worth { cost: 0, gain: self.bound[Aim::Gain] });
        let mut standing = Standing::new(problem, self.worth.cost, ceiling);
        standing.demand_more_than(Worth { cost: self.worth.cost + 1, ..self.worth }.into());
        standing.bound = Some(self.bound);
        // The turn may end before the proof, with a menu that is good enough.
        meter.turn(meter.steps_left() / STAGE_PART, |meter| {
            part::solve(locked, improve_part, &mut standing, meter)
        })?;
        standing.menu.into_iter().for_each(|menu| self.offer(menu));
        Ok(())
    }

    fn search(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let calendar = self.calendar;
        let previous = &calendar.problem.aims.previous;
        let dishes: BTreeSet<DishId> =
            previous.iter().flatten().chain(&self.menu).copied().collect();
        // Only the local search is quick enough for a long plan.
        let steps = (meter.steps_left() / STAGE_PART).min(LOCAL_SEARCH * self.menu.len() as u64);
        self.offer(local::mend(calendar, &self.keepers, &self.menu, steps, meter)?);
        self.complete(meter)?;

        // Each dish is a family of its own here, since the previous menu tells equal ones apart.
        let alone = |&dish: &DishId| vec![Members { dishes: vec![dish], labels: 3 }];
        let by_group: Vec<_> = dishes.iter().map(alone).collect();
        let families = Families::of(calendar, &by_group, meter)?;
        // The same servings first, among which the tree finds its way far sooner.
        let same = families.list.iter().map(|family| {
            let count = self.menu.iter().filter(|&&dish| dish == family.dishes[0]).count();
            family.servings.and(OpenSpan::at_most(count as i64))
        });
        for servings in [same.collect(), families.limits()] {
            let mut tree = Formulation::near(calendar, &families, &servings, &self.keepers, meter)?;
            let least =
                |it: &Self| [it.kept(&it.menu) + 1, it.worth.gain, -it.worth.cost].map(Some);
            while let Some(solution) = tree.next(least(self), meter)? {
                self.menu = families.menu(&solution.order);
            }
        }
        Ok(())
    }
}

/// The previous servings that their places, their gaps and their dishes' limits still allow, each with
/// its place.
fn surviving(calendar: &Calendar) -> Vec<(usize, DishId)> {
    let problem = calendar.problem;
    let mut menu = vec![None; calendar.places()];
    let mut servings = vec![0; problem.dishes.len()];
    for (old_place, &dish) in problem.aims.previous.iter().enumerate() {
        let Some(dish) = dish.filter(|&it| servings[it.index()] < problem.dish(it).max_servings)
        else {
            continue;
        };
        let fits = |&place: &usize| {
            let around = problem.gap(dish).around(place, menu.len());
            menu[place].is_none()
                && calendar.domains[dish.index()][place]
                && around.count(&menu, &Some(dish)) == 0
        };
        if let Some(place) = problem.course_at(old_place).1.find(fits) {
            menu[place] = Some(dish);
            servings[dish.index()] += 1;
        }
    }
    menu.into_iter().enumerate().filter_map(|(place, dish)| Some((place, dish?))).collect()
}
