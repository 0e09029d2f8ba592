//! A problem that is valid by construction.

use super::range::{BENEFIT, BUDGET, COST, DAYS, DISHES};
use crate::model::aims::Aims;
use crate::model::refusal::{Faults, InvalidProblem, Location};
use crate::model::rules::{History, Rules};
use crate::model::stated::StatedMenu;
use crate::model::values::{Count, Dish, DishId, Money, Phrase};

/// Days to fill, a budget and dishes. Every value is in range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) days: u32,
    pub(crate) budget: Money,
    pub(crate) dishes: Vec<Dish>,
    pub(crate) history: History,
    /// Only a [`VariedProblem`](super::VariedProblem) has any.
    pub(crate) rules: Rules,
    pub(crate) aims: Aims,
}

impl Problem {
    /// Takes 1 to 10,000 days and dishes, a budget up to 10¹², costs up to 10⁹ and benefits up
    /// to 10⁷.
    ///
    /// # Errors
    /// A value is out of range, a benefit has a fourth decimal as that of a [`Plan`](crate::Plan) can,
    /// or the serving rules cannot fill the days at any price.
    pub fn new(days: u32, budget: Money, dishes: Vec<Dish>) -> Result<Self, InvalidProblem> {
        if !BUDGET.holds_thousandths(budget.thousandths()) {
            return Err(InvalidProblem::new(Location::Budget, BUDGET.refuse(budget)));
        }
        let problem = Self::in_range(days, budget, dishes)?;
        problem.check_servings()?;
        Ok(problem)
    }

    /// Takes any budget, and leaves it to the solver to find out whether there is a menu.
    pub(crate) fn in_range(
        days: u32,
        budget: Money,
        dishes: Vec<Dish>,
    ) -> Result<Self, InvalidProblem> {
        let refuse = |place, why| Err(InvalidProblem::new(place, why));
        if !DAYS.holds(days.into()) {
            return refuse(Location::Days, DAYS.refuse(days));
        }
        if !DISHES.holds(dishes.len() as u64) {
            return refuse(Location::Dishes, DISHES.refuse(dishes.len()));
        }
        for (index, dish) in dishes.iter().enumerate() {
            check(DishId::from_index(index), dish)?;
        }
        Ok(Self {
            days,
            budget,
            dishes,
            history: History::default(),
            rules: Rules::NONE,
            aims: Aims::usual(),
        })
    }

    pub(super) fn check_servings(&self) -> Result<(), InvalidProblem> {
        let sum =
            |part: fn(&Dish) -> u32| self.dishes.iter().map(|it| u64::from(part(it))).sum::<u64>();
        let least = sum(|it| it.min_servings);
        let most = sum(|it| it.max_servings);
        let places = self.places() as u32;
        let room = Count(places, if self.has_courses() { "serving" } else { "day" });
        let why = if least > places.into() {
            format!("min_servings add up to {least}, more than the {room} to plan")
        } else if most < places.into() {
            format!("max_servings add up to {most}, fewer than the {room} to plan")
        } else {
            return Ok(());
        };
        Err(InvalidProblem::new(Location::Dishes, Phrase::from(why).citing(Location::Dishes)))
    }

    /// Continues from the dishes cooked just before day 1, given by number, oldest first.
    /// They cost nothing and use up no servings.
    ///
    /// # Errors
    /// A number names no dish.
    pub fn with_history(self, numbers: &[u32]) -> Result<Self, InvalidProblem> {
        self.with_past_days(numbers.iter().copied().map(Some))
    }

    /// As [`with_history`](Self::with_history), with `None` for a day on which none of these
    /// dishes was cooked.
    ///
    /// # Errors
    /// A number names no dish.
    pub fn with_past_days(
        self,
        days: impl IntoIterator<Item = Option<u32>>,
    ) -> Result<Self, InvalidProblem> {
        let mut faults = Faults::default();
        let history = StatedMenu::of_days(days).renamed(|it| {
            faults.dish(it.dish, self.dishes.len(), Location::Entry("history", it.day as usize))
        });
        faults.into_result()?;
        Ok(Self { history: History::of(&history, self.dishes.len()), ..self })
    }

    /// Whether the budget would pay for the dearest dish in every place.
    pub(crate) fn affords_any_menu(&self) -> bool {
        let most = self.budget.thousandths() / self.places() as u64;
        self.dishes.iter().all(|dish| dish.cost.thousandths() <= most)
    }

    pub(crate) fn dish(&self, id: DishId) -> &Dish {
        &self.dishes[id.index()]
    }

    pub(crate) fn dishes(&self) -> impl Iterator<Item = (DishId, &Dish)> {
        self.dishes.iter().enumerate().map(|(index, dish)| (DishId::from_index(index), dish))
    }
}

fn check(id: DishId, dish: &Dish) -> Result<(), InvalidProblem> {
    let Dish { cost, benefit, min_servings: min, max_servings: max } = *dish;
    let refuse = |field, why| Err(InvalidProblem::new(Location::Dish(id, field), why));
    if !COST.holds_thousandths(cost.thousandths()) {
        refuse("cost", COST.refuse(cost))
    } else if !BENEFIT.holds_thousandths(benefit.half_thousandths().div_ceil(2)) {
        refuse("benefit", BENEFIT.refuse(benefit))
    } else if !benefit.half_thousandths().is_multiple_of(2) {
        refuse("benefit", format!("benefit is {benefit}, but must have at most 3 decimals"))
    } else if min > max {
        refuse("min_servings", format!("min_servings {min} exceeds max_servings {max}"))
    } else {
        Ok(())
    }
}
