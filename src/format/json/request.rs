//! The JSON form of a problem.
//!
//! A wrong value leaves a default in its place. The walk has noted it, so it is never used.

use std::mem::take;
use std::num::NonZero;
use std::time::Duration;

use serde::Deserializer;

use super::dishes::Dishes;
use super::labels::Labels;
use super::lists::Pending;
use super::references::References;
use super::totals::Totals;
use super::variety::{DayRules, Quotas};
use super::walk::{self, At, Container, FieldError, JsonError, Kind, Step, fill};
use crate::model::range::{BUDGET, CALENDAR_DAYS, DAYS, MIN_GAP, Range};
use crate::model::{DishId, InvalidProblem, Money, Place, Problem, Rules};

const TIME_LIMIT: Range = Range { name: "time_limit_ms", min: 1, max: 999_999_999_999_999 };

#[derive(Debug)]
pub(crate) struct Request {
    pub(crate) problem: Problem,
    pub(crate) labels: Labels,
    pub(crate) time_limit: Option<Duration>,
}

pub(crate) fn read_solve(bytes: &[u8]) -> Result<Request, JsonError> {
    let mut body = Body::default();
    walk::read(bytes, &mut body)?;
    body.into_request()
}

/// A request, and a menu of the right length whose dishes exist.
pub(crate) fn read_check(bytes: &[u8]) -> Result<(Request, Vec<DishId>), JsonError> {
    let mut body = Body { menu: Some(Pending::default()), ..Body::default() };
    walk::read(bytes, &mut body)?;
    let numbers = take(&mut body.menu_numbers);
    let request = body.into_request()?;
    let menu = request.problem.menu(numbers.into_iter().flatten().map(|it| it.get().into()));
    let menu = menu.map_err(|error| JsonError::Invalid(request.labels.locate(&error)))?;
    Ok((request, menu))
}

impl Labels {
    /// The model's refusal, each fault at its place in the request.
    pub(crate) fn locate(&self, error: &InvalidProblem) -> Vec<FieldError> {
        let errors = error.faults.iter().map(|fault| FieldError {
            pointer: pointer(fault.place),
            detail: self.word(&fault.reason),
        });
        errors.collect()
    }
}

fn pointer(place: Place) -> String {
    match place {
        Place::Days => "/days".to_owned(),
        Place::Budget => "/budget".to_owned(),
        Place::Dishes => "/dishes".to_owned(),
        Place::Dish(dish, field) => format!("/dishes/{}/{field}", dish.index()),
        Place::Tag(dish, position) => format!("/dishes/{}/tags/{position}", dish.index()),
        Place::MinGap => "/min_gap".to_owned(),
        Place::Quotas => "/quotas".to_owned(),
        Place::Quota(position, field) => format!("/quotas/{position}/{field}"),
        Place::Totals => "/totals".to_owned(),
        Place::Total(position, field) => format!("/totals/{position}/{field}"),
        Place::DayRules => "/day_rules".to_owned(),
        Place::DayRule(position) => format!("/day_rules/{position}"),
        Place::InDayRule(rule, field, None) => format!("/day_rules/{rule}/{field}"),
        Place::InDayRule(rule, field, Some(position)) => {
            format!("/day_rules/{rule}/{field}/{position}")
        }
        Place::History(position) => format!("/history/{position}"),
        Place::Previous => "/previous".to_owned(),
        Place::Menu => "/menu".to_owned(),
        Place::MenuDay(position) => format!("/menu/{position}"),
    }
}

#[derive(Default)]
struct Body {
    days: u32,
    budget: u64,
    dishes: Dishes,
    min_gap: Option<u32>,
    quotas: Quotas,
    totals: Totals,
    day_rules: DayRules,
    time_limit_ms: Option<u64>,
    history: Pending,
    previous: Pending,
    /// `None` where the route takes no menu.
    menu: Option<Pending>,
    /// These three are worked out once the whole body is read.
    rules: Option<Rules>,
    history_numbers: Vec<Option<NonZero<u16>>>,
    menu_numbers: Vec<Option<NonZero<u16>>>,
}

impl Body {
    fn into_request(self) -> Result<Request, JsonError> {
        let Dishes { dishes, labels, .. } = self.dishes;
        let history = self.history_numbers.into_iter().map(|day| day.map(|it| it.get().into()));
        let problem = Problem::new(self.days, Money::from_thousandths(self.budget), dishes)
            .and_then(|problem| problem.with_past_days(history))
            .and_then(|problem| problem.with_rules(self.rules.unwrap_or(Rules::NONE)))
            .map_err(|error| JsonError::Invalid(labels.locate(&error)))?;
        Ok(Request { problem, labels, time_limit: self.time_limit_ms.map(Duration::from_millis) })
    }
}

impl Container for Body {
    fn kind(&self) -> Kind {
        let (required, is_check) = (&["days", "budget", "dishes", "menu"], self.menu.is_some());
        let optional =
            &["history", "min_gap", "quotas", "day_rules", "totals", "time_limit_ms", "previous"];
        Kind::Object {
            list: None,
            required: &required[..required.len() - usize::from(!is_check)],
            optional: &optional[..optional.len() - usize::from(is_check)],
        }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.step {
            Step::Field("dishes") => return fill(&mut self.dishes, at, value),
            Step::Field("history") => return fill(&mut self.history, at, value),
            Step::Field("previous") => return fill(&mut self.previous, at, value),
            Step::Field("totals") => return fill(&mut self.totals, at, value),
            Step::Field("quotas") => return fill(&mut self.quotas, at, value),
            Step::Field("day_rules") => return fill(&mut self.day_rules, at, value),
            Step::Field("menu") => return fill(self.menu.get_or_insert_default(), at, value),
            _ => {}
        }
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        match at.step {
            Step::Field("days") => self.days = at.count(&DAYS, raw).unwrap_or_default(),
            Step::Field("budget") => self.budget = at.thousandths(&BUDGET, raw).unwrap_or_default(),
            Step::Field("min_gap") => self.min_gap = at.count(&MIN_GAP, raw),
            Step::Field("time_limit_ms") => self.time_limit_ms = at.whole(&TIME_LIMIT, raw),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }

    fn finish(&mut self, at: At) {
        let mut variety = take(&mut self.dishes.variety).min_gap(self.min_gap.unwrap_or(1));
        // Without days every day would be reported as unknown, and without dishes every tag.
        let days = if self.days == 0 { CALENDAR_DAYS.max as u32 } else { self.days };
        let references = References::to(&self.dishes);
        let previous = references.list(at.field("previous"), &self.previous, true);
        variety = variety.previous(previous.into_iter().map(|day| day.map(|it| it.get().into())));
        variety.totals = take(&mut self.totals.0);
        variety.quotas = take(&mut self.quotas.0);
        variety.day_rules =
            take(&mut self.day_rules).resolve(at.field("day_rules"), days, &references);
        if let count @ 1.. = self.dishes.dishes.len() {
            match variety.resolve(days, count) {
                Ok(rules) => self.rules = Some(rules),
                Err(error) => at.note_later(self.dishes.labels.locate(&error)),
            }
        }
        self.history_numbers = references.list(at.field("history"), &self.history, true);
        if let Some(menu) = &self.menu {
            self.menu_numbers = references.list(at.field("menu"), menu, false);
        }
    }
}
