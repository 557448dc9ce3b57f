//! Tile layers and tile objects, in every encoding and orientation.

use std::io::Write;

use base64::Engine;
use bevy_math::{Vec2, vec2};
use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};

use super::{BOX, TRIANGLE_TILES, map, map_text, tile_layer};
use crate::files::tests::{areas, assert_refused, boxes, corners, read, route_length};
use crate::files::{FileErrorKind, Level, LevelFormat::Tmx};
use crate::testing::check;

fn oriented(attributes: &str, body: &str) -> Level {
    let text = map_text(body).replace(r#"orientation="orthogonal""#, attributes);
    read(&text, Tmx).unwrap().level
}

fn packed(compression: &str, cells: &[u32]) -> String {
    let bytes: Vec<u8> = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
    let mut out = Vec::new();
    match compression {
        "zlib" => ZlibEncoder::new(&mut out, Compression::fast())
            .write_all(&bytes)
            .unwrap(),
        "gzip" => GzEncoder::new(&mut out, Compression::fast())
            .write_all(&bytes)
            .unwrap(),
        "zstd" => {
            let level = ruzstd::encoding::CompressionLevel::Fastest;
            out = ruzstd::encoding::compress_to_vec(&bytes[..], level);
        }
        _ => out = bytes,
    }
    let text = base64::engine::general_purpose::STANDARD.encode(out);
    format!("<data encoding='base64' compression='{compression}'>\n {text}\n</data>")
}

fn walls(data: &str) -> String {
    format!("<layer name='Collision' width='4' height='6'>{data}</layer>")
}

#[test]
fn every_encoding_gives_the_same_merged_wall() {
    let cells: Vec<u32> = (0..24).map(|i| u32::from(i >= 8 && i % 4 >= 2)).collect();
    let tiles: String = cells
        .iter()
        .map(|gid| format!("<tile gid='{gid}'/>"))
        .collect();
    let chunk = |y| format!("<chunk x='2' y='{y}' width='2' height='2'>1,1,\n1,1</chunk>");
    let forms = ["", "zlib", "gzip", "zstd"].map(|compression| packed(compression, &cells));
    for data in forms.into_iter().chain([
        format!("<data>{tiles}</data>"),
        format!(
            "<data encoding='csv'>{}</data>",
            format!("{cells:?}").trim_matches(['[', ']'])
        ),
        format!("<data encoding='csv'>{}{}</data>", chunk(2), chunk(4)),
    ]) {
        let level = map(&walls(&data)).unwrap().level;
        assert_eq!(boxes(&level)[1..], [[16.0, -48.0, 32.0, -16.0]], "{data}");
        assert_eq!(level.polygons[1].outline.point_count(), 4);
        assert_eq!(route_length(&level), Some(68.25));
    }
}

#[test]
fn broken_and_oversized_layers_are_refused_with_their_line() {
    for (data, words) in [
        ("<data encoding='csv'>1,2</data>".to_owned(), "has 2 cells"),
        (
            "<data encoding='csv'>1,x</data>".to_owned(),
            "cell 1 is \"x\"",
        ),
        ("<data encoding='base64'>????</data>".to_owned(), "base64"),
        (packed("", &[1; 24]).replace("''", "'gzip'"), "gzip"),
        (packed("zlib", &[0; 1 << 20]), "more than its 24 cells"),
    ] {
        assert_refused(map(&walls(&data)), 2, words);
    }
    let vast = walls(&packed("zlib", &[1])).replace("'4'", "'4000000000'");
    assert_eq!(
        assert_refused(map(&vast), 2, "cells"),
        FileErrorKind::TooLarge
    );
}

#[test]
fn a_tiles_shapes_follow_its_flips() {
    for (flips, right_angle) in (0..8).zip([
        [0, 8],
        [8, 0],
        [0, 0],
        [8, 8],
        [8, 8],
        [0, 0],
        [8, 0],
        [0, 8],
    ]) {
        let gid = (flips << 29 | 1u32).to_string();
        let level = map(&(TRIANGLE_TILES.to_owned() + &tile_layer("Art", 1, &gid)))
            .unwrap()
            .level;
        let [x, y] = right_angle.map(|c| c as f32);
        let expected = [vec2(x, -y), vec2(8.0 - x, -y), vec2(x, y - 8.0)];
        let found = corners(&level.polygons[1]);
        assert!(
            found.len() == 3 && expected.iter().all(|p| found.contains(p)),
            "{flips}"
        );
    }
}

#[test]
fn a_large_tile_stands_on_its_cell_and_takes_its_offsets() {
    let tileset = r#"<tileset firstgid="1" tilewidth="8" tileheight="24"><tileoffset x="1" y="2"/>
        <tile id="0"><objectgroup><object width="8" height="24"/></objectgroup></tile></tileset>"#;
    let turned = (1u32 << 29 | 1).to_string();
    for (cells, expected) in [
        ("1,1", [101.0, -10.0, 117.0, 14.0]),
        (&format!("{turned},{turned}"), [101.0, -10.0, 133.0, -2.0]),
    ] {
        let body = format!(
            "{tileset}<group offsetx='100'>{}</group>",
            tile_layer("", 2, cells)
        );
        let level = map(&body).unwrap().level;
        assert_eq!(boxes(&level)[1], expected);
        assert_eq!(level.polygons[1].outline.point_count(), 4);
    }
}

#[test]
fn any_mix_of_shaped_tiles_merges_into_what_they_fill() {
    let tileset = r#"<tileset firstgid="1" tilewidth="8" tileheight="8">
        <tile id="0"><objectgroup><object><polygon points="0,0 8,8 0,8"/></object></objectgroup></tile>
        <tile id="1"><objectgroup><object x="0.1" width="7.95" height="3"/></objectgroup></tile>
        <tile id="2"><objectgroup><object width="8" height="5"/><object y="3" width="8" height="5"/></objectgroup></tile></tileset>"#;
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let cells: Vec<u32> = (0..36).map(|_| rng.u32(..5) | rng.u32(..8) << 29).collect();
        let area: f32 = (cells
            .iter()
            .map(|gid| [0.0, 32.0, 24.0, 64.0, 64.0][*gid as usize & 7]))
        .sum();
        let layer = tile_layer("Walls", 6, format!("{cells:?}").trim_matches(['[', ']']));
        let level = map(&(tileset.to_owned() + &layer)).unwrap().level;
        let outline = &level.polygons[1].outline;
        let mesh = outline.triangulate().unwrap();
        check(outline, &mesh);
        assert_eq!((mesh.area(), mesh.repaired()), (area, None));
        // A seam would have the filled side on both hands.
        for (a, b) in outline
            .rings
            .iter()
            .flat_map(|ring| crate::outline::ring_edges(ring))
        {
            assert!(!outline.contains(a.lerp(b, 0.37) - (b - a).normalize().perp() / 64.0));
        }
    }
}

#[test]
fn a_tile_object_is_scaled_turned_and_aligned() {
    let object = r#"<objectgroup><object gid="1" x="16" y="16" width="32" height="32" rotation="90"/></objectgroup>"#;
    let level = map(&(TRIANGLE_TILES.to_owned() + object)).unwrap().level;
    let expected = [vec2(48.0, -16.0), vec2(16.0, -48.0), vec2(16.0, -16.0)];
    assert_eq!(corners(&level.polygons[1]), expected);

    let centred = TRIANGLE_TILES.replace("firstgid", "objectalignment='center' firstgid");
    assert_eq!(
        boxes(&map(&(centred + object)).unwrap().level)[1],
        [0.0, -32.0, 32.0, 0.0]
    );
}

#[test]
fn an_isometric_map_is_the_diamond_that_tiled_draws() {
    let floor = "<objectgroup name='Floor'><object width='72' height='72'/></objectgroup>";
    let diamond = [[36.0, 0.0], [0.0, -36.0], [36.0, -72.0], [72.0, -36.0]].map(Vec2::from);
    for body in [floor, ""] {
        let level = oriented(
            "orientation='isometric'",
            &(body.to_owned() + &tile_layer("Walls", 2, "1,1")),
        );
        assert_eq!(corners(&level.polygons[0]), diamond);
        assert_eq!(boxes(&level)[1], [32.0, -12.0, 44.0, 0.0]);
        assert_eq!(level.polygons[1].outline.point_count(), 4);
    }
}

#[test]
fn staggered_and_hexagonal_cells_tile_the_floor() {
    for (kind, cell_area) in [("staggered", 32.0), ("hexagonal", 48.0)] {
        for (axis, index, expected) in [
            ("y", "odd", [0.0, -8.0, 8.0, 0.0]),
            ("y", "even", [4.0, -8.0, 12.0, 0.0]),
            ("x", "odd", [0.0, -8.0, 8.0, 0.0]),
            ("x", "even", [0.0, -12.0, 8.0, -4.0]),
        ] {
            let attributes = format!(
                "orientation='{kind}' hexsidelength='4' staggeraxis='{axis}' staggerindex='{index}'"
            );
            let level = oriented(&attributes, &tile_layer("Walls", 1, "1"));
            assert_eq!(areas(&level), [81.0 * cell_area, cell_area]);
            assert_eq!(level.polygons[0].outline.rings.len(), 1);
            assert_eq!(boxes(&level)[1], expected);
            let level = oriented(&attributes, &format!("<objectgroup>{BOX}</objectgroup>"));
            assert_eq!(boxes(&level), [[0.0, -2.0, 4.0, 0.0]]);
        }
    }
}

#[test]
fn an_infinite_map_ends_where_its_tiles_do() {
    let chunk = |x| format!("<chunk x='{x}' y='-2' width='2' height='1'>0,1</chunk>");
    let data = format!(
        "<data encoding='csv'>{}{}</data>",
        chunk(-100_000),
        chunk(100_000)
    );
    let level = oriented("infinite='1'", &walls(&data));
    assert_eq!(boxes(&level), [[-799_992.0, 8.0, 800_016.0, 16.0]; 2]);
    assert_eq!(areas(&level)[1], 128.0);
}
