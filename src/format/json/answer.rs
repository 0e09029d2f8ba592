//! The JSON form of a plan, and of its review.

use std::fmt::Display;

use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::labels::{Id, Labels};
use crate::model::{Benefit, Money, Plan, Problem, THOUSANDTHS, Violation};

/// An amount, written as a JSON number with exactly its digits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Number<T>(pub(crate) T);

impl Serialize for Number<Money> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        write_exact(self.0, self.0.thousandths(), THOUSANDTHS, out)
    }
}

impl Serialize for Number<Benefit> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        write_exact(self.0, self.0.half_thousandths(), 2 * THOUSANDTHS, out)
    }
}

/// `amount` is `units / per_whole`. A whole one needs no detour through text.
fn write_exact<S: Serializer>(
    amount: impl Display,
    units: u64,
    per_whole: u64,
    out: S,
) -> Result<S::Ok, S::Error> {
    if units.is_multiple_of(per_whole) {
        return out.serialize_u64(units / per_whole);
    }
    RawValue::from_string(amount.to_string()).map_err(S::Error::custom)?.serialize(out)
}

#[derive(Debug, Default, serde::Serialize)]
pub(crate) struct Score {
    benefit: Number<Benefit>,
    total_cost: Number<Money>,
}

impl Score {
    pub(crate) fn of(plan: &Plan) -> Self {
        Self { benefit: Number(plan.benefit), total_cost: Number(plan.cost) }
    }
}

/// The fields `benefit`, `total_cost` and `menu`. The default is the empty menu.
#[derive(Default, serde::Serialize)]
pub(crate) struct Menu<'a> {
    #[serde(flatten)]
    score: Score,
    menu: Vec<Day<'a>>,
}

#[derive(serde::Serialize)]
struct Day<'a> {
    day: u32,
    dish: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    cost: Number<Money>,
    benefit: Number<Benefit>,
}

impl<'a> Menu<'a> {
    pub(crate) fn of(plan: &Plan, labels: &'a Labels) -> Self {
        let days = plan.days.iter().zip(1..).map(|(day, number)| Day {
            day: number,
            dish: day.dish.number(),
            id: labels.of(day.dish).id.as_ref(),
            name: labels.of(day.dish).name.as_deref(),
            cost: Number(day.cost),
            benefit: Number(day.benefit),
        });
        Self { score: Score::of(plan), menu: days.collect() }
    }
}

/// What is known of a menu without any search.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Checked {
    #[serde(flatten)]
    score: Score,
    pub(crate) violations: Vec<BrokenRule>,
}

impl Checked {
    pub(crate) fn of(plan: &Plan, problem: &Problem, labels: &Labels) -> Self {
        let violations = plan.violations(problem).into_iter().map(|it| BrokenRule::of(&it, labels));
        Self { score: Score::of(plan), violations: violations.collect() }
    }
}

#[derive(Debug, serde::Serialize)]
pub(crate) struct BrokenRule {
    code: &'static str,
    detail: String,
}

impl BrokenRule {
    fn of(violation: &Violation, labels: &Labels) -> Self {
        let code = match violation {
            Violation::OverBudget { .. } => "over_budget",
            Violation::TooFewServings { .. } => "below_min_servings",
            Violation::TooManyServings { .. } => "above_max_servings",
            Violation::RepeatTooSoon { .. } => "repeat_too_soon",
            Violation::NotAllowedOnDay { .. } => "not_allowed_on_day",
            Violation::TagTooSoon { .. } => "tag_too_soon",
            Violation::BelowQuota(_) => "below_quota",
            Violation::AboveQuota(_) => "above_quota",
            Violation::BelowTotal(_) => "below_total",
            Violation::AboveTotal(_) => "above_total",
        };
        Self { code, detail: labels.word(&violation.phrase()) }
    }
}
