//! Input that is valid, and probably not what was meant.

use std::collections::BTreeMap;

use super::{Variety, Vocabulary, quoted};
use crate::model::{Amount, Block, DishId, Location, MAX_FAULTS, Phrase, Problem};

const LEAVE_OUT: &str = "days that are always closed can be left out of days";

#[derive(Debug)]
pub(crate) struct Warning {
    pub(crate) code: &'static str,
    pub(crate) place: Location,
    pub(crate) reason: Phrase,
}

impl Variety {
    /// The first [`MAX_FAULTS`]. `problem` has these rules.
    pub(crate) fn warnings(&self, problem: &Problem) -> Vec<Warning> {
        if !problem.has_courses() {
            return Vec::new();
        }
        let mut warnings = short_blocks(problem);
        warnings.extend(self.strays(problem));
        warnings.truncate(MAX_FAULTS);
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

/// The quotas and totals whose numbers hold in no block as they were stated, for closed days.
fn short_blocks(problem: &Problem) -> Vec<Warning> {
    let warning = |place, what: String| Warning {
        code: "every_block_short",
        place,
        reason: format!("{what}; {LEAVE_OUT}").into(),
    };
    let mut warnings = Vec::new();
    for (index, quota) in problem.rules.quotas.iter().enumerate().filter(|it| it.1.min > 0) {
        if let Some(block) = longest_if_all_short(quota.blocks(problem).into_iter(), quota.per_days)
        {
            let what = format!(
                "quota {}: closed days lower min_servings in every block, from {} to at most {}",
                quota.name, quota.min, block.min
            );
            warnings.push(warning(Location::Entry("quotas", index), what));
        }
    }
    for (index, total) in
        problem.rules.totals.iter().enumerate().filter(|it| it.1.min.max(it.1.max) > Some(0))
    {
        if let Some(block) = longest_if_all_short(total.blocks.iter().cloned(), total.per_days) {
            let min = total.min.map(|_| format!("min {}", Amount::signed(block.min)));
            let max = block.max.map(|max| format!("max {}", Amount::signed(max)));
            let bounds = Vec::from_iter(min.into_iter().chain(max)).join(" and ");
            let what = format!(
                "{}: closed days lower its bounds in every block, to {bounds} in the longest",
                total.in_words(0)
            );
            warnings.push(warning(Location::Entry("totals", index), what));
        }
    }
    warnings
}

/// The block that lacks the fewest days, if all that have an open day lack some, and not only because
/// the plan ends.
fn longest_if_all_short(
    blocks: impl Iterator<Item = Block>,
    per_days: Option<u32>,
) -> Option<Block> {
    let period = per_days?;
    let open: Vec<Block> = blocks.filter(|block| block.lacking < period).collect();
    let has_closed_day = open.iter().any(|block| block.lacking > period - block.days.len() as u32);
    open.into_iter().min_by_key(|block| block.lacking).filter(|it| has_closed_day && it.lacking > 0)
}
