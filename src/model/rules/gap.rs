//! The least distance between two servings of a dish, or of a tag.

use std::ops::Range;

/// Two servings are at least `days` apart, where each day has `width` places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gap {
    days: u16,
    width: u16,
}

impl Gap {
    /// Any two places may have it.
    pub(crate) const NONE: Self = Self { days: 1, width: 1 };

    /// No gap beyond [`MIN_GAP`](super::range::MIN_GAP) differs from the widest.
    pub(crate) fn new(days: u32, width: usize) -> Self {
        Self { days: days.try_into().unwrap_or(u16::MAX), width: width as u16 }
    }

    /// Another gap among the same places.
    pub(crate) fn of(self, days: u32) -> Self {
        Self::new(days, self.width.into())
    }

    pub(crate) fn days(self) -> u32 {
        self.days.into()
    }

    /// In places.
    #[inline]
    pub(crate) fn length(self) -> usize {
        usize::from(self.days) * usize::from(self.width)
    }

    /// Whether it keeps any two places from both having a serving.
    pub(crate) fn binds(self) -> bool {
        self != Self::NONE
    }

    /// The first place of this one's day. A division would be felt in the local searches.
    #[inline]
    fn morning(self, place: usize) -> usize {
        if self.width == 1 { place } else { place - place % usize::from(self.width) }
    }

    /// After a serving in this place, the first that may have the next.
    #[inline]
    pub(crate) fn after(self, place: usize) -> usize {
        self.morning(place) + self.length()
    }

    /// Only the places before the result may have had the serving before this one.
    #[inline]
    pub(crate) fn before(self, place: usize) -> usize {
        (self.morning(place) + usize::from(self.width)).saturating_sub(self.length())
    }

    /// Those of all `places` that a serving rules out, and its own.
    #[inline]
    pub(crate) fn around(self, place: usize, places: usize) -> Range<usize> {
        self.before(place)..places.min(self.after(place))
    }

    /// The first place that may follow a serving on this day, where yesterday is -1.
    pub(crate) fn rest(self, day: i32) -> usize {
        self.days().saturating_add_signed(day) as usize * usize::from(self.width)
    }

    /// The gap is kept exactly when none of these has two servings.
    pub(crate) fn windows(self, places: usize) -> impl Iterator<Item = Range<usize>> {
        let firsts = (0..=places.saturating_sub(self.length())).step_by(self.width.into());
        firsts.map(move |first| first..places.min(self.after(first)))
    }
}
