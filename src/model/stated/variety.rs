//! The library's way to state rules.

use std::ops::{Bound, RangeBounds};

use super::{StatedDayRule, StatedMenu, StatedQuota, StatedTotal, Statement};
use crate::model::problem::Problem;
use crate::model::refusal::InvalidProblem;
use crate::model::values::Amount;

/// A gap between repeats, tags, quotas, totals and calendar rules, for [`Problem::with_variety`],
/// which checks them.
///
/// The calendar rules are [`dish_gap`](Self::dish_gap), [`quota_per`](Self::quota_per),
/// [`tag_gap`](Self::tag_gap), [`total_per`](Self::total_per)
/// and up to 1,100 day rules, all of which hold. With any of them a plan has
/// at most 1,100 days.
///
/// ```
/// use menu_planner::*;
///
/// let dish = |benefit| Dish::new(Money::default(), Benefit::from_thousandths(benefit));
/// let problem = Problem::new(4, Money::default(), [9, 8, 2, 1].map(dish).into())?;
/// let variety = Variety::new().tag(1, "meat").tag(2, "meat").tag(4, "fish");
/// let variety = variety.tag_gap("meat", 2).day_dish([1], 2).day_with_tags([4], ["fish"]);
///
/// let outcome = solve_varied(&problem.with_variety(variety)?, Limits::default())?;
/// let Outcome::Optimal(plan) = outcome else { panic!() };
/// let menu: Vec<u32> = plan.days.iter().map(|day| day.dish.number()).collect();
/// assert_eq!(menu, [2, 3, 1, 4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variety(Statement);

impl Variety {
    /// No rule yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Two days of one dish are at least this far apart, counting from the history: 7 is once in
    /// any seven days. From 1, which is no rule, to 10,000.
    #[must_use]
    pub fn min_gap(self, days: u32) -> Self {
        Self(Statement { min_gap: Some(days), ..self.0 })
    }

    /// Replaces [`min_gap`](Self::min_gap) for the dish of this number. With 1 it may repeat.
    #[must_use]
    pub fn dish_gap(mut self, dish: u32, days: u32) -> Self {
        self.0.dish_gaps.push((dish, days));
        self
    }

    /// An earlier menu for the same days, by the dishes' numbers, with `None` for a day that has
    /// none to keep. Of the best menus, the answer keeps as many of its days as a short search
    /// finds. It may be shorter than the plan and may break the rules. The plan has at most 1,100
    /// days.
    #[must_use]
    pub fn previous(self, days: impl IntoIterator<Item = Option<u32>>) -> Self {
        Self(Statement { previous: StatedMenu::of_days(days), ..self.0 })
    }

    /// Gives the dish of this number one of up to 128 tags, of up to 200 characters. A blank one is
    /// no tag. Letter case, Unicode normal form, invisible characters, Greek stress marks, the kind
    /// of apostrophe or dash and the kind and number of spaces do not count. Days that share a tag
    /// stand apart.
    #[must_use]
    pub fn tag(mut self, dish: u32, tag: impl Into<String>) -> Self {
        self.0.add_tag(dish, &tag.into());
        self
    }

    /// Bounds the number of days whose dish has the tag, as with `4..` or `..=2`. Some dish must
    /// have the tag. There may be 128 quotas, counting those per block and the gaps by tag.
    #[must_use]
    pub fn quota(self, tag: impl Into<String>, servings: impl RangeBounds<u32>) -> Self {
        self.count(tag.into(), servings, None)
    }

    /// As [`quota`](Self::quota), in each block of `days` from day 1. If the last block is
    /// shorter, its minimum is one serving less for each day that it lacks.
    #[must_use]
    pub fn quota_per(
        self,
        tag: impl Into<String>,
        servings: impl RangeBounds<u32>,
        days: u32,
    ) -> Self {
        self.count(tag.into(), servings, Some(days))
    }

    /// Two days with the tag are at least this far apart, counting from the history: 2 is never two
    /// days running.
    #[must_use]
    pub fn tag_gap(mut self, tag: impl Into<String>, days: u32) -> Self {
        self.0.quotas.push(StatedQuota {
            tag: tag.into(),
            min_gap: Some(days),
            ..StatedQuota::default()
        });
        self
    }

    /// Gives the dish of this number one of up to 64 amounts for a serving, of up to 1,000,000.
    /// Names have up to 200 characters, and may not be `cost`. Where a dish lacks the exact name that
    /// a total has, names match as tags do.
    #[must_use]
    pub fn amount(mut self, dish: u32, name: &str, amount: Amount) -> Self {
        self.0.add_amount(dish, name, amount, false);
        self
    }

    /// Bounds the sum of an amount that every dish has, or of `cost`, over the whole plan. There
    /// may be 32 totals, counting those per block, with bounds of up to 10¹².
    #[must_use]
    pub fn total(self, amount: impl Into<String>, sum: impl RangeBounds<Amount>) -> Self {
        self.bound(amount.into(), sum, None)
    }

    /// As [`total`](Self::total), in each block of `days` from day 1. A short last block has
    /// its part of both bounds.
    #[must_use]
    pub fn total_per(
        self,
        amount: impl Into<String>,
        sum: impl RangeBounds<Amount>,
        days: u32,
    ) -> Self {
        self.bound(amount.into(), sum, Some(days))
    }

    /// On these days, counted from 1, the dish of this number is cooked.
    #[must_use]
    pub fn day_dish(self, days: impl IntoIterator<Item = u32>, dish: u32) -> Self {
        self.on(days, StatedDayRule { dish: Some(dish), ..StatedDayRule::default() })
    }

    /// On these days, the dish has at least one of the tags.
    #[must_use]
    pub fn day_with_tags(
        self,
        days: impl IntoIterator<Item = u32>,
        tags: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let with_tags = Some(tags.into_iter().map(Into::into).collect());
        self.on(days, StatedDayRule { with_tags, ..StatedDayRule::default() })
    }

    /// On these days, the dish has none of the tags.
    #[must_use]
    pub fn day_without_tags(
        self,
        days: impl IntoIterator<Item = u32>,
        tags: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let without_tags = tags.into_iter().map(Into::into).collect();
        self.on(days, StatedDayRule { without_tags, ..StatedDayRule::default() })
    }

    fn on(mut self, days: impl IntoIterator<Item = u32>, rule: StatedDayRule) -> Self {
        self.0.day_rules.push(StatedDayRule { days: days.into_iter().collect(), ..rule });
        self
    }

    fn count(
        mut self,
        tag: String,
        servings: impl RangeBounds<u32>,
        per_days: Option<u32>,
    ) -> Self {
        let [min, max] = ends(servings, i64::from);
        self.0.quotas.push(StatedQuota { tag, min, max, per_days, ..StatedQuota::default() });
        self
    }

    fn bound(
        mut self,
        amount: String,
        sum: impl RangeBounds<Amount>,
        per_days: Option<u32>,
    ) -> Self {
        let [min, max] = ends(sum, |end| end.thousandths().min(1 << 62) as i64);
        self.0.totals.push(StatedTotal { amount, min, max, per_days, ..StatedTotal::default() });
        self
    }
}

/// The least and the greatest whole number of a range.
fn ends<T: Copy>(range: impl RangeBounds<T>, whole: impl Fn(T) -> i64) -> [Option<i64>; 2] {
    [(range.start_bound(), 1), (range.end_bound(), -1)].map(|(end, inward)| match end {
        Bound::Included(&end) => Some(whole(end)),
        Bound::Excluded(&end) => Some(whole(end) + inward),
        Bound::Unbounded => None,
    })
}

/// A [`Problem`] under the rules of a [`Variety`], for [`solve_varied`](crate::solve_varied).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariedProblem(pub(crate) Problem);

impl Problem {
    /// Adds the rules. Any history must have been given before.
    ///
    /// # Errors
    /// A value is out of range, a rule's tag or amount is unknown, or the gap, one day, one quota
    /// or one total cannot be met at any price. Other conflicts show only in the search.
    pub fn with_variety(self, variety: Variety) -> Result<VariedProblem, InvalidProblem> {
        let (rules, aims) = variety.0.resolve(self.days, &self.dishes)?;
        let problem = self.with_rules(rules, aims);
        problem.check(0)?;
        Ok(VariedProblem(problem))
    }
}
