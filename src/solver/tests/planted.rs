//! Every claim of every search, against a menu that is known beforehand.
//!
//! That menu is the searches' witness too, so a step that loses it fails at once.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;
use crate::format::json::read_check;
use crate::support::planted::{Layout, planted, with_wishes};

const STEPS: u64 = 1_000_000;

const MASTER_ALONE: Ways = Ways(&[LocalSearch, Intact, Sweep, Tree, Trays]);

/// All searches together come first. A better menu that they find is a sharper witness for the rest.
const COUNTED: [Ways; 3] = [Ways::ALL, EACH_WAY[0], EACH_WAY[3]];
const CALENDARS: [Ways; 6] =
    [Ways::ALL, EACH_WAY[0], TRAYS_ALONE, MASTER_ALONE, PARTS_FIRST, UNTUNED];

/// Adds 1 to the `proofs` of each of the `searches` that ends in one.
fn assert_no_false_claim(
    searches: &[Ways],
    problem: &Problem,
    mut known: Plan,
    proofs: &mut [u64],
) {
    assert!(problem.check(0).is_ok() && known.violations(problem).is_empty());
    let merit = |plan: &Plan| Merit::of_plan(problem, plan);
    for (&ways, proofs) in searches.iter().zip(proofs) {
        witness::KNOWN.set(Some(problem.lowered(known.servings())));
        let mut supervisor = |usage: Usage| usage.steps < STEPS;
        let plan = match solve_by(ways, problem, &mut Meter::new(usize::MAX, &mut supervisor)) {
            Ok(Outcome::Optimal(plan)) => {
                assert!(plan.stretch.is_none_or(|it| it == 0) && merit(&plan) >= merit(&known));
                *proofs += 1;
                plan
            }
            Ok(Outcome::Unproved(it)) => {
                let cost = it.cost_bound.unwrap_or_default().thousandths() as i64;
                let bound = Worth { cost, gain: it.benefit_bound.half_thousandths() as i64 };
                let [own, fewest] = [&it.best_found, &known].map(|plan| plan.changes(problem));
                assert!(own <= fewest || it.may_keep_more || it.best_found.stretch > Some(0));
                assert!(
                    own < fewest || !Worth::of(&known).beats(bound),
                    "{known:?} beats {bound:?}"
                );
                it.best_found
            }
            Err(Failure::Limit(Unfinished::NoMenu(_))) => continue,
            other => panic!("{other:?}"),
        };
        if plan.violations(problem).is_empty() && merit(&plan) > merit(&known) {
            known = plan;
        }
    }
}

/// `MENU_TEST_PLANTED` replaces the number of plans, for a longer run. Each of the `searches` must prove
/// the percent of them that is its floor, which lies a little under what it reaches on several seeds.
fn assert_all_claims_hold<const N: usize>(
    layout: Layout,
    plans: u64,
    searches: [Ways; N],
    floors: [u64; N],
) {
    let plans =
        std::env::var("MENU_TEST_PLANTED").map_or(plans, |it| it.parse().expect("a number"));
    let mut proofs = [0; N];
    for_seeds(plans, |rng| {
        let body = planted(layout, rng);
        let (_, known) = read_check(body.to_string().as_bytes()).unwrap();
        let body = with_wishes(body, rng);
        let problem = problem(&body);
        let checked = catch_unwind(AssertUnwindSafe(|| {
            assert_no_false_claim(&searches, &problem, known, &mut proofs)
        }));
        checked.unwrap_or_else(|_| panic!("on {body}"));
    });
    let percents = proofs.map(|count| 100 * count / plans);
    assert!(percents.iter().zip(floors).all(|(&own, floor)| own >= floor), "{percents:?}");
}

#[test]
fn without_rules_across_dishes() {
    let mut searches = EACH_WAY;
    searches.reverse();
    assert_all_claims_hold(Layout::Plain, 2000, searches, [99, 99, 96, 99, 99]);
}

#[test]
fn under_quotas_and_totals() {
    assert_all_claims_hold(Layout::Counted, 2000, COUNTED, [98; 3]);
}

#[test]
fn under_calendar_rules() {
    assert_all_claims_hold(Layout::Calendar, 1200, CALENDARS, [77, 93, 92, 63, 35, 77]);
}

#[test]
fn with_courses() {
    assert_all_claims_hold(Layout::Courses, 1200, CALENDARS, [67, 85, 77, 57, 21, 67]);
}

#[test]
fn to_standards() {
    assert_all_claims_hold(Layout::Standards, 1200, CALENDARS, [66, 79, 72, 55, 19, 66]);
}

#[test]
fn a_witness_takes_no_part_in_the_search() {
    for_seeds(50, |rng| {
        let (request, known) =
            read_check(planted(Layout::Courses, rng).to_string().as_bytes()).unwrap();
        let menu = request.problem.lowered(known.servings());
        let [without, with] = [None, Some(menu)].map(|menu| {
            let mut supervisor = |usage: Usage| usage.steps < STEPS;
            let meter = &mut Meter::new(usize::MAX, &mut supervisor);
            witness::KNOWN.set(menu);
            (solve_by(Ways::ALL, &request.problem, meter).ok(), meter.steps())
        });
        assert_eq!(without, with);
    });
}

#[test]
fn a_check_starts_from_the_menu_that_was_sent() {
    for_seeds(400, |rng| {
        let layout =
            [Layout::Plain, Layout::Counted, Layout::Calendar, Layout::Courses][rng.usize(..4)];
        let (request, sent) = read_check(planted(layout, rng).to_string().as_bytes()).unwrap();
        let steps = [0, 20_000, STEPS][rng.usize(..3)];
        let mut supervisor = |usage: Usage| usage.steps < steps;
        let start = request.problem.lowered(sent.servings());
        let outcome =
            Solver::new(usize::MAX, &mut supervisor).solve_from(&request.problem, Some(&start));
        assert!(!Worth::of(&sent).beats(Worth::of(outcome.unwrap().plan().unwrap())));
    });
}

#[test]
#[should_panic = "a menu beats a proved bound"]
fn a_menu_that_beats_a_proof_never_becomes_an_answer() {
    let case = Case { days: 1, items: vec![Item::new(0, 1)], ..Case::default() };
    let none: Finding = Finding {
        verdict: Ok(Verdict::EXHAUSTED),
        menu: None,
        bound: Some(Worth { cost: 0, gain: 1 }.into()),
    };
    none.or(Some(&[DishId::from_index(0)]), &case.in_thousandths());
}
