//! When a menu without a proof is good enough.

use crate::model::values::{Percent, THOUSANDTHS};

/// A solve ends once it has taken `after_steps`, and its menu is within `percent` of its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tolerance {
    pub(crate) percent: Percent,
    /// Steps are the same on every machine, and so the answer is too.
    pub(crate) after_steps: u64,
}

impl Tolerance {
    /// Within 1%, after about a second.
    pub(crate) const DEFAULT: Self =
        Self { percent: Percent(THOUSANDTHS), after_steps: 150_000_000 };

    pub(crate) fn at_once(percent: Percent) -> Self {
        Self { percent, after_steps: 0 }
    }
}
