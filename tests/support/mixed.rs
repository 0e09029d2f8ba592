//! Kitchens with real courses, each under its own random mix of rules. Money is in cents.

use fastrand::Rng;
use serde_json::{Value, json};

const PROTEINS: [&str; 4] = ["meat", "poultry", "fish", "vegetarian"];
const STARCHES: [&str; 3] = ["pasta", "rice", "potato"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kitchen {
    /// One dish a day.
    Dinners,
    /// Three meals.
    Home,
    /// A main, one or two sides, and perhaps a pudding, on five days a week.
    School,
    /// Four meals, and up to two snacks.
    Hospital,
}

/// What a kitchen has for one course.
struct Larder {
    tag: &'static str,
    dishes: u32,
    servings: (u32, u32),
    /// Of a usual dish.
    kcal: u32,
}

impl Kitchen {
    pub(crate) const ALL: [Self; 4] = [Self::Dinners, Self::Home, Self::School, Self::Hospital];

    /// The main course comes first.
    fn larders(self) -> Vec<Larder> {
        let larder = |tag, dishes, servings, kcal| Larder { tag, dishes, servings, kcal };
        match self {
            Self::Dinners => vec![larder("main", 50, (1, 1), 650)],
            Self::Home => vec![
                larder("main", 30, (1, 1), 700),
                larder("lunch", 18, (1, 1), 550),
                larder("breakfast", 8, (1, 1), 350),
            ],
            Self::School => vec![
                larder("main", 45, (1, 1), 420),
                larder("side", 18, (1, 2), 120),
                larder("pudding", 10, (0, 1), 140),
            ],
            Self::Hospital => vec![
                larder("main", 35, (1, 1), 600),
                larder("supper", 25, (1, 1), 500),
                larder("breakfast", 10, (1, 1), 350),
                larder("soup", 14, (1, 1), 120),
                larder("snack", 9, (0, 2), 150),
            ],
        }
    }

    /// A request for `/v1/solve`. A few of them have no menu.
    pub(crate) fn request(self, weeks: u32, rng: &mut Rng) -> Value {
        let week = if self == Self::School { 5 } else { 7 };
        let days = weeks * week;
        let larders = self.larders();
        let is_rated = rng.u8(..3) > 0;
        let dishes: Vec<Value> = larders.iter().flat_map(|it| it.dishes(is_rated, rng)).collect();
        let course = |it: &Larder| json!({"tag": it.tag, "min_servings": it.servings.0, "max_servings": it.servings.1});
        let on = |weekday: u32| Vec::from_iter((weekday..=days).step_by(week as usize));
        let day_rules = [
            json!({"days": on(5), "course": "main", "with_tags": ["fish"]}),
            json!({"days": on(3), "without_tags": ["meat", "poultry"]}),
            json!({"days": [rng.u32(1..=days)], "skip": true}),
        ];
        let meals = larders.iter().filter(|it| it.is_meal()).count() as u32;
        let quotas = [
            json!({"tag": "meat", "max_servings": 2 * meals, "per_days": week}),
            json!({"tag": "fish", "min_servings": meals, "per_days": week}),
            json!({"tag": "vegetarian", "min_servings": 2 * meals, "per_days": week}),
            json!({"tag": "pasta", "min_gap": 2}),
            json!({"tag": "rice", "min_gap": 2}),
        ];
        // Of a usual day. Every other amount is drawn around a fixed part of it.
        let kcal: u32 =
            larders.iter().map(|it| it.kcal * (it.servings.0 + it.servings.1) / 2).sum();
        let block = if self == Self::Dinners { week } else { 1 };
        let totals = [
            json!({"amount": "kcal", "min": kcal * block * 94 / 100, "max": kcal * block * 106 / 100, "per_days": block}),
            json!({"amount": "protein", "min": kcal * block / 21, "per_days": block}),
            json!({"amount": "salt", "max": kcal * week * 19 / 10, "per_days": week}),
            json!({"amount": "cost", "max": kcal * block * 55 / 100, "per_days": block}),
        ];
        let budget = (is_rated && rng.bool()).then(|| kcal * days * rng.u32(43..=52) / 100);
        let mut some =
            |rules: &[Value]| Value::from_iter(rules.iter().filter(|_| rng.bool()).cloned());
        json!({"days": days, "budget": budget, "courses": Value::from_iter(larders.iter().map(course)),
            "dishes": dishes, "day_rules": some(&day_rules), "quotas": some(&quotas), "totals": some(&totals)})
    }

    /// The same with its weekly quotas in any run of days. It may also be a cycle, hold its protein to a
    /// share of the energy, and need a light dish beside meat.
    pub(crate) fn to_standard(self, weeks: u32, rng: &mut Rng) -> Value {
        let mut body = self.request(weeks, rng);
        let week = if self == Self::School { 5 } else { 7 };
        let list = |body: &mut Value, name: &str| {
            body[name].take().as_array().cloned().unwrap_or_default()
        };
        let mut quotas = list(&mut body, "quotas");
        for quota in &mut quotas {
            quota["in_any_days"] = quota["per_days"].take();
        }
        quotas.push(json!({"tag": "fish", "min_servings": 1, "in_any_days": week}));
        body["quotas"] = json!(quotas);
        body["cycle"] = json!(weeks > 1 && rng.u8(..3) > 0);
        let share = json!({"amount": "protein", "times": 4, "percent_of": "kcal", "min": 19, "per_days": if rng.bool() { 1 } else { week }});
        body["totals"] =
            list(&mut body, "totals").into_iter().chain(rng.bool().then_some(share)).collect();
        if let [_, .., last] = &self.larders()[..]
            && rng.bool()
        {
            let dishes = body["dishes"].as_array_mut().expect("it has dishes").iter_mut();
            for dish in dishes.filter(|dish| dish["tags"][0] == last.tag).step_by(3) {
                dish["tags"] = json!([last.tag, "light"]);
            }
            body["pairs"] = json!([{"tag": "meat", "with_tags": ["light"]}]);
        }
        body
    }
}

impl Larder {
    fn is_meal(&self) -> bool {
        self.kcal > 400
    }

    fn dishes(&self, is_rated: bool, rng: &mut Rng) -> Vec<Value> {
        let count = rng.u32(self.dishes * 2 / 3..=self.dishes * 4 / 3);
        let gap = (count / self.servings.1 / rng.u32(3..=5)).max(1);
        let dish = |index: usize| {
            let mut tags = vec![self.tag];
            if self.is_meal() {
                tags.push(PROTEINS[index % PROTEINS.len()]);
                tags.extend(STARCHES.get(if index < 3 { index } else { rng.usize(..5) }));
            }
            let mut near =
                |usual: u32, percent: u32| usual * rng.u32(100 - percent..=100 + percent) / 100;
            let amounts = json!({"kcal": near(self.kcal, 35), "protein": near(self.kcal / 20, 60), "salt": near(2 * self.kcal, 60)});
            let cost = near(self.kcal / 2, 60);
            let benefit = is_rated.then(|| rng.u32(1..=10));
            json!({"cost": cost, "benefit": benefit, "min_gap": gap, "tags": tags, "amounts": amounts})
        };
        (0..count as usize).map(dish).collect()
    }
}
