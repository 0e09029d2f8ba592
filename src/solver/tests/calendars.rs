//! Calendar rules, in every combination with the others.

use super::*;
use crate::support::calendar::{self, Rules};
use crate::support::case::Demand;
use crate::support::household::Household;

/// After a weekend, so that no gap by tag can set the history against a lock.
fn canteen(
    rules: Rules,
    liking: kitchen::Liking,
    size: calendar::Size,
    rng: &mut fastrand::Rng,
) -> Case {
    let mut case = calendar::canteen(rules, liking, size, rng);
    case.history.extend([0, 0]);
    case
}

#[test]
fn every_outcome_matches_trying_every_menu() {
    variety::assert_every_outcome(5000, calendar::tiny);
}

/// Gaps by tag among dishes that come round as often as they may: many servings pass every cut, and
/// have no order.
#[test]
fn crowded_calendars_match_a_search_day_by_day() {
    for_seeds(60, |rng| {
        let item = |_| Item { tags: rng.u32(..8), ..Item::new(rng.u64(..20), rng.u64(..20)) };
        let mut items: Vec<Item> = (0..7).map(item).collect();
        (items[0].tags, items[1].tags) = (7, 0);
        let quotas =
            vec![Quota::apart(0, 2), Quota::apart(1, rng.u32(2..=3)), Quota::new(2, 1, 2).per(4)];
        let (days, gap) = (rng.u32(9..=12), Some(rng.u32(3..=4)));
        let case = Case { days, budget: rng.u64(60..160), items, gap, quotas, ..Case::default() };
        let expected = reference::by_extending_menus(&case);
        for ways in [EACH_WAY[0], Ways::ALL] {
            assert_eq!(found(ways, &case), expected, "{case:?}");
        }
    });
}

/// Each pair of a dish's gap and its tags' gaps makes cliques of another reach.
#[test]
fn gaps_of_dishes_and_of_their_tags_match_a_search_day_by_day() {
    for_seeds(150, |rng| {
        let item = |_| Item {
            tags: rng.u32(..4),
            gap: Some(rng.u32(2..=7)),
            ..Item::new(rng.u64(..20), rng.u64(5..20))
        };
        let mut items: Vec<Item> = (0..5).map(item).collect();
        (items[0].tags, items[1]) = (3, Item::new(0, 0));
        let quotas = vec![Quota::apart(0, rng.u32(2..=4)), Quota::apart(1, rng.u32(2..=4))];
        let (days, budget) = (rng.u32(8..=10), rng.u64(30..120));
        let case = Case { days, budget, items, quotas, ..Case::default() };
        assert_eq!(found(EACH_WAY[0], &case), reference::by_extending_menus(&case), "{case:?}");
    });
}

/// A rule that every menu keeps sends a problem through the calendar's stage, and changes no total.
#[test]
fn an_idle_calendar_matches_the_solver_without_one() {
    for_seeds(600, |rng| {
        let mut case = generate::varied(generate::medium(rng), rng);
        case.items.iter_mut().for_each(|item| item.tags |= 16);
        let totals = |case: &Case| match try_within(Ways::ALL, case, 1 << 30, usize::MAX) {
            Ok(Outcome::Optimal(plan)) => Ok(rescore(case, &plan)),
            Ok(Outcome::Infeasible { minimum_budget }) => Err(Some(minimum_budget)),
            Err(NoMenu::Conflict(_)) => Err(None),
            other => panic!("{other:?} for {case:?}"),
        };
        let expected = totals(&case);
        case.day_rules.push((vec![1], Demand::With(16)));
        assert_eq!(totals(&case), expected, "{case:?}");
    });
}

#[test]
fn weeks_and_months_are_proved() {
    for_seeds(1, |rng| {
        for size in [calendar::WEEK, calendar::MONTH] {
            for (rules, liking) in calendar::families() {
                let case = canteen(rules, liking, size, rng);
                assert_proved_twice(case, &format!("{rules:?} {liking:?}"));
            }
        }
    });
}

/// With no budget, it is the least budget that is proved. A few households in a thousand are hard,
/// so one of each kind may stay unproved.
#[test]
fn households_are_proved_and_so_is_their_least_budget() {
    let mut unproved = Vec::new();
    for_seeds(3, |rng| {
        for household in Household::PROVED {
            let case = household.case(rng);
            let (plan, is_optimal) = match try_within(Ways::ALL, &case, 1 << 30, usize::MAX) {
                Ok(Outcome::Optimal(plan)) => (plan, true),
                Ok(Outcome::Unproved(it)) => (it.best_found, false),
                Ok(Outcome::Infeasible { .. }) | Err(NoMenu::Conflict(_)) => continue,
                other => panic!("{other:?} for {case:?}"),
            };
            let cost = rescore(&case, &plan).cost;
            let penniless = Case { budget: 0, ..case };
            match is_optimal.then(|| try_within(Ways::ALL, &penniless, 1 << 31, usize::MAX)) {
                Some(Ok(Outcome::Infeasible { minimum_budget })) => {
                    assert!(minimum_budget.thousandths() <= cost, "{household:?}");
                }
                None | Some(Err(NoMenu::Limit(_))) => {
                    assert!(!unproved.contains(&household), "two {household:?} are unproved");
                    unproved.push(household);
                }
                other => panic!("{other:?} for {penniless:?}"),
            }
        }
    });
}

/// Too large for the references, so the tree on days alone checks the shortcuts.
#[test]
fn a_fortnight_is_the_same_with_and_without_shortcuts() {
    for_seeds(12, |rng| {
        for household in
            [Household::Rotation, Household::Cuisines, Household::OwnGaps, Household::MealGaps]
        {
            let case = household.case(rng).first_days(14);
            assert_eq!(found(Ways::ALL, &case), found(EACH_WAY[0], &case), "{case:?}");
        }
    });
}

#[test]
fn nearly_every_year_with_a_birthday_is_proved_in_few_steps() {
    assert_mostly_proved(100, 97, 30_000_000, Household::favourite_locked);
}

/// Beyond 2⁵³, the simplex method cannot see the last digits that decide these.
#[test]
fn the_last_digit_decides_at_the_top_of_the_ranges() {
    variety::assert_last_digit_decides(500, calendar::tiny);
}

#[test]
fn one_gap_that_all_dishes_give_as_their_own_needs_no_calendar() {
    let mut case = Household::Birthday.case(&mut fastrand::Rng::with_seed(1));
    case.day_rules.clear();
    let expected = proved(Ways::ALL, &case);
    case.items.iter_mut().for_each(|item| item.gap = case.gap);
    case.gap = Some(2);
    assert!(!case.varied().unwrap().0.has_calendar());
    assert_eq!(proved(Ways::ALL, &case), expected);
}

#[test]
fn a_year_gets_a_menu_near_its_bound() {
    for_seeds(1, |rng| {
        let case = canteen(Rules::All, kitchen::Liking::Protein, calendar::YEAR, rng);
        if let Outcome::Unproved(it) = solve_within(Ways::ALL, &case, 40_000_000, usize::MAX) {
            let (found, bound) =
                (rescore(&case, &it.best_found).halves, it.benefit_bound.half_thousandths());
            assert!((found..=found * 103 / 100).contains(&bound), "{found} of {bound}");
        } else {
            assert_proved_twice(case, "a year");
        }
    });
}

/// A year is too long for the tree on days, so these rest on what is known beforehand.
#[test]
fn a_year_with_most_days_locked_is_proved_and_so_is_a_clash_of_two_locks() {
    for_seeds(1, |rng| {
        let mut case =
            calendar::canteen(Rules::Locks, kitchen::Liking::Protein, calendar::YEAR, rng);
        let locks = (1..=case.days)
            .filter(|day| day % 40 > 0)
            .map(|day| (vec![day], Demand::Dish(day % 100 + 8)));
        (case.day_rules, case.budget) = (locks.collect(), 2 * case.budget);
        let outcome = solve_within(Ways::ALL, &case, 300_000_000, usize::MAX);
        assert!(matches!(outcome, Outcome::Optimal(plan) if rescore(&case, &plan).halves > 0));
        case.day_rules.push((vec![120], Demand::Dish(29)));
        let refusal =
            try_within(Ways::ALL, &case, 100_000_000, usize::MAX).unwrap_err().to_string();
        assert!(
            refusal.ends_with(
                "together: min_gap 20, /day_rules/117 (day 121: dish 29), /day_rules/186 (day 120: dish 29)"
            ),
            "{refusal}"
        );
    });
}

#[test]
fn a_search_cut_short_claims_only_what_is_true() {
    variety::assert_cut_short(80, 150_000, |rng| {
        calendar::canteen(Rules::Apart, kitchen::Liking::Protein, (15, 30, 5, 5), rng)
    });
}

#[test]
fn equal_dishes_share_the_days_and_repeats_and_tags_stand_apart() {
    let items = [1, 1, 1, 2, 2, 2].map(|tags| Item { tags, ..Item::new(1, 1) }).into();
    let day_rules = vec![(vec![3], Demand::Without(4))];
    let mut case = Case { days: 12, budget: 12, items, day_rules, ..Case::default() };
    case.items.push(Item { tags: 4, ..Item::new(9, 0) });
    let menu = numbers(&proved(Ways::ALL, &case).unwrap());
    assert_eq!((&menu[..6], case.clashes(&menu)), (&menu[6..], (0, 0)));
    assert_eq!(case.servings(&menu), [2, 2, 2, 2, 2, 2, 0]);
}

#[test]
fn the_largest_calendar_gets_a_menu_reports_often_and_stays_within_its_memory() {
    let case = calendar::largest(&mut fastrand::Rng::with_seed(1));
    assert_stops_with_a_menu(&case, 80_000_000, 32 << 20);
}

/// The tree on days alone, since the master would prove most of these.
#[test]
fn prices_from_a_thousandth_to_a_billion_are_proved_in_few_steps() {
    for_seeds(60, |rng| {
        let mut case = Household::Rotation.case(rng).first_days(12);
        let prices = [1, 2, rng.u64(..1000), 1000, 999_999_999_000, 1_000_000_000_000];
        case.items.iter_mut().for_each(|item| item.cost = prices[rng.usize(..prices.len())]);
        case.budget = 1_000_000_000_000 * rng.u64(1..4) + rng.u64(..5);
        let outcome = try_within(EACH_WAY[0], &case, 200_000_000, usize::MAX);
        assert!(!matches!(outcome, Ok(Outcome::Unproved(_)) | Err(NoMenu::Limit(_))), "{case:?}");
        assert_eq!(found(EACH_WAY[0], &case), found(Ways::ALL, &case), "{case:?}");
    });
}
