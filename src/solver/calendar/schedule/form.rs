//! Gives more time to the searches that are earning it, as SCIP does with its heuristics.
//!
//! A search that earns nothing loses time only if it is not what is needed. Far from the bound, a better
//! menu is likelier than a proof. Near the bound, little but the proof is left.

use crate::model::Percent;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::outcome::merit::Merit;

// All are tuned.
/// A menu that is better by no more than this has earned nothing.
const SLIGHT: Percent = Percent(100);
/// A menu this near to the bound needs a proof more than it needs a better one.
const NEAR: Percent = Percent(2_000);
/// Of a search that proves nothing. One that can, and may be working toward it unseen, keeps twice that.
const WORST_FORM: f64 = 0.25;
/// Only the sweep gains in step with its time. No other search rises above its own share.
const BEST_SWEEP: f64 = 4.0;

/// The best menu's merit and the bound, as a [`Standing`](super::Standing) has them.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) reached: Option<Merit>,
    pub(super) bound: Option<Merit>,
}

/// For each search: the factor on its share.
#[derive(Default)]
pub(crate) struct Forms(Vec<(Mechanism, f64)>);

impl Forms {
    pub(super) fn of(&self, search: Mechanism) -> f64 {
        self.0.iter().find(|it| it.0 == search).map_or(1.0, |it| it.1)
    }

    /// Follows a turn of `search`.
    pub(super) fn note(&mut self, search: Mechanism, can_prove: bool, before: Ends, after: Ends) {
        let is_within = |own: Option<Merit>, other: Option<Merit>, percent| {
            own.zip(other).is_some_and(|(own, other)| own.is_near(other, percent))
        };
        let has_gained =
            after.reached > before.reached && !is_within(before.reached, after.reached, SLIGHT);
        let is_near = is_within(after.reached, after.bound, NEAR);
        let is_needed = can_prove == is_near;
        let best = if search == Mechanism::Sweep { BEST_SWEEP } else { 1.0 };
        let form = self.of(search);
        let form = match () {
            _ if has_gained || after.bound <= after.reached => (2.0 * form).min(best),
            _ if is_needed || after.reached.is_none() => 1.0,
            _ if after.bound < before.bound => form,
            _ => (form / 2.0).max(if can_prove { 2.0 * WORST_FORM } else { WORST_FORM }),
        };
        self.0.retain(|it| it.0 != search);
        self.0.push((search, form));
        // What the sweep gained further from the bound promises nothing here.
        if is_near {
            self.0.iter_mut().for_each(|it| it.1 = it.1.min(1.0));
        }
    }
}
