//! The part of the plane that an overlay works on.

use bevy_math::{Rect, Vec2};

use super::winding::Ring;

/// With fewer points, choosing the direction of a slab costs more than it can save.
const FEWEST_POINTS_TO_CHOOSE: usize = 256;

/// The part of the plane from one x to another, both included.
///
/// A winding number depends only on the edges straight below, so the edges that reach into a slab
/// say all about the region there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Slab {
    pub(super) left: f32,
    pub(super) right: f32,
    /// Whether the overlay sees the plane turned by a right angle, so that the slab lies flat.
    is_turned: bool,
}

impl Slab {
    pub(super) const EVERYWHERE: Self = Self {
        left: f32::NEG_INFINITY,
        right: f32::INFINITY,
        is_turned: false,
    };

    fn upright(area: Rect) -> Self {
        Self {
            left: area.min.x,
            right: area.max.x,
            is_turned: false,
        }
    }

    /// The upright or the flat slab through `area`, whichever fewer edges reach into.
    pub(super) fn emptier(area: Rect, rings: &[Ring]) -> Self {
        let points: usize = rings.iter().map(|ring| ring.points.len()).sum();
        let mut reaching = [0_u32; 2];
        if points >= FEWEST_POINTS_TO_CHOOSE {
            for [a, b] in rings.iter().flat_map(|ring| ring.points.array_windows()) {
                let misses = (a.cmplt(area.min) & b.cmplt(area.min))
                    | (a.cmpgt(area.max) & b.cmpgt(area.max));
                reaching[0] += u32::from(!misses.x);
                reaching[1] += u32::from(!misses.y);
            }
        }
        if reaching[0] <= reaching[1] {
            return Self::upright(area);
        }
        Self {
            left: area.min.y,
            right: area.max.y,
            is_turned: true,
        }
    }

    /// Where the overlay sees a point. Turning there and back keeps every bit.
    #[inline]
    pub(super) fn turn(self, point: Vec2) -> Vec2 {
        if self.is_turned { -point.perp() } else { point }
    }

    pub(super) fn turn_back(self, point: Vec2) -> Vec2 {
        if self.is_turned { point.perp() } else { point }
    }
}
