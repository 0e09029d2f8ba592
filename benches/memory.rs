//! The solver's peak memory. Counting slows every allocation, so this is apart from the times.

mod growth;
#[path = "../tests/support/mod.rs"]
mod support;

use fastrand::Rng;
use menu_planner::{Limits, solve};
use peak_alloc::PeakAlloc;
use support::generate;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    // First, while the process holds nothing that an earlier solve has freed.
    at_the_limit();
    growth::report("Peak heap, without the lists that are mapped", |case| {
        let problem = case.in_thousandths();
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        solve(&problem, Limits::default());
        (HEAP.peak_usage() - before) as f64
    });
}

/// Long lists are not on the heap, so this counts resident memory.
fn at_the_limit() {
    let Some(before) = peak_resident_bytes() else { return };
    println!("Peak resident memory of a search that runs into its limits, as a share of the limit");
    let problem = generate::intractable(&mut Rng::with_seed(0)).in_thousandths();
    for mebibytes in [16, 64, 256] {
        let mut limits = Limits::default();
        limits.memory_bytes = mebibytes << 20;
        solve(&problem, limits);
        let grown = peak_resident_bytes().expect("it was there before") - before;
        println!("{mebibytes:4} MiB {:6.2}", grown / limits.memory_bytes as f64);
    }
}

/// Only Linux tells.
fn peak_resident_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}
