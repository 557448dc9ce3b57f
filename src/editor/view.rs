//! Between the screen and the planes that shapes lie on, for any camera. The screen is measured in
//! egui's points, with y down.

use bevy::math::{Affine3A, DMat3, DMat4, DVec2, DVec3};
use bevy::prelude::*;

use super::document::Shape;
use crate::plugin::MeshPlane;

/// A wish to move the camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CameraMove {
    /// Drags the level from one place on the screen to another.
    Pan { from: Vec2, to: Vec2 },
    /// Magnifies around a place on the screen.
    Zoom { at: Vec2, factor: f32 },
    /// Fits this part of the level, or else its origin, into a part of the screen.
    Frame {
        bounds: Option<[DVec2; 2]>,
        into: Rect,
    },
}

/// What a camera shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    pub clip_from_world: DMat4,
    pub viewport: Rect,
}

impl View {
    pub fn of_level(&self, plane: MeshPlane) -> Lens {
        self.of_plane(Affine3A::IDENTITY, plane)
    }

    pub fn of_shape(&self, shape: &Shape) -> Lens {
        self.of_plane(shape.world_from_local(), shape.plane)
    }

    fn of_plane(&self, world_from_local: Affine3A, plane: MeshPlane) -> Lens {
        let middle = self.viewport.center().as_dvec2();
        let half = self.viewport.half_size().as_dvec2() * DVec2::new(1.0, -1.0);
        let column = |world: Vec3, w: f64| {
            let clip = self.clip_from_world * world.as_dvec3().extend(w);
            (middle * clip.w + half * clip.xy()).extend(clip.w)
        };
        let axis = |axis| column(world_from_local.transform_vector3(plane.to_3d(axis)), 0.0);
        let origin = column(world_from_local.translation.into(), 1.0);
        let to_screen = DMat3::from_cols(axis(Vec2::X), axis(Vec2::Y), origin);
        Lens {
            to_screen,
            to_plane: to_screen.inverse(),
            viewport: self.viewport,
        }
    }
}

/// The projection of one plane.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    to_screen: DMat3,
    to_plane: DMat3,
    viewport: Rect,
}

impl Lens {
    /// `None` behind the camera.
    pub fn project(&self, point: DVec2) -> Option<Vec2> {
        let place = divide(self.to_screen * point.extend(1.0))?.as_vec2();
        place.is_finite().then_some(place)
    }

    /// `None` above the horizon.
    pub fn unproject(&self, place: Vec2) -> Option<DVec2> {
        divide(self.to_plane * place.as_dvec2().extend(1.0))
    }

    /// The part of a segment that is in view.
    pub fn segment(&self, from: DVec2, to: DVec2) -> Option<[Vec2; 2]> {
        let [from, to] = [from, to].map(|point| self.to_screen * point.extend(1.0));
        let (min, max) = (self.viewport.min.as_dvec2(), self.viewport.max.as_dvec2());
        let insets = |p: DVec3| {
            let (low, high) = (p.xy() - min * p.z, max * p.z - p.xy());
            [low.x, low.y, high.x, high.y]
        };
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (a, b) in insets(from).into_iter().zip(insets(to)) {
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => enter = enter.max(a / (a - b)),
                (false, true) => leave = leave.min(a / (a - b)),
                (false, false) => {}
            }
        }
        let at = |share| Some(divide(from.lerp(to, share))?.as_vec2());
        (enter <= leave).then_some([at(enter)?, at(leave)?])
    }

    /// A rectangle of the plane that holds all that shows in `area` of the screen.
    pub fn region(&self, area: Rect) -> Region {
        let mut region = Rect::EMPTY;
        for corner in corners(area) {
            let Some(point) = self.unproject(corner) else {
                return Region(Rect::from_corners(Vec2::MIN, Vec2::MAX));
            };
            region = region.union_point(point.as_vec2());
        }
        Region(region)
    }

    pub fn visible_region(&self) -> Region {
        self.region(self.viewport)
    }

    /// The length on the plane of one point of the screen, at `place`.
    pub fn scale_at(&self, place: Vec2) -> Option<f64> {
        let scale = (self.unproject(place)?).distance(self.unproject(place + Vec2::X)?);
        scale.is_normal().then_some(scale)
    }
}

/// A quick test that spares most points their projection.
#[derive(Clone, Copy, Debug)]
pub struct Region(pub Rect);

impl Region {
    /// Whether the box with these opposite corners reaches in.
    #[inline]
    pub fn meets(&self, a: Vec2, b: Vec2) -> bool {
        let Rect { min, max } = self.0;
        (a.x >= min.x || b.x >= min.x)
            && (a.x <= max.x || b.x <= max.x)
            && (a.y >= min.y || b.y >= min.y)
            && (a.y <= max.y || b.y <= max.y)
    }

    pub fn meets_shape(&self, shape: &Shape) -> bool {
        let mut boxes = [&shape.outline, shape.corners()]
            .into_iter()
            .filter_map(|outline| outline.bounds());
        boxes.any(|bounds| self.meets(bounds.min, bounds.max))
    }
}

/// Counter-clockwise where y is up.
pub fn corners(Rect { min, max }: Rect) -> [Vec2; 4] {
    [min, vec2(max.x, min.y), max, vec2(min.x, max.y)]
}

fn divide(point: DVec3) -> Option<DVec2> {
    let divided = point.xy() / point.z;
    (point.z > 0.0 && divided.is_finite()).then_some(divided)
}
