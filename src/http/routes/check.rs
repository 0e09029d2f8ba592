//! `POST /v1/check`

use serde::Serialize;

use crate::format::json::{self, Labels, Menu, Request, Totals};
use crate::http::app::{Desk, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;
use crate::model::{Plan, Violation};

#[derive(Serialize)]
struct Answer<'a> {
    verdict: Verdict,
    #[serde(flatten)]
    menu: Menu<'a>,
    violations: Vec<BrokenRule>,
    best: Option<Totals>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Optimal,
    Suboptimal,
    Infeasible,
}

#[derive(Serialize)]
struct BrokenRule {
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
        };
        Self { code, detail: labels.attribute(violation.dish(), violation) }
    }
}

pub(super) fn check(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let (Request { problem, labels, time_limit }, menu) = json::read_check(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(time_limit);
    let best = desk.solver.prove(&problem).map_err(|it| ApiError::of(it, &labels))?;
    let plan = Plan::score(&problem, &menu);
    let violations = plan.violations(&problem);
    let verdict = match best.as_ref().filter(|_| violations.is_empty()) {
        Some(best) if plan.shortfall(best).is_none() => Verdict::Optimal,
        Some(_) => Verdict::Suboptimal,
        None => Verdict::Infeasible,
    };
    Ok(desk.json(&Answer {
        verdict,
        menu: Menu::of(&plan, &labels),
        violations: violations.iter().map(|it| BrokenRule::of(it, &labels)).collect(),
        best: best.as_ref().map(Totals::of),
    }))
}
