//! What is asked and what is answered, free of any wire format.
//!
//! What a caller has [`stated`] becomes a [`Problem`]: the [`rules`] that every menu keeps, and the
//! [`aims`] that choose among those menus. The answer is a [`plan`] or a [`refusal`].

mod aims;
pub(crate) mod effort;
mod plan;
mod problem;
pub(crate) mod range;
mod refusal;
mod rules;
mod section;
mod stated;
mod values;

pub(crate) use self::aims::{Aims, FULL_STRETCH, Fade, Keepers, Stretch, Tolerance};
pub use self::plan::{Day, Plan};
pub(crate) use self::plan::{Serving, Streak, Violation};
pub use self::problem::Problem;
pub use self::refusal::InvalidProblem;
pub(crate) use self::refusal::{Location, MAX_FAULTS, Undecided};
pub(crate) use self::rules::{
    Block, Course, Gap, History, QuotaBits, Rounds, Rules, Total, Weighing,
};
pub(crate) use self::section::Outside;
pub(crate) use self::stated::{
    StatedCourse, StatedDayRule, StatedMenu, StatedPair, StatedQuota, StatedTotal, Statement,
    TagId, Vocabulary, Warning, is_blank, is_same_tag,
};
pub use self::stated::{VariedProblem, Variety};
pub use self::values::{Amount, Benefit, Dish, DishId, Money};
pub(crate) use self::values::{
    Count, Excerpt, Interval, Percent, Phrase, THOUSANDTHS, quoted_list, running_sums,
};
