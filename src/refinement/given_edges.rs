//! Makes the user's edges into edges of the mesh, by flipping away what crosses them (Sloan).

use std::collections::VecDeque;

use super::given_points::Placed;
use super::mesh::{GrowingMesh, sorted};
use crate::predicates::{cross_properly, crossing_point, orient};
use crate::segments::Foot;
use crate::triangulation::{Flipper, WALL, edges_of, flip, next_edge, previous_edge, quad};

/// How often one edge may be led through the end of another that it could not split.
const MOST_DETOURS: usize = 64;

/// What lies on the line from one vertex to another.
enum Way {
    /// Only these diagonals, named by their ends since flips move half-edges about.
    Across {
        ends: [u32; 2],
        diagonals: VecDeque<[u32; 2]>,
    },
    /// A vertex, on the line or within rounding of it.
    Through(u32),
    FixedEdge(usize),
}

/// Returns the indices of the edges that are not whole.
pub(super) fn connect(mesh: &mut GrowingMesh, placed: &Placed) -> Vec<usize> {
    let mut incomplete = Vec::new();
    for &(index, [from, to]) in &placed.stretches {
        let joined = (from.zip(to)).and_then(|ends| join(mesh, ends.into(), placed.snap));
        if joined.is_none() {
            incomplete.push(index);
        }
    }
    incomplete.dedup();
    let fixed = &mesh.inner_edges;
    Flipper::default().run_keeping(&mut mesh.result, |ends| fixed.contains(&sorted(ends)));
    incomplete
}

fn join(mesh: &mut GrowingMesh, ends: [u32; 2], snap: f64) -> Option<()> {
    let mut legs = vec![ends];
    let mut detours = 0..MOST_DETOURS;
    while let Some([from, to]) = legs.pop() {
        if mesh.point(from) == mesh.point(to) {
            continue;
        }
        let from_copy = || (mesh.copies_of(from)).find_map(|copy| trace(mesh, copy, to, snap));
        let stop = match trace(mesh, from, to, snap).or_else(from_copy)? {
            Way::Across { ends, diagonals } => {
                flip_away(mesh, ends, diagonals)?;
                mesh.inner_edges.insert(sorted(ends));
                continue;
            }
            Way::Through(vertex) => vertex,
            Way::FixedEdge(edge) => {
                if mesh.len() >= mesh.cap {
                    return None;
                }
                let [a, b] = mesh.end_points(edge);
                let crossing = crossing_point(a, b, mesh.point(from), mesh.point(to));
                let is_past_middle = Foot::of(crossing, [a, b]).along > 0.5;
                let nearer_end = mesh.ends(edge)[usize::from(is_past_middle)];
                // A leg that starts within rounding of a fixed edge leaves no room to split it.
                let stays_near =
                    |vertex: u32| mesh.point(vertex).as_dvec2().distance(crossing) <= 4.0 * snap;
                let detour = Some(nearer_end).filter(|&end| stays_near(end));
                let is_wall = mesh.result.twins()[edge] == WALL;
                let added = (!is_wall)
                    .then(|| mesh.split(edge, crossing, snap))
                    .flatten();
                added.or_else(|| {
                    detours
                        .next()
                        .and(detour.or_else(|| bend(mesh, edge, snap)))
                })?
            }
        };
        legs.extend([[stop, to], [from, stop]]);
    }
    Some(())
}

/// Leads a given edge through the corner of a triangle beside it that is flat but for rounding,
/// and returns that corner.
fn bend(mesh: &mut GrowingMesh, edge: usize, snap: f64) -> Option<u32> {
    let ([from, to], twin) = (mesh.ends(edge), mesh.result.twins()[edge]);
    if twin == WALL {
        return None;
    }
    let corners = [edge, twin as usize].map(|half| mesh.result.origin(previous_edge(half)));
    let gap = |corner: u32| Foot::of(mesh.point(corner).as_dvec2(), mesh.end_points(edge)).distance;
    let corner = corners.into_iter().find(|&corner| gap(corner) <= snap)?;
    mesh.inner_edges.remove(&sorted([from, to]));
    mesh.inner_edges
        .extend([[from, corner], [corner, to]].map(sorted));
    Some(corner)
}

/// `None` if the line leaves `from` outside the region.
fn trace(mesh: &GrowingMesh, from: u32, to: u32, snap: f64) -> Option<Way> {
    let line = [from, to].map(|vertex| mesh.point(vertex));
    let side = |vertex: u32| orient(line[0], line[1], mesh.point(vertex));
    // Both legs through it must be shorter, or two close vertices could each lead to the other.
    let is_on_the_way = |vertex: u32| {
        let [point, start, goal] = [vertex, from, to].map(|vertex| mesh.point(vertex).as_dvec2());
        point
            .distance_squared(start)
            .max(point.distance_squared(goal))
            < start.distance_squared(goal)
            && Foot::of(point, line).distance <= snap
    };
    let arrive = |end: u32, diagonals| Way::Across {
        ends: [from, end],
        diagonals,
    };
    let far_sides = || mesh.fan(from).map(next_edge);
    let neighbors = || far_sides().flat_map(|edge| mesh.ends(edge));
    if let Some(end) = neighbors().find(|&vertex| mesh.point(vertex) == line[1]) {
        return Some(arrive(end, VecDeque::new()));
    }
    if let Some(vertex) = neighbors().find(|&vertex| is_on_the_way(vertex)) {
        return Some(Way::Through(vertex));
    }

    // Each edge that is crossed runs from the line's right to its left.
    let mut edge = far_sides().find(|&edge| {
        let [right, left] = mesh.ends(edge);
        side(right) < 0.0 && side(left) > 0.0
    })?;
    let mut diagonals = VecDeque::new();
    while !mesh.is_fixed(edge) {
        diagonals.push_back(mesh.ends(edge));
        let twin = mesh.result.twins()[edge] as usize;
        let apex = mesh.result.origin(previous_edge(twin));
        if mesh.point(apex) == line[1] {
            return Some(arrive(apex, diagonals));
        } else if side(apex) == 0.0 || is_on_the_way(apex) {
            return Some(Way::Through(apex));
        }
        edge = match side(apex) > 0.0 {
            true => next_edge(twin),
            false => previous_edge(twin),
        };
    }
    Some(Way::FixedEdge(edge))
}

fn flip_away(mesh: &mut GrowingMesh, ends: [u32; 2], mut left: VecDeque<[u32; 2]>) -> Option<()> {
    let [start, goal] = ends.map(|vertex| mesh.point(vertex));
    while let Some([from, to]) = left.pop_front() {
        let edge = mesh.fan(from).find(|&edge| mesh.ends(edge)[1] == to)?;
        let twin = mesh.result.twins()[edge] as usize;
        let corners = quad(mesh.result.triangles.as_flattened(), edge, twin);
        let [a, b, c, d] = corners.map(|vertex| mesh.point(vertex));
        // Some diagonal in the way always has a convex quadrilateral, so this one can wait.
        if !cross_properly(a, b, c, d) {
            left.push_back([from, to]);
            continue;
        }
        let origins = mesh.result.triangles.as_flattened_mut();
        flip(origins, mesh.result.twins.as_flattened_mut(), edge);
        for half in edges_of(edge / 3).chain(edges_of(twin / 3)) {
            mesh.outgoing[origins[half] as usize] = half as u32;
        }
        if cross_properly(start, goal, c, d) {
            left.push_back([corners[2], corners[3]]);
        }
    }
    Some(())
}
