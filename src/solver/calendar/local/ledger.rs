//! The calendar as the search over orders sees it: what each dish may do, and which windows are missed.

use super::windows::{RunningTotals, spread};
use crate::model::{DishId, Gap, Keepers, Problem, Streak};
use crate::solver::calendar::rules::Calendar;
use crate::solver::numbers::Span;
use crate::solver::order::{BREACH, Constraints, Timetable};

/// A bit for each of some sums.
type SumBits = u64;
const BITS: usize = SumBits::BITS as usize;

/// Any miss counts half a breach, so that near misses do not pile up. 2 to the power of `shift` is
/// about half the usual difference between two weights.
#[inline(always)]
fn breach(&(total, span): &(i64, Span), shift: u32) -> i64 {
    let distance = span.distance(total);
    BREACH / 2 * distance.min(1) + ((BREACH / 2 * distance) >> shift)
}

#[derive(Clone)]
pub(crate) struct Ledger<'a> {
    calendar: &'a Calendar<'a>,
    /// By dish: its gap, which may be wider than the rule's, and its first place under that.
    gaps: Vec<(Gap, usize)>,
    /// By dish, in as many words as `weighted` has: the sums in which it has a weight.
    weighs_in: Vec<SumBits>,
    /// Those whose weights are not all 0 or 1.
    weighted: Vec<SumBits>,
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
        Timetable::new(menu, Self::of(calendar, keepers, menu), None)
    }

    pub(super) fn of(calendar: &'a Calendar, keepers: &'a Keepers, menu: &[DishId]) -> Self {
        let words = calendar.sums.len().div_ceil(BITS);
        let mut ledger = Self {
            calendar,
            gaps: gaps(calendar.problem, 1),
            weighs_in: vec![0; words * calendar.domains.len()],
            weighted: vec![0; words],
            windows: RunningTotals::of(calendar.sums.iter(), menu),
            shifts: Vec::new(),
            breaches: 0,
            keepers,
        };
        let mut totals = ledger.windows.totals.iter();
        for (index, sum) in calendar.sums.iter().enumerate() {
            let word = index / BITS;
            let bit = index % BITS;
            let each = ledger.weighs_in[word..].iter_mut().step_by(words).zip(&sum.weights);
            each.for_each(|(sums, &weight)| *sums |= SumBits::from(weight > 0) << bit);
            ledger.weighted[word] |= SumBits::from(sum.is_weighted()) << bit;
            let shift = spread(sum.weights.clone()).ilog2().saturating_sub(1);
            ledger.shifts.push(shift);
            let own = totals.by_ref().take(sum.windows.len());
            ledger.breaches += own.map(|it| breach(it, shift)).sum::<i64>();
        }
        ledger
    }

    /// The same where no dish has a gap of fewer than `least_gap` days.
    pub(super) fn widened(&self, least_gap: u32) -> Self {
        Self { gaps: gaps(self.calendar.problem, least_gap), ..self.clone() }
    }

    /// Counts the menu `new` in place of `old`. The work is that of the places which differ.
    pub(super) fn recount(&mut self, old: &[DishId], new: &[DishId]) {
        for place in (0..old.len()).filter(|&place| old[place] != new[place]) {
            self.replace(place, old[place], new[place]);
        }
    }
}

fn gaps(problem: &Problem, least_gap: u32) -> Vec<(Gap, usize)> {
    let gap = |(dish, _)| {
        let own = problem.gap(dish);
        let gap = if problem.filler() == Some(dish) { own } else { own.max(own.of(least_gap)) };
        (gap, gap.rest(problem.history.last_cooked(dish)))
    };
    problem.dishes().map(gap).collect()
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
        Streak::loss(self.calendar.problem, menu, place, menu[place]).half_thousandths() as i64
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

    fn strains(&self, dish: DishId, place: usize) -> (bool, usize) {
        let mut read = 0;
        let is_strained = self.breaches > 0
            && self.calendar.sums.iter().enumerate().any(|(index, sum)| {
                let can_fall = sum.weights[dish.index()] > 0;
                let can_rise = !can_fall || sum.is_weighted();
                let mut windows = self.windows.at(place, index);
                read += windows.len();
                windows.any(|window| {
                    let (total, span) = self.windows.totals[window];
                    can_fall && total > span.most || can_rise && total < span.least
                })
            });
        (is_strained, read)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::format::json::read_solve;
    use crate::solver::control::meter::Meter;
    use crate::solver::control::trial::Trial;
    use crate::solver::control::witness::Witness;
    use crate::support::for_seeds;

    const DAYS: usize = 400;

    /// A cycle that needs the first of three dishes in any `run` of days, and the third never.
    fn with_calendar<T>(run: usize, test: impl FnOnce(&Calendar) -> T) -> T {
        let dish = |tag: &str, salt: u32| json!({"tags": ["main", tag], "amounts": {"salt": salt}});
        let body = json!({"days": DAYS, "cycle": true, "min_gap": 1, "courses": [{"tag": "main"}],
            "dishes": [dish("fish", 1), dish("meat", 1), dish("meat", 9)],
            "quotas": [{"tag": "fish", "min_servings": 1, "in_any_days": run}],
            "totals": [{"amount": "salt", "max": 2, "per_days": 1}]});
        let problem = read_solve(body.to_string().as_bytes()).unwrap().problem;
        let mut supervisor = |_| true;
        let meter = &mut Meter::new(usize::MAX, &mut supervisor);
        test(&Calendar::of(Trial::of(&problem), 0, Witness::NONE, meter).unwrap().unwrap())
    }

    #[test]
    fn a_recount_gives_the_totals_of_the_new_menu() {
        let keepers = &Keepers::NONE;
        for_seeds(20, |rng| {
            let run = rng.usize(2..DAYS);
            let [old, new] = [(); 2]
                .map(|()| Vec::from_iter((0..DAYS).map(|_| DishId::from_index(rng.usize(..3)))));
            with_calendar(run, |calendar| {
                let mut ledger = Ledger::of(calendar, keepers, &old);
                ledger.recount(&old, &new);
                let fresh = Ledger::of(calendar, keepers, &new);
                assert_eq!(ledger.windows.totals, fresh.windows.totals);
                assert_eq!(ledger.breaches, fresh.breaches);
            });
        });
    }

    /// Else a search that is bounded in steps would not be bounded in time.
    #[test]
    fn clearing_a_place_of_fault_takes_more_steps_under_longer_runs() {
        let keepers = &Keepers::NONE;
        let mut menu = vec![DishId::from_index(0); DAYS];
        menu[0] = DishId::from_index(2);
        let [short, long] = [2, DAYS - 1].map(|run| {
            with_calendar(run, |calendar| {
                let mut timetable = Ledger::timetable(calendar, keepers, &menu);
                assert!(!timetable.is_at_fault(DAYS / 2));
                timetable.take_steps()
            })
        });
        assert!(long > 10 * short, "{long} and {short}");
    }
}
