//! `POST /v1/check`

use serde::Serialize;

use crate::format::json::{self, BrokenRule, Checked, Menu, Request, Score};
use crate::http::app::{Desk, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;
use crate::model::Plan;

#[derive(Serialize)]
struct Answer<'a> {
    verdict: Verdict,
    #[serde(flatten)]
    menu: Menu<'a>,
    violations: Vec<BrokenRule>,
    best: Option<Score>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Optimal,
    Suboptimal,
    Infeasible,
}

pub(super) fn check(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let (Request { problem, labels, time_limit }, menu) = json::read_check(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(time_limit);
    let plan = Plan::score(&problem, &menu);
    let checked = Checked::of(&plan, &problem, &labels);
    let best = match desk.solver.prove(&problem) {
        Ok(best) => best,
        Err(failure) => return Err(ApiError::of(failure, labels, Some(checked))),
    };
    let verdict = match best.as_ref().filter(|_| checked.violations.is_empty()) {
        Some(best) if plan.shortfall(best).is_none() => Verdict::Optimal,
        Some(_) => Verdict::Suboptimal,
        None => Verdict::Infeasible,
    };
    let (menu, best) = (Menu::of(&plan, &labels), best.as_ref().map(Score::of));
    Ok(desk.json(&Answer { verdict, menu, violations: checked.violations, best }))
}
