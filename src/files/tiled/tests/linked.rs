//! JSON, and tilesets and templates in files of their own.

use super::{TRIANGLE_TILES, map, map_text, tile_layer};
use crate::files::tests::{areas, assert_refused, boxes, read};
use crate::files::{FileError, ImportOptions, Level, LevelFormat, LoadedLevel, Property};

const JSON_TILES: &str = r#"{"tilewidth": 8, "tileheight": 8, "tiles": [{"id": 0, "objectgroup":
    {"objects": [{"polygon": [{"x": 0, "y": 0}, {"x": 8, "y": 8}, {"x": 0, "y": 8}]}]}}]}"#;

fn with_files(text: &str, files: &[(&str, &str)]) -> Result<LoadedLevel, FileError> {
    let find = |name: &str| Some(files.iter().find(|file| file.0 == name)?.1.into());
    Level::from_bytes_with(
        text.as_bytes(),
        LevelFormat::Tmx,
        &ImportOptions::default(),
        find,
    )
}

#[test]
fn a_json_map_is_the_same_level_as_its_xml() {
    let xml = map(&format!(
        r##"{TRIANGLE_TILES}<group name="All" offsety="3">{}<objectgroup name="Floor" color="#102030">
        <object id="1" name="hall" type="room" x="0.1" width="64" height="64" rotation="5"><properties>
          <property name="tint" type="color" value="#80102030"/><property name="wet" type="float" value="0.1"/>
          <property name="self" type="object" value="1"/></properties></object></objectgroup></group>"##,
        tile_layer("Walls", 2, "2147483649,2")
    ));
    let json = r##"{"type": "map", "orientation": "orthogonal", "width": 9, "height": 9, "tilewidth": 8,
        "tileheight": 8, "tilesets": [{"firstgid": 1, TILES], "layers": [{"type": "group", "name": "All", "offsety": 3,
        "layers": [{"type": "tilelayer", "name": "Walls", "width": 2, "height": 1, "data": [2147483649, 2]},
        {"type": "objectgroup", "name": "Floor", "color": "#102030", "objects": [{"id": 1, "name": "hall",
          "class": "room", "x": 0.1, "width": 64, "height": 64, "rotation": 5, "properties": [
          {"name": "tint", "type": "color", "value": "#80102030"}, {"name": "self", "type": "object", "value": 1},
          {"name": "wet", "type": "float", "value": 0.10000000000000001}]}]}]}]}"##;
    let json = json.replace("TILES", &JSON_TILES[1..]);
    let expected = xml.unwrap().level;
    assert_eq!(areas(&expected)[0], 96.0);
    for format in [LevelFormat::Json, LevelFormat::Tmj] {
        let loaded = read(&json, format).unwrap();
        assert_eq!(
            (&loaded.level, loaded.format),
            (&expected, LevelFormat::Tmj)
        );
    }
    assert_refused(
        read(&json.replace("649, 2]", "649, 2.5]"), LevelFormat::Tmj),
        4,
        "2.5",
    );
}

#[test]
fn tilesets_and_templates_mix_their_formats_and_folders() {
    let body = r#"<tileset firstgid="5" source="sets\a.tsj"/><objectgroup name="Obstacles">
        <object template="box.tj" x="10" y="10"/><object template="things/rock.tx" y="8"/></objectgroup>"#;
    let files = [
        ("sets/a.tsj", JSON_TILES),
        ("things/b.tsx", TRIANGLE_TILES),
        (
            "box.tj",
            r#"{"object": {"width": 10, "height": 20, "properties": {"hp": 3}}}"#,
        ),
        (
            "things/rock.tx",
            r#"<template><tileset firstgid="1" source="b.tsx"/><object gid="1"/></template>"#,
        ),
    ];
    let loaded = with_files(
        &map_text(&(body.to_owned() + &tile_layer("", 1, "5"))),
        &files,
    )
    .unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    assert_eq!(areas(&loaded.level)[1..], [200.0, 32.0, 32.0]);
    assert_eq!(boxes(&loaded.level)[1], [10.0, -30.0, 20.0, -10.0]);
    assert_eq!(loaded.level.polygons[1].properties["hp"], Property::Int(3));
}

#[test]
fn a_missing_or_broken_tileset_is_a_warning_that_says_what_is_lost() {
    let text = map_text(
        &(r#"<tileset firstgid="1" source="a.tsx"/>"#.to_owned() + &tile_layer("Walls", 1, "1")),
    );
    for files in [&[][..], &[("a.tsx", "<tileset")], &[("a.tsx", "{}")]] {
        let loaded = with_files(&text, files).unwrap();
        assert_eq!(areas(&loaded.level)[1], 64.0);
        let warning = &loaded.warnings[0];
        assert!(
            warning.contains("collision shapes") && warning.contains("a.tsx"),
            "{warning}"
        );
    }
}

#[test]
fn files_that_name_each_other_are_read_once() {
    let tileset = r#"<tileset tilewidth="8" tileheight="8" source="a.tsx">
        <tile id="0"><objectgroup><object template="a.tx"/></objectgroup></tile></tileset>"#;
    let template = r#"<template><tileset firstgid="1" source="a.tsx"/>
        <object gid="1" template="a.tx" width="8" height="8"/></template>"#;
    let text = map_text(r#"<objectgroup><object template="a.tx"/></objectgroup>"#);
    let loaded = with_files(&text, &[("a.tsx", tileset), ("a.tx", template)]);
    assert_eq!(areas(&loaded.unwrap().level)[1], 64.0);
}

#[test]
fn an_import_file_gives_a_map_its_options() {
    let map = map_text(
        &(r#"<tileset firstgid="1" source="a.tsj"/>"#.to_owned() + &tile_layer("Rocks", 2, "1,2")),
    );
    let recipe = br#"Import(file: "maps/a.tmx", options: (solid: ["rocks"]))"#;
    let load = |recipe: &[u8]| {
        Level::from_bytes_with(
            recipe,
            LevelFormat::Import,
            &ImportOptions::default(),
            |name| {
                let files = [("maps/a.tmx", map.as_str()), ("maps/a.tsj", JSON_TILES)];
                Some(files.iter().find(|file| file.0 == name)?.1.into())
            },
        )
    };
    assert_eq!(areas(&load(recipe).unwrap().level)[1], 96.0);
    let error = load(br#"(file: "a.level-import.ron")"#).unwrap_err();
    assert!(error.to_string().contains("cannot name another"));
}
