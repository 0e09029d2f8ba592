//! The values that a variable may take.

/// The whole numbers from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) least: i64,
    pub(crate) most: i64,
}

impl Span {
    pub(crate) const ANY: Self = Self { least: i64::MIN / 2, most: i64::MAX / 2 };

    pub(super) fn only(value: i64) -> Self {
        Self { least: value, most: value }
    }

    pub(super) fn at_least(least: i64) -> Self {
        Self { least, ..Self::ANY }
    }

    pub(super) fn at_most(most: i64) -> Self {
        Self { most, ..Self::ANY }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    /// How far `value` lies outside.
    pub(super) fn distance(self, value: i64) -> i64 {
        (self.least - value).max(value - self.most).max(0)
    }

    /// Below zero if it is empty.
    pub(super) fn width(self) -> i64 {
        self.most - self.least
    }
}
