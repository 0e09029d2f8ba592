//! Reads the courses, and finds the one that a rule or a day names.

use std::cell::RefCell;

use serde::Deserializer;

use super::lists::UNTRIMMED;
use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::range::{DAY_PLACES, MIN_GAP, Range};
use crate::model::{Excerpt, StatedCourse, TagId, Vocabulary, quoted_list};

pub(super) const COURSE_MIN: Range = Range { name: "min_servings", min: 0, ..DAY_PLACES };

/// `None` if there is no list.
#[derive(Default)]
pub(super) struct Courses(pub(super) Option<Vec<StatedCourse>>);

impl Container for Courses {
    fn kind(&self) -> Kind {
        Kind::List { max: DAY_PLACES.max as usize }
    }

    fn begin(&mut self) {
        self.0 = Some(Vec::new());
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        fill(
            self.0
                .get_or_insert_default()
                .push_mut(StatedCourse { min: 1, ..StatedCourse::default() }),
            at,
            value,
        )
    }

    fn finish(&mut self, at: At) {
        if self.0.take_if(|courses| courses.is_empty()).is_some() {
            at.note("courses is empty; name a course, or leave the field out");
        }
    }
}

impl Container for StatedCourse {
    fn kind(&self) -> Kind {
        Kind::Object {
            list: Some("courses"),
            required: &["tag"],
            optional: &["min_servings", "max_servings", "min_gap"],
        }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        match at.segment {
            Segment::Field("tag") => self.tag = at.text(&UNTRIMMED, raw).unwrap_or_default(),
            Segment::Field("min_servings") => self.min = at.count(&COURSE_MIN, raw).unwrap_or(0),
            Segment::Field("max_servings") => self.max = at.count(&DAY_PLACES, raw).unwrap_or(0),
            Segment::Field("min_gap") => self.min_gap = at.count(&MIN_GAP, raw),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }

    fn finish(&mut self, _: At) {
        if self.max == 0 {
            self.max = self.min.max(1);
        }
    }
}

/// A course is named as any tag is.
pub(super) struct CourseNames<'a> {
    names: RefCell<Vocabulary<'a>>,
    /// By course.
    ids: Vec<Option<TagId>>,
}

impl<'a> CourseNames<'a> {
    pub(super) fn of(courses: &'a [StatedCourse]) -> Self {
        let mut names = Vocabulary::with_capacity(courses.len());
        let ids = courses.iter().map(|course| names.add(&course.tag)).collect();
        Self { names: names.into(), ids }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        let id = self.names.borrow().get(name)?;
        self.ids.iter().position(|&own| own == Some(id))
    }

    /// The same, where it must be one.
    pub(super) fn find(&self, at: At, name: &str) -> Option<usize> {
        let found = self.position(name);
        if found.is_none() {
            at.note(std::fmt::from_fn(|f| {
                let mut names = self.names.borrow_mut();
                write!(f, "there is no course \"{}\"; ", Excerpt(name))?;
                match names.nearest(name) {
                    Some(near) => write!(f, "did you mean \"{}\"?", Excerpt(near)),
                    None if self.is_empty() => f.write_str("the request has no courses"),
                    None => write!(f, "the courses are {}", quoted_list(names.spellings())),
                }
            }));
        }
        found
    }
}
