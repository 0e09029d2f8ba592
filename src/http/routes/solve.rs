//! `POST /v1/solve` and `POST /v1/check`

use crate::format::json::{self, Reviewed, Solved};
use crate::http::app::{Context, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

pub(super) fn solve(upload: Upload, context: Context) -> Result<Written, ApiError> {
    let request = json::read_solve(&upload.body)?;
    drop(upload);
    context.deadline.shorten(request.time_limit);
    let solved = Solved::of(request, context.solver)?;
    Ok(context.json(&solved))
}

pub(super) fn check(upload: Upload, context: Context) -> Result<Written, ApiError> {
    let (request, plan) = json::read_check(&upload.body)?;
    drop(upload);
    context.deadline.shorten(request.time_limit);
    let reviewed = Reviewed::of(request, plan, context.solver)?;
    Ok(context.json(&reviewed))
}
