//! Simulated annealing, which changes dishes as well as places. It finds good menus where few of the
//! tree's servings have an order.
//!
//! Money, each sum and broken rules have prices, which rise while they are exceeded and fall
//! while they are not. So giving up a scarce serving refunds about what it is worth, and the search
//! can pass through menus that leave it unused on the way to a better place for it.

use fastrand::Rng;

use super::ledger::{Ledger, spread};
use crate::model::DishId;
use crate::solver::calendar::families::Families;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::Search;
use crate::solver::calendar::standing::Standing;
use crate::solver::knapsack::{Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::order::{BREACH, Change, Penalty, Timetable, exponential};
use crate::solver::servings::{limits, worth};

// All are tuned, on terms, years and daily totals. Temperatures are in the usual difference between
// two gains.
const HOTTEST: f64 = 0.018;
/// How often the temperature halves.
const HALVINGS: f64 = 2.0;
/// Until there is a menu, the temperature is at least this part of the price of a broken rule.
const STIRRING: f64 = 0.15;
/// What is tried for each place in a sweep.
const EXCHANGES: usize = 2;
const REPLACEMENTS: usize = 16;
/// After a sweep, the factors on the price of money and of a broken rule, if kept and if exceeded.
const MONEY_RATES: [f64; 2] = [0.996, 1.004];
const RULE_RATES: [f64; 2] = [0.95, 1.01];
/// Money is dearer by this part for each usual difference in cost that the menu is over budget.
const STIFFNESS: f64 = 0.04;
/// A sum's price moves by this part of the temperature for each usual difference that the menu is
/// off by.
const SUM_RATE: f64 = 0.05;
/// A sum counts as exceeded by this when it is just met, so that its price keeps it on the
/// brink.
const BRINK: f64 = 0.1;

pub(crate) struct Annealer<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    walk: Option<Walk<'a>>,
}

impl<'a> Annealer<'a> {
    pub(crate) fn new(calendar: &'a Calendar, families: &'a Families) -> Self {
        Self { calendar, families, walk: None }
    }
}

impl Search for Annealer<'_> {
    fn bytes(&self) -> usize {
        0
    }

    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let new = || Walk::new(self.calendar, self.families.dishes(), standing);
        self.walk.get_or_insert_with(new).cool(meter.steps_left(), standing, meter)?;
        Err(Halt::TurnOver)
    }

    fn can_prove(&self) -> bool {
        false
    }
}

struct Walk<'a> {
    calendar: &'a Calendar<'a>,
    /// By dish, before the repeat rule. Where no dish gains anything, saving is what gains.
    each: Vec<Worth>,
    /// Those worth cooking.
    dishes: Vec<DishId>,
    timetable: Timetable<'a, Ledger<'a>>,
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
    /// By sum: what its windows allow together, a usual difference in weight, and the price of
    /// that.
    sums: Vec<(Span, f64, f64)>,
    /// By dish: what its weights cost at those prices.
    prices: Vec<f64>,
}

impl<'a> Walk<'a> {
    /// Starts from any dishes that the places allow.
    pub(crate) fn new(calendar: &'a Calendar, dishes: Vec<DishId>, standing: &Standing) -> Self {
        let (problem, mut rng) = (calendar.problem, Rng::with_seed(0));
        let any_allowed = |place: usize| {
            let mut from_any =
                dishes[rng.u32(..dishes.len() as u32) as usize..].iter().chain(&dishes);
            *from_any.find(|dish| calendar.domains[dish.index()][place]).unwrap_or(&dishes[0])
        };
        let menu: Vec<DishId> = (0..calendar.places()).map(any_allowed).collect();
        let mut each: Vec<Worth> = problem.dishes.iter().map(|dish| worth(dish, 1, 2)).collect();
        if standing.ceiling.worth().gain == 0 {
            each.iter_mut().for_each(|each| each.gain = -each.cost);
        }
        let (mut servings, mut total) = (vec![0; problem.dishes.len()], Worth::default());
        for &dish in &menu {
            servings[dish.index()] += 1;
            total += each[dish.index()];
        }
        let usual = |part: &dyn Fn(usize) -> i64| {
            spread(dishes.iter().map(|dish| part(dish.index())).collect()) as f64
        };
        let sums = calendar.sums.iter().map(|sum| {
            let spans = sum.cover(|_| true).into_iter().map(|window| window.span);
            let (least, most) = spans.fold((0, 0), |all, it| (all.0 + it.least, all.1 + it.most));
            (Span { least, most }, usual(&|dish| sum.weights[dish]), 0.0)
        });
        let sums = sums.collect();
        let usual = [usual(&|dish| each[dish].gain), usual(&|dish| each[dish].cost)];
        Self {
            calendar,
            each,
            dishes,
            timetable: Ledger::timetable(calendar, &menu),
            rng,
            outside: problem
                .dishes()
                .map(|(it, _)| limits(problem.dish(it)).distance(servings[it.index()]))
                .sum(),
            servings,
            total,
            budget: standing.budget,
            usual,
            temperature: 0.0,
            money: usual[0] / usual[1],
            rule: usual[0],
            sums,
            prices: vec![0.0; problem.dishes.len()],
        }
    }

    /// Heats the menu that it has, and cools it over about `steps`.
    pub(crate) fn cool(
        &mut self,
        steps: u64,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let size = self.calendar.places() + self.servings.len();
        meter.spend(size * (30 + 2 * self.sums.len()))?;
        let (change, mut spent, mut has_menu) = (&mut Vec::new(), 0, false);
        while spent < steps && !standing.is_proved() {
            // Each halving is a straight line, which takes only the four basic operations.
            let progress = HALVINGS * spent as f64 / steps as f64;
            let cooled = HOTTEST / f64::from(1 << progress as u32) * (1.0 - progress.fract() / 2.0);
            let stirred = if has_menu { 0.0 } else { STIRRING * self.rule };
            self.temperature = (cooled * self.usual[0]).max(stirred);
            for place in 0..self.calendar.places() {
                self.visit(place, change);
                has_menu |= self.keeps_rules();
                let gain = (self.total.gain - self.timetable.penalty().loss).max(0);
                let is_better = Some(Worth { gain, ..self.total }.into()) > standing.reached;
                if self.keeps_rules() && self.total.cost <= self.budget && is_better {
                    standing.offer(self.timetable.menu());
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
        self.timetable.penalty().breaches == 0 && self.outside == 0
    }

    /// Accepts a penalty whose price is at most `slack` above the present one's.
    fn within(&self, slack: f64) -> impl FnOnce(Penalty) -> bool + use<> {
        let (now, rule) = (self.timetable.penalty(), self.rule / BREACH as f64);
        move |new| {
            rule * (new.breaches - now.breaches) as f64 + (new.loss - now.loss) as f64 <= slack
        }
    }

    fn visit(&mut self, place: usize, change: &mut Change) {
        let is_at_fault = self.timetable.is_at_fault(place);
        for _ in 0..EXCHANGES {
            let slack = self.temperature * exponential(&mut self.rng);
            let (may_break, is_wanted) = (is_at_fault || slack > self.rule, self.within(slack));
            self.timetable.try_exchange(place, change, may_break, &mut self.rng, is_wanted);
        }
        for _ in 0..REPLACEMENTS {
            // A dish that is on the menu is likelier to be a good one.
            let from = if self.rng.bool() { self.timetable.menu() } else { &self.dishes };
            let (old, new) =
                (self.timetable.menu()[place], from[self.rng.u32(..from.len() as u32) as usize]);
            let more = self.each[new.index()] - self.each[old.index()];
            let outside = self.further_outside(old, -1) + self.further_outside(new, 1);
            let over = (self.total.cost - self.budget) as f64 + more.cost as f64 / 2.0;
            let money = self.money * (1.0 + STIFFNESS * over / self.usual[1]).max(0.0);
            let price =
                money * more.cost as f64 + self.rule * outside as f64 + self.prices[new.index()]
                    - self.prices[old.index()];
            let slack = more.gain as f64 - price + self.temperature * exponential(&mut self.rng);
            let is_wanted = self.within(slack);
            if self.timetable.try_dish(place, new, slack >= 0.0 || is_at_fault, is_wanted) {
                (self.total, self.outside) = (self.total + more, self.outside + outside);
                self.servings[old.index()] -= 1;
                self.servings[new.index()] += 1;
            }
        }
    }

    fn further_outside(&self, dish: DishId, more: i64) -> i64 {
        let (limits, servings) =
            (limits(self.calendar.problem.dish(dish)), self.servings[dish.index()]);
        limits.distance(servings + more) - limits.distance(servings)
    }

    fn adapt_prices(&mut self) {
        let scaled = |price: f64, rates: [f64; 2], is_exceeded: bool, usual: f64| {
            (price * rates[usize::from(is_exceeded)]).clamp(usual * 1e-6, usual * 1e15)
        };
        let [gain, cost] = self.usual;
        self.money = scaled(self.money, MONEY_RATES, self.total.cost > self.budget, gain / cost);
        self.rule = scaled(self.rule, RULE_RATES, !self.keeps_rules(), gain);
        self.prices.fill(0.0);
        for (sum, (span, usual, price)) in self.calendar.sums.iter().zip(&mut self.sums) {
            let total: i64 = self.timetable.menu().iter().map(|it| sum.weights[it.index()]).sum();
            let step = |end: i64, brink: f64| {
                SUM_RATE
                    * self.temperature
                    * ((total - end) as f64 / *usual + brink).clamp(-3.0, 3.0)
            };
            let too_much = price.max(0.0) + step(span.most, BRINK);
            let too_little = price.min(0.0) + step(span.least, -BRINK);
            *price = too_much.max(0.0) + too_little.min(0.0);
            let each = self.prices.iter_mut().zip(&sum.weights);
            each.for_each(|(own, &weight)| *own += *price / *usual * weight as f64);
        }
    }
}
