//! Solves under calendar rules.
//!
//! Three searches read the same [`rules`] and take turns. The [`master`] proves most plans at once,
//! the [`local`] search finds good menus, and the tree on [`days`] is complete by itself.

mod days;
mod families;
mod local;
mod master;
mod previous;
mod rules;
mod standing;

use self::days::{Aim, DayTree};
use self::families::Families;
use self::local::Annealer;
use self::master::Master;
pub(super) use self::previous::keep;
use self::rules::Calendar;
use self::standing::Standing;
use super::knapsack::Relaxation;
use super::meter::{Halt, Meter, Turn};
use super::outcome::{Finding, Verdict};
use super::servings;
use super::turns::take_turns;
use super::ways::Ways;
use crate::model::Problem;

// All are tuned.
/// The steps of the first round, and the least that the master gets in any.
const FIRST_ROUND: f64 = 3e6;
const MASTER_TURN: u64 = 1_500_000;
/// The tree on days gets this part of a round while its program is small. It gets half as much
/// where the variables times the days are `HALF_SIZE`, and next to nothing at twice that.
const TREE_PART: f64 = 0.92;
const HALF_SIZE: f64 = 2e5;
/// Totals by block are packing problems, in which the tree gets half its part, and counts as so
/// many times as large.
const PACKING: f64 = 6.0;
/// Annealing gets this part of the rest.
const ANNEALING_PART: f64 = 0.7;
/// Without a tree, which may lack the memory, annealing ends after so many rounds.
const ROUNDS_ALONE: u32 = 4;

#[derive(Clone, Copy)]
enum Contender {
    Master,
    Annealing,
    Tree,
}

/// Each is made in its first turn, since a large one must not keep the others waiting.
struct Searches<'a> {
    ways: Ways<'a>,
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    master: Option<Master<'a>>,
    annealer: Option<Annealer<'a>>,
    tree: Option<DayTree<'a>>,
}

pub(super) fn search(ways: Ways, problem: &Problem, budget: i64, meter: &mut Meter) -> Finding {
    // The bound without any rule on tags or days, which takes next to no time or memory.
    let knapsack = servings::cut(problem, 0).0.into_knapsack(budget);
    let most_gain = Relaxation::of(&knapsack, meter).map_or(-1, |it| it.bound(budget));
    let calendar = match if most_gain < 0 { Ok(None) } else { Calendar::of(problem, budget, meter) }
    {
        Ok(Some(calendar)) => calendar,
        other => {
            return Finding { verdict: other.map(|_| Verdict::Exhausted), menu: None, most_gain };
        }
    };
    let mut standing = Standing::new(problem, budget, most_gain);
    let result = meter
        .holding(Calendar::bytes(problem), |meter| improve(ways, &calendar, &mut standing, meter));
    Finding {
        verdict: result.map(|()| Verdict::Exhausted),
        menu: standing.menu.map(|menu| local::spread_out(&calendar, menu)),
        most_gain: standing.bound.gain.max(standing.worth.gain),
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
    if families.list.iter().any(|family| family.servings.width() < 0) {
        return Ok(());
    }
    let size = (families.choices() * calendar.days()) as f64 / HALF_SIZE;
    let is_packing = calendar.sums.iter().any(|sum| sum.is_weighted() && sum.windows.len() > 1);
    let (size, part) =
        if is_packing { (PACKING * size, TREE_PART / 2.0) } else { (size, TREE_PART) };
    let tree = part / (1.0 + size * size * size * size);
    let contenders = [
        (Contender::Master, (1.0 - tree) * (1.0 - ANNEALING_PART)),
        (Contender::Annealing, (1.0 - tree) * ANNEALING_PART),
        (Contender::Tree, tree),
    ];
    let contenders = if ways.takes_shortcuts { &contenders } else { &contenders[2..] };
    let mut searches =
        Searches { ways, calendar, families, master: None, annealer: None, tree: None };
    take_turns(contenders, |&(contender, part), round| {
        let steps = round.steps((part * FIRST_ROUND) as u64 + 1);
        let turn = searches.turn(contender, steps, standing, meter)?;
        Ok(match (contender, turn) {
            _ if standing.is_proved() => Turn::Finished,
            (Contender::Annealing, _) if round.0 + 1 < ROUNDS_ALONE => Turn::Over,
            (_, Turn::Over) => Turn::Over,
            (_, Turn::Finished | Turn::Unable) => Turn::Unable,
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
        let tree = self.tree.as_ref().filter(|_| !matches!(contender, Contender::Tree));
        let held = families.bytes()
            + self.master.as_ref().map_or(0, Master::bytes)
            + tree.map_or(0, DayTree::bytes);
        meter.holding(held, |meter| match contender {
            Contender::Master => meter.turn(steps.max(MASTER_TURN), |meter| {
                let master = match &mut self.master {
                    Some(master) => master,
                    none => none.insert(Master::new(calendar, families, meter)?),
                };
                master.search(self.ways.branchings, standing, meter)
            }),
            Contender::Annealing => {
                let new = || Annealer::new(calendar, families.dishes(), standing);
                self.annealer.get_or_insert_with(new).cool(steps, standing, meter)?;
                Ok(Turn::Finished)
            }
            Contender::Tree => meter.turn(steps, |meter| self.branch(standing, meter)),
        })
    }

    /// Goes on with the tree until the standing is proved: first its gain, and then its cost.
    fn branch(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        while !standing.is_proved() {
            let Standing { worth, bound, budget, .. } = *standing;
            let (aim, gain, cost) = match standing.menu {
                _ if bound.gain > worth.gain.max(0) => (Aim::Gain, worth.gain + 1, budget),
                Some(_) => (Aim::Savings, worth.gain, worth.cost - 1),
                None => (Aim::Savings, 0, budget),
            };
            self.tree.take_if(|tree| tree.aim != aim);
            let tree = match &mut self.tree {
                Some(tree) => tree,
                none => {
                    let best: Vec<_> = standing.menu.iter().flatten().copied().map(Some).collect();
                    let limits = self.families.limits();
                    none.insert(DayTree::new(self.families, &limits, &best, aim, meter)?)
                }
            };
            let found = tree.next([gain, -cost, 0], meter);
            match (aim, tree.bound()) {
                (Aim::Gain, most) => standing.cap_gain(most.unwrap_or(-1)),
                (_, None) => standing.lower_bound_to(worth),
                (_, Some(_)) => {}
            }
            found?.inspect(|menu| standing.offer(menu));
        }
        Ok(())
    }
}
