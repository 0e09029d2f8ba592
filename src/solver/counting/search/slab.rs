//! Room for the lists and tables that can take up all of a solve's memory.
//!
//! Allocators keep what is freed, for a while or for one thread, and over many solves that adds up
//! to more than all of them hold. So a large slab has a mapping of its own, which goes back to the
//! system at once, and of which only the part written takes memory.

use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use memmap2::MmapMut;

use crate::solver::control::meter::Halt;

const LARGEST_ON_HEAP: usize = 512 << 10;

pub(super) enum Slab<T> {
    Heap(Vec<T>),
    Mapped(MmapMut),
}

impl<T: Pod> Slab<T> {
    pub(super) const EMPTY: Self = Self::Heap(Vec::new());

    /// Zeros. Memory that the system refuses is the memory limit too.
    pub(super) fn new(length: usize) -> Result<Self, Halt> {
        match length * size_of::<T>() {
            ..=LARGEST_ON_HEAP => Ok(Self::Heap(vec![T::zeroed(); length])),
            bytes => MmapMut::map_anon(bytes).map(Self::Mapped).or(Err(Halt::OutOfMemory)),
        }
    }

    /// Makes room for `length` items, of which the first `kept` stay as they are.
    pub(super) fn grow(&mut self, length: usize, kept: usize) -> Result<(), Halt> {
        if length > self.len() {
            let mut larger = Self::new((2 * length).max(32))?;
            larger[..kept].copy_from_slice(&self[..kept]);
            *self = larger;
        }
        Ok(())
    }
}

impl<T: Pod> Deref for Slab<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(bytes) => cast_slice(bytes),
        }
    }
}

impl<T: Pod> DerefMut for Slab<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(bytes) => cast_slice_mut(bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_survive_the_move_to_a_mapping_and_a_refusal() {
        let mut slab = Slab::Heap(vec![7_u64, 8]);
        slab.grow(LARGEST_ON_HEAP, 2).unwrap();
        assert!(matches!(slab, Slab::Mapped(_)));
        assert_eq!(slab.grow(usize::MAX / 64, 2), Err(Halt::OutOfMemory));
        assert_eq!(slab[..3], [7, 8, 0]);
    }
}
