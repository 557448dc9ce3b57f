//! Polygon triangulation for Bevy, with paths, crowds, sight and guard placement.
//!
//! Give an entity an outline. Whenever the outline changes, the entity gets a mesh in the same frame,
//! and colliders, paths and sight follow it. Holes, walls that touch and edges that cross all give the
//! right mesh. Levels can come from code, Tiled, LDtk, SVG, GeoJSON, images or the editor.
//!
//! New here? [The tutorial](manual::tutorial) goes from an empty project to a level with a collider,
//! an agent and a guard.
//!
//! # In a game
//!
//! Add `TriangulationPlugin`, and spawn a [`TriangulatedPolygon`](plugin::TriangulatedPolygon). This
//! draws a room with a pillar, and walks an agent round the pillar. It needs the feature `render2d`.
//!
//! ```no_run
//! # #[cfg(feature = "render2d")]
//! # mod game {
//! use bevy::prelude::*;
//! use bevy_triangulation::prelude::*;
//!
//! fn main() {
//!     App::new()
//!         .add_plugins((DefaultPlugins, TriangulationPlugin::default()))
//!         .add_systems(Startup, setup)
//!         .run();
//! }
//!
//! fn setup(mut commands: Commands) {
//!     commands.spawn(Camera2d);
//!
//!     let pillar = [vec2(-60.0, -50.0), vec2(60.0, -50.0), vec2(0.0, 60.0)];
//!     let room = Outline2d::from(Rectangle::new(600.0, 400.0)).with_hole(pillar);
//!     let level = commands.spawn((TriangulatedPolygon::new(room), PolygonColor(Color::WHITE))).id();
//!
//!     commands.spawn((
//!         NavAgent::new(level, 12.0).with_destination_2d(vec2(250.0, 0.0)),
//!         TriangulatedPolygon::new(Circle::new(12.0)),
//!         PolygonColor(Color::BLACK),
//!         Transform::from_xyz(-250.0, 0.0, 1.0),
//!     ));
//! }
//! # }
//! # fn main() {}
//! ```
//!
//! # Without the engine
//!
//! All the geometry also works on its own, with `default-features = false`.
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
//! # Contents
//!
//! | Guide | Is about | Start from |
//! |---|---|---|
//! | **Shapes and meshes** | | |
//! | [Outlines](manual::outlines) | Holes, repair, boolean operations, the dual tree | [`Outline`], [`Triangulation`], [`DualTree`] |
//! | [The plugin](plugin) | Meshes that follow edits, in 2D and 3D | [`TriangulatedPolygon`](plugin::TriangulatedPolygon) |
//! | [Styling](manual::styling) | Colours, borders and vertex data | [`PolygonColor`](plugin::PolygonColor), [`PolygonBorder`](plugin::PolygonBorder) |
//! | [Meshing](manual::meshing) | Finer meshes, and faces in 3D | [`Refinement`], [`Outline3d`] |
//! | [Physics](manual::physics) | Colliders for avian and rapier | [`PolygonCollider`](plugin::PolygonCollider) |
//! | **Moving** | | |
//! | [Live levels](live) | Floors that join, obstacles, doors, and [our words for them](live#words) | [`NavObstacle`](plugin::NavObstacle), [`LiveLevel`](live::LiveLevel) |
//! | [Agents](manual::agents) | Walking, crowds, links, ground that costs more | [`NavAgent`](plugin::NavAgent) |
//! | [Navigation](navigation) | Paths, raycasts and sliding moves | [`Navigation`](plugin::Navigation), [`NavMesh`](navigation::NavMesh) |
//! | **Seeing** | | |
//! | [Visibility](visibility) | Lights, vision cones, the fewest guards | [`Viewer`](plugin::Viewer), [`Guarded`](plugin::Guarded) |
//! | [Planning guards](guards) | Cameras, patrols, sightings, hiding, fog of war | [`GuardPlanner`](guards::GuardPlanner), [`SightTarget`](plugin::SightTarget) |
//! | **Making levels** | | |
//! | [Level files](files) | The format, assets and hot reload | [`LevelRoot`](plugin::LevelRoot), [`Level`](files::Level) |
//! | [Import](manual::import) | Tiled, LDtk, SVG, GeoJSON and images | [`ImportOptions`](files::ImportOptions) |
//! | [The editor](editor) | Drawing and playing levels | [`LevelEditorPlugin`](editor::LevelEditorPlugin) |
//! | [Inspect](manual::inspect) | Level tooling on the command line | |
//! | **More** | | |
//! | [Examples](manual::examples) | Programs to run and read | |
//! | [Fitting in](manual::fitting_in) | Schedules, saves, 2D games, the web, Bevy's versions | |
//! | [Algorithms](classic) | The textbook methods, step by step | [`Algorithm`](classic::Algorithm) |
//! | [Performance](manual::performance) | The cutter beside its peers | |
//! | [Architecture](manual::architecture) | How it works inside | |
//!
#![doc = include_str!("../docs/features.md")]
//!
//! # FAQ
//!
//! ## Why is nothing drawn?
//!
//! The plugin makes a mesh, but no material unless you ask. Add one, or add a `PolygonColor` and turn
//! on `render2d` or `render3d`. The plugin's guide has [more symptoms and their cures](plugin#questions).
//!
//! ## Is it `Outline` or `Outline2d`?
//!
//! They are one type. Bevy's prelude has an `Outline` too, for UI nodes, so write `Outline2d` where
//! you import both preludes.
//!
//! ## Must I clean my polygons first?
//!
//! No. Either winding, repeated points and rings that touch are ordinary input, and edges that cross
//! are [repaired](manual::outlines#repair). What cannot be cut, such as a NaN, gets an error.
//!
//! ## Does it work in 3D?
//!
//! Yes, for flat levels. [`MeshPlane::Xz`](plugin::MeshPlane::Xz) lays a polygon on the ground, and
//! paths, agents and sight work there as in 2D. Storeys are separate levels, joined by
//! [links](manual::agents#areas-and-links). It makes no navmesh from 3D scenery or hilly terrain.
//!
//! ## How do I bake the navmesh?
//!
//! You do not. A level gets one for each agent radius when that is first asked for. After a change,
//! [only the ground around it](live) is worked out again.
//!
//! ## Why does my agent not move?
//!
//! Read its [status](manual::agents#status). `Planning` for good means that its level has not loaded,
//! or is no level. `Unreachable` often means a gap that is no wider than the agent, or floors that
//! are not [joined](live#in-bevy).
//!
//! ## Why does my guard see through a crate?
//!
//! An obstacle stops only walking, unless its [`Blocks`](live::Blocks) is `Sight` or `Both`.
//!
//! ## Which units does it use?
//!
//! Yours: pixels and metres both work. Coordinates are `f32`, so keep a level near the origin.
//!
//! ## Can I use it on a server, on the web or in lockstep?
//!
//! Yes. The plugin needs no window or renderer, and the geometry gives the same bits on every
//! platform. See [Fitting in](manual::fitting_in).
//!
//! ## Why is my debug build slow?
//!
//! Geometry suffers more than most code without optimisation. Set `opt-level = 3` under
//! `[profile.dev.package."*"]`, as Bevy itself advises.
#![forbid(unsafe_code)]
#![warn(missing_docs)]
// The guides link to items of these features.
#![cfg_attr(
    not(all(feature = "editor", feature = "avian2d")),
    allow(rustdoc::broken_intra_doc_links)
)]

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
#[cfg(doc)]
pub mod manual;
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
