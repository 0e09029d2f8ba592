//! A fade, the fewest changes, a sparing stretch and a seed, in every combination with the rules.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::support::mixed::Kitchen;
use crate::support::wishes::Wishes;

const STEPS: u64 = 1 << 30;

#[test]
fn every_outcome_matches_trying_every_menu() {
    assert_every_outcome(Wishes::tiny, [3700, 280, 400, 400]);
}

/// The `floors` are for the plans with a menu, with a spared bound, with several changes and with a fade.
/// Every search must prove every plan.
pub(super) fn assert_every_outcome(draw: fn(&mut fastrand::Rng) -> Wishes, floors: [u32; 4]) {
    let mut seen = [0; 4];
    for_seeds(2000, |rng| {
        let wishes = draw(rng).as_it_holds();
        let best = wishes.best();
        let body = wishes.json();
        for ways in [EACH_WAY[0], TRAYS_ALONE, PARTS_FIRST, UNTUNED, Ways::ALL] {
            let plan = match solve_json(ways, &body, STEPS) {
                Ok(Outcome::Optimal(plan)) => plan,
                Ok(Outcome::Infeasible { .. }) | Err(None) if best.is_none() => continue,
                other => panic!("{other:?} for {body}"),
            };
            let servings =
                plan.days.iter().map(|it| (it.day as usize, it.course.into(), it.dish.number()));
            let menu = wishes.meals.menu(servings);
            assert!(wishes.meals.keeps_rules(&menu, 0), "{menu:?} for {body}");
            let rank = wishes.rank(&menu);
            assert_eq!(rank, best, "{menu:?} for {body}");
            let rank = rank.unwrap();
            assert_eq!(plan.benefit.half_thousandths() as i64, -rank.loss, "{body}");
            assert_eq!(plan.stretch.map(u64::from), rank.stretches.first().copied(), "{body}");
            assert_eq!(plan.changes(&problem(&body)).map(|it| it as usize), rank.changes, "{body}");
            let is_spared = rank.stretches.first() > Some(&0) && rank.stretches.contains(&0);
            let kinds = [true, is_spared, rank.changes > Some(1), rank.loss % 1000 != 0];
            seen.iter_mut().zip(kinds).for_each(|(count, it)| *count += u32::from(it));
        }
    });
    assert!(seen.iter().zip(floors).all(|(&count, floor)| count >= floor), "{seen:?}");
}

#[test]
fn a_faded_serving_is_rounded_down_and_history_counts() {
    let body =
        json!({"days": 4, "fade_percent": 33, "history": [1], "dishes": [{"benefit": 0.01}]});
    let plan = menu_within(Ways::ALL, &body, STEPS).unwrap();
    let earned = Vec::from_iter(plan.days.iter().map(|day| day.benefit.to_string()));
    assert_eq!(earned, ["0.006", "0.003", "0", "0"]);
}

#[test]
fn without_ratings_a_fade_gives_the_cheapest_of_the_most_varied_menus() {
    let dishes = [1, 2, 3, 9].map(|cost| json!({"cost": cost}));
    let body = json!({"days": 4, "budget": 9, "fade_percent": 50, "dishes": dishes});
    let plan = menu_within(Ways::ALL, &body, STEPS).unwrap();
    assert_eq!(format!("{} for {}", plan.benefit, plan.cost), "3.5 for 7");
}

#[test]
fn seeds_pick_other_dishes_among_equal_ones() {
    let dishes = vec![json!({"cost": 2, "benefit": 3}); 20];
    for rule in [json!(null), json!(50)] {
        for_seeds(300, |rng| {
            let menu = |seed: u32| {
                let body = json!({"days": 7, "dishes": dishes, "seed": seed, "fade_percent": rule});
                numbers(&menu_within(Ways::ALL, &body, STEPS).unwrap())
            };
            let first = rng.u32(..u32::MAX - 10);
            let sets =
                BTreeSet::from_iter((first..first + 10).map(|it| BTreeSet::from_iter(menu(it))));
            assert!(sets.len() >= 8 && menu(first) == menu(first), "{sets:?}");
        });
    }
}

/// The request again, with one serving of `plan` refused on its day.
pub(super) fn refusing(body: &Value, plan: &Plan, rng: &mut fastrand::Rng) -> Value {
    let mut days = vec![BTreeMap::<&str, Vec<u32>>::new(); body["days"].as_u64().unwrap() as usize];
    for it in &plan.days {
        let course = body["courses"][usize::from(it.course)]["tag"].as_str().unwrap();
        days[it.day as usize].entry(course).or_default().push(it.dish.number());
    }
    let refused = rng.choice(&plan.days).unwrap();
    let rule = json!({"days": [refused.day + 1], "without_dishes": [refused.dish.number()]});
    let mut edit = body.clone();
    edit["day_rules"].as_array_mut().unwrap().push(rule);
    edit["previous"] = json!(days);
    edit["fewest_changes"] = json!(true);
    edit
}

/// Plans each drawn request within `steps`, and refuses one serving. No more than `most` servings may change.
fn assert_small_edits(
    draw: fn(&mut fastrand::Rng) -> Value,
    steps: u64,
    changes_first: bool,
    most: u32,
) {
    let mut edits = 0;
    for_seeds(6, |rng| {
        let body = draw(rng);
        let Some(plan) = menu_within(Ways::ALL, &body, steps) else { return };
        let mut edit = refusing(&body, &plan, rng);
        edit["changes_first"] = json!(changes_first);
        let changes = menu_within(Ways::ALL, &edit, 30_000_000).unwrap().changes(&problem(&edit));
        assert!((Some(1)..=Some(most)).contains(&changes), "{changes:?}");
        edits += 1;
    });
    assert!(edits >= 4, "{edits}");
}

#[test]
fn refusing_one_serving_of_a_year_of_three_meals_changes_a_handful() {
    assert_small_edits(|rng| Kitchen::Home.request(52, rng), 20_000_000, false, 5);
}

#[test]
fn an_edit_that_is_cut_short_bounds_the_menus_with_no_more_changes() {
    let mut unproved = 0;
    for_seeds(60, |rng| {
        let body = Kitchen::School.request(1, rng);
        let Some(plan) = menu_within(Ways::ALL, &body, 5_000_000) else { return };
        let edit = refusing(&body, &plan, rng);
        let Ok(Outcome::Optimal(best)) = solve_json(Ways::ALL, &edit, STEPS) else { return };
        // Without the part, which would prove most of them with its first menu.
        if let Ok(Outcome::Unproved(it)) = solve_json(Ways(&[Intact]), &edit, rng.u64(..1_500_000))
        {
            let [own, least] = [&it.best_found, &best].map(|plan| plan.changes(&problem(&edit)));
            assert!(own == least || own > least && it.may_keep_more, "{edit}");
            assert!(best.benefit <= it.benefit_bound, "{edit}");
            unproved += 1;
        }
    });
    assert!(unproved > 20, "{unproved}");
}

#[test]
fn a_conflict_names_the_rules_on_dishes_and_servings() {
    let body = json!({"days": 1, "courses": [{"tag": "sweet", "min_servings": 0}], "dishes": [{"tags": ["sweet"]}],
        "day_rules": [{"days": [1], "without_dishes": [1]}, {"days": [1], "course": "sweet", "min_servings": 1}]});
    let failure = Solver::new(usize::MAX, &mut |_| true).solve(&problem(&body)).unwrap_err();
    assert_eq!(
        NoMenu::from(failure).to_string(),
        "no menu of 1 day meets these rules together: /day_rules/0 (day 1: without dish 1), \
         /day_rules/1 (day 1: course \"sweet\", min_servings 1)"
    );
}

/// The sets of dishes that ten neighbouring seeds give.
fn sets_by_seed(mut body: Value, rng: &mut fastrand::Rng) -> Vec<BTreeSet<u32>> {
    let first = rng.u32(..u32::MAX - 10);
    let set = |seed: u32| {
        body["seed"] = json!(seed);
        BTreeSet::from_iter(numbers(&menu_within(Ways::ALL, &body, STEPS).unwrap()))
    };
    (first..first + 10).map(set).collect()
}

#[test]
fn seeds_pick_other_dishes_at_a_stretch_too() {
    let total = json!({"amount": "salt", "max": 2, "per_days": 1, "soft": true});
    let body =
        json!({"days": 6, "totals": [total], "dishes": vec![json!({"amounts": {"salt": 3}}); 24]});
    for_seeds(20, |rng| assert!(BTreeSet::from_iter(sets_by_seed(body.clone(), rng)).len() >= 8));
}

#[test]
fn seeds_pick_dishes_on_both_sides_of_a_quota() {
    let dishes =
        Value::from_iter((0..16).map(|it| json!({"tags": [if it < 8 { "fried" } else { "raw" }]})));
    for per_days in [None, Some(4)] {
        let quota = json!({"tag": "fried", "max_servings": 3, "per_days": per_days});
        let body = json!({"days": 8, "min_gap": 8, "quotas": [quota], "dishes": dishes});
        for_seeds(20, |rng| {
            let sets = sets_by_seed(body.clone(), rng);
            assert!(sets.iter().filter(|set| set.range(..=8).count() > 0).count() >= 8, "{sets:?}");
        });
    }
}

/// Soft daily totals that no day of the kitchen keeps by chance.
fn with_tight_targets(mut body: Value) -> Value {
    let daily = |amount: &str, side: &str, bound: u32| json!({"amount": amount, side: bound, "per_days": 1, "soft": true});
    body["totals"] = json!([daily("protein", "min", 48), daily("salt", "max", 900)]);
    body["stretch"] = json!("where_needed");
    body
}

#[test]
fn with_the_changes_first_a_refusal_under_soft_totals_changes_little() {
    assert_small_edits(
        |rng| with_tight_targets(Kitchen::School.request(4, rng)),
        30_000_000,
        true,
        3,
    );
}

#[test]
fn the_end_of_the_time_goes_to_the_real_aims() {
    let mut unproved = 0;
    for_seeds(10, |rng| {
        let mut body = with_tight_targets(Kitchen::School.request(4, rng));
        body["dishes"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|it| it["benefit"] = json!(rng.u32(1..10)));
        let problem = problem(&body);
        let benefit = |reserve_steps: u64| {
            let mut supervisor = |it: Usage| {
                it.steps < 12_000_000 + if it.reserve == Reserve::Aims { 0 } else { reserve_steps }
            };
            match Solver::new(usize::MAX, &mut supervisor).solve(&problem) {
                Ok(Outcome::Unproved(it)) => Some(it.best_found.benefit),
                _ => None,
            }
        };
        let (plain, polished) = (benefit(0), benefit(8_000_000));
        unproved += u32::from(plain.is_some() && polished > plain);
    });
    assert!(unproved >= 3, "{unproved}");
}
