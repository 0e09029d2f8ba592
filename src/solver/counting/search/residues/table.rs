//! The least weight with which the later classes can make up each remainder of the cost.

use fearless_simd::{Level, dispatch};

use super::Choice;
use super::classes::{Classes, Goal, TOO_HEAVY};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::search::slab::Slab;

/// A step of work covers about this many cells.
const CELLS_A_STEP: usize = 24;

pub(super) struct Table {
    /// A layer for each class and those after it, and one for the unspent money alone.
    cells: Slab<u32>,
    shape: Shape,
}

/// A layer has a column for each remainder. It has a row for each change in the count, from
/// `-reach` to `reach`, or where that would take too long, one row for them all.
#[derive(Clone, Copy)]
struct Shape {
    columns: usize,
    reach: usize,
}

impl Shape {
    fn cells(self) -> usize {
        self.columns.saturating_mul(2 * self.reach + 1)
    }

    fn steps(self) -> usize {
        (self.columns / CELLS_A_STEP + 3).saturating_mul(2 * self.reach + 1)
    }

    fn rows(self, servings: i32) -> isize {
        if self.reach == 0 { 0 } else { servings as isize }
    }
}

/// A change in a class's count that is made whole or not at all.
#[derive(Clone, Copy)]
struct Lot {
    servings: i32,
    weight: u32,
}

impl Table {
    pub(super) fn of(classes: &Classes, meter: &mut Meter) -> Result<Self, Halt> {
        let lots: Vec<Vec<Lot>> = classes.list.iter().map(|class| lots(&class.weights)).collect();
        let layers = lots.len() + 1;
        let passes = lots.iter().map(|it| it.len() + 2).sum::<usize>();
        let fits = |shape: &Shape| {
            shape.steps().saturating_mul(passes) as u64 <= meter.steps_left() / 2
                && shape.cells().saturating_mul(layers + 1) <= meter.bytes_left() / 8
        };
        let flat = Shape { columns: classes.modulus as usize, reach: 0 };
        let shape =
            Some(Shape { reach: classes.servings as usize, ..flat }).filter(fits).unwrap_or(flat);
        meter.expect(shape.steps().saturating_mul(passes))?;
        let size = shape.cells();
        meter.hold(size.saturating_mul(layers + 1).saturating_mul(size_of::<u32>()))?;

        let mut slab = Slab::new(size * layers)?;
        let mut spare = Slab::new(size)?;
        let cells = &mut *slab;
        cells[..size].fill(TOO_HEAVY);
        let unspent = &mut cells[shape.reach * shape.columns..][..shape.columns];
        unspent.iter_mut().zip(0..).for_each(|(cell, steps)| *cell = classes.unspent(steps));
        let level = Level::new();
        for (done, (class, lots)) in classes.list.iter().zip(&lots).rev().enumerate() {
            meter.spend(2 * shape.steps())?;
            cells.copy_within(done * size..(done + 1) * size, (done + 1) * size);
            let layer = &mut cells[(done + 1) * size..][..size];
            for lot in lots {
                meter.spend(shape.steps())?;
                let shift = (class.residue * i64::from(lot.servings)).rem_euclid(classes.modulus);
                spare.copy_from_slice(layer);
                dispatch!(level, _ => add_lot(layer, &spare, shape, *lot, shift as usize));
            }
        }
        Ok(Self { cells: slab, shape })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
    }

    /// By how much weight every menu below `node` misses the nearer goal. Above zero, it is pruned.
    pub(super) fn shortfall(&self, node: &Choice, goals: &[Goal; 2]) -> i64 {
        let Shape { columns, reach } = self.shape;
        let layer = self.cells.len() - (node.depth + 1) * self.shape.cells();
        let row = reach.wrapping_add_signed(self.shape.rows(-node.surplus));
        let [richer, cheaper] = goals.each_ref().map(|goal| {
            let column = (goal.money - node.shift).rem_euclid(columns as i64) as usize;
            i64::from(node.weight) + i64::from(self.cells[layer + row * columns + column])
                - goal.weight
        });
        richer.min(cheaper)
    }
}

/// Each run of equal weights comes in lots of 1, 2, 4, … and a remainder, which sum to any number.
fn lots(weights: &[Vec<u32>; 2]) -> Vec<Lot> {
    let mut lots = Vec::new();
    for (sums, sign) in weights.iter().zip([-1, 1]) {
        let each: Vec<u32> = sums.windows(2).map(|pair| pair[1] - pair[0]).collect();
        for run in each.chunk_by(u32::eq) {
            let mut left = run.len() as u32;
            let mut size = 1;
            while left > 0 {
                size = size.min(left);
                lots.push(Lot { servings: sign * size as i32, weight: run[0] * size });
                (left, size) = (left - size, 2 * size);
            }
        }
    }
    lots
}

/// Inlined into a copy for each instruction set, where the compiler vectorises it.
#[inline(always)]
fn add_lot(new: &mut [u32], old: &[u32], shape: Shape, lot: Lot, shift: usize) {
    let offset = shape.rows(lot.servings) * shape.columns as isize;
    let new = &mut new[offset.max(0) as usize..];
    let old = &old[(-offset).max(0) as usize..];
    for (new, old) in new.chunks_exact_mut(shape.columns).zip(old.chunks_exact(shape.columns)) {
        let (new_low, new_high) = new.split_at_mut(shift);
        let (old_low, old_high) = old.split_at(shape.columns - shift);
        for (new, old) in [(new_low, old_high), (new_high, old_low)] {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = (*new).min(old + lot.weight));
        }
    }
}
