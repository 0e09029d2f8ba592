//! Branches on the number of servings in each class of costs modulo some tick.
//!
//! Where prices almost share a tick, the relaxation promises totals that no menu has. With the
//! classes' counts fixed, they do share it, and rounding to the grid closes the gap. A table of the
//! least loss for each remainder tells which counts are worth trying.

mod classes;
mod moduli;
mod table;

use self::classes::Classes;
use self::table::Table;
use super::{Method, branch, optimise, states};
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::counting::knapsack::{Core, Relaxation, Scope};

pub(crate) const METHOD: Method =
    Method { search, first_turn: 200, most_pieces: 128, takes_bands: true };

/// Any modulus gives a proof, but few give one soon. So each gets a part of the turn, and the
/// likeliest gets the most.
fn search(core: &Core, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    meter.expect(2_000 + 60 * core.knapsack.pieces.len())?;
    let losses = core.losses();
    meter.spend(2_000 + 4 * losses.len())?;
    let mut failure = Halt::OutOfMemory;
    for (modulus, rank) in moduli::likeliest(core, &losses, scope.cost_tick()).into_iter().zip(1..)
    {
        if scope.allowed_loss(&core.relaxation) < 0 {
            return Ok(());
        }
        let steps = meter.steps_left() / (rank + 1);
        let attempt = |meter: &mut Meter| {
            let classes = Classes::of(core, &losses, modulus, scope, meter)?;
            let table = Table::of(&classes, meter)?;
            meter.holding(table.bytes(), |meter| descend(&classes, &table, scope, meter))
        };
        match meter.turn(steps, attempt)? {
            Turn::Finished => return Ok(()),
            Turn::Over => failure = Halt::TurnOver,
            Turn::OutOfMemory | Turn::Passed => {}
        }
    }
    Err(failure)
}

/// The counts of the first `depth` classes, as their sums.
#[derive(Clone, Copy, Default)]
struct Choice {
    depth: usize,
    /// The latest class's count, less the relaxation's.
    change: i32,
    /// The sum of the changes. It is zero at the end of each band.
    surplus: i32,
    /// What the changes add to the cost, in grid steps and give or take the modulus.
    shift: i64,
    weight: u32,
}

/// Depth first, and the most promising count first.
fn descend(
    classes: &Classes,
    table: &Table,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut stack = vec![Choice::default()];
    let mut changes = Vec::new();
    while let Some(node) = stack.pop() {
        let mut goals = classes.goals(scope);
        if table.shortfall(&node, &goals) > 0 {
            continue;
        }
        if let Some(parent) = node.depth.checked_sub(1) {
            changes.truncate(parent);
            changes.push(node.change);
        }
        let is_leaf = node.depth == classes.list.len();
        // The table knows only the remainder of the cost; the relaxation knows its size.
        if is_leaf || node.change != 0 {
            let knapsack = classes.knapsack(&changes);
            meter.spend(40 + 6 * knapsack.pieces.len())?;
            let relaxation = Relaxation::of(&knapsack, meter).ok();
            let Some(relaxation) = relaxation.filter(|it| scope.allowed_loss(it) >= 0) else {
                continue;
            };
            if is_leaf {
                let methods = [branch::METHOD, states::METHOD];
                scope
                    .part(&[], |scope| optimise(&methods, &knapsack, &relaxation, scope, meter))?;
                continue;
            }
            scope.offer(relaxation.worth, knapsack.portions(&relaxation.taken));
            goals = classes.goals(scope);
        }
        let class = &classes.list[node.depth];
        let siblings = stack.len();
        let children = class.changes(node.surplus).map(|change| Choice {
            depth: node.depth + 1,
            change,
            surplus: node.surplus + change,
            shift: node.shift + class.residue * i64::from(change),
            weight: node.weight + class.weight(change),
        });
        meter.spend(10 + 3 * children.size_hint().0)?;
        stack.extend(children.filter(|child| table.shortfall(child, &goals) <= 0));
        stack[siblings..].sort_by_cached_key(|child| -table.shortfall(child, &goals));
        meter.hold(2 * size_of_val(&stack[..]))?;
    }
    Ok(())
}
