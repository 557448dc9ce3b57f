mod costs;
mod errors;
mod properties;
mod questions;
mod steps;

use std::cell::Cell;

use bevy_math::Vec2;
use fastrand::Rng;

use super::Algorithm;
use crate::testing::{ring, simple_ring};

thread_local! {
    /// The constant-time tests and cuts made on this thread.
    pub(super) static OPERATIONS: Cell<u64> = const { Cell::new(0) };
}

const GENERAL: [Algorithm; 4] = [
    Algorithm::GrahamScan,
    Algorithm::PruneAndSearch,
    Algorithm::EarTips,
    Algorithm::DiagonalSplit,
];

/// Counter-clockwise, with vertex 3 reflex and in vertex 1's triangle.
fn dart() -> Vec<Vec2> {
    ring(&[[0.0, 0.0], [4.0, 2.0], [0.0, 4.0], [1.0, 2.0]])
}

/// Mostly on small grids, where collinear points are the rule.
fn random_ring(rng: &mut Rng) -> Vec<Vec2> {
    let grid = [3, 4, 6, 10, 1000][rng.usize(..5)];
    let points = rng.usize(3..=(4 * grid as usize).min(40));
    simple_ring(rng, points, grid)
}

/// The same polygon from any start, in either winding, and mirrored, tiny, huge or far off. Every
/// change is exact, and keeps a polygon convex or monotone.
fn disguise(rng: &mut Rng, mut ring: Vec<Vec2>) -> Vec<Vec2> {
    let start = rng.usize(..ring.len());
    ring.rotate_left(start);
    if rng.bool() {
        ring.reverse();
    }
    let flip = Vec2::from([(); 2].map(|()| if rng.bool() { 1.0 } else { -1.0 }));
    let (scale, shift) = match rng.u8(..6) {
        0 => (Vec2::splat(f32::MIN_POSITIVE), 0.0),
        1 => (Vec2::splat(2f32.powi(110)), 0.0),
        2 => (Vec2::ONE, 16_000_000.0),
        3 => (Vec2::new(2f32.powi(40), 2f32.powi(-40)), 0.0),
        _ => (Vec2::ONE, 0.0),
    };
    ring.iter().map(|&p| p * flip * scale + shift).collect()
}
