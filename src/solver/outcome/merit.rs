//! What makes one menu better than another.
//!
//! This is the order of all aims. First come those of the soft totals, which
//! [`stretch`](crate::solver::trials::stretch) settles one after another: the changes if they come first,
//! the least stretch, and then the bounds that can be spared. Among the menus that are left, the greatest [`Merit`] wins.

use std::fmt;
use std::ops::{Index, IndexMut};

use crate::model::{Benefit, DishId, Money, Percent, Plan, Problem};
use crate::solver::numbers::Worth;

/// Something that a menu should have as much of as it can. Each outweighs all that follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Aim {
    /// The places that stay as they were, where the fewest changes are asked for.
    Kept,
    /// The benefit, in half-thousandths.
    Gain,
    /// The cost in thousandths, negated.
    Savings,
}

pub(crate) const AIMS: [Aim; 3] = [Aim::Kept, Aim::Gain, Aim::Savings];

/// How much of each [`Aim`] a menu has. Greater is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merit([i64; 3]);

impl Merit {
    pub(crate) fn new(kept: i64, worth: Worth) -> Self {
        Self([kept, worth.gain, -worth.cost])
    }

    pub(crate) fn of(problem: &Problem, menu: &[DishId]) -> Self {
        Self::of_plan(problem, &Plan::score(problem, menu))
    }

    pub(crate) fn of_plan(problem: &Problem, plan: &Plan) -> Self {
        let kept = plan.changes(problem).map_or(0, |changes| problem.most_changes() - changes);
        let worth = Worth::of(plan);
        Self::new(kept.into(), Worth { gain: worth.gain + closed_gain(problem), ..worth })
    }

    /// With the benefit that an answer shows as its gain.
    pub(crate) fn as_shown(mut self, problem: &Problem) -> Self {
        self[Aim::Gain] -= closed_gain(problem);
        self
    }

    pub(crate) fn worth(self) -> Worth {
        Worth { cost: -self[Aim::Savings], gain: self[Aim::Gain] }
    }

    /// Whether it has as many places kept as `bound`, and is `within` that of its gain. Once it has
    /// all that gain, the costs are compared.
    pub(crate) fn is_near(self, bound: Self, within: Percent) -> bool {
        let [own, best] = [self, bound].map(Self::worth);
        self[Aim::Kept] == bound[Aim::Kept]
            && match own.gain < best.gain {
                true => within.covers(own.gain, best.gain),
                false => within.covers(best.cost.max(0), own.cost),
            }
    }

    /// With `value` of `aim`, and as much of each later aim as `rest` has.
    pub(crate) fn with(mut self, aim: Aim, value: i64, rest: Self) -> Self {
        self.0[aim as usize..].copy_from_slice(&rest.0[aim as usize..]);
        self[aim] = value;
        self
    }
}

/// The searches let the filler earn the same in every place, while an answer counts no closed one.
fn closed_gain(problem: &Problem) -> i64 {
    problem.benefit_of_empty(problem.closed_places()).half_thousandths() as i64
}

/// Where there is nothing to keep.
impl From<Worth> for Merit {
    fn from(worth: Worth) -> Self {
        Self::new(0, worth)
    }
}

/// By aim.
impl From<[i64; 3]> for Merit {
    fn from(values: [i64; 3]) -> Self {
        Self(values)
    }
}

impl Index<Aim> for Merit {
    type Output = i64;
    fn index(&self, aim: Aim) -> &i64 {
        &self.0[aim as usize]
    }
}

impl IndexMut<Aim> for Merit {
    fn index_mut(&mut self, aim: Aim) -> &mut i64 {
        &mut self.0[aim as usize]
    }
}

/// Such as `38 for 4.6`, for a log.
impl fmt::Display for Merit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Worth { cost, gain } = self.worth();
        let benefit = Benefit::from_half_thousandths(gain.max(0) as u64);
        write!(f, "{benefit} for {}", Money::from_thousandths(cost.max(0) as u64))?;
        match self[Aim::Kept] {
            0 => Ok(()),
            kept => write!(f, ", {kept} kept"),
        }
    }
}
