//! The text format of the programming judges: CodeChef and SPOJ MENU, UVa 10645.

mod check;
mod cuts;
mod input;
mod output;
#[cfg(test)]
mod tests;
mod words;

use std::fmt;

pub(crate) use check::check;
pub(crate) use input::{Cases, read};
pub(crate) use output::answer;

use crate::model::{Plan, Problem};
use crate::solver::{Failure, Solver, Unfinished};

/// The first case that a limit left without a proof. The format has no way to mark such an answer.
#[derive(Debug)]
pub(crate) struct UnprovedCase {
    /// From 1.
    pub(crate) case: usize,
    pub(crate) unfinished: Unfinished,
}

impl fmt::Display for UnprovedCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "case {}: {}", self.case, self.unfinished)
    }
}

/// Each case with its best plan, or `None` where no menu fits. A case is solved when it is reached.
fn solved(
    cases: &Cases,
    solver: &mut Solver,
) -> impl Iterator<Item = Result<(Problem, Option<Plan>), UnprovedCase>> {
    cases.problems().zip(1..).map(|(problem, case)| {
        let best = solver.prove(&problem, None).map_err(|failure| match failure {
            Failure::Limit(unfinished) => UnprovedCase { case, unfinished },
            Failure::Conflict(_) => unreachable!("judge text has no quotas"),
        })?;
        Ok((problem, best))
    })
}
