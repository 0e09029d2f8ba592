//! The best menu so far.

use super::Portion;
use crate::solver::numbers::Worth;

/// Every menu gains more, so the targets that follow from it are true of them all.
const NOTHING: Worth = Worth { cost: 0, gain: Worth::GAINS.least - 1 };

/// Searches reach it through a [`Scope`](super::Scope).
pub(crate) struct Incumbent {
    pub(crate) worth: Worth,
    pub(crate) portions: Vec<Portion>,
}

impl Incumbent {
    /// Any menu beats it.
    pub(crate) const NONE: Self = Self { worth: NOTHING, portions: Vec::new() };

    pub(crate) fn exists(&self) -> bool {
        self.worth != NOTHING
    }
}
