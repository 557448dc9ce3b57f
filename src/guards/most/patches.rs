//! The duty as small triangles of 64 sample points each, so that a view of one is a machine word.

use std::sync::LazyLock;

use bevy_math::{DVec2, DVec3};
use wide::f32x8;

use crate::guards::convex::area;
use crate::guards::task::{Beam, Task};
use crate::visibility::View;

/// The samples' weights on a patch's second and third corners. They lie on a golden-ratio lattice,
/// no two at the same distance from a side, so even a thin strip along a wall holds its share.
static SAMPLES: LazyLock<[[f32; 64]; 2]> = LazyLock::new(|| {
    let sample = |index: usize| {
        let depth = ((index as f32 + 0.5) / 64.0).sqrt();
        let across = (0.5 + index as f32 * 0.618_034).fract();
        [depth * (1.0 - across), depth * across]
    };
    [0, 1].map(|corner| std::array::from_fn(|index| sample(index)[corner]))
});

/// The weight of all samples together. Weights are whole, so that sums do not drift.
pub(super) const TOTAL_WEIGHT: f64 = (1_u64 << 44) as f64;

/// The samples of one patch that a guard sees, a bit for each.
#[derive(Clone, Copy)]
pub(super) struct Glimpse {
    pub patch: u32,
    pub samples: u64,
}

pub(super) struct Patch {
    pub triangle: usize,
    corners: [DVec2; 3],
    /// Of each sample.
    pub weight: i64,
}

impl Patch {
    pub(super) fn sample(&self, index: usize) -> DVec2 {
        let [a, b, c] = self.corners;
        a + (b - a) * f64::from(SAMPLES[0][index]) + (c - a) * f64::from(SAMPLES[1][index])
    }
}

/// A triangle that is one patch or is halved, in a list where its halves follow it.
struct Node {
    corners: [DVec2; 3],
    /// The first of its patches, and the first after them.
    patches: [u32; 2],
    /// The first node that is no part of it.
    next: usize,
}

pub(super) struct Patches {
    pub all: Vec<Patch>,
    /// The area that a weight of 1 stands for.
    pub unit: f64,
    nodes: Vec<Node>,
    /// Where each triangle's nodes start, and where the last one's end.
    starts: Vec<usize>,
}

impl Patches {
    /// About `count` patches, and more where the level's own triangles are smaller.
    pub(super) fn new(task: &Task, count: f64) -> Self {
        let total = task.duty.areas().0;
        let (all, nodes, starts) = (Vec::new(), Vec::new(), vec![0]);
        let mut patches = Self {
            all,
            unit: total / TOTAL_WEIGHT,
            nodes,
            starts,
        };
        for (triangle, cells) in task.duty.cells().iter().enumerate() {
            for shape in cells.iter().map(|cell| task.shape(triangle, cell)) {
                for &[b, c] in shape[1..].array_windows() {
                    patches.halve(triangle, [shape[0], b, c], 1.5 * total / count);
                }
            }
            patches.starts.push(patches.nodes.len());
        }
        patches
    }

    fn halve(&mut self, triangle: usize, mut corners: [DVec2; 3], largest: f64) {
        let (node, first, size) = (self.nodes.len(), self.all.len() as u32, area(&corners));
        self.nodes.push(Node {
            corners,
            patches: [first; 2],
            next: 0,
        });
        if size > largest {
            let side = |corner: usize| corners[corner].distance_squared(corners[(corner + 1) % 3]);
            let longest = DVec3::new(side(0), side(1), side(2)).max_position();
            corners.rotate_left(longest);
            let [a, b, c] = corners;
            self.halve(triangle, [a, a.midpoint(b), c], largest);
            self.halve(triangle, [a.midpoint(b), b, c], largest);
        } else {
            let weight = (size / 64.0 / self.unit) as i64;
            self.all.push(Patch {
                triangle,
                corners,
                weight,
            });
        }
        self.nodes[node].patches[1] = self.all.len() as u32;
        self.nodes[node].next = self.nodes.len();
    }

    /// The samples that a guard sees. A patch may come up more than once, with other samples.
    pub(super) fn seen_by(&self, task: &Task, guard: View, steps: &mut usize) -> Vec<Glimpse> {
        let beams = task.beams(guard, steps);
        let mut glimpses = Vec::with_capacity(2 * beams.len());
        for beam in &beams {
            self.look_along(beam, task.lens.radius(), &mut glimpses, steps);
        }
        *steps += glimpses.len() / 2;
        glimpses
    }

    fn look_along(&self, beam: &Beam, range: f64, glimpses: &mut Vec<Glimpse>, steps: &mut usize) {
        let (mut at, end) = (self.starts[beam.triangle], self.starts[beam.triangle + 1]);
        while at < end {
            let Node {
                corners,
                patches: [first, last],
                next,
            } = self.nodes[at];
            *steps += 3;
            let [a, b, c] = corners.map(|corner| beam.margins(corner));
            let rays = [0, 1].map(|ray| DVec3::new(a[ray], b[ray], c[ray]));
            let offsets = corners.map(|corner| corner - beam.eye);
            let [a, b, c] = offsets;
            let nearest = DVec2::ZERO.max(a.min(b).min(c)).min(a.max(b).max(c));
            if rays.iter().any(|ray| ray.max_element() <= 0.0)
                || nearest.length_squared() > range * range
            {
                at = next;
                continue;
            }
            let is_cut = rays.map(|ray| ray.min_element() < 0.0);
            let is_in_range = offsets
                .iter()
                .all(|offset| offset.length_squared() <= range * range);
            if is_in_range && is_cut == [false; 2] {
                glimpses.extend((first..last).map(|patch| Glimpse {
                    patch,
                    samples: u64::MAX,
                }));
                at = next;
                continue;
            }
            at += 1;
            if at == next {
                *steps += 8;
                let mut samples = if is_in_range {
                    u64::MAX
                } else {
                    in_unit_circle(offsets.map(|p| p / range))
                };
                for ray in (0..2).filter(|&ray| is_cut[ray]) {
                    samples &= where_positive(rays[ray]);
                }
                glimpses.extend((samples != 0).then_some(Glimpse {
                    patch: first,
                    samples,
                }));
            }
        }
    }
}

/// A bit for each sample that passes a test of its two weights, eight at a time.
#[inline(always)]
fn samples_where(test: impl Fn(f32x8, f32x8) -> f32x8) -> u64 {
    let [second, third] = SAMPLES.each_ref().map(|weights| weights.as_chunks::<8>().0);
    let eight =
        |at: usize| u64::from(test(second[at].into(), third[at].into()).to_bitmask()) << (8 * at);
    (0..8).fold(0, |bits, at| bits | eight(at))
}

/// The samples where a linear function, given by its values at the corners, is positive.
fn where_positive(values: DVec3) -> u64 {
    let [a, b, c] = (values / values.abs().max_element()).as_vec3().to_array();
    samples_where(|u, v| (u * (b - a) + v * (c - a)).simd_gt(f32x8::splat(-a)))
}

fn in_unit_circle(corners: [DVec2; 3]) -> u64 {
    let [a, b, c] = corners.map(|corner| corner.as_vec2());
    samples_where(|u, v| {
        let [x, y] = [0, 1].map(|axis| u * (b - a)[axis] + v * (c - a)[axis] + a[axis]);
        (x * x + y * y).simd_lt(f32x8::splat(0.9996))
    })
}
