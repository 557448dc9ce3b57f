//! What is taken for solid, for the floor and for markers.

use bevy_math::vec2;

use super::{BOX, TRIANGLE_TILES, map, map_with, square, tile_layer};
use crate::files::tests::{areas, assert_refused, boxes, roles, route_length};
use crate::files::{ImportOptions, Property, Role::*};
use crate::live::Blocks;

const FLOOR: &str = r#"<objectgroup name="Floor"><object width="64" height="64"/></objectgroup>"#;
const PILLAR: &str = r#"<object x="24" y="8" width="16" height="48"/>"#;

fn objects(layer: &str, objects: &str) -> String {
    format!(r#"<objectgroup name="{layer}">{objects}</objectgroup>"#)
}

#[test]
fn a_name_that_starts_with_a_solid_word_makes_a_wall() {
    for name in [
        "Collisions",
        "COLLIDER",
        "solid ground",
        "walls_2",
        "wallTop",
        "Obstacle 2",
    ] {
        let loaded = map(&(FLOOR.to_owned() + &objects(name, PILLAR))).unwrap();
        assert_eq!(roles(&loaded.level), [Floor, Obstacle], "{name}");
        assert_eq!(loaded.level.polygons[1].blocks, Blocks::Both);
        assert_eq!(route_length(&loaded.level), Some(78.48));
        assert_eq!(loaded.notes[1], format!("taken for solid: layer {name:?}"));
    }
    for name in ["Wallpaper", "WALLET", "no collision", "solidarity"] {
        let loaded = map(&(FLOOR.to_owned() + &objects(name, PILLAR))).unwrap();
        assert_eq!(roles(&loaded.level), [Floor, Floor], "{name}");
    }
}

#[test]
fn without_a_floor_the_extent_is_one_and_old_obstacles_stay_low() {
    let loaded = map(&objects("Obstacles", PILLAR)).unwrap();
    assert_eq!(boxes(&loaded.level)[0], [0.0, -72.0, 72.0, 0.0]);
    assert_eq!(loaded.level.polygons[1].blocks, Blocks::Walking);
    assert_eq!(route_length(&loaded.level), Some(78.48));
    assert_eq!(loaded.notes[0], "taken for the floor: the map's extent");
}

#[test]
fn a_property_says_what_a_solid_blocks_and_a_misspelt_one_is_named() {
    for (word, blocks, warnings) in [("Sight", Blocks::Sight, 0), ("site", Blocks::Both, 1)] {
        let property =
            format!(r#"<properties><property name="blocks" value="{word}"/></properties>"#);
        let loaded = map(&objects("Walls", &(property + PILLAR))).unwrap();
        assert_eq!(loaded.level.polygons[1].blocks, blocks);
        assert_eq!(loaded.warnings.len(), warnings);
    }
}

#[test]
fn beside_solids_only_named_shapes_are_floors_and_the_rest_keep_their_properties() {
    let markers = r#"<object name="exit" width="4" height="4">
        <properties><property name="to" value="cave"/></properties></object>
        <object name="coin" gid="2" x="8" y="8"/><object width="4" height="4"><text>Hi</text></object>
        <object name="round"><polyline points="0,0 4,0 4,4 0,0"/></object>"#;
    let body = TRIANGLE_TILES.to_owned() + &objects("Walls", PILLAR) + &objects("Things", markers);
    let loaded = map(&body).unwrap();
    let level = &loaded.level;
    assert_eq!(
        roles(level),
        [Floor, Obstacle, Decoration, Decoration, Decoration]
    );
    assert_eq!(
        level.polygons[2].properties["to"],
        Property::Text("cave".into())
    );
    assert_eq!(boxes(level)[3], [8.0, -8.0, 16.0, 0.0]);
    assert_eq!(level.routes[0].points.len(), 4);
    assert_eq!(loaded.warnings, [""; 0]);

    let rooms = square("", [0, 0], 32) + &square("", [32, 0], 32);
    let level = map(&(objects("Nav Mesh", &rooms) + &objects("Walls", BOX)));
    assert_eq!(roles(&level.unwrap().level), [Floor, Floor, Obstacle]);
}

#[test]
fn the_options_overrule_the_usual_names() {
    let tileset = r#"<tileset firstgid="1" tilewidth="8" tileheight="8">
        <tile id="0"><properties><property name="Hard" type="bool" value="true"/></properties></tile>
        <tile id="1" type="ladder"><properties><property name="hard" type="bool" value="false"/></properties></tile>
        <tile id="2"><objectgroup><object width="8" height="4"/></objectgroup></tile></tileset>"#;
    let body =
        tileset.to_owned() + &tile_layer("Walls", 4, "1,2,0,0") + &tile_layer("Ёлки", 4, "0,0,3,4");
    let plain = ImportOptions::default;
    for (options, expected) in [
        (plain(), &[5184.0, 128.0, 32.0][..]),
        (plain().with_passable(["LADDER"]), &[5184.0, 64.0, 32.0]),
        (plain().with_solid(["hard"]), &[5184.0, 64.0]),
        (plain().with_solid(["ёлки"]), &[5184.0, 96.0]),
        (
            plain().with_solid(["ladder"]).with_floor(["Ёлки"]),
            &[64.0, 128.0],
        ),
    ] {
        let loaded = map_with(&body, &options).unwrap();
        assert_eq!(areas(&loaded.level), expected, "{options:?}");
        assert_eq!(loaded.warnings, [""; 0]);
    }
    let warnings = map_with(&body, &plain().with_solid(["wals"]))
        .unwrap()
        .warnings;
    assert!(warnings[0].starts_with("nothing is named \"wals\"; the file has \"Hard\", \"Walls\""));
}

#[test]
fn the_reading_of_the_first_release_is_an_option() {
    let options = ImportOptions {
        shapes_only: true,
        ..ImportOptions::default()
    };
    let line = r#"<object><polyline points="0,0 0,9"/></object>"#;
    let body = tile_layer("Walls", 1, "1") + &objects("Collisions", &(PILLAR.to_owned() + line));
    let loaded = map_with(&body, &options).unwrap();
    assert_eq!(roles(&loaded.level), [Floor]);
    assert_eq!((loaded.warnings.len(), loaded.level.routes.len()), (2, 0));
}

#[test]
fn solid_lines_are_walls_and_other_lines_are_routes() {
    let line = |inner: &str| {
        format!(r#"<object name="a" x="32" y="8">{inner}<polyline points="0,0 0,48"/></object>"#)
    };
    let wide = r#"<properties><property name="width" type="float" value="6"/></properties>"#;
    for (inner, length) in [("", 74.0), (wide, 75.31)] {
        let level = map(&(FLOOR.to_owned() + &objects("Obstacles", &line(inner))));
        assert_eq!(route_length(&level.unwrap().level), Some(length));
    }
    let level = map(&(FLOOR.to_owned() + &objects("Patrols", &line(""))))
        .unwrap()
        .level;
    assert_eq!(level.routes[0].name, "a");
    assert_eq!(
        level.routes[0].points,
        [vec2(32.0, -8.0), vec2(32.0, -56.0)]
    );

    let room = r#"<object><polyline points="0,0 9,0 9,9 0,9 0,0"/></object>"#;
    assert_eq!(areas(&map(&objects("Walls", room)).unwrap().level)[1], 36.0);
}

#[test]
fn shapes_with_no_area_are_named() {
    let flat =
        r#"<object id="1" height="16"/><object id="2"><polygon points="0,0 20,0"/></object>"#;
    let warning =
        r#"shapes with no area are empty: <object> "1" on line 2, <object> "2" on line 2"#;
    assert_eq!(map(&objects("", flat)).unwrap().warnings, [warning]);
}

#[test]
fn areas_links_and_views_are_read_from_properties() {
    let body = |cost: &str| {
        let marks = format!(
            r#"<object type="nav_area" width="4" height="4"><properties><property name="cost" value="{cost}"/></properties></object>
            <object type="nav_link" x="1" y="2"><polyline points="0,0 3,4"/>
              <properties><property name="two_way" type="bool" value="false"/></properties></object>
            <object type="guard"><point/><properties><property name="cone_degrees" type="int" value="60"/></properties></object>"#
        );
        FLOOR.to_owned() + &objects("", &marks)
    };
    let level = map(&body("2.5")).unwrap().level;
    assert_eq!(
        (level.polygons[1].role, level.polygons[1].cost),
        (Area, 2.5)
    );
    let link = &level.links[0];
    assert_eq!((link.from, link.to), (vec2(1.0, -2.0), vec2(4.0, -6.0)));
    assert_eq!((link.two_way, link.cost, link.enabled), (false, None, true));
    assert_eq!(level.guard_view(0).cone_degrees, Some(60.0));
    assert_refused(map(&body("-1")), 2, "above 0");
    assert_refused(map(&body("high")), 2, "\"cost\"");

    let mud = r#"<tileset firstgid="1" tilewidth="8" tileheight="8"><tile id="0" type="nav_area">
        <properties><property name="cost" type="float" value="3"/></properties></tile></tileset>"#;
    let level = map(&(mud.to_owned() + &tile_layer("Ground", 3, "1,1,2")))
        .unwrap()
        .level;
    assert_eq!((areas(&level)[1], level.polygons[1].cost), (128.0, 3.0));
}
