use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::tracing::{self, Level, Subscriber};
use bevy::log::tracing_subscriber::Registry;
use bevy::log::tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::*;
use crate::classic::{Algorithm, ClassicError};

struct Counter(Arc<AtomicUsize>);

impl<S: Subscriber> Layer<S> for Counter {
    fn on_event(&self, event: &tracing::Event, _: Context<S>) {
        if *event.metadata().level() <= Level::INFO {
            self.0.fetch_add(1, Ordering::Relaxed);
        }
    }
}

/// How many lines are logged while one polygon takes each of these outlines for two frames.
fn lines_logged(outlines: impl IntoIterator<Item = Outline>) -> usize {
    let mut app = headless_app();
    // The subscriber hears only this thread.
    app.edit_schedule(PostUpdate, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    let entity = spawn(&mut app, polygon(1.0));
    let count = Arc::new(AtomicUsize::new(0));
    // With one subscriber alone, `tracing` lets another test's thread switch a log line off.
    let _second = tracing::Dispatch::new(Registry::default());
    tracing::subscriber::with_default(Registry::default().with(Counter(count.clone())), || {
        for outline in outlines {
            edit(&mut app, entity, |it| it.outline = outline);
            app.update();
        }
    });
    count.load(Ordering::Relaxed)
}

#[test]
fn a_run_of_rejections_logs_once_and_no_area_logs_nothing() {
    assert_eq!(lines_logged([not_finite(), not_finite(), not_finite()]), 1);
    assert_eq!(lines_logged([not_finite(), room(2.0), not_finite()]), 2);
    let line = Outline::new([Vec2::ZERO, Vec2::X]);
    assert_eq!(lines_logged([Outline::default(), line, bow_tie()]), 0);
}

#[test]
fn a_rejected_outline_keeps_the_last_good_results() {
    let mut app = listening_app();
    let entity = spawn(&mut app, polygon(2.0));
    take_mesh_events(&mut app);
    let changed = |app: &App| {
        app.world()
            .entity(entity)
            .get_ref::<DualTree>()
            .unwrap()
            .last_changed()
    };
    let before = changed(&app);

    edit(&mut app, entity, |it| it.outline = not_finite());
    assert_eq!(area(&app, entity), 4.0);
    assert_eq!(changed(&app), before);
    assert_eq!(take_mesh_events(&mut app), []);
    assert!(matches!(
        app.world().get(entity),
        Some(PolygonError::Outline(TriangulationError::NotFinite {
            index: 2,
            ..
        }))
    ));

    edit(&mut app, entity, |it| it.outline = room(3.0));
    assert_eq!(area(&app, entity), 9.0);
    assert!(!has::<PolygonError>(&app, entity));
    assert_eq!(
        take_heard(&mut app),
        [true, false, true].map(|ok| (entity, ok))
    );
}

#[test]
fn a_polygon_rejected_from_the_start_has_only_its_error() {
    let mut app = headless_app();
    let entity = spawn(&mut app, TriangulatedPolygon::new(not_finite()));
    assert!(has::<PolygonError>(&app, entity));
    assert!(!has::<Triangulation>(&app, entity) && meshes(&app).is_empty());
}

#[test]
fn a_crossing_is_repaired_unless_strict() {
    let mut app = headless_app();
    let entity = spawn(&mut app, TriangulatedPolygon::new(bow_tie()));
    assert_eq!(area(&app, entity), 2.0);
    edit(&mut app, entity, |it| it.options.strict = true);
    let error = app.world().get::<PolygonError>(entity).unwrap();
    assert_eq!(error.place(), Some(Vec2::ONE));
}

#[test]
fn a_classic_algorithm_rejects_what_is_outside_its_class() {
    let mut app = headless_app();
    let entity = spawn(&mut app, polygon(3.0).with_algorithm(Algorithm::EarTips));
    edit(&mut app, entity, |it| {
        it.outline.rings.push(square(1.0, 1.0, 1.0))
    });
    assert_eq!(area(&app, entity), 9.0);
    assert!(matches!(
        app.world().get(entity),
        Some(PolygonError::Classic(ClassicError::SeveralRings {
            ring: 1,
            ..
        }))
    ));
}

#[test]
fn no_empty_mesh_is_ever_made() {
    let mut app = listening_app();
    let entity = spawn(&mut app, TriangulatedPolygon::default());
    let corners = square(0.0, 0.0, 2.0);
    for length in [0, 1, 2, 3, 4, 2, 4, 0] {
        let outline = Outline::new(corners[..length].to_vec());
        edit(&mut app, entity, |it| it.outline = outline);
        let triangles = app.world().get::<DualTree>(entity).unwrap().len();
        assert_eq!(triangles, length.saturating_sub(2));
        assert_eq!(has::<Mesh2d>(&app, entity), triangles > 0);
        assert!(
            meshes(&app)
                .iter()
                .all(|(_, mesh)| mesh.count_vertices() > 0)
        );
    }
    assert_eq!(take_heard(&mut app), [(entity, true); 9]);
}

#[test]
fn observers_see_the_new_state_and_may_despawn_the_entity() {
    let mut app = headless_app();
    app.add_observer(
        |event: On<PolygonTriangulated>,
         built: Query<(&Mesh2d, &DualTree)>,
         mut commands: Commands| {
            assert_eq!(built.get(event.entity).unwrap().1.len(), 2);
            commands.entity(event.entity).despawn();
        },
    )
    .add_observer(
        |event: On<PolygonRejected>, errors: Query<&PolygonError>, mut commands: Commands| {
            assert!(errors.contains(event.entity));
            commands.entity(event.entity).despawn();
        },
    );
    for outline in [room(1.0), not_finite()] {
        let entity = spawn(&mut app, TriangulatedPolygon::new(outline));
        assert!(app.world().get_entity(entity).is_err());
    }
}
