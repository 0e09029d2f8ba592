//! Takes the large part out of numbers that differ greatly in size.
//!
//! Beside one favourite with a benefit of a million, the differences that decide a menu are below
//! what floating point can follow. But once the number of servings in that upper tier is fixed, its
//! large part is a constant, and can be settled exactly.

use super::linear::program::Program;
use super::tree::Tree;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::Scope;
use crate::solver::numbers::{OpenSpan, Span};

/// A row is left as it is unless its range is this multiple of what its usual spacing would give.
const DISPARITY: i64 = 100;

/// The pieces above a wide gap in the gains or the costs.
pub(super) struct Tier {
    row: usize,
    /// 1 for each of them, and 0 for the others.
    members: Vec<i64>,
    gap: i64,
}

impl Tier {
    /// The gap is at least a quarter of its row's range, so there are few tiers within tiers.
    pub(super) fn of(program: &Program, row: usize) -> Option<Self> {
        let mut weights = program.weights(row).to_vec();
        weights.sort_unstable();
        weights.dedup();
        let mut gaps: Vec<_> = weights.windows(2).map(|it| (it[1] - it[0], it[1])).collect();
        let (gap, floor) = gaps.iter().copied().max()?;
        let count = gaps.len();
        let range = weights[gaps.len()] - weights[0];
        let (_, &mut (usual, _), _) = gaps.select_nth_unstable(count / 4);
        (range / DISPARITY / count as i64 > usual && gap >= range / 4).then(|| {
            let members = program.weights(row).iter().map(|&it| i64::from(it >= floor));
            Self { row, members: members.collect(), gap }
        })
    }

    /// Runs `search` on each number of the tier's servings that the relaxation leaves open, the
    /// most promising first, with the gap closed.
    pub(super) fn search_each_count(
        self,
        root: &Tree,
        search: fn(&mut Tree, &mut Scope, &mut Meter) -> Result<(), Halt>,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let mut program = root.program.clone();
        let counter = program.add_rule(self.members.clone(), OpenSpan::ANY);
        let mut pending = vec![program.spans[counter]];
        meter.holding(root.bytes() + program.bytes(), |meter| {
            while !root.objective.is_met(scope)
                && let Some(counts) = pending.pop()
            {
                program.spans[counter] = counts;
                let mut tree = root.of(program.clone(), meter)?;
                if !tree.bound(scope, meter)? {
                    continue;
                }
                let count = (tree.value(counter).round() as i64).clamp(counts.least, counts.most);
                pending.extend(
                    [OpenSpan::at_most(count - 1), OpenSpan::at_least(count + 1)]
                        .map(|it| counts.and(it)),
                );
                tree.program.spans[counter] = Span::only(count);
                tree.program.settle(self.row, self.gap, &self.members, count);
                tree = root.of(tree.program.narrowed(), meter)?;
                scope.part(&[], |scope| search(&mut tree, scope, meter))?;
            }
            Ok(())
        })
    }
}
