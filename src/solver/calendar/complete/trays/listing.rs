//! The most profitable trays of one block, among those that a search has come upon.

use std::cmp::Reverse;

use super::prices::TRAY_PRICES;

/// Invariant: every tray that was offered, and is not held, earns less than `floor`.
#[derive(Clone)]
pub(super) struct Listing {
    /// The items of a tray.
    size: usize,
    pub(super) count: usize,
    pub(super) floor: i64,
    /// Each with the position of its tray.
    profits: Vec<(i64, u32)>,
    /// Tray after tray.
    items: Vec<u32>,
    /// If the search has not offered all: no tray earns more than this.
    pub(super) cut_short_at: Option<i64>,
}

impl Listing {
    /// For at most `count` trays of `size` items, each with a profit of at least `floor`.
    pub(super) fn new(size: usize, count: usize, floor: Option<i128>) -> Self {
        let floor = floor.map_or(TRAY_PRICES.least, |floor| TRAY_PRICES.narrow_floor(floor));
        Self { size, count, floor, profits: Vec::new(), items: Vec::new(), cut_short_at: None }
    }

    /// Returns whether that has raised the floor.
    #[inline]
    pub(super) fn offer(&mut self, profit: i64, items: &[u32]) -> bool {
        if profit < self.floor {
            return false;
        }
        self.profits.push((profit, self.profits.len() as u32));
        self.items.extend_from_slice(items);
        // Dropping a third at a time takes linear time in all.
        let is_full = self.profits.len() >= self.count.saturating_add(self.count / 2);
        if is_full {
            self.drop_worst();
        }
        is_full
    }

    fn drop_worst(&mut self) {
        let (_, worst, _) =
            self.profits.select_nth_unstable_by_key(self.count - 1, |it| (Reverse(it.0), it.1));
        self.floor = worst.0 + 1;
        self.profits.truncate(self.count);
        self.reorder();
    }

    /// Lays the trays out in the order of `profits`.
    fn reorder(&mut self) {
        let mut items = Vec::with_capacity(self.items.len());
        for (position, (_, old)) in self.profits.iter_mut().enumerate() {
            items.extend_from_slice(&self.items[*old as usize * self.size..][..self.size]);
            *old = position as u32;
        }
        self.items = items;
    }

    /// Ends the offers.
    pub(super) fn finish(mut self) -> Self {
        if self.profits.len() > self.count {
            self.drop_worst();
        }
        self.profits.sort_unstable_by_key(|it| (Reverse(it.0), it.1));
        self.reorder();
        self
    }

    /// Each with its profit. Once it is finished, the best comes first.
    pub(super) fn trays(&self) -> impl ExactSizeIterator<Item = (i64, &[u32])> {
        self.profits.iter().map(|it| it.0).zip(self.items.chunks_exact(self.size))
    }

    /// No tray that is left out earns more. `None` if none is left out.
    pub(super) fn unlisted(&self) -> Option<i64> {
        self.cut_short_at.max((self.floor > TRAY_PRICES.least).then(|| self.floor - 1))
    }

    /// Offers its trays to another listing, at other `profits` by item. Those with an item that is not
    /// `allowed` are passed over.
    pub(super) fn reprice(
        &self,
        profits: &[i64],
        allowed: impl Fn(&[u32]) -> bool,
        other: &mut Self,
    ) {
        for items in self.items.chunks_exact(self.size) {
            let profit = items.iter().map(|&item| profits[item as usize]).sum();
            if profit >= other.floor && allowed(items) {
                other.offer(profit, items);
            }
        }
    }

    /// What [`Self::reprice`] takes.
    pub(super) fn steps(&self) -> usize {
        50 + self.items.len() / 3
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.profits[..]) + size_of_val(&self.items[..])
    }
}
