//! `POST /v1/dishes`

use crate::format::sheet;
use crate::format::text::TextError;
use crate::http::app::{Context, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

pub(super) fn dishes(
    upload: Upload,
    Context { config, out, .. }: Context,
) -> Result<Written, ApiError> {
    if upload.is("multipart/form-data") {
        let reason = "the body is a form; send the table itself, as curl --data-binary does";
        return Err(TextError::new(reason).into());
    }
    out.push(br#"{"dishes":"#);
    let sheet = sheet::read(&upload.body, config.max_body_bytes(), out)?;
    if !sheet.warnings.is_empty() {
        out.push(br#","warnings":"#);
        serde_json::to_writer(&mut *out, &sheet.warnings).expect("the wire types always serialize");
    }
    out.push(b"}\n");
    Ok(Written::JSON)
}
