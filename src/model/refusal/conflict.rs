//! Easier forms of a problem, by which the solver finds out why it has no menu.

use crate::model::aims::Aims;
use crate::model::problem::Problem;
use crate::model::range::{CALENDAR_DAYS, DAY_PLACES};
use crate::model::refusal::InvalidProblem;
use crate::model::rules::{Course, DayRule, GapSource, History, OwnGap, Quota, Rules, Total};
use crate::model::values::Dish;

/// A rule that a conflict can name: a field of all dishes together, or one entry of a list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::model) enum RuleId {
    /// That it has its `min_servings`.
    Course(usize),
    SharedGap,
    OwnGaps,
    History,
    MinServings,
    MaxServings,
    CourseGap(u8),
    Cycle,
    Quota(usize),
    Pair(usize),
    Day(usize),
    Total(usize),
}

/// In the order in which they are left out. So the rules that a conflict names have no menu, whether
/// or not the days stay as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleKind {
    Bounds,
    Days,
}

/// What leaves a problem without a menu.
pub(super) struct Culprits {
    /// In order.
    pub(super) rules: Vec<RuleId>,
    /// The courses with more places of which those rules would leave a menu.
    pub(super) small_courses: Vec<usize>,
    /// A day whose blocks are enough for the conflict.
    pub(super) focus: Option<usize>,
    /// Whether each of the rules is known to play a part.
    pub(super) is_least: bool,
}

/// Why it is not known whether some rules leave a menu.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Undecided {
    /// It may be asked again in the next pass.
    ForNow,
    /// Nothing more is to be asked.
    ForGood,
}

impl RuleId {
    pub(in crate::model) const ON_DISHES: [Self; 5] =
        [Self::SharedGap, Self::OwnGaps, Self::History, Self::MinServings, Self::MaxServings];
}

impl Problem {
    /// In order.
    fn rule_ids(&self) -> Vec<RuleId> {
        let own_gaps = self.rules.own_gaps.iter().flatten().filter(|gap| gap.days > 1);
        let binds = |source| own_gaps.clone().any(|gap| gap.source == source);
        let courses = 0..self.rules.courses.len() as u8;
        let course_gaps = courses.filter(|&it| binds(GapSource::Course(it))).map(RuleId::CourseGap);
        let is_stated = [
            self.rules.usual_gap() > 1,
            binds(GapSource::Dish),
            !self.history.is_empty() || self.rules.quotas.iter().any(|it| !it.earlier.is_empty()),
            self.dishes.iter().any(|dish| dish.min_servings > 0),
            self.dishes.iter().any(|dish| (dish.max_servings as usize) < self.places()),
        ];
        let on_dishes = RuleId::ON_DISHES.into_iter().zip(is_stated).filter(|it| it.1);
        let quotas = (0..self.rules.quotas.len()).map(RuleId::Quota);
        let days = (0..self.rules.day_rules.len()).map(RuleId::Day);
        (0..self.rules.courses.len())
            .filter(|&index| self.rules.courses[index].min > 0)
            .map(RuleId::Course)
            .chain(on_dishes.map(|(rule, _)| rule))
            .chain(course_gaps)
            .chain(self.rules.cycle.map(|_| RuleId::Cycle))
            .chain(quotas)
            .chain((0..self.rules.pairs.len()).map(RuleId::Pair))
            .chain(days)
            .chain((0..self.rules.totals.len()).map(RuleId::Total))
            .collect()
    }

    /// With only these of its rules, which must be in order, and with no aims but
    /// those of its dishes.
    pub(in crate::model) fn under(&self, kept: &[RuleId]) -> Self {
        let is_kept = |rule| kept.binary_search(&rule).is_ok();
        let own = &self.rules;
        let [shared_gap, own_gaps, history, min, max] = RuleId::ON_DISHES.map(is_kept);
        let dish = |dish: &Dish| Dish {
            min_servings: if min { dish.min_servings } else { 0 },
            max_servings: if max { dish.max_servings } else { u32::MAX },
            ..*dish
        };
        // A quota keeps its position, by which the dishes know it.
        let quota = |(index, quota): (usize, &Quota)| match is_kept(RuleId::Quota(index)) {
            true if history => quota.clone(),
            true => Quota { earlier: Vec::new(), ..quota.clone() },
            false => Quota::IDLE,
        };
        let day_rules = own.day_rules.iter().zip(0..).filter(|it| is_kept(RuleId::Day(it.1)));
        let day_rules = Vec::from_iter(day_rules.map(|(rule, _)| rule.clone()));
        let course = |(index, course): (usize, &Course)| Course {
            min: if is_kept(RuleId::Course(index)) { course.min } else { 0 },
            skipped: DayRule::skipped_days(&day_rules, index, self.days),
            ..course.clone()
        };
        let courses = Vec::from_iter(own.courses.iter().enumerate().map(course));
        let has_same_days = courses.iter().zip(&own.courses).all(|(a, b)| a.skipped == b.skipped);
        let total = |total: &Total| match has_same_days {
            true => total.clone(),
            false => total.clone().with_blocks(self.days, &courses),
        };
        let gap = |gap: OwnGap| {
            let holds = match gap.source {
                GapSource::Course(index) => is_kept(RuleId::CourseGap(index)),
                GapSource::Dish | GapSource::SmallCourse => own_gaps,
            };
            if holds { gap } else { OwnGap { days: 1, ..gap } }
        };
        let totals = own.totals.iter().zip(0..).filter(|it| is_kept(RuleId::Total(it.1)));
        let pairs = own.pairs.iter().zip(0..).filter(|it| is_kept(RuleId::Pair(it.1)));
        let rules = Rules {
            shared_gap: if shared_gap { own.shared_gap } else { Some(1) },
            own_gaps: own.own_gaps.iter().map(|it| it.map(gap)).collect(),
            quotas: own.quotas.iter().enumerate().map(quota).collect(),
            counts_for: own.counts_for.clone(),
            totals: totals.map(|it| total(it.0)).collect(),
            courses,
            day_rules,
            rounds_down: own.rounds_down,
            pairs: pairs.map(|(pair, _)| pair.clone()).collect(),
            cycle: if is_kept(RuleId::Cycle) { own.cycle } else { None },
            ..Rules::NONE
        };
        let history = if history { self.history.clone() } else { History::default() };
        Self {
            dishes: self.dishes.iter().map(dish).collect(),
            history,
            rules,
            aims: Aims::NONE,
            ..*self
        }
        .completed()
    }

    /// A deletion filter: the `doubtful` rules are left out of `rules`, from the last on, and stay out
    /// if the rest still conflict. So what is left is a conflict still. Returns those for which
    /// `is_possible` had no answer.
    pub(in crate::model) fn cut_down(
        &self,
        rules: &mut Vec<RuleId>,
        mut doubtful: Vec<RuleId>,
        mut is_possible: impl FnMut(&Self) -> Result<bool, Undecided>,
    ) -> Vec<RuleId> {
        let mut undecided = Vec::new();
        // How many it tries to drop at once.
        let mut stride = 1;
        while !doubtful.is_empty() {
            let first = doubtful.len().saturating_sub(stride);
            let dropped = &doubtful[first..];
            let rest = rules.iter().copied().filter(|rule| dropped.binary_search(rule).is_err());
            let rest: Vec<RuleId> = rest.collect();
            match is_possible(&self.under(&rest)) {
                Ok(false) => {
                    *rules = rest;
                    doubtful.truncate(first);
                    stride *= 2;
                }
                Err(Undecided::ForGood) => break,
                _ if dropped.len() > 1 => stride = dropped.len() / 2,
                Ok(true) => doubtful.truncate(first),
                Err(Undecided::ForNow) => undecided.extend(doubtful.pop()),
            }
        }
        doubtful.extend(undecided.into_iter().rev());
        doubtful
    }

    /// The refusal of a problem that has no menu. Each rule that it names plays a part, unless
    /// `has_menu` gives up. That is told how often the rules have been gone through before. If the
    /// blocks of `void_day` alone leave no menu, the refusal speaks of those. The soft totals are wider
    /// by `stretch` percent.
    pub(crate) fn conflict(
        self,
        stretch: u8,
        void_day: Option<usize>,
        mut has_menu: impl FnMut(&Self, u32) -> Result<bool, Undecided>,
    ) -> InvalidProblem {
        let has_blocks = self.rules.totals.iter().any(|total| total.per_days.is_some());
        let is_void = |&day: &usize| matches!(has_menu(&self.clone().only_on(day), 0), Ok(false));
        let mut focus = if has_blocks { void_day.filter(is_void) } else { None };
        let mut rules = self.rule_ids();
        if let Some(day) = focus {
            self.clone().only_on(day).cut_down_fully(&mut rules, RuleKind::Bounds, &mut has_menu);
        }
        // A rule that those blocks need for their conflict may be idle beside the other blocks.
        let before = rules.len();
        let mut is_least = self.cut_down_fully(&mut rules, RuleKind::Bounds, &mut has_menu);
        if rules.len() < before {
            focus = None;
        }
        let eased = self.under(&rules);
        let is_too_small = |&course: &usize| {
            let wider = eased.with_wider(course);
            eased.asks_too_many_of(course)
                || wider.is_some_and(|it| matches!(has_menu(&it, 0), Ok(true)))
        };
        let small_courses = (0..self.rules.courses.len()).filter(is_too_small).collect();
        is_least = is_least && self.cut_down_fully(&mut rules, RuleKind::Days, &mut has_menu);
        self.refusal(&Culprits { rules, small_courses, focus, is_least }, stretch)
    }

    /// The history and the skips say which days a block or a run has. Without one of them a bound
    /// may ask for more, so leaving it out is no relaxation.
    fn kind(&self, rule: RuleId) -> RuleKind {
        match rule {
            RuleId::History => RuleKind::Days,
            RuleId::Day(index) if self.rules.day_rules[index].skips => RuleKind::Days,
            _ => RuleKind::Bounds,
        }
    }

    /// As [`Self::cut_down`] for the rules of one `kind`, pass after pass. Returns whether each was
    /// decided.
    fn cut_down_fully(
        &self,
        rules: &mut Vec<RuleId>,
        kind: RuleKind,
        has_menu: &mut impl FnMut(&Self, u32) -> Result<bool, Undecided>,
    ) -> bool {
        let mut doubtful =
            Vec::from_iter(rules.iter().copied().filter(|&it| self.kind(it) == kind));
        let mut pass = 0;
        let mut has_given_up = false;
        while !doubtful.is_empty() && !has_given_up {
            doubtful = self.cut_down(rules, doubtful, |eased| {
                has_menu(eased, pass).inspect_err(|&it| has_given_up = it == Undecided::ForGood)
            });
            pass += 1;
        }
        doubtful.is_empty()
    }

    /// Whether a day rule's `min_servings` is above the `max_servings` of this course.
    fn asks_too_many_of(&self, course: usize) -> bool {
        let mut own = self.rules.day_rules.iter().filter(|rule| rule.course == Some(course));
        own.any(|rule| rule.min_servings > self.rules.courses[course].max)
    }

    /// With as many further places for one course as it has dishes for, and the limits allow.
    fn with_wider(&self, course: usize) -> Option<Self> {
        let widest = DAY_PLACES.max.min(CALENDAR_DAYS.max / u64::from(self.days)) as usize;
        let Course { max, dishes, .. } = &self.rules.courses[course];
        let more =
            (widest - self.rules.width()).min(dishes.count_ones(..).saturating_sub(*max as usize));
        (more > 0).then(|| {
            let mut wider = self.clone();
            wider.rules.courses[course].max += more as u32;
            wider
        })
    }
}
