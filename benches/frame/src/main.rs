//! Times whole headless frames, beside `bevy_prototype_lyon` filling and stroking the same shapes.
//!
//!     cargo run --release --manifest-path benches/frame/Cargo.toml

use std::f32::consts::TAU;
use std::sync::Arc;
use std::time::Instant;

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::{
    Shape, ShapeBuilder, ShapeBuilderBase, ShapePlugin, Stroke, tess,
};
use bevy_prototype_lyon::shapes;
use bevy_triangulation::prelude::*;

const EDITED_POLYGONS: usize = 1000;
const VERTICES: usize = 100;
/// Each polygon goes through this many outlines, made before the clock starts.
const POSES: usize = 4;
const BORDER_WIDTH: f32 = 2.0;
const ROUNDS: usize = 40;
const FRAMES_PER_ROUND: usize = 5;

/// `poses[polygon][pose]` is a ring.
type Poses = Arc<Vec<[Vec<Vec2>; POSES]>>;

#[derive(Component)]
struct Number(usize);

fn main() {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    println!("Median milliseconds a frame, on {threads} core(s)\n");

    println!("{EDITED_POLYGONS} polygons of {VERTICES} vertices, all edited in every frame");
    let kinds: [(&str, Radius); 3] = [("convex", circle), ("blobs", blob), ("jagged", jagged)];
    for (name, radius) in kinds {
        let poses = poses(EDITED_POLYGONS, radius);
        let mut apps = [our_app(&poses, true, None), lyon_app(&poses, true, false)];
        let [ours, lyon] = race(&mut apps);
        assert_same_area(&apps);
        let ratio = lyon / ours;
        println!("  {name:7} ours {ours:7.3}   lyon {lyon:7.3}   {ratio:.1}x faster");
    }

    // The peer does the same work for either colour: it draws a translucent fold twice.
    println!("\nThe same, each with a centred border");
    for (name, radius) in kinds {
        let poses = poses(EDITED_POLYGONS, radius);
        let mut apps = [
            our_app(&poses, true, Some(Color::BLACK)),
            our_app(&poses, true, Some(Color::BLACK.with_alpha(0.5))),
            lyon_app(&poses, true, true),
        ];
        let [opaque, translucent, lyon] = race(&mut apps);

        let [ratio, translucent_ratio] = [lyon / opaque, lyon / translucent];
        println!(
            "  {name:7} opaque {opaque:7.3}   translucent {translucent:7.3}   lyon {lyon:7.3}   \
             {ratio:.1}x and {translucent_ratio:.1}x as fast"
        );
        let [ours, theirs] = [&apps[0], &apps[2]].map(drawn_area);
        assert!(
            (ours / theirs - 1.0).abs() < 0.01,
            "areas {ours} and {theirs}"
        );
    }

    // What the plugin adds at the smaller count is the fixed cost of having its systems.
    println!("\nUnchanged polygons");
    for count in [100, 10_000] {
        let poses = poses(count, blob);
        let mut apps = [
            our_app(&poses, false, None),
            lyon_app(&poses, false, false),
            change_detection_app(&poses),
        ];
        let [ours, lyon, floor] = race(&mut apps);
        println!(
            "  {count:<7} ours {ours:7.3}   lyon {lyon:7.3}   change detection alone {floor:.3}"
        );
    }
}

/// The distance from the middle at an angle, for a phase that differs by polygon and pose.
type Radius = fn(f32, f32, &mut fastrand::Rng) -> f32;

fn circle(_: f32, phase: f32, _: &mut fastrand::Rng) -> f32 {
    50.0 + phase
}

fn blob(angle: f32, phase: f32, _: &mut fastrand::Rng) -> f32 {
    50.0 + 12.0 * (5.0 * angle + phase).sin() + 6.0 * (9.0 * angle - 2.0 * phase).sin()
}

fn jagged(_: f32, _: f32, rng: &mut fastrand::Rng) -> f32 {
    20.0 + 40.0 * rng.f32()
}

fn poses(polygons: usize, radius: Radius) -> Poses {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut ring = |_| {
        let phase = TAU * rng.f32();
        let angles = (0..VERTICES).map(|i| TAU * i as f32 / VERTICES as f32);
        let point = |angle| Vec2::from_angle(angle) * radius(angle, phase, &mut rng);
        angles.map(point).collect()
    };
    let poses = (0..polygons).map(|_| std::array::from_fn(&mut ring));
    Arc::new(poses.collect())
}

fn headless_app() -> App {
    let mut app = App::new();
    let assets = AssetPlugin::default();
    app.add_plugins((MinimalPlugins, assets, MeshPlugin, TransformPlugin));
    app
}

/// Spawns a component for each polygon and, if `edited`, poses each anew in every frame.
fn populate<C: Component<Mutability = bevy::ecs::component::Mutable>>(
    app: &mut App,
    first: impl Iterator<Item = C>,
    edited: bool,
    pose: impl Fn(&mut C, usize, usize) + Send + Sync + 'static,
) {
    let numbered = first.enumerate().map(|(i, first)| (first, Number(i)));
    app.world_mut().spawn_batch(numbered);
    if edited {
        let edit = move |mut all: Query<(&mut C, &Number)>, mut frame: Local<usize>| {
            *frame += 1;
            for (mut component, number) in &mut all {
                pose(&mut component, number.0, *frame % POSES);
            }
        };
        app.add_systems(Update, edit);
    }
}

fn polygons(poses: &Poses) -> impl Iterator<Item = TriangulatedPolygon> {
    (poses.iter()).map(|[first, ..]| TriangulatedPolygon::new(Outline::new(first.clone())))
}

fn our_app(poses: &Poses, edited: bool, border: Option<Color>) -> App {
    let mut app = headless_app();
    app.add_plugins(TriangulationPlugin::default());
    let rings = poses.clone();
    populate(&mut app, polygons(poses), edited, move |it, i, pose| {
        it.outline.rings[0].clone_from(&rings[i][pose]);
    });
    if let Some(color) = border {
        let world = app.world_mut();
        let mut numbered = world.query_filtered::<Entity, With<Number>>();
        let border = PolygonBorder::new(BORDER_WIDTH).with_color(color);
        let borders = Vec::from_iter(numbered.iter(world).map(|entity| (entity, border.clone())));
        world.insert_batch(borders);
    }
    app
}

/// The paths too are built before the clock starts, so the peer pays only for a copy.
fn lyon_app(poses: &Poses, edited: bool, stroked: bool) -> App {
    let mut app = headless_app();
    app.init_asset::<ColorMaterial>().add_plugins(ShapePlugin);
    let mut stroke = Stroke::new(Color::BLACK, BORDER_WIDTH);
    // lyon counts it in whole widths, so this is our default.
    stroke.options.miter_limit = 2.0;
    let shape = |ring: &Vec<Vec2>| -> Shape {
        let (points, closed) = (ring.clone(), true);
        let builder = ShapeBuilder::with(&shapes::Polygon { points, closed });
        let filled = builder.fill(Color::WHITE);
        match stroked {
            true => filled.stroke(stroke).build(),
            false => filled.build(),
        }
    };
    let paths: Vec<[tess::path::Path; POSES]> = (poses.iter())
        .map(|rings| rings.each_ref().map(|ring| shape(ring).path))
        .collect();
    let shapes = poses.iter().map(|[first, ..]| shape(first));
    populate(&mut app, shapes, edited, move |it, i, pose| {
        it.path.clone_from(&paths[i][pose]);
    });
    app
}

/// The same entities without the plugin, and one system that looks for changes.
fn change_detection_app(poses: &Poses) -> App {
    let mut app = headless_app();
    app.world_mut().spawn_batch(polygons(poses));
    let look = |changed: Query<Entity, Changed<TriangulatedPolygon>>| {
        std::hint::black_box(changed.iter().count());
    };
    app.add_systems(PostUpdate, look);
    app
}

/// The apps take turns, so that a busy machine slows them alike.
fn race<const N: usize>(apps: &mut [App; N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for app in apps.iter_mut() {
        app.finish();
        app.cleanup();
        (0..2 * POSES).for_each(|_| app.update());
    }
    for _ in 0..ROUNDS {
        for (app, times) in apps.iter_mut().zip(&mut times) {
            for _ in 0..FRAMES_PER_ROUND {
                let start = Instant::now();
                app.update();
                times.push(start.elapsed().as_secs_f64() * 1e3);
            }
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

/// The area of all the triangles that are shown.
fn drawn_area(app: &App) -> f64 {
    let world = app.world();
    let mut shown = world.try_query::<&Mesh2d>().expect("spawned");
    let meshes = shown
        .iter(world)
        .map(|mesh| world.resource::<Assets<Mesh>>().get(mesh).expect("built"));
    let triangles = meshes.flat_map(|mesh| mesh.triangles().expect("indexed"));
    triangles.map(|triangle| f64::from(triangle.area())).sum()
}

/// Both sides must have filled the newest pose of every polygon.
fn assert_same_area(apps: &[App; 2]) {
    let [ours, lyon] = apps.each_ref().map(|app| {
        let world = app.world();
        let mut shown = world.try_query::<(&Number, &Mesh2d)>().expect("spawned");
        let mut areas = vec![f32::NAN; EDITED_POLYGONS];
        for (number, mesh) in shown.iter(world) {
            let mesh = world.resource::<Assets<Mesh>>().get(mesh).expect("built");
            let triangles = mesh.triangles().expect("indexed");
            areas[number.0] = triangles.map(|triangle| triangle.area()).sum();
        }
        areas
    });
    for (ours, lyon) in ours.iter().zip(lyon) {
        assert!((ours - lyon).abs() < 1e-4 * ours, "areas {ours} and {lyon}");
    }
}
