//! Gives the calendar's searches their turns.
//!
//! Each has its quanta in every round, times its [`priority`], and each round is twice as long as the
//! last. All of them improve the same [`Standing`].

mod priority;
mod standing;

pub(super) use self::priority::Priorities;
pub(super) use self::standing::{DayTrays, Standing};
use crate::model::Percent;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::control::turns::take_turns;

// All are tuned.
/// The steps of one quantum in the first round.
const FIRST_TURN: f64 = 1.5e6;
/// No priority gives a search more.
const MOST_QUANTA: f64 = 6.0;
/// The searches that prove nothing go on for this many rounds once all others have given up.
const ROUNDS_ALONE: u32 = 7;

pub(super) trait Search {
    /// What it holds between its turns. While it runs, it counts that itself.
    fn bytes(&self) -> usize;

    /// Goes on until its turn is over. Returns `Ok` once the standing is done, or more time would
    /// be of no use to it.
    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt>;

    /// Whether it can lower the bound.
    fn can_prove(&self) -> bool {
        true
    }
}

pub(super) struct Contender<'a> {
    name: Mechanism,
    quanta: f64,
    /// The quanta in which it looks for a first menu, before the first round.
    opening: f64,
    search: Box<dyn Search + 'a>,
}

impl<'a> Contender<'a> {
    pub(super) fn new(name: Mechanism, quanta: f64, search: impl Search + 'a) -> Self {
        Self { name, quanta, opening: 0.0, search: Box::new(search) }
    }

    pub(super) fn opening(self, quanta: f64) -> Self {
        Self { opening: quanta, ..self }
    }

    fn priority(&self, standing: &Standing) -> f64 {
        standing.priorities.of(self.name, self.search.can_prove(), standing.ends())
    }
}

/// Returns `Ok` once the standing is done. The turn is over if there is still no menu after about
/// `patience` steps.
pub(super) fn run(
    mut contenders: Vec<Contender>,
    patience: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    contenders.retain(|contender| contender.name.is_on());
    let start = meter.steps();
    open(&mut contenders, standing, meter)?;
    if standing.is_done() {
        return Ok(());
    }
    take_turns(&Vec::from_iter(0..contenders.len()), |&index, round| {
        if standing.menu.is_none() && meter.steps() - start > patience {
            return Err(Halt::TurnOver);
        }
        if index == 0 {
            contenders.sort_by(|a, b| b.priority(standing).total_cmp(&a.priority(standing)));
        }
        let Contender { name, quanta, ref search, .. } = contenders[index];
        let can_prove = search.can_prove();
        let quanta = (quanta * contenders[index].priority(standing)).min(MOST_QUANTA);
        let steps = round.doubled((quanta * FIRST_TURN) as u64 + 1);
        let steps = steps.min(standing.apply_tolerance(meter.steps()));
        let before = standing.ends();
        let turn = give_turn(&mut contenders, index, steps, standing, meter)?;
        standing.apply_tolerance(meter.steps());
        standing.priorities.note(name, before, standing.ends());
        Ok(match turn {
            _ if standing.is_done() => Turn::Finished,
            Turn::Finished => Turn::Passed,
            Turn::Over if !can_prove && round.0 + 1 >= ROUNDS_ALONE => Turn::Passed,
            turn => turn,
        })
    })
}

/// The turns before the first round, which end with any menu.
fn open(
    contenders: &mut [Contender],
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let within = standing.within.replace(Percent::HUNDRED);
    let result = (0..contenders.len()).try_for_each(|index| {
        let steps = (contenders[index].opening * FIRST_TURN) as u64;
        if steps > 0 && standing.menu.is_none() && !standing.is_proved() {
            give_turn(contenders, index, steps, standing, meter)?;
        }
        Ok(())
    });
    standing.within = within;
    result
}

fn give_turn(
    contenders: &mut [Contender],
    index: usize,
    steps: u64,
    standing: &mut Standing,
    meter: &mut Meter,
) -> Result<Turn, Halt> {
    let held: usize = contenders.iter().map(|it| it.search.bytes()).sum();
    let Contender { name, search, .. } = &mut contenders[index];
    let before = meter.steps();
    let turn = meter.holding(held - search.bytes(), |meter| {
        meter.turn(steps, |meter| search.advance(standing, meter))
    });
    tracing::debug!(
        search = ?name,
        steps = meter.steps() - before,
        days = standing.problem.days,
        best = standing.cutoff.map(tracing::field::display),
        bound = standing.bound.map(tracing::field::display),
        "turn"
    );
    turn
}
