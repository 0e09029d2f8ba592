//! `POST /v1/judge/check`

use serde::Serialize;
use tokio::runtime::Handle;

use super::form;
use crate::format::{judge, text};
use crate::http::admission::Part;
use crate::http::app::{Context, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

#[derive(Serialize)]
struct Case {
    case: usize,
    verdict: &'static str,
    detail: String,
}

fn verdict(is_right: bool) -> &'static str {
    if is_right { "accepted" } else { "wrong_answer" }
}

/// There can be a million cases, so each is written as it is judged, and the verdict put before
/// them.
pub(crate) fn check(upload: Upload, context: Context) -> Result<Written, ApiError> {
    let (cases, output) = {
        let [input, output] = Handle::current().block_on(form::read(upload))?;
        let cases = judge::read(&input).map_err(|error| error.within("input"))?;
        (cases, text::decode(&output).map_err(|error| error.within("output"))?.into_owned())
    };
    let Context { solver, out, .. } = context;
    out.account().release(Part::Body);
    out.account().set(Part::Decoded, cases.bytes() + output.capacity())?;

    let mut case = 0;
    let mut all_right = true;
    judge::check(&cases, &output, solver, |mistake| {
        out.push(if case == 0 { b"" } else { b"," });
        (case, all_right) = (case + 1, all_right && mistake.is_none());
        let detail = mistake
            .map_or_else(|| "no better or cheaper menu fits".to_owned(), |it| it.to_string());
        let case = Case { case, verdict: verdict(mistake.is_none()), detail };
        serde_json::to_writer(&mut *out, &case).expect("the wire types always serialize");
    })?;
    out.push(b"]}\n");
    out.prepend(format!(r#"{{"verdict":"{}","cases":["#, verdict(all_right)).as_bytes());
    Ok(Written::JSON)
}
