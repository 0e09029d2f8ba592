//! What each mechanism earns: the benchmark that switches them off one at a time.
//!
//! It counts steps and reads no clock, so it prints the same on every machine. It is a test because
//! only tests have the switches. `docs/performance.md` has the command and the table.

use std::sync::Mutex;
use std::thread;

use fastrand::Rng;

use super::*;
use crate::support::calendar;
use crate::support::household::Household;
use crate::support::large::{self, LargeKitchen};
use crate::support::mixed::Kitchen;

/// About a third of a second.
const STEPS: u64 = 100_000_000;

/// Requests of one kind, and the mechanisms that serve them.
struct Suite {
    name: &'static str,
    mechanisms: &'static [Mechanism],
    draw: fn(&mut Rng) -> Vec<Value>,
}

const SUITES: [Suite; 4] = [
    Suite { name: "knapsacks", mechanisms: &[Branch, States, Residues, Rows], draw: knapsacks },
    Suite { name: "quotas", mechanisms: &[PlainTree, ThinSums, Aspiration, Repair], draw: quotas },
    Suite {
        name: "calendars",
        mechanisms: &[Master, InitialCuts, Cuts, LocalSearch, Tree, StrongBranching, Trays, Intact],
        draw: calendars,
    },
    Suite {
        name: "kitchens",
        mechanisms: &[Pooling, Dive, StrongBranching, TrayMoves, Sweep],
        draw: kitchens,
    },
];

fn knapsacks(rng: &mut Rng) -> Vec<Value> {
    let mut cases = Vec::new();
    for size in [generate::MONTH, generate::YEAR] {
        cases.extend(
            generate::families().map(|(shape, capped)| generate::large(shape, size, capped, rng)),
        );
    }
    for size in [kitchen::MONTH, kitchen::YEAR] {
        let families = kitchen::price_families();
        cases.extend(families.map(|(prices, follows, capped)| {
            kitchen::price_list(prices, follows, size, capped, rng)
        }));
    }
    cases.extend(kitchen::Correlation::ALL.map(|it| kitchen::spanner(it, rng.u64(5..=95), rng)));
    cases.iter().map(Case::json).collect()
}

fn quotas(rng: &mut Rng) -> Vec<Value> {
    let mut cases = vec![Household::PlanTotals.case(rng), kitchen::most_quotas(rng)];
    for size in [kitchen::MONTH, kitchen::YEAR] {
        cases.extend(
            kitchen::canteen_families()
                .map(|(rules, liking)| kitchen::canteen(rules, liking, size, rng)),
        );
    }
    for (prices, follows, capped) in kitchen::price_families().step_by(3) {
        let mut case = kitchen::price_list(prices, follows, kitchen::MONTH, capped, rng);
        case.items.iter_mut().for_each(|item| item.tags = rng.u32(..8));
        case.quotas = vec![Quota::new(0, 0, 10), Quota::new(1, 18, 30), Quota::new(2, 12, 16)];
        cases.push(case);
    }
    for days in [30, 365] {
        cases.extend(
            [(24, 18), (40, 24), (60, 32)]
                .map(|(dishes, tags)| kitchen::tight_quotas((days, dishes), tags, 0, rng)),
        );
    }
    cases.iter().map(Case::json).collect()
}

fn calendars(rng: &mut Rng) -> Vec<Value> {
    let mut cases = vec![calendar::weekly_totals(rng)];
    for size in [calendar::MONTH, calendar::TERM] {
        cases.extend(
            calendar::families().map(|(rules, liking)| calendar::canteen(rules, liking, size, rng)),
        );
    }
    cases.extend(Household::PROVED.map(|it| it.case(rng)));
    // The first two are the ones that need the tree.
    for _ in 0..8 {
        cases.push(Household::favourite_locked(rng));
        cases.extend([Household::Rotation, Household::Cuisines].map(|it| it.case(rng)));
    }
    cases.extend(Household::KITCHENS.map(|(it, slots)| it.case(rng).first_days(slots)));
    let mut requests: Vec<Value> = cases.iter().map(Case::json).collect();
    for weeks in [1, 2, 4] {
        requests.extend(Kitchen::ALL.map(|it| it.request(weeks, rng)));
    }
    for kitchen in Kitchen::ALL {
        let mut faded = kitchen.request(2, rng);
        faded["fade_percent"] = json!(25);
        let month = kitchen.request(4, rng);
        let edit = menu_within(Ways::ALL, &month, STEPS / 10)
            .map(|plan| wishes::refusing(&month, &plan, rng));
        requests.extend(edit.into_iter().chain([faded]));
    }
    requests
}

fn kitchens(rng: &mut Rng) -> Vec<Value> {
    let mut requests = Vec::new();
    for _ in 0..4 {
        requests.extend(LargeKitchen::ALL.map(|it| it.request(rng)));
        let mut varied_diet = LargeKitchen::Diet.request(rng);
        varied_diet["min_gap"] = json!(2);
        let mut school = LargeKitchen::RuledSchool.request(rng);
        school["quotas"][0]["min_servings"] = json!(2);
        school["totals"][1]["min"] = json!(215);
        school["totals"][1]["max"] = json!(260);
        requests.extend([varied_diet, school, large::exacting_term(rng)]);
    }
    requests
}

/// How one solve ended.
struct Attempt {
    /// The benefit and the cost, or the least budget, or nothing for a conflict.
    proved: Option<Vec<u64>>,
    has_answer: bool,
    /// Proved, or within 1% of its bound.
    is_near: bool,
    /// Of the menu, proved or not.
    worth: Option<Worth>,
    steps: u64,
}

fn run(off: &[Mechanism], problem: &Problem) -> Attempt {
    let mut supervisor = |usage: Usage| usage.steps < STEPS;
    let meter = &mut Meter::new(Limits::DEFAULT.memory_bytes, &mut supervisor);
    let outcome = solve_by(Ways(off), problem, meter);
    let proved = match &outcome {
        Ok(Outcome::Optimal(plan)) => {
            Some(vec![plan.benefit.half_thousandths(), plan.cost.thousandths()])
        }
        Ok(Outcome::Infeasible { minimum_budget }) => Some(vec![minimum_budget.thousandths()]),
        Err(Failure::Conflict(_)) => Some(Vec::new()),
        Ok(Outcome::Unproved(_)) | Err(Failure::Limit(_)) => None,
    };
    let steps = if proved.is_some() { meter.steps() } else { STEPS };
    let worth = match &outcome {
        Ok(Outcome::Optimal(plan) | Outcome::Unproved(Unproved { best_found: plan, .. })) => {
            Some(Worth::of(plan))
        }
        _ => None,
    };
    let is_near = match &outcome {
        Ok(Outcome::Unproved(unproved)) => is_near_its_bound(unproved),
        _ => proved.is_some(),
    };
    Attempt {
        proved,
        worth,
        is_near,
        has_answer: !matches!(outcome, Err(Failure::Limit(_))),
        steps,
    }
}

fn run_all(off: &[Mechanism], problems: &[Problem]) -> Vec<Attempt> {
    let pending = Mutex::new(problems.iter().enumerate());
    let done = Mutex::new(Vec::new());
    let next = || pending.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                while let Some((index, problem)) = next() {
                    let run = run(off, problem);
                    done.lock().unwrap().push((index, run));
                }
            });
        }
    });
    let mut done = done.into_inner().unwrap();
    done.sort_by_key(|it| it.0);
    done.into_iter().map(|it| it.1).collect()
}

fn print_row(name: &str, runs: &[Attempt], usual: &[Attempt]) {
    let ratios =
        || runs.iter().zip(usual).map(|(own, usual)| own.steps as f64 / usual.steps as f64);
    let mean = (ratios().map(f64::ln).sum::<f64>() / runs.len() as f64).exp();
    let is_worse = |(own, usual): &(&Attempt, &Attempt)| match own.worth.zip(usual.worth) {
        Some((own, Worth { gain: 0, cost })) => own.cost > cost + cost / 100,
        Some((own, Worth { gain, .. })) => own.gain < gain - gain / 100,
        None => false,
    };
    println!(
        "{name:32} {:8} {:10} {:10} {:9} {mean:8.2} {:12}",
        runs.iter().filter(|run| run.proved.is_some()).count(),
        runs.iter().filter(|run| run.is_near).count(),
        runs.iter().filter(|run| !run.has_answer).count(),
        runs.iter().zip(usual).filter(is_worse).count(),
        ratios().filter(|&ratio| ratio > 10.0).count(),
    );
}

/// `MENU_BENCH_ONLY` picks one suite, whose mechanisms then all stay on. That is for trying another
/// value of a tuned constant.
#[test]
#[ignore = "a benchmark of some minutes"]
fn each_mechanism_off_in_turn() {
    let only = std::env::var("MENU_BENCH_ONLY").ok();
    println!(
        "\n{:32} {:>8} {:>10} {:>10} {:>9} {:>8} {:>12}",
        "", "proved", "within 1%", "no answer", "1% worse", "steps", "10 x slower"
    );
    for suite in SUITES.iter().filter(|it| only.as_ref().is_none_or(|only| only == it.name)) {
        let mut problems = Vec::new();
        for_seeds(3, |rng| {
            let read = |body: Value| problem(&body);
            problems.extend((suite.draw)(rng).into_iter().map(read));
        });
        let usual = run_all(&[], &problems);
        let mean =
            usual.iter().map(|run| (run.steps as f64).ln()).sum::<f64>() / usual.len() as f64;
        print_row(
            &format!("{} {}, {:.0} steps", problems.len(), suite.name, mean.exp()),
            &usual,
            &usual,
        );
        if only.is_none() {
            for &mechanism in suite.mechanisms.iter() {
                let runs = run_all(&[mechanism], &problems);
                for (own, usual) in runs.iter().zip(&usual).filter(|it| it.1.proved.is_some()) {
                    assert!(
                        own.proved.is_none() || own.proved == usual.proved,
                        "without {mechanism:?}"
                    );
                }
                print_row(&format!("  without {mechanism:?}"), &runs, &usual);
            }
        }
    }
}
