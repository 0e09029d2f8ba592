//! Money, benefit and other amounts as whole numbers of their smallest unit.

use std::fmt;

/// Budgets, costs and benefits are given with at most three decimals.
pub(crate) const THOUSANDTHS: u64 = 1000;

/// An exact amount of money. It displays as a plain decimal, such as `4.99`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Money(u64);

impl Money {
    /// The budget of a request that has none. No list of servings costs as much.
    pub(crate) const UNLIMITED: Self = Self(1 << 61);

    /// The amount `thousandths / 1000`: 4.99 is `from_thousandths(4990)`.
    pub const fn from_thousandths(thousandths: u64) -> Self {
        Self(thousandths)
    }

    /// The amount times 1,000.
    pub const fn thousandths(self) -> u64 {
        self.0
    }
}

/// An exact benefit. It displays as a plain decimal, such as `7.5`.
///
/// A repeated dish earns half, so the unit is half a thousandth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Benefit(u64);

impl Benefit {
    /// The benefit `thousandths / 1000`. Values that no [`Problem`](crate::Problem) accepts
    /// saturate.
    pub const fn from_thousandths(thousandths: u64) -> Self {
        Self(thousandths.saturating_mul(2))
    }

    pub(crate) const fn from_half_thousandths(halves: u64) -> Self {
        Self(halves)
    }

    /// The benefit times 2,000.
    pub const fn half_thousandths(self) -> u64 {
        self.0
    }
}

/// An exact amount of anything else, such as energy or salt. It displays as a plain decimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(u64);

impl Amount {
    pub(crate) const ONE: Self = Self(THOUSANDTHS);

    /// The amount `thousandths / 1000`: 0.62 is `from_thousandths(620)`.
    pub const fn from_thousandths(thousandths: u64) -> Self {
        Self(thousandths)
    }

    /// The amount times 1,000.
    pub const fn thousandths(self) -> u64 {
        self.0
    }

    /// Sums and bounds are worked out with a sign. Below zero this is zero.
    pub(crate) fn signed(thousandths: i64) -> Self {
        Self(thousandths.max(0) as u64)
    }
}

/// An exact percent, in thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Percent(pub(crate) u64);

impl Percent {
    pub(crate) const HUNDRED: Self = Self(100 * THOUSANDTHS);

    /// Whether `value` is at most this percent below `whole`.
    pub(crate) fn covers(self, value: i64, whole: i64) -> bool {
        let shortfall = i128::from(whole - value) * i128::from(Self::HUNDRED.0);
        shortfall <= i128::from(whole) * i128::from(self.0)
    }
}

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%", Money(self.0))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Money(self.0).fmt(f)
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.0 / THOUSANDTHS, self.0 % THOUSANDTHS * 10)
    }
}

impl fmt::Display for Benefit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_decimal(f, self.0 / (2 * THOUSANDTHS), self.0 % (2 * THOUSANDTHS) * 5)
    }
}

fn write_decimal(f: &mut fmt::Formatter<'_>, whole: u64, ten_thousandths: u64) -> fmt::Result {
    if ten_thousandths == 0 {
        return write!(f, "{whole}");
    }
    let mut fraction = ten_thousandths;
    let mut width = 4;
    while fraction.is_multiple_of(10) {
        (fraction, width) = (fraction / 10, width - 1);
    }
    write!(f, "{whole}.{fraction:0width$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_display_without_trailing_zeros() {
        let money = [0, 1, 4990, 20_000, 1_050].map(|m| Money::from_thousandths(m).to_string());
        assert_eq!(money, ["0", "0.001", "4.99", "20", "1.05"]);
        let benefits = [1, 1000, 26_000].map(|b| Benefit::from_half_thousandths(b).to_string());
        assert_eq!(benefits, ["0.0005", "0.5", "13"]);
    }
}
