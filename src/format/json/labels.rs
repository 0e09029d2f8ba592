//! What the client calls its dishes, courses and amounts. Only the wire format knows that.

use std::fmt;

use serde::Serialize;

use crate::model::range::Range;
use crate::model::{DishId, Excerpt, Phrase};

// Both are in characters.
pub(crate) const NAME: Range = Range { name: "name", min: 0, max: 500 };
pub(crate) const ID_TEXT: Range = Range { name: "id", min: 1, max: 200 };

/// The client's own key for a dish.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Id {
    Number(u64),
    Text(String),
}

impl Id {
    /// The same for 17 and "17".
    pub(super) fn key(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "id {number}"),
            Self::Text(text) => write!(f, "id \"{}\"", Excerpt(text)),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Label {
    pub(super) id: Option<Id>,
    pub(super) name: Option<String>,
}

impl Label {
    /// For a message: `dish id 204 ("Stew")`, or `dish 2 ("Stew")` without an id. A dish is never
    /// called by a number that could be another's id.
    pub(super) fn describe(&self, dish: DishId) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            match &self.id {
                Some(id) => write!(f, "dish {id}")?,
                None => write!(f, "dish {dish}")?,
            }
            self.name.as_deref().map_or(Ok(()), |name| write!(f, " (\"{}\")", Excerpt(name)))
        })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub(super) dishes: Vec<Label>,
    /// The tag of each course and the amount of each total, as they were sent.
    pub(crate) courses: Vec<String>,
    pub(crate) amounts: Vec<String>,
}

impl Labels {
    pub(super) fn of(&self, dish: DishId) -> &Label {
        &self.dishes[dish.index()]
    }

    /// For a cook: its name, or else its id, or else its position.
    pub(crate) fn title(&self, dish: DishId) -> String {
        let Label { id, name } = self.of(dish);
        let name = name.clone().filter(|name| !name.trim().is_empty());
        name.or_else(|| id.as_ref().map(Id::key)).unwrap_or_else(|| dish.to_string())
    }

    /// With each dish as the client calls it.
    pub(crate) fn word(&self, phrase: &Phrase) -> String {
        phrase.naming(|dish| self.of(dish).describe(dish)).to_string()
    }
}
