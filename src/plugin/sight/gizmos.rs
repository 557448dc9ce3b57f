//! The overlay of colouring, guards and blind spots.

use std::f32::consts::TAU;

use bevy::camera::visibility::VisibilitySystems;
use bevy::color::palettes::tailwind;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::Guards;
use crate::outline::{Outline, ring_edges};
use crate::plugin::live::Layout;

/// The most lines of hatching across a level's blind spots.
const MAX_HATCHES: f64 = 500.0;

/// Draws the [`Guards`] of each visible level. Choose what with [`GuardGizmos`].
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn plugin(app: &mut App) {
///     app.add_plugins(GuardGizmoPlugin::default()).add_systems(Startup, hide_a_layer);
/// }
///
/// fn hide_a_layer(mut store: ResMut<GizmoConfigStore>) {
///     store.config_mut::<GuardGizmos>().1.coloring = None;
/// }
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
#[doc(alias = "debug")]
pub struct GuardGizmoPlugin;

/// The guard overlay's gizmo group: colours for each layer, or `None` to leave it out.
///
/// Change it through Bevy's `GizmoConfigStore`, with `config_mut::<GuardGizmos>()`.
#[derive(GizmoConfigGroup, Clone, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GuardGizmos {
    /// A mark in each corner of each triangle, in its colour. Colouring puts guards on the first.
    pub coloring: Option<[Color; 3]>,
    /// A ring around each added guard, and the sides of its cone.
    pub guards: Option<Color>,
    /// A diamond around each pinned guard.
    pub pinned: Option<Color>,
    /// Hatching over what no guard sees.
    pub blind_spots: Option<Color>,
    /// The radius of a guard's mark, in the level's units. By default it suits the triangles' size.
    pub mark_radius: Option<f32>,
}

impl Default for GuardGizmos {
    fn default() -> Self {
        Self {
            coloring: Some(
                [tailwind::ROSE_400, tailwind::LIME_400, tailwind::SKY_400].map(Color::from),
            ),
            guards: Some(Color::WHITE),
            pinned: Some(tailwind::AMBER_300.into()),
            blind_spots: Some(tailwind::RED_500.into()),
            mark_radius: None,
        }
    }
}

impl Plugin for GuardGizmoPlugin {
    fn build(&self, app: &mut App) {
        let store = app.world().get_resource::<GizmoConfigStore>();
        if store.is_none_or(|store| store.get_config::<GuardGizmos>().is_none()) {
            // Without a bias, lines on a 3D floor flicker.
            let mut config = GizmoConfig {
                depth_bias: -0.002,
                ..default()
            };
            config.line.width = 1.5;
            app.insert_gizmo_config(GuardGizmos::default(), config);
        }
        let draw = draw
            .after(TransformSystems::Propagate)
            .after(VisibilitySystems::VisibilityPropagate);
        app.register_type::<GuardGizmos>()
            .add_systems(PostUpdate, draw);
    }
}

type Level<'a> = (
    Entity,
    &'a Guards,
    &'a GlobalTransform,
    Option<&'a InheritedVisibility>,
);

fn draw(mut gizmos: Gizmos<GuardGizmos>, levels: Query<Level>, layout: If<Res<Layout>>) {
    let style = gizmos.config_ext;
    for (entity, guards, transform, visibility) in &levels {
        if gizmos.config.enabled && visibility.is_none_or(|visibility| visibility.get()) {
            let plane = layout.plane(entity, layout.revision).unwrap_or_default();
            let to_world = |point| transform.transform_point(plane.to_3d(point));
            trace(guards, style, |from, to, color| {
                gizmos.line(to_world(from), to_world(to), color)
            });
        }
    }
}

/// Gives each line of the overlay, in the level's coordinates.
pub(super) fn trace(guards: &Guards, style: &GuardGizmos, mut line: impl FnMut(Vec2, Vec2, Color)) {
    let mesh = guards.level.triangulation();
    let triangles = mesh.triangles().len();
    let suitable = || 0.15 * (mesh.area() / triangles.max(30) as f32).sqrt();
    let radius = style.mark_radius.unwrap_or_else(suitable);

    if let Some(color) = style.blind_spots
        && let Some(coverage) = guards.coverage()
    {
        let spots = coverage.blind_spots();
        let edges = spots.rings.iter().flat_map(|ring| ring_edges(ring));
        edges.for_each(|(from, to)| line(from, to, color));
        for (from, to) in hatching(spots, 1.5 * f64::from(radius)) {
            line(from, to, color.with_alpha(0.3 * color.alpha()));
        }
    }
    if let Some(colors) = style.coloring {
        for triangle in 0..triangles {
            let corners = mesh.corners(triangle);
            for (i, color) in guards.coloring().colors(triangle).into_iter().enumerate() {
                let [from, to] = [1, 2].map(|step| {
                    let side = corners[(i + step) % 3] - corners[i];
                    corners[i] + (side / 3.0).clamp_length_max(2.0 * radius.abs())
                });
                for (from, to) in ring_edges(&[corners[i], from, to]) {
                    line(from, to, colors[usize::from(color)]);
                }
            }
        }
    }
    let pinned = guards.settings.all_pinned().count();
    for (index, view) in guards.views().iter().enumerate() {
        let guard = view.eye;
        let (color, sides, radius) = if index < pinned {
            (style.pinned, 4_u8, 1.4 * radius)
        } else {
            (style.guards, 16, radius)
        };
        let Some(color) = color else { continue };
        let rim =
            |side: u8| guard + radius * Vec2::from_angle(TAU * f32::from(side) / f32::from(sides));
        (0..sides).for_each(|side| line(rim(side), rim(side + 1), color));
        if view.angle < TAU {
            let arm = view.facing.normalize_or_zero() * 3.0 * radius;
            for half in [-0.5, 0.5] {
                line(
                    guard,
                    guard + Vec2::from_angle(half * view.angle).rotate(arm),
                    color,
                );
            }
        }
    }
}

/// Diagonal lines inside rings that do not overlap, `spacing` apart along the x axis.
fn hatching(spots: &Outline, spacing: f64) -> Vec<(Vec2, Vec2)> {
    let size = spots
        .bounds()
        .map_or(DVec2::ZERO, |b| b.max.as_dvec2() - b.min.as_dvec2());
    let spacing = spacing.max(size.element_sum() / MAX_HATCHES);
    let height = |point: Vec2| (f64::from(point.x) - f64::from(point.y)) / spacing;
    let mut crossings = Vec::new();
    for (a, b) in spots.rings.iter().flat_map(|ring| ring_edges(ring)) {
        let (from, to) = (height(a), height(b));
        for hatch in from.min(to).ceil() as i64..from.max(to).ceil() as i64 {
            crossings.push((
                hatch,
                a.lerp(b, ((hatch as f64 - from) / (to - from)) as f32),
            ));
        }
    }
    // Each line crosses the rings an even number of times.
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)));
    crossings
        .as_chunks()
        .0
        .iter()
        .map(|[from, to]| (from.1, to.1))
        .collect()
}
