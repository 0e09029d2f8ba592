//! Plans a few days at a time.
//!
//! Without a menu it drafts one, day after day. At a dead end it drops the aims and goes back over ever
//! more days. Once that reaches day 1, nothing is fixed: if those days have no menu, nor has the plan.
//!
//! With a menu it is Helber and Sahling's fix-and-optimise. Each section is planned again beside all
//! other days, and the sections grow when a sweep over the plan has brought nothing.

use std::mem::take;
use std::ops::Range;

use super::Solve;
use super::section::{Allowance, Reach, Section};
use super::shortlist::shorten;
use crate::model::{DishId, Percent};
use crate::solver::calendar::ceiling::ceiling;
use crate::solver::calendar::local;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::{Priorities, Search, Standing};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::linear::sums::Sum;
use crate::solver::outcome::merit::Merit;

// All are tuned.
/// The days of a section, from one sweep to the next.
const LENGTHS: [usize; 4] = [1, 2, 3, 5];
/// The steps for a section, until every length has been tried.
const FIRST_PATIENCE: u64 = 6_000_000;
/// The dishes of the first shortlist, for each course.
const SHORTLIST: usize = 60;

pub(crate) struct Sweep<'a> {
    whole: &'a Calendar<'a>,
    solve: Solve,
    /// The budget, if it binds.
    cost: Option<Sum>,
    /// For each sum of the calendar, and then for the budget. Empty before the first turn.
    reaches: Vec<Reach>,
    /// The days that are drafted, or the best menu. An edit's may have more changes than are wanted.
    menu: Vec<DishId>,
    stage: Stage,
    patience: u64,
    /// What the latest section was given, which may suit the next one too.
    latest: Vec<DishId>,
    /// Of the searches within the sections.
    priorities: Priorities,
    shortlist: usize,
}

#[derive(Clone, Copy)]
enum Stage {
    /// `back` is the number of drafted days that are freed, after a dead end.
    Drafting { back: Option<usize> },
    /// `length` is a position in [`LENGTHS`].
    Improving { length: usize, next_day: usize, has_gained: bool },
}

impl Stage {
    const FIRST_SWEEP: Self = Self::Improving { length: 0, next_day: 0, has_gained: false };
}

impl Search for Sweep<'_> {
    fn bytes(&self) -> usize {
        16 * self.reaches.len() * self.whole.places()
    }

    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let whole = self.whole;
        meter.hold(whole.bytes)?;
        if self.reaches.is_empty() {
            meter.build(whole.bytes / 32)?;
            self.cost = Sum::of_budget(whole.problem, standing.budget);
            self.reaches =
                whole.sums.iter().chain(&self.cost).map(|sum| Reach::of(sum, whole)).collect();
        }
        if let Some(best) = &standing.menu {
            self.menu.clone_from(best);
            if let Stage::Drafting { .. } = self.stage {
                self.stage = Stage::FIRST_SWEEP;
            }
        }
        while !standing.is_done() {
            self.stage = match self.stage {
                Stage::Drafting { back } => self.draft(back, standing, meter)?,
                Stage::Improving { length, next_day, has_gained } => {
                    self.improve(length, next_day, has_gained, standing, meter)?
                }
            };
        }
        Ok(())
    }

    fn can_prove(&self) -> bool {
        false
    }
}

impl<'a> Sweep<'a> {
    pub(crate) fn of(whole: &'a Calendar, solve: Solve) -> Self {
        Self {
            whole,
            solve,
            cost: None,
            reaches: Vec::new(),
            menu: Vec::new(),
            stage: Stage::Drafting { back: None },
            patience: tuned(FIRST_PATIENCE, 5_000),
            latest: Vec::new(),
            priorities: Priorities::default(),
            shortlist: tuned(SHORTLIST, 1),
        }
    }

    /// Adds one day to the draft.
    fn draft(
        &mut self,
        back: Option<usize>,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Stage, Halt> {
        let day = self.menu.len() / self.whole.problem.rules.width();
        let first = day.saturating_sub(back.unwrap_or(0));
        let allowance = if back.is_some() { Allowance::Any } else { Allowance::Even };
        let is_relaxation = first == 0 && allowance == Allowance::Any;
        let back = match self.plan(first..day + 1, allowance, standing, meter)? {
            Planned::Menu(menu) => {
                self.menu = menu;
                if self.menu.len() == self.whole.places() {
                    standing.offer(&self.menu);
                    return Ok(Stage::FIRST_SWEEP);
                }
                None
            }
            Planned::NoMenu if is_relaxation => {
                // The days before it have a menu.
                standing.void_place = Some(self.menu.len());
                standing.rule_out_all();
                back
            }
            Planned::Undecided if is_relaxation => {
                self.patience = self.patience.saturating_mul(4);
                None
            }
            Planned::NoMenu | Planned::Undecided => Some(back.map_or(0, |days| (2 * days).max(1))),
        };
        Ok(Stage::Drafting { back })
    }

    /// Plans one section of the menu again.
    fn improve(
        &mut self,
        length: usize,
        first: usize,
        mut has_gained: bool,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Stage, Halt> {
        let problem = self.whole.problem;
        let days = problem.days as usize;
        let end = days.min(first + LENGTHS[length]);
        if let Planned::Menu(menu) = self.plan(first..end, Allowance::Even, standing, meter)?
            && Merit::of(problem, &menu) > Merit::of(problem, &self.menu)
        {
            standing.offer(&menu);
            self.menu = menu;
            has_gained = true;
        }
        if end < days {
            return Ok(Stage::Improving { length, next_day: end, has_gained });
        }
        let length = if has_gained && length == 0 { length } else { length + 1 };
        if LENGTHS.get(length).is_some_and(|&longer| 2 * longer <= days) {
            return Ok(Stage::Improving { length, next_day: 0, has_gained: false });
        }
        self.patience = self.patience.saturating_mul(2);
        self.shortlist = self.shortlist.saturating_mul(2);
        Ok(Stage::FIRST_SWEEP)
    }

    /// With [`Allowance::Any`] it has no aims, and takes the first menu.
    fn plan(
        &mut self,
        days: Range<usize>,
        allowance: Allowance,
        standing: &Standing,
        meter: &mut Meter,
    ) -> Result<Planned, Halt> {
        let whole = self.whole;
        let width = whole.problem.rules.width();
        let places = days.start * width..days.end * width;
        let dishes = whole.domains.len();
        meter.spend(
            2_000 + (dishes + whole.places()) * (20 + whole.sums.len()) + dishes * places.len(),
        )?;
        let section = Section { whole, menu: &self.menu, places: places.clone(), allowance };
        let problem = section.problem(allowance == Allowance::Even);
        let cost = self.cost.iter().zip(self.reaches.last());
        let left = cost.map(|(cost, reach)| section.sum(cost, reach).windows[0].span.most);
        let budget = left.fold(standing.budget, i64::min);
        let mut part = section.calendar(&problem, budget, &self.reaches);
        let current = self.menu.get(places.clone());
        if allowance == Allowance::Even {
            shorten(&mut part, self.shortlist, self.cost.is_some(), current.unwrap_or_default());
        }

        let mut own = Standing::new(&problem, budget, ceiling(&problem));
        own.within = (allowance == Allowance::Any).then_some(Percent::HUNDRED);
        current.inspect(|menu| own.offer(menu));
        let known = own.cutoff;
        if self.latest.len() == places.len() && local::is_kept_by(&part, &self.latest) {
            own.offer(&self.latest);
        }
        // What suited the latest section has bettered this one, which spares a search.
        let needs_search = current.is_none() || own.cutoff == known;
        if needs_search {
            own.priorities = take(&mut self.priorities);
            let turn =
                meter.turn(self.patience, |meter| super::solve(part, self.solve, &mut own, meter));
            self.priorities = take(&mut own.priorities);
            if own.cutoff == known {
                return match turn? {
                    Turn::Finished => Ok(Planned::NoMenu),
                    Turn::OutOfMemory => Err(Halt::OutOfMemory),
                    Turn::Over | Turn::Passed => Ok(Planned::Undecided),
                };
            }
        }
        let found = own.menu.expect("only a menu raises this cutoff");
        let later = self.menu.get(places.end..).unwrap_or_default();
        let menu = [&self.menu[..places.start], &found, later].concat();
        self.latest = found;
        Ok(Planned::Menu(menu))
    }
}

/// What came of a section.
enum Planned {
    /// With the other days. Its own are better than they were.
    Menu(Vec<DishId>),
    /// It has no better one.
    NoMenu,
    Undecided,
}
