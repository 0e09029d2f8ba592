//! `POST /v1/check` under soft totals, at the limit, and with many violations.

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::{generate, with};
use crate::surprises::solve;

fn check(server: &Server, body: &Value) -> Value {
    server.post("/v1/check", body.to_string()).json()
}

#[test]
fn a_menu_is_ranked_as_a_solve_would_rank_it() {
    let server = Server::start("");
    let dishes = [(1, 110), (9, 150), (9, 201)]
        .map(|(benefit, salt)| json!({"benefit": benefit, "amounts": {"salt": salt}}));
    let body = json!({"days": 1, "dishes": dishes, "totals": [{"amount": "salt", "max": 100, "soft": true}]});
    for (dish, verdict) in [(1, "optimal"), (2, "suboptimal"), (3, "infeasible")] {
        let review = check(&server, &with(body.clone(), json!({"menu": [dish]})));
        assert_eq!(
            (&review["verdict"], &review["violations"][0]["soft"]),
            (&json!(verdict), &json!(true))
        );
        assert_eq!(review["best"], json!({"benefit": 1, "total_cost": 0, "stretch_percent": 10}));
    }
    assert_eq!(
        check(&server, &with(body, json!({"menu": [2], "compare": false})))["verdict"],
        "feasible"
    );
}

#[test]
fn the_limit_is_no_error() {
    let server = Server::start("");
    let body = with(
        generate::intractable(&mut fastrand::Rng::with_seed(0)).json(),
        json!({"within_percent": 100}),
    );
    let found = solve(&server, &body);
    let menu =
        Value::from_iter(found["menu"].as_array().unwrap().iter().map(|it| it["dish"].clone()));
    let review = check(&server, &with(body.clone(), json!({"menu": menu})));
    assert!(
        review["verdict"] == "feasible" && review.get("best").is_none(),
        "{}",
        review["verdict"]
    );

    let mut cheapest = Vec::from_iter(body["dishes"].as_array().unwrap().iter().zip(1..));
    cheapest.sort_by(|a, b| a.0["cost"].as_f64().partial_cmp(&b.0["cost"].as_f64()).unwrap());
    let menu = Vec::from_iter(
        cheapest.iter().map(|it| it.1).take(found["menu"].as_array().unwrap().len()),
    );
    let review = check(
        &server,
        &with(body, json!({"menu": menu, "within_percent": null, "time_limit_ms": 200})),
    );
    assert!(
        review["verdict"] == "suboptimal" && review.get("best").is_none(),
        "{}",
        review["verdict"]
    );
}

/// Each of 600 days misses a soft total, and two quotas.
fn hopeless() -> Value {
    let quota = json!({"tag": "greens", "min_servings": 1, "per_days": 1});
    let dishes = json!([{"amounts": {"salt": 3}}, {"tags": ["greens"], "amounts": {"salt": 0}}]);
    json!({"days": 600, "compare": false, "dishes": dishes, "menu": vec![1; 600], "quotas": [quota, quota],
        "totals": [{"amount": "salt", "max": 2, "per_days": 1, "soft": true}]})
}

#[test]
fn a_thousand_violations_are_listed_with_the_hard_ones_first() {
    let review = check(&Server::start(""), &hopeless());
    let listed = review["violations"].as_array().unwrap();
    assert_eq!((listed.len(), &review["more_violations"]), (1_000, &json!(800)));
    assert!(listed.iter().all(|it| it["code"] == "below_quota"));
}
