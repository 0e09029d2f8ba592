//! Prints the seeded cases for the Python benchmarks, as one JSON object from name to problem.

#[path = "../tests/support/mod.rs"]
mod support;

use serde_json::{Map, Value};
use support::generate;

fn main() {
    support::for_seeds(1, |rng| {
        let mut cases = Map::new();
        for (size_name, size) in [("month", generate::MONTH), ("year", generate::YEAR)] {
            for (shape, capped) in generate::families() {
                let name = format!("{size_name} {}", generate::family_name(shape, capped));
                cases.insert(name, generate::large(shape, size, capped, rng).json());
            }
        }
        for number in 1..=64 {
            cases.insert(format!("judge {number}"), generate::judge_largest(rng).json());
        }
        cases.insert("intractable".into(), generate::intractable(rng).json());
        println!("{}", Value::Object(cases));
    });
}
