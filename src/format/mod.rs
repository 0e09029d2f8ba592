//! The formats of requests and answers, and the reading of text and numbers that they share.

mod decimal;
pub(crate) mod json;
pub(crate) mod judge;
pub(crate) mod menu_file;
pub(crate) mod sheet;
pub(crate) mod table;
pub(crate) mod text;
