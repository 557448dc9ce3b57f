//! The same trials in each real engine.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use crate::outline::Outline;
use crate::plugin::testing::{edit, headless_app, spawn};
use crate::prelude::*;
use crate::testing::{ring, square};

fn app_with<M>(engine: impl bevy::app::Plugins<M>) -> App {
    let mut app = headless_app();
    let step = Duration::from_secs_f64(1.0 / 64.0);
    app.add_plugins(engine)
        .insert_resource(TimeUpdateStrategy::ManualDuration(step));
    app.finish();
    app.cleanup();
    app
}

fn run(app: &mut App, frames: usize) {
    (0..frames).for_each(|_| app.update());
}

fn place(app: &App, entity: Entity) -> Vec2 {
    app.world()
        .get::<Transform>(entity)
        .unwrap()
        .translation
        .truncate()
}

/// Flat along y = 0, with a point every unit and a saw's teeth below, so that it has many pieces.
fn floor() -> TriangulatedPolygon {
    let top = (-5..=25).rev().map(|x| vec2(x as f32, 0.0));
    let teeth = (-10..=50).map(|i| vec2(i as f32 / 2.0, if i % 2 == 0 { -0.5 } else { -2.0 }));
    TriangulatedPolygon::new(Outline::new(top.chain(teeth)))
}

macro_rules! trials {
    () => {
        const KINDS: [PolygonCollider; 2] = [PolygonCollider::Solid, PolygonCollider::Walls];

        #[test]
        fn a_ball_rolls_over_the_seams() {
            // On the slope, rounding leaves the floor's points a little out of line.
            let slopes = [Vec2::X, Vec2::from_angle(-0.1)];
            for (kind, slope) in KINDS
                .into_iter()
                .flat_map(|kind| slopes.map(|it| (kind, it)))
            {
                let mut app = app();
                let floor = floor().outline.map_points(|point| slope.rotate(point));
                spawn(&mut app, (TriangulatedPolygon::new(floor), kind, FIXED));
                let start = Transform::from_translation(slope.perp().extend(0.0) / 2.0);
                let ball = spawn(&mut app, (ball(slope * 6.0), start));
                for _ in 0..200 {
                    app.update();
                    let height = place(&app, ball).dot(slope.perp());
                    assert!(
                        (height - 0.5).abs() < 0.02,
                        "{kind:?} at {}",
                        place(&app, ball)
                    );
                }
                // Rolling without slipping keeps two thirds of the speed.
                assert!(place(&app, ball).x > 12.0, "{kind:?} {}", place(&app, ball));
            }
        }

        #[test]
        fn a_sleeping_ball_falls_through_a_new_hole() {
            for kind in KINDS {
                let mut app = app();
                let ground = spawn(&mut app, (floor(), kind, FIXED));
                let ball = spawn(
                    &mut app,
                    (ball(Vec2::ZERO), Transform::from_xyz(3.2, 0.5, 0.0)),
                );
                run(&mut app, 200);
                assert!(
                    is_asleep(&app, ball) && place(&app, ball).y > 0.48,
                    "{kind:?}"
                );
                let hole = Outline::from(Rect::new(2.0, -5.0, 4.5, 1.0));
                edit(&mut app, ground, |it| {
                    it.outline = it.outline.difference(&hole).unwrap()
                });
                run(&mut app, 64);
                assert!(place(&app, ball).y < -3.0, "{kind:?} {}", place(&app, ball));
            }
        }

        #[test]
        fn mass_follows_area_and_scale() {
            let mut app = app();
            // No time passes in the first frame, so rapier may skip the step that works out a scaled mass.
            app.update();
            let frame = Outline::new(square(0.0, 0.0, 4.0)).with_hole(square(1.0, 1.0, 2.0));
            let body = (
                TriangulatedPolygon::new(frame),
                PolygonCollider::Solid,
                moving(),
            );
            let body = spawn(&mut app, (body, Transform::from_scale(Vec3::splat(2.0))));
            run(&mut app, 3);
            assert!(
                (mass(&app, body) - 48.0).abs() < 1e-3,
                "{}",
                mass(&app, body)
            );
            // Its corners are shallower than those that the engines keep by themselves.
            edit(&mut app, body, |it| {
                it.outline = RegularPolygon::new(1.0, 500).into()
            });
            run(&mut app, 3);
            let expected = 4.0 * app.world().get::<Triangulation>(body).unwrap().area();
            assert!(
                (mass(&app, body) - expected).abs() < 1e-3,
                "{}",
                mass(&app, body)
            );
        }

        #[test]
        fn slivers_and_nothing_at_all_do_no_harm() {
            let mut app = app();
            spawn(&mut app, (floor(), PolygonCollider::Walls, FIXED));
            let bodies = KINDS.map(|kind| {
                let body = (TriangulatedPolygon::new(Circle::new(1.0)), kind, moving());
                spawn(&mut app, (body, Transform::from_xyz(0.0, 1.0, 0.0)))
            });
            for thin in [1e-3, 1e-6, 1e-7, 1e-12, 1e-30, 1e-44, 1e30, 0.0] {
                let needle = ring(&[[0.0, 0.0], [5.0, 0.0], [2.0, thin]]);
                let nicked = ring(&[[0.0, 0.0], [thin, -thin], [1.0, 0.0], [0.0, 1.0]]);
                for shape in [needle, nicked, square(0.0, 0.0, thin)] {
                    for body in bodies {
                        edit(&mut app, body, |it| {
                            it.outline = Outline::new(shape.clone())
                        });
                    }
                    run(&mut app, 2);
                    assert!(
                        bodies.iter().all(|&body| place(&app, body).is_finite()),
                        "{shape:?}"
                    );
                }
            }
            assert!(
                bodies
                    .iter()
                    .all(|&body| app.world().get::<Collider>(body).is_none())
            );
        }

        #[test]
        fn the_collider_goes_with_either_component() {
            let mut app = app();
            let [a, b] = [(); 2].map(|()| spawn(&mut app, (floor(), PolygonCollider::Walls)));
            assert!(
                [a, b]
                    .iter()
                    .all(|&it| app.world().get::<Collider>(it).is_some())
            );
            app.world_mut().entity_mut(a).remove::<PolygonCollider>();
            app.world_mut()
                .entity_mut(b)
                .remove::<TriangulatedPolygon>();
            app.update();
            assert!(
                [a, b]
                    .iter()
                    .all(|&it| app.world().get::<Collider>(it).is_none())
            );
        }

        #[test]
        fn a_marked_collider_is_an_obstacle_of_its_shape() {
            use std::f32::consts::PI;

            let mut app = app();
            let scaled = Transform::from_scale(Vec3::splat(3.0));
            let obstacle = spawn(&mut app, (ColliderObstacle, scaled));
            let area = |app: &App| {
                let outline = &app.world().get::<NavObstacle>(obstacle).unwrap().outline;
                outline.triangulate().unwrap().area()
            };
            let closed = Some(vec![[0, 1], [1, 2], [2, 3], [3, 0]]);
            let lines = [
                (Collider::polyline(square(0.0, 0.0, 2.0), closed), 4.0),
                (Collider::segment(Vec2::ZERO, vec2(10.0, 0.0)), 0.2004),
                (Collider::triangle(Vec2::ZERO, Vec2::Y, Vec2::X), 0.5),
            ];
            let areas = [PI, 8.0, 20.0 + PI, 12.0];
            for (collider, expected) in solids().into_iter().zip(areas).chain(lines) {
                app.world_mut().entity_mut(obstacle).insert(collider);
                run(&mut app, 3);
                assert!(
                    (area(&app) / expected - 1.0).abs() < 0.004,
                    "{} {expected}",
                    area(&app)
                );
            }
            app.world_mut().entity_mut(obstacle).remove::<Collider>();
            assert_eq!(area(&app), 0.0);
            app.world_mut()
                .entity_mut(obstacle)
                .remove::<ColliderObstacle>();
            app.update();
            assert!(app.world().get::<NavObstacle>(obstacle).is_none());
        }
    };
}

#[cfg(feature = "avian2d")]
mod avian {
    use avian2d::prelude::{
        Collider, ComputedMass, LinearVelocity, PhysicsPlugins, RigidBody, Sleeping,
    };

    use super::*;

    const FIXED: RigidBody = RigidBody::Static;

    fn app() -> App {
        app_with(PhysicsPlugins::default())
    }

    fn moving() -> impl Bundle {
        RigidBody::Dynamic
    }

    fn ball(velocity: Vec2) -> impl Bundle {
        (moving(), Collider::circle(0.5), LinearVelocity(velocity))
    }

    fn is_asleep(app: &App, body: Entity) -> bool {
        app.world().get::<Sleeping>(body).is_some()
    }

    fn mass(app: &App, body: Entity) -> f32 {
        app.world().get::<ComputedMass>(body).unwrap().value()
    }

    fn solids() -> [Collider; 4] {
        let bar = Collider::rectangle(4.0, 2.0);
        let turns = [0.0, std::f32::consts::FRAC_PI_2].map(avian2d::prelude::Rotation::radians);
        let cross = Collider::compound(turns.map(|turn| (Vec2::X, turn, bar.clone())).into());
        let capsule = Collider::capsule_endpoints(1.0, Vec2::ZERO, vec2(6.0, 8.0));
        [Collider::circle(1.0), bar, capsule, cross]
    }

    trials!();
}

#[cfg(feature = "rapier2d")]
mod rapier {
    use bevy_rapier2d::prelude::{
        Collider, NoUserData, RapierPhysicsPlugin, ReadMassProperties, RigidBody, Sleeping,
        Velocity,
    };

    use super::*;

    const FIXED: RigidBody = RigidBody::Fixed;

    fn app() -> App {
        app_with(RapierPhysicsPlugin::<NoUserData>::default())
    }

    fn moving() -> impl Bundle {
        (
            RigidBody::Dynamic,
            ReadMassProperties::default(),
            Sleeping::default(),
        )
    }

    fn ball(velocity: Vec2) -> impl Bundle {
        (moving(), Collider::ball(0.5), Velocity::linear(velocity))
    }

    fn is_asleep(app: &App, body: Entity) -> bool {
        app.world().get::<Sleeping>(body).unwrap().sleeping
    }

    fn mass(app: &App, body: Entity) -> f32 {
        app.world().get::<ReadMassProperties>(body).unwrap().mass
    }

    fn solids() -> [Collider; 4] {
        let bar = Collider::cuboid(2.0, 1.0);
        let turns = [0.0, std::f32::consts::FRAC_PI_2];
        let cross = Collider::compound(turns.map(|turn| (Vec2::X, turn, bar.clone())).into());
        let capsule = Collider::capsule(Vec2::ZERO, vec2(6.0, 8.0), 1.0);
        [Collider::ball(1.0), bar, capsule, cross]
    }

    trials!();
}
