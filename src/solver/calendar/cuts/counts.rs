//! The calendar's rules as bounds on counts of servings, each over some days.

use std::ops::Range;

use crate::model::Problem;
use crate::solver::calendar::offer::{Label, Sort};
use crate::solver::knapsack::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Servings {
    All,
    /// Those that the quota at this position counts.
    Tagged(usize),
    OfSort(usize),
}

#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) servings: Servings,
    pub(crate) days: Range<usize>,
    pub(crate) sign: i64,
}

/// In every menu, the terms add up to a number within `span`, whose ends are at most the days in
/// size.
#[derive(Clone)]
pub(crate) struct Count {
    pub(crate) terms: Vec<Term>,
    pub(crate) span: Span,
}

impl Count {
    pub(crate) fn of(servings: Servings, days: Range<usize>, least: i64, most: i64) -> Self {
        let span =
            Span { least: least.min(days.len() as i64 + 1), most: most.min(days.len() as i64) };
        Self { terms: vec![Term { servings, days, sign: 1 }], span }
    }

    /// A day has one dish.
    pub(crate) fn day(day: usize) -> Self {
        Self::of(Servings::All, day..day + 1, 1, 1)
    }
}

/// Each stretch of `gap` days, or the whole plan if it is shorter.
pub(crate) fn windows(days: usize, gap: usize) -> impl Iterator<Item = Range<usize>> {
    (0..=days.saturating_sub(gap))
        .filter(move |_| gap > 1)
        .map(move |first| first..days.min(first + gap))
}

pub(crate) fn blocks(problem: &Problem, quota: usize) -> impl Iterator<Item = Count> {
    let blocks = problem.rules.quotas[quota].blocks(problem.days);
    blocks.map(move |it| Count::of(Servings::Tagged(quota), it.days, it.min, it.max))
}

/// The days, the quotas' blocks and the windows of their gaps. Quotas on the whole plan are left
/// out.
pub(crate) fn of_calendar(problem: &Problem) -> Vec<Count> {
    let days = problem.days as usize;
    let mut counts: Vec<Count> = (0..days).map(Count::day).collect();
    for (index, quota) in problem.rules.quotas.iter().enumerate().filter(|it| it.1.names_days()) {
        counts.extend(blocks(problem, index));
        counts.extend(
            windows(days, quota.gap()).map(|it| Count::of(Servings::Tagged(index), it, 0, 1)),
        );
    }
    counts
}

/// What makes the labels true of a dish whose three sorts begin at `first`. The sorts' days see to
/// day 1.
pub(crate) fn of_runs(first: usize, days: usize) -> impl Iterator<Item = Count> {
    use Label::{First, Later, Second};
    let term = move |label: Label, day: usize, sign| Term {
        servings: Servings::OfSort(first + label as usize),
        days: day..day + 1,
        sign,
    };
    (1..days).flat_map(move |day| {
        let (today, before) =
            (|label| term(label, day, 1), |label, sign| term(label, day - 1, sign));
        [
            (vec![today(First), before(First, 1), before(Second, 1), before(Later, 1)], 0, 1),
            (vec![today(Second), before(First, -1)], -1, 0),
            (vec![today(Later), before(Second, -1), before(Later, -1)], -1, 0),
        ]
        .map(|(terms, least, most)| Count { terms, span: Span { least, most } })
    })
}

impl Servings {
    /// Whether those of the sort at this position are among them.
    pub(crate) fn include(self, index: usize, sort: &Sort) -> bool {
        match self {
            Self::All => true,
            Self::Tagged(quota) => sort.quotas >> quota & 1 == 1,
            Self::OfSort(own) => own == index,
        }
    }
}
