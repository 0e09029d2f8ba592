//! The calendar as the search over orders sees it: what each dish may do, and which windows are missed.

use super::windows::{RunningTotals, spread};
use crate::model::{DishId, Gap, Keepers, Run};
use crate::solver::calendar::rules::Calendar;
use crate::solver::counting::knapsack::Span;
use crate::solver::order::{BREACH, Constraints, Timetable};

/// A bit for each of some sums.
type Bits = u64;
const BITS: usize = Bits::BITS as usize;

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
    /// By dish, in as many words as `weighted` has: the sums in which it has a weight.
    weighs_in: Vec<Bits>,
    /// Those whose weights are not all 0 or 1.
    weighted: Vec<Bits>,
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
        let words = calendar.sums.len().div_ceil(BITS);
        let mut ledger = Self {
            calendar,
            gaps,
            weighs_in: vec![0; words * calendar.domains.len()],
            weighted: vec![0; words],
            windows: RunningTotals::of(calendar.sums.iter(), menu),
            shifts: Vec::new(),
            breaches: 0,
            keepers,
        };
        let mut totals = ledger.windows.totals.iter();
        for (index, sum) in calendar.sums.iter().enumerate() {
            let (word, bit) = (index / BITS, index % BITS);
            let each = ledger.weighs_in[word..].iter_mut().step_by(words).zip(&sum.weights);
            each.for_each(|(sums, &weight)| *sums |= Bits::from(weight > 0) << bit);
            ledger.weighted[word] |= Bits::from(sum.is_weighted()) << bit;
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
        for (word, weighted) in self.weighted.iter().enumerate() {
            let own = |dish: DishId| self.weighs_in[dish.index() * self.weighted.len() + word];
            let mut sums = own(old) ^ own(new) | weighted;
            while sums != 0 {
                let sum = word * BITS + sums.trailing_zeros() as usize;
                sums &= sums - 1;
                let weights = &self.calendar.sums[sum].weights;
                let more = weights[new.index()] - weights[old.index()];
                let windows = self.windows.at(place, sum);
                changed += windows.len();
                for window in windows {
                    let window = &mut self.windows.totals[window];
                    self.breaches -= breach(window, self.shifts[sum]);
                    window.0 += more;
                    self.breaches += breach(window, self.shifts[sum]);
                }
            }
        }
        changed
    }

    fn breaches(&self) -> i64 {
        self.breaches
    }

    fn strains(&self, dish: DishId, place: usize) -> bool {
        self.breaches > 0
            && self.calendar.sums.iter().enumerate().any(|(index, sum)| {
                let can_fall = sum.weights[dish.index()] > 0;
                let can_rise = !can_fall || sum.is_weighted();
                self.windows.at(place, index).any(|window| {
                    let (total, span) = self.windows.totals[window];
                    can_fall && total > span.most || can_rise && total < span.least
                })
            })
    }
}
