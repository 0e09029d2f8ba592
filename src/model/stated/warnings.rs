//! Input that is valid, and probably not what was meant.

use std::collections::BTreeMap;

use super::{Statement, Vocabulary, quoted};
use crate::model::problem::Problem;
use crate::model::refusal::{Location, MAX_FAULTS};
use crate::model::rules::{Block, Course, Rules};
use crate::model::values::{Amount, DishId, Phrase};

#[derive(Debug)]
pub(crate) struct Warning {
    pub(crate) code: &'static str,
    pub(crate) place: Location,
    pub(crate) reason: Phrase,
}

impl Statement {
    /// The first [`MAX_FAULTS`]. `problem` has these rules.
    pub(crate) fn warnings(&self, problem: &Problem) -> Vec<Warning> {
        let mut warnings = short_blocks(problem);
        if problem.has_courses() {
            warnings.extend(self.strays(problem));
        }
        warnings.extend(self.idle_rules(problem));
        warnings.truncate(MAX_FAULTS);
        warnings
    }

    /// The rules that no menu could break, whatever its dishes.
    fn idle_rules(&self, problem: &Problem) -> Vec<Warning> {
        let Rules { quotas, totals, pairs, .. } = &problem.rules;
        let mut warnings = Vec::new();
        let mut add = |list, index, rule: Phrase, why: &str| {
            let reason = rule.text(format_args!(" asks for nothing, since {why}"));
            warnings.push(Warning {
                code: "rule_without_effect",
                place: Location::Entry(list, index),
                reason,
            });
        };
        for (index, quota) in quotas.iter().enumerate() {
            let days = quota.days().unwrap_or(problem.days);
            let most = i64::from(days) * problem.rules.width() as i64;
            if quota.min == 0 && quota.max >= most && !quota.gap(problem).binds() {
                add(
                    "quotas",
                    index,
                    format!("quota {}", quota.name).into(),
                    "any servings keep it",
                );
            }
        }
        for (index, total) in
            totals.iter().enumerate().filter(|it| it.1.min == Some(0) && it.1.max.is_none())
        {
            add("totals", index, format!("total {}", total.name).into(), "no sum is below 0");
        }
        for (index, pair) in pairs.iter().enumerate().filter(|it| it.1.needy.is_clear()) {
            add(
                "pairs",
                index,
                format!("pair {}", pair.name).into(),
                "each dish with its tag has one of with_tags too",
            );
        }
        for (index, (stated, rule)) in
            self.day_rules.iter().zip(&problem.rules.day_rules).enumerate()
        {
            let course = rule.course.map(|it| &problem.rules.courses[it]);
            let has_its_servings =
                |it: &Course| rule.min_servings <= it.min && it.skipped.is_disjoint(&rule.days);
            match stated.min_servings {
                _ if stated.chooses_dishes() => {}
                None => add("day_rules", index, rule.name.clone(), "it leaves out nothing"),
                Some(least) if least == 0 || course.is_some_and(has_its_servings) => {
                    add(
                        "day_rules",
                        index,
                        rule.name.clone(),
                        "the course has that many anyway; min_servings cannot lower it",
                    );
                }
                Some(_) => {}
            }
        }
        warnings
    }

    /// The dishes that belong to no course, though they are not left out.
    fn strays(&self, problem: &Problem) -> impl Iterator<Item = Warning> {
        let served =
            problem.dishes().filter(|it| it.1.max_servings > 0 && Some(it.0) != problem.filler());
        let strays = served.map(|it| it.0).filter(|&dish| !problem.is_in_a_course(dish));
        // Each with a tag that is near a course's, and that course's.
        let mut strays: BTreeMap<DishId, Option<(&str, &str)>> =
            strays.take(MAX_FAULTS).map(|dish| (dish, None)).collect();
        let mut courses = Vocabulary::with_capacity(self.courses.len());
        self.courses.iter().for_each(|course| _ = courses.add(&course.tag));
        for (number, tag) in self.tags.iter() {
            if let Some(near @ None) = strays.get_mut(&DishId::from_index(number as usize - 1)) {
                *near = courses.nearest(tag).map(|course| (tag, course));
            }
        }
        strays.into_iter().map(|(dish, near)| {
            let advice = match near {
                Some((tag, course)) => {
                    format!("by {}, did you mean {}?", quoted(tag), quoted(course))
                }
                None => "give it one, or max_servings 0".to_owned(),
            };
            Warning {
                code: "dish_in_no_course",
                place: Location::Entry("dishes", dish.index()),
                reason: Phrase::about(dish)
                    .text("it has the tag of no course, so it is never served; ")
                    .text(advice),
            }
        })
    }
}

/// The quotas and totals whose numbers hold in no block as they were stated, for lack of days.
fn short_blocks(problem: &Problem) -> Vec<Warning> {
    let warning =
        |place, what: String| Warning { code: "every_block_short", place, reason: what.into() };
    let mut warnings = Vec::new();
    for (index, quota) in problem.rules.quotas.iter().enumerate().filter(|it| it.1.min > 0) {
        let period = quota.in_any_days.or(quota.per_days.filter(|&days| days > problem.days));
        if let Some(days) = period
            && let Some(block) = longest_if_all_short(&quota.blocks(problem), period)
        {
            let what = format!(
                "quota {}: the plan is too short for {days} open days, which lowers min_servings from {} to at most {}; plan more days, or use in_any_days with history",
                quota.name, quota.min, block.min
            );
            warnings.push(warning(Location::Entry("quotas", index), what));
        }
    }
    for (index, total) in problem
        .rules
        .totals
        .iter()
        .enumerate()
        .filter(|it| it.1.min.max(it.1.max) > Some(0) && it.1.share.is_none())
    {
        // A block that the plan's end cuts short keeps its part of a total, which is no surprise.
        let is_partly_closed = |block: &Block| {
            total.per_days.is_some_and(|days| {
                (days - block.days.len() as u32 + 1..days).contains(&block.lacking)
            })
        };
        if let Some(block) = longest_if_all_short(&total.blocks, total.per_days)
            && total.blocks.iter().any(is_partly_closed)
        {
            let min = total.min.map(|_| format!("min {}", Amount::signed(block.min)));
            let max = block.max.map(|max| format!("max {}", Amount::signed(max)));
            let bounds = Vec::from_iter(min.into_iter().chain(max)).join(" and ");
            let what = format!(
                "{}: closed days lower its bounds in every block, to {bounds} in the longest; days that are always closed can be left out of days",
                total.in_words(0)
            );
            warnings.push(warning(Location::Entry("totals", index), what));
        }
    }
    warnings
}

/// The block that lacks the fewest days of its `period`, if all that have an open day lack some.
fn longest_if_all_short(blocks: &[Block], period: Option<u32>) -> Option<Block> {
    let open = blocks.iter().filter(|block| Some(block.lacking) < period);
    open.min_by_key(|block| block.lacking).filter(|it| it.lacking > 0).cloned()
}
