use bevy::sprite_render::AlphaMode2d;

use super::*;

const RED: Color = Color::linear_rgb(1.0, 0.0, 0.0);

fn painting_app() -> App {
    let mut app = headless_app();
    app.init_asset::<ColorMaterial>()
        .init_asset::<StandardMaterial>();
    app
}

fn material(app: &App, entity: Entity) -> Option<(Color, AlphaMode2d)> {
    let handle = app.world().get::<MeshMaterial2d<ColorMaterial>>(entity)?;
    let material = app
        .world()
        .resource::<Assets<ColorMaterial>>()
        .get(handle)?;
    Some((material.color, material.alpha_mode))
}

#[test]
fn a_color_is_a_shared_material_on_either_plane() {
    let mut app = painting_app();
    let count = |app: &App| app.world().resource::<Assets<ColorMaterial>>().len();
    let [a, b] = [1.0, 2.0].map(|side| spawn(&mut app, (polygon(side), PolygonColor(RED))));
    assert_eq!(
        (material(&app, b), count(&app)),
        (Some((RED, AlphaMode2d::Opaque)), 1)
    );

    for frame in 1..50 {
        let faint = RED.with_alpha(frame as f32 / 50.0);
        app.world_mut().entity_mut(a).insert(PolygonColor(faint));
        app.update();
        assert_eq!(material(&app, a), Some((faint, AlphaMode2d::Blend)));
    }
    assert_eq!(material(&app, b), Some((RED, AlphaMode2d::Opaque)));
    assert!(count(&app) <= 3);

    edit(&mut app, b, |it| it.plane = MeshPlane::Xz);
    assert!(material(&app, b).is_none() && has::<MeshMaterial3d<StandardMaterial>>(&app, b));
    app.world_mut().entity_mut(b).remove::<PolygonColor>();
    app.update();
    assert!(!has::<MeshMaterial3d<StandardMaterial>>(&app, b));
}

#[test]
fn a_soft_edge_takes_the_color_of_its_fill() {
    let mut app = painting_app();
    let room = spawn(
        &mut app,
        (
            polygon(5.0),
            PolygonColor(RED),
            PolygonBorder::soft_edge(1.0),
        ),
    );
    let edge = app.world().get::<Children>(room).unwrap()[0];
    assert_eq!(material(&app, edge), Some((RED, AlphaMode2d::Blend)));
}

#[test]
fn a_level_paints_itself_and_leaves_the_games_colors() {
    let mut app = painting_app();
    let mut level = Level::from(room(5.0));
    level.polygons[0].color = Some([255, 0, 0, 255]);
    level.polygons.push(LevelPolygon::new(room(1.0)));
    let handle = app.world_mut().resource_mut::<Assets<Level>>().add(level);
    let root = spawn(&mut app, (LevelRoot::new(handle.clone()), LevelColors));
    let [floor, rug] = app.world().get::<Children>(root).unwrap()[..] else {
        panic!("there are not two children");
    };
    assert_eq!(material(&app, floor), Some((RED, AlphaMode2d::Opaque)));

    app.world_mut().entity_mut(rug).insert(PolygonColor(RED));
    let mut levels = app.world_mut().resource_mut::<Assets<Level>>();
    for polygon in &mut levels.get_mut(&handle).unwrap().polygons {
        polygon.color = Some([0, 0, 0, 255]);
    }
    (0..2).for_each(|_| app.update());
    let colors = |app: &App| [floor, rug].map(|it| material(app, it).map(|(color, _)| color));
    assert_eq!(colors(&app), [Some(Color::BLACK), Some(RED)]);

    app.world_mut().entity_mut(root).remove::<LevelColors>();
    app.update();
    assert_eq!(colors(&app), [None, Some(RED)]);
}
