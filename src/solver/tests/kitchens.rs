//! Kitchens under random mixes of rules get a menu at once, and a good one soon.

use super::*;
use crate::model::Undecided;
use crate::support::mixed::Kitchen;

const LOCAL_SEARCH_ALONE: Ways = Ways(&[Master, Intact, Sweep, Tree, Trays]);

/// How many requests have no answer after `steps`. Each seed draws one for each kind of kitchen.
pub(super) fn unanswered(
    seeds: u64,
    steps: u64,
    draw: impl Fn(Kitchen, &mut fastrand::Rng) -> Value,
) -> u32 {
    let mut late = 0;
    let mut menus = 0;
    for_seeds(seeds, |rng| {
        for kitchen in Kitchen::ALL {
            let outcome = solve_json(Ways::ALL, &draw(kitchen, rng), steps);
            late += u32::from(matches!(outcome, Err(Some(_))));
            menus += u64::from(outcome.is_ok_and(|it| it.plan().is_some()));
        }
    });
    assert!(menus >= 3 * seeds, "only {menus} of the kitchens have a menu");
    late
}

#[test]
fn nearly_every_month_has_a_menu_after_the_first_round() {
    let late = unanswered(25, 7_000_000, |kitchen, rng| kitchen.request(4, rng));
    assert!(late <= 5, "{late} of 100");
}

#[test]
fn the_local_search_alone_comes_near_the_best_week() {
    let mut shortfalls = Vec::new();
    for_seeds(10, |rng| {
        for kitchen in Kitchen::ALL {
            let mut body = kitchen.request(1, rng);
            body["fade_percent"] = json!(rng.bool().then_some(25));
            let Ok(Outcome::Optimal(best)) = solve_json(Ways::ALL, &body, 30_000_000) else {
                continue;
            };
            let found = menu_within(LOCAL_SEARCH_ALONE, &body, 6_000_000).unwrap();
            let [best, found] = [&best, &found].map(Worth::of);
            assert!(!found.beats(best));
            shortfalls.push(match best.gain {
                0 => 100 * (found.cost - best.cost) / best.cost,
                _ => 100 * (best.gain - found.gain) / best.gain,
            });
        }
    });
    let near = shortfalls.iter().filter(|&&percent| percent < 2).count();
    assert!(shortfalls.len() >= 25 && near * 10 >= shortfalls.len() * 8, "{shortfalls:?}");
}

#[test]
fn a_long_list_does_as_well_as_its_start() {
    for_seeds(2, |rng| {
        let dish = |index: usize| {
            let amounts = Value::from_iter(["a", "b", "c"].map(|name| (name, rng.u32(..1000))));
            json!({"benefit": rng.u32(..100), "tags": [format!("t{}", index % 3)], "amounts": amounts})
        };
        let dishes: Vec<Value> = (0..2400).map(dish).collect();
        let totals = ["a", "b", "c"]
            .map(|it| json!({"amount": it, "min": 1450, "max": 1550, "per_days": 1}));
        let courses = ["t0", "t1", "t2"].map(|tag| json!({"tag": tag}));
        let [short, long] = [240, 2400].map(|count| {
            let body = json!({"days": 60, "min_gap": 2, "courses": courses, "totals": totals, "dishes": dishes[..count]});
            menu_within(Ways::ALL, &body, 150_000_000).unwrap().benefit
        });
        assert!(long >= short, "{long} against {short}");
    });
}

/// Only the first two quotas conflict. No trial without the last one is decided.
#[test]
fn an_undecided_rule_does_not_keep_the_others_from_being_tried() {
    let quota = |min, max| json!({"tag": "a", "min_servings": min, "max_servings": max});
    let body = json!({"days": 3, "dishes": [{"tags": ["a"]}, {}], "quotas": [quota(2, 3), quota(0, 1), quota(1, 3), quota(0, 2)]});
    let problem = problem(&body);
    let conflict = problem.conflict(0, None, |eased, pass| match pass {
        1 => Err(Undecided::ForGood),
        _ if eased.rules.quotas[3].name.is_empty() => Err(Undecided::ForNow),
        _ => Ok(Solver::new(usize::MAX, &mut |_| true).solve(eased).is_ok()),
    });
    assert_eq!(
        conflict.to_string(),
        "no menu of 3 days meets these rules together: \"a\" (at least 2), \"a\" (at most 1), \"a\" (at most 2); \
         not every rule could be tried in time, so this list may hold more than is needed"
    );
}

#[test]
fn an_answer_with_no_menu_says_what_to_try() {
    let body = Kitchen::School.request(4, &mut fastrand::Rng::with_seed(0));
    let unfinished = solve_json(Ways::ALL, &body, 0).unwrap_err().unwrap();
    assert!(unfinished.to_string().ends_with("try more time, soft totals, or fewer rules"));
}
