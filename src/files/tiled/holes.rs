//! Tiled has no holes, so objects of the class `hole` are cut from the polygons under them.

use bevy_math::Rect;

use crate::error::TriangulationError;
use crate::files::import::draft::Draft;
use crate::files::level::map_outline;
use crate::files::warnings::Place;
use crate::files::{FileError, LevelTransform, Role, limits};
use crate::outline::{FillRule, Outline};

/// The part of an area that is put down to rounding.
const SLACK: f32 = 1e-4;

pub(super) struct Hole<'a> {
    pub outline: Outline,
    pub transform: LevelTransform,
    pub layer: usize,
    pub place: Place<'a>,
}

/// An outline in level coordinates.
struct Placed {
    outline: Outline,
    bounds: Rect,
}

impl Placed {
    fn new(outline: Outline) -> Self {
        let bounds = outline.bounds().unwrap_or_default();
        Self { outline, bounds }
    }

    /// Whether every point of `other` is inside.
    fn holds(&self, other: &Self) -> bool {
        self.bounds != other.bounds
            && self.bounds.union(other.bounds) == self.bounds
            && (other.outline.points()).all(|point| self.outline.contains(point))
    }
}

/// Cuts each hole from polygons of its own layer or, if it meets none, from floors of any layer.
pub(super) fn cut(draft: &mut Draft, holes: &[Hole]) -> Result<(), FileError> {
    if holes.is_empty() {
        return Ok(());
    }
    let (polygons, origins) = (&mut draft.level.polygons, &draft.origins);
    let uncut: Vec<_> = polygons
        .iter()
        .map(|p| Placed::new(p.placed_outline()))
        .collect();
    let mut point_count: usize = uncut.iter().map(|p| p.outline.point_count()).sum();
    let place = |hole: &Hole| Placed::new(map_outline(&hole.outline, hole.transform.affine()));
    let placed_holes: Vec<_> = holes.iter().map(place).collect();
    for (hole, placed) in holes.iter().zip(&placed_holes) {
        let here = |error: FileError| hole.place.locate(error);
        let find = |may_cut: &dyn Fn(usize) -> bool| {
            let meets = |i: &usize| !uncut[*i].bounds.intersect(placed.bounds).is_empty();
            let near: Vec<_> = (0..uncut.len())
                .filter(meets)
                .filter(|&i| may_cut(i))
                .collect();
            let is_obstacle = |index: usize| polygons[index].role == Role::Obstacle;
            owners(placed, &uncut, &near, is_obstacle)
                .map_err(|error| here(FileError::invalid(error)))
        };
        let mut found = find(&|index| origins[index].layer == hole.layer)?;
        if found.is_empty() {
            found = find(&|index| polygons[index].role == Role::Floor)?;
        }
        if found.len() > 1 {
            // A hole in an island is already open in the polygon around the island.
            let around: Vec<_> = (holes.iter().zip(&placed_holes))
                .filter(|(other, wider)| other.layer == hole.layer && wider.holds(placed))
                .map(|(_, wider)| wider.bounds)
                .collect();
            let is_open = |bounds: Rect| around.iter().any(|wider| wider.union(bounds) != *wider);
            let is_island = |&index: &usize| !is_open(uncut[index].bounds);
            if found.iter().any(is_island) {
                found.retain(is_island);
            }
        }
        if found.is_empty() {
            draft
                .warnings
                .add("holes that cut no polygon are left out", hole.place);
        }
        for index in found {
            point_count += hole.outline.point_count();
            limits::check_points(point_count).map_err(here)?;
            let polygon = &mut polygons[index];
            let to_polygon = polygon.transform.affine().inverse() * hole.transform.affine();
            let hole = map_outline(&hole.outline, to_polygon);
            if polygon.outline.fill_rule == FillRule::OuterLessHoles {
                polygon.outline.rings.extend(hole.rings);
            } else {
                let rest = polygon.outline.difference(&hole);
                polygon.outline = rest.map_err(|error| here(FileError::invalid(error)))?;
            }
        }
    }
    Ok(())
}

/// Each of `near` that the hole cuts into. If the smallest that contains it is an obstacle, that alone.
fn owners(
    hole: &Placed,
    polygons: &[Placed],
    near: &[usize],
    is_obstacle: impl Fn(usize) -> bool,
) -> Result<Vec<usize>, TriangulationError> {
    // The usual case, which needs no areas: one polygon around, and the hole well within it.
    if let &[only] = near
        && polygons[only].holds(hole)
    {
        return Ok(vec![only]);
    }
    let area = |outline: &Outline| outline.triangulate().map(|mesh| mesh.area());
    let hole_area = area(&hole.outline)?;
    let mut smallest: Option<(f32, usize)> = None;
    let mut cut_into = Vec::new();
    for &index in near {
        let outline = &polygons[index].outline;
        let (own, shared) = (area(outline)?, area(&outline.intersection(&hole.outline)?)?);
        // A polygon that lies wholly in the hole is an island there.
        if shared <= SLACK * hole_area.min(own) || shared >= (1.0 - SLACK) * own {
            continue;
        }
        cut_into.push(index);
        if shared >= (1.0 - SLACK) * hole_area && smallest.is_none_or(|(least, _)| own < least) {
            smallest = Some((own, index));
        }
    }
    let obstacle = smallest.filter(|&(_, index)| is_obstacle(index));
    Ok(obstacle.map_or(cut_into, |(_, index)| vec![index]))
}
