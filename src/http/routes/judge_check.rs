//! `POST /v1/judge/check`

use std::convert::Infallible;
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::State;
use axum::response::Response;
use futures_util::stream;
use multer::Multipart;
use serde::{Serialize, Serializer};
use tokio::runtime::Handle;

use crate::format::json::FieldError;
use crate::format::judge::{self, Mistake};
use crate::format::text::{self, Excerpt, Fault};
use crate::http::{ApiError, App, Upload, reply};

const USAGE: &str = "send two files, as with curl -F input=@in.txt -F output=@out.txt";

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
        let [input, output] = Handle::current().block_on(read_form(upload))?;
        let cases = judge::read(&input).map_err(|error| error.within("input"))?;
        let output = text::decode(&output).map_err(|error| error.within("output"))?;
        let mistakes = judge::check(&cases, &output, solver)?;
        let verdict = Verdict::of(mistakes.iter().all(Option::is_none));
        Ok(reply::json(&Answer { verdict, cases: &mistakes }))
    })
    .await
}

/// The body is in memory already, so this never waits.
async fn read_form(upload: &Upload) -> Result<[Bytes; 2], ApiError> {
    let not_a_form = |_| Fault::new(format!("the body is not multipart/form-data; {USAGE}"));
    let invalid = |name: &str, fault: &str| {
        let (pointer, name) = (FieldError::pointer_to(String::new(), name), Excerpt(name));
        let detail = format!("the field \"{name}\" is {fault}; {USAGE}");
        ApiError::InvalidFields(vec![FieldError { pointer, detail }])
    };
    let boundary = multer::parse_boundary(upload.content_type()).map_err(not_a_form)?;
    let body = stream::iter([Ok::<_, Infallible>(upload.body.clone())]);
    let (mut form, mut input, mut output) = (Multipart::new(body, boundary), None, None);
    while let Some(field) = form.next_field().await.map_err(not_a_form)? {
        let (name, file) = match field.name().unwrap_or_default() {
            "input" => ("input", &mut input),
            "output" => ("output", &mut output),
            unknown => return Err(invalid(unknown, "unknown")),
        };
        if file.replace(field.bytes().await.map_err(not_a_form)?).is_some() {
            return Err(invalid(name, "repeated"));
        }
    }
    let input = input.ok_or_else(|| invalid("input", "missing"))?;
    Ok([input, output.ok_or_else(|| invalid("output", "missing"))?])
}
