//! Finds the menu of greatest benefit within a budget, and proves it best.
//!
//! One dish is cooked each day. It gives its benefit, half of it on the second day in a row and
//! none after that, and always costs in full.
//!
//! ```
//! use menu_planner::{Benefit, Dish, Limits, Money, Outcome, Problem, solve};
//!
//! let soup = Dish::new(Money::from_thousandths(2_490), Benefit::from_thousandths(5_000));
//! let pasta = Dish::new(Money::from_thousandths(1_990), Benefit::from_thousandths(3_000));
//! let problem = Problem::new(3, Money::from_thousandths(20_000), vec![soup, pasta])?;
//!
//! let Outcome::Optimal(plan) = solve(&problem, Limits::default()) else { panic!() };
//! let menu: Vec<u32> = plan.days.iter().map(|day| day.dish.number()).collect();
//! assert_eq!(menu, [1, 2, 1]);
//! assert_eq!(format!("{} for {}", plan.benefit, plan.cost), "13 for 6.97");
//! # Ok::<(), menu_planner::InvalidProblem>(())
//! ```
//!
//! [`solve_varied`] adds a gap between repeats, quotas by tag, totals and day rules.
//! [`solve_json`] takes a request as the service does, with every rule.

mod cli;
mod config;
mod format;
mod http;
mod model;
mod solver;

#[doc(hidden)]
pub use cli::main;
pub use format::json::solve_json;
pub use model::{
    Amount, Benefit, Day, Dish, DishId, InvalidProblem, Money, Plan, Problem, VariedProblem,
    Variety,
};
pub use solver::{Limit, Limits, NoMenu, Outcome, Unproved, solve, solve_varied};

// The support code names this crate as the integration tests and benchmarks do.
#[cfg(test)]
extern crate self as menu_planner;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
