//! The nearest place that no viewer sees.

use bevy_math::{DVec2, Rect, Vec2};

use super::GuardError;
use super::convex::{clip, nearest_on};
use crate::error::TriangulationError;
use crate::navigation::{NavMesh, NavPath};
use crate::outline::{FillRule, Outline, ring_edges};
use crate::visibility::{SightError, VisibilityPolygon};

/// The least margin, in steps of `f32`. It closes the cracks that rounding leaves between what is
/// seen and the walls.
const LEAST_MARGIN: f32 = 16.0;

/// The shortest path from `from` to a place that is hidden from all `viewers`, or `None` if no such
/// place can be reached.
///
/// The place is at least `margin` from all that is seen, so a body of that radius is wholly hidden
/// there. Keep it no larger than the radius that `walkable` is for, or light behind a thin wall
/// counts too. If `from` is hidden already, the path goes nowhere; if it is not walkable, the path
/// starts at the nearest point that is. The way there may be in sight.
///
/// Only the surroundings are worked on, as far out as the answer lies.
///
/// ```
/// use bevy_math::{primitives::Rectangle, vec2};
/// use bevy_triangulation::guards::nearest_hidden;
/// use bevy_triangulation::navigation::NavMesh;
/// use bevy_triangulation::visibility::VisibilityPolygon;
/// use bevy_triangulation::{DualTree, Outline, Vec2};
///
/// let pillar = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
/// let room = Outline::from(Rectangle::new(10.0, 10.0)).with_hole(pillar).triangulate()?;
/// let guard = VisibilityPolygon::new(&DualTree::new(&room), vec2(-4.0, 0.0))?;
/// let walkable = NavMesh::new(&room).for_radius(0.3)?;
///
/// let escape = nearest_hidden(&walkable, vec2(2.0, 3.0), [&guard], 0.3)?.expect("a shadow");
/// assert!(!guard.contains(*escape.points().last().unwrap()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `from` is not finite, or `margin` is negative or not finite.
#[doc(alias("cover", "hide"))]
pub fn nearest_hidden<'a>(
    walkable: &NavMesh,
    from: Vec2,
    viewers: impl IntoIterator<Item = &'a VisibilityPolygon>,
    margin: f32,
) -> Result<Option<NavPath>, GuardError> {
    let lit = viewers.into_iter().map(VisibilityPolygon::outline);
    nearest_unlit(walkable, from, &Vec::from_iter(lit), margin)
}

pub(crate) fn nearest_unlit(
    walkable: &NavMesh,
    from: Vec2,
    lit: &[Outline],
    margin: f32,
) -> Result<Option<NavPath>, GuardError> {
    GuardError::unless_distance("margin", margin)?;
    if !from.is_finite() {
        return Err(SightError::NotFinite { eye: from }.into());
    }
    let floor = walkable.outline();
    let (Some(from), Some(bounds)) = (walkable.nearest_point(from), floor.bounds()) else {
        return Ok(None);
    };
    let step = f32::EPSILON * bounds.min.abs().max(bounds.max.abs()).max_element();
    let farthest = (from - bounds.min).max(bounds.max - from).max_element();
    let margin = margin.min(4.0 * farthest) + LEAST_MARGIN * step;

    let mut reach = (farthest / 64.0).max(4.0 * margin);
    loop {
        let around = |reach: f32| {
            Rect::from_center_half_size(from, Vec2::splat(reach))
                .intersect(bounds.inflate(2.0 * margin))
        };
        let hidden = hidden_part(
            &cropped(&floor, around(reach)),
            lit,
            around(reach + 2.0 * margin),
            margin,
        );
        let hidden = hidden.map_err(GuardError::region("what is hidden"))?;
        let found = if hidden.contains(from) || is_clear(lit, from, margin) {
            walkable.path(from, from).ok()
        } else {
            nearest_edge(walkable, from, &hidden)
        };
        // A place outside the square is farther than its reach.
        match found {
            _ if reach >= farthest => return Ok(found),
            Some(path) if path.length() <= reach => return Ok(Some(path)),
            Some(path) => reach = 1.01 * path.length(),
            None => reach *= 3.0,
        }
    }
}

/// Whether a point is farther than `margin` from all that is lit.
fn is_clear(lit: &[Outline], point: Vec2, margin: f32) -> bool {
    let is_far = |(a, b): (Vec2, Vec2)| {
        let nearest = nearest_on(a.into(), b.into(), point.into());
        nearest.distance(point.into()) >= margin.into()
    };
    let edges = |outline: &Outline| {
        outline
            .rings
            .iter()
            .flat_map(|ring| ring_edges(ring))
            .all(is_far)
    };
    lit.iter()
        .all(|outline| !outline.contains(point) && edges(outline))
}

fn hidden_part(
    floor: &Outline,
    lit: &[Outline],
    window: Rect,
    margin: f32,
) -> Result<Outline, TriangulationError> {
    let near: Vec<Outline> = lit.iter().map(|outline| cropped(outline, window)).collect();
    floor.difference(&Outline::union_of(&near)?.offset(margin)?)
}

/// The part of an outline in a window, given rings that wind around what they fill.
fn cropped(outline: &Outline, window: Rect) -> Outline {
    let (low, high) = (window.min.as_dvec2(), window.max.as_dvec2());
    let crop = |ring: &Vec<Vec2>| {
        let mut ring: Vec<DVec2> = ring.iter().map(|point| point.as_dvec2()).collect();
        for axis in 0..2 {
            clip(&mut ring, |point| point[axis] - low[axis]);
            clip(&mut ring, |point| high[axis] - point[axis]);
        }
        (ring.len() > 2).then(|| ring.into_iter().map(|point| point.as_vec2()))
    };
    Outline::from_rings(outline.rings.iter().filter_map(crop)).with_fill_rule(FillRule::NonZero)
}

/// The shortest path to the boundary of `hidden`.
fn nearest_edge(walkable: &NavMesh, from: Vec2, hidden: &Outline) -> Option<NavPath> {
    let nearest =
        |(a, b): (Vec2, Vec2), to: Vec2| nearest_on(a.into(), b.into(), to.into()).as_vec2();
    let edges = hidden.rings.iter().flat_map(|ring| ring_edges(ring));
    let mut edges: Vec<_> = edges
        .map(|edge| (nearest(edge, from).distance(from), edge))
        .collect();
    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best: Option<NavPath> = None;
    for (straight, edge) in edges {
        if best.as_ref().is_some_and(|best| best.length() <= straight) {
            break;
        }
        // Obstacles can split the ways to an edge, so it is approached from its ends too. The best
        // point of each way is the one nearest to that way's last corner.
        for mut goal in [nearest(edge, from), edge.0, edge.1] {
            for _ in 0..8 {
                let Some(path) = walkable
                    .nearest_point(goal)
                    .and_then(|goal| walkable.path(from, goal).ok())
                else {
                    break;
                };
                let better = nearest(edge, path.points()[path.points().len() - 2]);
                if best
                    .as_ref()
                    .is_none_or(|best| path.length() < best.length())
                {
                    best = Some(path);
                }
                if std::mem::replace(&mut goal, better) == better {
                    break;
                }
            }
        }
    }
    best
}
