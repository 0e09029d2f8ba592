//! The range of every number in a problem. The wire formats check against these as they read.

use std::fmt;

use crate::model::values::THOUSANDTHS;

/// The values that one kind of number may take. It displays as the rule, for error messages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub(crate) name: &'static str,
    pub(crate) min: u64,
    pub(crate) max: u64,
}

pub(crate) const DAYS: Range = Range { name: "days", min: 1, max: 10_000 };
pub(crate) const DISHES: Range = Range { name: "the number of dishes", min: 1, max: 10_000 };
pub(crate) const BUDGET: Range = Range { name: "budget", min: 0, max: 1_000_000_000_000 };
pub(crate) const COST: Range = Range { name: "cost", min: 0, max: 1_000_000_000 };
pub(crate) const BENEFIT: Range = Range { name: "benefit", min: 0, max: 10_000_000 };
pub(crate) const MIN_SERVINGS: Range = Range { name: "min_servings", min: 0, max: u32::MAX as u64 };
pub(crate) const MAX_SERVINGS: Range = Range { name: "max_servings", ..MIN_SERVINGS };
pub(crate) const DISH_NUMBER: Range = Range { name: "a dish number", ..DISHES };
pub(crate) const MIN_GAP: Range = Range { name: "min_gap", ..DAYS };
pub(crate) const FADE: Range = Range { name: "fade_percent", min: 0, max: 100 };
pub(crate) const WITHIN: Range = Range { name: "within_percent", ..FADE };
pub(crate) const SEED: Range = Range { name: "seed", ..MIN_SERVINGS };
pub(crate) const QUOTAS: Range = Range { name: "the number of quotas", min: 0, max: 128 };
pub(crate) const PER_DAYS: Range = Range { name: "per_days", ..DAYS };
/// With courses, of all days together. That is three meals a day for a year.
pub(crate) const CALENDAR_DAYS: Range = Range { max: 1_100, ..DAYS };
pub(crate) const DAY_PLACES: Range = Range { name: "max_servings", min: 1, max: 24 };
pub(crate) const IN_ANY_DAYS: Range = Range { name: "in_any_days", ..CALENDAR_DAYS };
pub(crate) const PAIRS: Range = Range { name: "the number of pairs", min: 0, max: 128 };
pub(crate) const TIMES: Range = Range { name: "times", min: 1, max: 1_000 };
pub(crate) const DAY: Range = Range { name: "a day", ..CALENDAR_DAYS };
pub(crate) const DAY_RULES: Range = Range { name: "the number of day rules", min: 0, max: 1_100 };
/// Of a dish, or in one list of a day rule.
pub(crate) const DISH_TAGS: Range = Range { name: "the number of tags", min: 0, max: 128 };
/// In characters, without the spaces at its ends.
pub(crate) const TAG: Range = Range { name: "a tag", min: 1, max: 200 };
pub(crate) const DISH_AMOUNTS: Range = Range { name: "the number of amounts", min: 0, max: 64 };
/// In characters.
pub(crate) const AMOUNT_NAME: Range = Range { name: "the name of an amount", min: 1, max: 200 };
pub(crate) const AMOUNT: Range = Range { name: "an amount", min: 0, max: 1_000_000 };
pub(crate) const TOTALS: Range = Range { name: "the number of totals", min: 0, max: 32 };
pub(crate) const TOTAL_MIN: Range = Range { name: "min", ..BUDGET };
pub(crate) const TOTAL_MAX: Range = Range { name: "max", ..BUDGET };

impl Range {
    pub(crate) fn holds(&self, whole: u64) -> bool {
        (self.min..=self.max).contains(&whole)
    }

    pub(crate) fn holds_thousandths(&self, thousandths: u64) -> bool {
        (self.min * THOUSANDTHS..=self.max * THOUSANDTHS).contains(&thousandths)
    }

    /// The sentence that refuses `value` for lying outside.
    pub(crate) fn refuse(&self, value: impl fmt::Display) -> String {
        format!("{} is {value}, but must be {self}", self.name)
    }

    /// The same for a text of `length` characters.
    pub(crate) fn refuse_length(&self, length: u64) -> String {
        format!("{} has {length} characters, but must have {self}", self.name)
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from {} to {}", self.min, self.max)
    }
}
