//! Branch and bound on how many servings cost more than a threshold.
//!
//! The relaxation splits one serving between a cheap and a dear piece. Fixing the count on each
//! side of a cost between the two forbids that split and all like it, which closes the wide gap
//! that convex benefits leave.

mod fork;

use self::fork::Fork;
use super::Method;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::{Core, Knapsack, Relaxation, Scope, narrow};

pub(crate) const METHOD: Method =
    Method { search, first_turn: 200, most_pieces: u64::MAX, takes_bands: true };

/// A fork above the current one.
struct Above {
    knapsack: Knapsack,
    fork: Fork,
    /// How many portions were settled on the way to it.
    settled: usize,
    /// What it holds, together with those above it.
    bytes: usize,
}

fn search(core: &Core, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    let (mut knapsack, mut fork) = Fork::split(core.clone());
    let mut path = Vec::<Above>::new();
    let mut settled = Vec::new();
    loop {
        while !fork.next_branch(&mut knapsack) {
            let Some(above) = path.pop() else { return Ok(()) };
            (knapsack, fork) = (above.knapsack, above.fork);
            settled.truncate(above.settled);
        }
        meter.spend(40 + 4 * knapsack.pieces.len())?;
        let bytes =
            path.last().map_or(0, |above| above.bytes) + 2 * size_of::<Above>() + knapsack.bytes();
        // This step's relaxation and core, and the settled portions, take a few times the
        // knapsack's size.
        meter.hold(bytes + 5 * core.knapsack.bytes())?;

        let relaxation = Relaxation::of(&knapsack, meter).ok();
        let Some(relaxation) = relaxation.filter(|it| scope.allowed_loss(it) >= 0) else {
            fork.close_direction();
            continue;
        };
        let portions = settled.iter().copied().chain(knapsack.portions(&relaxation.taken));
        scope.offer(relaxation.worth, portions);
        let allowed_loss = scope.allowed_loss(&relaxation);
        let before = settled.len();
        if let Some(core) = narrow(&knapsack, &relaxation, allowed_loss, &mut settled) {
            path.push(Above { knapsack, fork, settled: before, bytes });
            (knapsack, fork) = Fork::split(core);
        }
    }
}
