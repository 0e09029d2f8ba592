//! The servings that a best menu may need, with all that are interchangeable taken together.

use std::cmp::Reverse;
use std::iter::successors;
use std::ops::Range;
use std::rc::Rc;
use std::slice::from_ref;

use fixedbitset::FixedBitSet;

use super::rules::Calendar;
use crate::model::{Dish, DishId, Fade, Gap, Problem, Streak};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::servings::{Cheaper, limits, worth};
use crate::solver::linear::sums::{Sum, Window};
use crate::solver::numbers::{OpenSpan, Span, Worth};

/// A serving that may follow its own dish has a label: the first, the second or a later day of its
/// streak. By label, this is the least distance between two of one dish.
const LABEL_GAPS: [u32; 3] = [2, 3, 1];

/// Servings that the calendar cannot tell apart.
pub(crate) struct Group {
    pub(crate) places: FixedBitSet,
    /// Between two of them that are of one dish.
    pub(crate) gap: Gap,
    pub(crate) families: Range<usize>,
}

/// The servings of one group whose dishes are equal. They rotate, which never spoils an order.
pub(crate) struct Family {
    pub(crate) group: usize,
    pub(crate) dishes: Vec<DishId>,
    /// Of a dish's first serving here.
    pub(crate) each: Worth,
    /// What its later ones earn, if that is less.
    pub(crate) fade: Option<Fade>,
    /// Of each of the dishes.
    pub(crate) servings: Span,
}

impl Family {
    /// Of a serving of one dish, after `earlier` ones.
    pub(crate) fn worth(&self, earlier: usize) -> Worth {
        Worth { gain: self.fade.map_or(self.each.gain, |fade| gain(fade, earlier)), ..self.each }
    }

    /// How many of one dish's servings earn more than its last possible one.
    pub(crate) fn drops(&self) -> usize {
        self.fade.map_or(0, |fade| fade.drops().min(self.servings.most.max(1) as usize - 1))
    }
}

pub(crate) fn gain(fade: Fade, earlier: usize) -> i64 {
    fade.earns(earlier).half_thousandths() as i64
}

/// What a serving of a group adds to a sum, `lag` places after it is cooked.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) group: usize,
    pub(crate) weight: i64,
    pub(crate) lag: usize,
}

/// A window of a sum, and a factor: on its lower bound if above zero, and else on its upper one.
pub(crate) type Multiple<'a> = (&'a Sum<Vec<Term>>, &'a Window, i64);

pub(crate) struct Families {
    pub(crate) places: usize,
    pub(crate) list: Vec<Family>,
    pub(crate) groups: Vec<Group>,
    /// That each place has one dish, with a window for each.
    pub(crate) one_each: Sum<Vec<Term>>,
    /// The calendar's own, and then those that keep the labels true.
    pub(crate) sums: Vec<Sum<Vec<Term>>>,
}

/// The dishes of a family, and how many labels a best menu may need of them.
pub(crate) struct Members {
    pub(crate) dishes: Vec<DishId>,
    pub(crate) labels: usize,
}

/// How many servings other dishes must offer, so that one of them can always take any one place.
///
/// A dish is credited with at most `places.div_ceil(gap)` servings, which is all that its gap allows. It
/// can take the place unless it stands within the gap, or the menu has all that it is credited with:
///
/// - At most `2 * gap - 2` other places lie within the gap. The dish in each may void all its credit.
/// - The `places - 1` other places use up one credited serving each.
///
/// With one serving more than those two can take, some dish is free and has a credited serving left. A
/// `gap` of at least 2 keeps that dish out of a streak, in which it would earn less.
fn stand_ins_needed(places: usize, gap: usize) -> i32 {
    let voided = places.div_ceil(gap) * (places - 1).min(2 * gap - 2);
    let used_up = places - 1;
    (voided + used_up + 1) as i32
}

/// The dishes that are not dominated: by others of their group, none dearer and none worse, of which
/// one is always free to stand in. Group by group.
pub(crate) fn needed(calendar: &Calendar) -> Vec<Vec<Members>> {
    let Calendar { problem, domains, .. } = calendar;
    let under_way = Streak::before(problem).map(|it| it.dish);
    let places = calendar.places();
    let mut kept = vec![Vec::new(); problem.dishes.len()];
    for place in 0..places {
        problem.keepers().at(place).iter().for_each(|dish| kept[dish.index()].push(place));
    }
    let group = |&id: &DishId| {
        let places = (&domains[id.index()], &kept[id.index()]);
        (problem.weighs_like(id), problem.gap(id), under_way == Some(id), places)
    };
    let key = |&id: &DishId| {
        let dish = problem.dish(id);
        let fade = problem.fade(id);
        let most = dish.max_servings.min(places as u32);
        (dish.cost, Reverse(fade.earns(0)), fade, dish.min_servings, most)
    };
    let of_group = |dishes: &[DishId]| {
        // Two dishes that share three servings of a cycle would meet at its seam.
        let can_rotate = problem.gap(dishes[0]).per_cycle() <= 1 || !problem.gap(dishes[0]).wraps();
        let gap = problem.gap(dishes[0]).length().max(2);
        let most_servings = places.div_ceil(gap);
        let mut cheaper = Cheaper::new(stand_ins_needed(places, gap));
        let needed = |equals: &[DishId]| {
            let dish = problem.dish(equals[0]);
            let fade = problem.fade(equals[0]);
            let is_needed =
                |halves: &i64| dish.min_servings > 0 || gain(fade, 0) / 2 * halves > cheaper.bar;
            let labels = [2, 1, 0].into_iter().take_while(is_needed).count();
            let most = dish.max_servings.min(most_servings as u32) as usize;
            let drops = fade.drops().min(most);
            (labels > 0).then(|| {
                for earlier in 0..=drops {
                    let servings = if earlier < drops { 1 } else { most - drops };
                    if servings > 0 && gain(fade, earlier) > cheaper.bar {
                        cheaper.add(gain(fade, earlier), (servings * equals.len()) as i32);
                    }
                }
                Members { dishes: equals.to_vec(), labels }
            })
        };
        dishes.chunk_by(|a, b| can_rotate && key(a) == key(b)).filter_map(needed).collect()
    };
    let is_open =
        |(id, dish): &(DishId, &Dish)| dish.min_servings > 0 || !domains[id.index()].is_clear();
    let mut dishes: Vec<DishId> = problem.dishes().filter(is_open).map(|(id, _)| id).collect();
    let rank = |&id: &DishId| (problem.history.last_cooked(id), problem.precedence(id));
    dishes.sort_by_cached_key(|dish| (group(dish), key(dish), rank(dish)));
    dishes.chunk_by(|a, b| group(a) == group(b)).map(of_group).collect()
}

impl Families {
    /// `by_group` is as from [`needed`].
    pub(crate) fn of(
        calendar: &Calendar,
        by_group: &[Vec<Members>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let problem = calendar.problem;
        let places = calendar.places();
        let singly = |first, least, most| -> Rc<[Window]> {
            (first..places).map(|place| Window::new(place..place + 1, least, most)).collect()
        };
        let one_each =
            Sum { weights: Vec::new(), heaviest: 1, windows: singly(0, 1, 1), gap: Gap::NONE };
        let mut all =
            Self { places, list: Vec::new(), groups: Vec::new(), one_each, sums: Vec::new() };
        let of_streaks = [singly(1, 0, 1), singly(1, -1, 0)];
        // The labels tie the servings of one dish together, so it cannot share their groups.
        let has_gap = |it: &Members, _: &_| problem.gap(it.dishes[0]).binds();
        for alike in by_group.iter().flat_map(|group| group.chunk_by(has_gap)) {
            meter.spend(20 + places)?;
            let dishes = &alike[0].dishes;
            let domain = &calendar.domains[dishes[0].index()];
            let gap = problem.gap(dishes[0]);
            let dish = problem.dish(dishes[0]);
            if gap.binds() && !domain.is_disjoint(&calendar.locks) {
                // Its other places are a gap away from those, so the two groups are independent.
                let locked = domain & &calendar.locks;
                let count = locked.count_ones(..) as i64;
                let others = domain ^ &locked;
                let per_cycle = OpenSpan::at_most(gap.per_cycle().into());
                all.add_group(calendar, alike, locked, gap, 2, Some(Span::only(count)));
                all.add_group(
                    calendar,
                    alike,
                    others,
                    gap,
                    2,
                    Some(limits(dish).and(per_cycle).less(count)),
                );
                let later = all.list.last_mut().expect("a group has a family");
                later.each = later.worth(count as usize);
                later.fade = later.fade.map(|fade| fade.after(count as usize));
            } else if gap.binds()
                || !problem.has_streaks()
                || dishes.len() > 1
                || worth(dish, 1, 2).gain == 0
            {
                // Equal dishes that rotate never repeat. A repeat of no benefit loses nothing,
                // and nor does any with courses or a fade.
                let gap = if gap.binds() { gap } else { gap.of(dishes.len().min(2) as u32) };
                all.add_group(calendar, alike, domain.clone(), gap, 2, None);
            } else {
                all.add_labels(calendar, &alike[0], &of_streaks);
            }
        }
        meter.hold(all.groups.len() * (places / 8 + 24 * calendar.sums.len() + 400))?;
        meter.spend(all.groups.len() * calendar.sums.len())?;
        let terms = |weight: &dyn Fn(DishId) -> i64| {
            let weights = all.groups.iter().map(|it| weight(all.list[it.families.start].dishes[0]));
            let terms = weights.enumerate().map(|(group, weight)| Term { group, weight, lag: 0 });
            terms.filter(|term| term.weight != 0).collect()
        };
        let own =
            calendar.sums.iter().map(|&Sum { ref weights, heaviest, ref windows, gap }| Sum {
                weights: terms(&|dish| weights[dish.index()]),
                heaviest,
                windows: Rc::clone(windows),
                gap,
            });
        let own = Vec::from_iter(own);
        all.one_each.weights = terms(&|_| 1);
        all.sums.splice(..0, own);
        Ok(all)
    }

    /// Adds a group for each label of one dish, and the sums that tie them together. The windows are
    /// for those: a first day follows none of its dish, and a second day follows a first.
    fn add_labels(
        &mut self,
        calendar: &Calendar,
        alone: &Members,
        [opens, continues]: &[Rc<[Window]>; 2],
    ) {
        let id = alone.dishes[0];
        let places = self.places;
        let first = self.groups.len();
        let domain = &calendar.domains[id.index()];
        let any = Span { least: 0, most: places as i64 };
        let servings = limits(calendar.problem.dish(id)).and(any);
        let at_the_start = Streak::after(Streak::before(calendar.problem), id).days.min(3) - 1;
        for (label, gap) in LABEL_GAPS.into_iter().enumerate().take(alone.labels) {
            let may_have = |&place: &usize| {
                let streak = (0..place).rev().take(2).take_while(|&it| domain[it]).count();
                let latest = if streak == place { streak + at_the_start } else { streak };
                label == latest || label < latest && place > 0
            };
            let mut own = FixedBitSet::with_capacity(places);
            let most = Span { least: 0, ..servings };
            own.extend(domain.ones().filter(may_have));
            self.add_group(
                calendar,
                from_ref(alone),
                own,
                Gap::new(gap, 1),
                2 - label as i32,
                Some(most),
            );
        }
        let term = |label, weight, lag| Term { group: first + label, weight, lag };
        let each_label = |lag| (0..alone.labels).map(move |label| term(label, 1, lag));
        let mut add = |weights, windows| {
            self.sums.push(Sum { weights, heaviest: 2, windows, gap: Gap::NONE })
        };
        if servings != any {
            add(
                each_label(0).collect(),
                [Window { places: (0..places).into(), span: servings }].into(),
            );
        }
        if alone.labels > 1 {
            add(each_label(1).chain([term(0, 1, 0)]).collect(), Rc::clone(opens));
            add(vec![term(1, 1, 0), term(0, -1, 1)], Rc::clone(continues));
        }
    }

    /// Each of its servings earns `halves` of the benefit. `servings` replaces the dishes'
    /// own limits.
    fn add_group(
        &mut self,
        calendar: &Calendar,
        alike: &[Members],
        places: FixedBitSet,
        gap: Gap,
        halves: i32,
        servings: Option<Span>,
    ) {
        let next = |&place: &usize| (gap.after(place)..places.len()).find(|&later| places[later]);
        let room = successors(places.minimum(), next).take(gap.per_cycle() as usize).count() as i64;
        let first = self.list.len();
        for Members { dishes, .. } in alike {
            let dish = calendar.problem.dish(dishes[0]);
            let fade = calendar.problem.fade(dishes[0]);
            self.list.push(Family {
                group: self.groups.len(),
                dishes: dishes.clone(),
                each: Worth { gain: gain(fade, 0) / 2 * i64::from(halves), ..worth(dish, 1, 0) },
                fade: Some(fade).filter(|fade| fade.drops() > 0),
                servings: servings.unwrap_or(limits(dish)).and(Span { least: 0, most: room }),
            });
        }
        self.groups.push(Group { places, gap, families: first..self.list.len() });
    }

    /// For each family: the servings that its dishes may have together.
    pub(crate) fn limits(&self) -> Vec<Span> {
        let together = |Family { dishes, servings, .. }: &Family| Span {
            least: servings.least * dishes.len() as i64,
            most: servings.most * dishes.len() as i64,
        };
        self.list.iter().map(together).collect()
    }

    /// The menu that has these families, place by place, with each one's dishes in rotation.
    pub(crate) fn menu(&self, order: &[usize]) -> Vec<DishId> {
        let mut rotation: Vec<_> = self.list.iter().map(|it| it.dishes.iter().cycle()).collect();
        order.iter().filter_map(|&family| rotation[family].next().copied()).collect()
    }

    /// The reverse of [`Self::menu`], unless the menu has a serving that no best one needs.
    pub(crate) fn order(&self, problem: &Problem, menu: &[DishId]) -> Option<Vec<usize>> {
        let mut of_dish = vec![Vec::new(); problem.dishes.len()];
        for (index, family) in self.list.iter().enumerate() {
            family.dishes.iter().for_each(|dish| of_dish[dish.index()].push(index));
        }
        let mut streak = Streak::before(problem);
        let family = |(place, &dish): (usize, &DishId)| {
            let full = problem.dish(dish).benefit;
            let today = Streak::after(streak, dish);
            streak = Some(today);
            let earned = today.earns(full).half_thousandths() as i64;
            let own = &of_dish[dish.index()];
            let is_labelled = problem.has_streaks() && !problem.gap(dish).binds();
            own.iter().copied().find(|&it| {
                let Family { group, each, dishes, .. } = &self.list[it];
                self.groups[*group].places[place]
                    && (each.gain == earned || !is_labelled || dishes.len() > 1)
            })
        };
        menu.iter().enumerate().map(family).collect()
    }

    /// By family.
    pub(crate) fn servings(&self, order: &[usize]) -> Vec<i64> {
        let mut servings = vec![0; self.list.len()];
        order.iter().for_each(|&family| servings[family] += 1);
        servings
    }

    pub(crate) fn dishes(&self) -> Vec<DishId> {
        let mut dishes: Vec<DishId> = self.list.iter().flat_map(|it| &it.dishes).copied().collect();
        dishes.dedup();
        dishes
    }

    /// No menu gains less.
    pub(crate) fn least_gain(&self) -> i64 {
        let served = self.list.iter().filter(|family| family.servings.most > 0);
        served.map(|family| family.worth(family.drops()).gain).min().unwrap_or(0)
            * self.places as i64
    }

    /// The places of all families together.
    pub(crate) fn choices(&self) -> usize {
        self.groups.iter().map(|group| group.families.len() * group.places.count_ones(..)).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        let terms: usize =
            self.sums.iter().chain([&self.one_each]).map(|sum| size_of_val(&sum.weights[..])).sum();
        terms + self.list.len() * (self.places / 8 + 400)
    }
}
