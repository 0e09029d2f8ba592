//! The answer to a request that brings its own menu.

use serde::{Serialize, Serializer};

use super::menu::{Checked, Menu, Score, WarningEntry};
use super::rejection::Rejection;
use super::violations::BrokenRules;
use crate::format::json::Request;
use crate::model::{FULL_STRETCH, Plan};
use crate::solver::{Failure, MenuRank, Outcome, Solver, Unfinished};

/// A client's menu with its verdict. It serializes as the answer.
pub(crate) struct Reviewed {
    pub(crate) request: Request,
    pub(crate) plan: Plan,
    pub(crate) broken: BrokenRules,
    pub(crate) verdict: MenuVerdict,
    /// `None` without a proof, and `Some(None)` where it is proved that no menu fits.
    pub(crate) best: Option<Option<Plan>>,
}

#[derive(Serialize)]
struct Review<'a> {
    verdict: MenuVerdict,
    #[serde(flatten)]
    menu: Menu<'a>,
    #[serde(flatten)]
    broken: &'a BrokenRules,
    #[serde(skip_serializing_if = "Option::is_none")]
    best: Option<Option<Score>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<WarningEntry>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MenuVerdict {
    Optimal,
    Suboptimal,
    Feasible,
    Infeasible,
}

impl Reviewed {
    pub(crate) fn of(
        request: Request,
        mut plan: Plan,
        solver: &mut Solver,
    ) -> Result<Self, Rejection> {
        let problem = &request.problem;
        let broken = BrokenRules::of(&plan, &request, solver);
        plan.stretch = plan.least_stretch(problem);
        let is_feasible = broken.violations.iter().all(|it| it.soft)
            && plan.stretch.is_some() == problem.has_soft_totals();
        let verdict = if is_feasible { MenuVerdict::Feasible } else { MenuVerdict::Infeasible };
        if !request.compares {
            return Ok(Self { request, plan, broken, verdict, best: None });
        }
        let start = is_feasible.then(|| problem.lowered(plan.servings()));
        let valid = problem.check(FULL_STRETCH).map_err(|conflict| solver.refused(conflict));
        let outcome = valid.and_then(|()| solver.solve_from(problem, start.as_deref()));
        let is_better = |other: &Plan| MenuRank::of(problem, other) < MenuRank::of(problem, &plan);
        let verdict = match &outcome {
            _ if !is_feasible => verdict,
            Ok(found) if found.plan().is_some_and(is_better) => MenuVerdict::Suboptimal,
            Ok(Outcome::Optimal(_)) => MenuVerdict::Optimal,
            _ => verdict,
        };
        let best = match outcome {
            Ok(Outcome::Optimal(best)) => Some(Some(best)),
            Ok(Outcome::Infeasible { .. }) | Err(Failure::Limit(Unfinished::OverBudget { .. })) => {
                Some(None)
            }
            Ok(Outcome::Unproved(_)) | Err(Failure::Limit(Unfinished::NoMenu(_))) => None,
            Err(Failure::Conflict(conflict)) => {
                let checked = Checked::of(&plan, &request, broken);
                return Err(Rejection::conflict(&conflict, &request, Some(checked)));
            }
        };
        Ok(Self { request, plan, broken, verdict, best })
    }

    pub(crate) fn warnings(&self) -> Vec<WarningEntry> {
        WarningEntry::all(&self.request, None)
    }
}

impl Serialize for Reviewed {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { request, plan, broken, verdict, best } = self;
        let menu = Menu::of(plan, request);
        let best = best.as_ref().map(|best| best.as_ref().map(Score::of));
        Review { verdict: *verdict, menu, broken, best, warnings: self.warnings() }.serialize(out)
    }
}
