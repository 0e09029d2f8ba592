//! What a title says of its column.

use std::collections::HashSet;

use super::words::{Sense, exact_sense, senses, words};
use crate::format::sheet::numbers::is_currency;
use crate::model::range::{FADE, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS, Range};

/// In bytes. A longer text is taken for prose, whose words say nothing.
const LONGEST_TITLE: usize = 100;

#[derive(Default)]
pub(in crate::format::sheet) struct Title {
    pub(super) words: Vec<String>,
    senses: Vec<Sense>,
    /// Whether the table has each of its words, but for those in brackets.
    pub(super) is_plain: bool,
    pub(super) currency: Option<String>,
}

impl Title {
    pub(in crate::format::sheet) fn of(text: &str) -> Self {
        if text.len() > LONGEST_TITLE {
            return Self::default();
        }
        let all = words(text);
        let main = words(text.split(['(', '[', '（']).next().unwrap_or_default());
        let pieces = text.split(|it: char| it.is_whitespace() || "()[]（）_,".contains(it));
        let currency = pieces.into_iter().find(|it| is_currency(it)).map(str::to_owned);
        if let Some(sense) = exact_sense(&main.concat()) {
            return Self { words: all, senses: vec![sense], is_plain: true, currency };
        }
        let mut title = Self { words: all, senses: Vec::new(), is_plain: true, currency };
        for word in main.iter().filter(|word| !is_currency(word)) {
            let own = senses(word);
            title.is_plain &= !own.is_empty() || word.bytes().all(|it| it.is_ascii_digit());
            // "No. of ratings" and "Item no." are neither a rating nor a name.
            let aside = |sense| if sense == Sense::Counter { Sense::Aside } else { sense };
            title.senses.extend(own.into_iter().map(aside));
        }
        title
    }

    pub(super) fn has(&self, sense: Sense) -> bool {
        self.senses.contains(&sense)
    }

    /// Whether it has nothing but words of these senses, and fillers.
    pub(super) fn has_only(&self, senses: &[Sense]) -> bool {
        self.is_plain && self.senses.iter().all(|it| *it == Sense::Filler || senses.contains(it))
    }

    /// The sense that decides, where it has several: "Category name" is no name, and "Dish price" no dish.
    pub(super) fn sense(&self) -> Option<Sense> {
        use Sense::*;
        let order = [
            Allergens,
            Id,
            Aside,
            Counter,
            Course,
            Tags,
            Cost,
            Benefit,
            Description,
            Name,
            Dish,
            Meal,
        ];
        order.into_iter().find(|&sense| self.has(sense))
    }

    pub(super) fn is_dishes_id(&self) -> bool {
        self.has(Sense::Id) && self.has_only(&[Sense::Id, Sense::Dish, Sense::Meal])
    }

    pub(super) fn may_name_dishes(&self) -> bool {
        matches!(self.sense(), Some(Sense::Name | Sense::Dish | Sense::Meal | Sense::Description))
            || self.is_dishes_id()
    }

    /// Whether it plainly stands above the dishes' names or ids.
    pub(in crate::format::sheet) fn names_dishes(&self) -> bool {
        self.may_name_dishes() && self.is_plain
    }

    /// The field of a dish, in whole numbers, that has this very name.
    pub(super) fn count(&self) -> Option<&'static Range> {
        let name = self.words.join("_");
        [&MIN_SERVINGS, &MAX_SERVINGS, &MIN_GAP, &FADE].into_iter().find(|range| range.name == name)
    }
}

/// Whether a row with this name adds up others. It has a summing word, alone or beside words of the `titles`.
pub(super) fn is_sum(name: &str, titles: &HashSet<String>) -> bool {
    if name.len() > LONGEST_TITLE {
        return false;
    }
    let words = words(name);
    let has = |word: &String, sense| exact_sense(word) == Some(sense);
    let is_spare =
        |word: &String| has(word, Sense::Sum) || has(word, Sense::Filler) || titles.contains(word);
    words.iter().any(|word| has(word, Sense::Sum)) && words.iter().all(is_spare)
}
