//! The days' answer to servings that the tree proposes: an order, a cut or a nogood.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

use fastrand::Rng;

use super::cuts::{self, Count, Pool, Spreading};
use super::groups::Group;
use super::offer::{Family, Offer};
use super::refusals::{Refusal, Refusals, nogood};
use super::{Calendar, orders};
use crate::model::DishId;
use crate::solver::conflict::cut_down;
use crate::solver::knapsack::{Scope, Worth};
use crate::solver::meter::{Halt, Meter, Turn};
use crate::solver::order::Penalty;
use crate::solver::search::rows::{self, Answer, Cut, Point, Separator};
use crate::solver::servings::worth;

/// The steps for each day of the local search that comes before the linear program, and of the one
/// that comes after it. Tuned.
const SEARCHES: [usize; 2] = [3_000, 10_000];

pub(super) struct Oracle<'a> {
    calendar: &'a Calendar<'a>,
    pub(super) offer: Offer,
    counts: Vec<Count>,
    pool: Pool,
    refusals: Refusals,
    /// By day: the sort that it had in the latest order of the local search.
    hint: Vec<usize>,
    rng: Rng,
    /// The steps that one program over the days may take in this turn.
    effort: u64,
    /// Cleared for the turn once a linear program has taken longer.
    is_affordable: bool,
    /// Whether the latest one gave a cut. For as long as they do, a root's split servings get one
    /// too.
    is_fruitful: bool,
    /// The best servings in this turn that were passed over without a proof that they have no
    /// order.
    pub(super) undecided: Option<Worth>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(
        calendar: &'a Calendar,
        families: &[Vec<Family>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut oracle = Self {
            calendar,
            offer: Offer::of(calendar.problem, families, meter)?,
            counts: cuts::counts(calendar.problem),
            pool: Pool::default(),
            refusals: Refusals::default(),
            hint: Vec::new(),
            rng: Rng::with_seed(0),
            effort: 0,
            is_affordable: true,
            is_fruitful: false,
            undecided: None,
        };
        for prices in cuts::seeds(calendar.problem, &calendar.kinds) {
            meter.hold(oracle.bytes())?;
            oracle.pool.add(prices.cut(&oracle.offer, meter)?);
        }
        Ok(oracle)
    }

    pub(super) fn begin_turn(&mut self, effort: u64) {
        (self.effort, self.is_affordable, self.undecided) = (effort, true, None);
    }

    /// With room for one more cut.
    pub(super) fn bytes(&self) -> usize {
        let cuts = (self.pool.len() + 1) * self.offer.pieces() * size_of::<i64>();
        self.offer.bytes() + cuts + 128 * (self.counts.len() + self.refusals.groups)
    }

    fn days(&self) -> usize {
        self.calendar.problem.days as usize
    }

    /// Runs a program over the days for up to so many steps. `None` if that is too few.
    fn spread<T>(
        &self,
        groups: &[Group],
        steps: u64,
        meter: &mut Meter,
        program: fn(&Spreading, &mut Meter) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let (offer, calendar, hint) = (&self.offer, &self.counts[..], &self.hint[..]);
        let (spreading, mut result) = (
            Spreading {
                offer,
                calendar,
                groups,
                days: self.days(),
                hint,
                quotas: &self.calendar.problem.rules.quotas,
            },
            None,
        );
        match meter.turn(steps, |meter| program(&spreading, meter).map(|it| result = Some(it)))? {
            Turn::Unable => Err(Halt::OutOfMemory),
            Turn::Finished | Turn::Over => Ok(result),
        }
    }

    /// A new cut that `point` breaks, from the linear program.
    fn refute(
        &mut self,
        point: &Point,
        groups: &[Group],
        meter: &mut Meter,
    ) -> Result<Option<Rc<Cut>>, Halt> {
        // It takes some pivots for each day, on some rows for each day.
        let variables: usize =
            groups.iter().map(|it| self.offer.sorts[it.sort].days.count_ones(..)).sum();
        self.is_affordable &= (variables * self.days().pow(2) / 4) as u64 <= self.effort;
        self.is_fruitful = false;
        if self.is_affordable {
            let refutation =
                self.spread(groups, self.effort, meter, |it, meter| it.refute(meter))?;
            self.is_affordable = refutation.is_some();
            for prices in refutation.into_iter().flatten().flatten() {
                if let Some(cut) = self.pool.add_broken(prices.cut(&self.offer, meter)?, point) {
                    self.is_fruitful = true;
                    return Ok(Some(cut));
                }
            }
        }
        Ok(None)
    }

    /// The local search. It offers what it finds, and returns whether that earns `gain`.
    fn arrange(
        &mut self,
        groups: &[Group],
        gain: i64,
        steps: usize,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let Calendar { ways, problem, kinds, .. } = self.calendar;
        if !ways.tries_local_search {
            return Ok(false);
        }
        let drafted = orders::draft(&self.offer, groups, self.days(), &mut self.rng);
        let (mut menu, sorts): (Vec<DishId>, HashMap<_, _>) =
            drafted.into_iter().map(|it| (it.0, it)).unzip();
        meter.spend(menu.len() * (40 + sorts.len()))?;
        let full: i64 = menu.iter().map(|&dish| worth(problem.dish(dish), 1, 2).gain).sum();
        let goal = Penalty { loss: full - gain, ..Penalty::default() };

        let mut timetable = orders::timetable(problem, kinds, &menu);
        let penalty;
        (menu, penalty) =
            timetable.search_while(goal, steps, &mut self.rng, |steps| meter.spend(steps))?;
        self.hint = menu.iter().map(|dish| sorts[dish]).collect();
        if penalty.violations == 0 {
            self.calendar.offer(&menu, scope);
        }
        Ok(penalty <= goal)
    }

    /// For whole servings. The cheap ways to an answer come first.
    fn decide(
        &mut self,
        point: &Point,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Answer, Halt> {
        let each = point.iter().map(|&(id, _)| self.offer.chain(id).each);
        let worth = each.fold(Worth::default(), |sum, each| sum + each);
        if point.len() != self.days()
            || worth.cost > scope.budget()
            || !worth.beats(scope.incumbent().worth)
        {
            return Ok(Answer::Nothing);
        }
        let groups = Group::all(&self.offer, point);
        meter.spend((20 + self.refusals.core_count()) * point.len())?;
        if let Some(core) = self.refusals.core_in(&groups) {
            return Ok(Answer::Nogood(nogood(&self.offer, point, Some(core))));
        }
        let (mut refusal, mut core) = (self.refusals.get(&groups), None);
        if refusal.is_none_or(|it| matches!(it, Refusal::GivenUp(steps) if steps < self.effort)) {
            let [first, second] =
                SEARCHES.map(|steps| (steps * self.days()).min(self.effort as usize / 4));
            if self.arrange(&groups, worth.gain, first, scope, meter)? {
                return Ok(Answer::Nothing);
            }
            if let Some(cut) = self.refute(point, &groups, meter)? {
                return Ok(Answer::Cuts(vec![cut]));
            }
            let second = if refusal.is_some() { self.effort as usize / 2 } else { second };
            if self.arrange(&groups, worth.gain, second, scope, meter)? {
                return Ok(Answer::Nothing);
            }
            refusal = self.order_exactly(&groups, scope, meter)?;
            core = self.refusals.core_in(&groups);
        }
        let Some(refusal) = refusal else { return Ok(Answer::Nothing) };
        if refusal != Refusal::Proved && self.undecided.is_none_or(|other| worth.beats(other)) {
            self.undecided = Some(worth);
        }
        Ok(Answer::Nogood(nogood(&self.offer, point, core)))
    }

    /// Offers an order, or notes and returns why it has none.
    fn order_exactly(
        &mut self,
        groups: &[Group],
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Option<Refusal>, Halt> {
        let (steps, left) = (if self.is_affordable { self.effort } else { 0 }, meter.steps_left());
        let refusal = match self.spread(groups, steps, meter, |it, meter| it.order(meter))? {
            Some(Some(order)) => {
                self.calendar.offer(&order, scope);
                return Ok(None);
            }
            Some(None) => Refusal::Proved,
            None => Refusal::GivenUp(self.effort),
        };
        // Finding the core takes a few times as long as the proof, which the first refusal seldom
        // repays.
        if self.refusals.add(groups, refusal) > 0 && refusal == Refusal::Proved {
            let (mut core, steps) = (groups.to_vec(), 2 * (left - meter.steps_left()));
            core.sort_by_key(|it| Reverse((self.offer.sorts[it.sort].quotas != 0, it.each())));
            cut_down(&mut core, |rest| {
                Ok(self.spread(rest, steps, meter, |it, meter| it.order(meter))? != Some(None))
            })?;
            if core.len() < groups.len() {
                self.refusals.add_core(core);
            }
        }
        Ok(Some(refusal))
    }

    fn answer(
        &mut self,
        point: &Point,
        is_root: bool,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Answer, Halt> {
        let mut cut = self.pool.most_broken(point).or_else(|| {
            self.pool.add_broken(self.offer.broken_limit(self.calendar.problem, point)?, point)
        });
        if cut.is_none() && rows::is_whole(point) {
            return self.decide(point, scope, meter);
        }
        if cut.is_none() && is_root && self.is_fruitful {
            cut = self.refute(point, &Group::all(&self.offer, point), meter)?;
        }
        Ok(cut.map_or(Answer::Nothing, |cut| Answer::Cuts(vec![cut])))
    }
}

impl Separator for Oracle<'_> {
    fn separate(
        &mut self,
        point: &Point,
        is_root: bool,
        scope: &mut Scope,
        meter: &mut Meter,
    ) -> Result<Answer, Halt> {
        meter.spend((self.pool.len() + self.offer.limits()) * point.len() / 4)?;
        meter.hold(self.bytes())?;
        meter.holding(self.bytes(), |meter| self.answer(point, is_root, scope, meter))
    }
}
