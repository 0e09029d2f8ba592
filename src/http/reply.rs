//! An answer that is wholly in memory.

use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderValue, Response};
use serde::Serialize;

pub(super) type Reply = Response<Vec<u8>>;

pub(super) fn text(text: String) -> Reply {
    typed("text/plain; charset=utf-8", text.into_bytes())
}

pub(super) fn json(value: &impl Serialize) -> Reply {
    typed("application/json", to_json(value))
}

pub(super) fn problem_json(value: &impl Serialize) -> Reply {
    typed("application/problem+json", to_json(value))
}

/// Ends with a line break, so that a terminal's prompt starts on its own line.
fn to_json(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(1024);
    serde_json::to_writer(&mut bytes, value).expect("the wire types always serialize");
    bytes.push(b'\n');
    bytes
}

fn typed(content_type: &'static str, bytes: Vec<u8>) -> Reply {
    let mut reply = Response::new(bytes);
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    reply
}
