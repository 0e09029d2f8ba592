//! What a walk reads of the calendar, laid out for its moves.

use std::borrow::Cow;
use std::mem::take;

use crate::model::{DishId, Fade, Gap};
use crate::solver::calendar::families::gain;
use crate::solver::calendar::local::windows::spread;
use crate::solver::calendar::rules::Calendar;
use crate::solver::linear::sums::Sum;
use crate::solver::numbers::{Span, Worth};
use crate::solver::outcome::merit::AIMS;

/// The part of one tick of an aim that all of the next may outweigh.
const TIE: f32 = 0.5;

/// A sum of the calendar, or the cost.
pub(super) struct PricedSum<'a> {
    pub(super) sum: Cow<'a, Sum>,
    /// The position of its first window among all.
    pub(super) first: usize,
    /// One over the usual difference between two of its weights.
    pub(super) unit: f32,
    /// What its windows allow together, and the price of a unit. Giving up a scarce serving refunds
    /// about what it is worth, so that it can move to a better place in two moves.
    pub(super) span: Span,
    pub(super) price: f32,
}

/// One dish in a walk.
pub(super) struct DishState {
    pub(super) gap: Gap,
    pub(super) fade: Fade,
    pub(super) cost: i64,
    pub(super) limits: Span,
    pub(super) servings: i64,
    /// Of its gap and its limits.
    pub(super) weight: f32,
    /// What its amounts cost at the sums' prices.
    pub(super) price: f32,
}

/// The dishes of one course, in order, with their amounts by sum and then by dish.
pub(super) struct Offering {
    pub(super) dishes: Vec<DishId>,
    pub(super) amounts: Vec<Vec<f32>>,
}

pub(super) fn priced<'a>(
    calendar: &'a Calendar,
    budget: i64,
    dishes: &[DishId],
) -> Vec<PricedSum<'a>> {
    let mut first = 0;
    let priced = |sum: Cow<'a, Sum>| {
        let usual = spread(dishes.iter().map(|dish| sum.weights[dish.index()]).collect());
        let cover = sum.cover(|_| true);
        let least = cover.iter().map(|window| window.span.least).sum();
        let most = cover.iter().map(|window| window.span.most).sum();
        first += sum.windows.len();
        let span = Span { least, most };
        PricedSum {
            first: first - sum.windows.len(),
            sum,
            unit: 1.0 / usual as f32,
            span,
            price: 0.0,
        }
    };
    let cost = Sum::of_budget(calendar.problem, budget).map(Cow::Owned);
    calendar.sums.iter().map(Cow::Borrowed).chain(cost).map(priced).collect()
}

pub(super) fn offerings(
    calendar: &Calendar,
    dishes: &[DishId],
    sums: &[PricedSum],
) -> Vec<Offering> {
    let problem = calendar.problem;
    let offering = |course: usize| {
        let is_member = |&dish: &DishId| {
            let own = problem.rules.courses.get(course);
            own.is_none_or(|it| it.dishes[dish.index()]) || Some(dish) == problem.filler()
        };
        let mut dishes: Vec<DishId> = dishes.iter().copied().filter(is_member).collect();
        dishes.sort_unstable();
        let amounts = |it: &PricedSum| {
            dishes.iter().map(|dish| it.sum.weights[dish.index()] as f32).collect()
        };
        Offering { amounts: sums.iter().map(amounts).collect(), dishes }
    };
    (0..problem.rules.courses.len().max(1)).map(offering).collect()
}

/// The usual difference in the first aim that varies counts 1, and each later aim only breaks ties.
/// Also returns the least gain and the least cost of a serving.
pub(super) fn rates(
    calendar: &Calendar,
    dishes: &[DishId],
    entries: &[DishState],
) -> ([f32; 3], Worth) {
    let entries = || dishes.iter().map(|dish| &entries[dish.index()]);
    let gains: Vec<i64> =
        entries().flat_map(|it| [0, 1].map(|earlier| gain(it.fade, earlier))).collect();
    let costs: Vec<i64> = entries().map(|it| it.cost).collect();
    let least = |values: &[i64]| values.iter().copied().min().unwrap_or(0);
    let least = Worth { cost: least(&costs), gain: least(&gains) };
    let mut earlier_rate = None;
    let mut values = [vec![0, calendar.problem.is_edit().into()], gains, costs];
    let rates = AIMS.map(|aim| {
        let values = take(&mut values[aim as usize]);
        let most = values.iter().copied().fold(0, i64::max);
        if most == 0 {
            return 0.0;
        }
        let rate = earlier_rate.map_or(1.0 / spread(values) as f32, |it| TIE * it / most as f32);
        *earlier_rate.insert(rate)
    });
    (rates, least)
}
