//! Solves under calendar rules.
//!
//! The searches read the same [`rules`] and take turns. The [`master`] proves most plans at once,
//! the [`local`] search finds good menus, and the tree on [`days`] is complete by itself. Under
//! totals by block, so is the search by [trays](super::trays).
//!
//! In this folder a day is what one dish fills. With courses that is a place, of which a real day
//! has several. Only a [`Gap`](crate::model::Gap) and the ends of the windows know the difference.

mod days;
mod descent;
mod families;
mod local;
mod master;
mod previous;
mod rules;
mod standing;

use self::days::Grain;
use self::descent::Descent;
use self::families::Families;
use self::local::Annealer;
use self::master::Master;
pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::standing::Standing;
use super::knapsack::{Relaxation, Worth};
use super::meter::{Halt, Meter, Turn};
use super::outcome::{Finding, Verdict};
use super::servings::{self, Binding, worth};
use super::trays::LARGEST_TRAY;
use super::turns::{Round, take_turns};
use super::ways::Ways;
use crate::model::{DishId, Plan, Problem};

// All are tuned.
/// The steps of the first round, and the least that the master gets in any.
const FIRST_ROUND: f64 = 3e6;
const MASTER_TURN: u64 = 1_500_000;
/// The tree on days gets this part of a round while its program is small. It gets half as much
/// where the variables times the days are `HALF_SIZE`, and next to nothing at twice that.
const TREE_PART: f64 = 0.92;
const HALF_SIZE: f64 = 2e5;
/// Totals by block are packing problems. Day by day, the tree gets half its part in them, and counts
/// as so many times as large.
const PACKING: f64 = 6.0;
/// Trays prove most plans early. Later they get less, so as not to starve a search that suits the
/// plan better. These are their parts in a short plan. They get half as much in one of `HALF_DAYS`.
const EARLY_ROUNDS: u32 = 2;
const EARLY_TRAYS_PART: f64 = 0.75;
const TRAYS_PART: f64 = 0.4;
const HALF_DAYS: f64 = 300.0;
/// If by this round whole blocks have not undercut the master's servings, the order is what is hard.
/// The searches by block then fall a round behind.
const LATE_ROUND: u32 = 4;
/// Annealing gets this part of the rest.
const ANNEALING_PART: f64 = 0.7;
/// Without a tree, which may lack the memory, annealing ends after so many rounds.
const ROUNDS_ALONE: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contender {
    Master,
    Annealing,
    Tree,
    Trays,
}

/// Each is made in its first turn, since a large one must not keep the others waiting.
struct Searches<'a> {
    ways: Ways<'a>,
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    master: Option<Master<'a>>,
    annealer: Option<Annealer<'a>>,
    tree: Descent<'a>,
    trays: Descent<'a>,
}

pub(super) fn search(
    ways: Ways,
    problem: &Problem,
    known: Option<&[DishId]>,
    meter: &mut Meter,
) -> Finding {
    let budget = Worth::budget(problem);
    // A bound without any rule on tags or days, which takes next to no time or memory.
    let most_gain = if problem.has_courses() {
        problem.dishes.iter().map(|dish| worth(dish, 1, 2).gain).max().unwrap_or(0)
            * problem.places() as i64
    } else {
        let knapsack = servings::cut(problem, Binding::NONE).0.into_knapsack(budget);
        Relaxation::of(&knapsack, meter).map_or(-1, |it| it.bound(budget))
    };
    let mut standing = Standing::new(
        problem,
        budget,
        most_gain,
        ways.witness.restated(|it| Some(Worth::of(&Plan::score(problem, it)))),
    );
    known.inspect(|menu| standing.offer(menu));
    let ended = |verdict| Finding { verdict, menu: standing.menu.clone(), bound: standing.bound };
    if standing.is_proved() {
        return ended(Ok(Verdict::EXHAUSTED));
    }
    let calendar = match Calendar::of(problem, budget, ways.witness, meter) {
        Ok(Ok(calendar)) => calendar,
        Ok(Err(day)) => {
            assert!(known.is_none(), "a menu beats a proved bound");
            return ended(Ok(Verdict::Exhausted { void_day: Some(day) }));
        }
        Err(halt) => return ended(Err(halt)),
    };
    let result = meter
        .holding(Calendar::bytes(problem), |meter| improve(ways, &calendar, &mut standing, meter));
    Finding {
        verdict: result.map(|()| Verdict::Exhausted { void_day: standing.void_day }),
        menu: standing.menu.map(|menu| local::spread_out(&calendar, menu)),
        bound: standing.bound.or_better(standing.worth),
    }
}

/// Returns `Ok` once the standing is proved.
fn improve(
    ways: Ways,
    calendar: &Calendar,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let families = &Families::of(calendar, &families::needed(calendar), meter)?;
    if families.list.iter().any(|family| family.servings.is_empty()) {
        assert!(standing.menu.is_none(), "a menu beats a proved bound");
        return Ok(());
    }
    let width = calendar.problem.rules.width();
    let lengths = calendar.problem.rules.totals.iter().filter_map(|total| total.per_days);
    let tray = lengths
        .map(|days| calendar.days().min(days as usize * width))
        .filter(|days| (2..=LARGEST_TRAY).contains(days))
        .min();
    let tree_part = |cell, weight: f64| {
        let (choices, cells) = (families.choices() as f64, calendar.cells(cell).len() as f64);
        let size = weight * (choices * cells * cells / calendar.days() as f64 / HALF_SIZE);
        TREE_PART / (1.0 + size * size * size * size)
    };
    let is_packing = calendar.sums.iter().any(|sum| sum.is_weighted() && sum.windows.len() > 1);
    let by_day = if is_packing { tree_part(width, PACKING) / 2.0 } else { tree_part(width, 1.0) };
    let tree = tray.map_or(by_day, |tray| tree_part(tray, 1.0));
    let length = calendar.days() as f64 / HALF_DAYS;
    let part = |contender, Round(round)| {
        let trays = if round < EARLY_ROUNDS { EARLY_TRAYS_PART } else { TRAYS_PART };
        let trays = tray.map_or(0.0, |_| trays / (1.0 + length * length));
        match contender {
            Contender::Trays => trays,
            // The searches by block take nothing from it.
            Contender::Master => (1.0 - by_day) * (1.0 - ANNEALING_PART),
            Contender::Annealing => (1.0 - trays) * (1.0 - tree) * ANNEALING_PART,
            Contender::Tree => (1.0 - trays) * tree,
        }
    };
    let alone = ways.alone.map(|alone| {
        if tray.is_none() && alone == Contender::Trays { Contender::Tree } else { alone }
    });
    let mut contenders =
        vec![Contender::Trays, Contender::Master, Contender::Annealing, Contender::Tree];
    contenders.retain(|&it| part(it, Round(0)) > 0.0 && alone.is_none_or(|alone| it == alone));
    let (cell, descent) = (tray.unwrap_or(width), |grain| Descent::new(calendar, families, grain));
    let (tree, trays) = (descent(Grain { cell, tray: None }), descent(Grain { cell, tray }));
    let mut searches =
        Searches { ways, calendar, families, master: None, annealer: None, tree, trays };
    let start = meter.steps();
    take_turns(&contenders, |&contender, round| {
        if standing.menu.is_none() && meter.steps() - start > ways.patience {
            return Err(Halt::TurnOver);
        }
        let lags = round.0 >= LATE_ROUND
            && tray.is_some()
            && matches!(contender, Contender::Trays | Contender::Tree)
            && searches.master.as_ref().is_some_and(|it| it.awaits_order(standing));
        let steps = Round(round.0 - u32::from(lags))
            .steps((part(contender, round) * FIRST_ROUND) as u64 + 1);
        let turn = searches.turn(contender, steps, standing, meter)?;
        Ok(match (contender, turn) {
            _ if standing.is_proved() => Turn::Finished,
            (Contender::Annealing, _) if round.0 + 1 < ROUNDS_ALONE => Turn::Over,
            (_, Turn::Finished) => Turn::Passed,
            (_, turn) => turn,
        })
    })
}

impl Searches<'_> {
    fn turn(
        &mut self,
        contender: Contender,
        steps: u64,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Turn, Halt> {
        let Self { calendar, families, .. } = *self;
        // A tree counts its own bytes while it runs.
        let resting = [(Contender::Tree, &self.tree), (Contender::Trays, &self.trays)];
        let held = families.bytes()
            + self.master.as_ref().map_or(0, Master::bytes)
            + resting.iter().filter(|it| it.0 != contender).map(|it| it.1.bytes()).sum::<usize>();
        meter.holding(held, |meter| match contender {
            Contender::Master => {
                let steps = steps.max(MASTER_TURN);
                if let Some(master) = &self.master {
                    meter.turn(steps / 4, |meter| master.restart(standing, meter))?;
                }
                meter.turn(steps, |meter| {
                    let master = match &mut self.master {
                        Some(master) => master,
                        none => none.insert(Master::new(calendar, families, meter)?),
                    };
                    master.search(self.ways.branchings, standing, meter)
                })
            }
            Contender::Annealing => {
                let new = || Annealer::new(calendar, families.dishes(), standing);
                self.annealer.get_or_insert_with(new).cool(steps, standing, meter)?;
                Ok(Turn::Finished)
            }
            Contender::Tree => meter.turn(steps, |meter| self.tree.search(standing, meter)),
            Contender::Trays => meter.turn(steps, |meter| self.trays.search(standing, meter)),
        })
    }
}
