//! Leads a complete search to a proof, one [aim](Aim) after another.
//!
//! The first aim in which the best known solution falls short of the bound is the goal. The search
//! is asked for more of that, with no less of the earlier aims. Each answer raises what is known, or
//! lowers the bound, until the two meet and the next aim is the goal.
//!
//! It starts at a coarse [`Aggregation`], where a solution is only a choice of servings for each cell. If
//! the best of those has no order, it starts again at the exact aggregation.

use super::formulation::{Aggregation, Assignment, Formulation};
use crate::model::Keepers;
use crate::solver::calendar::families::Families;
use crate::solver::calendar::local;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::Search;
use crate::solver::calendar::schedule::Standing;
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::{Span, Worth};
use crate::solver::outcome::merit::{AIMS, Aim, Merit};

// All are tuned.
/// The steps for each place in which the order search, and then the tree, may order a solution.
const ORDER_SEARCH: u64 = 1_000;
const ORDER_TREE: u64 = 20_000;
/// The same for giving pooled trays their days.
const ORDER_DAYS: u64 = 10_000;
/// The steps of a turn after which pooled trays that have no order go to the local search. A small plan is
/// proved before that.
const BEFORE_MENDING: u64 = 1_500_000;
/// The trays of each kind of day that the local search gets.
const PROMISING_TRAYS: usize = 2_000;

pub(crate) struct Descent<'a> {
    calendar: &'a Calendar<'a>,
    families: &'a Families,
    aggregation: Aggregation<'a>,
    tray: Option<usize>,
    formulation: Option<Formulation<'a>>,
    /// The best solution at this aggregation, whether or not it has an order.
    solved: Option<Merit>,
    /// Of the latest menu that the formulation was told of.
    suggested: Option<Merit>,
}

impl Search for Descent<'_> {
    fn bytes(&self) -> usize {
        self.formulation.as_ref().map_or(0, Formulation::bytes)
    }

    fn advance(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let result = self.descend(standing, meter);
        if result == Err(Halt::TurnOver) {
            self.publish(standing, meter)?;
        }
        result
    }
}

impl<'a> Descent<'a> {
    /// With a `tray` of that many places, the search is by trays.
    pub(crate) fn new(
        calendar: &'a Calendar,
        families: &'a Families,
        aggregation: Aggregation<'a>,
        tray: Option<usize>,
    ) -> Self {
        Self {
            calendar,
            families,
            aggregation,
            tray,
            formulation: None,
            solved: None,
            suggested: None,
        }
    }

    fn descend(&mut self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        let start = meter.steps();
        while !standing.is_done()
            && let Some(bound) = standing.bound
        {
            let known = self.solved.max(standing.cutoff);
            if known >= Some(bound) {
                self.publish(standing, meter)?;
                self.refine();
            } else if let Some(solution) = self.seek(known, bound, standing, meter)? {
                self.order(&solution, standing, meter)?;
                self.solved = Some(solution.merit);
                // The local search mends that before more time goes into the next.
                if matches!(self.aggregation, Aggregation::Kinds(_))
                    && standing.cutoff < self.solved
                    && meter.steps() - start > tuned(BEFORE_MENDING, 0)
                {
                    return Err(Halt::TurnOver);
                }
            }
        }
        Ok(())
    }

    /// Hands the local search the trays that promise the most.
    fn publish(&self, standing: &mut Standing, meter: &mut Meter) -> Result<(), Halt> {
        if let (Some(formulation), Aggregation::Kinds(kinds)) =
            (&self.formulation, self.aggregation)
        {
            standing.trays = formulation.promising(kinds, PROMISING_TRAYS, meter)?.into();
        }
        Ok(())
    }

    fn refine(&mut self) {
        assert!(!self.aggregation.is_exact(self.calendar), "every exact solution is a menu");
        *self =
            Self::new(self.calendar, self.families, Aggregation::exact(self.calendar), self.tray);
    }

    /// Looks for a solution that beats `known`, and lowers the bound on the way.
    fn seek(
        &mut self,
        known: Option<Merit>,
        bound: Merit,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<Option<Assignment>, Halt> {
        // Every menu has this much, so an aim that is bounded by it needs no search.
        let floor = Merit::from(Worth { cost: 0, gain: self.families.least_gain() });
        let is_open = |&aim: &Aim| known.unwrap_or(floor)[aim] < bound[aim];
        let goal = AIMS.into_iter().find(is_open).unwrap_or(Aim::Savings);
        let least = AIMS.map(|aim| match known {
            Some(known) if aim == goal => Some(known[aim] + 1),
            _ if aim < goal => Some(bound[aim]),
            _ => (aim == Aim::Savings).then_some(-standing.budget),
        });

        let formulation = self.aimed_at(goal, standing, meter)?;
        let found = formulation.next(least, meter);
        let most = formulation.bound().max(known.map(|known| known[goal]));
        standing.lower_bound_to(most.map(|most| bound.with(goal, most, standing.ceiling)));
        standing.void_place = standing.void_place.or(formulation.void_place());
        found
    }

    /// The formulation that maximises `goal`, and knows the best menu.
    fn aimed_at(
        &mut self,
        goal: Aim,
        standing: &Standing,
        meter: &mut Meter,
    ) -> Result<&mut Formulation<'a>, Halt> {
        let Self { calendar, families, aggregation, tray, .. } = *self;
        let formulation = match self.formulation.take().and_then(|it| it.retargeted(goal)) {
            Some(formulation) => formulation,
            None => Formulation::whole(calendar, families, goal, aggregation, tray, meter)?,
        };
        let formulation = self.formulation.insert(formulation);
        if standing.cutoff != self.suggested
            && let Some(menu) = standing.menu.as_ref()
        {
            self.suggested = standing.cutoff;
            families.order(calendar.problem, menu).inspect(|order| formulation.suggest(order));
        }
        Ok(formulation)
    }

    /// Offers the solution's servings, in an order that keeps the rules, if it finds one.
    fn order(
        &self,
        solution: &Assignment,
        standing: &mut Standing,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Self { calendar, families, .. } = *self;
        let mut menu = families.menu(&solution.order);
        if self.aggregation.is_exact(calendar) {
            standing.offer(&menu);
            return Ok(());
        }
        let places = menu.len() as u64;
        let gain = solution.merit[Aim::Gain];
        let rng = &mut calendar.problem.rng();
        if let Aggregation::Kinds(_) = self.aggregation {
            let order = local::order_days(
                calendar,
                families,
                &solution.order,
                ORDER_DAYS * places,
                rng,
                meter,
            )?;
            menu = families.menu(&order);
        }
        local::arrange(calendar, &menu, gain, ORDER_SEARCH * places, standing, rng, meter)?;
        if standing.cutoff >= Some(solution.merit) {
            return Ok(());
        }
        if let Aggregation::Kinds(_) = self.aggregation {
            standing.draft = Some(menu);
        } else {
            let servings = families.servings(&solution.order);
            let fixed: Vec<Span> = servings.into_iter().map(Span::only).collect();
            let near = Keepers::of(calendar.problem, &Vec::from_iter(menu.into_iter().map(Some)));
            meter.turn(ORDER_TREE * places, |meter| {
                let mut tree = Formulation::near(calendar, families, &fixed, &near, meter)?;
                tree.next([None; 3], meter)?
                    .inspect(|it| standing.offer(&families.menu(&it.order)));
                Ok(())
            })?;
        }
        Ok(())
    }
}
