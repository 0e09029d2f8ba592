//! Every way in which a request can fail, as an RFC 9457 document.

use std::fmt;
use std::io::Write;
use std::time::Duration;

use axum::body::Body;
use axum::http::header::{ACCEPT_ENCODING, CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::admission::Overload;
use super::observation::ClientLeft;
use crate::format::json::{Checked, FieldError, JsonError, Menu, Number, Request, conflicting};
use crate::format::judge::{InputError, UnprovedCase};
use crate::format::text::TextError;
use crate::model::{Benefit, Excerpt, Money};
use crate::solver::{Failure, Limit, Unfinished, Unproved};

#[derive(Debug)]
pub(super) enum ApiError {
    Malformed(TextError),
    BrokenOff,
    /// One or more.
    InvalidFields(Vec<FieldError>),
    Conflict(Box<Impasse>),
    InvalidLine(TextError),
    Unproved(Box<AtLimit>),
    UnprovedCase(UnprovedCase),
    NotFound {
        path: String,
    },
    MethodNotAllowed(Method),
    RequestTimeout(Duration),
    BodyTooLarge {
        max_bytes: usize,
    },
    Compressed(&'static str),
    Overloaded(Overload),
    Draining,
    Internal,
}

/// Rules that no menu keeps. A menu to check has been checked all the same.
#[derive(Debug)]
pub(super) struct Impasse {
    errors: Vec<FieldError>,
    /// Their pointers.
    rules: Vec<String>,
    checked: Option<Checked>,
}

/// What is known when a limit ends a solve or a check.
#[derive(Debug)]
pub(super) struct AtLimit {
    unfinished: Unfinished,
    request: Request,
    checked: Option<Checked>,
}

/// What an unproved menu could at best be improved to.
#[derive(Serialize)]
pub(super) struct ProvedBounds {
    benefit_bound: Number<Benefit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_bound: Option<Number<Money>>,
}

impl ProvedBounds {
    pub(super) fn of(unproved: &Unproved) -> Self {
        Self {
            benefit_bound: Number(unproved.benefit_bound),
            cost_bound: unproved.cost_bound.map(Number),
        }
    }
}

#[derive(Default, Serialize)]
struct Document<'a> {
    title: &'static str,
    status: u16,
    code: &'static str,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<&'a [FieldError]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<usize>,
    #[serde(flatten)]
    bounds: Option<ProvedBounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    best_found: Option<Menu<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked: Option<&'a Checked>,
}

impl ApiError {
    pub(super) fn of(failure: Failure, request: Request, checked: Option<Checked>) -> Self {
        match failure {
            Failure::Conflict(conflict) => {
                let errors = request.labels.locate(&conflict);
                Self::Conflict(Box::new(Impasse { errors, rules: conflicting(&conflict), checked }))
            }
            Failure::Limit(unfinished) => {
                Self::Unproved(Box::new(AtLimit { unfinished, request, checked }))
            }
        }
    }

    /// Whether the time ran out with nothing of what was asked for.
    pub(super) fn is_fruitless(&self) -> bool {
        match self {
            Self::Unproved(it) => match it.unfinished {
                Unfinished::Menu(_) if it.checked.is_none() => false,
                _ => it.unfinished.limit() == Limit::Time,
            },
            Self::UnprovedCase(it) => it.unfinished.limit() == Limit::Time,
            _ => false,
        }
    }

    fn status_and_code(&self) -> (StatusCode, &'static str) {
        match self {
            Self::Malformed(_) | Self::BrokenOff => (StatusCode::BAD_REQUEST, "malformed_input"),
            Self::InvalidFields(_) | Self::Conflict(_) | Self::InvalidLine(_) => {
                (StatusCode::UNPROCESSABLE_ENTITY, "invalid_problem")
            }
            Self::Unproved(_) | Self::UnprovedCase(_) => {
                (StatusCode::UNPROCESSABLE_ENTITY, "solve_limit_exceeded")
            }
            Self::NotFound { .. } => (StatusCode::NOT_FOUND, "not_found"),
            Self::MethodNotAllowed(_) => (StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed"),
            Self::RequestTimeout(_) => (StatusCode::REQUEST_TIMEOUT, "request_timeout"),
            Self::BodyTooLarge { .. } => (StatusCode::PAYLOAD_TOO_LARGE, "body_too_large"),
            Self::Compressed(_) => (StatusCode::UNSUPPORTED_MEDIA_TYPE, "unsupported_encoding"),
            Self::Overloaded(_) => (StatusCode::SERVICE_UNAVAILABLE, "overloaded"),
            Self::Draining => (StatusCode::SERVICE_UNAVAILABLE, "draining"),
            Self::Internal => (StatusCode::INTERNAL_SERVER_ERROR, "internal"),
        }
    }

    /// Writes the document, and returns the answer that it is to be the body of.
    pub(super) fn write(self, out: &mut impl Write) -> Response {
        let (status, code) = self.status_and_code();
        let mut document = Document {
            title: status.canonical_reason().unwrap_or_default(),
            status: status.as_u16(),
            code,
            detail: self.to_string(),
            ..Document::default()
        };
        match &self {
            Self::Malformed(fault) | Self::InvalidLine(fault) => document.line = fault.line,
            Self::InvalidFields(errors) => document.errors = Some(errors),
            Self::Conflict(impasse) => {
                document.errors = Some(&impasse.errors);
                document.conflict = Some(&impasse.rules);
                document.checked = impasse.checked.as_ref();
            }
            Self::UnprovedCase(unproved) => document.case = Some(unproved.case),
            Self::Unproved(at_limit) => {
                document.checked = at_limit.checked.as_ref();
                if let Unfinished::Menu(unproved) = &at_limit.unfinished {
                    document.bounds = Some(ProvedBounds::of(unproved));
                    document.best_found = Some(Menu::of(&unproved.best_found, &at_limit.request));
                }
            }
            _ => {}
        }
        serde_json::to_writer(&mut *out, &document).expect("the wire types always serialize");
        out.write_all(b"\n").expect("the answer is in memory");

        let mut response = (status, [(CONTENT_TYPE, "application/problem+json")]).into_response();
        let value = HeaderValue::from_static;
        match self {
            Self::Overloaded(_) | Self::Draining => {
                drop(response.headers_mut().insert(RETRY_AFTER, value("1")))
            }
            Self::Compressed(_) => {
                drop(response.headers_mut().insert(ACCEPT_ENCODING, value("identity")))
            }
            Self::BrokenOff => drop(response.extensions_mut().insert(ClientLeft)),
            _ => {}
        }
        response
    }
}

/// The document's `detail`.
impl fmt::Display for ApiError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(fault) | Self::InvalidLine(fault) => fault.fmt(f),
            Self::BrokenOff => f.write_str("the body broke off"),
            Self::InvalidFields(errors) => write_first(errors, f),
            Self::Conflict(impasse) => write_first(&impasse.errors, f),
            Self::Unproved(at_limit) => at_limit.unfinished.fmt(f),
            Self::UnprovedCase(unproved) => unproved.fmt(f),
            Self::NotFound { path } => {
                write!(f, "there is no route {}; /openapi.yaml lists them", Excerpt(path))
            }
            Self::MethodNotAllowed(method) => {
                let method = Excerpt(method.as_str());
                write!(f, "this route does not take {method}; the Allow header says what it takes")
            }
            Self::RequestTimeout(timeout) => {
                write!(f, "the body did not arrive within {} ms", timeout.as_millis())
            }
            Self::BodyTooLarge { max_bytes } => {
                write!(f, "the body is larger than the {max_bytes} bytes allowed")
            }
            Self::Compressed(format) => {
                write!(f, "the body is compressed with {format}; send it uncompressed")
            }
            Self::Overloaded(overload) => f.write_str(match overload {
                Overload::QueueFull => "the queue of solves is full; try again",
                Overload::QueuedTooLong => {
                    "the time limit was spent waiting for a worker; try again"
                }
                Overload::BuffersFull => "there is no room for the body or its answer; try again",
            }),
            Self::Draining => f.write_str("the server is shutting down"),
            Self::Internal => f.write_str("the request met a bug in the server"),
        }
    }
}

fn write_first(errors: &[FieldError], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let FieldError { pointer, detail } = &errors[0];
    let colon = if pointer.is_empty() { "" } else { ": " };
    let more = if errors.len() > 1 { "; errors lists more" } else { "" };
    write!(f, "{}{colon}{detail}{more}", Excerpt(pointer))
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut document = Vec::new();
        self.write(&mut document).map(|_| Body::from(document))
    }
}

impl From<TextError> for ApiError {
    fn from(fault: TextError) -> Self {
        Self::Malformed(fault)
    }
}

impl From<JsonError> for ApiError {
    fn from(error: JsonError) -> Self {
        match error {
            JsonError::Malformed(fault) => Self::Malformed(fault),
            JsonError::Invalid(errors) => Self::InvalidFields(errors),
        }
    }
}

impl From<InputError> for ApiError {
    fn from(error: InputError) -> Self {
        match error {
            InputError::Malformed(fault) => Self::Malformed(fault),
            InputError::OutOfRange(fault) => Self::InvalidLine(fault),
        }
    }
}

impl From<UnprovedCase> for ApiError {
    fn from(unproved: UnprovedCase) -> Self {
        Self::UnprovedCase(unproved)
    }
}

impl From<Overload> for ApiError {
    fn from(overload: Overload) -> Self {
        Self::Overloaded(overload)
    }
}
