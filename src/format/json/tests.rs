use super::*;
use crate::model::{Benefit, Dish, DishId, Money, Problem};
use crate::support::{damage, for_seeds, generate};

fn with_dish(fields: &str) -> String {
    format!(r#"{{"days": 3, "budget": 9, "dishes": [{{"cost": 1, "benefit": 1}}, {{{fields}}}]}}"#)
}

fn errors(body: &str) -> Vec<FieldError> {
    match read_solve(body.as_bytes()) {
        Err(JsonError::Invalid(errors)) => errors,
        other => panic!("{body} gave {other:?}"),
    }
}

#[track_caller]
fn assert_refused(body: &str, pointer: &str, words: &str) {
    let errors = errors(body);
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert!(error.pointer == pointer && error.detail.contains(words), "{error:?}");
}

#[test]
fn numbers_are_exact_in_any_spelling_and_null_means_absent() {
    let body = r#"{"history": null, "d\u0061ys": 3.0, "budget": 2e1, "dishes": [
        {"name": "Cr\u00e8me \"b\"", "cost": 4.99, "benefit": 0.001, "max_servings": null},
        {"name": null, "cost": 0, "benefit": 1E7, "min_servings": 1.0, "max_servings": 2}]}"#;
    let (problem, names) = read_solve(body.as_bytes()).unwrap();
    let dish = |cost, benefit| {
        Dish::new(Money::from_thousandths(cost), Benefit::from_thousandths(benefit))
    };
    let dishes = vec![dish(4990, 1), dish(0, 10_000_000_000).min_servings(1).max_servings(2)];
    assert_eq!(problem, Problem::new(3, Money::from_thousandths(20_000), dishes).unwrap());
    assert_eq!(
        [0, 1].map(|index| names.of(DishId::from_index(index))),
        [Some("Crème \"b\""), None]
    );
}

#[test]
fn float_noise_is_read_as_the_number_meant() {
    let body = |days, budget, cost, benefit| {
        let dishes = format!(r#"[{{"cost": {cost}, "benefit": {benefit}}}]"#);
        let body = format!(r#"{{"days": {days}, "budget": {budget}, "dishes": {dishes}}}"#);
        read_solve(body.as_bytes()).unwrap().0
    };
    let noisy = body("6.999999999999999", "41.300000000000004", "2.4900000095", "-2.7e-17");
    assert_eq!(noisy, body("7", "41.3", "2.49", "0"));
}

#[test]
fn a_wrong_dish_field_is_refused_by_its_pointer() {
    for (fields, field, words) in [
        (r#""benefit": 1"#, "cost", "missing"),
        (r#""benefit": 1, "cost": null"#, "cost", "is null"),
        (r#""benefit": 1, "cost": "4.99""#, "cost", "without quotes"),
        (r#""benefit": 1, "cost": [1]"#, "cost", "must be a number"),
        (r#""benefit": 1, "cost": -1"#, "cost", "is -1, but must be from 0 to 1000000000"),
        (r#""benefit": 1, "cost": 1000000000.001"#, "cost", "from 0 to"),
        (r#""benefit": 1, "cost": 1e999"#, "cost", "from 0 to"),
        (r#""benefit": 1, "cost": 4.9999"#, "cost", "3 decimals; round it"),
        (r#""benefit": 1, "cost": 1, "cost": 1"#, "cost", "repeated"),
        (r#""benefit": 1, "cost": 1, "a/b~": {}"#, "a~1b~0", "unknown field \"a/b~\""),
        (r#""benefit": 1, "cost": 1, "name": 7"#, "name", "must be text"),
        (r#""benefit": 1, "cost": 1, "name": "\ud800""#, "name", "surrogate"),
        (r#""benefit": 1, "cost": 1, "max_servings": 1.5"#, "max_servings", "whole"),
        (
            r#""benefit": 1, "cost": 1, "min_servings": 2, "max_servings": 1"#,
            "min_servings",
            "2 exceeds",
        ),
    ] {
        assert_refused(&with_dish(fields), &format!("/dishes/1/{field}"), words);
    }
}

#[test]
fn a_wrong_shape_or_rule_is_refused_by_its_pointer() {
    let body = |rest: &str| format!(r#"{{"days": 3, "budget": 9, {rest}}}"#);
    let one_dish = |rest: &str| body(&format!(r#""dishes": [{{"cost": 1, "benefit": 1{rest}"#));
    assert_refused("[]", "", "the body is a list");
    assert_refused(&body(r#""dishes": {}"#), "/dishes", "must be a list");
    assert_refused(&body(r#""dishes": []"#), "/dishes", "is 0");
    assert_refused(&body(r#""dishes": [null]"#), "/dishes/0", "an object with cost, benefit");
    assert_refused(&one_dish(r#"}], "history": [1, 2]"#), "/history/1", "no dish 2");
    assert_refused(&one_dish(r#"}], "history": [0]"#), "/history/0", "is 0");
    assert_refused(&one_dish(r#"}], "menu": [1, 1, 1]"#), "/menu", "unknown");
    assert_refused(
        &one_dish(r#", "min_servings": 4}]"#),
        "/dishes",
        "add up to 4, more than the 3",
    );
    assert_refused(
        &one_dish(r#", "max_servings": 2}]"#),
        "/dishes",
        "add up to 2, fewer than the 3",
    );
}

#[test]
fn sizes_are_bounded() {
    let named = |length| {
        with_dish(&format!(r#""cost": 1, "benefit": 1, "name": "{}""#, "🍲".repeat(length)))
    };
    assert!(read_solve(named(200).as_bytes()).is_ok());
    assert_refused(&named(201), "/dishes/1/name", "201 characters");

    let dishes = |count: usize, fields: &str| with_dish(&vec![fields; count - 1].join("}, {"));
    let valid = r#""cost": 1, "benefit": 1"#;
    assert!(read_solve(dishes(10_000, valid).as_bytes()).is_ok());
    assert_refused(&dishes(10_005, valid), "/dishes", "10005 entries");
    assert_eq!(errors(&dishes(1000, "")).len(), 20);

    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_refused(&with_dish(&format!(r#"{valid}, "x": {deep}"#)), "/dishes/1/x", "unknown");
    assert!(read_solve(deep.as_bytes()).is_err());
}

#[test]
fn a_syntax_error_names_its_line_and_outranks_field_errors() {
    for (body, line) in
        [("", None), (" \n", None), ("{\"dais\": 3,\n}", Some(2)), ("{}\n\nx", Some(3))]
    {
        let result = read_solve(body.as_bytes());
        assert!(matches!(&result, Err(JsonError::Malformed(it)) if it.line == line), "{result:?}");
    }
}

#[test]
fn damaged_bodies_never_panic_and_pass_only_if_they_are_json() {
    let fragments = [
        "",
        "\"",
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        "null",
        "-",
        ".",
        "e9",
        "7",
        "99999999999999999999",
        "\\u",
        "é",
    ];
    let mut passed = 0;
    for_seeds(20_000, |rng| {
        let (mut body, check) = (generate::tiny(rng).json(), rng.bool());
        if check {
            body["menu"] = vec![1; body["days"].as_u64().unwrap() as usize].into();
        }
        let bytes = damage(&body.to_string(), &fragments, rng);
        if if check { read_check(&bytes).is_ok() } else { read_solve(&bytes).is_ok() } {
            assert!(serde_json::from_slice::<serde::de::IgnoredAny>(&bytes).is_ok(), "{bytes:?}");
            passed += 1;
        }
    });
    assert!(passed > 20, "only {passed} bodies got through to the model");
}
