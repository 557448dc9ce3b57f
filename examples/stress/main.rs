//! Many polygons, or one huge one, edited in every frame, with the plugin's diagnostics.
//! Run it with `--release`.

use std::f32::consts::TAU;

use bevy::diagnostic::{DiagnosticPath, DiagnosticsStore, FrameTimeDiagnosticsPlugin};
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};
use bevy_triangulation::prelude::*;

/// The polygons fill this much of the world.
const FIELD: Vec2 = vec2(1240.0, 680.0);
/// Keeps the two sliders together within a machine's memory.
const MOST_VERTICES: usize = 2_000_000;

#[derive(Resource, Clone, PartialEq)]
struct Load {
    polygons: usize,
    vertices: usize,
    edited: bool,
    delaunay: bool,
    background: bool,
}

impl Load {
    const MANY: Self = Self {
        polygons: 1000,
        vertices: 100,
        edited: true,
        delaunay: false,
        background: false,
    };
    const STILL: Self = Self {
        polygons: 10_000,
        edited: false,
        ..Self::MANY
    };
    const HUGE: Self = Self {
        polygons: 1,
        vertices: 200_000,
        background: true,
        ..Self::MANY
    };
}

/// Each vertex's direction, and the phases of its two waves. Worked out once, so that the frame
/// measures the plugin and not the trigonometry.
#[derive(Resource, Default)]
struct Spokes(Vec<[Vec2; 3]>);

impl Spokes {
    fn new(vertices: usize) -> Self {
        let angles = (0..vertices).map(|i| TAU * i as f32 / vertices as f32);
        let spoke = |angle| [angle, 5.0 * angle, 9.0 * angle].map(Vec2::from_angle);
        Self(angles.map(spoke).collect())
    }

    fn blob(&self, phase: f32) -> impl Iterator<Item = Vec2> {
        let (slow, fast) = (Vec2::from_angle(phase), Vec2::from_angle(-1.7 * phase));
        (self.0.iter())
            .map(move |&[way, a, b]| way * (0.72 + 0.17 * a.dot(slow) + 0.09 * b.dot(fast)))
    }
}

#[derive(Component)]
struct Phase(f32);

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, EguiPlugin::default()))
        .add_plugins(TriangulationPlugin::default())
        .add_plugins(TriangulationDiagnosticsPlugin::default())
        .add_plugins(FrameTimeDiagnosticsPlugin::default())
        .insert_resource(Load::MANY)
        .init_resource::<Spokes>()
        .add_systems(Startup, |mut commands: Commands| {
            commands.spawn(Camera2d);
        })
        .add_systems(
            Update,
            (
                respawn.run_if(resource_changed::<Load>),
                wobble.run_if(|load: Res<Load>| load.edited),
            )
                .chain(),
        )
        .add_systems(EguiPrimaryContextPass, panel)
        .run()
}

fn respawn(
    mut commands: Commands,
    old: Query<Entity, With<Phase>>,
    load: Res<Load>,
    mut spokes: ResMut<Spokes>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    for entity in &old {
        commands.entity(entity).despawn();
    }
    *spokes = Spokes::new(load.vertices);
    let colors = [170.0, 190.0, 210.0, 230.0, 260.0, 290.0, 320.0]
        .map(|hue| materials.add(Color::hsl(hue, 0.6, 0.6)));

    let rows = (load.polygons as f32 * FIELD.y / FIELD.x).sqrt().ceil() as usize;
    let columns = load.polygons.div_ceil(rows);
    let grid = vec2(columns as f32, rows as f32);
    let cell = (FIELD / grid).min_element();
    for i in 0..load.polygons {
        let (column, row) = (i % columns, i / columns);
        let center = (vec2(column as f32, row as f32) - (grid - 1.0) / 2.0) * cell;
        let phase = i as f32;
        commands.spawn((
            TriangulatedPolygon::new(Outline2d::new(spokes.blob(phase)))
                .with_options(TriangulationOptions::default().with_delaunay(load.delaunay))
                .with_background(load.background),
            MeshMaterial2d(colors[column * colors.len() / columns].clone()),
            Transform::from_translation(center.extend(0.0)).with_scale(Vec3::splat(cell / 2.0)),
            Phase(phase),
        ));
    }
}

fn wobble(
    mut polygons: Query<(&mut TriangulatedPolygon, &Phase)>,
    spokes: Res<Spokes>,
    time: Res<Time>,
) {
    polygons.par_iter_mut().for_each(|(mut polygon, phase)| {
        let ring = &mut polygon.outline.rings[0];
        ring.clear();
        ring.extend(spokes.blob(phase.0 + 2.0 * time.elapsed_secs()));
    });
}

fn panel(
    mut contexts: EguiContexts,
    mut load: ResMut<Load>,
    store: Res<DiagnosticsStore>,
) -> Result {
    type Ours = TriangulationDiagnosticsPlugin;

    let figure =
        |path: &DiagnosticPath| store.get(path).and_then(|it| it.smoothed()).unwrap_or(0.0);
    let mut next = load.clone();
    let window = egui::Window::new("Stress").resizable(false);
    window.show(contexts.ctx_mut()?, |ui| {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut next, Load::MANY, "Many edited");
            ui.selectable_value(&mut next, Load::STILL, "Many still");
            ui.selectable_value(&mut next, Load::HUGE, "One huge");
        });
        let slider =
            |value, range, text| egui::Slider::new(value, range).logarithmic(true).text(text);
        let most = (MOST_VERTICES / next.polygons).min(500_000);
        ui.add(slider(&mut next.polygons, 1..=10_000, "polygons"));
        ui.add(slider(&mut next.vertices, 3..=most, "vertices each"));
        ui.checkbox(&mut next.edited, "Edit all in every frame");
        ui.checkbox(&mut next.delaunay, "Delaunay");
        ui.checkbox(&mut next.background, "Cut in the background");
        ui.separator();
        let frame = figure(&FrameTimeDiagnosticsPlugin::FRAME_TIME);
        ui.monospace(format!("{:8.1} rebuilds a frame", figure(&Ours::REBUILDS)));
        ui.monospace(format!(
            "{:8.1} ms in those, all threads",
            figure(&Ours::REBUILD_TIME)
        ));
        ui.monospace(format!("{frame:8.1} ms a frame, with drawing"));
    });
    next.vertices = next.vertices.min(MOST_VERTICES / next.polygons);
    load.set_if_neq(next);
    Ok(())
}
