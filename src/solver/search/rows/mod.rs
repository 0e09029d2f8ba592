//! Searches a knapsack that has further rows: quotas, or the thin sums that [`lattice`] finds.
//!
//! [`simplex`] guides the [`tree`] in floating point, and [`certificate`] proves each of its cuts.

mod certificate;
mod lattice;
mod program;
mod repair;
mod simplex;
mod span;
mod tree;

use self::certificate::Equation;
pub(crate) use self::program::Program;
use self::program::{COST, GAIN};
use self::repair::repair;
pub(crate) use self::span::Span;
use self::tree::{Quest, Tree};
use super::Method;
use crate::solver::knapsack::{Core, Incumbent};
use crate::solver::meter::{Halt, Meter, Turn};

/// A shorter turn would be spent on finding the thin sums.
const SHORTEST_TURN: usize = 50_000;

pub(crate) const METHOD: Method =
    Method { search, first_turn: 80, most_pieces: 128, takes_bands: false };

fn search(core: &Core, best: &mut Incumbent, meter: &mut Meter) -> Result<(), Halt> {
    let Core { knapsack, .. } = core;
    meter.expect(SHORTEST_TURN + 100 * knapsack.pieces.len())?;
    let band = &knapsack.bands[0];
    let classes = vec![band.pieces.clone()];
    let program = Program::new(knapsack.pieces.clone(), classes, band.servings, knapsack.settled);
    improve(&program, Branching::ThinSums, best, meter)
}

/// What a tree branches on besides its rules, its classes and its pieces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branching {
    Plain,
    ThinSums,
}

/// Gives `best` some menu within its budget, unless the program has none. The tree, which alone can
/// prove that, takes turns with a repair of its relaxation.
pub(crate) fn find_any(
    program: &Program,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut steps = 50 * (program.cells() as u64 + 200);
    while !best.exists() {
        let mut root = Tree::new(program.clone(), Quest::AnyMenu, meter)?;
        if !root.bound(best, meter)? {
            return Ok(());
        }
        meter.turn(steps, |meter| {
            let servings = repair(&root.program, |piece| root.simplex.value(piece), meter)?;
            root.program.offer(&servings, best);
            Ok(())
        })?;
        if !best.exists() {
            match meter.turn(steps, |meter| root.search(best, meter))? {
                Turn::Finished => break,
                Turn::Over => steps = steps.saturating_mul(2),
                Turn::OutOfMemory => return Err(Halt::OutOfMemory),
            }
        }
    }
    Ok(())
}

/// Returns `Ok` once no menu of `program` beats `best`, which has one.
pub(crate) fn improve(
    program: &Program,
    branching: Branching,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Halt> {
    meter.holding(program.bytes(), |meter| {
        let equation = pursue(program.clone(), Quest::MoreGain, branching, best, meter)?;
        // What bounded the gain settles most servings of a cheaper menu too.
        let mut cheaper = program.clone();
        Quest::LessCost.demand(&mut cheaper, best);
        match cheaper.narrowed_by(&equation) {
            Some(core) => pursue(core, Quest::LessCost, branching, best, meter).map(drop),
            None => Ok(()),
        }
    })
}

/// Asks first for nearly all that the relaxation promises, and for less each time that no menu has
/// it. An ambitious tree is small, and does not wander among mediocre menus. Returns the equation
/// of the relaxation.
fn pursue(
    program: Program,
    quest: Quest,
    branching: Branching,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<Equation, Halt> {
    let (mut root, mut modesty) = (Tree::new(program, quest, meter)?, 0);
    loop {
        root.program.demand(Span::at_most(best.ideal().gain), Span::at_least(best.ideal().cost));
        if !root.bound(best, meter)? {
            return Ok(root.equation);
        }
        let mut hopeful = root.program.clone();
        hopeful.snap_to_grid();
        let (gain, cost) = (hopeful.total(GAIN), hopeful.total(COST));
        let gap = if quest == Quest::MoreGain { gain.width() } else { cost.width() };
        modesty = (4 * modesty).max(gap / 64).max(1);
        if quest == Quest::MoreGain {
            best.cap_gain(gain.most);
            hopeful.demand(Span::at_least(gain.most - modesty), Span::ANY);
        } else {
            hopeful.demand(Span::ANY, Span::at_most(cost.least + modesty));
        }
        meter.spend(hopeful.cells())?;
        if let Some(mut core) = hopeful.narrowed_by(&root.equation) {
            meter.holding(root.bytes(), |meter| {
                if branching == Branching::ThinSums {
                    let sums = lattice::thin_sums(&core, meter)?;
                    sums.into_iter().rev().for_each(|weights| core.add_rule(weights, Span::ANY));
                }
                Tree::new(core, quest, meter)?.search(best, meter)
            })?;
        }
        if quest == Quest::MoreGain {
            best.cap_gain(gain.most - modesty - 1);
        } else {
            best.floor_cost(cost.least + modesty + 1);
        }
    }
}
