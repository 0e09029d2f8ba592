//! The one scheduler. No method is quick on every input, and nothing tells beforehand which will
//! be.

use super::meter::{Halt, Turn};

/// How many rounds have gone before.
#[derive(Clone, Copy)]
pub(crate) struct Round(pub(crate) u32);

impl Round {
    /// Each round is four times as long as the last, so all before it took a third of its time.
    pub(crate) fn steps(self, first_turn: u64) -> u64 {
        first_turn.saturating_mul(4_u64.saturating_pow(self.0))
    }

    /// For what grows more slowly: `first` is doubled in each round.
    pub(crate) fn doubled(self, first: u64) -> u64 {
        first.saturating_mul(2_u64.saturating_pow(self.0))
    }
}

/// Gives each contender a turn, round after round, until one finishes or none could with more time.
pub(crate) fn take_turns<T>(
    contenders: &[T],
    mut turn: impl FnMut(&T, Round) -> Result<Turn, Halt>,
) -> Result<(), Halt> {
    for round in (0..).map(Round) {
        let mut has_hope = false;
        for contender in contenders {
            match turn(contender, round)? {
                Turn::Finished => return Ok(()),
                Turn::Over => has_hope = true,
                Turn::OutOfMemory | Turn::Passed => {}
            }
        }
        if !has_hope {
            break;
        }
    }
    Err(Halt::OutOfMemory)
}
