//! Holds answers against `openapi.yaml`.

use std::sync::LazyLock;

use serde_json::Value;

use crate::client::Answer;
use crate::schema::misfit;

pub(crate) const FILE: &str = include_str!("../../openapi.yaml");

/// Objects are closed here, so that a field which the file leaves out is a failure.
pub(crate) static SPEC: LazyLock<Value> = LazyLock::new(|| {
    let mut spec: Value = serde_saphyr::from_str(FILE).unwrap();
    let schemas = spec["components"]["schemas"].as_object_mut().unwrap().values_mut();
    for schema in schemas.filter(|it| it.get("properties").is_some()) {
        schema["additionalProperties"] = false.into();
    }
    spec
});

pub(crate) fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub(crate) fn resolve(value: &Value) -> &Value {
    value["$ref"].as_str().map_or(value, |target| SPEC.pointer(&target[1..]).unwrap())
}

pub(crate) fn shared_response(name: &str) -> &'static Value {
    &SPEC["components"]["responses"][name]
}

pub(crate) fn assert_describes(path: &str, answer: &Answer) {
    assert!(answer.headers.contains_key("x-request-id"), "{path}: {answer:?}");
    let response =
        match (entries(&SPEC["paths"][path.split('?').next().unwrap()]).next(), answer.status) {
            _ if answer.headers.contains_key("access-control-allow-methods") => return,
            (Some(_), 405) => shared_response("MethodNotAllowed"),
            (Some((_, operation)), status) => resolve(&operation["responses"][status.to_string()]),
            (None, 200 | 307) if path.starts_with("/docs/") => return,
            (None, _) => shared_response("NotFound"),
        };
    assert!(response.is_object(), "{path} has no status {}: {answer:?}", answer.status);
    for (header, _) in entries(&response["headers"]) {
        assert!(answer.headers.contains_key(&header.to_lowercase()), "{path}: no {header}");
    }
    let Some((media_type, content)) = entries(&response["content"]).next() else { return };
    assert_eq!(answer.headers["content-type"].split(';').next(), Some(&**media_type), "{path}");
    if media_type.ends_with("json") {
        assert_eq!(misfit(&content["schema"], &answer.json()), None, "{path}");
    }
}

/// Asserts that `answer` is the example of the shared response `name`.
#[track_caller]
pub(crate) fn assert_is_example(name: &str, answer: &Answer) {
    let example = &shared_response(name)["content"]["application/problem+json"]["example"];
    assert_eq!(&answer.json(), example);
}
