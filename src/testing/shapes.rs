//! Seeded random outlines.

use std::collections::{BTreeMap, BTreeSet};

use bevy_math::Vec2;
use fastrand::Rng;

use crate::outline::{FillRule, Outline};
use crate::predicates::{on_segment, orient, segments_meet};

pub(crate) const FILL_RULES: [FillRule; 3] = [
    FillRule::OuterLessHoles,
    FillRule::EvenOdd,
    FillRule::NonZero,
];

pub(crate) fn ring(points: &[[f32; 2]]) -> Vec<Vec2> {
    points.iter().copied().map(Vec2::from).collect()
}

/// Counter-clockwise from its lower left corner.
pub(crate) fn square(x: f32, y: f32, side: f32) -> Vec<Vec2> {
    ring(&[[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
}

/// Any points with whole coordinates from 0 to `grid`.
pub(crate) fn scribble(rng: &mut Rng, points: usize, grid: i32) -> Vec<Vec2> {
    let mut coordinate = || rng.i32(0..=grid) as f32;
    (0..points)
        .map(|_| Vec2::new(coordinate(), coordinate()))
        .collect()
}

/// A ring of either winding that does not touch itself, with whole coordinates from 0 to `grid`.
/// It has fewer than `points` points only if the grid is too crowded.
pub(crate) fn simple_ring(rng: &mut Rng, points: usize, grid: i32) -> Vec<Vec2> {
    let mut ring = scribble(rng, 3, grid);
    while orient(ring[0], ring[1], ring[2]) == 0.0 {
        ring = scribble(rng, 3, grid);
    }
    for _ in 0..200 * points {
        if ring.len() >= points {
            break;
        }
        let (at, new) = (rng.usize(..ring.len()), scribble(rng, 1, grid)[0]);
        let (a, b) = (ring[at], ring[(at + 1) % ring.len()]);
        let spoils = |i: usize| {
            let (c, d) = (ring[i], ring[(i + 1) % ring.len()]);
            [a, b].into_iter().any(|end| match end {
                _ if end == c => on_segment(c, d, new) || on_segment(end, new, d),
                _ if end == d => on_segment(c, d, new) || on_segment(end, new, c),
                _ => segments_meet(end, new, c, d),
            })
        };
        if !(0..ring.len()).filter(|&i| i != at).any(spoils) {
            ring.insert(at + 1, new);
        }
    }
    ring
}

/// The walls around random whole and half tiles of a square of this `side`. They need no repair,
/// and are full of holes, separate parts, collinear points and walls that touch.
pub(crate) fn tile_level(rng: &mut Rng, side: usize) -> Outline {
    type Point = (usize, usize);
    let mut walls: BTreeMap<Point, Vec<Point>> = BTreeMap::new();
    for (x, y) in (0..side).flat_map(|x| (0..side).map(move |y| (x, y))) {
        let mut tile = vec![(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
        match rng.u8(..10) {
            0..2 => continue,
            2 => drop(tile.remove(rng.usize(..4))),
            _ => {}
        }
        for (from, to) in crate::outline::ring_edges(&tile) {
            let back = walls.entry(to).or_default();
            match back.iter().position(|&end| end == from) {
                Some(shared) => drop(back.remove(shared)),
                None => walls.entry(from).or_default().push(to),
            }
        }
    }

    let (mut rings, mut dropped) = (Vec::new(), BTreeSet::new());
    while let Some((&start, _)) = walls.iter().find(|(_, ends)| !ends.is_empty()) {
        let (mut ring, mut at) = (Vec::<Vec2>::new(), start);
        while ring.is_empty() || at != start {
            let point = Vec2::new(at.0 as f32, at.1 as f32);
            // Dropping some straight corners leaves other walls touching the middle of an edge.
            // Two edges that both ran through a point would cross.
            if let [.., a, b] = ring[..]
                && orient(a, b, point) == 0.0
                && rng.bool()
                && dropped.insert(b.as_uvec2().to_array())
            {
                ring.pop();
            }
            ring.push(point);
            let ends = walls.get_mut(&at).unwrap();
            at = ends.swap_remove(rng.usize(..ends.len()));
        }
        rings.push(ring);
    }
    Outline::from_rings(rings).with_fill_rule(FillRule::NonZero)
}

/// The outline turned, mirrored, shrunk and moved in ways that lose nothing, for small whole
/// coordinates.
pub(crate) fn exact_copies(outline: &Outline) -> [Outline; 7] {
    let maps: [fn(Vec2) -> Vec2; 7] = [
        |p| p.perp(),
        |p| Vec2::new(-p.x, p.y),
        |p| Vec2::new(3.0 * p.x - 4.0 * p.y, 4.0 * p.x + 3.0 * p.y),
        |p| p * f32::from_bits(1),
        |p| p * 2f32.powi(112),
        |p| p + Vec2::new(16_000_000.0, -16_000_000.0),
        |p| p * Vec2::new(2f32.powi(-60), 2f32.powi(60)),
    ];
    maps.map(|map| outline.map_points(map))
}
