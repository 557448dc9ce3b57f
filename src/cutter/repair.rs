//! Cutting a region whose rings cross: an overlay finds its boundary, and the cutter checks it.

use bevy_math::{Rect, Vec2};

use super::Triangulator;
use super::sweep::Walls;
use crate::error::{Defect, EdgeId, TriangulationError};
use crate::outline::{FillRule, Outline};
use crate::predicates::rough_orient;
use crate::region::{Boundary, Ring, Rule};
use crate::triangulation::Triangulation;

/// One round of bending suffices, unless the overlay mixed up two crossings that all but coincide.
const MOST_BENDING_ROUNDS: usize = 3;

impl Triangulator {
    #[cold]
    pub(super) fn repair(
        &mut self,
        outline: &Outline,
        defect: Defect,
        result: &mut Triangulation,
    ) -> Result<(), TriangulationError> {
        let rings: Vec<Ring> = Ring::all_of(outline, 0).collect();
        let rule = Rule::Single(outline.fill_rule);
        if self.options.strict {
            // A line drawn out and back overlaps itself, but having no area is never an error.
            let without_area = matches!(defect, Defect::Overlap { .. })
                && self.overlay.run(&rings, rule, None).is_ok()
                && self.overlay.is_empty();
            if !without_area {
                return Err(defect.into());
            }
        }
        let area = area_around(defect, outline);
        let spliced = self.cut_change(&rings, rule, area, outline.fill_rule, result)?;
        if spliced.is_none() {
            self.cut_region(&rings, rule, None, result)?;
        }
        if is_only_hairlines(result) {
            *result = Triangulation::default();
        } else if self.walls.touch {
            drop_unused_vertices(result);
        }
        result.repaired = Some(defect);
        Ok(())
    }

    /// Cuts what `rings` fill, and returns its outline. If all of it is known to lie within an
    /// area, most edges beyond that are skipped.
    pub(crate) fn cut_region(
        &mut self,
        rings: &[Ring],
        rule: Rule,
        area: Option<Rect>,
        result: &mut Triangulation,
    ) -> Result<Outline, TriangulationError> {
        self.overlay.run(rings, rule, area)?;
        let mut rounds = 0;
        loop {
            let boundary = self.overlay.trace();
            match self.cut_boundary(boundary, |walls| !walls.run_backwards, result) {
                Ok(outline) => return Ok(outline),
                Err(place) if rounds == MOST_BENDING_ROUNDS => {
                    return Err(TriangulationError::TooTangled { place });
                }
                Err(_) => rounds += 1,
            }
            let bent = self.overlay.bent_rings()?;
            let rings: Vec<Ring> = bent.iter().map(|ring| Ring::plain(ring)).collect();
            self.overlay.run(&rings, Rule::Positive, None)?;
        }
    }

    /// As [`cut_region`](Self::cut_region), for a region that outside `area` is what one outline
    /// fills. That one's rings come first, and have this `fill_rule`. Only edges in a slab
    /// through the area are overlaid. Gives nothing if the others turn out to need it too.
    pub(crate) fn cut_change(
        &mut self,
        rings: &[Ring],
        rule: Rule,
        area: Rect,
        fill_rule: FillRule,
        result: &mut Triangulation,
    ) -> Result<Option<Outline>, TriangulationError> {
        self.overlay.run(rings, rule, Some(area))?;
        let Some(boundary) = self.overlay.splice(rings, fill_rule) else {
            return Ok(None);
        };
        // Under even-odd, every edge that crosses nothing is a wall.
        let accept = |walls: Walls| fill_rule == FillRule::EvenOdd || walls.are_nested();
        Ok(self.cut_boundary(boundary, accept, result).ok())
    }

    /// Cuts `boundary` and makes an outline of it, or else gives a place where it may be at fault.
    fn cut_boundary(
        &mut self,
        Boundary { rings, outer_rings }: Boundary,
        accept: impl Fn(Walls) -> bool,
        result: &mut Triangulation,
    ) -> Result<Outline, Vec2> {
        let mut outline = Outline {
            rings,
            fill_rule: FillRule::EvenOdd,
        };
        if outer_rings == 2 && self.try_twist(&outline, result) {
            return Ok(outline);
        }
        let somewhere = outline.points().next().unwrap_or_default();
        let is_inside_out = outer_rings == 0 && !outline.rings.is_empty();
        match (!is_inside_out).then(|| self.cut(&outline, accept, result)) {
            Some(Ok(true)) => {}
            Some(Err(defect)) => return Err(defect.place()),
            _ => return Err(somewhere),
        }
        if outer_rings <= 1 && self.walls.are_nested() {
            outline.fill_rule = FillRule::OuterLessHoles;
        }
        Ok(outline)
    }
}

/// A guess at the area that a defect's repair stays in.
fn area_around(defect: Defect, outline: &Outline) -> Rect {
    let ends = |EdgeId { ring, start }| {
        let ring = &outline.rings[ring];
        // The neighbouring edges often have a part in it.
        [ring.len() - 1, 0, 1, 2].map(|step| ring[(start + step) % ring.len()])
    };
    let whole = |ring: usize| outline.rings[ring].iter().copied();
    match defect {
        Defect::MisplacedRing { ring, .. } => bounds(whole(ring)),
        Defect::Crossing { edges: [a, b], .. } | Defect::Overlap { edges: [a, b], .. } => {
            if a.ring == b.ring {
                bounds(ends(a).into_iter().chain(ends(b)))
            } else {
                let is_shorter = outline.rings[a.ring].len() < outline.rings[b.ring].len();
                bounds(whole(if is_shorter && a.ring != 0 {
                    a.ring
                } else {
                    b.ring
                }))
            }
        }
    }
}

fn bounds(points: impl Iterator<Item = Vec2>) -> Rect {
    points.fold(Rect::EMPTY, |bounds, point| bounds.union_point(point))
}

/// Whether every triangle is so thin that even in `f64` its area is lost in rounding. That is what
/// a hole leaves of a ring that it was meant to cover, and no other geometry code could use it.
fn is_only_hairlines(mesh: &Triangulation) -> bool {
    (0..mesh.triangles.len()).all(|triangle| {
        let [a, b, c] = mesh.corners(triangle);
        let size = a.max(b).max(c).as_dvec2() - a.min(b).min(c).as_dvec2();
        rough_orient(a, b, c) <= f64::EPSILON * size.length_squared()
    })
}

/// Where walls touch, the rings repeat a point and the triangles use only the first.
fn drop_unused_vertices(mesh: &mut Triangulation) {
    let mut numbers = vec![0_u32; mesh.vertices.len()];
    for &vertex in mesh.triangles.as_flattened() {
        numbers[vertex as usize] = 1;
    }
    let mut kept = 0;
    for (index, number) in numbers.iter_mut().enumerate() {
        mesh.vertices[kept as usize] = mesh.vertices[index];
        kept += std::mem::replace(number, kept);
    }
    mesh.vertices.truncate(kept as usize);
    for vertex in mesh.triangles.as_flattened_mut() {
        *vertex = numbers[*vertex as usize];
    }
}
