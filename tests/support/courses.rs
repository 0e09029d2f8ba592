//! Tiny plans with courses, with their own statement of the rules.

use fastrand::Rng;
use serde_json::{Value, json};

use super::case::{Case, Demand, Item, Quota, Score, Total};

/// By day and then by course: the dishes' numbers.
pub(crate) type Menu = Vec<Vec<Vec<u32>>>;

/// Course `i` has the tag `i`, and the rules are about this one.
pub(crate) const TAG: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct CourseRule {
    /// From 0.
    day: usize,
    course: Option<usize>,
    /// `None` skips.
    demand: Option<Demand>,
}

#[derive(Clone, Debug)]
pub(crate) struct Meals {
    /// Its history and day rules are not used.
    pub(crate) case: Case,
    /// The least and the most servings of each.
    pub(crate) courses: Vec<(usize, usize)>,
    /// By course.
    pub(crate) course_gaps: Vec<Option<u32>>,
    /// By dish, or empty if none is stated.
    pub(crate) fades: Vec<u64>,
    /// Whether the dishes are sent without their benefits.
    pub(crate) is_unrated: bool,
    /// Whether a quota's minimum is rounded down in a block with closed days.
    pub(crate) rounds_down: bool,
    pub(crate) history: Menu,
    pub(crate) rules: Vec<CourseRule>,
    /// Whether the first total is.
    pub(crate) is_soft: bool,
}

impl Meals {
    /// With every rule, and with dishes that belong to both courses.
    pub(crate) fn tiny(rng: &mut Rng) -> Self {
        let (days, count) = (rng.usize(1..=3), rng.usize(1..=2));
        let item = |index: u32| Item {
            tags: if index < 2 { 1 << index } else { rng.u32(1..4) }
                | u32::from(index == 0 || rng.u8(..3) == 0) << TAG,
            gap: (rng.u8(..4) == 0).then(|| rng.u32(1..=3)),
            min: u32::from(rng.u8(..16) == 0),
            max: (rng.u8(..8) == 0).then_some(1),
            amounts: [rng.u64(..10); 8],
            ..Item::new(rng.u64(..4), rng.u64(..4))
        };
        let items: Vec<Item> = (0..5).map(item).collect();
        let member = |course: usize, rng: &mut Rng| {
            let members: Vec<u32> =
                (1..=5).filter(|&it| items[it as usize - 1].tags >> course & 1 == 1).collect();
            members[rng.usize(..members.len())]
        };
        let rule = |rng: &mut Rng| {
            let (day, course) = (rng.usize(..days), rng.usize(..count));
            let demands = [None, Some(Demand::Without(1 << TAG)), Some(Demand::With(1 << TAG))];
            let kind = rng.usize(..5);
            let demand =
                demands.get(kind).copied().unwrap_or(Some(Demand::Dish(member(course, rng))));
            CourseRule { day, course: (kind > 1 || rng.bool()).then_some(course), demand }
        };
        let rules = (0..rng.u32(..4)).map(|_| rule(rng)).collect();
        let past = |rng: &mut Rng| {
            (0..count).map(|it| Vec::from_iter(rng.bool().then(|| member(it, rng)))).collect()
        };
        let history = (0..rng.u32(..3)).map(|_| past(rng)).collect();
        let quotas = [
            Quota::apart(TAG, 1),
            Quota::apart(TAG, 2),
            Quota::new(TAG, 0, 1).per(1),
            Quota::new(TAG, 2, 3).per(3),
            Quota::new(TAG, 1, 2),
            Quota::new(TAG, 1, 3).per(2),
        ];
        let total = |rng: &mut Rng| {
            let per_days = rng.u32(..=2);
            let near = rng.u64(2..=12) * if per_days == 0 { days as u64 } else { per_days.into() };
            let amount = (rng.u8(..6) > 0).then_some(0);
            Total {
                amount,
                min: near * rng.u64(..=2) / 2,
                max: near + rng.u64(..8),
                per_days: (per_days > 0).then_some(per_days),
            }
        };
        let case = Case {
            days: days as u32,
            budget: rng.u64(..20),
            gap: [None, None, Some(1), Some(1), Some(2)][rng.usize(..5)],
            quotas: quotas.into_iter().filter(|_| rng.u8(..8) == 0).collect(),
            totals: (0..rng.u32(..3)).map(|_| total(rng)).collect(),
            items,
            ..Case::default()
        };
        let sizes = [(1, 1), (1, 1), (0, 1), (1, 2), (0, 2), (2, 2), (1, 3)];
        let courses = (0..count).map(|_| sizes[rng.usize(..sizes.len())]).collect();
        let meals = Self {
            is_soft: !case.totals.is_empty() && rng.u8(..3) == 0,
            course_gaps: (0..count).map(|_| (rng.u8(..5) == 0).then(|| rng.u32(1..=3))).collect(),
            fades: Vec::new(),
            is_unrated: rng.u8(..5) == 0,
            rounds_down: false,
            case,
            courses,
            history,
            rules,
        };
        if meals.trays(0).len().pow(days as u32) > 3000 { Self::tiny(rng) } else { meals }
    }

    /// With no soft total.
    pub(crate) fn hardened(self) -> Self {
        Self { is_soft: false, ..self }
    }

    /// With the minimums of its quotas rounded down, unless some menu `is_allowed` with them rounded up.
    pub(crate) fn as_it_holds(&self, is_allowed: impl Fn(&Menu) -> bool) -> Self {
        Self { rounds_down: !self.every_menu(100).iter().any(is_allowed), ..self.clone() }
    }

    /// The positions of the dish's courses.
    fn courses_of(&self, dish: u32) -> impl Iterator<Item = usize> {
        (0..self.courses.len()).filter(move |course| self.item(dish).tags >> course & 1 == 1)
    }

    fn size(&self, course: usize) -> usize {
        self.case.items.iter().filter(|item| item.tags >> course & 1 == 1).count()
    }

    fn stated_gap(&self, dish: u32) -> Option<u32> {
        let of_courses = self.courses_of(dish).filter_map(|course| self.course_gaps[course]).min();
        self.item(dish).gap.or(of_courses).or(self.case.gap)
    }

    fn gap(&self, dish: u32) -> u32 {
        let is_scarce = self.courses_of(dish).any(|it| self.size(it) < 2 * self.courses[it].0);
        self.stated_gap(dish).unwrap_or(if is_scarce { 1 } else { 2 })
    }

    fn fade(&self, dish: u32) -> Option<u64> {
        if let Some(&stated) = self.fades.get(dish as usize - 1) {
            return Some(stated);
        }
        let rounds =
            |it: usize| (self.case.days as usize * self.courses[it].1).div_ceil(self.size(it));
        let rounds = self.courses_of(dish).map(rounds).max().unwrap_or(1) as u64;
        self.stated_gap(dish).is_none().then_some(100 / (3 + rounds))
    }

    /// The percent that the history has taken.
    fn faded(&self, dish: u32) -> u64 {
        // Every recovery of a list of five divides this.
        const PARTS: usize = 120;
        let mut parts = 0;
        for (age, tray) in self.history.iter().rev().enumerate() {
            for course in (0..tray.len()).filter(|&it| tray[it].contains(&dish)) {
                let recovery = 2 * self.size(course).div_ceil(self.courses[course].1);
                parts += PARTS.saturating_sub(PARTS * age / recovery);
            }
        }
        self.fade(dish).unwrap_or(0) * parts as u64 / PARTS as u64
    }

    pub(crate) fn item(&self, dish: u32) -> &Item {
        &self.case.items[dish as usize - 1]
    }

    fn rules_on(&self, day: usize, course: usize) -> impl Iterator<Item = Option<Demand>> {
        let own = self
            .rules
            .iter()
            .filter(move |it| it.day == day && it.course.is_none_or(|own| own == course));
        own.map(|it| it.demand)
    }

    fn servings(&self, day: usize, course: usize) -> (usize, usize) {
        if self.rules_on(day, course).any(|it| it.is_none()) {
            (0, 0)
        } else {
            self.courses[course]
        }
    }

    /// Every way to give the courses their dishes, and with `spare` some wrong ways too.
    pub(crate) fn trays(&self, spare: usize) -> Vec<Vec<Vec<u32>>> {
        self.courses.iter().enumerate().fold(vec![Vec::new()], |trays, (course, &(_, max))| {
            let sets = (0..32)
                .map(|set: u32| Vec::from_iter((1..=5).filter(|dish| set >> (dish - 1) & 1 == 1)));
            let is_member = |&dish: &u32| spare > 0 || self.item(dish).tags >> course & 1 == 1;
            let sets = sets.filter(|set| set.len() <= max + spare && set.iter().all(is_member));
            sets.flat_map(|set| {
                trays.iter().map(move |tray| [tray.clone(), vec![set.clone()]].concat())
            })
            .collect()
        })
    }

    /// Those that keep the rules at this stretch, at any cost.
    pub(crate) fn every_menu(&self, stretch: u64) -> Vec<Menu> {
        let trays = self.trays(0);
        let mut menus = (0..self.case.days as usize).fold(vec![Menu::new()], |menus, day| {
            let trays = trays.iter().filter(|tray| self.fills(day, tray));
            trays
                .flat_map(|tray| {
                    menus.iter().map(move |menu| [menu.clone(), vec![tray.clone()]].concat())
                })
                .collect()
        });
        menus.retain(|menu| self.keeps_rules(menu, stretch));
        menus
    }

    fn fills(&self, day: usize, tray: &[Vec<u32>]) -> bool {
        tray.iter().enumerate().all(|(course, dishes)| {
            let all_have = |tags: u32, wanted| {
                dishes.iter().all(|&it| (self.item(it).tags & tags != 0) == wanted)
            };
            let (min, max) = self.servings(day, course);
            (min..=max).contains(&dishes.len())
                && all_have(1 << course, true)
                && self.rules_on(day, course).flatten().all(|demand| match demand {
                    Demand::Dish(dish) => dishes.contains(&dish),
                    Demand::With(tags) => all_have(tags, true),
                    Demand::Without(tags) => all_have(tags, false),
                })
        })
    }

    /// Each block's dishes, and how many days it lacks. Those with no open day are left out.
    pub(crate) fn blocks(&self, menu: &Menu, per_days: Option<u32>) -> Vec<(Vec<u32>, u32)> {
        let (period, days) = (per_days.unwrap_or(self.case.days), Vec::from_iter(0..menu.len()));
        let open_days = self.open_days();
        let is_open = |day: &&usize| per_days.is_none() || open_days.contains(day);
        let block = |days: &[usize]| {
            (
                days.iter().flat_map(|&day| menu[day].concat()).collect(),
                period - days.iter().filter(is_open).count() as u32,
            )
        };
        days.chunks(period as usize).map(block).filter(|it| it.1 < period).collect()
    }

    fn is_apart(&self, menu: &Menu, is_one: impl Fn(u32) -> bool, gap: u32) -> bool {
        let days = self.history.iter().chain(menu).enumerate();
        let when: Vec<usize> = days
            .flat_map(|(day, tray)| {
                tray.iter().flatten().filter(|&&it| is_one(it)).map(move |_| day)
            })
            .collect();
        when.windows(2).all(|it| it[1] < self.history.len() || it[1] - it[0] >= gap as usize)
    }

    /// Those of the dishes, and those by tag.
    pub(crate) fn keeps_gaps(&self, menu: &Menu) -> bool {
        let Case { items, quotas, .. } = &self.case;
        let is_tagged = |dish| self.case.tagged(&[dish], TAG) == 1;
        let keeps_own = |dish: u32| self.is_apart(menu, |it| it == dish, self.gap(dish));
        (1..=items.len() as u32).all(keeps_own)
            && quotas.iter().all(|quota| self.is_apart(menu, is_tagged, quota.gap.unwrap_or(0)))
    }

    pub(crate) fn open_days(&self) -> Vec<usize> {
        let is_open = |&day: &usize| (0..self.courses.len()).any(|it| self.servings(day, it).1 > 0);
        (0..self.case.days as usize).filter(is_open).collect()
    }

    pub(crate) fn keeps_rules(&self, menu: &Menu, stretch: u64) -> bool {
        let Case { items, quotas, totals, .. } = &self.case;
        let servings = self.case.servings(&menu.concat().concat());
        let keeps_dish = |(item, servings): (&Item, u32)| {
            (item.min..=item.max.unwrap_or(servings)).contains(&servings)
        };
        let keeps_quota = |quota: &Quota| {
            let period = quota.per_days.unwrap_or(self.case.days) as usize;
            let open_days = self.open_days();
            menu.chunks(period).enumerate().all(|(index, days)| {
                let open = open_days.iter().filter(|&day| day / period == index).count();
                let open = if quota.per_days.is_some() { open } else { period };
                let asked = (quota.min as usize).saturating_sub(period - days.len());
                let exact = (asked * open) as f64 / days.len() as f64;
                let least = if self.rounds_down { exact.floor() } else { exact.ceil() };
                (least as u32..=quota.max).contains(&self.case.tagged(&days.concat().concat(), TAG))
            })
        };
        let keeps_total = |(index, total): (usize, &Total)| {
            let (stretch, period) =
                (if index == 0 && self.is_soft { stretch } else { 0 }, total.per_days.unwrap_or(1));
            self.blocks(menu, total.per_days).iter().all(|(dishes, lacking)| {
                let (sum, open) = (
                    dishes.iter().map(|&it| self.item(it).weight(total.amount)).sum::<u64>(),
                    u64::from(period - lacking),
                );
                (total.min * (100 - stretch) * open..=total.max * (100 + stretch) * open)
                    .contains(&(sum * 100 * u64::from(period)))
            })
        };
        menu.iter().enumerate().all(|(day, tray)| self.fills(day, tray))
            && items.iter().zip(servings).all(keeps_dish)
            && self.keeps_gaps(menu)
            && quotas.iter().all(keeps_quota)
            && totals.iter().enumerate().all(keeps_total)
    }

    /// Its benefit is in half-thousandths.
    pub(crate) fn score(&self, menu: &Menu) -> Score {
        let dishes = menu.concat().concat();
        let counts_places = self.is_unrated && (1..=5).any(|dish| self.fade(dish).is_some());
        let earned = |(position, &dish): (usize, &u32)| {
            let earlier = dishes[..position].iter().filter(|&&it| it == dish).count() as u64;
            let full = if self.is_unrated { counts_places.into() } else { self.item(dish).benefit };
            20 * full
                * 100_u64.saturating_sub(self.faded(dish) + earlier * self.fade(dish).unwrap_or(0))
        };
        let of_day =
            |day| (0..self.courses.len()).map(|it| self.servings(day, it).1).sum::<usize>();
        let empty = (0..menu.len()).map(of_day).sum::<usize>().saturating_sub(dishes.len()) as u64;
        Score {
            halves: dishes.iter().enumerate().map(earned).sum::<u64>()
                + 2000 * empty * u64::from(counts_places),
            cost: dishes.iter().map(|&dish| self.item(dish).cost).sum(),
        }
    }

    pub(crate) fn json(&self) -> Value {
        let rules = self
            .rules
            .iter()
            .map(|it| (vec![it.day as u32 + 1], it.demand.unwrap_or(Demand::Without(0))));
        let mut body = Case { day_rules: rules.collect(), ..self.case.clone() }.json();
        for (index, rule) in self.rules.iter().enumerate() {
            body["day_rules"][index]["course"] = json!(rule.course.map(|it| format!("t{it}")));
            body["day_rules"][index]["skip"] = json!(rule.demand.is_none());
        }
        let course = |(index, (min, max)): (usize, _)| json!({"tag": format!("t{index}"), "min_servings": min, "max_servings": max, "min_gap": self.course_gaps[index]});
        body["courses"] = self.courses.iter().copied().enumerate().map(course).collect();
        for index in 0..self.case.items.len() {
            body["dishes"][index]["fade_percent"] = json!(self.fades.get(index));
            if self.is_unrated {
                body["dishes"][index]["benefit"].take();
            }
        }
        body["history"] = days_json(&self.history);
        if self.is_soft {
            body["totals"][0]["soft"] = json!(true);
            body["stretch"] = json!("everywhere");
        }
        body
    }

    /// From each serving's day and course, counted from 0, and its dish's number.
    pub(crate) fn menu(&self, servings: impl Iterator<Item = (usize, usize, u32)>) -> Menu {
        let mut menu = vec![vec![Vec::new(); self.courses.len()]; self.case.days as usize];
        servings.for_each(|(day, course, dish)| menu[day][course].push(dish));
        menu.iter_mut().flatten().for_each(|dishes| dishes.sort_unstable());
        menu
    }
}

pub(crate) fn days_json(menu: &Menu) -> Value {
    let day = |tray: &Vec<Vec<u32>>| {
        Value::from_iter(
            tray.iter().enumerate().map(|(it, dishes)| (format!("t{it}"), json!(dishes))),
        )
    };
    menu.iter().map(day).collect()
}
