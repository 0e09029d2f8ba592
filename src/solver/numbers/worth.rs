//! What servings cost and gain.

use std::ops::{Add, AddAssign, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use super::Span;
use crate::model::range::{BENEFIT, COST, DAYS};
use crate::model::{Plan, Problem, THOUSANDTHS};

/// A cost in thousandths and a gain in half-thousandths, or a change in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Worth {
    pub(crate) cost: i64,
    pub(crate) gain: i64,
}

impl Worth {
    /// What the servings of a menu can add up to. A serving that lengthens a streak can lose gain.
    pub(crate) const COSTS: Span =
        Span { least: 0, most: (DAYS.max * COST.max * THOUSANDTHS) as i64 };
    pub(crate) const GAINS: Span = {
        let half = (DAYS.max * BENEFIT.max * THOUSANDTHS) as i64;
        Span { least: -3 * half, most: 2 * half }
    };

    /// The most that a menu of the problem may cost.
    pub(crate) fn budget(problem: &Problem) -> i64 {
        Self::COSTS.most.min(problem.budget.thousandths() as i64)
    }

    pub(crate) fn of(plan: &Plan) -> Self {
        Self { cost: plan.cost.thousandths() as i64, gain: plan.benefit.half_thousandths() as i64 }
    }

    /// More gain, or the same at less cost.
    pub(crate) fn beats(self, other: Self) -> bool {
        (self.gain, other.cost) > (other.gain, self.cost)
    }
}

impl Add for Worth {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { cost: self.cost + other.cost, gain: self.gain + other.gain }
    }
}

impl AddAssign for Worth {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Worth {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { cost: self.cost - other.cost, gain: self.gain - other.gain }
    }
}

impl Mul<i32> for Worth {
    type Output = Self;
    fn mul(self, servings: i32) -> Self {
        Self { cost: self.cost * i64::from(servings), gain: self.gain * i64::from(servings) }
    }
}
