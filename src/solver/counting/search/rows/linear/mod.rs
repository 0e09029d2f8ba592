//! An integer [`program`], and the linear algebra on it. [`simplex`] and [`lattice`] guide in
//! floating point, and [`certificate`] proves in integers.

pub(super) mod certificate;
pub(super) mod lattice;
pub(super) mod objective;
pub(super) mod program;
pub(super) mod simplex;
