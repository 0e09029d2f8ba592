//! Every way in which a request can fail, with its status and headers.

use std::fmt;
use std::io::Write;
use std::time::Duration;

use axum::body::Body;
use axum::http::header::{ACCEPT_ENCODING, CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};

use super::admission::Overload;
use super::observation::ClientLeft;
use crate::format::json::{self, Document, Rejection};
use crate::model::Excerpt;

#[derive(Debug)]
pub(super) enum ApiError {
    Rejected(Rejection),
    BrokenOff,
    NotFound { path: String },
    MethodNotAllowed(Method),
    RequestTimeout(Duration),
    BodyTooLarge { max_bytes: usize },
    Compressed(&'static str),
    Overloaded(Overload),
    Draining,
    Internal,
}

impl ApiError {
    fn document(&self) -> Document<'_> {
        let (status, code) = match self {
            Self::Rejected(rejection) => return rejection.document(),
            Self::BrokenOff => (StatusCode::BAD_REQUEST, "malformed_input"),
            Self::NotFound { .. } => (StatusCode::NOT_FOUND, "not_found"),
            Self::MethodNotAllowed(_) => (StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed"),
            Self::RequestTimeout(_) => (StatusCode::REQUEST_TIMEOUT, "request_timeout"),
            Self::BodyTooLarge { .. } => (StatusCode::PAYLOAD_TOO_LARGE, "body_too_large"),
            Self::Compressed(_) => (StatusCode::UNSUPPORTED_MEDIA_TYPE, "unsupported_encoding"),
            Self::Overloaded(_) => (StatusCode::SERVICE_UNAVAILABLE, "overloaded"),
            Self::Draining => (StatusCode::SERVICE_UNAVAILABLE, "draining"),
            Self::Internal => (StatusCode::INTERNAL_SERVER_ERROR, "internal"),
        };
        let title = status.canonical_reason().unwrap_or_default();
        Document::new(status.as_u16(), title, code, self.to_string())
    }

    /// Writes the document, and returns the answer that it is to be the body of.
    pub(super) fn write(self, out: &mut impl Write) -> Response {
        let document = self.document();
        json::write_line(&document, out);
        let status = StatusCode::from_u16(document.status).expect("it is one of the standard's");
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
            Self::Rejected(rejection) => rejection.fmt(f),
            Self::BrokenOff => f.write_str("the body broke off"),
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

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut document = Vec::new();
        self.write(&mut document).map(|_| Body::from(document))
    }
}

impl<T: Into<Rejection>> From<T> for ApiError {
    fn from(rejection: T) -> Self {
        Self::Rejected(rejection.into())
    }
}

impl From<Overload> for ApiError {
    fn from(overload: Overload) -> Self {
        Self::Overloaded(overload)
    }
}
