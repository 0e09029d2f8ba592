//! The answer to a request for the best menu.

use std::time::{Duration, Instant};

use serde::{Serialize, Serializer};

use super::line;
use super::menu::{BrokenRule, Caution, Menu, Number, ProvedBounds};
use super::rejection::Rejection;
use crate::format::json::{Request, read_solve};
use crate::model::{FULL_STRETCH, Money, Plan};
use crate::solver::{Failure, Limits, Outcome, Solver, Unfinished, Usage};

/// Answers a request as `POST /v1/solve` does, and so offers every rule that `openapi.yaml` has.
///
/// The request counts as one with a time limit, so a menu without a proof comes as `feasible`. Its own
/// `time_limit_ms` can only shorten that of `limits`.
///
/// ```
/// let request = r#"{"days": 2, "courses": [{"tag": "main"}], "dishes": [
///     {"id": "soup", "cost": 2, "tags": ["main"]}, {"id": "pie", "cost": 3, "tags": ["main"]}]}"#;
/// let answer = menu_planner::solve_json(request, Default::default())?;
/// assert!(answer.starts_with(r#"{"status":"optimal","benefit":0,"total_cost":5,"#));
/// # Ok::<(), String>(())
/// ```
///
/// # Errors
/// The route's error document, also as JSON: the request is not valid, its rules conflict, or a limit
/// came before any menu.
pub fn solve_json(request: &str, limits: Limits) -> Result<String, String> {
    let request = read_solve(request.as_bytes()).map_err(Rejection::from);
    match request.and_then(|request| Solved::alone(request, limits, |_| {})) {
        Ok(solved) => Ok(line(&solved)),
        Err(rejection) => Err(line(&rejection.document())),
    }
}

/// A request with its outcome. It serializes as the answer.
pub(crate) struct Solved {
    pub(crate) request: Request,
    pub(crate) outcome: Outcome,
}

impl Solved {
    /// A menu without a proof is an answer only to a client that has said when to stop.
    pub(crate) fn of(request: Request, solver: &mut Solver) -> Result<Self, Rejection> {
        let needs_proof = request.time_limit.is_none() && request.problem.aims.within.is_none();
        let valid = request.problem.check(FULL_STRETCH);
        let valid = valid.map_err(|conflict| solver.refused(conflict));
        match valid.and_then(|()| solver.solve(&request.problem)) {
            Ok(Outcome::Unproved(unproved)) if needs_proof => {
                Err(Rejection::of(Failure::Limit(Unfinished::Menu(unproved)), request, None))
            }
            Ok(outcome) => Ok(Self { request, outcome }),
            Err(failure) => Err(Rejection::of(failure, request, None)),
        }
    }

    /// With no server. `watch` is told again and again how long the solve has taken.
    pub(crate) fn alone(
        mut request: Request,
        limits: Limits,
        mut watch: impl FnMut(Duration),
    ) -> Result<Self, Rejection> {
        let limit = request.time_limit.map_or(limits.time, |own| own.min(limits.time));
        request.time_limit = Some(limit);
        let start = Instant::now();
        let mut supervisor = |usage: Usage| {
            let elapsed = start.elapsed();
            watch(elapsed);
            usage.is_in_time(elapsed, limit)
        };
        Self::of(request, &mut Solver::new(limits.memory_bytes, &mut supervisor))
    }

    pub(crate) fn plan(&self) -> Option<&Plan> {
        match &self.outcome {
            Outcome::Optimal(plan) => Some(plan),
            Outcome::Unproved(unproved) => Some(&unproved.best_found),
            Outcome::Infeasible { .. } => None,
        }
    }

    /// What a stretched menu breaks of the bounds as they were sent.
    pub(crate) fn violations(&self) -> Vec<BrokenRule> {
        let stretched = self.plan().filter(|plan| plan.stretch.is_some());
        stretched.map_or_else(Vec::new, |plan| BrokenRule::all(plan, &self.request))
    }

    pub(crate) fn warnings(&self) -> Vec<Caution> {
        Caution::all(&self.request, self.plan())
    }
}

#[derive(Serialize)]
#[serde(tag = "status", rename_all = "snake_case")]
enum Solution<'a> {
    Optimal(Menu<'a>),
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
struct Answer<'a> {
    #[serde(flatten)]
    solution: Solution<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Caution>,
}

impl Serialize for Solved {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let solution = match &self.outcome {
            Outcome::Optimal(plan) => Solution::Optimal(Menu::of(plan, &self.request)),
            Outcome::Unproved(unproved) => Solution::Feasible {
                menu: Menu::of(&unproved.best_found, &self.request),
                bounds: ProvedBounds::of(unproved),
            },
            &Outcome::Infeasible { minimum_budget } => Solution::Infeasible {
                empty: Menu::default(),
                minimum_budget: Number(minimum_budget),
            },
        };
        Answer { solution, warnings: self.warnings() }.serialize(out)
    }
}
