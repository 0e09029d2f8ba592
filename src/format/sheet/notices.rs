//! The warnings about a table.

use serde::Serialize;

use crate::format::text::TextError;
use crate::model::MAX_FAULTS;

#[derive(Debug, Serialize)]
pub(crate) struct Notice {
    pub(super) code: &'static str,
    /// It begins with the place.
    pub(crate) detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
}

/// The first [`MAX_FAULTS`], and a count of the others.
#[derive(Default)]
pub(super) struct Notices {
    first: Vec<Notice>,
    more: usize,
}

impl Notices {
    pub(super) fn add(&mut self, code: &'static str, what: TextError) {
        if self.first.len() < MAX_FAULTS {
            let TextError { line, column, .. } = what;
            self.first.push(Notice { code, detail: what.to_string(), line, column });
        } else {
            self.more += 1;
        }
    }

    pub(super) fn into_list(mut self) -> Vec<Notice> {
        if self.more > 0 {
            let detail = format!("further warnings are left out, {} in all", self.more);
            self.first.push(Notice { code: "more_left_out", detail, line: None, column: None });
        }
        self.first
    }
}
