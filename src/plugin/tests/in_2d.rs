use std::time::Duration;

use bevy::ecs::system::RunSystemOnce;
use bevy::time::TimeUpdateStrategy;

use super::*;

/// A room from (100, 0) to (110, 10), with a pillar from (104, 1) to (106, 3).
fn level(app: &mut App, plane: MeshPlane) -> Entity {
    let polygon = TriangulatedPolygon::new(room(10.0).with_hole(square(4.0, 1.0, 2.0)));
    let place = plane.to_3d(vec2(100.0, 0.0)) + plane.normal() * 7.0;
    spawn(
        app,
        (
            polygon.with_plane(plane),
            Transform::from_translation(place),
        ),
    )
}

#[test]
fn queries_take_and_give_points_of_the_plane() {
    for plane in [MeshPlane::Xy, MeshPlane::Xz] {
        let mut app = headless_app();
        let level = level(&mut app, plane);
        let mesh = move |navigation: Navigation| navigation.mesh(level, 0.0).unwrap();
        let mesh = app.world_mut().run_system_once(mesh).unwrap();
        let (start, goal) = (vec2(101.0, 2.5), vec2(109.0, 2.5));

        let corners = [start, vec2(104.0, 3.0), vec2(106.0, 3.0), goal];
        assert!(mesh.path_2d(start, goal).unwrap().points_2d().eq(corners));
        let short = mesh.path_toward_2d(start, vec2(90.0, 2.5)).unwrap();
        assert!(
            short
                .points_2d()
                .next_back()
                .unwrap()
                .abs_diff_eq(vec2(100.0, 2.5), 1e-3)
        );
        assert!(mesh.contains_2d(start) && !mesh.contains_2d(vec2(105.0, 2.0)));
        assert_eq!(
            mesh.nearest_point_2d(vec2(105.0, 20.0)),
            Some(vec2(105.0, 10.0))
        );
        assert!(mesh.line_of_sight_2d(start, corners[1]) && !mesh.line_of_sight_2d(start, goal));
        let hit = mesh.raycast_2d(Ray2d::new(start, Dir2::Y), 50.0).unwrap();
        assert_eq!(
            (hit.point, hit.normal, hit.distance),
            (vec2(101.0, 10.0), Dir2::NEG_Y, 7.5)
        );
        assert!(
            mesh.slide_2d(start, vec2(-3.0, 2.0))
                .abs_diff_eq(vec2(100.0, 4.5), 1e-3)
        );
    }
}

#[test]
fn routes_and_agents_work_in_x_and_y() {
    let mut app = headless_app();
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
        100,
    )));
    let level = level(&mut app, MeshPlane::Xy);
    let (start, goal) = (vec2(101.0, 8.0), vec2(109.0, 8.0));
    let agent = NavAgent::new(level, 0.5).with_destination_2d(goal);
    let agent = spawn(
        &mut app,
        (agent, Transform::from_translation(start.extend(9.0))),
    );
    (0..10).for_each(|_| app.update());
    let velocity = app
        .world()
        .get::<NavAgentState>(agent)
        .unwrap()
        .velocity_2d();
    assert!(velocity.abs_diff_eq(vec2(3.0, 0.0), 0.01), "{velocity}");
    app.world_mut()
        .get_mut::<NavAgent>(agent)
        .unwrap()
        .set_destination_2d(start);
    (0..40).for_each(|_| app.update());
    let place = app.world().get::<Transform>(agent).unwrap().translation;
    assert!(place.abs_diff_eq(start.extend(9.0), 0.05), "{place}");

    let (entrance, exit) = (vec2(102.0, 8.0), vec2(108.0, 8.0));
    spawn(&mut app, NavLink::new_2d(entrance, exit).with_cost(0.0));
    let ask = move |navigation: Navigation| {
        let level = navigation.level_at_2d(start).unwrap();
        navigation
            .route_2d(level, 0.0, start, goal, &default())
            .unwrap()
    };
    let route = app.world_mut().run_system_once(ask).unwrap();
    let points = route.legs.iter().flat_map(WorldLeg::points_2d);
    assert!(points.eq([start, entrance, exit, goal]));
}
