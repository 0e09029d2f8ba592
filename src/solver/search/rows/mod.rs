//! Searches a knapsack that has further rows: quotas, or the number of whole steps in its cost.
//!
//! [`simplex`] guides the [`tree`] in floating point, and [`certificate`] proves each of its cuts.

mod certificate;
mod program;
mod simplex;
mod step;
mod tree;

use self::program::{COST, COUNT, GAIN};
pub(crate) use self::program::{Program, Span};
use self::tree::{Quest, Tree};
use super::Method;
use crate::solver::knapsack::{Core, Grid, Incumbent, Worth};
use crate::solver::meter::{Halt, Meter};

pub(crate) const METHOD: Method = Method { search, first_turn: 100, takes_bands: false };

fn search(core: &Core, best: &mut Incumbent, meter: &mut Meter) -> Result<(), Halt> {
    let Core { knapsack, .. } = core;
    meter.expect(STEP_SEARCH)?;
    let band = &knapsack.bands[0];
    let classes = vec![band.pieces.clone()];
    let program = Program::new(knapsack.pieces.clone(), classes, band.servings, knapsack.settled);
    improve(&with_steps(&program, meter)?, best, meter)
}

/// A shorter turn would be spent on finding the step.
const STEP_SEARCH: usize = 50_000;

/// The same menus, with the number of whole steps in their cost as one more rule to branch on.
pub(crate) fn with_steps(program: &Program, meter: &mut Meter) -> Result<Program, Halt> {
    let weights = step::whole_steps(&program.pieces, meter)?;
    meter.hold(program.bytes())?;
    let mut program = program.clone();
    program.add_rule(weights, Span::ANY);
    Ok(program)
}

/// Returns `Ok` once no menu of `program` beats `best`, which has one.
pub(crate) fn improve(
    program: &Program,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Halt> {
    meter.holding(2 * program.bytes(), |meter| {
        pursue(program, Quest::MoreGain, best, meter)?;
        pursue(program, Quest::LessCost, best, meter)
    })
}

/// Asks first for nearly all that the relaxation promises, and for less each time that no menu has
/// it. An ambitious tree is small, and does not wander among mediocre menus.
fn pursue(
    program: &Program,
    quest: Quest,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut modesty = 0;
    loop {
        let Some(mut hopeful) = narrow(program.clone(), quest, best, meter)? else { return Ok(()) };
        let (gain, cost) = (hopeful.total(GAIN), hopeful.total(COST));
        let gap = if quest == Quest::MoreGain { gain.width() } else { cost.width() };
        modesty = (4 * modesty).max(gap / 64).max(1);
        if quest == Quest::MoreGain {
            best.cap_gain(gain.most);
            hopeful.demand(Span::at_least(gain.most - modesty), Span::ANY);
        } else {
            hopeful.demand(Span::ANY, Span::at_most(cost.least + modesty));
        }
        if let Some(core) = narrow(hopeful, quest, best, meter)? {
            Tree::new(core, quest, meter)?.search(best, meter)?;
        }
        if quest == Quest::MoreGain {
            best.cap_gain(gain.most - modesty - 1);
        } else {
            best.floor_cost(cost.least + modesty + 1);
        }
    }
}

/// What may hold a step forward, by the relaxation and the grid.
fn narrow(
    mut program: Program,
    quest: Quest,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<Option<Program>, Halt> {
    program.demand(Span::at_most(best.ideal().gain), Span::at_least(best.ideal().cost));
    let mut root = Tree::new(program, quest, meter)?;
    if !root.bound(best, meter)? {
        return Ok(None);
    }
    let mut core = root.program.narrowed();
    let servings = core.spans[core.variable(COUNT)];
    if servings.width() < 0 {
        return Ok(None);
    }
    let origin = core.pieces.first().map_or(Worth::default(), |it| it.each * servings.most as i32);
    let grid = Grid::through(core.settled + origin, [&core.pieces[..]]);
    let (gain, cost) = (core.total(GAIN), core.total(COST));
    core.demand(
        Span { least: grid.gain_at_least(gain.least), most: grid.gain_at_most(gain.most) },
        Span { least: grid.cost_at_least(cost.least), most: grid.cost_at_most(cost.most) },
    );
    Ok(core.spans.iter().all(|span| span.width() >= 0).then_some(core))
}
