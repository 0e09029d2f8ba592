//! The calendar as the search over orders sees it: what each dish may do, and which windows are missed.

use super::windows::{RunningTotals, spread};
use crate::model::range::{QUOTAS, TOTALS};
use crate::model::{DishId, Gap, Keepers, Run};
use crate::solver::calendar::rules::Calendar;
use crate::solver::counting::knapsack::Span;
use crate::solver::order::{BREACH, Constraints, Timetable};

/// A bit for each sum. A quota can be two, and the budget can be one more total.
type Sums = u128;
const _: () = assert!(2 * QUOTAS.max + TOTALS.max < Sums::BITS as u64);

/// Any miss counts half a breach, so that near misses do not pile up. 2 to the power of `shift` is
/// about half the usual difference between two weights.
#[inline(always)]
fn breach(&(total, span): &(i64, Span), shift: u32) -> i64 {
    let distance = span.distance(total);
    BREACH / 2 * distance.min(1) + ((BREACH / 2 * distance) >> shift)
}

pub(crate) struct Ledger<'a> {
    calendar: &'a Calendar<'a>,
    /// By dish: its gap, which may be wider than the rule's, and its first place under that.
    gaps: Vec<(Gap, usize)>,
    /// By dish: the sums in which it has a weight.
    weighs_in: Vec<Sums>,
    /// Those whose weights are not all 0 or 1.
    weighted: Sums,
    windows: RunningTotals,
    /// By sum, as for [`breach`].
    shifts: Vec<u32>,
    breaches: i64,
    /// Of the menu that it is to stay near.
    keepers: &'a Keepers,
}

impl<'a> Ledger<'a> {
    /// Under the gaps that the rules ask for.
    pub(super) fn timetable(
        calendar: &'a Calendar,
        keepers: &'a Keepers,
        menu: &[DishId],
    ) -> Timetable<'a, Self> {
        Timetable::new(menu, Self::of(calendar, keepers, menu, 1), None)
    }

    /// No dish has a gap of fewer than `least_gap` days.
    pub(super) fn of(
        calendar: &'a Calendar,
        keepers: &'a Keepers,
        menu: &[DishId],
        least_gap: u32,
    ) -> Self {
        let problem = calendar.problem;
        let gap = |(dish, _)| {
            let own = problem.gap(dish);
            let gap = if problem.filler() == Some(dish) { own } else { own.max(own.of(least_gap)) };
            (gap, gap.rest(problem.history.last_cooked(dish)))
        };
        let gaps = problem.dishes().map(gap).collect();
        let mut ledger = Self {
            calendar,
            gaps,
            weighs_in: vec![0; calendar.domains.len()],
            weighted: 0,
            windows: RunningTotals::of(calendar.sums.iter(), menu),
            shifts: Vec::new(),
            breaches: 0,
            keepers,
        };
        let mut totals = ledger.windows.totals.iter();
        for (index, sum) in calendar.sums.iter().enumerate() {
            let each = ledger.weighs_in.iter_mut().zip(&sum.weights);
            each.for_each(|(sums, &weight)| *sums |= Sums::from(weight > 0) << index);
            ledger.weighted |= Sums::from(sum.is_weighted()) << index;
            let shift = spread(sum.weights.clone()).ilog2().saturating_sub(1);
            ledger.shifts.push(shift);
            let own = totals.by_ref().take(sum.windows.len());
            ledger.breaches += own.map(|it| breach(it, shift)).sum::<i64>();
        }
        ledger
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
        Run::loss(self.calendar.problem, menu, place, menu[place]).half_thousandths() as i64
    }

    #[inline]
    fn is_moved(&self, dish: DishId, place: usize) -> bool {
        !self.keepers.at(place).is_empty() && !self.keepers.keeps(dish, place)
    }

    #[inline]
    fn replace(&mut self, place: usize, old: DishId, new: DishId) -> usize {
        let mut changed = 0;
        let mut sums = self.weighs_in[old.index()] ^ self.weighs_in[new.index()] | self.weighted;
        while sums != 0 {
            let sum = sums.trailing_zeros() as usize;
            sums &= sums - 1;
            let weights = &self.calendar.sums[sum].weights;
            let more = weights[new.index()] - weights[old.index()];
            let windows = self.windows.at(place, sum);
            changed += windows.len();
            for window in &mut self.windows.totals[windows] {
                self.breaches -= breach(window, self.shifts[sum]);
                window.0 += more;
                self.breaches += breach(window, self.shifts[sum]);
            }
        }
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
                self.windows.totals[self.windows.at(place, sum)].iter().any(|(total, span)| {
                    can_fall && *total > span.most || can_rise && *total < span.least
                })
            })
    }
}
