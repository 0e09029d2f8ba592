//! A problem that is valid by construction.

use super::range::{BENEFIT, BUDGET, COST, DAYS, DISHES};
use super::{Dish, DishId, InvalidProblem, Money, Place, Rules};

/// Days to fill, a budget and dishes. Every value is in range, and some budget meets the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) days: u32,
    pub(crate) budget: Money,
    pub(crate) dishes: Vec<Dish>,
    /// What was cooked just before day 1, oldest first. `None` is none of `dishes`.
    pub(crate) history: Vec<Option<DishId>>,
    /// Only a [`VariedProblem`](super::VariedProblem) has any.
    pub(crate) rules: Rules,
}

impl Problem {
    /// Takes 1 to 10,000 days and dishes, a budget up to 10¹², costs up to 10⁹ and benefits up
    /// to 10⁷.
    ///
    /// # Errors
    /// A value is out of range, or the serving rules cannot fill the days at any price.
    pub fn new(days: u32, budget: Money, dishes: Vec<Dish>) -> Result<Self, InvalidProblem> {
        let refuse = |place, why| Err(InvalidProblem::new(place, why));
        if !DAYS.holds(days.into()) {
            return refuse(Place::Days, DAYS.refuse(days));
        }
        if !BUDGET.holds_thousandths(budget.thousandths()) {
            return refuse(Place::Budget, BUDGET.refuse(budget));
        }
        if !DISHES.holds(dishes.len() as u64) {
            return refuse(Place::Dishes, DISHES.refuse(dishes.len()));
        }
        let (mut least, mut most) = (0, 0);
        for (index, dish) in dishes.iter().enumerate() {
            check(DishId::from_index(index), dish)?;
            least += u64::from(dish.min_servings);
            most += u64::from(dish.max_servings);
        }
        if least > days.into() {
            let why = format!("min_servings add up to {least}, more than the {days} days to plan");
            return refuse(Place::Dishes, why);
        }
        if most < days.into() {
            let why = format!("max_servings add up to {most}, fewer than the {days} days to plan");
            return refuse(Place::Dishes, why);
        }
        Ok(Self { days, budget, dishes, history: Vec::new(), rules: Rules::NONE })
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
        let identify = |(position, day): (usize, Option<u32>)| {
            day.map(|number| self.identify(number, Place::History(position))).transpose()
        };
        let history = days.into_iter().enumerate().map(identify).collect::<Result<_, _>>()?;
        Ok(Self { history, ..self })
    }

    /// Reads a menu that someone else made. It may break the budget or a rule.
    pub(crate) fn menu(
        &self,
        numbers: impl Iterator<Item = u32> + Clone,
    ) -> Result<Vec<DishId>, InvalidProblem> {
        let length = numbers.clone().count();
        if length != self.days as usize {
            let why = format!("the menu's length is {length}, but days is {}", self.days);
            return Err(InvalidProblem::new(Place::Menu, why));
        }
        numbers.enumerate().map(|(day, it)| self.identify(it, Place::MenuDay(day))).collect()
    }

    fn identify(&self, number: u32, place: Place) -> Result<DishId, InvalidProblem> {
        DishId::numbered(number, self.dishes.len()).map_err(|why| InvalidProblem::new(place, why))
    }

    /// By dish: its last day in the history, where yesterday is -1. Empty if there is no history.
    pub(crate) fn last_cooked(&self) -> Vec<i32> {
        let mut last = vec![i32::MIN; if self.history.is_empty() { 0 } else { self.dishes.len() }];
        for (day, dish) in (i32::MIN..0).rev().zip(self.history.iter().rev()) {
            if let Some(dish) = dish {
                last[dish.index()] = last[dish.index()].max(day);
            }
        }
        last
    }

    /// Whether the budget would pay for the dearest dish on every day.
    pub(crate) fn affords_any_menu(&self) -> bool {
        let most = self.budget.thousandths() / u64::from(self.days);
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
    let refuse = |field, why| Err(InvalidProblem::new(Place::Dish(id, field), why));
    if !COST.holds_thousandths(cost.thousandths()) {
        refuse("cost", COST.refuse(cost))
    } else if !BENEFIT.holds_thousandths(benefit.half_thousandths().div_ceil(2)) {
        refuse("benefit", BENEFIT.refuse(benefit))
    } else if min > max {
        refuse("min_servings", format!("min_servings {min} exceeds max_servings {max}"))
    } else {
        Ok(())
    }
}
