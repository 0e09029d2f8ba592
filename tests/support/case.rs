//! A problem in plain numbers, with its own statement of the rules.

use std::fmt::Write;

use menu_planner::{Amount, Benefit, Dish, InvalidProblem, Money, Problem, VariedProblem, Variety};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) cost: u64,
    pub(crate) benefit: u64,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
    /// A bit for each tag. They are called `t0`, `t1` and so on.
    pub(crate) tags: u32,
    pub(crate) gap: Option<u32>,
    /// They are called `a0`, `a1` and so on.
    pub(crate) amounts: [u64; 8],
}

impl Item {
    pub(crate) fn new(cost: u64, benefit: u64) -> Self {
        Self { cost, benefit, min: 0, max: None, tags: 0, gap: None, amounts: [0; 8] }
    }

    pub(crate) fn weight(&self, amount: Option<usize>) -> u64 {
        amount.map_or(self.cost, |amount| self.amounts[amount])
    }
}

fn tag_names(tags: u32) -> impl Iterator<Item = String> {
    (0..u32::BITS).filter(move |tag| tags & 1 << tag != 0).map(|tag| format!("t{tag}"))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub(crate) tag: u32,
    pub(crate) min: u32,
    pub(crate) max: u32,
    pub(crate) per_days: Option<u32>,
    /// A quota that has one has no numbers.
    pub(crate) gap: Option<u32>,
}

impl Quota {
    pub(crate) fn new(tag: u32, min: u32, max: u32) -> Self {
        Self { tag, min, max, per_days: None, gap: None }
    }

    pub(crate) fn per(self, days: u32) -> Self {
        Self { per_days: Some(days), ..self }
    }

    pub(crate) fn apart(tag: u32, gap: u32) -> Self {
        Self { gap: Some(gap), ..Self::new(tag, 0, u32::MAX) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Total {
    /// `None` is the cost.
    pub(crate) amount: Option<usize>,
    pub(crate) min: u64,
    pub(crate) max: u64,
    pub(crate) per_days: Option<u32>,
}

impl Total {
    pub(crate) fn name(&self) -> String {
        self.amount.map_or("cost".to_owned(), |amount| format!("a{amount}"))
    }
}

/// What the dish of some days must be. Tags are as bits.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    Dish(u32),
    With(u32),
    Without(u32),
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
    pub(crate) totals: Vec<Total>,
    /// Days count from 1.
    pub(crate) day_rules: Vec<(Vec<u32>, Demand)>,
    /// As the history.
    pub(crate) previous: Vec<u32>,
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
        let gap = self.items[menu[day] as usize - 1].gap.or(self.gap);
        earlier.take(gap.unwrap_or(1) as usize - 1).any(|&dish| dish == menu[day])
    }

    /// Whether some day rule forbids this day's dish.
    pub(crate) fn is_forbidden(&self, menu: &[u32], day: usize) -> bool {
        let tags = self.items[menu[day] as usize - 1].tags;
        self.day_rules.iter().filter(|rule| rule.0.contains(&(day as u32 + 1))).any(|rule| {
            match rule.1 {
                Demand::Dish(dish) => menu[day] != dish,
                Demand::With(wanted) => tags & wanted == 0,
                Demand::Without(banned) => tags & banned != 0,
            }
        })
    }

    /// The code of each way in which the menu breaks a quota.
    pub(crate) fn breaches(
        &self,
        menu: &[u32],
        quota: &Quota,
    ) -> impl Iterator<Item = &'static str> {
        let period = quota.per_days.unwrap_or(self.days);
        let blocks = menu.chunks(period as usize).filter_map(move |block| {
            match self.tagged(block, quota.tag) {
                servings if servings + period - (block.len() as u32) < quota.min => {
                    Some("below_quota")
                }
                servings => (servings > quota.max).then_some("above_quota"),
            }
        });
        let has_tag = |&dish: &u32| dish > 0 && self.tagged(&[dish], quota.tag) == 1;
        let is_too_soon = |gap: u32| {
            let earlier =
                |day: usize| self.history.iter().chain(&menu[..day]).rev().take(gap as usize - 1);
            (0..menu.len()).any(|day| has_tag(&menu[day]) && earlier(day).any(has_tag))
        };
        blocks.chain(quota.gap.is_some_and(is_too_soon).then_some("tag_too_soon"))
    }

    /// The code of each way in which the menu misses a total.
    pub(crate) fn misses(&self, menu: &[u32], total: &Total) -> impl Iterator<Item = &'static str> {
        let period = total.per_days.unwrap_or(self.days);
        menu.chunks(period as usize).filter_map(move |block| {
            let weights =
                block.iter().map(|&dish| self.items[dish as usize - 1].weight(total.amount));
            let sum = u128::from(weights.sum::<u64>()) * u128::from(period);
            let [min, max] = [total.min, total.max].map(|it| u128::from(it) * block.len() as u128);
            (sum < min).then_some("below_total").or((sum > max).then_some("above_total"))
        })
    }

    /// Whether the menu has the right length and keeps every rule. The budget is not looked at.
    pub(crate) fn keeps_rules(&self, menu: &[u32]) -> bool {
        let is_kept = |(item, dish): (&Item, u32)| {
            let servings = menu.iter().filter(|&&cooked| cooked == dish).count() as u32;
            (item.min..=item.max.unwrap_or(servings)).contains(&servings)
        };
        menu.len() == self.days as usize
            && self
                .items
                .iter()
                .zip(1..)
                .filter(|(it, _)| it.min > 0 || it.max.is_some())
                .all(is_kept)
            && !(0..menu.len())
                .any(|day| self.is_too_soon(menu, day) || self.is_forbidden(menu, day))
            && self.quotas.iter().all(|it| self.breaches(menu, it).next().is_none())
            && self.totals.iter().all(|it| self.misses(menu, it).next().is_none())
    }

    /// With every number taken as thousandths, and no gap, tag or quota.
    pub(crate) fn in_thousandths(&self) -> Problem {
        let dish = |item: &Item| {
            Dish::new(Money::from_thousandths(item.cost), Benefit::from_thousandths(item.benefit))
                .min_servings(item.min)
                .max_servings(item.max.unwrap_or(u32::MAX))
        };
        let dishes = self.items.iter().map(dish).collect();
        Problem::new(self.days, Money::from_thousandths(self.budget), dishes)
            .and_then(|problem| problem.with_past_days(or_none(&self.history)))
            .expect("a valid case")
    }

    /// The same with them.
    pub(crate) fn varied(&self) -> Result<VariedProblem, InvalidProblem> {
        let mut variety =
            Variety::new().min_gap(self.gap.unwrap_or(1)).previous(or_none(&self.previous));
        for (item, number) in self.items.iter().zip(1..) {
            variety = tag_names(item.tags).fold(variety, |variety, tag| variety.tag(number, tag));
            variety = item.gap.into_iter().fold(variety, |it, gap| it.dish_gap(number, gap));
        }
        for &Quota { tag, min, max, per_days, gap } in &self.quotas {
            variety = match (format!("t{tag}"), per_days, gap) {
                (tag, _, Some(gap)) => variety.tag_gap(tag, gap),
                (tag, Some(days), _) => variety.quota_per(tag, min..=max, days),
                (tag, ..) => variety.quota(tag, min..=max),
            };
        }
        for total in &self.totals {
            let sum = Amount::from_thousandths(total.min)..=Amount::from_thousandths(total.max);
            variety = match total.per_days {
                Some(days) => variety.total_per(total.name(), sum, days),
                None => variety.total(total.name(), sum),
            };
            if total.amount.is_some() {
                for (item, number) in self.items.iter().zip(1..) {
                    let amount = Amount::from_thousandths(item.weight(total.amount));
                    variety = variety.amount(number, &total.name(), amount);
                }
            }
        }
        for (days, demand) in self.day_rules.iter().cloned() {
            variety = match demand {
                Demand::Dish(dish) => variety.day_dish(days, dish),
                Demand::With(tags) => variety.day_with_tags(days, tag_names(tags)),
                Demand::Without(tags) => variety.day_without_tags(days, tag_names(tags)),
            };
        }
        self.in_thousandths().with_variety(variety)
    }

    pub(crate) fn json(&self) -> Value {
        let dish = |item: &Item| {
            let mut dish = json!({"cost": item.cost, "benefit": item.benefit});
            if item.min > 0 || item.max.is_some() {
                (dish["min_servings"], dish["max_servings"]) = (json!(item.min), json!(item.max));
            }
            if item.tags != 0 {
                dish["tags"] = tag_names(item.tags).collect();
            }
            for total in self.totals.iter().filter(|total| total.amount.is_some()) {
                dish["amounts"][total.name()] = json!(item.weight(total.amount));
            }
            if let Some(gap) = item.gap {
                dish["min_gap"] = json!(gap);
            }
            dish
        };
        let dishes: Vec<Value> = self.items.iter().map(dish).collect();
        let mut body = json!({"days": self.days, "budget": self.budget, "dishes": dishes});
        body["history"] = json!(or_none(&self.history));
        if self.gap.is_some() || !self.quotas.is_empty() {
            let quota = |&Quota { tag, min, max, per_days, gap }: &Quota| {
                let tag = format!("t{tag}");
                match (gap, per_days) {
                    (Some(gap), _) => json!({"tag": tag, "min_gap": gap}),
                    (_, Some(days)) => {
                        json!({"tag": tag, "min_servings": min, "max_servings": max, "per_days": days})
                    }
                    _ => json!({"tag": tag, "min_servings": min, "max_servings": max}),
                }
            };
            (body["min_gap"], body["quotas"]) =
                (json!(self.gap), self.quotas.iter().map(quota).collect());
        }
        let rule = |(days, demand): &(Vec<u32>, Demand)| match *demand {
            Demand::Dish(dish) => json!({"days": days, "dish": dish}),
            Demand::With(tags) => {
                json!({"days": days, "with_tags": Vec::from_iter(tag_names(tags))})
            }
            Demand::Without(tags) => {
                json!({"days": days, "without_tags": Vec::from_iter(tag_names(tags))})
            }
        };
        let total = |it: &Total| json!({"amount": it.name(), "min": it.min, "max": it.max, "per_days": it.per_days});
        if !self.totals.is_empty() {
            body["totals"] = self.totals.iter().map(total).collect();
        }
        if !self.previous.is_empty() {
            body["previous"] = json!(or_none(&self.previous));
        }
        if !self.day_rules.is_empty() {
            body["day_rules"] = self.day_rules.iter().map(rule).collect();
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

fn or_none(days: &[u32]) -> Vec<Option<u32>> {
    days.iter().map(|&dish| (dish > 0).then_some(dish)).collect()
}
