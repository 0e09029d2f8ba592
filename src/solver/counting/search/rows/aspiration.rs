//! Aspiration search: asks first for nearly all that the bound promises, and for less each time
//! that no menu has it. A tree with a high aspiration level is small, and does not wander among
//! mediocre menus.

use super::linear::program::{COST, GAIN};
use super::tier::Tier;
use super::tree::Tree;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::Scope;

// Both are tuned.
/// The first level lies below the bound by this part of the way to the incumbent.
const FIRST_PART: i64 = 64;
/// The factor by which each next one lies further below.
const GROWTH: i64 = 4;

/// Returns `Ok` once no menu of the root improves on the incumbent in the root's objective.
///
/// It ends because each pass proves a bound below its level, and the levels fall by ever more. Once
/// the bound is down to the incumbent, the root is void.
pub(super) fn maximise(root: &mut Tree, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    let objective = root.objective;
    let mut shortfall = 0;
    let tier = Tier::of(&root.program, GAIN).or_else(|| Tier::of(&root.program, COST));
    while root.bound(scope, meter)? {
        let mut aspiring = root.program.clone();
        aspiring.snap_to_grid();
        let span = objective.span(&aspiring);
        objective.cap(scope, span.most);
        if let Some(tier) = tier {
            return tier.search_each_count(root, maximise, scope, meter);
        }
        shortfall = (GROWTH * shortfall).max(span.width() / FIRST_PART).max(1);
        let level = if Mechanism::Aspiration.is_on() { span.most - shortfall } else { span.least };
        objective.aspire(&mut aspiring, level);
        meter.spend(aspiring.cells())?;
        if let Some(core) = aspiring.narrowed_by(&root.equation) {
            meter.holding(root.bytes(), |meter| {
                root.for_search(core, meter)?.search(scope, meter)
            })?;
        }
        objective.cap(scope, level - 1);
    }
    Ok(())
}
