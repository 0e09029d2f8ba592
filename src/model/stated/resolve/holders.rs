//! Finds the dishes that have a tag.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use crate::model::effort;
use crate::model::stated::TagId;

/// The dishes that have one tag, in the form that is quicker to add to a set.
enum Holders {
    Few(Vec<usize>),
    Many(FixedBitSet),
}

impl Holders {
    fn insert(&mut self, dish: usize, dishes: usize) {
        match self {
            Self::Few(few) if few.len() * 128 < dishes => few.push(dish),
            Self::Few(few) => *self = Self::Many(few.iter().copied().chain([dish]).collect()),
            Self::Many(many) => many.grow_and_insert(dish),
        }
    }

    fn add_to(&self, set: &mut FixedBitSet) {
        effort::count(1 + set.len() / 1024);
        match self {
            Self::Few(few) => few.iter().for_each(|&dish| set.insert(dish)),
            Self::Many(many) => set.union_with(many),
        }
    }
}

/// For the tags that rules name.
pub(super) struct TagIndex {
    /// The length of the list.
    pub(super) dishes: usize,
    holders: HashMap<TagId, Holders>,
}

impl TagIndex {
    /// `tags` is by dish, or empty.
    pub(super) fn of(
        named: impl Iterator<Item = TagId>,
        dishes: usize,
        tags: &[Vec<TagId>],
    ) -> Self {
        let mut holders: HashMap<_, _> = named.map(|tag| (tag, Holders::Few(Vec::new()))).collect();
        for (dish, own) in tags.iter().enumerate() {
            for tag in own {
                holders.entry(*tag).and_modify(|holders| holders.insert(dish, dishes));
            }
        }
        Self { dishes, holders }
    }

    /// By index: the dishes that have at least one of `tags`.
    pub(super) fn of_any(&self, tags: &[TagId]) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.dishes);
        tags.iter().for_each(|tag| self.holders[tag].add_to(&mut set));
        set
    }
}
