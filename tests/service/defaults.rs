//! What a request gets that says little.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::large::LargeKitchen;
use crate::support::with;
use crate::surprises::{solve, warnings};

/// One course of dishes with these ratings, whose ids are their positions.
fn dinners(days: u32, ratings: impl IntoIterator<Item = u32>) -> Value {
    let dish =
        |(benefit, id): (u32, u32)| json!({"id": id, "benefit": benefit, "tags": ["dinner"]});
    let dishes = Value::from_iter(ratings.into_iter().zip(1..).map(dish));
    json!({"days": days, "courses": [{"tag": "dinner"}], "dishes": dishes})
}

/// By the dish's position.
fn servings(answer: &Value) -> BTreeMap<u64, u32> {
    let mut servings = BTreeMap::new();
    for serving in answer["menu"].as_array().unwrap() {
        *servings.entry(serving["dish"].as_u64().unwrap()).or_default() += 1;
    }
    servings
}

#[test]
fn courses_fade_unless_a_gap_or_a_fade_is_stated() {
    let server = Server::start("");
    let body = dinners(6, [10, 10, 9, 9, 8, 8, 1]);
    let answer = solve(&server, &body);
    assert_eq!((&answer["benefit"], servings(&answer).len()), (&json!(54), 6));
    for stated in [
        json!({"min_gap": 2}),
        json!({"fade_percent": 0}),
        json!({"courses": [{"tag": "dinner", "min_gap": 2}]}),
    ] {
        assert_eq!(solve(&server, &with(body.clone(), stated))["benefit"], 60);
    }
}

#[test]
fn the_only_dish_of_a_course_comes_every_day_and_fades_slowly() {
    // Seven rounds give a fade of 10.
    let answer = solve(&Server::start(""), &dinners(7, [10]));
    assert_eq!((&answer["status"], &answer["benefit"]), (&json!("optimal"), &json!(49)));
}

#[test]
fn over_a_year_the_favourites_come_most_often_and_most_of_the_list_is_used() {
    let server = Server::start("");
    for (days, plans) in [(30, 12), (7, 52)] {
        let body = dinners(days, (0..35).map(|it| 10 - it / 5));
        let mut history = Vec::new();
        let mut year = [0; 35];
        for _ in 0..plans {
            let answer = solve(&server, &with(body.clone(), json!({"history": history})));
            history.extend(answer["by_day"].as_array().unwrap().iter().cloned());
            servings(&answer).iter().for_each(|(&dish, count)| year[dish as usize - 1] += count);
        }
        let by_rating = Vec::from_iter(year.chunks(5).map(|it| it.iter().sum::<u32>()));
        assert!(by_rating.is_sorted_by(|a, b| a >= b) && by_rating[0] > by_rating[2], "{year:?}");
        assert!(year.iter().filter(|&&it| it > 0).count() >= 25, "{year:?}");
    }
}

#[test]
fn without_ratings_an_optional_place_is_filled_only_where_a_rule_needs_it() {
    let dishes = ["main", "main", "sweet"].map(|tag| json!({"cost": 1, "tags": [tag]}));
    let body = json!({"days": 3, "dishes": dishes, "courses": [{"tag": "main"}, {"tag": "sweet", "min_servings": 0}],
        "day_rules": [{"days": [1], "skip": true}, {"days": [3], "course": "sweet", "min_servings": 1}]});
    let answer = solve(&Server::start(""), &body);
    assert_eq!([&answer["benefit"], &answer["total_cost"]], [4, 3]);
}

#[test]
fn no_dish_comes_twice_while_an_equal_one_could_take_its_place() {
    let server = Server::start("");
    let dishes =
        Value::from_iter((0..20).map(|it| json!({"tags": [if it < 6 { "lamb" } else { "veg" }]})));
    for quota in [json!({"tag": "lamb", "min_gap": 3}), json!({"tag": "lamb", "min_servings": 1})] {
        let answer =
            solve(&server, &json!({"days": 20, "min_gap": 4, "dishes": dishes, "quotas": [quota]}));
        assert_eq!(servings(&answer).len(), 20, "{quota}");
    }
}

#[test]
fn a_week_with_a_holiday_keeps_its_quota_unless_that_conflicts() {
    let server = Server::start("");
    let dishes = json!([{"cost": 4, "tags": ["main", "fish"]}, {"cost": 1, "tags": ["main"]}]);
    let body = |rules: Value| {
        json!({"days": 5, "min_gap": 1, "courses": [{"tag": "main"}], "dishes": dishes, "day_rules": rules,
            "quotas": [{"tag": "fish", "min_servings": 1, "per_days": 5}]})
    };
    let holiday = json!({"days": [5], "skip": true});
    let kept = solve(&server, &body(json!([holiday])));
    assert!(kept["total_cost"] == 7 && kept.get("violations").is_none(), "{kept}");
    let missed =
        solve(&server, &body(json!([holiday, {"days": [1, 2, 3, 4], "without_tags": ["fish"]}])));
    assert_eq!(
        (&missed["total_cost"], &missed["violations"][0]["code"]),
        (&json!(4), &json!("below_quota"))
    );
}

#[test]
fn a_stretch_that_one_total_needs_buys_nothing_from_another() {
    let dishes = [(2, 4), (1, 5)]
        .map(|(cost, sugar)| json!({"cost": cost, "amounts": {"iron": 1, "sugar": sugar}}));
    let totals = json!([{"amount": "iron", "min": 2, "soft": true}, {"amount": "sugar", "max": 4, "soft": true}]);
    let body = json!({"days": 1, "dishes": dishes, "totals": totals});
    let server = Server::start("");
    assert_eq!(solve(&server, &body)["total_cost"], 2);
    assert_eq!(solve(&server, &with(body, json!({"stretch": "everywhere"})))["total_cost"], 1);
}

#[test]
fn a_dish_that_has_left_the_list_was_a_serving_all_the_same() {
    let server = Server::start("");
    let dishes = json!([{"id": "trout", "benefit": 1, "tags": ["m", "fish"]}, {"id": "stew", "benefit": 5, "tags": ["m"]}]);
    let body = json!({"days": 1, "min_gap": 1, "courses": [{"tag": "m"}], "dishes": dishes});
    let later = json!({"history": [{"m": ["trout"]}, {"m": ["stews"]}, {"m": ["stews"]}],
        "quotas": [{"tag": "fish", "min_servings": 1, "in_any_days": 3}]});
    let answer = solve(&server, &with(body.clone(), later));
    assert_eq!(answer["menu"][0]["id"], "trout");
    assert_eq!(warnings(&answer), ["unknown_dish /history/1"]);
    assert!(answer["warnings"][0]["detail"].as_str().unwrap().ends_with("did you mean \"stew\"?"));
    let edit = json!({"previous": [{"m": ["flan", "stew"]}], "fewest_changes": true,
        "courses": [{"tag": "m", "max_servings": 2}]});
    assert_eq!(solve(&server, &with(body, edit))["changes"], 1);
}

#[test]
fn a_factor_may_have_two_decimals() {
    let server = Server::start("");
    let body = |times: f64| {
        json!({"days": 1, "dishes": [{"amounts": {"starch": 80, "kcal": 600}}],
            "totals": [{"amount": "starch", "times": times, "percent_of": "kcal", "min": 50}]})
    };
    assert_eq!(solve(&server, &body(3.75))["totals"][0]["percents"], json!([50.0]));
    assert_eq!(solve(&server, &body(3.74))["conflict"], json!(["/totals/0"]));
    assert_eq!(solve(&server, &body(3.755))["errors"][0]["pointer"], "/totals/0/times");
}

#[test]
fn a_large_kitchen_ends_near_its_bound_with_the_same_answer_each_time() {
    let server = Server::start("--solve-timeout-ms 600000");
    let body = LargeKitchen::CareHome.request(&mut fastrand::Rng::with_seed(0));
    let answer = solve(&server, &body);
    let [own, bound] = ["benefit", "benefit_bound"].map(|it| answer[it].as_f64().unwrap());
    assert!(answer["status"] == "feasible" && own >= 0.99 * bound, "{own} of {bound}");
    assert_eq!(solve(&server, &body), answer);
    assert_eq!(server.metric("menu_solves_total{outcome=\"near_enough\"}"), 2);
}
