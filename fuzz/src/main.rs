//! Reads bytes as an outline, or as the choices of a level builder. Cuts, combines and offsets what
//! comes out, and checks every promise, the size of each result and the work that it took.
#![no_main]

#[path = "../../src/testing/builders.rs"]
mod builders;
#[path = "../../src/testing/check.rs"]
mod check;
#[path = "../../src/testing/overlays.rs"]
mod overlays;

use std::f32::consts::TAU;

use bevy_triangulation::{DualTree, FillRule, Outline, Triangulation, TriangulationError, Vec2};
use builders::Choices;

/// How two bytes, and their share of the way round the ring, become a point. Small grids make
/// touching and collinear points the rule; the others make near misses. The last makes stars.
const PLACEMENTS: [fn(Vec2, f32) -> Vec2; 8] = [
    |p, _| p % 4.0,
    |p, _| p % 9.0,
    |p, _| p,
    |p, _| p % 32.0 + 9e6,
    |p, _| Vec2::new(0.6, 0.8).rotate(p % 9.0),
    |p, _| p % 16.0 * 1e-45,
    |p, _| p.map(|v| f32::from_bits((v as u32) << 24 | 0x35_5555)),
    |p, turn| (Vec2::from_angle(TAU * turn + p.y / 512.0) * (40.0 + p.x)).round(),
];

const RULES: [FillRule; 3] = [
    FillRule::OuterLessHoles,
    FillRule::EvenOdd,
    FillRule::NonZero,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match bytes.split_first() {
        Some((kind, bytes)) if kind % 2 == 0 => draw(bytes),
        Some((_, bytes)) => build(bytes),
        None => {}
    }
});

/// Each byte is one choice. When they run out, they repeat.
fn build(bytes: &[u8]) {
    let mut bytes = bytes.iter().cycle();
    let mut next = || bytes.next().map_or(0.0, |&byte| f32::from(byte) / 256.0);
    let choices = &mut Choices(&mut next);
    overlays::check_overlays(&builders::built_pieces(choices), choices);
}

/// Each two bytes are one point.
fn draw(bytes: &[u8]) {
    let [placement, rule, bytes @ ..] = bytes else {
        return;
    };
    let place = PLACEMENTS[usize::from(*placement) % PLACEMENTS.len()];
    let rings = bytes.split(|&byte| byte == u8::MAX).map(|ring| {
        let pairs = ring.as_chunks().0.iter();
        let turns = (0..pairs.len()).map(|step| step as f32 / (ring.len() / 2) as f32);
        (pairs.zip(turns)).map(|(&[x, y], turn)| place(Vec2::new(x.into(), y.into()), turn))
    });
    let outline = Outline::from_rings(rings).with_fill_rule(RULES[usize::from(*rule) % 3]);

    let mut mesh: Triangulation = outline.triangulate().expect("within every limit");
    if *rule > 127 {
        mesh.make_delaunay();
    }
    // The checker is quadratic.
    if mesh.triangles().len() < 400 {
        check::check(&outline, &mesh);
        let dual = DualTree::new(&mesh);
        if let Some(last) = dual.len().checked_sub(1) {
            assert!(dual.locate_all(mesh.corners(last)[0]).contains(&last));
        }
    }
    if outline.point_count() <= 40 {
        overlays::check_repair(&outline);
        let mut rest = outline;
        let last = Outline::from_rings(rest.rings.pop());
        overlays::check_pair(&[rest, last], usize::from(*rule) / 3 % 4);
    }
}
