//! Puts a conflict in the client's words.

use super::conflict::{Culprits, RuleId};
use crate::model::problem::Problem;
use crate::model::refusal::{InvalidProblem, Location};
use crate::model::rules::{Course, Pair, Quota, SOFT_ADVICE};
use crate::model::values::{Count, Days, Phrase};

const DOUBT: &str =
    "; not every rule could be tried in time, so this list may hold more than is needed";
const TWICE_ADVICE: &str = "; a dish comes at most once a day, so list it twice to serve it twice";

impl Problem {
    /// The soft totals are wider by `stretch` percent.
    pub(super) fn refusal(&self, culprits: &Culprits, stretch: u8) -> InvalidProblem {
        let Culprits { rules, small_courses, focus, is_least } = culprits;
        let place = match rules.last() {
            Some(RuleId::Total(_)) => Location::Totals,
            Some(RuleId::Day(_)) => Location::DayRules,
            Some(RuleId::Pair(_)) => Location::Pairs,
            Some(RuleId::Quota(_)) => Location::Quotas,
            Some(RuleId::Cycle) => Location::Cycle,
            Some(RuleId::SharedGap) if self.rules.shared_gap.is_some() => Location::MinGap,
            Some(RuleId::SharedGap | RuleId::Course(_) | RuleId::CourseGap(_)) => Location::Courses,
            _ => Location::Dishes,
        };
        let totals = rules.iter().filter_map(|rule| match *rule {
            RuleId::Total(index) => Some(&self.rules.totals[index]),
            _ => None,
        });
        let days = totals
            .clone()
            .filter(|total| total.per_days.is_some())
            .filter_map(|total| {
                total.blocks.iter().find(|it| focus.is_some_and(|day| it.days.contains(day)))
            })
            .map(|it| it.days.start..it.days.end)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let why = match days {
            Some(days) => {
                format!("no menu can fill {} under these rules together: ", Days(days.into()))
            }
            None => format!("no menu of {} meets these rules together: ", Count(self.days, "day")),
        };
        let mut words = Phrase::from(why).then(&self.list(rules, stretch));
        for &index in small_courses {
            let Course { name, min, max, .. } = &self.rules.courses[index];
            if min < max || !rules.contains(&RuleId::Course(index)) {
                words = words.text(format_args!(", course {name} (at most {max} a day)"));
                words = words.citing(Location::Entry("courses", index));
            }
        }
        let advice = match () {
            _ if totals.clone().any(|it| !it.is_soft && it.share.is_none()) => SOFT_ADVICE,
            _ if small_courses.is_empty() && self.lacks_a_second_serving(rules) => TWICE_ADVICE,
            _ => "",
        };
        InvalidProblem::new(place, words.text(if *is_least { "" } else { DOUBT }).text(advice))
    }

    /// Whether `rules` only ask for servings on some day, and for more than one.
    fn lacks_a_second_serving(&self, rules: &[RuleId]) -> bool {
        let mut asked = vec![0; self.rules.courses.len()];
        for &rule in rules {
            let (course, servings) = match rule {
                RuleId::Course(index) => (Some(index), self.rules.courses[index].min),
                RuleId::Day(index) if !self.rules.day_rules[index].skips => {
                    let rule = &self.rules.day_rules[index];
                    (rule.course, rule.min_servings.max(rule.lock.is_some().into()))
                }
                _ => return false,
            };
            course.into_iter().for_each(|it| asked[it] = servings.max(asked[it]));
        }
        asked.iter().sum::<u32>() > 1
    }

    pub(in crate::model) fn list(&self, rules: &[RuleId], stretch: u8) -> Phrase {
        let describe = |rule: &RuleId| match *rule {
            RuleId::Course(index) => {
                let Course { name, min, max, .. } = &self.rules.courses[index];
                format!("course {name} ({}{min} a day)", if min < max { "at least " } else { "" })
                    .into()
            }
            RuleId::SharedGap => match self.rules.shared_gap {
                Some(gap) => format!("min_gap {gap}").into(),
                None => {
                    format!("min_gap {} (the default with courses)", self.rules.usual_gap()).into()
                }
            },
            RuleId::OwnGaps => "the dishes' min_gap".into(),
            RuleId::CourseGap(index) => {
                format!("the min_gap of course {}", self.rules.courses[usize::from(index)].name)
                    .into()
            }
            RuleId::History => "history".into(),
            RuleId::Cycle => "cycle".into(),
            RuleId::Pair(index) => {
                let Pair { name, partner_names, .. } = &self.rules.pairs[index];
                format!("pair {name} (with {partner_names})").into()
            }
            RuleId::MinServings => "the dishes' min_servings".into(),
            RuleId::MaxServings => "the dishes' max_servings".into(),
            RuleId::Quota(index) => self.describe(&self.rules.quotas[index]).into(),
            RuleId::Total(index) => self.rules.totals[index].in_words(stretch).into(),
            RuleId::Day(index) => self.rules.day_rules[index].name.clone(),
        };
        let cited = |rule: &RuleId| Phrase::citing(describe(rule), self.location(*rule));
        Phrase::default().list(rules.iter().map(cited), ", ")
    }

    fn location(&self, rule: RuleId) -> Location {
        match rule {
            RuleId::Course(index) => Location::Entry("courses", index),
            RuleId::SharedGap if self.rules.shared_gap.is_some() => Location::MinGap,
            RuleId::SharedGap => Location::Courses,
            RuleId::OwnGaps | RuleId::MinServings | RuleId::MaxServings => Location::Dishes,
            RuleId::CourseGap(index) => Location::Course(index.into(), "min_gap"),
            RuleId::History => Location::History,
            RuleId::Cycle => Location::Cycle,
            RuleId::Pair(index) => Location::Entry("pairs", index),
            RuleId::Quota(index) => Location::Entry("quotas", index),
            RuleId::Day(index) => Location::Entry("day_rules", index),
            RuleId::Total(index) => Location::Entry("totals", index),
        }
    }

    fn describe(&self, quota: &Quota) -> String {
        let numbers = quota.has_numbers().then(|| match (quota.min, quota.max) {
            (0, max) => format!("at most {max}"),
            (min, max) if min == max => format!("exactly {min}"),
            (min, max) if max >= self.places() as i64 => format!("at least {min}"),
            (min, max) => format!("{min} to {max}"),
        });
        let period = quota.period();
        let gap = quota.min_gap.map(|gap| format!("min_gap {gap}"));
        let parts: Vec<String> = numbers.map(|it| it + &period).into_iter().chain(gap).collect();
        format!(
            "{} ({})",
            quota.name,
            if parts.is_empty() { "any number".into() } else { parts.join(", ") }
        )
    }
}
