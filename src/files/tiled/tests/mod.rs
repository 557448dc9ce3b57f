mod linked;
mod solids;
mod tiles;

use std::f32::consts::PI;
use std::fs;

use bevy_math::vec2;

use crate::files::limits::MAX_NESTING;
use crate::files::tests::{areas, assert_refused, boxes, read, read_with};
use crate::files::{
    FileError, FileErrorKind, ImportOptions, Level, LevelFormat::Tmx, LoadedLevel, Properties,
    Property, Role,
};

const BOX: &str = r#"<object width="4" height="2"/>"#;

/// The first tile has its lower left half as a collision shape.
const TRIANGLE_TILES: &str = r#"<tileset firstgid="1" tilewidth="8" tileheight="8"><tile id="0"><objectgroup><object><polygon points="0,0 8,8 0,8"/></object></objectgroup></tile></tileset>"#;

/// `body` starts on line 2.
fn map_text(body: &str) -> String {
    let open = r#"<map version="1.10" orientation="orthogonal" width="9" height="9" tilewidth="8" tileheight="8">"#;
    format!("{open}\n{body}</map>")
}

fn map(body: &str) -> Result<LoadedLevel, FileError> {
    read(&map_text(body), Tmx)
}

fn map_with(body: &str, options: &ImportOptions) -> Result<LoadedLevel, FileError> {
    read_with(&map_text(body), Tmx, options)
}

fn tile_layer(name: &str, width: usize, cells: &str) -> String {
    let height = cells.split(',').count() / width;
    let data = format!(r#"<data encoding="csv">{cells}</data>"#);
    format!(r#"<layer name="{name}" width="{width}" height="{height}">{data}</layer>"#)
}

fn layer(objects: &str) -> Result<LoadedLevel, FileError> {
    map(&format!("<objectgroup>{objects}</objectgroup>"))
}

fn square(class: &str, [x, y]: [i32; 2], side: i32) -> String {
    format!(r#"<object type="{class}" x="{x}" y="{y}" width="{side}" height="{side}"/>"#)
}

#[test]
fn objects_turn_clockwise_about_their_position_and_offsets_add_up() {
    let loaded = map(r#"<group offsetx="100"><group offsety="200">
        <objectgroup offsetx="10" offsety="20" visible="0">
          <object x="1" y="2" width="4" height="2" rotation="90"/>
          <object x="1" y="2"><polygon points="0,0  4,0
            0,-3 "/></object>
          <object name="start" x="1" y="2"><point/></object>
        </objectgroup></group></group>"#);
    let level = loaded.unwrap().level;
    let expected = [
        [109.0, -226.0, 111.0, -222.0],
        [111.0, -222.0, 115.0, -219.0],
    ];
    assert_eq!(boxes(&level), expected);
    assert_eq!(level.points[0].name, "start");
    assert_eq!(level.points[0].position, vec2(111.0, -222.0));
}

#[test]
fn ellipses_and_capsules_fill_their_box() {
    let object = |shape| format!(r#"<object x="1" y="1" width="8" height="2"><{shape}/></object>"#);
    let level = layer(&(object("ellipse") + &object("capsule")))
        .unwrap()
        .level;
    assert_eq!(boxes(&level), [[1.0, -3.0, 9.0, -1.0]; 2]);
    for (area, expected) in areas(&level).iter().zip([4.0 * PI, 12.0 + PI]) {
        assert!((area / expected - 1.0).abs() < 2e-3, "{area}");
    }
    assert_eq!(level.polygons[0].outline.point_count(), 64);
}

#[test]
fn names_classes_and_properties_are_kept() {
    let loaded = map(
        r##"<properties><property name="title" value="A &amp; B"/></properties>
        <objectgroup name="Obstacles" color="#102030">
          <properties><property name="hp" type="int" value="1"/><property name="wet" type="bool" value="true"/></properties>
          <object id="7" name="дверь" class="door" width="1" height="1"><properties>
            <property name="hp" type="int" value="-5"/>
            <property name="speed" type="float" value="0.1"/>
            <property name="tint" type="color" value="#80102030"/>
            <property name="glow" type="color" value=""/>
            <property name="note">a&#10;b</property>
            <property name="lock" type="class" propertytype="Lock"><properties>
              <property name="of" type="object" value="7"/></properties></property>
          </properties></object>
          <object type="Decoration" width="1" height="1"/>
          <object type="guard" x="3" y="4"><point/></object>
        </objectgroup>"##,
    );
    let level = loaded.unwrap().level;
    let text = |text: &str| Property::Text(text.to_owned());
    let door = &level.polygons[1];
    assert_eq!((door.name.as_str(), door.class.as_str()), ("дверь", "door"));
    assert_eq!(
        (door.role, door.color),
        (Role::Obstacle, Some([0x10, 0x20, 0x30, 255]))
    );
    let expected = [
        ("hp", Property::Int(-5)),
        ("wet", Property::Bool(true)),
        ("speed", Property::Float(0.1)),
        ("tint", text("#10203080")),
        ("glow", text("")),
        ("note", text("a\nb")),
        (
            "lock",
            Property::Map([("of".into(), Property::Int(7))].into()),
        ),
        ("tiled_id", Property::Int(7)),
        ("tiled_layer", text("Obstacles")),
    ];
    assert_eq!(
        door.properties,
        Properties::from(expected.map(|(k, v)| (k.into(), v)))
    );
    assert_eq!(level.polygons[2].role, Role::Decoration);
    assert_eq!(level.guards, [vec2(3.0, -4.0)]);
    assert_eq!(level.properties["title"], text("A & B"));
}

#[test]
fn an_object_without_a_class_takes_its_layers() {
    let objects = square("", [0, 0], 1) + &square("ash", [0, 0], 1);
    let body = format!("<group class='lava'><objectgroup>{objects}</objectgroup></group>");
    let polygons = map(&body).unwrap().level.polygons;
    assert_eq!([&polygons[0].class, &polygons[1].class], ["lava", "ash"]);
}

#[test]
fn a_hole_goes_through_all_that_is_under_it_unless_it_is_in_an_obstacle() {
    let areas_with = |class| {
        let objects = square("", [0, 0], 10) + &square(class, [1, 1], 5);
        areas(
            &layer(&(objects + &square("hole", [2, 2], 2)))
                .unwrap()
                .level,
        )
    };
    assert_eq!(areas_with("decoration"), [96.0, 21.0]);
    assert_eq!(areas_with("floor"), [96.0, 21.0]);
    assert_eq!(areas_with("obstacle"), [100.0, 21.0]);
}

#[test]
fn a_hole_spares_islands_and_cuts_nothing_twice() {
    let objects = [
        square("hole", [10, 10], 50),
        square("", [0, 0], 100),
        square("", [20, 20], 10),
        square("hole", [22, 22], 2),
    ];
    let level = layer(&objects.concat()).unwrap().level;
    assert_eq!(areas(&level), [7500.0, 96.0]);
    assert_eq!(level.polygons[0].outline.rings.len(), 2);
}

#[test]
fn a_hole_across_a_wall_cuts_both_rooms_however_they_are_turned() {
    let turned = r#"<object x="20" width="10" height="10" rotation="90"/>"#;
    let objects = square("", [0, 0], 10) + turned + &square("hole", [9, 2], 4);
    assert_eq!(areas(&layer(&objects).unwrap().level), [96.0, 88.0]);
}

#[test]
fn a_layer_of_holes_cuts_floors_and_a_stray_hole_is_named() {
    let solid = square("", [0, 0], 10) + &square("obstacle", [0, 0], 5);
    let holes = square("", [1, 1], 2) + &square("", [50, 50], 2);
    let body = format!(
        "<objectgroup>{solid}</objectgroup><objectgroup name='Holes'>{holes}</objectgroup>"
    );
    let loaded = map(&body).unwrap();
    assert_eq!(areas(&loaded.level), [96.0, 25.0]);
    let warning = "holes that cut no polygon are left out: <object> on line 2";
    assert_eq!(loaded.warnings, [warning]);
}

#[test]
fn without_solids_tiles_images_and_text_are_named_and_never_stop_the_shapes() {
    let loaded = map(&format!(
        r#"<tileset firstgid="1" source="missing.tsx"/>
        <layer name="ground"><data encoding="base64" compression="zstd">????</data></layer>
        <imagelayer name="sky"><image source="missing.png"/></imagelayer>
        <objectgroup><object name="tree" gid="3" width="8" height="8"/>{BOX}
          <object name="sign" width="8" height="8"><text>Hello</text></object>
          <object name="patrol"><polyline points="0,0 4,0 4,4"/></object>
          <object><polyline points="0,0 4,0 4,4 0,0"/></object></objectgroup>"#
    ))
    .unwrap();
    assert_eq!(areas(&loaded.level), [8.0, 8.0]);
    assert_eq!(loaded.warnings.len(), 5);
    for (warning, name) in
        loaded
            .warnings
            .iter()
            .zip(["missing.tsx", "ground", "sky", "tree", "sign"])
    {
        assert!(warning.contains(name), "{warning}");
    }
}

#[test]
fn templates_are_read_beside_the_map_and_a_missing_one_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let template = r#"<template><object name="crate" type="obstacle" template="crate.tx">
        <polygon points="0,0 4,0 0,4"/></object></template>"#;
    fs::write(folder.path().join("crate.tx"), template).unwrap();
    let objects = r#"<objectgroup><object template="crate.tx" x="10"/>
        <object template="crate.tx" class="floor"/><object template="gone.tx"/></objectgroup>"#;
    let path = folder.path().join("a.tmx");
    fs::write(&path, map_text(objects)).unwrap();
    let loaded = Level::load(&path).unwrap();
    assert_eq!(
        boxes(&loaded.level),
        [[10.0, -4.0, 14.0, 0.0], [0.0, -4.0, 4.0, 0.0]]
    );
    let found = loaded
        .level
        .polygons
        .iter()
        .map(|p| (p.name.as_str(), p.role));
    assert!(found.eq([("crate", Role::Obstacle), ("crate", Role::Floor)]));
    assert!(loaded.warnings[0].contains("gone.tx"));

    fs::write(folder.path().join("crate.tx"), "<template>").unwrap();
    assert_refused(Level::load(&path), 2, "in the template \"crate.tx\"");
}

#[test]
fn another_orientation_is_refused_by_name() {
    let outcome = read(&map_text("").replace("orthogonal", "oblique"), Tmx);
    assert_eq!(
        assert_refused(outcome, 1, "oblique"),
        FileErrorKind::Unsupported
    );
}

#[test]
fn a_broken_object_is_refused_with_its_line() {
    for (object, words) in [
        ("<object x='1,5'/>", "'x'"),
        ("<object width='1e39' height='1'/>", "not finite"),
        ("<object rotation='NaN'/>", "not finite"),
        ("<object><polygon points='0,0 4'/></object>", "`points`"),
        (
            "<object><properties><property name='a' type='int' value='x'/></properties></object>",
            "has the type int",
        ),
    ] {
        assert_refused(layer(&format!("{BOX}\n{object}\n{BOX}")), 3, words);
    }
}

#[test]
fn groups_load_up_to_the_limit_and_are_refused_past_it() {
    let nested = |depth| {
        let (open, close) = ("<group>".repeat(depth), "</group>".repeat(depth));
        map(&format!("{open}<objectgroup>{BOX}</objectgroup>{close}"))
    };
    assert_eq!(areas(&nested(MAX_NESTING - 3).unwrap().level), [8.0]);
    assert_refused(nested(50_000), 2, "nesting");
}
