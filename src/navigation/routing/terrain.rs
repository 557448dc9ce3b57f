//! The areas of a level, indexed by place.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy_math::{DVec2, Rect, Vec2};

use super::check_cost;
use crate::navigation::NavError;
use crate::navigation::ground::r_tree::{RTree, around, near_segment};
use crate::outline::Outline;
use crate::predicates::in_triangle;
use crate::triangulation::{HalfEdges, Triangulation};

/// Multiplies the cost of the ground in it.
pub(crate) struct Area {
    pub cost: f32,
    pub kind: String,
    cut: Triangulation,
}

impl Area {
    pub fn new(outline: &Outline, cost: f32, kind: &str) -> Result<Self, NavError> {
        check_cost(kind, cost, false)?;
        let mut cut = outline.triangulate()?;
        cut.make_delaunay();
        Ok(Self {
            cost,
            kind: kind.to_owned(),
            cut,
        })
    }
}

#[derive(Default)]
pub(crate) struct Terrain {
    pub(super) areas: Vec<Arc<Area>>,
    /// Each with its area's index.
    pub(super) triangles: RTree<(u32, [Vec2; 3])>,
    pub(super) borders: RTree<[Vec2; 2]>,
    /// Each set of areas that lie together on some ground.
    pub(super) stacks: BTreeSet<Vec<u32>>,
}

impl Terrain {
    pub fn new(areas: Vec<Arc<Area>>) -> Self {
        let (mut triangles, mut borders) = (Vec::new(), Vec::new());
        for (index, Area { cut, .. }) in (0..).zip(areas.iter().map(Arc::as_ref)) {
            let corners = (0..cut.triangles().len()).map(|triangle| cut.corners(triangle));
            triangles.extend(corners.map(|corners| (around(corners), (index, corners))));
            let walls = (0..cut.edge_count()).filter(|&edge| cut.is_wall(edge));
            borders.extend(walls.map(|wall| (around(cut.ends(wall)), cut.ends(wall))));
        }
        let mut terrain = Self {
            stacks: (0..areas.len() as u32).map(|area| vec![area]).collect(),
            areas,
            triangles: RTree::new(&triangles),
            borders: RTree::new(&borders),
        };
        let (mut cuts, mut stack) = (Vec::new(), Vec::new());
        for (bounds, border) in borders {
            let ([from, to], rounding) = (border.map(DVec2::from), rounding_within(bounds));
            terrain.cuts([from, to], rounding, &mut cuts);
            for &[start, end] in cuts.array_windows() {
                let inside =
                    from.lerp(to, start.midpoint(end)) + (to - from).perp().normalize() * rounding;
                terrain.areas_at(inside.as_vec2(), &mut stack);
                if stack.len() > 1 {
                    terrain.stacks.insert(stack.clone());
                }
            }
        }
        terrain
    }

    #[cfg(feature = "plugin")]
    pub fn len(&self) -> usize {
        self.areas.len()
    }

    /// Fills `areas` with the sorted indices of those at a point.
    pub(super) fn areas_at(&self, point: Vec2, areas: &mut Vec<u32>) {
        areas.clear();
        self.triangles
            .overlapping(Rect::from_corners(point, point), |(area, [a, b, c])| {
                areas.extend(in_triangle(a, b, c, point).then_some(area));
            });
        areas.sort_unstable();
        areas.dedup();
    }

    /// Fills `cuts` with the sorted shares of a segment, from 0 to 1, between which the cost cannot
    /// change. Tells whether it runs along a border anywhere.
    pub(super) fn cuts(
        &self,
        segment @ [from, to]: [DVec2; 2],
        rounding: f64,
        cuts: &mut Vec<f64>,
    ) -> bool {
        cuts.clear();
        cuts.extend([0.0, 1.0]);
        let (span, length) = (to - from, from.distance(to));
        let mut is_along = false;
        self.borders
            .search(&near_segment(segment, rounding), &mut |_, border| {
                let ends = border.map(|end| end.as_dvec2() - from);
                let [along, aside] = [
                    ends.map(|end| span.dot(end) / (length * length)),
                    ends.map(|end| span.perp_dot(end) / length),
                ];
                cuts.extend(
                    (0..2)
                        .filter(|&end| aside[end].abs() <= rounding)
                        .map(|end| along[end]),
                );
                if aside[0] * aside[1] < 0.0 {
                    cuts.push(along[0] + (along[1] - along[0]) * aside[0] / (aside[0] - aside[1]));
                }
                is_along |= (aside[0] - aside[1]).abs() < 0.01 * ends[0].distance(ends[1]);
            });
        cuts.retain(|cut| (0.0..=1.0).contains(cut));
        cuts.sort_unstable_by(f64::total_cmp);
        is_along
    }
}

/// How far off a line a point within these bounds may be that was computed to be on it.
pub(crate) fn rounding_within(bounds: Rect) -> f64 {
    4.0 * f64::from(f32::EPSILON) * f64::from((-bounds.min).max(bounds.max).max_element().max(0.0))
}
