//! A total whose bounds are percents of another amount's sum, such as fat as a share of the energy.

use std::sync::Arc;

use super::Total;
use crate::model::values::{Amount, Percent, THOUSANDTHS};

/// No dish may weigh more in a [balance](Total::balances), which is the most that it may cost.
const HEAVIEST: i128 = 1_000_000_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    /// The factor on the total's own amount.
    pub(crate) times: Amount,
    /// The other amount, as a message shows it.
    pub(crate) name: String,
    /// That amount by dish, in thousandths.
    pub(crate) others: Arc<[i64]>,
}

impl Share {
    /// Above zero if `own` is more than `percent` of `other`, and below zero if it is less.
    pub(crate) fn excess(&self, own: i64, other: i64, percent: i64) -> i128 {
        let factor = Percent::HUNDRED.0 / THOUSANDTHS * self.times.thousandths();
        i128::from(factor) * i128::from(own) - i128::from(percent) * i128::from(other)
    }

    /// `own` as a percent of `other`, to three decimals. `None` if that is 0.
    pub(crate) fn percent(&self, own: i64, other: i64) -> Option<f64> {
        let thousandths =
            (2 * self.excess(own, 0, 0) + i128::from(other)).checked_div(2 * i128::from(other))?;
        Some(thousandths as f64 / THOUSANDTHS as f64)
    }
}

impl Total {
    /// For each bound of a share: a weight by dish, with no common divisor. A block keeps the bound
    /// exactly when these add up to at least 0.
    pub(crate) fn balances(&self) -> impl Iterator<Item = Vec<i128>> {
        let bounds = [(self.min, 1), (self.max, -1)].into_iter();
        bounds.filter_map(|(percent, sign)| {
            let (share, percent) = self.share.as_ref().zip(percent)?;
            let amounts = self.weights.iter().zip(&*share.others);
            let weights = Vec::from_iter(
                amounts.map(|(&own, &other)| sign * share.excess(own, other, percent)),
            );
            let divisor =
                weights.iter().fold(0, |divisor, weight| gcd(weight.abs(), divisor)).max(1);
            Some(weights.into_iter().map(|weight| weight / divisor).collect())
        })
    }

    /// Whether the searches can add up its balances.
    pub(in crate::model) fn is_in_range(&self) -> bool {
        self.balances().flatten().all(|weight| weight.abs() <= HEAVIEST)
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
