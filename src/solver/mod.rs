//! Finds the best menu and proves it. `docs/algorithm.md` has the reasoning.
//!
//! [`servings`] makes a [`knapsack`] of the problem, [`search`] finds its best choice, under
//! [`quotas`] if there are any, and [`order`] lays out the days. Under rules that name days, the
//! [`calendar`] takes their place.

mod calendar;
mod integer;
mod knapsack;
mod lp;
mod meter;
mod order;
mod outcome;
mod quotas;
mod search;
mod servings;
mod stretch;
mod sums;
#[cfg(test)]
mod tests;
mod trays;
mod turns;
mod ways;

use knapsack::{Incumbent, Knapsack, Relaxation, Scope, Span};
pub(crate) use meter::Usage;
use meter::{Halt, Meter};
pub(crate) use outcome::{Failure, Unfinished};
use outcome::{Finding, Verdict};
pub use outcome::{Limit, Limits, NoMenu, Outcome, Unproved};
use search::Method;
use servings::Binding;
use stretch::Stretched;
use ways::Ways;

use crate::model::{Benefit, DishId, Money, Plan, Problem, VariedProblem, Violation};

/// Finds the menu of greatest benefit within the budget, and of least cost among those.
///
/// This keeps the calling thread busy for up to [`Limits::time`]. A proved outcome is the same on
/// every run and every machine.
pub fn solve(problem: &Problem, limits: Limits) -> Outcome {
    let outcome = Solver::new(limits.memory_bytes, &mut limits.timer()).solve(problem);
    outcome.expect("without quotas the cheapest menu is known at once")
}

/// As [`solve`], under the rules of a [`Variety`](crate::Variety).
///
/// ```
/// use menu_planner::*;
///
/// let dish = |benefit| Dish::new(Money::default(), Benefit::from_thousandths(benefit));
/// let problem = Problem::new(4, Money::default(), [9, 8, 7, 1].map(dish).into())?;
/// let variety = Variety::new().min_gap(3).tag(4, "fish").quota("fish", 1..);
///
/// let outcome = solve_varied(&problem.with_variety(variety)?, Limits::default())?;
/// let Outcome::Optimal(plan) = outcome else { panic!() };
/// let menu: Vec<u32> = plan.days.iter().map(|day| day.dish.number()).collect();
/// assert_eq!(menu, [1, 2, 4, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The rules conflict, or a limit came before there was an outcome.
pub fn solve_varied(problem: &VariedProblem, limits: Limits) -> Result<Outcome, NoMenu> {
    Ok(Solver::new(limits.memory_bytes, &mut limits.timer()).solve(&problem.0)?)
}

/// Solves one problem after another under the same limits.
pub(crate) struct Solver<'a> {
    meter: Meter<'a>,
    pub(crate) tally: Tally,
}

/// How many of a [`Solver`]'s problems ended in each way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) optimal: u64,
    pub(crate) infeasible: u64,
    pub(crate) unproved: u64,
}

impl<'a> Solver<'a> {
    /// `supervisor` is asked about every tenth of a millisecond whether to go on. It may block.
    pub(crate) fn new(memory_bytes: usize, supervisor: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { meter: Meter::new(memory_bytes, supervisor), tally: Tally::default() }
    }

    /// Without quotas or a calendar it finds some menu, even if the supervisor stops it at once.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Result<Outcome, Failure> {
        let outcome = solve_by(Ways::ALL, problem, &mut self.meter);
        self.counted(outcome)
    }

    fn counted(&mut self, outcome: Result<Outcome, Failure>) -> Result<Outcome, Failure> {
        match outcome {
            Ok(Outcome::Optimal(_)) => self.tally.optimal += 1,
            Ok(Outcome::Infeasible { .. }) | Err(Failure::Conflict(_)) => {
                self.tally.infeasible += 1
            }
            Ok(Outcome::Unproved(_)) | Err(Failure::Limit(_)) => self.tally.unproved += 1,
        }
        outcome
    }

    /// The best plan with no total stretched, or `None` if no menu fits. The supervisor can stop
    /// this before it begins, so a long series of problems that need no search is bounded too.
    pub(crate) fn prove(&mut self, problem: &Problem) -> Result<Option<Plan>, Failure> {
        if let Err(halt) = self.meter.review() {
            self.tally.unproved += 1;
            return Err(Failure::Limit(Unfinished::NoMenu(halt.into())));
        }
        let finding = find(Ways::ALL, problem, &mut self.meter);
        let outcome = conclude(Ways::ALL, problem, finding, &mut self.meter);
        match self.counted(outcome)? {
            Outcome::Optimal(plan) => Ok(Some(plan)),
            Outcome::Infeasible { .. } => Ok(None),
            Outcome::Unproved(unproved) => Err(Failure::Limit(Unfinished::Menu(unproved))),
        }
    }
}

fn solve_by(ways: Ways, problem: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    if !problem.has_soft_totals() {
        let finding = find(ways, problem, meter);
        return conclude(ways, problem, finding, meter);
    }
    let mut problem = problem.clone();
    let Stretched { least, percent, finding } = stretch::search(ways, &mut problem, meter);
    let mut outcome = conclude(ways, &problem, finding, meter)?;
    match &mut outcome {
        Outcome::Optimal(plan) => plan.stretch = Some(percent),
        Outcome::Unproved(it) => {
            (it.best_found.stretch, it.least_stretch) = (Some(percent), Some(least))
        }
        Outcome::Infeasible { .. } => {}
    }
    Ok(outcome)
}

/// Reviews the menu that was found, or else looks for the reason that there is none.
fn conclude(
    ways: Ways,
    problem: &Problem,
    finding: Finding,
    meter: &mut Meter,
) -> Result<Outcome, Failure> {
    let (budget, Finding { verdict, menu, bound }) = (problem.budget.thousandths() as i64, finding);
    let minimum_budget = match (verdict, menu.map(|menu| reviewed(problem, &menu, budget))) {
        (Ok(_), Some(plan)) => return Ok(Outcome::Optimal(plan)),
        (Err(halt), Some(best_found)) => {
            let benefit_bound = Benefit::from_half_thousandths(bound.gain as u64);
            let least = Money::from_thousandths(bound.cost as u64).min(best_found.cost);
            let cost_bound = (benefit_bound == best_found.benefit).then_some(least);
            return Ok(Outcome::Unproved(Unproved {
                best_found,
                benefit_bound,
                cost_bound,
                least_stretch: None,
                limit: halt.into(),
            }));
        }
        (Err(halt), None) => return Err(Failure::Limit(Unfinished::NoMenu(halt.into()))),
        (Ok(Verdict::TooDear { minimum_budget }), None) => {
            Money::from_thousandths(minimum_budget as u64)
        }
        (Ok(Verdict::Exhausted { void_day }), None) if problem.affords_any_menu() => {
            return Err(conflict(ways, problem, void_day, meter));
        }
        (Ok(Verdict::Exhausted { .. }), None) => minimum_budget(ways, problem, meter)?,
    };
    Ok(Outcome::Infeasible { minimum_budget })
}

/// Holds a menu against the model's own review, which shares no code with the searches.
///
/// # Panics
/// It breaks a rule or costs more than `budget`. That is a bug, and must not become an answer.
fn reviewed(problem: &Problem, menu: &[DishId], budget: i64) -> Plan {
    let plan = Plan::score(problem, menu);
    assert!(menu.len() == problem.places() && plan.cost.thousandths() as i64 <= budget);
    let breaks_rule = |violation: &Violation| !matches!(violation, Violation::OverBudget { .. });
    if let Some(violation) = plan.violations(problem).into_iter().find(breaks_rule) {
        panic!("the solver's menu fails its review: {}", violation.phrase());
    }
    plan
}

/// Where nothing gains, the best menu is the cheapest. If there is none, the rules conflict.
fn minimum_budget(ways: Ways, problem: &Problem, meter: &mut Meter) -> Result<Money, Failure> {
    let by_cost = problem.without_benefits();
    let Finding { verdict, menu, .. } = find_best(ways, &by_cost, Span::ANY.most, meter);
    match (verdict, menu.map(|menu| reviewed(problem, &menu, Span::ANY.most).cost)) {
        (Ok(_), Some(least)) => Ok(least),
        (Ok(Verdict::Exhausted { void_day }), None) => {
            Err(conflict(ways, problem, void_day, meter))
        }
        (Ok(Verdict::TooDear { .. }), None) => unreachable!("no menu is beyond that budget"),
        (Err(halt), cheapest_found) => {
            Err(Failure::Limit(Unfinished::OverBudget { limit: halt.into(), cheapest_found }))
        }
    }
}

fn conflict(ways: Ways, problem: &Problem, void_day: Option<usize>, meter: &mut Meter) -> Failure {
    let has_menu = |problem: &Problem| {
        let Finding { verdict, menu, .. } = find_best(ways, problem, Span::ANY.most, meter);
        verdict.map(|_| menu.is_some())
    };
    let day = void_day.map(|place| place / problem.rules.width());
    Failure::Conflict(problem.without_benefits().without_costs().conflict(day, has_menu))
}

/// With a previous menu: that one if none is found that beats it, and else one that is near to it.
fn find(ways: Ways, problem: &Problem, meter: &mut Meter) -> Finding {
    let (budget, previous) = (problem.budget.thousandths() as i64, &problem.rules.previous);
    if previous.iter().all(Option::is_none) {
        return find_best(ways, problem, budget, meter);
    }
    let whole: Option<Vec<DishId>> = previous.iter().map(|it| it.or(problem.filler())).collect();
    let is_valid = |menu: &Vec<DishId>| {
        menu.len() == problem.places() && Plan::score(problem, menu).violations(problem).is_empty()
    };
    let (known, start) = (whole.filter(is_valid), meter.steps());
    let finding = meter
        .leaving_time(|meter| find_best(ways, problem, budget, meter))
        .or(known.clone(), problem);
    if finding.menu == known {
        return finding;
    }
    let steps = meter.steps() - start;
    Finding {
        menu: finding.menu.map(|menu| calendar::keep(ways, problem, menu, steps, meter)),
        ..finding
    }
}

fn find_best(ways: Ways, problem: &Problem, budget: i64, meter: &mut Meter) -> Finding {
    meter.record(100 + 8 * (problem.dishes.len() + problem.places()));
    if problem.has_calendar() {
        return calendar::search(ways, problem, budget, meter);
    }
    let mut best = Incumbent::NONE;
    let (scope, binding) = (&mut Scope::whole(&mut best, budget), quotas::binding(problem));
    let (offer, slices) = servings::cut(problem, binding);
    let verdict = match binding {
        Binding::NONE => search_freely(ways.methods, &offer.into_knapsack(budget), scope, meter),
        _ => quotas::search(ways, problem, offer, binding, scope, meter),
    };
    let menu =
        |best: &Incumbent| order::arrange(problem, &slices.servings(problem, &best.portions));
    let menu = Some(scope.incumbent()).filter(|best| best.exists()).map(menu);
    Finding { verdict, menu, bound: scope.bound() }
}

fn search_freely(
    methods: &[Method],
    knapsack: &Knapsack,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    match Relaxation::of(knapsack, meter) {
        Ok(relaxation) => search::optimise(methods, knapsack, &relaxation, scope, meter)
            .map(|()| Verdict::EXHAUSTED)
            .inspect_err(|_| {
                scope.cap_gain(relaxation.bound(scope.budget()));
                scope.floor_cost(relaxation.least_cost(scope.incumbent().worth.gain));
            }),
        Err(minimum_budget) => Ok(Verdict::TooDear { minimum_budget }),
    }
}
