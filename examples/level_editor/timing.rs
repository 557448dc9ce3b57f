//! Times whole frames of a drag, with the panel and the overlay but without the renderer.

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use bevy::camera::{CameraPlugin, RenderTargetInfo};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::gizmos::GizmoPlugin;
use bevy::input::{ButtonState, InputPlugin, mouse::MouseButtonInput};
use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::EguiPlugin;
use bevy_triangulation::editor::{EditorCamera, LevelEditor, LevelEditorPlugin};
use bevy_triangulation::prelude::*;

const WINDOW: UVec2 = uvec2(1280, 800);
const FRAMES: usize = 60;

/// The times of the rebuilds without a repair, and with one. Slow ones run on another thread.
#[derive(Resource, Default)]
struct Rebuilds([Vec<Duration>; 2]);

pub fn run(file: &Path) -> Result<(), Box<dyn Error>> {
    let mut app = editor_without_renderer();
    (0..5).for_each(|_| app.update());
    println!("Milliseconds for a frame, of {FRAMES}:           least  median  most");
    report("no level: the engine and the panel", || app.update());
    app.world_mut().resource_mut::<LevelEditor>().open(file)?;
    (0..5).for_each(|_| app.update());
    report("all of the level in view, at rest", || app.update());
    time_drag(&mut app, "all of the level in view, a drag")?;

    let world = app.world_mut();
    let corner = first_corner(world)?;
    let mut cameras = world.query_filtered::<(&mut Projection, &mut Transform), With<Camera>>();
    let (mut projection, mut transform) = cameras.single_mut(world)?;
    if let Projection::Orthographic(projection) = &mut *projection {
        projection.scale /= 32.0;
    }
    transform.translation = corner.with_z(0.0);
    time_drag(&mut app, "magnified 32 times, a drag")?;

    let Rebuilds([plain, repaired]) = app.world_mut().remove_resource().unwrap_or_default();
    print_row("a rebuild alone", plain);
    print_row("a rebuild alone, where walls cross", repaired);
    Ok(())
}

fn note_rebuild(
    rebuilt: On<PolygonTriangulated>,
    meshes: Query<&Triangulation>,
    mut rebuilds: ResMut<Rebuilds>,
) {
    let is_repaired = meshes
        .get(rebuilt.entity)
        .is_ok_and(|mesh| mesh.repaired().is_some());
    rebuilds.0[usize::from(is_repaired)].push(rebuilt.time);
}

fn editor_without_renderer() -> App {
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, assets, InputPlugin, WindowPlugin::default()))
        .init_asset::<Shader>()
        .init_asset::<Image>()
        .add_plugins((TransformPlugin, MeshPlugin, CameraPlugin, GizmoPlugin))
        .add_plugins((EguiPlugin::default(), LevelEditorPlugin::default()))
        .init_resource::<Rebuilds>()
        .add_observer(note_rebuild)
        .add_systems(Update, size_camera);
    app.world_mut().spawn((Camera2d, EditorCamera));
    app.finish();
    // On one thread, the time that passes is the time that is spent.
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    app
}

/// As the renderer would.
fn size_camera(camera: Single<(&mut Camera, &mut Projection)>) {
    let (mut camera, mut projection) = camera.into_inner();
    projection.update(WINDOW.x as f32, WINDOW.y as f32);
    camera.computed.clip_from_view = projection.get_clip_from_view();
    camera.computed.target_info = Some(RenderTargetInfo {
        physical_size: WINDOW,
        scale_factor: 1.0,
    });
}

/// The first vertex of the largest polygon, in the world.
fn first_corner(world: &mut World) -> Result<Vec3, Box<dyn Error>> {
    let mut polygons = world.query::<(&TriangulatedPolygon, &GlobalTransform)>();
    let largest = (polygons.iter(world)).max_by_key(|(polygon, _)| polygon.outline.point_count());
    let corner =
        largest.and_then(|(polygon, at)| Some(*at * polygon.outline.points().next()?.extend(0.0)));
    Ok(corner.ok_or("the level has no vertex")?)
}

/// Moves a vertex to and fro, far enough that it lands somewhere new in each frame.
fn time_drag(app: &mut App, title: &str) -> Result<(), Box<dyn Error>> {
    (0..5).for_each(|_| app.update());
    let world = app.world_mut();
    let window = world
        .query_filtered::<Entity, With<Window>>()
        .single(world)?;
    let corner = first_corner(world)?;
    let (camera, eye) = world.query::<(&Camera, &GlobalTransform)>().single(world)?;
    let start = camera.world_to_viewport(eye, corner)?;
    let send = |app: &mut App, event: WindowEvent| {
        app.world_mut().write_message(event);
        app.update();
    };
    let point_at = |position| {
        CursorMoved {
            window,
            position,
            delta: None,
        }
        .into()
    };
    let button = |state| {
        MouseButtonInput {
            button: MouseButton::Left,
            state,
            window,
        }
        .into()
    };

    send(app, point_at(start));
    send(app, button(ButtonState::Pressed));
    let mut offset = vec2(-24.0, 12.0);
    report(title, || {
        offset = offset.perp();
        send(app, point_at(start + offset));
    });
    if first_corner(app.world_mut())? == corner {
        return Err("the vertex did not move".into());
    }
    send(app, point_at(start));
    send(app, button(ButtonState::Released));
    Ok(())
}

fn report(title: &str, mut frame: impl FnMut()) {
    let times = [(); FRAMES].map(|()| {
        let start = Instant::now();
        frame();
        start.elapsed()
    });
    print_row(title, times.into());
}

fn print_row(title: &str, mut times: Vec<Duration>) {
    let Some(last) = times.len().checked_sub(1) else {
        return;
    };
    times.sort();
    let [least, median, most] = [0, last / 2, last].map(|rank| times[rank].as_secs_f64() * 1e3);
    println!("  {title:38} {least:6.1} {median:6.1} {most:6.1}");
}
