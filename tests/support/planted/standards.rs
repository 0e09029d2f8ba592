//! The rules of standards, drawn around the known menu.

use serde_json::{Value, json};

use super::{AMOUNTS, COURSES, Meal, Planting, TAGS};

/// The most that a dish may weigh in a share.
const HEAVIEST: u128 = 1_000_000_000_000;

impl Planting<'_> {
    pub(super) fn add_standards(&mut self, body: &mut Value) {
        body["cycle"] = json!(self.is_cycle);
        if self.layout.has_courses() {
            body["pairs"] = (0..3).filter_map(|_| self.pair()).collect();
        }
        for _ in 0..self.rng.u8(..3) {
            body["quotas"].as_array_mut().expect("a calendar has quotas").extend(self.run());
        }
        for _ in 0..self.rng.u8(..3) {
            body["totals"].as_array_mut().expect("a calendar has totals").extend(self.share());
        }
    }

    fn count(&self, meal: &Meal, tag: &str) -> u64 {
        meal.iter().flatten().filter(|&&dish| self.dishes[dish].tags.contains(&tag)).count() as u64
    }

    /// `None` if the menu does not keep the pair that was drawn.
    fn pair(&mut self) -> Option<Value> {
        let tags = [&TAGS[..], &COURSES[..self.courses.len()]].concat();
        let [tag, partner] = [(); 2].map(|()| tags[self.rng.usize(..tags.len())]);
        let is_kept =
            self.menu.iter().all(|it| self.count(it, tag) == 0 || self.count(it, partner) > 0);
        is_kept.then(|| json!({"tag": tag, "with_tags": [partner]}))
    }

    /// `None` if no day is open.
    fn run(&mut self) -> Option<Value> {
        let tag = TAGS[self.rng.usize(..TAGS.len())];
        let past = self.history.iter().filter(|meal| !meal.concat().is_empty());
        let open = self.menu.iter().zip(&self.closed).filter(|it| !it.1).map(|it| it.0);
        let counts = Vec::from_iter(past.chain(open).map(|meal| self.count(meal, tag)));
        let length = self.rng.choice(1..counts.len() + 1)?;
        let turns = counts.repeat(1 + usize::from(self.is_cycle));
        let sums = turns.windows(length).map(|run| run.iter().sum::<u64>());
        let [min, max] = self.around(sums.clone().min()?, sums.max()?);
        Some(json!({"tag": tag, "in_any_days": length, "min_servings": min, "max_servings": max}))
    }

    /// `None` if its numbers would be too large.
    fn share(&mut self) -> Option<Value> {
        let [own, other] = [(); 2].map(|()| self.rng.usize(..AMOUNTS.len()));
        let times = self.rng.u64(1..=9);
        let period = self.period();
        let [owns, others] =
            [own, other].map(|amount| self.blocks(period, |dish| dish.amounts[amount]));
        let sums = owns.iter().zip(&others).map(|(own, other)| (100 * times * own.0, other.0));
        let least = sums.clone().filter_map(|(own, other)| own.checked_div(other)).min()?;
        let most = sums.filter(|it| it.0 > 0).try_fold(0, |most: u64, (own, other)| {
            Some(most.max((own + other - 1).checked_div(other)?))
        })?;
        let [min, max] = self.around(least, most);
        let percent = u128::from(min.max(max)?);
        let fits = self.dishes.iter().all(|dish| {
            let [own, other] = [own, other].map(|it| u128::from(dish.amounts[it]));
            (100 * u128::from(times) * own).max(percent * other.max(1)) <= HEAVIEST
        });
        fits.then(|| json!({"amount": AMOUNTS[own], "times": times, "percent_of": AMOUNTS[other], "min": min, "max": max, "per_days": period}))
    }
}
