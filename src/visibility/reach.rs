//! A sight range as a regular polygon, so that all that is seen has straight edges.

use std::sync::LazyLock;

use bevy_math::DVec2;

use super::SightError;

/// One for each bit of the mask that [`Reach::next_side`] keeps.
const SIDES: usize = u128::BITS as usize;

/// The polygon's corners on the unit circle, counter-clockwise from the x axis and back to it.
/// They come from halving angles, as square roots are the same on every platform and sines are not.
static CORNERS: LazyLock<Vec<DVec2>> = LazyLock::new(|| {
    let mut corners = vec![DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y, DVec2::X];
    while corners.len() <= SIDES {
        let halves = |&[a, b]: &[DVec2; 2]| [a, (a + b).normalize()];
        let halved = corners.array_windows().flat_map(halves);
        corners = halved.chain([DVec2::X]).collect();
    }
    corners
});

/// How far an eye sees. All points are relative to the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reach {
    radius: f64,
}

/// The line through one side of a [`Reach`].
#[derive(Clone, Copy)]
pub(super) struct Side {
    from: DVec2,
    along: DVec2,
}

impl Side {
    /// Positive on the side of the eye, and proportional to the distance.
    pub(super) fn margin(self, point: DVec2) -> f64 {
        self.along.perp_dot(point - self.from)
    }
}

impl Reach {
    pub(crate) fn new(range: Option<f32>) -> Result<Self, SightError> {
        match range.unwrap_or(f32::INFINITY) {
            range if range >= 0.0 => Ok(Self {
                radius: range.into(),
            }),
            range => Err(SightError::BadRange { range }),
        }
    }

    pub(super) fn is_limited(self) -> bool {
        self.radius.is_finite()
    }

    pub(super) fn is_zero(self) -> bool {
        self.radius == 0.0
    }

    pub(crate) fn contains(self, point: DVec2) -> bool {
        self.side_passed_by(point).is_none()
    }

    /// Whether the whole segment is out of range. It may say no when the segment only nearly is in.
    pub(super) fn misses(self, a: DVec2, b: DVec2) -> bool {
        let along = b - a;
        let share = (-a.dot(along) / along.length_squared()).clamp(0.0, 1.0);
        (a + along * share).length_squared() > self.radius * self.radius
    }

    /// A side that one of `points` lies beyond and that is not yet in `used`, to which it is added.
    /// Cutting a convex shape by such sides until there are none leaves the part in range.
    pub(super) fn next_side(
        self,
        points: impl Iterator<Item = DVec2>,
        used: &mut u128,
    ) -> Option<Side> {
        let mut passed = points.filter_map(|point| self.side_passed_by(point));
        let index = passed.find(|index| *used & 1 << index == 0)?;
        *used |= 1 << index;
        Some(self.side(index))
    }

    /// The sides that matter from one direction to another, less than half a turn to its left.
    pub(super) fn sides_between(self, right: DVec2, left: DVec2) -> impl Iterator<Item = Side> {
        let [first, last] = [right, left].map(side_toward);
        // Rounding may swap two directions that are nearly the same.
        let (first, last) = if (last + SIDES - first) % SIDES > 3 * SIDES / 4 {
            (last, first)
        } else {
            (first, last)
        };
        (0..=(last + SIDES - first) % SIDES).map(move |step| self.side((first + step) % SIDES))
    }

    fn side_passed_by(self, point: DVec2) -> Option<usize> {
        // The circle inside the polygon settles nearly every point.
        if point.length_squared() <= 0.999 * self.radius * self.radius {
            return None;
        }
        let index = side_toward(point);
        (self.side(index).margin(point) < 0.0).then_some(index)
    }

    fn side(self, index: usize) -> Side {
        Side {
            from: CORNERS[index] * self.radius,
            along: CORNERS[index + 1] - CORNERS[index],
        }
    }
}

/// The side that a ray from the eye meets.
fn side_toward(point: DVec2) -> usize {
    let half = if point.y >= 0.0 { 0 } else { SIDES / 2 };
    let corners = &CORNERS[half + 1..half + SIDES / 2];
    half + corners.partition_point(|corner| corner.perp_dot(point) >= 0.0)
}
