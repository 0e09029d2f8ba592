//! A cycle, a run of days, a pair and a share for the tiny plans, with their own statement of those rules.

use fastrand::Rng;
use serde_json::{Value, json};

use super::courses::{Meals, Menu, TAG};

#[derive(Clone, Debug, Default)]
pub(crate) struct Standards {
    is_cycle: bool,
    /// Its days, and the least and the most servings with the tag.
    run: Option<(usize, i64, i64)>,
    /// A tag, and the tag that it needs beside it.
    pair: Option<(u32, u32)>,
    share: Option<Share>,
}

/// The first amount as a percent of the cost.
#[derive(Clone, Copy, Debug)]
struct Share {
    times: u64,
    min: Option<u64>,
    max: Option<u64>,
    per_days: Option<u32>,
}

impl Standards {
    /// A cycle takes the history from `meals`. Without courses there is neither a cycle nor a pair.
    pub(crate) fn tiny(meals: &mut Meals, has_courses: bool, rng: &mut Rng) -> Self {
        let is_cycle = has_courses && rng.u8(..3) == 0;
        if is_cycle {
            meals.history.clear();
        }
        let longest = if is_cycle { meals.open_days().len() } else { 5 };
        let min = rng.i64(0..=2);
        let [min_percent, max_percent] =
            [[Some(150), None], [None, Some(400)], [Some(100), Some(700)]][rng.usize(..3)];
        let share = Share {
            times: rng.u64(1..=2),
            min: min_percent,
            max: max_percent,
            per_days: Some(rng.u32(..=2)).filter(|&days| days > 0),
        };
        Self {
            is_cycle,
            run: (longest > 0 && rng.bool())
                .then(|| (rng.usize(1..=longest), min, min + rng.i64(0..2))),
            pair: [(TAG, 1), (0, TAG)].get(rng.usize(..5)).copied().filter(|_| has_courses),
            share: (rng.u8(..3) == 0).then_some(share),
        }
    }

    pub(crate) fn are_kept_by(&self, meals: &Meals, menu: &Menu) -> bool {
        let has = |day: &Vec<Vec<u32>>, tag| meals.case.tagged(&day.concat(), tag) > 0;
        self.pair
            .is_none_or(|(tag, partner)| menu.iter().all(|day| !has(day, tag) || has(day, partner)))
            && (!self.is_cycle || Meals { history: menu.clone(), ..meals.clone() }.keeps_gaps(menu))
            && self.keeps_runs(meals, menu)
            && self.keeps_share(meals, menu)
    }

    fn keeps_runs(&self, meals: &Meals, menu: &Menu) -> bool {
        let Some((length, min, max)) = self.run else { return true };
        let count = |day: &Vec<Vec<u32>>| i64::from(meals.case.tagged(&day.concat(), TAG));
        let own = Vec::from_iter(meals.open_days().into_iter().map(|day| count(&menu[day])));
        if self.is_cycle {
            return own
                .repeat(2)
                .windows(length)
                .all(|run| (min..=max).contains(&run.iter().sum()));
        }
        let past =
            Vec::from_iter(meals.history.iter().filter(|day| !day.concat().is_empty()).map(count));
        let days = past.len() + own.len();
        let lacking = length.saturating_sub(days) as i64;
        (length.min(days)..=days).filter(|&end| end > past.len()).all(|end| {
            let first = end.saturating_sub(length);
            let before: i64 = past.iter().skip(first).sum();
            let planned = &own[first.saturating_sub(past.len())..end - past.len()];
            let most_asked = if first < past.len() { planned.len() as i64 } else { min };
            ((min - lacking - before).min(most_asked)..=(max - before).max(0))
                .contains(&planned.iter().sum())
        })
    }

    fn keeps_share(&self, meals: &Meals, menu: &Menu) -> bool {
        let Some(Share { times, min, max, per_days }) = self.share else { return true };
        meals.blocks(menu, per_days).iter().all(|(dishes, _)| {
            let [own, cost] = [Some(0), None]
                .map(|it| dishes.iter().map(|&dish| meals.item(dish).weight(it)).sum::<u64>());
            min.is_none_or(|min| 100 * times * own >= min * cost)
                && max.is_none_or(|max| 100 * times * own <= max * cost)
        })
    }

    /// `body` is that of `meals`.
    pub(crate) fn add_to(&self, body: &mut Value, meals: &Meals) {
        body["cycle"] = json!(self.is_cycle);
        let mut add = |list: &str, entry: Value| {
            body[list] =
                body[list].as_array().into_iter().flatten().cloned().chain([entry]).collect();
        };
        if let Some((days, min, max)) = self.run {
            add(
                "quotas",
                json!({"tag": format!("t{TAG}"), "in_any_days": days, "min_servings": min, "max_servings": max}),
            );
        }
        if let Some((tag, partner)) = self.pair {
            add("pairs", json!({"tag": format!("t{tag}"), "with_tags": [format!("t{partner}")]}));
        }
        if let Some(Share { times, min, max, per_days }) = self.share {
            add(
                "totals",
                json!({"amount": "a0", "times": times, "percent_of": "cost", "min": min, "max": max, "per_days": per_days}),
            );
            for (index, item) in meals.case.items.iter().enumerate() {
                body["dishes"][index]["amounts"]["a0"] = json!(item.amounts[0]);
            }
        }
    }
}
