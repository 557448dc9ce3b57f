//! Regions on an integer grid, where `i_overlay` resolves crossings exactly.
//!
//! The work is done on a power-of-two grid 32 times finer than the `f32` step of the largest
//! coordinate, so that the roundings of several passes add up to little and most input points do
//! not move at all. The way back to `f32` is [`Region::rounded`], or [`Region::snapped`] where
//! that makes new defects.

mod crossings;

use bevy_math::{DVec2, Vec2};
use i_overlay::core::fill_rule::FillRule as Winding;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
pub(crate) use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use crate::error::TriangulationError;
use crate::outline::{FillRule, Outline};

type Point = IntPoint<i32>;
type Ring = Vec<Point>;

/// The largest coordinate is under two to this power of fine steps. `i_overlay` allows 30.
const FINE_BITS: i32 = 29;

/// The size of a grid's cells, a power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    step: f64,
}

impl Grid {
    /// The fine grid for coordinates of up to this size.
    fn reaching(largest: f64) -> Self {
        // Below the normal range, `f32` steps stop shrinking.
        let largest = largest.max(f64::from(f32::MIN_POSITIVE));
        let power_below = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
        Self {
            step: power_below / f64::from(1 << (FINE_BITS - 1)),
        }
    }

    /// The fine grid for these outlines, once their numbers are found usable.
    pub(crate) fn around(outlines: &[&Outline], margin: f64) -> Result<Self, TriangulationError> {
        let mut largest: f32 = 0.0;
        for outline in outlines {
            outline.check_numbers()?;
            let sizes = outline.points().map(|point| point.abs().max_element());
            largest = sizes.fold(largest, f32::max);
        }
        Ok(Self::reaching(f64::from(largest) + margin))
    }

    /// The grid of this range whose points are all exact in `f32`.
    fn coarse(self) -> Self {
        Self {
            step: self.step * f64::from(1 << (FINE_BITS - f32::MANTISSA_DIGITS as i32)),
        }
    }

    fn snap(self, point: DVec2) -> Point {
        // Rounding halves upwards keeps the grid's cells alike on both sides of zero.
        let cell = (point * self.step.recip() + 0.5).floor();
        Point::new(cell.x as i32, cell.y as i32)
    }

    fn position(self, point: Point) -> DVec2 {
        DVec2::new(f64::from(point.x), f64::from(point.y)) * self.step
    }
}

/// Rings that neither cross nor overlap, with the region on their left.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    grid: Grid,
    /// Each part's outer ring, then its holes.
    parts: Vec<Vec<Ring>>,
}

impl Region {
    /// What `outline` fills.
    pub(crate) fn of(outline: &Outline) -> Result<Self, TriangulationError> {
        Self::on_grid(outline, Grid::around(&[outline], 0.0)?)
    }

    /// What `outline` fills, on a grid that reaches all its points.
    pub(crate) fn on_grid(outline: &Outline, grid: Grid) -> Result<Self, TriangulationError> {
        let snap = |ring: &Vec<Vec2>| ring.iter().map(|p| grid.snap(p.as_dvec2())).collect();
        let mut rings: Vec<Ring> = outline.rings.iter().map(snap).collect();
        check_crossings(&rings, grid)?;
        let mut overlay = new_overlay();
        let mut holes: Vec<Ring> = Vec::new();
        if outline.fill_rule == FillRule::OuterLessHoles && rings.len() > 1 {
            // Each hole is made to wind once, so that holes add up and never cancel.
            for hole in rings.split_off(1).into_iter().filter(|hole| hole.len() > 2) {
                match overlay.simplify_contour(&hole, Winding::NonZero) {
                    Some(parts) => holes.extend(parts.into_iter().flatten()),
                    None => holes.push(hole),
                }
            }
        }
        let winding = match outline.fill_rule {
            FillRule::EvenOdd => Winding::EvenOdd,
            FillRule::OuterLessHoles | FillRule::NonZero => Winding::NonZero,
        };
        let rule = OverlayRule::Difference;
        Ok(Self::resolve(grid, &rings, &holes, rule, winding))
    }

    /// Where `rings` wind counter-clockwise, in sum.
    pub(crate) fn wound_by(
        rings: impl Iterator<Item = Vec<DVec2>>,
        grid: Grid,
    ) -> Result<Self, TriangulationError> {
        let snap = |ring: Vec<DVec2>| ring.into_iter().map(|point| grid.snap(point)).collect();
        let rings: Vec<Ring> = rings.map(snap).collect();
        check_crossings(&rings, grid)?;
        let rule = OverlayRule::Subject;
        Ok(Self::resolve(grid, &rings, &[], rule, Winding::Positive))
    }

    /// Applies `rule` to this region and another on the same grid.
    pub(crate) fn combine(
        self,
        rule: OverlayRule,
        other: Self,
    ) -> Result<Self, TriangulationError> {
        let mut rings: Vec<Ring> = self.parts.into_iter().flatten().collect();
        let own = rings.len();
        rings.extend(other.parts.into_iter().flatten());
        check_crossings(&rings, self.grid)?;
        let (subject, clip) = rings.split_at(own);
        Ok(Self::resolve(
            self.grid,
            subject,
            clip,
            rule,
            Winding::NonZero,
        ))
    }

    fn resolve(
        grid: Grid,
        subject: &[Ring],
        clip: &[Ring],
        rule: OverlayRule,
        winding: Winding,
    ) -> Self {
        let mut overlay = new_overlay();
        overlay.add_source(subject, ShapeType::Subject);
        overlay.add_source(clip, ShapeType::Clip);
        let parts = overlay.overlay(rule, winding);
        Self { grid, parts }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub(crate) fn rings(&self) -> impl Iterator<Item = Vec<DVec2>> + '_ {
        let rings = self.parts.iter().flatten();
        rings.map(|ring| ring.iter().map(|&p| self.grid.position(p)).collect())
    }

    /// Each point at its nearest `f32`. Rarely, this makes edges cross.
    pub(crate) fn rounded(&self) -> Outline {
        let narrow = |point: DVec2| point.as_vec2().clamp(Vec2::MIN, Vec2::MAX);
        let rings = self.rings().map(|ring| ring.into_iter().map(narrow));
        Outline::from_rings(rings).with_fill_rule(if self.parts.len() > 1 {
            FillRule::EvenOdd
        } else {
            FillRule::OuterLessHoles
        })
    }

    /// Resolved again on a grid whose points are exact in `f32`, so that nothing crosses.
    pub(crate) fn snapped(&self) -> Result<Outline, TriangulationError> {
        let snapped = Self::wound_by(self.rings(), self.grid.coarse())?;
        Ok(snapped.rounded().with_fill_rule(FillRule::EvenOdd))
    }
}

fn new_overlay() -> Overlay<i32> {
    Overlay::new_custom(0, IntOverlayOptions::keep_all_points(), Solver::AUTO)
}

fn check_crossings(rings: &[Ring], grid: Grid) -> Result<(), TriangulationError> {
    let limit = Outline::MAX_CROSSINGS;
    crossings::check(rings, limit).map_err(|place| TriangulationError::TooManyCrossings {
        limit,
        place: grid.position(place).as_vec2(),
    })
}
