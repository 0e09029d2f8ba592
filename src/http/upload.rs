//! Reads a request's body within the limits on its size, its time and the memory of all bodies.

use std::error::Error;
use std::io::{self, ErrorKind};
use std::iter::successors;

use axum::body::{Body, HttpBody};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use axum::http::{HeaderValue, Request, Uri};
use futures_util::StreamExt;
use tokio::time::timeout;

use super::admission::{Account, Part};
use super::error::ApiError;
use crate::config::Config;
use crate::format::text::TextError;

const CODINGS: [&str; 6] = ["gzip", "x-gzip", "deflate", "br", "zstd", "compress"];

pub(super) struct Upload {
    pub(super) body: Vec<u8>,
    content_type: Option<HeaderValue>,
    uri: Uri,
    /// What `Content-Encoding` claims. It counts only if the body cannot be read, so a plain one passes.
    pub(super) coding: Option<&'static str>,
}

impl Upload {
    pub(super) async fn read(
        request: Request<Body>,
        config: &Config,
        account: &mut Account,
    ) -> Result<Self, ApiError> {
        let (mut head, body) = request.into_parts();
        let time = config.client_timeout();
        let body = timeout(time, collect(body, config.max_body_bytes(), account)).await;
        let body = body.or(Err(ApiError::RequestTimeout(time)))??;
        let claims = head.headers.get_all(CONTENT_ENCODING).into_iter();
        let coding =
            claims.flat_map(|it| it.to_str().unwrap_or_default().split(',')).find_map(|it| {
                CODINGS.into_iter().find(|coding| coding.eq_ignore_ascii_case(it.trim()))
            });
        Ok(Self { body, uri: head.uri, content_type: head.headers.remove(CONTENT_TYPE), coding })
    }

    /// Empty if there is none.
    pub(super) fn content_type(&self) -> &str {
        self.content_type.as_ref().and_then(|value| value.to_str().ok()).unwrap_or_default()
    }

    pub(super) fn is(&self, media_type: &str) -> bool {
        let own = self.content_type().split(';').next().unwrap_or_default();
        own.trim().eq_ignore_ascii_case(media_type)
    }

    /// Of its content type.
    pub(super) fn charset(&self) -> Option<&str> {
        let mut parameters = self.content_type().split(';').filter_map(|it| it.split_once('='));
        let (_, label) =
            parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"))?;
        Some(label.trim().trim_matches('"'))
    }

    /// The parameters of its query.
    pub(super) fn query(&self) -> form_urlencoded::Parse<'_> {
        form_urlencoded::parse(self.uri.query().unwrap_or_default().as_bytes())
    }
}

/// Memory is taken as the data arrives, so a length that is only announced holds none.
async fn collect(body: Body, max_bytes: usize, account: &mut Account) -> Result<Vec<u8>, ApiError> {
    let announced = body.size_hint().exact().unwrap_or(max_bytes as u64);
    if announced > max_bytes as u64 {
        return Err(ApiError::BodyTooLarge { max_bytes });
    }
    let mut chunks = body.into_data_stream();
    let mut bytes = Vec::new();
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(|error| broken(&error))?;
        let length = bytes.len() + chunk.len();
        if length > max_bytes {
            return Err(ApiError::BodyTooLarge { max_bytes });
        }
        if length > bytes.capacity() {
            let capacity = length.next_power_of_two().min(announced as usize).max(length);
            account.set(Part::Body, capacity)?;
            bytes.reserve_exact(capacity - bytes.len());
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn broken(error: &(dyn Error + 'static)) -> ApiError {
    let mut causes = successors(Some(error), |&error| error.source());
    match causes.find_map(|cause| cause.downcast_ref()).map(io::Error::kind) {
        Some(ErrorKind::InvalidInput | ErrorKind::InvalidData) => {
            TextError::new("the body's chunks are not well formed").into()
        }
        _ => ApiError::BrokenOff,
    }
}
