//! Looks among the menus that are as good as a given one for those that keep the most days of the
//! previous menu.

use std::collections::BTreeSet;
use std::mem::take;

use super::days::{Aim, DayTree, Grain};
use super::families::{Equals, Families};
use super::local;
use super::rules::Calendar;
use crate::model::{DishId, Plan, Problem};
use crate::solver::knapsack::{Span, Worth};
use crate::solver::meter::{Halt, Meter};

/// The search takes half the steps of a proof, within these. They are too few to need a
/// supervisor, and without one the result is the same on every machine.
const STEPS: [u64; 2] = [2_500_000, 25_000_000];
/// The steps for each day of the local search. Tuned.
const LOCAL_SEARCH: u64 = 2_000;

struct Keeper<'a> {
    problem: &'a Problem,
    menu: Vec<DishId>,
    worth: Worth,
}

/// `menu` keeps the rules. So does the result, which gains no less and costs no more.
pub(crate) fn keep(
    problem: &Problem,
    menu: Vec<DishId>,
    proof_steps: u64,
    max_bytes: usize,
) -> Vec<DishId> {
    let steps = (proof_steps / 2).clamp(STEPS[0], STEPS[1]);
    let mut go_on = |_| true;
    let meter = &mut Meter::new(max_bytes, &mut go_on);
    let mut keeper = Keeper { problem, worth: Worth::of(&Plan::score(problem, &menu)), menu };
    // However that ends, the keeper has the best so far.
    let _ = meter.turn(steps, |meter| {
        let Ok(calendar) = Calendar::of(problem, keeper.worth.cost, meter)? else {
            return Ok(());
        };
        let calendar = Calendar { wish: &problem.rules.previous, ..calendar };
        let result = keeper.search(&calendar, meter);
        keeper.menu = local::spread_out(&calendar, take(&mut keeper.menu));
        result
    });
    keeper.menu
}

impl Keeper<'_> {
    fn kept(&self, menu: &[DishId]) -> i64 {
        self.problem.rules.previous.iter().zip(menu).filter(|it| *it.0 == Some(*it.1)).count()
            as i64
    }

    fn offer(&mut self, menu: Vec<DishId>) {
        let plan = Plan::score(self.problem, &menu);
        let Worth { cost, gain } = Worth::of(&plan);
        let is_as_good = gain >= self.worth.gain && cost <= self.worth.cost;
        if is_as_good
            && self.kept(&menu) > self.kept(&self.menu)
            && plan.violations(self.problem).is_empty()
        {
            self.menu = menu;
        }
    }

    fn search(&mut self, calendar: &Calendar, meter: &mut Meter) -> Result<(), Halt> {
        let (previous, found) = (&self.problem.rules.previous, self.menu.clone());
        let dishes: BTreeSet<DishId> = previous.iter().flatten().chain(&found).copied().collect();
        // Only the local search is quick enough for a long plan.
        let steps = (meter.steps_left() / 4).min(LOCAL_SEARCH * found.len() as u64);
        for pools_equals in [true, false] {
            meter.spend(found.len() * dishes.len())?;
            let patched = local::patched(calendar, &found, &dishes, pools_equals);
            self.offer(local::mend(calendar, &patched, steps / 2, meter)?);
        }
        self.offer(local::mend(calendar, &self.menu, 2 * steps, meter)?);

        // Each dish is a family of its own here, since the previous menu tells equal ones apart.
        let alone = |&dish: &DishId| vec![Equals { dishes: vec![dish], labels: 3 }];
        let kinds: Vec<_> = dishes.iter().map(alone).collect();
        let families = Families::of(calendar, &kinds, meter)?;
        // The same servings first, among which the tree finds its way far sooner.
        let same = families.list.iter().map(|family| {
            let count = self.menu.iter().filter(|&&dish| dish == family.dishes[0]).count();
            family.servings.and(Span::at_most(count as i64))
        });
        for servings in [same.collect(), families.limits()] {
            let mut tree = DayTree::new(
                (calendar, &families),
                &servings,
                previous,
                (Aim::Kept, Grain::DAYS),
                meter,
            )?;
            let least = |it: &Self| [it.worth.gain, -it.worth.cost, it.kept(&it.menu) + 1];
            while let Some(order) = tree.next(least(self), meter)? {
                self.menu = families.menu(&order);
            }
        }
        Ok(())
    }
}
