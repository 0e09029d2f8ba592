//! Parts neighbouring days that share a tag, by swapping one of them with a day nearby.
//!
//! One pace for each tag cannot suit dishes with several, nor those that the gap holds back.

use std::iter::repeat_n;

use super::stock::Stock;
use crate::model::TagId;

/// What a shared tag costs at a distance of one, two and three days.
const CLASH: [u32; 3] = [9, 3, 1];
/// How far a day may move.
const REACH: usize = 10;
const PASSES: usize = 2;

/// `menu` has positions in `stocks`, and keeps `gap` before and after. `tags` is by dish.
pub(super) fn part(menu: &mut [usize], stocks: &[Stock], tags: &[Vec<TagId>], gap: i32) {
    // Tags that fall on the same bit are merely kept apart from each other too.
    let bits = |stock: &usize| {
        tags[stocks[*stock].dish.0.index()].iter().fold(0, |bits, tag| bits | 1 << (tag.0 % 64))
    };
    let mut bits: Vec<u64> = menu.iter().map(bits).collect();
    // By stock: its last day in the history, and its days in order.
    let mut days: Vec<Vec<i32>> = stocks.iter().map(|stock| vec![stock.last_cooked.0]).collect();
    menu.iter().zip(0..).for_each(|(&stock, day)| days[stock].push(day));

    for from in repeat_n(1..menu.len(), PASSES).flatten() {
        if bits[from - 1] & bits[from] == 0 {
            continue;
        }
        let pairs = [from - 1, from].into_iter().flat_map(|a| {
            (a.saturating_sub(REACH)..menu.len().min(a + REACH + 1)).map(move |b| (a, b))
        });
        let keeps_gap = |from: usize, to: usize| {
            let own = &days[menu[from]];
            let (position, to) = (own.partition_point(|&day| day < from as i32), to as i32);
            own[position - 1] + gap <= to
                && own.get(position + 1).is_none_or(|&next| to + gap <= next)
        };
        let allowed = pairs.filter(|&(a, b)| a != b && keeps_gap(a, b) && keeps_gap(b, a));
        let best = allowed.map(|(a, b)| (change(&mut bits, a, b), a, b)).min();
        if let Some((..0, a, b)) = best {
            for (from, to) in [(a, b), (b, a)] {
                let position = days[menu[from]].partition_point(|&day| day < from as i32);
                days[menu[from]][position] = to as i32;
            }
            menu.swap(a, b);
            bits.swap(a, b);
        }
    }
}

/// What swapping two days adds to the clashes. It leaves `bits` as they were.
fn change(bits: &mut [u64], a: usize, b: usize) -> i32 {
    let clashes = |bits: &[u64], day: usize| {
        let at = |other: Option<usize>| {
            other.and_then(|it| bits.get(it)).map_or(0, |it| (it & bits[day]).count_ones())
        };
        CLASH
            .iter()
            .zip(1..)
            .map(|(clash, by)| clash * (at(day.checked_sub(by)) + at(Some(day + by))))
            .sum::<u32>() as i32
    };
    let before = clashes(bits, a) + clashes(bits, b);
    bits.swap(a, b);
    let after = clashes(bits, a) + clashes(bits, b);
    bits.swap(a, b);
    after - before
}
