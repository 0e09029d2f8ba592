//! The search by trays, alone and beside the others.

use super::*;
use crate::support::calendar;
use crate::support::case::{Demand, Total};
use crate::support::household::Household;

/// With repeats, history, locks, short last blocks and totals of different periods.
fn tiny(rng: &mut fastrand::Rng) -> Case {
    let case = if rng.bool() { calendar::tiny(rng) } else { generate::tiny(rng) };
    let mut case = generate::totalled(case, true, rng);
    case.totals[0].per_days = Some(rng.u32(2..=4));
    case
}

#[test]
fn alone_every_outcome_matches_trying_every_menu() {
    variety::assert_every_outcome_by(&[TRAYS_ALONE], 6000, tiny);
}

#[test]
fn the_last_digit_decides_at_the_top_of_the_ranges() {
    variety::assert_last_digit_decides(400, tiny);
}

/// Too large for the references, and with enough trays for the pricing to use its own bound.
#[test]
fn trays_agree_with_the_tree_on_days() {
    for_seeds(10, |rng| {
        for (household, days) in [
            (Household::ThreeCourses, 9),
            (Household::FiveCourses, 5),
            (Household::WeeklyTotals, 14),
            (Household::Pairs, 6),
        ] {
            let case = household.case(rng).first_days(days);
            assert_eq!(found(TRAYS_ALONE, &case), found(EACH_WAY[0], &case), "{case:?}");
        }
    });
}

#[test]
fn a_week_is_proved_in_few_steps_and_so_is_its_least_budget() {
    for_seeds(5, |rng| {
        let case = Household::ThreeCourses.case(rng).first_days(15);
        let within = |budget| {
            solve_within(Ways::ALL, &Case { budget, ..case.clone() }, 100_000_000, usize::MAX)
        };
        let Outcome::Infeasible { minimum_budget } = within(0) else { panic!("{case:?}") };
        assert!(
            matches!(within(minimum_budget.thousandths()), Outcome::Optimal(it) if it.cost == minimum_budget)
        );
    });
}

#[test]
fn a_month_gets_a_menu_near_its_bound() {
    for_seeds(2, |rng| {
        for household in [Household::ThreeCourses, Household::FiveCourses] {
            let case = household.case(rng);
            let (plan, bound) = match solve_within(Ways::ALL, &case, 100_000_000, usize::MAX) {
                Outcome::Unproved(it) => (it.best_found, it.benefit_bound),
                Outcome::Optimal(plan) => (plan.clone(), plan.benefit),
                other => panic!("{other:?} for {household:?}"),
            };
            let (found, bound) = (rescore(&case, &plan).halves, bound.half_thousandths());
            assert!((found..=found * 107 / 100).contains(&bound), "{found} of {bound}");
        }
    });
}

#[test]
fn a_search_cut_short_claims_only_what_is_true() {
    variety::assert_cut_short(60, 100_000, |rng| Household::ThreeCourses.case(rng).first_days(12));
}

/// Each total alone can be met, and on the other days both can.
#[test]
fn a_block_that_no_tray_fills_is_named_with_its_totals() {
    let item = |amount: u64, tags| Item {
        amounts: [amount, 9 - amount, 1, 0, 0, 0, 0, 0],
        tags,
        ..Item::new(1, 1)
    };
    let mut items: Vec<Item> = (0..10).map(|amount| item(amount, 1)).collect();
    items.push(Item { amounts: [1; 8], ..item(0, 2) });
    let total = |amount, max| Total { amount: Some(amount), min: 0, max, per_days: Some(4) };
    let (totals, day_rules) = (
        vec![total(0, 17), total(2, 4), total(1, 18)],
        vec![(vec![41, 42, 43, 44], Demand::With(1))],
    );
    let case = Case { days: 100, budget: 100, items, totals, day_rules, ..Case::default() };
    assert_eq!(
        try_within(Ways::ALL, &case, 20_000_000, usize::MAX).unwrap_err().to_string(),
        "no menu can fill days 41 to 44 under these rules together: /day_rules/0 (days 41, 42, 43, 44: with \"t0\"), \
         total \"a0\" (0 to 0.017 per 4 days), total \"a1\" (0 to 0.018 per 4 days); \
         for the nearest menu, give the totals \"soft\": true"
    );
}

/// Nearly any ten of the dishes make a tray.
#[test]
fn countless_trays_report_often_and_stay_within_the_memory() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let item = |_| Item {
        amounts: [(); 8].map(|()| rng.u64(..1000)),
        ..Item::new(rng.u64(1000..2000), rng.u64(..1000))
    };
    let total = |amount| Total { amount: Some(amount), min: 4000, max: 6000, per_days: Some(10) };
    let (items, totals) = ((0..10_000).map(item).collect(), (0..8).map(total).collect());
    let case = Case { days: 30, budget: 36_000, items, totals, gap: Some(10), ..Case::default() };
    assert_stops_with_a_menu(&case, 100_000_000, 128 << 20);
}

/// The floor on the cost works against the aim, which is the least cost.
#[test]
fn a_lower_bound_on_the_cost_loses_no_tray() {
    for_seeds(300, |rng| {
        let item = |_| Item { amounts: [rng.u64(100..700); 8], ..Item::new(rng.u64(50..700), 0) };
        let items = (0..4).map(item).collect();
        let totals = vec![
            Total { amount: Some(0), min: 0, max: rng.u64(700..1000), per_days: Some(2) },
            Total { amount: None, min: rng.u64(1500..3000), max: 9000, per_days: None },
        ];
        let case = Case { days: 6, budget: 9000, items, totals, ..Case::default() };
        assert_eq!(found(TRAYS_ALONE, &case), reference::by_trying_every_menu(&case), "{case:?}");
    });
}
