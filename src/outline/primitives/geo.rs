//! Outlines of `geo-types` polygons. Coordinates are rounded to `f32`, so move map data near the
//! origin first.

use bevy_math::Vec2;
use geo_types::{Coord, CoordNum, LineString, MultiPolygon, Polygon};

use crate::outline::{FillRule, Outline, ring_edges};
use crate::predicates::rough_orient;

/// Without the closing point, which repeats the first.
fn ring<T: CoordNum>(line: &LineString<T>) -> Vec<Vec2> {
    let narrow = |value: T| value.to_f32().unwrap_or(f32::NAN);
    let open = line.0.len() - usize::from(line.0.len() > 1 && line.is_closed());
    let point = |&Coord { x, y }: &Coord<T>| Vec2::new(narrow(x), narrow(y));
    line.0[..open].iter().map(point).collect()
}

/// Coordinates are rounded to `f32`, and each ring's closing point is left out.
impl<T: CoordNum> From<&Polygon<T>> for Outline {
    fn from(polygon: &Polygon<T>) -> Self {
        let holes = polygon.interiors().iter();
        Self::from_rings(std::iter::once(polygon.exterior()).chain(holes).map(ring))
    }
}

impl<T: CoordNum> From<Polygon<T>> for Outline {
    fn from(polygon: Polygon<T>) -> Self {
        Self::from(&polygon)
    }
}

/// Fills what any of the polygons fills. To that end, rings are reversed where needed so that
/// exteriors run counter-clockwise and interiors clockwise.
impl<T: CoordNum> From<&MultiPolygon<T>> for Outline {
    fn from(polygons: &MultiPolygon<T>) -> Self {
        let rings = (polygons.iter()).flat_map(|one| Self::from(one).rings.into_iter().enumerate());
        let wind = |(index, mut ring): (usize, Vec<Vec2>)| {
            let area: f64 = ring_edges(&ring)
                .map(|(a, b)| rough_orient(ring[0], a, b))
                .sum();
            if (area > 0.0) != (index == 0) {
                ring.reverse();
            }
            ring
        };
        Self::from_rings(rings.map(wind)).with_fill_rule(FillRule::NonZero)
    }
}

impl<T: CoordNum> From<MultiPolygon<T>> for Outline {
    fn from(polygons: MultiPolygon<T>) -> Self {
        Self::from(&polygons)
    }
}
