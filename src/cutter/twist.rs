//! The route for what repair makes of a twist, where a dragged corner has crossed a nearby edge: the
//! ring, and a small loop beside it. Each is cut alone, so the ring keeps its quick route.

use bevy_math::Vec2;

use super::sweep::Walls;
use super::{Triangulator, keep_points};
use crate::outline::{Outline, ring_edges, winding};
use crate::predicates::{on_segment, segments_meet};
use crate::triangulation::{Triangulation, WALL};

/// Each edge of the loop is tested against each nearby edge of the ring.
const MOST_IN_LOOP: usize = 8;

impl Triangulator {
    /// Cuts two counter-clockwise rings that meet at one corner and nowhere else, if one is small
    /// and neither needs the sweep. Otherwise it leaves `result` alone and returns `false`.
    pub(super) fn try_twist(&mut self, outline: &Outline, result: &mut Triangulation) -> bool {
        let [first, second] = &outline.rings[..] else {
            return false;
        };
        let [mut mesh, mut other] = <[Triangulation; 2]>::default();
        if first.len().min(second.len()) > MOST_IN_LOOP
            || self.try_lone_ring(first, &mut mesh) != Ok(true)
            || self.try_lone_ring(second, &mut other) != Ok(true)
        {
            return false;
        }
        let knot = match first.len() < second.len() {
            true => knot(second, first).map(|[in_second, in_first]| [in_first, in_second]),
            false => knot(first, second),
        };
        let Some([in_first, in_second]) = knot else {
            return false;
        };

        let (corners, edges) = (first.len() as u32, 3 * mesh.triangles.len() as u32);
        let corner = |own: u32| match own as usize == in_second {
            true => in_first as u32,
            false => corners + own,
        };
        let twin = |own: u32| if own == WALL { WALL } else { edges + own };
        (mesh.triangles).extend(other.triangles.iter().map(|own| own.map(corner)));
        (mesh.twins).extend(other.twins.iter().map(|own| own.map(twin)));
        (result.triangles, result.twins) = (mesh.triangles, mesh.twins);
        keep_points(outline, result);
        self.walls = Walls::default();
        self.walls.touch = true;
        true
    }
}

/// Where in each simple ring their shared corner is, if that is all that their regions share.
fn knot(ring: &[Vec2], small: &[Vec2]) -> Option<[usize; 2]> {
    let min = small.iter().copied().reduce(Vec2::min)?;
    let max = small.iter().copied().reduce(Vec2::max)?;
    let is_near = |(a, b): (Vec2, Vec2)| a.min(b).cmple(max).all() && min.cmple(a.max(b)).all();
    let mut knot = None;
    for (index, (a, b)) in ring_edges(ring).enumerate().filter(|it| is_near(it.1)) {
        for (place, (c, d)) in ring_edges(small).enumerate() {
            let is_on_other = [(a, b, c), (a, b, d), (c, d, a), (c, d, b)]
                .map(|(from, to, end)| on_segment(from, to, end));
            let is_hinge = [a, b].iter().any(|end| [c, d].contains(end))
                && is_on_other.iter().filter(|&&is_on| is_on).count() == 2;
            if !is_hinge && segments_meet(a, b, c, d)
                || a == c && knot.replace([index, place]).is_some()
            {
                return None;
            }
        }
    }
    // Apart from the knot, each is wholly inside the other or wholly outside.
    let [index, place] = knot?;
    let is_outside = winding(ring, small[(place + 1) % small.len()]) == 0
        && winding(small, ring[(index + 1) % ring.len()]) == 0;
    is_outside.then_some([index, place])
}
