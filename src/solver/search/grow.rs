//! Growth for the lists that can take up all of a solve's memory.

use crate::solver::meter::Halt;

/// Makes room for `length` items in all. Memory that the system refuses is the memory limit too.
pub(super) fn grow<T>(list: &mut Vec<T>, length: usize) -> Result<(), Halt> {
    if length <= list.capacity() {
        return Ok(());
    }
    if list.is_empty() {
        // Nothing is to be copied, so the old block can go first.
        *list = Vec::new();
    }
    list.try_reserve_exact((length + length / 2).max(64) - list.len()).or(Err(Halt::OutOfMemory))
}
