//! `POST /v1/judge`

use crate::format::judge;
use crate::format::text::TextError;
use crate::http::admission::Part;
use crate::http::app::{Context, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

pub(crate) fn answer(upload: Upload, context: Context) -> Result<Written, ApiError> {
    refuse_fused_lines(&upload)?;
    let cases = judge::read(&upload.body)?;
    drop(upload);
    context.out.account().release(Part::Body);
    context.out.account().set(Part::Decoded, cases.bytes())?;
    judge::answer(&cases, context.solver, |text| context.out.push(text.as_bytes()))?;
    Ok(Written::TEXT)
}

/// `curl -d @file` strips the line breaks, so the last number of a line runs into the next one's
/// first. The result can be a valid problem, but another one.
fn refuse_fused_lines(upload: &Upload) -> Result<(), TextError> {
    let is_form = upload.is("application/x-www-form-urlencoded");
    if !is_form || upload.body.is_empty() || upload.body.iter().any(|byte| b"\r\n".contains(byte)) {
        return Ok(());
    }
    Err(TextError::new(
        "the body is form-encoded and has no line break, as when curl -d strips them and so fuses \
         numbers; use --data-binary, and if the input is really one line, send it as text/plain",
    ))
}
