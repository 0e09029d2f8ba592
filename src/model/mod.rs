//! What is asked and what is answered, free of any wire format.

mod amount;
mod plan;
mod problem;
pub(crate) mod range;
mod review;

pub(crate) use amount::THOUSANDTHS;
pub use amount::{Benefit, Money};
pub(crate) use plan::Run;
pub use plan::{Day, Plan};
pub(crate) use problem::Place;
pub use problem::{Dish, DishId, InvalidProblem, Problem};
pub(crate) use review::{Shortfall, Violation};
