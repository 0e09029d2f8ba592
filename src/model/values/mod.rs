//! Exact numbers, dishes, and the words for them.

mod amount;
mod dish;
mod interval;
mod phrase;

pub use self::amount::{Amount, Benefit, Money};
pub(crate) use self::amount::{Percent, THOUSANDTHS};
pub use self::dish::{Dish, DishId};
pub(crate) use self::interval::{Interval, running_sums};
pub(crate) use self::phrase::{Count, Days, Excerpt, Phrase, per, quoted_list};
