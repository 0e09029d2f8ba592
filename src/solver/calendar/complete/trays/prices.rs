//! A Lagrangian bound in integers: a price for each column, and what a solution's prices must add
//! up to. It holds for any multipliers.

use super::blocks::LARGEST_TRAY;
use crate::solver::calendar::complete::integer::IntegerProgram;
use crate::solver::numbers::Span;

/// A column's price has at most these bits, so that those of any menu add up within 64.
const BITS: u32 = 42;
/// The price of every tray lies within this.
pub(super) const TRAY_PRICES: Span = {
    let most = (LARGEST_TRAY as i64) << BITS;
    Span { least: -most, most }
};

#[derive(Clone)]
pub(super) struct Prices {
    /// Rounded up, in units of 2 to the power of `shift`.
    pub(super) of_columns: Vec<i64>,
    shift: u32,
    /// What a tick of the objective takes, and the most that the other rows give.
    tick: i128,
    credit: i128,
    /// Of the objective.
    reach: Span,
}

impl Prices {
    /// Only the first `priced` columns get a price. The others count as the rows do, whose `spans`
    /// these are.
    pub(super) fn of(
        program: &IntegerProgram,
        priced: usize,
        spans: &[Span],
        objective: usize,
        multipliers: impl IntoIterator<Item = (usize, f64)>,
    ) -> Self {
        let equation = program.equation(multipliers);
        let (columns, rows) = equation.0.split_at(program.columns);
        let (columns, unpriced) = columns.split_at(priced);
        let all = columns.iter().fold(0, |all, factor| all | factor.unsigned_abs());
        let shift = (u128::BITS - all.leading_zeros()).saturating_sub(BITS);
        let of_columns = columns.iter().map(|factor| -(-factor >> shift) as i64).collect();
        let most = |(factor, span): (&i128, &Span)| {
            factor * i128::from(if *factor > 0 { span.most } else { span.least })
        };
        let tick = (-rows[objective]).max(0);
        let credit = rows.iter().zip(spans).map(most).sum::<i128>()
            + unpriced.iter().zip(&program.spans[priced..]).map(most).sum::<i128>()
            + tick * i128::from(spans[objective].least);
        Self { of_columns, shift, tick, credit, reach: spans[objective] }
    }

    /// The prices of every solution with `level` of the objective add up to at least this.
    pub(super) fn needed(&self, level: i64) -> i128 {
        let level = self.reach.narrow_floor(level.into());
        -((self.credit - self.tick * i128::from(level)) >> self.shift)
    }

    /// No solution whose prices add up to at most `sum` has more of the objective. It is below the
    /// objective's span if there is no such solution.
    pub(super) fn bound(&self, sum: i64) -> i64 {
        let sum = i128::from(sum);
        if sum < self.needed(self.reach.least) {
            self.reach.least - 1
        } else if sum >= self.needed(self.reach.most) {
            self.reach.most
        } else {
            ((sum << self.shift) + self.credit).div_euclid(self.tick) as i64
        }
    }
}
