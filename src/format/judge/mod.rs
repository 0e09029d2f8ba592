//! The text format of the programming judges: CodeChef and SPOJ MENU, UVa 10645.

mod check;
mod cuts;
mod input;
mod output;
#[cfg(test)]
mod tests;
mod words;

use std::fmt;

pub(crate) use check::{Mistake, check};
pub(crate) use input::{Cases, read};
pub(crate) use output::answer;

use crate::model::{Plan, Problem};
use crate::solver::{Limit, Outcome, Solver, Unproved};

/// The first case that a limit left without a proof. The format has no way to mark such an answer.
#[derive(Debug)]
pub(crate) struct UnprovedCase {
    /// From 1.
    pub(crate) case: usize,
    /// `None` if the time was up before it began.
    pub(crate) found: Option<Box<Unproved>>,
}

impl UnprovedCase {
    pub(crate) fn limit(&self) -> Limit {
        self.found.as_ref().map_or(Limit::Time, |found| found.limit)
    }
}

impl fmt::Display for UnprovedCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.found {
            Some(found) => write!(f, "case {}: {}", self.case, found.as_failure()),
            None => write!(f, "case {}: {}", self.case, Limit::Time),
        }
    }
}

/// Each case with its best plan, or `None` where no menu fits. A case is solved when it is reached.
fn solved(
    cases: &Cases,
    solver: &mut Solver,
) -> impl Iterator<Item = Result<(Problem, Option<Plan>), UnprovedCase>> {
    cases.problems().zip(1..).map(|(problem, case)| {
        if !solver.may_begin() {
            return Err(UnprovedCase { case, found: None });
        }
        match solver.solve(&problem).expect("without quotas the cheapest menu is known at once") {
            Outcome::Optimal(plan) => Ok((problem, Some(plan))),
            Outcome::Infeasible { .. } => Ok((problem, None)),
            Outcome::Unproved(found) => Err(UnprovedCase { case, found: Some(found.into()) }),
        }
    })
}
