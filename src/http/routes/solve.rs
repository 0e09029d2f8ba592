//! `POST /v1/solve` and `POST /v1/check`

use crate::format::json::{self, Reviewed, Solved};
use crate::http::app::{Desk, Written};
use crate::http::error::ApiError;
use crate::http::upload::Upload;

pub(super) fn solve(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let request = json::read_solve(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(request.time_limit);
    let solved = Solved::of(request, desk.solver)?;
    Ok(desk.json(&solved))
}

pub(super) fn check(upload: Upload, desk: Desk) -> Result<Written, ApiError> {
    let (request, plan) = json::read_check(&upload.body)?;
    drop(upload);
    desk.deadline.shorten(request.time_limit);
    let reviewed = Reviewed::of(request, plan, desk.solver)?;
    Ok(desk.json(&reviewed))
}
