//! What a method is, and how the methods share a knapsack.

use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::control::turns::take_turns;
use crate::solver::counting::knapsack::{Core, Knapsack, Relaxation, Scope};

/// The two lengths are tuned, for each method, on the benchmark's families.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    /// Improves the incumbent, and returns `Ok` once nothing in the core beats it.
    pub(super) search: fn(&Core, &mut Scope, &mut Meter) -> Result<(), Halt>,
    /// The length of its first turn, in steps for each piece of the core.
    pub(super) first_turn: u64,
    /// The most pieces that count toward its first turn. It doubles with each round.
    pub(super) most_pieces: u64,
    /// Whether it takes a core of more than one band.
    pub(super) takes_bands: bool,
}

/// Returns `Ok` once no menu of `knapsack`, which is all of `scope`, beats the incumbent. The
/// methods take turns, each on a core narrowed by the best menu so far.
pub(crate) fn optimise(
    methods: &[Method],
    knapsack: &Knapsack,
    relaxation: &Relaxation,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<(), Halt> {
    scope.offer(relaxation.worth, knapsack.portions(&relaxation.taken));
    let Some(mut core) = scope.narrow(knapsack, relaxation) else { return Ok(()) };
    let pieces = core.knapsack.pieces.len() as u64 + 16;
    take_turns(methods, |method, round| {
        if core.knapsack.bands.len() > 1 && !method.takes_bands {
            return Ok(Turn::Passed);
        }
        let pieces = pieces.min(round.doubled(method.most_pieces));
        let steps = round.steps(pieces * method.first_turn);
        let turn = meter.turn(steps, |meter| (method.search)(&core, scope, meter))?;
        if turn != Turn::Finished {
            let Some(narrower) = scope.narrow(&core.knapsack, &core.relaxation) else {
                return Ok(Turn::Finished);
            };
            core = narrower;
        }
        Ok(turn)
    })
}
