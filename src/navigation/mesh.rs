use std::fmt;
use std::sync::Arc;

use bevy_math::{Dir2, Mat2, Ray2d, Rect, Vec2};

use super::obstacles::{covered, outline_of, swollen};
use super::path::Level;
use super::radii::Radii;
use super::surface::Surface;
use super::walk::Segment;
use super::{NavError, NavPath};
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
pub struct NavMesh(Arc<Shared>);

struct Shared {
    surface: Arc<Surface>,
    level: Level,
    /// The mesh that obstacles were cut out of, and those obstacles.
    carved: Option<(NavMesh, Vec<Outline>)>,
    radii: Radii,
}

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
        let surface = Arc::new(Surface::new(triangulation.clone()));
        let level = Level {
            surface: surface.clone(),
            unstretch: Mat2::IDENTITY,
        };
        Self(Arc::new(Shared {
            surface,
            level,
            carved: None,
            radii: Radii::default(),
        }))
    }

    /// This area less the obstacles, which may overlap each other and the walls.
    ///
    /// When obstacles move, call this again on the mesh without them: it keeps what it has worked
    /// out for each radius.
    pub fn with_obstacles<'a>(
        &self,
        obstacles: impl IntoIterator<Item = &'a Outline>,
    ) -> Result<Self, NavError> {
        let mut obstacles = obstacles.into_iter().peekable();
        if obstacles.peek().is_none() {
            return Ok(self.clone());
        }
        let (whole, mut all) = self
            .0
            .carved
            .clone()
            .unwrap_or_else(|| (self.clone(), Vec::new()));
        all.extend(obstacles.cloned());
        let outline = whole
            .outline()
            .difference(&covered(&all, whole.bounds())?)?;
        Self::derived(&outline, self.0.level.clone(), Some((whole, all)))
    }

    /// The area open to the centre of a round agent: all that is at least `radius` from every
    /// wall. Gaps too narrow for the agent are closed.
    ///
    /// The mesh remembers the last 16 radii, so asking again is cheap.
    pub fn for_radius(&self, radius: f32) -> Result<Self, NavError> {
        if radius == 0.0 {
            return Ok(self.clone());
        }
        self.0.radii.get_or_build(radius, || match &self.0.carved {
            Some((whole, obstacles)) => whole.for_radius_among(radius, obstacles, 0.0),
            None => Self::derived(&self.outline().offset(-radius)?, self.0.level.clone(), None),
        })
    }

    /// The shortest path between two walkable points.
    ///
    /// # Errors
    /// [`NavError::StartOutside`], [`NavError::GoalOutside`] or [`NavError::NotConnected`], in that
    /// order and without a search.
    pub fn path(&self, start: Vec2, goal: Vec2) -> Result<NavPath, NavError> {
        let surface = &self.0.surface;
        let start = surface.locate(start).ok_or(NavError::StartOutside)?;
        let goal = surface.locate(goal).ok_or(NavError::GoalOutside)?;
        Ok(NavPath::new(
            surface.path(&start, &goal)?,
            self.0.level.clone(),
        ))
    }

    /// The shortest path to the reachable point nearest `goal`, which may be in a wall or cut off.
    /// If `start` is in a wall, the path begins at the walkable point nearest to it.
    ///
    /// # Errors
    /// Only when nothing is walkable or a point is not finite.
    pub fn path_toward(&self, start: Vec2, goal: Vec2) -> Result<NavPath, NavError> {
        Ok(NavPath::new(
            self.0.surface.path_toward(start, goal)?,
            self.0.level.clone(),
        ))
    }

    /// Whether a point is walkable.
    pub fn contains(&self, point: Vec2) -> bool {
        self.0.surface.dual().locate(point).is_some()
    }

    /// The nearest walkable point, which [`contains`](Self::contains) always accepts. `None` when
    /// nothing is walkable or the point is not finite.
    pub fn nearest_point(&self, point: Vec2) -> Option<Vec2> {
        self.0
            .surface
            .nearest(point, |_| true)
            .map(|nearest| nearest.point)
    }

    /// Whether the straight line between two points is walkable. It may graze walls.
    pub fn line_of_sight(&self, from: Vec2, to: Vec2) -> bool {
        self.is_walkable(&[from, to])
    }

    /// Whether the line through all these points is walkable, such as the rest of an older path.
    pub fn is_walkable(&self, points: &[Vec2]) -> bool {
        self.0.surface.is_clear(points)
    }

    /// The first wall that stops a ray within `max_distance`, which may be infinite. Grazing a wall
    /// does not stop it. A ray that starts outside hits at once, with a normal that faces it.
    pub fn raycast(&self, ray: Ray2d, max_distance: f32) -> Option<WallHit> {
        let surface = &self.0.surface;
        let from = ray.origin.as_dvec2();
        let reach = f64::from(max_distance.max(0.0)).min(surface.extent());
        let segment = Segment {
            from,
            to: from + ray.direction.as_dvec2() * reach,
        };
        match segment
            .to
            .is_finite()
            .then(|| surface.first_triangle(segment))
            .flatten()
        {
            Some(triangle) => surface.cast(segment, triangle),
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
    pub fn slide(&self, from: Vec2, motion: Vec2) -> Vec2 {
        let surface = &self.0.surface;
        let Some(start) = surface.nearest(from, |_| true) else {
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
        let triangle = segment.first_triangle(surface.edges(), &start.triangles);
        triangle
            .and_then(|triangle| surface.slide(segment, triangle))
            .unwrap_or(start.point)
    }

    /// The walls of the walkable area, with that area on their left.
    pub fn outline(&self) -> Outline {
        outline_of(&self.0.surface.source)
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.0.surface.bounds()
    }

    /// The same as `with_obstacles` and then `for_radius`. Shrinking the level is the costly part,
    /// so that comes first, and is not redone when the obstacles move. Growing them by
    /// `least_growth` closes the cracks that rounding leaves where they are meant to touch a wall.
    pub(crate) fn for_radius_among(
        &self,
        radius: f32,
        obstacles: &[Outline],
        least_growth: f32,
    ) -> Result<Self, NavError> {
        let shrunk = self.for_radius(radius)?;
        if obstacles.is_empty() {
            return Ok(shrunk);
        }
        let blocked = covered(obstacles, self.bounds())?;
        let blocked = if radius > least_growth {
            blocked.offset(radius)?
        } else {
            swollen(&blocked, least_growth)?
        };
        Self::derived(
            &shrunk.outline().difference(&blocked)?,
            self.0.level.clone(),
            None,
        )
    }

    /// A walkable point, moved `margin` away from any point where walls touch, so that rounding it
    /// again cannot put it on the other side.
    #[cfg(feature = "plugin")]
    pub(crate) fn clear_of_touching_walls(&self, point: Vec2, margin: f32) -> Vec2 {
        let surface = &self.0.surface;
        let triangle = surface.dual().locate(point);
        triangle
            .and_then(|triangle| surface.settle_with_margin(point.as_dvec2(), triangle, margin))
            .unwrap_or(point)
    }

    /// This area under a linear map, for levels whose transform does not keep angles.
    #[cfg(feature = "plugin")]
    pub(crate) fn stretched(&self, stretch: Mat2) -> Result<Self, NavError> {
        if stretch == Mat2::IDENTITY {
            return Ok(self.clone());
        }
        let Level { surface, unstretch } = self.0.level.clone();
        let level = Level {
            surface,
            unstretch: unstretch * stretch.inverse(),
        };
        Self::derived(
            &self.outline().map_points(|point| stretch * point),
            level,
            None,
        )
    }

    fn derived(
        outline: &Outline,
        level: Level,
        carved: Option<(Self, Vec<Outline>)>,
    ) -> Result<Self, NavError> {
        let surface = Arc::new(Surface::new(outline.triangulate()?));
        Ok(Self(Arc::new(Shared {
            surface,
            level,
            carved,
            radii: Radii::default(),
        })))
    }
}

impl fmt::Debug for NavMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NavMesh")
            .field("triangles", &self.0.surface.source.triangles().len())
            .finish_non_exhaustive()
    }
}
