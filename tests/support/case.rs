//! A problem in plain numbers, with its own statement of the rules.

use std::fmt::Write;

use menu_planner::{Benefit, Dish, InvalidProblem, Money, Problem, VariedProblem, Variety};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) cost: u64,
    pub(crate) benefit: u64,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    /// A bit for each tag. They are called `t0`, `t1` and so on.
    pub(crate) tags: u32,
}

impl Item {
    pub(crate) fn new(cost: u64, benefit: u64) -> Self {
        Self { cost, benefit, min: 0, max: None, tags: 0 }
    }

    fn tag_names(&self) -> impl Iterator<Item = String> {
        (0..u32::BITS).filter(|tag| self.tags & 1 << tag != 0).map(|tag| format!("t{tag}"))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub(crate) tag: u32,
    pub(crate) min: u32,
    pub(crate) max: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub(crate) days: u32,
    pub(crate) budget: u64,
    pub(crate) items: Vec<Item>,
    /// 0 is a day with none of the items.
    pub(crate) history: Vec<u32>,
    pub(crate) gap: Option<u32>,
    pub(crate) quotas: Vec<Quota>,
}

/// The totals of a menu, with the benefit counted in halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Score {
    pub(crate) halves: u64,
    pub(crate) cost: u64,
}

impl Score {
    /// Greater is better.
    pub(crate) fn rank(&self) -> (u64, std::cmp::Reverse<u64>) {
        (self.halves, std::cmp::Reverse(self.cost))
    }
}

impl Case {
    pub(crate) fn score(&self, menu: &[u32]) -> Score {
        let mut earlier = self.history.iter().rev().copied();
        let (mut yesterday, mut day_before) = (earlier.next(), earlier.next());
        let mut score = Score { halves: 0, cost: 0 };
        for &dish in menu {
            let item = self.items[dish as usize - 1];
            score.cost += item.cost;
            if yesterday != Some(dish) {
                score.halves += 2 * item.benefit;
            } else if day_before != Some(dish) {
                score.halves += item.benefit;
            }
            (yesterday, day_before) = (Some(dish), yesterday);
        }
        score
    }

    pub(crate) fn servings(&self, menu: &[u32]) -> Vec<u32> {
        let mut servings = vec![0; self.items.len()];
        menu.iter().for_each(|&dish| servings[dish as usize - 1] += 1);
        servings
    }

    /// On how many of the days the dish has the tag.
    pub(crate) fn tagged(&self, days: &[u32], tag: u32) -> u32 {
        days.iter().map(|&dish| self.items[dish as usize - 1].tags >> tag & 1).sum()
    }

    /// The neighbouring days that share a tag with a quota, and those that share any tag.
    pub(crate) fn clashes(&self, menu: &[u32]) -> (usize, usize) {
        let tags = |dish: &u32| dish.checked_sub(1).map_or(0, |it| self.items[it as usize].tags);
        let days: Vec<u32> = self.history.last().into_iter().chain(menu).map(tags).collect();
        let count = |among: u32| days.windows(2).filter(|it| it[0] & it[1] & among != 0).count();
        (count(self.quotas.iter().fold(0, |tags, quota| tags | 1 << quota.tag)), count(!0))
    }

    /// Whether this day's dish was cooked within the gap before it.
    pub(crate) fn is_too_soon(&self, menu: &[u32], day: usize) -> bool {
        let earlier = self.history.iter().chain(&menu[..day]).rev();
        earlier.take(self.gap.unwrap_or(1) as usize - 1).any(|&dish| dish == menu[day])
    }

    /// Whether the menu has the right length and keeps every rule. The budget is not looked at.
    pub(crate) fn keeps_rules(&self, menu: &[u32]) -> bool {
        let kept =
            |(item, count): (&Item, u32)| (item.min..=item.max.unwrap_or(count)).contains(&count);
        menu.len() == self.days as usize
            && !(0..menu.len()).any(|day| self.is_too_soon(menu, day))
            && self.quotas.iter().all(|it| (it.min..=it.max).contains(&self.tagged(menu, it.tag)))
            && self.items.iter().zip(self.servings(menu)).all(kept)
    }

    /// With every number taken as so many thousandths, and no gap, tag or quota.
    pub(crate) fn in_thousandths(&self) -> Problem {
        let dish = |item: &Item| {
            Dish::new(Money::from_thousandths(item.cost), Benefit::from_thousandths(item.benefit))
                .min_servings(item.min)
                .max_servings(item.max.unwrap_or(u32::MAX))
        };
        let dishes = self.items.iter().map(dish).collect();
        Problem::new(self.days, Money::from_thousandths(self.budget), dishes)
            .and_then(|problem| problem.with_past_days(self.past_days()))
            .expect("a valid case")
    }

    /// The same with them.
    pub(crate) fn varied(&self) -> Result<VariedProblem, InvalidProblem> {
        let mut variety = Variety::new().min_gap(self.gap.unwrap_or(1));
        for (item, number) in self.items.iter().zip(1..) {
            variety = item.tag_names().fold(variety, |variety, tag| variety.tag(number, tag));
        }
        for Quota { tag, min, max } in &self.quotas {
            variety = variety.quota(format!("t{tag}"), min..=max);
        }
        self.in_thousandths().with_variety(variety)
    }

    fn past_days(&self) -> Vec<Option<u32>> {
        self.history.iter().map(|&dish| (dish > 0).then_some(dish)).collect()
    }

    pub(crate) fn json(&self) -> Value {
        let dish = |item: &Item| {
            let mut dish = json!({"cost": item.cost, "benefit": item.benefit});
            if item.min > 0 || item.max.is_some() {
                (dish["min_servings"], dish["max_servings"]) = (json!(item.min), json!(item.max));
            }
            if item.tags != 0 {
                dish["tags"] = item.tag_names().collect();
            }
            dish
        };
        let dishes: Vec<Value> = self.items.iter().map(dish).collect();
        let mut body = json!({"days": self.days, "budget": self.budget, "dishes": dishes});
        body["history"] = json!(self.past_days());
        if self.gap.is_some() || !self.quotas.is_empty() {
            let quota = |&Quota { tag, min, max }: &Quota| json!({"tag": format!("t{tag}"), "min_servings": min, "max_servings": max});
            (body["min_gap"], body["quotas"]) =
                (json!(self.gap), self.quotas.iter().map(quota).collect());
        }
        body
    }

    pub(crate) fn judge_text(&self) -> String {
        let mut text = format!("{} {} {}\n", self.days, self.items.len(), self.budget);
        for item in &self.items {
            writeln!(text, "{} {}", item.cost, item.benefit).expect("a string takes any text");
        }
        text
    }
}
