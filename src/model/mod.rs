//! What is asked and what is answered, free of any wire format.

mod amount;
mod dish;
mod invalid;
mod plan;
mod problem;
pub(crate) mod range;
mod review;
mod rules;
mod variety;

pub(crate) use amount::THOUSANDTHS;
pub use amount::{Benefit, Money};
pub use dish::{Dish, DishId};
pub use invalid::InvalidProblem;
pub(crate) use invalid::Place;
pub(crate) use plan::Run;
pub use plan::{Day, Plan};
pub use problem::Problem;
pub(crate) use review::{Shortfall, Violation};
pub(crate) use rules::{Rounds, TagId};
pub use variety::{VariedProblem, Variety};
