//! Courses, and what a request may leave out.

use serde_json::Value;

use super::*;
use crate::solver::{Failure, Solver};

/// Two days of a main and up to two sides, with these fields in place of its own.
fn kitchen(fields: Value) -> String {
    let dish =
        |id, tags: &[&str]| json!({"id": id, "cost": 1, "tags": tags, "amounts": {"kcal": 100}});
    let body = json!({"days": 2, "courses": [{"tag": "main"}, {"tag": "Side", "max_servings": 2}],
        "dishes": [dish("stew", &["main"]), dish("cod", &["main", "fish"]), dish("rice", &["side"]), dish("peas", &["side"])]});
    with(body, fields).to_string()
}

#[test]
fn a_weekday_stands_for_every_such_day() {
    let days = |weekdays: Value, named: Value| {
        let body = json!({"days": 7, "dishes": [{}, {}], "weekdays": weekdays, "day_rules": [{"days": named, "dish": 1}]});
        match read_solve(body.to_string().as_bytes()) {
            Ok(request) => Ok(Vec::from_iter(request.problem.rules.day_rules[0].days.ones())),
            Err(error) => Err(Rejection::from(error).to_string()),
        }
    };
    assert_eq!(days(json!(["Пн", "Вт", "Ср"]), json!(["вт", 1, "Вт"])), Ok(vec![0, 1, 4]));
    assert_eq!(days(json!(["a", "b", "c", "d", "e", "f", "g", "h"]), json!(["h"])), Ok(vec![]));
    for (weekdays, start) in [
        (
            json!(["Mon"]),
            "/day_rules/0/days/0: there is no weekday \"Fri\"; the weekdays are \"Mon\"",
        ),
        (json!(null), "/day_rules/0/days/0: a day is \"Fri\", but must be a number"),
        (json!([]), "/weekdays: weekdays is empty"),
        (json!(["Fri", " "]), "/weekdays/1: a weekday may not be blank"),
        (json!(vec!["Fri"; 15]), "/weekdays: "),
    ] {
        let error = days(weekdays, json!(["Fri"])).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_wrong_course_is_refused_by_its_pointer() {
    let rule = |rule| json!({"day_rules": [rule]});
    for (fields, pointer, words) in [
        (json!({"courses": []}), "/courses", "is empty"),
        (json!({"courses": [{"tag": "mian"}]}), "/courses/0/tag", r#"did you mean "main"?"#),
        (json!({"courses": [{"tag": "soup"}]}), "/courses/0/tag", "give it to the dishes"),
        (
            json!({"courses": [{"tag": "main"}, {"tag": "MAIN"}]}),
            "/courses/1/tag",
            "/courses/0 has the tag",
        ),
        (
            json!({"courses": [{"tag": "main", "max_servings": 0}]}),
            "/courses/0/max_servings",
            "from 1 to 24",
        ),
        (
            json!({"courses": [{"tag": "main", "min_servings": 2, "max_servings": 1}]}),
            "/courses/0/min_servings",
            "exceeds",
        ),
        (
            json!({"courses": [{"tag": "main", "min_servings": 13}, {"tag": "side", "max_servings": 12}]}),
            "/courses",
            "25 servings a day",
        ),
        (json!({"days": 367}), "/days", "at most 366, since the courses allow 3 servings a day"),
        (
            rule(json!({"days": [1], "course": "sides", "dish": "rice"})),
            "/day_rules/0/course",
            r#"did you mean "Side"?"#,
        ),
        (
            rule(json!({"days": [1], "course": "soup", "skip": true})),
            "/day_rules/0/course",
            r#"are "main", "Side""#,
        ),
        (rule(json!({"days": [1], "dish": "rice"})), "/day_rules/0/course", "dish needs a course"),
        (
            rule(json!({"days": [1], "with_tags": ["fish"]})),
            "/day_rules/0/course",
            "with_tags needs",
        ),
        (
            rule(json!({"days": [1], "course": "main", "dish": "rice"})),
            "/day_rules/0/dish",
            r#""rice" lacks the tag"#,
        ),
        (
            rule(json!({"days": [1], "course": "main", "dish": "cod", "skip": true})),
            "/day_rules/0/skip",
            "beside dish",
        ),
        (rule(json!({"days": [1], "skip": false})), "/day_rules/0", "needs dish"),
        (
            json!({"courses": null, "day_rules": [{"days": [1], "skip": true}]}),
            "/day_rules/0/skip",
            "needs courses",
        ),
        (
            json!({"courses": null, "day_rules": [{"days": [1], "course": "main", "dish": "cod"}]}),
            "/day_rules/0/course",
            "has no courses",
        ),
        (json!({"history": ["stew"]}), "/history/0", "with courses it must be null, or an object"),
        (
            json!({"courses": null, "history": [{"main": ["stew"]}]}),
            "/history/0",
            "the request has no courses",
        ),
        (json!({"history": [{"main": "stew"}]}), "/history/0/main", "must be a list"),
        (json!({"history": [null, {"mains": []}]}), "/history/1/mains", r#"mean "main"?"#),
        (json!({"history": [{"side": [], "SIDE": []}]}), "/history/0/side", "repeated"),
        (
            json!({"previous": [{"side": ["rice", true]}]}),
            "/previous/0/side/1",
            "text or a whole number",
        ),
        (
            json!({"history": [{"main": ["cod"]}], "day_rules": [{"days": [1], "course": "main", "with_tags": ["fish"]}]}),
            "/day_rules/0",
            r#"no dish may fill course "main" on day 1 under /day_rules/0 (day 1: course "main", with "fish"): dish id "cod" was cooked the day before day 1 in history, and min_gap is 2 by default"#,
        ),
    ] {
        assert_refused(&kitchen(fields), pointer, words);
    }
}

#[test]
fn a_conflict_names_the_course_the_real_day_and_the_field_that_was_sent() {
    let conflict = |body: String| {
        let request = read_solve(body.as_bytes()).unwrap();
        let outcome = Solver::new(usize::MAX, &mut |_| true).solve(&request.problem);
        let Err(Failure::Conflict(conflict)) = outcome else { panic!("{outcome:?}") };
        request.labels.locate(&conflict).remove(0).detail
    };
    let own_gap = kitchen(json!({"days": 3, "min_gap": 3}))
        .replace(r#""id":"rice""#, r#""id":"rice","min_gap":1"#);
    assert_eq!(
        conflict(own_gap),
        r#"no menu of 3 days meets these rules together: course "main" (1 a day), min_gap 3"#
    );
    let total = json!({"amount": "kcal", "min": 250, "per_days": 1});
    let skip = json!({"days": [2], "course": "side", "skip": true});
    assert_eq!(
        conflict(kitchen(json!({"min_gap": 1, "totals": [total], "day_rules": [skip]}))),
        r#"no menu can fill day 2 under these rules together: /day_rules/0 (day 2: course "Side", skip), total "kcal" (at least 250 a day); for the nearest menu, give the totals "soft": true"#
    );
}

#[test]
fn violations_are_in_real_days_and_courses() {
    let body = kitchen(json!({"menu": [{"side": ["rice", "rice", "cod"]}, {"main": ["stew"]}],
        "day_rules": [{"days": [2], "skip": true}, {"days": [1], "course": "side", "dish": "peas"}],
        "totals": [{"amount": "kcal", "max": 500, "per_days": 2}]}));
    let (request, plan) = read_check(body.as_bytes()).unwrap();
    let expected = [
        ("repeat_too_soon", r#"dish id "rice": cooked twice on day 1"#),
        ("below_course", r#"course "main": day 1 has 0 servings, but min_servings is 1"#),
        ("above_course", r#"course "Side": day 1 has 3 servings, but max_servings is 2"#),
        ("not_in_course", r#"dish id "cod": served as "Side" on day 1, but it lacks that tag"#),
        ("above_course", r#"course "main": day 2 has 1 serving, but a day rule skips it"#),
        (
            "missing_on_day",
            r#"dish id "peas": missing on day 1, but demanded by /day_rules/1 (day 1: course "Side", dish id "peas")"#,
        ),
        (
            "above_total",
            r#"total "kcal": days 1 to 2 have 400, but the part of max 500 for 1 day of 2 is 250"#,
        ),
    ];
    let violations = expected.map(|(code, detail)| json!({"code": code, "detail": detail}));
    let mut checked = json!(super::checked(&plan, &request));
    for violation in checked["violations"].as_array_mut().unwrap() {
        violation.as_object_mut().unwrap().retain(|name, _| name == "code" || name == "detail");
    }
    assert_eq!(
        checked,
        json!({"benefit": 3.8, "total_cost": 4, "totals": [{"amount": "kcal", "sums": [400]}], "violations": violations})
    );
}

#[test]
fn what_is_left_out_is_nothing_or_no_limit() {
    let bare = read_solve(br#"{"days": 2, "budget": null, "dishes": [{}, {"cost": null}]}"#)
        .unwrap()
        .problem;
    assert_eq!(
        (bare.budget, bare.dishes),
        (Money::UNLIMITED, vec![Dish::new(Money::default(), Benefit::default()); 2])
    );
    let unserved = r#"{"days": 1, "totals": [{"amount": "fat", "max": 1}],
        "dishes": [{"cost": 1, "benefit": 1, "amounts": {"fat": 1}}, {"max_servings": 0}]}"#;
    assert!(read_solve(unserved.as_bytes()).is_ok());
    assert_refused(r#"{"days": 1, "budget": 9, "dishes": [{}]}"#, "/budget", "no dish has a cost");
    let total = r#"{"days": 1, "totals": [{"amount": "cost", "max": 9}], "dishes": [{}]}"#;
    assert_refused(total, "/totals/0/amount", "no dish has a cost");
}

#[test]
fn an_amount_is_found_by_its_exact_name_or_else_as_a_tag_and_is_rounded() {
    let amounts =
        [json!({"fat": 1, "Fat": 9}), json!({" FAT ": 2.0005}), json!({"fat": 1.0 / 3.0})];
    let dishes = amounts.map(|amounts| json!({"amounts": amounts}));
    let body = |max| {
        json!({"days": 1, "dishes": dishes, "totals": [{"amount": "fat", "max": max}]}).to_string()
    };
    let total = &read_solve(body(2.0 / 3.0).as_bytes()).unwrap().problem.rules.totals[0];
    assert_eq!((&total.weights[..], total.blocks[0].max), (&[1000, 2001, 333][..], Some(667)));
    let small = r#"{"days": 1, "totals": [{"amount": "b12", "max": 0.0024}], "dishes": [{"amounts": {"b12": 0.001}}]}"#;
    assert_refused(small, "/totals/0/max", "use a smaller unit");
}

#[test]
fn no_error_repeats_more_than_the_start_of_a_name() {
    let name = "\u{1b}x".repeat(50_000);
    for fields in [
        json!({"history": [{&name: 1}]}),
        json!({"previous": [{&name: ["stew"]}]}),
        json!({"history": [{"main": [name]}]}),
        json!({"quotas": [{"tag": name[..200], "min_servings": 1}]}),
        json!({"day_rules": [{"days": [1], "course": name, "skip": true}]}),
        json!({"totals": [{"amount": name[..200], "min": 1}]}),
        json!({"dishes": [{"tags": ["main", "side"], "amounts": {&name: []}}]}),
        json!({&name: 1}),
    ] {
        let Err(JsonError::Invalid(errors)) = read_solve(kitchen(fields).as_bytes()) else {
            panic!()
        };
        for FieldError { detail, .. } in errors {
            assert!(detail.len() < 400 && !detail.contains('\u{1b}'), "{detail:.400}");
        }
    }
}

#[test]
fn a_wish_that_is_wrong_or_would_do_nothing_is_refused_at_its_place() {
    let rule = |field: &str, value| json!({"day_rules": [{"days": [1], field: value}]});
    for (fields, pointer, words) in [
        (json!({"fade_percent": 101}), "/fade_percent", "from 0 to 100"),
        (json!({"dishes": [{"fade_percent": 2.5}]}), "/dishes/0/fade_percent", "whole"),
        (json!({"seed": 1_u64 << 32}), "/seed", "from 0 to 4294967295"),
        (json!({"fewest_changes": true}), "/fewest_changes", "needs previous"),
        (json!({"stretch": "some"}), "/stretch", "\"everywhere\" or \"where_needed\""),
        (json!({"stretch": {"everywhere": null}}), "/stretch", "but must be"),
        (json!({"stretch": "where_needed"}), "/stretch", "needs a total with \"soft\""),
        (rule("without_dishes", json!([1, 2])), "/day_rules/0/without_dishes/1", "from 1 to 1"),
        (rule("without_dishes", json!(null)), "/day_rules/0", "a day rule needs"),
        (rule("min_servings", json!(1)), "/day_rules/0/course", "min_servings needs a course"),
        (json!({"days": 1101, "fade_percent": 0}), "/days", "its dishes have a fade"),
    ] {
        let mut body = json!({"days": 1, "dishes": [{}]});
        fields.as_object().unwrap().iter().for_each(|(name, value)| body[name] = value.clone());
        assert_refused(&body.to_string(), pointer, words);
    }
}
