use std::time::Duration;

use bevy::ecs::schedule::ScheduleLabel;
use bevy::time::TimeUpdateStrategy;

use super::*;

/// Run by hand, as a rollback crate does.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Tick;

#[derive(Resource, Clone, Default)]
struct History(Vec<Vec<Vec3>>);

/// Two groups change sides while a wall slides across their way.
fn game(schedule: impl ScheduleLabel + Clone) -> App {
    fn slide(mut wall: Single<&mut Transform, With<NavObstacle>>) {
        wall.translation.y += 0.03;
    }
    fn record(agents: Query<&Transform, With<NavAgent>>, mut history: ResMut<History>) {
        history
            .0
            .push(agents.iter().map(|at| at.translation).collect());
    }
    let mut app = App::new();
    let slide = slide.before(TriangulationSystems::Prepare);
    app.add_plugins((MinimalPlugins, TransformPlugin))
        .add_plugins(TriangulationPlugin::in_schedule(schedule.clone()))
        .init_resource::<History>()
        .add_systems(schedule, (slide, record.after(TriangulationSystems::Walk)));
    let world = app.world_mut();
    let level = world.spawn(polygon(20.0)).id();
    let wall = NavObstacle::new(Rectangle::new(1.0, 6.0));
    world.spawn((wall, Transform::from_xyz(10.0, 5.0, 0.0)));
    for index in 0..8 {
        let place = vec2([2.0, 18.0][index % 2], 6.0 + index as f32);
        let agent = NavAgent::new(level, 0.4).with_destination_2d(20.0 - place);
        world.spawn((
            agent.with_speed(6.0),
            Transform::from_translation(place.extend(0.0)),
        ));
    }
    app
}

fn history(app: &App) -> &[Vec<Vec3>] {
    &app.world().resource::<History>().0
}

#[test]
fn a_fixed_schedule_gives_the_same_game_at_any_frame_rate() {
    let play = |frame: u64| {
        let mut app = game(FixedPostUpdate);
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
            frame,
        )));
        while history(&app).len() < 300 {
            app.update();
        }
        history(&app)[..300].to_vec()
    };
    let smooth = play(7);
    assert!(
        smooth[299][0].abs_diff_eq(vec3(18.0, 14.0, 0.0), 0.1),
        "{:?}",
        smooth[299]
    );
    assert!(smooth == play(110));
}

#[test]
fn a_rolled_back_game_plays_the_same_again() {
    let play = |app: &mut App, ticks: usize| {
        app.insert_resource(History::default());
        for _ in 0..ticks {
            let mut time = app.world_mut().resource_mut::<Time>();
            time.advance_by(Duration::from_millis(16));
            app.world_mut().run_schedule(Tick);
        }
        history(app).to_vec()
    };
    let mut app = game(Tick);
    play(&mut app, 5);
    for round in 0..25 {
        let world = app.world_mut();
        let mut places = world.query::<(Entity, &Transform, &GlobalTransform)>();
        let places = Vec::from_iter(places.iter(world).map(|(id, own, all)| (id, (*own, *all))));
        let mut states = world.query::<(Entity, &NavAgentState)>();
        let states = Vec::from_iter(states.iter(world).map(|(id, state)| (id, state.clone())));
        let first = play(&mut app, 10);
        assert_ne!(first[0], first[9]);

        app.world_mut().insert_batch(places);
        app.world_mut().insert_batch(states);
        assert!(play(&mut app, 10) == first, "round {round}");
    }
}

#[cfg(feature = "files")]
#[test]
fn a_schedule_that_seldom_runs_misses_no_change_of_a_level() {
    let mut app = App::new();
    let plugin = TriangulationPlugin::in_schedule(Tick);
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), plugin));
    let handle = (app.world_mut().resource_mut::<Assets<Level>>()).add(Level::from(room(1.0)));
    let root = spawn(&mut app, LevelRoot::new(handle.clone()));
    assert!(!has::<Children>(&app, root));
    for side in [2.0, 3.0] {
        let mut levels = app.world_mut().resource_mut::<Assets<Level>>();
        levels.get_mut(&handle).unwrap().polygons[0].outline = room(side);
        (0..5).for_each(|_| app.update());
        app.world_mut().run_schedule(Tick);
        let floor = app.world().get::<Children>(root).unwrap()[0];
        assert_eq!(
            app.world().get::<Triangulation>(floor).unwrap().area(),
            side * side
        );
    }
}
