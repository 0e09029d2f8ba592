//! The solver's time: against the day-by-day program, by shape and size, and at its deadline.

mod growth;
mod order;
#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use growth::median;
use menu_planner::{Limits, NoMenu, Outcome, Unproved, VariedProblem, solve_varied};
use support::case::{Case, Score};
use support::household::Household;
use support::{calendar, generate, kitchen, reference};

const SEEDS: u64 = 25;

fn main() {
    against_day_by_day();
    by_shape_and_size();
    calendars();
    households();
    kitchens();
    planning_again();
    growth::report("Time", time_to_prove);
    past_the_deadline();
    order::report();
}

/// The result, and the milliseconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64() * 1e3)
}

fn within(problem: &VariedProblem, time: Duration) -> Result<Outcome, NoMenu> {
    let mut limits = Limits::default();
    limits.time = time;
    solve_varied(problem, limits)
}

fn optimum(problem: &VariedProblem) -> Option<Score> {
    match within(problem, Duration::from_secs(120)) {
        Ok(Outcome::Optimal(plan)) => {
            Some(Score { halves: plan.benefit.half_thousandths(), cost: plan.cost.thousandths() })
        }
        Ok(Outcome::Infeasible { .. }) | Err(NoMenu::Conflict(_)) => None,
        other => panic!("no proof within two minutes: {other:?}"),
    }
}

fn problem(case: &Case) -> VariedProblem {
    case.varied().expect("a valid case")
}

/// The least of three times, in milliseconds.
fn time_to_prove(case: &Case) -> f64 {
    let problem = problem(case);
    (0..3).map(|_| timed(|| optimum(&problem)).1).fold(f64::INFINITY, f64::min)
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
    println!(
        "Against the day-by-day program: mean microseconds a case, and how many times as fast"
    );
    println!("{:20} {:>12} {:>12} {:>12} {:>12}", "", "day by day", "solver", "in all", "at least");
    for (name, cases) in
        [("judge's largest", &judge[..]), ("month", &month), ("price lists", &prices)]
    {
        let (mut slow, mut fast, mut least) = (0.0, 0.0, f64::INFINITY);
        for case in cases {
            let ((expected, theirs), ours) =
                (timed(|| reference::day_by_day(case)), time_to_prove(case));
            assert_eq!(optimum(&problem(case)), expected);
            (slow, fast, least) = (slow + theirs, fast + ours, least.min(theirs / ours));
        }
        let each = 1e3 / cases.len() as f64;
        println!(
            "{name:20} {:12.1} {:12.1} {:12.1} {least:12.1}",
            slow * each,
            fast * each,
            slow / fast
        );
    }
}

fn heading(columns: &[&str]) {
    println!("\nMilliseconds to a proof: median and worst of {SEEDS} seeds");
    println!("{:28}{}", "", columns.iter().map(|it| format!("{it:>18}")).collect::<String>());
}

fn row<T: Copy>(name: &str, columns: &[T], case: impl Fn(T, &mut Rng) -> Case) {
    print!("{name:28}");
    for &column in columns {
        let problems = (0..SEEDS).map(|seed| problem(&case(column, &mut Rng::with_seed(seed))));
        let times: Vec<f64> = problems.map(|problem| timed(|| optimum(&problem)).1).collect();
        let worst = times.iter().copied().fold(0.0, f64::max);
        print!(" {:8.2} {worst:8.2}", median(times));
    }
    println!();
}

fn by_shape_and_size() {
    heading(&["month", "year", "largest"]);
    for (shape, capped) in generate::families() {
        let sizes = [generate::MONTH, generate::YEAR, generate::LARGEST];
        row(&generate::family_name(shape, capped), &sizes, |size, rng| {
            generate::large(shape, size, capped, rng)
        });
    }
    heading(&["month", "year"]);
    let sizes = [kitchen::MONTH, kitchen::YEAR];
    for (prices, follows, capped) in kitchen::price_families() {
        row(&kitchen::price_name(prices, follows, capped), &sizes, |size, rng| {
            kitchen::price_list(prices, follows, size, capped, rng)
        });
    }
    for (rules, liking) in kitchen::canteen_families() {
        row(&format!("Canteen {rules:?} {liking:?}"), &sizes, |size, rng| {
            kitchen::canteen(rules, liking, size, rng)
        });
    }
    heading(&["month", "year", "10,000 days"]);
    let (canteens, prices): (Vec<_>, Vec<_>) =
        (kitchen::canteen_families().collect(), kitchen::price_families().collect());
    for scale in kitchen::Scale::ALL {
        let sizes = [kitchen::MONTH, kitchen::YEAR, (10_000, 40)];
        row(&format!("Canteen {scale:?}"), &sizes, |size, rng| {
            let (rules, liking) = canteens[rng.usize(..canteens.len())];
            scale.apply(kitchen::canteen(rules, liking, size, rng), rng)
        });
        row(&format!("Prices {scale:?}"), &sizes, |size, rng| {
            let (prices, follows, capped) = prices[rng.usize(..prices.len())];
            scale.apply(kitchen::price_list(prices, follows, size, capped, rng), rng)
        });
    }
    row("18 tight quotas", &[30, 365, 10_000], |days, rng| {
        kitchen::tight_quotas((days, 24), 18, 0, rng)
    });
    heading(&["month"]);
    row("27 quotas in conflict", &[31], |days, rng| kitchen::tight_quotas((days, 28), 27, 2, rng));
    heading(&["budget 5%", "35%", "65%", "95%"]);
    for correlation in kitchen::Correlation::ALL {
        row(&format!("Spanner {correlation:?}"), &[5, 35, 65, 95], |percent, rng| {
            kitchen::spanner(correlation, percent, rng)
        });
    }
}

/// Not every calendar is proved, so each has a second.
fn calendars() {
    const SEEDS: u64 = 5;
    println!(
        "\nCalendars with a limit of 1 s, {SEEDS} seeds: how many are proved, the median milliseconds,"
    );
    println!("and the most percent that a menu is below its bound");
    println!(
        "{:20}{}",
        "",
        ["week", "month", "term", "year"].map(|it| format!("{it:>18}")).concat()
    );
    for (rules, liking) in calendar::families() {
        print!("{:20}", format!("{rules:?} {liking:?}"));
        for size in [calendar::WEEK, calendar::MONTH, calendar::TERM, calendar::YEAR] {
            let (mut times, mut proved, mut worst) = (Vec::new(), 0, 0.0_f64);
            for seed in 0..SEEDS {
                let problem =
                    problem(&calendar::canteen(rules, liking, size, &mut Rng::with_seed(seed)));
                let (outcome, taken) = timed(|| within(&problem, Duration::from_secs(1)));
                times.push(taken);
                match outcome {
                    Ok(Outcome::Unproved(it)) => worst = worst.max(shortfall(&it)),
                    Err(NoMenu::Limit(_)) => worst = 100.0,
                    _ => proved += 1,
                }
            }
            print!(" {proved:3} {:7.1} {worst:5.2}", median(times));
        }
        println!();
    }
}

/// Under the default limits, and again with half the budget, which asks for the least that would
/// do.
fn households() {
    println!(
        "\nHouseholds, {SEEDS} seeds: the median and the worst milliseconds, how many take over"
    );
    println!("a second, and how many are not proved; and the same with half the budget");
    for household in Household::PROVED {
        print!("{:20}", format!("{household:?}"));
        for share in [1, 2] {
            let (mut times, mut unproved) = (Vec::new(), 0);
            for seed in 0..SEEDS {
                let case = household.case(&mut Rng::with_seed(seed));
                let Ok(problem) = Case { budget: case.budget / share, ..case }.varied() else {
                    continue;
                };
                let (outcome, taken) = timed(|| solve_varied(&problem, Limits::default()));
                unproved +=
                    u32::from(matches!(outcome, Ok(Outcome::Unproved(_)) | Err(NoMenu::Limit(_))));
                times.push(taken);
            }
            let slow = times.iter().filter(|&&taken| taken > 1e3).count();
            let worst = times.iter().copied().fold(0.0, f64::max);
            print!(" {:8.1} {worst:8.1} {slow:3} {unproved:3}", median(times));
        }
        println!();
    }
}

fn kitchens() {
    println!(
        "\nTotals by block with a limit of 1 s, {SEEDS} seeds: how many get a menu, how many are"
    );
    println!(
        "proved, the median milliseconds, and the most percent that a menu is below its bound"
    );
    for (household, slots) in Household::KITCHENS {
        let (mut times, mut menus, mut proved, mut worst) = (Vec::new(), 0, 0, 0.0_f64);
        for seed in 0..SEEDS {
            let problem = problem(&household.case(&mut Rng::with_seed(seed)).first_days(slots));
            let (outcome, taken) = timed(|| within(&problem, Duration::from_secs(1)));
            times.push(taken);
            match outcome {
                Ok(Outcome::Unproved(it)) => {
                    (menus, worst) = (menus + 1, worst.max(shortfall(&it)))
                }
                Err(NoMenu::Limit(_)) => {}
                _ => (menus, proved) = (menus + 1, proved + 1),
            }
        }
        println!(
            "{:20} {menus:3} {proved:3} {:8.1} {worst:6.2}",
            format!("{household:?} {slots}"),
            median(times)
        );
    }
}

/// In percent of the bound.
fn shortfall(it: &Unproved) -> f64 {
    let [found, bound] =
        [it.best_found.benefit, it.benefit_bound].map(|it| it.half_thousandths() as f64);
    100.0 * (1.0 - found / bound)
}

fn planning_again() {
    println!(
        "\nHouseholds after the dish of day 10 is dropped, {SEEDS} seeds: the percent of days that stay"
    );
    println!("without and with `previous`, and the median and the most milliseconds that it adds");
    let plan = |case: &Case| {
        let problem = case.varied().ok()?;
        let (Ok(Outcome::Optimal(plan)), taken) =
            timed(|| within(&problem, Duration::from_secs(2)))
        else {
            return None;
        };
        Some((plan.days.iter().map(|day| day.dish.number()).collect::<Vec<u32>>(), taken))
    };
    for household in Household::PROVED {
        let edit = |seed| {
            let mut case = household.case(&mut Rng::with_seed(seed));
            let (previous, _) = plan(&case)?;
            case.items[previous[9] as usize - 1].max = Some(0);
            let answers = [plan(&case)?, plan(&Case { previous: previous.clone(), ..case })?];
            let stay = |menu: &[u32]| {
                menu.iter().zip(&previous).filter(|(a, b)| a == b).count() as f64
                    / menu.len() as f64
            };
            Some([stay(&answers[0].0), stay(&answers[1].0), answers[1].1 - answers[0].1])
        };
        let edits: Vec<[f64; 3]> = (0..SEEDS).filter_map(edit).collect();
        let [without, with] = [0, 1]
            .map(|at| 100.0 * edits.iter().map(|it| it[at]).sum::<f64>() / edits.len() as f64);
        let added: Vec<f64> = edits.iter().map(|it| it[2]).collect();
        let most = added.iter().copied().fold(0.0, f64::max);
        println!(
            "{:20} {without:6.0} {with:6.0} {:8.1} {most:8.1}",
            format!("{household:?}"),
            median(added)
        );
    }
}

fn past_the_deadline() {
    println!("\nLatest return past 20 deadlines of 5 ms to 2 s");
    let rng = &mut Rng::with_seed(0);
    for (name, case) in [
        ("intractable", generate::intractable(rng)),
        ("most quotas", kitchen::most_quotas(rng)),
        ("largest calendar", calendar::largest(rng)),
    ] {
        let problem = problem(&case);
        let late = (1..=20).map(|step| {
            let time = Duration::from_millis(5 * step * step);
            let (outcome, taken) = timed(|| within(&problem, time));
            assert!(matches!(outcome, Ok(Outcome::Unproved(_)) | Err(NoMenu::Limit(_))));
            taken - time.as_secs_f64() * 1e3
        });
        println!("{name:20} {:.1} ms", late.fold(0.0, f64::max));
    }
}
