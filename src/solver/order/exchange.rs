//! The move of every search over orders: two dishes change places.
//!
//! They do so in two places, or along a Kempe chain: in all further places that the gap then forces.
//! Where dishes come round as often as the gap allows, no smaller move keeps it.

use fastrand::Rng;

use super::timetable::{Constraints, Penalty, Timetable};
use crate::model::{DishId, Gap};

// Both are tuned.
/// How far most moves reach.
pub(crate) const REACH: usize = 12;
/// A longer chain takes more time than it is worth.
const LONGEST_CHAIN: usize = 128;

/// Places, each with a dish.
pub(crate) type Change = Vec<(usize, DishId)>;

impl<C: Constraints> Timetable<'_, C> {
    /// Most often one that is near.
    #[inline]
    fn other_place(&self, place: usize, rng: &mut Rng) -> usize {
        let places = self.menu.len();
        let reach = if rng.u8(..4) == 0 { places } else { REACH };
        rng.u32(place.saturating_sub(reach) as u32..places.min(place + reach + 1) as u32) as usize
    }

    /// Tries an exchange of this place with another, as [`Self::try_change`] does. Unless it
    /// `may_break` a rule, it passes over those that plainly would.
    #[inline]
    pub(super) fn try_exchange(
        &mut self,
        place: usize,
        change: &mut Change,
        may_break: bool,
        rng: &mut Rng,
        is_wanted: impl FnOnce(Penalty) -> bool,
    ) -> bool {
        self.looks += 1;
        let ends = [place, self.other_place(place, rng)];
        let [own, other] = ends.map(|place| self.menu[place]);
        let allowed = |dishes: [DishId; 2]| {
            u8::from(self.constraints.allows(dishes[0], ends[0]))
                + u8::from(self.constraints.allows(dishes[1], ends[1]))
        };
        if own == other || allowed([other, own]) < allowed([own, other]) {
            return false;
        }
        // Between dishes of one gap, a chain makes no repeat within it, but mends none either. It does
        // not look across a seam.
        let gap = self.constraints.gap(own);
        let may_repeat = gap != self.constraints.gap(other) || gap.wraps();
        if (!may_break || rng.bool()) && self.chain(ends, change) {
            let is_allowed =
                change.iter().all(|&(place, dish)| self.constraints.allows(dish, place));
            return (may_break || is_allowed) && self.try_change(change, may_repeat, is_wanted);
        }
        change.clear();
        change.extend([(ends[0], other), (ends[1], own)]);
        may_break && self.try_change(change, true, is_wanted)
    }

    fn chain(&mut self, ends: [usize; 2], change: &mut Change) -> bool {
        let [own, other] = ends.map(|place| self.constraints.gap(self.menu[place]));
        let (is_even, looks) = chain(&self.menu, ends, own.min(other), change);
        self.looks += looks;
        is_even
    }
}

/// Makes `change` the chain through the two `ends`. Returns whether it keeps their dishes' servings,
/// and the looks that it took.
#[inline]
pub(crate) fn chain(
    menu: &[DishId],
    ends: [usize; 2],
    gap: Gap,
    change: &mut Change,
) -> (bool, usize) {
    let dishes = ends.map(|place| menu[place]);
    let is_member = |dish: &DishId| *dish == dishes[0] || *dish == dishes[1];
    let exchanged = |place: usize| (place, dishes[usize::from(menu[place] == dishes[0])]);
    let mut looked = 12;
    change.clear();
    for start in ends {
        if change.contains(&exchanged(start)) {
            continue;
        }
        change.push(exchanged(start));
        let mut first = start;
        while change.len() < LONGEST_CHAIN
            && let from = gap.before(first)
            && let Some(offset) = menu[from..first].iter().rposition(is_member)
        {
            first = from + offset;
            change.push(exchanged(first));
        }
        let mut last = start;
        while change.len() < LONGEST_CHAIN
            && let Some(offset) =
                menu[last + 1..menu.len().min(gap.after(last))].iter().position(is_member)
        {
            last += 1 + offset;
            change.push(exchanged(last));
        }
        looked += menu.len().min(last - first + 2 * gap.length());
    }
    let firsts = change.iter().filter(|&&(_, dish)| dish == dishes[0]).count();
    (2 * firsts == change.len() && change.len() < LONGEST_CHAIN, looked / 4)
}
