//! `POST /v1/judge`

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;

use crate::format::judge;
use crate::format::text::Fault;
use crate::http::{App, Upload, reply};

pub(super) async fn judge(State(app): State<Arc<App>>, upload: Upload) -> Response {
    app.answer(upload, |upload, solver, _| {
        refuse_fused_lines(upload)?;
        let cases = judge::read(&upload.body)?;
        Ok(reply::text(judge::answer(&cases, solver)?))
    })
    .await
}

/// `curl -d @file` strips the line breaks, so the last number of a line runs into the next one's
/// first. The result can be a valid problem, but another one.
fn refuse_fused_lines(upload: &Upload) -> Result<(), Fault> {
    let is_form = upload.is("application/x-www-form-urlencoded");
    if !is_form || upload.body.is_empty() || upload.body.iter().any(|byte| b"\r\n".contains(byte)) {
        return Ok(());
    }
    Err(Fault::new(
        "the body is form-encoded and has no line break, as when curl -d strips them and so fuses \
         numbers; use --data-binary, and if the input is really one line, send it as text/plain",
    ))
}
