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

impl Ends {
    fn is_near(self) -> bool {
        is_within(self.cutoff, self.bound, NEAR)
    }
}

fn is_within(own: Option<Merit>, other: Option<Merit>, percent: Percent) -> bool {
    own.zip(other).is_some_and(|(own, other)| own.is_near(other, percent))
}

#[derive(Clone, Copy)]
enum Earned {
    Menu,
    Nothing,
}

/// For each search: what its latest turn has earned. One that has lowered the bound has no entry, and nor
/// has any until there is a menu.
#[derive(Default)]
pub(crate) struct Priorities(Vec<(Mechanism, Earned)>);

impl Priorities {
    /// The factor on its quanta, as things stand `now`.
    pub(super) fn of(&self, search: Mechanism, can_prove: bool, now: Ends) -> f64 {
        let is_needed = can_prove == now.is_near();
        match self.0.iter().find(|it| it.0 == search) {
            Some((_, Earned::Menu)) if is_needed => HIGH,
            Some((_, Earned::Nothing)) if !is_needed => LOW,
            _ => 1.0,
        }
    }

    /// Follows a turn of `search`.
    pub(super) fn note(&mut self, search: Mechanism, before: Ends, after: Ends) {
        self.0.retain(|it| it.0 != search);
        if after.cutoff > before.cutoff && !is_within(before.cutoff, after.cutoff, SLIGHT) {
            self.0.push((search, Earned::Menu));
        } else if after.cutoff.is_some() && after.bound == before.bound {
            self.0.push((search, Earned::Nothing));
        }
    }
}
