//! Prints the seeded cases for the Python benchmarks, as one JSON object from name to problem.

#[path = "../tests/support/mod.rs"]
mod support;

use serde_json::{Map, Value};
use support::household::Household;
use support::large::LargeKitchen;
use support::mixed::Kitchen;
use support::{calendar, generate, kitchen};

fn main() {
    support::for_seeds(1, |rng| {
        let mut cases = Map::new();
        for (size_name, size) in [("month", generate::MONTH), ("year", generate::YEAR)] {
            for (shape, capped) in generate::families() {
                let name = format!("{size_name} {}", generate::family_name(shape, capped));
                cases.insert(name, generate::large(shape, size, capped, rng).json());
            }
        }
        for (size_name, size) in [("month", kitchen::MONTH), ("year", kitchen::YEAR)] {
            for (prices, follows, capped) in kitchen::price_families() {
                let name =
                    format!("prices {size_name} {}", kitchen::price_name(prices, follows, capped));
                cases.insert(name, kitchen::price_list(prices, follows, size, capped, rng).json());
            }
            for (rules, liking) in kitchen::canteen_families() {
                let case = kitchen::canteen(rules, liking, size, rng);
                cases.insert(format!("canteen {size_name} {rules:?} {liking:?}"), case.json());
            }
        }
        cases.insert("most quotas".into(), kitchen::most_quotas(rng).json());
        for number in 1..=64 {
            cases.insert(format!("judge {number}"), generate::judge_largest(rng).json());
        }
        cases.insert("intractable".into(), generate::intractable(rng).json());
        for (size_name, size) in [("week", calendar::WEEK), ("month", calendar::MONTH)] {
            for (rules, liking) in calendar::families() {
                let case = calendar::canteen(rules, liking, size, rng);
                cases.insert(format!("calendar {size_name} {rules:?} {liking:?}"), case.json());
            }
        }
        // A year of days is beyond the other solver.
        for household in Household::PROVED.into_iter().filter(|&it| it != Household::Birthday) {
            for number in 1..=8 {
                cases.insert(
                    format!("household {household:?} {number}"),
                    household.case(rng).json(),
                );
            }
        }
        // And so is a month of daily totals.
        for (household, slots) in Household::KITCHENS.into_iter().filter(|it| it.1 < 30) {
            for number in 1..=4 {
                let case = household.case(rng).first_days(slots);
                cases.insert(format!("kitchen {household:?} {number}"), case.json());
            }
        }
        for kitchen in Kitchen::ALL {
            for weeks in [1, 2, 4] {
                for number in 1..=3 {
                    cases.insert(
                        format!("mixed {weeks} weeks {kitchen:?} {number}"),
                        kitchen.request(weeks, rng),
                    );
                }
            }
        }
        cases.insert("largest calendar".into(), calendar::largest(rng).json());
        for kitchen in Kitchen::ALL {
            for (weeks, number) in [(1, 1), (1, 2), (2, 1), (2, 2), (4, 1), (4, 2)] {
                let name = format!("standard {weeks} weeks {kitchen:?} {number}");
                cases.insert(name, kitchen.to_standard(weeks, rng));
            }
        }
        for kitchen in LargeKitchen::ALL {
            for number in 1..=3 {
                cases.insert(format!("large {kitchen:?} {number}"), kitchen.request(rng));
            }
        }
        println!("{}", Value::Object(cases));
    });
}
