//! `POST /v1/solve`

use serde::Serialize;

use crate::format::json::{self, Menu, Number, Request};
use crate::http::app::{Desk, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;
use crate::model::{Benefit, Money};
use crate::solver::Outcome;

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Answer<'a> {
    Optimal(Menu<'a>),
    /// Only for a client that set its own time limit.
    Feasible {
        #[serde(flatten)]
        menu: Menu<'a>,
        benefit_bound: Number<Benefit>,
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
    let answer = match desk.solver.solve(&problem).map_err(|it| ApiError::of(it, &labels))? {
        Outcome::Optimal(plan) => Answer::Optimal(Menu::of(&plan, &labels)),
        Outcome::Infeasible { minimum_budget } => {
            Answer::Infeasible { empty: Menu::default(), minimum_budget: Number(minimum_budget) }
        }
        Outcome::Unproved(unproved) if time_limit.is_some() => Answer::Feasible {
            menu: Menu::of(&unproved.best_found, &labels),
            benefit_bound: Number(unproved.benefit_bound),
        },
        Outcome::Unproved(unproved) => {
            return Err(ApiError::UnprovedSolve(Box::new((unproved, labels))));
        }
    };
    Ok(desk.json(&answer))
}
