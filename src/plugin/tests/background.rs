use super::*;

fn background(side: f32) -> TriangulatedPolygon {
    polygon(side).with_background(true)
}

/// Slow enough to span frames when there are threads. Its area is `side` squared.
fn large_room(side: f32) -> Outline {
    let floor = (0..16_384).map(|x| vec2(side * x as f32 / 16_384.0, 0.0));
    Outline::new(floor.chain(square(0.0, 0.0, side).split_off(1)))
}

/// Runs frames until `done`. Without `multi_threaded` a task runs inline, and the first will do.
fn run_until(app: &mut App, mut done: impl FnMut(&mut App) -> bool) {
    for _ in 0..30_000 {
        if done(app) {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
        app.update();
    }
    panic!("the background cut never ended");
}

fn settle(app: &mut App, entity: Entity) {
    run_until(app, |app| !has::<PendingTriangulation>(app, entity));
}

fn settled(app: &mut App, side: f32) -> Entity {
    let entity = spawn(app, background(side));
    settle(app, entity);
    entity
}

#[test]
fn the_old_results_stay_until_all_the_new_are_ready() {
    let mut app = listening_app();
    let entity = settled(&mut app, 1.0);
    let id = handle(&app, entity).id();
    edit(&mut app, entity, |it| it.outline = large_room(2.0));
    assert!(has::<PendingTriangulation>(&app, entity));
    run_until(&mut app, |app| {
        let is_done = !has::<PendingTriangulation>(app, entity);
        assert_eq!(area(app, entity), if is_done { 4.0 } else { 1.0 });
        is_done
    });
    assert_eq!(handle(&app, entity).id(), id);
    assert_eq!(take_heard(&mut app), [(entity, true); 2]);
}

#[test]
fn editing_in_every_frame_shows_progress_and_the_newest_edit_wins() {
    let mut app = headless_app();
    let entity = settled(&mut app, 1.0);
    let (mut side, mut shown) = (1.0, vec![1.0]);
    run_until(&mut app, |app| {
        side += 1.0;
        let mut polygon = app
            .world_mut()
            .get_mut::<TriangulatedPolygon>(entity)
            .unwrap();
        polygon.outline = large_room(side);
        shown.push(area(app, entity));
        shown.dedup();
        shown.len() > 3
    });
    assert!(shown.is_sorted());
    app.update();
    settle(&mut app, entity);
    let last = app.world().get::<Triangulation>(entity).unwrap();
    assert_eq!(last.area(), side * side);
}

#[test]
fn an_edit_in_the_foreground_overtakes_a_cut_under_way() {
    let mut app = listening_app();
    let entity = spawn(&mut app, background(2.0));
    edit(&mut app, entity, |it| *it = polygon(3.0));
    assert!(!has::<PendingTriangulation>(&app, entity));
    assert_eq!(area(&app, entity), 9.0);
    assert_eq!(take_heard(&mut app), [(entity, true)]);
}

#[test]
fn a_rejection_keeps_the_last_good_results() {
    let mut app = headless_app();
    let entity = settled(&mut app, 2.0);
    edit(&mut app, entity, |it| it.outline = not_finite());
    settle(&mut app, entity);
    assert!(has::<PolygonError>(&app, entity));
    assert_eq!(area(&app, entity), 4.0);
}

#[test]
fn a_waiting_clone_shares_no_mesh() {
    let mut app = headless_app();
    let source = settled(&mut app, 2.0);
    edit(&mut app, source, |it| it.outline = room(3.0));
    let copy = app.world_mut().entity_mut(source).clone_and_spawn();
    app.update();
    assert_ne!(handle(&app, source), handle(&app, copy));
    assert_eq!(area(&app, copy), 4.0);
    settle(&mut app, copy);
    assert_eq!(area(&app, copy), 9.0);
}

#[test]
fn removal_and_despawning_drop_the_cut() {
    let mut app = listening_app();
    let removed = spawn(&mut app, background(1.0));
    app.world_mut()
        .entity_mut(removed)
        .remove::<TriangulatedPolygon>();
    let despawned = spawn(&mut app, background(1.0));
    app.world_mut().despawn(despawned);
    app.update();
    assert!(!has::<PendingTriangulation>(&app, removed));
    assert!(take_heard(&mut app).is_empty() && meshes(&app).is_empty());
}
