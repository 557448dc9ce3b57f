//! What cutting asks of the allocator. A test binary of its own, as it replaces the allocator.

use allocation_counter::measure;
use bevy_triangulation::{
    DualTree, Outline, Triangulation, TriangulationOptions, Triangulator, Vec2,
};

fn star(points: usize, dent: f32) -> Outline {
    Outline::new((0..points).map(|i| {
        let radius = 1.0 - dent * (i * 7 % 5) as f32;
        Vec2::from_angle(std::f32::consts::TAU * i as f32 / points as f32) * radius
    }))
}

/// Holes that touch at their corners.
fn chessboard(side: usize) -> Outline {
    let square = |corner: Vec2, size: f32| {
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|p| corner + p * size)
    };
    let cells = (0..side * side).map(|cell| (cell % side, cell / side));
    let dark = cells.filter(|(x, y)| (x + y) % 2 == 0);
    dark.fold(
        Outline::new(square(-Vec2::ONE, side as f32 + 2.0)),
        |board, (x, y)| board.with_hole(square(Vec2::new(x as f32, y as f32), 1.0)),
    )
}

fn comb(points: usize) -> Outline {
    let teeth = (0..points).map(|i| Vec2::new(i as f32, [1.0, 900.0][i % 2]));
    Outline::new(teeth.chain([Vec2::new(points as f32, 0.0), Vec2::ZERO]))
}

#[test]
fn a_warm_triangulator_and_dual_do_not_allocate() {
    let outlines = [
        star(9, 0.0),
        star(20, 0.1),
        star(5000, 0.1),
        comb(5000),
        chessboard(40),
    ];
    for delaunay in [false, true] {
        let options = TriangulationOptions::default().with_delaunay(delaunay);
        let mut triangulator = Triangulator::new(options);
        let (mut result, mut dual) = (Triangulation::default(), DualTree::default());
        let mut cut_all = || {
            for outline in &outlines {
                triangulator.triangulate_into(outline, &mut result).unwrap();
                assert_eq!(result.repaired(), None);
                dual.rebuild(&result);
            }
        };
        assert!(measure(&mut cut_all).count_total > 0);
        assert_eq!(measure(&mut cut_all).count_total, 0);
    }
}

#[test]
fn memory_is_within_the_stated_bounds() {
    let bytes_a_point = |outline: Outline| {
        measure(|| drop(outline.triangulate().unwrap())).bytes_max / outline.point_count() as u64
    };
    let swept_star = star(40_000, 0.1).with_hole([]);
    for outline in [star(40_000, 0.1), swept_star, chessboard(150), comb(40_000)] {
        let each = bytes_a_point(outline);
        assert!(each <= 150, "{each} bytes");
    }
    // The worst case: all teeth open at once, and just enough of them to double every buffer.
    let each = bytes_a_point(comb(32_800).map_points(|p| p.perp()));
    assert!(each <= 300, "{each} bytes");
}

#[test]
fn a_scribble_is_refused_before_the_memory_is_spent() {
    let mut rng = fastrand::Rng::with_seed(1);
    let scribble = Outline::new((0..100_000).map(|_| Vec2::new(rng.f32(), rng.f32())));
    let peak = measure(|| {
        let message = scribble.triangulate().unwrap_err().to_string();
        assert!(
            message.contains("cross more than the limit of 500000 times"),
            "{message}"
        );
    });
    assert!(peak.bytes_max < 100_000_000, "{} bytes", peak.bytes_max);
}
