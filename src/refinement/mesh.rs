//! A triangulation that takes new vertices, and is valid after each.
//!
//! A vertex goes in by Bowyer and Watson's method: the triangles whose circumcircles hold it are
//! dug out, and the cavity is filled by a fan. A *fixed* edge, which is a wall or an edge that the
//! user gave, is never dug through. Every new triangle is tested exactly before anything changes,
//! so a point that rounding has put in a bad place is refused.

use std::collections::HashSet;

use bevy_math::{DVec2, Vec2};

use crate::predicates::{in_circle, orient, orient_f64};
use crate::segments::{Foot, f32_step, largest_step};
use crate::triangulation::{
    HalfEdges, Triangulation, WALL, edges_of, next_edge, pair, previous_edge,
};

pub(super) struct GrowingMesh {
    pub result: Triangulation,
    /// The number of vertices at which to stop.
    pub cap: usize,
    /// A half-edge that leaves each vertex in use.
    pub outgoing: Vec<u32>,
    /// The fixed edges that are not walls, by their ends in rising order.
    pub inner_edges: HashSet<[u32; 2]>,
    /// The triangles of the cavity, and after filling it those of the fan.
    pub cavity: Vec<u32>,
    /// The cavity's sides, counter-clockwise.
    pub rim: Vec<RimEdge>,
    /// For each vertex added on a wall, the ends of that wall before it was split.
    whole_walls: Vec<Option<[u32; 2]>>,
    /// The vertices from `first_copy` on stand in for these, until the end.
    copied: Vec<u32>,
    first_copy: u32,
    to_dig: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct RimEdge {
    pub edge: usize,
    pub ends: [u32; 2],
    twin: u32,
}

/// Where a straight walk ended.
pub(super) enum Arrival {
    In(usize),
    BlockedBy(usize),
}

impl GrowingMesh {
    pub fn new(result: Triangulation) -> Self {
        let mut outgoing = vec![0; result.vertices.len()];
        for (&vertex, edge) in result.triangles.as_flattened().iter().zip(0..) {
            outgoing[vertex as usize] = edge;
        }
        Self {
            cap: usize::MAX,
            whole_walls: vec![None; outgoing.len()],
            first_copy: outgoing.len() as u32,
            result,
            outgoing,
            inner_edges: HashSet::new(),
            cavity: Vec::new(),
            rim: Vec::new(),
            copied: Vec::new(),
            to_dig: Vec::new(),
        }
    }

    /// Where walls touch, gives each corner its own vertex, so that [`fan`](Self::fan) finds all
    /// the triangles at any vertex. It must come before any insertion.
    pub fn separate_touching_corners(&mut self) {
        let mut is_taken = vec![false; self.len()];
        for wall in 0..self.result.twins().len() {
            let vertex = self.result.origin(wall);
            if self.result.twins()[wall] != WALL {
                continue;
            }
            if !std::mem::replace(&mut is_taken[vertex as usize], true) {
                self.outgoing[vertex as usize] = wall as u32;
                continue;
            }
            let copy = self.push_vertex(self.point(vertex));
            self.copied.push(vertex);
            self.outgoing[copy as usize] = wall as u32;
            for edge in Vec::from_iter(self.fan(copy)) {
                self.result.triangles.as_flattened_mut()[edge] = copy;
            }
        }
    }

    /// Every vertex that stands for the same one as `vertex`, itself included.
    pub fn copies_of(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        let copy = vertex.wrapping_sub(self.first_copy) as usize;
        let original = self.copied.get(copy).copied().unwrap_or(vertex);
        let copies = self.copied.iter().zip(self.first_copy..);
        let copies = copies.filter_map(move |(&of, copy)| (of == original).then_some(copy));
        std::iter::once(original).chain(copies)
    }

    /// The index that a vertex has once the copies are gone.
    pub fn final_index(&self, vertex: u32) -> u32 {
        let Some(copy) = vertex.checked_sub(self.first_copy) else {
            return vertex;
        };
        let original = self.copied.get(copy as usize).copied();
        original.unwrap_or_else(|| vertex - self.copied.len() as u32)
    }

    pub fn finish(mut self) -> Triangulation {
        let mut result = std::mem::take(&mut self.result);
        if !self.copied.is_empty() {
            for vertex in result.triangles.as_flattened_mut() {
                *vertex = self.final_index(*vertex);
            }
            let first = self.first_copy as usize;
            result.vertices.drain(first..first + self.copied.len());
        }
        result
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.result.vertices.len()
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Vec2 {
        self.result.vertices[vertex as usize]
    }

    #[inline]
    pub fn ends(&self, edge: usize) -> [u32; 2] {
        [edge, next_edge(edge)].map(|edge| self.result.origin(edge))
    }

    #[inline]
    pub fn end_points(&self, edge: usize) -> [Vec2; 2] {
        self.ends(edge).map(|vertex| self.point(vertex))
    }

    #[inline]
    pub fn is_fixed(&self, edge: usize) -> bool {
        self.result.twins()[edge] == WALL
            || !self.inner_edges.is_empty() && self.inner_edges.contains(&sorted(self.ends(edge)))
    }

    /// The half-edges that leave a vertex, counter-clockwise, starting with its wall if it has one.
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = usize> + '_ {
        let edges = &self.result;
        let any = self.outgoing[vertex as usize] as usize;
        edges.counter_clockwise(edges.clockwise(any).last().unwrap_or(any))
    }

    /// Walks along the line from `start`, which is in `triangle`, to `goal`.
    pub fn walk(&self, mut triangle: usize, start: DVec2, goal: Vec2) -> Option<Arrival> {
        for _ in 0..self.result.triangles.len() {
            let [a, b, c] = self.result.corners(triangle);
            let passes_right_of =
                |corner: Vec2| orient_f64(start, goal.as_dvec2(), corner.as_dvec2()) > 0.0;
            let is_beyond = [(a, b), (b, c), (c, a)].map(|(from, to)| orient(from, to, goal) < 0.0);
            let side = match is_beyond {
                [false, false, false] => return Some(Arrival::In(triangle)),
                [true, true, _] => [1, 0][usize::from(passes_right_of(b))],
                [_, true, true] => [2, 1][usize::from(passes_right_of(c))],
                [true, _, true] => [0, 2][usize::from(passes_right_of(a))],
                [true, ..] => 0,
                [_, true, _] => 1,
                [.., true] => 2,
            };
            let exit = 3 * triangle + side;
            if self.is_fixed(exit) {
                return Some(Arrival::BlockedBy(exit));
            }
            triangle = self.result.twins()[exit] as usize / 3;
        }
        None
    }

    /// Finds the cavity of a `point` in or on `triangle`, and changes nothing. Fails if the point
    /// is on a vertex. If it is on a fixed edge, that edge is in the rim, and filling will fail.
    pub fn dig(&mut self, triangle: usize, point: Vec2) -> Option<()> {
        if self.result.corners(triangle).contains(&point) {
            return None;
        }
        self.cavity.clear();
        self.cavity.push(triangle as u32);
        self.to_dig.extend(edges_of(triangle).rev());
        self.spread(point);
        Some(())
    }

    fn spread(&mut self, point: Vec2) {
        self.rim.clear();
        while let Some(edge) = self.to_dig.pop() {
            let (ends, twin) = (self.ends(edge), self.result.twins()[edge]);
            if !self.is_fixed(edge) {
                let beyond = [previous_edge(twin as usize), next_edge(twin as usize)];
                let [from, to] = ends.map(|vertex| self.point(vertex));
                let apex = self.point(self.result.origin(beyond[0]));
                let [a, b, c, d] = [to, from, apex, point].map(|corner| corner.as_dvec2());
                // The two turns follow from the circle, unless rounding has bent a wall.
                if in_circle(a, b, c, d) > 0.0
                    && orient_f64(b, c, d) > 0.0
                    && orient_f64(c, a, d) > 0.0
                {
                    self.cavity.push(twin / 3);
                    self.to_dig.extend(beyond);
                    continue;
                }
            }
            self.rim.push(RimEdge { edge, ends, twin });
        }
    }

    /// Fills the cavity that was just dug with a fan around `point`, and returns its vertex.
    pub fn fill(&mut self, point: Vec2) -> Option<u32> {
        let faces_point = |side: &RimEdge| {
            let [from, to] = side.ends.map(|vertex| self.point(vertex));
            orient(from, to, point) > 0.0
        };
        if !self.rim.iter().all(faces_point) {
            return None;
        }
        let vertex = self.push_vertex(point);
        while self.cavity.len() < self.rim.len() {
            self.cavity.push(self.result.triangles.len() as u32);
            self.result.triangles.push([0; 3]);
            self.result.twins.push([WALL; 3]);
        }
        let twins = self.result.twins.as_flattened_mut();
        for (place, (side, &triangle)) in self.rim.iter().zip(&self.cavity).enumerate() {
            let ([from, to], edge) = (side.ends, 3 * triangle as usize);
            self.result.triangles[triangle as usize] = [from, to, vertex];
            pair(twins, edge, side.twin);
            // The fan is open where a wall was split.
            let next = (place + 1) % self.rim.len();
            let next_spoke = 3 * self.cavity[next] + 2;
            if self.rim[next].ends[0] == to {
                pair(twins, edge + 1, next_spoke);
            } else {
                (twins[edge + 1], twins[next_spoke as usize]) = (WALL, WALL);
                self.outgoing[to as usize] = edge as u32 + 1;
            }
            self.outgoing[from as usize] = edge as u32;
            self.outgoing[vertex as usize] = edge as u32 + 2;
        }
        Some(vertex)
    }

    /// Splits a fixed edge at most `leeway` from `ideal`, and returns the new vertex.
    ///
    /// Rounding bends the edge, which fails if a vertex nearly touches it. Another place along the
    /// edge rounds differently, so a number of them are tried.
    pub fn split(&mut self, edge: usize, ideal: DVec2, leeway: f64) -> Option<u32> {
        const TRIES: u32 = 32;
        let [from, to] = self.end_points(edge).map(|end| end.as_dvec2());
        let step = (to - from).normalize() * leeway / f64::from(TRIES);
        let shift = |tried: u32| f64::from(tried) * [1.0, -1.0][tried as usize % 2];
        (0..TRIES).find_map(|tried| self.split_at(edge, ideal + step * shift(tried)))
    }

    fn split_at(&mut self, edge: usize, ideal: DVec2) -> Option<u32> {
        let ([from, to], twin) = (self.ends(edge), self.result.twins()[edge]);
        let whole_wall = (twin == WALL).then(|| {
            let known = self.whole_walls[from as usize].or(self.whole_walls[to as usize]);
            known.unwrap_or([from, to])
        });
        let point = match whole_wall {
            Some(wall) => round_inwards(ideal, wall.map(|end| self.point(end)))?,
            None => ideal.as_vec2(),
        };
        let along = Foot::of(point.as_dvec2(), self.end_points(edge)).along;
        if along <= 0.0 || along >= 1.0 {
            return None;
        }
        self.cavity.clear();
        for half in [twin, edge as u32].into_iter().filter(|&half| half != WALL) {
            self.cavity.push(half / 3);
            self.to_dig
                .extend([previous_edge(half as usize), next_edge(half as usize)]);
        }
        self.spread(point);
        let vertex = self.fill(point)?;
        self.whole_walls[vertex as usize] = whole_wall;
        if twin != WALL {
            self.inner_edges.remove(&sorted([from, to]));
            self.inner_edges.extend([[from, vertex], [to, vertex]]);
        }
        Some(vertex)
    }

    fn push_vertex(&mut self, point: Vec2) -> u32 {
        self.result.vertices.push(point);
        self.outgoing.push(0);
        self.whole_walls.push(None);
        self.len() as u32 - 1
    }
}

pub(super) fn sorted([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// An `f32` point by `ideal` that is on the wall or on its inner side. On the outer side it might
/// reach across a thin gap to another wall.
fn round_inwards(ideal: DVec2, wall: [Vec2; 2]) -> Option<Vec2> {
    let [from, to] = wall.map(|end| end.as_dvec2());
    let foot = from.lerp(to, Foot::of(ideal, wall).along);
    if orient_f64(from, to, ideal.as_vec2().as_dvec2()) == 0.0 {
        return Some(ideal.as_vec2());
    }
    // Near the origin, `f32` steps are finer than the error of `foot`.
    let step = f32_step(foot.abs().max_element() as f32).max(1e-6 * largest_step(wall));
    let inwards = (to - from).perp().normalize() * step;
    let candidates = [0.0, 0.25, 0.5, 0.75, 1.0].map(|steps| (foot + inwards * steps).as_vec2());
    (candidates.into_iter())
        .find(|&point| point.is_finite() && orient(wall[0], wall[1], point) >= 0.0)
}
