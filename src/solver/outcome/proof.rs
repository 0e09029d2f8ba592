//! The one way to an optimal outcome.

use super::Outcome;
use super::merit::Merit;
use crate::model::Plan;

/// All that is proved of every menu.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    /// How many concessions to the soft totals are not yet proved to be the least.
    pub(crate) unsettled: usize,
    /// No menu that concedes as little beats this.
    pub(crate) merit: Merit,
}

/// A menu that meets its bound. A search that stops early has not lowered the bound that far, so
/// however it ends, it cannot make one.
pub(crate) struct Proved(Plan);

impl Proved {
    /// `merit` is that of `plan`, which comes back if it falls short.
    ///
    /// # Panics
    /// It beats the bound. That is a bug, and must not become an answer.
    pub(crate) fn of(plan: Plan, merit: Merit, bound: Bound) -> Result<Self, Plan> {
        assert!(merit <= bound.merit, "a menu beats a proved bound");
        if bound.unsettled == 0 && merit == bound.merit { Ok(Self(plan)) } else { Err(plan) }
    }
}

impl From<Proved> for Outcome {
    fn from(Proved(plan): Proved) -> Self {
        Self::Optimal(plan)
    }
}
