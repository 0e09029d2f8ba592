//! How far the soft totals give way.

use crate::model::rules::{Block, Total};

/// The most that soft totals are stretched, in percent.
pub(crate) const FULL_STRETCH: u8 = 100;

/// The percent by which the bounds of soft totals are further out than was stated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stretch {
    Everywhere(u8),
    /// By total and then by block.
    ByBlock(Vec<Vec<u8>>),
}

impl Stretch {
    pub(crate) const NONE: Self = Self::Everywhere(0);

    /// The blocks of the total at this position, with the bounds that they then have.
    pub(crate) fn blocks(&self, index: usize, total: &Total) -> impl Iterator<Item = Block> {
        total.blocks.iter().enumerate().map(move |(position, block)| match self {
            _ if !total.is_soft => block.clone(),
            Self::Everywhere(percent) => total.stretched(block, *percent),
            Self::ByBlock(percents) => total.stretched(block, percents[index][position]),
        })
    }
}
