//! Courses, in every combination with the other rules.

use super::*;
use crate::format::json::read_check;
use crate::support::courses::{Meals, Menu, days_json};

const STEPS: u64 = 1 << 30;

fn menu_of(meals: &Meals, plan: &Plan) -> Menu {
    meals.menu(plan.days.iter().map(|it| (it.day as usize, it.course.into(), it.dish.number())))
}

/// The best menus within the budget.
fn best_menus(meals: &Meals, stretch: u64) -> Vec<Menu> {
    let mut menus = meals.every_menu(stretch);
    menus.retain(|menu| meals.score(menu).cost <= meals.case.budget);
    let best = menus.iter().map(|menu| meals.score(menu)).max_by_key(Score::rank);
    menus.retain(|menu| Some(meals.score(menu)) == best);
    menus
}

#[test]
fn every_outcome_matches_trying_every_menu() {
    let mut seen = [0; 4];
    for_seeds(4000, |rng| {
        let meals = Meals::tiny(rng).as_it_holds(|_| true);
        let stretches = Vec::from_iter(0..if meals.is_soft { 100 } else { 0 });
        let stretch = stretches.partition_point(|&it| best_menus(&meals, it).is_empty()) as u64;
        let (best, body) = (best_menus(&meals, stretch), meals.json());
        let least =
            meals.every_menu(stretch).iter().map(|menu| meals.score(menu).cost * 1000).min();
        for ways in [EACH_WAY[0], TRAYS_ALONE, PARTS_FIRST, Ways::ALL] {
            seen[match solve_json(ways, &body, STEPS) {
                Ok(Outcome::Optimal(plan)) => {
                    assert!(best.contains(&menu_of(&meals, &plan)), "{plan:?} for {body}");
                    assert_eq!(plan.benefit.half_thousandths(), meals.score(&best[0]).halves);
                    assert_eq!(plan.stretch, meals.is_soft.then_some(stretch as u8), "{body}");
                    usize::from(stretch > 0)
                }
                Ok(Outcome::Infeasible { minimum_budget }) if best.is_empty() => {
                    assert_eq!(Some(minimum_budget.thousandths()), least, "{body}");
                    2
                }
                Err(None) if least.is_none() => 3,
                other => panic!("{other:?} for {body}"),
            }] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

#[test]
fn the_review_finds_fault_with_just_the_menus_that_break_a_rule() {
    let mut seen = [0; 2];
    for_seeds(4000, |rng| {
        let meals = Meals::tiny(rng);
        let (trays, mut body) = (meals.trays(rng.usize(..2)), meals.json());
        let mut any = || trays[rng.usize(..trays.len())].clone();
        let mut menu = meals
            .every_menu(0)
            .pop()
            .unwrap_or_else(|| (0..meals.case.days).map(|_| any()).collect());
        if body.to_string().len().is_multiple_of(2) {
            menu[0] = any();
        }
        body["menu"] = days_json(&menu);
        let (request, plan) = read_check(body.to_string().as_bytes()).unwrap();
        let is_kept = meals.keeps_rules(&menu, 0) && meals.score(&menu).cost <= meals.case.budget;
        assert_eq!(plan.violations(&request.problem).is_empty(), is_kept, "{body}");
        seen[usize::from(is_kept)] += 1;
    });
    assert!(seen.iter().all(|&count| count > 400), "{seen:?}");
}

#[test]
fn a_previous_menu_keeps_its_servings_in_any_order_within_their_course() {
    let mut sums = [0; 2];
    for_seeds(2500, |rng| {
        let meals = Meals::tiny(rng).hardened().as_it_holds(|_| true);
        let (best, mut body) = (best_menus(&meals, 0), meals.json());
        let Some(mut previous) = rng.choice(&best).cloned() else { return };
        let is_edited = rng.bool();
        if is_edited {
            previous[0] = rng.choice(meals.trays(0)).unwrap();
        }
        previous.iter_mut().flatten().for_each(|dishes| rng.shuffle(dishes));
        body["previous"] = days_json(&previous);
        let Ok(Outcome::Optimal(plan)) = solve_json(Ways::ALL, &body, STEPS) else {
            panic!("{body}")
        };
        let kept = |menu: &Menu| {
            let pairs = menu.iter().flatten().zip(previous.iter().flatten());
            pairs.map(|(new, old)| new.iter().filter(|it| old.contains(it)).count()).sum::<usize>()
        };
        let (menu, most) = (menu_of(&meals, &plan), best.iter().map(kept).max().unwrap());
        assert!(best.contains(&menu) && (is_edited || kept(&menu) == most), "{body}");
        sums = [sums[0] + kept(&menu), sums[1] + most];
    });
    assert!(sums[0] > sums[1] * 98 / 100, "{sums:?}");
}

/// Each course is its count of dishes, and its least and most servings.
fn kitchen(days: u32, courses: &[(u32, u32, u32)], rng: &mut fastrand::Rng) -> Value {
    let (mut dishes, mut list) = (Vec::new(), Vec::new());
    for (index, &(count, min, max)) in courses.iter().enumerate() {
        let tag = format!("t{index}");
        let dish = |_| json!({"cost": rng.u32(100..500), "benefit": rng.u32(1..10), "tags": [tag], "amounts": {"kcal": rng.u32(50..400)}});
        dishes.extend((0..count).map(dish));
        list.push(json!({"tag": tag, "min_servings": min, "max_servings": max}));
    }
    json!({"days": days, "budget": days * 1000, "min_gap": 4, "courses": list, "dishes": dishes})
}

#[test]
fn a_year_of_three_meals_and_a_month_of_six_places_are_planned() {
    for_seeds(2, |rng| {
        let mut month = kitchen(22, &[(20, 1, 1), (20, 1, 3), (8, 0, 1), (8, 0, 1)], rng);
        month["totals"] = json!([{"amount": "kcal", "min": 700, "max": 850, "per_days": 1}]);
        for body in [kitchen(365, &[(12, 1, 1); 3], rng), month] {
            let (benefit, bound) = match solve_json(Ways::ALL, &body, 100_000_000) {
                Ok(Outcome::Optimal(plan)) => (plan.benefit, plan.benefit),
                Ok(Outcome::Unproved(it)) => (it.best_found.benefit, it.benefit_bound),
                other => panic!("{other:?} for {body}"),
            };
            assert!(
                benefit.half_thousandths() >= bound.half_thousandths() * 95 / 100,
                "{benefit} of {bound}"
            );
        }
    });
}
