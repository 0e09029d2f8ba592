//! The searches that can prove any plan, given time.
//!
//! A [`descent`] asks a [`formulation`] for one aim after another. That is an [`integer`] program,
//! solved by its tree alone or, under totals by block, through [`trays`].

mod descent;
mod formulation;
mod integer;
mod trays;

pub(super) use self::descent::Descent;
pub(super) use self::formulation::{Aggregation, Formulation, Kinds};
pub(super) use self::trays::LARGEST_TRAY;
