//! Puts the user's points, and the ends of the user's edges, into the mesh.

use bevy_math::{Rect, Vec2};

use super::Refinement;
use super::mesh::{Arrival, GrowingMesh};
use crate::dual::DualTree;
use crate::predicates::{crossing_point, orient, segments_meet};
use crate::segments::{Foot, Segments, largest_step};
use crate::triangulation::{WALL, insertion_order, previous_edge};

/// A point within this many `f32` steps of a wall or an edge is taken to be on it.
const SNAP_STEPS: f64 = 2.0;

/// The vertices that the given points became.
pub(super) struct Placed {
    pub points: Vec<Option<u32>>,
    /// Each stretch of a given edge that is inside the region: the edge's index, and its ends.
    pub stretches: Vec<(usize, [Option<u32>; 2])>,
    /// [`SNAP_STEPS`] as a distance.
    pub snap: f64,
}

pub(super) fn place(mesh: &mut GrowingMesh, refinement: &Refinement) -> Placed {
    mesh.separate_touching_corners();
    let before = DualTree::new(&mesh.result);
    let twins = mesh.result.twins();
    let wall_edges = Vec::from_iter((0..twins.len()).filter(|&edge| twins[edge] == WALL));
    let wall_ends = Vec::from_iter(wall_edges.iter().map(|&edge| mesh.ends(edge)));
    let walls = Segments::new(wall_edges.iter().map(|&e| mesh.end_points(e)).collect());
    let snap = SNAP_STEPS * largest_step(walls.ends.iter().map(|wall| wall[0]));

    let mut points = refinement.points.clone();
    let mut owners = Vec::new();
    for (index, &edge) in refinement.edges.iter().enumerate() {
        for stretch in stretches_inside(edge, &walls, &before) {
            points.extend(stretch);
            owners.push(index);
        }
    }

    // Inner points go first. While no wall is bent by rounding, no walk can be blocked.
    let mut vertices = vec![None; points.len()];
    let mut on_walls = Vec::new();
    let mut latest_in = Vec::from_iter(mesh.result.triangles.iter().map(|corners| corners[0]));
    let at = |index: u32| points[index as usize].as_dvec2();
    for index in insertion_order(0..points.len() as u32, at) {
        let (index, point) = (index as usize, points[index as usize]);
        if let Some((wall, foot)) = walls.nearest(point, snap) {
            on_walls.push((wall, foot.along, index));
        } else if let Some(triangle) = before.locate(point) {
            vertices[index] = insert(mesh, latest_in[triangle], point);
            latest_in[triangle] = vertices[index].unwrap_or(latest_in[triangle]);
        }
    }

    on_walls.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for on_one_wall in on_walls.chunk_by(|a, b| a.0 == b.0) {
        let [mut from, to] = wall_ends[on_one_wall[0].0];
        for &(_, _, index) in on_one_wall {
            let point = points[index].as_dvec2();
            let gap = |vertex: u32| mesh.point(vertex).as_dvec2().distance(point);
            let nearer_end = if gap(from) <= gap(to) { from } else { to };
            if gap(nearer_end) <= snap {
                vertices[index] = Some(nearer_end);
                continue;
            }
            let rest_of_wall = mesh.fan(from).next();
            vertices[index] = rest_of_wall.and_then(|wall| mesh.split(wall, point, 4.0 * snap));
            from = vertices[index].unwrap_or(from);
        }
    }

    let ends = vertices.split_off(refinement.points.len());
    Placed {
        points: vertices,
        stretches: owners
            .into_iter()
            .zip(ends.as_chunks().0.to_vec())
            .collect(),
        snap,
    }
}

/// The parts of `edge` between walls that lie in the region.
fn stretches_inside(edge: [Vec2; 2], walls: &Segments, region: &DualTree) -> Vec<[Vec2; 2]> {
    let [from, to] = edge;
    let mut stops = vec![from, to];
    walls
        .tree
        .for_each_near(Rect::from_corners(from, to), |wall| {
            let [a, b] = walls.ends[wall];
            if segments_meet(from, to, a, b) && orient(from, to, a) != orient(from, to, b) {
                stops.push(crossing_point(a, b, from, to).as_vec2());
            }
        });
    let along = |stop: &Vec2| Foot::of(stop.as_dvec2(), edge).along;
    stops.sort_by(|a, b| along(a).total_cmp(&along(b)));
    stops.dedup();
    let is_inside = |[a, b]: &[Vec2; 2]| region.locate(*a / 2.0 + *b / 2.0).is_some();
    stops.array_windows().copied().filter(is_inside).collect()
}

/// Inserts a `point` that can be seen from the vertex `start`.
fn insert(mesh: &mut GrowingMesh, start: u32, point: Vec2) -> Option<u32> {
    let origin = mesh.point(start);
    let corner = mesh.fan(start).find(|&edge| {
        let [right, left] = [
            mesh.end_points(edge)[1],
            mesh.end_points(previous_edge(edge))[0],
        ];
        orient(origin, right, point) >= 0.0 && orient(origin, left, point) <= 0.0
    })?;
    let Arrival::In(triangle) = mesh.walk(corner / 3, origin.as_dvec2(), point)? else {
        return None;
    };
    match mesh.dig(triangle, point) {
        Some(()) => mesh.fill(point),
        None => (mesh.result.triangles[triangle].into_iter()).find(|&v| mesh.point(v) == point),
    }
}
