//! The values that a variable or a total may take.

/// The whole numbers from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) least: i64,
    pub(crate) most: i64,
}

impl Span {
    /// Beyond any total, and far enough from the end of the range for arithmetic.
    pub(crate) const ANY: Self = Self { least: -1 << 61, most: 1 << 61 };

    pub(crate) fn only(value: i64) -> Self {
        Self { least: value, most: value }
    }

    pub(crate) fn at_least(least: i64) -> Self {
        Self { least, ..Self::ANY }
    }

    pub(crate) fn at_most(most: i64) -> Self {
        Self { most, ..Self::ANY }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    /// Each of its numbers less `amount`.
    pub(crate) fn less(self, amount: i64) -> Self {
        Self { least: self.least - amount, most: self.most - amount }
    }

    /// Each of its numbers times 1 or -1.
    pub(crate) fn times(self, sign: i64) -> Self {
        if sign < 0 { Self { least: -self.most, most: -self.least } } else { self }
    }

    /// How far `value` lies outside.
    pub(crate) fn distance(self, value: i64) -> i64 {
        (self.least - value).max(value - self.most).max(0)
    }

    /// Below zero if it is empty.
    pub(crate) fn width(self) -> i64 {
        self.most - self.least
    }
}
