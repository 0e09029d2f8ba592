//! Which searches a solve may use.

use super::calendar::Contender;
use super::search::rows::Branching;
use super::search::{METHODS, Method};
use super::witness::Witness;
use crate::model::DishId;

/// Any of these ways is exact, and the tests try them one by one.
#[derive(Clone, Copy)]
pub(super) struct Ways<'a> {
    /// They take turns where no rule binds.
    pub(super) methods: &'a [Method],
    /// And these where one does.
    pub(super) branchings: &'a [Branching],
    /// The one search that a calendar may use, if not all. It is the tree where there are no trays.
    pub(super) alone: Option<Contender>,
    /// A search that has no menu after about so many steps ends its turn.
    pub(super) patience: u64,
    /// A menu that a test knows. It may break the rules of the problem at hand.
    pub(super) witness: Witness<&'a [DishId]>,
}

impl Ways<'_> {
    pub(super) const ALL: Self = Self {
        methods: &METHODS,
        branchings: &[Branching::Plain, Branching::ThinSums],
        alone: None,
        patience: u64::MAX,
        witness: Witness::NONE,
    };
}
