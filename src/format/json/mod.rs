//! Problems from JSON, and their answers and errors to JSON.

mod answer;
mod labels;
mod request;
#[cfg(test)]
mod tests;
mod walk;

pub use answer::solve_json;
pub(crate) use answer::{
    Document, MenuVerdict, Rejection, Reviewed, Solved, WarningEntry, alone, line, write_line,
};
pub(crate) use labels::{ID_TEXT, NAME};
pub(crate) use request::{
    Reference, Request, Supplied, read_check, read_check_with, read_solve, read_solve_with,
};
pub(crate) use walk::FieldError;
