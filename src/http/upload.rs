//! Reads a request's body within the limits on its size, its time and the memory of all bodies.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::HeaderValue;
use axum::http::header::CONTENT_TYPE;
use futures_util::StreamExt;
use tokio::time::timeout;

use super::buffers::Buffer;
use super::{ApiError, App};
use crate::format::text::Fault;

pub(super) struct Upload {
    pub(super) body: Bytes,
    content_type: Option<HeaderValue>,
}

impl Upload {
    /// Empty if there is none.
    pub(super) fn content_type(&self) -> &str {
        self.content_type.as_ref().and_then(|value| value.to_str().ok()).unwrap_or_default()
    }
}

impl FromRequest<Arc<App>> for Upload {
    type Rejection = ApiError;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, ApiError> {
        let (mut head, body) = request.into_parts();
        let time = app.config.client_timeout();
        let body =
            timeout(time, read(body, app)).await.or(Err(ApiError::RequestTimeout(time)))??;
        Ok(Self { body, content_type: head.headers.remove(CONTENT_TYPE) })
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
