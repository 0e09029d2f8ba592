//! Problems from JSON, and plans to JSON.

mod answer;
mod at;
mod reader;
mod request;
#[cfg(test)]
mod tests;

pub(crate) use answer::{Menu, Number, Totals};
pub(crate) use at::FieldError;
pub(crate) use reader::JsonError;
pub(crate) use request::{Names, read_check, read_solve};
