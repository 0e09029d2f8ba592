//! The values that a variable or a total may take.
//!
//! Both ends of a [`Span`] are true bounds, and so stay true under arithmetic. An end that is open is
//! no number at all: only an [`OpenSpan`] has one.

/// The whole numbers from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) least: i64,
    pub(crate) most: i64,
}

/// A demand that may leave either side free. It serves to narrow a [`Span`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OpenSpan {
    pub(crate) least: Option<i64>,
    pub(crate) most: Option<i64>,
}

impl Span {
    pub(crate) fn only(value: i64) -> Self {
        Self { least: value, most: value }
    }

    #[inline]
    pub(crate) fn and(self, other: impl Into<OpenSpan>) -> Self {
        let OpenSpan { least, most } = other.into();
        Self {
            least: least.map_or(self.least, |least| least.max(self.least)),
            most: most.map_or(self.most, |most| most.min(self.most)),
        }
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

    pub(crate) fn contains(self, value: i64) -> bool {
        self.least <= value && value <= self.most
    }

    /// Below zero if it is empty.
    pub(crate) fn width(self) -> i64 {
        self.most - self.least
    }

    pub(crate) fn is_empty(self) -> bool {
        self.most < self.least
    }

    /// A floor of 64 bits that just the same of its numbers reach as reach `floor`.
    pub(crate) fn narrow_floor(self, floor: i128) -> i64 {
        floor.clamp(self.least.into(), i128::from(self.most) + 1) as i64
    }
}

impl OpenSpan {
    pub(crate) const ANY: Self = Self { least: None, most: None };

    pub(crate) fn at_least(least: i64) -> Self {
        Self { least: Some(least), most: None }
    }

    pub(crate) fn at_most(most: i64) -> Self {
        Self { least: None, most: Some(most) }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            most: self.most.into_iter().chain(other.most).min(),
        }
    }

    /// Each of its numbers less `amount`.
    pub(crate) fn less(self, amount: i64) -> Self {
        Self { least: self.least.map(|it| it - amount), most: self.most.map(|it| it - amount) }
    }

    /// Each of its numbers times 1 or -1.
    pub(crate) fn times(self, sign: i64) -> Self {
        let negated = |end: Option<i64>| end.map(|it| -it);
        if sign < 0 { Self { least: negated(self.most), most: negated(self.least) } } else { self }
    }
}

impl From<Span> for OpenSpan {
    #[inline]
    fn from(Span { least, most }: Span) -> Self {
        Self { least: Some(least), most: Some(most) }
    }
}

/// Reduced-cost fixing: by how much of `width` a variable can move, if each unit loses `each`.
#[inline]
pub(crate) fn within_loss(width: i64, each: i128, allowed_loss: i128) -> i64 {
    match each {
        _ if each * i128::from(width) <= allowed_loss => width,
        _ if each > allowed_loss => 0,
        _ => (allowed_loss / each) as i64,
    }
}
