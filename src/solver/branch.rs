//! Branch and bound on how many servings cost more than a threshold.
//!
//! The relaxation splits one serving between a cheap and a dear piece. Fixing the count on each
//! side of a cost between the two forbids that split and all like it, which closes the wide gap
//! that convex benefits leave.

use std::ops::RangeInclusive;

use super::incumbent::Incumbent;
use super::knapsack::{Band, Knapsack};
use super::meter::{Halt, Meter};
use super::narrow::{Core, narrow};
use super::relaxation::Relaxation;

/// Returns `Ok` once no menu of `core` beats `best`.
pub(super) fn search(core: &Core, best: &mut Incumbent, meter: &mut Meter) -> Result<(), Halt> {
    // The servings that the forks on the path have settled, in the path's order.
    let mut settled = Vec::new();
    let mut path = vec![Fork::new(core.clone(), 0, core.knapsack.bytes())];
    while let Some(fork) = path.last_mut() {
        if !fork.next_branch() {
            path.pop();
            continue;
        }
        settled.truncate(fork.settled);
        let knapsack = &fork.knapsack;
        meter.spend(40 + 4 * knapsack.pieces.len())?;
        // The relaxation and the next core each take up to twice the knapsack's size for a moment.
        meter.hold(fork.path_bytes + 4 * knapsack.bytes())?;

        let relaxation = Relaxation::of(knapsack, meter).ok();
        let Some(relaxation) = relaxation.filter(|it| best.allowed_loss(it) >= 0) else {
            fork.close_direction();
            continue;
        };
        let portions = settled.iter().copied().chain(knapsack.portions(&relaxation.taken));
        best.offer(relaxation.worth, portions);
        let allowed_loss = best.allowed_loss(&relaxation);
        if let Some(core) = narrow(knapsack, &relaxation, allowed_loss, &mut settled) {
            let path_bytes = fork.path_bytes;
            path.push(Fork::new(core, settled.len(), path_bytes));
        }
    }
    Ok(())
}

/// A knapsack with one band split in two. Each branch shares the band's servings another way.
struct Fork {
    knapsack: Knapsack,
    /// The index of the dearer half among the bands.
    upper: usize,
    /// The counts of the dearer half that both halves have the servings for.
    possible: RangeInclusive<i32>,
    /// Branches go outward from the relaxation's fractional count, down and up in turn.
    /// The first entry is the direction of the current branch.
    directions: [Option<Direction>; 2],
    /// How many entries of the settled list belong to the path up to here.
    settled: usize,
    path_bytes: usize,
}

#[derive(Clone, Copy)]
struct Direction {
    next_count: i32,
    step: i32,
}

impl Fork {
    /// Splits the margin's band halfway between the margin's costs.
    fn new(core: Core, settled: usize, bytes_above: usize) -> Self {
        let Core { mut knapsack, relaxation, margin } = core;
        let [cheap, dear] = [margin.cheap, margin.dear].map(|i| knapsack.pieces[i].each.cost);
        let threshold = cheap.midpoint(dear);
        let lower = knapsack.bands.partition_point(|band| band.pieces.end <= margin.cheap);
        let Band { pieces, servings } = knapsack.bands[lower].clone();
        let in_band = &knapsack.pieces[pieces.clone()];
        let split = pieces.start + in_band.partition_point(|piece| piece.each.cost <= threshold);
        let (below, above) = (pieces.start..split, split..pieces.end);

        let fewest = servings - knapsack.servings(below.clone());
        let possible = fewest.max(0)..=servings.min(knapsack.servings(above.clone()));
        let count = relaxation.taken[above.clone()].iter().sum();
        let down = Some(Direction { next_count: count, step: -1 });
        let up = Some(Direction { next_count: count + 1, step: 1 });
        let nearer_up = cheap + knapsack.budget - relaxation.worth.cost > threshold;
        let directions = if nearer_up { [down, up] } else { [up, down] };

        knapsack.bands[lower] = Band { pieces: below, servings: servings - count };
        knapsack.bands.insert(lower + 1, Band { pieces: above, servings: count });
        let path_bytes = bytes_above + 2 * size_of::<Self>() + knapsack.bytes();
        Self { knapsack, upper: lower + 1, possible, directions, settled, path_bytes }
    }

    /// Sets the knapsack to the next branch, if there is one.
    fn next_branch(&mut self) -> bool {
        for _ in 0..2 {
            self.directions.reverse();
            let open = self.directions[0].as_mut();
            if let Some(direction) = open.filter(|it| self.possible.contains(&it.next_count)) {
                let moved = direction.next_count - self.knapsack.bands[self.upper].servings;
                self.knapsack.bands[self.upper].servings += moved;
                self.knapsack.bands[self.upper - 1].servings -= moved;
                direction.next_count += direction.step;
                return true;
            }
        }
        false
    }

    /// The bound is concave in the count, so beyond a hopeless branch all are hopeless.
    fn close_direction(&mut self) {
        self.directions[0] = None;
    }
}
