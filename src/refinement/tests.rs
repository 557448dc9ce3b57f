use std::collections::BTreeSet;

use crate::compat::primitives::RegularPolygon;
use bevy_math::{DVec2, Vec2};
use fastrand::Rng;

use super::{Refinement, RefinementError, RefinementReport};
use crate::outline::Outline;
use crate::predicates::{in_circle, orient};
use crate::segments::Foot;
use crate::testing::{
    clearance, exact_copies, ring, scribble, simple_ring, square, step, tile_level,
};
use crate::triangulation::{HalfEdges, Triangulation, previous_edge};

fn angle(degrees: f32) -> Refinement {
    Refinement::default().with_min_angle_degrees(degrees)
}

/// Refines, and checks that the result is a true triangulation of nearly the same region.
#[track_caller]
fn refined(outline: &Outline, refinement: &Refinement) -> (Triangulation, RefinementReport) {
    let before = outline.triangulate().unwrap();
    let mut mesh = before.clone();
    let report = mesh.refine(refinement).unwrap();
    assert!(mesh.vertices().starts_with(before.vertices()));
    let rebuilt = Triangulation::from_triangles(mesh.vertices.clone(), mesh.triangles.clone());
    assert_eq!(rebuilt.twins, mesh.twins, "{outline:?}");
    assert!(areas(&mesh).all(|area| area > 0.0), "{outline:?}");
    let used: BTreeSet<u32> = mesh.triangles.iter().flatten().copied().collect();
    let bits = |&v: &u32| {
        (mesh.vertices[v as usize] + 0.0)
            .to_array()
            .map(f32::to_bits)
    };
    assert_eq!(BTreeSet::from_iter(used.iter().map(bits)).len(), used.len());

    // Positive triangles inside walls that do not cross cover the inside once.
    let [old_walls, walls] = [&before, &mesh].map(Triangulation::walls_as_outline);
    assert_eq!(walls.rings.len(), old_walls.rings.len());
    assert_eq!(walls.triangulate().unwrap().repaired(), None, "{outline:?}");
    for point in walls.points().step_by(walls.point_count() / 300 + 1) {
        assert!(clearance(&old_walls, point.as_dvec2()) < 2.0 * step(outline));
    }
    (mesh, report)
}

impl Triangulation {
    fn walls_as_outline(&self) -> Outline {
        let points = |ring: Vec<u32>| ring.into_iter().map(|v| self.vertices[v as usize]);
        Outline::from_rings(self.boundary().into_iter().map(points))
            .with_fill_rule(crate::outline::FillRule::EvenOdd)
    }
}

fn areas(mesh: &Triangulation) -> impl Iterator<Item = f64> {
    let corners = (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle));
    corners.map(|[a, b, c]| orient(a, b, c) / 2.0)
}

fn smallest_angle(mesh: &Triangulation, triangle: usize) -> f64 {
    let [a, b, c] = mesh.corners(triangle).map(|corner| corner.as_dvec2());
    let at = |u: DVec2, v: DVec2| libm::atan2(u.perp_dot(v), u.dot(v)).to_degrees();
    at(b - a, c - a).min(at(c - b, a - b)).min(at(a - c, b - c))
}

fn thin_triangles(mesh: &Triangulation, degrees: f32) -> usize {
    let is_thin = |&triangle: &usize| smallest_angle(mesh, triangle) < f64::from(degrees) - 1e-6;
    (0..mesh.triangles.len()).filter(is_thin).count()
}

/// The length of the mesh's edges that lie along `line`.
fn length_along(mesh: &Triangulation, line: [Vec2; 2]) -> f32 {
    let edges = mesh;
    let is_on = |point: Vec2| Foot::of(point.as_dvec2(), line).distance < 1e-4;
    (0..edges.edge_count())
        .filter(|&edge| edges.twin(edge).is_none_or(|twin| twin < edge))
        .filter(|&edge| is_on(edges.tail(edge)) && is_on(edges.head(edge)))
        .map(|edge| edges.tail(edge).distance(edges.head(edge)))
        .sum()
}

#[test]
fn without_sharp_corners_every_angle_and_area_is_met() {
    let turn = Vec2::new(0.8, 0.6);
    let hall = Outline::new(square(0.0, 0.0, 100.0))
        .with_hole(square(0.3, 40.0, 7.0))
        .with_hole(square(50.0, 50.0, 0.01))
        .map_points(|point| turn.rotate(point));
    for outline in [hall, RegularPolygon::new(50.0, 300).into()] {
        for degrees in [0.0, 10.0, 25.0, 30.0, Refinement::MAX_ANGLE_DEGREES] {
            for area in [None, Some(9.0)] {
                let (mesh, report) = refined(&outline, &angle(degrees).with_max_area(area));
                assert!(!report.reached_cap);
                assert_eq!(thin_triangles(&mesh, degrees), 0, "{degrees} {area:?}");
                assert!(areas(&mesh).all(|size| area.is_none_or(|most| size <= most.into())));
                assert!(mesh.triangles.len() < 8000, "{}", mesh.triangles.len());
            }
        }
    }
}

#[test]
fn the_result_is_delaunay() {
    let outline = Outline::new(simple_ring(&mut Rng::with_seed(1), 40, 100));
    let (mesh, _) = refined(&outline, &angle(25.0).with_max_area(10.0));
    let edges = &mesh;
    for (edge, twin) in (0..edges.edge_count()).filter_map(|edge| Some((edge, edges.twin(edge)?))) {
        let quad = [edge, twin, previous_edge(edge), previous_edge(twin)];
        let [a, b, c, d] = quad.map(|half| edges.tail(half).as_dvec2());
        assert!(in_circle(a, b, c, d) <= 0.0);
    }
}

#[test]
fn a_sharp_corner_costs_few_points() {
    for height in [40.0, 10.0, 1.0, 1e-2, 1e-5, 1e-20] {
        let wedge = Outline::new(ring(&[
            [0.0, 0.0],
            [100.0, 0.0],
            [93.0, height],
            [90.0, 50.0],
        ]));
        let spike = Outline::new(ring(&[[0.0, 0.0], [100.0, 0.0], [61.0, height]]));
        for outline in [wedge, spike] {
            let (mesh, report) = refined(&outline, &angle(30.0));
            assert!(!report.reached_cap, "{outline:?}");
            assert!(
                mesh.vertices.len() < 500,
                "{} {outline:?}",
                mesh.vertices.len()
            );
        }
    }
}

#[test]
fn any_outline_at_any_scale_stays_valid() {
    let mut rng = Rng::with_seed(2);
    for round in 0..45 {
        let outline = match round % 3 {
            0 => Outline::new(simple_ring(&mut rng, 20, 30)),
            1 => Outline::new(scribble(&mut rng, 12, 30)),
            _ => tile_level(&mut rng, 5),
        };
        let given = angle(28.0)
            .with_points(scribble(&mut rng, 5, 8))
            .with_edges(scribble(&mut rng, 6, 12).as_chunks().0.to_vec());
        for refinement in [angle(28.0), given] {
            let (mesh, report) = refined(&outline, &refinement.with_max_area(2.0));
            assert!(
                !report.reached_cap && report.incomplete_edges.is_empty(),
                "{round}"
            );
            assert!(areas(&mesh).all(|area| area <= 2.0));
        }
        for copy in exact_copies(&outline) {
            refined(&copy, &angle(28.0).with_max_added_points(1500));
        }
    }
}

#[test]
fn walls_a_step_apart_do_not_come_to_cross() {
    let (low, high) = (Vec2::new(3.0, 17.3), Vec2::new(97.0, 71.9));
    let above = |point: Vec2| point.with_y(point.y.next_up());
    let slit = [low, high, above(high), above(low)];
    let outline = Outline::new(square(0.0, 0.0, 100.0)).with_hole(slit);
    let (mesh, _) = refined(&outline, &angle(25.0).with_max_area(1.0));
    assert!(areas(&mesh).all(|area| area <= 1.0));
}

#[test]
fn it_stops_at_the_cap_and_at_the_limit_of_f32() {
    let tiny = angle(20.0).with_max_area(1e-30);
    let room = Outline::new(square(0.0, 0.0, 10.0));
    let (mesh, report) = refined(&room, &tiny.clone().with_max_added_points(500));
    assert_eq!((mesh.vertices.len(), report.reached_cap), (504, true));
    let (mesh, report) = refined(&Outline::new(square(1e7, 1e7, 100.0)), &tiny);
    assert!(!report.reached_cap && mesh.vertices.len() < 500);
}

#[test]
fn given_points_become_vertices() {
    let room = Outline::new(square(0.0, 0.0, 8.0)).with_hole(square(2.0, 2.0, 2.0));
    let grid = (-1..10).flat_map(|x| (-1..10).map(move |y| Vec2::new(x as f32, y as f32)));
    let refinement = Refinement::default().with_points(grid.clone().chain(grid));
    let (mesh, report) = refined(&room, &refinement);
    assert_eq!((mesh.vertices.len(), mesh.triangles.len()), (80, 120));
    for (&point, vertex) in refinement.points.iter().zip(report.point_vertices) {
        let is_inside = point.min_element() >= 0.0 && point.max_element() <= 8.0;
        let expected = (is_inside && point != Vec2::splat(3.0)).then_some(point);
        assert_eq!(
            vertex.map(|vertex| mesh.vertices[vertex as usize]),
            expected
        );
    }
}

#[test]
fn given_edges_cross_each_other_and_are_clipped() {
    let mut rng = Rng::with_seed(3);
    for round in 0..60 {
        let turn = [Vec2::X, Vec2::new(0.8, 0.6)][round % 2];
        let outline = tile_level(&mut rng, 6).map_points(|point| turn.rotate(point));
        // Off the grid's lines, or all through one point that `f32` cannot hold.
        let mut point = || turn.rotate(Vec2::new(rng.f32(), rng.f32()) * 8.0 - 1.0);
        let hub = point();
        let mut edge = |from: Vec2| [from, [point(), hub * 2.0 - from][round / 2 % 2]];
        let starts = (0..8).map(|i| Vec2::new(i as f32 - 0.7, -0.9 + 0.1 * i as f32));
        let edges: Vec<[Vec2; 2]> = starts.map(&mut edge).collect();
        let refinement = angle([0.0, 20.0][round / 4 % 2]).with_edges(edges.clone());
        let (mesh, report) = refined(&outline, &refinement);
        assert_eq!(report.incomplete_edges, [0; 0], "{round}");
        for [from, to] in edges {
            let samples = (0..2000).map(|i| from.lerp(to, (i as f32 + 0.5) / 2000.0));
            let inside = samples.filter(|&point| outline.contains(point)).count();
            let expected = from.distance(to) * inside as f32 / 2000.0;
            assert!(length_along(&mesh, [from, to]) > expected - 0.05, "{round}");
        }
    }
}

#[test]
fn bad_numbers_are_refused_and_change_nothing() {
    use RefinementError::*;
    let before = Outline::new(square(0.0, 0.0, 1.0)).triangulate().unwrap();
    for (refinement, error) in [
        (angle(45.0), MinAngle(45.0)),
        (angle(-1.0), MinAngle(-1.0)),
        (angle(0.0).with_max_area(0.0), MaxArea(0.0)),
        (
            angle(0.0).with_points([Vec2::ONE, Vec2::NAN]),
            PointNotFinite(1),
        ),
        (
            angle(0.0).with_edges([[Vec2::ONE, Vec2::INFINITY]]),
            EdgeNotFinite(0),
        ),
    ] {
        let mut mesh = before.clone();
        assert_eq!(mesh.refine(&refinement), Err(error));
        assert_eq!(mesh, before);
    }
    let nothing = Triangulation::default().refine(&angle(20.0).with_points([Vec2::ONE]));
    assert_eq!(nothing.unwrap().point_vertices, [None]);
}

#[test]
fn paths_and_sight_are_the_same_on_a_refined_mesh() {
    use crate::dual::DualTree;
    use crate::navigation::NavMesh;
    use crate::visibility::VisibilityPolygon;

    let mut rng = Rng::with_seed(4);
    for _ in 0..20 {
        let outline = tile_level(&mut rng, 6);
        let plain = outline.triangulate().unwrap();
        let (fine, _) = refined(&outline, &angle(25.0).with_max_area(0.2));
        let [ways, fine_ways] = [&plain, &fine].map(NavMesh::new);
        let duals = [&plain, &fine].map(DualTree::new);
        for _ in 0..20 {
            let [from, to] = [(); 2].map(|()| Vec2::new(rng.f32(), rng.f32()) * 6.0);
            let length = |ways: &NavMesh| ways.path(from, to).map_or(-1.0, |path| path.length());
            assert!((length(&ways) - length(&fine_ways)).abs() < 1e-3);
            let seen = |dual| VisibilityPolygon::new(dual, from).map_or(-1.0, |seen| seen.area());
            assert!((seen(&duals[0]) - seen(&duals[1])).abs() < 1e-3);
        }
    }
}
