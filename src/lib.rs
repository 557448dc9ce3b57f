//! Polygon triangulation for Bevy, with paths, sight and guard placement.
//!
//! In a game, import the [`prelude`], add `TriangulationPlugin` and spawn a `TriangulatedPolygon`.
//! Whenever its [`Outline`] changes, the entity gets a mesh, a [`Triangulation`] and a [`DualTree`]
//! in the same frame. All the geometry also works without the engine:
//!
//! ```
//! use bevy_triangulation::navigation::NavMesh;
//! use bevy_triangulation::{Outline, Vec2};
//!
//! let walls = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]].map(Vec2::from);
//! let pillar = [[4.0, 1.0], [6.0, 1.0], [5.0, 9.0]].map(Vec2::from);
//! let mesh = Outline::new(walls).with_hole(pillar).triangulate()?;
//! assert_eq!(mesh.area(), 92.0);
//!
//! let path = NavMesh::new(&mesh).path(Vec2::new(2.0, 5.0), Vec2::new(8.0, 5.0))?;
//! assert_eq!(path.length(), 10.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `plugin` (default) | Components and systems. No renderer, window or egui |
//! | `render2d`, `render3d` | Polygons and levels that draw themselves, given a colour |
//! | `avian2d`, `rapier2d` | Colliders that follow polygons, and obstacles that follow colliders |
//! | `geo-types` | Outlines from its polygons |
//! | `gizmos` | Debug overlays |
//! | `files` | The level format, and import from Tiled, LDtk, SVG, GeoJSON, JSON and PNG |
//! | `image` | Outlines from a Bevy `Image` |
//! | `editor` | In-game editing tools |
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod angles;
mod border;
mod box_tree;
pub mod classic;
mod compat;
#[cfg(any(feature = "plugin", test))]
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
mod crowd;
mod cutter;
mod dual;
#[cfg(feature = "editor")]
pub mod editor;
mod error;
mod face;
#[cfg(feature = "files")]
pub mod files;
pub mod guards;
pub mod live;
pub mod navigation;
mod operations;
mod outline;
#[cfg(feature = "plugin")]
pub mod plugin;
mod predicates;
pub mod prelude;
mod refinement;
mod region;
mod segments;
mod sweep_line;
#[cfg(test)]
mod testing;
mod triangulation;
mod vertex_sources;
pub mod visibility;

pub use bevy_math::Vec2;
pub use border::{BorderJoin, BorderMesh, BorderPlacement, BorderStyle};
pub use cutter::{TriangulationOptions, Triangulator};
pub use dual::DualTree;
pub use error::{Defect, EdgeId, TriangulationError};
pub use face::{Outline3d, Outline3dError, Triangulation3d};
pub use lyon_path;
#[cfg(any(feature = "files", feature = "image"))]
pub use outline::mask::Mask;
#[cfg(feature = "image")]
pub use outline::mask::TraceError;
pub use outline::{FillRule, Outline, Outline2d};
pub use refinement::{Refinement, RefinementError, RefinementReport};
pub use triangulation::{PointSampler, Triangulation};
pub use vertex_sources::VertexSources;

#[cfg(all(doctest, feature = "demo"))]
#[doc = include_str!("../README.md")]
struct ReadmeCompiles;
