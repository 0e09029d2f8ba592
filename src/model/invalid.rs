//! Why a problem is refused.

use std::fmt;

use super::DishId;

/// The part of the input that an [`InvalidProblem`] is about. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Days,
    Budget,
    Dishes,
    /// With the name of the field.
    Dish(DishId, &'static str),
    Tag(DishId, usize),
    MinGap,
    Quotas,
    /// With the name of the field.
    Quota(usize, &'static str),
    History(usize),
    Menu,
    MenuDay(usize),
}

/// Why a [`Problem`](crate::Problem) was refused. It displays the value and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidProblem {
    pub(crate) place: Place,
    /// Leaves out the dish, which each format names in its own way.
    pub(crate) reason: String,
}

impl InvalidProblem {
    pub(super) fn new(place: Place, reason: String) -> Self {
        Self { place, reason }
    }

    pub(crate) fn dish(&self) -> Option<DishId> {
        if let Place::Dish(dish, _) | Place::Tag(dish, _) = self.place { Some(dish) } else { None }
    }
}

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(dish) = self.dish() {
            write!(f, "dish {dish}: ")?;
        }
        f.write_str(&self.reason)
    }
}

impl std::error::Error for InvalidProblem {}
