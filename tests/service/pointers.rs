//! What an answer tells a program: the menu to send back, warnings, and pointers to rules.

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::courses::Meals;
use crate::support::{SAMPLE, calendar, for_seeds};

fn solve(server: &Server, body: &Value) -> Value {
    server.post("/v1/solve", body.to_string()).json()
}

#[test]
fn by_day_can_be_sent_back_and_a_conflict_points_at_rules() {
    let server = Server::start("");
    let mut seen = [0; 2];
    for_seeds(600, |rng| {
        let mut body = match rng.bool() {
            true => Meals { is_soft: false, ..Meals::tiny(rng) }.json(),
            false => calendar::tiny(rng).json(),
        };
        let answer = solve(&server, &body);
        if answer["code"] == "invalid_problem" {
            let pointers = answer["conflict"].as_array().unwrap();
            let is_stated =
                |it: &Value| body.pointer(it.as_str().unwrap()).is_some_and(|it| !it.is_null());
            assert!(!pointers.is_empty() && pointers.iter().all(is_stated), "{answer} for {body}");
            seen[0] += 1;
        } else if let Some(by_day) = answer.get("by_day") {
            body["menu"] = by_day.clone();
            let review = server.post("/v1/check", body.to_string()).json();
            assert_eq!((&review["verdict"], &review["menu"]), (&json!("optimal"), &answer["menu"]));
            seen[1] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
    assert_eq!(solve(&server, &json!({"days": 0, "dishes": [{}]})).get("conflict"), None);
}

#[test]
fn each_violation_has_its_rule_its_days_and_its_dish() {
    let body = json!({"days": 3, "budget": 1, "courses": [{"tag": "main"}, {"tag": "sweet", "min_servings": 0}],
        "dishes": [{"cost": 1, "tags": ["main", "meat"], "max_servings": 2}, {"cost": 1, "tags": ["sweet"]}, {"cost": 0, "tags": ["main"], "min_gap": 1}],
        "day_rules": [{"days": [1], "course": "sweet", "skip": true}, {"days": [2], "course": "sweet", "min_servings": 1},
            {"days": [3], "without_dishes": [1]}],
        "quotas": [{"tag": "meat", "max_servings": 1, "per_days": 2}],
        "menu": [{"main": [1], "sweet": [2]}, {"main": [1]}, {"main": [1]}]});
    let review = Server::start("").post("/v1/check", body.to_string()).json();
    let fields = |it: &Value| json!([it["code"], it["pointer"], it["days"], it["dish"]]);
    assert_eq!(
        Value::from_iter(review["violations"].as_array().unwrap().iter().map(fields)),
        json!([
            ["over_budget", "/budget", null, null],
            ["above_max_servings", "/dishes/0/max_servings", null, 1],
            ["repeat_too_soon", "/courses", [2, 2], 1],
            ["above_course", "/day_rules/0", [1, 1], null],
            ["below_course", "/day_rules/1", [2, 2], null],
            ["not_allowed_on_day", "/day_rules/2", [3, 3], 1],
            ["above_quota", "/quotas/0", [1, 2], null],
        ])
    );
}

#[test]
fn closed_days_are_a_warning_only_if_they_shorten_every_block() {
    let server = Server::start("");
    let warnings = |closed: &[u32]| {
        let body = json!({"days": 14, "min_gap": 1, "courses": [{"tag": "main"}], "dishes": [{"cost": 1, "tags": ["main", "fish"]}, {"cost": 2, "tags": ["main"]}],
            "day_rules": [{"days": closed, "skip": true}],
            "quotas": [{"tag": "fish", "min_servings": 2, "per_days": 7}, {"tag": "fish", "max_servings": 6, "per_days": 7}],
            "totals": [{"amount": "cost", "max": 14, "per_days": 7}, {"amount": "cost", "max": 2, "per_days": 1}]});
        solve(&server, &body)["warnings"].take()
    };
    let advice = "days that are always closed can be left out of days";
    assert_eq!(warnings(&[6, 7]), Value::Null);
    assert_eq!(
        warnings(&[6, 7, 13, 14]),
        json!([
            {"code": "every_block_short", "pointer": "/totals/0",
             "detail": format!("total \"cost\" (at most 14 per 7 days): closed days lower its bounds in every block, to max 10 in the longest; {advice}")},
        ])
    );
}

#[test]
fn dishes_in_no_course_are_at_most_twenty_warnings_unless_they_are_left_out() {
    let mut dishes = vec![json!({"tags": ["main"]}), json!({"max_servings": 0})];
    dishes.extend(vec![json!({"tags": ["other"]}); 30]);
    let body = json!({"days": 1, "courses": [{"tag": "main"}], "dishes": dishes});
    let warnings = solve(&Server::start(""), &body)["warnings"].take();
    assert_eq!(
        (warnings.as_array().unwrap().len(), &warnings[0]["pointer"]),
        (20, &json!("/dishes/2"))
    );
}

#[test]
fn judge_text_is_told_of_its_own_route() {
    let server = Server::start("");
    for text in [SAMPLE.to_owned(), SAMPLE.replace('\n', ""), format!("Sample Input\n{SAMPLE}")] {
        assert!(server.post("/v1/solve", &text).text.contains("/v1/judge"), "{text}");
    }
    assert!(!server.post("/v1/solve", "{\"days\":\n3\n").text.contains("/v1/judge"));
}
