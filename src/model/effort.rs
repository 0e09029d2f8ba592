//! Counts the work that comes before the solver, so that tests can hold it to the size of the
//! input. Outside them it does nothing.

#[cfg(test)]
thread_local! {
    pub(crate) static SPENT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// A unit is about the work on one byte of text.
#[inline]
pub(crate) fn count(_units: usize) {
    #[cfg(test)]
    SPENT.set(SPENT.get() + _units);
}
