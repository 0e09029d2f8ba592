//! Turns the rules as a caller states them into [`Rules`], and lists what is wrong with them.

use super::rules::{Quota, Rules};
use super::tags::{TagId, Vocabulary, is_blank};
use super::{Variety, quoted};
use crate::model::range::{DISH_TAGS, MIN_GAP, QUOTAS, TAG};
use crate::model::{DishId, Faults, InvalidProblem, Place};

struct Resolver<'a> {
    dishes: usize,
    vocabulary: Vocabulary<'a>,
    faults: Faults,
}

impl Variety {
    /// Needs only the number of dishes, so a format can ask even where the rest of its input is wrong.
    pub(crate) fn resolve(&self, dishes: usize) -> Result<Rules, InvalidProblem> {
        let vocabulary = Vocabulary::with_capacity(self.tags.len());
        let mut resolver = Resolver { dishes, vocabulary, faults: Faults::default() };
        let min_gap = self.min_gap.unwrap_or(1);
        if !MIN_GAP.holds(min_gap.into()) {
            resolver.faults.add(Place::MinGap, || MIN_GAP.refuse(min_gap));
        }
        let tags = resolver.dish_tags(self);
        let quota_tags = resolver.quota_tags(&self.quotas);
        resolver.faults.into_result()?;

        let counts_for = |own: &Vec<TagId>| {
            let has = |tag: &Option<TagId>| tag.is_some_and(|tag| own.binary_search(&tag).is_ok());
            quota_tags.iter().rev().fold(0, |bits, tag| bits << 1 | u32::from(has(tag)))
        };
        let counts_for = tags.iter().map(counts_for).collect();
        Ok(Rules { min_gap, rests: Vec::new(), tags, quotas: self.quotas.clone(), counts_for })
    }
}

impl<'a> Resolver<'a> {
    /// Each dish's tags in order, or nothing if no dish has any.
    fn dish_tags(&mut self, variety: &'a Variety) -> Vec<Vec<TagId>> {
        let count = if variety.tags.is_empty() { 0 } else { self.dishes };
        let (mut tags, mut given) = (vec![Vec::new(); count], vec![0; count]);
        for (number, text) in variety.dish_tags() {
            let Some(dish) = self.dish(number, Place::Dishes) else { continue };
            let position = given[dish.index()];
            given[dish.index()] += 1;
            if position == DISH_TAGS.max as usize {
                self.faults.add(Place::Tag(dish, position), || DISH_TAGS.refuse(position + 1));
            }
            if self.fits(text, Place::Tag(dish, position)) {
                tags[dish.index()].extend(self.vocabulary.add(text));
            }
        }
        for own in &mut tags {
            own.sort_unstable();
            own.dedup();
        }
        tags
    }

    fn quota_tags(&mut self, quotas: &[Quota]) -> Vec<Option<TagId>> {
        if !QUOTAS.holds(quotas.len() as u64) {
            self.faults.add(Place::Quotas, || QUOTAS.refuse(quotas.len()));
            return Vec::new();
        }
        let mut tags = Vec::new();
        for (index, quota @ Quota { min, max, .. }) in quotas.iter().enumerate() {
            let (place, name) = (Place::Quota(index, "tag"), quota.name());
            let tag = self.known(&quota.tag, place);
            if tag.is_some() && tags.contains(&tag) {
                let why =
                    || format!("the tag {name} has a quota already; give both numbers in one");
                self.faults.add(place, why);
            }
            if min > max {
                let why = || format!("quota {name}: min_servings {min} exceeds max_servings {max}");
                self.faults.add(Place::Quota(index, "min_servings"), why);
            }
            tags.push(tag);
        }
        tags
    }

    fn dish(&mut self, number: u32, place: Place) -> Option<DishId> {
        let dish = DishId::numbered(number, self.dishes);
        dish.map_err(|why| self.faults.add(place, || why)).ok()
    }

    fn fits(&mut self, tag: &str, place: Place) -> bool {
        let length = tag.trim().chars().count() as u64;
        if length > TAG.max {
            self.faults.add(place, || TAG.refuse_length(length));
        }
        length <= TAG.max
    }

    /// The tag of a rule. One that no dish has may be a misspelt ban, and so is never passed over.
    fn known(&mut self, text: &str, place: Place) -> Option<TagId> {
        let tag = self.fits(text, place).then(|| self.vocabulary.get(text))?;
        let why = || {
            if is_blank(text) {
                return "a rule's tag may not be blank".to_owned();
            }
            let advice = match self.vocabulary.nearest(text) {
                Some(near) => format!("did you mean {}?", quoted(near)),
                None => "if none should, leave the rule out".to_owned(),
            };
            format!("no dish has the tag {}; {advice}", quoted(text))
        };
        if tag.is_none() {
            self.faults.add(place, why);
        }
        tag
    }
}
