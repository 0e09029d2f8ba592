//! Seeded problems and slow, obvious solvers, shared by the tests and the benchmarks.
#![allow(dead_code, reason = "each user needs a different part")]

pub(crate) mod bodies;
pub(crate) mod calendar;
pub(crate) mod case;
pub(crate) mod courses;
pub(crate) mod generate;
pub(crate) mod household;
pub(crate) mod kitchen;
pub(crate) mod large;
pub(crate) mod mixed;
pub(crate) mod planted;
pub(crate) mod reference;
pub(crate) mod standards;
pub(crate) mod wishes;

use fastrand::Rng;
use serde_json::Value;

/// The input that the judges show with the problem.
pub(crate) const SAMPLE: &str = "2 1 5\n3 5\n3 5 20\n2 5\n18 6\n1 1\n3 3\n2 3\n0 0 0\n";

/// Runs `property` on `count` seeds. `MENU_TEST_SEED` picks another set of them.
pub(crate) fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng)) {
    let set = std::env::var("MENU_TEST_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let mut seeds = Rng::with_seed(set);
    for _ in 0..count {
        property(&mut Rng::with_seed(seeds.u64(..)));
    }
}

/// Damages `text` in a few places, with random bytes or with one of `fragments`.
pub(crate) fn damage(text: &str, fragments: &[&str], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.u32(1..=3) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        let noise = [rng.u8(..)];
        let fragment = fragments[rng.usize(..fragments.len())].as_bytes();
        bytes.splice(start..end, if rng.u8(..8) == 0 { &noise } else { fragment }.iter().copied());
    }
    if rng.u8(..8) == 0 {
        bytes.truncate(rng.usize(..=bytes.len()));
    }
    bytes
}

/// The JSON `object`, with these `fields` beside its own or in their place.
pub(crate) fn with(mut object: Value, fields: Value) -> Value {
    let (Some(own), Value::Object(fields)) = (object.as_object_mut(), fields) else {
        panic!("both must be objects");
    };
    own.extend(fields);
    object
}
