//! The JSON form of a plan.

use std::borrow::Cow;
use std::fmt::Display;

use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::violations::BrokenRules;
use crate::format::json::labels::Id;
use crate::format::json::request::{Request, pointer};
use crate::model::{Amount, Benefit, Day, MAX_FAULTS, Money, Plan, THOUSANDTHS, Warning};
use crate::solver::Unproved;

/// An amount, written as a JSON number with exactly its digits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Number<T>(pub(crate) T);

impl Serialize for Number<Money> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        write_exact(self.0, self.0.thousandths(), THOUSANDTHS, out)
    }
}

impl Serialize for Number<Amount> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        Number(Money::from_thousandths(self.0.thousandths())).serialize(out)
    }
}

impl Serialize for Number<Benefit> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        write_exact(self.0, self.0.half_thousandths(), 2 * THOUSANDTHS, out)
    }
}

/// `amount` is `units / per_whole`. A whole one needs no detour through text.
fn write_exact<S: Serializer>(
    amount: impl Display,
    units: u64,
    per_whole: u64,
    out: S,
) -> Result<S::Ok, S::Error> {
    if units.is_multiple_of(per_whole) {
        return out.serialize_u64(units / per_whole);
    }
    RawValue::from_string(amount.to_string()).map_err(S::Error::custom)?.serialize(out)
}

#[derive(Debug, Default, serde::Serialize)]
pub(crate) struct Score {
    benefit: Number<Benefit>,
    total_cost: Number<Money>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stretch_percent: Option<u8>,
}

impl Score {
    pub(crate) fn of(plan: &Plan) -> Self {
        Self {
            benefit: Number(plan.benefit),
            total_cost: Number(plan.cost),
            stretch_percent: plan.stretch,
        }
    }
}

/// What an unproved menu could at best be improved to.
#[derive(serde::Serialize)]
pub(crate) struct ProvedBounds {
    benefit_bound: Number<Benefit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_bound: Option<Number<Money>>,
}

impl ProvedBounds {
    pub(crate) fn of(unproved: &Unproved) -> Self {
        Self {
            benefit_bound: Number(unproved.benefit_bound),
            cost_bound: unproved.cost_bound.map(Number),
        }
    }
}

/// A plan with its score. The default is the empty menu.
#[derive(Default, serde::Serialize)]
pub(crate) struct Menu<'a> {
    #[serde(flatten)]
    score: Score,
    menu: Vec<MenuEntry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    by_day: Vec<ServedDay<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    totals: Vec<BlockSums>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<u32>,
}

#[derive(serde::Serialize)]
struct MenuEntry<'a> {
    day: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    course: Option<&'a str>,
    dish: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    cost: Number<Money>,
    benefit: Number<Benefit>,
}

impl<'a> Menu<'a> {
    pub(crate) fn of(plan: &Plan, request @ Request { labels, .. }: &'a Request) -> Self {
        let entries = plan.days.iter().map(|it| MenuEntry {
            day: it.day + 1,
            course: labels.courses.get(usize::from(it.course)).map(String::as_str),
            dish: it.dish.number(),
            id: labels.of(it.dish).id.as_ref(),
            name: labels.of(it.dish).name.as_deref(),
            cost: Number(it.cost),
            benefit: Number(it.benefit),
        });
        Self {
            score: Score::of(plan),
            menu: entries.collect(),
            by_day: ServedDay::all(plan, request),
            totals: BlockSums::all(plan, request),
            changes: plan.changes(&request.problem),
        }
    }
}

/// The courses that have servings, with their dishes as a request names them.
#[derive(Clone, Default)]
struct ServedDay<'a>(Vec<(&'a str, Vec<Cow<'a, Id>>)>);

impl<'a> ServedDay<'a> {
    /// Nothing without courses.
    fn all(plan: &Plan, Request { problem, labels, .. }: &'a Request) -> Vec<Self> {
        if !problem.has_courses() {
            return Vec::new();
        }
        let reference = |Day { dish, .. }: &Day| match &labels.of(*dish).id {
            Some(id) => Cow::Borrowed(id),
            None => Cow::Owned(Id::Number(dish.number().into())),
        };
        let mut days = vec![Self::default(); problem.days as usize];
        for servings in plan.days.chunk_by(|a, b| (a.day, a.course) == (b.day, b.course)) {
            let Day { day, course, .. } = servings[0];
            let dishes = servings.iter().map(reference).collect();
            days[day as usize].0.push((&labels.courses[usize::from(course)], dishes));
        }
        days
    }
}

impl Serialize for ServedDay<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(course, dishes)| (course, dishes)))
    }
}

/// A [`Warning`] as it is sent.
#[derive(Debug, serde::Serialize)]
pub(crate) struct WarningEntry {
    code: &'static str,
    pub(crate) pointer: String,
    pub(crate) detail: String,
}

impl WarningEntry {
    /// Those about the request, and then those about the `plan` that was chosen for it.
    pub(crate) fn all(request: &Request, plan: Option<&Plan>) -> Vec<Self> {
        let Request { problem, warnings, labels, states_fade, .. } = request;
        let of_plan = match plan {
            Some(plan) if *states_fade => plan.fade_spent(problem),
            _ => None,
        };
        let sent = |it: &Warning| Self {
            code: it.code,
            pointer: pointer(it.place),
            detail: labels.word(&it.reason),
        };
        let earlier = warnings.iter().take(MAX_FAULTS - of_plan.iter().len());
        earlier.chain(&of_plan).map(sent).collect()
    }
}

#[derive(Debug, serde::Serialize)]
struct BlockSums {
    amount: String,
    sums: Vec<Number<Amount>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    percents: Option<Vec<Option<f64>>>,
}

impl BlockSums {
    fn all(plan: &Plan, Request { problem, labels, .. }: &Request) -> Vec<Self> {
        let sums = |total| plan.sums(total).map(|(_, sum)| Number(sum)).collect();
        let totals = problem.rules.totals.iter().zip(&labels.amounts);
        totals
            .map(|(total, amount)| Self {
                amount: amount.clone(),
                sums: sums(total),
                percents: plan.percents(total),
            })
            .collect()
    }
}

/// What is known of a menu without any search.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Checked {
    #[serde(flatten)]
    score: Score,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    totals: Vec<BlockSums>,
    #[serde(flatten)]
    broken: BrokenRules,
}

impl Checked {
    pub(crate) fn of(plan: &Plan, request: &Request, broken: BrokenRules) -> Self {
        Self { score: Score::of(plan), totals: BlockSums::all(plan, request), broken }
    }
}
