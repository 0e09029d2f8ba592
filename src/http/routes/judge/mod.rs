//! The routes that take judge text.

mod answer;
mod check;
mod form;

pub(super) use self::answer::answer;
pub(super) use self::check::check;
