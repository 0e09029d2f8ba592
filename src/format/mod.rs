//! The two wire formats, and the reading of text and numbers that they share.

mod decimal;
pub(crate) mod json;
pub(crate) mod judge;
pub(crate) mod text;
