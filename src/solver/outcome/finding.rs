//! What a search has found, and what of that is proved.

use super::Limit;
use super::merit::Merit;
use crate::model::{DishId, Problem};
use crate::solver::control::meter::Halt;

/// How a search ended, if in time.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    /// No menu beats the incumbent. If there is none, no menu fits the budget.
    Exhausted {
        /// A place that seems to be the cause of that.
        void_place: Option<usize>,
    },
    /// No menu fits the budget, and the search has come upon the least that would do.
    TooDear { minimum_budget: i64 },
    /// The incumbent is as near to the bound as was asked for.
    NearEnough,
}

impl Verdict {
    pub(crate) const EXHAUSTED: Self = Self::Exhausted { void_place: None };
}

/// What a search has found. Only a `Finding<Limit>` can become an answer, so a turn that is over is
/// never reported as a limit.
pub(crate) struct Finding<E = Halt> {
    pub(crate) verdict: Result<Verdict, E>,
    pub(crate) menu: Option<Vec<DishId>>,
    /// No menu beats this. `None` if there is no menu. Only this can make a menu optimal.
    pub(crate) bound: Option<Merit>,
}

impl Finding {
    pub(crate) fn unless_turn_over(self) -> Option<Finding<Limit>> {
        let verdict = match self.verdict {
            Ok(verdict) => Ok(verdict),
            Err(halt) => Err(halt.limit()?),
        };
        Some(Finding { verdict, menu: self.menu, bound: self.bound })
    }
}

impl<E> Finding<E> {
    /// Whether all that it claims is true of `menu`, which keeps the rules and the budget.
    pub(crate) fn allows(&self, problem: &Problem, menu: &[DishId]) -> bool {
        Some(Merit::of(problem, menu)) <= self.bound
    }

    pub(crate) fn reached(&self, problem: &Problem) -> Option<Merit> {
        self.menu.as_ref().map(|menu| Merit::of(problem, menu))
    }

    /// With a menu that is known from elsewhere, unless it has found a better one.
    ///
    /// # Panics
    /// That menu beats what is proved. It is a bug, and must not become an answer.
    pub(crate) fn or(self, known: Option<&[DishId]>, problem: &Problem) -> Self {
        let Some(known) = known else { return self };
        assert!(self.allows(problem, known), "a menu beats a proved bound");
        match self.reached(problem) > Some(Merit::of(problem, known)) {
            true => self,
            false => Self { menu: Some(known.to_vec()), ..self },
        }
    }
}
