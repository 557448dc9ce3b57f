//! How much of a level a set of guards sees.

use super::{Eye, Shadows, SightError, View};
use crate::dual::DualTree;
use crate::outline::Outline;

/// How much of a level some guards see between them, and where the blind spots are.
///
/// It is worked out from the geometry, by cutting what each guard sees out of each triangle.
///
/// ```
/// use bevy_triangulation::visibility::Coverage;
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = DualTree::new(&Outline::new(walls).with_hole(pillar).triangulate()?);
///
/// let coverage = Coverage::new(&room, [Vec2::new(-4.0, 0.0)])?;
/// assert!(!coverage.is_complete());
/// assert!(coverage.blind_spots().contains(Vec2::new(3.0, 0.1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "blind spots")]
pub struct Coverage {
    blind_area: f64,
    level_area: f64,
    complete: bool,
    blind_spots: Outline,
    outside: Vec<usize>,
}

impl Coverage {
    /// The sliver tolerance. A strip of light or of shadow is ignored if it is thinner than this
    /// share of the triangle that it lies in, both measured across the strip.
    pub const SLIVER: f64 = 1e-6;

    /// The coverage by these guards, each a [`View`] or a plain point.
    ///
    /// A guard that is not on the floor sees nothing, and is listed in [`outside`](Self::outside).
    ///
    /// # Errors
    /// If a number in a view cannot be used.
    pub fn new(
        dual: &DualTree,
        guards: impl IntoIterator<Item = impl Into<View>>,
    ) -> Result<Self, SightError> {
        let mut shadows = Shadows::everywhere(dual.triangulation());
        let (outside, _) = shadows.light_views(dual, guards.into_iter().map(Into::into))?;
        Ok(Self::of(&shadows, outside))
    }

    pub(crate) fn of(shadows: &Shadows, outside: Vec<usize>) -> Self {
        let (blind_area, level_area) = shadows.areas();
        Self {
            blind_area,
            level_area,
            complete: shadows.is_empty(),
            blind_spots: shadows.outline(),
            outside,
        }
    }

    /// The same, with [`fraction`](Self::fraction) taken of this area in place of the level's.
    pub(crate) fn out_of(self, level_area: f64) -> Self {
        Self { level_area, ..self }
    }

    /// The share of the level's area that is seen, from 0 to 1. It is 1 only if all is seen.
    pub fn fraction(&self) -> f32 {
        if self.complete {
            return 1.0;
        }
        ((1.0 - self.blind_area / self.level_area) as f32).clamp(0.0, 1.0_f32.next_down())
    }

    /// Whether there is no blind spot.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The area that no guard sees.
    pub fn blind_area(&self) -> f32 {
        self.blind_area as f32
    }

    /// What no guard sees: a counter-clockwise ring around each blind spot, and a clockwise one
    /// around each hole in it. A spot too small for `f32` to hold has no ring.
    pub fn blind_spots(&self) -> &Outline {
        &self.blind_spots
    }

    /// The guards that are not on the floor, by their place in the list given.
    pub fn outside(&self) -> &[usize] {
        &self.outside
    }
}

impl Shadows<'_> {
    /// Cuts away what these guards see. Returns those that are off the floor, and a measure of the
    /// work.
    pub(crate) fn light_views(
        &mut self,
        dual: &DualTree,
        guards: impl Iterator<Item = View>,
    ) -> Result<(Vec<usize>, usize), SightError> {
        let (mut eyes, mut outside) = (Vec::new(), Vec::new());
        for (index, guard) in guards.enumerate() {
            match Eye::new(dual, guard) {
                Ok(eye) => eyes.push(eye),
                Err(SightError::Outside { .. }) => outside.push(index),
                Err(error) => return Err(error),
            }
        }
        Ok((outside, self.light_all(&eyes)))
    }
}
