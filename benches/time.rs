//! The solver's time: against the day-by-day program, by shape and size, and at its deadline.

mod growth;
#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use growth::median;
use menu_planner::{Limits, Outcome, Problem, solve};
use support::case::{Case, Score};
use support::{generate, kitchen, reference};

fn main() {
    against_day_by_day();
    by_shape_and_size();
    growth::report("Time", |case| {
        let problem = case.in_thousandths();
        (0..3).map(|_| timed(|| optimum(&problem)).1).fold(f64::INFINITY, f64::min)
    });
    past_the_deadline();
}

/// The result, and the milliseconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64() * 1e3)
}

fn optimum(problem: &Problem) -> Option<Score> {
    let mut limits = Limits::default();
    limits.time = Duration::from_secs(120);
    match solve(problem, limits) {
        Outcome::Optimal(plan) => {
            Some(Score { halves: plan.benefit.half_thousandths(), cost: plan.cost.thousandths() })
        }
        Outcome::Infeasible { .. } => None,
        Outcome::Unproved(_) => panic!("no proof within two minutes"),
    }
}

fn against_day_by_day() {
    let rng = &mut Rng::with_seed(0);
    let judge: Vec<Case> = (0..10_000).map(|_| generate::judge_largest(rng)).collect();
    let month =
        generate::Shape::ALL.map(|shape| generate::large(shape, generate::MONTH, false, rng));
    let prices: Vec<Case> = kitchen::price_families()
        .filter(|&(.., capped)| !capped)
        .map(|(prices, follows, _)| {
            kitchen::price_list(prices, follows, kitchen::MONTH, false, rng)
        })
        .collect();
    println!("Against the day-by-day program: mean microseconds a case");
    println!("{:20} {:>12} {:>12} {:>12}", "", "day by day", "solver", "ratio");
    for (name, cases) in
        [("judge's largest", &judge[..]), ("month", &month), ("price lists", &prices)]
    {
        let problems: Vec<Problem> = cases.iter().map(Case::in_thousandths).collect();
        let (expected, slow) = timed(|| Vec::from_iter(cases.iter().map(reference::day_by_day)));
        let (found, fast) = timed(|| Vec::from_iter(problems.iter().map(optimum)));
        assert_eq!(found, expected);
        let each = 1e3 / cases.len() as f64;
        println!("{name:20} {:12.1} {:12.1} {:12.2}", slow * each, fast * each, slow / fast);
    }
}

fn by_shape_and_size() {
    const SEEDS: u64 = 25;
    println!("\nMilliseconds to a proof: median and worst of {SEEDS} seeds");
    println!("{:20} {:>17} {:>17} {:>17}", "", "month", "year", "largest");
    for (shape, capped) in generate::families() {
        print!("{:20}", generate::family_name(shape, capped));
        for size in [generate::MONTH, generate::YEAR, generate::LARGEST] {
            let case = |seed| generate::large(shape, size, capped, &mut Rng::with_seed(seed));
            let problems = (0..SEEDS).map(|seed| case(seed).in_thousandths());
            let times: Vec<f64> = problems.map(|problem| timed(|| optimum(&problem)).1).collect();
            let worst = times.iter().copied().fold(0.0, f64::max);
            print!(" {:8.2} {worst:8.2}", median(times));
        }
        println!();
    }
}

fn past_the_deadline() {
    let problem = generate::intractable(&mut Rng::with_seed(0)).in_thousandths();
    let late = (1..=20).map(|step| {
        let mut limits = Limits::default();
        limits.time = Duration::from_millis(5 * step * step);
        let (outcome, taken) = timed(|| solve(&problem, limits));
        assert!(matches!(outcome, Outcome::Unproved(_)));
        taken - limits.time.as_secs_f64() * 1e3
    });
    println!(
        "\nLatest return past 20 deadlines of 5 ms to 2 s: {:.1} ms",
        late.fold(0.0, f64::max)
    );
}
