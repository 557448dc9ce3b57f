//! Races the cutter against other triangulators, all reusing their buffers.
//!
//!     cutting [--large | --delaunay | --repair | --operations | --growth] [FOLDER | FILE]...
//!     cutting --overlaps | --stream
//!
//! Without paths it generates its own shapes. `--large` leaves out the peers that go quadratic,
//! `--delaunay` races cutting and flips against spade, `--repair` gives each outline a crossing,
//! `--operations` carves, joins and shrinks it, and `--growth` races ours against itself on the
//! next smaller outline whose name starts alike, and measures its memory. `--overlaps` times long
//! edges that nearly coincide. `--stream` installs real shapes with npm, and cuts 10,000 small ones.

mod changes;
mod overlaps;
mod peers;
mod stream;

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::slice::from_ref;

use bevy_triangulation::{DualTree, Outline, Triangulation, TriangulationOptions, Triangulator};
use harness::{mean, race, read_outline, shapes};
use peers::{earcut, i_triangle, lyon, spade};

type Run<'a> = Box<dyn FnMut() + 'a>;
/// One outline's figures, by column.
type Row = Vec<(&'static str, f64)>;

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, paths): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .partition(|arg| arg.starts_with("--"));
    let measure: fn(&Outline) -> Row = match flags.join(" ").as_str() {
        "" => against_all,
        "--large" => against_i_triangle,
        "--delaunay" => against_spade,
        "--repair" => changes::with_a_crossing,
        "--operations" => changes::operations,
        "--overlaps" => {
            overlaps::run();
            return Ok(());
        }
        "--stream" => return stream::run(),
        "--growth" => return growth(&outlines(&paths)?),
        other => return Err(format!("unknown option {other}").into()),
    };

    let mut rows: Vec<Row> = Vec::new();
    for (name, outline) in outlines(&paths)? {
        if let Some(defect) = outline.triangulate()?.repaired() {
            eprintln!("{name} is left out, as it needs repair: {defect}");
            continue;
        }
        add_row(&mut rows, &name, outline.point_count(), measure(&outline));
    }
    let means = (0..rows.first().map_or(0, Vec::len)).map(|column| {
        let cells: Vec<f64> = rows.iter().map(|row| row[column].1).collect();
        format!("{:.2}", mean(&cells))
    });
    print_row("geometric mean", "", means);
    Ok(())
}

fn add_row(rows: &mut Vec<Row>, name: &str, points: usize, row: Row) {
    if rows.is_empty() {
        print_row("outline", "points", row.iter().map(|cell| cell.0.into()));
        print_row("---", "---:", row.iter().map(|_| "---:".into()));
    }
    let cells = row.iter().map(|cell| format!("{:.2}", cell.1));
    print_row(name, &points.to_string(), cells);
    rows.push(row);
}

fn print_row(name: &str, points: &str, cells: impl Iterator<Item = String>) {
    let cells: Vec<String> = cells.map(|cell| format!("{cell:>12}")).collect();
    println!("| {name:16} | {points:>7} | {} |", cells.join(" | "));
}

fn outlines(paths: &[String]) -> Result<Vec<(String, Outline)>, Box<dyn Error>> {
    let mut found: Vec<(String, Outline)> = Vec::new();
    for path in paths.iter().map(PathBuf::from) {
        let mut files: Vec<PathBuf> = match path.read_dir() {
            Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
            Err(_) => vec![path],
        };
        files.sort();
        for file in files
            .iter()
            .filter(|f| f.extension() == Some("json".as_ref()))
        {
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            found.push((name.into_owned(), read_outline(file)?));
        }
    }
    if paths.is_empty() {
        for points in [20, 200, 10_000] {
            found.extend(shapes::ALL.map(|(name, shape)| (name.into(), shape(points))));
        }
    }
    found.sort_by_key(|(_, outline)| outline.point_count());
    Ok(found)
}

fn nanoseconds_a_point(seconds: f64, outline: &Outline) -> (&'static str, f64) {
    ("ns a point", seconds * 1e9 / outline.point_count() as f64)
}

fn against_all(outline: &Outline) -> Row {
    let [ours, earcut, unchecked, checked, lyon, dual] = times([
        ours(from_ref(outline), false),
        earcut(from_ref(outline)),
        i_triangle(from_ref(outline), false),
        i_triangle(from_ref(outline), true),
        lyon(from_ref(outline)),
        dual(outline),
    ]);
    vec![
        nanoseconds_a_point(ours, outline),
        ("÷ earcut", ours / earcut),
        ("÷ unchecked", ours / unchecked),
        ("÷ checked", ours / checked),
        ("÷ lyon", ours / lyon),
        (
            "÷ fastest",
            ours / earcut.min(unchecked).min(checked).min(lyon),
        ),
        ("dual ÷ ours", dual / ours),
    ]
}

fn against_i_triangle(outline: &Outline) -> Row {
    let [ours, unchecked, dual] = times([
        ours(from_ref(outline), false),
        i_triangle(from_ref(outline), false),
        dual(outline),
    ]);
    vec![
        nanoseconds_a_point(ours, outline),
        ("÷ unchecked", ours / unchecked),
        ("dual ÷ ours", dual / ours),
    ]
}

fn against_spade(outline: &Outline) -> Row {
    let [ours, spade] = times([ours(from_ref(outline), true), spade(outline)]);
    vec![
        nanoseconds_a_point(ours, outline),
        ("÷ spade", ours / spade),
    ]
}

fn growth(outlines: &[(String, Outline)]) -> Result<(), Box<dyn Error>> {
    let mut rows: Vec<Row> = Vec::new();
    for (index, (name, outline)) in outlines.iter().enumerate() {
        let alike =
            |other: &&(String, Outline)| other.0.split('-').next() == name.split('-').next();
        let Some((_, smaller)) = outlines[..index].iter().rfind(alike) else {
            continue;
        };
        outline.triangulate()?;
        let [large, small] = times([
            ours(from_ref(outline), false),
            ours(from_ref(smaller), false),
        ]);
        let peak = allocation_counter::measure(|| ours(from_ref(outline), false)()).bytes_max;
        let row = vec![
            nanoseconds_a_point(large, outline),
            ("÷ smaller", large / small),
            ("peak B a point", peak as f64 / outline.point_count() as f64),
        ];
        add_row(&mut rows, name, outline.point_count(), row);
    }
    Ok(())
}

fn times<const N: usize>(mut runs: [Run; N]) -> [f64; N] {
    let seconds = race(&mut runs.each_mut().map(|run| run as &mut dyn FnMut()));
    std::array::from_fn(|index| seconds[index])
}

fn ours(outlines: &[Outline], delaunay: bool) -> Run<'_> {
    let options = TriangulationOptions::default().with_delaunay(delaunay);
    let (mut triangulator, mut result) = (Triangulator::new(options), Triangulation::default());
    Box::new(move || {
        for outline in outlines {
            let outcome = triangulator.triangulate_into(black_box(outline), &mut result);
            outcome.expect("it was cut before");
            black_box(&result);
        }
    })
}

fn dual(outline: &Outline) -> Run<'_> {
    let mesh = outline.triangulate().expect("it was cut before");
    let mut dual = DualTree::default();
    Box::new(move || black_box(&mut dual).rebuild(black_box(&mesh)))
}
