//! The answer to a request that brings its own menu.

use serde::{Serialize, Serializer};

use super::menu::{BrokenRule, Caution, Checked, Menu, Score};
use super::rejection::Rejection;
use crate::format::json::Request;
use crate::model::Plan;
use crate::solver::Solver;

/// A client's menu, with the best one if that was asked for and there is one.
pub(crate) struct Reviewed {
    request: Request,
    plan: Plan,
    best: Option<Plan>,
}

#[derive(Serialize)]
struct Review<'a> {
    verdict: MenuVerdict,
    #[serde(flatten)]
    menu: Menu<'a>,
    violations: Vec<BrokenRule>,
    /// Absent where nothing was searched, and `null` where no menu fits.
    #[serde(skip_serializing_if = "Option::is_none")]
    best: Option<Option<Score>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Caution>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum MenuVerdict {
    Optimal,
    Suboptimal,
    Feasible,
    Infeasible,
}

impl Reviewed {
    pub(crate) fn of(request: Request, plan: Plan, solver: &mut Solver) -> Result<Self, Rejection> {
        if !request.compares {
            return Ok(Self { request, plan, best: None });
        }
        let valid = request.problem.check(0).map_err(|conflict| solver.refused(conflict));
        match valid.and_then(|()| solver.prove(&request.problem, Some(&plan))) {
            Ok(best) => Ok(Self { request, plan, best }),
            Err(failure) => {
                let checked = Checked::of(&plan, &request);
                Err(Rejection::of(failure, request, Some(checked)))
            }
        }
    }
}

impl Serialize for Reviewed {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { request, plan, best } = self;
        let violations = BrokenRule::all(plan, request);
        let verdict = match best.as_ref().filter(|_| violations.is_empty()) {
            Some(best) if plan.shortfall(best).is_none() => MenuVerdict::Optimal,
            Some(_) => MenuVerdict::Suboptimal,
            None if violations.is_empty() && !request.compares => MenuVerdict::Feasible,
            None => MenuVerdict::Infeasible,
        };
        let menu = Menu::of(plan, request);
        let best = request.compares.then(|| best.as_ref().map(Score::of));
        Review { verdict, menu, violations, best, warnings: Caution::all(request, None) }
            .serialize(out)
    }
}
