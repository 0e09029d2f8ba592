//! Finds solutions by fixing tray after tray, as the linear program suggests.

use fastrand::Rng;

use super::blocks::{Decomposition, Tray};
use super::columns::Priced;
use super::remainder::Remainder;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::OpenSpan;

// All are tuned.
/// The most rounds of pricing before a dive fixes a tray.
const ROUNDS: usize = 8;
/// The blocks that it leaves to the tree, the further trays that the tree gets, and its steps.
const LAST_BLOCKS: i64 = 3;
const LAST_TRAYS: usize = 200;
const LAST_STEPS: u64 = 400_000;

impl Remainder {
    /// Looks for trays that add at least `least` to the objective, with `steps` for pricing
    /// one block. Returns them with the fixed ones. They need not be a solution.
    pub(super) fn dive(
        mut self,
        parts: &Decomposition,
        mut least: i64,
        steps: usize,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Vec<Tray>, Halt> {
        while let open @ 1.. = self.open.iter().sum::<i64>() {
            let Ok(mut priced) = self.price(parts, steps, meter)? else { break };
            let mut rounds = 1;
            while priced.has_added
                && priced.bound >= least
                && (rounds < ROUNDS || !priced.is_feasible)
            {
                let Ok(next) = self.price(parts, steps, meter)? else { return Ok(self.fixed) };
                priced = next;
                rounds += 1;
            }
            if !priced.is_feasible || priced.bound < least {
                break;
            } else if open <= LAST_BLOCKS {
                return self.finish(parts, &priced, least, steps, meter);
            }
            let trays = self.likeliest(rng);
            least -= Decomposition::sum(self.objective, &trays);
            self = self.fixing(trays, meter);
        }
        Ok(self.fixed)
    }

    fn finish(
        &self,
        parts: &Decomposition,
        priced: &Priced,
        mut least: i64,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Tray>, Halt> {
        let mut trays =
            [self.candidates(parts, priced, least, LAST_TRAYS, steps, meter)?.0, self.pool.clone()]
                .concat();
        trays.sort_unstable();
        trays.dedup();
        let mut tree = self.among(parts, &trays, meter)?;
        let mut best = Vec::new();
        meter.turn(LAST_STEPS, |meter| {
            loop {
                tree.demand(self.objective, OpenSpan::at_least(least));
                let Some(values) = tree.next(meter)? else { return Ok(()) };
                best = self.with(&trays, &values);
                least = Decomposition::sum(self.objective, &best[self.fixed.len()..]) + 1;
            }
        })?;
        Ok(best)
    }
}
