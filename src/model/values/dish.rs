//! A dish, and the name that a problem knows it by.

use std::fmt;
use std::num::NonZero;

use crate::model::values::{Benefit, Money};

/// Names one dish of a [`Problem`](crate::Problem). It displays as its number, which counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DishId(NonZero<u16>);

impl DishId {
    /// `index` must be a position in a problem's dishes, all of which fit 16 bits.
    pub(crate) fn from_index(index: usize) -> Self {
        Self(NonZero::<u16>::MIN.saturating_add(index as u16))
    }

    /// Fails with the reason if there is no such dish among `count`.
    pub(crate) fn numbered(number: u32, count: usize) -> Result<Self, String> {
        let index = (number as usize).checked_sub(1).filter(|&index| index < count);
        let why = || format!("there is no dish {number}: dishes are numbered 1 to {count}");
        index.map(Self::from_index).ok_or_else(why)
    }

    /// The dish's position in the problem's list, from 0.
    pub fn index(self) -> usize {
        usize::from(self.0.get()) - 1
    }

    /// The dish's number, from 1.
    pub fn number(self) -> u32 {
        self.0.get().into()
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
}
