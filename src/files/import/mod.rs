//! What all importers share.
//!
//! A reader finds shapes, lines, points and cells, asks `names` what they are for, and hands them to
//! a `draft`. Once the whole file is known, the draft decides what the floor is.

pub(super) mod cells;
pub(super) mod draft;
pub(super) mod layout;
mod marks;
pub(super) mod names;
pub(super) mod shapes;
pub(super) mod stamp;
