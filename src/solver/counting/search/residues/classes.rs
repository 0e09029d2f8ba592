//! Sorts a core's pieces into classes by the remainder of their cost, and weighs their losses.

use std::iter::repeat_n;
use std::ops::RangeInclusive;

use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::{Band, Core, Knapsack, Scope};

/// A weight is a loss scaled to fit a vector lane, plus 1 for each serving moved so that among
/// equal losses the smallest change wins. This one is above all that are allowed.
pub(super) const TOO_HEAVY: u32 = 1 << 30;

/// The pieces of one band whose costs leave the same remainder.
pub(super) struct ResidueClass {
    band: usize,
    /// In the core's order.
    pieces: Vec<usize>,
    /// Against the class that ends the band, and so makes up its count.
    pub(super) residue: i64,
    taken: i32,
    /// By how much the later classes of the band can change their count.
    later: RangeInclusive<i32>,
    /// The weight of giving up 0, 1, 2, … servings, and of adding as many. Both are convex.
    pub(super) weights: [Vec<u32>; 2],
}

impl ResidueClass {
    /// The changes in its count that the later classes can make up for.
    pub(super) fn changes(&self, surplus: i32) -> RangeInclusive<i32> {
        let [fewer, more] = self.weights.each_ref().map(|weights| weights.len() as i32 - 1);
        (-fewer).max(-surplus - self.later.end())..=more.min(-surplus - self.later.start())
    }

    pub(super) fn weight(&self, change: i32) -> u32 {
        self.weights[usize::from(change > 0)][change.unsigned_abs() as usize]
    }
}

/// One of the incumbent's targets.
pub(super) struct Goal {
    /// Its cost less the relaxation's, in grid steps.
    pub(super) money: i64,
    /// The most that a menu which meets it can weigh. Below zero, none does.
    pub(super) weight: i64,
}

pub(super) struct Classes<'a> {
    core: &'a Core,
    /// Band by band.
    pub(super) list: Vec<ResidueClass>,
    pub(super) modulus: i64,
    /// The grid's tick in cost.
    tick: i64,
    /// No greater loss is of interest.
    max_loss: i128,
    /// Of all bands together.
    pub(super) servings: i32,
}

impl<'a> Classes<'a> {
    pub(super) fn of(
        core: &'a Core,
        losses: &[i128],
        modulus: i64,
        scope: &Scope,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Knapsack { pieces, bands, .. } = &core.knapsack;
        meter.spend(30 * pieces.len())?;
        let tick = scope.cost_tick();
        let max_loss = scope.allowed_loss(&core.relaxation);
        let servings = bands.iter().map(|band| band.servings).sum();
        let mut classes = Self { core, list: Vec::new(), modulus, tick, max_loss, servings };
        let mut weights = 0;
        for (number, band) in bands.iter().enumerate() {
            let free = band.pieces.clone().filter(|&index| losses[index] == 0);
            let base = free.map(|index| pieces[index].each.cost).next().expect("one sets the bar");
            let residue = |index: usize| (pieces[index].each.cost - base) / tick;
            let mut members: Vec<(i64, usize)> =
                band.pieces.clone().map(|i| (residue(i).rem_euclid(modulus), i)).collect();
            members.sort_unstable();
            let first = classes.list.len();
            for members in members.chunk_by(|a, b| a.0 == b.0) {
                let class = classes.class(number, members, losses);
                let length = class.weights[0].len() + class.weights[1].len();
                weights += length;
                meter.spend(length)?;
                meter.hold(weights * size_of::<u32>())?;
                classes.list.push(class);
            }
            // Classes with few choices go first, where a choice is the dearest to take back.
            let of_band = &mut classes.list[first..];
            of_band.sort_by_key(|class| class.weights[0].len() + class.weights[1].len());
            let mut fewer = 0;
            let mut more = 0;
            let last = of_band[of_band.len() - 1].residue;
            for class in of_band.iter_mut().rev() {
                class.residue = (class.residue - last).rem_euclid(modulus);
                class.later = -fewer..=more;
                fewer += class.weights[0].len() as i32 - 1;
                more += class.weights[1].len() as i32 - 1;
            }
        }
        Ok(classes)
    }

    fn class(&self, band: usize, members: &[(i64, usize)], losses: &[i128]) -> ResidueClass {
        let Core { knapsack, relaxation, .. } = self.core;
        let pieces: Vec<usize> = members.iter().map(|&(_, index)| index).collect();
        let taken: i32 = pieces.iter().map(|&index| relaxation.taken[index]).sum();
        let mut by_loss = pieces.clone();
        by_loss.sort_by_key(|&index| losses[index]);
        let weigh = |most: i32, movable: &dyn Fn(usize) -> i32| {
            let each = by_loss.iter().flat_map(|&i| repeat_n(losses[i], movable(i) as usize));
            let sums = each.take(most as usize).scan((0, 0), |(loss, weight), each| {
                *loss += each;
                *weight += self.scale(each) + 1;
                (*loss <= self.max_loss).then_some(*weight)
            });
            [0].into_iter().chain(sums).collect()
        };
        let room = |index: usize| knapsack.pieces[index].servings - relaxation.taken[index];
        let weights = [
            weigh(taken, &|index| relaxation.taken[index]),
            weigh(knapsack.bands[band].servings - taken, &room),
        ];
        ResidueClass { band, pieces, residue: members[0].0, taken, later: 0..=0, weights }
    }

    /// Rounds down, so that a sum of weights never overstates the loss.
    fn scale(&self, loss: i128) -> u32 {
        let bits = i128::BITS - self.max_loss.leading_zeros();
        match bits.checked_sub(29) {
            _ if loss > self.max_loss => TOO_HEAVY,
            Some(excess) => (loss >> excess) as u32,
            None => (loss << (29 - bits)) as u32,
        }
    }

    /// The weight of leaving `steps` of the grid of money unspent.
    pub(super) fn unspent(&self, ticks: i64) -> u32 {
        self.scale(self.core.relaxation.price.of(ticks * self.tick))
    }

    pub(super) fn goals(&self, scope: &Scope) -> [Goal; 2] {
        let relaxation = &self.core.relaxation;
        scope.targets().map(|target| {
            let loss = relaxation.price.net(relaxation.worth - target);
            // At most every serving is given up, and another added in its place.
            let weight = || i64::from(self.scale(loss)) + 2 * i64::from(self.servings);
            let money = (target.cost - relaxation.worth.cost) / self.tick;
            Goal { money, weight: if loss < 0 { -i64::from(TOO_HEAVY) } else { weight() } }
        })
    }

    /// The core, with a band of its own for each of the first classes.
    pub(super) fn knapsack(&self, changes: &[i32]) -> Knapsack {
        let wide = &self.core.knapsack;
        let mut knapsack = wide.emptied();
        let mut open = wide.bands.clone();
        let mut is_placed = vec![false; wide.pieces.len()];
        for (class, change) in self.list.iter().zip(changes) {
            knapsack.push_band(class.pieces.iter().map(|&i| wide.pieces[i]), class.taken + change);
            open[class.band].servings -= class.taken + change;
            class.pieces.iter().for_each(|&index| is_placed[index] = true);
        }
        for Band { pieces, servings } in open {
            knapsack.push_band(pieces.filter(|&i| !is_placed[i]).map(|i| wide.pieces[i]), servings);
        }
        knapsack
    }
}
