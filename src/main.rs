//! The `menu-planner` program.

/// Each paused solve has a thread, and glibc's allocator would reserve 64 MiB of address space for
/// each of up to eight a core.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    menu_planner::main()
}
