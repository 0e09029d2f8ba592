//! Reads the names of a week's days, and finds the days that a rule means by one.

use super::lists::Pending;
use crate::format::json::walk::At;
use crate::model::range::Range;
use crate::model::{Excerpt, TagId, Vocabulary, is_blank, quoted_list};

pub(super) const MOST_WEEKDAYS: u64 = 14;
const WEEKDAY: Range = Range { name: "a weekday", min: 1, max: 50 };

pub(super) fn read(at: At, list: &Pending) -> Vec<String> {
    let mut names = Vec::new();
    list.visit(at, |at, raw| {
        let name = at.text(&WEEKDAY, raw);
        if name.as_deref().is_some_and(is_blank) {
            at.note("a weekday may not be blank");
        }
        names.push(name.unwrap_or_default());
    });
    if list.is_given && names.is_empty() {
        at.note("weekdays is empty; name the days of a week, or leave the field out");
    }
    names
}

/// A weekday is named as any tag is.
pub(super) struct Week<'a> {
    names: Vocabulary<'a>,
    /// By day of the week.
    ids: Vec<Option<TagId>>,
}

impl<'a> Week<'a> {
    pub(super) fn of(weekdays: &'a [String]) -> Self {
        let mut names = Vocabulary::with_capacity(weekdays.len());
        let ids = weekdays.iter().map(|name| names.add(name)).collect();
        Self { names, ids }
    }

    /// The weekday that the text `raw` names.
    pub(super) fn find(&self, at: At, raw: &str) -> Option<TagId> {
        let name = at.text(&WEEKDAY, raw)?;
        let found = self.names.get(&name);
        match found {
            Some(_) => {}
            None if self.ids.is_empty() => at.note(format_args!(
                "a day is \"{}\", but must be a number without quotes; for names, give weekdays",
                Excerpt(&name)
            )),
            None => at.note(format_args!(
                "there is no weekday \"{}\"; the weekdays are {}",
                Excerpt(&name),
                quoted_list(self.names.spellings())
            )),
        }
        found
    }

    /// The numbers of those among the first `days` that are one of these `weekdays`.
    pub(super) fn days(&self, weekdays: &[TagId], days: u32) -> impl Iterator<Item = u32> {
        let is_named =
            Vec::from_iter(self.ids.iter().map(|id| id.is_some_and(|id| weekdays.contains(&id))));
        (1..=days).zip(is_named.into_iter().cycle()).filter(|it| it.1).map(|it| it.0)
    }
}
