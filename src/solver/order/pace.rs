//! A first order that keeps a gap, and in which each set of tags comes at about an even pace.
//!
//! An even pace gives each serving of a tag a window of days. Taking the open window that closes
//! first meets them all, which is Balinski and Young's quota method.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};
use std::ops::Range;

use super::clash::Neighbours;
use super::stock::Stock;
use crate::model::{DishId, Problem, Rounds};

/// How many of the dishes that are next in line are compared on each day. Tuned.
const CHOICES: usize = 8;

/// A serving, and the days on which it keeps its tags within one serving of an even pace.
#[derive(Clone)]
pub(super) struct Slot {
    /// A position in the stocks.
    pub(super) stock: usize,
    pub(super) window: Range<u32>,
}

/// One for each day, as if there were no gap. Dishes with the same tags rotate in one pace.
pub(super) fn slots(problem: &Problem, stocks: &[Stock], days: u32) -> Vec<Slot> {
    let tags_of = |stock: usize| problem.tags(stocks[stock].dish.0);
    let mut by_tags: Vec<usize> = (0..stocks.len()).collect();
    by_tags.sort_by_key(|&stock| tags_of(stock));
    let mut slots = Vec::with_capacity(days as usize);
    let mut rotation = Vec::new();
    for alike in by_tags.chunk_by(|&a, &b| tags_of(a) == tags_of(b)) {
        for &stock in alike {
            let servings = stocks[stock].servings;
            rotation
                .extend((0..servings).map(|served| ((2 * served + 1) * days / servings, stock)));
        }
        rotation.sort_unstable();
        let count = rotation.len() as u32;
        slots.extend(rotation.drain(..).zip(0..).map(|((_, stock), served)| Slot {
            stock,
            window: served * days / count..((served + 1) * days).div_ceil(count),
        }));
    }
    slots.sort_by_key(|slot| slot.window.start);

    let mut open = BinaryHeap::new();
    let mut opened = 0;
    let close_first = |day| {
        while let Some(slot) = slots.get(opened).filter(|slot| slot.window.start <= day) {
            open.push(Reverse((slot.window.end, opened)));
            opened += 1;
        }
        let Reverse((_, index)) = open.pop().expect("some tag is behind its pace");
        slots[index].clone()
    };
    (0..days).map(close_first).collect()
}

/// Follows `slots` as far as the gap allows, and steps aside for a clash. `stocks` are the longest
/// ago first, and some order of them keeps `gap`.
pub(super) fn follow(
    slots: &[Slot],
    stocks: &[Stock],
    gap: i32,
    neighbours: &Neighbours,
) -> Vec<DishId> {
    // By stock: its first slot that is not behind, and its servings left. By slot: its stock's
    // next.
    let (mut due, mut next) = (vec![0; stocks.len()], vec![0; slots.len()]);
    for (index, slot) in slots.iter().enumerate().rev() {
        next[index] = std::mem::replace(&mut due[slot.stock], index);
    }
    let mut left: Vec<u32> = stocks.iter().map(|stock| stock.servings).collect();
    // By a number of servings: how many dishes have that many left.
    let mut having = vec![0; slots.len() + 1];
    left.iter().for_each(|&servings| having[servings as usize] += 1);

    let mut waiting: VecDeque<_> = stocks.iter().map(|it| it.last_cooked.0).zip(due).collect();
    let mut ready = BTreeSet::new();
    let mut menu = Vec::with_capacity(slots.len());
    for day in 0..slots.len() as i32 {
        while let Some((_, slot)) = waiting.pop_front_if(|(last, _)| *last + gap <= day) {
            ready.insert(slot);
        }
        // Any dish that is ready will do, unless those in every round fill the last one.
        let Rounds { count, last_days } = Rounds::of(slots.len() as u32 - day as u32, gap as u32);
        let is_full = having[count as usize] == last_days;
        let choices = ready.iter().filter(|&&it| !is_full || left[slots[it].stock] == count);
        let dish = |slot: usize| stocks[slots[slot].stock].dish.0;
        let clashes = |slot: &&usize| neighbours.after(menu.last().copied(), dish(**slot));
        let slot = *choices.take(CHOICES).min_by_key(clashes).expect("the gap fits");
        ready.remove(&slot);
        menu.push(dish(slot));

        let left = &mut left[slots[slot].stock];
        having[*left as usize] -= 1;
        *left -= 1;
        having[*left as usize] += 1;
        if *left > 0 {
            waiting.push_back((day, next[slot]));
        }
    }
    menu
}
