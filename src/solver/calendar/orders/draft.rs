//! A first order of whole servings, which the search over orders then mends.
//!
//! Where dishes come round as often as the gap allows, few orders keep it, and a local search does
//! not come upon them. Cooking each day what can wait the least does.

use fastrand::Rng;

use crate::model::DishId;
use crate::solver::calendar::groups::Group;
use crate::solver::calendar::offer::Offer;

struct Pending {
    dish: DishId,
    sort: usize,
    /// For each serving left, the next one last: the last day that leaves room for those after it.
    deadlines: Vec<usize>,
    /// The first day that keeps the gap.
    rested: usize,
    /// The day from which its next serving is due, so that it does not crowd the start.
    due: usize,
    /// From 0 to 1: how much of its spare time it lets pass.
    phase: f64,
}

/// Each day's dish with its sort.
pub(crate) fn draft(
    offer: &Offer,
    groups: &[Group],
    days: usize,
    rng: &mut Rng,
) -> Vec<(DishId, usize)> {
    let mut pending = Vec::new();
    for group in groups {
        let (sort, mut end) = (&offer.sorts[group.sort], days);
        let deadline = |_| {
            let day = (0..end).rfind(|&day| sort.days[day]).unwrap_or(0);
            end = (day + 1).saturating_sub(sort.gap);
            day
        };
        let deadlines: Vec<usize> = (0..group.each()).map(deadline).collect();
        for &dish in &group.dishes {
            let mut it = Pending {
                dish,
                sort: group.sort,
                deadlines: deadlines.clone(),
                rested: 0,
                due: 0,
                phase: rng.f64(),
            };
            it.plan(sort.gap);
            pending.push(it);
        }
    }
    let cook = |day: usize| {
        let urgency = |(_, it): &(usize, &Pending)| {
            (
                !offer.sorts[it.sort].days[day],
                day < it.rested,
                day < it.due,
                it.deadlines.last().copied(),
                it.phase.to_bits(),
            )
        };
        let (position, _) =
            pending.iter().enumerate().min_by_key(urgency).expect("the servings fill the days");
        let next = &mut pending[position];
        let (cooked, gap) = ((next.dish, next.sort), offer.sorts[next.sort].gap);
        next.deadlines.pop();
        next.rested = day + gap;
        next.plan(gap);
        if next.deadlines.is_empty() {
            pending.swap_remove(position);
        }
        cooked
    };
    (0..days).map(cook).collect()
}

impl Pending {
    /// Spends a share of the days that it has to spare beyond half a gap.
    fn plan(&mut self, gap: usize) {
        let spare =
            self.deadlines.last().map_or(0, |last| last.saturating_sub(self.rested + gap / 2));
        self.due =
            self.rested + (spare as f64 * self.phase / self.deadlines.len().max(1) as f64) as usize;
    }
}
