//! The invariant checker and the random shapes that all tests share.

mod check;
mod shapes;

pub(crate) use check::*;
pub(crate) use shapes::*;
