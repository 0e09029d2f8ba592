//! The solver's peak heap. Counting slows every allocation, so this is apart from the times.

mod growth;
#[path = "../tests/support/mod.rs"]
mod support;

use fastrand::Rng;
use menu_planner::{Limits, solve};
use peak_alloc::PeakAlloc;
use support::case::Case;
use support::generate;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    growth::report("Peak heap", |case| peak_bytes(case, Limits::default()));

    println!("\nPeak heap of a search that runs into its limits, as a share of the memory limit");
    let case = generate::intractable(&mut Rng::with_seed(0));
    for mebibytes in [16, 64, 256] {
        let mut limits = Limits::default();
        limits.memory_bytes = mebibytes << 20;
        let share = peak_bytes(&case, limits) / limits.memory_bytes as f64;
        println!("{mebibytes:4} MiB {share:6.2}");
    }
}

fn peak_bytes(case: &Case, limits: Limits) -> f64 {
    let problem = case.in_thousandths();
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    solve(&problem, limits);
    (HEAP.peak_usage() - before) as f64
}
