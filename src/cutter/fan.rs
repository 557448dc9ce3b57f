//! The route for a convex ring.

use bevy_math::Vec2;

use crate::predicates::{orient, precedes};
use crate::triangulation::{Triangulation, WALL};

/// If the ring, of three points or more, is strictly convex: whether it runs counter-clockwise.
pub(super) fn convex_winding(ring: &[Vec2]) -> Option<bool> {
    let (mut a, mut b) = (ring[ring.len() - 2], ring[ring.len() - 1]);
    let winding = orient(a, b, ring[0]).signum();
    let mut reversals = 0;
    for &c in ring {
        if orient(a, b, c) * winding <= 0.0 {
            return None;
        }
        reversals += u32::from(precedes(a, b) != precedes(b, c));
        (a, b) = (b, c);
    }
    // A pentagram also turns one way throughout, but goes round twice.
    (reversals == 2).then_some(winding > 0.0)
}

/// Sets the triangles and twins of `result` to a fan from the first corner.
pub(super) fn cut(corners: usize, counter_clockwise: bool, result: &mut Triangulation) {
    let (corners, count) = (corners as u32, corners as u32 - 2);
    let corner = |step: u32| {
        if counter_clockwise {
            step
        } else {
            corners - step
        }
    };
    result.triangles.clear();
    result.twins.clear();
    let triangles = (0..count).map(|t| [0, corner(t + 1), corner(t + 2)]);
    result.triangles.extend(triangles);
    // Before the first triangle, the index wraps round to `WALL`.
    let twins = (0..count).map(|t| [(3 * t).wrapping_sub(1), WALL, 3 * t + 3]);
    result.twins.extend(twins);
    result.twins[count as usize - 1][2] = WALL;
}
