//! The JSON form of a problem.

use serde::Deserializer;

use super::at::{At, FieldError, Step};
use super::reader::{self, Container, JsonError, Kind, fill};
use crate::format::text::Excerpt;
use crate::model::range::{
    BENEFIT, BUDGET, COST, DAYS, DISH_NUMBER, DISHES, MAX_SERVINGS, MIN_SERVINGS,
};
use crate::model::{Benefit, Dish, DishId, InvalidProblem, Money, Place, Problem};

const MAX_NAME_CHARACTERS: usize = 200;

/// The dishes' names, which only the wire format knows.
#[derive(Debug, Default)]
pub(crate) struct Names(Vec<Option<String>>);

impl Names {
    pub(super) fn of(&self, dish: DishId) -> Option<&str> {
        self.0[dish.index()].as_deref()
    }
}

pub(crate) fn read_solve(bytes: &[u8]) -> Result<(Problem, Names), JsonError> {
    let mut body = Body::default();
    reader::read(bytes, &mut body)?;
    Ok(body.into_problem()?)
}

/// A problem, and a menu of the right length whose dishes exist.
pub(crate) fn read_check(bytes: &[u8]) -> Result<(Problem, Names, Vec<DishId>), JsonError> {
    let mut body = Body { menu: Some(DishNumbers::default()), ..Body::default() };
    reader::read(bytes, &mut body)?;
    let menu = body.menu.take().unwrap_or_default();
    let (problem, names) = body.into_problem()?;
    let menu = problem.menu(&menu.0)?;
    Ok((problem, names, menu))
}

impl From<InvalidProblem> for JsonError {
    fn from(error: InvalidProblem) -> Self {
        let pointer = match error.place {
            Place::Days => "/days".to_owned(),
            Place::Budget => "/budget".to_owned(),
            Place::Dishes => "/dishes".to_owned(),
            Place::MinServings(dish) => format!("/dishes/{}/min_servings", dish.index()),
            Place::History(position) => format!("/history/{position}"),
            Place::Menu => "/menu".to_owned(),
            Place::MenuDay(position) => format!("/menu/{position}"),
        };
        Self::Invalid(vec![FieldError { pointer, detail: error.to_string() }])
    }
}

// Below, a wrong value leaves a default in its place. The reader has noted it, so it is never used.

#[derive(Default)]
struct Body {
    days: u32,
    budget: u64,
    dishes: Dishes,
    history: DishNumbers,
    /// `None` where the route takes no menu.
    menu: Option<DishNumbers>,
}

impl Body {
    fn into_problem(self) -> Result<(Problem, Names), InvalidProblem> {
        let Dishes { dishes, names } = self.dishes;
        let problem = Problem::new(self.days, Money::from_thousandths(self.budget), dishes)?;
        Ok((problem.with_history(&self.history.0)?, names))
    }
}

impl Container for Body {
    fn kind(&self) -> Kind {
        let fields = &["days", "budget", "dishes", "menu"];
        let required = if self.menu.is_some() { &fields[..] } else { &fields[..3] };
        Kind::Object { required, optional: &["history"] }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.step {
            Step::Field("days") => self.days = at.whole(&DAYS, value)?.unwrap_or_default(),
            Step::Field("budget") => {
                self.budget = at.thousandths(&BUDGET, value)?.unwrap_or_default()
            }
            Step::Field("dishes") => fill(&mut self.dishes, at, value)?,
            Step::Field("history") => fill(&mut self.history, at, value)?,
            Step::Field("menu") => fill(self.menu.get_or_insert_default(), at, value)?,
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

#[derive(Default)]
struct Dishes {
    dishes: Vec<Dish>,
    names: Names,
}

impl Container for Dishes {
    fn kind(&self) -> Kind {
        Kind::List { max: DISHES.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let mut entry =
            NamedDish { dish: Dish::new(Money::default(), Benefit::default()), name: None };
        fill(&mut entry, at, value)?;
        self.dishes.push(entry.dish);
        self.names.0.push(entry.name);
        Ok(())
    }
}

struct NamedDish {
    dish: Dish,
    name: Option<String>,
}

impl Container for NamedDish {
    fn kind(&self) -> Kind {
        let optional = &["name", "min_servings", "max_servings"];
        Kind::Object { required: &["cost", "benefit"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let dish = &mut self.dish;
        match at.step {
            Step::Field("cost") => {
                dish.cost =
                    Money::from_thousandths(at.thousandths(&COST, value)?.unwrap_or_default());
            }
            Step::Field("benefit") => {
                let thousandths = at.thousandths(&BENEFIT, value)?.unwrap_or_default();
                dish.benefit = Benefit::from_thousandths(thousandths);
            }
            Step::Field("min_servings") => {
                dish.min_servings = at.whole(&MIN_SERVINGS, value)?.unwrap_or(dish.min_servings);
            }
            Step::Field("max_servings") => {
                dish.max_servings = at.whole(&MAX_SERVINGS, value)?.unwrap_or(dish.max_servings);
            }
            Step::Field("name") => self.name = at.raw(value)?.and_then(|raw| name(at, raw)),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

fn name(at: At, raw: &str) -> Option<String> {
    let shown = Excerpt(raw);
    match serde_json::from_str::<String>(raw).map(|name| (name.chars().count(), name)) {
        Ok((..=MAX_NAME_CHARACTERS, name)) => return Some(name),
        Ok((length, _)) => at.note(format_args!(
            "name has {length} characters, but may have at most {MAX_NAME_CHARACTERS}"
        )),
        Err(_) if raw.starts_with('"') => {
            at.note(format_args!("name is {shown}, which has half of a surrogate pair"));
        }
        Err(_) => at.note(format_args!("name is {shown}, but must be text in quotes")),
    }
    None
}

#[derive(Default)]
struct DishNumbers(Vec<u32>);

impl Container for DishNumbers {
    /// A history may be of any length; only the size of the body bounds it.
    fn kind(&self) -> Kind {
        Kind::List { max: usize::MAX }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        self.0.extend(at.whole(&DISH_NUMBER, value)?);
        Ok(())
    }
}
