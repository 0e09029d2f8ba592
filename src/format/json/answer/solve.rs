//! The answer to a request for the best menu.

use std::time::{Duration, Instant};

use serde::{Serialize, Serializer};

use super::line;
use super::menu::{Menu, Number, ProvedBounds, WarningEntry};
use super::rejection::Rejection;
use super::violations::BrokenRules;
use crate::format::json::{Request, read_solve};
use crate::model::{FULL_STRETCH, Money};
use crate::solver::{Failure, Limits, Outcome, Solver, Usage};

/// Answers a request as `POST /v1/solve` does, and so offers every rule that `openapi.yaml` has.
///
/// The request's own `time_limit_ms` can only shorten the time of `limits`.
///
/// ```
/// let request = r#"{"days": 2, "courses": [{"tag": "main"}], "dishes": [
///     {"id": "soup", "cost": 2, "tags": ["main"]}, {"id": "pie", "cost": 3, "tags": ["main"]}]}"#;
/// let answer = menu_planner::solve_json(request, Default::default())?;
/// assert!(answer.starts_with(r#"{"status":"optimal","benefit":2,"total_cost":5,"#));
/// # Ok::<(), String>(())
/// ```
///
/// # Errors
/// The route's error document, also as JSON: the request is not valid, its rules conflict, or a limit
/// came before any menu.
pub fn solve_json(request: &str, limits: Limits) -> Result<String, String> {
    let request = read_solve(request.as_bytes()).map_err(Rejection::from);
    let solve = |request: Request| {
        alone(request.time_within(limits), limits, |_| true, |solver| Solved::of(request, solver))
    };
    match request.and_then(solve) {
        Ok(solved) => Ok(line(&solved)),
        Err(rejection) => Err(line(&rejection.document())),
    }
}

/// What a solve that is no longer wanted has left, to put its menu in order.
const LAST_MOMENT: Duration = Duration::from_millis(100);

/// Gives `work` a solver with no server, which has this much `time`. `is_wanted` is told again and again how
/// long it has taken.
pub(crate) fn alone<T>(
    mut time: Duration,
    limits: Limits,
    mut is_wanted: impl FnMut(Duration) -> bool,
    work: impl FnOnce(&mut Solver) -> T,
) -> T {
    let start = Instant::now();
    let mut supervisor = |usage: Usage| {
        let elapsed = start.elapsed();
        if !is_wanted(elapsed) {
            time = time.min(elapsed + LAST_MOMENT);
        }
        usage.is_in_time(elapsed, time)
    };
    work(&mut Solver::new(limits.memory_bytes, &mut supervisor))
}

/// A request with its outcome. It serializes as the answer.
pub(crate) struct Solved {
    pub(crate) request: Request,
    pub(crate) outcome: Outcome,
    /// What the menu misses of the rules as they were sent, where those may give way.
    pub(crate) broken: Option<BrokenRules>,
}

impl Solved {
    pub(crate) fn of(request: Request, solver: &mut Solver) -> Result<Self, Rejection> {
        let problem = &request.problem;
        let valid = problem.check(FULL_STRETCH).map_err(|conflict| solver.refused(conflict));
        let outcome = match valid.and_then(|()| solver.solve(problem)) {
            Ok(outcome) => outcome,
            Err(Failure::Conflict(conflict)) => {
                return Err(Rejection::conflict(&conflict, &request, None));
            }
            Err(Failure::Limit(unfinished)) => return Err(Rejection::Unfinished(unfinished)),
        };
        let may_give_way = problem.has_soft_totals() || problem.closed_places() > 0;
        let broken = match outcome.plan() {
            Some(plan) if may_give_way => Some(BrokenRules::of(plan, &request, solver)),
            _ => None,
        };
        let broken = broken.filter(|it| problem.has_soft_totals() || !it.violations.is_empty());
        Ok(Self { request, outcome, broken })
    }

    pub(crate) fn warnings(&self) -> Vec<WarningEntry> {
        WarningEntry::all(&self.request, self.outcome.plan())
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
    #[serde(flatten)]
    broken: Option<&'a BrokenRules>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<WarningEntry>,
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
        Answer { solution, broken: self.broken.as_ref(), warnings: self.warnings() }.serialize(out)
    }
}
