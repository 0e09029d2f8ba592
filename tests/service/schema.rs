//! The part of JSON Schema that `openapi.yaml` uses. The system tests hold answers against a whole
//! validator too, which takes longer to build than the service does.

use serde_json::{Value, json};

use crate::openapi::{entries, resolve};

/// Where and why `value` does not fit `schema`, if it does not.
pub(crate) fn misfit(schema: &Value, value: &Value) -> Option<String> {
    let within = |step: &dyn std::fmt::Display, schema, value| {
        Some(format!("/{step}{}", misfit(schema, value)?))
    };
    let mut items = value.as_array().into_iter().flatten().enumerate();
    entries(schema).find_map(|(keyword, rule)| match keyword.as_str() {
        "$ref" => misfit(resolve(schema), value),
        "properties" => {
            entries(value).find_map(|(name, field)| within(name, rule.get(name)?, field))
        }
        "items" => items.find_map(|(index, item)| within(&index, rule, item)),
        _ => (!holds(keyword, rule, schema, value))
            .then(|| format!(": {value} breaks {keyword} {rule}")),
    })
}

/// A keyword holds for a value of a type that it is not about. One that is not known here is a
/// panic.
fn holds(keyword: &str, rule: &Value, schema: &Value, value: &Value) -> bool {
    let list = || rule.as_array().map_or(std::slice::from_ref(rule), Vec::as_slice).iter();
    let size = match keyword {
        "minimum" | "maximum" => value.as_f64(),
        "minLength" | "maxLength" => value.as_str().map(|text| text.chars().count() as f64),
        _ => value.as_array().map(|items| items.len() as f64),
    };
    match keyword {
        "type" => list().any(|name| is_of_type(value, name.as_str().unwrap())),
        "enum" => list().any(|allowed| allowed == value),
        "oneOf" => list().filter(|schema| misfit(schema, value).is_none()).count() == 1,
        "required" => {
            !value.is_object() || list().all(|it| value.get(it.as_str().unwrap()).is_some())
        }
        "additionalProperties" if rule == false => {
            entries(value).all(|(name, _)| schema["properties"].get(name).is_some())
        }
        "minimum" | "minLength" | "minItems" => {
            size.is_none_or(|size| size >= rule.as_f64().unwrap())
        }
        "maximum" | "maxLength" | "maxItems" => {
            size.is_none_or(|size| size <= rule.as_f64().unwrap())
        }
        "additionalProperties" => entries(value).all(|(_, field)| misfit(rule, field).is_none()),
        "maxProperties" => entries(value).count() as f64 <= rule.as_f64().unwrap(),
        "description" | "format" => true,
        _ => panic!("the keyword {keyword} is not known"),
    }
}

fn is_of_type(value: &Value, name: &str) -> bool {
    match value {
        Value::Null => name == "null",
        Value::Bool(_) => name == "boolean",
        Value::Number(it) => {
            name == "number" || name == "integer" && it.as_f64().unwrap().fract() == 0.0
        }
        Value::String(_) => name == "string",
        Value::Array(_) => name == "array",
        Value::Object(_) => name == "object",
    }
}

#[test]
fn each_keyword_can_fail() {
    let problem = json!({"$ref": "#/components/schemas/Problem"});
    let valid = json!({"days": 1, "budget": 1, "history": [null], "courses": [{"tag": "a"}], "dishes": [{"id": "a", "cost": 1, "benefit": 1}]});
    assert_eq!(misfit(&problem, &valid), None);
    for (pointer, wrong, keyword) in [
        ("/days", json!(1.5), "type"),
        ("/days", json!(0), "minimum"),
        ("/days", json!(10_001), "maximum"),
        ("/dishes", json!([]), "minItems"),
        ("/dishes", json!(vec![&valid["dishes"][0]; 10_001]), "maxItems"),
        ("/courses/0", json!({}), "required"),
        ("/dishes/0", json!({"cost": 1, "benefit": 1, "fat": 1}), "additionalProperties"),
        ("/dishes/0/id", json!(""), "minLength"),
        ("/dishes/0/id", json!("é".repeat(201)), "maxLength"),
        ("/history/0", json!(true), "oneOf"),
    ] {
        let mut value = valid.clone();
        *value.pointer_mut(pointer).unwrap() = wrong;
        let why = misfit(&problem, &value).unwrap();
        assert!(why.starts_with(&format!("{pointer}:")) && why.contains(keyword), "{why}");
    }
    assert!(
        misfit(&json!({"$ref": "#/components/schemas/JudgeVerdict"}), &json!("right")).is_some()
    );
}
