//! Why a problem is refused.

use std::fmt;

use super::DishId;

/// Enough to show a pattern, and few enough to keep an error small.
pub(crate) const MAX_FAULTS: usize = 20;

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
    DayRules,
    DayRule(usize),
    /// With the name of the field, and the position in its list.
    InDayRule(usize, &'static str, Option<usize>),
    History(usize),
    Menu,
    MenuDay(usize),
}

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) place: Place,
    /// Leaves out the dish, which each format names in its own way.
    pub(crate) reason: String,
}

impl Fault {
    pub(crate) fn dish(&self) -> Option<DishId> {
        if let Place::Dish(dish, _) | Place::Tag(dish, _) = self.place { Some(dish) } else { None }
    }
}

/// The first [`MAX_FAULTS`] that a check finds.
#[derive(Default)]
pub(super) struct Faults(Vec<Fault>);

impl Faults {
    pub(super) fn add(&mut self, place: Place, reason: impl FnOnce() -> String) {
        if self.0.len() < MAX_FAULTS {
            self.0.push(Fault { place, reason: reason() });
        }
    }

    pub(super) fn into_result(self) -> Result<(), InvalidProblem> {
        if self.0.is_empty() { Ok(()) } else { Err(InvalidProblem { faults: self.0 }) }
    }
}

/// Why a [`Problem`](crate::Problem) was refused. It displays the first wrong value and what is
/// allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidProblem {
    /// One or more.
    pub(crate) faults: Vec<Fault>,
}

impl InvalidProblem {
    pub(super) fn new(place: Place, reason: String) -> Self {
        Self { faults: vec![Fault { place, reason }] }
    }
}

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = &self.faults[0];
        if let Some(dish) = first.dish() {
            write!(f, "dish {dish}: ")?;
        }
        f.write_str(&first.reason)
    }
}

impl std::error::Error for InvalidProblem {}
