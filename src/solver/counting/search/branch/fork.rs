//! One branching: a band is split in two, and each branch shares its servings another way.

use std::ops::RangeInclusive;

use crate::solver::counting::knapsack::{Band, Core, Knapsack};

pub(super) struct Fork {
    /// The index of the dearer half among the bands.
    upper: usize,
    /// The counts of the dearer half that both halves have the servings for.
    possible: RangeInclusive<i32>,
    /// Branches go outward from the relaxation's fractional count, down and up in turn.
    /// The first entry is the direction of the current branch.
    directions: [Option<Direction>; 2],
}

#[derive(Clone, Copy)]
struct Direction {
    next_count: i32,
    sign: i32,
}

impl Fork {
    /// Splits the margin's band halfway between the margin's costs.
    pub(super) fn split(core: Core) -> (Knapsack, Self) {
        let Core { mut knapsack, relaxation, margin } = core;
        let [cheap, dear] = [margin.cheap, margin.dear].map(|i| knapsack.pieces[i].each.cost);
        let threshold = cheap.midpoint(dear);
        let lower = knapsack.bands.partition_point(|band| band.pieces.end <= margin.cheap);
        let Band { pieces, servings } = knapsack.bands[lower].clone();
        let band = &knapsack.pieces[pieces.clone()];
        let split = pieces.start + band.partition_point(|piece| piece.each.cost <= threshold);
        let below = pieces.start..split;
        let above = split..pieces.end;

        let fewest = servings - knapsack.servings(below.clone());
        let possible = fewest.max(0)..=servings.min(knapsack.servings(above.clone()));
        let count = relaxation.taken[above.clone()].iter().sum();
        let down = Some(Direction { next_count: count, sign: -1 });
        let up = Some(Direction { next_count: count + 1, sign: 1 });
        // The nearer count goes first, and so stands second until the first turn.
        let nearer_up = cheap + knapsack.budget - relaxation.worth.cost > threshold;
        let directions = if nearer_up { [down, up] } else { [up, down] };

        knapsack.bands[lower] = Band { pieces: below, servings: servings - count };
        knapsack.bands.insert(lower + 1, Band { pieces: above, servings: count });
        (knapsack, Self { upper: lower + 1, possible, directions })
    }

    /// Sets the fork's knapsack to the next branch, if there is one.
    pub(super) fn next_branch(&mut self, knapsack: &mut Knapsack) -> bool {
        for _ in 0..2 {
            self.directions.reverse();
            let open = self.directions[0].as_mut();
            if let Some(direction) = open.filter(|it| self.possible.contains(&it.next_count)) {
                let moved = direction.next_count - knapsack.bands[self.upper].servings;
                knapsack.bands[self.upper].servings += moved;
                knapsack.bands[self.upper - 1].servings -= moved;
                direction.next_count += direction.sign;
                return true;
            }
        }
        false
    }

    /// The bound is concave in the count, so beyond a branch that it prunes, it prunes all.
    pub(super) fn close_direction(&mut self) {
        self.directions[0] = None;
    }
}
