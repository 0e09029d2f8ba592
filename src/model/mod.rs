//! What is asked and what is answered, free of any wire format.

mod amount;
mod dish;
pub(crate) mod effort;
mod invalid;
mod phrase;
mod plan;
mod problem;
pub(crate) mod range;
mod variety;

pub(crate) use amount::THOUSANDTHS;
pub use amount::{Amount, Benefit, Money};
pub use dish::{Dish, DishId};
use invalid::Faults;
pub use invalid::InvalidProblem;
pub(crate) use invalid::{MAX_FAULTS, Place};
pub(crate) use phrase::{Count, Days, Excerpt, Phrase, Typed};
pub use plan::{Day, Plan};
pub(crate) use plan::{Run, Shortfall, Violation};
pub use problem::Problem;
pub(crate) use variety::{
    Block, DayRule, Quota, Rounds, Rules, StatedDayRule, TagId, Total, Vocabulary,
};
pub use variety::{VariedProblem, Variety};
