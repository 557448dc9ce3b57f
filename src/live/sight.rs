//! The ground on which sight travels.

use std::fmt;
use std::sync::{Arc, OnceLock};

use bevy_math::Vec2;

use crate::dual::{DualTree, Locate};
use crate::error::TriangulationError;
use crate::navigation::follow;
use crate::navigation::ground::{
    CellMesh, Floor, Grounds, Purpose, Recipe, outline_of, sorted_rings,
};
use crate::visibility::{SightError, View, VisibilityPolygon};

/// What can be seen in a [`LiveLevel`](super::LiveLevel) at one moment, by the rules of
/// [`visibility`](crate::visibility). It is cheap to clone, and any thread may ask it.
///
/// ```
/// use bevy_triangulation::live::{Blocks, LiveLevel};
/// use bevy_triangulation::{Outline, Vec2};
///
/// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
/// let mut level = LiveLevel::default();
/// level.set_floor(0, &Outline::new(walls))?;
/// let smoke = Outline::new([Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]);
/// level.set_obstacle(0, &smoke, Blocks::Sight)?;
///
/// let sight = level.sight()?;
/// assert!(!sight.sees(Vec2::new(-4.0, 0.0), Vec2::new(4.0, 0.0)));
/// assert!(sight.sees(Vec2::new(-4.0, 2.0), Vec2::new(4.0, 2.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias = "line of sight", alias = "los")]
pub struct Sight(Arc<Shared>);

struct Shared {
    cells: Arc<CellMesh>,
    /// If nothing on it blocks sight.
    bare_floor: Option<Arc<Floor>>,
    dual: OnceLock<Result<Arc<DualTree>, TriangulationError>>,
}

impl Sight {
    pub(super) fn new(recipe: Recipe, grounds: &Grounds) -> Result<Self, TriangulationError> {
        Ok(Self(Arc::new(Shared {
            cells: grounds.mesh(Purpose::Sight, &recipe)?,
            bare_floor: recipe.is_bare().then_some(recipe.floor),
            dual: OnceLock::new(),
        })))
    }

    /// What is seen from a [`View`] or a plain point.
    ///
    /// # Errors
    /// As for [`VisibilityPolygon::new`]. An eye inside what blocks sight is not on the floor.
    pub fn view(&self, view: impl Into<View>) -> Result<VisibilityPolygon, SightError> {
        VisibilityPolygon::on(&*self.0.cells, view.into())
    }

    /// Whether nothing blocks the line between two points. It may graze walls.
    pub fn sees(&self, from: Vec2, to: Vec2) -> bool {
        let cells = &*self.0.cells;
        let stand = |point: Vec2| Some(cells.foothold(point)?.0);
        (stand(from).zip(stand(to)))
            .is_some_and(|ends| follow(cells, &<[Vec2; 2]>::from(ends), |_| {}))
    }

    /// The whole area, for [`Coverage`](crate::visibility::Coverage) and [guards](crate::guards).
    /// Unlike the other answers it is cut afresh after each change, on first use.
    ///
    /// # Errors
    /// If it has more than [`Outline::MAX_POINTS`](crate::Outline::MAX_POINTS) corners.
    pub fn dual(&self) -> Result<Arc<DualTree>, TriangulationError> {
        let build = || match &self.0.bare_floor {
            Some(floor) => Ok(floor.dual().clone()),
            None => {
                let cut = outline_of(sorted_rings(&*self.0.cells)).triangulate()?;
                Ok(Arc::new(DualTree::new(&cut)))
            }
        };
        self.0.dual.get_or_init(build).clone()
    }
}

impl fmt::Debug for Sight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sight")
            .field("triangles", &self.0.cells.triangle_count())
            .finish_non_exhaustive()
    }
}
