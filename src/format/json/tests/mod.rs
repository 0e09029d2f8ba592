mod kitchens;

use serde_json::json;

use super::answer::menu::Checked;
use super::walk::JsonError;
use super::*;
use crate::model::{Benefit, Dish, DishId, FULL_STRETCH, Money, Problem, effort};
use crate::support::courses::Meals;
use crate::support::{bodies, calendar, damage, for_seeds, generate, with};

/// With the refusals that take no search.
fn read_solve(bytes: &[u8]) -> Result<Request, JsonError> {
    let request = super::read_solve(bytes)?;
    let problem = &request.problem;

    problem.check(FULL_STRETCH).map_err(|it| JsonError::Invalid(request.labels.locate(&it)))?;
    Ok(request)
}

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
    let Request { problem, labels, .. } = read_solve(body.as_bytes()).unwrap();
    let dish = |cost, benefit| {
        Dish::new(Money::from_thousandths(cost), Benefit::from_thousandths(benefit))
    };
    let dishes = vec![dish(4990, 1), dish(0, 10_000_000_000).min_servings(1).max_servings(2)];
    assert_eq!(problem, Problem::new(3, Money::from_thousandths(20_000), dishes).unwrap());
    assert_eq!(
        [0, 1].map(|index| labels.of(DishId::from_index(index)).name.as_deref()),
        [Some("Crème \"b\""), None]
    );
}

#[test]
fn float_noise_is_read_as_the_number_meant() {
    let body = |days, budget, cost, benefit| {
        let dishes = format!(r#"[{{"cost": {cost}, "benefit": {benefit}}}]"#);
        let body = format!(r#"{{"days": {days}, "budget": {budget}, "dishes": {dishes}}}"#);
        read_solve(body.as_bytes()).unwrap().problem
    };
    let noisy = body("6.999999999999999", "41.300000000000004", "2.4900000095", "-2.7e-17");
    assert_eq!(noisy, body("7", "41.3", "2.49", "0"));
}

#[test]
fn a_wrong_dish_field_is_refused_by_its_pointer() {
    for (fields, field, words) in [
        (r#""benefit": 1"#, "cost", "dish 2 has no cost, but dish 1 has"),
        (r#""benefit": null, "cost": 1"#, "benefit", "give every dish one, or none"),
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
    assert_refused(&body(r#""dishes": [null]"#), "/dishes/0", "must be an object");
    assert_refused(
        &one_dish(r#"}], "history": [1, 2]"#),
        "/history/1",
        "is 2, but must be from 1 to 1",
    );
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

/// Two dishes with these ids, after the other fields.
fn with_ids(fields: &str, first: &str, second: &str) -> String {
    let dish = |id| format!(r#"{{"cost": 1, "benefit": 1, "id": {id}}}"#);
    format!(r#"{{{fields} "days": 2, "budget": 9, "dishes": [{}, {}]}}"#, dish(first), dish(second))
}

#[test]
fn with_ids_the_history_and_the_menu_list_ids() {
    let lists = r#""history": ["2", null, "a", 2.0], "menu": ["a", 2],"#;
    let (request, menu) = read_check(with_ids(lists, "2", "\"a\"").as_bytes()).unwrap();
    let [first, second] = [0, 1].map(DishId::from_index);
    let last_days = |problem: &Problem| [first, second].map(|it| problem.history.last_cooked(it));
    assert_eq!(last_days(&request.problem), [-1, -2]);
    assert_eq!([menu.days[0].dish, menu.days[1].dish], [second, first]);
    let by_number = read_solve(with_ids(r#""history": [2, null],"#, "null", "null").as_bytes());
    assert_eq!(last_days(&by_number.unwrap().problem), [i32::MIN, -2]);
    assert!(read_check(with_ids(r#""menu": [1, null],"#, "1", "2").as_bytes()).is_err());
}

#[test]
fn a_wrong_id_is_refused_by_its_pointer() {
    for (second, words) in [
        ("\"17\"", "/dishes/0 has the same id"),
        ("null", "dish 2 has no id, but dish id 17 has"),
        ("\"\"", "0 characters"),
        ("1.5", "whole"),
        ("1000000000000000", "to 999999999999999"),
        ("[1]", "text or a whole number"),
    ] {
        assert_refused(&with_ids("", "17", second), "/dishes/1/id", words);
    }
    let unknown = with_ids(r#""day_rules": [{"days": [1], "dish": 1}],"#, "17", "18");
    assert_refused(&unknown, "/day_rules/0/dish", "no dish has the id 1");
    let twin =
        with_ids(r#""day_rules": [{"days": [1], "dish": "cre\u0300me"}],"#, "17", r#""crème""#);
    assert_refused(&twin, "/day_rules/0/dish", r#"one is spelled "crème""#);
}

#[test]
fn a_message_about_a_dish_gives_its_id_and_name() {
    let dish = with_dish(r#""cost": -1, "benefit": 1, "name": "Stew""#);
    assert_refused(&dish, "/dishes/1/cost", r#"dish 2 ("Stew"): cost is -1"#);
    let limits = with_ids("", "7", r#""b", "name": "Pie", "min_servings": 2, "max_servings": 1"#);
    assert_refused(&limits, "/dishes/1/min_servings", r#"dish id "b" ("Pie"): min_servings 2"#);
}

#[test]
fn extra_columns_are_reported_once_and_leave_room_for_other_faults() {
    let body = |columns: usize| {
        let extra: String = (0..columns).map(|column| format!(r#""c{column}": 0, "#)).collect();
        let dishes = format!(r#"{extra}"cost": 1, "benefit": 1}}, {{"#).repeat(30);
        with_dish(&(dishes + r#""cost": 1"#))
    };
    let few = errors(&body(2));
    let pointers: Vec<&str> = few.iter().map(|error| &*error.pointer).collect();
    assert_eq!(pointers, ["/dishes/1/c0", "/dishes/1/c1", "/dishes/31/benefit"]);
    assert!(few[0].detail.ends_with("30 dishes have this field"), "{few:?}");
    let many = errors(&body(25));
    assert_eq!((many.len(), &*many[19].pointer), (20, "/dishes/31/benefit"));
}

#[test]
fn the_habits_of_other_tools_are_named() {
    let valid = with_dish(r#""cost": 1, "benefit": 1"#);
    for (body, line, words) in [
        (with_dish(r#""cost": 1, "benefit": NaN"#), 1, "/dishes/1/benefit is NaN at column 87"),
        (with_dish("\"name\": \"é\",\r\n\"cost\": -Infinity"), 2, "/dishes/1/cost is -Infinity"),
        (with_dish(r#""id": 7, "cost": NaN"#), 1, "in dish id 7: /dishes/1/cost is NaN"),
        (with_dish(r#""fat": nan"#), 1, "/dishes/1/fat is nan"),
        (r#"{"history": [1, Infinity]}"#.to_owned(), 1, "/history/1 is Infinity"),
        (format!("// week 12\n{valid}"), 1, "a comment begins at column 1"),
        (with_dish("\"cost\": 1,\n  /* euros */"), 2, "a comment begins at column 3"),
        (format!("{valid} # done"), 1, "a comment"),
        (format!("```json\n{valid}\n```"), 1, "Markdown"),
        (format!("Here it is:\n\n~~~\n{valid}\n~~~"), 1, "Markdown"),
        (format!("{valid}\n```"), 2, "Markdown"),
        (with_dish(r#""name": "NaN // ```", "cost": Nancy"#), 1, "expected value"),
    ] {
        let Err(JsonError::Malformed(fault)) = read_solve(body.as_bytes()) else {
            panic!("{body}")
        };
        assert!(fault.line == Some(line) && fault.reason.contains(words), "{fault}");
    }
}

#[test]
fn a_variety_rule_that_cannot_hold_is_refused_with_its_numbers() {
    let body = |rules: &str, first: &str| {
        let dish = |fields| format!(r#"{{"cost": 1, "benefit": 1, {fields}}}"#);
        let dishes =
            [first, r#""tags": ["Fish ", "Süß"]"#, r#""tags": ["fish"]"#].map(dish).join(",");
        format!(r#"{{"days": 5, "budget": 9, {rules}, "dishes": [{dishes}]}}"#)
    };
    let quotas =
        |list: &str| body(&format!(r#""min_gap": 2, "quotas": [{list}]"#), r#""tags": []"#);
    let sweet = r#"{"tag": " SÜSS", "max_servings": 1}"#;
    assert!(read_solve(quotas(&[sweet; 128].join(",")).as_bytes()).is_ok());
    for (list, pointer, words) in [
        (r#"{"tag": "fsh", "min_servings": 1}"#, "/0/tag", r#"no dish has the tag "fsh""#),
        (
            r#"{"tag": "fish", "min_servings": null}"#,
            "/0",
            "needs min_servings, max_servings or min_gap",
        ),
        (
            r#"{"tag": "fish", "min_servings": 3, "max_servings": 2}"#,
            "/0/min_servings",
            "3 exceeds",
        ),
        (
            r#"{"tag": "süß", "min_servings": 4}"#,
            "/0/min_servings",
            "is 4, but any menu of 5 days has at most 3",
        ),
        (
            r#"{"tag": "fish", "max_servings": 1}"#,
            "/0/max_servings",
            "has at least 2 with that tag",
        ),
        (&[sweet; 129].join(","), "", "129 entries"),
    ] {
        assert_refused(&quotas(list), &format!("/quotas{pointer}"), words);
    }
    for (rules, first, pointer, words) in [
        (r#""min_gap": 0"#, r#""tags": null"#, "/min_gap", "from 1 to 10000"),
        (
            r#""min_gap": 4"#,
            r#""tags": null"#,
            "/min_gap",
            "min_gap 4 needs 4 dishes, and the list has 3",
        ),
        (
            r#""min_gap": 3, "history": [3, 2]"#,
            r#""max_servings": 1"#,
            "/min_gap",
            "fill at most 4 of the 5 days under min_gap 3, history, the dishes' max_servings",
        ),
        (
            r#""min_gap": 3"#,
            r#""min_servings": 3"#,
            "/dishes/0/min_servings",
            "room for 2 in 5 days",
        ),
        (r#""min_gap": 1"#, r#""tags": [null, 7]"#, "/dishes/0/tags/1", "must be text"),
        (r#""min_gap": 1"#, r#""tags": "fish""#, "/dishes/0/tags", "must be a list"),
    ] {
        assert_refused(&body(rules, first), pointer, words);
    }
}

#[test]
fn a_bad_calendar_rule_is_refused_by_its_pointer() {
    let body = |days: u32, rules: &str| {
        let dishes = json!([{"id": "cod", "cost": 1, "benefit": 1, "tags": ["fish"]},
            {"id": "dal", "cost": 1, "benefit": 1, "tags": ["vegan"]}]);
        format!(r#"{{"days": {days}, "budget": 9, {rules}, "dishes": {dishes}}}"#)
    };
    let fish = r#"{"days": [2], "with_tags": ["FISH"], "without_tags": null, "dish": null}"#;
    for (list, pointer, words) in [
        (r#"{"days": [1, 6], "dish": "cod"}"#, "/0/days/1", "a day is 6, but must be from 1 to 5"),
        (r#"{"days": [0], "dish": "cod"}"#, "/0/days/0", "a day is 0, but must be from 1 to 5"),
        (r#"{"days": ["Friday"], "dish": "cod"}"#, "/0/days/0", "for names, give weekdays"),
        (r#"{"days": 5, "dish": "cod"}"#, "/0/days", "must be a list"),
        (r#"{"days": [], "dish": "cod"}"#, "/0/days", "is empty"),
        (r#"{"dish": "cod"}"#, "/0/days", "missing"),
        (r#"{"days": [1]}"#, "/0", "needs dish, with_tags, without_tags, without_dishes"),
        (r#"{"days": [1], "with_tag": ["fish"]}"#, "/0/with_tag", "unknown field"),
        (r#"{"days": [1], "dish": 1}"#, "/0/dish", "no dish has the id 1"),
        (r#"{"days": [1], "dish": "cod", "with_tags": []}"#, "/0/with_tags", "is empty"),
        (r#"{"days": [1], "without_tags": "fish"}"#, "/0/without_tags", "must be a list"),
        (r#"{"days": [1], "without_tags": ["fish", null]}"#, "/0/without_tags/1", "blank"),
        (r#"{"days": [1], "without_tags": ["vgean"]}"#, "/0/without_tags/0", r#"mean "vegan"?"#),
        (r#"{"days": [3], "dish": "cod", "with_tags": ["vegan"]}"#, "/0", "no dish may fill day 3"),
        (
            &format!(r#"{fish}, {fish}, {{"days": [1, 2], "dish": "dal"}}"#),
            "",
            r#"day 2 under /day_rules/0 (day 2: with "FISH"), /day_rules/2 (days 1, 2: dish id "dal")"#,
        ),
        (&[fish; 1101].join(","), "", "1101 entries"),
    ] {
        assert_refused(
            &body(5, &format!(r#""day_rules": [{list}]"#)),
            &format!("/day_rules{pointer}"),
            words,
        );
    }
    let weekly = r#"{"tag": "fish", "max_servings": 1, "per_days": 7}"#;
    for (days, list, pointer, words) in [
        (5, r#"{"tag": "fish", "per_days": 7}"#, "/quotas/0", "needs min_servings"),
        (5, r#"{"tag": "fish", "min_gap": 0}"#, "/quotas/0/min_gap", "is 0"),
        (5, &weekly.replace('7', "0"), "/quotas/0/per_days", "is 0"),
        (
            1101,
            weekly,
            "/days",
            "days is 1101, but must be at most 1100, since /quotas/0 has per_days",
        ),
    ] {
        assert_refused(&body(days, &format!(r#""quotas": [{list}]"#)), pointer, words);
    }
    let several =
        format!(r#""day_rules": [], "quotas": [{weekly}, {{"tag": "fish", "min_servings": 2}}]"#);
    assert!(read_solve(body(1100, &several).as_bytes()).is_ok());
}

#[test]
fn a_refusal_names_its_cause_and_no_idle_rule() {
    let refusal = |rules: serde_json::Value, cod: serde_json::Value| {
        let dish = |id: u32, tag| json!({"id": id, "cost": 1, "benefit": 1, "tags": [tag]});
        let mut body = json!({"days": 3, "budget": 9, "min_gap": 3,
            "dishes": [dish(3, "น้ำปลา"), dish(1, "veg"), dish(2, "fish"), dish(4, "veg")]});
        (body["dishes"][1]["max_servings"], body["dishes"][2]["name"]) = (json!(1), json!("Cod"));
        body["dishes"][2] = with(body["dishes"][2].take(), cod);
        errors(&with(body, rules).to_string()).remove(0).detail
    };
    let (lock, unused) = (json!([{"days": [2], "dish": 2}]), json!({"max_servings": 0}));
    let locked = r#"no dish may fill day 2 under /day_rules/0 (day 2: dish id 2 ("Cod")): dish id 2 ("Cod")"#;
    assert_eq!(
        refusal(json!({"day_rules": lock, "history": [2]}), json!({})),
        format!("{locked} was cooked the day before day 1 in history, and min_gap is 3")
    );
    assert_eq!(
        refusal(json!({"day_rules": lock, "history": [1]}), unused.clone()),
        format!("{locked} has max_servings 0")
    );
    for (servings, cod, end) in [
        (
            1,
            unused,
            "any menu of 3 days has at most 0 with that tag under the dishes' max_servings",
        ),
        (2, json!({}), "any menu of 3 days has at most 1 with that tag under min_gap 3"),
        (4, json!({}), "any menu of 3 days has at most 3 with that tag"),
    ] {
        let detail = refusal(json!({"quotas": [{"tag": "fish", "min_servings": servings}]}), cod);
        assert!(detail.ends_with(end), "{detail}");
    }
    assert_eq!(
        refusal(json!({"quotas": [{"tag": "น้ำปล", "max_servings": 0}]}), json!({})),
        r#"no dish has the tag "น้ำปล"; did you mean "น้ำปลา"?"#
    );
}

fn checked(plan: &crate::Plan, request: &Request) -> Checked {
    let mut supervisor = |_| true;
    let solver = &mut crate::solver::Solver::new(0, &mut supervisor);
    Checked::of(plan, request, super::answer::violations::BrokenRules::of(plan, request, solver))
}

/// Folding is counted by the byte, and work on sets of dishes by the word.
#[test]
fn the_work_before_the_solver_grows_no_faster_than_the_body() {
    for (name, body) in bodies::WORST {
        for size in [64_000, 640_000] {
            let body = body(size).to_string();
            effort::SPENT.set(0);
            if let Ok((request, plan)) = read_check(body.as_bytes()) {
                drop((request.problem.check(0), checked(&plan, &request)));
            }
            let spent = effort::SPENT.get();
            assert!((1..150_000 + 3 * body.len()).contains(&spent), "{name}: {spent} at {size}");
        }
    }
}

#[test]
fn a_wrong_own_gap_or_previous_menu_is_refused_by_its_pointer() {
    let body = |days: u32, fields: &str, gaps: [&str; 2]| {
        let dish =
            |id, gap| format!(r#"{{"id": "{id}", "cost": 1, "benefit": 1, "min_gap": {gap}}}"#);
        let dishes = [dish("a", gaps[0]), dish("b", gaps[1])].join(",");
        format!(r#"{{"days": {days}, "budget": 9, {fields} "dishes": [{dishes}]}}"#)
    };
    let none = ["null"; 2];
    for (body, pointer, words) in [
        (body(3, "", ["1", "0"]), "/dishes/1/min_gap", r#"dish id "b": min_gap is 0"#),
        (body(1101, "", ["1", "2"]), "/days", r#"since dish id "b" has its own min_gap"#),
        (
            body(5, "", ["3", "5"]),
            "/dishes",
            "fill at most 3 of the 5 days under the dishes' min_gap",
        ),
        (body(5, r#""min_gap": 3,"#, ["3", "null"]), "/min_gap", "min_gap 3 needs 3 dishes"),
        (body(5, r#""min_gap": 3,"#, ["3", "3"]), "/dishes", "the dishes' min_gap of 3 needs"),
        (body(3, r#""previous": ["a", {}],"#, none), "/previous/1", "the request has no courses"),
        (
            body(1, r#""previous": ["a", null],"#, none),
            "/previous",
            "2 entries, but the plan has 1",
        ),
        (body(1101, r#""previous": ["a"],"#, none), "/days", "since the request has previous"),
    ] {
        assert_refused(&body, pointer, words);
    }
    let checked = body(1, r#""menu": ["a"], "previous": ["a"],"#, none);
    assert!(
        matches!(read_check(checked.as_bytes()), Err(JsonError::Invalid(it)) if it[0].pointer == "/previous")
    );
}

#[test]
fn a_wrong_amount_or_total_is_refused_by_its_pointer() {
    let body = |total: &str, amounts: &str| {
        let dish = |id, amounts| {
            format!(r#"{{"id": {id}, "cost": 2, "benefit": 1, "amounts": {amounts}}}"#)
        };
        let dishes = [dish(7, r#"{"kcal": 400, "salt": 0.5}"#), dish(8, amounts)].join(",");
        format!(r#"{{"days": 4, "budget": 9, "totals": [{{{total}}}], "dishes": [{dishes}]}}"#)
    };
    let (total, amounts) = (r#""amount": "kcal", "max": 2000"#, r#"{"kcal": 300, "salt": null}"#);
    assert!(read_solve(body(total, amounts).as_bytes()).is_ok());
    let many: serde_json::Value = (0..65).map(|it| (format!("a{it}"), 0)).collect();
    for (amounts, pointer, words) in [
        ("null", "", r#"dish id 8: it has no amount "kcal", which /totals/0 bounds"#),
        (r#"{"kcal": null}"#, "", "no amount"),
        (r#"{"kcal": "300"}"#, "/kcal", "without quotes"),
        (r#"{"kcal": 1000000.001}"#, "/kcal", "from 0 to 1000000"),
        (r#"{"kcal": 1, "kcal": 2}"#, "/kcal", "repeated"),
        (r#"{"kcal": 1, "cost": 2}"#, "", "no amount may be called cost"),
        (r#"{"Kcal": 1, "kcal ": 2}"#, "", "several of its amounts"),
        (r#"{"kcal": 1, "salt": 0.1234}"#, "", "use a smaller unit"),
        (r#"{"kcal": 1, "": 2}"#, "", "0 characters"),
        ("[300]", "", "must be an object"),
        (&many.to_string(), "", "65 entries"),
    ] {
        assert_refused(&body(total, amounts), &format!("/dishes/1/amounts{pointer}"), words);
    }
    for (total, pointer, words) in [
        (
            r#""amount": "energy", "max": 1"#,
            "/amount",
            r#"no dish has the amount "energy"; a total can name "kcal", "salt", "cost""#,
        ),
        (r#""amount": "costs", "max": 1"#, "/amount", r#"did you mean "cost"?"#),
        (r#""amount": "kcal", "per_days": 2"#, "", "needs min or max"),
        (r#""amount": "kcal", "min": 2, "max": 1.5"#, "/min", "min 2 exceeds max 1.5"),
        (
            r#""amount": "kcal", "min": 1201, "per_days": 3"#,
            "/min",
            "days 1 to 3 have 1200 with the dish that has the most, but min is 1201; for the nearest",
        ),
        (
            r#""amount": "cost", "max": 7.999"#,
            "/max",
            "have 8 with the dish that has the least, but max is 7.999",
        ),
        (
            r#""amount": "kcal", "min": 401, "per_days": 1"#,
            "/min",
            "(at least 401 a day): day 1 has 400",
        ),
        (r#""amount": "cost", "max": 9.0005"#, "/max", "a price is exact"),
        (r#""amount": "kcal", "max": 9, "soft": 1"#, "/soft", "true or false"),
        (
            r#""amount": "kcal", "max": 599, "soft": true"#,
            "/max",
            "max 599, stretched by 100%, is 1198",
        ),
        (
            r#""amount": "kcal", "min": 1000, "max": 1000, "per_days": 3"#,
            "/min",
            "no sum fits day 4, since the part of min 1000 for 1 day of 3 is 333.334",
        ),
    ] {
        assert_refused(&body(total, amounts), &format!("/totals/0{pointer}"), words);
    }
}

#[test]
fn a_null_or_blank_tag_is_no_tag() {
    let tags = |list: &str| {
        let body = with_dish(&format!(r#""cost": 1, "benefit": 1, "tags": [{list}]"#));
        read_solve(body.as_bytes()).unwrap().problem
    };
    assert_eq!(tags(r#"null, "", "fish", " \u00a0", "\u200b""#), tags(r#""fish""#));
}

#[test]
fn every_bad_tag_and_quota_is_listed_beside_the_other_faults() {
    let long = "x".repeat(201);
    let body = json!({"days": 3, "budget": -1,
        "dishes": [{"cost": 1, "benefit": 1, "tags": [null, long, "Peanuts", long, "soy"]}],
        "quotas": [
            {"tag": "peanut", "max_servings": 0}, {"tag": "celery", "max_servings": 0},
            {"tag": " ", "max_servings": 0}, {"tag": 7, "max_servings": 0},
            {"tag": "soy", "min_servings": 1, "max_servings": "2"}]});
    let mut errors = errors(&body.to_string());
    errors.sort_by_key(|error| error.pointer.clone());
    let expected = [
        ("/budget", "is -1"),
        ("/dishes/0/tags/1", "201 characters"),
        ("/dishes/0/tags/3", "201 characters"),
        ("/quotas/0/tag", r#"no dish has the tag "peanut"; did you mean "Peanuts"?"#),
        ("/quotas/1/tag", "see that its column is read as tags"),
        ("/quotas/2/tag", "blank"),
        ("/quotas/3/tag", "must be text"),
        ("/quotas/4/max_servings", "without quotes"),
    ];
    assert_eq!(errors.len(), expected.len(), "{errors:?}");
    for (error, (pointer, words)) in errors.iter().zip(expected) {
        assert!(error.pointer == pointer && error.detail.contains(words), "{error:?}");
    }
}

#[test]
fn sizes_are_bounded() {
    let tagged = |count, length| {
        let tags = json!(vec![format!(" {} ", "é".repeat(length)); count]);
        with_dish(&format!(r#""cost": 1, "benefit": 1, "tags": {tags}"#))
    };
    assert!(read_solve(tagged(128, 200).as_bytes()).is_ok());
    assert_refused(&tagged(129, 1), "/dishes/1/tags", "129 entries");
    assert_eq!(errors(&tagged(128, 201)).len(), 20);

    let named = |length| {
        with_dish(&format!(r#""cost": 1, "benefit": 1, "name": "{}""#, "🍲".repeat(length)))
    };
    assert!(read_solve(named(500).as_bytes()).is_ok());
    assert_refused(&named(501), "/dishes/1/name", "501 characters");

    let dishes = |count: usize, fields: &str| with_dish(&vec![fields; count - 1].join("}, {"));
    let valid = r#""cost": 1, "benefit": 1"#;
    assert!(read_solve(dishes(10_000, valid).as_bytes()).is_ok());
    assert_refused(&dishes(10_005, valid), "/dishes", "10005 entries");
    assert_eq!(errors(&dishes(1000, r#""cost": -1"#)).len(), 20);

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
        let mut body = match rng.u8(..3) {
            0 => generate::varied(generate::tiny(rng), rng).json(),
            1 => generate::totalled(calendar::tiny(rng), true, rng).json(),
            _ => Meals::tiny(rng).json(),
        };
        let check = rng.bool();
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

/// The server gives a solver's work the lane that its steps call for.
#[test]
fn listing_violations_counts_as_the_solvers_work() {
    let steps = |days: usize| {
        let quota = json!({"tag": "a", "min_servings": 1, "per_days": 1});
        let body = json!({"days": days, "compare": false, "dishes": [{}, {"tags": ["a"]}],
            "menu": vec![1; days], "quotas": vec![quota; 20]});
        let (request, plan) = read_check(body.to_string().as_bytes()).unwrap();
        let mut told = 0;
        let mut supervisor = |usage: crate::solver::Usage| {
            told = usage.steps;
            true
        };
        Reviewed::of(request, plan, &mut crate::solver::Solver::new(0, &mut supervisor)).unwrap();
        told
    };
    assert!(steps(5) < 100_000 && steps(1_000) > 500_000);
}
