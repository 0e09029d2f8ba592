//! Sorts the dishes into kinds that the calendar cannot tell apart, and finds the days left to
//! each.

use std::collections::HashMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::{Block, DishId, Problem, Run};
use crate::solver::meter::{Halt, Meter};

pub(crate) struct Kind {
    /// Counted from 0. No menu has one of its dishes on another day.
    pub(crate) days: FixedBitSet,
    /// A bit for each quota that counts it.
    pub(crate) quotas: u32,
    pub(crate) dishes: Vec<DishId>,
}

pub(crate) struct Kinds {
    pub(crate) list: Vec<Kind>,
    /// By dish.
    index: Vec<u16>,
}

impl Kinds {
    /// `None` if some day is left with no dish.
    pub(crate) fn of(problem: &Problem, meter: &mut Meter) -> Result<Option<Self>, Halt> {
        let (days, count) = (problem.days as usize, problem.dishes.len());
        meter.hold(Self::bytes(problem))?;
        let mut allowed = vec![FixedBitSet::with_capacity(days); count];
        for day in 0..days {
            meter.spend(count / 2 + problem.rules.day_rules.len() * (1 + count / 1024))?;
            for dish in problem.dishes_on(day, problem.rules.day_rules.iter()).ones() {
                allowed[dish].set(day, problem.may_cook(DishId::from_index(dish), day));
            }
        }
        let under_way = Run::before(problem).map(|run| run.dish);
        let (mut kinds, mut known) = (Self { list: Vec::new(), index: Vec::new() }, HashMap::new());
        for ((dish, _), days) in problem.dishes().zip(allowed) {
            let quotas = problem.counts_for(dish);
            let index =
                *known.entry((days, quotas, under_way == Some(dish))).or_insert_with_key(|key| {
                    kinds.list.push(Kind { days: key.0.clone(), quotas, dishes: Vec::new() });
                    kinds.list.len() - 1
                });
            kinds.list[index].dishes.push(dish);
            kinds.index.push(index as u16);
        }
        while kinds.propagate(problem, meter)? {}
        let is_filled = |day| kinds.list.iter().any(|kind| kind.days[day]);
        Ok((0..days).all(is_filled).then_some(kinds))
    }

    /// At the most, with what a search builds for each dish.
    pub(crate) fn bytes(problem: &Problem) -> usize {
        problem.dishes.len() * (problem.days as usize / 4 + 300)
    }

    pub(crate) fn of_dish(&self, dish: DishId) -> &Kind {
        &self.list[usize::from(self.index[dish.index()])]
    }

    /// A day that must have one dish, or one tag, takes it off the days around it, and off the rest
    /// of a block that it fills. A block with no day to spare for its tag gives it them all.
    /// Returns whether some kind has lost a day.
    fn propagate(&mut self, problem: &Problem, meter: &mut Meter) -> Result<bool, Halt> {
        let (days, before) = (problem.days as usize, self.choices());
        let around = |day: usize, gap: usize| {
            [(day + 1).saturating_sub(gap)..day, day + 1..days.min(day + gap)]
        };
        let mut certain = Vec::with_capacity(days);
        for day in 0..days {
            meter.spend(self.list.len())?;
            let open = || self.list.iter().enumerate().filter(|(_, kind)| kind.days[day]);
            certain.push(open().fold(!0, |quotas, (_, kind)| quotas & kind.quotas));
            if let [(only, kind)] = open().take(2).collect::<Vec<_>>()[..]
                && kind.dishes.len() == 1
            {
                let near = around(day, problem.rules.min_gap as usize);
                near.into_iter().for_each(|near| self.list[only].days.remove_range(near));
            }
        }
        for (bit, quota) in problem.rules.quotas.iter().enumerate() {
            meter.spend(days + self.list.len() * (4 + days / 64))?;
            let is_certain = |day: &usize| certain[*day] >> bit & 1 == 1;
            let mut closed = FixedBitSet::with_capacity(days);
            if let Some(last) = problem.last_tagged(bit) {
                closed.insert_range(..days.min(quota.gap().saturating_add_signed(last as isize)));
            }
            let near = (0..days).filter(is_certain).flat_map(|day| around(day, quota.gap()));
            near.for_each(|near: Range<usize>| closed.insert_range(near));
            let (mut possible, mut demanded) =
                (FixedBitSet::with_capacity(days), FixedBitSet::with_capacity(days));
            let tagged = self.list.iter().filter(|kind| kind.quotas >> bit & 1 == 1);
            tagged.for_each(|kind| possible.union_with(&kind.days));
            for Block { days, min, max } in quota.blocks(problem.days) {
                let (fewest, most) = (
                    days.clone().filter(is_certain).count() as i64,
                    possible.count_ones(days.clone()) as i64,
                );
                closed.extend(
                    days.clone().filter(|day| fewest > max || fewest == max && !is_certain(day)),
                );
                demanded.extend(days.filter(|&day| most < min || most == min && possible[day]));
            }
            for kind in &mut self.list {
                kind.days.difference_with(if kind.quotas >> bit & 1 == 1 {
                    &closed
                } else {
                    &demanded
                });
            }
        }
        Ok(self.choices() < before)
    }

    fn choices(&self) -> usize {
        self.list.iter().map(|kind| kind.days.count_ones(..)).sum()
    }
}
