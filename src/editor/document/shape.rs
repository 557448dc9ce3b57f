//! One polygon, as the editor holds it.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::math::{Affine3A, DAffine2, DVec2};
use bevy::prelude::*;

use super::curves::flatten;
use crate::classic::Algorithm;
use crate::cutter::TriangulationOptions;
use crate::files::editing::{Drawing, Tags};
use crate::files::{LevelPolygon, LevelTransform, Properties, Role};
use crate::live::Blocks;
use crate::outline::{FillRule, Outline, ring_edges};
use crate::plugin::MeshPlane;

/// Names a shape for good, across deletion and undo. Later shapes sort later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(u64);

impl ShapeId {
    pub fn number(self) -> u64 {
        self.0
    }

    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// An outline that is cheap to copy and, between copies, to compare.
#[derive(Clone, Debug, Default)]
pub struct SharedOutline {
    outline: Arc<Outline>,
    bounds: Option<Rect>,
}

impl SharedOutline {
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }
}

impl From<Outline> for SharedOutline {
    fn from(outline: Outline) -> Self {
        Self {
            bounds: outline.bounds(),
            outline: Arc::new(outline),
        }
    }
}

impl Deref for SharedOutline {
    type Target = Outline;

    fn deref(&self) -> &Outline {
        &self.outline
    }
}

impl PartialEq for SharedOutline {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.outline, &other.outline) || self.outline == other.outline
    }
}

/// A drawing that is more than its corners.
#[derive(Debug, PartialEq)]
pub struct Drawn {
    pub drawing: Drawing,
    corners: SharedOutline,
}

/// All that the editor may change about a polygon's entity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    /// What it fills, with any curves flattened.
    pub outline: SharedOutline,
    /// What the outline was made from, if it has curves or is a line with a width.
    pub drawn: Option<Arc<Drawn>>,
    pub plane: MeshPlane,
    pub transform: Transform,
    /// Where the entity's parent is in the world.
    pub parent: Affine3A,
    /// The numbers that `transform` was made from, which a quaternion would not give back.
    pub typed_transform: LevelTransform,
    pub name: String,
    pub color: Option<[u8; 4]>,
    pub role: Role,
    pub blocks: Blocks,
    /// `None` is the cost of plain ground.
    pub cost: Option<f32>,
    pub class: String,
    pub properties: Properties,
    pub options: TriangulationOptions,
    pub algorithm: Option<Algorithm>,
    pub tags: Tags,
    /// The shape whose entity this one's is cloned from.
    pub copy_of: Option<ShapeId>,
}

impl Shape {
    /// The points that have handles, which a [`VertexId`](super::VertexId) names.
    pub fn corners(&self) -> &SharedOutline {
        self.drawn
            .as_ref()
            .map_or(&self.outline, |drawn| &drawn.corners)
    }

    pub fn drawing(&self) -> Drawing {
        (self.drawn.as_ref())
            .map_or_else(|| Drawing::of(&self.outline), |drawn| drawn.drawing.clone())
    }

    /// Whether its rings are open lines with a width.
    pub fn is_line(&self) -> bool {
        self.drawn
            .as_ref()
            .is_some_and(|drawn| drawn.drawing.width.is_some())
    }

    /// The points along the edge that starts at a corner, if that edge is a curve.
    pub fn curve(&self, ring: usize, index: usize) -> Option<Vec<Vec2>> {
        let ring = self.drawn.as_ref()?.drawing.rings.get(ring)?;
        flatten(ring.get(index)?.curve_to(&ring[(index + 1) % ring.len()])?).ok()
    }

    /// The straight pieces along a ring of [`corners`](Self::corners), each with its edge's index.
    pub fn stretches<'a>(
        &'a self,
        ring: usize,
        points: &'a [Vec2],
    ) -> impl Iterator<Item = (usize, Vec2, Vec2)> + 'a {
        let edges = points.len().saturating_sub(usize::from(self.is_line()));
        ring_edges(points)
            .take(edges)
            .enumerate()
            .flat_map(move |(index, (from, to))| {
                let curve = self.curve(ring, index).unwrap_or_default();
                let straight = curve.is_empty().then_some((index, from, to));
                (1..curve.len())
                    .map(move |end| (index, curve[end - 1], curve[end]))
                    .chain(straight)
            })
    }

    pub fn set_drawing(&mut self, drawing: Drawing) {
        self.redraw(drawing, self.outline.fill_rule);
    }

    /// Does nothing if the drawing gives no outline, as when a point is not finite.
    pub fn redraw(&mut self, drawing: Drawing, rule: FillRule) {
        let is_usable = |size: f32| size.is_finite() && size >= 0.0;
        let radii = drawing.rings.iter().flatten().map(|corner| corner.radius);
        let outline = match drawing.outline(rule) {
            Ok(outline) if radii.chain(drawing.width).all(is_usable) => outline,
            // A game's broken outline can be mended a corner at a time.
            Err(_) if self.outline.check_numbers().is_err() => drawing.corners(rule),
            _ => return,
        };
        self.outline = outline.into();
        self.drawn = (!drawing.is_plain()).then(|| {
            let corners = drawing.corners(FillRule::default()).into();
            Arc::new(Drawn { drawing, corners })
        });
    }

    /// Takes up the drawing from a file, unless the outline has been changed without it.
    pub fn adopt_drawing(&mut self, drawing: Option<&Drawing>) {
        let mut redrawn = self.clone();
        drawing.inspect(|&drawing| redrawn.set_drawing(drawing.clone()));
        let is_true = drawing.is_some() && redrawn.outline == self.outline;
        self.drawn = redrawn.drawn.filter(|_| is_true);
    }

    /// Whether the two mean the same to a game, and so may become one.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.role, &self.class, &self.properties) == (other.role, &other.class, &other.properties)
            && (self.role != Role::Obstacle || self.blocks == other.blocks)
            && (self.role != Role::Area
                || self.cost.map(f32::to_bits) == other.cost.map(f32::to_bits))
    }

    /// A new obstacle blocks sight too. What only the old role had is dropped.
    pub fn set_role(&mut self, role: Role) {
        if std::mem::replace(&mut self.role, role) != role {
            self.blocks = if role == Role::Obstacle {
                Blocks::Both
            } else {
                default()
            };
            self.cost = None;
        }
    }

    pub fn is_door(&self) -> bool {
        self.role == Role::Obstacle && self.class.eq_ignore_ascii_case("door")
    }

    pub fn world_from_local(&self) -> Affine3A {
        self.parent * self.transform.compute_affine()
    }

    /// From the outline's coordinates to those of a level that lies on `level`.
    pub fn placement(&self, level: MeshPlane) -> DAffine2 {
        let world = self.world_from_local();
        let axis = |axis| level.to_2d(world.transform_vector3(self.plane.to_3d(axis)));
        let origin = level.to_2d(world.translation.into());
        let [x, y, origin] = [axis(Vec2::X), axis(Vec2::Y), origin].map(|v| v.as_dvec2());
        DAffine2::from_cols(x, y, origin)
    }

    /// How far in front of the level's plane it is.
    pub fn height(&self, level: MeshPlane) -> f32 {
        (level.normal()).dot(self.parent.transform_point3(self.transform.translation))
    }

    /// The outline in the level's coordinates.
    pub fn placed_outline(&self, level: MeshPlane) -> Outline {
        map_outline(&self.outline, self.placement(level))
    }

    /// The part of the entity's own transform that lies in its plane.
    pub fn flat_transform(&self) -> LevelTransform {
        let mut flat = LevelTransform::from_transform(&self.transform, self.plane);
        if self.typed_transform.to_transform(self.plane).rotation == self.transform.rotation {
            flat.degrees = self.typed_transform.degrees;
        }
        flat
    }

    /// Moves it by a distance in the world, unless that leaves the finite numbers.
    pub fn shift(&mut self, by: Vec3) {
        let moved = self.transform.translation + self.parent.inverse().transform_vector3(by);
        if moved.is_finite() {
            self.transform.translation = moved;
        }
    }

    /// Sets the turn and the scale, and keeps the middle of the outline in its place.
    pub fn turn_and_scale(&mut self, degrees: f32, scale: Vec2) {
        let bounds = self.outline.bounds().unwrap_or_default();
        let middle = self.plane.to_3d(bounds.center());
        let typed = LevelTransform {
            translation: Vec2::ZERO,
            degrees,
            scale,
        };
        let mut transform = typed.to_transform(self.plane);
        // A tilt out of the plane is the game's, and stays.
        let old_turn = self.flat_transform().to_transform(self.plane).rotation;
        let tilt = self.transform.rotation * old_turn.inverse();
        if !tilt.xyz().abs_diff_eq(Vec3::ZERO, 1e-5) {
            transform.rotation = tilt * transform.rotation;
        }
        let across = *self.plane.normal();
        transform.scale += across * (self.transform.scale - 1.0);
        transform.translation = self.transform * middle - transform * middle;
        if transform.is_finite() && scale.x != 0.0 && scale.y != 0.0 {
            (self.transform, self.typed_transform) = (transform, typed);
        }
    }

    pub fn shown_color(&self) -> [u8; 4] {
        let mut polygon = LevelPolygon::default();
        (polygon.color, polygon.role) = (self.color, self.role);
        polygon.shown_color()
    }

    /// Takes from `to` only the fields in which it differs from `from`.
    pub(super) fn follow(&mut self, from: &Self, to: &Self) {
        macro_rules! follow {
            ($($field:ident),*) => {
                let Self { outline: _, drawn: _, $($field),* } = to;
                $(if from.$field != *$field {
                    self.$field.clone_from($field);
                })*
            };
        }
        // One is made from the other, so the two change together.
        if (&from.outline, &from.drawn) != (&to.outline, &to.drawn) {
            (self.outline, self.drawn) = (to.outline.clone(), to.drawn.clone());
        }
        follow!(
            plane,
            transform,
            parent,
            typed_transform,
            name,
            color,
            role,
            blocks,
            cost,
            class,
            properties,
            options,
            algorithm,
            tags,
            copy_of
        );
    }
}

pub fn map_point(map: DAffine2, point: Vec2) -> DVec2 {
    map.transform_point2(point.as_dvec2())
}

pub fn map_outline(outline: &Outline, map: DAffine2) -> Outline {
    outline.map_points(|point| map_point(map, point).as_vec2())
}
