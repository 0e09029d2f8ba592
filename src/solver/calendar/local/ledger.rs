//! The calendar as the search over orders sees it: the running total of every window.

use std::ops::Range;

use crate::model::range::{QUOTAS, TOTALS};
use crate::model::{DishId, Gap, Run};
use crate::solver::calendar::rules::Calendar;
use crate::solver::knapsack::Span;
use crate::solver::order::{BREACH, Constraints, Timetable};

/// A bit for each sum. A quota can be two, and the budget can be one more total.
type Sums = u128;
const _: () = assert!(2 * QUOTAS.max + TOTALS.max < Sums::BITS as u64);

#[derive(Clone, Copy)]
struct RunningSum {
    total: i64,
    span: Span,
    /// 2 to this power is about half the usual difference between two weights.
    shift: u32,
}

impl RunningSum {
    /// Any miss counts half a breach, so that near misses do not pile up.
    #[inline(always)]
    fn breach(&self) -> i64 {
        let distance = self.span.distance(self.total);
        BREACH / 2 * distance.min(1) + ((BREACH / 2 * distance) >> self.shift)
    }
}

pub(crate) struct Ledger<'a> {
    calendar: &'a Calendar<'a>,
    /// By dish: its gap, which may be wider than the rule's, and its first place under that.
    gaps: Vec<(Gap, usize)>,
    /// By dish: the sums in which it has a weight.
    weighs_in: Vec<Sums>,
    /// Those whose weights are not all 0 or 1.
    weighted: Sums,
    /// By place and then by sum: the positions in `running` of the windows that have the place.
    windows: Vec<Range<u32>>,
    running: Vec<RunningSum>,
    breaches: i64,
    under_way: Option<Run>,
}

impl<'a> Ledger<'a> {
    /// Under the gaps that the rules ask for.
    pub(super) fn timetable(calendar: &'a Calendar, menu: &[DishId]) -> Timetable<'a, Self> {
        Timetable::new(menu, Self::of(calendar, menu, 1), None)
    }

    /// No dish has a gap of fewer than `least_gap` days.
    pub(super) fn of(calendar: &'a Calendar, menu: &[DishId], least_gap: u32) -> Self {
        let problem = calendar.problem;
        let gap = |(dish, _)| {
            let own = problem.gap(dish);
            let gap = if problem.filler() == Some(dish) { own } else { own.max(own.of(least_gap)) };
            (gap, gap.rest(problem.history.last_cooked(dish)))
        };
        let gaps = problem.dishes().map(gap).collect();
        let count = calendar.sums.len();
        let (mut windows, mut running) = (vec![0..0; menu.len() * count], Vec::new());
        let (mut weighs_in, mut weighted) = (vec![0; calendar.domains.len()], 0);
        for (index, sum) in calendar.sums.iter().enumerate() {
            let each = weighs_in.iter_mut().zip(&sum.weights);
            each.for_each(|(sums, &weight)| *sums |= Sums::from(weight > 0) << index);
            weighted |= Sums::from(sum.is_weighted()) << index;
            let mut totals = vec![0];
            for (place, dish) in menu.iter().enumerate() {
                totals.push(totals[place] + sum.weights[dish.index()]);
                let first =
                    running.len() + sum.windows.partition_point(|it| it.places.end <= place);
                let end =
                    running.len() + sum.windows.partition_point(|it| it.places.start <= place);
                windows[place * count + index] = first as u32..end as u32;
            }
            let shift = spread(sum.weights.clone()).ilog2().saturating_sub(1);
            running.extend(sum.windows.iter().map(|it| RunningSum {
                total: totals[it.places.end] - totals[it.places.start],
                span: it.span,
                shift,
            }));
        }
        let (breaches, under_way) =
            (running.iter().map(RunningSum::breach).sum(), Run::before(calendar.problem));
        Self { calendar, gaps, weighs_in, weighted, windows, running, breaches, under_way }
    }

    #[inline(always)]
    fn windows(&self, place: usize, sum: usize) -> Range<usize> {
        let Range { start, end } = self.windows[place * self.calendar.sums.len() + sum];
        start as usize..end as usize
    }

    /// What the repeat rule takes in this place.
    #[inline]
    fn loss_on(&self, menu: &[DishId], place: usize) -> i64 {
        if place > 0 && menu[place - 1] != menu[place] {
            return 0;
        }
        let earlier = if place < 2 { self.under_way } else { None };
        let run = menu[place.saturating_sub(2)..place]
            .iter()
            .fold(earlier, |run, &it| Some(Run::after(run, it)));
        let full = self.calendar.problem.dish(menu[place]).benefit;
        (full.half_thousandths() - Run::after(run, menu[place]).earns(full).half_thousandths())
            as i64
    }
}

impl Constraints for Ledger<'_> {
    #[inline]
    fn allows(&self, dish: DishId, place: usize) -> bool {
        self.calendar.domains[dish.index()][place] && self.gaps[dish.index()].1 <= place
    }

    #[inline]
    fn gap(&self, dish: DishId) -> Gap {
        self.gaps[dish.index()].0
    }

    #[inline]
    fn loss(&self, menu: &[DishId], place: usize) -> i64 {
        let problem = self.calendar.problem;
        let places = if problem.rules.min_gap == 1 && !problem.has_courses() { 3 } else { 0 };
        (place..menu.len().min(place + places)).map(|it| self.loss_on(menu, it)).sum()
    }

    #[inline]
    fn is_moved(&self, dish: DishId, place: usize) -> bool {
        let Calendar { problem, previous, .. } = self.calendar;
        place < previous.len()
            && previous[problem.course_at(place).1.start].is_some()
            && !self.calendar.keeps(dish, place)
    }

    #[inline]
    fn replace(&mut self, place: usize, old: DishId, new: DishId) -> usize {
        let (old, new, mut changed, mut breaches) = (old.index(), new.index(), 0, self.breaches);
        let mut sums = self.weighs_in[old] ^ self.weighs_in[new] | self.weighted;
        while sums != 0 {
            let sum = sums.trailing_zeros() as usize;
            let (weights, windows) = (&self.calendar.sums[sum].weights, self.windows(place, sum));
            (sums, changed) = (sums & (sums - 1), changed + windows.len());
            let more = weights[new] - weights[old];
            for sum in &mut self.running[windows] {
                breaches -= sum.breach();
                sum.total += more;
                breaches += sum.breach();
            }
        }
        self.breaches = breaches;
        changed
    }

    fn breaches(&self) -> i64 {
        self.breaches
    }

    fn strains(&self, dish: DishId, place: usize) -> bool {
        self.breaches > 0
            && (0..self.calendar.sums.len()).any(|sum| {
                let can_fall = self.weighs_in[dish.index()] >> sum & 1 == 1;
                let can_rise = !can_fall || self.weighted >> sum & 1 == 1;
                self.running[self.windows(place, sum)].iter().any(
                    |RunningSum { total, span, .. }| {
                        can_fall && *total > span.most || can_rise && *total < span.least
                    },
                )
            })
    }
}

/// The range of the middle half of the distinct values, which no outlier moves. It is at least 1.
pub(super) fn spread(mut values: Vec<i64>) -> i64 {
    values.sort_unstable();
    values.dedup();
    (values[values.len() * 3 / 4] - values[values.len() / 4]).max(1)
}
