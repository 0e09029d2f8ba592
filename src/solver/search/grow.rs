//! Growth for the lists that can take up all of a solve's memory.

/// Makes room for `length` items in all.
///
/// glibc keeps a freed block of up to 32 MiB in its thread's arena, which over many threads adds up
/// to more than all solves hold. A larger block goes back to the system at once, and the part of it
/// that is never written takes no memory. So a long list skips those sizes.
pub(super) fn grow<T>(list: &mut Vec<T>, length: usize) {
    if length > list.capacity() {
        let is_long = length * size_of::<T>() > 1 << 20;
        let least = if is_long { (33 << 20) / size_of::<T>() } else { 64 };
        list.reserve_exact((length + length / 2).max(least) - list.len());
    }
}
