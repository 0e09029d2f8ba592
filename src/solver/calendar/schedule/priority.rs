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
/// The factor by which a turn that earns raises a search's quanta, and a later one lowers them again.
const REWARD: f64 = 4.0;
const MOST_QUANTA: f64 = 6.0;
/// Until there is a menu, nothing shows which search will find it. So each has at least these.
const QUANTA_WITHOUT_MENU: f64 = 2.0;

/// The best menu's merit and the bound, as a [`Standing`](super::Standing) has them.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) cutoff: Option<Merit>,
    pub(super) bound: Option<Merit>,
}

/// A search, as far as its time depends on it.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) search: Mechanism,
    pub(super) usual: f64,
    pub(super) can_prove: bool,
}

/// For each search that has had a turn: the quanta of its next.
#[derive(Default)]
pub(crate) struct Priorities(Vec<(Mechanism, f64)>);

impl Priorities {
    pub(super) fn quanta(&self, claim: Claim) -> f64 {
        self.0.iter().find(|it| it.0 == claim.search).map_or(claim.usual, |it| it.1)
    }

    /// Follows a turn of the search with this `claim`.
    pub(super) fn note(&mut self, claim: Claim, before: Ends, after: Ends) {
        let Claim { search, usual, can_prove } = claim;
        let is_within = |own: Option<Merit>, other: Option<Merit>, percent| {
            own.zip(other).is_some_and(|(own, other)| own.is_near(other, percent))
        };
        let has_gained =
            after.cutoff > before.cutoff && !is_within(before.cutoff, after.cutoff, SLIGHT);
        let is_near = is_within(after.cutoff, after.bound, NEAR);
        let is_needed = can_prove == is_near;
        let latest = self.quanta(claim);
        let quanta = match () {
            _ if after.cutoff.is_none() => usual.max(QUANTA_WITHOUT_MENU),
            _ if has_gained && is_needed => (latest.max(usual) * REWARD).min(MOST_QUANTA),
            _ if has_gained || is_needed || after.bound < before.bound => {
                (latest / REWARD).max(usual)
            }
            _ => usual / 2.0,
        };
        self.0.retain(|it| it.0 != search);
        self.0.push((search, quanta));
    }
}
