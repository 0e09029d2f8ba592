//! Counts the neighbouring days that share a tag, or a dish.

use crate::model::{DishId, Problem, QuotaBits, Streak};

/// The pairs that share a tag with a quota, above all the pairs that share a tag, above the tags
/// that they share. Each has 21 bits, so a sum of these compares by the three in turn.
pub(crate) type Clashes = i64;

/// A bit for each quota, and above them one for each tag. With more of either than bits, those that
/// fall on the same one are merely kept apart too.
type TagBits = u128;
const QUOTA_BITS: u32 = u32::BITS;

/// Days of a streak that are further apart than this do not crowd each other.
const CROWDED: usize = 32;

pub(crate) struct Neighbours {
    /// By dish. Those that are not served have none.
    tags: Vec<TagBits>,
    /// Of the last day of the history.
    yesterday: TagBits,
    /// From a place to the same one of the next day.
    width: usize,
    /// The streak with which the history ends.
    under_way: Option<Streak>,
    filler: Option<DishId>,
}

impl Neighbours {
    pub(crate) fn of(problem: &Problem, served: impl Iterator<Item = DishId> + Clone) -> Self {
        let yesterday = Streak::before(problem).map(|streak| streak.dish);
        let served = served.chain(yesterday);
        // A tag that comes up only once needs no bit.
        let mut all: Vec<_> = served.clone().flat_map(|dish| problem.tags(dish)).copied().collect();
        all.sort_unstable();
        let shared = all.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
        let shared: Vec<_> = shared.map(|same| same[0]).collect();

        let mut tags = vec![0; problem.dishes.len()];
        for dish in served {
            let ranks = problem.tags(dish).iter().filter_map(|tag| shared.binary_search(tag).ok());
            let bits =
                ranks.map(|rank| 1 << (QUOTA_BITS + rank as u32 % (TagBits::BITS - QUOTA_BITS)));
            let quotas = (0..QuotaBits::BITS)
                .step_by(QUOTA_BITS as usize)
                .map(|it| TagBits::from((problem.counts_for(dish) >> it) as u32));
            tags[dish.index()] = bits.chain(quotas).fold(0, |all, bit: TagBits| all | bit);
        }
        Self {
            yesterday: yesterday.map_or(0, |dish| tags[dish.index()]),
            tags,
            width: problem.rules.width(),
            under_way: if problem.has_courses() { None } else { problem.history.streak },
            filler: problem.filler(),
        }
    }

    /// The pairs of days that are in one streak only because of this place. Streaks of equal length have the fewest.
    #[inline]
    pub(super) fn crowding(&self, menu: &[DishId], place: usize) -> i32 {
        let dish = menu[place];
        let is_same = |other: &&DishId| **other == dish && Some(dish) != self.filler;
        let earlier = menu[..=place]
            .iter()
            .rev()
            .step_by(self.width)
            .skip(1)
            .take(CROWDED)
            .take_while(is_same)
            .count();
        let later = menu[place..]
            .iter()
            .step_by(self.width)
            .skip(1)
            .take(CROWDED)
            .take_while(is_same)
            .count();
        let under_way = self.under_way.filter(|streak| streak.dish == dish && earlier == place);
        let earlier = CROWDED.min(earlier + under_way.map_or(0, |streak| streak.days));
        let all_pairs = |days: usize| days * days.saturating_sub(1) / 2;
        let pairs = |days: usize| all_pairs(days) - all_pairs(days.saturating_sub(CROWDED));
        (pairs(earlier + 1 + later) - pairs(earlier) - pairs(later)) as i32
    }

    /// Of `dish` with the day before it. `None` stands for the history.
    #[inline]
    pub(super) fn after(&self, before: Option<DishId>, dish: DishId) -> Clashes {
        let shared =
            self.tags[dish.index()] & before.map_or(self.yesterday, |it| self.tags[it.index()]);
        if shared == 0 {
            return 0;
        }
        i64::from(shared as u32 != 0) << 42
            | 1 << 21
            | i64::from((shared >> QUOTA_BITS).count_ones())
    }

    /// Of a place with the same one on the days before and after.
    #[inline]
    pub(super) fn around(&self, menu: &[DishId], place: usize) -> Clashes {
        let dish = menu[place];
        let next = menu.get(place + self.width).map_or(0, |&next| self.after(Some(dish), next));
        self.after(place.checked_sub(self.width).map(|before| menu[before]), dish) + next
    }
}
