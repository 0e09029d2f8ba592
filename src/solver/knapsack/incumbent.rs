//! The best menu so far.

use super::{Portion, Worth};

/// Below any menu, and far enough from the end of the range for arithmetic.
const NOTHING: Worth = Worth { cost: 0, gain: -1 << 60 };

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
