use bevy_math::{DVec2, Vec2};
use fastrand::Rng;

use super::{BorderJoin, BorderMesh, BorderStyle};
use crate::outline::Outline;
use crate::predicates::{in_triangle, orient};
use crate::testing::{clearance, exact_copies, ring, simple_ring, square, tile_level};

fn border(outline: &Outline, style: BorderStyle) -> BorderMesh {
    outline.triangulate().unwrap().border(style).unwrap()
}

fn corners(mesh: &BorderMesh) -> impl Iterator<Item = [Vec2; 3]> {
    (mesh.triangles.iter()).map(|corners| corners.map(|vertex| mesh.vertices[vertex as usize]))
}

fn area(mesh: &BorderMesh) -> f64 {
    corners(mesh).map(|[a, b, c]| orient(a, b, c) / 2.0).sum()
}

/// The depth of each triangle over a point.
fn layers(mesh: &BorderMesh, point: Vec2) -> Vec<f64> {
    let over = corners(mesh).zip(&mesh.triangles);
    over.filter(|&([a, b, c], _)| in_triangle(a, b, c, point))
        .map(|([a, b, c], vertices)| {
            let shares =
                [(b, c), (c, a), (a, b)].map(|(p, q)| orient(p, q, point) / orient(a, b, c));
            let depths = vertices.map(|vertex| f64::from(mesh.depths[vertex as usize]));
            shares
                .iter()
                .zip(depths)
                .map(|(share, depth)| share * depth)
                .sum()
        })
        .collect()
}

#[test]
fn each_placement_and_join_has_its_area() {
    let frame = Outline::new(square(0.0, 0.0, 20.0)).with_hole(square(5.0, 5.0, 10.0));
    for (join, corner) in [
        (BorderJoin::Miter, 1.0),
        (BorderJoin::Bevel, 0.5),
        (BorderJoin::Round, std::f64::consts::FRAC_PI_4),
    ] {
        // On either side, four corners close and four open.
        let one_side = 120.0 - 4.0 + 4.0 * corner;
        for (style, expected) in [
            (BorderStyle::inside(1.0), one_side),
            (BorderStyle::outside(1.0), one_side),
            (BorderStyle::centered(2.0), 2.0 * one_side),
        ] {
            let found = area(&border(&frame, style.with_join(join)));
            assert!(
                (found - expected).abs() < 0.05,
                "{style:?} {join:?}: {found}"
            );
        }
    }
    let blunt = BorderStyle::outside(1.0).with_miter_limit(1.4);
    assert_eq!(area(&border(&frame, blunt)), 118.0);
    assert_eq!(
        area(&border(&frame, BorderStyle::inside(1e4))).round(),
        300.0
    );
}

#[test]
fn a_border_covers_once_what_is_within_reach_on_its_side() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let outline = match round % 2 {
            0 => tile_level(&mut rng, 6),
            _ => Outline::new(simple_ring(&mut rng, 25, 24)).map_points(|point| point / 4.0),
        };
        let join = [BorderJoin::Round, BorderJoin::Miter, BorderJoin::Bevel][round / 2 % 3];
        let reach = [0.1, 0.5, 1.0, 2.7, 40.0][round / 6 % 5];
        for is_inside in [true, false] {
            let style = [BorderStyle::outside, BorderStyle::inside][usize::from(is_inside)](reach);
            let mesh = border(&outline, style.with_join(join));
            assert!(corners(&mesh).all(|[a, b, c]| orient(a, b, c) > 0.0));
            for _ in 0..150 {
                let point = (DVec2::new(rng.f64(), rng.f64()) * 9.0 - 1.5).as_vec2();
                let distance = clearance(&outline, point.as_dvec2()) / f64::from(reach);
                let layers = layers(&mesh, point);
                let place = format!("{round} {is_inside} {point}: {layers:?} at {distance}");
                assert!(
                    layers.len() <= usize::from(outline.contains(point) == is_inside),
                    "{place}"
                );
                let is_due = outline.contains(point) == is_inside && distance < 0.99;
                if join == BorderJoin::Round || reach == 40.0 {
                    assert!(!is_due || layers.len() == 1, "{place}");
                }
                if join == BorderJoin::Round {
                    assert!(
                        layers.iter().all(|depth| (depth - distance).abs() < 0.01),
                        "{place}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_texture_runs_upright_along_the_top_and_closes_without_a_seam() {
    let ground = Outline::new(ring(&[[0.0, 0.0], [30.0, 0.0], [30.0, 10.0], [0.0, 10.0]]));
    let mesh = border(&ground, BorderStyle::centered(2.0).with_tile_length(10.3));
    let uvs_at = |x: f32, y: f32| {
        let here = mesh.vertices.iter().zip(&mesh.uvs);
        let here = here.filter(|&(&vertex, _)| vertex == Vec2::new(x, y));
        let mut uvs = Vec::from_iter(here.map(|(_, uv)| uv.to_array()));
        uvs.dedup();
        uvs
    };
    assert_eq!(uvs_at(-1.0, 11.0), [[1.0, 0.0]]);
    assert_eq!(uvs_at(30.0, 10.0), [[4.0, 0.5]]);
    assert_eq!(uvs_at(29.0, 9.0), [[4.0, 1.0]]);
    assert_eq!(uvs_at(1.0, 1.0), [[8.0, 1.0], [0.0, 1.0]]);
}

#[test]
fn any_scale_gives_finite_triangles_or_an_error() {
    let outline = tile_level(&mut Rng::with_seed(2), 4);
    for copy in exact_copies(&outline) {
        let region = copy.triangulate().unwrap();
        for width in [0.0, 1e-42, 1e-3, 1.0, 1e20] {
            let mesh = region.border(BorderStyle::centered(width).with_join(BorderJoin::Round));
            assert!(mesh.unwrap().uvs.iter().all(|uv| uv.is_finite()));
        }
    }
    let region = outline.triangulate().unwrap();
    for style in [
        BorderStyle::inside(-1.0),
        BorderStyle::inside(f32::NAN),
        BorderStyle::outside(f32::MAX),
        BorderStyle::inside(1.0).with_miter_limit(0.5),
        BorderStyle::inside(1.0).with_tile_length(0.0),
    ] {
        assert!(region.border(style).is_err(), "{style:?}");
    }
}

#[test]
fn a_border_wider_than_a_finely_cut_disc_fills_it_once() {
    let disc = Outline::from(crate::compat::primitives::RegularPolygon::new(50.0, 200));
    let region = disc.triangulate().unwrap();
    let covered = area(&region.border(BorderStyle::inside(60.0)).unwrap());
    assert!((covered - f64::from(region.area())).abs() < 0.01);
}

#[test]
fn a_long_wall_beside_many_corners_is_split_and_still_covered_once() {
    let teeth = (0..=400).map(|step| Vec2::new([1.0, 9.0][step % 2], step as f32));
    let upright = Outline::new(teeth.chain([Vec2::new(0.0, 400.0), Vec2::ZERO]));
    let mut rng = Rng::with_seed(3);
    for turn in [Vec2::X, Vec2::from_angle(0.6)] {
        let comb = upright.map_points(|point| turn.rotate(point));
        let mesh = border(&comb, BorderStyle::inside(0.7).with_join(BorderJoin::Round));
        let longest = corners(&mesh).map(|[a, b, c]| a.distance(b).max(a.distance(c)));
        assert!(longest.fold(0.0, f32::max) < 30.0);
        for _ in 0..300 {
            let point = turn.rotate(Vec2::new(rng.f32(), 400.0 * rng.f32()));
            let distance = clearance(&comb, point.as_dvec2()) / 0.7;
            let layers = layers(&mesh, point);
            let is_due = distance < 0.99;
            assert!((usize::from(is_due)..=1).contains(&layers.len()), "{point}");
            assert!(layers.iter().all(|depth| (depth - distance).abs() < 0.01));
        }
    }
}
