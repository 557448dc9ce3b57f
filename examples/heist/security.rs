//! Cameras and patrols, planned as the game starts.

use bevy::color::palettes::tailwind::{AMBER_300, CYAN_400, ROSE_500};
use bevy::prelude::*;
use bevy_triangulation::guards::{Goal, Stand};
use bevy_triangulation::prelude::*;

use crate::museum::{Museum, shape};
use crate::screen::Glow;
use crate::thief::Thief;
use crate::{Heist, Outcome, RADIUS};

const CAMERAS: usize = 7;
const GUARDS: usize = 3;

/// A camera, which pans about the facing that the planner chose.
#[derive(Component)]
struct Pan(Vec2);

#[derive(Component)]
pub struct Guard;

/// The colour of a watcher's light while it sees nobody.
#[derive(Component)]
pub struct Watcher(Color);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, plan)
        .add_systems(Update, (pan, chase))
        .add_observer(flash);
}

fn plan(mut commands: Commands, museum: Res<Museum>, mut glow: Glow) -> Result {
    let sight = museum.plan.sight()?.dual()?;
    let planner = GuardPlanner::default()
        .with_range(170.0)
        .with_budget(8_000_000);
    // Nobody watches the porch, so the thief can take a breath there.
    let porch =
        Outline2d::from(Rectangle::new(260.0, 250.0)).map_points(|point| point + museum.entrance);
    let indoors = museum.plan.nav_mesh(0.0)?.outline().difference(&porch)?;
    let planner = planner.with_watched(indoors.clone());

    let cameras = (planner
        .clone()
        .with_stand(Stand::Walls)
        .with_allowed(indoors))
    .with_wall_distance(2.0)
    .with_angle(1.0)
    .with_goal(Goal::Count(CAMERAS))
    .solve(&sight)?;
    for view in cameras.views() {
        let viewer = Viewer::new(museum.entity)
            .with_range(view.range)
            .with_cone(view.facing, view.angle);
        commands.spawn((
            shape(Circle::new(4.0), CYAN_400),
            Transform::from_translation(view.eye.extend(4.0)),
            children![(
                viewer,
                Pan(view.facing),
                Watcher(CYAN_400.into()),
                glow.light(CYAN_400)
            )],
        ));
    }

    // The patrols see to what the cameras miss.
    let patrols = (planner
        .with_pinned(cameras.views())
        .with_range(120.0)
        .with_goal(Goal::Share(0.97)))
    .patrol(&sight, &museum.plan.nav_mesh(RADIUS)?, GUARDS)?;
    for route in patrols.routes() {
        let start = route
            .points()
            .iter()
            .max_by_key(|point| point.distance(museum.entrance) as u32);
        let torch = Viewer::new(museum.entity)
            .with_range(140.0)
            .with_cone(Vec2::X, 1.2);
        commands.spawn((
            Guard,
            NavAgent::new(museum.entity, RADIUS)
                .with_patrol(route.points().iter().map(|point| point.extend(0.0))),
            shape(Circle::new(RADIUS), AMBER_300),
            PolygonBorder::new(1.5),
            Transform::from_translation(start.unwrap_or(&museum.jewel).extend(4.0)),
            children![(torch, Watcher(AMBER_300.into()), glow.light(AMBER_300))],
        ));
    }
    Ok(())
}

fn pan(time: Res<Time>, mut cameras: Query<(&Pan, &mut Viewer)>) {
    for (pan, mut viewer) in &mut cameras {
        let swing = 0.55 * (0.7 * time.elapsed_secs() + 5.0 * pan.0.to_angle()).sin();
        viewer.facing = Vec2::from_angle(swing).rotate(pan.0);
    }
}

fn chase(
    time: Res<Time>,
    mut heist: ResMut<Heist>,
    thief: Single<(Entity, &GlobalTransform, &SeenBy), With<Thief>>,
    mut guards: Query<(&mut NavAgent, &NavAgentState, &mut Transform), With<Guard>>,
) {
    let (thief, place, seen_by) = *thief;
    let rate = if seen_by.is_empty() { -0.16 } else { 1.3 };
    heist.alarm = (heist.alarm + rate * time.delta_secs()).clamp(0.0, 1.0);
    for (mut agent, state, mut transform) in &mut guards {
        // Once roused, they search until the alarm has died down.
        let is_roused = heist.alarm == 1.0 || (agent.target.is_some() && heist.alarm > 0.0);
        agent.target = (is_roused && heist.outcome.is_none()).then_some(thief);
        agent.speed = if is_roused { 85.0 } else { 42.0 };
        if let Some(heading) = state.velocity().xy().try_normalize() {
            let goal = Quat::from_rotation_z(heading.to_angle());
            transform.rotation = transform
                .rotation
                .rotate_towards(goal, 4.0 * time.delta_secs());
        }
        if is_roused
            && transform
                .translation
                .xy()
                .distance(place.translation().xy())
                < 3.0 * RADIUS
        {
            heist.outcome.get_or_insert(Outcome::Caught);
        }
    }
}

/// A light turns red while it is on the thief.
fn flash(
    change: On<SightingChanged>,
    watchers: Query<&Watcher>,
    mut commands: Commands,
    mut glow: Glow,
) {
    if let Ok(Watcher(calm)) = watchers.get(change.viewer) {
        let color = if change.is_seen {
            ROSE_500.into()
        } else {
            *calm
        };
        commands.entity(change.viewer).insert(glow.light(color));
    }
}
