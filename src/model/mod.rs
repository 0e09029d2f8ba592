//! What is asked and what is answered, free of any wire format.

mod amount;
mod dish;
pub(crate) mod effort;
mod gap;
mod history;
mod invalid;
mod phrase;
mod plan;
mod problem;
pub(crate) mod range;
mod variety;

pub(crate) use amount::THOUSANDTHS;
pub use amount::{Amount, Benefit, Money};
pub use dish::{Dish, DishId};
pub(crate) use gap::Gap;
pub(crate) use history::History;
pub use invalid::InvalidProblem;
use invalid::{Faults, entry};
pub(crate) use invalid::{Location, MAX_FAULTS};
pub(crate) use phrase::{Count, Days, Excerpt, Phrase, per};
pub use plan::{Day, Plan};
pub(crate) use plan::{Run, Serving, Shortfall, Violation};
pub use problem::Problem;
pub(crate) use variety::{
    Block, Course, DayRule, FULL_STRETCH, Fade, Quota, Rounds, Rules, StatedCourse, StatedDayRule,
    StatedMenu, StatedQuota, StatedTotal, TagId, Total, Undecided, Vocabulary, Warning, Weighing,
};
pub use variety::{VariedProblem, Variety};
