//! The one rule for choosing a method.

use crate::solver::knapsack::{Core, Incumbent, Knapsack, Relaxation};
use crate::solver::meter::{Halt, Meter, Turn};

#[derive(Clone, Copy)]
pub(crate) struct Method {
    /// Improves the incumbent, and returns `Ok` once nothing in the core beats it.
    pub(super) search: fn(&Core, &mut Incumbent, &mut Meter) -> Result<(), Halt>,
    /// The length of its first turn, in steps for each piece of the core.
    pub(super) first_turn: u64,
    /// In the first round it counts at most so many pieces, and twice as many in each next one.
    pub(super) most_pieces: u64,
    /// Whether it takes a core of more than one band.
    pub(super) takes_bands: bool,
}

/// Returns `Ok` once no menu of `knapsack` beats `best`. The methods take turns, each round four
/// times as long as the last, and each turn on a core narrowed by the best menu so far.
pub(crate) fn take_turns(
    methods: &[Method],
    knapsack: &Knapsack,
    relaxation: &Relaxation,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Halt> {
    best.offer(relaxation.worth, knapsack.portions(&relaxation.taken));
    let core = best.narrow(knapsack, relaxation).filter(|_| !methods.is_empty());
    let Some(mut core) = core else { return Ok(()) };
    let pieces = core.knapsack.pieces.len() as u64 + 16;
    let mut doubling = 1_u64;
    loop {
        let mut has_memory = false;
        for method in methods {
            if core.knapsack.bands.len() > 1 && !method.takes_bands {
                continue;
            }
            let pieces = pieces.min(method.most_pieces.saturating_mul(doubling));
            let steps = (pieces * method.first_turn).saturating_mul(doubling.saturating_pow(2));
            match meter.turn(steps, |meter| (method.search)(&core, best, meter))? {
                Turn::Finished => return Ok(()),
                Turn::Over => has_memory = true,
                Turn::OutOfMemory => {}
            }
            let Some(narrower) = best.narrow(&core.knapsack, &core.relaxation) else {
                return Ok(());
            };
            core = narrower;
        }
        if !has_memory {
            return Err(Halt::OutOfMemory);
        }
        doubling = doubling.saturating_mul(2);
    }
}
