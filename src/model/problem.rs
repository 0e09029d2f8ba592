//! A problem that is valid by construction.

use std::fmt;

use super::range::{BENEFIT, BUDGET, COST, DAYS, DISHES};
use super::{Benefit, Money};

/// Names one dish of a [`Problem`]. It displays as its number, which counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DishId(u16);

impl DishId {
    /// `index` must be a position in a problem's dishes, all of which fit 16 bits.
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u16)
    }

    /// The dish's position in the problem's list, from 0.
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The dish's number, from 1.
    pub fn number(self) -> u32 {
        u32::from(self.0) + 1
    }
}

impl fmt::Display for DishId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

/// Something to cook, with the rules on how often.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dish {
    pub(crate) cost: Money,
    pub(crate) benefit: Benefit,
    pub(crate) min_servings: u32,
    pub(crate) max_servings: u32,
}

impl Dish {
    /// A dish that may be cooked on any number of days.
    pub fn new(cost: Money, benefit: Benefit) -> Self {
        Self { cost, benefit, min_servings: 0, max_servings: u32::MAX }
    }

    /// Cook it on at least this many days.
    #[must_use]
    pub fn min_servings(self, min_servings: u32) -> Self {
        Self { min_servings, ..self }
    }

    /// Cook it on at most this many days.
    #[must_use]
    pub fn max_servings(self, max_servings: u32) -> Self {
        Self { max_servings, ..self }
    }

    fn check(&self, id: DishId) -> Result<(), InvalidProblem> {
        let Self { cost, benefit, min_servings: min, max_servings: max } = *self;
        let refuse = |place, why| Err(InvalidProblem::new(place, format!("dish {id}: {why}")));
        if !COST.holds_thousandths(cost.thousandths()) {
            refuse(Place::Dishes, COST.refuse(cost))
        } else if !BENEFIT.holds_thousandths(benefit.half_thousandths().div_ceil(2)) {
            refuse(Place::Dishes, BENEFIT.refuse(benefit))
        } else if min > max {
            refuse(Place::MinServings(id), format!("min_servings {min} exceeds max_servings {max}"))
        } else {
            Ok(())
        }
    }
}

/// Days to fill, a budget and dishes. Every value is in range, and some budget meets the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) days: u32,
    pub(crate) budget: Money,
    pub(crate) dishes: Vec<Dish>,
    /// What was cooked just before day 1, oldest first.
    pub(crate) history: Vec<DishId>,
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
            dish.check(DishId::from_index(index))?;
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
        Ok(Self { days, budget, dishes, history: Vec::new() })
    }

    /// Continues from the dishes cooked just before day 1, given by number, oldest first.
    /// They cost nothing and use up no servings.
    ///
    /// # Errors
    /// A number names no dish.
    pub fn with_history(self, numbers: &[u32]) -> Result<Self, InvalidProblem> {
        Ok(Self { history: self.identify(numbers, Place::History)?, ..self })
    }

    /// Reads a menu that someone else made. It may break the budget or a serving rule.
    pub(crate) fn menu(&self, numbers: &[u32]) -> Result<Vec<DishId>, InvalidProblem> {
        if numbers.len() != self.days as usize {
            let why = format!("the menu's length is {}, but days is {}", numbers.len(), self.days);
            return Err(InvalidProblem::new(Place::Menu, why));
        }
        self.identify(numbers, Place::MenuDay)
    }

    fn identify(
        &self,
        numbers: &[u32],
        place: fn(usize) -> Place,
    ) -> Result<Vec<DishId>, InvalidProblem> {
        let count = self.dishes.len();
        let identify = |(position, &number): (usize, &u32)| {
            self.dish_numbered(number).ok_or_else(|| {
                let why = format!("there is no dish {number}: dishes are numbered 1 to {count}");
                InvalidProblem::new(place(position), why)
            })
        };
        numbers.iter().enumerate().map(identify).collect()
    }

    pub(crate) fn dish_numbered(&self, number: u32) -> Option<DishId> {
        let index = (number as usize).checked_sub(1)?;
        (index < self.dishes.len()).then(|| DishId::from_index(index))
    }

    pub(crate) fn dish(&self, id: DishId) -> &Dish {
        &self.dishes[id.index()]
    }

    pub(crate) fn dishes(&self) -> impl Iterator<Item = (DishId, &Dish)> {
        self.dishes.iter().enumerate().map(|(index, dish)| (DishId::from_index(index), dish))
    }
}

/// The part of the input that an [`InvalidProblem`] is about. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Days,
    Budget,
    Dishes,
    MinServings(DishId),
    History(usize),
    Menu,
    MenuDay(usize),
}

/// Why a [`Problem`] was refused. It displays the value and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidProblem {
    pub(crate) place: Place,
    reason: String,
}

impl InvalidProblem {
    fn new(place: Place, reason: String) -> Self {
        Self { place, reason }
    }
}

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for InvalidProblem {}
