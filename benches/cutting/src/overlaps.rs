//! Long edges that nearly coincide, in growing numbers: one run each, for its time and memory.

use std::time::Instant;

use bevy_triangulation::{FillRule, Outline, TriangulationError, Vec2};
use harness::shapes;

use crate::print_row;

pub fn run() {
    let columns = ["points out", "ms", "peak MB"];
    print_row("work", "points", columns.map(String::from).into_iter());
    print_row("---", "---:", columns.map(|_| "---:".into()).into_iter());
    for stamps in [20, 200, 2000] {
        let wall = shapes::stamped_wall(stamps);
        measure("wall, union_of", 4 * stamps, || {
            count(Outline::union_of(&wall))
        });
        let rings = wall.iter().flat_map(|stamp| stamp.rings.clone());
        repair(
            "wall, even-odd",
            &Outline::from_rings(rings).with_fill_rule(FillRule::EvenOdd),
        );
        let joined = Outline::union_of(&wall).expect("it was joined before");
        measure("wall, offset", joined.point_count(), || {
            count(joined.offset(30.0))
        });
    }
    for (name, steps) in [("zigzag, 16 steps", 16.0), ("zigzag, 500 steps", 500.0)] {
        for points in [60, 200, 600, 1300, 10_000] {
            repair(name, &shapes::zigzag(points, steps));
        }
    }
    for copies in [10, 100, 400, 4000] {
        let pile = shapes::nudged_copies(copies);
        measure("copies, union_of", 4 * copies, || {
            count(Outline::union_of(&pile))
        });
        let rings = pile.iter().flat_map(|copy| copy.rings.clone());
        repair(
            "copies, even-odd",
            &Outline::from_rings(rings).with_fill_rule(FillRule::EvenOdd),
        );
    }
    for side in [30, 300] {
        let turn = Vec2::from_angle(0.5);
        let tile = |index: usize| {
            let corner = turn.rotate(Vec2::new((index % side) as f32, (index / side) as f32));
            Outline::new([Vec2::ZERO, turn, turn + turn.perp(), turn.perp()].map(|p| corner + p))
        };
        let tiles: Vec<Outline> = (0..side * side).map(tile).collect();
        measure("tiles, union_of", 4 * tiles.len(), || {
            count(Outline::union_of(&tiles))
        });
    }
}

fn count(result: Result<Outline, TriangulationError>) -> Option<usize> {
    result.ok().map(|outline| outline.point_count())
}

fn repair(name: &str, outline: &Outline) {
    measure(name, outline.point_count(), || {
        outline.triangulate().ok().map(|mesh| mesh.vertices().len())
    });
}

fn measure(name: &str, points: usize, work: impl Fn() -> Option<usize>) {
    let (start, mut points_out) = (Instant::now(), None);
    let peak = allocation_counter::measure(|| points_out = work()).bytes_max;
    let cells = [
        points_out.map_or("refused".into(), |points| points.to_string()),
        format!("{:.1}", start.elapsed().as_secs_f64() * 1e3),
        format!("{:.0}", peak as f64 / 1e6),
    ];
    print_row(name, &points.to_string(), cells.into_iter());
}
