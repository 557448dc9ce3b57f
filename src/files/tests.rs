use std::fs;
use std::io::{self, Write};
use std::path::Path;

use bevy_math::{Vec2, vec2};

use super::{
    FileError, FileErrorKind, ImportOptions, Level, LevelFormat, LevelPoint, LevelPolygon,
    LoadedLevel, Picture, Role, disk,
};
use crate::navigation::NavMesh;
use crate::outline::Outline;
use crate::testing::{check, ring, square};

const SAMPLES: [&str; 7] = [
    "museum.level.ron",
    "dungeon.level.ron",
    "cave.level.ron",
    "comb.level.ron",
    "gallery.svg",
    "keep.tmx",
    "crypt.tmx",
];

fn sample(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("assets/levels")
        .join(name)
}

pub(super) fn read(text: &str, format: LevelFormat) -> Result<LoadedLevel, FileError> {
    Level::from_bytes(text.as_bytes(), format)
}

pub(super) fn read_with(
    text: &str,
    format: LevelFormat,
    options: &ImportOptions,
) -> Result<LoadedLevel, FileError> {
    Level::from_bytes_with(text.as_bytes(), format, options, |_| None)
}

pub(super) fn roles(level: &Level) -> Vec<Role> {
    level.polygons.iter().map(|polygon| polygon.role).collect()
}

pub(super) fn corners(polygon: &LevelPolygon) -> Vec<Vec2> {
    polygon.placed_outline().points().collect()
}

/// The shortest way from (4, -32) to (60, -32), to two decimals. Straight, it is 56 long.
pub(super) fn route_length(level: &Level) -> Option<f32> {
    let all = |role| {
        let polygons = level.polygons.iter().filter(|p| p.role == role);
        Outline::union_of(&Vec::from_iter(polygons.map(|p| p.placed_outline()))).unwrap()
    };
    let free = all(Role::Floor).difference(&all(Role::Obstacle)).unwrap();
    let mesh = NavMesh::new(&free.triangulate().unwrap());
    let path = mesh.path(vec2(4.0, -32.0), vec2(60.0, -32.0)).ok()?;
    Some((path.length() * 100.0).round() / 100.0)
}

/// The area of each polygon, as placed.
pub(super) fn areas(level: &Level) -> Vec<f32> {
    let outlines = level.polygons.iter().map(|p| p.placed_outline());
    outlines.map(|o| o.triangulate().unwrap().area()).collect()
}

/// Each polygon's least and greatest x and y, as placed.
pub(super) fn boxes(level: &Level) -> Vec<[f32; 4]> {
    let bounds = level
        .polygons
        .iter()
        .map(|p| p.placed_outline().bounds().unwrap());
    bounds
        .map(|b| [b.min.x, b.min.y, b.max.x, b.max.y])
        .collect()
}

#[track_caller]
pub(super) fn assert_refused(
    outcome: Result<LoadedLevel, FileError>,
    line: usize,
    words: &str,
) -> FileErrorKind {
    let error = outcome.unwrap_err();
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(error.position().map(|at| at.0), Some(line), "{error}");
    error.kind()
}

fn room() -> Level {
    Outline::new(square(0.0, 0.0, 4.0)).into()
}

#[test]
fn the_samples_load_cleanly_and_need_no_repair() {
    for name in SAMPLES {
        let LoadedLevel {
            level, warnings, ..
        } = Level::load(sample(name)).unwrap();
        assert_eq!(warnings, [""; 0], "{name}");
        assert_eq!(level.polygons[0].role, Role::Floor);
        for outline in level.polygons.iter().map(|p| p.placed_outline()) {
            let triangulation = outline.triangulate().unwrap();
            check(&outline, &triangulation);
            assert_eq!(triangulation.repaired(), None, "{name}");
        }
        let floor = level.polygons[0].placed_outline();
        let mut places = level
            .points
            .iter()
            .map(|p| &p.position)
            .chain(&level.guards);
        assert!(places.all(|&place| floor.contains(place)), "{name}");
    }
}

#[test]
fn files_as_people_save_them_read_as_clean_ones() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["comb.level.ron", "gallery.svg", "keep.tmx"] {
        let clean = Level::load(sample(name)).unwrap();
        let text = fs::read_to_string(sample(name))
            .unwrap()
            .replace("\r\n", "\n");
        let marked = format!("\u{feff}{text}");
        let wide = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            marked.clone().into_bytes(),
            format!("\n  {text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace("UTF-8", "UTF-16").into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(&text, u16::to_le_bytes),
            wide(&text, u16::to_be_bytes),
        ] {
            for file in [format!("地图 {}", name.to_uppercase()), "plain".to_owned()] {
                let path = folder.path().join(file);
                fs::write(&path, &bytes).unwrap();
                assert_eq!(Level::load(&path).unwrap(), clean);
            }
        }
    }
}

#[test]
fn a_legacy_encoding_is_read_only_if_declared() {
    for (label, name) in [
        ("ISO-8859-1", "café"),
        ("windows-1251", "зал"),
        ("Shift_JIS", "部屋"),
    ] {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        let body = format!("\n<svg><rect id='{name}' width='1' height='1'/></svg>");
        let load = |text: &str| Level::from_bytes(&encoding.encode(text).0, LevelFormat::Svg);
        let declared = load(&format!("<?xml version='1.0' encoding = '{label}'?>{body}"));
        assert_eq!(declared.unwrap().level.polygons[0].name, name);
        assert_refused(load(&body), 2, "not valid UTF-8");
    }
}

#[test]
fn a_damaged_sample_never_panics() {
    let mut rng = fastrand::Rng::with_seed(7);
    let scraps = [
        "1e39", "NaN", "-", "\"", "<", "0", "é", " ", "1e-45", "9e11", ")", "",
    ];
    for name in ["comb.level.ron", "gallery.svg", "keep.tmx", "crypt.tmx"] {
        let original = fs::read(sample(name)).unwrap();
        for _ in 0..400 {
            let mut bytes = original.clone();
            let start = rng.usize(..bytes.len() - 3);
            let scrap = rng.choice(scraps).unwrap();
            bytes.splice(start..start + rng.usize(..3), scrap.bytes());
            match Level::from_bytes(&bytes, LevelFormat::from_path(name).unwrap()) {
                Ok(loaded) => assert!(loaded.level.to_ron().is_ok()),
                Err(error) => assert_eq!(error.to_string().lines().count(), 1),
            }
        }
    }
}

#[test]
fn json_rings_are_an_outer_ring_and_holes() {
    let text = "[[[0,0],[4,0],[4,4.0],[0,4e0]], [[1,1],[2,1],[1,2]]]";
    let hole = ring(&[[1.0, 1.0], [2.0, 1.0], [1.0, 2.0]]);
    let expected = Outline::new(square(0.0, 0.0, 4.0)).with_hole(hole);
    assert_eq!(
        read(text, LevelFormat::Json).unwrap().level,
        expected.into()
    );
}

#[test]
fn broken_json_is_refused_with_its_place() {
    for (text, words) in [
        ("[[[0,0],\n[1]]]", "exactly two numbers"),
        ("[[[0,0],\n[1,2,3]]]", "exactly two numbers"),
        ("[[[0,0],\n[1e39,2]]]", "too large"),
        ("[[[0,0],\n[null,2]]]", "null"),
        ("[\n[0,0],[1,0],[0,1]]", "list of rings"),
        ("[[[0,0]]]\n[]", "trailing"),
    ] {
        assert_refused(read(text, LevelFormat::Json), 2, words);
    }
}

#[test]
fn an_error_names_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.json");
    let missing = Level::load(&path).unwrap_err();
    assert_eq!(missing.kind(), FileErrorKind::Io(io::ErrorKind::NotFound));
    assert_eq!(missing.path(), Some(path.as_path()));
    fs::write(&path, "[\n  x").unwrap();
    let message = Level::load(&path).unwrap_err().to_string();
    assert!(
        message.starts_with(&format!("{}:2:3: ", path.display())),
        "{message}"
    );
}

#[test]
fn a_level_past_a_limit_is_neither_loaded_nor_saved() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(Level::MAX_BYTES as u64 + 1).unwrap();
    assert_eq!(
        Level::load(file.path()).unwrap_err().kind(),
        FileErrorKind::TooLarge
    );
    let crowded = Level::from(Outline::new(vec![Vec2::ZERO; Level::MAX_POINTS + 1]));
    assert_eq!(
        crowded.to_ron().unwrap_err().kind(),
        FileErrorKind::TooLarge
    );
}

#[test]
fn a_failed_save_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.level.ron");
    room().save(&path).unwrap();

    let disk_full = disk::replace(&path, |file| {
        file.write_all(b"Level(")?;
        Err(io::ErrorKind::StorageFull.into())
    });
    assert_eq!(disk_full.unwrap_err().kind(), io::ErrorKind::StorageFull);
    let mut broken = room();
    broken.polygons[0].outline.rings[0][2].x = f32::NAN;
    let message = broken.save(&path).unwrap_err().to_string();
    assert!(message.contains("point 2 of ring 0"), "{message}");

    assert_eq!(Level::load(&path).unwrap().level, room());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn saving_never_overwrites_an_imported_format() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.svg", "a.TMX", "a.json", "a.ldtk", "a.png"] {
        let path = folder.path().join(name);
        fs::write(&path, "art").unwrap();
        assert_eq!(
            room().save(&path).unwrap_err().kind(),
            FileErrorKind::Unsupported
        );
        assert_eq!(fs::read(&path).unwrap(), b"art");
    }
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [real, link] = ["real.level.ron", "link.level.ron"].map(|name| folder.path().join(name));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    room().save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(Level::load(&real).unwrap().level, room());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn names_in_a_picture_stay_text() {
    let name = "</title><script>alert(\"&\")</script> 部屋";
    let mut level = room();
    level.polygons[0].name = name.to_owned();
    level.points = vec![LevelPoint::new(format!("{name}\0"), Vec2::ONE)];
    let text = Picture::of_level(&level).unwrap().to_string();
    let document = roxmltree::Document::parse(&text).unwrap();
    let text_of = |tag| document.descendants().find(|n| n.has_tag_name(tag))?.text();
    assert_eq!(text_of("title"), Some(name));
    assert_eq!(text_of("text"), Some(format!("{name}\u{fffd}").as_str()));
    assert_eq!(text_of("script"), None);
}

#[test]
fn a_picture_is_upright_and_fits_its_content_however_far_off() {
    let corners = [vec2(0.0, 0.0), vec2(4.0, 0.0), vec2(0.0, 2.0)];
    let level = Level::from(Outline::new(corners.map(|corner| corner + 1e7)));
    let mut picture = Picture::of_level(&level).unwrap();
    picture.add_guards([Vec2::NAN]);
    let drawn = read(&picture.to_string(), LevelFormat::Svg).unwrap().level;
    assert_eq!(boxes(&drawn)[0], [0.0, -560.0, 1060.0, 0.0]);
    let floor = &drawn.polygons[1].outline;
    assert_eq!(boxes(&drawn)[1], [30.0, -530.0, 1030.0, -30.0]);
    assert!(floor.contains(vec2(900.0, -520.0)) && !floor.contains(vec2(900.0, -40.0)));
}
