//! What the client calls its dishes, courses and amounts. Only the wire format knows that.

use std::fmt;

use serde::Serialize;

use crate::format::text::printable;
use crate::model::range::Range;
use crate::model::{DishId, Excerpt, Phrase, Vocabulary};

// Both are in characters.
pub(crate) const NAME: Range = Range { name: "name", min: 0, max: 500 };
pub(crate) const ID_TEXT: Range = Range { name: "id", min: 1, max: 200 };

/// The client's own key for a dish.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Id {
    Number(u64),
    Text(String),
}

impl Id {
    /// The same for 17 and "17".
    pub(crate) fn key(&self) -> String {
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
            let name = self
                .name
                .as_deref()
                .filter(|&name| self.id.as_ref().is_none_or(|id| id.key() != name));
            name.map_or(Ok(()), |name| write!(f, " (\"{}\")", Excerpt(name)))
        })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub(super) dishes: Vec<Label>,
    /// The tag of each course and the amount of each total, as they were sent.
    pub(crate) courses: Vec<String>,
    pub(crate) amounts: Vec<String>,
    pub(crate) weekdays: Vec<String>,
    pub(crate) has_prices: bool,
}

impl Labels {
    pub(super) fn of(&self, dish: DishId) -> &Label {
        &self.dishes[dish.index()]
    }

    /// By dish, for a cook: its name, or else its id, or else its position. Namesakes have both.
    pub(crate) fn titles(&self) -> Vec<String> {
        let key = |(index, label): (usize, &Label)| {
            label.id.as_ref().map_or_else(|| (index + 1).to_string(), Id::key)
        };
        let names = Vec::from_iter(
            self.dishes.iter().map(|label| label.name.as_deref().unwrap_or_default()),
        );
        let mut vocabulary = Vocabulary::with_capacity(names.len());
        let ids = Vec::from_iter(names.iter().map(|name| vocabulary.add(name)));
        let mut counts = vec![0; names.len()];
        ids.iter().flatten().for_each(|id| counts[id.0 as usize] += 1);
        let title = |both @ (index, _): (usize, &Label)| match ids[index] {
            Some(id) if counts[id.0 as usize] == 1 => printable(names[index]),
            Some(_) => printable(&format!("{} ({})", names[index], key(both))),
            None => printable(&key(both)),
        };
        self.dishes.iter().enumerate().map(title).collect()
    }

    /// Such as `day 8 (week 2, Wed)`. `day` counts from 0.
    pub(crate) fn day(&self, day: usize) -> String {
        match self.weekdays.len() {
            0 => format!("day {}", day + 1),
            length => format!(
                "day {} (week {}, {})",
                day + 1,
                day / length + 1,
                printable(&self.weekdays[day % length])
            ),
        }
    }

    /// With each dish as the client calls it.
    pub(crate) fn word(&self, phrase: &Phrase) -> String {
        phrase.naming(|dish| self.of(dish).describe(dish)).to_string()
    }
}
