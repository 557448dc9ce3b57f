//! The overlay of agents, their ways, areas and links.

use bevy::color::palettes::tailwind;
use bevy::prelude::*;

use super::{AgentStatus, NavAgent, NavAgentState};
use crate::plugin::live::Layout;
use crate::plugin::{MeshPlane, NavArea, NavLink, TriangulationSystems};

/// Draws agents with their ways, areas and links. Choose what with [`NavGizmos`].
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn plugin(app: &mut App) {
///     app.add_plugins(NavGizmoPlugin::default()).add_systems(Startup, hide_a_layer);
/// }
///
/// fn hide_a_layer(mut store: ResMut<GizmoConfigStore>) {
///     store.config_mut::<NavGizmos>().1.areas = None;
/// }
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
#[doc(alias = "debug")]
pub struct NavGizmoPlugin;

/// The navigation overlay's gizmo group: colours for each layer, or `None` to leave it out.
#[derive(GizmoConfigGroup, Clone, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NavGizmos {
    /// A circle around each agent.
    pub agents: Option<Color>,
    /// The same for an agent that is blocked, cannot reach its goal or has failed.
    pub agents_in_trouble: Option<Color>,
    /// The way ahead of each agent.
    pub ways: Option<Color>,
    /// The border of each area.
    pub areas: Option<Color>,
    /// An arrow along each link that is enabled.
    pub links: Option<Color>,
}

impl Default for NavGizmos {
    fn default() -> Self {
        Self {
            agents: Some(Color::WHITE),
            agents_in_trouble: Some(tailwind::RED_500.into()),
            ways: Some(tailwind::SKY_400.with_alpha(0.3).into()),
            areas: Some(tailwind::AMBER_300.into()),
            links: Some(tailwind::FUCHSIA_400.into()),
        }
    }
}

impl Plugin for NavGizmoPlugin {
    fn build(&self, app: &mut App) {
        app.init_gizmo_group::<NavGizmos>()
            .register_type::<NavGizmos>()
            .add_systems(PostUpdate, draw.after(TriangulationSystems::Navigate));
    }
}

fn draw(
    mut gizmos: Gizmos<NavGizmos>,
    layout: Res<Layout>,
    agents: Query<(&NavAgent, &NavAgentState, &GlobalTransform)>,
    areas: Query<(&NavArea, &GlobalTransform)>,
    links: Query<(&NavLink, &GlobalTransform)>,
) {
    let style = gizmos.config_ext;
    // An area that names no level lies as the floors do.
    let plane = |level: Option<Entity>| -> MeshPlane {
        let level = level.or_else(|| layout.floors().next());
        (level.and_then(|level| layout.plane(level, layout.revision))).unwrap_or_default()
    };
    for (agent, state, transform) in &agents {
        let place = transform.translation();
        let color = match state.status() {
            AgentStatus::Blocked | AgentStatus::Unreachable | AgentStatus::Failed => {
                style.agents_in_trouble
            }
            _ => style.agents,
        };
        if let Some(color) = color {
            let turn = Quat::from_rotation_arc(Vec3::Z, *plane(Some(agent.level)).normal());
            gizmos
                .circle(Isometry3d::new(place, turn), agent.radius, color)
                .resolution(16);
        }
        if let Some(color) = style.ways {
            gizmos.linestrip([place].into_iter().chain(state.points_ahead()), color);
        }
    }
    for ((area, transform), color) in areas.iter().zip(style.areas.into_iter().cycle()) {
        let plane = plane(area.level);
        for ring in &area.outline.rings {
            let points = ring.iter().chain(ring.first());
            gizmos.linestrip(
                points.map(|&point| transform.transform_point(plane.to_3d(point))),
                color,
            );
        }
    }
    for ((link, transform), color) in links.iter().zip(style.links.into_iter().cycle()) {
        let [from, to] = [link.from, link.to].map(|end| transform.transform_point(end));
        if link.enabled && link.two_way {
            gizmos.arrow(from, to, color).with_double_end();
        } else if link.enabled {
            gizmos.arrow(from, to, color);
        }
    }
}
