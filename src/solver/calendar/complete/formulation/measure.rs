//! The row that counts an aim.

use super::rows::{Column, Debit, Rows};
use super::scale::Scale;
use crate::model::Keepers;
use crate::solver::calendar::complete::integer::Terms;
use crate::solver::numbers::Span;
use crate::solver::outcome::merit::Aim;

/// The row counts the ticks of a [`Scale`], since what every place has decides nothing, but would
/// hide the differences that do.
pub(super) struct Measure {
    scale: Scale,
    /// -1 where the scale is of the cost, and the aim is its negation.
    sign: i64,
    terms: Terms,
}

impl Measure {
    pub(super) fn add(aim: Aim, keepers: &Keepers, rows: &mut Rows) -> Self {
        let places = rows.families.places;
        let weight = |&Column { cell, family, .. }: &Column| {
            let family = &rows.families.list[family];
            match aim {
                Aim::Kept => {
                    family.dishes.iter().any(|&it| keepers.keeps(it, rows.cells[cell][0])).into()
                }
                Aim::Gain => family.worth(0).gain,
                Aim::Savings => family.each.cost,
            }
        };
        let weights: Vec<i64> = rows.columns.iter().map(weight).collect();
        let debits = if aim == Aim::Gain { &rows.debits[..] } else { &[] };
        let gain = |family: usize, earlier| rows.families.list[family].worth(earlier).gain;
        let all = debits
            .iter()
            .flat_map(|it| [0, it.earlier].map(|earlier| gain(it.family, earlier)))
            .chain(weights.iter().copied());
        let scale = Scale::of(all.clone(), places);
        let debit = |&Debit { family, earlier }: &Debit| {
            scale.ticks(gain(family, earlier)) - scale.ticks(gain(family, 0))
        };
        let sign = if aim == Aim::Savings { -1 } else { 1 };
        let ticks = weights.iter().map(|&it| scale.ticks(it)).chain(debits.iter().map(debit));
        let terms: Terms = ticks.map(|it| sign * it).enumerate().filter(|it| it.1 != 0).collect();
        let most = all.map(|weight| scale.ticks(weight)).fold(0, i64::max) * places as i64;
        rows.program.add_row(terms.clone(), Span { least: 0, most }.times(sign));
        Self { scale, sign, terms }
    }

    /// A solution has at least `value` of the aim exactly when its row has at least the result.
    pub(super) fn ticks(&self, value: i64) -> i64 {
        if self.sign < 0 { -self.scale.ticks_to(-value) } else { self.scale.ticks_past(value) }
    }

    /// The aim of a solution whose row has `ticks`.
    pub(super) fn value(&self, ticks: i64) -> i64 {
        self.sign * self.scale.total(self.sign * ticks)
    }

    /// The aim of a solution with these `values` of the columns.
    pub(super) fn of(&self, values: &[i64]) -> i64 {
        self.value(self.terms.iter().map(|&(column, weight)| weight * values[column]).sum())
    }
}
