//! What the client calls its dishes. Only the wire format knows that.

use std::fmt;

use serde::Serialize;

use crate::format::text::Excerpt;
use crate::model::DishId;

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
    /// For a message: `dish 2 (id 204, "Stew")`.
    pub(super) fn describe(&self, dish: DishId) -> impl fmt::Display {
        fmt::from_fn(move |f| match (&self.id, self.name.as_deref().map(Excerpt)) {
            (Some(id), Some(name)) => write!(f, "dish {dish} ({id}, \"{name}\")"),
            (Some(id), None) => write!(f, "dish {dish} ({id})"),
            (None, Some(name)) => write!(f, "dish {dish} (\"{name}\")"),
            (None, None) => write!(f, "dish {dish}"),
        })
    }
}

/// One for each dish.
#[derive(Debug, Default)]
pub(crate) struct Labels(pub(super) Vec<Label>);

impl Labels {
    pub(super) fn of(&self, dish: DishId) -> &Label {
        &self.0[dish.index()]
    }

    /// Puts before `reason` the dish that it is about, if there is one.
    pub(crate) fn attribute(&self, dish: Option<DishId>, reason: impl fmt::Display) -> String {
        match dish {
            Some(dish) => format!("{}: {reason}", self.of(dish).describe(dish)),
            None => reason.to_string(),
        }
    }
}
