//! Among the orders that keep a gap, finds one in which each tag comes at an even pace.
//!
//! An even pace gives each serving of a tag a window of days. Taking the open window that closes
//! first meets them all, which is Balinski and Young's quota method.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, VecDeque};

use super::stock::Stock;
use crate::model::{Rounds, TagId};

/// How many of the dishes that are next in line are compared on each day.
const CHOICES: usize = 12;

/// So many servings, of which `served` are behind.
#[derive(Clone, Copy, Default)]
struct Pace {
    servings: u32,
    served: u32,
}

impl Pace {
    /// The first day, from 0, on which the next serving is not a whole one ahead.
    fn opens(self, days: u32) -> u32 {
        self.served * days / self.servings
    }

    /// The first day that is too late for it.
    fn closes(self, days: u32) -> u32 {
        ((self.served + 1) * days).div_ceil(self.servings)
    }
}

/// `stocks` are the longest ago first, and some order of them keeps `gap`. `tags` is by dish.
/// Returns positions in `stocks`.
pub(super) fn pace(stocks: &[Stock], tags: &[Vec<TagId>], days: u32, gap: i32) -> Vec<usize> {
    let tags_of = |stock: usize| &tags[stocks[stock].dish.0.index()][..];
    let count = tags.iter().flatten().map(|tag| tag.0 as usize + 1).max().unwrap_or(0);
    let mut paces = vec![Pace::default(); count];
    // By a number of servings: how many dishes have that many left.
    let mut having = vec![0; days as usize + 1];
    for (index, stock) in stocks.iter().enumerate() {
        tags_of(index).iter().for_each(|tag| paces[tag.0 as usize].servings += stock.servings);
        having[stock.servings as usize] += 1;
    }

    let mut wishes = wishes(stocks, tags_of, days);
    let mut resting: VecDeque<(i32, usize)> =
        stocks.iter().map(|it| it.last_cooked.0).zip(0..).collect();
    let (mut ready, mut menu) = (BTreeSet::new(), Vec::with_capacity(days as usize));
    for day in 0..days {
        while let Some((_, stock)) = resting.pop_front_if(|(last, _)| *last + gap <= day as i32) {
            ready.insert((wishes[stock][0], stock));
        }
        // Any dish that is ready will do, unless those in every round fill the last one.
        let Rounds { count, last_days } = Rounds::of(days - day, gap as u32);
        let is_full = having[count as usize] == last_days;
        let choices =
            ready.iter().filter(|(_, stock)| !is_full || wishes[*stock].len() == count as usize);
        let opens = |stock: usize| {
            tags_of(stock).iter().map(|tag| paces[tag.0 as usize].opens(days)).fold(day, u32::max)
        };
        let next =
            *choices.take(CHOICES).min_by_key(|(_, stock)| opens(*stock)).expect("the gap fits");
        ready.remove(&next);

        let (_, stock) = next;
        menu.push(stock);
        tags_of(stock).iter().for_each(|tag| paces[tag.0 as usize].served += 1);
        having[wishes[stock].len()] -= 1;
        wishes[stock].pop_front();
        having[wishes[stock].len()] += 1;
        if !wishes[stock].is_empty() {
            resting.push_back((day as i32, stock));
        }
    }
    menu
}

/// For each stock, the days that it would have if there were no gap. Those with the same tags keep
/// one pace, and take turns in it.
fn wishes<'a>(
    stocks: &[Stock],
    tags_of: impl Fn(usize) -> &'a [TagId],
    days: u32,
) -> Vec<VecDeque<u32>> {
    let mut by_tags: Vec<usize> = (0..stocks.len()).collect();
    by_tags.sort_by_key(|&stock| tags_of(stock));
    let turns = |alike: &[usize]| {
        let midpoints = |&stock: &usize| {
            let servings = stocks[stock].servings;
            (0..servings).map(move |served| ((2 * served + 1) * days / servings, stock))
        };
        let mut turns: Vec<(u32, usize)> = alike.iter().flat_map(midpoints).collect();
        turns.sort_unstable();
        (Pace { servings: turns.len() as u32, served: 0 }, turns)
    };
    let mut groups: Vec<_> =
        by_tags.chunk_by(|&a, &b| tags_of(a) == tags_of(b)).map(turns).collect();

    let mut wishes = vec![VecDeque::new(); stocks.len()];
    let mut opening = vec![Vec::new(); days as usize + 1];
    opening[0].extend(0..groups.len());
    let mut open = BinaryHeap::new();
    for day in 0..days {
        open.extend(
            opening[day as usize].iter().map(|&it| Reverse((groups[it].0.closes(days), it))),
        );
        let Reverse((_, group)) = open.pop().expect("some group is behind its pace");
        let (pace, turns) = &mut groups[group];
        wishes[turns[pace.served as usize].1].push_back(day);
        pace.served += 1;
        opening[pace.opens(days).max(day + 1) as usize].push(group);
    }
    wishes
}
