//! How much of a level a set of guards sees.

use super::{Eye, Shadows, SightError, View};
use crate::dual::DualTree;
use crate::outline::Outline;

/// How much of a level some guards see between them, and where the blind spots are.
///
/// It is worked out from the geometry, by cutting what each guard sees out of each triangle.
#[derive(Clone, Debug, PartialEq)]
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
        let (shadows, outside, _) = Shadows::left_by(dual, guards.into_iter().map(Into::into))?;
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

impl<'a> Shadows<'a> {
    /// What these guards do not see, which of them are off the floor, and a measure of the work.
    pub(crate) fn left_by(
        dual: &'a DualTree,
        guards: impl Iterator<Item = View>,
    ) -> Result<(Self, Vec<usize>, usize), SightError> {
        let (mut eyes, mut outside) = (Vec::new(), Vec::new());
        for (index, guard) in guards.enumerate() {
            match Eye::new(dual, guard) {
                Ok(eye) => eyes.push(eye),
                Err(SightError::Outside { .. }) => outside.push(index),
                Err(error) => return Err(error),
            }
        }
        let mut shadows = Self::everywhere(dual.triangulation());
        // This spares cutting up triangles that a later guard sees whole. After a colouring it
        // leaves nothing to do.
        for eye in &eyes {
            shadows.light_underfoot(eye);
        }
        let work = eyes.iter().map(|eye| shadows.light(eye)).sum();
        Ok((shadows, outside, work))
    }
}
