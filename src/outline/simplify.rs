//! Fewer points, within a tolerance and without new crossings.
//!
//! This is Douglas and Peucker's method, with one more condition after Saalfeld: a chain of edges
//! gives way to a shortcut only if no other point lies in the chain's convex hull. An edge that
//! crossed the shortcut would then have to cross the chain too.

use std::collections::HashSet;

use bevy_math::Vec2;

use super::point_tree::PointTree;
use super::{Outline, ring_edges};
use crate::error::TriangulationError;
use crate::predicates::{on_segment, orient, sort_key};

/// After this many splits, chains are split near their middle, so that time stays O(n log n).
const MOST_FREE_SPLITS: u32 = 32;

impl Outline {
    /// A copy with fewer points, whose edges stay within `tolerance` of the old ones.
    ///
    /// No edges come to cross, no hole or island is lost, and rings that touch still do. An outline
    /// that needs repair is repaired first. A tolerance of zero drops only the points on straight
    /// lines.
    ///
    /// ```
    /// use bevy_triangulation::Outline;
    ///
    /// let stairs = Outline::from_grid(100, 100, |x, y| y <= x);
    /// assert_eq!(stairs.point_count(), 202);
    /// assert!(stairs.simplified(1.0)?.point_count() <= 4);
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    ///
    /// # Errors
    /// As [`triangulate`](Self::triangulate), and if the tolerance is not a number of 0 or more.
    #[doc(alias = "douglas_peucker", alias = "decimate")]
    pub fn simplified(&self, tolerance: f32) -> Result<Self, TriangulationError> {
        if tolerance.is_nan() || tolerance < 0.0 {
            return Err(TriangulationError::OutOfRange {
                name: "tolerance",
                value: tolerance,
            });
        }
        let mut outline = match self.triangulate()?.repaired() {
            Some(_) => Self::union_of([self])?,
            None => self.clone(),
        };
        for ring in &mut outline.rings {
            ring.dedup();
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
        }
        let mut simplifier = Simplifier::new(&outline, tolerance.into());
        let mut first = 0;
        for ring in &mut outline.rings {
            let numbered = Ring {
                points: ring,
                first,
            };
            first += ring.len();
            if ring.len() > 3 {
                *ring = simplifier.simplify(numbered);
            }
        }
        Ok(outline)
    }
}

/// A ring whose indices wrap round, so that a chain may run past its end.
#[derive(Clone, Copy)]
struct Ring<'a> {
    points: &'a [Vec2],
    /// The number of its first point among all the outline's.
    first: usize,
}

impl Ring<'_> {
    fn at(self, index: usize) -> Vec2 {
        self.points[index % self.points.len()]
    }

    /// Of the points at `indices`, the one furthest from the segment, and its distance.
    fn furthest(self, indices: std::ops::Range<usize>, ends: [Vec2; 2]) -> (usize, f64) {
        let distances = indices.map(|index| (index, distance(self.at(index), ends)));
        (distances.max_by(|a, b| a.1.total_cmp(&b.1))).unwrap_or_default()
    }
}

struct Simplifier {
    tolerance: f64,
    tree: PointTree,
    /// For each point, whether it touches an edge that is not its own, and so must stay.
    is_pinned: Vec<bool>,
    /// The stretches of edge that end at a pinned point. A shortcut along one would close a space.
    spans: HashSet<[[u32; 2]; 2]>,
}

impl Simplifier {
    fn new(outline: &Outline, tolerance: f64) -> Self {
        let tree = PointTree::new(outline.points());
        let mut is_pinned = vec![false; outline.point_count()];
        let mut first = 0;
        let edges = outline.rings.iter().flat_map(|ring| {
            let (start, length) = (first, ring.len());
            first += length;
            let numbers = move |index: usize| [start + index, start + (index + 1) % length];
            let edges = ring_edges(ring).enumerate();
            edges.map(move |(index, (a, b))| ([a, b], numbers(index)))
        });
        let mut touched = Vec::new();
        for ([a, b], own) in edges {
            let mut on_edge = Vec::new();
            tree.any_near([a, b], 0.0, |point, number| {
                if !own.contains(&number) && on_segment(a, b, point) {
                    is_pinned[number] = true;
                    on_edge.push(point);
                }
                false
            });
            if !on_edge.is_empty() {
                on_edge.extend([a, b]);
                on_edge.sort_by_key(|point| point.to_array().map(sort_key));
                touched.extend(on_edge.windows(2).map(|pair| span([pair[0], pair[1]])));
            }
        }
        Self {
            tolerance,
            spans: touched.into_iter().collect(),
            tree,
            is_pinned,
        }
    }

    fn simplify(&mut self, ring: Ring) -> Vec<Vec2> {
        let length = ring.points.len();
        // Three corners far apart keep the ring from falling flat.
        let a = ring.furthest(0..length, [ring.at(0); 2]).0;
        let b = ring.furthest(0..length, [ring.at(a); 2]).0;
        let width = |&index: &usize| orient(ring.at(a), ring.at(b), ring.at(index)).abs();
        // Of points in a row, one at the end wins.
        let key = |&index: &usize| ring.at(index).to_array().map(sort_key);
        let c = (0..length).max_by(|i, j| width(i).total_cmp(&width(j)).then(key(i).cmp(&key(j))));
        let is_anchor = |i: usize| self.is_pinned[ring.first + i] || [a, b].contains(&i);
        let mut is_kept: Vec<bool> = (0..length).map(|i| is_anchor(i) || c == Some(i)).collect();
        let anchors: Vec<usize> = (0..length).filter(|&index| is_kept[index]).collect();

        let unwrapped = |(from, to)| (from, if to > from { to } else { to + length }, 0);
        let mut chains: Vec<_> = ring_edges(&anchors).map(unwrapped).collect();
        while let Some((from, to, splits)) = chains.pop() {
            if to - from < 2 {
                continue;
            }
            let ends = [ring.at(from), ring.at(to)];
            let (mut split, error) = ring.furthest(from + 1..to, ends);
            if error <= self.tolerance && self.may_cut_short(ring, from, to, error) {
                continue;
            }
            if splits > MOST_FREE_SPLITS {
                let quarter = (to - from) / 4;
                split = ring.furthest(from + 1 + quarter..to - quarter, ends).0;
            }
            is_kept[split % length] = true;
            chains.extend([(from, split, splits + 1), (split, to, splits + 1)]);
        }
        let kept = ring.points.iter().zip(is_kept).filter(|(_, kept)| *kept);
        kept.map(|(&point, _)| point).collect()
    }

    /// `error` is how far the chain strays from the shortcut.
    fn may_cut_short(&mut self, ring: Ring, from: usize, to: usize, error: f64) -> bool {
        let (ends, length) = ([ring.at(from), ring.at(to)], ring.points.len());
        if error == 0.0 {
            return ends[0] != ends[1];
        }
        let is_own = |number: usize| {
            let index = number.wrapping_sub(ring.first);
            index < length && (index + 2 * length - from) % length <= to - from
        };
        let mut hull = None;
        let is_blocked = self.tree.any_near(ends, error, |point, number| {
            !is_own(number) && !ends.contains(&point) && {
                let hull = hull.get_or_insert_with(|| convex_hull((from..=to).map(|i| ring.at(i))));
                ring_edges(hull).all(|(a, b)| orient(a, b, point) >= 0.0)
            }
        });
        let is_pinned = [from, to].map(|end| self.is_pinned[ring.first + end % length]);
        !is_blocked
            && ends[0] != ends[1]
            && (is_pinned == [false; 2] || self.spans.insert(span(ends)))
    }
}

/// An edge, whichever way it runs.
fn span(ends: [Vec2; 2]) -> [[u32; 2]; 2] {
    let [a, b] = ends.map(|end| end.to_array().map(sort_key));
    [a.min(b), a.max(b)]
}

/// Exactly zero on the segment, and above zero elsewhere.
fn distance(point: Vec2, [from, to]: [Vec2; 2]) -> f64 {
    if on_segment(from, to, point) {
        return 0.0;
    }
    let offset = point.as_dvec2() - from.as_dvec2();
    let along = to.as_dvec2() - from.as_dvec2();
    let part = offset.dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    (offset.distance(along * part.clamp(0.0, 1.0))).max(f64::MIN_POSITIVE)
}

/// Andrew's monotone chain, counter-clockwise.
fn convex_hull(points: impl Iterator<Item = Vec2>) -> Vec<Vec2> {
    let mut points: Vec<Vec2> = points.collect();
    points.sort_unstable_by_key(|point| point.to_array().map(sort_key));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[start..]
                && orient(a, b, point) <= 0.0
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
