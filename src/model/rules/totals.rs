//! Bounds on the sum of an amount, such as energy or salt.

use std::sync::Arc;

use super::Share;
use crate::model::aims::FULL_STRETCH;
use crate::model::problem::Problem;
use crate::model::range::CALENDAR_DAYS;
use crate::model::refusal::{Faults, Location};
use crate::model::rules::{Block, Course};
use crate::model::stated::{StatedTotal, quoted};
use crate::model::values::{Amount, Count, Days, Dish, Phrase, per};

/// What a refusal adds where a total that is not soft plays a part.
pub(in crate::model) const SOFT_ADVICE: &str =
    "; for the nearest menu, give the totals \"soft\": true";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Total {
    /// Its amount, as a message shows it.
    pub(crate) name: String,
    /// For a whole block, in thousandths. With a `share` they are percents.
    pub(in crate::model) min: Option<i64>,
    pub(in crate::model) max: Option<i64>,
    pub(crate) per_days: Option<u32>,
    pub(crate) is_soft: bool,
    /// By dish, in thousandths.
    pub(crate) weights: Arc<[i64]>,
    pub(crate) share: Option<Share>,
    /// With the bounds as they were stated. Those of a share have none.
    pub(crate) blocks: Vec<Block>,
}

impl Total {
    pub(in crate::model) fn of(
        stated: &StatedTotal,
        weights: Arc<[i64]>,
        share: Option<Share>,
        days: u32,
        courses: &[Course],
    ) -> Self {
        let &StatedTotal { ref amount, min, max, per_days, is_soft, .. } = stated;
        let blocks = Vec::new();
        Self { name: quoted(amount), min, max, per_days, is_soft, weights, share, blocks }
            .with_blocks(days, courses)
    }

    /// For a plan of `days`, of which the `courses` say which are closed.
    pub(in crate::model) fn with_blocks(self, days: u32, courses: &[Course]) -> Self {
        // A plan with more blocks is refused for its length.
        let blocks = Block::all(days, courses, self.per_days).take(CALENDAR_DAYS.max as usize);
        let bounded = |block| if self.share.is_none() { self.bounded(&block, 0) } else { block };
        Self { blocks: blocks.map(bounded).collect(), ..self }
    }

    /// The percent by which it gives way, where the soft totals give way by `stretch`.
    fn gives(&self, stretch: u8) -> u8 {
        if self.is_soft { stretch } else { 0 }
    }

    /// One of its blocks, whose bounds are further out by `stretch` percent if the total is soft.
    pub(crate) fn stretched(&self, block: &Block, stretch: u8) -> Block {
        match self.gives(stretch) {
            0 => block.clone(),
            percent => self.bounded(block, percent),
        }
    }

    /// A block that lacks days has its part of both bounds, and one with no open day has none. Sums
    /// are whole, so rounding inward is exact.
    fn bounded(&self, block: &Block, stretch: u8) -> Block {
        let period = i128::from(self.per_days.unwrap_or(1));
        let open = period - i128::from(block.lacking);
        let part = |bound: i64, percent: i128| {
            (i128::from(bound) * percent * open).div_euclid(100 * period) as i64
        };
        let min = -part(-self.min.unwrap_or(0), 100 - i128::from(stretch));
        let max = match self.max {
            Some(max) if open > 0 => Some(part(max, 100 + i128::from(stretch))),
            _ => None,
        };
        Block { min, max, ..block.clone() }
    }

    /// The least stretch at which one of its blocks holds `sum`, if any does.
    pub(crate) fn stretch_for(&self, block: &Block, sum: i64) -> Option<u8> {
        let mut open = 0..FULL_STRETCH + 1;
        while !open.is_empty() {
            let middle = open.start.midpoint(open.end);
            match self.bounded(block, middle).holds(sum) {
                true => open.end = middle,
                false => open.start = middle + 1,
            }
        }
        (open.start <= FULL_STRETCH).then_some(open.start)
    }

    /// Such as `max is 1200`, with the reason for any other figure that the block has. It is
    /// [stretched](Self::stretched) by `stretch` percent.
    pub(crate) fn bound_in_words(&self, block: &Block, stretch: u8, is_min: bool) -> String {
        let (field, stated, own) = if is_min {
            ("min", self.min, block.min)
        } else {
            ("max", self.max, block.max.unwrap_or(0))
        };
        let [stated, own] = [stated.unwrap_or(0), own].map(Amount::signed);
        let stretched = match self.gives(stretch) {
            0 => String::new(),
            percent => format!(", stretched by {percent}%,"),
        };
        match self.per_days {
            Some(days) if block.lacking > 0 => {
                let open = Count(days - block.lacking, "day");
                format!("the part of {field} {stated}{stretched} for {open} of {days} is {own}")
            }
            _ if stretched.is_empty() => format!("{field} is {stated}"),
            _ => format!("{field} {stated}{stretched} is {own}"),
        }
    }

    /// Such as `total "kcal" (600 to 750 per 3 days)`.
    pub(in crate::model) fn in_words(&self, stretch: u8) -> String {
        let unit = if self.share.is_some() { "%" } else { "" };
        let bounds =
            match [self.min, self.max].map(|end| Some(format!("{}{unit}", Amount::signed(end?)))) {
                [Some(min), Some(max)] if min == max => format!("exactly {min}"),
                [Some(min), Some(max)] => format!("{min} to {max}"),
                [min, None] => format!("at least {}", min.as_deref().unwrap_or("0")),
                [None, Some(max)] => format!("at most {max}"),
            };
        let stretched = match self.gives(stretch) {
            0 => String::new(),
            percent => format!(", stretched by {percent}%"),
        };
        let other = self.share.as_ref().map_or(String::new(), |it| format!(" of {}", it.name));
        format!("total {} ({bounds}{other}{}{stretched})", self.title(), per(self.per_days))
    }

    /// Its amount, with any factor on it.
    pub(in crate::model) fn title(&self) -> String {
        match self.share.as_ref().map(|share| share.times) {
            Some(times) if times != Amount::ONE => format!("{} times {times}", self.name),
            _ => self.name.clone(),
        }
    }
}

/// The weights of a total that bounds the cost.
pub(in crate::model) fn costs(dishes: &[Dish]) -> Arc<[i64]> {
    dishes.iter().map(|dish| dish.cost.thousandths() as i64).collect()
}

impl Problem {
    pub(crate) fn has_soft_totals(&self) -> bool {
        self.rules.totals.iter().any(|total| total.is_soft)
    }

    /// With only those blocks of its totals that have `day`.
    pub(in crate::model) fn only_on(mut self, day: usize) -> Self {
        for total in &mut self.rules.totals {
            total.blocks.retain(|block| block.days.contains(day));
        }
        self
    }

    /// Refuses a bound that some block cannot meet, whatever dishes it has.
    pub(in crate::model) fn check_totals(&self, stretch: u8, faults: &mut Faults) {
        for (index, total) in self.rules.totals.iter().enumerate().filter(|it| it.1.share.is_none())
        {
            let weights = total.weights.iter().copied();
            let [lightest, heaviest] =
                [weights.clone().min(), weights.max()].map(Option::unwrap_or_default);
            for block in &total.blocks {
                let block = &total.stretched(block, stretch);
                let [least, most] =
                    [lightest, heaviest].map(|weight| weight * block.days.len() as i64);
                let days = Days(block.days);
                let bound = |is_min| total.bound_in_words(block, stretch, is_min);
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
                let advice = if total.is_soft { "" } else { SOFT_ADVICE };
                let why = Phrase::from(format!("{}: {why}{advice}", total.in_words(stretch)))
                    .citing(Location::Entry("totals", index));
                faults.add(Location::Total(index, field), || why);
                break;
            }
        }
    }
}
