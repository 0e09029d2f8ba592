//! Four exact methods for a knapsack. Each is quick on inputs of its own, and they take turns.

pub(super) mod branch;
mod method;
pub(super) mod residues;
pub(super) mod rows;
mod slab;
pub(super) mod states;

pub(super) use self::method::{Method, optimise};

pub(super) const METHODS: [Method; 4] =
    [branch::METHOD, states::METHOD, residues::METHOD, rows::METHOD];
