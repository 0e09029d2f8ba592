//! Solves under calendar rules: the servings propose, and the days answer.
//!
//! The tree searches the [`offer`] as it does under quotas, and shows its servings to the
//! [`oracle`]. That finds their order, or answers with one of the [`cuts`] or the [`refusals`].
//! Turns of annealing over the [`orders`] come in between.

mod cuts;
mod groups;
mod offer;
mod oracle;
mod orders;
mod refusals;

use std::cell::RefCell;

use self::offer::Kinds;
use self::oracle::Oracle;
use self::orders::Annealer;
use super::knapsack::{Relaxation, Scope, Worth};
use super::meter::{Halt, Meter, Turn};
use super::search::rows::{self, Branching, Program, Strategy};
use super::turns::{Round, take_turns};
use super::{Verdict, Ways, servings};
use crate::model::{DishId, Plan, Problem};

// All are tuned.
/// The plain tree's first turn, in steps: enough to prove most months.
const FIRST_TURN: u64 = 8_000_000;
/// The part of that for a tree with thin sums, which only price lists need, and the part of a turn
/// for one program over the days.
const SMALL_PART: u64 = 4;
/// Annealing's first turn, for each day squared and at the most. It matters the more, the longer
/// the plan.
const ANNEALING: [u64; 2] = [3_000, 2 * FIRST_TURN];
/// Without a tree, which may lack the memory, annealing ends after so many rounds.
const ROUNDS_ALONE: u32 = 3;

struct Calendar<'a> {
    ways: Ways<'a>,
    problem: &'a Problem,
    kinds: Kinds,
    /// The incumbent's days.
    menu: RefCell<Vec<DishId>>,
}

enum Contender {
    Tree(Branching),
    Annealing,
}

/// Returns how the search ended, and the incumbent's days if there is one.
pub(super) fn search(
    ways: Ways,
    problem: &Problem,
    scope: &mut Scope,
    meter: &mut Meter,
) -> (Result<Verdict, Halt>, Option<Vec<DishId>>) {
    let calendar = match Kinds::of(problem, meter) {
        Ok(Some(kinds)) => Calendar { ways, problem, kinds, menu: RefCell::default() },
        other => return (other.map(|_| Verdict::Exhausted), None),
    };
    let result = meter.holding(Kinds::bytes(problem), |meter| calendar.search(scope, meter));
    let menu = || orders::spread_out(problem, &calendar.kinds, calendar.menu.take());
    (result.map(|()| Verdict::Exhausted), scope.incumbent().exists().then(menu))
}

impl Calendar<'_> {
    /// The menu must keep every rule but the budget.
    fn offer(&self, menu: &[DishId], scope: &mut Scope) {
        let Plan { benefit, cost, .. } = Plan::score(self.problem, menu);
        let worth =
            Worth { cost: cost.thousandths() as i64, gain: benefit.half_thousandths() as i64 };
        if worth.cost <= scope.budget() && worth.beats(scope.incumbent().worth) {
            // The days are kept here, so the scope needs no portions.
            scope.offer(worth, [].into_iter());
            self.menu.replace(menu.to_vec());
        }
    }

    fn search(&self, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
        let Self { problem, kinds, .. } = self;
        // The bound without any rule on tags or days, which takes next to no time or memory.
        let knapsack = servings::cut(problem, 0).0.into_knapsack(scope.budget());
        let Ok(relaxation) = Relaxation::of(&knapsack, meter) else { return Ok(()) };
        scope.cap_gain(relaxation.bound(scope.budget()));

        let families = offer::families(problem, kinds);
        let dishes: Vec<DishId> =
            families.iter().flatten().flat_map(|it| &it.dishes).copied().collect();
        let mut contenders: Vec<_> =
            self.ways.branchings.iter().map(|&it| Contender::Tree(it)).collect();
        contenders.insert(1, Contender::Annealing);
        let mut oracle = None;
        take_turns(&contenders, |contender, round| {
            let (branching, steps) = match *contender {
                Contender::Annealing => return self.anneal(&dishes, round, scope, meter),
                Contender::Tree(it @ Branching::ThinSums) => {
                    (it, round.steps(FIRST_TURN / SMALL_PART))
                }
                Contender::Tree(it) => (it, round.steps(FIRST_TURN)),
            };
            meter.turn(steps, |meter| {
                // It is made within a turn, since a large one must not keep annealing waiting.
                let oracle = match &oracle {
                    Some(oracle) => oracle,
                    None => oracle.insert(RefCell::new(Oracle::new(self, &families, meter)?)),
                };
                self.improve(oracle, branching, steps / SMALL_PART, scope, meter)
            })
        })
    }

    fn anneal(
        &self,
        dishes: &[DishId],
        round: Round,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Turn, Halt> {
        let steps = (ANNEALING[0] * u64::from(self.problem.days).pow(2)).min(ANNEALING[1]);
        let annealer = Annealer::new(self.problem, &self.kinds, dishes, scope.budget(), round.0);
        annealer.cool(round.steps(steps), meter, |worth, menu| {
            if worth.beats(scope.incumbent().worth) {
                self.offer(menu, scope);
            }
        })?;
        Ok(if round.0 + 1 < ROUNDS_ALONE { Turn::Over } else { Turn::Unable })
    }

    /// One turn of the tree. What it proves holds only for the servings that the oracle has
    /// decided.
    fn improve(
        &self,
        oracle: &RefCell<Oracle>,
        branching: Branching,
        effort: u64,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        oracle.borrow_mut().begin_turn(effort);
        meter.hold(
            oracle.borrow().bytes() + Program::bytes_for(oracle.borrow().offer.pieces(), 3),
        )?;
        let program = oracle.borrow().offer.program(self.problem.days);
        let strategy = Strategy { branching, separator: Some(oracle) };
        let (result, bounds) =
            scope.part(&[], |part| (rows::improve(&program, strategy, part, meter), part.bounds));
        match oracle.borrow().undecided.filter(|worth| worth.beats(scope.incumbent().worth)) {
            Some(worth) => {
                scope.cap_gain(bounds.gain.most.max(worth.gain));
                result.and(Err(Halt::TurnOver))
            }
            None => {
                scope.bounds = bounds;
                result
            }
        }
    }
}
