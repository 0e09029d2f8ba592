//! Bounds on the sum of an amount, such as energy or salt.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::Block;
use crate::model::{Amount, Count, Days, Faults, Location, Problem, per};

/// The most that soft totals are stretched, in percent.
pub(crate) const FULL_STRETCH: u8 = 100;

/// What a refusal adds where a total that is not soft plays a part.
pub(super) const SOFT_ADVICE: &str = "; for the nearest menu, give the totals \"soft\": true";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Total {
    /// As the caller spelled it. In [`Rules`](super::Rules), as a message shows it.
    pub(crate) amount: String,
    /// In thousandths.
    pub(crate) min: Option<i64>,
    pub(crate) max: Option<i64>,
    /// The field of a bound that had more than three decimals.
    pub(crate) rounded: Option<&'static str>,
    pub(crate) per_days: Option<u32>,
    /// If it is soft: the percent by which both bounds are moved outward.
    pub(crate) stretch: Option<u8>,
    /// If set, only the block with this day, counted from 0, is bounded.
    pub(crate) focus: Option<usize>,
    /// By dish, in thousandths, once it is part of a problem.
    pub(crate) weights: Arc<[i64]>,
}

impl Total {
    /// The name under which a total bounds the dishes' costs.
    pub(crate) const COST: &str = "cost";

    /// A block that lacks days has its share of both bounds. Sums are whole, so rounding inward is
    /// exact.
    pub(crate) fn blocks(&self, problem: &Problem) -> impl Iterator<Item = Block> {
        let (period, stretch) =
            (i128::from(self.per_days.unwrap_or(1)), i128::from(self.stretch.unwrap_or(0)));
        Block::all(problem, self.per_days, move |block| {
            let share = |bound: i64, percent: i128| {
                (i128::from(bound) * percent * (period - i128::from(block.lacking)))
                    .div_euclid(100 * period) as i64
            };
            match self.focus.is_none_or(|day| block.days.contains(&day)) {
                true => (
                    -share(-self.min.unwrap_or(0), 100 - stretch),
                    self.max.map(|max| share(max, 100 + stretch)),
                ),
                false => (block.min, block.max),
            }
        })
    }

    /// Such as `max is 1200`, with the reason for any other figure that the block has.
    pub(crate) fn bound_in_words(&self, block: &Block, is_min: bool) -> String {
        let (field, stated, own) = if is_min {
            ("min", self.min, block.min)
        } else {
            ("max", self.max, block.max.unwrap_or(0))
        };
        let [stated, own] = [stated.unwrap_or(0), own].map(Amount::signed);
        let stretched = self
            .stretch
            .filter(|&it| it > 0)
            .map(|it| format!(", stretched by {it}%,"))
            .unwrap_or_default();
        match self.per_days.filter(|_| block.lacking > 0) {
            Some(days) => {
                let open = Count(days - block.lacking, "day");
                format!("the share of {field} {stated}{stretched} for {open} of {days} is {own}")
            }
            None if stretched.is_empty() => format!("{field} is {stated}"),
            None => format!("{field} {stated}{stretched} is {own}"),
        }
    }
}

/// Such as `total "kcal" (600 to 750 per 3 days)`.
impl fmt::Display for Total {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "total {} (", self.amount)?;
        match [self.min, self.max].map(|end| end.map(Amount::signed)) {
            [Some(min), Some(max)] if min == max => write!(f, "exactly {min}")?,
            [Some(min), Some(max)] => write!(f, "{min} to {max}")?,
            [min, None] => write!(f, "at least {}", min.unwrap_or_default())?,
            [None, Some(max)] => write!(f, "at most {max}")?,
        }
        f.write_str(&per(self.per_days))?;
        self.stretch.filter(|&it| it > 0).map_or(Ok(()), |it| write!(f, ", stretched by {it}%"))?;
        f.write_str(")")
    }
}

impl Problem {
    /// Gives the totals of the cost their weights, and numbers the dishes by their weights in all.
    pub(super) fn weigh(&mut self) {
        for total in self.rules.totals.iter_mut().filter(|total| total.weights.is_empty()) {
            total.weights = self.dishes.iter().map(|dish| dish.cost.thousandths() as i64).collect();
        }
        let (totals, mut numbers) = (&self.rules.totals, HashMap::new());
        let number = |dish: usize| {
            let (weights, next) = (totals.iter().map(|it| it.weights[dish]), numbers.len() as u16);
            *numbers.entry(Vec::from_iter(weights)).or_insert(next)
        };
        self.rules.weighs_like =
            (0..self.dishes.len()).take_while(|_| !totals.is_empty()).map(number).collect();
    }

    pub(crate) fn has_soft_totals(&self) -> bool {
        self.rules.totals.iter().any(|total| total.stretch.is_some())
    }

    pub(crate) fn stretch_to(&mut self, percent: u8) {
        self.rules
            .totals
            .iter_mut()
            .flat_map(|total| &mut total.stretch)
            .for_each(|it| *it = percent);
    }

    /// Refuses a bound that some block cannot meet at this stretch, whatever dishes it has.
    pub(super) fn check_totals(&self, stretch: u8, faults: &mut Faults) {
        for (index, total) in self.rules.totals.iter().enumerate() {
            let total = Total { stretch: total.stretch.map(|_| stretch), ..total.clone() };
            let weights = total.weights.iter().copied();
            let [lightest, heaviest] =
                [weights.clone().min(), weights.max()].map(Option::unwrap_or_default);
            for block in total.blocks(self) {
                let [least, most] =
                    [lightest, heaviest].map(|weight| weight * block.days.len() as i64);
                let (days, bound) =
                    (Days(block.days.clone()), |is_min| total.bound_in_words(&block, is_min));
                let even = |sum, word| {
                    format!(
                        "{} {} with the dish that has the {word}",
                        days.having(),
                        Amount::signed(sum)
                    )
                };
                let (field, why) = match () {
                    _ if block.min > most => {
                        ("min", format!("{}, but {}", even(most, "most"), bound(true)))
                    }
                    _ if block.max.is_some_and(|max| max < least) => {
                        ("max", format!("{}, but {}", even(least, "least"), bound(false)))
                    }
                    _ if !block.holds(block.min) => (
                        "min",
                        format!("no sum fits {days}, since {}, and {}", bound(true), bound(false)),
                    ),
                    _ => continue,
                };
                let advice = if total.stretch.is_none() { SOFT_ADVICE } else { "" };
                faults.add(Location::Total(index, field), || format!("{total}: {why}{advice}"));
                break;
            }
        }
    }
}
