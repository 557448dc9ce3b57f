//! Tiled has no holes, so objects of the class `hole` are cut from the polygons under them.

use bevy_math::Rect;
use roxmltree::Node;

use crate::files::level::map_outline;
use crate::files::warnings::Warnings;
use crate::files::{FileError, LevelPolygon, LevelTransform, Role, limits};
use crate::{Outline, TriangulationError};

/// The part of an area that is put down to rounding.
const SLACK: f32 = 1e-4;

pub(super) struct Hole<'a, 'input> {
    pub outline: Outline,
    pub transform: LevelTransform,
    pub layer: u32,
    pub source: Node<'a, 'input>,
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
}

/// Cuts each hole from polygons of its own layer or, if it meets none, from floors of any layer.
pub(super) fn cut(
    polygons: &mut [LevelPolygon],
    layers: &[u32],
    holes: &[Hole],
    warnings: &mut Warnings,
) -> Result<(), FileError> {
    let uncut: Vec<_> = polygons
        .iter()
        .map(|p| Placed::new(p.placed_outline()))
        .collect();
    let mut point_count: usize = uncut.iter().map(|p| p.outline.point_count()).sum();
    for hole in holes {
        let here = |error: FileError| error.at_node(hole.source);
        let placed = Placed::new(map_outline(&hole.outline, hole.transform.affine()));
        let find = |may_cut: &dyn Fn(usize) -> bool| {
            let meets = |i: &usize| !uncut[*i].bounds.intersect(placed.bounds).is_empty();
            let near: Vec<_> = (0..uncut.len())
                .filter(meets)
                .filter(|&i| may_cut(i))
                .collect();
            owners(&placed, &uncut, &near).map_err(|error| here(FileError::invalid(error)))
        };
        let mut found = find(&|index| layers[index] == hole.layer)?;
        if found.is_empty() {
            found = find(&|index| polygons[index].role == Role::Floor)?;
        }
        if found.is_empty() {
            warnings.add("holes that cut no polygon are left out", hole.source);
        }
        for index in found {
            point_count += hole.outline.point_count();
            limits::check_points(point_count).map_err(here)?;
            let polygon = &mut polygons[index];
            let to_polygon = polygon.transform.affine().inverse() * hole.transform.affine();
            let rings = map_outline(&hole.outline, to_polygon).rings;
            polygon.outline.rings.extend(rings);
        }
    }
    Ok(())
}

/// The smallest of `near` that contains the hole, or else each that the hole cuts into.
fn owners(
    hole: &Placed,
    polygons: &[Placed],
    near: &[usize],
) -> Result<Vec<usize>, TriangulationError> {
    // The usual case, which needs no areas: one polygon around, and the hole well within it.
    if let &[only] = near
        && hole
            .outline
            .points()
            .all(|point| polygons[only].outline.contains(point))
        && hole.bounds != polygons[only].bounds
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
    Ok(smallest.map_or(cut_into, |(_, index)| vec![index]))
}
