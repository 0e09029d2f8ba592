//! The servings that a best menu may need, with all that are interchangeable taken together.

use std::cmp::Reverse;
use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::rules::Calendar;
use crate::model::{DishId, Run};
use crate::solver::knapsack::{Span, Worth};
use crate::solver::meter::{Halt, Meter};
use crate::solver::servings::{Cheaper, limits, worth};
use crate::solver::sums::{Sum, Window};

/// A serving that may follow its own dish has a label: the first, the second or a later day of its
/// run. By label, this is the least distance between two of one dish.
const LABEL_GAPS: [usize; 3] = [2, 3, 1];

/// Servings that the calendar cannot tell apart.
pub(crate) struct Sort {
    pub(crate) days: FixedBitSet,
    /// Between two of them that are of one dish.
    pub(crate) gap: usize,
    pub(crate) families: Range<usize>,
}

/// Dishes that are equal in everything. They take turns, which never spoils an order.
pub(crate) struct Family {
    pub(crate) sort: usize,
    pub(crate) dishes: Vec<DishId>,
    pub(crate) each: Worth,
    /// Of each of the dishes.
    pub(crate) servings: Span,
}

/// What a serving of a sort adds to a sum, so many days after it is cooked.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) sort: usize,
    pub(crate) weight: i64,
    pub(crate) lag: usize,
}

/// So many times a window of the sum at this position: its lower bound if above zero, and else its
/// upper one.
pub(crate) type Multiple<'a> = (usize, &'a Window, i64);

pub(crate) struct Families {
    pub(crate) days: usize,
    pub(crate) list: Vec<Family>,
    pub(crate) sorts: Vec<Sort>,
    /// That each day has one dish, then the calendar's own, then those that keep the labels true.
    pub(crate) sums: Vec<Sum<Vec<Term>>>,
}

/// The dishes that are not dominated: by others of their kind, none dearer and none worse, of which
/// one is always free to stand in. Equal ones come together, with the number of labels needed, and
/// kind by kind.
pub(crate) fn needed(calendar: &Calendar) -> Vec<Vec<(Vec<DishId>, usize)>> {
    let Calendar { problem, domains, .. } = calendar;
    let (under_way, last_cooked) = (Run::before(problem).map(|it| it.dish), problem.last_cooked());
    let kind = |&id: &DishId| {
        (problem.weighs_like(id), problem.gap(id), under_way == Some(id), &domains[id.index()])
    };
    let key = |&id: &DishId| {
        let dish = problem.dish(id);
        (dish.cost, Reverse(dish.benefit), dish.min_servings, dish.max_servings.min(problem.days))
    };
    let of_kind = |dishes: &[DishId]| {
        let (days, gap) = (problem.days as i32, problem.gap(dishes[0]).max(2) as i32);
        // A dish cannot stand in if it is used up, or is cooked on one of the days within the gap.
        let share = (days + gap - 1) / gap;
        let mut cheaper = Cheaper::new(days + share * (days - 1).min(2 * gap - 2));
        let needed = |equals: &[DishId]| {
            let dish = problem.dish(equals[0]);
            let is_needed =
                |&it: &i32| dish.min_servings > 0 || worth(dish, 1, it).gain > cheaper.bar;
            let labels = [2, 1, 0].into_iter().take_while(is_needed).count();
            let servings = dish.max_servings.min(share as u32) as i32 * equals.len() as i32;
            (labels > 0).then(|| {
                cheaper.add(worth(dish, 1, 2).gain, servings);
                (equals.to_vec(), labels)
            })
        };
        dishes.chunk_by(|a, b| key(a) == key(b)).filter_map(needed).collect()
    };
    let mut dishes: Vec<DishId> = problem.dishes().map(|(id, _)| id).collect();
    dishes.sort_by_key(|dish| (kind(dish), key(dish), last_cooked.get(dish.index())));
    dishes.chunk_by(|a, b| kind(a) == kind(b)).map(of_kind).collect()
}

impl Families {
    /// `kinds` is as from [`needed`].
    pub(crate) fn of(
        calendar: &Calendar,
        kinds: &[Vec<(Vec<DishId>, usize)>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let (problem, days) = (calendar.problem, calendar.days());
        let daily = |first, least, most| -> Rc<[Window]> {
            (first..days).map(|day| Window::new(day..day + 1, least, most)).collect()
        };
        let mut all = Self { days, list: Vec::new(), sorts: Vec::new(), sums: Vec::new() };
        let (mut runs, opens, continues) = (Vec::new(), daily(1, 0, 1), daily(1, -1, 0));
        // The labels tie the servings of one dish together, so it cannot share their sorts.
        let has_gap = |a: &(Vec<DishId>, usize), _: &_| problem.gap(a.0[0]) > 1;
        for alike in kinds.iter().flat_map(|kind| kind.chunk_by(has_gap)) {
            meter.spend(20 + days)?;
            let ((dishes, labels), first) = (&alike[0], all.sorts.len());
            let (id, dish) = (dishes[0], problem.dish(dishes[0]));
            let (domain, gap) = (&calendar.domains[id.index()], problem.gap(id) as usize);
            if gap > 1 && !domain.is_disjoint(&calendar.locks) {
                // Its other days are a gap away from those, so the two sorts are independent.
                let locked = domain & &calendar.locks;
                let (count, others) = (locked.count_ones(..) as i64, domain ^ &locked);
                all.add_sort(calendar, alike, locked, gap, 2, Some(Span::only(count)));
                all.add_sort(calendar, alike, others, gap, 2, Some(limits(dish).less(count)));
                continue;
            }
            if gap > 1 || dishes.len() > 1 || worth(dish, 1, 2).gain == 0 {
                all.add_sort(
                    calendar,
                    alike,
                    domain.clone(),
                    gap.max(dishes.len().min(2)),
                    2,
                    None,
                );
                continue;
            }
            let on_first_day = Run::after(Run::before(problem), id).days.min(3) - 1;
            for (label, gap) in LABEL_GAPS.into_iter().enumerate().take(*labels) {
                let may_have = |&day: &usize| {
                    let run = (0..day).rev().take(2).take_while(|&it| domain[it]).count();
                    let latest = if run == day { run + on_first_day } else { run };
                    label == latest || label < latest && day > 0
                };
                let mut own = FixedBitSet::with_capacity(days);
                own.extend(domain.ones().filter(may_have));
                all.add_sort(
                    calendar,
                    alike,
                    own,
                    gap,
                    2 - label as i32,
                    Some(Span::at_most(limits(dish).most)),
                );
            }
            let term = |label, weight, lag| Term { sort: first + label, weight, lag };
            let each_label = |lag| (0..*labels).map(move |label| term(label, 1, lag));
            let mut add = |weights, windows| runs.push(Sum { weights, windows });
            if dish.min_servings > 0 || dish.max_servings < problem.days {
                let (least, most) = (dish.min_servings, dish.max_servings.min(problem.days));
                add(
                    each_label(0).collect(),
                    [Window::new(0..days, least.into(), most.into())].into(),
                );
            }
            if *labels > 1 {
                add(each_label(1).chain([term(0, 1, 0)]).collect(), Rc::clone(&opens));
                add(vec![term(1, 1, 0), term(0, -1, 1)], Rc::clone(&continues));
            }
        }
        meter.hold(all.sorts.len() * (days / 8 + 24 * calendar.sums.len() + 400))?;
        meter.spend(all.sorts.len() * calendar.sums.len())?;
        let terms = |weight: &dyn Fn(DishId) -> i64| {
            let weights = all.sorts.iter().map(|it| weight(all.list[it.families.start].dishes[0]));
            let terms = weights.enumerate().map(|(sort, weight)| Term { sort, weight, lag: 0 });
            terms.filter(|term| term.weight != 0).collect()
        };
        let own = calendar.sums.iter().map(|Sum { weights, windows }| Sum {
            weights: terms(&|dish| weights[dish.index()]),
            windows: Rc::clone(windows),
        });
        let one_a_day = Sum { weights: terms(&|_| 1), windows: daily(0, 1, 1) };
        all.sums = [one_a_day].into_iter().chain(own).chain(runs).collect();
        Ok(all)
    }

    /// Each of its servings earns so many halves of the benefit. `servings` replaces the dishes' own
    /// limits.
    fn add_sort(
        &mut self,
        calendar: &Calendar,
        alike: &[(Vec<DishId>, usize)],
        days: FixedBitSet,
        gap: usize,
        halves: i32,
        servings: Option<Span>,
    ) {
        let next = |&day: &usize| (day + gap..days.len()).find(|&later| days[later]);
        let (room, first) = (successors(days.minimum(), next).count() as i64, self.list.len());
        for (dishes, _) in alike {
            let dish = calendar.problem.dish(dishes[0]);
            self.list.push(Family {
                sort: self.sorts.len(),
                dishes: dishes.clone(),
                each: worth(dish, 1, halves),
                servings: servings.unwrap_or(limits(dish)).and(Span { least: 0, most: room }),
            });
        }
        self.sorts.push(Sort { days, gap, families: first..self.list.len() });
    }

    /// For each family: the servings that its dishes may have together.
    pub(crate) fn limits(&self) -> Vec<Span> {
        let together = |Family { dishes, servings, .. }: &Family| Span {
            least: servings.least * dishes.len() as i64,
            most: servings.most * dishes.len() as i64,
        };
        self.list.iter().map(together).collect()
    }

    pub(crate) fn dishes(&self) -> Vec<DishId> {
        let mut dishes: Vec<DishId> = self.list.iter().flat_map(|it| &it.dishes).copied().collect();
        dishes.dedup();
        dishes
    }

    /// The days of all families together.
    pub(crate) fn choices(&self) -> usize {
        self.sorts.iter().map(|sort| sort.families.len() * sort.days.count_ones(..)).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        let terms: usize = self.sums.iter().map(|sum| size_of_val(&sum.weights[..])).sum();
        terms + self.list.len() * (self.days / 8 + 400)
    }
}
