//! The parts of the solver that can be left out without changing a proved result.
//!
//! Tests switch them off, to try each exact search alone and to measure what each part earns.
//! Outside tests all are on, and no switch is compiled.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mechanism {
    // For a knapsack.
    Branch,
    States,
    Residues,
    Rows,
    // Under quotas and totals.
    PlainTree,
    ThinSums,
    Aspiration,
    Repair,
    // Under a calendar.
    Master,
    InitialCuts,
    Cuts,
    LocalSearch,
    Tree,
    /// Days that are alike are one.
    Pooling,
    StrongBranching,
    Trays,
    Dive,
    /// The local search changes whole days.
    TrayMoves,
    Intact,
    Sweep,
    /// Thresholds and patiences at their [tuned] sizes.
    Tuning,
}

#[cfg(test)]
thread_local! {
    static OFF: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

impl Mechanism {
    #[inline(always)]
    pub(crate) fn is_on(self) -> bool {
        #[cfg(test)]
        return OFF.get() >> self as u32 & 1 == 0;
        #[cfg(not(test))]
        true
    }
}

/// `usual`, unless a test has switched the tuning off. With `tiny`, its small plans then reach what
/// only large ones would.
#[inline(always)]
pub(crate) fn tuned<T>(usual: T, tiny: T) -> T {
    if Mechanism::Tuning.is_on() { usual } else { tiny }
}

/// Runs `work` on this thread with the mechanisms of `off` switched off.
#[cfg(test)]
pub(crate) fn without<T>(off: &[Mechanism], work: impl FnOnce() -> T) -> T {
    let before = OFF.replace(off.iter().fold(0, |bits, &it| bits | 1 << it as u32));
    let result = work();
    OFF.set(before);
    result
}
