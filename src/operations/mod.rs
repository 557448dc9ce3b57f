//! Union, difference, intersection and offset of outlines.

mod offset;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use bevy_math::Vec2;

pub(crate) use self::offset::raw_curve;
use crate::cutter::Triangulator;
use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline};
use crate::region::{Operation, Ring, Rule};
use crate::triangulation::Triangulation;

/// Operations on the regions that outlines fill.
///
/// Any outline serves as input, and the result never needs repair. It has the default fill rule or,
/// if it may have several parts, even-odd. A boundary moves by at most two `f32` steps of the
/// largest coordinate involved. Input points never move, and collinear ones are kept.
///
/// They fail if a point is not finite, if [`MAX_POINTS`](Self::MAX_POINTS) or
/// [`MAX_CROSSINGS`](Self::MAX_CROSSINGS) is passed, or if the edges are
/// [too tangled](TriangulationError::TooTangled).
impl Outline {
    /// What either outline fills.
    ///
    /// ```
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
    /// let shifted = square.map_points(|point| point + Vec2::new(0.5, 0.0));
    /// assert_eq!(square.union(&shifted)?.triangulate()?.area(), 1.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias("boolean", "merge", "csg"))]
    pub fn union(&self, other: &Self) -> Result<Self, TriangulationError> {
        Ok(self.union_cut(other)?.0)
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
    #[doc(alias("subtract", "carve", "destructible"))]
    pub fn difference(&self, other: &Self) -> Result<Self, TriangulationError> {
        Ok(self.difference_cut(other)?.0)
    }

    /// What both outlines fill.
    ///
    /// ```
    /// use bevy_triangulation::{Outline, Vec2};
    ///
    /// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
    /// let shifted = square.map_points(|point| point + Vec2::new(0.5, 0.0));
    /// assert_eq!(square.intersection(&shifted)?.triangulate()?.area(), 0.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "clip")]
    pub fn intersection(&self, other: &Self) -> Result<Self, TriangulationError> {
        Ok(self.intersection_cut(other)?.0)
    }

    /// What any of the outlines fills, in one pass.
    pub fn union_of<'a>(
        outlines: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self, TriangulationError> {
        Ok(Self::union_of_cut(outlines)?.0)
    }
}

/// An operation's result, and the triangulation of it that served as its check.
pub(crate) type Cut = (Outline, Triangulation);

/// The same operations, for callers that need the triangles too.
impl Outline {
    pub(crate) fn union_cut(&self, other: &Self) -> Result<Cut, TriangulationError> {
        self.combine(Operation::Union, other)
    }

    pub(crate) fn difference_cut(&self, other: &Self) -> Result<Cut, TriangulationError> {
        self.combine(Operation::Difference, other)
    }

    pub(crate) fn intersection_cut(&self, other: &Self) -> Result<Cut, TriangulationError> {
        self.combine(Operation::Intersection, other)
    }

    pub(crate) fn union_of_cut<'a>(
        outlines: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Cut, TriangulationError> {
        let (mut cutter, mut mesh) = (Triangulator::default(), Triangulation::default());
        // Each shape as rings that wind round just what it fills.
        let mut shapes: Vec<Cow<[Vec<Vec2>]>> = Vec::new();
        for outline in outlines {
            outline.check_numbers()?;
            shapes.push(match (outline.fill_rule, outline.rings.len()) {
                (FillRule::NonZero, _) | (FillRule::OuterLessHoles, 1) => (&outline.rings).into(),
                _ => {
                    cutter.triangulate_into(outline, &mut mesh)?;
                    walls(&mesh).into()
                }
            });
        }
        let rings: Vec<Ring> = (shapes.iter().enumerate())
            .flat_map(|(shape, rings)| rings.iter().map(move |ring| Ring::of_shape(ring, shape)))
            .collect();
        let rule = Rule::Single(FillRule::NonZero);
        let outline = cutter.cut_region(&rings, rule, None, &mut mesh)?;
        Ok((outline, mesh))
    }

    fn combine(&self, operation: Operation, other: &Self) -> Result<Cut, TriangulationError> {
        self.check_numbers()?;
        other.check_numbers()?;
        let operands = [self, other];
        let large = usize::from(other.point_count() > self.point_count());
        let small = operands[1 - large];
        let rings: Vec<Ring> = (Ring::all_of(operands[large], large))
            .chain(Ring::all_of(small, 1 - large))
            .collect();
        let rule = Rule::Pair(operation, [self.fill_rule, other.fill_rule]);

        // Beyond the small operand's reach the result is either empty, or the large operand.
        let mut reach = Some(small.bounds().unwrap_or_default());
        let (mut cutter, mut mesh) = (Triangulator::default(), Triangulation::default());
        if operation == Operation::Union || (operation == Operation::Difference && large == 0) {
            let fill_rule = operands[large].fill_rule;
            if let Some(area) = reach.take()
                && 2 * small.point_count() < operands[large].point_count()
                && let Some(outline) =
                    cutter.cut_change(&rings, rule, area, fill_rule, &mut mesh)?
            {
                return Ok((outline, mesh));
            }
        }
        let outline = cutter.cut_region(&rings, rule, reach, &mut mesh)?;
        Ok((outline, mesh))
    }
}

/// The loops of walls around a mesh, with the region on their left.
fn walls(mesh: &Triangulation) -> Vec<Vec<Vec2>> {
    let points = |ring: Vec<u32>| ring.iter().map(|&v| mesh.vertices[v as usize]).collect();
    mesh.boundary().into_iter().map(points).collect()
}
