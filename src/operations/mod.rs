//! Union, difference, intersection and offset of outlines.

mod offset;
#[cfg(test)]
mod tests;

use crate::cutter::Triangulator;
use crate::error::TriangulationError;
use crate::outline::Outline;
use crate::region::{Grid, OverlayRule, Region};
use crate::triangulation::Triangulation;

/// Operations on the regions that outlines fill.
///
/// Any outline serves as input, and the result never needs repair. It has the default fill rule or,
/// if it may have several parts, even-odd. A boundary moves by at most two `f32` steps of the
/// largest coordinate involved.
///
/// They fail if a point is not finite, or [`MAX_POINTS`](Self::MAX_POINTS) or
/// [`MAX_CROSSINGS`](Self::MAX_CROSSINGS) is passed.
impl Outline {
    /// What either outline fills.
    pub fn union(&self, other: &Self) -> Result<Self, TriangulationError> {
        self.combine(OverlayRule::Union, other)
    }

    /// What this outline fills and `other` does not.
    ///
    /// ```
    /// use bevy_math::primitives::{Circle, Rectangle};
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let ground = Outline::from(Rectangle::new(100.0, 20.0));
    /// let blast = Outline::from(Circle::new(5.0)).map_points(|p| p + Vec2::new(0.0, 10.0));
    /// let carved = ground.difference(&blast)?;
    /// assert!(!carved.contains(Vec2::new(0.0, 8.0)));
    /// # Ok::<(), bevy_triangulation::TriangulationError>(())
    /// ```
    pub fn difference(&self, other: &Self) -> Result<Self, TriangulationError> {
        self.combine(OverlayRule::Difference, other)
    }

    /// What both outlines fill.
    pub fn intersection(&self, other: &Self) -> Result<Self, TriangulationError> {
        self.combine(OverlayRule::Intersect, other)
    }

    /// What any of the outlines fills, in one pass.
    pub fn union_of<'a>(
        outlines: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, TriangulationError> {
        let outlines: Vec<&Self> = outlines.into_iter().collect();
        let grid = Grid::around(&outlines, 0.0)?;
        let mut rings = Vec::new();
        for outline in outlines {
            rings.extend(Region::on_grid(outline, grid)?.rings());
        }
        checked_outline(&Region::wound_by(rings.into_iter(), grid)?)
    }

    fn combine(&self, rule: OverlayRule, other: &Self) -> Result<Self, TriangulationError> {
        let grid = Grid::around(&[self, other], 0.0)?;
        let region = Region::on_grid(self, grid)?.combine(rule, Region::on_grid(other, grid)?)?;
        checked_outline(&region)
    }
}

/// The region as an outline that the cutter has accepted.
fn checked_outline(region: &Region) -> Result<Outline, TriangulationError> {
    Triangulator::default().cut_region(region, &mut Triangulation::default())
}
