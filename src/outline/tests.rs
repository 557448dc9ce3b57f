use crate::compat::primitives::{Circle, Polygon, Rectangle, RegularPolygon};
use fastrand::Rng;
use lyon_path::Path;
use lyon_path::geom::CubicBezierSegment;
use lyon_path::math::point;

use super::*;
use crate::testing::*;

fn area(outline: impl Into<Outline>) -> f32 {
    outline.into().triangulate().unwrap().area()
}

#[test]
fn contains_agrees_with_the_winding_oracle() {
    let mut rng = Rng::with_seed(1);
    for round in 0..600 {
        let rings = [(); 3].map(|()| scribble(&mut rng, 6, 8));
        let outline = Outline::from_rings(rings).with_fill_rule(FILL_RULES[round % 3]);
        for probe in scribble(&mut rng, 20, 16).into_iter().map(|p| p / 2.0) {
            if clearance(&outline, probe.as_dvec2()) > 1e-9 {
                assert_eq!(outline.contains(probe), fills(&outline, probe.as_dvec2()));
            }
        }
    }
    assert!(!Outline::default().contains(Vec2::ZERO));
    assert!(!Outline::new(square(0.0, 0.0, 1.0)).contains(Vec2::new(0.5, f32::NAN)));
}

#[test]
fn bounds_pass_over_points_that_are_not_finite() {
    let outline = Outline::new([Vec2::NAN, Vec2::new(1.0, 5.0), Vec2::new(3.0, 2.0)]);
    assert_eq!(outline.bounds(), Some(Rect::new(1.0, 2.0, 3.0, 5.0)));
    assert_eq!(Outline::default().bounds(), None);
}

#[test]
fn primitives_keep_their_area() {
    assert_eq!(area(Rectangle::new(3.0, 2.0)), 6.0);
    assert_eq!(
        area(Polygon::new(ring(&[
            [0., 0.],
            [4., 0.],
            [1., 1.],
            [0., 4.]
        ]))),
        4.0
    );
    assert!((area(RegularPolygon::new(1.0, 4)) - 2.0).abs() < 1e-5);
    assert!((area(Circle::new(1.0)) / std::f32::consts::PI - 1.0).abs() < 2e-3);
    assert_eq!(
        Outline::from(RegularPolygon::new(2.0, 5)).rings[0][0],
        2.0 * Vec2::Y
    );
}

/// A parabola's arch over an open base, of area 2/3 × size².
fn arch(size: f32) -> Path {
    let mut builder = Path::builder();
    builder.begin(point(0.0, 0.0));
    builder.quadratic_bezier_to(point(size / 2.0, 2.0 * size), point(size, 0.0));
    builder.end(false);
    builder.build()
}

#[test]
fn the_default_tolerance_suits_any_size() {
    let counts = [1e-6, 1.0, 1e9].map(|size| {
        let outline = Outline::from_path(&arch(size)).unwrap();
        assert!((area(outline.clone()) / size / size - 2.0 / 3.0).abs() < 1e-3);
        outline.point_count()
    });
    assert_eq!(counts, [46; 3]);
}

#[test]
fn flattened_curves_stay_within_the_tolerance() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let [from, ctrl1, ctrl2, to] = [(); 4].map(|()| point(rng.f32() * 99.0, rng.f32() * 99.0));
        let mut builder = Path::builder();
        builder.begin(from);
        builder.cubic_bezier_to(ctrl1, ctrl2, to);
        builder.close();
        let outline = Outline::from_path_with_tolerance(&builder.build(), 0.05).unwrap();
        for step in 0..=200 {
            let on_curve = CubicBezierSegment {
                from,
                ctrl1,
                ctrl2,
                to,
            }
            .sample(step as f32 / 200.0);
            assert!(clearance(&outline, Vec2::new(on_curve.x, on_curve.y).as_dvec2()) <= 0.0501);
        }
    }
}

#[test]
fn an_unusable_tolerance_is_refused() {
    let message = |tolerance| {
        Outline::from_path_with_tolerance(&arch(1.0), tolerance)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(message(0.0), "the tolerance is out of range: 0");
    assert_eq!(message(f32::NAN), "the tolerance is out of range: NaN");
    assert_eq!(
        message(1e-30),
        "the outline has more than the limit of 8000000 points"
    );
}

#[test]
fn a_path_of_lines_makes_the_round_trip() {
    let outline = Outline::new(square(0.1, 0.2, 9.3))
        .with_hole(square(1.7, 1.0, 0.3))
        .with_fill_rule(FillRule::EvenOdd);
    assert_eq!(Outline::from_path(&outline.to_path()), Ok(outline));
    assert_eq!(Outline::from_path(&Path::new()).unwrap().point_count(), 0);
}

#[test]
fn a_hole_in_nothing_is_nothing() {
    let outline = Outline::default().with_hole([Vec2::ZERO, Vec2::X, Vec2::Y]);
    assert_eq!(outline.triangulate().unwrap().area(), 0.0);
}
