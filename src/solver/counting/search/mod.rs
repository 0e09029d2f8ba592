//! Four exact methods for a knapsack. Each is quick on inputs of its own, and they take turns.

mod branch;
mod method;
mod residues;
pub(crate) mod rows;
mod slab;
mod states;

pub(crate) use self::method::{Method, optimise};
use crate::solver::control::mechanism::Mechanism;

/// In the order of their turns.
pub(crate) fn methods() -> Vec<Method> {
    let all = [
        (Mechanism::Branch, branch::METHOD),
        (Mechanism::States, states::METHOD),
        (Mechanism::Residues, residues::METHOD),
        (Mechanism::Rows, rows::METHOD),
    ];
    all.into_iter().filter(|it| it.0.is_on()).map(|it| it.1).collect()
}
