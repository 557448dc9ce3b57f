use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use crate::files::tests::{assert_refused, read};
use crate::files::{
    FileErrorKind, Level, LevelFormat::Ron, LevelPoint, LevelPolygon, LevelTransform, Properties,
    Property, Role,
};
use crate::outline::{FillRule, Outline};
use crate::testing::FILL_RULES;

fn any_number(rng: &mut Rng) -> f32 {
    let special = [0.0, -0.0, 1.0, f32::MAX, f32::MIN, 1e-45, 7.038531e-26];
    Some(f32::from_bits(rng.u32(..)))
        .filter(|number| number.is_finite() && rng.u8(..4) > 0)
        .unwrap_or_else(|| rng.choice(special).unwrap())
}

fn any_point(rng: &mut Rng) -> Vec2 {
    vec2(any_number(rng), any_number(rng))
}

fn several<T, C: FromIterator<T>>(rng: &mut Rng, mut one: impl FnMut(&mut Rng) -> T) -> C {
    (0..rng.usize(..4)).map(|_| one(rng)).collect()
}

fn any_text(rng: &mut Rng) -> String {
    let awkward = ['"', '\\', '\n', '\r', '\0', '\'', '/', '\u{85}', '\u{feff}'];
    several(rng, |rng| match rng.bool() {
        true => rng.choice(awkward).unwrap(),
        false => rng.char(..),
    })
}

fn any_property(rng: &mut Rng, depth: u8) -> Property {
    match rng.u8(..if depth > 0 { 8 } else { 6 }) {
        0 => Property::Bool(rng.bool()),
        1 => Property::Int(rng.i64(..) >> rng.u8(..64)),
        2 => Property::Int(rng.choice([i64::MIN, i64::MAX]).unwrap()),
        3 => Property::Float(f64::from_bits(rng.u64(..))),
        4 => Property::Float(any_number(rng).into()),
        5 => Property::Text(any_text(rng)),
        6 => Property::List(several(rng, |rng| any_property(rng, depth - 1))),
        _ => Property::Map(any_properties(rng, depth - 1)),
    }
}

fn any_properties(rng: &mut Rng, depth: u8) -> Properties {
    several(rng, |rng| (any_text(rng), any_property(rng, depth)))
}

fn any_polygon(rng: &mut Rng) -> LevelPolygon {
    LevelPolygon {
        name: any_text(rng),
        outline: Outline {
            rings: several(rng, |rng| several(rng, any_point)),
            fill_rule: rng.choice(FILL_RULES).unwrap(),
        },
        transform: LevelTransform {
            translation: any_point(rng),
            degrees: any_number(rng),
            scale: any_point(rng),
        },
        color: rng.bool().then(|| rng.u32(..).to_be_bytes()),
        role: rng
            .choice([Role::Floor, Role::Obstacle, Role::Decoration])
            .unwrap(),
        class: any_text(rng),
        properties: any_properties(rng, 2),
        ..LevelPolygon::default()
    }
}

#[test]
fn save_then_load_is_the_identity() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..1500 {
        let level = Level {
            polygons: several(rng, any_polygon),
            guards: several(rng, any_point),
            points: several(rng, |rng| LevelPoint {
                name: any_text(rng),
                position: any_point(rng),
                class: any_text(rng),
                properties: any_properties(rng, 1),
            }),
            properties: any_properties(rng, 3),
            ..Level::default()
        };
        let text = level.to_ron().unwrap();
        let loaded = read(&text, Ron).unwrap_or_else(|error| panic!("{error}\n{text}"));
        // Unlike `==`, this tells -0.0 from 0.0.
        assert_eq!(format!("{:?}", loaded.level), format!("{level:?}"));
    }
}

#[test]
fn version_1_opens_and_is_written_back_the_same() {
    let file = include_str!("version-1.level.ron");
    let named = |name: &str, value| Properties::from([(name.to_owned(), value)]);
    let all = vec![
        Property::Bool(true),
        Property::Int(-3),
        Property::Float(0.1),
        Property::Map(named("key", Property::Text("red".into()))),
    ];
    let hall = LevelPolygon {
        name: "hall".into(),
        outline: Outline::new([Vec2::ZERO, vec2(1e30, 0.0), vec2(0.0, 1e-45)])
            .with_fill_rule(FillRule::EvenOdd),
        transform: LevelTransform {
            translation: vec2(5.0, -0.1),
            degrees: 90.0,
            scale: vec2(2.0, -1.0),
        },
        color: Some([0x10, 0x20, 0x30, 0x80]),
        role: Role::Obstacle,
        class: "stone".into(),
        properties: named("all", Property::List(all)),
        ..LevelPolygon::default()
    };
    let expected = Level {
        polygons: vec![hall, LevelPolygon::default()],
        guards: vec![vec2(1.5, 2.0)],
        points: vec![LevelPoint {
            class: "spawn".into(),
            ..LevelPoint::new("start", vec2(3.0, 4.0))
        }],
        properties: named("title", Property::Text("Зал \"1\"".into())),
        ..Level::default()
    };
    assert_eq!(read(file, Ron).unwrap().level, expected);
    let written = expected.to_ron().unwrap();
    assert!(written.lines().eq(file.lines().skip(1)), "{written}");
}

#[test]
fn version_2_opens_and_is_written_back_the_same() {
    let file = include_str!("version-2.level.ron").replace("\r\n", "\n");
    let level = read(&file, Ron).unwrap().level;
    assert_eq!(level.polygons[0].blocks, crate::live::Blocks::Both);
    assert_eq!((level.polygons[0].cost, level.polygons[1].cost), (1.0, 2.5));
    assert_eq!(level.polygons[1].role, Role::Area);
    assert_eq!(level.guard_view(0), Default::default());
    assert_eq!(level.guard_view(1).cone_degrees, Some(60.0));
    assert_eq!(level.routes[0].points, [vec2(0.0, 0.0), vec2(4.0, 5.0)]);
    let links = level.links.iter().map(|l| (l.two_way, l.cost, l.enabled));
    assert!(links.eq([(true, None, true), (false, Some(0.0), false)]));
    assert_eq!(level.to_ron().unwrap(), file.split_once('\n').unwrap().1);

    let mut fewer = level.clone();
    fewer.remove_guard(0);
    assert_eq!(fewer.guard_view(0), level.guard_view(1));
    for (from, to, words) in [
        ("version: 2", "version: 1", "need `version: 2`"),
        ("cost: 2.5", "cost: 0", "above 0"),
        ("cost: 0.0", "cost: -1", "0 or more"),
        ("1: (", "2: (", "guard 2"),
        ("60.0", "361", "360"),
    ] {
        let error = read(&file.replace(from, to), Ron).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_typed_file_needs_only_a_version_and_rings() {
    let text = "(polygons: [(rings: [[(0, 0), (2, 0), /* top */ (0, .5)]])], version: 1)";
    let expected = Outline::new([Vec2::ZERO, vec2(2.0, 0.0), vec2(0.0, 0.5)]);
    assert_eq!(read(text, Ron).unwrap().level, expected.into());
}

#[test]
fn a_newer_version_is_refused_by_name_whatever_it_holds() {
    for text in [
        "(version: 3)",
        "Level(lights: [Spot(at: (1, 2))], version: 3)",
    ] {
        let error = read(text, Ron).unwrap_err();
        assert_eq!(error.kind(), FileErrorKind::Unsupported);
        assert!(error.to_string().contains("version 3"), "{error}");
    }
}

#[test]
fn what_is_unknown_or_broken_is_refused_with_its_line() {
    for (rest, words) in [
        ("lights: []", "lights"),
        ("polygons: [(rings: [], colour: \"#fff\")]", "colour"),
        ("polygons: [(rings: [], color: \"red\")]", "#rrggbb"),
        ("polygons: [(rings: [], role: Lava)]", "Lava"),
        ("polygons: [(name: \"a\")]", "rings"),
        ("points: [(position: (0, 0), z: 1)]", "`z`"),
        ("guards: [(1e39, 0)]", "not finite"),
        ("guards: [(NaN, 0)]", "not finite"),
        ("guards: [], guards: []", "guards"),
        ("properties: {\"a\": 1, \"a\": 2}", "twice"),
        ("properties: {\"a\": Red}", "text in quotes"),
    ] {
        assert_refused(read(&format!("Level(version: 1,\n{rest})"), Ron), 2, words);
    }
    assert_refused(read("(polygons: [])", Ron), 1, "version");
}

#[test]
fn properties_nest_to_a_limit_in_loading_and_saving() {
    let nested = |depth| {
        let value = "{\"a\": ".repeat(depth) + "1" + &"}".repeat(depth);
        let text = format!("(version: 1, polygons: [(rings: [], properties: {{\"a\": {value}}})])");
        read(&text, Ron)
    };
    let mut deepest = nested(16).unwrap().level;
    assert!(deepest.to_ron().is_ok());
    assert_eq!(nested(17).unwrap_err().kind(), FileErrorKind::TooLarge);
    assert!(nested(100_000).is_err());
    let deeper = Property::Map(deepest.polygons[0].properties.clone());
    deepest.properties.insert("a".into(), deeper);
    assert_eq!(
        deepest.to_ron().unwrap_err().kind(),
        FileErrorKind::TooLarge
    );
}

#[test]
fn what_the_editor_keeps_is_written_back_the_same_and_needs_version_2() {
    let file = include_str!("version-2-editor.level.ron");
    assert_eq!(read(file, Ron).unwrap().level.to_ron().unwrap(), file);
    for field in [
        "delaunay: true",
        r#"algorithm: "monotone""#,
        "tags: (locked: true)",
    ] {
        let text = format!("Level(version: 1, polygons: [({field}, rings: [])])");
        assert!(
            read(&text, Ron)
                .unwrap_err()
                .to_string()
                .contains("need `version: 2`")
        );
    }
}
