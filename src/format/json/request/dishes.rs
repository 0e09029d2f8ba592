//! Reads the list of dishes.

use std::collections::HashMap;

use serde::Deserializer;

use super::lists::Tags;
use super::totals::Amounts;
use crate::format::json::labels::{ID_TEXT, Id, Label, Labels, NAME};
use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::range::{
    BENEFIT, COST, DISHES, FADE, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS, Range,
};
use crate::model::{Benefit, Dish, DishId, Excerpt, Money, Statement};

/// Room for this count spares most lists from growing.
const USUAL_DISHES: usize = 64;

/// As many digits as a client that reads doubles keeps.
const ID_NUMBER: Range = Range { name: "id", min: 0, max: 999_999_999_999_999 };

#[derive(Default)]
pub(super) struct Dishes {
    pub(super) dishes: Vec<Dish>,
    pub(super) labels: Labels,
    /// With the dishes' gaps, fades, tags and amounts.
    pub(super) statement: Statement,
    pub(super) by_id: HashMap<String, DishId>,
    /// By the fields of [`ALL_OR_NONE`].
    uses: [FieldUse; 3],
}

/// Every dish has each of these or none has, but one that is never served needs only the id.
const ALL_OR_NONE: [&str; 3] = ["id", "cost", "benefit"];

/// The first dish that has a field, be its value a wrong one, and the first that lacks it.
#[derive(Clone, Copy, Default)]
struct FieldUse {
    with: Option<DishId>,
    without: Option<DishId>,
}

impl Dishes {
    /// Whether some dish has this field of [`ALL_OR_NONE`].
    pub(super) fn have(&self, field: &str) -> bool {
        ALL_OR_NONE.iter().zip(&self.uses).any(|(&name, it)| name == field && it.with.is_some())
    }
}

impl Container for Dishes {
    fn kind(&self) -> Kind {
        Kind::List { max: DISHES.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let dish = DishId::from_index(self.dishes.len());
        let noted = at.noted();
        let blank = Dish::new(Money::default(), Benefit::default());
        let mut entry = Entry {
            dish: blank,
            label: Label::default(),
            has: [false; 3],
            min_gap: None,
            fade: None,
            tags: Tags::default(),
            amounts: Amounts::default(),
        };
        if self.dishes.is_empty() {
            self.dishes.reserve(USUAL_DISHES);
            self.labels.dishes.reserve(USUAL_DISHES);
        }
        // After a syntax error too, the dish is named by what has been read of it.
        let walked = fill(&mut entry, at, value);
        for ((field, has), uses) in ALL_OR_NONE.into_iter().zip(entry.has).zip(&mut self.uses) {
            if has {
                uses.with.get_or_insert(dish);
            } else if field == "id" || entry.dish.max_servings > 0 && at.noted() == noted {
                uses.without.get_or_insert(dish);
            }
        }
        if let Some(id) = &entry.label.id {
            let owner = *self.by_id.entry(id.key()).or_insert(dish);
            if owner != dish {
                let owner = owner.index();
                let why = format_args!("/dishes/{owner} has the same id; each needs its own");
                at.field("id").note(why);
            }
        }
        if entry.label.id.is_some() || entry.label.name.is_some() {
            at.attribute(noted, entry.label.describe(dish));
        }
        self.dishes.push(entry.dish);
        self.statement.dish_fades.extend(entry.fade.map(|percent| (dish, percent)));
        self.statement.dish_gaps.extend(entry.min_gap.map(|days| (dish.number(), days)));
        for (name, (amount, is_rounded)) in
            entry.amounts.0.iter().filter_map(|(name, &it)| Some((name, it?)))
        {
            self.statement.add_amount(dish.number(), name, amount, is_rounded);
        }
        for tag in entry.tags.0.into_iter().flatten() {
            self.statement.add_tag(dish.number(), &tag);
        }
        self.labels.dishes.push(entry.label);
        walked
    }

    fn finish(&mut self, at: At) {
        for (field, FieldUse { with, without }) in ALL_OR_NONE.into_iter().zip(self.uses) {
            let Some((without, with)) = without.zip(with) else { continue };
            let [bare, keyed] = [without, with].map(|dish| self.labels.of(dish).describe(dish));
            at.child(Segment::Index(without.index()), true).field(field).note(format_args!(
                "{bare} has no {field}, but {keyed} has; give every dish one, or none"
            ));
        }
    }
}

struct Entry {
    dish: Dish,
    label: Label,
    /// By the fields of [`ALL_OR_NONE`].
    has: [bool; 3],
    min_gap: Option<u32>,
    fade: Option<u8>,
    tags: Tags,
    amounts: Amounts,
}

impl Container for Entry {
    fn kind(&self) -> Kind {
        let optional = &[
            "cost",
            "benefit",
            "id",
            "name",
            "min_servings",
            "max_servings",
            "min_gap",
            "fade_percent",
            "tags",
            "amounts",
        ];
        Kind::Object { list: Some("dishes"), required: &[], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.segment {
            Segment::Field("tags") => return fill(&mut self.tags, at, value),
            Segment::Field("amounts") => return fill(&mut self.amounts, at, value),
            _ => {}
        }
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        let dish = &mut self.dish;
        let amount = |range| at.thousandths(range, raw).unwrap_or_default();
        let count = |range| at.count(range, raw).unwrap_or_default();
        match at.segment {
            Segment::Field("cost") => {
                self.has[1] = true;
                dish.cost = Money::from_thousandths(amount(&COST));
            }
            Segment::Field("benefit") => {
                self.has[2] = true;
                dish.benefit = Benefit::from_thousandths(amount(&BENEFIT));
            }
            Segment::Field("min_servings") => dish.min_servings = count(&MIN_SERVINGS),
            Segment::Field("max_servings") => dish.max_servings = count(&MAX_SERVINGS),
            Segment::Field("min_gap") => self.min_gap = at.count(&MIN_GAP, raw),
            Segment::Field("fade_percent") => self.fade = at.count(&FADE, raw).map(|it| it as u8),
            Segment::Field("name") => self.label.name = at.text(&NAME, raw),
            Segment::Field("id") => {
                self.has[0] = true;
                self.label.id = id(at, raw);
            }
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

pub(super) fn id(at: At, raw: &str) -> Option<Id> {
    match raw.as_bytes()[0] {
        b'"' => at.text(&ID_TEXT, raw).map(Id::Text),
        b'-' | b'0'..=b'9' => at.whole(&ID_NUMBER, raw).map(Id::Number),
        _ => {
            at.note(format_args!("id is {}, but must be text or a whole number", Excerpt(raw)));
            None
        }
    }
}
