mod clearance;
mod landmarks;
mod movement;
pub(crate) mod oracle;
mod paths;

use bevy_math::{Vec2, vec2};
use fastrand::Rng;

use super::NavMesh;
use crate::outline::{FillRule, Outline};
use crate::testing::{for_each_seed, ring, scribble, simple_ring, tile_level};
use crate::triangulation::Triangulation;

pub(crate) fn block(left: f32, bottom: f32, right: f32, top: f32) -> Vec<Vec2> {
    ring(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

fn mesh_of(outline: &Outline) -> NavMesh {
    NavMesh::new(&outline.triangulate().unwrap())
}

/// Ten by ten, with a pillar that is nearer the bottom wall than the top.
fn pillared_room() -> NavMesh {
    mesh_of(&Outline::new(block(0.0, 0.0, 10.0, 10.0)).with_hole(block(4.0, 1.0, 6.0, 6.0)))
}

/// Two rooms that touch at (2, 2) and nowhere else.
fn touching_rooms() -> NavMesh {
    let rooms = [block(0.0, 0.0, 2.0, 2.0), block(2.0, 2.0, 4.0, 4.0)];
    mesh_of(&Outline::from_rings(rooms).with_fill_rule(FillRule::NonZero))
}

/// A level with whole or half coordinates where it needs no repair, so that ties are the rule.
pub(crate) fn random_level(rng: &mut Rng) -> Triangulation {
    let outline = match rng.u8(..6) {
        0 => Outline::new(simple_ring(rng, 20, 10)),
        1 => Outline::new(scribble(rng, 9, 10)).with_fill_rule(FillRule::EvenOdd),
        2 => (0..9).fold(Outline::new(block(0.0, 0.0, 12.0, 12.0)), |level, _| {
            let place = vec2(rng.u8(..10).into(), rng.u8(..10).into());
            level.with_hole(scribble(rng, 3, 4).into_iter().map(|point| point + place))
        }),
        _ => {
            let side = rng.usize(3..10);
            tile_level(rng, side)
        }
    };
    let disguise: fn(Vec2) -> Vec2 = match rng.u8(..8) {
        0 => |point| vec2(2.0 * point.x + point.y, 3.0 * point.y - point.x),
        1 => |point| vec2(0.8, 0.6).rotate(point),
        2 => |point| point * 1e-12,
        3 => |point| point + 50_000.0,
        _ => |point| point,
    };
    outline.map_points(disguise).triangulate().unwrap()
}

/// A vertex, a point on an edge or inside a triangle, or one that may well be outside.
pub(crate) fn random_point(rng: &mut Rng, level: &Triangulation) -> Vec2 {
    if level.triangles().is_empty() {
        return Vec2::ZERO;
    }
    let mut corners = level.corners(rng.usize(..level.triangles().len()));
    rng.shuffle(&mut corners);
    let [a, b, c] = corners;
    match rng.u8(..5) {
        0 => a,
        1 => a.midpoint(b),
        2 => a.midpoint(b).midpoint(c),
        3 => a.lerp(b, rng.f32()).lerp(c, rng.f32()),
        _ => b + c - a,
    }
}

/// Runs a check on many seeded levels.
fn for_random_levels(count: u64, mut check: impl FnMut(&mut Rng, &Triangulation, &NavMesh, u64)) {
    for_each_seed(count, |rng| {
        let seed = rng.get_seed();
        let level = random_level(rng);
        check(rng, &level, &NavMesh::new(&level), seed);
    });
}
