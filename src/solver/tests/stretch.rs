//! Soft totals without courses, and at the limit.

use super::*;
use crate::support::case::Total;
use crate::support::household::Household;

fn soft(case: &Case) -> Value {
    let mut body = case.json();
    body["totals"].as_array_mut().unwrap().iter_mut().for_each(|total| total["soft"] = json!(true));
    body["stretch"] = json!("everywhere");
    body
}

#[test]
fn the_least_stretch_matches_trying_every_menu() {
    let mut stretched = 0;
    for_seeds(1500, |rng| {
        let case = generate::totalled(generate::tiny(rng), rng.bool(), rng);
        // In hundredths of the amounts and the costs, every stretched bound is whole.
        let best_at = |percent: u64| {
            let item = |it: &Item| Item {
                cost: 100 * it.cost,
                amounts: it.amounts.map(|it| 100 * it),
                ..*it
            };
            let total = |it: &Total| Total {
                min: it.min * (100 - percent),
                max: it.max * (100 + percent),
                ..*it
            };
            let (items, totals) =
                (case.items.iter().map(item).collect(), case.totals.iter().map(total).collect());
            reference::by_trying_every_menu(&Case {
                items,
                totals,
                budget: 100 * case.budget,
                ..case.clone()
            })
        };
        let found = match solve_json(Ways::ALL, &soft(&case), 1 << 30) {
            Ok(Outcome::Optimal(plan)) => plan,
            Ok(Outcome::Infeasible { .. }) | Err(None) => {
                return assert_eq!(best_at(100), None, "{case:?}");
            }
            other => panic!("{other:?} for {case:?}"),
        };
        let percent = u64::from(found.stretch.unwrap());
        let score = Score {
            halves: found.benefit.half_thousandths() / 1000,
            cost: found.cost.thousandths() / 10,
        };
        assert_eq!(
            (best_at(percent), percent.checked_sub(1).and_then(best_at)),
            (Some(score), None),
            "{case:?}"
        );
        stretched += u32::from(percent > 0);
    });
    assert!(stretched > 100, "{stretched}");
}

#[test]
fn targets_that_can_be_met_take_no_more_steps_for_being_soft() {
    let mut compared = 0;
    for_seeds(8, |rng| {
        let case = Household::ThreeCourses.case(rng).first_days(15);
        let [hard, soft] = [case.json(), soft(&case)].map(|body| {
            let problem = problem(&body);
            let (outcome, usage) = solve_watched(&problem, 1 << 30, u64::MAX, usize::MAX);
            matches!(outcome, Ok(Outcome::Optimal(_))).then_some(usage.steps)
        });
        assert!(hard.is_none() || hard == soft, "{hard:?} {soft:?}");
        compared += u32::from(hard.is_some());
    });
    assert!(compared >= 4, "{compared}");
}

/// Eight exact sums of large numbers can be neither met nor ruled out.
#[test]
fn an_undecided_stretch_leaves_time_for_a_wider_one() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let item = |_| Item { amounts: [(); 8].map(|()| rng.u64(..1_000_000)), ..Item::new(1, 1) };
    let items: Vec<Item> = (0..200).map(item).collect();
    for per_days in [None, Some(15)] {
        let total =
            |amount| Total { amount: Some(amount), min: 7_500_000, max: 7_500_000, per_days };
        let (items, totals) = (items.clone(), (0..8).map(total).collect());
        let case = Case { days: 15, budget: 15, items, totals, ..Case::default() };
        let Ok(Outcome::Unproved(it)) = solve_json(Ways::ALL, &soft(&case), 100_000_000) else {
            panic!()
        };
        assert!(it.least_stretch == Some(0) && it.best_found.stretch < Some(10), "{it:?}");
        assert!(it.bounds().to_string().contains("as little as 0% may do"));
    }
}

#[test]
fn a_previous_menu_that_is_best_at_its_stretch_is_the_answer() {
    let mut stretched = 0;
    for_seeds(1000, |rng| {
        let case = generate::totalled(generate::tiny(rng), rng.bool(), rng);
        let case = Case {
            items: case.items.iter().map(|it| Item { benefit: 0, ..*it }).collect(),
            ..case
        };
        let mut body = soft(&case);
        let Ok(Outcome::Optimal(first)) = solve_json(Ways::ALL, &body, 1 << 30) else { return };
        let mut previous = numbers(&first);
        // No total tells the days of a block apart.
        if case.totals.iter().all(|total| total.per_days.is_none()) {
            rng.shuffle(&mut previous);
        }
        body["previous"] = json!(previous);
        let Ok(Outcome::Optimal(again)) = solve_json(Ways::ALL, &body, 1 << 30) else { panic!() };
        assert_eq!((numbers(&again), again.stretch), (previous, first.stretch), "{body}");
        stretched += u32::from(first.stretch > Some(0));
    });
    assert!(stretched > 50, "{stretched}");
}

/// Three exact sums leave few menus, so the first round is often over before the search has one.
#[test]
fn a_valid_previous_menu_does_not_end_the_search_early() {
    for_seeds(3, |rng| {
        let item = |_| Item {
            amounts: [(); 8].map(|()| rng.u64(100..900)),
            ..Item::new(rng.u64(100..900), rng.u64(1..10))
        };
        let items: Vec<Item> = (0..28).map(item).collect();
        let total = |amount: usize| {
            let sum = items[..8].iter().map(|item| item.amounts[amount]).sum();
            Total { amount: Some(amount), min: sum, max: sum, per_days: None }
        };
        let totals = (0..3).map(total).collect();
        let previous = (1..=8).collect();
        let case = Case {
            days: 8,
            budget: 9000,
            gap: Some(8),
            items,
            totals,
            previous,
            ..Case::default()
        };
        let outcome = solve_json(Ways::ALL, &soft(&case), u64::MAX);
        assert!(
            matches!(&outcome, Ok(Outcome::Optimal(it)) if it.stretch == Some(0)),
            "{outcome:?}"
        );
    });
}
