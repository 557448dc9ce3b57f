//! The textbook triangulation algorithms, as published and step by step.
//!
//! They are for learning and teaching, and an independent check on
//! [`Triangulator`](crate::Triangulator), which is faster and takes any outline. These take one
//! simple ring, of either winding, with collinear and repeated points. All signs are exact.
//!
//! A vertex is named by its index among the points as given.
//!
//! ```
//! use bevy_triangulation::classic::{Algorithm, Step};
//! use bevy_triangulation::{Outline, Vec2};
//!
//! let dart = Outline::new([[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [1.0, 2.0]].map(Vec2::from));
//! let mut steps = Vec::new();
//! let result = Algorithm::GrahamScan.triangulate_with_steps(&dart, |step| steps.push(step))?;
//!
//! assert_eq!(result.triangles().len(), 2);
//! assert!(steps.contains(&Step::Blocked { vertex: 1, by: 3 }));
//! # Ok::<(), bevy_triangulation::classic::ClassicError>(())
//! ```
//!
//! The sources:
//! - X. Kong, H. Everett and G. Toussaint, *The Graham Scan Triangulates Simple Polygons*.
//! - H. ElGindy, H. Everett and G. Toussaint, *Slicing an Ear Using Prune-and-Search*, 1993.
//! - S. Elhabian and A. Farag, *Polygon Triangulation*, 2010 ("the slides").
//! - *Polygon Triangulation*, unsigned lecture notes in sections P1 to P4 ("the notes").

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
