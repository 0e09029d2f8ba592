//! The JSON form of a problem.
//!
//! A wrong value leaves a default in its place. The walk has noted it, so it is never used.

mod courses;
mod dishes;
mod fields;
mod lists;
mod menus;
mod pairs;
mod references;
mod rules;
mod supplied;
mod totals;
mod weekdays;
mod wishes;

use std::mem::take;
use std::time::Duration;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use self::courses::{CourseNames, Courses};
use self::dishes::Dishes;
use self::fields::Purpose;
use self::lists::Pending;
use self::menus::{MenuReader, Tense};
use self::pairs::Pairs;
pub(crate) use self::references::Reference;
use self::references::References;
use self::rules::{DayRules, Quotas};
use self::supplied::FileReader;
pub(crate) use self::supplied::Supplied;
use self::totals::Totals;
use self::weekdays::{MOST_WEEKDAYS, Week};
use self::wishes::Wishes;
use super::labels::Labels;
use super::walk::{self, At, Container, FieldError, JsonError, Kind, Segment, fill};
use crate::format::menu_file::MenuFile;
use crate::model::range::{BUDGET, CALENDAR_DAYS, DAYS, MIN_GAP, Range};
use crate::model::{
    Aims, Count, History, InvalidProblem, Location, Money, Plan, Problem, Rules, Serving,
    StatedTotal, Statement, Warning,
};

use crate::solver::Limits;

const TIME_LIMIT: Range = Range { name: "time_limit_ms", min: 1, max: 999_999_999_999_999 };

#[derive(Debug)]
pub(crate) struct Request {
    pub(crate) problem: Problem,
    pub(crate) labels: Labels,
    pub(crate) time_limit: Option<Duration>,
    /// Whether a check is to set its menu beside the best.
    pub(crate) compares: bool,
    /// Whether it states a fade, and so answers for what that does.
    pub(super) states_fade: bool,
    pub(super) warnings: Vec<Warning>,
    /// These three are about what was [`Supplied`]: the fields that it replaces, the warnings about its menu
    /// files, and its previous menu in the order of the cells.
    pub(crate) replaced: Vec<&'static str>,
    pub(crate) file_warnings: Vec<String>,
    pub(crate) previous: Vec<Serving<Reference>>,
}

impl Request {
    /// Its own limit can only shorten that of `limits`.
    pub(crate) fn time_within(&self, limits: Limits) -> Duration {
        self.time_limit.map_or(limits.time, |own| own.min(limits.time))
    }
}

pub(crate) fn read_solve(bytes: &[u8]) -> Result<Request, JsonError> {
    read_solve_with(bytes, Supplied::default())
}

pub(crate) fn read_solve_with(bytes: &[u8], supplied: Supplied) -> Result<Request, JsonError> {
    let mut body = Body { supplied, ..Body::default() };
    walk::read(bytes, &mut body)?;
    body.into_request()
}

/// A request and its menu, which may break its rules.
pub(crate) fn read_check(bytes: &[u8]) -> Result<(Request, Plan), JsonError> {
    read_check_with(bytes, Supplied::default())
}

pub(crate) fn read_check_with(
    bytes: &[u8],
    supplied: Supplied,
) -> Result<(Request, Plan), JsonError> {
    let purpose = if supplied.has("menu") { Purpose::CheckOfFile } else { Purpose::Check };
    let mut body = Body { purpose, supplied, ..Body::default() };
    walk::read(bytes, &mut body)?;
    let servings = take(&mut body.menu_servings);
    let request = body.into_request()?;
    let plan = Plan::of(&request.problem, servings);
    Ok((request, plan))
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

/// The pointers of the rules that a conflict names.
pub(crate) fn conflicting(conflict: &InvalidProblem) -> Vec<String> {
    conflict.rules().into_iter().map(pointer).collect()
}

pub(super) fn pointer(place: Location) -> String {
    match place {
        Location::Days => "/days".to_owned(),
        Location::Budget => "/budget".to_owned(),
        Location::Dishes => "/dishes".to_owned(),
        Location::Dish(dish, field) => format!("/dishes/{}/{field}", dish.index()),
        Location::Tag(dish, position) => format!("/dishes/{}/tags/{position}", dish.index()),
        Location::MinGap => "/min_gap".to_owned(),
        Location::Quotas => "/quotas".to_owned(),
        Location::Quota(position, field) => format!("/quotas/{position}/{field}"),
        Location::Totals => "/totals".to_owned(),
        Location::Total(position, field) => format!("/totals/{position}/{field}"),
        Location::DayRules => "/day_rules".to_owned(),
        Location::Entry(list, position) => format!("/{list}/{position}"),
        Location::InDayRule(rule, field, None) => format!("/day_rules/{rule}/{field}"),
        Location::InDayRule(rule, field, Some(position)) => {
            format!("/day_rules/{rule}/{field}/{position}")
        }
        Location::Cycle => "/cycle".to_owned(),
        Location::Pairs => "/pairs".to_owned(),
        Location::InPair(pair, field, None) => format!("/pairs/{pair}/{field}"),
        Location::InPair(pair, field, Some(position)) => {
            format!("/pairs/{pair}/{field}/{position}")
        }
        Location::History => "/history".to_owned(),
        Location::Previous => "/previous".to_owned(),
        Location::Courses => "/courses".to_owned(),
        Location::Course(position, field) => format!("/courses/{position}/{field}"),
    }
}

#[derive(Default)]
struct Body {
    purpose: Purpose,
    days: u32,
    budget: Option<u64>,
    courses: Courses,
    dishes: Dishes,
    supplied: Supplied,
    replaced: Vec<&'static str>,
    weekdays: Option<Pending>,
    min_gap: Option<u32>,
    quotas: Quotas,
    totals: Totals,
    day_rules: DayRules,
    pairs: Pairs,
    is_cycle: bool,
    compare: Option<bool>,
    time_limit_ms: Option<u64>,
    wishes: Wishes,
    history: Pending,
    previous: Pending,
    menu: Pending,
    /// These are worked out once the whole body is read.
    statement: Statement,
    resolved: Option<(Rules, Aims)>,
    unknown_dishes: Vec<Warning>,
    menu_servings: Vec<Serving>,
    file_warnings: Vec<String>,
    previous_cells: Vec<Serving<Reference>>,
}

impl Body {
    fn into_request(self) -> Result<Request, JsonError> {
        let Dishes { dishes, labels, .. } = self.dishes;
        let budget = self.budget.map_or(Money::UNLIMITED, Money::from_thousandths);
        let (rules, aims) = self.resolved.unwrap_or((Rules::NONE, Aims::usual()));
        let history = History::of(&self.statement.history, dishes.len());
        let problem = Problem::in_range(self.days, budget, dishes)
            .map(|problem| Problem { history, ..problem }.with_rules(rules, aims))
            .map_err(|error| JsonError::Invalid(labels.locate(&error)))?;
        let mut warnings = self.statement.warnings(&problem);
        warnings.extend(self.unknown_dishes);
        Ok(Request {
            problem,
            labels,
            compares: self.compare.unwrap_or(true),
            states_fade: self.statement.has_fade(),
            warnings,
            replaced: self.replaced,
            file_warnings: self.file_warnings,
            previous: self.previous_cells,
            time_limit: self.time_limit_ms.map(Duration::from_millis),
        })
    }
}

impl Container for Body {
    fn kind(&self) -> Kind {
        self.purpose.fields()
    }

    fn is_supplied(&self, field: &str) -> bool {
        self.supplied.has(field) || field == "days" && self.supplied.has("menu")
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.segment {
            Segment::Field(field) if self.supplied.has(field) => {
                self.replaced.extend(
                    ["dishes", "history", "previous", "menu"].into_iter().find(|&it| it == field),
                );
                return IgnoredAny::deserialize(value).map(drop);
            }
            Segment::Field("dishes") => return fill(&mut self.dishes, at, value),
            Segment::Field("courses") => return fill(&mut self.courses, at, value),
            Segment::Field("history") => return fill(&mut self.history, at, value),
            Segment::Field("previous") => return fill(&mut self.previous, at, value),
            Segment::Field("totals") => return fill(&mut self.totals, at, value),
            Segment::Field("pairs") => return fill(&mut self.pairs, at, value),
            Segment::Field("quotas") => return fill(&mut self.quotas, at, value),
            Segment::Field("day_rules") => return fill(&mut self.day_rules, at, value),
            Segment::Field("weekdays") => {
                return fill(self.weekdays.insert(Pending::of_at_most(MOST_WEEKDAYS)), at, value);
            }
            Segment::Field("menu") => return fill(&mut self.menu, at, value),
            _ => {}
        }
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        match at.segment {
            Segment::Field("days") => self.days = at.count(&DAYS, raw).unwrap_or_default(),
            Segment::Field("budget") => self.budget = at.thousandths(&BUDGET, raw),
            Segment::Field("min_gap") => self.min_gap = at.count(&MIN_GAP, raw),
            Segment::Field("cycle") => self.is_cycle = at.flag("cycle", raw),
            Segment::Field("compare") => self.compare = Some(at.flag("compare", raw)),
            Segment::Field("time_limit_ms") => self.time_limit_ms = at.whole(&TIME_LIMIT, raw),
            _ => self.wishes.read(at, raw),
        }
        Ok(())
    }

    fn finish(&mut self, at: At) {
        let mut supplied = take(&mut self.supplied);
        let days_of_menu =
            supplied.menu.as_ref().filter(|_| self.days == 0).map(|menu| menu.days as u32);
        self.days = supplied.days.or(days_of_menu).unwrap_or(self.days);
        self.wishes.fewest_changes |= supplied.has("previous");
        if let Some(list) = supplied.dishes.take() {
            let list = &mut serde_json::Deserializer::from_slice(&list);
            fill(&mut self.dishes, at.field("dishes"), list).expect("it is well-formed");
            self.dishes.statement.is_from_table = true;
        }
        let mut statement = take(&mut self.dishes.statement);
        let courses = self.courses.0.take().unwrap_or_else(|| supplied.stated_courses());
        statement.courses = courses.clone();
        let weekdays = self
            .weekdays
            .as_ref()
            .map(|list| weekdays::read(at.field("weekdays"), list))
            .unwrap_or_default();
        self.check_prices(at);
        // Without days every day would be reported as unknown, and without dishes every tag.
        let days = if self.days == 0 { CALENDAR_DAYS.max as u32 } else { self.days };
        let references = References::to(&self.dishes);
        let names = CourseNames::of(&courses);
        let reader = MenuReader { dishes: &references, courses: &names };
        let spellings = if supplied.has_menus() {
            supplied::spellings(&self.dishes.labels)
        } else {
            Vec::new()
        };
        let mut files = FileReader::new(&spellings, &names, &statement);
        let mut read = |field, own: &Pending, supplied: &[MenuFile]| {
            let tense = if field == "menu" { Tense::Present } else { Tense::Past(field) };
            match supplied {
                [] => (reader.read(at.field(field), own, tense), Vec::new()),
                _ => files.read(at.field(field), supplied, tense),
            }
        };
        let previous;
        (previous, self.previous_cells) =
            read("previous", &self.previous, supplied.previous.as_slice());
        statement.previous = previous.renamed(|it| Some(it.dish.number()));
        statement.is_unrated = !self.dishes.have("benefit");
        statement.has_time_limit = self.time_limit_ms.is_some();
        statement.min_gap = self.min_gap;
        statement.totals = take(&mut self.totals.0);
        statement.quotas = take(&mut self.quotas.0);
        statement.pairs = take(&mut self.pairs.0);
        statement.is_cycle = self.is_cycle;
        self.wishes.apply(at, &mut statement);
        statement.day_rules = take(&mut self.day_rules).resolve(
            at.field("day_rules"),
            days,
            &references,
            &names,
            &Week::of(&weekdays),
        );
        if !self.dishes.dishes.is_empty() {
            statement.history = read("history", &self.history, &supplied.history).0;
            if self.is_cycle && statement.history.days > 0 {
                at.field("history").note(
                    "a cycle follows its own last day, so it cannot have history; leave one out",
                );
            }
            match statement.resolve(days, &self.dishes.dishes) {
                Ok(resolved) => self.resolved = Some(resolved),
                Err(error) => at.note_later(self.dishes.labels.locate(&error)),
            }
        }
        if self.purpose != Purpose::Solve {
            let menu = read("menu", &self.menu, supplied.menu.as_slice()).0;
            if self.days > 0 && menu.days != self.days as usize {
                let detail =
                    format!("the menu has {}, but days is {days}", Count(menu.days as u32, "day"));
                at.note_later(vec![FieldError { pointer: "/menu".to_owned(), detail }]);
            }
            self.menu_servings = menu.servings;
        }
        self.unknown_dishes = references.take_warnings();
        self.file_warnings = files.warnings;
        self.dishes.labels.weekdays = weekdays;
        self.dishes.labels.has_prices = self.dishes.have("cost");
        self.dishes.labels.courses = courses.iter().map(|course| course.tag.clone()).collect();
        self.dishes.labels.amounts =
            statement.totals.iter().map(|total| total.amount.clone()).collect();
        self.statement = statement;
    }
}

impl Body {
    /// Refuses a bound on the cost that would check nothing.
    fn check_prices(&self, at: At) {
        if self.dishes.have("cost") || self.dishes.dishes.is_empty() || at.noted() > 0 {
            return;
        }
        let why = "no dish has a cost, so this would check nothing; give costs, or leave it out";
        if self.budget.is_some() {
            at.field("budget").note(why);
        }
        for (index, total) in self.totals.0.iter().enumerate() {
            for (field, _) in total.amounts().filter(|it| it.1 == StatedTotal::COST) {
                at.field("totals").child(Segment::Index(index), true).field(field).note(why);
            }
        }
    }
}
