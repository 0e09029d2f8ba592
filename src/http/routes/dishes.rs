//! `POST /v1/dishes`

use crate::format::json;
use crate::format::sheet::{self, Choices};
use crate::format::text::TextError;
use crate::http::app::{Context, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

pub(super) fn dishes(
    upload: Upload,
    Context { config, solver, out, .. }: Context,
) -> Result<Written, ApiError> {
    if upload.is("multipart/form-data") {
        let reason = "the body is a form; send the table itself, as curl --data-binary does";
        return Err(TextError::new(reason).into());
    }
    let choices = choices(&upload).map_err(TextError::new)?;
    solver.announce(sheet::steps(&upload.body));
    out.push(br#"{"dishes":"#);
    let sheet = sheet::read(&upload.body, &choices, config.max_body_bytes(), out)?;
    // The sheet's own fields go on in the same object.
    out.push(json::line(&sheet).replacen('{', ",", 1).as_bytes());
    Ok(Written::JSON)
}

fn choices(upload: &Upload) -> Result<Choices, String> {
    let mut choices = Choices::default();
    for (parameter, value) in upload.query() {
        choices.set(&parameter, &value).map_err(|why| format!("in the query: {why}"))?;
    }
    if let (None, Some(label)) = (choices.encoding, upload.charset()) {
        choices.set("encoding", label)?;
    }
    Ok(choices)
}
