use std::f32::consts::PI;

use crate::compat::Bounded2d;
use crate::compat::primitives::*;
use bevy_math::{Isometry2d, Vec2, vec2};

use crate::outline::Outline;
use crate::testing::{ring, square};

#[track_caller]
fn area(outline: &Outline) -> f32 {
    let mesh = outline.triangulate().unwrap();
    assert_eq!(mesh.repaired(), None);
    mesh.area()
}

#[track_caller]
fn assert_matches<P: Measured2d + Bounded2d + Into<Outline>>(shape: P) {
    let (expected, aabb) = (shape.area(), shape.aabb_2d(Isometry2d::IDENTITY));
    let outline = shape.into();
    assert!((area(&outline) / expected - 1.0).abs() < 0.01);
    let bounds = outline.bounds().unwrap();
    assert!(bounds.min.distance(aabb.min) < 0.01 && bounds.max.distance(aabb.max) < 0.01);
}

#[test]
fn primitives_have_bevys_area_and_bounds() {
    assert_matches(Ellipse::new(3.0, 1.0));
    assert_matches(Annulus::new(1.0, 2.0));
    assert_matches(Rhombus::new(3.0, 1.0));
    assert_matches(Triangle2d::new(Vec2::X, Vec2::ONE, vec2(-3.0, 0.5)));
    assert_matches(Capsule2d::new(1.0, 3.0));
    assert_matches(Capsule2d::new(1.0, 0.0));
    assert_matches(Ring::new(
        Rectangle::new(4.0, 3.0),
        Rectangle::new(1.0, 2.0),
    ));
    for half_angle in [0.7, PI / 2.0, 2.5, PI] {
        assert_matches(CircularSector::new(2.0, half_angle));
        assert_matches(CircularSegment::new(2.0, half_angle));
    }
    let corners = square(1.0, 1.0, 2.0);
    assert_eq!(
        area(&ConvexPolygon::new(corners.clone()).unwrap().into()),
        4.0
    );
    assert_eq!(area(&Polyline2d::new(corners).into()), 4.0);
}

#[test]
fn rounding_takes_from_convex_corners_and_adds_to_reflex_ones() {
    let corner = 1.0 - PI / 4.0;
    // With a repeated point, one in mid-edge, and a closing one.
    let ell = [
        [0., 0.],
        [0.5, 0.],
        [8., 0.],
        [8., 0.],
        [8., 4.],
        [4., 4.],
        [4., 8.],
        [0., 8.],
        [0., 0.],
    ];
    let rounded = Outline::new(ring(&ell)).rounded(1.0).unwrap();
    assert!((area(&rounded) - (48.0 - 4.0 * corner)).abs() < 0.01);

    let turned = Outline::new(square(5.0, 5.0, 2.0)).map_points(|p| vec2(0.8, 0.6).rotate(p));
    let disc = turned.rounded(1e9).unwrap();
    assert_eq!(disc.point_count(), 64);
    assert!((area(&disc) - PI).abs() < 0.01);
    assert_eq!(turned.rounded(0.0).unwrap(), turned);
    assert!(turned.rounded(-1.0).is_err() && turned.rounded(f32::NAN).is_err());

    let needle = Outline::new(ring(&[[0., 0.], [4., 0.], [9., 0.], [4., 0.], [0., 4.]]));
    assert!(needle.rounded(1.0).unwrap().points().all(Vec2::is_finite));
}

#[cfg(feature = "geo-types")]
#[test]
fn geo_polygons_keep_their_holes_and_overlaps() {
    use geo_types::{LineString, MultiPolygon, Polygon};

    let line = |x: f64, side: f64| {
        LineString::from(vec![
            (x, x),
            (x + side, x),
            (x + side, x + side),
            (x, x + side),
        ])
    };
    let frame = Polygon::new(line(0.0, 4.0), vec![line(1.0, 1.0)]);
    assert_eq!(Outline::from(&frame).point_count(), 8);
    assert_eq!(area(&Outline::from(&frame)), 15.0);
    let mut backwards = line(3.0, 2.0);
    backwards.0.reverse();
    let both = Outline::from(MultiPolygon(vec![frame, Polygon::new(backwards, vec![])]));
    assert_eq!(both.triangulate().unwrap().area(), 18.0);
}
