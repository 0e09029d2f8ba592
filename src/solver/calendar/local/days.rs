//! Gives trays their days, by exchanges of whole days under a low temperature.

use fastrand::Rng;

use super::windows::{RunningTotals, spread};
use crate::model::{DishId, Gap};
use crate::solver::calendar::families::Families;
use crate::solver::calendar::rules::Calendar;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::sums::Sum;
use crate::solver::order::exponential;

/// In broken rules. Tuned.
const TEMPERATURE: f64 = 0.25;

/// The trays are named by the days that they had at first.
struct DayOrder<'a> {
    families: &'a Families,
    width: usize,
    /// Tray after tray: the family of each place.
    trays: &'a [usize],
    /// By day.
    order: Vec<usize>,
    /// By tray and then by tray: the widest gap, in days, of a dish that both have.
    apart: Vec<u16>,
    widest: Gap,
    windows: RunningTotals,
    /// For each sum whose windows differ or join days.
    sums: Vec<DaySum>,
}

struct DaySum {
    /// By tray.
    amounts: Vec<i64>,
    /// One over the usual difference between two of its weights.
    unit: f64,
}

/// The days of `order`, which has a family for each place, in an order that breaks as few rules as
/// `steps` find.
pub(crate) fn order_days(
    calendar: &Calendar,
    families: &Families,
    order: &[usize],
    steps: u64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Vec<usize>, Halt> {
    let days = calendar.problem.days as usize;
    meter.build(order.len() * (days / 4 + 40 * calendar.sums.len()))?;
    let mut search = DayOrder::of(calendar, families, order);
    let a_look =
        search.width + 2 * (search.widest.days() as usize).min(days) + 6 * search.sums.len();
    let end = meter.steps() + steps;
    // How much more the order breaks than at first, and the least of that so far.
    let (mut excess, mut least) = (0.0, 0.0);
    let mut best = search.order.clone();
    // The days in a row, from the last exchange on, that break no rule.
    let mut clean = 0;
    for day in (0..days).cycle() {
        meter.spend(a_look)?;
        if clean == days || meter.steps() > end {
            break;
        }
        let own = search.breaches(day);
        if own == 0.0 {
            clean += 1;
            continue;
        }
        clean = 0;
        meter.record(3 * a_look);
        let other = rng.u32(..days as u32) as usize;
        let before = own + search.breaches(other);
        search.exchange(day, other);
        let more = search.breaches(day) + search.breaches(other) - before;
        if more > TEMPERATURE * exponential(rng) {
            search.exchange(day, other);
            continue;
        }
        excess += more;
        if excess < least {
            least = excess;
            best.clone_from(&search.order);
        }
    }
    if clean == days {
        best = search.order.clone();
    }
    Ok(best.iter().flat_map(|&tray| search.tray(tray)).copied().collect())
}

impl<'a> DayOrder<'a> {
    fn of(calendar: &'a Calendar, families: &'a Families, trays: &'a [usize]) -> Self {
        let width = calendar.problem.rules.width();
        let days = trays.len() / width;
        let mut with_family = vec![Vec::new(); families.list.len()];
        trays.iter().enumerate().for_each(|(place, &it)| with_family[it].push(place / width));
        let mut apart = vec![0; days * days];
        let mut widest = Gap::NONE;
        // The dishes of a larger family rotate, which keeps them apart in most orders.
        for (family, own) in
            families.list.iter().zip(with_family).filter(|it| it.0.dishes.len() == 1)
        {
            let gap = families.groups[family.group].gap;
            widest = widest.max(gap);
            for pair in own.iter().flat_map(|a| own.iter().map(move |b| a * days + b)) {
                apart[pair] = apart[pair].max(gap.days() as u16);
            }
        }
        let is_same_each_day = |sum: &Sum| {
            sum.is_daily(width) && sum.windows.iter().all(|it| it.span == sum.windows[0].span)
        };
        let sums = Vec::from_iter(calendar.sums.iter().filter(|it| !is_same_each_day(it)));
        let menu = families.menu(trays);
        let by_day = |sum: &&Sum| {
            let amount = |day: &[DishId]| day.iter().map(|it| sum.weights[it.index()]).sum();
            let unit = 1.0 / spread(sum.weights.clone()) as f64;
            DaySum { amounts: menu.chunks(width).map(amount).collect(), unit }
        };
        Self {
            families,
            width,
            trays,
            order: (0..days).collect(),
            apart,
            widest,
            windows: RunningTotals::of(sums.iter().copied(), &menu),
            sums: sums.iter().map(by_day).collect(),
        }
    }

    fn tray(&self, tray: usize) -> &'a [usize] {
        &self.trays[tray * self.width..][..self.width]
    }

    /// Of the rules that reach this day.
    fn breaches(&self, day: usize) -> f64 {
        let Self { families, width, ref order, .. } = *self;
        let days = order.len();
        let is_misplaced = |&(place, &family): &(usize, &usize)| {
            !families.groups[families.list[family].group].places[place]
        };
        let mut breaches =
            2 * (day * width..).zip(self.tray(order[day])).filter(is_misplaced).count();
        let apart = &self.apart[order[day] * days..][..days];
        for places in self.widest.around(day * width, days * width).ranges() {
            for other in (places.start / width..places.end / width).filter(|&it| it != day) {
                let distance = day.abs_diff(other);
                let across = if self.widest.wraps() { days - distance } else { distance };
                breaches += usize::from(distance.min(across) < apart[order[other]].into());
            }
        }
        let mut breaches = breaches as f64;
        for (index, sum) in self.sums.iter().enumerate() {
            for window in self.windows.at(day * width, index) {
                let (total, span) = self.windows.totals[window];
                breaches += (span.distance(total) as f64 * sum.unit).sqrt();
            }
        }
        breaches
    }

    fn exchange(&mut self, day: usize, other: usize) {
        for (index, DaySum { amounts, .. }) in self.sums.iter().enumerate() {
            let more = amounts[self.order[other]] - amounts[self.order[day]];
            for (day, more) in [(day, more), (other, -more)] {
                for window in self.windows.at(day * self.width, index) {
                    self.windows.totals[window].0 += more;
                }
            }
        }
        self.order.swap(day, other);
    }
}
