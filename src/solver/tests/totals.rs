//! Totals, in every combination with the other rules.

use super::*;
use crate::support::calendar;
use crate::support::case::Total;
use crate::support::household::Household;

/// Dishes that differ only in an amount must be neither dropped for each other, nor taken for
/// equal.
fn with_twins(mut case: Case, rng: &mut fastrand::Rng) -> Case {
    let (first, names_tags) = (case.items[0], case.quotas.len() + case.day_rules.len() > 0);
    for item in case.items.iter_mut().filter(|_| rng.bool()) {
        (item.cost, item.benefit, item.gap) = (first.cost, first.benefit, first.gap);
        item.tags = if names_tags { item.tags | first.tags } else { first.tags };
    }
    case
}

#[test]
fn on_the_whole_plan_every_outcome_matches_trying_every_menu() {
    variety::assert_every_outcome(5000, |rng| {
        let case = generate::tiny(rng);
        let case = if rng.bool() { generate::varied(case, rng) } else { case };
        with_twins(generate::totalled(case, false, rng), rng)
    });
}

#[test]
fn by_block_every_outcome_matches_trying_every_menu() {
    variety::assert_every_outcome(4000, |rng| {
        let case = if rng.bool() { calendar::tiny(rng) } else { generate::tiny(rng) };
        with_twins(generate::totalled(case, true, rng), rng)
    });
}

#[test]
fn deep_trees_match_trying_all_servings() {
    for_seeds(300, |rng| {
        let item = |_| Item::new(rng.u64(..4), rng.u64(..4));
        let (items, budget) = ((0..8).map(item).collect(), rng.u64(5..25));
        let case =
            generate::totalled(Case { days: 8, budget, items, ..Case::default() }, false, rng);
        assert_eq!(found(Ways::ALL, &case), reference::by_trying_all_servings(&case), "{case:?}");
    });
}

/// Tests are built with overflow checks, so any overflow here is a panic.
#[test]
fn nothing_overflows_at_the_corners() {
    let mut menus = 0;
    for_seeds(200, |rng| {
        let mut extreme = |top: u64| [0, 1, top - 1, top, rng.u64(..top)][rng.usize(..5)];
        let (count, is_by_block) = ([2, 3, 5, 12, 40][extreme(4) as usize], extreme(2) > 0);
        let days = [1, 2, 7, 60, if is_by_block { 1_100 } else { 10_000 }][extreme(4) as usize];
        let item = |_| Item {
            amounts: [(); 8].map(|()| extreme(1_000_000_000)),
            ..Item::new(extreme(1_000_000_000_000), extreme(10_000_000_000))
        };
        let items: Vec<Item> = (0..count).map(item).collect();
        let mut case =
            Case { days, budget: extreme(1_000_000_000_000_000), items, ..Case::default() };
        for amount in [None, Some(0), Some(1)] {
            let period = if is_by_block { extreme(10_000).max(1) } else { days.into() };
            let weights = case.items.iter().map(|item| item.weight(amount));
            let mean = (weights.sum::<u64>() / count * period).min(1_000_000_000_000_000);
            let (min, max) =
                (mean / 2 * extreme(1 << 10).min(1), mean.max(extreme(1_000_000_000_000_000)));
            case.totals.push(Total {
                amount,
                min,
                max,
                per_days: is_by_block.then_some(period as u32),
            });
        }
        if let Ok(Outcome::Optimal(plan) | Outcome::Unproved(Unproved { best_found: plan, .. })) =
            try_within(Ways::ALL, &case, 5_000_000, 1 << 26)
        {
            menus += u32::from(rescore(&case, &plan).cost > 0);
        }
    });
    assert!(menus > 20, "{menus}");
}

/// A cut comes from the dishes that are served, and must price the others too.
#[test]
fn a_placeholder_price_under_a_total_of_the_cost_changes_nothing() {
    for_seeds(25, |rng| {
        let mut case = Household::Rotation.case(rng).first_days(4);
        let (min, max) = (case.budget * 9 / 20, 1 << 49);
        case.totals.push(Total { amount: None, min, max, per_days: Some(2) });
        let expected = found(Ways::ALL, &case);
        case.items.push(Item::new(999_999_999_999, 0));
        assert_eq!(found(Ways::ALL, &case), expected, "{case:?}");
    });
}

#[test]
fn totals_on_the_whole_plan_are_proved_for_ten_thousand_days() {
    for_seeds(2, |rng| {
        let mut case = Household::PlanTotals.case(rng);
        let times = 10_000 / case.days;
        (case.days, case.budget) = (case.days * times, case.budget * u64::from(times));
        for Total { min, max, .. } in &mut case.totals {
            (*min, *max) = (*min * u64::from(times), *max * u64::from(times));
        }
        assert_proved_twice(case, "totals");
    });
}
