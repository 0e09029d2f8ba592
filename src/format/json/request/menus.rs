//! Reads `history`, `previous` and `menu`: a dish for each day, or with courses, a list of dishes
//! for each day and course.

use std::mem::replace;

use serde::Deserializer;

use super::courses::CourseNames;
use super::lists::Pending;
use super::references::{Reference, References};
use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::range::DAY_PLACES;
use crate::model::{DishId, Excerpt, Location, Serving, StatedMenu};

/// A menu to check may have too many servings, but not without end.
pub(super) const LONGEST_COURSE: u64 = 2 * DAY_PLACES.max;

pub(super) struct MenuReader<'a> {
    pub(super) dishes: &'a References<'a>,
    pub(super) courses: &'a CourseNames<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tense {
    /// An earlier menu, in the field of this name. Any day may be `null`, and a dish may have left the list.
    Past(&'static str),
    /// The menu to check. Only a day with courses may be `null`.
    Present,
}

impl MenuReader<'_> {
    /// Adds the dish that `raw` names to a course of the menu's last day.
    fn add(&self, menu: &mut StatedMenu<DishId>, course: u8, tense: Tense, at: At, raw: &str) {
        let day = menu.days as u32 - 1;
        let Tense::Past(field) = tense else {
            return menu.servings.extend(self.dishes.one(at, raw).map(|dish| Serving {
                day,
                course,
                dish,
            }));
        };
        match self.dishes.any(at, raw) {
            Some(Reference::Listed(dish)) => menu.servings.push(Serving { day, course, dish }),
            Some(Reference::Unlisted(id)) => {
                self.dishes.note_unlisted(&id, Location::Entry(field, day as usize));
                menu.unlisted.push(Serving { day, course, dish: () });
            }
            None => {}
        }
    }

    pub(super) fn read(&self, at: At, list: &Pending, tense: Tense) -> StatedMenu<DishId> {
        let mut menu = StatedMenu::default();
        list.visit(at, |at, raw| {
            let day = menu.days as u32;
            let first = menu.servings.len();
            menu.days += 1;
            match (self.courses.is_empty(), raw.starts_with('{')) {
                (is_plain, _) if raw == "null" && (tense != Tense::Present || !is_plain) => {
                    menu.null_days.push(day);
                }
                (_, true) if raw.contains("\"dish\"") && serde_json::from_str::<AnswerEntry>(raw).is_ok() => {
                    let instead = match self.courses.is_empty() {
                        true => "only its id, or its dish if the dishes have no ids",
                        false => "the answer's by_day",
                    };
                    at.note(format_args!("this is an entry of an answer's menu; send {instead}"));
                }
                (true, false) => self.add(&mut menu, 0, tense, at, raw),
                (true, true) => {
                    at.note("this day is an object, but the request has no courses; give one dish");
                }
                (false, false) => at.note(format_args!(
                    "this day is {}, but with courses it must be null, or an object with a list of dishes for each course",
                    Excerpt(raw)
                )),
                (false, true) => {
                    let mut entry = DayEntry { reader: self, tense, seen: [false; _], menu: &mut menu };
                    // The text has been read once, so it can fail only on a name that is no text.
                    if fill(&mut entry, at, &mut serde_json::Deserializer::from_str(raw)).is_err() {
                        at.note("this day has half of a surrogate pair, or a number out of range");
                    }
                    menu.servings[first..].sort_by_key(|serving| serving.course);
                }
            }
        });
        menu
    }
}

/// What tells an entry of an answer's `menu` from a day, whose fields are all lists.
#[derive(serde::Deserialize)]
struct AnswerEntry {
    #[serde(rename = "dish")]
    _number: u32,
}

struct DayEntry<'a, 'b> {
    reader: &'a MenuReader<'b>,
    tense: Tense,
    /// By course.
    seen: [bool; DAY_PLACES.max as usize],
    menu: &'a mut StatedMenu<DishId>,
}

impl Container for DayEntry<'_, '_> {
    fn kind(&self) -> Kind {
        Kind::Map { max: self.seen.len() }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Segment::Field(name) = at.segment else { unreachable!("a map has only fields") };
        let mut dishes = Pending::of_at_most(LONGEST_COURSE);
        fill(&mut dishes, at, value)?;
        let Some(course) = self.reader.courses.find(at, name) else { return Ok(()) };
        if replace(&mut self.seen[course], true) {
            at.note(format_args!("the course \"{}\" is repeated; give it once", Excerpt(name)));
        }
        dishes.visit(at, |at, raw| self.reader.add(self.menu, course as u8, self.tense, at, raw));
        Ok(())
    }
}
