//! Makes room for the server under a limit on address space.
//!
//! glibc reserves 64 MiB for each thread's allocations, up to eight times the cores, and each paused
//! solve has a thread. It takes its settings from the environment as a program starts.

use std::env::{args_os, current_exe, var_os};
use std::os::unix::process::CommandExt;
use std::process::Command;

use rlimit::{INFINITY, Resource};

const SETTING: &str = "MALLOC_ARENA_MAX";

/// Under such a limit, starts the program anew with one arena, unless the operator chose a number.
/// If that fails, the program goes on as it is.
pub(super) fn share_one_if_limited() {
    let is_limited = Resource::AS.get_soft().is_ok_and(|limit| limit != INFINITY);
    let is_chosen = var_os(SETTING).is_some_and(|number| !number.is_empty());
    if is_limited
        && !is_chosen
        && let Ok(program) = current_exe()
    {
        let _ = Command::new(program).args(args_os().skip(1)).env(SETTING, "1").exec();
    }
}
