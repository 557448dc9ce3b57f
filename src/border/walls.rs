//! The loops of wall, as seen from the filled side and from the empty one.

use bevy_math::{DVec2, Vec2};

use crate::outline::ring_edges;
use crate::predicates::{orient, precedes};
use crate::triangulation::Triangulation;

/// A wall, with the side that is being built on its left.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub ends: [Vec2; 2],
    pub heading: DVec2,
    pub length: f64,
    /// The texture coordinate at each end.
    pub u: [f64; 2],
}

#[derive(Default)]
pub(super) struct Walls {
    /// Loop after loop, with the region on their left.
    walls: Vec<Wall>,
    loop_ends: Vec<usize>,
    /// The wall that follows each when going backwards, along the empty side.
    next_outside: Vec<usize>,
    walls_leaving: Vec<u32>,
    ring: Vec<Wall>,
}

impl Walls {
    pub fn rebuild(&mut self, region: &Triangulation, tile_length: f64) {
        self.walls.clear();
        self.loop_ends.clear();
        self.next_outside.clear();
        let mut loops = region.boundary();
        let at = |vertex: u32| region.vertices()[vertex as usize];
        for ring in &mut loops {
            // A start that depends on the shape alone keeps a texture still when other loops change.
            let leftmost = |a: usize, b: usize| {
                if precedes(at(ring[b]), at(ring[a])) {
                    b
                } else {
                    a
                }
            };
            let start = (1..ring.len()).fold(0, leftmost);
            ring.rotate_left(start);

            let first = self.walls.len();
            let mut perimeter = 0.0;
            self.walls.extend(ring_edges(ring).map(|(from, to)| {
                let span = at(to).as_dvec2() - at(from).as_dvec2();
                let (before, length) = (perimeter, span.length());
                perimeter += length;
                Wall {
                    ends: [at(from), at(to)],
                    heading: span / length,
                    length,
                    u: [before, perimeter],
                }
            }));
            // Loops run to the left along the top of the ground, so u counts down.
            let tiles = (perimeter / tile_length)
                .round()
                .clamp(1.0, f32::MAX.into());
            for wall in &mut self.walls[first..] {
                wall.u = wall
                    .u
                    .map(|distance| (perimeter - distance) * (tiles / perimeter));
            }
            let last = self.walls.len() - 1;
            self.next_outside
                .extend(std::iter::once(last).chain(first..last));
            self.loop_ends.push(self.walls.len());
        }
        self.cross_over_where_walls_touch(&loops, region.vertices().len());
    }

    /// Where several corners share a point, the gaps between them are the corners of the empty side.
    fn cross_over_where_walls_touch(&mut self, loops: &[Vec<u32>], vertices: usize) {
        self.walls_leaving.clear();
        self.walls_leaving.resize(vertices, 0);
        for &vertex in loops.iter().flatten() {
            self.walls_leaving[vertex as usize] += 1;
        }
        let starts = loops.iter().flatten().copied().zip(0..);
        let shared = starts.filter(|&(vertex, _)| self.walls_leaving[vertex as usize] > 1);
        let mut shared: Vec<(u32, usize)> = shared.collect();
        shared.sort_by(|a, b| {
            let ([corner, one], [_, other]) = (self.walls[a.1].ends, self.walls[b.1].ends);
            let by_half = precedes(corner, one).cmp(&precedes(corner, other));
            let by_turn = || 0f64.total_cmp(&(orient(corner, one, other) + 0.0));
            a.0.cmp(&b.0).then(by_half).then_with(by_turn)
        });
        for corners in shared.chunk_by(|a, b| a.0 == b.0) {
            for [earlier, later] in corners.array_windows().rev() {
                self.next_outside.swap(earlier.1, later.1);
            }
        }
    }

    pub fn mean_length(&self) -> f64 {
        self.walls.iter().map(|wall| wall.length).sum::<f64>() / self.walls.len() as f64
    }

    pub fn starts(&self) -> impl Iterator<Item = Vec2> + '_ {
        self.walls.iter().map(|wall| wall.ends[0])
    }

    pub fn for_each_loop(&mut self, is_inside: bool, mut visit: impl FnMut(&[Wall])) {
        if is_inside {
            let mut start = 0;
            for &end in &self.loop_ends {
                visit(&self.walls[std::mem::replace(&mut start, end)..end]);
            }
            return;
        }
        let mut is_walked = vec![false; self.walls.len()];
        for first in 0..self.walls.len() {
            let mut index = first;
            self.ring.clear();
            while !std::mem::replace(&mut is_walked[index], true) {
                let wall = self.walls[index];
                self.ring.push(Wall {
                    ends: [wall.ends[1], wall.ends[0]],
                    heading: -wall.heading,
                    u: [wall.u[1], wall.u[0]],
                    ..wall
                });
                index = self.next_outside[index];
            }
            if !self.ring.is_empty() {
                visit(&self.ring);
            }
        }
    }
}
