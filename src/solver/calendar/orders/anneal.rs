//! Simulated annealing, which changes dishes as well as days. It finds good menus where few of the
//! tree's servings have an order.
//!
//! Money, each quota and broken rules have prices, which rise while they are exceeded and fall
//! while they are not. So giving up a scarce serving refunds about what it is worth, and the search
//! can pass through menus that leave it unused on the way to a better place for it.

use fastrand::Rng;

use super::tally::Tally;
use super::timetable;
use crate::model::{DishId, Problem};
use crate::solver::calendar::offer::Kinds;
use crate::solver::knapsack::{Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::order::{Change, Penalty, Timetable, exponential};
use crate::solver::servings::worth;

// All are tuned, on terms and years. Temperatures are in the usual difference between two gains.
const HOTTEST: f64 = 0.07;
/// How often the temperature halves.
const HALVINGS: f64 = 4.0;
/// Until there is a menu, the temperature is at least this part of the price of a broken rule.
const STIRRING: f64 = 0.15;
/// What is tried for each day in a sweep.
const EXCHANGES: usize = 4;
const REPLACEMENTS: usize = 16;
/// After a sweep, the factors on the price of money and of a broken rule, if kept and if exceeded.
const MONEY_RATES: [f64; 2] = [0.996, 1.004];
const RULE_RATES: [f64; 2] = [0.95, 1.025];
/// Money is dearer by this part for each usual difference in cost that the menu is over budget.
const STIFFNESS: f64 = 0.04;
/// A quota's price moves by this part of the temperature for each serving that the menu is off by.
const QUOTA_RATE: f64 = 0.05;
/// A quota counts as exceeded by so much when it is just met, so that its price keeps it on the
/// brink.
const BRINK: f64 = 0.1;

pub(crate) struct Annealer<'a> {
    problem: &'a Problem,
    /// Those worth cooking.
    dishes: &'a [DishId],
    timetable: Timetable<'a, Tally<'a>>,
    rng: Rng,
    /// By dish.
    servings: Vec<i64>,
    /// How many servings the dishes' own limits are missed by.
    outside: i64,
    /// Before the repeat rule.
    total: Worth,
    budget: i64,
    /// The usual difference between two dishes' gains, and between their costs.
    usual: [f64; 2],
    temperature: f64,
    money: f64,
    rule: f64,
    /// By quota: the servings that its blocks allow together, and its price.
    quotas: Vec<(Span, f64)>,
}

impl<'a> Annealer<'a> {
    /// Starts from any dishes that the days allow.
    pub(crate) fn new(
        problem: &'a Problem,
        kinds: &'a Kinds,
        dishes: &'a [DishId],
        budget: i64,
        seed: u32,
    ) -> Self {
        let mut rng = Rng::with_seed(seed.into());
        let any_allowed = |day: usize| {
            let mut from_any =
                dishes[rng.u32(..dishes.len() as u32) as usize..].iter().chain(dishes);
            *from_any.find(|&&dish| kinds.of_dish(dish).days[day]).unwrap_or(&dishes[0])
        };
        let menu: Vec<DishId> = (0..problem.days as usize).map(any_allowed).collect();
        let (mut servings, mut total) = (vec![0; problem.dishes.len()], Worth::default());
        for &dish in &menu {
            servings[dish.index()] += 1;
            total += each(problem, dish);
        }
        let usual = |part: fn(Worth) -> i64| {
            spread(dishes.iter().map(|&it| part(each(problem, it))).collect())
        };
        let usual = [usual(|it| it.gain), usual(|it| it.cost)];
        let quotas = problem.rules.quotas.iter().map(|quota| {
            let ends =
                quota.blocks(problem.days).map(|it| (it.min, it.max.min(it.days.len() as i64 + 1)));
            let (least, most) = ends.fold((0, 0), |sums, (min, max)| (sums.0 + min, sums.1 + max));
            (Span { least, most }, 0.0)
        });
        Self {
            problem,
            dishes,
            timetable: timetable(problem, kinds, &menu),
            rng,
            outside: problem
                .dishes()
                .map(|(it, _)| limits(problem, it).distance(servings[it.index()]))
                .sum(),
            servings,
            total,
            budget,
            usual,
            temperature: 0.0,
            money: usual[0] / usual[1],
            rule: usual[0],
            quotas: quotas.collect(),
        }
    }

    /// Over about so many steps. `offer` is shown menus that keep all rules and the budget, with
    /// their worth.
    pub(crate) fn cool(
        mut self,
        steps: u64,
        meter: &mut Meter,
        mut offer: impl FnMut(Worth, &[DishId]),
    ) -> Result<(), Halt> {
        meter.spend(30 * (self.problem.days as usize + self.problem.dishes.len()))?;
        let (change, mut spent, mut has_menu) = (&mut Vec::new(), 0, false);
        while spent < steps {
            // Each halving is a straight line, which takes only the four basic operations.
            let progress = HALVINGS * spent as f64 / steps as f64;
            let cooled = HOTTEST / f64::from(1 << progress as u32) * (1.0 - progress.fract() / 2.0);
            let stirred = if has_menu { 0.0 } else { STIRRING * self.rule };
            self.temperature = (cooled * self.usual[0]).max(stirred);
            for day in 0..self.problem.days as usize {
                self.visit(day, change);
                has_menu |= self.keeps_rules();
                if self.keeps_rules() && self.total.cost <= self.budget {
                    let gain = self.total.gain - self.timetable.penalty().loss;
                    offer(Worth { gain, ..self.total }, self.timetable.menu());
                }
                let taken = self.timetable.take_steps();
                spent += taken as u64;
                meter.spend(taken)?;
            }
            self.adapt_prices();
        }
        Ok(())
    }

    fn keeps_rules(&self) -> bool {
        self.timetable.penalty().violations == 0 && self.outside == 0
    }

    /// Accepts a penalty whose price is at most `slack` above the present one's.
    fn within(&self, slack: f64) -> impl FnOnce(Penalty) -> bool + use<> {
        let (now, rule) = (self.timetable.penalty(), self.rule);
        move |new| {
            rule * f64::from(new.violations - now.violations) + (new.loss - now.loss) as f64
                <= slack
        }
    }

    fn visit(&mut self, day: usize, change: &mut Change) {
        let is_at_fault = self.timetable.is_at_fault(day);
        for _ in 0..EXCHANGES {
            let slack = self.temperature * exponential(&mut self.rng);
            let (may_break, is_wanted) = (is_at_fault || slack > self.rule, self.within(slack));
            self.timetable.try_exchange(day, change, may_break, &mut self.rng, is_wanted);
        }
        for _ in 0..REPLACEMENTS {
            // A dish that is on the menu is likelier to be a good one.
            let from = if self.rng.bool() { self.timetable.menu() } else { self.dishes };
            let (old, new) =
                (self.timetable.menu()[day], from[self.rng.u32(..from.len() as u32) as usize]);
            let more = each(self.problem, new) - each(self.problem, old);
            let outside = self.further_outside(old, -1) + self.further_outside(new, 1);
            let over = (self.total.cost - self.budget) as f64 + more.cost as f64 / 2.0;
            let money = self.money * (1.0 + STIFFNESS * over / self.usual[1]).max(0.0);
            let price = money * more.cost as f64 + self.rule * outside as f64 + self.price(new)
                - self.price(old);
            let slack = more.gain as f64 - price + self.temperature * exponential(&mut self.rng);
            let is_wanted = self.within(slack);
            if self.timetable.try_dish(day, new, slack >= 0.0 || is_at_fault, is_wanted) {
                (self.total, self.outside) = (self.total + more, self.outside + outside);
                self.servings[old.index()] -= 1;
                self.servings[new.index()] += 1;
            }
        }
    }

    fn further_outside(&self, dish: DishId, more: i64) -> i64 {
        let (limits, servings) = (limits(self.problem, dish), self.servings[dish.index()]);
        limits.distance(servings + more) - limits.distance(servings)
    }

    /// Of the quotas that count the dish.
    fn price(&self, dish: DishId) -> f64 {
        super::tally::ones(self.problem.counts_for(dish)).map(|quota| self.quotas[quota].1).sum()
    }

    fn adapt_prices(&mut self) {
        let scaled = |price: f64, rates: [f64; 2], is_exceeded: bool, usual: f64| {
            (price * rates[usize::from(is_exceeded)]).clamp(usual * 1e-6, usual * 1e15)
        };
        let [gain, cost] = self.usual;
        self.money = scaled(self.money, MONEY_RATES, self.total.cost > self.budget, gain / cost);
        self.rule = scaled(self.rule, RULE_RATES, !self.keeps_rules(), gain);
        for (index, (span, price)) in self.quotas.iter_mut().enumerate() {
            let counted =
                self.timetable.menu().iter().map(|&it| self.problem.counts_for(it) >> index & 1);
            let servings = i64::from(counted.sum::<u32>());
            let step = |excess: f64| QUOTA_RATE * self.temperature * excess.clamp(-3.0, 3.0);
            let too_many = price.max(0.0) + step((servings - span.most) as f64 + BRINK);
            let too_few = price.min(0.0) + step((servings - span.least) as f64 - BRINK);
            *price = too_many.max(0.0) + too_few.min(0.0);
        }
    }
}

fn each(problem: &Problem, dish: DishId) -> Worth {
    worth(problem.dish(dish), 1, 2)
}

fn limits(problem: &Problem, dish: DishId) -> Span {
    let dish = problem.dish(dish);
    Span { least: dish.min_servings.into(), most: dish.max_servings.into() }
}

/// The range of the middle half of the distinct values, which no outlier moves. It is at least 1.
fn spread(mut values: Vec<i64>) -> f64 {
    values.sort_unstable();
    values.dedup();
    (values[values.len() * 3 / 4] - values[values.len() / 4]).max(1) as f64
}
