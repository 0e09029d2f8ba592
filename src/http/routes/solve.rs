//! `POST /v1/solve`

use serde::Serialize;

use crate::format::json::{self, Menu, Number, Request};
use crate::http::app::{Desk, Written};
use crate::http::error::{ApiError, Bounds};
use crate::http::upload::Upload;
use crate::model::Money;
use crate::solver::{Failure, Outcome, Unfinished};

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Answer<'a> {
    Optimal(Menu<'a>),
    /// Only for a client that set its own time limit.
    Feasible {
        #[serde(flatten)]
        menu: Menu<'a>,
        #[serde(flatten)]
        bounds: Bounds,
    },
    Infeasible {
        #[serde(flatten)]
        empty: Menu<'a>,
        minimum_budget: Number<Money>,
    },
}

pub(super) fn solve(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let Request { problem, labels, time_limit } = json::read_solve(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(time_limit);
    let answer = match desk.solver.solve(&problem) {
        Ok(Outcome::Optimal(plan)) => Answer::Optimal(Menu::of(&plan, &labels)),
        Ok(Outcome::Infeasible { minimum_budget }) => {
            Answer::Infeasible { empty: Menu::default(), minimum_budget: Number(minimum_budget) }
        }
        Ok(Outcome::Unproved(unproved)) if time_limit.is_some() => Answer::Feasible {
            menu: Menu::of(&unproved.best_found, &labels),
            bounds: Bounds::of(&unproved),
        },
        Ok(Outcome::Unproved(unproved)) => {
            return Err(ApiError::of(Failure::Limit(Unfinished::Menu(unproved)), labels, None));
        }
        Err(failure) => return Err(ApiError::of(failure, labels, None)),
    };
    Ok(desk.json(&answer))
}
