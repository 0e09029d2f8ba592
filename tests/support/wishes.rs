//! Tiny plans with a fade, an edit, a sparing stretch and the day rules on dishes and servings, with
//! their own statement of which menu is best.

use fastrand::Rng;
use serde_json::{Value, json};

use super::case::{Case, Total};
use super::courses::{Meals, Menu, days_json};
use super::standards::Standards;

#[derive(Clone, Debug)]
pub(crate) struct Wishes {
    /// With the hard rules.
    pub(crate) meals: Meals,
    /// Whether it is sent without courses. It then has one, of one serving.
    is_plain: bool,
    /// `None` for a free day.
    previous: Option<Vec<Option<Vec<Vec<u32>>>>>,
    soft: Vec<Total>,
    spares: bool,
    changes_first: bool,
    /// A day, a course and a dish.
    ban: Option<(usize, usize, u32)>,
    /// A day, a course and its least servings.
    demand: Option<(usize, usize, usize)>,
    seed: Option<u32>,
    standards: Standards,
}

/// The least is the best.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// The changes, if they come first.
    first: Option<usize>,
    /// The percent for all, for each total, and whether each block is stretched.
    pub(crate) stretches: Vec<u64>,
    pub(crate) changes: Option<usize>,
    /// In half-thousandths, negated.
    pub(crate) loss: i64,
    pub(crate) cost: u64,
}

impl Wishes {
    pub(crate) fn tiny(rng: &mut Rng) -> Self {
        let mut meals = Meals::tiny(rng).hardened();
        meals.case.budget *= 2;
        let is_plain = rng.u8(..3) == 0;
        if is_plain {
            meals.courses = vec![(1, 1)];
            meals.course_gaps = vec![None];
            meals.is_unrated = false;
            meals.rules.clear();
            meals.history = (0..rng.u32(..3)).map(|_| vec![vec![rng.u32(1..=5)]]).collect();
            meals.case.days = rng.u32(1..=4);
            meals.case.gap = Some(rng.u32(1..=2));
            meals.case.items.iter_mut().for_each(|item| item.tags |= 1);
        }
        // Equal dishes take turns.
        if rng.u8(..3) == 0 {
            meals.case.items[4] = meals.case.items[3];
            meals.rules.clear();
        }
        let days = meals.case.days as usize;
        let courses = meals.courses.len();
        let usual = [0, 10, 35, 50, 100][rng.usize(..5)];
        let fade = |rng: &mut Rng| if rng.u8(..5) == 0 { rng.u64(..=100) } else { usual };
        meals.fades = (0..5 * rng.usize(..2)).map(|_| fade(rng)).collect();
        let trays = meals.trays(rng.usize(..2) * usize::from(!is_plain));
        let trays = Vec::from_iter(trays.into_iter().filter(|it| !is_plain || it[0].len() == 1));
        let day = |rng: &mut Rng| rng.choice(&trays).cloned().filter(|_| rng.u8(..6) > 0);
        let total = |rng: &mut Rng| {
            let min = rng.u64(..12);
            let amount = rng.bool().then_some(0);
            Total { amount, min, max: min + rng.u64(..3), per_days: Some(rng.u32(1..=2)) }
        };
        Self {
            previous: rng.bool().then(|| (0..rng.usize(1..=days)).map(|_| day(rng)).collect()),
            soft: (0..rng.usize(..4).saturating_sub(1)).map(|_| total(rng)).collect(),
            spares: rng.u8(..4) > 0,
            changes_first: rng.bool(),
            ban: rng.bool().then(|| (rng.usize(..days), rng.usize(..courses), rng.u32(1..=5))),
            demand: (!is_plain && rng.u8(..4) == 0)
                .then(|| (rng.usize(..days), rng.usize(..courses), rng.usize(1..=2))),
            seed: rng.bool().then(|| rng.u32(..)),
            standards: Standards::default(),
            is_plain,
            meals,
        }
    }

    /// With the rules of standards too.
    pub(crate) fn tiny_to_standards(rng: &mut Rng) -> Self {
        let mut wishes = Self::tiny(rng);
        wishes.standards = Standards::tiny(&mut wishes.meals, !wishes.is_plain, rng);
        wishes
    }

    /// Whether the menu keeps the hard rules that `meals` does not know, at any cost.
    fn allows(&self, menu: &Menu) -> bool {
        self.ban.is_none_or(|(day, course, dish)| !menu[day][course].contains(&dish))
            && self.demand.is_none_or(|(day, course, least)| menu[day][course].len() >= least)
            && self.standards.are_kept_by(&self.meals, menu)
    }

    /// With the minimums of its quotas rounded down, if no menu keeps them rounded up.
    pub(crate) fn as_it_holds(&self) -> Self {
        let is_allowed = |menu: &Menu| {
            self.allows(menu) && self.soft.iter().all(|total| self.percents(menu, total).is_some())
        };
        Self { meals: self.meals.as_it_holds(is_allowed), ..self.clone() }
    }

    /// `None` if no menu keeps the rules and the budget at any stretch.
    pub(crate) fn best(&self) -> Option<Rank> {
        self.meals.every_menu(0).iter().filter_map(|menu| self.rank(menu)).min()
    }

    /// Of a menu that keeps the rules of `meals`. `None` if it breaks another.
    pub(crate) fn rank(&self, menu: &Menu) -> Option<Rank> {
        let cost = self.meals.score(menu).cost;
        let percents = self.soft.iter().map(|total| self.percents(menu, total));
        let percents: Vec<Vec<u64>> = percents.collect::<Option<_>>()?;
        if !self.allows(menu) || cost > self.meals.case.budget {
            return None;
        }
        let most = |percents: &Vec<u64>| percents.iter().copied().max().unwrap_or(0);
        let mut stretches = Vec::from_iter(percents.iter().map(most).max());
        if self.spares {
            stretches.extend(percents.iter().map(most));
            stretches.extend(percents.iter().flatten().map(|&percent| percent.min(1)));
        }
        let changes = self.changes(menu);
        let first = changes.filter(|_| self.changes_first);
        Some(Rank { first, stretches, changes, loss: -(self.gain(menu) as i64), cost })
    }

    /// By block.
    fn percents(&self, menu: &Menu, total: &Total) -> Option<Vec<u64>> {
        let period = u64::from(total.per_days?);
        let percent = |(dishes, lacking): (Vec<u32>, u32)| {
            let sum: u64 = dishes.iter().map(|&it| self.meals.item(it).weight(total.amount)).sum();
            let open = period - u64::from(lacking);
            let allowed = |it: u64| total.min * (100 - it) * open..=total.max * (100 + it) * open;
            (0..=100).find(|&it| allowed(it).contains(&(sum * 100 * period)))
        };
        self.meals.blocks(menu, total.per_days).into_iter().map(percent).collect()
    }

    fn changes(&self, menu: &Menu) -> Option<usize> {
        let days = self.previous.as_ref()?.iter().zip(menu);
        let courses = days.flat_map(|(old, new)| old.iter().flatten().zip(new));
        let beyond =
            |own: &[u32], other: &[u32]| own.iter().filter(|it| !other.contains(it)).count();
        Some(courses.map(|(old, new)| beyond(old, new).max(beyond(new, old))).sum())
    }

    fn gain(&self, menu: &Menu) -> u64 {
        if self.is_plain && self.meals.fades.is_empty() {
            let case =
                Case { history: self.meals.history.concat().concat(), ..self.meals.case.clone() };
            return 1000 * case.score(&menu.concat().concat()).halves;
        }
        self.meals.score(menu).halves
    }

    pub(crate) fn json(&self) -> Value {
        let mut meals = self.meals.clone();
        meals.case.totals.extend(&self.soft);
        let mut body = meals.json();
        for index in self.meals.case.totals.len()..meals.case.totals.len() {
            body["totals"][index]["soft"] = json!(true);
        }
        let course = |index: usize| (!self.is_plain).then(|| format!("t{index}"));
        let mut rules = body["day_rules"].as_array().cloned().unwrap_or_default();
        rules.extend(self.ban.map(|(day, index, dish)| json!({"days": [day + 1], "course": course(index), "without_dishes": [dish]})));
        rules.extend(self.demand.map(|(day, index, least)| json!({"days": [day + 1], "course": course(index), "min_servings": least})));
        body["day_rules"] = json!(rules);
        let day = |tray: &Vec<Vec<u32>>| match self.is_plain {
            true => json!(tray[0][0]),
            false => days_json(&vec![tray.clone()])[0].take(),
        };
        body["history"] = self.meals.history.iter().map(day).collect();
        if let Some(previous) = &self.previous {
            body["previous"] = previous.iter().map(|it| json!(it.as_ref().map(day))).collect();
            body["fewest_changes"] = json!(true);
            body["changes_first"] = json!((!self.changes_first).then_some(false));
        }
        if self.is_plain {
            body["courses"] = Value::Null;
        }
        body["stretch"] = json!((!self.spares && !self.soft.is_empty()).then_some("everywhere"));
        body["seed"] = json!(self.seed);
        self.standards.add_to(&mut body, &self.meals);
        body
    }
}
