//! Reads a request's body within the limits on its size, its time and the memory of all bodies.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::HeaderValue;
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use futures_util::StreamExt;
use tokio::time::timeout;

use super::buffers::Buffer;
use super::{ApiError, App};
use crate::format::text::{self, Fault};

const CODINGS: [&str; 6] = ["gzip", "x-gzip", "deflate", "br", "zstd", "compress"];

pub(super) struct Upload {
    pub(super) body: Bytes,
    content_type: Option<HeaderValue>,
    /// What `Content-Encoding` claims.
    coding: Option<&'static str>,
}

impl Upload {
    /// Empty if there is none.
    pub(super) fn content_type(&self) -> &str {
        self.content_type.as_ref().and_then(|value| value.to_str().ok()).unwrap_or_default()
    }

    pub(super) fn is(&self, media_type: &str) -> bool {
        let own = self.content_type().split(';').next().unwrap_or_default();
        own.trim().eq_ignore_ascii_case(media_type)
    }

    /// Asked only of a body that could not be read, so a plain one passes whatever its header says.
    pub(super) fn compression(&self) -> Option<&'static str> {
        text::compression(&self.body).or(self.coding)
    }
}

impl FromRequest<Arc<App>> for Upload {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, ApiError> {
        let (mut head, body) = request.into_parts();
        let time = app.config.client_timeout();
        let body =
            timeout(time, read(body, app)).await.or(Err(ApiError::RequestTimeout(time)))??;
        let codings = head.headers.get_all(CONTENT_ENCODING).into_iter();
        let coding =
            codings.flat_map(|it| it.to_str().unwrap_or_default().split(',')).find_map(|it| {
                CODINGS.into_iter().find(|coding| coding.eq_ignore_ascii_case(it.trim()))
            });
        Ok(Self { body, content_type: head.headers.remove(CONTENT_TYPE), coding })
    }
}

async fn read(body: Body, app: &App) -> Result<Bytes, ApiError> {
    let max_bytes = app.config.max_body_bytes();
    let announced = body.size_hint().exact().unwrap_or(max_bytes as u64);
    if announced > max_bytes as u64 {
        return Err(ApiError::BodyTooLarge { max_bytes });
    }
    let (mut chunks, mut buffer) = (body.into_data_stream(), Buffer::default());
    while let Some(chunk) = chunks.next().await {
        let broken = |_| Fault::new("the body broke off, or its chunks are not well formed");
        let chunk = chunk.map_err(broken)?;
        if buffer.as_ref().len() + chunk.len() > max_bytes {
            return Err(ApiError::BodyTooLarge { max_bytes });
        }
        app.buffers.append(&mut buffer, &chunk, announced as usize)?;
    }
    Ok(Bytes::from_owner(buffer))
}
