//! The debug overlay.

#[cfg(test)]
mod tests;
mod view;

use bevy::camera::visibility::{RenderLayers, VisibilitySystems};
use bevy::color::palettes::tailwind;
use bevy::math::Affine3A;
use bevy::prelude::*;
use view::{Eye, View};

use super::{MeshPlane, PolygonError, TriangulatedPolygon};
use crate::dual::DualTree;
use crate::outline::Outline;
use crate::predicates::orient;
use crate::triangulation::{Triangulation, WALL, next_edge};

/// Half a mark's width, in pixels.
const REFLEX_MARK: f32 = 5.0;
const ERROR_MARK: f32 = 10.0;

/// Draws each visible polygon's outline, diagonals, dual tree, reflex vertices and error, as far as
/// a camera sees them. Choose among them with [`TriangulationGizmos`].
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn plugin(app: &mut App) {
///     app.add_plugins(TriangulationGizmoPlugin::default()).add_systems(Startup, hide_a_layer);
/// }
///
/// fn hide_a_layer(mut store: ResMut<GizmoConfigStore>) {
///     store.config_mut::<TriangulationGizmos>().1.dual_tree = None;
/// }
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
#[doc(alias = "debug", alias = "wireframe")]
pub struct TriangulationGizmoPlugin;

/// The overlay's gizmo group: a colour for each layer, or `None` to leave it out.
///
/// Change it through Bevy's `GizmoConfigStore`, with `config_mut::<TriangulationGizmos>()`.
#[derive(GizmoConfigGroup, Clone, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TriangulationGizmos {
    /// The rings as they are now, even if rejected.
    pub outline: Option<Color>,
    /// The edges between triangles.
    pub diagonals: Option<Color>,
    /// A link from each triangle's middle, across a diagonal, to its parent's.
    pub dual_tree: Option<Color>,
    /// The dual's links that are not in the tree: one for each hole.
    pub cycle_links: Option<Color>,
    /// A diamond on each corner of more than 180°, unless its walls are only a few pixels long.
    pub reflex_vertices: Option<Color>,
    /// A cross where an outline was rejected or repaired.
    pub errors: Option<Color>,
}

impl Default for TriangulationGizmos {
    fn default() -> Self {
        Self {
            outline: Some(tailwind::SLATE_100.into()),
            diagonals: Some(tailwind::SLATE_300.with_alpha(0.25).into()),
            dual_tree: Some(tailwind::AMBER_400.into()),
            cycle_links: Some(tailwind::FUCHSIA_400.into()),
            reflex_vertices: Some(tailwind::CYAN_300.into()),
            errors: Some(tailwind::RED_500.into()),
        }
    }
}

impl Plugin for TriangulationGizmoPlugin {
    fn build(&self, app: &mut App) {
        let mut config = GizmoConfig::default();
        config.line.width = 1.5;
        // The lines lie in a floor's own plane, and would flicker.
        config.depth_bias = -0.002;
        let store = app.world().get_resource::<GizmoConfigStore>();
        if store.is_none_or(|store| store.get_config::<TriangulationGizmos>().is_none()) {
            app.insert_gizmo_config(TriangulationGizmos::default(), config);
        }
        app.register_type::<TriangulationGizmos>().add_systems(
            PostUpdate,
            draw.after(TransformSystems::Propagate)
                .after(VisibilitySystems::UpdateFrusta)
                .after(VisibilitySystems::VisibilityPropagate),
        );
    }
}

type Subject<'a> = (
    &'a TriangulatedPolygon,
    &'a GlobalTransform,
    Option<&'a DualTree>,
    Option<&'a PolygonError>,
    Option<&'a InheritedVisibility>,
);

fn draw(
    mut gizmos: Gizmos<TriangulationGizmos>,
    polygons: Query<Subject>,
    cameras: Query<(Eye, Option<&RenderLayers>)>,
) {
    let (config, colors) = (gizmos.config, gizmos.config_ext);
    if !config.enabled {
        return;
    }
    let cameras: Vec<_> = (cameras.iter())
        .filter(|(_, layers)| (config.render_layers).intersects(layers.unwrap_or_default()))
        .filter_map(|(camera, _)| camera.0.is_active.then_some(camera))
        .collect();

    for (polygon, transform, dual, error, visibility) in &polygons {
        if visibility.is_some_and(|visibility| !visibility.get()) {
            continue;
        }
        let (world_from_local, plane) = (transform.affine(), polygon.plane);
        let view = |&camera| View::new(camera, world_from_local, plane);
        let mut pen = Pen {
            line: |from, to, color| gizmos.line(from, to, color),
            views: cameras.iter().map(view).collect(),
            world_from_local,
            plane,
        };
        if let Some(dual) = dual {
            pen.triangles(dual, colors);
        }
        if let Some(color) = colors.outline {
            pen.outline(&polygon.outline, color.into());
        }
        let place = match error {
            Some(error) => error.place(),
            None => dual.and_then(|dual| Some(dual.triangulation().repaired()?.place())),
        };
        if let (Some(place), Some(color)) = (place, colors.errors) {
            pen.cross(place, color.into());
        }
    }
}

/// Draws in one outline's coordinates, leaving out what no camera sees.
struct Pen<L> {
    line: L,
    views: Vec<View>,
    world_from_local: Affine3A,
    plane: MeshPlane,
}

impl<L: FnMut(Vec3, Vec3, LinearRgba)> Pen<L> {
    fn outline(&mut self, outline: &Outline, color: LinearRgba) {
        for ring in &outline.rings {
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                if from.is_finite() && to.is_finite() && self.view_of(&[from, to]).is_some() {
                    self.segment(from, to, color);
                }
            }
        }
    }

    fn triangles(&mut self, dual: &DualTree, colors: &TriangulationGizmos) {
        let [diagonals, tree, cycles, reflex] = [
            colors.diagonals,
            colors.dual_tree,
            colors.cycle_links,
            colors.reflex_vertices,
        ]
        .map(|color| color.map(LinearRgba::from));
        if diagonals.or(tree).or(cycles).or(reflex).is_none() {
            return;
        }
        let mesh = dual.triangulation();
        for triangle in 0..dual.len() {
            let corners = mesh.corners(triangle);
            if self.view_of(&corners).is_none() {
                continue;
            }
            let middle = corners.iter().sum::<Vec2>() / 3.0;
            for (side, neighbor) in dual.neighbors(triangle).into_iter().enumerate() {
                let (from, to) = (corners[side], corners[(side + 1) % 3]);
                let Some(neighbor) = neighbor else {
                    if let Some(color) = reflex {
                        let after = end_of_next_wall(mesh, 3 * triangle + side);
                        self.mark_if_reflex([from, to, after], color);
                    }
                    continue;
                };
                if let Some(color) = diagonals.filter(|_| triangle < neighbor) {
                    self.segment(from, to, color);
                }
                // Each triangle draws its half of a link, which so stays inside the polygon.
                let in_tree = dual.parent(triangle) == Some(neighbor)
                    || dual.parent(neighbor) == Some(triangle);
                if let Some(color) = if in_tree { tree } else { cycles } {
                    self.segment(middle, from.midpoint(to), color);
                }
            }
        }
    }

    fn mark_if_reflex(&mut self, [before, corner, after]: [Vec2; 3], color: LinearRgba) {
        if orient(before, corner, after) >= 0.0 {
            return;
        }
        let Some([center, x, y]) = self.mark_frame(corner, REFLEX_MARK) else {
            return;
        };
        let wall = |end| self.to_world(end).distance(center);
        if wall(before).max(wall(after)) > 3.0 * x.length() {
            for (from, to) in [(x, y), (y, -x), (-x, -y), (-y, x)] {
                (self.line)(center + from, center + to, color);
            }
        }
    }

    fn cross(&mut self, place: Vec2, color: LinearRgba) {
        if let Some([center, x, y]) = self.mark_frame(place, ERROR_MARK) {
            for (arm, next) in [
                (x + y, y - x),
                (y - x, -x - y),
                (-x - y, x - y),
                (x - y, x + y),
            ] {
                (self.line)(center, center + arm, color);
                // The frame tells the mark from the crossing edges under it.
                (self.line)(center + arm, center + next, color);
            }
        }
    }

    /// A point in the world and the plane's two axes there, each `pixels` long on screen.
    fn mark_frame(&self, point: Vec2, pixels: f32) -> Option<[Vec3; 3]> {
        let size = pixels * self.view_of(&[point])?.pixel_at(point);
        let [x, y] = Vec2::AXES.map(|axis| {
            let axis = (self.world_from_local).transform_vector3(self.plane.to_3d(axis));
            axis.normalize_or_zero() * size
        });
        Some([self.to_world(point), x, y])
    }

    fn segment(&mut self, from: Vec2, to: Vec2, color: LinearRgba) {
        let (from, to) = (self.to_world(from), self.to_world(to));
        (self.line)(from, to, color);
    }

    fn view_of(&self, points: &[Vec2]) -> Option<&View> {
        self.views.iter().find(|view| view.may_see(points))
    }

    fn to_world(&self, point: Vec2) -> Vec3 {
        (self.world_from_local).transform_point3(self.plane.to_3d(point))
    }
}

/// The far end of the wall that follows the half-edge `wall`.
fn end_of_next_wall(mesh: &Triangulation, wall: usize) -> Vec2 {
    let mut edge = next_edge(wall);
    while mesh.twins()[edge] != WALL {
        edge = next_edge(mesh.twins()[edge] as usize);
    }
    mesh.vertices()[mesh.origin(next_edge(edge)) as usize]
}
