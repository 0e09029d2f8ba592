//! Reads the files of a `multipart/form-data` body.

use std::convert::Infallible;

use axum::body::Bytes;
use axum::http::header::CONTENT_DISPOSITION;
use futures_util::stream;
use multer::Multipart;

use crate::format::json::{FieldError, Rejection};
use crate::format::text::TextError;
use crate::http::error::ApiError;
use crate::http::upload::Upload;
use crate::model::Excerpt;

const USAGE: &str = "send two files, as with curl -F input=@in.txt -F output=@out.txt";

/// The files `input` and `output`. The body is in memory already, so this never waits.
pub(super) async fn read(upload: Upload) -> Result<[Bytes; 2], ApiError> {
    let malformed = |cause: &str| TextError::new(format!("{cause}; {USAGE}"));
    let broken = |error| match error {
        multer::Error::IncompleteStream | multer::Error::IncompleteFieldData { .. } => malformed(
            "the form is cut short, or its parts are not divided by CRLF and the boundary that \
             Content-Type gives",
        ),
        _ => malformed("the headers of a part of the form are not well formed"),
    };
    let invalid = |name: &str, fault: &str| {
        let pointer = FieldError::pointer_to(String::new(), name);
        let name = Excerpt(name);
        let detail = format!("the field \"{name}\" is {fault}; {USAGE}");
        ApiError::from(Rejection::InvalidFields(vec![FieldError { pointer, detail }]))
    };
    if !upload.is("multipart/form-data") {
        return Err(malformed("the body is not multipart/form-data").into());
    }
    let boundary = parameter(upload.content_type(), "boundary")
        .ok_or_else(|| malformed("Content-Type has no boundary; let the client set that header"))?
        .to_owned();
    let body = stream::iter([Ok::<_, Infallible>(upload.body)]);
    let mut form = Multipart::new(body, boundary);
    let mut input = None;
    let mut output = None;
    while let Some(field) = form.next_field().await.map_err(broken)? {
        let header = field.headers().get(CONTENT_DISPOSITION).map(|it| it.as_bytes());
        let header = String::from_utf8_lossy(header.unwrap_or_default()).into_owned();
        let (name, file) = match parameter(&header, "name") {
            Some("input") => ("input", &mut input),
            Some("output") => ("output", &mut output),
            Some(unknown) => return Err(invalid(unknown, "unknown")),
            None => return Err(invalid("", "a part whose Content-Disposition has no name")),
        };
        if file.replace(field.bytes().await.map_err(broken)?).is_some() {
            return Err(invalid(name, "repeated"));
        }
    }
    let input = input.ok_or_else(|| invalid("input", "missing"))?;
    Ok([input, output.ok_or_else(|| invalid("output", "missing"))?])
}

/// A header's parameter. multer's own reading minds the letter case, and takes `filename` for
/// `name`.
fn parameter<'a>(header: &'a str, wanted: &str) -> Option<&'a str> {
    let mut quoted = false;
    let mut escaped = false;
    let mut parameters = header.split(|character| {
        quoted ^= character == '"' && !escaped;
        escaped = quoted && character == '\\' && !escaped;
        character == ';' && !quoted
    });
    parameters.find_map(|parameter| {
        let (name, value) = parameter.split_once('=')?;
        name.trim().eq_ignore_ascii_case(wanted).then(|| value.trim().trim_matches('"'))
    })
}
