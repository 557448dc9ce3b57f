//! Finding where to stand: on the triangles at a point, or just beside a point that is in a wall.

use bevy_math::{DVec2, Vec2};

use super::DualTree;
use crate::triangulation::{HalfEdges, Triangulation};

/// Triangles in which a point can be found.
pub(crate) trait Locate {
    type Mesh: HalfEdges;

    fn mesh(&self) -> &Self::Mesh;

    /// Every triangle that has `point` inside it or on its edge.
    fn triangles_holding(&self, point: Vec2) -> Vec<usize>;

    /// The largest size of x and of y.
    fn largest_coordinates(&self) -> Vec2;

    /// The point and its triangles. Half of all points computed to be on a slanted wall are
    /// rounded into it, so one that is off the floor by no more than that is moved on to it.
    fn foothold(&self, point: Vec2) -> Option<(Vec2, Vec<usize>)> {
        let stand = |point: Vec2| {
            Some((point, self.triangles_holding(point))).filter(|(_, at)| !at.is_empty())
        };
        stand(point).or_else(|| {
            let step = (self.largest_coordinates() * f32::EPSILON).as_dvec2();
            let ways = [DVec2::X, DVec2::Y, DVec2::ONE, DVec2::new(1.0, -1.0)];
            let ways = ways.into_iter().flat_map(|way| [way * step, -way * step]);
            nudges(point.as_dvec2(), ways, 1).find_map(stand)
        })
    }
}

/// The `f32` points to try for a point that is in a wall: a step each way, then steps twice as
/// long, for some rounds.
pub(crate) fn nudges(
    point: DVec2,
    steps: impl Iterator<Item = DVec2> + Clone,
    rounds: u32,
) -> impl Iterator<Item = Vec2> {
    let nudged = move |round: u32| {
        steps
            .clone()
            .map(move |step| (point + step * f64::from(1 << round)).as_vec2())
    };
    (0..rounds).flat_map(nudged)
}

impl Locate for DualTree {
    type Mesh = Triangulation;

    fn mesh(&self) -> &Triangulation {
        self.triangulation()
    }

    fn triangles_holding(&self, point: Vec2) -> Vec<usize> {
        self.locate_all(point)
    }

    fn largest_coordinates(&self) -> Vec2 {
        self.locator().largest_coordinates
    }
}
