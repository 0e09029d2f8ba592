//! The search over orders: a local search that moves only places which are at fault.

use std::convert::Infallible;
use std::f64::consts::LN_2;
use std::mem::take;

use fastrand::Rng;

use super::timetable::{BREACH, Constraints, Penalty, Timetable};
use crate::model::DishId;

// All are tuned.
/// Moves that are tried for one place before the next gets its turn.
const TRIES: usize = 4;
/// While some rule is broken, Metropolis's rule at this temperature lets more of them break.
const TEMPERATURE: f64 = 0.2;
/// What a place that is moved from the previous menu counts beside that.
const MOVE: i64 = BREACH / 4;

impl<C: Constraints> Timetable<'_, C> {
    /// Looks for an order whose penalty is at most `goal`, for about `steps`. Returns the
    /// best that it saw.
    pub(crate) fn search(&mut self, goal: Penalty, steps: usize) -> (Vec<DishId>, Penalty) {
        let Ok(best) =
            self.search_while(goal, steps, &mut Rng::with_seed(0), |_| Ok::<_, Infallible>(()));
        best
    }

    /// The same, telling `spend` of its steps as it goes.
    pub(crate) fn search_while<E>(
        &mut self,
        goal: Penalty,
        mut steps: usize,
        rng: &mut Rng,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(Vec<DishId>, Penalty), E> {
        let places = self.menu.len();
        let change = &mut Vec::new();
        let mut best = self.menu.clone();
        let mut least = self.penalty();
        // Copying waits until the search leaves the best order, since it often improves on it
        // first.
        let mut is_best_unsaved = false;
        for place in (0..places).cycle() {
            let taken = self.take_steps();
            steps = steps.saturating_sub(taken);
            spend(taken)?;
            if steps == 0 || least <= goal {
                break;
            }
            if !self.is_at_fault(place) {
                continue;
            }
            let before = self.penalty();
            let has_moved = (0..TRIES).any(|_| {
                if before.breaches > 0 {
                    let weight = |it: Penalty| it.breaches + MOVE * i64::from(it.moved);
                    let bar =
                        weight(before) + (TEMPERATURE * BREACH as f64 * exponential(rng)) as i64;
                    return self.try_exchange(place, change, true, rng, |new| weight(new) <= bar);
                }
                // Now and then it takes any order, to get out of a dead end.
                let is_forced = rng.u32(..2 * places as u32) == 0;
                self.try_exchange(place, change, is_forced, rng, |new| new <= before || is_forced)
            });
            if self.penalty() < least {
                least = self.penalty();
                is_best_unsaved = true;
            } else if has_moved && take(&mut is_best_unsaved) {
                best.copy_from_slice(&self.menu);
                change.iter().for_each(|&(place, dish)| best[place] = dish);
            }
        }
        Ok((if is_best_unsaved { self.menu.clone() } else { best }, least))
    }
}

/// About -ln of a uniform number, from its bits, since a library's logarithm differs between
/// systems.
pub(crate) fn exponential(rng: &mut Rng) -> f64 {
    const BITS_OF_TWO_TO_THE_32: u32 = (127 + 32) << 23;
    let uniform = rng.u32(1..) as f32;
    f64::from(BITS_OF_TWO_TO_THE_32 - uniform.to_bits()) * (LN_2 / f64::from(1 << 23))
}
