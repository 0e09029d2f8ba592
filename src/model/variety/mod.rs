//! The rules that keep a menu varied, as a caller states them.

mod rules;

use std::collections::HashMap;
use std::ops::{Bound, RangeBounds};

pub(crate) use self::rules::{Quota, Rounds, Rules, TagId};
use super::range::{DISH_TAGS, MIN_GAP, QUOTAS, TAG};
use super::{InvalidProblem, Place, Problem};

/// A gap between repeats, tags and quotas, for [`Problem::with_variety`], which checks them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variety {
    min_gap: Option<u32>,
    /// With the dish's number.
    tags: Vec<(u32, String)>,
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

    /// Gives the dish of this number one of up to 32 tags, of 1 to 50 characters. Letter case and
    /// spaces at the ends do not count. Days that share a tag stand apart.
    #[must_use]
    pub fn tag(mut self, dish: u32, tag: impl Into<String>) -> Self {
        self.tags.push((dish, tag.into()));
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
    pub fn with_variety(mut self, variety: Variety) -> Result<VariedProblem, InvalidProblem> {
        let Variety { min_gap, tags, quotas } = variety;
        let min_gap = min_gap.unwrap_or(1);
        if !MIN_GAP.holds(min_gap.into()) {
            return Err(InvalidProblem::new(Place::MinGap, MIN_GAP.refuse(min_gap)));
        }
        let mut ids = HashMap::new();
        let tags = self.intern(tags, &mut ids)?;
        let tag_ids = identify(&quotas, &ids)?;
        let counts_for = |own: &Vec<TagId>| {
            let bits = tag_ids.iter().enumerate().filter(|(_, tag)| own.contains(tag));
            bits.fold(0, |mask, (bit, _)| mask | 1 << bit)
        };
        let counts_for = tags.iter().map(counts_for).collect();
        let rest = |day: i32| min_gap.saturating_add_signed(day);
        let rests = self.last_cooked().into_iter().map(rest).collect();
        self.rules = Rules { min_gap, rests, tags, quotas, counts_for };
        self.check_rules()?;
        Ok(VariedProblem(self))
    }

    /// Each dish's tags in order, or nothing if no dish has any. Fills `ids`, by folded text.
    fn intern(
        &self,
        given: Vec<(u32, String)>,
        ids: &mut HashMap<String, TagId>,
    ) -> Result<Vec<Vec<TagId>>, InvalidProblem> {
        let mut tags = vec![Vec::new(); if given.is_empty() { 0 } else { self.dishes.len() }];
        for (number, text) in given {
            let dish = self.identify(number, Place::Dishes)?;
            let (own, next) = (&mut tags[dish.index()], TagId(ids.len() as u32));
            let place = Place::Tag(dish, own.len());
            own.push(*ids.entry(fold(&text, place)?).or_insert(next));
            if !DISH_TAGS.holds(own.len() as u64) {
                return Err(InvalidProblem::new(place, DISH_TAGS.refuse(own.len())));
            }
        }
        for own in &mut tags {
            own.sort_unstable();
            own.dedup();
        }
        Ok(tags)
    }
}

/// The tag of each quota.
fn identify(quotas: &[Quota], ids: &HashMap<String, TagId>) -> Result<Vec<TagId>, InvalidProblem> {
    if !QUOTAS.holds(quotas.len() as u64) {
        return Err(InvalidProblem::new(Place::Quotas, QUOTAS.refuse(quotas.len())));
    }
    let mut tags = Vec::new();
    for (index, quota) in quotas.iter().enumerate() {
        let (place, name) = (Place::Quota(index, "tag"), quota.name());
        let Some(&tag) = ids.get(&fold(&quota.tag, place)?) else {
            return Err(InvalidProblem::new(place, format!("no dish has the tag {name}")));
        };
        if tags.contains(&tag) {
            let why = format!("the tag {name} has a quota already; give both numbers in one");
            return Err(InvalidProblem::new(place, why));
        }
        if quota.min > quota.max {
            let Quota { min, max, .. } = quota;
            let why = format!("quota {name}: min_servings {min} exceeds max_servings {max}");
            return Err(InvalidProblem::new(Place::Quota(index, "min_servings"), why));
        }
        tags.push(tag);
    }
    Ok(tags)
}

/// The spelling by which tags are compared. Going through capitals makes "ß" and "SS" the same.
fn fold(tag: &str, place: Place) -> Result<String, InvalidProblem> {
    let tag = tag.trim();
    match tag.chars().count() as u64 {
        length if !TAG.holds(length) => Err(InvalidProblem::new(place, TAG.refuse_length(length))),
        _ if tag.is_ascii() => Ok(tag.to_ascii_lowercase()),
        _ => Ok(tag.to_uppercase().to_lowercase()),
    }
}
