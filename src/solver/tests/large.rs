//! The menu at the limit on lists of real size, and what ends a solve before it.

use super::*;
use crate::support::large::LargeKitchen;
use crate::support::mixed::Kitchen;

/// About half a second.
const STEPS: u64 = 60_000_000;

#[test]
fn a_diets_week_of_equal_days_is_proved_as_one_day_is() {
    for_seeds(4, |rng| {
        let mut body = LargeKitchen::Diet.request(rng);
        let [week, day] = [7, 1].map(|days| {
            body["days"] = json!(days);
            match solve_json(Ways::ALL, &body, 5 * STEPS) {
                Ok(Outcome::Optimal(plan)) => plan.cost.thousandths(),
                other => panic!("{other:?}"),
            }
        });
        assert_eq!(week, 7 * day);
    });
}

#[test]
fn most_large_kitchens_come_within_a_percent_of_their_bound() {
    let mut near = 0;
    for_seeds(4, |rng| {
        for kitchen in [LargeKitchen::School, LargeKitchen::RuledSchool, LargeKitchen::CareHome] {
            let mut body = kitchen.request(rng);
            body["within_percent"] = json!(1);
            near += match solve_json(Ways::ALL, &body, 3 * STEPS).unwrap() {
                Outcome::Unproved(unproved) => u32::from(is_near_its_bound(&unproved)),
                outcome => u32::from(outcome.plan().is_some()),
            };
        }
    });
    assert!(near >= 9, "{near} of 12");
}

/// The first menu that keeps the rules is about a fifth short.
#[test]
fn a_large_kitchen_has_a_good_menu_after_the_first_round() {
    let mut good = 0;
    for_seeds(4, |rng| {
        for kitchen in [LargeKitchen::School, LargeKitchen::CareHome] {
            good += match solve_json(Ways::ALL, &kitchen.request(rng), STEPS / 3).unwrap() {
                Outcome::Unproved(it) => {
                    let [own, bound] =
                        [it.best_found.benefit, it.benefit_bound].map(|it| it.half_thousandths());
                    u32::from(100 * own >= 93 * bound)
                }
                outcome => u32::from(outcome.plan().is_some()),
            };
        }
    });
    assert!(good >= 7, "{good} of 8");
}

#[test]
fn a_draft_keeps_weekly_rules_a_budget_history_and_day_rules() {
    // No search of the whole plan but the tree, which is too large here to get a turn.
    const DRAFT: Ways = Ways(&[Master, LocalSearch]);
    let mut menus = 0;
    for_seeds(6, |rng| {
        let mut body = LargeKitchen::School.request(rng);
        body["days"] = json!(10);
        body["budget"] = json!(1900);
        for dish in body["dishes"].as_array_mut().unwrap().iter_mut().step_by(9) {
            dish["tags"].as_array_mut().unwrap().push(json!("fried"));
        }
        body["history"] = json!([{"grain": [1]}]);
        body["quotas"] =
            json!([{"tag": "fried", "min_servings": 2, "max_servings": 4, "per_days": 5}]);
        body["day_rules"] =
            json!([{"days": [3], "skip": true}, {"days": [5, 10], "without_tags": ["fried"]}]);
        body["totals"][3] = json!({"amount": "starch", "min": 5000, "max": 6500, "per_days": 5});
        menus += u32::from(menu_within(DRAFT, &body, STEPS).is_some());
    });
    assert!(menus >= 4, "{menus}");
}

#[test]
fn a_first_menu_needs_no_more_than_the_medium_lane() {
    let mut menus = 0;
    for_seeds(8, |rng| {
        for kitchen in LargeKitchen::ALL {
            let problem = problem(&kitchen.request(rng));
            let mut supervisor = |usage: Usage| usage.steps < 10_000_000 && usage.bytes <= 4 << 20;
            menus += u32::from(Solver::new(usize::MAX, &mut supervisor).solve(&problem).is_ok());
        }
    });
    assert!(menus >= 28, "{menus} of 32");
}

/// Only four soups have little enough salt, and the gap asks for five.
#[test]
fn a_conflict_within_a_few_days_is_found_whatever_the_aims() {
    for_seeds(3, |rng| {
        let mut body = LargeKitchen::School.request(rng);
        let mut mild = 0;
        for dish in body["dishes"].as_array_mut().unwrap() {
            let is_soup = dish["tags"][0] == "soup";
            mild += u32::from(is_soup);
            dish["amounts"]["salt"] = json!(if is_soup && mild > 4 { 9 } else { 1 });
        }
        body["totals"][0] = json!({"amount": "salt", "max": 12, "per_days": 1});
        assert!(matches!(solve_json(Ways::ALL, &body, 5 * STEPS), Err(None)));
    });
}

#[test]
fn an_edit_over_its_budget_gets_the_least_budget() {
    let dishes = [1, 2, 4, 9, 9].map(|it| json!({"cost": 999_999_990 + it}));
    let body = json!({"days": 10, "dishes": dishes, "budget": 9_999_999_973_u64, "previous": [2, 5],
        "fewest_changes": true, "totals": [{"amount": "cost", "min": 9_999_999_974_u64}]});
    let least = Money::from_thousandths(9_999_999_974_000);
    assert_eq!(
        solve_json(Ways::ALL, &body, STEPS).unwrap(),
        Outcome::Infeasible { minimum_budget: least }
    );
}

/// Every amount is a hundredth short of a half, so only one count of servings can meet the total.
#[test]
fn an_exact_total_of_amounts_that_almost_share_a_step_is_met() {
    for_seeds(10, |rng| {
        let amounts: Vec<u32> = (1..=9).map(|halves| 50 * halves - 1).collect();
        let total: u32 = (0..rng.u32(17..26)).map(|_| amounts[rng.usize(..9)]).sum();
        let dishes = Value::from_iter(
            amounts.iter().map(|it| json!({"tags": ["snack"], "amounts": {"salt": it}})),
        );
        let body = json!({"days": 15, "min_gap": 1, "dishes": dishes,
            "courses": [{"tag": "snack", "min_servings": 0, "max_servings": 3}],
            "totals": [{"amount": "salt", "max": 1100, "per_days": 1}, {"amount": "salt", "min": total, "max": total}]});
        assert!(matches!(solve_json(Ways::ALL, &body, STEPS), Ok(Outcome::Optimal(_))), "{body}");
    });
}

#[test]
fn a_menu_that_is_near_enough_ends_the_solve_at_the_same_step_every_time() {
    for_seeds(2, |rng| {
        let knapsack = generate::intractable(rng).json();
        for (mut body, percent) in [(LargeKitchen::School.request(rng), 30), (knapsack, 1)] {
            body["within_percent"] = json!(percent);
            let [first, again] =
                [1 << 30, 1 << 31].map(|steps| solve_json(Ways::ALL, &body, steps).unwrap());
            let Outcome::Unproved(it) = &first else { panic!("{first:?}") };
            let [own, bound] =
                [it.best_found.benefit, it.benefit_bound].map(|it| it.half_thousandths());
            assert!(first == again && own >= bound - bound / 100 * percent, "{own} of {bound}");
        }
    });
}

#[test]
fn a_menu_that_is_not_near_enough_at_the_first_look_is_searched_on() {
    let benefit = |body: &Value, steps: u64| match solve_json(Ways::ALL, body, steps) {
        Ok(Outcome::Optimal(plan) | Outcome::Unproved(Unproved { best_found: plan, .. })) => {
            Some(plan.benefit)
        }
        _ => None,
    };
    let mut later = 0;
    for_seeds(30, |rng| {
        let mut body = kitchen::tight_quotas((30, 24), 18, 0, rng).json();
        let best = benefit(&body, u64::MAX);
        body["within_percent"] = json!(0);
        assert_eq!(benefit(&body, u64::MAX), best, "{body}");
        later += u32::from(benefit(&body, 1_000_000) < best);
    });
    assert!(later > 0);
}

#[test]
fn a_budget_that_is_too_small_gets_a_range_that_holds_the_least() {
    let mut ranges = 0;
    for_seeds(20, |rng| {
        let mut body = Kitchen::School.request(1, rng);
        body["budget"] = json!(1);
        let Ok(Outcome::Infeasible { minimum_budget }) = solve_json(Ways::ALL, &body, STEPS) else {
            return;
        };
        let problem = problem(&body);
        for steps in [30_000, 100_000, 300_000] {
            let outcome = Solver::new(usize::MAX, &mut |usage| usage.steps < steps).solve(&problem);
            if let Err(Failure::Limit(Unfinished::OverBudget { least, cheapest_found, .. })) =
                outcome
            {
                assert!(problem.budget < least && least <= minimum_budget);
                assert!(cheapest_found.is_none_or(|cost| cost >= minimum_budget));
                ranges += 1;
            }
        }
    });
    assert!(ranges > 3, "{ranges}");
}

#[test]
fn a_menu_whose_benefit_is_proved_is_near_only_if_its_cost_is() {
    for_seeds(4, |rng| {
        let mut body = Kitchen::School.request(1, rng);
        body["dishes"].as_array_mut().unwrap().iter_mut().for_each(|it| it["benefit"] = json!(5));
        let best = solve_json(Ways::ALL, &body, u64::MAX).ok();
        body["within_percent"] = json!(0);
        assert_eq!(solve_json(Ways::ALL, &body, u64::MAX).ok(), best);
        body["within_percent"] = json!(2);
        if let Ok(Outcome::Unproved(it)) = solve_json(Ways::ALL, &body, u64::MAX) {
            let [own, least] = [it.best_found.cost, it.cost_bound.unwrap()].map(Money::thousandths);
            assert!(100 * least >= 98 * own, "{own} against {least}");
        }
    });
}
