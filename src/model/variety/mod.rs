//! The rules that keep a menu varied, as a caller states them.

mod conflict;
mod resolve;
mod rules;
mod tags;

use std::ops::{Bound, RangeBounds};

pub(crate) use self::rules::{Quota, Rounds, Rules};
use self::tags::TagId;
pub(crate) use self::tags::fold;
use super::{InvalidProblem, Problem};

/// A gap between repeats, tags and quotas, for [`Problem::with_variety`], which checks them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variety {
    min_gap: Option<u32>,
    /// The dishes' tags end to end. There can be a million, of a few bytes each.
    spellings: String,
    /// For each of them, the dish's number and the length of its spelling.
    tags: Vec<(u32, usize)>,
    quotas: Vec<Quota>,
}

impl Variety {
    /// No rule yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Two days of one dish are at least this far apart, counting from the history: 7 is once in
    /// any seven days. From 1, which is no rule, to 10,000.
    #[must_use]
    pub fn min_gap(self, days: u32) -> Self {
        Self { min_gap: Some(days), ..self }
    }

    /// Gives the dish of this number one of up to 128 tags, of up to 200 characters. A blank one is
    /// no tag. Letter case, Unicode normal form, invisible characters and the kind and number of
    /// spaces do not count. Days that share a tag stand apart.
    #[must_use]
    pub fn tag(mut self, dish: u32, tag: impl Into<String>) -> Self {
        let tag = tag.into();
        self.spellings.push_str(&tag);
        self.tags.push((dish, tag.len()));
        self
    }

    /// Bounds the number of days whose dish has the tag, as with `4..` or `..=2`. There may be 32
    /// quotas, each on another tag that some dish has.
    #[must_use]
    pub fn quota(mut self, tag: impl Into<String>, servings: impl RangeBounds<u32>) -> Self {
        let min = match servings.start_bound() {
            Bound::Included(&min) => min.into(),
            Bound::Excluded(&below) => i64::from(below) + 1,
            Bound::Unbounded => 0,
        };
        let max = match servings.end_bound() {
            Bound::Included(&max) => max.into(),
            Bound::Excluded(&above) => i64::from(above) - 1,
            Bound::Unbounded => u32::MAX.into(),
        };
        self.quotas.push(Quota { tag: tag.into(), min, max });
        self
    }

    fn dish_tags(&self) -> impl Iterator<Item = (u32, &str)> {
        self.tags.iter().scan(&*self.spellings, |rest, &(dish, length)| {
            let spelling;
            (spelling, *rest) = rest.split_at(length);
            Some((dish, spelling))
        })
    }
}

/// A [`Problem`] under the rules of a [`Variety`], for [`solve_varied`](crate::solve_varied).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariedProblem(pub(crate) Problem);

impl Problem {
    /// Adds the rules. Any history must have been given before.
    ///
    /// # Errors
    /// A value is out of range, a quota's tag is unknown or has two quotas, or the gap or one quota
    /// cannot be met at any price. Whether several quotas conflict shows only in the search.
    pub fn with_variety(self, variety: Variety) -> Result<VariedProblem, InvalidProblem> {
        let rules = variety.resolve(self.dishes.len())?;
        self.with_rules(rules).map(VariedProblem)
    }

    pub(crate) fn with_rules(mut self, rules: Rules) -> Result<Self, InvalidProblem> {
        let rest = |day: i32| rules.min_gap.saturating_add_signed(day);
        self.rules = Rules { rests: self.last_cooked().into_iter().map(rest).collect(), ..rules };
        self.check_rules()?;
        Ok(self)
    }
}

/// A tag for a message: in quotes, and with anything unprintable escaped.
fn quoted(tag: &str) -> String {
    format!("{:?}", tag.trim())
}
