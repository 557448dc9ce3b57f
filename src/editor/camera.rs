//! Looking through the game's camera, and moving an [`EditorCamera`].

use bevy::camera::RenderTarget;
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::EditorCamera;
use super::view::{CameraMove, View, corners};
use crate::plugin::MeshPlane;

/// The share of the free part of the window that a framed level fills.
const FRAMED_SHARE: f32 = 0.9;

type CameraData = (
    Entity,
    &'static Camera,
    &'static RenderTarget,
    &'static mut Projection,
    &'static mut Transform,
    Option<&'static ChildOf>,
    Has<EditorCamera>,
);

#[derive(SystemParam)]
pub struct Cameras<'w, 's> {
    cameras: Query<'w, 's, CameraData>,
    parents: Query<'w, 's, &'static GlobalTransform>,
}

impl Cameras<'_, '_> {
    /// The active [`EditorCamera`], or else the first camera to draw on a window.
    pub fn chosen(&self) -> Option<Entity> {
        let usable = (self.cameras.iter()).filter(|(_, camera, target, ..)| {
            camera.is_active && matches!(target, RenderTarget::Window(_))
        });
        let first = usable.min_by_key(|(_, camera, .., is_ours)| (!is_ours, camera.order))?;
        Some(first.0)
    }

    pub fn can_move(&self) -> bool {
        let camera = self.chosen().and_then(|id| self.cameras.get(id).ok());
        matches!(
            camera,
            Some((_, _, _, Projection::Orthographic(_), .., true))
        )
    }

    /// The view that this frame will have, which Bevy has not worked out yet.
    pub fn view(&self, ui_zoom: f32) -> Option<View> {
        let (_, camera, _, projection, transform, parent, _) =
            self.cameras.get(self.chosen()?).ok()?;
        let viewport = camera.logical_viewport_rect().filter(|v| !v.is_empty())?;
        let mut projection = projection.clone();
        projection.update(viewport.width(), viewport.height());
        let world_from_view =
            Mat4::from(self.parent_of(parent).affine() * transform.compute_affine());
        let clip_from_view = projection.get_clip_from_view().as_dmat4();
        Some(View {
            clip_from_world: clip_from_view * world_from_view.as_dmat4().inverse(),
            viewport: Rect::from_corners(viewport.min / ui_zoom, viewport.max / ui_zoom),
        })
    }

    pub fn make(&mut self, wish: CameraMove, plane: MeshPlane, ui_zoom: f32) -> Option<()> {
        let camera = self.chosen().filter(|_| self.can_move())?;
        let lens = self.view(ui_zoom)?.of_level(plane);
        // Each move magnifies, and then brings a point of the level to a place on the screen.
        let (factor, point, place) = match wish {
            CameraMove::Pan { from, to } => (1.0, lens.unproject(from)?, to),
            CameraMove::Zoom { at, factor } => (factor, lens.unproject(at)?, at),
            CameraMove::Frame { bounds: None, into } => {
                let factor = lens.scale_at(into.center())? as f32;
                (factor, DVec2::ZERO, into.center().round())
            }
            CameraMove::Frame {
                bounds: Some([min, max]),
                into,
            } => {
                let middle = min.midpoint(max);
                // Measured at the camera, since a level far from it projects to one point.
                let here = lens.unproject(into.center())?;
                let half = (max - middle).as_vec2();
                let mut shown = Rect::EMPTY;
                for corner in corners(Rect::from_corners(-half, half)) {
                    shown =
                        shown.union_point(lens.project(here + corner.as_dvec2())? - into.center());
                }
                let factor = (into.size() / shown.size()).min_element() * FRAMED_SHARE;
                let factor = match (factor.is_finite(), min == max) {
                    (true, _) => factor,
                    (false, true) => 1.0,
                    // Too small to measure from here.
                    (false, false) => {
                        let size = (max - min).max_element() / lens.scale_at(into.center())?;
                        (f64::from(into.size().min_element() * FRAMED_SHARE) / size) as f32
                    }
                };
                (factor, middle, into.center())
            }
        };
        // Past this, a point of the screen is less than the camera's smallest step.
        let finest = (point.abs().max_element() * f64::from(f32::EPSILON)).max(1e-30);
        let scale = lens.scale_at(place)?;
        let magnified = (scale / f64::from(factor)).clamp(finest.min(1e30), 1e33);
        if factor != 1.0
            && let Projection::Orthographic(projection) = &mut *self.cameras.get_mut(camera).ok()?.3
        {
            projection.scale = (f64::from(projection.scale) * magnified / scale) as f32;
        }

        let shown = self.view(ui_zoom)?.of_level(plane).unproject(place)?;
        let parent = self.parent_of(self.cameras.get(camera).ok()?.5).affine();
        let shift = (parent.inverse()).transform_vector3(plane.to_3d((point - shown).as_vec2()));
        let mut transform = self.cameras.get_mut(camera).ok()?.4;
        let moved = transform.translation + shift;
        moved.is_finite().then(|| transform.translation = moved)
    }

    fn parent_of(&self, link: Option<&ChildOf>) -> GlobalTransform {
        let parent = link.and_then(|link| self.parents.get(link.parent()).ok());
        parent.copied().unwrap_or_default()
    }
}
