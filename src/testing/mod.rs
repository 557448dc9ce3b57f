//! The invariant checker and the random shapes that all tests share.

pub(crate) mod builders;
mod check;
pub(crate) mod overlays;
mod seeds;
mod shapes;

pub(crate) use check::*;
pub(crate) use seeds::for_each_seed;
pub(crate) use shapes::*;
