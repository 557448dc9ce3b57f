//! Checks every promise of a triangulation, through the public API and without the crate's own
//! predicates. The fuzz target uses this file too.

use std::collections::{BTreeMap, BTreeSet};

use bevy_math::{DVec2, Vec2};

use crate::{FillRule, Outline, Triangulation};

/// Panics unless `mesh` keeps every promise for `outline`.
///
/// The triangles are all positive, so the number of them over a point is the winding number of
/// their unshared edges. Without repair those must be exactly the outline's edges; with it, they
/// must be close to them. One or none is then checked at probes, against the fill rule.
#[track_caller]
pub(crate) fn check(outline: &Outline, mesh: &Triangulation) {
    if let Err(fault) = find_fault(outline, mesh) {
        panic!("{fault}\n{outline:?}\n{:?}", mesh.repaired());
    }
}

pub(crate) fn find_fault(outline: &Outline, mesh: &Triangulation) -> Result<(), String> {
    let walls = walls(mesh)?;
    let slack = if mesh.repaired().is_some() {
        2.0 * step(outline)
    } else {
        if !outline.points().eq(mesh.vertices().iter().copied()) {
            return Err("the vertices are not the input points".into());
        }
        walls_are_the_edges(outline, &walls)?;
        0.0
    };
    walls_only_touch_at_ends(&walls)?;
    covers_once(outline, mesh, &walls, slack)
}

/// The distance between `f32` values at the largest coordinate.
pub(crate) fn step(outline: &Outline) -> f64 {
    let largest = outline.points().map(|p| p.abs().max_element());
    let largest = largest.fold(0.0, f32::max).min(f32::MAX.next_down());
    f64::from(largest.next_up()) - f64::from(largest)
}

pub(super) fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let [a, b, c] = [a, b, c].map(|p| robust::Coord { x: p.x, y: p.y });
    robust::orient2d(a, b, c)
}

pub(super) fn key(point: DVec2) -> [u64; 2] {
    (point + 0.0).to_array().map(f64::to_bits)
}

pub(super) fn edges(ring: &[Vec2]) -> impl Iterator<Item = [DVec2; 2]> + Clone + '_ {
    (0..ring.len()).map(|i| [ring[i].as_dvec2(), ring[(i + 1) % ring.len()].as_dvec2()])
}

pub(super) fn strictly_on([a, b]: [DVec2; 2], p: DVec2) -> bool {
    p != a && p != b && a.min(b).cmple(p).all() && p.cmple(a.max(b)).all() && turn(a, b, p) == 0.0
}

/// The edges without a twin, once areas, indices and neighbours are found right.
fn walls(mesh: &Triangulation) -> Result<Vec<[DVec2; 2]>, String> {
    let at = |vertex: u32| mesh.vertices()[vertex as usize].as_dvec2();
    let mut owners = BTreeMap::new();
    let mut index_at = BTreeMap::new();
    for (t, &[a, b, c]) in mesh.triangles().iter().enumerate() {
        if turn(at(a), at(b), at(c)) <= 0.0 || !(at(a) + at(b) + at(c)).is_finite() {
            return Err(format!("triangle {t} is flat or clockwise"));
        }
        for (from, to) in [(a, b), (b, c), (c, a)] {
            if *index_at.entry(key(at(from))).or_insert(from) != from {
                return Err(format!("two indices are used for {}", at(from)));
            }
            if owners.insert((from, to), t).is_some() {
                return Err(format!("two triangles have the edge {from} to {to}"));
            }
        }
    }
    let mut walls = Vec::new();
    for (t, &[a, b, c]) in mesh.triangles().iter().enumerate() {
        for ((from, to), neighbor) in [(a, b), (b, c), (c, a)].into_iter().zip(mesh.neighbors(t)) {
            if owners.get(&(to, from)).copied() != neighbor {
                return Err(format!("triangle {t} has the wrong neighbours"));
            }
            if neighbor.is_none() {
                walls.push([at(from), at(to)]);
            }
        }
    }
    Ok(walls)
}

/// The walls must be the edges of the rings that have an area, cut where such a ring touches them.
fn walls_are_the_edges(outline: &Outline, walls: &[[DVec2; 2]]) -> Result<(), String> {
    let has_area =
        |ring: &&Vec<Vec2>| edges(ring).any(|[a, b]| turn(ring[0].as_dvec2(), a, b) != 0.0);
    let mut rings: Vec<&Vec<Vec2>> = outline.rings.iter().filter(has_area).collect();
    if outline.fill_rule == FillRule::OuterLessHoles
        && !outline.rings.iter().take(1).any(|r| has_area(&r))
    {
        rings.clear();
    }
    let points: Vec<DVec2> = rings
        .iter()
        .flat_map(|r| edges(r))
        .map(|[a, _]| a)
        .collect();
    let unordered = |a: DVec2, b: DVec2| (key(a).min(key(b)), key(a).max(key(b)));
    let mut expected = BTreeSet::new();
    for [a, b] in rings.iter().flat_map(|ring| edges(ring)) {
        let mut stops: Vec<DVec2> = points
            .iter()
            .copied()
            .filter(|&p| strictly_on([a, b], p))
            .collect();
        stops.extend([a, b]);
        stops.sort_by(|p, q| p.to_array().partial_cmp(&q.to_array()).unwrap());
        stops.dedup();
        for pair in stops.windows(2) {
            if !expected.insert(unordered(pair[0], pair[1])) {
                return Err(format!("an overlap at {} was not reported", pair[0]));
            }
        }
    }
    let found: BTreeSet<_> = walls.iter().map(|&[a, b]| unordered(a, b)).collect();
    if found != expected {
        return Err("the walls are not the outline's edges".into());
    }
    Ok(())
}

fn walls_only_touch_at_ends(walls: &[[DVec2; 2]]) -> Result<(), String> {
    let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        let (p, q) = (turn(a, b, c), turn(a, b, d));
        p.min(q) < 0.0 && p.max(q) > 0.0
    };
    for &wall in walls {
        let (low, high) = (wall[0].min(wall[1]), wall[0].max(wall[1]));
        for &other in walls {
            if other[0].max(other[1]).cmplt(low).any() || other[0].min(other[1]).cmpgt(high).any() {
                continue;
            }
            if strictly_on(wall, other[0]) {
                return Err(format!("a T-junction at {}", other[0]));
            }
            if parts(wall, other) && parts(other, wall) {
                return Err(format!("walls cross: {wall:?} and {other:?}"));
            }
        }
    }
    Ok(())
}

fn winding(edges: impl Iterator<Item = [DVec2; 2]>, p: DVec2) -> i32 {
    edges
        .map(|[a, b]| match (a.y <= p.y, b.y <= p.y) {
            (true, false) => i32::from(turn(a, b, p) > 0.0),
            (false, true) => -i32::from(turn(a, b, p) < 0.0),
            _ => 0,
        })
        .sum()
}

/// The winding oracle.
pub(crate) fn fills(outline: &Outline, p: DVec2) -> bool {
    let windings: Vec<i32> = outline
        .rings
        .iter()
        .map(|ring| winding(edges(ring), p))
        .collect();
    match outline.fill_rule {
        FillRule::OuterLessHoles => {
            (windings.iter().enumerate()).all(|(ring, &winding)| (ring == 0) == (winding != 0))
                && !windings.is_empty()
        }
        FillRule::EvenOdd => windings.iter().sum::<i32>() % 2 != 0,
        FillRule::NonZero => windings.iter().sum::<i32>() != 0,
        #[allow(
            unreachable_patterns,
            reason = "the fuzzer builds this outside the crate"
        )]
        other => unreachable!("{other:?}"),
    }
}

/// How far `p` is from the nearest edge.
pub(crate) fn clearance(outline: &Outline, p: DVec2) -> f64 {
    let all = outline.rings.iter().flat_map(|ring| edges(ring));
    (all.map(|edge| distance_to_edge(edge, p))).fold(f64::INFINITY, f64::min)
}

pub(super) fn distance_to_edge([a, b]: [DVec2; 2], p: DVec2) -> f64 {
    let along = (p - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    (p - a).distance((b - a) * along.clamp(0.0, 1.0))
}

/// Probes each triangle's middle, both sides of each edge, and the middle of each corner.
fn covers_once(
    outline: &Outline,
    mesh: &Triangulation,
    walls: &[[DVec2; 2]],
    slack: f64,
) -> Result<(), String> {
    let step = step(outline);
    let mut probes: Vec<DVec2> = (0..mesh.triangles().len())
        .map(|t| mesh.corners(t).map(|p| p.as_dvec2()).iter().sum::<DVec2>() / 3.0)
        .collect();
    for ring in &outline.rings {
        for ([a, b], [_, c]) in edges(ring).zip(edges(ring).cycle().skip(1)) {
            let aside = (b - a).perp().normalize_or_zero() * (1.01 * slack).max(step / 4.0);
            probes.push((a + b + c) / 3.0);
            for along in [0.13, 0.57, 0.91] {
                probes.extend([a.lerp(b, along) + aside, a.lerp(b, along) - aside]);
            }
        }
    }
    let stride = probes.len() / 600 + 1;
    for &probe in probes.iter().step_by(stride) {
        let layers = winding(walls.iter().copied(), probe);
        let wrong = layers != i32::from(fills(outline, probe));
        if !(0..=1).contains(&layers) || wrong && clearance(outline, probe) > slack {
            return Err(format!("{layers} triangles cover {probe}"));
        }
    }
    if slack > 0.0 {
        let stray = (walls.iter().step_by(stride)).find(|[a, _]| clearance(outline, *a) > slack);
        if let Some([a, _]) = stray {
            return Err(format!("the vertex {a} is far from every edge"));
        }
    }
    Ok(())
}
