//! A fade, the fewest changes, a sparing stretch and a seed, in every combination with the rules.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::support::mixed::Kitchen;
use crate::support::wishes::Wishes;

const STEPS: u64 = 1 << 30;

fn problem(body: &Value) -> Problem {
    read_solve(body.to_string().as_bytes()).unwrap().problem
}

#[test]
fn every_outcome_matches_trying_every_menu() {
    let mut seen = [0; 4];
    for_seeds(4000, |rng| {
        let wishes = Wishes::tiny(rng);
        let best = wishes.best();
        let body = wishes.json();
        for ways in [EACH_WAY[0], TRAYS_ALONE, Ways::ALL] {
            let plan = match solve_json(ways, &body, STEPS) {
                Ok(Outcome::Optimal(plan)) => plan,
                Ok(Outcome::Infeasible { .. }) | Err(None) if best.is_none() => continue,
                other => panic!("{other:?} for {body}"),
            };
            let servings =
                plan.days.iter().map(|it| (it.day as usize, it.course.into(), it.dish.number()));
            let menu = wishes.meals.menu(servings);
            let rank = wishes.rank(&menu).filter(|_| wishes.meals.keeps_rules(&menu, 0));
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
    assert!(seen.iter().all(|&count| count > 150), "{seen:?}");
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

#[test]
fn refusing_one_serving_of_a_year_of_three_meals_changes_a_handful() {
    let mut edits = 0;
    for_seeds(6, |rng| {
        let body = Kitchen::Home.request(52, rng);
        let Some(plan) = menu_within(Ways::ALL, &body, 20_000_000) else { return };
        let edit = refusing(&body, &plan, rng);
        let changes = menu_within(Ways::ALL, &edit, 30_000_000).unwrap().changes(&problem(&edit));
        assert!((Some(1)..=Some(5)).contains(&changes), "{changes:?}");
        edits += 1;
    });
    assert!(edits >= 4, "{edits}");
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
        if let Ok(Outcome::Unproved(it)) = solve_json(Ways(&[Part]), &edit, rng.u64(..1_500_000)) {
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
