//! The whole numbers in which every search reckons.

mod progression;
mod span;
mod worth;

pub(super) use self::progression::{Progression, gcd};
pub(super) use self::span::{OpenSpan, Span, within_loss};
pub(super) use self::worth::Worth;
