//! Turns the rules as a caller states them into [`Rules`], and lists what is wrong with them.

use super::day_rules::Tagged;
use super::rules::{Quota, Rules};
use super::tags::{TagId, Vocabulary, is_blank};
use super::{StatedDayRule, Variety, day_rules, quoted};
use crate::model::range::{
    CALENDAR_DAYS, DAY_RULES, DISH_TAGS, MIN_GAP, PER_DAYS, QUOTAS, Range, TAG,
};
use crate::model::{DishId, Faults, InvalidProblem, Place, Typed};

struct Resolver<'a> {
    days: u32,
    dishes: usize,
    vocabulary: Vocabulary<'a>,
    faults: Faults,
}

impl Variety {
    /// Needs only the problem's size, so a format can ask even where the rest of its input is
    /// wrong.
    pub(crate) fn resolve(&self, days: u32, dishes: usize) -> Result<Rules, InvalidProblem> {
        let vocabulary = Vocabulary::with_capacity(self.tags.len());
        let mut resolver = Resolver { days, dishes, vocabulary, faults: Faults::default() };
        resolver.faults.within(&MIN_GAP, self.min_gap, Place::MinGap);
        if !self.day_rules.is_empty()
            || !self.dish_gaps.is_empty()
            || self.totals.iter().any(|total| total.per_days.is_some())
            || self.quotas.iter().any(Quota::names_days)
        {
            resolver.faults.within(&CALENDAR_DAYS, Some(days), Place::Days);
        } else if !self.previous.is_empty() {
            resolver.faults.within(
                &Range { name: "with previous, days", ..CALENDAR_DAYS },
                Some(days),
                Place::Days,
            );
        }
        let (gaps, previous) = (resolver.gaps(self), resolver.previous(&self.previous));
        let tags = resolver.dish_tags(self);
        let quota_tags = resolver.quota_tags(&self.quotas);
        resolver.faults.within(&DAY_RULES, self.day_rules.len().try_into().ok(), Place::DayRules);
        let day_rules: Vec<Tagged> = self
            .day_rules
            .iter()
            .enumerate()
            .map(|(index, rule)| resolver.day_rule(index, rule))
            .collect();
        drop(resolver.vocabulary);
        let totals = self.resolve_totals(dishes, &mut resolver.faults);
        resolver.faults.into_result()?;

        let counts_for = |own: &Vec<TagId>| {
            let has = |tag: &Option<TagId>| tag.is_some_and(|tag| own.binary_search(&tag).is_ok());
            quota_tags.iter().rev().fold(0, |bits, tag| bits << 1 | u32::from(has(tag)))
        };
        let counts_for = tags.iter().map(counts_for).collect();
        let day_rules = day_rules::resolve(&day_rules, days, dishes, &tags);
        let shown = |quota: &Quota| Quota { tag: quoted(&quota.tag), ..*quota };
        let min_gap = gaps.iter().copied().min().or(self.min_gap).unwrap_or(1);
        let quotas = self.quotas.iter().map(shown).collect();
        Ok(Rules {
            min_gap,
            gaps,
            totals,
            tags,
            quotas,
            counts_for,
            day_rules,
            previous,
            ..Rules::NONE
        })
    }
}

impl<'a> Resolver<'a> {
    /// By dish, or nothing if no dish has its own.
    fn gaps(&mut self, variety: &Variety) -> Vec<u32> {
        let count = if variety.dish_gaps.is_empty() { 0 } else { self.dishes };
        let mut gaps = vec![variety.min_gap.unwrap_or(1); count];
        for &(number, gap) in &variety.dish_gaps {
            if let Some(dish) = self.faults.dish(number, self.dishes, Place::Dishes) {
                self.faults.within(&MIN_GAP, Some(gap), Place::Dish(dish, "min_gap"));
                gaps[dish.index()] = gap;
            }
        }
        gaps
    }

    fn previous(&mut self, numbers: &[Option<u32>]) -> Vec<Option<DishId>> {
        let (length, days) = (numbers.len(), self.days);
        if length > days as usize {
            let why = || format!("previous has {length} entries, but the plan has {days} days");
            self.faults.add(Place::Previous, why);
        }
        numbers
            .iter()
            .map(|number| self.faults.dish((*number)?, self.dishes, Place::Previous))
            .collect()
    }

    /// Each dish's tags in order, or nothing if no dish has any.
    fn dish_tags(&mut self, variety: &'a Variety) -> Vec<Vec<TagId>> {
        let count = if variety.tags.is_empty() { 0 } else { self.dishes };
        let (mut tags, mut given) = (vec![Vec::new(); count], vec![0; count]);
        for (number, text) in variety.tags.iter() {
            let Some(dish) = self.faults.dish(number, self.dishes, Place::Dishes) else { continue };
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
            let (tag, name) =
                (self.known(&quota.tag, Place::Quota(index, "tag")), quoted(&quota.tag));
            self.faults.within(&PER_DAYS, quota.per_days, Place::Quota(index, "per_days"));
            self.faults.within(&MIN_GAP, quota.min_gap, Place::Quota(index, "min_gap"));
            if min > max {
                let why = || format!("quota {name}: min_servings {min} exceeds max_servings {max}");
                self.faults.add(Place::Quota(index, "min_servings"), why);
            }
            tags.push(tag);
        }
        tags
    }

    fn day_rule<'b>(&mut self, index: usize, stated: &'b StatedDayRule) -> Tagged<'b> {
        let StatedDayRule { days, dish, with_tags, without_tags } = stated;
        let place = |field, position| Place::InDayRule(index, field, position);
        if days.is_empty() {
            let why = || "days is empty; name a day, or leave the rule out";
            self.faults.add(place("days", None), why);
        }
        let last = self.days;
        for (position, day) in days.iter().enumerate().filter(|it| !(1..=last).contains(it.1)) {
            let why = || format!("there is no day {day}: the plan's days are numbered 1 to {last}");
            self.faults.add(place("days", Some(position)), why);
        }
        if with_tags.as_ref().is_some_and(Vec::is_empty) {
            let why = || "with_tags is empty, so no dish has one of them";
            self.faults.add(place("with_tags", None), why);
        } else if dish.is_none() && with_tags.is_none() && without_tags.is_empty() {
            let why = || "a day rule needs dish, with_tags or without_tags";
            self.faults.add(Place::DayRule(index), why);
        }
        dish.and_then(|number| self.faults.dish(number, self.dishes, place("dish", None)));
        let lists = [
            ("with_tags", with_tags.as_deref().unwrap_or_default()),
            ("without_tags", without_tags),
        ];
        let [with, without] = lists.map(|(field, tags)| {
            self.faults.within(&DISH_TAGS, tags.len().try_into().ok(), place(field, None));
            let known =
                |(position, tag): (usize, &String)| self.known(tag, place(field, Some(position)));
            tags.iter().enumerate().filter_map(known).collect()
        });
        Tagged { stated, with, without }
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
                Some(near) => format!("did you mean \"{}\"?", Typed(near)),
                None => "if none should, leave the rule out".to_owned(),
            };
            format!("no dish has the tag \"{}\"; {advice}", Typed(text.trim()))
        };
        if tag.is_none() {
            self.faults.add(place, why);
        }
        tag
    }
}
