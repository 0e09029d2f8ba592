//! Tells which servings no best menu needs.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};

/// The best servings so far, just enough of them to fill the days.
pub(crate) struct Cheaper {
    /// Gains and servings, the worst on top.
    best: BinaryHeap<(Reverse<i64>, i32)>,
    /// Servings held beyond those that fill the days; below zero while they are too few.
    surplus: i32,
    /// A serving that is no cheaper than these is needed only if it gains more than this.
    pub(crate) bar: i64,
}

impl Cheaper {
    pub(crate) fn new(days: i32) -> Self {
        let bar = if days == 0 { i64::MAX } else { i64::MIN };
        Self { best: BinaryHeap::with_capacity(8), surplus: -days, bar }
    }

    pub(crate) fn add(&mut self, gain: i64, servings: i32) {
        self.best.push((Reverse(gain), servings));
        self.surplus += servings;
        while self.surplus >= 0
            && let Some(worst) = self.best.peek_mut()
        {
            let (Reverse(gain), servings) = *worst;
            self.bar = gain;
            if servings > self.surplus {
                break;
            }
            self.surplus -= servings;
            PeekMut::pop(worst);
        }
    }
}
