//! Searches a knapsack that has further rows: quotas, totals, a calendar's cuts, or thin sums.
//!
//! A [`tree`] branches and bounds on the [`linear`] relaxation, below the levels that
//! [`aspiration`] sets.

mod aspiration;
mod linear;
mod repair;
mod tier;
mod tree;

use self::aspiration::maximise;
use self::linear::lattice::narrow_rules;
use self::linear::objective::Objective;
use self::linear::program::COST;
pub(crate) use self::linear::program::Program;
use self::repair::repair;
use self::tier::Tier;
use self::tree::Tree;
use super::Method;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::control::turns::take_turns;
use crate::solver::counting::knapsack::{Core, Scope};

/// A shorter turn would be spent on finding the thin sums.
const SHORTEST_TURN: usize = 50_000;
/// The first turn in the search for any menu, in steps for each weight of the program. Tuned.
const FIRST_TURN: u64 = 50;
/// The first turn in the search for the best one, in steps for each piece. Tuned.
const FIRST_IMPROVEMENT: u64 = 4_000;

pub(crate) const METHOD: Method =
    Method { search, first_turn: 80, most_pieces: 128, takes_bands: false };

fn search(core: &Core, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    let Core { knapsack, .. } = core;
    meter.expect(SHORTEST_TURN + 100 * knapsack.pieces.len())?;
    let band = &knapsack.bands[0];
    let classes = vec![band.pieces.clone()];
    let program = Program::new(knapsack.pieces.clone(), classes, band.servings, knapsack.settled);
    improve(&program, Branching::ThinSums, scope, meter)
}

/// What a tree branches on besides its classes and its pieces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branching {
    Plain,
    ThinSums,
}

/// Returns `Ok` once no menu of `program`, which is all of `scope`, beats the incumbent. There may
/// be none at all. It gives up after `patience` steps without any.
pub(crate) fn solve(
    patience: u64,
    program: &Program,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<(), Halt> {
    if !scope.incumbent().exists() {
        meter.within(patience, |meter| find_any(program, scope, meter))?;
    }
    if !scope.incumbent().exists() {
        return Ok(());
    }
    let branchings =
        [(Branching::Plain, Mechanism::PlainTree), (Branching::ThinSums, Mechanism::ThinSums)];
    take_turns(&branchings, |&(branching, mechanism), round| {
        if !mechanism.is_on() {
            return Ok(Turn::Passed);
        }
        let steps = round.steps(FIRST_IMPROVEMENT * (program.len() as u64 + 16));
        meter.turn(steps, |meter| improve(program, branching, scope, meter))
    })
}

enum Finder {
    Repair,
    Tree,
    /// The tree on thin sums, where a rule is narrow.
    ThinSums,
}

/// Gives the scope an incumbent, unless the program has no menu. The tree, which alone can prove
/// that, takes turns with a repair of the relaxation.
fn find_any(program: &Program, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    let mut root = Tree::new(program.clone(), Objective::Feasibility, Branching::Plain, meter)?;
    find_below(&mut root, scope, meter)
}

fn find_below(root: &mut Tree, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
    if !root.bound(scope, meter)? {
        return Ok(());
    }
    if let Some(tier) = Tier::of(&root.program, COST) {
        return tier.search_each_count(root, find_below, scope, meter);
    }
    let program = &root.program.clone();
    let relaxed: Vec<f64> = (0..program.len()).map(|piece| root.value(piece)).collect();
    take_turns(&[Finder::Repair, Finder::Tree, Finder::ThinSums], |finder, round| {
        let steps = round.steps(FIRST_TURN * (program.cells() as u64 + 200));
        match finder {
            Finder::Repair if !Mechanism::Repair.is_on() => Ok(Turn::Passed),
            // It proves nothing, and must not go on alone once the tree is out of memory.
            Finder::Repair => {
                match meter.turn(steps, |meter| repair(program, scope, &relaxed, meter))? {
                    Turn::Finished => Ok(Turn::Finished),
                    _ => Ok(Turn::Passed),
                }
            }
            Finder::Tree => meter.turn(steps, |meter| root.search(scope, meter)),
            Finder::ThinSums
                if !Mechanism::ThinSums.is_on() || narrow_rules(program).next().is_none() =>
            {
                Ok(Turn::Passed)
            }
            Finder::ThinSums => meter.turn(steps, |meter| {
                let tree =
                    Tree::new(program.clone(), Objective::Feasibility, Branching::ThinSums, meter)?;
                tree.for_search(program.clone(), meter)?.search(scope, meter)
            }),
        }
    })
}

/// Returns `Ok` once no menu of `program`, which is all of `scope`, beats the incumbent.
fn improve(
    program: &Program,
    branching: Branching,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<(), Halt> {
    meter.holding(program.bytes(), |meter| {
        let mut root = Tree::new(program.clone(), Objective::Gain, branching, meter)?;
        maximise(&mut root, scope, meter)?;
        if !scope.incumbent().exists() {
            return Ok(());
        }
        // What bounded the gain settles most servings of a cheaper menu too.
        let (mut cheaper, equation) = root.into_root();
        Objective::Savings.demand(&mut cheaper, scope);
        let Some(core) = cheaper.narrowed_by(&equation) else { return Ok(()) };
        maximise(&mut Tree::new(core, Objective::Savings, branching, meter)?, scope, meter)
    })
}
