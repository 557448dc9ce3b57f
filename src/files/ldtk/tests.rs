use bevy_math::vec2;
use serde_json::{Value, json};

use crate::files::tests::{areas, boxes, roles};
use crate::files::{FileError, ImportOptions, Level, LevelFormat, LoadedLevel, Property, Role::*};

fn level(name: &str, x: i32) -> Value {
    json!({"identifier": name, "worldX": x, "worldY": 0, "pxWid": 48, "pxHei": 48, "layerInstances": [
        {"__identifier": "Wall_shadows", "__type": "AutoLayer", "__cWid": 3, "__cHei": 3, "__gridSize": 16},
        {"__identifier": "Ground", "__type": "IntGrid", "__cWid": 3, "__cHei": 3, "__gridSize": 16,
         "layerDefUid": 1, "intGridCsv": [0, 0, 0, 2, 1, 0, 0, 0, 0]}]})
}

fn project(layout: &str) -> Value {
    let values = json!([{"value": 1, "identifier": "walls"}, {"value": 2, "identifier": "water"}]);
    json!({"jsonVersion": "1.5.3", "worldLayout": layout, "levels": [level("A", -48), level("B", 96)],
        "defs": {"layers": [{"uid": 1, "intGridValues": values}],
                 "entities": [{"uid": 7, "resizableX": true}]}})
}

fn read(project: &Value, options: &ImportOptions) -> Result<LoadedLevel, FileError> {
    let separate = |name: &str| (name == "p/B.ldtkl").then(|| level("B", 0).to_string().into());
    Level::from_bytes_with(
        project.to_string().as_bytes(),
        LevelFormat::Json,
        options,
        separate,
    )
}

fn only(name: &str) -> ImportOptions {
    ImportOptions::default().with_level(name)
}

#[test]
fn one_level_has_its_corner_at_the_origin_and_its_values_by_name() {
    let level = read(&project("Free"), &only("b")).unwrap().level;
    assert_eq!(roles(&level), [Floor, Decoration, Obstacle]);
    assert_eq!(boxes(&level)[0], [0.0, -48.0, 48.0, 0.0]);
    assert_eq!(boxes(&level)[2], [16.0, -32.0, 32.0, -16.0]);
    assert_eq!(level.polygons[1].name, "water");
    for (options, area) in [
        (only("B").with_solid(["ground"]), 512.0),
        (only("B").with_solid(["1", "Water"]), 512.0),
        (
            only("B").with_solid(["ground"]).with_passable(["water"]),
            256.0,
        ),
    ] {
        let level = read(&project("Free"), &options).unwrap().level;
        assert_eq!(areas(&level).last(), Some(&area));
        assert_eq!(level.polygons.last().unwrap().outline.point_count(), 4);
    }
    let error = read(&project("Free"), &only("C")).unwrap_err().to_string();
    assert_eq!(error, r#"there is no level "C"; the project has "A", "B""#);
}

#[test]
fn every_layout_keeps_its_levels_apart() {
    let mut stacked = project("Free");
    stacked["levels"][1]["worldDepth"] = 1.into();
    let mut worlds = project("Free");
    let world =
        |name| json!({"identifier": name, "worldLayout": "Free", "levels": [level("A", 0)]});
    (worlds["levels"], worlds["worlds"]) = (json!([]), json!([world("Up"), world("Down")]));
    for (project, expected) in [
        (project("Free"), [[-48.0, 0.0], [96.0, 0.0]]),
        (project("GridVania"), [[-48.0, 0.0], [96.0, 0.0]]),
        (project("LinearHorizontal"), [[0.0, 0.0], [48.0, 0.0]]),
        (project("LinearVertical"), [[0.0, 0.0], [0.0, -48.0]]),
        (stacked, [[-48.0, 0.0], [256.0, 0.0]]),
        (worlds.clone(), [[0.0, 0.0], [304.0, 0.0]]),
    ] {
        let found = boxes(&read(&project, &ImportOptions::default()).unwrap().level);
        assert_eq!([0, 1].map(|i| [found[i][0], found[i][3]]), expected);
        assert_eq!([found[5][0] - 16.0, found[5][3] + 16.0], expected[1]);
    }
    assert_eq!(read(&worlds, &only("down/a")).unwrap().warnings, [""; 0]);
    assert!(read(&worlds, &only("a")).unwrap().warnings[0].contains("several worlds"));
}

#[test]
fn separate_levels_are_read_only_when_wanted_and_must_be_there() {
    let mut separate = project("Free");
    for (level, path) in [(0, "p/A.ldtkl"), (1, "p/B.ldtkl")] {
        separate["levels"][level]["layerInstances"] = Value::Null;
        separate["levels"][level]["externalRelPath"] = path.into();
    }
    assert_eq!(
        read(&separate, &only("B")),
        read(&project("Free"), &only("B"))
    );
    assert!(
        read(&separate, &only("A"))
            .unwrap_err()
            .to_string()
            .contains("p/A.ldtkl")
    );
}

#[test]
fn entities_keep_their_fields() {
    let field = |name, kind, value| json!({"__identifier": name, "__type": kind, "__value": value});
    let cell = json!({"cx": 2, "cy": 0});
    let mut project = project("Free");
    project["levels"][0]["layerInstances"] = json!([{"__identifier": "Things", "__type": "Entities",
        "__gridSize": 16, "__pxTotalOffsetX": 100, "entityInstances": [
        {"__identifier": "Mob", "px": [8, 8], "fieldInstances": [field("speed", "Float", json!(2)),
            field("loot", "String", Value::Null), field("patrol", "Array<Point>", json!([cell]))]},
        {"__identifier": "Door", "__tags": ["solid"], "__pivot": [0.5, 1], "px": [8, 32], "width": 8, "height": 32},
        {"__identifier": "Trigger", "defUid": 7, "px": [0, 0], "width": 4, "height": 4},
        {"__identifier": "Nav_link", "px": [0, 0], "fieldInstances": [field("to", "Point", cell)]}]}]);
    let level = read(&project, &only("A")).unwrap().level;
    let mob = &level.points[0];
    assert_eq!(
        (mob.class.as_str(), mob.position),
        ("Mob", vec2(108.0, -8.0))
    );
    assert_eq!(mob.properties["speed"], Property::Float(2.0));
    assert!(!mob.properties.contains_key("loot"));
    assert_eq!(level.routes[0].points, [mob.position, vec2(140.0, -8.0)]);
    assert_eq!(level.links[0].to, vec2(140.0, -8.0));
    assert_eq!(roles(&level), [Floor, Obstacle, Decoration]);
    assert_eq!(boxes(&level)[1], [104.0, -32.0, 112.0, 0.0]);
}

#[test]
fn a_layer_of_the_wrong_size_is_refused_by_name() {
    let mut project = project("Free");
    project["levels"][0]["layerInstances"][1]["__cWid"] = 4.into();
    let error = read(&project, &only("A")).unwrap_err().to_string();
    assert!(
        error.starts_with(r#"level "A": layer "Ground": the layer has 9 cells"#),
        "{error}"
    );
}
