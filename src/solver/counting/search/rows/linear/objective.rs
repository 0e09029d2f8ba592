//! What a tree maximises. Gain comes first, and then savings at that gain.

use super::program::{COST, GAIN, Program};
use crate::solver::counting::knapsack::Scope;
use crate::solver::numbers::{OpenSpan, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Objective {
    /// Any menu will do. The gain still guides the search.
    Feasibility,
    Gain,
    /// The cost, negated. It may be sought only once no menu of the scope gains more than the
    /// incumbent.
    Savings,
}

impl Objective {
    pub(crate) fn row(self) -> usize {
        if self == Self::Savings { COST } else { GAIN }
    }

    /// The objective is this times the sum of its row.
    pub(crate) fn sign(self) -> i64 {
        if self == Self::Savings { -1 } else { 1 }
    }

    /// Whether a search can end, whatever it has not yet seen.
    pub(crate) fn is_met(self, scope: &Scope) -> bool {
        self == Self::Feasibility && scope.incumbent().exists()
    }

    /// The values that it may have in a program.
    pub(crate) fn span(self, program: &Program) -> Span {
        program.total(self.row()).times(self.sign())
    }

    /// Keeps only the menus in which it is at least `level`.
    pub(crate) fn aspire(self, program: &mut Program, level: i64) {
        program.demand(self.row(), OpenSpan::at_least(level).times(self.sign()));
    }

    /// Keeps only the menus that would improve on the incumbent in it.
    pub(crate) fn demand(self, program: &mut Program, scope: &Scope) {
        let target = scope.targets()[usize::from(self == Self::Savings)];
        program.demand(GAIN, scope.bounds.gain.and(OpenSpan::at_least(target.gain)));
        program.demand(COST, scope.bounds.cost.and(OpenSpan::at_most(target.cost)));
    }

    /// Notes that none of those menus exceeds `most`.
    pub(crate) fn cap(self, scope: &mut Scope, most: i64) {
        match self {
            Self::Feasibility | Self::Gain => scope.cap_gain(most),
            Self::Savings => scope.floor_cost(-most),
        }
    }
}
