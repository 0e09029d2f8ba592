//! A first order of whole servings, which the search over orders then mends.
//!
//! Where dishes come round as often as the gap allows, few orders keep it, and a local search does
//! not come upon them. Filling each place with what can wait the least does.

use fastrand::Rng;

use crate::model::DishId;
use crate::solver::calendar::families::{Families, Group};
use crate::solver::calendar::rules::Calendar;
use crate::solver::control::meter::{Halt, Meter};

struct Backlog<'a> {
    dish: DishId,
    group: &'a Group,
    /// For each serving left, the next one last: the last place that leaves room for those after it.
    deadlines: Vec<usize>,
    /// The first place that keeps the gap.
    rested: usize,
    /// The place from which its next serving is due, so that it does not crowd the start.
    due: usize,
    /// From 0 to 1: how much of its spare time it lets pass.
    phase: f64,
    /// The last place that is locked to it.
    last_lock: Option<usize>,
}

/// `servings` is by family.
pub(crate) fn draft(
    calendar: &Calendar,
    families: &Families,
    servings: &[i64],
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Vec<DishId>, Halt> {
    let places = families.places;
    meter.spend(places * (places / 4))?;
    let mut pending = Vec::new();
    for (family, &servings) in families.list.iter().zip(servings) {
        let group = &families.groups[family.group];
        for (rank, &dish) in family.dishes.iter().enumerate().take(servings as usize) {
            let mut end = places;
            let deadline = |_| {
                let place = (0..end).rfind(|&place| group.places[place]).unwrap_or(0);
                end = group.gap.before(place);
                place
            };
            let own = (rank..servings as usize).step_by(family.dishes.len());
            let deadlines = own.map(deadline).collect();
            let phase = rng.f64();
            let last_lock =
                calendar.domains[dish.index()].intersection(&calendar.locks).next_back();
            pending
                .push_mut(Backlog { dish, group, deadlines, rested: 0, due: 0, phase, last_lock })
                .plan();
        }
    }
    let cook = |place: usize| {
        let urgency = |(_, it): &(usize, &Backlog)| {
            (
                !it.group.places[place],
                place < it.rested,
                place < it.due,
                it.deadlines.last().copied(),
                it.phase.to_bits(),
            )
        };
        let (position, _) =
            pending.iter().enumerate().min_by_key(urgency).expect("the servings fill the places");
        let next = &mut pending[position];
        let cooked = next.dish;
        next.deadlines.pop();
        next.rested = next.group.gap.after(place);
        next.plan();
        if next.deadlines.is_empty() {
            pending.swap_remove(position);
        }
        cooked
    };
    Ok((0..places).map(cook).collect())
}

impl Backlog<'_> {
    /// Spends a part of the places that it has to spare beyond half a gap. A dish that must come
    /// round to its locked place keeps in step with that instead.
    fn plan(&mut self) {
        let gap = self.group.gap.length();
        let deadline = self.deadlines.last().copied().unwrap_or(0);
        let spare = deadline.saturating_sub(self.rested + gap / 2) as f64;
        let has_lock_ahead = self.last_lock >= Some(self.rested);
        self.due = match has_lock_ahead && deadline < self.rested + gap {
            true => deadline,
            false => {
                self.rested + (spare * self.phase / self.deadlines.len().max(1) as f64) as usize
            }
        };
    }
}
