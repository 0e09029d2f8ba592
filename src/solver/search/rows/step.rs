//! Finds the step that costs almost share, be it a whole number or not, as after tax.
//!
//! The costs' spectrum has a peak at that step. The number of whole steps in a menu is an integer,
//! and branching on it cuts away the totals between two steps, which no menu has.

use crate::solver::knapsack::{Piece, gcd};
use crate::solver::meter::{Halt, Meter};

const SAMPLE: usize = 32;
/// Frequencies are tried this many to a cycle over the range of the costs.
const FINENESS: u64 = 8;
const FEWEST_CYCLES: u64 = 3;
const MOST_CYCLES: u64 = 1 << 10;

/// How many steps each piece costs. A dearer piece never has fewer.
pub(super) fn whole_steps(pieces: &[Piece], meter: &mut Meter) -> Result<Vec<i64>, Halt> {
    let mut costs: Vec<i64> = pieces.iter().map(|piece| piece.each.cost).collect();
    costs.sort_unstable();
    costs.dedup();
    let (Some(&low), Some(&high)) = (costs.first(), costs.last()) else { return Ok(Vec::new()) };
    let grid = costs.iter().fold(0, |grid, cost| gcd(cost - low, grid)).max(1);
    let range = (high - low).max(1);
    // A turn of a wave is 2³². This is the phase of a cost in the slowest wave.
    let phase = |cost: i64| (((cost - low) as u128) << 32) / (u128::from(FINENESS) * range as u128);
    let sample = costs.iter().step_by(costs.len().div_ceil(SAMPLE));
    let sample: Vec<u32> = sample.map(|&cost| phase(cost) as u32).collect();

    // Faster waves than one cycle in three grid steps tell nothing that the grid does not.
    let cycles = (range / grid / 3).clamp(FEWEST_CYCLES as i64, MOST_CYCLES as i64) as u64;
    let frequencies = (FINENESS * FEWEST_CYCLES) as u32..=(FINENESS * cycles) as u32;
    meter.spend(4 * pieces.len() + (FINENESS * cycles) as usize * (2 + sample.len() / 4))?;
    let mean = |frequency: u32| {
        let waves = sample.iter().map(|phase| wave(phase.wrapping_mul(frequency)));
        waves.fold([0, 0], |[x, y], [dx, dy]| [x + dx, y + dy]).map(i64::from)
    };
    // A step's fractions have peaks too, so a faster wave must be clearly stronger to win.
    let strength = |frequency: &u32| {
        let [x, y] = mean(*frequency);
        (x * x + y * y) * i64::from(64 - 2 * frequency.ilog2())
    };
    let frequency = frequencies.rev().max_by_key(strength).expect("there is one at least");

    let [x, y] = mean(frequency);
    let agreement = |phase: &u32| i64::from(wave(*phase)[0]) * x + i64::from(wave(*phase)[1]) * y;
    let phases = sample.iter().map(|phase| phase.wrapping_mul(frequency));
    let crest = i64::from(phases.max_by_key(agreement).expect("there is a cost"));
    let steps = |cost| (phase(cost) as i64 * i64::from(frequency) - crest + (1 << 31)) >> 32;
    Ok(pieces.iter().map(|piece| steps(piece.each.cost)).collect())
}

/// Sine and cosine, as arcs of parabolas in whole numbers.
fn wave(phase: u32) -> [i32; 2] {
    [phase, phase.wrapping_add(1 << 30)].map(|phase| {
        let angle = phase as i32 >> 16;
        (angle * ((1 << 15) - angle.abs())) >> 14
    })
}
