//! `POST /v1/judge/check`

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use serde::{Serialize, Serializer};
use tokio::runtime::Handle;

use super::form;
use crate::format::judge::{self, Mistake};
use crate::format::text;
use crate::http::{App, Upload, reply};

#[derive(Serialize)]
struct Answer<'a> {
    verdict: Verdict,
    #[serde(serialize_with = "write_cases")]
    cases: &'a [Option<Mistake<'a>>],
}

#[derive(Serialize)]
struct Case {
    case: usize,
    verdict: Verdict,
    detail: String,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Accepted,
    WrongAnswer,
}

impl Verdict {
    fn of(right: bool) -> Self {
        if right { Self::Accepted } else { Self::WrongAnswer }
    }
}

/// One case at a time, since there can be hundreds of thousands.
fn write_cases<S: Serializer>(mistakes: &[Option<Mistake>], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(
        mistakes.iter().zip(1..).map(|(mistake, case)| Case {
            case,
            verdict: Verdict::of(mistake.is_none()),
            detail: mistake
                .map_or_else(|| "no better or cheaper menu fits".to_owned(), |it| it.to_string()),
        }),
    )
}

pub(super) async fn judge_check(State(app): State<Arc<App>>, upload: Upload) -> Response {
    app.answer(upload, |upload, solver, _| {
        let [input, output] = Handle::current().block_on(form::read(upload))?;
        let cases = judge::read(&input).map_err(|error| error.within("input"))?;
        let output = text::decode(&output).map_err(|error| error.within("output"))?;
        let mut mistakes = Vec::new();
        judge::check(&cases, &output, solver, |mistake| mistakes.push(mistake))?;
        let verdict = Verdict::of(mistakes.iter().all(Option::is_none));
        Ok(reply::json(&Answer { verdict, cases: &mistakes }))
    })
    .await
}
