//! Checks repair, boolean operations and offsets: the answer, its size, and the work it took. The
//! fuzz target uses this file too.

use std::collections::BTreeSet;

use bevy_math::DVec2;

use super::builders::Choices;
use super::check::{
    clearance, distance_to_edge, edges, fills, find_fault, key, step, strictly_on, turn,
};
use crate::{FillRule, Outline, TriangulationError};

/// The most steps of work for each point and true crossing of the input.
const STEPS_EACH: usize = 40;

type Outcome = Result<Outline, TriangulationError>;

/// Panics unless every way to combine the pieces is right, small and quick.
pub(crate) fn check_overlays(pieces: &[Outline], choices: &mut Choices) {
    let rules = [
        FillRule::OuterLessHoles,
        FillRule::EvenOdd,
        FillRule::NonZero,
    ];
    check_repair(&together(pieces).with_fill_rule(choices.pick(&rules)));
    let any = |p| pieces.iter().any(|piece| fills(piece, p));
    let whole = check_operation(pieces, || Outline::union_of(pieces), any);

    let (first, rest) = pieces.split_at(choices.count(1, pieces.len()));
    let pair = [first, rest].map(|part| together(part).with_fill_rule(choices.pick(&rules)));
    check_pair(&pair, choices.count(0, 3));
    let mut ground = pieces[0].clone();
    for piece in pieces.iter().skip(1).take(4) {
        ground = check_pair(&[ground, piece.clone()], choices.count(0, 1));
    }

    let size = whole
        .bounds()
        .map_or(0.0, |bounds| bounds.size().max_element());
    check_offset(
        &whole,
        size * choices.pick(&[0.01, -0.01, 0.3, -0.1, 1e-6, -1e-6]),
    );
}

fn together(pieces: &[Outline]) -> Outline {
    Outline::from_rings(pieces.iter().flat_map(|piece| piece.rings.clone()))
}

fn all_edges(outline: &Outline) -> Vec<[DVec2; 2]> {
    outline.rings.iter().flat_map(|ring| edges(ring)).collect()
}

/// The points, the pairs of edges that cross, and the points on edges, by testing every pair.
fn true_size(input: &Outline) -> usize {
    let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        let (p, q) = (turn(a, b, c), turn(a, b, d));
        p.min(q) < 0.0 && p.max(q) > 0.0
    };
    let all = all_edges(input);
    let mut size = all.len();
    for (index, &edge) in all.iter().enumerate() {
        for &other in &all[..index] {
            size += usize::from(parts(edge, other) && parts(other, edge));
            size += usize::from(strictly_on(edge, other[0]));
            size += usize::from(strictly_on(other, edge[0]));
        }
    }
    size
}

/// Runs `work`, which must take few steps for an input of this size.
fn counted<T>(
    input: &Outline,
    size: usize,
    work: impl FnOnce() -> Result<T, TriangulationError>,
) -> T {
    Outline::take_overlay_steps();
    let result = work().unwrap_or_else(|error| panic!("{error}\n{input:?}"));
    let steps = Outline::take_overlay_steps();
    assert!(
        steps <= STEPS_EACH * size,
        "{steps} steps for a size of {size}\n{input:?}"
    );
    result
}

pub(crate) fn check_repair(outline: &Outline) {
    let size = true_size(outline);
    let mesh = counted(outline, size, || outline.triangulate());
    let points = mesh.vertices().len();
    assert!(
        points <= size,
        "{points} points for a size of {size}\n{outline:?}"
    );
    if let Err(fault) = find_fault(outline, &mesh) {
        panic!("{fault}\n{outline:?}");
    }
}

/// Checks one of the four ways to combine two outlines, and returns its result.
pub(crate) fn check_pair(pair @ [a, b]: &[Outline; 2], way: usize) -> Outline {
    match way {
        0 => check_operation(pair, || a.difference(b), |p| fills(a, p) && !fills(b, p)),
        1 => check_operation(pair, || a.union(b), |p| fills(a, p) || fills(b, p)),
        2 => check_operation(pair, || b.difference(a), |p| fills(b, p) && !fills(a, p)),
        _ => check_operation(pair, || a.intersection(b), |p| fills(a, p) && fills(b, p)),
    }
}

fn check_operation(
    operands: &[Outline],
    operation: impl Fn() -> Outcome,
    is_filled: impl Fn(DVec2) -> bool,
) -> Outline {
    let input = together(operands);
    let (size, slack) = (true_size(&input), 2.0 * step(&input));
    let result = counted(&input, size, operation);
    let fail = |fault: String| panic!("{fault}\n{operands:?}\ngave {result:?}");
    let points: BTreeSet<_> = result.points().map(|p| key(p.as_dvec2())).collect();
    // A point is listed once for each wall that passes through it.
    if points.len() > size || result.point_count() > 3 * size {
        fail(format!(
            "{} points for a size of {size}",
            result.point_count()
        ));
    }
    for probe in probes(&input, 1.01 * slack).chain(checked_middles(&result)) {
        if fills(&result, probe) != is_filled(probe) && clearance(&input, probe) > slack {
            fail(format!("{probe} is wrong"));
        }
    }
    let all = all_edges(&input);
    for point in input.points().map(|point| point.as_dvec2()) {
        let is_clear = |edge: &[DVec2; 2]| {
            edge.contains(&point) || distance_to_edge(*edge, point) > 4.0 * slack
        };
        if !points.contains(&key(point))
            && clearance(&result, point) <= slack
            && all.iter().all(is_clear)
        {
            fail(format!("{point} was moved or dropped"));
        }
    }
    result
}

/// `outline` must need no repair.
pub(crate) fn check_offset(outline: &Outline, distance: f32) {
    // A corner becomes up to eight points, and the raw curve has crossings of its own.
    let count = outline.point_count();
    let result = counted(outline, count * (8 + count / 4), || {
        outline.offset(distance)
    });
    let context = || format!("{outline:?}\nby {distance} gave {result:?}");
    assert!(
        result.point_count() <= 12 * count,
        "too many points\n{}",
        context()
    );
    let (length, slack) = (
        f64::from(distance.abs()),
        2.0 * step(outline).max(step(&result)),
    );
    let near = [
        0.5 * length,
        length - 1.1 * slack,
        1.022 * length + 1.1 * slack,
    ];
    let probes = near.into_iter().flat_map(|aside| probes(outline, aside));
    for probe in probes.chain(checked_middles(&result)) {
        let expected = match clearance(outline, probe) {
            gap if gap < length - slack => distance > 0.0,
            gap if gap > 1.021 * length + slack => fills(outline, probe),
            _ => continue,
        };
        assert!(
            fills(&result, probe) == expected,
            "{probe} is wrong\n{}",
            context()
        );
    }
    for point in result.points() {
        let gap = clearance(outline, point.as_dvec2());
        assert!(gap >= length - slack, "{point} is too close\n{}", context());
    }
}

/// Up to 200 points at this distance to either side of the edges.
fn probes(outline: &Outline, aside: f64) -> impl Iterator<Item = DVec2> + use<> {
    let all = all_edges(outline);
    let stride = all.len() / 50 + 1;
    all.into_iter().step_by(stride).flat_map(move |[a, b]| {
        let out = (b - a).perp().normalize_or_zero() * aside;
        [0.13, 0.71]
            .into_iter()
            .flat_map(move |along| [out, -out].map(|out| a.lerp(b, along) + out))
    })
}

/// The middles of up to 100 triangles of a result, once it is found to need no repair.
fn checked_middles(result: &Outline) -> Vec<DVec2> {
    let mesh = result.triangulate().expect("a result is within the limits");
    assert_eq!(mesh.repaired(), None, "{result:?}");
    if let Err(fault) = find_fault(result, &mesh) {
        panic!("{fault}\n{result:?}");
    }
    let count = mesh.triangles().len();
    let middle = |t| mesh.corners(t).map(|p| p.as_dvec2()).iter().sum::<DVec2>() / 3.0;
    (0..count).step_by(count / 100 + 1).map(middle).collect()
}
