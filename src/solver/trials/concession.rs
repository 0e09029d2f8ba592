//! What a menu under soft totals may need beyond the rules as they were stated.

use std::cmp::Reverse;

use crate::model::{FULL_STRETCH, Plan, Problem, Stretch, Total};
use crate::solver::control::trial::Trial;
use crate::solver::outcome::merit::Merit;

/// One thing that gives way. Its size says how far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Concession {
    /// The changes of an edit, where they come first.
    Changes,
    /// The percent for all soft totals.
    All,
    /// The percent for the total at this position.
    Total(usize),
    /// 1 if this block of that total is stretched at all, and else 0.
    Block(usize, usize),
}

impl Concession {
    /// In the order in which they are settled.
    pub(super) fn all(problem: &Problem) -> Vec<Self> {
        let changes = problem.aims.changes_first.then_some(Self::Changes);
        let totals = problem.rules.totals.iter().enumerate();
        let spared = totals.filter(|(_, total)| total.is_soft && problem.aims.spares_bounds);
        let blocks = spared.clone().flat_map(|(index, total)| {
            (0..total.blocks.len()).map(move |it| Self::Block(index, it))
        });
        let totals = spared.map(|it| Self::Total(it.0));
        changes.into_iter().chain([Self::All]).chain(totals).chain(blocks).collect()
    }

    /// Its greatest size.
    pub(super) fn widest(self, problem: &Problem) -> u32 {
        match self {
            Self::Changes => problem.most_changes(),
            Self::All | Self::Total(_) => FULL_STRETCH.into(),
            Self::Block(..) => 1,
        }
    }

    /// What `plan` needs of each. It keeps the rules at the full stretch.
    fn sizes(all: &[Self], problem: &Problem, plan: &Plan) -> Vec<u32> {
        let percents = |total: &Total| match total.is_soft {
            true => plan.stretches(total).map(|it| it.expect("a stretch holds the menu")).collect(),
            false => Vec::new(),
        };
        let percents: Vec<Vec<u8>> = problem.rules.totals.iter().map(percents).collect();
        let size = |&concession: &Self| match concession {
            Self::Changes => plan.changes(problem).unwrap_or(0),
            Self::All => percents.iter().flatten().copied().fold(0, u8::max).into(),
            Self::Total(total) => percents[total].iter().copied().fold(0, u8::max).into(),
            Self::Block(total, block) => percents[total][block].min(1).into(),
        };
        all.iter().map(size).collect()
    }
}

/// Where a menu stands among all that keep the rules at some stretch. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MenuRank {
    /// By concession: the size that it needs.
    pub(super) sizes: Vec<u32>,
    merit: Reverse<Merit>,
}

impl MenuRank {
    /// `plan` keeps the rules at the full stretch.
    pub(crate) fn of(problem: &Problem, plan: &Plan) -> Self {
        let sizes = Concession::sizes(&Concession::all(problem), problem, plan);
        Self { sizes, merit: Reverse(Merit::of_plan(problem, plan)) }
    }
}

/// Concessions as a [`Trial`] takes them.
pub(super) struct Conceded {
    stretch: Stretch,
    least_changes: u32,
    most_changes: Option<u32>,
}

impl Conceded {
    pub(super) const NONE: Self =
        Self { stretch: Stretch::NONE, least_changes: 0, most_changes: None };

    /// With these `sizes` of the first concessions. The later ones are left open. No menu has fewer
    /// than `least_changes`.
    pub(super) fn of(
        problem: &Problem,
        all: &[Concession],
        sizes: &[u32],
        least_changes: u32,
    ) -> Self {
        let totals = problem.rules.totals.iter();
        let mut percents: Vec<Vec<u8>> =
            totals.map(|it| vec![FULL_STRETCH; it.blocks.len()]).collect();
        let mut most_changes = None;
        for (&concession, &size) in all.iter().zip(sizes) {
            match concession {
                Concession::Changes => most_changes = Some(size),
                Concession::All => percents.iter_mut().for_each(|total| total.fill(size as u8)),
                Concession::Total(total) => percents[total].fill(size as u8),
                Concession::Block(total, block) if size == 0 => percents[total][block] = 0,
                Concession::Block(..) => {}
            }
        }
        Self { stretch: Stretch::ByBlock(percents), least_changes, most_changes }
    }

    pub(super) fn trial<'a>(&'a self, problem: &'a Problem) -> Trial<'a> {
        let Self { ref stretch, least_changes, most_changes } = *self;
        Trial { problem, stretch, least_changes, most_changes }
    }

    /// Whether fewer changes than are conceded may do.
    pub(super) fn are_changes_open(&self) -> bool {
        self.most_changes > Some(self.least_changes)
    }
}
