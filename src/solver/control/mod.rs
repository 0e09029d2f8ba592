//! What every search runs under: its trial, the count of its work, its turns, and what tests hold it
//! against.

pub(super) mod mechanism;
pub(super) mod meter;
pub(super) mod trial;
pub(super) mod turns;
pub(super) mod witness;
