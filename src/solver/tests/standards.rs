//! Runs of days, a cycle, shares and pairs.

use super::*;
use crate::format::json::read_check;
use crate::support::courses::days_json;
use crate::support::wishes::Wishes;

#[test]
fn every_outcome_matches_trying_every_menu() {
    wishes::assert_every_outcome(Wishes::tiny_to_standards, [2600, 190, 280, 270]);
}

#[test]
fn the_review_finds_fault_with_just_the_menus_that_break_a_rule() {
    let mut seen = [0; 2];
    for_seeds(4000, |rng| {
        let wishes = Wishes::tiny_to_standards(rng);
        let Some(menu) = rng.choice(wishes.meals.every_menu(0)) else { return };
        let mut body = wishes.json();
        let fields = body.as_object_mut().unwrap();
        fields.retain(|it, _| {
            !["previous", "fewest_changes", "changes_first", "seed", "stretch"].contains(&&**it)
        });
        body["menu"] = if body["courses"].is_null() {
            json!(menu.concat().concat())
        } else {
            days_json(&menu)
        };
        let (request, plan) = read_check(body.to_string().as_bytes()).unwrap();
        let is_kept =
            wishes.rank(&menu).is_some_and(|rank| rank.stretches.iter().all(|&it| it == 0));
        assert_eq!(plan.violations(&request.problem).is_empty(), is_kept, "{body}");
        seen[usize::from(is_kept)] += 1;
    });
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

fn benefit(body: &Value) -> String {
    benefit_by(Ways::ALL, body)
}

fn benefit_by(ways: Ways, body: &Value) -> String {
    let Ok(Outcome::Optimal(plan)) = solve_json(ways, body, 1 << 30) else { panic!("{body}") };
    plan.benefit.to_string()
}

/// Without the seam they would take turns for all five days.
#[test]
fn two_equal_dishes_cannot_share_an_odd_cycle() {
    let dishes = [5, 5, 1].map(|benefit| json!({"benefit": benefit, "tags": ["main"]}));
    let mut body = json!({"days": 5, "min_gap": 2, "courses": [{"tag": "main"}], "dishes": dishes});
    assert_eq!(benefit(&body), "25");
    body["cycle"] = json!(true);
    assert_eq!(benefit(&body), "21");
}

/// Taking turns would give one of them both the last day and the first.
#[test]
fn two_equal_dishes_keep_their_gap_across_the_seam() {
    let dishes = json!([{"benefit": 5, "tags": ["main"]}, {"benefit": 5, "tags": ["main"]}]);
    let body = json!({"days": 6, "min_gap": 2, "cycle": true, "courses": [{"tag": "main"}], "dishes": dishes,
        "day_rules": [{"days": [2, 4, 5], "course": "main", "skip": true}]});
    assert_eq!([Ways::ALL, EACH_WAY[0]].map(|ways| benefit_by(ways, &body)), ["15"; 2]);
}

#[test]
fn a_run_passes_over_a_closed_day_of_the_history_and_counts_one_that_is_null() {
    let dishes =
        json!([{"benefit": 9, "tags": ["main", "fried"]}, {"benefit": 1, "tags": ["main"]}]);
    let body = |yesterday: Value| {
        json!({"days": 1, "min_gap": 1, "courses": [{"tag": "main"}], "dishes": dishes,
        "history": [{"main": [1]}, yesterday], "quotas": [{"tag": "fried", "max_servings": 1, "in_any_days": 2}]})
    };
    assert_eq!([json!({}), json!(null)].map(|it| benefit(&body(it))), ["1", "9"]);
}

#[test]
fn nearly_every_month_to_a_standard_has_a_menu_after_the_first_round() {
    let late = kitchens::unanswered(10, 15_000_000, |kitchen, rng| kitchen.to_standard(4, rng));
    assert!(late <= 4, "{late} of 40");
}

#[test]
fn a_day_may_have_24_servings_under_128_quotas() {
    let dishes = Value::from_iter(
        (0..128).map(|it| json!({"benefit": it, "tags": ["any", it.to_string()]})),
    );
    let quota = |it: u32| json!({"tag": it.to_string(), "max_servings": u32::from(it < 126)});
    let mut body =
        json!({"days": 24, "dishes": dishes, "quotas": Value::from_iter((0..128).map(quota))});
    let best = (102..126).sum::<u32>().to_string();
    assert_eq!(benefit(&body), best);
    body["days"] = json!(1);
    body["courses"] = json!([{"tag": "any", "max_servings": 24}]);
    assert_eq!(benefit(&body), best);
}

/// The `body` of a plan with courses, with only those rules of its lists that are `named`.
fn with_only(body: &Value, named: &[String], keeps_days: bool) -> Value {
    let mut body = body.clone();
    for list in ["quotas", "totals", "pairs", "day_rules"] {
        let Some(rules) = body[list].as_array_mut() else { continue };
        let mut pointers = (0..).map(|index| format!("/{list}/{index}"));
        rules.retain(|rule| {
            named.contains(&pointers.next().unwrap()) || keeps_days && rule["skip"] == true
        });
    }
    if !keeps_days && !named.contains(&"/history".to_owned()) {
        body["history"].take();
    }
    for field in ["budget", "previous", "fewest_changes", "changes_first", "stretch"] {
        body[field].take();
    }
    body
}

/// The history and the skips decide which days a run or a block has, so less of them is no relaxation.
/// The solver that judges here is held against every menu by the first test of this file.
#[test]
fn the_rules_of_a_conflict_have_no_menu_with_or_without_the_history_and_skips_that_it_leaves_out() {
    let mut conflicts = 0;
    for_seeds(2000, |rng| {
        let body = Wishes::tiny_to_standards(rng).json();
        let Err(error) = crate::solve_json(&body.to_string(), Limits::default()) else { return };
        let error: Value = serde_json::from_str(&error).unwrap();
        let named: Vec<String> = serde_json::from_value(error["conflict"].clone()).unwrap();
        for keeps_days in [true, false] {
            let alone = with_only(&body, &named, keeps_days);
            assert!(
                matches!(solve_json(EACH_WAY[0], &alone, 1 << 30), Err(None)),
                "{error} for {body}"
            );
        }
        conflicts += 1;
    });
    assert!(conflicts > 700, "{conflicts}");
}

/// Without the history the quota alone would conflict, since the plan is too short for its run.
#[test]
fn a_quota_that_the_history_makes_possible_is_not_blamed_alone() {
    let dishes =
        json!([{"tags": ["m", "raw"], "amounts": {"g": 2}}, {"tags": ["m"], "amounts": {"g": 1}}]);
    let body = json!({"days": 2, "min_gap": 1, "courses": [{"tag": "m"}], "dishes": dishes, "history": [{"m": [2]}],
        "quotas": [{"tag": "raw", "min_servings": 4, "in_any_days": 3}], "totals": [{"amount": "g", "max": 3}]});
    let error = crate::solve_json(&body.to_string(), Limits::default()).unwrap_err();
    assert!(error.contains(r#""conflict":["/quotas/0","/totals/0"]"#), "{error}");
}
