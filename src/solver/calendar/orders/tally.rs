//! The calendar as the search over orders sees it.

use crate::model::{DishId, Problem, Run};
use crate::solver::calendar::offer::Kinds;
use crate::solver::knapsack::Span;
use crate::solver::order::{Constraints, Penalty};

pub(crate) struct Tally<'a> {
    problem: &'a Problem,
    kinds: &'a Kinds,
    /// By dish: its first day. Only a gap wider than the rule's needs it.
    first_days: Vec<usize>,
    /// By distance, less 1: the bits of the quotas whose gap is wider.
    apart: Vec<u32>,
    /// The bits of the quotas that have numbers.
    counted: u32,
    /// By day and then by quota: a position in `blocks`.
    block_of: Vec<u16>,
    /// The servings in each, and those that it may have.
    blocks: Vec<(i64, Span)>,
    violations: i32,
    under_way: Option<Run>,
}

impl<'a> Tally<'a> {
    pub(super) fn of(
        problem: &'a Problem,
        kinds: &'a Kinds,
        menu: &[DishId],
        first_days: Vec<usize>,
    ) -> Self {
        let (quotas, days) = (&problem.rules.quotas, menu.len());
        let apart = (1..days).map(|distance| problem.quota_bits(|quota| quota.gap() > distance));
        let mut tally = Self {
            problem,
            kinds,
            first_days,
            apart: apart.take_while(|&bits| bits != 0).collect(),
            counted: problem.quota_bits(|quota| quota.binds(problem.days)),
            block_of: vec![0; days * quotas.len()],
            blocks: Vec::new(),
            violations: 0,
            under_way: Run::before(problem),
        };
        for (index, quota) in quotas.iter().enumerate() {
            for block in quota.blocks(problem.days) {
                let mut servings = 0;
                for day in block.days {
                    tally.block_of[day * quotas.len() + index] = tally.blocks.len() as u16;
                    servings += i64::from(problem.counts_for(menu[day]) >> index & 1);
                }
                let span = Span { least: block.min.min(days as i64 + 1), most: block.max };
                tally.violations += span.distance(servings) as i32;
                tally.blocks.push((servings, span));
            }
        }
        tally
    }

    fn block(&self, day: usize, quota: usize) -> usize {
        self.block_of[day * self.problem.rules.quotas.len() + quota].into()
    }

    /// What the repeat rule takes on this day.
    #[inline]
    fn loss(&self, menu: &[DishId], day: usize) -> i64 {
        if day > 0 && menu[day - 1] != menu[day] {
            return 0;
        }
        let earlier = if day < 2 { self.under_way } else { None };
        let run = menu[day.saturating_sub(2)..day]
            .iter()
            .fold(earlier, |run, &it| Some(Run::after(run, it)));
        let full = self.problem.dish(menu[day]).benefit;
        (full.half_thousandths() - Run::after(run, menu[day]).earns(full).half_thousandths()) as i64
    }
}

impl Constraints for Tally<'_> {
    #[inline]
    fn allows(&self, dish: DishId, day: usize) -> bool {
        self.kinds.of_dish(dish).days[day]
            && self.first_days.get(dish.index()).is_none_or(|&first| first <= day)
    }

    #[inline]
    fn blame(&self, menu: &[DishId], day: usize) -> Penalty {
        let mut penalty = Penalty::default();
        let own = self.problem.counts_for(menu[day]);
        for (apart, distance) in
            self.apart.iter().map(|bits| bits & own).take_while(|&bits| bits != 0).zip(1..)
        {
            for &other in
                [day.wrapping_sub(distance), day + distance].iter().filter_map(|&it| menu.get(it))
            {
                penalty.violations += i32::from(apart & self.problem.counts_for(other) != 0);
            }
        }
        if self.problem.rules.min_gap == 1 {
            penalty.loss = (day..menu.len().min(day + 3)).map(|it| self.loss(menu, it)).sum();
        }
        penalty
    }

    #[inline]
    fn replace(&mut self, day: usize, old: DishId, new: DishId) {
        let [old, new] = [old, new].map(|dish| self.problem.counts_for(dish));
        for quota in ones((old ^ new) & self.counted) {
            let block = self.block(day, quota);
            let (servings, span) = &mut self.blocks[block];
            self.violations -= span.distance(*servings) as i32;
            *servings += if new >> quota & 1 == 1 { 1 } else { -1 };
            self.violations += span.distance(*servings) as i32;
        }
    }

    fn block_violations(&self) -> i32 {
        self.violations
    }

    fn strains(&self, dish: DishId, day: usize) -> bool {
        self.violations > 0
            && ones(self.counted).any(|quota| {
                let (servings, span) = self.blocks[self.block(day, quota)];
                if self.problem.counts_for(dish) >> quota & 1 == 1 {
                    servings > span.most
                } else {
                    servings < span.least
                }
            })
    }
}

/// The positions of the bits that are set.
pub(super) fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(lowest as usize)
    })
}
