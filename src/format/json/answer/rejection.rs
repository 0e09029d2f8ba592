//! Why a request that has been received gets no answer, as an RFC 9457 document.

use std::fmt;

use serde::Serialize;

use super::menu::{Checked, Number, WarningEntry};
use crate::format::json::request::{Request, conflicting};
use crate::format::json::walk::{FieldError, JsonError};
use crate::format::judge::UnprovedCase;
use crate::format::text::{InputError, TextError};
use crate::model::{Excerpt, InvalidProblem, Money};
use crate::solver::{Limit, Unfinished};

#[derive(Debug)]
pub(crate) enum Rejection {
    Malformed(TextError),
    /// One or more.
    InvalidFields(Vec<FieldError>),
    Conflict(Box<ConflictReport>),
    InvalidLine(TextError),
    Unfinished(Unfinished),
    UnprovedCase(UnprovedCase),
}

/// Rules that no menu keeps. A menu to check has been checked all the same.
#[derive(Debug)]
pub(crate) struct ConflictReport {
    errors: Vec<FieldError>,
    /// Their pointers.
    rules: Vec<String>,
    warnings: Vec<WarningEntry>,
    checked: Option<Checked>,
}

#[derive(Default, Serialize)]
pub(crate) struct Document<'a> {
    title: &'static str,
    pub(crate) status: u16,
    code: &'static str,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) errors: &'a [FieldError],
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimum_budget_range: Option<(Number<Money>, Option<Number<Money>>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked: Option<&'a Checked>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) warnings: &'a [WarningEntry],
}

impl Document<'_> {
    pub(crate) fn new(
        status: u16,
        title: &'static str,
        code: &'static str,
        detail: String,
    ) -> Self {
        Self { title, status, code, detail, ..Self::default() }
    }
}

impl Rejection {
    pub(super) fn conflict(
        conflict: &InvalidProblem,
        request: &Request,
        checked: Option<Checked>,
    ) -> Self {
        Self::Conflict(Box::new(ConflictReport {
            errors: request.labels.locate(conflict),
            rules: conflicting(conflict),
            warnings: WarningEntry::all(request, None),
            checked,
        }))
    }

    /// The limit that is its cause, if one is.
    pub(crate) fn limit(&self) -> Option<Limit> {
        match self {
            Self::Unfinished(unfinished) => Some(unfinished.limit()),
            Self::UnprovedCase(unproved) => Some(unproved.limit()),
            _ => None,
        }
    }

    pub(crate) fn document(&self) -> Document<'_> {
        let detail = self.to_string();
        let unprocessable = |code, detail| Document::new(422, "Unprocessable Entity", code, detail);
        let mut document = match self {
            Self::Malformed(_) => Document::new(400, "Bad Request", "malformed_input", detail),
            Self::InvalidFields(_) | Self::Conflict(_) | Self::InvalidLine(_) => {
                unprocessable("invalid_problem", detail)
            }
            Self::Unfinished(_) | Self::UnprovedCase(_) => {
                unprocessable("solve_limit_exceeded", detail)
            }
        };
        match self {
            Self::Malformed(fault) | Self::InvalidLine(fault) => {
                document.line = fault.line;
                document.column = fault.column;
            }
            Self::InvalidFields(errors) => document.errors = errors,
            Self::Conflict(report) => {
                document.errors = &report.errors;
                document.conflict = Some(&report.rules);
                document.warnings = &report.warnings;
                document.checked = report.checked.as_ref();
            }
            Self::UnprovedCase(unproved) => document.case = Some(unproved.case),
            &Self::Unfinished(Unfinished::OverBudget { least, cheapest_found, .. }) => {
                document.minimum_budget_range = Some((Number(least), cheapest_found.map(Number)));
            }
            Self::Unfinished(Unfinished::NoMenu(_)) => {}
        }
        document
    }
}

/// The document's `detail`.
impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(fault) | Self::InvalidLine(fault) => fault.fmt(f),
            Self::InvalidFields(errors) => write_first(errors, f),
            Self::Conflict(report) => write_first(&report.errors, f),
            Self::Unfinished(unfinished) => unfinished.fmt(f),
            Self::UnprovedCase(unproved) => unproved.fmt(f),
        }
    }
}

fn write_first(errors: &[FieldError], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let FieldError { pointer, detail } = &errors[0];
    let colon = if pointer.is_empty() { "" } else { ": " };
    let more = if errors.len() > 1 { "; errors lists more" } else { "" };
    write!(f, "{}{colon}{detail}{more}", Excerpt(pointer))
}

impl From<TextError> for Rejection {
    fn from(fault: TextError) -> Self {
        Self::Malformed(fault)
    }
}

impl From<JsonError> for Rejection {
    fn from(error: JsonError) -> Self {
        match error {
            JsonError::Malformed(fault) => Self::Malformed(fault),
            JsonError::Invalid(errors) => Self::InvalidFields(errors),
        }
    }
}

impl From<InputError> for Rejection {
    fn from(error: InputError) -> Self {
        match error {
            InputError::Malformed(fault) => Self::Malformed(fault),
            InputError::Invalid(fault) => Self::InvalidLine(fault),
        }
    }
}

impl From<UnprovedCase> for Rejection {
    fn from(unproved: UnprovedCase) -> Self {
        Self::UnprovedCase(unproved)
    }
}
