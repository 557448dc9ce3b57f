//! ElGindy, Everett and Toussaint's `FindAnEar`, and the diagonal of their Lemma 3.

use bevy_math::Vec2;

use super::geometry::{between, left, left_or_on, turn};
use super::ring::{Ring, Vertex};
use super::steps::{Listener, Run, Step};
use crate::predicates::{crossing_point, precedes};

/// Meisters' greedy rule: find an ear and cut it off.
pub(super) fn triangulate(mut ring: Vec<Vertex>, run: &mut Run<impl Listener>) {
    while ring.len() > 3 {
        let tip = find_an_ear(&ring, run);
        run.cut(ring.corner(tip));
        ring.remove(tip);
    }
    run.cut(ring.corner(1));
}

/// `FindAnEar`. A good sub-polygon is a slice of the ring, and its cutting edge joins the slice's
/// ends. The whole ring is one too, so the first call is like the rest.
pub(super) fn find_an_ear(ring: &[Vertex], run: &mut Run<impl Listener>) -> usize {
    let (mut first, mut last) = (0, ring.len() - 1);
    loop {
        let gsp = &ring[first..=last];
        let i = gsp.len() / 2;
        // Step 1
        if run.test_ear(gsp, i) {
            return first + i;
        }
        // Step 2: keep the side without the cutting edge, which is at most half.
        let j = diagonal_from(gsp, i, run).expect("a vertex that is no ear has a diagonal");
        (first, last) = (first + i.min(j), first + i.max(j));
        let kept = [ring[first].id, ring[last].id];
        run.report(|| Step::Pruned { kept });
    }
}

/// Lemma 3: the far end of a diagonal from `i`. There is one unless `i` is an ear.
pub(super) fn diagonal_from(
    ring: &[Vertex],
    i: usize,
    run: &mut Run<impl Listener>,
) -> Option<usize> {
    let ray = Ray::into_angle(ring, i);
    let k = ray.first_edge_hit(ring)?;
    let edge = [ring[k].at, ring[ring.after(k)].at];
    run.report(|| Step::RayCast {
        vertex: ring[i].id,
        hit: crossing_point(edge[0], edge[1], ray.from, ray.through).as_vec2(),
    });

    // The paper's z from the set R, then its w from S. Its second `R = ∅` means `R ≠ ∅`.
    let j = [ring.after(k), k]
        .into_iter()
        .map(|end| ray.nearest_in_angle(ring, edge, end))
        .find(|&j| j != ring.before(i) && j != ring.after(i))?;
    run.found_diagonal(ring[i], ring[j]);
    Some(j)
}

/// The ray from one point through another, turned counter-clockwise by less than any angle in the
/// polygon. So it meets no vertex, and every test against it is exact.
struct Ray {
    from: Vec2,
    through: Vec2,
}

impl Ray {
    /// The paper bisects the angle, but any ray strictly inside it serves the proof. Where rounding
    /// puts the bisector outside, the edge to the next vertex, once turned, is such a ray.
    fn into_angle(ring: &[Vertex], i: usize) -> Self {
        let [before, from, after] = ring.corner(i).map(|vertex| vertex.at);
        let [back, ahead] = [before, after].map(|end| end.as_dvec2() - from.as_dvec2());
        let bisector = (ahead.normalize() - back.normalize()).perp().normalize();
        let aim = (from.as_dvec2() + bisector * ahead.length().max(back.length())).as_vec2();
        let is_inside = aim.is_finite() && ring.in_cone(i, aim);
        let through = if is_inside { aim } else { after };
        Self { from, through }
    }

    fn has_on_its_left(&self, point: Vec2) -> bool {
        match turn(self.from, self.through, point) {
            0.0 => precedes(self.from, point) != precedes(self.from, self.through),
            side => side > 0.0,
        }
    }

    /// The edge through which the ray first leaves the polygon.
    fn first_edge_hit(&self, ring: &[Vertex]) -> Option<usize> {
        let ends = |k: usize| [ring[k].at, ring[ring.after(k)].at];
        let leaves = |[a, b]: [Vec2; 2]| {
            left(a, b, self.from) && !self.has_on_its_left(a) && self.has_on_its_left(b)
        };
        // The edges do not cross, so one is wholly on one side of the other's line.
        let is_nearer = |[a, b]: [Vec2; 2], [c, d]: [Vec2; 2]| {
            (left_or_on(c, d, a) && left_or_on(c, d, b)) || (!left(a, b, c) && !left(a, b, d))
        };
        (0..ring.len())
            .filter(|&k| leaves(ends(k)))
            .reduce(|best, k| {
                if is_nearer(ends(k), ends(best)) {
                    k
                } else {
                    best
                }
            })
    }

    /// In the triangle between the ray, the `edge` it hits and that edge's `end`: the vertex at the
    /// smallest angle from the ray. Of several in line it is the nearest, which hides the others.
    fn nearest_in_angle(&self, ring: &[Vertex], edge: [Vec2; 2], end: usize) -> usize {
        let on_left = self.has_on_its_left(ring[end].at);
        let is_candidate = |point: Vec2| {
            point != self.from
                && self.has_on_its_left(point) == on_left
                && left(edge[0], edge[1], point)
        };
        let beats = |point: Vec2, best: Vec2| match turn(self.from, best, point) {
            0.0 => between(self.from, best, point),
            side => (side < 0.0) == on_left,
        };
        (0..ring.len())
            .filter(|&r| is_candidate(ring[r].at))
            .fold(end, |best, r| {
                if beats(ring[r].at, ring[best].at) {
                    r
                } else {
                    best
                }
            })
    }
}
