//! Reads the list of dishes, and the lists that refer to them.

use std::collections::HashMap;
use std::fmt;
use std::num::NonZero;

use serde::Deserializer;

use super::labels::{Id, Label, Labels};
use super::variety::Tags;
use super::walk::{At, Container, Kind, Step, fill};
use crate::format::text::Excerpt;
use crate::model::range::{BENEFIT, COST, DISH_NUMBER, DISHES, MAX_SERVINGS, MIN_SERVINGS, Range};
use crate::model::{Benefit, Dish, DishId, Money, Variety, fold};

/// Room for so many spares most lists from growing.
const USUAL_DISHES: usize = 64;

const NAME: Range = Range { name: "name", min: 0, max: 500 };
const ID_TEXT: Range = Range { name: "id", min: 1, max: 200 };
/// As many digits as a client that reads doubles keeps.
const ID_NUMBER: Range = Range { name: "id", min: 0, max: 999_999_999_999_999 };

#[derive(Default)]
pub(super) struct Dishes {
    pub(super) dishes: Vec<Dish>,
    pub(super) labels: Labels,
    /// With the dishes' tags.
    pub(super) variety: Variety,
    by_id: HashMap<String, DishId>,
    /// The first dish that has no id, and the first that has one, be it a wrong one.
    first_without_id: Option<DishId>,
    first_with_id: Option<DishId>,
}

impl Dishes {
    /// Of the dish that `raw` names, by id or else by number. The model checks that a number
    /// exists.
    pub(super) fn number(&self, at: At, raw: &str, may_be_gone: bool) -> Option<NonZero<u16>> {
        if self.first_with_id.is_none() {
            return NonZero::new(at.whole(&DISH_NUMBER, raw)? as u16);
        }
        let id = id(at, raw)?;
        let dish = self.by_id.get(&id.key());
        if dish.is_none() {
            at.note(fmt::from_fn(|f| self.explain_unknown(f, &id, may_be_gone)));
        }
        NonZero::new(dish?.number() as u16)
    }

    /// Ids are keys, and match only exactly. One that merely looks the same must not pass for gone.
    fn explain_unknown(&self, f: &mut fmt::Formatter, id: &Id, may_be_gone: bool) -> fmt::Result {
        write!(f, "no dish has the {id}")?;
        let wanted = fold(&id.key()).into_owned();
        let twins = self.by_id.iter().filter(|(key, _)| fold(key) == wanted);
        match twins.map(|(_, &dish)| dish).min() {
            Some(dish) => {
                let twin = self.labels.of(dish).describe(dish);
                write!(f, "; ids must match exactly, and {twin} spells it another way")
            }
            None if may_be_gone => f.write_str("; write null for one that is gone"),
            None => Ok(()),
        }
    }
}

impl Container for Dishes {
    fn kind(&self) -> Kind {
        Kind::List { max: DISHES.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let (dish, noted) = (DishId::from_index(self.dishes.len()), at.noted());
        let blank = Dish::new(Money::default(), Benefit::default());
        let mut entry =
            Entry { dish: blank, label: Label::default(), has_id: false, tags: Tags::default() };
        if self.dishes.is_empty() {
            self.dishes.reserve(USUAL_DISHES);
            self.labels.0.reserve(USUAL_DISHES);
        }
        // After a syntax error too, the dish is named by what has been read of it.
        let walked = fill(&mut entry, at, value);
        let first = if entry.has_id { &mut self.first_with_id } else { &mut self.first_without_id };
        first.get_or_insert(dish);
        if let Some(id) = &entry.label.id {
            let owner = *self.by_id.entry(id.key()).or_insert(dish);
            if owner != dish {
                let owner = self.labels.of(owner).describe(owner);
                at.field("id").note(format_args!("{owner} has the same id; each needs its own"));
            }
        }
        if entry.label.id.is_some() || entry.label.name.is_some() {
            at.attribute(noted, entry.label.describe(dish));
        }
        self.dishes.push(entry.dish);
        for tag in entry.tags.0.into_iter().flatten() {
            self.variety = std::mem::take(&mut self.variety).tag(dish.number(), tag);
        }
        self.labels.0.push(entry.label);
        walked
    }

    fn finish(&mut self, at: At) {
        if let Some((without, with)) = self.first_without_id.zip(self.first_with_id) {
            let [bare, keyed] = [without, with].map(|dish| self.labels.of(dish).describe(dish));
            at.child(Step::Index(without.index()), true).field("id").note(format_args!(
                "{bare} has no id, but {keyed} has; give every dish one, or none"
            ));
        }
    }
}

struct Entry {
    dish: Dish,
    label: Label,
    has_id: bool,
    tags: Tags,
}

impl Container for Entry {
    fn kind(&self) -> Kind {
        let optional = &["id", "name", "min_servings", "max_servings", "tags"];
        Kind::Object { list: Some("dishes"), required: &["cost", "benefit"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        if let Step::Field("tags") = at.step {
            return fill(&mut self.tags, at, value);
        }
        let (dish, Some(raw)) = (&mut self.dish, at.raw(value)?) else { return Ok(()) };
        let amount = |range| at.thousandths(range, raw).unwrap_or_default();
        let count = |range| at.count(range, raw).unwrap_or_default();
        match at.step {
            Step::Field("cost") => dish.cost = Money::from_thousandths(amount(&COST)),
            Step::Field("benefit") => dish.benefit = Benefit::from_thousandths(amount(&BENEFIT)),
            Step::Field("min_servings") => dish.min_servings = count(&MIN_SERVINGS),
            Step::Field("max_servings") => dish.max_servings = count(&MAX_SERVINGS),
            Step::Field("name") => self.label.name = at.text(&NAME, raw),
            Step::Field("id") => (self.has_id, self.label.id) = (true, id(at, raw)),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

fn id(at: At, raw: &str) -> Option<Id> {
    match raw.as_bytes()[0] {
        b'"' => at.text(&ID_TEXT, raw).map(Id::Text),
        b'-' | b'0'..=b'9' => at.whole(&ID_NUMBER, raw).map(Id::Number),
        _ => {
            at.note(format_args!("id is {}, but must be text or a whole number", Excerpt(raw)));
            None
        }
    }
}

/// A list of dishes by id or by number. Which it is shows only once the dishes are read, and they
/// may come later, so the entries wait as they are spelled, each ended by a NUL.
#[derive(Default)]
pub(super) struct References(String);

impl Container for References {
    /// A history may be of any length; only the size of the body bounds it.
    fn kind(&self) -> Kind {
        Kind::List { max: usize::MAX }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        self.0.extend([at.raw(value)?.unwrap_or("null"), "\0"]);
        Ok(())
    }
}

impl References {
    /// The dishes' numbers, with `None` for a `null`, which is wrong unless `nullable`.
    pub(super) fn resolve(
        &self,
        at: At,
        dishes: &Dishes,
        nullable: bool,
    ) -> Vec<Option<NonZero<u16>>> {
        let number = |(index, raw): (usize, &str)| {
            let is_gone = nullable && raw == "null";
            (!is_gone).then(|| dishes.number(at.child(Step::Index(index), true), raw, nullable))?
        };
        self.0.split_terminator('\0').enumerate().map(number).collect()
    }
}
