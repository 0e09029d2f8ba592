//! The JSON form of the rules that a menu breaks.

use serde::Serialize;

use crate::format::json::request::{Request, pointer};
use crate::model::{DishId, Interval, Plan, Violation};
use crate::solver::Solver;

/// The steps for putting one violation in words.
const WORDING_STEPS: usize = 400;

#[derive(Debug, Serialize)]
pub(crate) struct BrokenRules {
    pub(crate) violations: Vec<BrokenRule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) more_violations: Option<usize>,
}

impl BrokenRules {
    /// Of the rules as they were sent. The work counts as the `solver`'s, and so takes its turn in a lane.
    pub(crate) fn of(
        plan: &Plan,
        Request { problem, labels, .. }: &Request,
        solver: &mut Solver,
    ) -> Self {
        solver.announce(problem.review_steps(plan.days.len()));
        let all = plan.violations(problem);
        solver.announce(WORDING_STEPS * all.listed().count());
        let broken = |it: &Violation| BrokenRule {
            code: BrokenRule::code(it),
            detail: labels.word(&it.phrase()),
            pointer: pointer(it.rule(problem)),
            days: it.days().map(Interval::numbers),
            dish: it.dish().map(DishId::number),
            soft: it.is_soft(),
        };
        Self {
            violations: all.listed().map(broken).collect(),
            more_violations: Some(all.unlisted()).filter(|&count| count > 0),
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct BrokenRule {
    code: &'static str,
    pub(crate) detail: String,
    pointer: String,
    /// The first and the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) days: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dish: Option<u32>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) soft: bool,
}

impl BrokenRule {
    fn code(violation: &Violation) -> &'static str {
        let by_side = |below, above| if violation.is_below() { below } else { above };
        match violation {
            Violation::OverBudget { .. } => "over_budget",
            Violation::TooFewServings { .. } => "below_min_servings",
            Violation::TooManyServings { .. } => "above_max_servings",
            Violation::RepeatTooSoon { .. } => "repeat_too_soon",
            Violation::NotAllowedOnDay { .. } => "not_allowed_on_day",
            Violation::TagTooSoon { .. } => "tag_too_soon",
            Violation::MissingOnDay { .. } => "missing_on_day",
            Violation::TooFewOnDay { .. } => "below_course",
            Violation::NotInCourse { .. } => "not_in_course",
            Violation::MissedCourse { .. } => by_side("below_course", "above_course"),
            Violation::MissedQuota { .. } => by_side("below_quota", "above_quota"),
            Violation::MissingPartner { .. } => "missing_partner",
            Violation::MissedTotal { .. } | Violation::MissedShare { .. } => {
                by_side("below_total", "above_total")
            }
        }
    }
}
