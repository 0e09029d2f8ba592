//! `POST /v1/check`

use serde::Serialize;

use crate::format::json::{self, BrokenRule, Caution, Checked, Menu, Score};
use crate::http::app::{Desk, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

#[derive(Serialize)]
struct Review<'a> {
    verdict: MenuVerdict,
    #[serde(flatten)]
    menu: Menu<'a>,
    violations: Vec<BrokenRule>,
    best: Option<Score>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Caution>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum MenuVerdict {
    Optimal,
    Suboptimal,
    Infeasible,
}

pub(super) fn check(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let (request, plan) = json::read_check(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(request.time_limit);
    let best = match request
        .problem
        .check(0)
        .map_err(|it| desk.solver.refused(it))
        .and_then(|()| desk.solver.prove(&request.problem, Some(&plan)))
    {
        Ok(best) => best,
        Err(failure) => {
            let checked = Checked::of(&plan, &request);
            return Err(ApiError::of(failure, request, Some(checked)));
        }
    };
    let violations = BrokenRule::all(&plan, &request);
    let verdict = match best.as_ref().filter(|_| violations.is_empty()) {
        Some(best) if plan.shortfall(best).is_none() => MenuVerdict::Optimal,
        Some(_) => MenuVerdict::Suboptimal,
        None => MenuVerdict::Infeasible,
    };
    let menu = Menu::of(&plan, &request);
    let best = best.as_ref().map(Score::of);
    Ok(desk.json(&Review { verdict, menu, violations, best, warnings: Caution::all(&request) }))
}
