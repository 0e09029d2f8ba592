//! The rules as a caller states them. Nothing here is checked: [`resolve`](super::resolve) does
//! that, and makes [`Rules`](crate::model::Rules) of them.

use crate::model::plan::Serving;
use crate::model::values::{Amount, DishId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedCourse {
    pub(crate) tag: String,
    /// The servings of a day.
    pub(crate) min: u32,
    pub(crate) max: u32,
    pub(crate) min_gap: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedQuota {
    pub(crate) tag: String,
    pub(crate) min: Option<i64>,
    pub(crate) max: Option<i64>,
    pub(crate) per_days: Option<u32>,
    pub(crate) in_any_days: Option<u32>,
    pub(crate) min_gap: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedPair {
    pub(crate) tag: String,
    pub(crate) with_tags: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedTotal {
    pub(crate) amount: String,
    /// In thousandths.
    pub(crate) min: Option<i64>,
    pub(crate) max: Option<i64>,
    /// The field of a bound that had more than three decimals.
    pub(crate) rounded: Option<&'static str>,
    pub(crate) per_days: Option<u32>,
    pub(crate) is_soft: bool,
    /// The amount of which the bounds are percents.
    pub(crate) percent_of: Option<String>,
    /// The factor on its own amount.
    pub(crate) times: Option<Amount>,
}

impl StatedTotal {
    /// The name under which a total bounds the dishes' costs.
    pub(crate) const COST: &str = "cost";

    /// The amounts that it reads, each with its field.
    pub(crate) fn amounts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [("amount", &*self.amount)]
            .into_iter()
            .chain(self.percent_of.as_deref().map(|it| ("percent_of", it)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StatedAmount {
    /// By number.
    pub(super) dish: u32,
    pub(super) amount: Amount,
    /// Whether it had more than three decimals.
    pub(super) is_rounded: bool,
}

/// Days and `dish` are by number, and a course is by its position.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedDayRule {
    pub(crate) days: Vec<u32>,
    /// Whether it names weekdays, of which a short plan may have none.
    pub(crate) has_weekdays: bool,
    pub(crate) dish: Option<u32>,
    pub(crate) with_tags: Option<Vec<String>>,
    pub(crate) without_tags: Vec<String>,
    pub(crate) without_dishes: Vec<DishId>,
    /// Whether one of those two lists was given, be it empty.
    pub(crate) has_ban: bool,
    pub(crate) min_servings: Option<u32>,
    pub(crate) course: Option<usize>,
    pub(crate) skips: bool,
}

impl StatedDayRule {
    /// Whether it says anything but `min_servings`.
    pub(super) fn chooses_dishes(&self) -> bool {
        let demands = self.dish.is_some() || self.with_tags.is_some();
        demands || self.skips || !self.without_tags.is_empty() || !self.without_dishes.is_empty()
    }
}

/// The servings of some days, in the order of the days and courses. Dishes are by number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedMenu<D = u32> {
    pub(crate) days: usize,
    pub(crate) servings: Vec<Serving<D>>,
    /// The days of which nothing is said, in order.
    pub(crate) null_days: Vec<u32>,
    /// The servings of dishes that are not in the list, in the order of the days.
    pub(crate) unlisted: Vec<Serving<()>>,
}

impl<D> Default for StatedMenu<D> {
    fn default() -> Self {
        Self { days: 0, servings: Vec::new(), null_days: Vec::new(), unlisted: Vec::new() }
    }
}

impl<D> StatedMenu<D> {
    /// The same days with other names for the dishes, as far as `rename` has one.
    pub(crate) fn renamed<E>(
        self,
        mut rename: impl FnMut(&Serving<D>) -> Option<E>,
    ) -> StatedMenu<E> {
        let Self { days, servings, null_days, unlisted } = self;
        let renamed =
            |it: &Serving<D>| Some(Serving { day: it.day, course: it.course, dish: rename(it)? });
        StatedMenu {
            days,
            servings: servings.iter().filter_map(renamed).collect(),
            null_days,
            unlisted,
        }
    }
}

impl StatedMenu {
    /// From the dish of each day, if it has one.
    pub(crate) fn of_days(days: impl IntoIterator<Item = Option<u32>>) -> Self {
        let mut menu = Self::default();
        for dish in days {
            let day = menu.days as u32;
            menu.servings.extend(dish.map(|dish| Serving { day, course: 0, dish }));
            menu.null_days.extend(dish.is_none().then_some(day));
            menu.days += 1;
        }
        menu
    }
}
