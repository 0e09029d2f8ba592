//! The least distance between two servings of a dish, or of a tag.

use crate::model::values::Interval;

/// A dish's gap, where it is not that of the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::model) struct OwnGap {
    pub(in crate::model) source: GapSource,
    pub(in crate::model) days: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::model) enum GapSource {
    Dish,
    /// The course at this position.
    Course(u8),
    /// The default in a course with too few dishes for the usual one.
    SmallCourse,
}

impl OwnGap {
    /// A dish's own gap comes first, then the least of its courses, and then a default.
    pub(in crate::model) fn overrides(self, other: Self) -> bool {
        match (self.source, other.source) {
            (GapSource::Course(_), GapSource::Course(_)) => self.days < other.days,
            (GapSource::Dish, _) | (_, GapSource::SmallCourse) => true,
            _ => false,
        }
    }
}

/// Two servings are at least `days` apart, where each day has `width` places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gap {
    days: u16,
    width: u16,
    /// The places after which the plan repeats, if the gap reaches across that seam. Else 0.
    cycle: u16,
}

impl Gap {
    /// Any two places may have it.
    pub(crate) const NONE: Self = Self { days: 1, width: 1, cycle: 0 };

    /// No gap beyond [`MIN_GAP`](crate::model::range::MIN_GAP) differs from the widest.
    pub(crate) fn new(days: u32, width: usize) -> Self {
        Self { width: width as u16, ..Self::NONE }.of(days)
    }

    /// In a plan that repeats after `days`.
    pub(super) fn in_cycle(self, days: u32) -> Self {
        Self { cycle: days as u16 * self.width, ..self }.of(self.days())
    }

    /// Another gap among the same places.
    pub(crate) fn of(self, days: u32) -> Self {
        let cycle = if days > 1 { self.cycle } else { 0 };
        Self { days: days.try_into().unwrap_or(u16::MAX), cycle, ..self }
    }

    pub(crate) fn wraps(self) -> bool {
        self.cycle > 0
    }

    /// The most servings in one lap of a cycle.
    pub(crate) fn per_cycle(self) -> u32 {
        if self.wraps() { (usize::from(self.cycle) / self.length()) as u32 } else { u32::MAX }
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

    /// Those of the first `places` that a serving rules out, and its own.
    #[inline]
    pub(crate) fn around(self, place: usize, places: usize) -> Interval {
        let linear = (self.before(place).min(places)..places.min(self.after(place))).into();
        if !self.wraps() {
            return linear;
        }
        let cycle = usize::from(self.cycle);
        let length = 2 * self.length() - usize::from(self.width);
        let after = self.after(place);
        let (start, wrapped) = match () {
            _ if length >= cycle => (0, 0),
            _ if after < length => (cycle + after - length, after),
            _ if after > cycle => (after - length, after - cycle),
            _ => return linear,
        };
        Interval { start: start.min(places), end: places, wrapped: wrapped.min(places) }
    }

    /// The first place that may follow a serving on this day, where yesterday is -1.
    pub(crate) fn rest(self, day: i32) -> usize {
        self.days().saturating_add_signed(day) as usize * usize::from(self.width)
    }

    /// The gap is kept among the first `places` exactly when none of these has two servings, and they
    /// are no more than [`Self::per_cycle`]. Those that cross the seam come last.
    pub(crate) fn windows(self, places: usize) -> impl Iterator<Item = Interval> {
        let width = usize::from(self.width);
        let cycle = usize::from(self.cycle);
        let firsts = (0..=places.saturating_sub(self.length())).step_by(width);
        let seam = if self.length() < cycle { cycle + width - self.length() } else { places };
        let across =
            move |start| Interval { start, end: places, wrapped: self.after(start) - cycle };
        let within = move |first| (first..places.min(self.after(first))).into();
        firsts.map(within).chain((seam..places).step_by(width).map(across))
    }
}
