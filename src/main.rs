//! The `menu-planner` program.

/// glibc's allocator reserves 64 MiB of address space for each of many threads, and keeps what a
/// search has freed for that thread alone. Each paused solve has a thread.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    menu_planner::main()
}
