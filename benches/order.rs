//! How near the order of a month or a year comes to the fewest clashes.

use fastrand::Rng;
use menu_planner::{Limits, Outcome, solve_varied};

use crate::support::case::Case;
use crate::support::kitchen;

const SEEDS: u64 = 25;

pub(crate) fn report() {
    println!("\nNeighbouring days that share a tag, in a canteen: mean of {SEEDS} seeds");
    println!("{:28} {:>12} {:>12} {:>12} {:>12}", "", "shuffled", "ordered", "bound", "at it");
    for (name, size) in [("month", kitchen::MONTH), ("year", kitchen::YEAR)] {
        for (rules, liking) in kitchen::canteen_families() {
            let mut sums = [0; 4];
            for seed in 0..SEEDS {
                let rng = &mut Rng::with_seed(seed);
                let case = kitchen::canteen(rules, liking, size, rng);
                let outcome =
                    solve_varied(&case.varied().expect("a valid case"), Limits::default());
                let Ok(Outcome::Optimal(plan)) = outcome else { panic!("{outcome:?}") };
                let mut menu: Vec<u32> = plan.days.iter().map(|day| day.dish.number()).collect();
                let (ordered, bound) = (case.clashes(&menu).1, fewest_clashes(&case, &menu));
                rng.shuffle(&mut menu);
                let counts = [case.clashes(&menu).1, ordered, bound, usize::from(ordered == bound)];
                sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            }
            let means = sums.map(|sum| format!(" {:12.2}", sum as f64 / SEEDS as f64)).concat();
            println!("{:28}{means}", format!("{name} {rules:?} {liking:?}"));
        }
    }
}

/// A lower bound, which knows nothing of the gap. Each day follows one other, so the pairs that do
/// not clash are a matching.
fn fewest_clashes(case: &Case, menu: &[u32]) -> usize {
    let tags = |&dish: &u32| case.items[dish as usize - 1].tags;
    let days: Vec<u32> = menu.iter().map(tags).collect();
    let earlier = days.iter().copied().chain([case.history.last().map_or(0, tags)]);
    let mut follows = vec![None; days.len()];
    let matched =
        earlier.filter(|&own| augment(own, &days, &mut follows, &mut vec![false; days.len()]));
    days.len() - matched.count()
}

/// Finds a day to follow one with these tags, if need be by moving others.
fn augment(own: u32, days: &[u32], follows: &mut [Option<u32>], seen: &mut [bool]) -> bool {
    (0..days.len()).filter(|&day| days[day] & own == 0).any(|day| {
        let is_free = !std::mem::replace(&mut seen[day], true)
            && follows[day].is_none_or(|other| augment(other, days, follows, seen));
        if is_free {
            follows[day] = Some(own);
        }
        is_free
    })
}
