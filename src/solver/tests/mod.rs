//! Each method alone, and all in turns, against the references.

mod ablation;
mod calendars;
mod courses;
mod kitchens;
mod large;
mod order;
mod planted;
mod previous;
mod standards;
mod stretch;
mod totals;
mod trays;
mod variety;
mod wishes;

use std::collections::HashMap;

use serde_json::{Value, json};

use super::control::mechanism::Mechanism::{self, *};
use super::control::trial::Trial;
use super::control::{mechanism, witness};
use super::outcome::merit::Merit;
use super::outcome::{Finding, Verdict};
use super::*;
use crate::format::json::read_solve;
use crate::model::{DishId, FULL_STRETCH, Money, Plan};
use crate::solver::numbers::Worth;
use crate::support::case::{Case, Item, Quota, Score};
use crate::support::{for_seeds, reference};
use crate::support::{generate, kitchen};

/// Some of the searches, by the mechanisms that are switched off. Each of these ways is exact.
#[derive(Clone, Copy)]
struct Ways<'a>(&'a [Mechanism]);

impl Ways<'_> {
    const ALL: Self = Self(&[]);
}

/// Each method for a knapsack alone, and all of them. The first has only the tree for a calendar.
const EACH_WAY: [Ways; 5] = [
    Ways(&[States, Residues, Rows, ThinSums, Master, LocalSearch, Intact, Sweep, Trays]),
    Ways(&[Branch, Residues, Rows, ThinSums]),
    Ways(&[Branch, States, Rows, PlainTree]),
    Ways(&[Branch, States, Residues, PlainTree]),
    Ways::ALL,
];

/// It is the tree where there are no trays.
const TRAYS_ALONE: Ways = Ways(&[Master, LocalSearch, Intact, Sweep]);

/// Small plans get here what only large ones would: parts that are widened, and undecided trials. The
/// parts come before the tree.
const PARTS_FIRST: Ways = Ways(&[Tuning, Master, LocalSearch, Trays]);
const UNTUNED: Ways = Ways(&[Tuning]);

fn solve_by(Ways(off): Ways, problem: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    problem.check(FULL_STRETCH).map_err(Failure::Conflict)?;
    mechanism::without(off, || trials::solve(problem, problem.previous_menu().as_deref(), meter))
}

fn solve_within(ways: Ways, case: &Case, steps: u64, bytes: usize) -> Outcome {
    try_within(ways, case, steps, bytes).unwrap()
}

fn try_within(ways: Ways, case: &Case, steps: u64, bytes: usize) -> Result<Outcome, NoMenu> {
    let mut supervisor = |usage: Usage| usage.steps < steps;
    let problem = case.varied().map_err(NoMenu::Conflict)?.0;
    Ok(solve_by(ways, &problem, &mut Meter::new(bytes, &mut supervisor))?)
}

/// Stops after `steps`. Each report must come within `interval` steps, and be within `memory`.
fn solve_watched(
    problem: &Problem,
    steps: u64,
    interval: u64,
    memory: usize,
) -> (Result<Outcome, NoMenu>, Usage) {
    let mut last = Usage::default();
    let mut supervisor = |usage: Usage| {
        assert!(usage.steps - last.steps < interval && usage.bytes <= memory, "{usage:?}");
        last = usage;
        usage.steps < steps
    };
    let outcome = Solver::new(memory, &mut supervisor).solve(problem);
    (outcome.map_err(NoMenu::from), last)
}

/// For a case too large to prove in `steps`.
fn assert_stops_with_a_menu(case: &Case, steps: u64, memory: usize) {
    let (outcome, _) = solve_watched(&case.varied().unwrap().0, steps, 2_000_000, memory);
    let Ok(Outcome::Unproved(unproved)) = outcome else { panic!("{outcome:?}") };
    assert!(
        rescore(case, &unproved.best_found).halves <= unproved.benefit_bound.half_thousandths()
    );
}

/// # Panics
/// The request cannot be read.
fn problem(body: &Value) -> Problem {
    read_solve(body.to_string().as_bytes()).unwrap_or_else(|it| panic!("{it:?} in {body}")).problem
}

/// Courses and soft totals come only as JSON. The error is `None` for a conflict.
fn solve_json(ways: Ways, body: &Value, steps: u64) -> Result<Outcome, Option<Unfinished>> {
    let problem = problem(body);
    let mut supervisor = |usage: Usage| usage.steps < steps;
    solve_by(ways, &problem, &mut Meter::new(usize::MAX, &mut supervisor)).map_err(|it| match it {
        Failure::Conflict(_) => None,
        Failure::Limit(unfinished) => Some(unfinished),
    })
}

/// The menu that a solve ends with, proved or not.
fn menu_within(ways: Ways, body: &Value, steps: u64) -> Option<Plan> {
    solve_json(ways, body, steps).ok()?.plan().cloned()
}

fn numbers(plan: &Plan) -> Vec<u32> {
    plan.days.iter().map(|day| day.dish.number()).collect()
}

/// Scores the plan's menu anew, and checks it against the rules and the plan's own totals.
fn rescore(case: &Case, plan: &Plan) -> Score {
    let (menu, halves) = (numbers(plan), plan.benefit.half_thousandths());
    let score = case.score(&menu);
    assert!(case.keeps_rules(&menu) && score.cost <= case.budget, "{menu:?} for {case:?}");
    assert_eq!(score, Score { halves, cost: plan.cost.thousandths() }, "{case:?}");
    score
}

fn proved(ways: Ways, case: &Case) -> Option<Plan> {
    match solve_within(ways, case, 2_000_000_000, Limits::DEFAULT.memory_bytes) {
        Outcome::Optimal(plan) => Some(plan),
        Outcome::Infeasible { .. } => None,
        Outcome::Unproved(_) => panic!("no proof for {case:?}"),
    }
}

fn optimum(ways: Ways, case: &Case) -> Option<Score> {
    proved(ways, case).map(|plan| rescore(case, &plan))
}

/// As [`optimum`], for a case whose rules may conflict.
fn found(ways: Ways, case: &Case) -> Option<Score> {
    match try_within(ways, case, 1 << 30, usize::MAX) {
        Ok(Outcome::Optimal(plan)) => Some(rescore(case, &plan)),
        Ok(Outcome::Infeasible { .. }) | Err(NoMenu::Conflict(_)) => None,
        other => panic!("{other:?} for {case:?}"),
    }
}

/// Of the cases of `seeds`, at least `least` must be proved within `steps`.
fn assert_mostly_proved(
    seeds: u64,
    least: u32,
    steps: u64,
    case: impl Fn(&mut fastrand::Rng) -> Case,
) {
    let mut proofs = 0;
    for_seeds(seeds, |rng| {
        let case = case(rng);
        match try_within(Ways::ALL, &case, steps, usize::MAX) {
            Ok(Outcome::Optimal(plan)) => {
                rescore(&case, &plan);
                proofs += 1;
            }
            Ok(Outcome::Infeasible { .. }) | Err(NoMenu::Conflict(_)) => proofs += 1,
            Ok(Outcome::Unproved(_)) | Err(NoMenu::Limit(_)) => {}
        }
    });
    assert!(proofs >= least, "{proofs} of {seeds}");
}

fn assert_each_way_finds(expected: Option<Score>, case: &Case) {
    for (way, ways) in EACH_WAY.into_iter().enumerate() {
        assert_eq!(optimum(ways, case), expected, "way {way} on {case:?}");
    }
}

fn assert_brackets(best: Option<Score>, unproved: &Unproved, case: &Case) {
    let (found, bound) = (rescore(case, &unproved.best_found), unproved.benefit_bound);
    assert!((found.halves..=bound.half_thousandths()).contains(&best.unwrap().halves), "{case:?}");
    assert_eq!(unproved.cost_bound.is_some(), bound == unproved.best_found.benefit);
    assert!(
        unproved.cost_bound.is_none_or(|it| it.thousandths() <= best.unwrap().cost),
        "{case:?}"
    );
}

#[test]
fn the_library_refuses_a_benefit_that_it_would_cut_off() {
    let dish = |benefit| crate::Dish::new(Money::default(), benefit);
    let problem = |days, benefit| Problem::new(days, Money::default(), vec![dish(benefit)]);
    let twice = problem(2, crate::Benefit::from_thousandths(1)).unwrap();
    let Outcome::Optimal(plan) = solve(&twice, Limits::default()) else { panic!() };
    assert_eq!(
        problem(1, plan.benefit).unwrap_err().to_string(),
        "dish 1: benefit is 0.0015, but must have at most 3 decimals"
    );
}

#[test]
fn matches_trying_every_menu() {
    for_seeds(4000, |rng| {
        let case = generate::tiny(rng);
        let expected = reference::by_trying_every_menu(&case);
        assert_each_way_finds(expected, &case);
        assert_eq!(reference::dish_by_dish(&case), expected, "the reference on {case:?}");
    });
}

#[test]
fn matches_the_day_by_day_program_at_judge_sizes() {
    for_seeds(3000, |rng| {
        let case =
            if rng.bool() { generate::judge_sized(rng) } else { generate::judge_largest(rng) };
        assert_each_way_finds(reference::day_by_day(&case), &case);
    });
}

#[test]
fn matches_a_full_table_under_every_rule() {
    for_seeds(3000, |rng| {
        let case = generate::medium(rng);
        assert_each_way_finds(reference::dish_by_dish(&case), &case);
    });
}

#[test]
fn matches_a_full_table_where_prices_almost_share_a_step() {
    for_seeds(1500, |rng| {
        let case = generate::stepped(rng);
        assert_each_way_finds(reference::dish_by_dish(&case), &case);
    });
}

#[test]
fn price_lists_and_spanners_are_proved() {
    for_seeds(1, |rng| {
        for (prices, follows, capped) in kitchen::price_families() {
            let case = kitchen::price_list(prices, follows, kitchen::MONTH, capped, rng);
            assert_proved_twice(case, &kitchen::price_name(prices, follows, capped));
        }
        for correlation in kitchen::Correlation::ALL {
            assert_proved_twice(kitchen::spanner(correlation, rng.u64(5..=95), rng), "spanner");
        }
    });
}

/// The second proof comes from another relaxation: no less money buys that benefit.
fn assert_proved_twice(case: Case, name: &str) {
    let best = optimum(Ways::ALL, &case).unwrap();
    let poorer = optimum(Ways::ALL, &Case { budget: best.cost - 1, ..case });
    assert!(poorer.is_none_or(|poorer| poorer.halves < best.halves), "{name}");
}

#[test]
fn minimum_budget_is_the_cost_of_the_cheapest_menu_that_keeps_the_rules() {
    for_seeds(1500, |rng| {
        let case = generate::tiny(rng);
        let least = reference::every_menu(&case).map(|menu| case.score(&menu).cost).min().unwrap();
        assert!(proved(Ways::ALL, &Case { budget: least, ..case.clone() }).is_some(), "{case:?}");
        if least > 0 {
            let case = Case { budget: rng.u64(..least), ..case };
            let expected = Outcome::Infeasible { minimum_budget: Money::from_thousandths(least) };
            assert_eq!(solve(&case.in_thousandths(), Limits::default()), expected, "{case:?}");
        }
    });
}

#[test]
fn every_shape_is_proved_at_every_size() {
    for_seeds(1, |rng| {
        for size in [generate::MONTH, generate::YEAR, generate::LARGEST] {
            for (shape, capped) in generate::families() {
                let case = generate::large(shape, size, capped, rng);
                assert_proved_twice(case, &format!("{shape:?} over {} days", size.days));
            }
        }
    });
}

#[test]
fn scaling_to_the_top_of_the_ranges_scales_the_answer() {
    for_seeds(1000, |rng| {
        let case = generate::medium(rng);
        let (money, benefit) = (1_000_000_000_000 / 60, 10_000_000_000 / 10_000);
        let scale = |item: &Item| Item {
            cost: item.cost * money,
            benefit: item.benefit * benefit,
            ..*item
        };
        let items = case.items.iter().map(scale).collect();
        let budget = (case.budget * money + rng.u64(..money)).min(1_000_000_000_000_000);
        let expected = reference::dish_by_dish(&case)
            .map(|score| Score { halves: score.halves * benefit, cost: score.cost * money });
        assert_each_way_finds(expected, &Case { budget, items, ..case });
    });
}

/// Tests are built with overflow checks, so any overflow here is a panic.
#[test]
fn nothing_overflows_at_the_corners() {
    for_seeds(150, |rng| {
        let mut extreme = |top: u64| [0, 1, top - 1, top, rng.u64(..top)][rng.usize(..5)];
        let count = [1, 2, 3, 40, 10_000][extreme(4) as usize];
        let item = |_| Item::new(extreme(1_000_000_000_000), extreme(10_000_000_000));
        let mut items: Vec<Item> = (0..count).map(item).collect();
        items[1..].iter_mut().for_each(|item| item.max = Some(extreme(10_000) as u32));
        let (days, budget) = (extreme(10_000).max(1) as u32, extreme(1_000_000_000_000_000));
        let case =
            Case { days, budget, items, history: vec![1; extreme(2) as usize], ..Case::default() };
        for ways in EACH_WAY {
            match solve_within(ways, &case, 500_000, 1 << 24) {
                Outcome::Optimal(plan) => drop(rescore(&case, &plan)),
                Outcome::Infeasible { minimum_budget } => {
                    assert!(minimum_budget.thousandths() > budget)
                }
                Outcome::Unproved(Unproved { best_found, benefit_bound, .. }) => {
                    assert!(rescore(&case, &best_found).halves <= benefit_bound.half_thousandths());
                }
            }
        }
    });
}

#[test]
fn a_search_cut_short_brackets_the_optimum() {
    let mut cut_short = HashMap::new();
    for_seeds(3000, |rng| {
        let case = generate::medium(rng);
        let (steps, bytes) =
            if rng.bool() { (0, usize::MAX) } else { (u64::MAX, rng.usize(..4000)) };
        let outcome = solve_within(EACH_WAY[rng.usize(..EACH_WAY.len())], &case, steps, bytes);
        let best = reference::dish_by_dish(&case);
        match outcome {
            Outcome::Optimal(plan) => assert_eq!(Some(rescore(&case, &plan)), best, "{case:?}"),
            Outcome::Infeasible { .. } => assert_eq!(None, best, "{case:?}"),
            Outcome::Unproved(unproved) => {
                assert_eq!(unproved.limit, if steps == 0 { Limit::Time } else { Limit::Memory });
                assert_brackets(best, &unproved, &case);
                *cut_short.entry(steps).or_insert(0) += 1;
            }
        }
    });
    assert!(cut_short.len() == 2 && cut_short.values().all(|&count| count > 50), "{cut_short:?}");
}

#[test]
fn a_hard_search_reports_often_and_stays_within_its_memory() {
    let (problem, memory) = (generate::intractable(&mut fastrand::Rng::with_seed(1)), 4 << 20);
    let (outcome, last) = solve_watched(&problem.in_thousandths(), 20_000_000, 100_000, memory);
    assert!(matches!(outcome, Ok(Outcome::Unproved(Unproved { limit: Limit::Time, .. }))));
    assert!(last.bytes > memory / 4);
}

#[test]
#[should_panic = "fails its review: dish 1: cooked on day 2 at a gap of 1"]
fn a_menu_that_breaks_a_rule_never_becomes_a_plan() {
    let case = Case { days: 2, items: vec![Item::new(0, 0); 2], gap: Some(2), ..Case::default() };
    Trial::of(&case.varied().unwrap().0).reviewed(&[DishId::from_index(0); 2]);
}

/// Whether the benefit is within 1% of its bound, or where nothing is rated, the cost.
fn is_near_its_bound(unproved: &Unproved) -> bool {
    let Worth { cost, gain } = Worth::of(&unproved.best_found);
    let most = unproved.benefit_bound.half_thousandths() as i64;
    let least = unproved.cost_bound.unwrap_or_default().thousandths() as i64;
    if most > 0 { gain >= most - most / 100 } else { cost - cost / 100 <= least }
}
