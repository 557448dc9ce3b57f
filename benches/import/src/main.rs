//! Imports generated Tiled maps of 100,000 to 10,000,000 cells, and prints a table.
//!
//!     cargo run --release --manifest-path benches/import/Cargo.toml
//!
//! The peer is the `tiled` crate, which only parses the same text and makes no outlines.

use std::error::Error;
use std::hint::black_box;
use std::io::{self, Cursor};
use std::path::Path;
use std::time::Instant;

use bevy_triangulation::files::{Level, LevelFormat};

/// Tile 1 is whole, 2 is a slope, 3 a half, and 4 overhangs its cell.
const TILESET: &str = r#"<tileset firstgid="1" name="t" tilewidth="16" tileheight="16" tilecount="4" columns="4">
<image source="t.png" width="64" height="16"/>
<tile id="1"><objectgroup><object id="1" x="0" y="0"><polygon points="0,0 16,16 0,16"/></object></objectgroup></tile>
<tile id="2"><objectgroup><object id="1" x="0" y="8" width="16" height="8"/></objectgroup></tile>
<tile id="3"><objectgroup><object id="1" x="-2" y="3" width="20" height="10"/></objectgroup></tile></tileset>"#;

/// A tile for a cell, given a random number below 100.
type Pattern = fn(u32, u32, u32) -> u32;

fn room_wall(x: u32, y: u32) -> bool {
    (x % 12 < 2 && y % 12 != 6) || (y % 12 < 2 && x % 12 != 6)
}

const PATTERNS: [(&str, Pattern); 4] = [
    ("Rooms", |x, y, _| u32::from(room_wall(x, y))),
    ("Noise, half solid", |_, _, dice| u32::from(dice < 50)),
    ("Noise of slopes and halves", |_, _, dice| {
        if dice < 45 { 1 + dice % 3 } else { 0 }
    }),
    ("Rooms, with 2% overhanging", |x, y, dice| {
        if dice < 2 { 4 } else { room_wall(x, y).into() }
    }),
];

fn map(side: u32, pattern: Pattern) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let cells = (0..side * side).map(|i| pattern(i % side, i / side, rng.u32(..100)));
    let csv: String = cells
        .flat_map(|tile| [char::from(b'0' + tile as u8), ','])
        .collect();
    let (csv, size) = (
        csv.trim_end_matches(','),
        format!(r#"width="{side}" height="{side}""#),
    );
    format!(
        r#"<map version="1.10" orientation="orthogonal" {size} tilewidth="16" tileheight="16">{TILESET}
        <layer id="1" name="Walls" {size}><data encoding="csv">{csv}</data></layer></map>"#
    )
}

/// The least milliseconds of three runs.
fn time<T>(run: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..3).map(once).fold(f64::MAX, f64::min)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Map | Cells | Points | Import, ms | Times the last | Times `tiled`'s parsing |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (index, (name, pattern)) in PATTERNS.into_iter().enumerate() {
        // The others would have more points at the largest size than a level may.
        let sides = &[316, 1000, 3162][..if index == 0 { 3 } else { 2 }];
        let mut last = None;
        for &side in sides {
            let text = map(side, pattern);
            let import = || Level::from_bytes(text.as_bytes(), LevelFormat::Tmx);
            let open = |_: &Path| io::Result::Ok(Cursor::new(text.as_bytes()));
            let parse = || tiled::Loader::with_reader(open).load_tmx_map("a.tmx");
            parse()?;
            let points = import()?.level.polygons[1].outline.point_count();
            let (ours, theirs) = (time(import), time(parse));
            let growth = last.replace(ours).map(|last| format!("{:.1}", ours / last));
            let (growth, ratio) = (growth.unwrap_or_default(), ours / theirs);
            println!("| {name} | {side}² | {points} | {ours:.0} | {growth} | {ratio:.1} |");
        }
    }
    Ok(())
}
