//! The textbook triangulation algorithms, as published and step by step.
//!
#![cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("../manual/links.md"),
    doc = include_str!("../../docs/algorithms.md")
)]

mod algorithm;
mod convex_fan;
mod diagonal_split;
mod ear_tips;
mod error;
mod geometry;
mod graham_scan;
mod monotone;
mod polygon;
mod prune_and_search;
mod ring;
mod simplicity;
mod steps;
#[cfg(test)]
mod tests;

pub use algorithm::{Algorithm, ParseAlgorithmError};
pub use error::ClassicError;
pub use geometry::{
    between, collinear, intersect, intersect_improperly, intersect_properly, left, left_or_on,
    signed_area,
};
pub use polygon::SimplePolygon;
pub use steps::Step;
