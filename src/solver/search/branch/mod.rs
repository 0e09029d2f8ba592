//! Branch and bound on how many servings cost more than a threshold.
//!
//! The relaxation splits one serving between a cheap and a dear piece. Fixing the count on each
//! side of a cost between the two forbids that split and all like it, which closes the wide gap
//! that convex benefits leave.

mod fork;

use self::fork::Fork;
use super::Method;
use super::grow::grow;
use crate::solver::knapsack::{
    Band, Core, Incumbent, Knapsack, Piece, Portion, Relaxation, Worth, narrow,
};
use crate::solver::meter::{Halt, Meter};

pub(crate) const METHOD: Method = Method { search, first_turn: 200, takes_bands: true };

fn search(core: &Core, best: &mut Incumbent, meter: &mut Meter) -> Result<(), Halt> {
    let (mut knapsack, mut fork) = Fork::split(core.clone());
    let mut path = Path::default();
    loop {
        while !fork.next_branch(&mut knapsack) {
            let Some(above) = path.pop(&mut knapsack) else { return Ok(()) };
            fork = above;
        }
        meter.spend(40 + 4 * knapsack.pieces.len())?;
        // This step's relaxation, core and copy on the path take a few times the knapsack's size.
        meter.hold(path.bytes() + 6 * core.knapsack.bytes())?;

        let relaxation = Relaxation::of(&knapsack, meter).ok();
        let Some(relaxation) = relaxation.filter(|it| best.allowed_loss(it) >= 0) else {
            fork.close_direction();
            continue;
        };
        let portions = path.settled.iter().copied().chain(knapsack.portions(&relaxation.taken));
        best.offer(relaxation.worth, portions);
        let (allowed_loss, settled) = (best.allowed_loss(&relaxation), path.settled.len());
        if let Some(core) = narrow(&knapsack, &relaxation, allowed_loss, &mut path.settled) {
            path.push(fork, &knapsack, settled)?;
            (knapsack, fork) = Fork::split(core);
        }
    }
}

/// The forks above the current one. Their knapsacks lie end to end in shared lists.
#[derive(Default)]
struct Path {
    steps: Vec<Step>,
    pieces: Vec<Piece>,
    bands: Vec<Band>,
    /// The servings that were settled on the way down.
    settled: Vec<Portion>,
}

struct Step {
    fork: Fork,
    /// The knapsack's `settled`.
    worth: Worth,
    /// The lengths of the path's lists before this step.
    pieces: usize,
    bands: usize,
    settled: usize,
}

impl Path {
    fn push(&mut self, fork: Fork, knapsack: &Knapsack, settled: usize) -> Result<(), Halt> {
        let (pieces, bands) = (self.pieces.len(), self.bands.len());
        self.steps.push(Step { fork, worth: knapsack.settled, pieces, bands, settled });
        grow(&mut self.pieces, pieces + knapsack.pieces.len())?;
        grow(&mut self.bands, bands + knapsack.bands.len())?;
        self.pieces.extend_from_slice(&knapsack.pieces);
        self.bands.extend_from_slice(&knapsack.bands);
        Ok(())
    }

    /// Returns the fork above, and makes `knapsack` its knapsack again.
    fn pop(&mut self, knapsack: &mut Knapsack) -> Option<Fork> {
        let step = self.steps.pop()?;
        knapsack.pieces.splice(.., self.pieces.drain(step.pieces..));
        knapsack.bands.splice(.., self.bands.drain(step.bands..));
        knapsack.settled = step.worth;
        self.settled.truncate(step.settled);
        Some(step.fork)
    }

    fn bytes(&self) -> usize {
        let knapsacks = size_of_val(&self.pieces[..]) + size_of_val(&self.bands[..]);
        knapsacks + size_of_val(&self.steps[..]) + size_of_val(&self.settled[..])
    }
}
