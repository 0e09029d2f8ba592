//! Why a problem is refused.

use std::fmt;

use crate::model::range::Range;
use crate::model::values::{DishId, Phrase};

/// Enough to show a pattern, and few enough to keep an error small.
pub(crate) const MAX_FAULTS: usize = 20;

/// The part of the input that an [`InvalidProblem`] is about. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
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
    Courses,
    /// With the name of the field.
    Course(usize, &'static str),
    Totals,
    /// With the name of the field.
    Total(usize, &'static str),
    DayRules,
    /// One whole entry of the list with this name.
    Entry(&'static str, usize),
    /// With the name of the field, and the position in its list.
    InDayRule(usize, &'static str, Option<usize>),
    History,
    Previous,
    Cycle,
    Pairs,
    /// With the name of the field, and the position in its list.
    InPair(usize, &'static str, Option<usize>),
}

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) place: Location,
    /// It begins with the dish, if the place is in one.
    pub(crate) reason: Phrase,
}

impl Fault {
    fn new(place: Location, reason: Phrase) -> Self {
        match place {
            Location::Dish(dish, _) | Location::Tag(dish, _) => {
                Self { place, reason: Phrase::about(dish).then(&reason) }
            }
            _ => Self { place, reason },
        }
    }
}

/// The first [`MAX_FAULTS`] that a check finds.
#[derive(Default)]
pub(in crate::model) struct Faults(Vec<Fault>);

impl Faults {
    pub(in crate::model) fn add<P: Into<Phrase>>(
        &mut self,
        place: Location,
        reason: impl FnOnce() -> P,
    ) {
        if self.0.len() < MAX_FAULTS {
            self.0.push(Fault::new(place, reason().into()));
        }
    }

    pub(in crate::model) fn within(&mut self, range: &Range, value: Option<u32>, place: Location) {
        if let Some(value) = value.filter(|&value| !range.holds(value.into())) {
            self.add(place, || range.refuse(value));
        }
    }

    /// The dish of this `number`, in a list of `dishes`.
    pub(in crate::model) fn dish(
        &mut self,
        number: u32,
        dishes: usize,
        place: Location,
    ) -> Option<DishId> {
        DishId::numbered(number, dishes).map_err(|why| self.add(place, || why)).ok()
    }

    pub(in crate::model) fn into_result(self) -> Result<(), InvalidProblem> {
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
    /// Where it is for rules that conflict: those rules, each once.
    pub(crate) fn rules(&self) -> Vec<Location> {
        let mut rules = Vec::new();
        for &rule in self.faults.iter().flat_map(|fault| &fault.reason.rules) {
            if !rules.contains(&rule) {
                rules.push(rule);
            }
        }
        rules
    }

    pub(in crate::model) fn new(place: Location, reason: impl Into<Phrase>) -> Self {
        Self { faults: vec![Fault::new(place, reason.into())] }
    }
}

impl fmt::Display for InvalidProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.faults[0].reason.fmt(f)
    }
}

impl std::error::Error for InvalidProblem {}

/// Where `item` stands in the request's list of this `name`.
pub(in crate::model) fn entry<T>(name: &'static str, list: &[T], item: &T) -> Location {
    Location::Entry(name, list.element_offset(item).expect("it is one of the list"))
}
