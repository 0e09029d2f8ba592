//! Finds solutions by rounding: it fixes the tray that the linear program takes most of, prices again,
//! and goes on until every block is filled.

use fastrand::Rng;

use super::blocks::{Decomposition, Tray};
use super::columns::Generator;
use super::pool::TrayPool;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};

// All are tuned.
/// The rounds of pricing before it fixes a tray, and before it gives up.
const ROUNDS: [usize; 2] = [2, 10];
/// So that dives differ, what is taken of a tray counts up to this part more.
const NOISE: f64 = 0.2;
/// One dive in this many starts from nothing. The others keep each tray of the best solution by chance.
const FRESH_DIVES: u32 = 4;
/// After each dive that finds nothing, the steps of the next count this much more.
const DISAPPOINTMENT: f64 = 0.3;

/// Gives dives about as many steps as the proof has, and fewer while they find nothing.
pub(super) struct Diver {
    dive: Option<Dive>,
    /// The steps by which the proof is ahead.
    pub(super) lead: f64,
    /// Since the latest that found a better solution, and with that.
    dives: u32,
    rng: Rng,
}

impl Diver {
    pub(super) fn new() -> Self {
        Self { dive: None, lead: 0.0, dives: 0, rng: Rng::with_seed(0) }
    }

    pub(super) fn bytes(&self) -> usize {
        self.dive.as_ref().map_or(0, |dive| dive.pool.bytes())
    }

    pub(super) fn is_diving(&self) -> bool {
        self.dive.is_some()
    }

    /// Starts a dive among the trays of `pool`, if one is due.
    pub(super) fn consider(&mut self, pool: &TrayPool, best: &[Tray]) {
        if self.lead > 0.0 && Mechanism::Dive.is_on() {
            let is_fresh = self.dives.is_multiple_of(FRESH_DIVES);
            let kept = best.iter().filter(|_| !is_fresh && self.rng.bool());
            self.dive = Some(Dive::new(pool, kept.cloned()));
        }
    }

    /// As [`Dive::advance`].
    pub(super) fn advance(
        &mut self,
        parts: &Decomposition,
        generator: &Generator,
        least: i64,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Tray>>, Halt> {
        let Some(dive) = &mut self.dive else { return Ok(None) };
        let start = meter.steps();
        meter.hold(dive.pool.bytes())?;
        let result = dive.advance(parts, generator, least, &mut self.rng, meter);
        let weight = 1.0 + DISAPPOINTMENT * f64::from(self.dives);
        self.lead -= weight * (meter.steps() - start) as f64;
        if let Ok(Some(trays)) = &result {
            let is_fruitful = dive.pool.objective_of(parts, trays) >= Some(least);
            self.dives = if is_fruitful { 1 } else { self.dives + 1 };
            self.dive = None;
        }
        result
    }
}

struct Dive {
    /// Its own copy, in which it fixes trays.
    pool: TrayPool,
    /// Of pricing, since it last fixed a tray.
    rounds: usize,
}

impl Dive {
    /// It starts with the `kept` trays fixed.
    fn new(pool: &TrayPool, kept: impl Iterator<Item = Tray>) -> Self {
        let mut pool = pool.clone();
        for tray in kept {
            let position = pool.add(tray);
            pool.fixed[position] += 1;
        }
        Self { pool, rounds: 0 }
    }

    /// Goes on by a round. At its end it returns its trays, which need not be a solution. It gives up
    /// once it cannot reach the `least` of the objective.
    fn advance(
        &mut self,
        parts: &Decomposition,
        generator: &Generator,
        least: i64,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Tray>>, Halt> {
        let pool = &mut self.pool;
        let (multipliers, is_feasible) = pool.relax(parts, meter)?;
        let mut parts_taken = pool.parts_taken(parts);
        let is_promising = pool.value().is_some_and(|value| value + 0.5 >= least as f64);
        if self.rounds < ROUNDS[usize::from(!is_promising)] {
            self.rounds += 1;
            if generator.extend(parts, pool, &parts.prices(pool, multipliers), meter)? {
                return Ok(None);
            }
        }
        if !is_feasible || !is_promising {
            return Ok(Some(Vec::new()));
        }
        self.rounds = 0;
        let mut is_rounded = false;
        for (fixed, part) in pool.fixed.iter_mut().zip(&mut parts_taken) {
            let whole = (*part + 1e-6) as i64;
            is_rounded |= whole > 0;
            *fixed += whole;
            *part *= 1.0 + NOISE * rng.f64();
        }
        if !is_rounded {
            let largest =
                (0..parts_taken.len()).max_by(|&a, &b| parts_taken[a].total_cmp(&parts_taken[b]));
            largest.inspect(|&tray| pool.fixed[tray] += 1);
        }
        let fixed = pool.fixed_trays();
        Ok((fixed.len() >= parts.tray_count()).then_some(fixed))
    }
}
