//! Reads `history`, `previous` and `menu`: a dish for each day, or with courses, a list of dishes
//! for each day and course.

use std::mem::replace;

use serde::Deserializer;

use super::courses::CourseNames;
use super::lists::Pending;
use super::references::References;
use crate::format::json::walk::{At, Container, Kind, Step, fill};
use crate::model::range::DAY_PLACES;
use crate::model::{DishId, Excerpt, Serving, StatedMenu};

/// A menu to check may have too many servings, but not without end.
const LONGEST_COURSE: u64 = 2 * DAY_PLACES.max;

pub(super) struct MenuReader<'a> {
    pub(super) dishes: &'a References<'a>,
    pub(super) courses: &'a CourseNames<'a>,
}

impl MenuReader<'_> {
    /// `is_past` lets any day be `null`, where else only a day with courses may be.
    pub(super) fn read(&self, at: At, list: &Pending, is_past: bool) -> StatedMenu<DishId> {
        let mut menu = StatedMenu { days: 0, servings: Vec::new(), null_days: Vec::new() };
        list.visit(at, |at, raw| {
            let day = menu.days as u32;
            let first = menu.servings.len();
            menu.days += 1;
            match (self.courses.is_empty(), raw.starts_with('{')) {
                (is_plain, _) if raw == "null" && (is_past || !is_plain) => {
                    menu.null_days.push(day);
                }
                (_, true) if raw.contains("\"dish\"") && serde_json::from_str::<AnswerEntry>(raw).is_ok() => {
                    let instead = match self.courses.is_empty() {
                        true => "only its id, or its dish if the dishes have no ids",
                        false => "the answer's by_day",
                    };
                    at.note(format_args!("this is an entry of an answer's menu; send {instead}"));
                }
                (true, false) => {
                    let dish = self.dishes.one(at, raw, is_past.then_some("write null for one that is gone"));
                    menu.servings.extend(dish.map(|dish| Serving { day, course: 0, dish }));
                }
                (true, true) => {
                    at.note("this day is an object, but the request has no courses; give one dish");
                }
                (false, false) => at.note(format_args!(
                    "this day is {}, but with courses it must be null, or an object with a list of dishes for each course",
                    Excerpt(raw)
                )),
                (false, true) => {
                    let servings = &mut menu.servings;
                    let mut entry = DayEntry { reader: self, day, is_past, seen: [false; _], servings };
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
    day: u32,
    is_past: bool,
    /// By course.
    seen: [bool; DAY_PLACES.max as usize],
    servings: &'a mut Vec<Serving>,
}

impl Container for DayEntry<'_, '_> {
    fn kind(&self) -> Kind {
        Kind::Map { max: self.seen.len() }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Step::Field(name) = at.step else { unreachable!("a map has only fields") };
        let mut dishes = Pending::of_at_most(LONGEST_COURSE);
        fill(&mut dishes, at, value)?;
        let Some(course) = self.reader.courses.find(at, name) else { return Ok(()) };
        if replace(&mut self.seen[course], true) {
            at.note(format_args!("the course \"{}\" is repeated; give it once", Excerpt(name)));
        }
        dishes.visit(at, |at, raw| {
            let dish = self.reader.dishes.one(
                at,
                raw,
                self.is_past.then_some("leave out one that is gone"),
            );
            self.servings.extend(dish.map(|dish| Serving {
                day: self.day,
                course: course as u8,
                dish,
            }));
        });
        Ok(())
    }
}
