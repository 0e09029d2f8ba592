//! Problems from JSON, and their answers and errors to JSON.

mod answer;
mod labels;
mod request;
#[cfg(test)]
mod tests;
mod walk;

pub use answer::solve_json;
pub(crate) use answer::{Document, Rejection, Reviewed, Solved, line, write_line};
pub(crate) use labels::{ID_TEXT, NAME};
pub(crate) use request::{Request, read_check, read_solve, read_with_dishes};
pub(crate) use walk::FieldError;
