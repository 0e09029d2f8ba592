//! Plans whose rules are drawn around a known menu, so that any claim can be held against it.
//!
//! They need no reference solver, and so are larger than the tiny cases. Bounds lie on either side of
//! the menu, and often touch it.

mod standards;

use fastrand::Rng;
use serde_json::{Value, json};

const COURSES: [&str; 3] = ["main", "side", "sweet"];
const TAGS: [&str; 2] = ["a", "b"];
/// The cost comes first.
const AMOUNTS: [&str; 3] = ["cost", "kcal", "salt"];

/// Which stage of the solver a plan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// One dish a day, under no rule but those on single dishes.
    Plain,
    /// And with quotas and totals on the whole plan.
    Counted,
    /// And with calendar rules.
    Calendar,
    Courses,
    /// And with a cycle, runs of days, pairs and shares. The calendar has runs and shares too.
    Standards,
}

impl Layout {
    fn has_courses(self) -> bool {
        matches!(self, Self::Courses | Self::Standards)
    }
}

/// Numbers are in thousandths.
#[derive(Clone)]
struct Recipe {
    amounts: [u64; 3],
    benefit: u64,
    tags: Vec<&'static str>,
}

/// By course: the dishes' positions. Without courses a day has one list, of one dish.
type Meal = Vec<Vec<usize>>;

struct Planting<'a> {
    layout: Layout,
    dishes: Vec<Recipe>,
    /// The least and the most servings of each.
    courses: Vec<(usize, usize)>,
    history: Vec<Meal>,
    menu: Vec<Meal>,
    /// By day. Such a day has no servings.
    closed: Vec<bool>,
    is_cycle: bool,
    rng: &'a mut Rng,
}

/// A request for `/v1/check`, whose `menu` keeps its rules and its budget.
pub(crate) fn planted(layout: Layout, rng: &mut Rng) -> Value {
    let mut planting = Planting::new(layout, rng);
    planting.cook();
    planting.request()
}

/// The same for `/v1/solve`. It may have a seed, and ask for the fewest changes to its menu with two
/// days exchanged.
pub(crate) fn with_wishes(mut body: Value, rng: &mut Rng) -> Value {
    let mut menu = body.as_object_mut().and_then(|it| it.remove("menu")).expect("it is planted");
    body["seed"] = json!(rng.bool().then(|| rng.u32(..)));
    if body.get("day_rules").is_some() && rng.u8(..4) == 0 {
        let days = menu.as_array_mut().expect("it has days");
        let other = rng.usize(..days.len());
        days.swap(0, other);
        body["previous"] = menu;
        body["fewest_changes"] = json!(true);
        body["changes_first"] = json!(false);
    }
    body
}

/// A way to draw numbers of up to `top`: small, everyday, large, nearly equal or far apart.
fn scale(top: u64, rng: &mut Rng) -> impl Fn(&mut Rng) -> u64 + use<> {
    let kind = rng.u8(..7);
    move |rng| match kind {
        0 => 1000 * rng.u64(..10),
        1 | 2 => 10 * rng.u64(50..900),
        3 => rng.u64(..4),
        4 => rng.u64(..=top),
        5 => top - rng.u64(..6),
        _ => [0, 1, rng.u64(..1_000_000), top][rng.usize(..4)],
    }
}

fn decimal(thousandths: u64) -> Value {
    json!(thousandths as f64 / 1000.0)
}

impl<'a> Planting<'a> {
    fn new(layout: Layout, rng: &'a mut Rng) -> Self {
        let sizes = [(1, 1), (1, 1), (0, 1), (1, 2), (0, 2), (2, 2)];
        let courses: Vec<(usize, usize)> = match layout {
            Layout::Courses | Layout::Standards => {
                (0..rng.u8(1..=3)).map(|_| sizes[rng.usize(..sizes.len())]).collect()
            }
            _ => vec![(1, 1)],
        };
        let scales = [1_000_000_000_000, 1_000_000_000, 1_000_000_000].map(|top| scale(top, rng));
        let benefit = scale(10_000_000_000, rng);
        let is_rated = rng.u8(..5) < 3;
        let mut dishes = Vec::new();
        for (course, &(_, most)) in courses.iter().enumerate() {
            for _ in 0..rng.usize(most + 1..=if layout.has_courses() { 5 } else { 9 }) {
                let mut tags = vec![COURSES[course]];
                tags.extend(COURSES.into_iter().filter(|_| rng.u8(..10) == 0));
                tags.extend(TAGS.into_iter().filter(|_| dishes.is_empty() || rng.u8(..3) == 0));
                let amounts = scales.each_ref().map(|draw| draw(rng));
                dishes.push(Recipe { amounts, benefit: benefit(rng) * u64::from(is_rated), tags });
                // Equal dishes take turns, which has its own code in every search.
                if rng.u8(..5) == 0 {
                    dishes.extend(dishes.last().cloned());
                }
            }
        }
        Self {
            layout,
            dishes,
            courses,
            history: Vec::new(),
            menu: Vec::new(),
            closed: Vec::new(),
            is_cycle: layout == Layout::Standards && rng.bool(),
            rng,
        }
    }

    fn has_calendar(&self) -> bool {
        matches!(self.layout, Layout::Calendar | Layout::Courses | Layout::Standards)
    }

    fn sometimes(&mut self, one_in: u8) -> bool {
        self.rng.u8(..one_in) == 0
    }

    /// Draws the history and the menu. Dishes rest for some days, as far as there are others.
    fn cook(&mut self) {
        let past = if !self.is_cycle && self.sometimes(3) { self.rng.usize(1..=3) } else { 0 };
        let days = self.rng.usize(2..=if self.layout.has_courses() { 9 } else { 14 });
        let rest = self.rng.usize(..3);
        let mut free_from = vec![0; self.dishes.len()];
        for day in 0..past + days {
            let is_closed = self.layout.has_courses() && day >= past && self.sometimes(20);
            let mut meal = Meal::new();
            for (&(least, most), tag) in self.courses.iter().zip(COURSES) {
                let is_open = |it: &usize| {
                    self.dishes[*it].tags.contains(&tag) && !meal.concat().contains(it)
                };
                let mut open: Vec<usize> = (0..self.dishes.len()).filter(is_open).collect();
                if open.len() < least {
                    self.menu.clear();
                    self.closed.clear();
                    return self.cook();
                }
                self.rng.shuffle(&mut open);
                open.sort_by_key(|&dish| free_from[dish].max(day));
                open.truncate(if is_closed { 0 } else { self.rng.usize(least..=most) });
                open.iter().for_each(|&dish| free_from[dish] = day + 1 + rest);
                meal.push(open);
            }
            self.menu.push(meal);
            self.closed.push(is_closed);
        }
        self.history = self.menu.drain(..past).collect();
        self.closed.drain(..past);
    }

    /// The widest gap that the menu keeps between servings that are `counted`, if it keeps any.
    fn gap(&self, counted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut days = Vec::new();
        for (day, meal) in self.history.iter().chain(&self.menu).enumerate() {
            days.extend(meal.iter().flatten().filter(|&&dish| counted(dish)).map(|_| day));
        }
        days.extend(days.first().filter(|_| self.is_cycle).map(|first| first + self.menu.len()));
        let pairs = days.windows(2).filter(|it| it[1] >= self.history.len());
        Some(pairs.map(|it| it[1] - it[0]).fold(4, usize::min)).filter(|&gap| gap > 0)
    }

    /// For each block with an open day: its sum, and its open days.
    fn blocks(&self, period: Option<usize>, weight: impl Fn(&Recipe) -> u64) -> Vec<(u64, u64)> {
        let sum = |meals: &[Meal]| {
            meals.iter().flatten().flatten().map(|&it| weight(&self.dishes[it])).sum()
        };
        let Some(period) = period else { return vec![(sum(&self.menu), 1)] };
        let open =
            self.closed.chunks(period).map(|days| days.iter().filter(|&&it| !it).count() as u64);
        self.menu.chunks(period).map(sum).zip(open).filter(|it| it.1 > 0).collect()
    }

    fn period(&mut self) -> Option<usize> {
        [None, Some(1), Some(1), Some(2), Some(3)][self.rng.usize(..5)]
            .filter(|_| self.has_calendar())
    }

    /// A lower bound, an upper one or both, at or near these.
    fn around(&mut self, least: u64, most: u64) -> [Option<u64>; 2] {
        let mut slack = || [0, 0, 1, most / 10][self.rng.usize(..4)];
        let both = [Some(least.saturating_sub(slack())), Some(most.max(least) + slack())];
        [[both[0], None], [None, both[1]], both][self.rng.usize(..3)]
    }

    fn total(&mut self) -> Value {
        let amount = self.rng.usize(..AMOUNTS.len());
        let period = self.period();
        let blocks = self.blocks(period, |dish| dish.amounts[amount]);
        let whole = period.unwrap_or(1) as u64;
        let least = blocks.iter().map(|(sum, open)| sum * whole / open).min();
        let most = blocks.iter().map(|(sum, open)| (sum * whole).div_ceil(*open)).max();
        let [min, max] =
            self.around(least.unwrap_or(0), most.unwrap_or(0)).map(|it| it.map(decimal));
        json!({"amount": AMOUNTS[amount], "min": min, "max": max, "per_days": period, "soft": self.sometimes(8)})
    }

    fn quota(&mut self) -> Value {
        let tag = TAGS[self.rng.usize(..TAGS.len())];
        if let Some(gap) = self.gap(|dish| self.dishes[dish].tags.contains(&tag))
            && self.has_calendar()
            && self.sometimes(2)
        {
            return json!({"tag": tag, "min_gap": gap});
        }
        let period = self.period();
        let blocks = self.blocks(period, |dish| dish.tags.contains(&tag).into());
        // The days of each block, of which a short last one lacks some.
        let lengths =
            self.closed.chunks(period.unwrap_or(usize::MAX)).filter(|days| days.contains(&false));
        let most_asked = |(&(count, open), days): (&(u64, u64), &[bool])| match period {
            Some(period) => count * days.len() as u64 / open + (period - days.len()) as u64,
            None => count,
        };
        let least = blocks.iter().zip(lengths).map(most_asked).min();
        let most = blocks.iter().map(|block| block.0).max();
        let [min, max] = self.around(least.unwrap_or(0), most.unwrap_or(0));
        json!({"tag": tag, "min_servings": min, "max_servings": max, "per_days": period})
    }

    /// `None` if the menu does not keep the rule that was drawn.
    fn day_rule(&mut self) -> Option<Value> {
        let day = self.rng.usize(..self.menu.len());
        let course = self.rng.usize(..self.courses.len());
        let tag = TAGS[self.rng.usize(..TAGS.len())];
        let served = &self.menu[day][course];
        let tagged = served.iter().filter(|&&dish| self.dishes[dish].tags.contains(&tag)).count();
        let (field, value) = match self.rng.u8(..5) {
            3 => {
                let other =
                    Some(self.rng.usize(..self.dishes.len())).filter(|it| !served.contains(it));
                ("without_dishes", json!([other? + 1]))
            }
            4 if self.layout.has_courses() => ("min_servings", json!(served.len())),
            0 => ("dish", json!(self.rng.choice(served)? + 1)),
            _ if tagged == 0 => ("without_tags", json!([tag])),
            _ if tagged == served.len() => ("with_tags", json!([tag])),
            _ => return None,
        };
        let course = (self.layout.has_courses()).then_some(COURSES[course]);
        Some(json!({"days": [day + 1], "course": course, field: value}))
    }

    fn dish(&mut self, dish: usize) -> Value {
        let servings =
            self.menu.iter().flatten().flatten().filter(|&&it| it == dish).count() as u64;
        let [min, max] =
            if self.sometimes(6) { self.around(servings, servings) } else { [None; 2] };
        let gap = self.gap(|it| it == dish).filter(|_| self.has_calendar() && self.sometimes(5));
        let Recipe { amounts, benefit, tags } = &self.dishes[dish];
        let [cost, kcal, salt] = amounts.map(decimal);
        json!({"cost": cost, "benefit": decimal(*benefit), "tags": tags, "amounts": {"kcal": kcal, "salt": salt},
            "min_servings": min, "max_servings": max, "min_gap": gap})
    }

    fn days(&self, meals: &[Meal]) -> Value {
        let numbers = |dishes: &Vec<usize>| Value::from_iter(dishes.iter().map(|it| it + 1));
        let day = |meal: &Meal| match self.layout {
            Layout::Courses | Layout::Standards => {
                COURSES.into_iter().zip(meal.iter().map(numbers)).collect()
            }
            _ => json!(meal[0][0] + 1),
        };
        meals.iter().map(day).collect()
    }

    fn request(&mut self) -> Value {
        let mut dishes: Vec<Value> = (0..self.dishes.len()).map(|dish| self.dish(dish)).collect();
        let gap = (0..dishes.len()).filter_map(|dish| self.gap(|it| it == dish)).min();
        let is_unrated = self.dishes.iter().all(|it| it.benefit == 0) && self.sometimes(2);
        if is_unrated {
            dishes.iter_mut().for_each(|dish| _ = dish["benefit"].take());
        }
        let mut body = json!({"days": self.menu.len(), "dishes": dishes, "min_gap": gap,
            "history": self.days(&self.history), "menu": self.days(&self.menu)});
        if self.layout == Layout::Plain || self.sometimes(2) {
            let cost = self.blocks(None, |dish| dish.amounts[0])[0].0;
            body["budget"] = decimal(cost + [0, 1, cost / 10][self.rng.usize(..3)]);
        }
        if self.layout != Layout::Plain {
            body["totals"] = (0..self.rng.u8(1..=3)).map(|_| self.total()).collect();
            body["quotas"] = (0..self.rng.u8(..3)).map(|_| self.quota()).collect();
        }
        if self.has_calendar() {
            let mut rules: Vec<Value> =
                (0..self.rng.u8(..4)).filter_map(|_| self.day_rule()).collect();
            let closed = (1..).zip(&self.closed).filter(|it| *it.1);
            rules.extend(closed.map(|(day, _): (u32, _)| json!({"days": [day], "skip": true})));
            body["day_rules"] = json!(rules);
            if self.sometimes(3) {
                body["fade_percent"] = json!(self.rng.u8(..=100));
                body["dishes"][0]["fade_percent"] = json!(self.rng.u8(..=100));
            }
        }
        if matches!(self.layout, Layout::Calendar | Layout::Standards) {
            self.add_standards(&mut body);
        }
        if self.layout.has_courses() {
            let course =
                |(&(min, max), tag)| json!({"tag": tag, "min_servings": min, "max_servings": max});
            body["courses"] = self.courses.iter().zip(COURSES).map(course).collect();
            // The dishes then have the default gap and fade, unless their course states a gap.
            if gap > Some(1) && self.sometimes(2) {
                body["courses"][0]["min_gap"] = json!(self.rng.bool().then_some(gap));
                body["min_gap"].take();
            }
        }
        body
    }
}
