//! Planning again from a previous menu.

use std::time::Duration;

use super::*;
use crate::support::calendar;
use crate::support::case::Demand;
use crate::support::household::Household;

fn kept(case: &Case, menu: &[u32]) -> usize {
    case.previous.iter().zip(menu).filter(|(old, new)| old == new).count()
}

#[test]
fn a_tiny_plan_keeps_as_many_days_as_any_best_menu() {
    let mut sums = [0; 2];
    for_seeds(3000, |rng| {
        let mut case = if rng.bool() { calendar::tiny(rng) } else { generate::tiny(rng) };
        let Some(best) = reference::by_trying_every_menu(&case) else { return };
        let count = case.items.len() as u32;
        case.previous = (0..rng.u32(1..=case.days)).map(|_| rng.u32(..=count)).collect();
        let plan = proved(Ways::ALL, &case).unwrap();
        assert_eq!(rescore(&case, &plan), best, "{case:?}");

        // It looks only among the dishes of the previous menu and of the first that it found.
        let (menu, best_menus) = (numbers(&plan), reference::every_menu(&case));
        let best_menus: Vec<_> = best_menus.filter(|menu| case.score(menu) == best).collect();
        let is_known = |dish: &u32| menu.contains(dish) || case.previous.contains(dish);
        let is_no_better = |other: &Vec<u32>| kept(&case, other) <= kept(&case, &menu);
        if best_menus.iter().flatten().all(is_known) {
            assert!(best_menus.iter().all(is_no_better), "{case:?}");
        }
        sums[0] += kept(&case, &menu);
        sums[1] += best_menus.iter().map(|other| kept(&case, other)).max().unwrap();

        case.previous = rng.choice(best_menus).unwrap();
        assert_eq!(numbers(&proved(Ways::ALL, &case).unwrap()), case.previous, "{case:?}");
    });
    assert!(sums[0] > sums[1] * 98 / 100, "{sums:?}");
}

#[test]
fn no_answer_is_worse_than_a_previous_menu_that_keeps_the_rules() {
    let mut unproved = 0;
    for_seeds(40, |rng| {
        let mut case = Household::Meals.case(rng);
        let known = match try_within(Ways::ALL, &case, 3_000_000, usize::MAX) {
            Ok(Outcome::Optimal(plan) | Outcome::Unproved(Unproved { best_found: plan, .. })) => {
                plan
            }
            _ => return,
        };
        case.previous = numbers(&known);
        let (steps, bytes) = if rng.bool() { (0, usize::MAX) } else { (u64::MAX, 0) };
        let Outcome::Unproved(it) = solve_within(Ways::ALL, &case, steps, bytes) else { panic!() };
        assert!(it.best_found == known && it.benefit_bound >= known.benefit, "{case:?}");
        unproved += 1;
    });
    assert!(unproved > 20, "{unproved}");
}

/// A year is too long for the tree on days, so this is the local search.
#[test]
fn most_of_a_year_stays_when_one_day_is_locked_to_another_dish() {
    let mut sums = [0; 2];
    for_seeds(8, |rng| {
        let mut case = Case { day_rules: Vec::new(), ..Household::Birthday.case(rng) };
        let before = numbers(&proved(Ways::ALL, &case).unwrap());
        case.day_rules.push((vec![180], Demand::Dish(before[183])));
        let afresh = numbers(&proved(Ways::ALL, &case).unwrap());
        case.previous = before;
        sums[0] += kept(&case, &afresh);
        sums[1] += kept(&case, &numbers(&proved(Ways::ALL, &case).unwrap()));
    });
    assert!(sums[1] > 8 * 250 && sums[1] > 2 * sums[0], "{sums:?}");
}

/// In the second list, two middling dishes are worth as much as a poor one and a rich one.
#[test]
fn a_previous_menu_that_is_nearly_best_is_nearly_kept_at_any_size() {
    let equal = vec![Item::new(1, 1); 10_000];
    let graded = (0..3_000).map(|it| Item::new(1 + it % 3, 1 + it % 3)).collect();
    for (items, gap) in [(equal.clone(), None), (equal, Some(1_100)), (graded, Some(9))] {
        let mut previous: Vec<u32> = (0..1_100).map(|day| 2 + 3 * (day % 900)).collect();
        if gap == Some(1_100) {
            previous = (5_001..=6_100).collect();
        }
        previous[1_099] = 0;
        let case = Case { days: 1_100, budget: 2_200, items, gap, previous, ..Case::default() };
        assert_eq!(kept(&case, &numbers(&proved(Ways::ALL, &case).unwrap())), 1_099, "{gap:?}");
    }
}

#[test]
fn the_search_for_the_previous_menu_is_supervised_and_gets_the_end_of_the_time() {
    let mut case = Household::Meals.case(&mut fastrand::Rng::with_seed(3));
    case.previous = numbers(&proved(Ways::ALL, &case).unwrap());
    case.previous.rotate_left(3);
    case.previous[0] = 0;
    let (problem, mut asked) = (case.varied().unwrap().0, [0; 2]);
    let mut supervisor = |usage: Usage| {
        asked[usize::from(usage.reserve == Reserve::Ties)] += 1;
        asked[0] < 3
    };
    let Ok(Outcome::Optimal(plan)) = Solver::new(usize::MAX, &mut supervisor).solve(&problem)
    else {
        panic!()
    };
    assert!(rescore(&case, &plan).halves > 0 && asked[0] == 3 && asked[1] > 0, "{asked:?}");

    let is_in_time = |reserve, elapsed| {
        Usage { reserve, ..Usage::default() }
            .is_in_time(Duration::from_millis(elapsed), Duration::from_secs(1))
    };
    assert_eq!([899, 900].map(|now| is_in_time(Reserve::Ties, now)), [true, false]);
    assert_eq!([749, 750].map(|now| is_in_time(Reserve::Aims, now)), [true, false]);
    assert!(is_in_time(Reserve::None, 999));
}
