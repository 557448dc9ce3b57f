//! From a drawing, whose corners may be round and whose edges may be curves, to an outline.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use lyon_path::Path;
use lyon_path::math::point;

use super::band::band;
use crate::error::TriangulationError;
use crate::files::editing::{Corner, Drawing};
use crate::outline::{FillRule, Outline};

/// How far a flattened curve may stray, as a share of the distance between its ends.
const TOLERANCE: f64 = 1.0 / 250.0;

/// A cubic Bézier curve, by its ends and control points.
pub type Curve = [DVec2; 4];

impl Corner {
    pub fn sharp(at: Vec2) -> Self {
        Self { at, ..default() }
    }

    /// The edge from here to `next`, if it is bent.
    pub fn curve_to(&self, next: &Self) -> Option<Curve> {
        let (from, to) = (self.at.as_dvec2(), next.at.as_dvec2());
        let [a, b] = self
            .bend?
            .map(|bend| from + bend.as_dvec2().rotate(to - from));
        Some([from, a, b, to])
    }

    /// Gives the edge from here the look of `curve`.
    pub fn bend_like(&mut self, [from, a, b, to]: Curve) {
        let along = (to - from) / (to - from).length_squared();
        let relative =
            |control: DVec2| dvec(along.dot(control - from), along.perp_dot(control - from));
        self.bend = Some([a, b].map(relative)).filter(|bend| bend.iter().all(|p| p.is_finite()));
    }

    /// Bends the edge into nearly an arc, whose middle lies `height` edge lengths to its left.
    pub fn bend_by(&mut self, height: f64) {
        // Past a half circle one cubic is no arc, so from there it only grows taller.
        let along = (1.0 - 4.0 * height * height).max(0.0) / 3.0;
        let across = 4.0 * height / 3.0;
        self.bend = (height != 0.0).then(|| [dvec(along, across), dvec(1.0 - along, across)]);
    }
}

fn dvec(x: f64, y: f64) -> Vec2 {
    DVec2::new(x, y).as_vec2()
}

impl Drawing {
    pub fn of(outline: &Outline) -> Self {
        let ring = |ring: &Vec<Vec2>| ring.iter().copied().map(Corner::sharp).collect();
        Self {
            width: None,
            rings: outline.rings.iter().map(ring).collect(),
        }
    }

    pub fn ring(points: impl IntoIterator<Item = Vec2>) -> Self {
        Self::of(&Outline::new(points))
    }

    pub fn line(points: impl IntoIterator<Item = Vec2>, width: f32) -> Self {
        Self {
            width: Some(width),
            ..Self::ring(points)
        }
    }

    /// A regular polygon with a corner at `rim`, or without `sides` a circle of four curves.
    pub fn regular(center: Vec2, rim: Vec2, sides: Option<u32>) -> Self {
        let (count, arm) = (sides.unwrap_or(4), rim.as_dvec2() - center.as_dvec2());
        let corner = |side: u32| {
            let turn = direction(360.0 * f64::from(side) / f64::from(count));
            let mut corner = Corner::sharp((center.as_dvec2() + turn.rotate(arm)).as_vec2());
            if sides.is_none() {
                corner.bend_by((1.0 - std::f64::consts::SQRT_2) / 2.0);
            }
            corner
        };
        Self {
            width: None,
            rings: vec![(0..count).map(corner).collect()],
        }
    }

    /// The centre, a corner and the sides that [`regular`](Self::regular) would make this from.
    pub fn as_regular(&self) -> Option<(Vec2, Vec2, Option<u32>)> {
        let ([ring], None) = (&self.rings[..], self.width) else {
            return None;
        };
        let first = ring
            .first()
            .filter(|_| (3..=MOST_SIDES).contains(&(ring.len() as u32)))?;
        let sum: DVec2 = ring.iter().map(|corner| corner.at.as_dvec2()).sum();
        let center = (sum / ring.len() as f64).as_vec2();
        let sides = first.bend.is_none().then_some(ring.len() as u32);
        let ideal = Self::regular(center, first.at, sides).rings.remove(0);
        let slack = 1e-3 * center.distance(first.at);
        let is_like = |(a, b): (&Corner, &Corner)| {
            let [a_bend, b_bend] = [a, b].map(|corner| corner.bend.unwrap_or_default()[0]);
            a.at.abs_diff_eq(b.at, slack) && a_bend.abs_diff_eq(b_bend, 1e-3)
        };
        (ideal.len() == ring.len() && ring.iter().zip(&ideal).all(is_like))
            .then_some((center, first.at, sides))
    }

    /// Whether it says nothing that its corners alone do not.
    pub fn is_plain(&self) -> bool {
        let is_sharp = |corner: &Corner| corner.radius == 0.0 && corner.bend.is_none();
        self.width.is_none() && self.rings.iter().flatten().all(is_sharp)
    }

    pub fn corners(&self, fill_rule: FillRule) -> Outline {
        let rings = self
            .rings
            .iter()
            .map(|ring| ring.iter().map(|corner| corner.at));
        Outline::from_rings(rings).with_fill_rule(fill_rule)
    }

    /// What it fills.
    pub fn outline(&self, fill_rule: FillRule) -> Result<Outline, TriangulationError> {
        let corners = self.corners(fill_rule);
        corners.check_numbers()?;
        if self.is_plain() {
            return Ok(corners);
        }
        let lines = (self.rings.iter()).map(|ring| flatten_ring(ring, self.width.is_some()));
        let lines = lines.collect::<Result<Vec<_>, _>>()?;
        match self.width {
            Some(width) => band(&lines, width, false),
            None => Ok(Outline::from_rings(lines).with_fill_rule(fill_rule)),
        }
    }

    /// Maps the corners that `carries` accepts, by ring and index, and the curves between them.
    pub fn transform(&mut self, map: DAffine2, carries: impl Fn(usize, usize) -> bool) {
        let (x, y) = (map.matrix2.x_axis, map.matrix2.y_axis);
        let is_even = (x.length() / y.length() - 1.0).abs() < 1e-6 && x.dot(y).abs() < 1e-6;
        let stretch = if is_even { x.length() as f32 } else { 1.0 };
        let is_shift = map.matrix2 == DAffine2::IDENTITY.matrix2;
        let mut carries_all = true;
        for (number, ring) in self.rings.iter_mut().enumerate() {
            let old = ring.clone();
            for (index, corner) in ring.iter_mut().enumerate() {
                if !carries(number, index) {
                    carries_all = false;
                    continue;
                }
                let next = (index + 1) % old.len();
                let curve = corner.curve_to(&old[next]);
                if let Some(curve) = curve.filter(|_| !is_shift && carries(number, next)) {
                    corner.bend_like(curve.map(|point| map.transform_point2(point)));
                }
                corner.at = map.transform_point2(corner.at.as_dvec2()).as_vec2();
                corner.radius *= stretch;
            }
        }
        if let Some(width) = self.width.as_mut().filter(|_| carries_all) {
            *width *= stretch;
        }
    }

    /// Adds a corner to the edge that starts at `index`. A curve keeps its course.
    pub fn insert(&mut self, ring: usize, index: usize, place: DVec2) -> Option<()> {
        let ring = self.rings.get_mut(ring).filter(|ring| index < ring.len())?;
        let mut new = Corner::sharp(place.as_vec2());
        if let Some(curve) = ring[index].curve_to(&ring[(index + 1) % ring.len()]) {
            let halves = (1..256).map(|step| split(curve, f64::from(step) / 256.0));
            let gap = |[first, _]: &[Curve; 2]| first[3].distance(place);
            let [first, second] = halves.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
            new.at = first[3].as_vec2();
            ring[index].bend_like(first);
            new.bend_like(second);
        }
        ring.insert(index + 1, new);
        Some(())
    }
}

/// The most sides of a regular polygon.
pub const MOST_SIDES: u32 = 64;

/// A unit vector, which is exact for quarter turns.
pub fn direction(degrees: f64) -> DVec2 {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    match degrees % 90.0 == 0.0 {
        true => DVec2::new(cos, sin).round() + 0.0,
        false => DVec2::new(cos, sin),
    }
}

fn split([a, b, c, d]: Curve, t: f64) -> [Curve; 2] {
    let (ab, bc, cd) = (a.lerp(b, t), b.lerp(c, t), c.lerp(d, t));
    let (abc, bcd) = (ab.lerp(bc, t), bc.lerp(cd, t));
    let middle = abc.lerp(bcd, t);
    [[a, ab, abc, middle], [middle, bcd, cd, d]]
}

/// The points along a curve, with both its ends.
pub fn flatten(curve: Curve) -> Result<Vec<Vec2>, TriangulationError> {
    let points = curve.map(|point| point.as_vec2());
    let polygon = Outline::new(points);
    polygon.check_numbers()?;
    let size = polygon
        .bounds()
        .unwrap_or_default()
        .size()
        .as_dvec2()
        .length();
    let [from, a, b, to] = points.map(|Vec2 { x, y }| point(x, y));
    let mut path = Path::builder();
    path.begin(from);
    path.cubic_bezier_to(a, b, to);
    path.end(false);
    let tolerance = ((size * TOLERANCE) as f32).max(f32::MIN_POSITIVE);
    let flat = Outline::from_path_with_tolerance(&path.build(), tolerance)?;
    Ok(flat.points().collect())
}

fn flatten_ring(ring: &[Corner], is_open: bool) -> Result<Vec<Vec2>, TriangulationError> {
    let count = ring.len();
    let mut points = Vec::new();
    for (index, corner) in ring.iter().enumerate() {
        let (before, after) = (
            &ring[(index + count - 1) % count],
            &ring[(index + 1) % count],
        );
        let is_last = is_open && index + 1 == count;
        let is_end = is_last || (is_open && index == 0);
        match fillet(before, corner, after).filter(|_| !is_end) {
            Some(arc) => points.extend(flatten(arc)?),
            None => points.push(corner.at),
        }
        if let Some(curve) = corner.curve_to(after).filter(|_| !is_last) {
            points.extend(flatten(curve)?);
        }
    }
    points.dedup();
    if !is_open && points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    Ok(points)
}

/// The arc that rounds a corner between two straight edges. It takes at most half of either.
fn fillet(before: &Corner, corner: &Corner, after: &Corner) -> Option<Curve> {
    if corner.radius <= 0.0 || before.bend.or(corner.bend).is_some() {
        return None;
    }
    let at = corner.at.as_dvec2();
    let (back, ahead) = (before.at.as_dvec2() - at, after.at.as_dvec2() - at);
    let turn = libm::atan2(back.perp_dot(ahead).abs(), -back.dot(ahead));
    let setback_per_radius = libm::tan(turn / 2.0);
    let room = back.length().min(ahead.length()) / 2.0;
    let setback = (f64::from(corner.radius) * setback_per_radius).min(room);
    // The share of the way to the corner at which a cubic's control points make it an arc.
    let pull = 4.0 / 3.0 * libm::tan(turn / 4.0) / setback_per_radius;
    let [from, to] = [back, ahead].map(|edge| at + edge * (setback / edge.length()));
    let arc = [from, from.lerp(at, pull), to.lerp(at, pull), to];
    (setback > 0.0 && arc.iter().all(|point| point.is_finite())).then_some(arc)
}
