//! What a client is told about runs of days, a cycle, shares and pairs.

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::with;

/// Four days of a main and perhaps a side, with these further `fields`.
fn kitchen(fields: Value) -> Value {
    let dish = |id: &str, tags: &[&str], fat: u32| json!({"id": id, "tags": tags, "amounts": {"fat": fat, "kcal": 400}});
    let body = json!({"days": 4, "courses": [{"tag": "main"}, {"tag": "side", "min_servings": 0}], "dishes": [
        dish("curry", &["main", "curry"], 20), dish("cod", &["main", "fish"], 5), dish("rice", &["side"], 0)]});
    with(body, fields)
}

fn share() -> Value {
    json!({"amount": "fat", "times": 9, "percent_of": "kcal", "max": 30, "per_days": 1})
}

#[test]
fn a_check_names_each_broken_run_pair_and_share_with_its_days() {
    let body = kitchen(json!({"cycle": true, "totals": [share()],
        "quotas": [{"tag": "fish", "min_servings": 1, "in_any_days": 2}],
        "pairs": [{"tag": "curry", "with_tags": ["side"]}],
        "menu": [{"main": ["curry"], "side": ["rice"]}, {"main": ["cod"]}, {"main": ["cod"]}, {"main": ["curry"]}]}));
    let answer = Server::start("").post("/v1/check", body.to_string()).json();
    assert_eq!(
        answer["totals"],
        json!([{"amount": "fat", "sums": [20, 5, 5, 20], "percents": [22.5, 11.25, 11.25, 45.0]}])
    );
    let seam = "dish id \"curry\": cooked on day 1 at a gap of 1, but min_gap is 2 by default with courses in a cycle of 4 days";
    assert_eq!(answer["violations"][0]["detail"], seam);
    assert_eq!(
        answer["violations"].as_array().unwrap()[2..],
        [
            json!({"code": "below_quota", "pointer": "/quotas/0", "days": [4, 1],
                "detail": "quota \"fish\": days 4 to 1 of the next lap have 0 servings, but min_servings is 1 in any 2 days"}),
            json!({"code": "above_total", "pointer": "/totals/0", "days": [4, 4],
                "detail": "total \"fat\" times 9: day 4 has 45% of \"kcal\", but max is 30%"}),
            json!({"code": "missing_partner", "pointer": "/pairs/0", "days": [4, 4], "dish": 1,
                "detail": "dish id \"curry\": it has the tag \"curry\", but day 4 has nothing with \"side\""}),
        ]
    );
}

#[test]
fn a_conflict_names_the_rules_in_the_clients_words() {
    let server = Server::start("");
    let no_side = json!([{"days": [1, 2], "without_tags": ["side"]}]);
    for (fields, pointer, words) in [
        (json!({"days": 3, "cycle": true}), "/cycle", "cycle"),
        (
            json!({"day_rules": no_side, "pairs": [{"tag": "curry", "with_tags": ["side"]}]}),
            "/pairs/0",
            "pair \"curry\" (with \"side\")",
        ),
        (
            json!({"day_rules": no_side, "totals": [share()]}),
            "/totals/0",
            "total \"fat\" times 9 (at most 30% of \"kcal\" a day)",
        ),
        (
            json!({"quotas": [{"tag": "fish", "min_servings": 2, "in_any_days": 3}]}),
            "/quotas/0",
            "\"fish\" (at least 2 in any 3 days)",
        ),
    ] {
        let answer = server.post("/v1/solve", kitchen(fields).to_string()).json();
        assert!(answer["conflict"].as_array().unwrap().contains(&json!(pointer)), "{answer}");
        assert!(answer["detail"].as_str().unwrap().contains(words), "{answer}");
    }
}

#[test]
fn bad_input_is_refused_at_its_pointer() {
    let server = Server::start("");
    let with = |field: &str, value: Value| {
        let mut total = share();
        total[field] = value;
        json!({"totals": [total]})
    };
    let run = |days: u32| json!({"tag": "fish", "max_servings": 1, "in_any_days": days});
    let closed = json!([{"days": [2], "skip": true}]);
    let huge = json!([{"tags": ["main", "side"], "amounts": {"fat": 999_999.999, "kcal": 1}},
        {"tags": ["main"], "amounts": {"fat": 0.001, "kcal": 0.007}}]);
    let fine = json!({"amount": "fat", "percent_of": "kcal", "max": 33.333});
    for (fields, pointer, words) in [
        (
            json!({"quotas": [{"tag": "fish", "max_servings": 1, "per_days": 2, "in_any_days": 2}]}),
            "/quotas/0/in_any_days",
            "in place of per_days",
        ),
        (
            json!({"cycle": true, "day_rules": closed, "quotas": [run(4)]}),
            "/quotas/0/in_any_days",
            "only 3 open days",
        ),
        (json!({"quotas": [run(1101)]}), "/quotas/0/in_any_days", "from 1 to 1100"),
        (json!({"cycle": true, "history": [null]}), "/history", "cannot have history"),
        (json!({"cycle": true, "courses": null}), "/cycle", "needs courses"),
        (
            json!({"pairs": [{"tag": "curry", "with_tags": ["side"]}], "courses": null}),
            "/pairs",
            "needs courses",
        ),
        (
            json!({"pairs": [{"tag": "cury", "with_tags": ["side"]}]}),
            "/pairs/0/tag",
            "did you mean \"curry\"?",
        ),
        (
            json!({"pairs": [{"tag": "curry", "with_tags": ["side", "naan"]}]}),
            "/pairs/0/with_tags/1",
            "no dish has",
        ),
        (json!({"pairs": [{"tag": "curry", "with_tags": []}]}), "/pairs/0/with_tags", "is empty"),
        (with("soft", json!(true)), "/totals/0/soft", "cannot be soft"),
        (with("percent_of", json!(null)), "/totals/0/times", "needs percent_of"),
        (with("percent_of", json!("kcl")), "/totals/0/percent_of", "did you mean \"kcal\"?"),
        (with("percent_of", json!("cost")), "/totals/0/percent_of", "no dish has a cost"),
        (with("times", json!(0)), "/totals/0/times", "from 1 to 1000"),
        (
            json!({"totals": [share()], "dishes": [{"tags": ["main", "side"], "amounts": {"fat": 1}}, {"amounts": {"fat": 1, "kcal": 1}}]}),
            "/dishes/0/amounts",
            "no amount \"kcal\"",
        ),
        (json!({"totals": [fine], "dishes": huge}), "/totals/0/percent_of", "fewer decimals"),
        (json!({"within_percent": 101}), "/within_percent", "from 0 to 100"),
        (json!({"within_percent": "5"}), "/within_percent", "without quotes"),
        (json!({"changes_first": true}), "/changes_first", "needs \"fewest_changes\""),
    ] {
        let answer = server.post("/v1/solve", kitchen(fields).to_string()).json();
        assert_eq!(answer["errors"][0]["pointer"], pointer, "{answer}");
        assert!(answer["errors"][0]["detail"].as_str().unwrap().contains(words), "{answer}");
    }
}
