//! The settings for placing guards as a designer wants them.

use std::f32::consts::TAU;
use std::ops::ControlFlow;

use super::{GuardError, Placement, Progress};
use crate::dual::DualTree;
use crate::outline::Outline;
use crate::visibility::View;

/// Where added guards may stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Stand {
    /// At any point of the floor.
    #[default]
    Anywhere,
    /// At any point of a wall, as cameras do.
    Walls,
    /// On the corners of the walls.
    Vertices,
}

/// When the guards are enough.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Goal {
    /// The fewest guards that see everything in reach.
    #[default]
    Everything,
    /// The fewest guards that see this share of the area, from 0 to 1, or else all that is in reach.
    Share(f32),
    /// The most area that this many guards can see, pinned ones included. Fewer are placed if they
    /// see everything.
    Count(usize),
}

/// Places guards or cameras: anywhere or on walls, for all of a level or enough of it.
///
/// Every answer, early or final, meets the goal by exact geometry. Work is counted, not timed, so
/// the same level and settings give the same answer on any number of threads.
///
/// ```
/// use bevy_math::primitives::Rectangle;
/// use bevy_triangulation::guards::{Goal, GuardPlanner, Stand};
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = Outline::from(Rectangle::new(10.0, 10.0)).with_hole(pillar);
/// let dual = DualTree::new(&room.triangulate()?);
///
/// let cameras = GuardPlanner::default()
///     .with_stand(Stand::Walls)
///     .with_angle(90_f32.to_radians())
///     .with_range(12.0)
///     .with_goal(Goal::Share(0.95))
///     .solve(&dual)?;
/// assert!(cameras.coverage().fraction() >= 0.95);
/// for camera in cameras.views() {
///     println!("at {}, facing {}", camera.eye, camera.facing);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
#[doc(alias("cameras", "cctv", "sensor placement"))]
pub struct GuardPlanner {
    /// Where added guards may stand.
    pub stand: Stand,
    /// How far they keep from every wall. On [`Stand::Walls`] they keep just this far, but for up to
    /// 2.1% more around corners.
    pub wall_distance: f32,
    /// If given, they stand only in what this fills. It may reach beyond the level.
    pub allowed: Option<Outline>,
    /// If given, only what this fills needs to be seen, and shares are shares of it.
    pub watched: Option<Outline>,
    /// When the guards are enough.
    pub goal: Goal,
    /// How far each added guard sees.
    pub range: Option<f32>,
    /// The full width of each added guard's cone, in radians. The planner chooses the facing. From
    /// [`TAU`] up guards see all around.
    pub angle: f32,
    /// Guards that every answer keeps, each with its own range and cone. They may stand anywhere;
    /// one off the floor sees nothing.
    pub pinned: Vec<View>,
    /// The most steps to take, on all threads together. The first answer is finished even past it.
    pub budget: u64,
    /// The most threads to use, or 0 for one on each core. It does not change the answer.
    pub threads: usize,
}

impl Default for GuardPlanner {
    fn default() -> Self {
        Self {
            stand: Stand::default(),
            wall_distance: 0.0,
            allowed: None,
            watched: None,
            goal: Goal::default(),
            range: None,
            angle: TAU,
            pinned: Vec::new(),
            budget: Self::DEFAULT_BUDGET,
            threads: 0,
        }
    }
}

impl GuardPlanner {
    /// Two or three seconds of work on two cores. Small levels take a small part of it.
    pub const DEFAULT_BUDGET: u64 = 200_000_000;

    /// Sets where added guards may stand.
    #[must_use]
    pub fn with_stand(self, stand: Stand) -> Self {
        Self { stand, ..self }
    }

    /// Sets how far added guards keep from every wall.
    #[must_use]
    pub fn with_wall_distance(self, wall_distance: f32) -> Self {
        Self {
            wall_distance,
            ..self
        }
    }

    /// Lets added guards stand only in this region. [`Outline::union_of`] joins several.
    #[must_use]
    pub fn with_allowed(self, region: impl Into<Option<Outline>>) -> Self {
        let allowed = region.into();
        Self { allowed, ..self }
    }

    /// Asks only for this region to be seen. [`Outline::union_of`] joins several.
    #[must_use]
    pub fn with_watched(self, region: impl Into<Option<Outline>>) -> Self {
        let watched = region.into();
        Self { watched, ..self }
    }

    /// Sets when the guards are enough.
    #[must_use]
    pub fn with_goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets how far each added guard sees.
    #[must_use]
    pub fn with_range(self, range: impl Into<Option<f32>>) -> Self {
        let range = range.into();
        Self { range, ..self }
    }

    /// Sets the full width of each added guard's cone, in radians.
    #[must_use]
    pub fn with_angle(self, angle: f32) -> Self {
        Self { angle, ..self }
    }

    /// Sets the guards that every answer keeps, each a [`View`] or a plain point. A plain point sees
    /// all around and without a range.
    #[must_use]
    pub fn with_pinned(self, pinned: impl IntoIterator<Item = impl Into<View>>) -> Self {
        let pinned = pinned.into_iter().map(Into::into).collect();
        Self { pinned, ..self }
    }

    /// Sets the most steps to take.
    #[must_use]
    pub fn with_budget(self, budget: u64) -> Self {
        Self { budget, ..self }
    }

    /// Sets the most threads to use, or 0 for one on each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Searches until the answer is proven to be the best, stops improving, or the budget is spent.
    ///
    /// # Errors
    /// If a number or region cannot be used, or guards are needed and have nowhere to stand.
    pub fn solve(&self, dual: &DualTree) -> Result<Placement, GuardError> {
        self.solve_with(dual, |_| ControlFlow::Continue(()))
    }

    /// As [`solve`](Self::solve), and calls `report` every few milliseconds and at the end. Once that
    /// returns `Break`, the search ends with the best answer so far.
    ///
    /// # Errors
    /// Also [`GuardError::Stopped`], if it is stopped before its first answer.
    pub fn solve_with(
        &self,
        dual: &DualTree,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Placement, GuardError> {
        self.plan(dual, &mut report, None)
    }

    /// As [`solve_with`](Self::solve_with), and hands the first answer and better ones on the way to
    /// `improved`. Both are called on the calling thread.
    pub fn solve_in_stages(
        &self,
        dual: &DualTree,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
        mut improved: impl FnMut(Placement),
    ) -> Result<Placement, GuardError> {
        self.plan(dual, &mut report, Some(&mut improved))
    }

    pub(super) fn check(&self) -> Result<(), GuardError> {
        let range = self.range.unwrap_or(f32::INFINITY);
        GuardError::unless(range > 0.0, "sight range", "more than zero", range)?;
        GuardError::unless(
            self.angle > 0.0,
            "cone's angle",
            "more than zero",
            self.angle,
        )?;
        if let Goal::Share(share) = self.goal {
            let is_share = (0.0..=1.0).contains(&share);
            GuardError::unless(is_share, "share to be seen", "from 0 to 1", share)?;
        }
        GuardError::unless_distance("distance from walls", self.wall_distance)
    }
}
