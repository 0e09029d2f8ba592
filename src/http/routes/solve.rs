//! `POST /v1/solve`

use serde::Serialize;

use crate::format::json::{self, Caution, Menu, Number};
use crate::http::app::{Desk, Written};
use crate::http::error::{ApiError, ProvedBounds};
use crate::http::upload::Upload;
use crate::model::{FULL_STRETCH, Money};
use crate::solver::{Failure, Outcome, Unfinished};

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Solution<'a> {
    Optimal(Menu<'a>),
    /// Only for a client that set its own time limit.
    Feasible {
        #[serde(flatten)]
        menu: Menu<'a>,
        #[serde(flatten)]
        bounds: ProvedBounds,
    },
    Infeasible {
        #[serde(flatten)]
        empty: Menu<'a>,
        minimum_budget: Number<Money>,
    },
}

#[derive(Serialize)]
struct Solved<'a> {
    #[serde(flatten)]
    solution: Solution<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Caution>,
}

pub(super) fn solve(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let request = json::read_solve(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(request.time_limit);
    let solution = match request
        .problem
        .check(FULL_STRETCH)
        .map_err(|it| desk.solver.refused(it))
        .and_then(|()| desk.solver.solve(&request.problem))
    {
        Ok(Outcome::Optimal(plan)) => Solution::Optimal(Menu::of(&plan, &request)),
        Ok(Outcome::Infeasible { minimum_budget }) => {
            Solution::Infeasible { empty: Menu::default(), minimum_budget: Number(minimum_budget) }
        }
        Ok(Outcome::Unproved(unproved))
            if request.time_limit.is_some() || request.problem.aims.within.is_some() =>
        {
            Solution::Feasible {
                menu: Menu::of(&unproved.best_found, &request),
                bounds: ProvedBounds::of(&unproved),
            }
        }
        Ok(Outcome::Unproved(unproved)) => {
            return Err(ApiError::of(Failure::Limit(Unfinished::Menu(unproved)), request, None));
        }
        Err(failure) => return Err(ApiError::of(failure, request, None)),
    };
    Ok(desk.json(&Solved { solution, warnings: Caution::all(&request) }))
}
