use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::AgentStatus::{Arrived, AtLink, Failed, Idle, Planning, Unreachable, Walking};
use super::{AgentStatus, AgentStatusChanged, NavAgent, NavAgentState, PlanningBudget};
use crate::live::Blocks;
use crate::navigation::{NavError, TravelCosts};
use crate::plugin::testing::{headless_app, spawn};
use crate::plugin::{MeshPlane, NavArea, NavLink, NavObstacle, TriangulatedPolygon};

const FRAME: f32 = 0.02;
const START: Vec3 = vec3(-8.0, 0.0, 2.0);
const GOAL: Vec3 = vec3(8.0, 0.0, 0.0);

#[derive(Resource, Default)]
struct Told(Vec<AgentStatus>);

struct Game {
    app: App,
    level: Entity,
}

impl Game {
    fn new(plane: MeshPlane) -> Self {
        let mut app = headless_app();
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(
            FRAME,
        )))
        .init_resource::<Told>()
        .add_observer(|change: On<AgentStatusChanged>, mut told: ResMut<Told>| {
            told.0.push(change.status)
        });
        let level = spawn(
            &mut app,
            TriangulatedPolygon::new(Rectangle::new(20.0, 20.0)).with_plane(plane),
        );
        Self { app, level }
    }

    fn agent(&self) -> NavAgent {
        NavAgent::new(self.level, 0.5)
            .with_speed(4.0)
            .with_destination(GOAL)
    }

    fn add(&mut self, agent: NavAgent, place: Vec3) -> Entity {
        self.app
            .world_mut()
            .spawn((agent, Transform::from_translation(place)))
            .id()
    }

    fn place(&self, entity: Entity) -> Vec3 {
        self.app
            .world()
            .get::<Transform>(entity)
            .unwrap()
            .translation
    }

    fn state(&self, agent: Entity) -> &NavAgentState {
        self.app.world().get(agent).unwrap()
    }

    fn edit<C: Component<Mutability = bevy::ecs::component::Mutable>>(
        &mut self,
        entity: Entity,
    ) -> Mut<'_, C> {
        self.app.world_mut().get_mut(entity).unwrap()
    }

    /// The agent's places until it has this status.
    #[track_caller]
    fn until(&mut self, agent: Entity, status: AgentStatus) -> Vec<Vec3> {
        let mut places = vec![self.place(agent)];
        for _ in 0..1500 {
            self.app.update();
            places.push(self.place(agent));
            if self.state(agent).status() == status {
                return places;
            }
        }
        panic!("it is {:?} at {}", self.state(agent), self.place(agent));
    }

    fn told(&mut self) -> Vec<AgentStatus> {
        std::mem::take(&mut self.app.world_mut().resource_mut::<Told>().0)
    }
}

fn strides(places: &[Vec3]) -> Vec<f32> {
    places
        .windows(2)
        .map(|pair| pair[0].distance(pair[1]))
        .collect()
}

#[test]
fn an_agent_walks_round_a_wall_at_its_own_height_and_slows_to_arrive() {
    for (plane, lift) in [(MeshPlane::Xy, Vec3::Z), (MeshPlane::Xz, Vec3::Y)] {
        let mut game = Game::new(plane);
        spawn(&mut game.app, NavObstacle::new(Rectangle::new(2.0, 8.0)));
        let agent = game.add(game.agent(), lift - GOAL);
        let places = game.until(agent, Arrived);
        let strides = strides(&places);
        assert_eq!(game.place(agent), GOAL + lift);
        assert!((18.6..18.8).contains(&strides.iter().sum::<f32>()));
        assert!(
            strides.iter().all(|&stride| stride < 4.01 * FRAME)
                && strides[strides.len() - 3] < 2.0 * FRAME
        );
        assert_eq!(game.told(), [Walking, Arrived]);
        game.edit::<NavAgent>(agent).destination = None;
        game.until(agent, Idle);
    }
}

#[test]
fn an_agent_plans_again_only_when_its_way_is_affected() {
    let mut game = Game::new(MeshPlane::Xy);
    let agent = game.add(game.agent(), START);
    game.until(agent, Walking);
    let route = game.state(agent).route().cloned();
    let door = spawn(
        &mut game.app,
        (
            NavObstacle::new(Rectangle::new(1.0, 4.0)),
            Transform::from_xyz(0.0, 5.0, 0.0),
        ),
    );
    (0..5).for_each(|_| game.app.update());
    assert_eq!(game.state(agent).route().cloned(), route);

    *game.edit(door) = NavObstacle::new(Rectangle::new(1.0, 40.0));
    game.until(agent, Unreachable);
    (0..200).for_each(|_| game.app.update());
    assert_eq!(game.place(agent), vec3(-1.0, 0.0, 2.0));
    game.edit::<NavObstacle>(door).blocks = Blocks::Nothing;
    game.until(agent, Arrived);
    assert_eq!(game.told(), [Walking, Unreachable, Walking, Arrived]);
}

#[test]
fn an_agent_follows_another_and_stops_beside_it() {
    let mut game = Game::new(MeshPlane::Xy);
    let leader = game.add(game.agent(), vec3(0.0, 6.0, 0.0));
    let mut agent = game.agent().with_speed(2.0);
    agent.target = Some(leader);
    let follower = game.add(agent, START.with_z(0.0));
    game.until(follower, Arrived);
    assert_eq!(game.place(leader), GOAL);
    assert!((1.0..1.5).contains(&game.place(follower).distance(GOAL)));

    game.app.world_mut().despawn(leader);
    game.until(follower, Failed);
    assert_eq!(
        game.state(follower).error(),
        Some(&NavError::NoTarget(leader))
    );
}

#[test]
fn an_agent_can_leave_the_moving_to_the_game() {
    let mut game = Game::new(MeshPlane::Xy);
    spawn(&mut game.app, NavObstacle::new(Rectangle::new(2.0, 8.0)));
    let mut agent = game.agent();
    agent.moves_itself = false;
    let agent = game.add(agent, START);
    assert_eq!(game.until(agent, Walking).last(), Some(&START));
    game.app.add_systems(
        Update,
        |mut bodies: Query<(&NavAgentState, &mut Transform)>| {
            (bodies.iter_mut())
                .for_each(|(state, mut body)| body.translation += state.velocity() * FRAME);
        },
    );
    let places = game.until(agent, Arrived);
    assert!(game.place(agent).distance(GOAL.with_z(2.0)) < 0.1);
    assert!(
        places
            .iter()
            .all(|place| place.x.abs() > 1.3 || place.y.abs() > 4.3)
    );
}

#[test]
fn an_agent_goes_round_mud_unless_it_likes_it() {
    let mut game = Game::new(MeshPlane::Xy);
    spawn(
        &mut game.app,
        NavArea::new(Rectangle::new(6.0, 6.0), 5.0).with_kind("mud"),
    );
    for (costs, crosses) in [
        (TravelCosts::default(), false),
        (TravelCosts::default().with_cost("mud", 1.0), true),
    ] {
        let mut agent = game.agent();
        agent.costs = costs;
        let agent = game.add(agent, START);
        let places = game.until(agent, Arrived);
        assert_eq!(
            places
                .iter()
                .any(|place| place.xy().abs().max_element() < 2.9),
            crosses
        );
        game.app.world_mut().despawn(agent);
    }
}

#[test]
fn an_agent_takes_stairs_to_another_level_by_itself_or_with_the_games_help() {
    for waits_at_links in [false, true] {
        let mut game = Game::new(MeshPlane::Xz);
        let floor = TriangulatedPolygon::new(Rectangle::new(20.0, 20.0)).with_plane(MeshPlane::Xz);
        let upstairs = spawn(&mut game.app, (floor, Transform::from_xyz(0.0, 3.0, 0.0)));
        let stairs = spawn(
            &mut game.app,
            NavLink::new(vec3(0.0, 0.0, 5.0), vec3(2.0, 3.0, 5.0)).one_way(),
        );
        let mut agent = game.agent().with_destination(GOAL.with_y(3.0));
        agent.waits_at_links = waits_at_links;
        let agent = game.add(agent, vec3(-8.0, 1.0, 0.0));
        game.until(agent, AtLink(stairs));
        assert_eq!(game.state(agent).link_exit(), Some(vec3(2.0, 4.0, 5.0)));
        if waits_at_links {
            (0..100).for_each(|_| game.app.update());
            assert_eq!(
                (game.state(agent).status(), game.place(agent).y),
                (AtLink(stairs), 1.0)
            );
            game.edit::<Transform>(agent).translation = vec3(2.0, 4.0, 5.0);
            game.edit::<NavAgentState>(agent).finish_link();
        }
        game.until(agent, Arrived);
        assert_eq!(
            (game.place(agent), game.edit::<NavAgent>(agent).level),
            (GOAL.with_y(4.0), upstairs)
        );
        game.edit::<NavAgent>(agent).destination = Some(GOAL);
        game.until(agent, Unreachable);
    }
}

#[test]
fn a_bad_agent_fails_with_its_cause_and_harms_no_other() {
    let mut game = Game::new(MeshPlane::Xy);
    spawn(&mut game.app, NavArea::new(Rectangle::new(6.0, 6.0), -1.0));
    let gone = game.app.world_mut().spawn_empty().id();
    game.app.world_mut().despawn(gone);
    let mut free = game.agent();
    free.costs = TravelCosts::default().with_cost("mud", 0.0);
    let bad = [
        (game.agent().with_speed(f32::NAN), Vec3::ZERO, "speed"),
        (
            game.agent().with_destination(Vec3::NAN),
            Vec3::ZERO,
            "destination",
        ),
        (game.agent(), Vec3::NAN, "position"),
        (NavAgent::new(game.level, f32::NAN), Vec3::ZERO, "radius"),
        (
            NavAgent::new(gone, 0.5),
            Vec3::ZERO,
            "no triangulated polygon",
        ),
        (free, Vec3::ZERO, "mud"),
    ];
    let bad = bad.map(|(agent, place, cause)| (game.add(agent, place), cause));
    let good = game.add(game.agent(), START);
    assert!(game.until(good, Arrived).iter().all(|place| place.y == 0.0));
    for (agent, cause) in bad {
        let error = game.state(agent).error().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_crowd_of_many_sizes_is_planned_for_over_frames_and_passes_moving_obstacles_alike_in_every_run()
{
    let run = || {
        let mut game = Game::new(MeshPlane::Xy);
        game.app.world_mut().resource_mut::<PlanningBudget>().steps = 0;
        let bar = spawn(&mut game.app, NavObstacle::new(Rectangle::new(0.5, 6.0)));
        let agents = Vec::from_iter((0..40_u8).map(|index| {
            let place = vec3(
                f32::from(index % 4) - 9.0,
                f32::from(index / 4) * 1.5 - 7.0,
                0.0,
            );
            let radius = 0.2 + f32::from(index) / 200.0;
            (
                game.add(
                    NavAgent::new(game.level, radius)
                        .with_speed(3.0)
                        .with_destination(-place),
                    place,
                ),
                -place,
                radius,
            )
        }));
        game.app.update();
        assert_eq!(
            agents
                .iter()
                .filter(|agent| game.state(agent.0).status() == Planning)
                .count(),
            32
        );
        for _ in 0..1000 {
            game.edit::<Transform>(bar).rotate_z(0.3 * FRAME);
            game.app.update();
            let bar_from_world = game
                .app
                .world()
                .get::<GlobalTransform>(bar)
                .unwrap()
                .affine()
                .inverse();
            for (index, &(agent, _, radius)) in agents.iter().enumerate() {
                let place = game.place(agent);
                let gap = (bar_from_world.transform_point3(place).xy().abs() - vec2(0.25, 3.0))
                    .max(Vec2::ZERO)
                    .length();
                // The bar has turned on by one frame since the agents saw it.
                assert!(gap > radius - 1.1 * FRAME, "{place} is in the bar");
                assert!((agents[..index].iter()).all(|other| game.place(other.0).distance(place) > 0.9 * (radius + other.2)));
            }
        }
        assert!(
            agents
                .iter()
                .all(|agent| game.place(agent.0).distance(agent.1) < 0.1)
        );
        Vec::from_iter(agents.iter().map(|agent| game.place(agent.0)))
    };
    assert_eq!(run(), run());
}

#[test]
fn an_agent_walks_its_patrol_without_stopping_and_returns_to_it() {
    let mut game = Game::new(MeshPlane::Xy);
    let corners = [
        (-4.0, -4.0),
        (0.0, -4.0),
        (4.0, -4.0),
        (4.0, 4.0),
        (-4.0, 4.0),
        (-4.0, -4.0),
    ];
    let corners = corners.map(|(x, y)| vec3(x, y, 0.0));
    let guard = NavAgent::new(game.level, 0.5)
        .with_speed(4.0)
        .with_patrol(corners);
    let guard = game.add(guard, vec3(4.0, 3.0, 0.0));
    let walk = |game: &mut Game| {
        let places = Vec::from_iter((0..850).map(|_| {
            game.app.update();
            game.place(guard)
        }));
        let stops = places
            .iter()
            .filter_map(|place| corners[2..].iter().position(|corner| corner == place));
        (Vec::from_iter(stops), strides(&places).iter().sum::<f32>())
    };
    let (visits, length) = walk(&mut game);
    assert_eq!(visits, [1, 2, 3, 0, 1, 2, 3, 0, 1]);
    assert!(length > 0.98 * 849.0 * FRAME * 4.0, "{length}");
    assert_eq!(game.told(), [Walking]);

    game.edit::<NavAgent>(guard).destination = Some(vec3(8.0, -6.0, 0.0));
    game.until(guard, Arrived);
    game.edit::<NavAgent>(guard).destination = None;
    spawn(
        &mut game.app,
        (
            NavObstacle::new(Circle::new(2.0)),
            Transform::from_xyz(4.0, 4.0, 0.0),
        ),
    );
    assert_eq!(walk(&mut game).0[..4], [0, 2, 3, 0]);

    game.edit::<NavAgent>(guard).patrol = vec![Vec3::NAN];
    game.until(guard, Failed);
}
