//! The choice of algorithm, and the checks that come before each.

use std::fmt;
use std::str::FromStr;

#[cfg(feature = "plugin")]
use bevy::reflect::Reflect;
use thiserror::Error;

use super::ring::{Vertex, counter_clockwise, has_area};
use super::simplicity::check_simple;
use super::steps::{Listener, Nobody, Run};
use super::{ClassicError, Step};
use super::{convex_fan, diagonal_split, ear_tips, graham_scan, monotone, prune_and_search};
use crate::outline::{FillRule, Outline};
use crate::triangulation::Triangulation;

/// A textbook algorithm. The first four take any simple polygon.
///
/// ```
/// use bevy_triangulation::{Outline, Vec2, classic::Algorithm};
///
/// let square = Outline::new([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
/// for algorithm in Algorithm::ALL {
///     assert_eq!(algorithm.triangulate(&square)?.area(), 1.0);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "plugin",
    derive(Reflect),
    reflect(Clone, Debug, PartialEq, Hash)
)]
#[non_exhaustive]
#[doc(alias = "ear clipping")]
pub enum Algorithm {
    /// Kong, Everett and Toussaint's Graham scan. O(kn), for k vertices that are reflex or straight.
    GrahamScan,
    /// ElGindy, Everett and Toussaint's `FindAnEar`, once for each ear. O(n²).
    PruneAndSearch,
    /// Ear removal that keeps each vertex's ear-tip status. O(n²).
    EarTips,
    /// Meisters' diagonal, and the same again on each side of it. O(n²).
    DiagonalSplit,
    /// The fan of a convex polygon. O(n).
    ConvexFan,
    /// The scan of a polygon that is monotone in x and has one edge as wide as itself. O(n).
    MonotoneMountain,
    /// The rubber-band walk along a polygon that is monotone in x. O(n).
    Monotone,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::GrahamScan,
        Self::PruneAndSearch,
        Self::EarTips,
        Self::DiagonalSplit,
        Self::ConvexFan,
        Self::MonotoneMountain,
        Self::Monotone,
    ];

    /// The most vertices that a quadratic algorithm takes. For the Graham scan, k·n may be up to
    /// the square of this.
    pub const MAX_QUADRATIC_VERTICES: usize = 50_000;

    /// The name that [`FromStr`] reads, such as `graham-scan`.
    pub fn name(self) -> &'static str {
        match self {
            Self::GrahamScan => "graham-scan",
            Self::PruneAndSearch => "prune-and-search",
            Self::EarTips => "ear-tips",
            Self::DiagonalSplit => "diagonal-split",
            Self::ConvexFan => "convex-fan",
            Self::MonotoneMountain => "monotone-mountain",
            Self::Monotone => "monotone",
        }
    }

    /// Cuts an outline of one simple ring. An outline without area gives no triangles.
    ///
    /// # Errors
    /// If the outline is outside this algorithm's class. The error says which condition fails.
    pub fn triangulate(self, outline: &Outline) -> Result<Triangulation, ClassicError> {
        self.run(outline, Nobody)
    }

    /// As [`triangulate`](Self::triangulate), and tells `on_step` of each step as it is taken.
    ///
    /// # Errors
    /// As there, and before any step.
    pub fn triangulate_with_steps(
        self,
        outline: &Outline,
        on_step: impl FnMut(Step),
    ) -> Result<Triangulation, ClassicError> {
        self.run(outline, on_step)
    }

    fn run(
        self,
        outline: &Outline,
        listener: impl Listener,
    ) -> Result<Triangulation, ClassicError> {
        outline.check_numbers()?;
        let mut run = Run::new(listener);
        if let Some(ring) = only_ring(outline)? {
            self.check_class(&ring)?;
            check_simple(&ring)?;
            self.cut(ring, &mut run)?;
        }
        let vertices = outline.points().collect();
        Ok(Triangulation::from_triangles(vertices, run.triangles))
    }

    /// The linear-time conditions. Once they hold, the check for simplicity is cheap enough too.
    fn check_class(self, ring: &[Vertex]) -> Result<(), ClassicError> {
        let most = Self::MAX_QUADRATIC_VERTICES;
        let limit = match self {
            Self::ConvexFan => return convex_fan::check_convex(ring),
            Self::MonotoneMountain => return monotone::check_mountain(ring).map(drop),
            Self::Monotone => return monotone::check_monotone(ring).map(drop),
            Self::GrahamScan => most * most / graham_scan::concave_vertices(ring).len().max(1),
            Self::PruneAndSearch | Self::EarTips | Self::DiagonalSplit => most,
        };
        match ring.len() {
            vertices if vertices > limit => Err(ClassicError::TooLarge { vertices, limit }),
            _ => Ok(()),
        }
    }

    fn cut(self, ring: Vec<Vertex>, run: &mut Run<impl Listener>) -> Result<(), ClassicError> {
        match self {
            Self::GrahamScan => graham_scan::triangulate(&ring, run),
            Self::PruneAndSearch => prune_and_search::triangulate(ring, run),
            Self::EarTips => ear_tips::triangulate(ring, run),
            Self::DiagonalSplit => diagonal_split::triangulate(ring, run),
            Self::ConvexFan => convex_fan::triangulate(ring, run),
            Self::MonotoneMountain => {
                monotone::triangulate_mountain(&ring, monotone::check_mountain(&ring)?, run);
            }
            Self::Monotone => {
                monotone::triangulate_monotone(&ring, monotone::check_monotone(&ring)?, run);
            }
        }
        Ok(())
    }
}

/// The one ring that fills anything, if there is one.
fn only_ring(outline: &Outline) -> Result<Option<Vec<Vertex>>, ClassicError> {
    let mut with_area = (0..outline.rings.len()).filter(|&ring| has_area(&outline.rings[ring]));
    let is_filled = |&ring: &usize| ring == 0 || outline.fill_rule != FillRule::OuterLessHoles;
    let Some(only) = with_area.next().filter(is_filled) else {
        return Ok(None);
    };
    if let Some(ring) = with_area.next() {
        let place = outline.rings[ring][0];
        return Err(ClassicError::SeveralRings { ring, place });
    }
    let first_id = outline.rings[..only].iter().map(Vec::len).sum();
    Ok(Some(counter_clockwise(&outline.rings[only], first_id)))
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = ParseAlgorithmError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|known| known.name() == name);
        found
            .copied()
            .ok_or_else(|| ParseAlgorithmError(name.to_owned()))
    }
}

/// A name that no [`Algorithm`] has.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("unknown algorithm {:?}; choose from {}", .0, names())]
pub struct ParseAlgorithmError(String);

fn names() -> String {
    let names: Vec<_> = Algorithm::ALL.iter().map(|known| known.name()).collect();
    names.join(", ")
}
