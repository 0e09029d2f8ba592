//! Branch and bound for a [`program`] of many variables that are 0 or 1, and of many sparse rows.
//!
//! The [`simplex`] method and the [`branching`] guide in floating point, and the [`tree`] proves in
//! integers.

mod branching;
mod kernel;
mod program;
mod simplex;
mod tree;

pub(super) use self::program::BinaryProgram;
pub(super) use self::tree::BinaryTree;
