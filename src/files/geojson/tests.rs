use serde_json::{Value, json};

use crate::files::tests::{areas, boxes, read, read_with, roles};
use crate::files::{Coordinates, ImportOptions, LevelFormat::GeoJson, Property, Role::*};

fn rectangle([x, y]: [f64; 2], [right, top]: [f64; 2]) -> Value {
    json!({"type": "Polygon", "coordinates": [[[x, y], [right, y], [right, top, 12.0], [x, top], [x, y]]]})
}

fn feature(geometry: Value, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

#[test]
fn small_plain_coordinates_are_taken_as_they_are() {
    let text = rectangle([0.0, 0.0], [4.0, 4.0]).to_string();
    let level = read(&text, GeoJson).unwrap().level;
    assert_eq!(
        (areas(&level), level.polygons[0].outline.point_count()),
        (vec![16.0], 4)
    );
    let options = ImportOptions {
        coordinates: Some(Coordinates::Degrees),
        ..ImportOptions::default()
    };
    assert!(areas(&read_with(&text, GeoJson, &options).unwrap().level)[0] > 1e11);

    let surveyed = rectangle([500_000.0, 6e6], [500_010.25, 6_000_008.0]).to_string();
    assert_eq!(
        boxes(&read(&surveyed, GeoJson).unwrap().level),
        [[-5.0, -4.0, 5.25, 4.0]]
    );
    assert!(read_with(&surveyed, GeoJson, &options).is_err());
}

#[test]
fn a_building_keeps_its_size_in_metres_anywhere() {
    // At 60° north a degree is 55,800 m to the east and 111,412 m to the north.
    for [west, east] in [[24.9, 24.9002], [179.9999, -179.9999], [-0.0001, 0.0001]] {
        let text = rectangle([west, 60.0], [east, 60.0001]).to_string();
        let found = boxes(&read(&text, GeoJson).unwrap().level)[0];
        for (found, expected) in found.iter().zip([-5.58, -5.5706, 5.58, 5.5706]) {
            assert!((found - expected).abs() < 1e-3, "{west}: {found}");
        }
    }
}

#[test]
fn features_keep_their_properties_and_take_their_roles() {
    let line = json!({"type": "LineString", "coordinates": [[0, 5], [9, 5]]});
    let two = json!({"type": "MultiPolygon", "coordinates": [[[[1, 1], [2, 1], [1, 2]]], [[[3, 1], [4, 1], [3, 2]]]]});
    let text = json!({"type": "FeatureCollection", "features": [
        feature(rectangle([0.0, 0.0], [9.0, 9.0]), json!({"name": "yard", "storeys": 2, "owner": null})),
        feature(two, json!({"building": "shed"})),
        feature(line.clone(), json!({"class": "wall", "width": 2})),
        feature(line, Value::Null),
        feature(json!({"type": "Point", "coordinates": [1, 2]}), json!({"name": "gate"})),
        feature(Value::Null, json!({"name": "lost"}))]});
    let loaded = read(&text.to_string(), GeoJson).unwrap();
    let level = &loaded.level;
    assert_eq!(roles(level), [Floor, Floor, Floor, Obstacle]);
    assert_eq!(areas(level), [81.0, 0.5, 0.5, 18.0]);
    assert_eq!(level.polygons[0].properties["storeys"], Property::Int(2));
    assert_eq!(
        (level.routes.len(), level.points[0].name.as_str()),
        (1, "gate")
    );
    assert!(loaded.warnings[0].ends_with(r#"feature "lost" (number 6)"#));

    let options = ImportOptions::default().with_solid(["building"]);
    let level = read_with(&text.to_string(), GeoJson, &options)
        .unwrap()
        .level;
    assert_eq!(roles(&level), [Floor, Obstacle, Obstacle]);
}

#[test]
fn broken_geometry_is_refused_by_its_feature() {
    for (coordinates, words) in [
        (
            json!([[0, 0], [1, 0], [0, 1]]),
            "feature (number 1): its `coordinates`",
        ),
        (json!([[[0], [1, 0]]]), "two or three numbers"),
        (json!([[[0, "1"]]]), "line 1"),
    ] {
        let text = json!({"type": "Polygon", "coordinates": coordinates}).to_string();
        let error = read(&text, GeoJson).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
