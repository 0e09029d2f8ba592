//! The parts of a message that come from the user: dishes, and their own text.

use std::fmt::{self, Display, Write};

use icu_properties::props::{BinaryProperty, GraphemeExtend};

use crate::model::refusal::Location;
use crate::model::values::{DishId, Interval};

const ZERO_WIDTH_JOINER: char = '\u{200d}';

/// Text that mentions dishes, which each format names in its own way. It displays them by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Phrase {
    text: String,
    /// Each with its place in `text`, in order.
    dishes: Vec<(usize, DishId)>,
    /// The rules that it speaks of.
    pub(in crate::model) rules: Vec<Location>,
}

impl Phrase {
    /// The beginning of what is said about one dish.
    pub(crate) fn about(dish: DishId) -> Self {
        Self::default().dish(dish).text(": ")
    }

    pub(crate) fn text(mut self, text: impl Display) -> Self {
        write!(self.text, "{text}").expect("a string takes any text");
        self
    }

    pub(crate) fn dish(mut self, dish: DishId) -> Self {
        self.dishes.push((self.text.len(), dish));
        self
    }

    /// Notes that it speaks of `rule`.
    pub(crate) fn citing(mut self, rule: Location) -> Self {
        self.rules.push(rule);
        self
    }

    pub(crate) fn then(mut self, other: &Self) -> Self {
        self.rules.extend(&other.rules);
        self.dishes.extend(other.dishes.iter().map(|&(at, dish)| (self.text.len() + at, dish)));
        self.text(&other.text)
    }

    pub(crate) fn list(self, items: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let separators = [""].into_iter().chain(std::iter::repeat(separator));
        separators.zip(items).fold(self, |list, (before, item)| list.text(before).then(&item))
    }

    pub(crate) fn naming<N: Display>(&self, name: impl Fn(DishId) -> N) -> impl Display {
        fmt::from_fn(move |f| {
            let mut written = 0;
            for &(at, dish) in &self.dishes {
                write!(f, "{}{}", &self.text[written..at], name(dish))?;
                written = at;
            }
            f.write_str(&self.text[written..])
        })
    }
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.naming(|dish| format!("dish {dish}")).fmt(f)
    }
}

/// Such as `1 day` or `3 days`, from the number and the singular.
pub(crate) struct Count(pub(crate) u32, pub(crate) &'static str);

impl Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(number, noun) = *self;
        let ending = if noun.ends_with("sh") { "es" } else { "s" };
        write!(f, "{number} {noun}{}", if number == 1 { "" } else { ending })
    }
}

/// Such as `day 4` or `days 4 to 6`, from days that count from 0.
pub(crate) struct Days(pub(crate) Interval);

impl Days {
    pub(crate) fn one(day: usize) -> Self {
        Self((day..day + 1).into())
    }

    /// `day 4 has`, or `days 4 to 6 have`.
    pub(crate) fn having(&self) -> impl Display {
        fmt::from_fn(move |f| {
            write!(f, "{self} {}", if self.0.len() == 1 { "has" } else { "have" })
        })
    }
}

/// The end of a rule that holds in each block of `days`, if it has blocks.
pub(crate) fn per(days: Option<u32>) -> String {
    match days {
        None => String::new(),
        Some(1) => " a day".to_owned(),
        Some(days) => format!(" per {days} days"),
    }
}

impl Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.numbers() {
            [day, _] if self.0.len() == 1 => write!(f, "day {day}"),
            [first, last] if self.0.wrapped > 0 => {
                write!(f, "days {first} to {last} of the next lap")
            }
            [first, last] => write!(f, "days {first} to {last}"),
        }
    }
}

/// Displays a user's text as it was typed, but for control, direction and unassigned characters.
struct Typed<'a>(&'a str);

impl Display for Typed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match is_printable(character) {
            true => f.write_char(character),
            false => character.escape_debug().fmt(f),
        })
    }
}

/// The same for only its start, of 40 characters. An escaped one counts as four.
pub(crate) struct Excerpt<'a>(pub(crate) &'a str);

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut width = 0;
        let is_beyond = |&(_, character): &(usize, char)| {
            width += if is_printable(character) { 1 } else { 4 };
            width > 40
        };
        match self.0.char_indices().find(is_beyond) {
            Some((end, _)) => write!(f, "{}…", Typed(&self.0[..end])),
            None => Typed(self.0).fmt(f),
        }
    }
}

/// The first fifty, each as an excerpt in quotes.
pub(crate) fn quoted_list<'a>(mut texts: impl Iterator<Item = &'a str>) -> String {
    let first = Vec::from_iter(texts.by_ref().take(50).map(|it| format!("\"{}\"", Excerpt(it))));
    first.join(", ") + if texts.next().is_some() { ", …" } else { "" }
}

fn is_printable(character: char) -> bool {
    matches!(character, '"' | '\'' | '\\' | ZERO_WIDTH_JOINER)
        || character.escape_debug().len() == 1
        || GraphemeExtend::for_char(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_is_short_and_escapes_only_what_could_mislead() {
        assert_eq!(Excerpt("\"a\"\u{1b}\n\u{202e}").to_string(), r#""a"\u{1b}\n\u{202e}"#);
        assert_eq!(Excerpt(&"é".repeat(41)).to_string(), "é".repeat(40) + "…");
        for text in ["น้ำปลา", "मूँगफली", "👩\u{200d}🍳 🌶\u{fe0f}", "e\u{301}", "نان\u{200c}ها"]
        {
            assert_eq!(Excerpt(text).to_string(), text);
        }
    }
}
