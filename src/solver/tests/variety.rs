//! The gap and the quotas, in every combination with the other rules.

use super::*;
use crate::solver::counting::servings::Binding;

/// The case with only the rules that the message names, and then with each of those left out too.
fn named(case: &Case, message: &str) -> (Case, Vec<Case>) {
    // The numbers of a quota in a list are in brackets.
    let outside: String = message.split(['(', ')']).step_by(2).collect();
    let outside =
        outside.replace("the dishes' min_gap", "own_gap").replace("its own min_gap", "own_gap");
    type Easing = fn(&mut Case);
    let on_dishes: [(&str, Easing); 5] = [
        ("min_gap", |case| case.gap = None),
        ("own_gap", |case| case.items.iter_mut().for_each(|item| item.gap = item.gap.map(|_| 1))),
        ("history", |case| case.history.clear()),
        ("min_servings", |case| case.items.iter_mut().for_each(|item| item.min = 0)),
        ("max_servings", |case| case.items.iter_mut().for_each(|item| item.max = None)),
    ];
    let (is_named, idle): (Vec<_>, Vec<_>) = on_dishes.iter().partition(|(field, _)| {
        let is_quota = message.starts_with("quota") && field.ends_with("servings");
        outside.contains(&format!("{}{field}", if is_quota { "dishes' " } else { "" }))
    });
    let mut case = case.clone();
    idle.iter().for_each(|(_, leave_out)| leave_out(&mut case));
    let forms =
        |quota: &Quota| [format!("\"t{}\" (", quota.tag), format!("quota \"t{}\"", quota.tag)];
    case.quotas.retain(|quota| forms(quota).iter().any(|form| message.contains(form)));
    case.totals.retain(|total| message.contains(&format!("total \"{}\"", total.name())));
    let mut pointers = (0..).map(|index| format!("/day_rules/{index} "));
    case.day_rules.retain(|_| message.contains(&pointers.next().unwrap()));

    let mut eased = Vec::new();
    is_named.iter().for_each(|(_, leave_out)| leave_out(eased.push_mut(case.clone())));
    (0..case.quotas.len()).for_each(|it| _ = eased.push_mut(case.clone()).quotas.remove(it));
    (0..case.day_rules.len()).for_each(|it| _ = eased.push_mut(case.clone()).day_rules.remove(it));
    (0..case.totals.len()).for_each(|it| _ = eased.push_mut(case.clone()).totals.remove(it));
    (case, eased)
}

fn has_menu(case: &Case) -> bool {
    reference::every_menu(case).next().is_some()
}

/// The refusal must name rules that no menu meets, though one does without any of them.
fn assert_names_a_least_conflict(case: &Case, message: &str) {
    let (named, eased) = named(case, message);
    assert!(!has_menu(&named), "{message} for {case:?}");
    // The rules that leave one day, one dish or the count of servings short each play a part there,
    // and may conflict elsewhere too.
    let is_local = message.starts_with("no dish may fill")
        || message.starts_with("no menu can fill")
        || message.contains("leaves room")
        || message.starts_with("the dishes can fill") && message.contains("dishes' min_gap");
    assert!(is_local || eased.iter().all(has_menu), "{message} for {case:?}");
}

#[test]
fn every_outcome_matches_trying_every_menu() {
    assert_every_outcome(8000, |rng| generate::varied(generate::tiny(rng), rng));
}

/// On tiny cases, among which each kind of outcome must be common.
pub(super) fn assert_every_outcome(seeds: u64, case: impl Fn(&mut fastrand::Rng) -> Case) {
    assert_every_outcome_by(&[EACH_WAY[0], EACH_WAY[3]], seeds, case);
}

pub(super) fn assert_every_outcome_by(
    ways: &[Ways],
    seeds: u64,
    case: impl Fn(&mut fastrand::Rng) -> Case,
) {
    let mut seen = [0; 4];
    for_seeds(seeds, |rng| {
        let case = case(rng);
        let scores: Vec<Score> =
            reference::every_menu(&case).map(|menu| case.score(&menu)).collect();
        let least = scores.iter().map(|score| score.cost).min();
        let best =
            scores.into_iter().filter(|score| score.cost <= case.budget).max_by_key(Score::rank);
        for &ways in ways {
            let kind = match try_within(ways, &case, 1 << 30, usize::MAX) {
                Ok(Outcome::Optimal(plan)) => {
                    assert_eq!(Some(rescore(&case, &plan)), best, "{case:?}");
                    0
                }
                Ok(Outcome::Infeasible { minimum_budget }) => {
                    assert_eq!(
                        (Some(minimum_budget.thousandths()), None),
                        (least, best),
                        "{case:?}"
                    );
                    1
                }
                Err(NoMenu::Conflict(why)) => {
                    assert_names_a_least_conflict(&case, &why.to_string());
                    2 + usize::from(case.varied().is_ok())
                }
                other => panic!("{other:?} for {case:?}"),
            };
            seen[kind] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
}

#[test]
fn deep_trees_match_trying_all_servings() {
    for_seeds(600, |rng| {
        let mut case = if rng.bool() { generate::medium(rng) } else { generate::stepped(rng) };
        case.items.truncate(9);
        case.items.iter_mut().for_each(|item| (item.min, item.max) = (0, None));
        let budget = case.budget * u64::from(case.days.min(9)) / u64::from(case.days);
        let case = Case { days: case.days.min(9), budget, history: Vec::new(), ..case };
        let case = Case { gap: None, ..generate::varied(case, rng) };
        let expected = reference::by_trying_all_servings(&case);
        for ways in [EACH_WAY[0], EACH_WAY[3]] {
            assert_eq!(found(ways, &case), expected, "{case:?}");
        }
    });
}

/// Beyond 2⁵³, the simplex method cannot see the last digits that decide these.
#[test]
fn the_last_digit_decides_at_the_top_of_the_ranges() {
    assert_last_digit_decides(1500, |rng| generate::varied(generate::tiny(rng), rng));
}

pub(super) fn assert_last_digit_decides(seeds: u64, case: impl Fn(&mut fastrand::Rng) -> Case) {
    for_seeds(seeds, |rng| {
        let mut case = case(rng);
        for item in &mut case.items {
            item.cost += [0, 999_999_999_000][rng.usize(..2)];
            item.benefit += [0, 9_999_999_000][rng.usize(..2)];
        }
        let menus: Vec<Vec<u32>> = reference::every_menu(&case).collect();
        let Some(menu) = rng.choice(&menus) else { return };
        case.budget = case.score(menu).cost.saturating_sub(rng.u64(..2));
        let best = reference::by_trying_every_menu(&case);
        assert_each_way_finds(best, &case);
        assert_eq!(optimum(TRAYS_ALONE, &case), best, "{case:?}");
    });
}

#[test]
fn canteens_are_proved() {
    for_seeds(2, |rng| {
        for size in [kitchen::CYCLE, kitchen::YEAR] {
            for (rules, liking) in kitchen::canteen_families() {
                let case = kitchen::canteen(rules, liking, size, rng);
                assert_proved_twice(case, &format!("{rules:?} {liking:?}"));
            }
        }
    });
}

/// Within a number of steps, since none of these may take much longer than it does at one scale.
#[test]
fn numbers_of_very_different_size_are_proved_in_few_steps() {
    let mut conflicts = 0;
    for_seeds(6, |rng| {
        for scale in kitchen::Scale::ALL {
            let mut few = kitchen::tight_quotas((40, 11), 8, 0, rng);
            few.items.iter_mut().for_each(|item| item.benefit = rng.u64(30..50));
            let long =
                kitchen::canteen(kitchen::Rules::Quotas, kitchen::Liking::Price, (10_000, 40), rng);
            for case in [few, long].map(|case| scale.apply(case, rng)) {
                for case in [Case { budget: 0, ..case.clone() }, case] {
                    match try_within(Ways::ALL, &case, 100_000_000, usize::MAX) {
                        Ok(Outcome::Optimal(plan)) => drop(rescore(&case, &plan)),
                        Ok(Outcome::Infeasible { minimum_budget }) => {
                            assert!(minimum_budget.thousandths() > case.budget);
                        }
                        Err(NoMenu::Conflict(_)) => conflicts += 1,
                        other => panic!("{other:?} for {case:?}"),
                    }
                }
            }
        }
    });
    assert!(conflicts <= 2, "the quotas of more than one canteen conflict");
}

#[test]
fn tiers_within_tiers_match_trying_all_servings() {
    for_seeds(1000, |rng| {
        let mut case = kitchen::tight_quotas((rng.u32(3..=7), 7), 4, 0, rng);
        let mut tier = |sizes: [u64; 3]| sizes.get(rng.usize(..8)).unwrap_or(&0) + rng.u64(..9);
        for item in &mut case.items {
            item.cost = tier([50_000, 70_000_000, 900_000_000_000]);
            item.benefit = tier([30_000, 8_000_000, 9_000_000_000]);
        }
        let menu: Vec<u32> = (0..case.days).map(|_| rng.u32(1..=7)).collect();
        case.budget = case.score(&menu).cost;
        assert_each_way_finds(reference::by_trying_all_servings(&case), &case);
    });
}

#[test]
fn a_conflict_that_is_proved_outlasts_the_limit() {
    let mut seen = [0; 3];
    for_seeds(400, |rng| {
        let case = kitchen::tight_quotas((5, 5), 8, 1, rng);
        if case.varied().is_err() || reference::every_menu(&case).next().is_some() {
            return;
        }
        // The supervisor is asked only now and then, and first at once.
        let mut patience = rng.u32(..3);
        let mut supervisor = |_| patience.checked_sub(1).map(|left| patience = left).is_some();
        let meter = &mut Meter::new(usize::MAX, &mut supervisor);
        meter.review().ok();
        meter.record(rng.usize(..20_000));
        match solve_by(Ways::ALL, &case.varied().unwrap().0, meter).map_err(NoMenu::from) {
            Err(NoMenu::Limit(_)) => seen[0] += 1,
            Err(NoMenu::Conflict(why)) if why.to_string().contains("more than is needed") => {
                assert!(!has_menu(&named(&case, &why.to_string()).0));
                seen[1] += 1;
            }
            Err(NoMenu::Conflict(why)) => {
                assert_names_a_least_conflict(&case, &why.to_string());
                seen[2] += 1;
            }
            other => panic!("{other:?} for {case:?}"),
        }
    });
    assert!(seen.iter().all(|&count| count > 2), "{seen:?}");
}

#[test]
fn a_search_cut_short_claims_only_what_is_true() {
    assert_cut_short(200, 200_000, |rng| {
        kitchen::canteen(kitchen::Rules::Both, kitchen::Liking::Protein, kitchen::CYCLE, rng)
    });
}

/// Stops each search within `most` steps or bytes.
pub(super) fn assert_cut_short(seeds: u64, most: u64, case: impl Fn(&mut fastrand::Rng) -> Case) {
    let mut seen = [0; 2];
    for_seeds(seeds, |rng| {
        let case = case(rng);
        let best = optimum(Ways::ALL, &case);
        let (steps, bytes) = if rng.bool() {
            (rng.u64(..most), usize::MAX)
        } else {
            (u64::MAX, rng.usize(..most as usize))
        };
        match try_within(Ways::ALL, &case, steps, bytes) {
            Ok(Outcome::Optimal(plan)) => assert_eq!(Some(rescore(&case, &plan)), best),
            Ok(Outcome::Infeasible { .. }) | Err(NoMenu::Conflict(_)) => assert_eq!(best, None),
            Ok(Outcome::Unproved(unproved)) => {
                assert_brackets(best, &unproved, &case);
                seen[0] += 1;
            }
            Err(NoMenu::Limit(_)) => seen[1] += 1,
        }
    });
    assert!(seen.iter().all(|&count| count > seeds / 20), "{seen:?}");
}

#[test]
fn a_search_cut_short_says_whether_the_budget_is_too_small() {
    let mut seen = [0; 3];
    for_seeds(150, |rng| {
        let case = Case { budget: 0, ..kitchen::tight_quotas((60, 40), 24, 0, rng) };
        let (problem, steps) =
            (case.varied().unwrap().0, rng.u64(..300_000).saturating_sub(50_000));
        let mut supervisor = |usage: Usage| usage.steps < steps;
        match solve_by(Ways::ALL, &problem, &mut Meter::new(usize::MAX, &mut supervisor)) {
            Err(Failure::Limit(Unfinished::NoMenu(_))) => seen[0] += 1,
            Err(Failure::Limit(Unfinished::OverBudget { cheapest_found: None, .. })) => {
                seen[1] += 1
            }
            Err(Failure::Limit(it @ Unfinished::OverBudget { cheapest_found: Some(cost), .. })) => {
                let enough = Case { budget: cost.thousandths(), ..case };
                let outcome = try_within(Ways::ALL, &enough, 1_000_000, usize::MAX);
                assert!(!matches!(outcome, Ok(Outcome::Infeasible { .. })), "{it}");
                assert!(it.to_string().contains(&format!("the cheapest menu found costs {cost},")));
                seen[2] += 1;
            }
            other => assert!(matches!(other, Ok(Outcome::Infeasible { .. })), "{other:?}"),
        }
    });
    assert!(seen.iter().all(|&count| count > 2), "{seen:?}");
}

#[test]
fn a_gap_alone_has_a_menu_or_the_least_budget_however_soon_it_is_stopped() {
    let mut seen = [0; 2];
    for_seeds(8000, |rng| {
        let case = Case { quotas: Vec::new(), ..generate::varied(generate::tiny(rng), rng) };
        if !case
            .varied()
            .is_ok_and(|problem| counting::quotas::binding(&problem.0) != Binding::NONE)
        {
            return;
        }
        let least = reference::every_menu(&case).map(|menu| case.score(&menu).cost).min().unwrap();
        let case = Case { budget: [least, case.budget][rng.usize(..2)], ..case };
        let best = reference::by_trying_every_menu(&case);
        let (steps, bytes) = if rng.bool() { (0, usize::MAX) } else { (u64::MAX, 0) };
        match solve_within(Ways::ALL, &case, steps, bytes) {
            Outcome::Optimal(plan) => assert_eq!(Some(rescore(&case, &plan)), best, "{case:?}"),
            Outcome::Infeasible { minimum_budget } => {
                assert_eq!((minimum_budget.thousandths(), None), (least, best), "{case:?}");
                seen[0] += 1;
            }
            Outcome::Unproved(unproved) => {
                assert_brackets(best, &unproved, &case);
                seen[1] += 1;
            }
        }
    });
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn the_largest_problem_gets_a_menu_reports_often_and_stays_within_its_memory() {
    let case = kitchen::most_quotas(&mut fastrand::Rng::with_seed(1));
    assert_stops_with_a_menu(&case, 60_000_000, 64 << 20);
}
