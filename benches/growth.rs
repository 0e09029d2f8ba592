//! How a measure grows with the prices, the days and the dishes.

use fastrand::Rng;

use crate::support::case::{Case, Item};
use crate::support::generate::{self, Size};

const SEEDS: u64 = 9;
const BASE: Size = Size { days: 1_000, dishes: 1_000, dearest: 100_000 };
/// Ten times the days need ten times the servings on offer.
const ROOMY: Size = Size { days: 200, ..BASE };

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Prints, for each family, the median ratio of `measure` after each change to before it.
pub(crate) fn report(title: &str, measure: impl Fn(&Case) -> f64) {
    println!("\n{title}: median ratio over {SEEDS} seeds");
    println!("{:20} {:>12} {:>12} {:>12}", "", "prices x1000", "days x10", "dishes x10");
    for (shape, capped) in generate::families() {
        let base = if capped { ROOMY } else { BASE };
        let case = |size, seed| generate::large(shape, size, capped, &mut Rng::with_seed(seed));
        let ratio = |changed: &dyn Fn(u64) -> Case| {
            median((0..SEEDS).map(|seed| measure(&changed(seed)) / measure(&case(base, seed))))
        };
        println!(
            "{:20} {:12.2} {:12.2} {:12.2}",
            generate::family_name(shape, capped),
            ratio(&|seed| dearer(case(base, seed))),
            ratio(&|seed| case(Size { days: 10 * base.days, ..base }, seed)),
            ratio(&|seed| case(Size { dishes: 10 * base.dishes, ..base }, seed)),
        );
    }
}

fn dearer(case: Case) -> Case {
    let items = case.items.iter().map(|item| Item { cost: 1000 * item.cost, ..*item }).collect();
    Case { budget: 1000 * case.budget, items, ..case }
}
