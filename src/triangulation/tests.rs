use fastrand::Rng;

use super::*;
use crate::outline::{Outline, ring_edges};
use crate::predicates::in_circle;
use crate::testing::*;

fn levels(seed: u64) -> impl Iterator<Item = (Outline, Triangulation)> {
    let mut rng = Rng::with_seed(seed);
    (0..200).map(move |round| {
        let outline = match round % 3 {
            0 => tile_level(&mut rng, 7),
            1 => Outline::new(simple_ring(&mut rng, 60, 12)),
            _ => Outline::new(simple_ring(&mut rng, 40, 1000)),
        };
        let mesh = outline.triangulate().unwrap();
        (outline, mesh)
    })
}

fn points(mesh: &Triangulation, indices: &[u32]) -> Vec<Vec2> {
    indices.iter().map(|&i| mesh.vertices[i as usize]).collect()
}

fn signed_area(ring: &[Vec2]) -> f32 {
    ring_edges(ring)
        .map(|(a, b)| orient(Vec2::ZERO, a, b) / 2.0)
        .sum::<f64>() as f32
}

fn assert_delaunay(mesh: &Triangulation) {
    for triangle in 0..mesh.triangles.len() {
        let [a, b, c] = mesh.corners(triangle).map(|p| p.as_dvec2());
        for neighbor in mesh.neighbors(triangle).into_iter().flatten() {
            assert!(
                mesh.corners(neighbor)
                    .iter()
                    .all(|&d| in_circle(a, b, c, d.as_dvec2()) <= 0.0)
            );
        }
    }
}

#[test]
fn flips_leave_every_circle_empty_and_end_on_cocircular_grids() {
    for (outline, mut mesh) in levels(1) {
        mesh.make_delaunay();
        check(&outline, &mesh);
        assert_delaunay(&mesh);
    }
}

#[test]
fn a_fresh_start_keeps_the_walls() {
    for (outline, mesh) in levels(7) {
        let triangles = restart::restart(&mesh, usize::MAX).unwrap();
        check(
            &outline,
            &Triangulation::from_triangles(mesh.vertices, triangles),
        );
    }
}

#[test]
fn a_corridor_across_the_sweep_needs_only_a_few_steps_a_point_from_a_fresh_start() {
    // Flips alone would number a quarter of the square of the points.
    let wall = |x: f32| (0..1000).map(move |y| Vec2::new(x, y as f32));
    let outline = Outline::new(wall(0.0).chain(wall(9.0).rev()));
    let mut mesh = outline.triangulate().unwrap();
    assert!(restart::restart(&mesh, 100).is_none());
    assert!(restart::restart(&mesh, 40 * 2000).is_some());
    mesh.make_delaunay();
    check(&outline, &mesh);
    assert_delaunay(&mesh);
}

#[test]
fn twins_worked_out_afterwards_equal_the_cutters() {
    for (_, mesh) in levels(2) {
        let again = Triangulation::from_triangles(mesh.vertices.clone(), mesh.triangles.clone());
        assert_eq!(again, mesh);
    }
}

#[test]
fn convex_pieces_are_strictly_convex_and_cover_the_area() {
    for (_, mesh) in levels(3) {
        let pieces: Vec<_> = mesh
            .convex_pieces()
            .iter()
            .map(|p| points(&mesh, p))
            .collect();
        for piece in &pieces {
            for (a, b) in ring_edges(piece) {
                assert!(
                    piece
                        .iter()
                        .all(|&c| c == a || c == b || orient(a, b, c) > 0.0)
                );
            }
        }
        assert_eq!(
            pieces.iter().map(|p| signed_area(p)).sum::<f32>(),
            mesh.area()
        );
    }
}

#[test]
fn a_simple_ring_has_at_most_two_pieces_for_each_reflex_corner_and_one_more() {
    for (outline, mesh) in levels(4).filter(|(outline, _)| outline.fill_rule == Default::default())
    {
        let ring = &outline.rings[0];
        let edges: Vec<_> = ring_edges(ring).collect();
        let sign = f64::from(signed_area(ring));
        let reflex = ring_edges(&edges).filter(|&((a, b), (_, c))| orient(a, b, c) * sign < 0.0);
        assert!(mesh.convex_pieces().len() <= 2 * reflex.count() + 1);
    }
}

#[test]
fn the_boundary_has_the_region_on_its_left() {
    for (_, mesh) in levels(5) {
        let loops = mesh.boundary();
        let area: f32 = loops
            .iter()
            .map(|ring| signed_area(&points(&mesh, ring)))
            .sum();
        assert_eq!(area, mesh.area());
        let walls = mesh.twins().iter().filter(|&&twin| twin == WALL);
        assert_eq!(loops.concat().len(), walls.count());
    }
    let touching = Outline::new(square(0.0, 0.0, 1.0)).with_hole(square(1.0, 1.0, 1.0));
    let mesh = touching
        .with_fill_rule(crate::FillRule::EvenOdd)
        .triangulate()
        .unwrap();
    assert_eq!(
        mesh.boundary().iter().map(Vec::len).collect::<Vec<_>>(),
        [4, 4]
    );
}

fn lopsided_frame() -> Outline {
    Outline::new(square(0.0, 0.0, 4.0)).with_hole(square(1.0, 1.0, 1.0))
}

#[test]
fn area_and_centroid_leave_out_the_holes() {
    let mesh = lopsided_frame().triangulate().unwrap();
    assert_eq!(mesh.area(), 15.0);
    assert_eq!(mesh.centroid(), Some(Vec2::splat(30.5 / 15.0)));
    let empty = Triangulation::default();
    assert_eq!((empty.area(), empty.centroid()), (0.0, None));
    assert!(empty.sampler().is_none());
}

#[test]
fn random_points_fall_evenly_on_the_region() {
    let mesh = lopsided_frame().triangulate().unwrap();
    let (sampler, mut rng) = (mesh.sampler().unwrap(), Rng::with_seed(6));
    let mut counts = [0; 16];
    for _ in 0..60_000 {
        let point = sampler.sample(|| rng.f64());
        counts[4 * point.y as usize + point.x as usize] += 1;
    }
    assert_eq!(std::mem::replace(&mut counts[5], 4000), 0);
    assert!(
        counts.iter().all(|count| (3750..4250).contains(count)),
        "{counts:?}"
    );
    assert!(sampler.sample(|| 1.0).is_finite());
}
