//! A known solution that no step of a search may lose, like SCIP's debug solution.
//!
//! A test hands the solver a menu. Each search restates it in its own terms, and holds its bounds
//! and prunings against it, so that a fault shows where it happens. Outside tests a witness has no
//! size, and none of its closures runs.

use std::marker::PhantomData;

use super::trial::Trial;
use crate::model::DishId;

#[cfg(test)]
thread_local! {
    /// The menu that the test on this thread knows.
    pub(crate) static KNOWN: std::cell::RefCell<Option<Vec<DishId>>> = const { std::cell::RefCell::new(None) };
}

/// The known menu, if it is a menu of `trial`.
pub(crate) fn of(trial: Trial) -> Witness<Vec<DishId>> {
    let any: Witness<Vec<DishId>> = Witness {
        #[cfg(test)]
        solution: KNOWN.with_borrow(Clone::clone),
        kind: PhantomData,
    };
    any.restated(|menu| trial.is_kept_by(menu).then(|| menu.clone()))
}

#[derive(Clone, Copy)]
pub(crate) struct Witness<T> {
    #[cfg(test)]
    solution: Option<T>,
    kind: PhantomData<T>,
}

impl<T> Witness<T> {
    pub(crate) const NONE: Self = Self {
        #[cfg(test)]
        solution: None,
        kind: PhantomData,
    };

    /// The same solution in other terms, if `restate` finds it to be one there.
    #[inline(always)]
    pub(crate) fn restated<U>(&self, restate: impl FnOnce(&T) -> Option<U>) -> Witness<U> {
        #[cfg(not(test))]
        drop(restate);
        Witness {
            #[cfg(test)]
            solution: self.solution.as_ref().and_then(restate),
            kind: PhantomData,
        }
    }

    /// # Panics
    /// In a test, if the solution does not pass `is_kept`. `step` names what has lost it.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn survives(&self, step: &str, is_kept: impl FnOnce(&T) -> bool) {
        #[cfg(not(test))]
        drop((step, is_kept));
        #[cfg(test)]
        assert!(self.solution.as_ref().is_none_or(is_kept), "{step} has lost the known menu");
    }
}
