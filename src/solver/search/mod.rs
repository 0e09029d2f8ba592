//! Four exact methods for a knapsack. Each is quick on inputs of its own, and they take turns.

pub(super) mod branch;
pub(super) mod residues;
pub(super) mod rows;
mod slab;
pub(super) mod states;
mod turns;

pub(super) use self::turns::{Method, take_turns};

pub(super) const METHODS: [Method; 4] =
    [branch::METHOD, states::METHOD, residues::METHOD, rows::METHOD];
