use std::fmt;
use std::sync::{Arc, OnceLock};

use bevy_math::{Dir2, Vec2};

use super::ground::{
    CellMesh, Floor, Grounds, Obstacle, Purpose, Recipe, outline_of, sorted_rings,
};
use super::guide::Guides;
use super::path::Source;
use super::queries::follow;
use super::radii::Radii;
use super::search::{End, Landmarks, steps_taken};
use super::walk::Segment;
use super::{NavError, NavPath};
use crate::compat::Ray2d;
use crate::outline::Outline;
use crate::triangulation::Triangulation;

/// A walkable area that answers path, ray and movement queries.
///
/// Walls belong to the area, so a path may start on one or run along it. A point where walls
/// touch is closed. A mesh never changes: clones share it, and any thread may query it. What a
/// query needs is built by the first one to need it.
///
/// ```
/// use bevy_math::{primitives::Rectangle, vec2};
/// use bevy_triangulation::{Outline, navigation::NavMesh};
///
/// let room = NavMesh::new(&Outline::from(Rectangle::new(20.0, 20.0)).triangulate()?);
/// let room = room.with_obstacles([&Outline::from(Rectangle::new(2.0, 8.0))])?;
/// let (start, goal) = (vec2(-4.0, 0.0), vec2(4.0, 0.0));
///
/// let path = room.path(start, goal)?;
/// assert_eq!(path.length(), 12.0);
/// assert!(room.for_radius(0.5)?.path(start, goal)?.length() > 12.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[doc(alias("pathfinding", "polyanya", "astar"))]
pub struct NavMesh(Arc<Shared>);

struct Shared {
    recipe: Recipe,
    source: Source,
    /// `None` for the floor's own, which is built on first use.
    cells: Option<Arc<CellMesh>>,
    /// Shared with every mesh that is derived from this one, or that this one came from.
    workshop: Arc<Workshop>,
    radii: Radii,
    landmarks: OnceLock<Arc<Landmarks>>,
}

/// The work that outlives each mesh of a level.
#[derive(Default)]
pub(crate) struct Workshop {
    pub grounds: Grounds,
    guides: Guides,
}

/// Shorter searches have no need of landmarks.
const LONG_SEARCH: u64 = 100;

/// Where a ray meets a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WallHit {
    /// The place of the hit, rounded to the walkable side.
    pub point: Vec2,
    /// The wall's normal, which points to the walkable side.
    pub normal: Dir2,
    /// How far the ray went.
    pub distance: f32,
}

impl NavMesh {
    /// The area of a triangulation, for agents without size. This only takes a copy.
    pub fn new(triangulation: &Triangulation) -> Self {
        let floor = Arc::new(Floor::new(triangulation.clone()));
        Self(Arc::new(Shared {
            source: Source::new(floor.clone()),
            recipe: Recipe {
                floor,
                ..Recipe::default()
            },
            cells: None,
            workshop: Arc::default(),
            radii: Radii::default(),
            landmarks: OnceLock::new(),
        }))
    }

    pub(crate) fn from_recipe(
        recipe: Recipe,
        source: Source,
        workshop: Arc<Workshop>,
    ) -> Result<Self, NavError> {
        let cells = workshop.grounds.mesh(Purpose::Walking, &recipe)?;
        let landmarks = workshop.guides.consult(&recipe, &cells, 0);
        Ok(Self(Arc::new(Shared {
            cells: Some(cells),
            recipe,
            source,
            workshop,
            radii: Radii::default(),
            landmarks: landmarks.map(OnceLock::from).unwrap_or_default(),
        })))
    }

    fn derived(&self, recipe: Recipe) -> Result<Self, NavError> {
        Self::from_recipe(recipe, self.0.source.clone(), self.0.workshop.clone())
    }

    pub(crate) fn cells(&self) -> &CellMesh {
        self.shared_cells()
    }

    fn shared_cells(&self) -> &Arc<CellMesh> {
        (self.0.cells.as_ref()).unwrap_or_else(|| self.0.recipe.floor.bare_mesh())
    }

    /// This area less the obstacles, which may overlap each other and the walls. Where one touches
    /// a wall or another obstacle within rounding, the way between them is closed.
    ///
    /// Meshes that come from one [`new`](Self::new) share their work: after the first, a call costs
    /// only what differs from the last. So when obstacles move, call this again on the mesh without
    /// them, or use a [`LiveLevel`](crate::live::LiveLevel).
    pub fn with_obstacles<'a>(
        &self,
        obstacles: impl IntoIterator<Item = &'a Outline>,
    ) -> Result<Self, NavError> {
        let mut obstacles = obstacles.into_iter().peekable();
        if obstacles.peek().is_none() {
            return Ok(self.clone());
        }
        let mut recipe = self.0.recipe.clone();
        for outline in obstacles {
            recipe
                .obstacles
                .insert(Obstacle::new(outline.clone(), recipe.radius)?);
        }
        self.derived(recipe)
    }

    /// The area open to the centre of a round agent: all that is at least `radius` from every
    /// wall. Gaps too narrow for the agent are closed.
    ///
    /// The mesh remembers the last 16 radii, so asking again is cheap.
    #[doc(alias = "clearance")]
    pub fn for_radius(&self, radius: f32) -> Result<Self, NavError> {
        if radius == 0.0 {
            return Ok(self.clone());
        }
        self.0.radii.get_or_build(radius, || {
            let mut recipe = self.0.recipe.clone();
            recipe.radius = (recipe.radius + radius).min(f32::MAX);
            self.derived(recipe)
        })
    }

    /// The shortest path between two walkable points.
    ///
    /// # Errors
    /// [`NavError::StartOutside`], [`NavError::GoalOutside`] or [`NavError::NotConnected`], in that
    /// order and without a search.
    #[doc(alias = "find_path")]
    pub fn path(&self, start: Vec2, goal: Vec2) -> Result<NavPath, NavError> {
        let cells = self.cells();
        let start = cells.locate(start).ok_or(NavError::StartOutside)?;
        let goal = cells.locate(goal).ok_or(NavError::GoalOutside)?;
        self.path_between(&start, &goal)
    }

    fn path_between(&self, start: &End, goal: &End) -> Result<NavPath, NavError> {
        let points = self.guided_path(start, goal)?;
        Ok(NavPath::new(points, self.0.source.clone(), self.cells()))
    }

    /// The points of the shortest path. Landmarks help if there are any, and long searches bring
    /// them on. So the steps that this takes, though not its answer, depend on when a thread ends.
    pub(super) fn guided_path(&self, start: &End, goal: &End) -> Result<Vec<Vec2>, NavError> {
        let (shared, cells) = (&*self.0, self.shared_cells());
        let (landmarks, before) = (shared.landmarks.get(), steps_taken());
        let points = cells.path(start, goal, landmarks.map(Arc::as_ref))?;
        let steps = steps_taken() - before;
        if landmarks.is_none()
            && steps > LONG_SEARCH
            && let Some(landmarks) = shared.workshop.guides.consult(&shared.recipe, cells, steps)
        {
            _ = shared.landmarks.set(landmarks);
        }
        Ok(points)
    }

    /// Makes its searches use landmarks from now on.
    #[cfg(test)]
    pub(crate) fn wait_for_landmarks(&self) {
        self.0.landmarks.get_or_init(|| {
            self.0
                .workshop
                .guides
                .insist(&self.0.recipe, self.shared_cells())
        });
    }

    /// The shortest path to the reachable point nearest `goal`, which may be in a wall or cut off.
    /// If `start` is in a wall, the path begins at the walkable point nearest to it.
    ///
    /// # Errors
    /// Only when nothing is walkable or a point is not finite.
    pub fn path_toward(&self, start: Vec2, goal: Vec2) -> Result<NavPath, NavError> {
        let [start, goal] = self.cells().ends_toward(start, goal)?;
        self.path_between(&start, &goal)
    }

    /// Whether a point is walkable.
    pub fn contains(&self, point: Vec2) -> bool {
        self.cells().locate(point).is_some()
    }

    /// The nearest walkable point, which [`contains`](Self::contains) always accepts. `None` when
    /// nothing is walkable or the point is not finite.
    pub fn nearest_point(&self, point: Vec2) -> Option<Vec2> {
        self.cells()
            .nearest(point, |_| true)
            .map(|nearest| nearest.point)
    }

    /// Whether the straight line between two points is walkable. It may graze walls.
    pub fn line_of_sight(&self, from: Vec2, to: Vec2) -> bool {
        self.is_walkable(&[from, to])
    }

    /// Whether the line through all these points is walkable, such as the rest of an older path.
    pub fn is_walkable(&self, points: &[Vec2]) -> bool {
        follow(self.cells(), points, |_| {})
    }

    /// The first wall that stops a ray within `max_distance`, which may be infinite. Grazing a wall
    /// does not stop it. A ray that starts outside hits at once, with a normal that faces it.
    pub fn raycast(&self, ray: Ray2d, max_distance: f32) -> Option<WallHit> {
        let cells = self.cells();
        let from = ray.origin.as_dvec2();
        let reach = f64::from(max_distance.max(0.0)).min(cells.extent());
        let segment = Segment {
            from,
            to: from + ray.direction.as_dvec2() * reach,
        };
        match segment
            .to
            .is_finite()
            .then(|| cells.first_triangle(segment))
            .flatten()
        {
            Some(triangle) => cells.cast(segment, triangle),
            None => Some(WallHit {
                point: ray.origin,
                normal: -ray.direction,
                distance: 0.0,
            }),
        }
    }

    /// Where a move by `motion` ends if it slides along the walls in its way.
    ///
    /// The result is walkable: a move that starts in a wall starts from the nearest walkable point
    /// instead. Only when there is none is `from` returned. A motion that is not finite is ignored.
    ///
    /// ```
    /// use bevy_triangulation::{Outline, Vec2, navigation::NavMesh};
    ///
    /// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
    /// let room = NavMesh::new(&Outline::new(walls).triangulate()?);
    /// let end = room.slide(Vec2::new(4.0, 0.0), Vec2::new(3.0, 3.0));
    /// assert!(end.distance(Vec2::new(5.0, 3.0)) < 0.001);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "move_and_slide")]
    pub fn slide(&self, from: Vec2, motion: Vec2) -> Vec2 {
        let cells = self.cells();
        let Some(start) = cells.nearest(from, |_| true) else {
            return from;
        };
        if !motion.is_finite() || motion == Vec2::ZERO {
            return start.point;
        }
        let from = start.point.as_dvec2();
        let segment = Segment {
            from,
            to: from + motion.as_dvec2(),
        };
        let triangle = segment.first_triangle(cells, &start.triangles);
        triangle
            .and_then(|triangle| cells.slide(segment, triangle))
            .unwrap_or(start.point)
    }

    /// The walls of the walkable area, with that area on their left.
    pub fn outline(&self) -> Outline {
        outline_of(sorted_rings(self.cells()))
    }

    /// Whether the ground that a path was found on has changed along it, so that on this mesh it
    /// is blocked, or turns where there is no longer anything to go round. Changes elsewhere do not
    /// count, even if they open a shorter way.
    ///
    /// Asked after each change, this only compares the path with the boxes around what changed.
    pub fn affects(&self, path: &NavPath) -> bool {
        !path.fits(self.cells())
    }

    /// As [`affects`](Self::affects), for any line that was in order when the mesh had this stamp.
    /// Only a taut one needs walls at its bends.
    #[cfg(feature = "plugin")]
    pub(crate) fn affects_line(&self, stamp: u64, line: &[Vec2], is_taut: bool) -> bool {
        let cells = self.cells();
        // The first bend is seen from wherever the agent has been pushed.
        !(cells.is_unchanged_since(stamp, line)
            || (self.is_walkable(line) && (!is_taut || cells.fits(&line[1..]))))
    }

    /// A walkable point, moved `margin` away from any point where walls touch, so that rounding it
    /// again cannot put it on the other side.
    #[cfg(feature = "plugin")]
    pub(crate) fn clear_of_touching_walls(&self, point: Vec2, margin: f32) -> Vec2 {
        let cells = self.cells();
        let triangle = cells.locate(point).map(|place| place.triangles[0]);
        triangle
            .and_then(|triangle| cells.settle_with_margin(point.as_dvec2(), triangle, margin))
            .unwrap_or(point)
    }
}

impl fmt::Debug for NavMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NavMesh")
            .field("triangles", &self.cells().triangle_count())
            .finish_non_exhaustive()
    }
}
