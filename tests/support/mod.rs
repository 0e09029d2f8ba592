//! Seeded problems and slow, obvious solvers, shared by the tests and the benchmarks.
#![allow(dead_code, reason = "each user needs a different part")]

pub(crate) mod case;
pub(crate) mod generate;
pub(crate) mod reference;

use fastrand::Rng;

/// Runs `property` on `count` seeds. `MENU_TEST_SEED` picks another set of them.
pub(crate) fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng)) {
    let set = std::env::var("MENU_TEST_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let mut seeds = Rng::with_seed(set);
    for _ in 0..count {
        property(&mut Rng::with_seed(seeds.u64(..)));
    }
}
