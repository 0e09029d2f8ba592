//! What every search runs under: the count of its work, its turns, and what tests hold it against.

pub(super) mod mechanism;
pub(super) mod meter;
pub(super) mod turns;
pub(super) mod witness;
