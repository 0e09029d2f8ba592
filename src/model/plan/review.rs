//! Holds a menu against the rules, in real days.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;
use std::mem::replace;
use std::ops::Range;

use super::violation::Violation;
use super::violations::Violations;
use super::{Day, Plan};
use crate::model::aims::Stretch;
use crate::model::problem::Problem;
use crate::model::rules::{Block, Rules, Total};
use crate::model::values::{Amount, Percent, running_sums};

impl Problem {
    /// About the steps that [`Plan::violations`] takes for a menu of this many `servings`.
    pub(crate) fn review_steps(&self, servings: usize) -> usize {
        let Rules { courses, day_rules, quotas, totals, pairs, .. } = &self.rules;
        let rules = 1 + courses.len() + quotas.len() + totals.len() + pairs.len();
        let ruled_days: usize = day_rules.iter().map(|rule| rule.days.count_ones(..)).sum();
        let a_day = servings.div_ceil(self.days as usize);
        self.dishes.len() + (rules * self.days as usize + ruled_days) * (10 + a_day)
    }
}

impl Plan {
    /// Of the rules as they were stated.
    pub(crate) fn violations<'a>(&self, problem: &'a Problem) -> Violations<'a> {
        self.violations_at(problem, &Stretch::NONE)
    }

    pub(crate) fn violations_at<'a>(
        &self,
        problem: &'a Problem,
        stretch: &Stretch,
    ) -> Violations<'a> {
        let mut found = Violations::default();
        if self.cost > problem.budget {
            found.push(Violation::OverBudget { cost: self.cost, budget: problem.budget });
        }
        let mut servings = vec![0; problem.dishes.len()];
        self.days.iter().for_each(|day| servings[day.dish.index()] += 1);
        for ((dish, rules), servings) in problem.dishes().zip(servings) {
            let min = rules.min_servings;
            let max = rules.max_servings;
            if servings < min {
                found.push(Violation::TooFewServings { dish, servings, min });
            } else if servings > max {
                found.push(Violation::TooManyServings { dish, servings, max });
            }
        }
        if problem.has_gap() || problem.has_courses() {
            found.extend(self.early_repeats(problem));
        }
        self.review_courses(problem, &mut found);
        self.review_days(problem, &mut found);
        for index in 0..problem.rules.quotas.len() {
            self.review_quota(problem, index, &mut found);
        }
        for (index, total) in problem.rules.totals.iter().enumerate() {
            for ((block, sum), stretched) in self.sums(total).zip(stretch.blocks(index, total)) {
                if !stretched.holds(sum.thousandths() as i64) {
                    found.push(Violation::MissedTotal { total, block, sum });
                }
            }
            found.extend(self.missed_shares(total));
        }
        self.review_pairs(problem, &mut found);
        found
    }

    /// The sum in each block of a total.
    pub(crate) fn sums<'a>(&self, total: &'a Total) -> impl Iterator<Item = (&'a Block, Amount)> {
        total.blocks.iter().map(|block| (block, Amount::signed(self.sum(block, &total.weights))))
    }

    fn sum(&self, block: &Block, weights: &[i64]) -> i64 {
        self.during(block.days.start..block.days.end)
            .iter()
            .map(|it| weights[it.dish.index()])
            .sum()
    }

    /// For each block of a total that has a share: its percent, unless the other sum is 0.
    pub(crate) fn percents(&self, total: &Total) -> Option<Vec<Option<f64>>> {
        let share = total.share.as_ref()?;
        let percent =
            |block| share.percent(self.sum(block, &total.weights), self.sum(block, &share.others));
        Some(total.blocks.iter().map(percent).collect())
    }

    fn missed_shares<'a>(&self, total: &'a Total) -> impl Iterator<Item = Violation<'a>> {
        let blocks = total.share.iter().flat_map(|share| repeat(share).zip(&total.blocks));
        blocks.filter_map(|(share, block)| {
            let [own, other] = [&total.weights, &share.others].map(|it| self.sum(block, it));
            let below = total.min.filter(|&min| share.excess(own, other, min) < 0);
            let above = total.max.filter(|&max| share.excess(own, other, max) > 0);
            let bound = Percent(below.or(above)? as u64);
            let percent = share.percent(own, other);
            Some(Violation::MissedShare {
                total,
                share,
                days: block.days,
                percent,
                bound,
                is_below: below.is_some(),
            })
        })
    }

    fn review_pairs<'a>(&self, problem: &'a Problem, found: &mut Violations<'a>) {
        for pair in &problem.rules.pairs {
            for servings in self.days.chunk_by(|a, b| a.day == b.day) {
                let needy = servings.iter().find(|it| pair.needy[it.dish.index()]);
                let is_paired = servings.iter().any(|it| pair.partners[it.dish.index()]);
                if !is_paired && let Some(&Day { dish, day, .. }) = needy {
                    found.push(Violation::MissingPartner { pair, dish, day: day as usize });
                }
            }
        }
    }

    /// For each block of a total: the least stretch at which it holds, if there is one.
    pub(crate) fn stretches(&self, total: &Total) -> impl Iterator<Item = Option<u8>> {
        self.sums(total).map(|(block, sum)| total.stretch_for(block, sum.thousandths() as i64))
    }

    /// The stretch that it needs of the soft totals, if there are any and some stretch is enough.
    pub(crate) fn least_stretch(&self, problem: &Problem) -> Option<u8> {
        if !problem.has_soft_totals() {
            return None;
        }
        let soft = problem.rules.totals.iter().filter(|total| total.is_soft);
        soft.flat_map(|total| self.stretches(total)).try_fold(0, |most, own| Some(most.max(own?)))
    }

    fn during(&self, days: Range<usize>) -> &[Day] {
        let first = |day| self.days.partition_point(|it| (it.day as usize) < day);
        &self.days[first(days.start)..first(days.end)]
    }

    fn review_courses<'a>(&self, problem: &'a Problem, found: &mut Violations<'a>) {
        for day in (0..problem.days as usize).take_while(|_| problem.has_courses()) {
            for (course, index) in problem.rules.courses.iter().zip(0..) {
                let own = self.during(day..day + 1).iter().filter(|it| it.course == index);
                let servings = own.clone().count() as u32;
                if !course.servings_on(day).contains(&servings) {
                    found.push(Violation::MissedCourse { course, day, servings });
                }
                let strangers = own.filter(|it| !course.dishes[it.dish.index()]);
                found.extend(strangers.map(|it| Violation::NotInCourse {
                    dish: it.dish,
                    course,
                    day,
                }));
            }
        }
    }

    /// For each course and each dish of each day, the first rule that it breaks. A skipped course has too many
    /// servings, which is said already.
    fn review_days<'a>(&self, problem: &'a Problem, found: &mut Violations<'a>) {
        if problem.rules.day_rules.is_empty() {
            return;
        }
        let by_day: Vec<&[Day]> =
            (0..problem.days as usize).map(|day| self.during(day..day + 1)).collect();
        let mut broken = BTreeMap::new();
        let mut short = BTreeSet::new();
        for rule in problem.rules.day_rules.iter().filter(|rule| rule.min_servings > 0) {
            for day in rule.days.ones() {
                let own = by_day[day].iter().filter(|it| rule.holds(day, it.course.into()));
                let servings = own.count() as u32;
                if servings < rule.min_servings && short.insert((day, rule.course)) {
                    found.push(Violation::TooFewOnDay { day, servings, rule });
                }
            }
        }
        for rule in problem.rules.day_rules.iter().filter(|rule| !rule.skips) {
            for day in rule.days.ones() {
                let own = by_day[day]
                    .iter()
                    .filter(|it| rule.holds(day, it.course.into()))
                    .map(|it| it.dish);
                for dish in own.clone().filter(|dish| !rule.dishes[dish.index()]) {
                    broken.entry((day, dish)).or_insert(Violation::NotAllowedOnDay {
                        dish,
                        day,
                        rule,
                    });
                }
                if let Some(dish) = rule.lock.filter(|&lock| own.clone().all(|dish| dish != lock)) {
                    broken.entry((day, dish)).or_insert(Violation::MissingOnDay {
                        dish,
                        day,
                        rule,
                    });
                }
            }
        }
        found.extend(broken.into_values());
    }

    fn review_quota<'a>(&self, problem: &'a Problem, index: usize, found: &mut Violations<'a>) {
        let quota = &problem.rules.quotas[index];
        let has_tag = |it: &&Day| problem.has_tag_of(index, it.dish);
        let mut by_day = vec![0; problem.days as usize];
        self.days.iter().filter(has_tag).for_each(|it| by_day[it.day as usize] += 1);
        let before = running_sums(by_day);
        for block in quota.blocks(problem) {
            let servings = block.days.sum(&before) as u32;
            if !block.holds(servings.into()) {
                found.push(Violation::MissedQuota { quota, block, servings });
            }
        }
        let Some(min_gap) = quota.min_gap else { return };
        let mut last = match self.days.iter().rfind(has_tag) {
            Some(latest) if problem.rules.cycle.is_some() => {
                latest.day as i32 - problem.days as i32
            }
            _ => problem.last_tagged(index),
        };
        found.extend(self.days.iter().filter(has_tag).find_map(|&Day { day, .. }| {
            let gap = replace(&mut last, day as i32).abs_diff(day as i32);
            (gap < min_gap).then_some(Violation::TagTooSoon {
                quota,
                day: day as usize,
                gap,
                min_gap,
            })
        }));
    }

    fn early_repeats<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = Violation<'a>> {
        let mut last_cooked: Vec<i32> =
            problem.dishes().map(|it| problem.history.last_cooked(it.0)).collect();
        // In a cycle, the lap before is the history.
        if problem.rules.cycle.is_some() {
            for it in self.days.iter() {
                last_cooked[it.dish.index()] = it.day as i32 - problem.days as i32;
            }
        }
        let mut is_reported = vec![false; problem.dishes.len()];
        self.days.iter().filter_map(move |&Day { dish, day, .. }| {
            let gap = replace(&mut last_cooked[dish.index()], day as i32).abs_diff(day as i32);
            let is_news =
                gap < problem.gap(dish).days() && !replace(&mut is_reported[dish.index()], true);
            is_news.then(|| Violation::RepeatTooSoon {
                dish,
                day: day as usize,
                gap,
                rule: problem.gap_in_words(dish),
            })
        })
    }
}
