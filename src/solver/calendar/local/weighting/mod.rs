//! The local search for good menus: constraint weighting, as in Morris's breakout method, under a
//! falling temperature.
//!
//! Each window and each dish has a weight, which is what it costs to break its rule. A visit to a place
//! gives it the dish that scores best of all. The search visits the places of a broken rule, and raises
//! that rule's weight for as long as it stays broken. Weights sink again with time.
//!
//! Until it has a menu, only the rules count. After that the aims count too, and it also visits every
//! place in turn.

mod breakout;
mod moves;
mod tables;
mod trays;
mod walk;

use self::walk::Walk;
use crate::solver::calendar::families::Families;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::Search;
use crate::solver::calendar::schedule::Standing;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter, Turn};

// All are tuned, on months, terms and years. A score of 1 is the usual difference between two dishes
// in the first aim.
const HOTTEST: f64 = 0.02;
/// How often the temperature halves in a turn.
const HALVINGS: f64 = 2.0;
/// In this last part of a turn it mends every breach before it goes on, so that the turn ends with a menu.
const QUENCH: f64 = 0.3;
/// The weight of a rule that has not been broken for long.
const LIGHTEST: f32 = 0.12;
/// A visit that leaves a rule broken adds this to its weight, and this part of the weight too.
const BUMP: f32 = 0.015;
/// In a pass, a weight sinks this part of the way to the lightest, and a price moves by up to this
/// part of itself.
const PACE: f32 = 0.06;
/// The temperature until there is a menu.
const FEASIBILITY_TEMPERATURE: f32 = 0.08;
/// A sum's price keeps it this many usual differences within its bound.
const SAFETY_MARGIN: f32 = 0.7;
/// The most dishes that a visit tries. Of a longer list, it takes a sample at random.
const BREADTH: usize = 256;
/// The part of a turn in which it moves whole days, if it has trays. Such a move is larger, so it has
/// its own temperature and bump.
const TRAY_TIME: f64 = 0.3;
const HOTTEST_FOR_TRAYS: f64 = 0.1;
const BUMP_FOR_TRAYS: f32 = 0.1;
/// The exchanges of two days that it tries with each new tray.
const DAY_EXCHANGES: usize = 2;

pub(crate) struct LocalSearch<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    walk: Option<Walk<'a>>,
}

impl<'a> LocalSearch<'a> {
    pub(crate) fn new(calendar: &'a Calendar, families: &'a Families) -> Self {
        Self { calendar, families, walk: None }
    }
}

impl Search for LocalSearch<'_> {
    fn bytes(&self) -> usize {
        self.walk.as_ref().map_or(0, |_| Walk::bytes(self.calendar))
    }

    /// Heats the menu that it has, or a new draft, and cools it over the turn.
    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        meter.hold(Walk::bytes(self.calendar))?;
        let has_draft = standing.draft.is_some();
        self.walk.take_if(|_| has_draft);
        let walk = match &mut self.walk {
            Some(walk) => walk,
            none => {
                meter.build(Walk::bytes(self.calendar) / 4)?;
                none.insert(Walk::new(self.calendar, &self.families.dishes(), standing))
            }
        };
        standing.draft = None;
        if !standing.trays.is_empty() && Mechanism::TrayMoves.is_on() {
            walk.take_trays(&standing.trays);
            walk.moves_days = true;
            let steps = (meter.steps_left() as f64 * TRAY_TIME) as u64;
            let hottest = if has_draft { HOTTEST } else { HOTTEST_FOR_TRAYS };
            let turn = meter.turn(steps, |meter| anneal(walk, hottest, standing, meter));
            walk.moves_days = false;
            if turn? == Turn::Finished {
                return Ok(());
            }
        }
        anneal(walk, HOTTEST, standing, meter)
    }

    fn can_prove(&self) -> bool {
        false
    }
}

/// Cools from the `hottest` temperature until the turn is over, or the standing is done.
fn anneal(
    walk: &mut Walk,
    hottest: f64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let steps = meter.steps_left().max(1);
    loop {
        let left = meter.steps_left() as f64 / steps as f64;
        // Each halving is a straight line, which takes only the four basic operations.
        let progress = HALVINGS * (1.0 - left);
        let cooling = (1.0 - progress.fract() / 2.0) / f64::from(1 << progress as u32);
        walk.begin_pass((hottest * cooling) as f32);
        let is_quenching = walk.has_aims && left < QUENCH;
        let mut visits = walk.menu.len() / walk.stride();
        while visits > 0 {
            let is_mended = walk.mend();
            if is_mended && Some(walk.merit) > standing.cutoff {
                meter.record(10 * walk.menu.len());
                standing.offer(&walk.menu);
                if standing.is_done() {
                    return Ok(());
                }
            }
            if is_mended || !is_quenching {
                walk.visit_next();
                visits -= 1;
            }
            meter.spend(walk.take_steps())?;
        }
    }
}
