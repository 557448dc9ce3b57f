//! Short closed routes from which walking guards see a level.
//!
//! A first route joins posts that see everything. It is then pulled tight, a stretch at a time, as
//! far as what is seen from it allows, and its stops are put in a better order in between.

mod grounds;
mod routes;
mod shortcut;
mod tour;

use std::ops::ControlFlow;

use bevy_math::Vec2;

use super::fill::fill;
use super::planning::measure;
use super::{Goal, GuardError, GuardPlanner, Progress};
use crate::dual::DualTree;
use crate::navigation::NavMesh;
use crate::outline::Outline;
use crate::visibility::{Coverage, View};
use grounds::{Grounds, length};
use routes::Routes;

/// A closed route.
#[derive(Clone, Debug, PartialEq)]
pub struct Patrol {
    points: Vec<Vec2>,
}

impl Patrol {
    /// The points to walk to in turn, the last equal to the first. The straight line between each
    /// and the next is walkable. A guard that need not move has the same point twice.
    ///
    /// It is enough to look around at these points. What is seen between them is extra.
    pub fn points(&self) -> &[Vec2] {
        &self.points
    }

    /// The length of one round.
    pub fn length(&self) -> f32 {
        length(&self.points) as f32
    }
}

/// The answer of [`GuardPlanner::patrol`].
#[derive(Clone, Debug, PartialEq)]
pub struct Patrols {
    routes: Vec<Patrol>,
    coverage: Coverage,
    unreachable: Outline,
}

impl Patrols {
    /// A route for each guard. There are fewer than were asked for if fewer guards see it all
    /// without moving, and none if nothing is left to see.
    pub fn routes(&self) -> &[Patrol] {
        &self.routes
    }

    /// What the pinned guards see and what is seen from the routes' points, of the level or of its
    /// [`watched`](GuardPlanner::watched) part.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// What was to be seen, but cannot be from where the guards can walk.
    pub fn unreachable(&self) -> &Outline {
        &self.unreachable
    }
}

impl GuardPlanner {
    /// Short closed routes for `count` guards, who between them see what the goal asks for.
    ///
    /// They see in `dual` and walk in `walkable`, which may be [for a radius](NavMesh::for_radius)
    /// and have obstacles that do not block sight. If it has more separate parts than there are
    /// guards, they walk in the largest. They look all around, so `angle` plays no part; nor do
    /// `stand`, `wall_distance` and `allowed`, as `walkable` says where they may go.
    ///
    /// ```
    /// use bevy_math::primitives::Rectangle;
    /// use bevy_triangulation::guards::GuardPlanner;
    /// use bevy_triangulation::navigation::NavMesh;
    /// use bevy_triangulation::{DualTree, Outline, Vec2};
    ///
    /// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
    /// let room = Outline::from(Rectangle::new(10.0, 10.0)).with_hole(pillar).triangulate()?;
    /// let walkable = NavMesh::new(&room).for_radius(0.4)?;
    ///
    /// let patrols = GuardPlanner::default().patrol(&DualTree::new(&room), &walkable, 1)?;
    /// assert!(patrols.coverage().is_complete());
    /// assert!(walkable.is_walkable(patrols.routes()[0].points()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and if `count` is zero or the goal is a [`Goal::Count`].
    #[doc(alias = "watchman")]
    pub fn patrol(
        &self,
        dual: &DualTree,
        walkable: &NavMesh,
        count: usize,
    ) -> Result<Patrols, GuardError> {
        self.patrol_with(dual, walkable, count, |_| ControlFlow::Continue(()))
    }

    /// As [`patrol`](Self::patrol), and calls `report` every few milliseconds. Once that returns
    /// `Break`, the search ends with the routes so far.
    ///
    /// # Errors
    /// Also [`GuardError::Stopped`], if it is stopped before it has any.
    pub fn patrol_with(
        &self,
        dual: &DualTree,
        walkable: &NavMesh,
        count: usize,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Patrols, GuardError> {
        GuardError::unless(count > 0, "number of patrols", "one or more", 0.0)?;
        if matches!(self.goal, Goal::Count(_)) {
            return Err(GuardError::PatrolForCount);
        }
        let walker = self
            .clone()
            .with_angle(std::f32::consts::TAU)
            .with_stand(super::Stand::Anywhere);
        let mut meter = walker.meter(&mut report)?;
        let rounder = walker.rounder_level(dual);
        let level = rounder.as_ref().unwrap_or(dual);
        let grounds = Grounds::new(walkable, count)?;
        let mut task = walker.task(level, grounds.stations(level)?, &mut meter)?;
        let unreachable = task.give_up_unreachable(&mut meter)?.outline();

        // What to leave unseen is decided by the length that it saves, so the start sees it all.
        let mut posts = Vec::new();
        if !task.is_met_by(&task.duty) {
            let allowance = std::mem::take(&mut task.allowance);
            posts = fill(&task, &mut task.duty.clone(), &mut meter)?;
            task.allowance = allowance;
        }
        let mut routes = Routes::through(&task, &grounds, &posts, &mut meter);
        routes.improve(count, &mut meter);

        let watched = walker.watched_part(dual)?;
        let view = |&point: &Vec2| View::new(point).with_range(self.range);
        let mut lookouts: Vec<View> = routes.closed().iter().flatten().map(view).collect();
        if rounder.is_none() {
            let known = lookouts.len();
            walker.mend_slivers(&task, &watched, &mut lookouts, &mut meter)?;
            routes.call_at(&lookouts[known..], &mut meter);
        }
        let routes = routes.closed();
        let views = self
            .pinned
            .iter()
            .copied()
            .chain(routes.iter().flatten().map(view));
        Ok(Patrols {
            coverage: measure(dual, &watched, &Vec::from_iter(views))?,
            routes: routes.into_iter().map(|points| Patrol { points }).collect(),
            unreachable,
        })
    }
}
