//! The geometry of colliders, apart from any engine.

use bevy::math::{DVec2, Vec2};

use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::rough_orient;
use crate::segments::{Foot, largest_step};
use crate::triangulation::Triangulation;

/// A moment of inertia grows as the fourth power of size, and must fit in `f32`.
const LARGEST_COORDINATE: f32 = 1e9;
/// Below this the square of a length, or an area's moment, is lost in `f32`.
const SMALLEST_SIZE: f64 = 1e-9;
/// A point within this many `f32` steps of a straight wall is no corner.
const STRAIGHT_STEPS: f64 = 2.0;
/// A chord is kept if the curve bulges from it by less than this share of half its length.
const FLAT_ENOUGH: f32 = 0.032;

pub(super) fn is_in_range(region: &Triangulation) -> bool {
    let mut corners = (0..region.triangles().len()).flat_map(|triangle| region.corners(triangle));
    corners.all(|corner| corner.abs().max_element() <= LARGEST_COORDINATE)
}

/// Counter-clockwise. A piece no thicker than rounding is left out: an engine would find no
/// direction for its sides, or no centre for its mass.
pub(super) fn convex_pieces(region: &Triangulation) -> Vec<Vec<Vec2>> {
    // Cut afresh, so that each straight wall belongs to one piece.
    let outline = Outline::from_rings(wall_loops(region)).with_fill_rule(FillRule::NonZero);
    let mut region = outline.triangulate().unwrap_or_else(|_| region.clone());
    region.make_delaunay();
    let mut pieces = positions(&region, region.convex_pieces());
    pieces.retain(|piece| {
        let area: f64 = ring_edges(piece)
            .map(|(a, b)| rough_orient(piece[0], a, b))
            .sum();
        let sides = ring_edges(piece).map(|(a, b)| a.as_dvec2().distance(b.as_dvec2()));
        area > sides.sum::<f64>() * largest_step(piece.iter().copied()).max(SMALLEST_SIZE)
    });
    pieces
}

/// With the region on their left, and without the points where a wall goes straight on but for
/// rounding. Engines look ahead for contacts, and would take each such point for a bump.
pub(super) fn wall_loops(region: &Triangulation) -> Vec<Vec<Vec2>> {
    let loops = positions(region, region.boundary());
    let loops = loops.iter().map(|ring| true_corners(ring));
    loops.filter(|ring| ring.len() > 2).collect()
}

fn true_corners(ring: &[Vec2]) -> Vec<Vec2> {
    let at = |index: usize| ring[index % ring.len()];
    let bend = |from: usize, middle: usize, to: usize| {
        let chord = [at(from), at(to)];
        Foot::of(at(middle).as_dvec2(), chord).distance / (STRAIGHT_STEPS * largest_step(chord))
    };
    let is_corner = |&index: &usize| bend(index + ring.len() - 1, index, index + 1) > 1.0;
    let mut corners = Vec::from_iter((0..ring.len()).filter(is_corner));
    if corners.is_empty() && !ring.is_empty() {
        corners.push(0);
    }
    // Many slight bends can add up to a curve, which Douglas and Peucker's splitting finds.
    let unwrap = |(from, to)| (from, if to > from { to } else { to + ring.len() });
    let mut runs = Vec::from_iter(ring_edges(&corners).map(unwrap));
    while let Some((from, to)) = runs.pop() {
        let bends = (from + 1..to).map(|middle| (bend(from, middle, to), middle));
        if let Some((1.0.., middle)) = bends.max_by(|a, b| a.0.total_cmp(&b.0)) {
            corners.push(middle % ring.len());
            runs.extend([(from, middle), (middle, to)]);
        }
    }
    corners.sort_unstable();
    corners.into_iter().map(at).collect()
}

fn positions(region: &Triangulation, loops: Vec<Vec<u32>>) -> Vec<Vec<Vec2>> {
    let is_same = |a: Vec2, b: Vec2| a.as_dvec2().distance(b.as_dvec2()) < SMALLEST_SIZE;
    let points = |ring: Vec<u32>| {
        let mut ring = Vec::from_iter(ring.iter().map(|&v| region.vertices()[v as usize]));
        ring.dedup_by(|a, b| is_same(*a, *b));
        if ring.len() > 1 && is_same(ring[0], ring[ring.len() - 1]) {
            ring.pop();
        }
        ring
    };
    loops.into_iter().map(points).collect()
}

/// A counter-clockwise ring on a convex shape, from its furthest point in any direction.
pub(super) fn convex_ring(furthest: &dyn Fn(Vec2) -> Vec2) -> Vec<Vec2> {
    let mut corners = Vec::from([Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(furthest));
    corners.dedup();
    let mut ring = Vec::new();
    for (from, to) in ring_edges(&corners) {
        add_side(from, to, furthest, 8, &mut ring);
    }
    ring
}

fn add_side(
    from: Vec2,
    to: Vec2,
    furthest: &dyn Fn(Vec2) -> Vec2,
    halvings: u32,
    ring: &mut Vec<Vec2>,
) {
    let Some(outwards) = (from - to).perp().try_normalize() else {
        return;
    };
    let middle = furthest(outwards);
    // Against the shorter chord, so that a long straight side does not hide a small round end.
    let chord = middle.distance(from).min(middle.distance(to));
    let is_bulging = chord > 0.0 && (middle - from).dot(outwards) > FLAT_ENOUGH * chord;
    if halvings > 0 && is_bulging {
        add_side(from, middle, furthest, halvings - 1, ring);
        add_side(middle, to, furthest, halvings - 1, ring);
    } else {
        ring.push(from);
    }
}

/// What chains of segments enclose if all are closed, and otherwise a thin wall along each.
pub(super) fn along_segments(segments: &[[Vec2; 2]]) -> Outline {
    let mut rings = vec![Vec::new()];
    let mut last_end = None;
    for &[from, to] in segments {
        let ring = rings
            .last_mut()
            .filter(|_| last_end.is_none_or(|end| end == from));
        let Some(ring) = ring else { break };
        ring.push(from);
        last_end = Some(to).filter(|&to| to != ring[0]);
        if last_end.is_none() {
            rings.push(Vec::new());
        }
    }
    if last_end.is_none() && rings.iter().all(|ring| ring.is_empty() || ring.len() > 2) {
        rings.pop();
        return Outline::from_rings(rings).with_fill_rule(FillRule::EvenOdd);
    }
    let thin_wall = |&[from, to]: &[Vec2; 2]| {
        let (from, to) = (from.as_dvec2(), to.as_dvec2());
        let (ahead, aside): (DVec2, DVec2) = ((to - from) / 1e3, (to - from).perp() / 1e3);
        let (from, to) = (from - ahead, to + ahead);
        [from - aside, to - aside, to + aside, from + aside].map(|corner| corner.as_vec2())
    };
    Outline::from_rings(segments.iter().map(thin_wall)).with_fill_rule(FillRule::NonZero)
}

/// What any of these convex rings covers, whichever way each winds.
pub(super) fn union_of_convex(mut rings: Vec<Vec<Vec2>>) -> Outline {
    for ring in &mut rings {
        if ring_edges(ring)
            .map(|(a, b)| rough_orient(ring[0], a, b))
            .sum::<f64>()
            < 0.0
        {
            ring.reverse();
        }
    }
    Outline::from_rings(rings).with_fill_rule(FillRule::NonZero)
}
