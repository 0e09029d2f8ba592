//! `POST /v1/solve`

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use serde::Serialize;

use crate::format::json::{self, Menu, Number};
use crate::http::{ApiError, App, Upload, reply};
use crate::model::Money;
use crate::solver::Outcome;

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Answer<'a> {
    Optimal(Menu<'a>),
    Infeasible {
        #[serde(flatten)]
        empty: Menu<'a>,
        minimum_budget: Number<Money>,
    },
}

pub(super) async fn solve(State(app): State<Arc<App>>, upload: Upload) -> Response {
    app.answer(upload, |upload, solver| {
        let (problem, names) = json::read_solve(&upload.body)?;
        let answer = match solver.solve(&problem) {
            Outcome::Optimal(plan) => Answer::Optimal(Menu::of(&plan, &names)),
            Outcome::Infeasible { minimum_budget } => Answer::Infeasible {
                empty: Menu::default(),
                minimum_budget: Number(minimum_budget),
            },
            Outcome::Unproved(unproved) => {
                return Err(ApiError::UnprovedSolve(Box::new((unproved, names))));
            }
        };
        Ok(reply::json(&answer))
    })
    .await
}
