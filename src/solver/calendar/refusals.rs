//! Remembers whole servings that were given no order, and states them as nogoods.
//!
//! Whether there is an order depends only on how many dishes of each sort have each number of
//! servings, so one refusal answers for all servings with the same profile.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter::repeat_n;

use super::groups::Group;
use super::offer::Offer;
use crate::model::DishId;
use crate::solver::knapsack::PieceId;
use crate::solver::search::rows::Point;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refusal {
    Proved,
    /// After so many steps.
    GivenUp(u64),
}

#[derive(Default)]
pub(super) struct Refusals {
    /// By profile: for each group its sort, its number of dishes and its servings.
    profiles: HashMap<Vec<[usize; 3]>, Refusal>,
    /// Servings that leave no order, whatever else is served. In the order of their sorts, and the
    /// most servings first.
    cores: Vec<Vec<Group>>,
    /// The groups in both together.
    pub(super) groups: usize,
}

impl Refusals {
    pub(super) fn get(&self, groups: &[Group]) -> Option<Refusal> {
        self.profiles.get(&profile(groups)).copied()
    }

    /// Returns how many there were before.
    pub(super) fn add(&mut self, groups: &[Group], refusal: Refusal) -> usize {
        let before = self.profiles.len();
        self.profiles.insert(profile(groups), refusal);
        self.groups += groups.len();
        before
    }

    pub(super) fn add_core(&mut self, mut core: Vec<Group>) {
        core.sort_by_key(|group| (group.sort, Reverse(group.each())));
        self.groups += core.len();
        self.cores.push(core);
    }

    /// Dishes of `groups`, each with a number of its servings, that together are like some core.
    pub(super) fn core_in(&self, groups: &[Group]) -> Option<Vec<(DishId, usize)>> {
        self.cores.iter().find_map(|core| {
            let mut found = Vec::new();
            for wanted in core.chunk_by(|a, b| a.sort == b.sort) {
                let alike = groups.iter().rev().filter(|group| group.sort == wanted[0].sort);
                let mut offered =
                    alike.flat_map(|it| it.dishes.iter().map(|&dish| (dish, it.each())));
                for servings in wanted.iter().flat_map(|it| repeat_n(it.each(), it.dishes.len())) {
                    found.push((offered.next().filter(|it| it.1 >= servings)?.0, servings));
                }
            }
            Some(found)
        })
    }

    pub(super) fn core_count(&self) -> usize {
        self.cores.len()
    }
}

fn profile(groups: &[Group]) -> Vec<[usize; 3]> {
    groups.iter().map(|group| [group.sort, group.dishes.len(), group.each()]).collect()
}

/// The pieces of `point` that serve `core`, or else all of them. Late servings of a dish come
/// first, since they are the likeliest to be at fault.
pub(super) fn nogood(
    offer: &Offer,
    point: &Point,
    core: Option<Vec<(DishId, usize)>>,
) -> Vec<PieceId> {
    let serving = |id: PieceId| {
        let chain = offer.chain(id);
        let position = id.0 as usize - chain.pieces.start;
        (chain.dishes[position % chain.dishes.len()], position / chain.dishes.len())
    };
    let mut pieces: Vec<PieceId> = point.iter().map(|&(id, _)| id).collect();
    pieces.sort_unstable();
    // A relaxation may skip a piece of a chain, and then its pieces are not the servings they seem.
    let is_in_turn = |(position, &id): (usize, &PieceId)| {
        id.0 as usize == offer.chain(id).pieces.start
            || pieces[..position].last() == Some(&PieceId(id.0 - 1))
    };
    if let Some(core) = core.filter(|_| pieces.iter().enumerate().all(is_in_turn)) {
        pieces.retain(|&id| {
            core.iter().any(|&(dish, count)| serving(id).0 == dish && serving(id).1 < count)
        });
    }
    pieces.sort_by_key(|&id| Reverse(serving(id).1));
    pieces
}
