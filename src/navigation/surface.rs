//! A walkable area and the indices that queries on it need, each built on first use.

use std::sync::OnceLock;

use bevy_math::{Rect, Vec2};

use super::NavError;
use super::cells::Cells;
use super::search::{End, shortest_path};
use super::walk::{Segment, Stop};
use super::walls::Walls;
use crate::dual::DualTree;
use crate::triangulation::{HalfEdges, Triangulation};

pub(super) struct Surface {
    /// As it was given. Only [`Self::corridor`] speaks of its triangles.
    pub source: Triangulation,
    source_dual: OnceLock<DualTree>,
    /// The same area in well-shaped triangles, of which a query crosses far fewer.
    delaunay: OnceLock<DualTree>,
    cells: OnceLock<Cells>,
    walls: OnceLock<Walls>,
    bounds: OnceLock<Rect>,
}

impl Surface {
    pub fn new(source: Triangulation) -> Self {
        Self {
            source,
            source_dual: OnceLock::new(),
            delaunay: OnceLock::new(),
            cells: OnceLock::new(),
            walls: OnceLock::new(),
            bounds: OnceLock::new(),
        }
    }

    pub fn dual(&self) -> &DualTree {
        self.delaunay.get_or_init(|| {
            let mut flipped = self.source.clone();
            flipped.make_delaunay();
            DualTree::new(&flipped)
        })
    }

    pub fn edges(&self) -> HalfEdges<'_> {
        HalfEdges::new(self.dual().triangulation())
    }

    pub fn cells(&self) -> &Cells {
        self.cells.get_or_init(|| Cells::new(self.dual()))
    }

    /// A length greater than any in the area. It is a power of two, so that a direction can be
    /// scaled by it without being bent.
    pub fn extent(&self) -> f64 {
        let size = self.bounds().max.as_dvec2() - self.bounds().min.as_dvec2();
        let mut extent = 1.0;
        while extent <= size.element_sum() {
            extent *= 2.0;
        }
        extent
    }

    pub fn bounds(&self) -> Rect {
        *self.bounds.get_or_init(|| {
            let points = self.source.vertices().iter();
            points
                .map(|&point| Rect::from_corners(point, point))
                .reduce(|a, b| a.union(b))
                .unwrap_or_default()
        })
    }

    pub fn locate(&self, point: Vec2) -> Option<End> {
        let triangles = self.dual().locate_all(point);
        (!triangles.is_empty()).then_some(End { point, triangles })
    }

    /// The triangle from which a segment sets out, if its start is walkable.
    pub fn first_triangle(&self, segment: Segment) -> Option<usize> {
        segment.first_triangle(
            self.edges(),
            &self.dual().locate_all(segment.from.as_vec2()),
        )
    }

    pub fn path(&self, start: &End, goal: &End) -> Result<Vec<Vec2>, NavError> {
        let reachable = self.reachable_from(start);
        if !goal.triangles.iter().any(|&triangle| reachable(triangle)) {
            return Err(NavError::NotConnected);
        }
        shortest_path(self.cells(), start, goal).ok_or(NavError::NotConnected)
    }

    /// The path from the walkable point nearest `start` to the reachable point nearest `goal`.
    pub fn path_toward(&self, start: Vec2, goal: Vec2) -> Result<Vec<Vec2>, NavError> {
        let start = self
            .nearest(start, |_| true)
            .ok_or(NavError::StartOutside)?;
        let goal = self
            .nearest(goal, self.reachable_from(&start))
            .ok_or(NavError::GoalOutside)?;
        self.path(&start, &goal)
    }

    /// Tells the triangles that are connected to `start`, which at a touching point may be in
    /// several parts.
    fn reachable_from(&self, start: &End) -> impl Fn(usize) -> bool {
        let dual = self.dual();
        let mut parts: Vec<usize> = start
            .triangles
            .iter()
            .map(|&triangle| dual.part(triangle))
            .collect();
        parts.sort_unstable();
        move |triangle| parts.binary_search(&dual.part(triangle)).is_ok()
    }

    /// The nearest point in the parts whose triangles `wanted` accepts.
    pub fn nearest(&self, point: Vec2, wanted: impl Fn(usize) -> bool) -> Option<End> {
        if !point.is_finite() {
            return None;
        }
        let inside = self
            .locate(point)
            .filter(|end| end.triangles.iter().any(|&triangle| wanted(triangle)));
        inside.or_else(|| {
            let walls = self.walls.get_or_init(|| Walls::new(self.edges()));
            let edges = self.edges();
            let stand = |wall: usize, foot| {
                wanted(wall / 3).then(|| self.settle(foot, wall / 3).unwrap_or(edges.tail(wall)))
            };
            self.locate(walls.nearest(edges, point, stand)?)
        })
    }

    /// Whether a line through these points stays walkable. It may touch a point where walls meet,
    /// but not go on from there on the other side.
    pub fn is_clear(&self, points: &[Vec2]) -> bool {
        follow(self.dual(), points, |_| {})
    }

    /// The strip of source triangles along a path.
    pub fn corridor(&self, points: &[Vec2]) -> Vec<usize> {
        let dual = self.source_dual.get_or_init(|| DualTree::new(&self.source));
        let mut strip = Vec::new();
        if follow(dual, points, |triangle| strip.push(triangle)) {
            return strip;
        }
        // The path was found in a carved copy, whose rounded walls can stray outside these.
        let legs = points
            .windows(2)
            .filter_map(|leg| self.path_toward(leg[0], leg[1]).ok());
        let mut mended: Vec<Vec2> = legs.flatten().collect();
        mended.dedup();
        strip.clear();
        follow(dual, &mended, |triangle| strip.push(triangle));
        strip
    }
}

/// Walks a line through `points`, reporting the triangles on the way. False if a wall stops it.
fn follow(dual: &DualTree, points: &[Vec2], mut enter: impl FnMut(usize)) -> bool {
    let Some(&start) = points.first() else {
        return true;
    };
    if !points.iter().all(|point| point.is_finite()) {
        return false;
    }
    let edges = HalfEdges::new(dual.triangulation());
    let heading_for = points
        .iter()
        .copied()
        .find(|&point| point != start)
        .unwrap_or(start);
    let Some(mut triangle) =
        Segment::new(start, heading_for).first_triangle(edges, &dual.locate_all(start))
    else {
        return false;
    };
    enter(triangle);
    for leg in points.windows(2) {
        match Segment::new(leg[0], leg[1]).walk(edges, triangle, &mut enter) {
            Stop::Arrived(last) => triangle = last,
            Stop::Wall(_) | Stop::Corner(_) => return false,
        }
    }
    true
}
