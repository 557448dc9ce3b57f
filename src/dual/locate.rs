//! Point location by a segment tree over x. Grids and boxes would be defeated by the long thin
//! triangles that ear cutting makes.

use std::cmp::Ordering;

use bevy_math::Vec2;

use crate::predicates::{in_triangle, orient, sort_key};
use crate::triangulation::{HalfEdges, Triangulation, next_edge};

/// The vertices' distinct x values part the plane into slabs, which are the tree's leaves. A
/// *sill* is a half-edge that runs to the right, so that its triangle is above it. Each sill is
/// kept in the few nodes that make up its span.
#[derive(Clone, Debug)]
pub(super) struct Locator {
    borders: Vec<f32>,
    /// Where each node's sills start. Node `i` has children `2i` and `2i + 1`.
    starts: Vec<usize>,
    /// Node by node, from bottom to top.
    sills: Vec<u32>,
    pub(super) largest_coordinates: Vec2,
}

impl Locator {
    pub(super) fn new(mesh: &Triangulation) -> Self {
        let mut by_x: Vec<u64> = (mesh.vertices.iter().zip(0..))
            .map(|(vertex, index): (&Vec2, u64)| u64::from(sort_key(vertex.x)) << 32 | index)
            .collect();
        by_x.sort_unstable();
        let mut borders: Vec<f32> = Vec::new();
        let mut border_of = vec![0; by_x.len()];
        for vertex in by_x.into_iter().map(|key| key as u32 as usize) {
            if borders.last() != Some(&mesh.vertices[vertex].x) {
                borders.push(mesh.vertices[vertex].x);
            }
            border_of[vertex] = borders.len() - 1;
        }

        let leaves = borders.len();
        let edges = mesh.twins().len();
        let span = |edge: usize| {
            [edge, next_edge(edge)].map(|edge| leaves + border_of[mesh.origin(edge) as usize])
        };
        let mut starts = vec![0; 2 * leaves + 1];
        for edge in 0..edges {
            for_nodes_of(span(edge), |node| starts[node] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sills = vec![0; total];
        for edge in 0..edges {
            for_nodes_of(span(edge), |node| {
                starts[node] -= 1;
                sills[starts[node]] = edge as u32;
            });
        }

        let mut sorting: Vec<([Vec2; 2], u32)> = Vec::new();
        for &[start, end] in starts.array_windows().filter(|[a, b]| b - a > 1) {
            let node = &mut sills[start..end];
            sorting.clear();
            sorting.extend(node.iter().map(|&sill| (ends(mesh, sill), sill)));
            sorting.sort_unstable_by(|a, b| compare_heights(a.0, b.0));
            for (sill, sorted) in node.iter_mut().zip(&sorting) {
                *sill = sorted.1;
            }
        }
        Self {
            borders,
            starts,
            sills,
            largest_coordinates: (mesh.vertices.iter()).fold(Vec2::ZERO, |max, v| max.max(v.abs())),
        }
    }

    /// The triangles that contain `point`, some perhaps more than once.
    pub(super) fn triangles_at<'a>(
        &'a self,
        mesh: &'a Triangulation,
        point: Vec2,
    ) -> impl Iterator<Item = usize> + 'a {
        // On a border, the slabs on both sides count.
        let slabs = if point.is_finite() {
            let first = self.borders.partition_point(|&x| x < point.x);
            first.saturating_sub(1)..self.borders.partition_point(|&x| x <= point.x)
        } else {
            0..0
        };
        let nodes = slabs.flat_map(|slab| {
            let parent = |&node: &usize| (node > 1).then_some(node / 2);
            std::iter::successors(Some(self.borders.len() + slab), parent)
        });
        let candidates = nodes.flat_map(move |node| {
            let sills = &self.sills[self.starts[node]..self.starts[node + 1]];
            let height = move |sill: &u32| {
                let [left, right] = ends(mesh, *sill);
                orient(left, right, point)
            };
            // The highest sill under the point, and any through it.
            let under = sills.partition_point(|sill| height(sill) > 0.0);
            let from_there = sills[under.saturating_sub(1)..].iter();
            from_there.take_while(move |sill| height(sill) >= 0.0)
        });
        let triangles = candidates.map(|&sill| sill as usize / 3);
        triangles.filter(move |&triangle| {
            let [a, b, c] = mesh.corners(triangle);
            in_triangle(a, b, c, point)
        })
    }
}

/// Visits the nodes that together cover the leaves from `low` up to `high`, if there are any.
#[inline]
fn for_nodes_of([mut low, mut high]: [usize; 2], mut visit: impl FnMut(usize)) {
    while low < high {
        if low % 2 == 1 {
            visit(low);
        }
        if high % 2 == 1 {
            visit(high - 1);
        }
        (low, high) = (low.div_ceil(2), high / 2);
    }
}

#[inline]
fn ends(mesh: &Triangulation, sill: u32) -> [Vec2; 2] {
    mesh.ends(sill as usize)
}

/// Orders two sills that share a slab. They do not cross, so any place in both tells.
#[inline]
fn compare_heights(a: [Vec2; 2], b: [Vec2; 2]) -> Ordering {
    let against = |[left, right]: [Vec2; 2], [start, end]: [Vec2; 2]| {
        let height = orient(left, right, start);
        if height == 0.0 {
            orient(left, right, end)
        } else {
            height
        }
    };
    let height = if b[0].x <= a[0].x {
        against(b, a)
    } else {
        -against(a, b)
    };
    height.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}
