//! Repair, boolean operations and offset, against a plain cut of the same outline.

use std::hint::black_box;
use std::slice::from_ref;

use bevy_triangulation::{Outline, TriangulationError, Vec2};

use crate::peers::{i_triangle, lyon};
use crate::{Row, Run, nanoseconds_a_point, ours, times};

pub fn with_a_crossing(outline: &Outline) -> Row {
    let [first, inner] = [1, outline.rings[0].len() / 8 + 1].map(|from| crossed(outline, from));
    let [repair, elsewhere, plain, checked, lyon] = times([
        ours(from_ref(&first), false),
        ours(from_ref(&inner), false),
        ours(from_ref(outline), false),
        i_triangle(from_ref(&first), true),
        lyon(from_ref(&first)),
    ]);
    vec![
        nanoseconds_a_point(repair, outline),
        ("÷ plain cut", repair / plain),
        ("÷ checked", repair / checked),
        ("÷ lyon", repair / lyon),
        ("elsewhere ÷ plain", elsewhere / plain),
    ]
}

/// Swaps the first two neighbours, from this index on, whose swap calls for repair.
fn crossed(outline: &Outline, from: usize) -> Outline {
    let needs_repair =
        |crossed: &Outline| crossed.triangulate().is_ok_and(|m| m.repaired().is_some());
    let swap = |index: usize| {
        let mut crossed = outline.clone();
        crossed.rings[0].swap(index - 1, index);
        crossed
    };
    let crossed = (from..outline.rings[0].len()).map(swap).find(needs_repair);
    crossed.expect("some two neighbours cross their edges when swapped")
}

/// The blasts have 24 sides, are a 25th of the outline's width across, and sit on eight of its
/// points. The offset shrinks by 0.4 of the outline's shortest tenth of edges.
pub fn operations(outline: &Outline) -> Row {
    const BLASTS: usize = 8;
    let radius = outline.bounds().map_or(0.0, |bounds| bounds.width()) / 50.0;
    let centres = (outline.points()).step_by(outline.point_count().div_ceil(BLASTS));
    let blasts: Vec<Outline> = centres
        .map(|centre| {
            let rim = |side: u8| Vec2::from_angle(f32::from(side) * 15_f32.to_radians());
            Outline::new((0..24).map(|side| centre + rim(side) * radius))
        })
        .collect();
    let edges = outline.rings.iter().flat_map(|ring| ring.windows(2));
    let mut lengths: Vec<f32> = edges.map(|ends| ends[0].distance(ends[1])).collect();
    lengths.retain(|&length| length > 0.0);
    lengths.sort_by(f32::total_cmp);
    let distance = -0.4 * lengths[lengths.len() / 10];

    let [carving, offset, union, plain] = times([
        Box::new(|| (blasts.iter()).for_each(|blast| keep(outline.difference(blast)))) as Run,
        Box::new(|| keep(outline.offset(distance))),
        Box::new(|| keep(Outline::union_of([outline, &blasts[0]]))),
        ours(from_ref(outline), false),
    ]);
    let difference = carving / blasts.len() as f64;
    vec![
        ("difference, µs", difference * 1e6),
        ("difference ÷ cut", difference / plain),
        ("offset ÷ cut", offset / plain),
        ("union_of ÷ cut", union / plain),
    ]
}

fn keep(result: Result<Outline, TriangulationError>) {
    black_box(result.expect("it is within the limits"));
}
