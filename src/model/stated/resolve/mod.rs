//! Turns the rules as a caller states them into [`Rules`], and lists what is wrong with them.

mod amounts;
mod day_rules;
mod holders;
mod repeats;
mod standards;

use self::day_rules::Tagged;
use self::holders::TagIndex;
use super::tags::{TagId, Vocabulary, is_blank};
use super::{StatedCourse, StatedDayRule, StatedMenu, StatedQuota, StatedTotal, Statement, quoted};
use crate::model::aims::{Aims, Edit};
use crate::model::range::{
    CALENDAR_DAYS, DAY_PLACES, DAY_RULES, DISH_TAGS, MIN_GAP, PER_DAYS, QUOTAS, TAG,
};
use crate::model::refusal::{Faults, InvalidProblem, Location};
use crate::model::rules::{GapSource, OwnGap, Quota, QuotaBits, Rules, Total};
use crate::model::values::{Benefit, Count, Dish, DishId, Excerpt, Phrase};

struct Resolver<'a> {
    days: u32,
    dishes: usize,
    vocabulary: Vocabulary<'a>,
    faults: Faults,
}

impl Statement {
    /// Needs no valid problem, so a format can ask even where the rest of its input is wrong.
    pub(crate) fn resolve(
        &self,
        days: u32,
        dishes: &[Dish],
    ) -> Result<(Rules, Aims), InvalidProblem> {
        let vocabulary = Vocabulary::with_capacity(self.tags.len());
        let mut resolver =
            Resolver { days, dishes: dishes.len(), vocabulary, faults: Faults::default() };
        resolver.faults.within(&MIN_GAP, self.min_gap, Location::MinGap);
        let own_gaps = resolver.own_gaps(self);
        let previous = resolver.previous(&self.previous);
        let mut tags = resolver.dish_tags(self);
        let course_tags = resolver.course_tags(&self.courses);
        let (quotas, quota_tags) = resolver.quotas(&self.quotas);
        resolver.faults.within(
            &DAY_RULES,
            self.day_rules.len().try_into().ok(),
            Location::DayRules,
        );
        let mut day_rules = Vec::new();
        for (index, rule) in self.day_rules.iter().enumerate() {
            day_rules.push(resolver.day_rule(index, rule));
            resolver.course_rule(index, rule, (&self.courses, &course_tags), &tags);
        }
        let pairs = resolver.pairs(self);
        drop(resolver.vocabulary);
        let weights = self.weights(dishes, &mut resolver.faults);
        resolver.faults.into_result()?;

        let counts_for = |own: &Vec<TagId>| {
            let has = |tag: &Option<TagId>| tag.is_some_and(|tag| own.binary_search(&tag).is_ok());
            quota_tags.iter().rev().fold(0, |bits, tag| bits << 1 | QuotaBits::from(has(tag)))
        };
        let counts_for = tags.iter().map(counts_for).collect();
        let courses =
            Vec::from_iter(self.courses.iter().zip(course_tags.iter().flatten().copied()));
        let named = day_rules.iter().flat_map(|rule| rule.with.iter().chain(&rule.without));
        let named =
            named.chain(courses.iter().map(|it| &it.1)).chain(pairs.iter().flat_map(|it| &it.tags));
        let holders = TagIndex::of(named.copied(), dishes.len(), &tags);
        let (day_rules, courses) = day_rules::resolve(&day_rules, &courses, days, &holders);
        let total = |(stated, (weights, share)): (&StatedTotal, _)| {
            Total::of(stated, weights, share, days, &courses)
        };
        let totals = self.totals.iter().zip(weights).map(total).collect();
        // Every day has the courses' tags, so the order cannot part them.
        tags.iter_mut().for_each(|own| own.retain(|&tag| !course_tags.contains(&Some(tag))));
        let mut rules = Rules {
            shared_gap: self.min_gap,
            own_gaps,
            courses,
            totals,
            quotas,
            counts_for,
            day_rules,
            pairs: pairs.iter().map(|pair| pair.resolve(&holders)).collect(),
            cycle: self.is_cycle.then_some(days),
            ..Rules::NONE
        };
        self.add_course_gaps(&mut rules, dishes.len());
        rules.compare_gaps();
        let fades = self.fades(&rules, days, dishes);
        let mut aims = Aims {
            tags,
            tolerance: self.tolerance(!rules.courses.is_empty() || !fades.is_empty()),
            empty_place: match fades.first() {
                Some(fade) if self.is_unrated => fade.full(),
                _ => Benefit::default(),
            },
            fades,
            seed: self.seed,
            spares_bounds: !self.stretches_everywhere,
            changes_first: self.changes_first,
            ..Aims::usual()
        };
        check_length(&rules, &aims, days, self.previous.days > 0)?;
        standards::check(&rules)?;
        aims.previous = rules.lowered(previous.days, &previous.servings);
        if self.fewest_changes {
            aims.edit = Some(Edit::of(&rules, dishes.len(), &previous));
        }
        Ok((rules, aims))
    }
}

/// `aims` need not have the previous menu yet.
fn check_length(
    rules: &Rules,
    aims: &Aims,
    days: u32,
    has_previous: bool,
) -> Result<(), InvalidProblem> {
    let width = rules.width();
    let most = CALENDAR_DAYS.max as usize;
    let cause = match () {
        _ if days as usize * width <= most => None,
        _ if width > 1 => Some(
            format!("the courses allow {width} servings a day, and a plan may have {most}").into(),
        ),
        _ => rules
            .calendar_rule()
            .or(aims.calendar_aim().map(Phrase::from))
            .or(has_previous.then(|| "the request has previous".into())),
    };
    let why = Phrase::from(format!("days is {days}, but must be at most {}, since ", most / width));
    cause.map_or(Ok(()), |cause| Err(InvalidProblem::new(Location::Days, why.then(&cause))))
}

impl<'a> Resolver<'a> {
    /// By dish, or nothing if none has its own.
    fn own_gaps(&mut self, statement: &Statement) -> Vec<Option<OwnGap>> {
        let mut gaps = vec![None; if statement.dish_gaps.is_empty() { 0 } else { self.dishes }];
        for &(number, gap) in &statement.dish_gaps {
            if let Some(dish) = self.faults.dish(number, self.dishes, Location::Dishes) {
                self.faults.within(&MIN_GAP, Some(gap), Location::Dish(dish, "min_gap"));
                gaps[dish.index()] = Some(OwnGap { source: GapSource::Dish, days: gap });
            }
        }
        gaps
    }

    fn previous(&mut self, menu: &StatedMenu) -> StatedMenu<DishId> {
        if menu.days > self.days as usize {
            let days = Count(self.days, "day");
            let why = || format!("previous has {} entries, but the plan has {days}", menu.days);
            self.faults.add(Location::Previous, why);
        }
        menu.clone().renamed(|it| self.faults.dish(it.dish, self.dishes, Location::Previous))
    }

    fn course_tags(&mut self, courses: &[StatedCourse]) -> Vec<Option<TagId>> {
        let mut tags = Vec::new();
        for (index, StatedCourse { tag, min, max, .. }) in courses.iter().enumerate() {
            let id = self.known(tag, Location::Course(index, "tag"), "course");
            if let Some(other) = tags.iter().position(|&other| id.is_some() && other == id) {
                let why = || {
                    format!(
                        "/courses/{other} has the tag {} too; for more servings, raise its max_servings",
                        quoted(tag)
                    )
                };
                self.faults.add(Location::Course(index, "tag"), why);
            }
            if min > max {
                let why = || {
                    format!("course {}: min_servings {min} exceeds max_servings {max}", quoted(tag))
                };
                self.faults.add(Location::Course(index, "min_servings"), why);
            }
            tags.push(id);
        }
        let width = courses.iter().map(|it| u64::from(it.max)).sum::<u64>();
        let most = DAY_PLACES.max;
        if width > most {
            self.faults.add(Location::Courses, || {
                format!(
                    "the courses allow {width} servings a day, but a day may have at most {most}"
                )
            });
        }
        tags
    }

    /// What a day rule must keep as to courses. `tags` is by dish.
    fn course_rule(
        &mut self,
        index: usize,
        rule: &StatedDayRule,
        (courses, course_tags): (&[StatedCourse], &[Option<TagId>]),
        tags: &[Vec<TagId>],
    ) {
        let mut refuse =
            |field, why: Phrase| self.faults.add(Location::InDayRule(index, field, None), || why);
        let demand = rule.dish.map(|_| "dish").or(rule.with_tags.as_ref().map(|_| "with_tags"));
        match (rule.course, demand) {
            (None, _) if rule.min_servings.is_some() => {
                refuse("course", "min_servings needs a course, whose servings it counts".into());
            }
            _ if rule.skips && courses.is_empty() => {
                refuse(
                    "skip",
                    "skip needs courses; for one dish a day, give one course that all dishes have"
                        .into(),
                );
            }
            (_, Some(field)) if rule.skips => refuse(
                "skip",
                format!("skip serves nothing, so it cannot stand beside {field}").into(),
            ),
            (None, Some(field)) if !courses.is_empty() => {
                refuse(
                    "course",
                    format!("{field} needs a course, since the request has courses").into(),
                );
            }
            (Some(course), _) => {
                let dish = rule.dish.and_then(|number| DishId::numbered(number, tags.len()).ok());
                let lacks = |dish: &DishId| {
                    course_tags[course].is_some_and(|it| !tags[dish.index()].contains(&it))
                };
                if let Some(dish) = dish.filter(lacks) {
                    let why =
                        format!(" lacks the tag of the course {}", quoted(&courses[course].tag));
                    refuse("dish", Phrase::default().dish(dish).text(why));
                }
            }
            (None, _) => {}
        }
    }

    /// Each dish's tags in order, or nothing if no dish has any.
    fn dish_tags(&mut self, statement: &'a Statement) -> Vec<Vec<TagId>> {
        let count = if statement.tags.is_empty() { 0 } else { self.dishes };
        let mut tags = vec![Vec::new(); count];
        let mut given = vec![0; count];
        for (number, text) in statement.tags.iter() {
            let Some(dish) = self.faults.dish(number, self.dishes, Location::Dishes) else {
                continue;
            };
            let position = given[dish.index()];
            given[dish.index()] += 1;
            if position == DISH_TAGS.max as usize {
                self.faults.add(Location::Tag(dish, position), || DISH_TAGS.refuse(position + 1));
            }
            if self.fits(text, Location::Tag(dish, position)) {
                tags[dish.index()].extend(self.vocabulary.add(text));
            }
        }
        for own in &mut tags {
            own.sort_unstable();
            own.dedup();
        }
        tags
    }

    /// With the tag of each.
    fn quotas(&mut self, stated: &[StatedQuota]) -> (Vec<Quota>, Vec<Option<TagId>>) {
        if !QUOTAS.holds(stated.len() as u64) {
            self.faults.add(Location::Quotas, || QUOTAS.refuse(stated.len()));
            return Default::default();
        }
        let mut quotas = Vec::new();
        let mut tags = Vec::new();
        for (index, quota) in stated.iter().enumerate() {
            let tag = self.known(&quota.tag, Location::Quota(index, "tag"), "rule");
            let Quota { name, min, max, .. } = &*quotas.push_mut(Quota::of(quota));
            self.faults.within(&PER_DAYS, quota.per_days, Location::Quota(index, "per_days"));
            self.faults.within(&MIN_GAP, quota.min_gap, Location::Quota(index, "min_gap"));
            if quota.per_days.and(quota.in_any_days).is_some() {
                let why = || "in_any_days stands in place of per_days; for both, give two quotas";
                self.faults.add(Location::Quota(index, "in_any_days"), why);
            }
            if min > max {
                let why = || format!("quota {name}: min_servings {min} exceeds max_servings {max}");
                self.faults.add(Location::Quota(index, "min_servings"), why);
            }
            tags.push(tag);
        }
        (quotas, tags)
    }

    fn day_rule<'b>(&mut self, index: usize, stated: &'b StatedDayRule) -> Tagged<'b> {
        let StatedDayRule { days, dish, with_tags, without_tags, .. } = stated;
        let place = |field, position| Location::InDayRule(index, field, position);
        if days.is_empty() && !stated.has_weekdays {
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
        } else if !stated.chooses_dishes() && !stated.has_ban && stated.min_servings.is_none() {
            let why = || "a day rule needs dish, with_tags, without_tags, without_dishes, min_servings or skip";
            self.faults.add(Location::Entry("day_rules", index), why);
        }
        dish.and_then(|number| self.faults.dish(number, self.dishes, place("dish", None)));
        let lists = [
            ("with_tags", with_tags.as_deref().unwrap_or_default()),
            ("without_tags", without_tags),
        ];
        let [with, without] = lists.map(|(field, tags)| {
            self.faults.within(&DISH_TAGS, tags.len().try_into().ok(), place(field, None));
            let known = |(position, tag): (usize, &String)| {
                self.known(tag, place(field, Some(position)), "rule")
            };
            tags.iter().enumerate().filter_map(known).collect()
        });
        Tagged { stated, with, without }
    }

    fn fits(&mut self, tag: &str, place: Location) -> bool {
        let length = tag.trim().chars().count() as u64;
        if length > TAG.max {
            self.faults.add(place, || TAG.refuse_length(length));
        }
        length <= TAG.max
    }

    /// The tag of a rule or a course, as `owner` says. One that no dish has may be a misspelt ban,
    /// and so is never passed over.
    fn known(&mut self, text: &str, place: Location, owner: &str) -> Option<TagId> {
        let tag = self.fits(text, place).then(|| self.vocabulary.get(text))?;
        let why = || {
            if is_blank(text) {
                return format!("a {owner}'s tag may not be blank");
            }
            let advice = match self.vocabulary.nearest(text) {
                Some(near) => format!("did you mean \"{}\"?", Excerpt(near)),
                None => "give it to the dishes that should have it, and if they are from a table, see that its column is read as tags".to_owned(),
            };
            format!("no dish has the tag \"{}\"; {advice}", Excerpt(text.trim()))
        };
        if tag.is_none() {
            self.faults.add(place, why);
        }
        tag
    }
}
