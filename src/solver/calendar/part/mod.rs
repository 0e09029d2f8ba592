//! Runs the other searches on a part of the menus, where they are quick.
//!
//! A part is a calendar of its own. The [`sweep`] plans one [`section`] of a few days after another,
//! and an edit keeps all courses [`intact`] that it can. What is proved of a part holds for all menus
//! only together with a bound on those outside.

mod intact;
mod section;
mod shortlist;
mod sweep;

pub(super) use self::intact::Intact;
pub(super) use self::sweep::Sweep;
use super::rules::Calendar;
use super::schedule::Standing;
use crate::solver::control::meter::{Halt, Meter};

/// Returns `Ok` once a standing is done for the menus of a calendar.
pub(super) type Solve = fn(&Calendar, &mut Standing, &mut Meter) -> Result<(), Halt>;

/// The same for a `part` that is yet to be narrowed.
pub(super) fn solve(
    mut part: Calendar,
    search: Solve,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    if part.narrow(meter)?.is_some() {
        standing.rule_out_all();
        return Ok(());
    }
    meter.holding(part.bytes, |meter| search(&part, standing, meter))
}
