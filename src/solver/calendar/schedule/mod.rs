//! Gives the calendar's searches their turns.
//!
//! Each has a share of every round, and each round is four times as long as the last. A search
//! goes on where it stopped, and all of them improve the same [`Standing`].

mod standing;

pub(super) use self::standing::Standing;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::control::turns::take_turns;

// Both are tuned.
/// The steps of one share in the first round.
const FIRST_TURN: f64 = 1.5e6;
/// The searches that prove nothing go on for this many rounds once all others have given up.
const ROUNDS_ALONE: u32 = 4;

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
    share: f64,
    search: Box<dyn Search + 'a>,
}

impl<'a> Contender<'a> {
    pub(super) fn new(name: Mechanism, share: f64, search: impl Search + 'a) -> Self {
        Self { name, share, search: Box::new(search) }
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
    take_turns(&Vec::from_iter(0..contenders.len()), |&index, round| {
        if standing.menu.is_none() && meter.steps() - start > patience {
            return Err(Halt::TurnOver);
        }
        let held: usize = contenders.iter().map(|it| it.search.bytes()).sum();
        let Contender { name, share, search } = &mut contenders[index];
        // Without a menu after a whole round, nothing tells which search suits the plan.
        let share = if round.0 > 0 && standing.menu.is_none() { share.min(1.0) } else { *share };
        let steps = round.steps((share * FIRST_TURN) as u64 + 1);
        let before = meter.steps();
        let turn = meter.holding(held - search.bytes(), |meter| {
            meter.turn(steps, |meter| search.advance(standing, meter))
        });
        tracing::debug!(
            search = ?name,
            steps = meter.steps() - before,
            best = standing.reached.map(tracing::field::display),
            bound = standing.bound.map(tracing::field::display),
            "turn"
        );
        Ok(match turn? {
            _ if standing.is_done() => Turn::Finished,
            Turn::Finished => Turn::Passed,
            Turn::Over if !search.can_prove() && round.0 + 1 >= ROUNDS_ALONE => Turn::Passed,
            turn => turn,
        })
    })
}
