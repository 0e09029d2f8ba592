//! What a solve may use, and how it can end.

mod finding;
pub(super) mod merit;

use std::fmt;
use std::time::{Duration, Instant};

pub(super) use self::finding::{Finding, Verdict};
use self::merit::{Aim, Merit};
use super::control::meter::{Halt, Usage};
use crate::model::{Benefit, InvalidProblem, Money, Plan};

/// What one [`solve`](crate::solve) may use. Start from [`Limits::default`] and set the fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How long it may search: 10 seconds by default.
    pub time: Duration,
    /// How much its search may hold at once: 256 MiB by default.
    pub memory_bytes: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self =
        Self { time: Duration::from_secs(10), memory_bytes: 256 << 20 };

    /// A supervisor that stops a solver once `time` has passed from now.
    pub(crate) fn timer(self) -> impl FnMut(Usage) -> bool {
        let start = Instant::now();
        move |usage| usage.is_in_time(start.elapsed(), self.time)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// How a [`solve`](crate::solve) ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Proved: no menu has more benefit, and none has the same for less.
    Optimal(Plan),
    /// No menu fits the budget.
    #[non_exhaustive]
    Infeasible {
        /// The least budget with which a menu keeps all the rules.
        minimum_budget: Money,
    },
    /// A limit ended the search before its proof.
    Unproved(Unproved),
}

impl Outcome {
    /// The menu, proved or not.
    pub(crate) fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Optimal(plan) | Self::Unproved(Unproved { best_found: plan, .. }) => Some(plan),
            Self::Infeasible { .. } => None,
        }
    }
}

/// Why [`solve_varied`](crate::solve_varied) has no [`Outcome`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoMenu {
    /// No budget could meet the rules. The message names those that conflict, and says so if the
    /// limit came before it could leave out all that play no part.
    Conflict(InvalidProblem),
    /// Under quotas or calendar rules, the limit came before any menu within the budget, and before
    /// the proof of a least budget or of a conflict.
    Limit(Limit),
}

impl fmt::Display for NoMenu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflict(conflict) => conflict.fmt(f),
            Self::Limit(limit) => Unfinished::NoMenu(*limit).fmt(f),
        }
    }
}

impl std::error::Error for NoMenu {}

/// As [`NoMenu`], with all that is known.
#[derive(Debug)]
pub(crate) enum Failure {
    Conflict(InvalidProblem),
    Limit(Unfinished),
}

impl From<Failure> for NoMenu {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Conflict(conflict) => Self::Conflict(conflict),
            Failure::Limit(unfinished) => Self::Limit(unfinished.limit()),
        }
    }
}

/// How far a solve had come at its limit, with no menu.
#[derive(Debug)]
pub(crate) enum Unfinished {
    NoMenu(Limit),
    /// It is proved that no menu fits the budget.
    OverBudget {
        limit: Limit,
        /// No menu is cheaper.
        least: Money,
        cheapest_found: Option<Money>,
    },
}

impl Unfinished {
    pub(crate) fn limit(&self) -> Limit {
        let (Self::NoMenu(limit) | Self::OverBudget { limit, .. }) = *self;
        limit
    }
}

impl fmt::Display for Unfinished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = self.limit().name();
        match self {
            Self::NoMenu(_) => {
                write!(
                    f,
                    "no menu was found within the {limit} limit, though there may be one; try more {limit}, soft totals, or fewer rules"
                )
            }
            Self::OverBudget { least, cheapest_found: Some(cost), .. } => write!(
                f,
                "no menu fits the budget, and the least budget was not proved within the {limit} limit; the cheapest menu found costs {cost}, and none less than {least}"
            ),
            Self::OverBudget { cheapest_found: None, .. } => write!(
                f,
                "there is no menu, and none was found at any price within the {limit} limit; the rules may conflict"
            ),
        }
    }
}

/// What is known when a search is cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unproved {
    /// Keeps the budget and the rules, but a better menu may exist.
    pub best_found: Plan,
    /// No menu has more benefit than this.
    pub benefit_bound: Benefit,
    /// Once the benefit is proved: no menu with that benefit costs less.
    pub(crate) cost_bound: Option<Money>,
    /// A stretch below this has no menu. It is the menu's own if that is proved to be the least.
    pub(crate) least_stretch: Option<u8>,
    /// Whether the stretch is proved, but not that each bound is spared that can be.
    pub(crate) may_spare_more: bool,
    /// Whether it is open that no menu has fewer changes.
    pub(crate) may_keep_more: bool,
    /// Whether it has ended as near to its bound as was asked for, and so before any limit.
    pub(crate) is_near_enough: bool,
    /// What ran out.
    pub limit: Limit,
}

impl Unproved {
    /// `merit` is the menu's.
    pub(super) fn new(best_found: Plan, merit: Merit, bound: Merit, limit: Limit) -> Self {
        let may_keep_more = merit[Aim::Kept] < bound[Aim::Kept];
        let bound = bound.worth();
        let benefit_bound = Benefit::from_half_thousandths(bound.gain as u64);
        let least = Money::from_thousandths(bound.cost as u64);
        let cost_bound = (benefit_bound == best_found.benefit).then_some(least);
        Self {
            best_found,
            benefit_bound,
            cost_bound,
            least_stretch: None,
            may_spare_more: false,
            may_keep_more,
            is_near_enough: false,
            limit,
        }
    }

    /// For a caller that takes nothing but a proof.
    pub(crate) fn as_failure(&self) -> impl fmt::Display {
        let limit = self.limit.name();
        fmt::from_fn(move |f| {
            write!(
                f,
                "a menu was found, but not proved best within the {limit} limit; {}",
                self.bounds()
            )
        })
    }

    /// In words: what is known of the best menu, and what is still open.
    pub(crate) fn bounds(&self) -> impl fmt::Display {
        let Self { benefit_bound, cost_bound, least_stretch, .. } = *self;
        let Plan { benefit, cost, stretch, .. } = self.best_found;
        fmt::from_fn(move |f| {
            if let Some((least, own)) = least_stretch.zip(stretch).filter(|it| it.0 < it.1) {
                write!(
                    f,
                    "it stretches the soft totals by {own}%, and as little as {least}% may do; at its stretch, "
                )?;
            }
            if self.may_spare_more {
                f.write_str("it may miss soft bounds that another keeps; with no more missed, ")?;
            }
            if self.may_keep_more {
                f.write_str("fewer changes may do; with no more changes, ")?;
            }
            match cost_bound {
                None => write!(f, "it earns {benefit}, and none more than {benefit_bound}"),
                Some(least) if benefit == Benefit::default() => {
                    write!(f, "it costs {cost}, and none less than {least}")
                }
                Some(least) => write!(
                    f,
                    "its benefit of {benefit} is the greatest; it costs {cost}, and none with that benefit less than {least}"
                ),
            }
        })
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::time`]
    Time,
    /// [`Limits::memory_bytes`]
    Memory,
}

impl Halt {
    /// `None` for the end of a turn, which is no limit.
    pub(super) fn limit(self) -> Option<Limit> {
        match self {
            Self::TurnOver => None,
            Self::OutOfMemory => Some(Limit::Memory),
            Self::Stopped => Some(Limit::Time),
        }
    }
}

impl Limit {
    fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Memory => "memory",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no menu was proved best within the {} limit", self.name())
    }
}
