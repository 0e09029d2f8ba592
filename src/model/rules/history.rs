//! What the days before the plan leave behind.

use std::cmp::Reverse;

use crate::model::plan::{Serving, Streak};
use crate::model::range::IN_ANY_DAYS;
use crate::model::stated::StatedMenu;
use crate::model::values::DishId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct History {
    /// By dish: its last day, where yesterday is -1. Empty if nothing was cooked.
    last_cooked: Vec<i32>,
    /// The dishes of its last open days, the latest first, as far as a quota can reach back.
    latest: Vec<Vec<DishId>>,
    /// The streak that is under way when day 1 begins.
    pub(crate) streak: Option<Streak>,
}

impl History {
    /// `dishes` is the length of the list.
    pub(crate) fn of(
        &StatedMenu { days, ref servings, ref null_days, ref unlisted }: &StatedMenu<DishId>,
        dishes: usize,
    ) -> Self {
        let mut last_cooked = vec![i32::MIN; if servings.is_empty() { 0 } else { dishes }];
        for &Serving { day, dish, .. } in servings {
            last_cooked[dish.index()] =
                i32::try_from(days - day as usize).map_or(i32::MIN, |it| -it);
        }
        let streak = servings.last().map(|&Serving { dish, .. }| {
            let back = servings.iter().rev().zip((0..days).rev());
            Streak {
                dish,
                days: back
                    .take_while(|&(it, day)| (it.dish, it.day as usize) == (dish, day))
                    .count(),
            }
        });
        // A day with no serving was closed, unless nothing is said of it.
        let served = servings.chunk_by(|a, b| a.day == b.day).map(|day| (day[0].day, day));
        let reach = IN_ANY_DAYS.max as usize;
        let unsaid = null_days.iter().rev().take(reach).map(|&day| (day, &[][..]));
        let others = unlisted.chunk_by(|a, b| a.day == b.day).map(|day| (day[0].day, &[][..]));
        let mut open = Vec::from_iter(served.rev().take(reach).chain(unsaid));
        open.extend(others.rev().take(reach));
        open.sort_by_key(|it| Reverse(it.0));
        open.dedup_by_key(|it| it.0);
        let latest = open.iter().map(|(_, day)| day.iter().map(|it| it.dish).collect()).collect();
        Self { last_cooked, latest, streak: streak.filter(|streak| streak.days > 0) }
    }

    /// With no day from which a gap counts.
    pub(in crate::model) fn only(streak: Option<Streak>) -> Self {
        Self { streak, ..Self::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.last_cooked.is_empty()
    }

    pub(super) fn latest(&self) -> impl Iterator<Item = &[DishId]> {
        self.latest.iter().map(Vec::as_slice)
    }

    /// Yesterday is -1, and never is `i32::MIN`.
    pub(crate) fn last_cooked(&self, dish: DishId) -> i32 {
        self.last_cooked.get(dish.index()).copied().unwrap_or(i32::MIN)
    }
}
