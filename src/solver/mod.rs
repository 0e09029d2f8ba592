//! Finds the best menu and proves it. `docs/algorithm.md` has the reasoning.
//!
//! [`pieces`] makes a knapsack of the problem, [`relaxation`] bounds it and [`narrow`] shrinks it.
//! [`branch`] and [`states`] take turns at searching what is left, and [`order`] lays out the days.

mod branch;
mod departures;
mod fork;
mod grow;
mod incumbent;
mod knapsack;
mod meter;
mod narrow;
mod order;
mod outcome;
mod pieces;
mod relaxation;
mod states;
#[cfg(test)]
mod tests;

use incumbent::Incumbent;
use knapsack::Knapsack;
pub(crate) use meter::Usage;
use meter::{Halt, Meter};
use narrow::Core;
pub use outcome::{Limit, Limits, Outcome, Unproved};
use relaxation::Relaxation;

use crate::model::{Benefit, Money, Plan, Problem};

/// An exact method. It improves the incumbent, and returns `Ok` once nothing in the core beats it.
type Method = fn(&Core, &mut Incumbent, &mut Meter) -> Result<(), Halt>;

const METHODS: [Method; 2] = [branch::search, states::search];

/// The length of the first turn, in steps for each piece of the core.
const FIRST_TURN: u64 = 200;

/// Finds the menu of greatest benefit within the budget, and of least cost among those.
///
/// This keeps the calling thread busy for up to [`Limits::time`]. A proved outcome is the same on
/// every run and every machine.
pub fn solve(problem: &Problem, limits: Limits) -> Outcome {
    Solver::new(limits.memory_bytes, &mut limits.timer()).solve(problem)
}

/// Solves one problem after another under the same limits.
pub(crate) struct Solver<'a> {
    meter: Meter<'a>,
    pub(crate) tally: Tally,
}

/// How many of a [`Solver`]'s problems ended in each way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) optimal: u64,
    pub(crate) infeasible: u64,
    pub(crate) unproved: u64,
}

impl<'a> Solver<'a> {
    /// `supervisor` is asked about every tenth of a millisecond whether to go on. It may block.
    pub(crate) fn new(memory_bytes: usize, supervisor: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { meter: Meter::new(memory_bytes, supervisor), tally: Tally::default() }
    }

    /// Finds some menu and a bound, even if the supervisor stops it at once.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Outcome {
        let outcome = solve_by(&METHODS, problem, &mut self.meter);
        match outcome {
            Outcome::Optimal(_) => self.tally.optimal += 1,
            Outcome::Infeasible { .. } => self.tally.infeasible += 1,
            Outcome::Unproved(_) => self.tally.unproved += 1,
        }
        outcome
    }

    /// The best plan, or `None` if no menu fits. The supervisor can stop this before it begins, so
    /// a long series of problems that need no search is bounded too.
    pub(crate) fn prove(&mut self, problem: &Problem) -> Result<Option<Plan>, Limit> {
        if self.meter.review().is_err() {
            self.tally.unproved += 1;
            return Err(Limit::Time);
        }
        match self.solve(problem) {
            Outcome::Optimal(plan) => Ok(Some(plan)),
            Outcome::Infeasible { .. } => Ok(None),
            Outcome::Unproved(unproved) => Err(unproved.limit),
        }
    }
}

fn solve_by(methods: &[Method], problem: &Problem, meter: &mut Meter) -> Outcome {
    meter.record(100 + 8 * (problem.dishes.len() + problem.days as usize));
    let (knapsack, slices) = pieces::cut(problem);
    let relaxation = match Relaxation::of(&knapsack, meter) {
        Ok(relaxation) => relaxation,
        Err(least) => {
            return Outcome::Infeasible { minimum_budget: Money::from_thousandths(least as u64) };
        }
    };
    let mut best = Incumbent::new(knapsack.budget);
    best.offer(relaxation.worth, knapsack.portions(&relaxation.taken));
    let proof = take_turns(methods, &knapsack, &relaxation, &mut best, meter);

    let menu = order::arrange(problem, &slices.servings(problem, &best.portions));
    let plan = Plan::score(problem, &menu);
    match proof {
        Ok(()) => Outcome::Optimal(plan),
        Err(limit) => {
            let benefit_bound = Benefit::from_half_thousandths(best.bound(&relaxation) as u64);
            Outcome::Unproved(Unproved { best_found: plan, benefit_bound, limit })
        }
    }
}

/// The one rule for choosing a method: they take turns, each turn twice as long as the last, and
/// each on a core narrowed by the best menu so far.
fn take_turns(
    methods: &[Method],
    knapsack: &Knapsack,
    relaxation: &Relaxation,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let mut doubtful = best.narrow(knapsack, relaxation);
    let mut steps =
        doubtful.as_ref().map_or(0, |core| core.knapsack.pieces.len() as u64 + 16) * FIRST_TURN;
    let mut out_of_memory = 0;
    for method in methods.iter().cycle() {
        let Some(core) = doubtful else { break };
        meter.begin_turn(steps);
        match method(&core, best, meter) {
            Ok(()) => break,
            Err(Halt::Stopped) => return Err(Limit::Time),
            Err(Halt::OutOfMemory) if out_of_memory + 1 == methods.len() => {
                return Err(Limit::Memory);
            }
            Err(Halt::OutOfMemory) => out_of_memory += 1,
            Err(Halt::TurnOver) => out_of_memory = 0,
        }
        doubtful = best.narrow(&core.knapsack, &core.relaxation);
        steps = steps.saturating_mul(2);
    }
    Ok(())
}
