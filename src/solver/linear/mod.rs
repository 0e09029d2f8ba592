//! What the searches on linear programs share. Floating point guides them, and an [`Equation`]
//! proves in integers.

mod certificate;
pub(super) mod sums;

pub(super) use self::certificate::{Equation, Linear};
use crate::solver::numbers::{OpenSpan, Span};

/// A value this near a whole number is taken for it.
const WHOLE: f64 = 1e-6;

/// Whether a value lies between two whole numbers of its span.
pub(super) fn is_split(value: f64, span: Span) -> bool {
    let part = (value - value as i64 as f64).abs();
    (WHOLE..1.0 - WHOLE).contains(&part) && (span.least as f64..span.most as f64).contains(&value)
}

/// The numbers below a split value, and those above it.
pub(super) fn rounded(value: f64) -> [OpenSpan; 2] {
    let below = value.floor() as i64;
    [OpenSpan::at_most(below), OpenSpan::at_least(below + 1)]
}
