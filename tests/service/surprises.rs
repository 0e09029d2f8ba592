//! What an answer says where a request is valid and probably not meant, or has no menu.

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::{generate, with};

pub(crate) fn solve(server: &Server, body: &Value) -> Value {
    server.post("/v1/solve", body.to_string()).json()
}

/// Each as its code and its pointer.
pub(crate) fn warnings(answer: &Value) -> Vec<String> {
    let all = answer["warnings"].as_array().into_iter().flatten();
    all.map(|it| format!("{} {}", it["code"].as_str().unwrap(), it["pointer"].as_str().unwrap()))
        .collect()
}

#[test]
fn each_warning_comes_only_where_it_is_true() {
    let server = Server::start("");
    let dish = |tags: &[&str]| json!({"cost": 2, "tags": tags, "amounts": {"kcal": 1}});
    let dishes = [dish(&["main"]), dish(&["main", "fish"]), dish(&["side"]), dish(&["side"])];
    let kitchen = json!({"days": 6, "dishes": dishes, "courses": [{"tag": "main"}, {"tag": "side", "min_servings": 0}]});
    let on_day_1 = |rule| json!({"day_rules": [with(json!({"days": [1]}), rule)]});
    let fish = |quota| json!({"quotas": [with(json!({"tag": "fish"}), quota)]});
    let kcal = |total| json!({"totals": [with(json!({"amount": "kcal"}), total)]});
    let idle_day = Some("rule_without_effect /day_rules/0");
    for (more, expected) in [
        (json!({"fade_percent": 100, "days": 8, "budget": 16}), Some("fade_spent /dishes/0")),
        (json!({"fade_percent": 100, "budget": 12}), None),
        (json!({"days": 500}), None),
        (on_day_1(json!({"course": "main", "min_servings": 1})), idle_day),
        (on_day_1(json!({"course": "side", "min_servings": 1})), None),
        (on_day_1(json!({"without_dishes": []})), idle_day),
        (on_day_1(json!({"without_tags": []})), idle_day),
        (fish(json!({"max_servings": 4, "per_days": 2})), Some("rule_without_effect /quotas/0")),
        (kcal(json!({"min": 0})), Some("rule_without_effect /totals/0")),
        (
            json!({"pairs": [{"tag": "fish", "with_tags": ["main"]}]}),
            Some("rule_without_effect /pairs/0"),
        ),
        (fish(json!({"min_servings": 1, "per_days": 7})), Some("every_block_short /quotas/0")),
        (fish(json!({"min_servings": 1, "in_any_days": 7})), Some("every_block_short /quotas/0")),
        (
            with(fish(json!({"min_servings": 1, "in_any_days": 7})), json!({"history": [null]})),
            None,
        ),
        (fish(json!({"min_servings": 1, "per_days": 4})), None),
        (kcal(json!({"min": 7, "per_days": 7})), None),
    ] {
        let answer = solve(&server, &with(kitchen.clone(), more.clone()));
        assert_eq!(answer["status"], "optimal", "{more}");
        assert_eq!(warnings(&answer), Vec::from_iter(expected), "{more}");
    }
}

#[test]
fn a_dish_with_too_many_servings_comes_in_even_runs_under_a_fade() {
    let server = Server::start("");
    for (days, lengths) in [(11, 1..=2), (24, 4..=4), (1_100, 219..=220)] {
        let body = json!({"days": days, "fade_percent": 50, "dishes": [{"cost": 1}, {"cost": 5}, {"cost": 6}]});
        let answer = solve(&server, &body);
        let runs = answer["menu"].as_array().unwrap().chunk_by(|a, b| a["dish"] == b["dish"]);
        assert!(
            runs.filter(|run| run[0]["dish"] == 1).all(|run| lengths.contains(&run.len())),
            "{days}"
        );
    }
}

#[test]
fn a_conflict_names_just_the_rules_that_play_a_part() {
    let server = Server::start("");
    let three = json!([{"tags": ["a"]}, {"tags": ["a"]}, {"tags": ["a"]}]);
    let salted = [0, 0, 0, 5].map(|salt| json!({"amounts": {"salt": salt}}));
    let lock = |dish| json!({"days": [1], "course": "a", "dish": dish});
    for (body, conflict, words) in [
        (
            json!({"days": 4, "min_gap": 4, "dishes": salted, "day_rules": [{"days": [4], "dish": 2}],
                "totals": [{"amount": "salt", "max": 0, "per_days": 3}]}),
            json!(["/min_gap", "/totals/0"]),
            "no menu of 4 days",
        ),
        (
            json!({"days": 3, "min_gap": 3, "dishes": [{}, {}, {"min_gap": 3}], "day_rules": [{"days": [1, 3], "dish": 3}]}),
            json!(["/dishes", "/day_rules/0"]),
            "the dishes' min_gap",
        ),
        (
            json!({"days": 2, "dishes": three, "courses": [{"tag": "a", "max_servings": 2}],
                "day_rules": [{"days": [2], "course": "a", "min_servings": 3}]}),
            json!(["/day_rules/0", "/courses/0"]),
            "at most 2 a day",
        ),
        (
            json!({"days": 1, "dishes": three, "courses": [{"tag": "a"}], "day_rules": [lock(1), lock(2)]}),
            json!(["/day_rules/0", "/day_rules/1", "/courses/0"]),
            "at most 1 a day",
        ),
        (
            json!({"days": 2, "min_gap": 1, "dishes": [{"tags": ["a", "b"]}], "courses": [{"tag": "a"}, {"tag": "b"}]}),
            json!(["/courses/0", "/courses/1"]),
            "list it twice",
        ),
    ] {
        let error = solve(&server, &body);
        assert!(
            error["conflict"] == conflict && error["detail"].as_str().unwrap().contains(words),
            "{error}"
        );
    }
    let typo = json!({"days": 2, "courses": [{"tag": "soup"}], "dishes": [{"tags": ["suop"]}, {"tags": ["soup"]}]});
    assert_eq!(warnings(&solve(&server, &typo)), ["dish_in_no_course /dishes/0"]);
}

#[test]
fn a_check_without_a_comparison_searches_nothing() {
    let server = Server::start("");
    let mut body = generate::intractable(&mut fastrand::Rng::with_seed(0)).json();
    body["menu"] = solve(&server, &with(body.clone(), json!({"time_limit_ms": 1})))["menu"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["dish"].clone())
        .collect();
    body["compare"] = json!(false);
    for (more, verdict) in [(json!({}), "feasible"), (json!({"budget": 0}), "infeasible")] {
        let review = server.post("/v1/check", with(body.clone(), more).to_string()).json();
        assert!(
            review["verdict"] == verdict && review.get("best").is_none(),
            "{}",
            review["verdict"]
        );
    }
    let refusal = solve(&server, &json!({"days": 1, "dishes": [{}], "compare": false}));
    assert_eq!(refusal["errors"][0]["pointer"], "/compare");
}

#[test]
fn an_answers_menu_that_is_sent_back_is_told_what_to_send() {
    let server = Server::start("");
    let plain = json!({"days": 1, "dishes": [{"tags": ["a"]}]});
    for (body, words) in [
        (with(plain.clone(), json!({"courses": [{"tag": "a"}]})), "by_day"),
        (plain, "only its id"),
    ] {
        let menu = solve(&server, &body)["menu"].take();
        let error = solve(&server, &with(body, json!({"previous": menu})));
        assert!(error["detail"].as_str().unwrap().contains(words), "{error}");
    }
}

#[test]
fn a_syntax_errors_column_counts_characters() {
    let server = Server::start("");
    for (body, words) in [(r#"{"寿司": 1,2}"#, "at column 10"), (r#"{"é": NaN}"#, "at column 7")]
    {
        let error = server.post("/v1/solve", body).error(400, "malformed_input");
        assert!(error["detail"].as_str().unwrap().contains(words), "{error}");
    }
}
