//! Moves time to the searches that are earning it, as SCIP does with its heuristics.
//!
//! A search that earns nothing loses time only if it is not what is needed. Far from the bound, a better
//! menu is likelier than a proof. Near the bound, little but the proof is left.

use crate::model::Percent;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::outcome::merit::Merit;

// All are tuned.
/// A menu that is better by no more than this has earned nothing.
const SLIGHT: Percent = Percent(500);
/// A menu this near to the bound needs a proof more than it needs a better one.
const NEAR: Percent = Percent(2_000);
/// The priority of a search that has earned nothing, and is not what is needed.
const LOW: f64 = 0.5;
/// That of one which has earned, and is still needed.
const HIGH: f64 = 4.0;

/// The best menu's merit and the bound, as a [`Standing`](super::Standing) has them.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) cutoff: Option<Merit>,
    pub(super) bound: Option<Merit>,
}

/// For each search: the factor on its quanta.
#[derive(Default)]
pub(crate) struct Priorities(Vec<(Mechanism, f64)>);

impl Priorities {
    pub(super) fn of(&self, search: Mechanism) -> f64 {
        self.0.iter().find(|it| it.0 == search).map_or(1.0, |it| it.1)
    }

    /// Follows a turn of `search`.
    pub(super) fn note(&mut self, search: Mechanism, can_prove: bool, before: Ends, after: Ends) {
        let is_within = |own: Option<Merit>, other: Option<Merit>, percent| {
            own.zip(other).is_some_and(|(own, other)| own.is_near(other, percent))
        };
        let has_gained =
            after.cutoff > before.cutoff && !is_within(before.cutoff, after.cutoff, SLIGHT);
        let is_near = is_within(after.cutoff, after.bound, NEAR);
        let is_needed = can_prove == is_near;
        let priority = match () {
            _ if has_gained && is_needed => HIGH,
            _ if has_gained || is_needed || after.cutoff.is_none() => 1.0,
            _ if after.bound < before.bound => self.of(search).min(1.0),
            _ => LOW,
        };
        self.0.retain(|it| it.0 != search);
        self.0.push((search, priority));
    }
}
