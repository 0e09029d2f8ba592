//! Branch and bound for a [`program`] of many small whole numbers, and of many sparse rows.
//!
//! The [`simplex`] method and the [`branching`] guide in floating point, and the [`tree`] proves in
//! integers.

mod branching;
mod kernel;
mod program;
mod simplex;
mod tree;

pub(super) use self::program::{Cell, IntegerProgram, Terms};
pub(super) use self::simplex::{RevisedSimplex, Status};
pub(super) use self::tree::IntegerTree;
