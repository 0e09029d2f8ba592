//! Problems from JSON, and plans to JSON.

mod answer;
mod labels;
mod request;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use answer::{BrokenRule, Caution, Checked, Menu, Number, Score};
pub(crate) use request::{Request, conflicting, read_check, read_solve};
pub(crate) use walk::{FieldError, JsonError};
